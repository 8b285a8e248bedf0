/* The rows of a group and of an unlabelled cycle. Their members are found by rank, and are put in
 * the canonical order of cg-structure(5): by size, and then by their terms. */
#include "order/rows.h"
#include "view/assembly.h"

typedef struct {
    cg_cached_step *step;
    uint64_t rank;
} member;

typedef struct {
    member *members;
    cg_assembled *pieces; /* of each */
    size_t count;
} member_list;

static bool find_group(member_list *list, cg_lister *l, const cg_cached_step *group)
{
    const cg_place *inner = &group->step.inner;
    cg_cached_step *step = cg_step_cache_get_node(&l->cache, inner->node, inner->size);
    list->count = group->place.size / inner->size;
    mpz_t *ranks = cg_group_members(&l->finder, group->place.multisets->collection, inner->size,
                                    (uint32_t)list->count, l->rank);
    for (size_t i = 0; i < list->count; i++)
        list->members[i] = (member){.step = step, .rank = mpz_get_ui(ranks[i])};
    return step != NULL;
}

static bool find_cycle(member_list *list, cg_lister *l, const cg_cached_step *cycle, size_t room)
{
    cg_order_collection cycles;
    const cg_necklace *word =
        cg_cycle_members(&cycles, &l->finder, l->tables, &cycle->place, l->rank);
    list->count = word->letters.count;
    for (size_t i = 0; i < list->count && i < room; i++) {
        const cg_place place = cg_letter_place(&cycles, &word->letters.items[i]);
        list->members[i] =
            (member){.step = cg_step_cache_get_node(&l->cache, place.node, place.size),
                     .rank = mpz_get_ui(word->ranks.items[i])};
        if (!list->members[i].step)
            return false;
    }
    return list->count <= room;
}

static inline const cg_piece *piece_of(cg_lister *l, const member *m, cg_fold_use use)
{
    const cg_piece_row *kept = m->step->listed ? m->step->listed->rows[use] : NULL;
    const cg_piece_row *row =
        kept ? kept + m->rank : cg_rows_of(l, &(cg_rank_range){m->step, m->rank, 1, use, false});
    return row ? row->pieces : NULL;
}

static bool add_pieces(const member_list *list, cg_lister *l, cg_fold_use use, bool sorts)
{
    const bool shows_term = l->folds[use]->close == cg_term_fold.close;
    for (size_t i = 0; i < list->count; i++) {
        const cg_piece *shown = piece_of(l, &list->members[i], use);
        const cg_piece *term =
            shown && sorts && !shows_term ? piece_of(l, &list->members[i], CG_SORTED_BY) : shown;
        if (!term)
            return false;
        list->pieces[i] = (cg_assembled){*shown, *term, 0};
    }
    return true;
}

/* The row of the members from `first` on, round the cycle. */
static cg_piece_row line_up(cg_piece *pieces, const member_list *list, size_t first)
{
    cg_piece_row row = {pieces, NULL, (uint32_t)list->count, 0};
    for (size_t i = 0, from = first; i < list->count; i++) {
        pieces[i] = list->pieces[from].shown;
        row.length += pieces[i].length;
        from = from + 1 < list->count ? from + 1 : 0;
    }
    return row;
}

const cg_piece_row *cg_member_rows(cg_lister *l, const cg_rank_range *range)
{
    const cg_cached_step *step = range->step;
    const cg_fold *fold = l->folds[range->use];
    const bool is_group = step->step.kind == CG_PLACE_GROUP;
    const bool sorts = !is_group || fold->shows_order;
    const size_t room = is_group ? step->place.size / step->step.inner.size : step->place.size;
    const uint32_t size = is_group ? step->step.inner.size >> l->tables->shift : 0;
    member_list list = {cg_arena_take(&l->passing, room * sizeof(member)),
                        cg_arena_take(&l->passing, room * sizeof(cg_assembled)), 0};
    cg_piece *lined_up = cg_arena_take(&l->passing, room * sizeof *lined_up), *pieces = NULL;
    cg_piece_row *rows = NULL;
    if (!list.members || !list.pieces || !lined_up ||
        !cg_take_rows(&rows, &pieces, l, range->count))
        return NULL;
    for (size_t i = 0; i < range->count; i++) {
        mpz_set_ui(l->rank, range->first + i);
        if (!(is_group ? find_group(&list, l, step) : find_cycle(&list, l, step, room)) ||
            !add_pieces(&list, l, range->use, sorts))
            return NULL;
        const cg_piece_row members = line_up(
            lined_up, &list,
            sorts ? cg_arrange_members(list.pieces, list.count,
                                       is_group ? CG_SYMMETRY_FULL : CG_SYMMETRY_CYCLIC, false)
                  : 0);
        if (!cg_join_row(&rows[i], &pieces[i], l->arena, fold->bundle, &members, CG_MEMBERS, size))
            return NULL;
    }
    return rows;
}
