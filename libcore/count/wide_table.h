/* The counts of a grammar in wide floating point, with a proved relative error. Labelled counts are
 * divided by n!. Signs are ignored, so a PowerSet gets the counts of a Set: an upper bound. An
 * entry is 0 exactly if the count is. */
#ifndef CG_COUNT_WIDE_TABLE_H
#define CG_COUNT_WIDE_TABLE_H

#include "arith/wide_kernels.h"
#include "count/exact.h"
#include "count/plan.h"

typedef struct {
    const cg_plan *plan;
    cg_wide **rows; /* of each series, from its least size */
    bool *is_exact; /* of each series: it was copied from exact counts */
    const cg_wide_kernels *kernels;
} cg_wide_table;

typedef enum {
    CG_LEAF_WEIGHTS,
    CG_LEAF_SUPPORT, /* every weight but 0 is 1 */
    /* A leaf weighs 2^CG_FRACTION_MARK if its weight is a fraction, and otherwise 1, so that an
     * entry's exponent bounds the number of fractions in any one structure. */
    CG_LEAF_FRACTIONS
} cg_leaf_values;

enum { CG_FRACTION_MARK = 64 };

/* The bytes that cg_wide_table_init takes, with the plan's divisors. */
double cg_wide_table_bytes(const cg_plan *plan);

/* The plan must have its divisors. Clear the table whatever the status. */
cg_status cg_wide_table_init(cg_wide_table *table, const cg_plan *plan, cg_leaf_values leaves,
                             const cg_options *options, cg_error *error);

/* The same. `given` may be NULL, or has for each series the value of a leaf in place of its weight,
 * or NULL. */
cg_status cg_wide_table_init_given(cg_wide_table *table, const cg_plan *plan, cg_leaf_values leaves,
                                   const cg_wide *const *given, const cg_options *options,
                                   cg_error *error);

/* For rows that come from elsewhere: a table of zeros, and then the rest of its entries, for the
 * leaves' weights. `known` has the number of first entries of each series that are there. */
void cg_wide_table_blank(cg_wide_table *table, const cg_plan *plan, const cg_options *options);
cg_status cg_wide_table_complete(cg_wide_table *table, const size_t *known,
                                 const cg_options *options, cg_error *error);

/* Copies the magnitudes of the rows that an exact table holds whole. The grammar is unlabelled, and
 * may have signs. */
void cg_wide_table_copy_exact(cg_wide_table *table, size_t *known, const cg_exact_table *exact);

void cg_wide_table_clear(cg_wide_table *table);

/* A bound on the relative error of an entry of size n, if each node adds at most `node_error`. A
 * derivation has at most (2n + 1) depth (depth + 1) nodes, and the factor 2 covers the products of
 * errors while the bound is below 1: Lemma 8 of cg-exactness(7). */
static inline double cg_table_error(const cg_plan *plan, int64_t size, double node_error)
{
    return 2 * (2 * (double)size + 1) * plan->depth * (plan->depth + 1) * node_error;
}

/* Lemma 7 of cg-exactness(7). */
#define CG_WIDE_NODE_ERROR 0x1p-96

static inline cg_wide cg_wide_at(const cg_wide_table *table, uint32_t id, int64_t size)
{
    const cg_node *node = cg_node_at(table->plan->grammar, id);
    return cg_node_holds(node, size) ? table->rows[node->series][size - node->least] : CG_WIDE_ZERO;
}

#endif
