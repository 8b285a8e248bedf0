/* From the rank of a group or of an unlabelled cycle to the ranks of its members. */
#ifndef CG_ORDER_MEMBER_RANKS_H
#define CG_ORDER_MEMBER_RANKS_H

#include "combinat/halving.h"
#include "order/cycle.h"
#include "order/place.h"

/* The last cycle unranked at a place. A listing mostly asks for the same one again, or the next. */
typedef struct {
    uint32_t node, size;
    mpz_t rank;
    cg_necklace word;
} cg_recent_cycle;

enum { CG_RECENT_CYCLES = 64 };

/* For one thread. What it returns is valid until the next call. */
typedef struct {
    cg_halving halving;
    cg_integer_pool group;
    cg_cycle_scratch cycle_scratch;
    cg_recent_cycle recent[CG_RECENT_CYCLES];
    mpz_t scratch;
} cg_member_finder;

void cg_member_finder_init(cg_member_finder *finder);
void cg_member_finder_clear(cg_member_finder *finder);

/* The ranks of `card` members that all have this size, from the least. */
mpz_t *cg_group_members(cg_member_finder *finder, const cg_order_collection *set, uint32_t size,
                        uint32_t card, const mpz_t rank);

/* The members of a CG_PLACE_CYCLE. Sets `cycles` to what they are members of. */
const cg_necklace *cg_cycle_members(cg_order_collection *cycles, cg_member_finder *finder,
                                    const cg_order_tables *tables, const cg_place *place,
                                    const mpz_t rank);

static inline cg_place cg_letter_place(const cg_order_collection *cycles, const cg_letter *letter)
{
    return cg_node_place(cycles->member, letter->size - cycles->shift);
}

#endif
