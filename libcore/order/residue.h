/* The tables P(l,m) of the powerset paper, section 2.1: how many sets there are whose members all
 * have a size of l modulo m, a power of two. Here they also count multisets, and count by card.
 * A table is built when it is first asked for and holds no zeros. Threads may share them. */
#ifndef CG_ORDER_RESIDUE_H
#define CG_ORDER_RESIDUE_H

#include "order/collection.h"

#include <stdatomic.h>

typedef struct cg_residue_table cg_residue_table;
typedef struct cg_residue_owner cg_residue_owner;

typedef struct cg_residue {
    const cg_order_collection *collection;
    uint32_t least, modulus; /* l and m */
    /* The least total size of 0, 1, 2, ... members, as far as the bounds on card ask. */
    CG_ARRAY(uint32_t) least_totals;
    cg_residue_owner *owner;
    _Atomic(struct cg_residue *) halves[2];
    _Atomic(cg_residue_table *) of_any_card, by_card;
} cg_residue;

/* P(1,1). The collection must outlive it. Freeing it frees its halves. */
cg_residue *cg_residue_new(const cg_order_collection *collection);
void cg_residue_free(cg_residue *whole);

/* P(l,2m), or if `upper` P(l+m,2m). */
cg_residue *cg_residue_half(cg_residue *residue, bool upper);

/* Whether some `card` + 1 members have a total size of at most `size`. */
static inline bool cg_residue_can_exceed(const cg_residue *residue, uint32_t card, uint32_t size)
{
    return (size_t)card + 1 < residue->least_totals.count &&
           residue->least_totals.items[card + 1] <= size;
}

/* The number of sets of this size with at most `most` members: 1 or more, or CG_ANY_CARD. */
mpz_srcptr cg_residue_count(cg_residue *residue, uint32_t size, uint32_t most);

/* The number of sets of `card` members that all have this size. */
void cg_group_count(mpz_t count, const cg_order_collection *collection, uint32_t size,
                    uint32_t card);

#endif
