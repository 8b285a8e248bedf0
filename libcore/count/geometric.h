/* A product with a geometric series c / (1 - P), such as that of a Sequence of characters, needs no
 * convolution if P is a short polynomial: Y = c X + P Y. See Lemma 7 of cg-exactness(7). */
#ifndef CG_COUNT_GEOMETRIC_H
#define CG_COUNT_GEOMETRIC_H

#include "count/wide_product.h"
#include "count/wide_table.h"

/* The coefficients of P, from degree `least` to `greatest`. */
typedef struct {
    const cg_wide *row; /* NULL if there is no P */
    int64_t least, greatest;
} cg_ratio;

/* P, if the form of one operand shows that it is geometric. Then swaps the operands if need be, so
 * that the left one is geometric. */
cg_ratio cg_find_geometric(cg_wide_product *product, const cg_wide_table *table,
                           const cg_node *node);

/* In place of cg_finish_wide_term. */
void cg_finish_geometric_term(cg_wide_product *product, const cg_ratio *ratio, size_t term);

#endif
