/* Draws the members of a PowerSet one by one, from its series P alone. An atom of the set is picked
 * uniformly, and its member x, of size k, has weight k w(x) [z^(n-k)] P / (1 + w(x) z^k). That
 * quotient counts the sets without x, and is P for the next member. With bounds on card, P has a
 * row for each number of members taken.
 *
 * Without weights the size is drawn first, and then members until one is new. With weights, w(x) is
 * not known before x is, so x is proposed as if the quotient were P, and kept with the ratio of the
 * two as its probability. */
#ifndef CG_SAMPLE_DISTINCT_H
#define CG_SAMPLE_DISTINCT_H

#include "base/random.h"
#include "count/exact.h"

typedef struct {
    int64_t size;
    mpq_t weight;
} cg_taken_weight;

typedef struct {
    const cg_exact_table *table;
    const cg_node *head;
    int64_t remaining;
    int64_t member_size; /* of the member being drawn */
    CG_ARRAY(uint32_t) rows;
    bool last_row_repeats;
    size_t row;      /* for the members that remain */
    mpq_t *quotient; /* all rows, each `width` long; NULL while P is the table's */
    size_t width;
    CG_ARRAY(cg_taken_weight) taken; /* by size, increasing */
    mpq_t member_weight; /* the caller multiplies it by the weight of each leaf of the member */
    mpq_t set_weight;
} cg_distinct;

void cg_distinct_init(cg_distinct *set, const cg_exact_table *table, const cg_node *head,
                      int64_t size);
void cg_distinct_clear(cg_distinct *set);

/* Sets `member_size`, while `remaining` is not 0. */
void cg_distinct_propose(cg_distinct *set, cg_rng *rng);

/* Given a new member of that size, takes it or turns it down. */
bool cg_distinct_take(cg_distinct *set, cg_rng *rng);

#endif
