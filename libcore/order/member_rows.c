/* The rows of a group and of an unlabelled cycle. Their members are found by rank, and are put in
 * the canonical order of cg-structure(5): by size, and then by their terms. */
#include "combinat/rotation.h"
#include "order/rows.h"

typedef struct {
    cg_cached_step *step;
    uint64_t rank;
    const cg_piece *shown, *term;
} member;

typedef struct {
    member *members;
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
    for (member *m = list->members; m < list->members + list->count; m++) {
        m->term = m->shown = piece_of(l, m, use);
        if (m->shown && sorts && !shows_term)
            m->term = piece_of(l, m, CG_SORTED_BY);
        if (!m->term)
            return false;
    }
    return true;
}

static inline int compare(const member *a, const member *b)
{
    const cg_piece *x = a->term, *y = b->term;
    if (x == y || x->size != y->size)
        return x->size - y->size;
    const uint32_t shorter = CG_MIN(x->length, y->length) - 1; /* without the comma */
    const int order = x->bytes[0] == y->bytes[0]
                          ? memcmp(x->bytes, y->bytes, shorter)
                          : (unsigned char)x->bytes[0] - (unsigned char)y->bytes[0];
    return order ? order : (x->length > y->length) - (x->length < y->length);
}

static int compare_positions(void *members, size_t first, size_t second)
{
    return compare((const member *)members + first, (const member *)members + second);
}

/* By insertion, since the order of ranks is often that of the terms. */
static void sort(const member_list *list)
{
    member *members = list->members;
    for (size_t i = 1; i < list->count; i++) {
        const member moved = members[i];
        size_t hole = i;
        for (; hole > 0 && compare(&members[hole - 1], &moved) > 0; hole--)
            members[hole] = members[hole - 1];
        members[hole] = moved;
    }
}

/* The row of the members from `first` on, round the cycle. */
static cg_piece_row line_up(cg_piece *pieces, const member_list *list, size_t first)
{
    cg_piece_row row = {pieces, NULL, (uint32_t)list->count, 0};
    for (size_t i = 0, from = first; i < list->count; i++) {
        pieces[i] = *list->members[from].shown;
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
    member_list list = {cg_arena_take(&l->passing, room * sizeof(member)), 0};
    cg_piece *lined_up = cg_arena_take(&l->passing, room * sizeof *lined_up), *pieces = NULL;
    cg_piece_row *rows = NULL;
    if (!list.members || !lined_up || !cg_take_rows(&rows, &pieces, l, range->count))
        return NULL;
    for (size_t i = 0; i < range->count; i++) {
        mpz_set_ui(l->rank, range->first + i);
        if (!(is_group ? find_group(&list, l, step) : find_cycle(&list, l, step, room)) ||
            !add_pieces(&list, l, range->use, sorts))
            return NULL;
        if (is_group && sorts)
            sort(&list);
        const cg_piece_row members =
            line_up(lined_up, &list,
                    is_group ? 0 : cg_least_rotation(list.members, list.count, compare_positions));
        if (!cg_join_row(&rows[i], &pieces[i], l->arena, fold->bundle, &members, CG_MEMBERS, size))
            return NULL;
    }
    return rows;
}
