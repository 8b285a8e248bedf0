#include "order/member_ranks.h"

#include "order/padded_order.h"

void cg_member_finder_init(cg_member_finder *finder)
{
    *finder = (cg_member_finder){0};
    cg_halving_init(&finder->halving);
    for (size_t i = 0; i < CG_RECENT_CYCLES; i++)
        mpz_init(finder->recent[i].rank);
    mpz_init(finder->scratch);
}

void cg_member_finder_clear(cg_member_finder *finder)
{
    cg_halving_clear(&finder->halving);
    cg_integer_pool_clear(&finder->group);
    cg_cycle_scratch_clear(&finder->cycle_scratch);
    for (size_t i = 0; i < CG_RECENT_CYCLES; i++) {
        mpz_clear(finder->recent[i].rank);
        cg_necklace_clear(&finder->recent[i].word);
    }
    mpz_clear(finder->scratch);
}

/* Zimmermann's unrankS. A multiset becomes a subset of a larger range when i is added to its i-th
 * least element. */
mpz_t *cg_group_members(cg_member_finder *finder, const cg_order_collection *set, uint32_t size,
                        uint32_t card, const mpz_t rank)
{
    mpz_t *ranks = cg_integer_pool_reserve(&finder->group, card);
    mpz_add_ui(finder->scratch, cg_member_count(set, size), set->distinct ? 0 : card - 1);
    cg_halving_unrank(ranks, &finder->halving, finder->scratch, card, rank);
    for (uint32_t i = 1; !set->distinct && i < card; i++)
        mpz_sub_ui(ranks[i], ranks[i], i);
    return ranks;
}

const cg_necklace *cg_cycle_members(cg_order_collection *cycles, cg_member_finder *finder,
                                    const cg_order_tables *tables, const cg_place *place,
                                    const mpz_t rank)
{
    uint32_t size = place->size;
    *cycles = cg_cycles_of(&size, tables, cg_node_at(tables->grammar, place->node));
    cg_recent_cycle *recent = &finder->recent[(17 * place->node + place->size) % CG_RECENT_CYCLES];
    mpz_ptr apart = finder->scratch;
    mpz_sub(apart, rank, recent->rank);
    const bool reached = recent->node == place->node && recent->size == place->size &&
                         (mpz_sgn(apart) == 0 || (mpz_cmp_ui(apart, 1) == 0 &&
                                                  cg_cycle_advance(&recent->word, cycles, size)));
    if (!reached) {
        mpz_sub(apart, cg_exact_count(tables->counts, place->node, place->size), rank);
        mpz_sub_ui(apart, apart, 1);
        cg_cycle_unrank(&recent->word, &finder->cycle_scratch, cycles, size, apart);
    }
    recent->node = place->node;
    recent->size = place->size;
    mpz_set(recent->rank, rank);
    return &recent->word;
}
