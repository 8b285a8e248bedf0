/* The order in which the series of a grammar are computed, whatever the arithmetic. */
#ifndef CG_COUNT_PLAN_H
#define CG_COUNT_PLAN_H

#include "standard/grammar.h"

/* Series that depend on one another, and so grow together, size by size. At each size they are
 * computed in the order in which they stand. */
typedef struct {
    size_t first, end; /* in cg_plan.series */
    int64_t least, limit;
    uint32_t first_retired; /* a series that no later stage reads, or CG_NONE */
} cg_stage;

typedef struct {
    const cg_grammar *grammar;
    bool *needed;              /* of each series; NULL if all are */
    CG_ARRAY(uint32_t) series; /* all that hold any size */
    CG_ARRAY(cg_stage) stages;
    uint32_t *stage_of;     /* of each series */
    uint32_t *last_use;     /* of each series: the last stage that reads it */
    uint32_t *next_retired; /* of each series: another with the same last use, or CG_NONE */
    double entries;         /* in all series */
    int64_t longest;        /* the most terms in any product that is not summed directly */
    /* The most nodes that a derivation passes at one size: Lemma 8 of cg-exactness(7). */
    double depth;
    /* The depth of the grammar in the full form of standard/multiset.h lies between these. */
    double full_depth[2];
    /* For diagonals, once cg_plan_add_divisors has run: the divisors of n up to its square root,
     * increasing, are divisors[divisor_ends[n - 1] .. divisor_ends[n]). */
    size_t *divisor_ends;
    uint16_t *divisors;
    uint32_t *totients;
    int64_t divided_limit;
} cg_plan;

void cg_plan_init(cg_plan *plan, const cg_grammar *grammar);
/* Only what these nodes need; all if `nodes` is NULL. */
void cg_plan_init_for(cg_plan *plan, const cg_grammar *grammar, const uint32_t *nodes,
                      size_t count);
void cg_plan_clear(cg_plan *plan);

/* For each series, whether the counts of these nodes read it. Release with free(). */
bool *cg_series_under(const cg_grammar *grammar, const uint32_t *nodes, size_t count);

/* Kept apart from cg_plan_init so that memory can be checked first. */
double cg_plan_divisor_bytes(const cg_plan *plan);
void cg_plan_add_divisors(cg_plan *plan);

/* A term of a diagonal at size n: `factor` times the count of `node` at `size`, which is n / j. */
typedef struct {
    int64_t j, size, factor;
    uint32_t node;
    size_t next;
} cg_diagonal_term;

/* Steps through the terms that the tables hold, in order of j. Start from {0}. */
bool cg_next_diagonal_term(cg_diagonal_term *term, const cg_plan *plan, const cg_node *node,
                           int64_t size);

/* The node that owns the row of this one. */
static inline const cg_node *cg_series_at(const cg_grammar *grammar, uint32_t id)
{
    return cg_node_at(grammar, cg_node_at(grammar, id)->series);
}

static inline bool cg_node_holds(const cg_node *node, int64_t size)
{
    return size >= node->least && size <= node->limit;
}

static inline size_t cg_node_length(const cg_node *node)
{
    return node->limit < node->least ? 0 : (size_t)(node->limit - node->least + 1);
}

/* Steps through the entries of a stage in the order in which they are computed. */
typedef struct {
    const cg_plan *plan;
    const cg_stage *stage;
    size_t index; /* of the series within the stage */
    const cg_node *node;
    int64_t size;
} cg_stage_walk;

static inline cg_stage_walk cg_walk_stage(const cg_plan *plan, size_t stage)
{
    const cg_stage *at = &plan->stages.items[stage];
    return (cg_stage_walk){plan, at, at->end - at->first - 1, NULL, at->least - 1};
}

static inline bool cg_next_entry(cg_stage_walk *walk)
{
    do {
        if (++walk->index == walk->stage->end - walk->stage->first) {
            walk->index = 0;
            if (++walk->size > walk->stage->limit)
                return false;
        }
        walk->node = cg_node_at(walk->plan->grammar,
                                walk->plan->series.items[walk->stage->first + walk->index]);
    } while (!cg_node_holds(walk->node, walk->size));
    return true;
}

/* A product of two series, each counted from its least size in steps of their common period. */
typedef struct {
    int64_t least; /* the size of term 0 */
    size_t step;
    size_t left_terms, right_terms, terms;
    bool online; /* an operand grows along with the product */
    bool square;
} cg_convolution;

/* Below this many terms in an operand, every arithmetic sums directly. */
enum { CG_SHORT_OPERAND = 32 };

cg_convolution cg_convolution_of(const cg_plan *plan, const cg_node *product);

/* The number of the term that has this size; false if none has. */
bool cg_convolution_term(size_t *term, const cg_convolution *convolution, int64_t size);

/* A tile of the relaxed product: a run of terms of the left operand times a run of the right. */
typedef struct {
    size_t left, left_terms, right, right_terms;
    bool doubled; /* in a square, it also stands for its mirror image */
} cg_tile;

enum { CG_MAX_NEW_TILES = 64 };

/* The tiles whose first contribution is to this term. In an online product they read only earlier
 * terms. The tiles of all terms cover every pair but those of cg_edge_runs. `edge` is a power of 2.
 */
size_t cg_new_tiles(cg_tile tiles[CG_MAX_NEW_TILES], const cg_convolution *convolution, size_t term,
                    size_t edge);

/* Left terms [first, first + count) whose partners in this term are to be summed directly. */
typedef struct {
    size_t first, count;
} cg_run;

void cg_edge_runs(cg_run runs[2], const cg_convolution *convolution, size_t term, size_t edge);

#endif
