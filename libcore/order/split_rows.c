/* The rows of a union, a product or an unlabelled set: each major row with each minor row. */
#include "order/rows.h"

/* The ranks of one way that have one labelling. */
typedef struct {
    cg_lister *lister;
    const cg_rank_range *whole;
    const cg_cached_way *way;
    uint32_t labels[CG_FEW_LABELS]; /* of the major part, then of the minor one */
} pairing;

static const cg_piece_row *part_rows(cg_lister *l, const cg_rank_range *whole, cg_cached_step *part,
                                     uint64_t first, uint64_t count)
{
    return cg_rows_of(l, &(cg_rank_range){part, first, count, whole->use, whole->in_collection});
}

/* The two halves of a set have no size in common, and each is sorted. */
static inline void merge(cg_piece *out, const cg_piece_row *major, const cg_piece_row *minor)
{
    const cg_piece *b = minor->pieces, *b_end = b + minor->count;
    for (const cg_piece *a = major->pieces, *a_end = a + major->count; a < a_end; a++) {
        while (b < b_end && b->size < a->size)
            *out++ = *b++;
        *out++ = *a;
    }
    while (b < b_end)
        *out++ = *b++;
}

static inline bool pair_rows(cg_piece_row *row, const pairing *p, const cg_piece_row *major,
                             const cg_piece_row *minor)
{
    cg_arena *arena = p->lister->arena;
    const cg_rank_range *whole = p->whole;
    const uint32_t count = major->count + minor->count, length = major->length + minor->length;
    const bool is_set = whole->step->place.multisets != NULL;
    if (whole->in_collection && !is_set && count == 2) {
        const cg_piece both[] = {*major->pieces, *minor->pieces};
        cg_piece *bundle = cg_arena_take(arena, sizeof *bundle);
        return bundle && cg_join_row(row, bundle, arena, p->lister->folds[whole->use]->bundle,
                                     &(cg_piece_row){both, NULL, 2, length}, CG_MEMBERS, 0);
    }
    cg_piece *pieces = length < major->length ? NULL : cg_arena_take(arena, count * sizeof *pieces);
    if (!pieces)
        return false;
    *row = (cg_piece_row){pieces, NULL, count, length};
    if (is_set) {
        merge(pieces, major, minor);
        return true;
    }
    for (uint32_t i = 0; i < count; i++)
        pieces[i] = i < major->count ? major->pieces[i] : minor->pieces[i - major->count];
    return true;
}

static inline bool pair_labels(cg_piece_row *row, const pairing *p, const cg_piece_row *major,
                               const cg_piece_row *minor)
{
    const uint32_t left = cg_atoms_at(p->lister, p->way->major);
    const uint32_t right = cg_atoms_at(p->lister, p->way->minor);
    uint8_t *labels = cg_arena_take(p->lister->arena, left + right);
    if (!labels)
        return false;
    for (uint32_t i = 0; i < left; i++)
        labels[i] = (uint8_t)p->labels[major->labels[i]];
    for (uint32_t i = 0; i < right; i++)
        labels[left + i] = (uint8_t)p->labels[left + minor->labels[i]];
    row->labels = labels;
    return true;
}

/* Makes the pairs from number `first` on, as far as they are one rectangle and no more than
 * `wanted`. Returns how many, or 0 on giving up. */
static uint64_t pair_block(cg_piece_row *rows, const pairing *p, uint64_t first, uint64_t wanted)
{
    const uint64_t all = p->way->minor->count, column = first % all;
    const uint64_t width = CG_MIN(wanted, all - column), height = width == all ? wanted / all : 1;
    const cg_piece_row *majors = part_rows(p->lister, p->whole, p->way->major, first / all, height);
    const cg_piece_row *minors =
        majors ? part_rows(p->lister, p->whole, p->way->minor, column, width) : NULL;
    if (!minors)
        return 0;
    for (const cg_piece_row *major = majors; major < majors + height; major++)
        for (const cg_piece_row *minor = minors; minor < minors + width; minor++, rows++)
            if (!pair_rows(rows, p, major, minor) ||
                (p->lister->has_labels && !pair_labels(rows, p, major, minor)))
                return 0;
    return width * height;
}

static void choose_labels(pairing *p, uint64_t labelling)
{
    const cg_cached_step *step = p->whole->step;
    const uint32_t atoms = cg_atoms_at(p->lister, step);
    for (uint32_t i = 0; i < atoms; i++)
        p->labels[i] = i;
    cg_labels_choose_few(p->labels + step->anchored, p->lister->labeller, atoms - step->anchored,
                         cg_atoms_at(p->lister, p->way->major) - step->anchored, labelling);
}

static bool pair_all(cg_piece_row *rows, pairing *p, uint64_t first, uint64_t count)
{
    const uint64_t pairs = p->way->major->count * p->way->minor->count;
    for (uint64_t done = 0, made = 0; done < count; done += made) {
        const uint64_t pair = (first + done) % pairs;
        if (p->lister->has_labels)
            choose_labels(p, (first + done) / pairs);
        made = pair_block(rows + done, p, pair, CG_MIN(count - done, pairs - pair));
        if (made == 0)
            return false;
    }
    return true;
}

/* Whether one part is the empty list, so that the other has the rows of the way. */
static bool has_one_part(const cg_cached_way *way)
{
    return way->major->step.kind == CG_PLACE_NOTHING || way->minor->step.kind == CG_PLACE_NOTHING;
}

static const cg_piece_row *one_part_rows(const pairing *p, uint64_t first, uint64_t count)
{
    const cg_cached_way *way = p->way;
    return part_rows(p->lister, p->whole,
                     way->minor->step.kind == CG_PLACE_NOTHING ? way->major : way->minor, first,
                     count);
}

static bool way_rows(cg_piece_row *rows, pairing *p, uint64_t first, uint64_t count)
{
    if (!has_one_part(p->way))
        return pair_all(rows, p, first, count);
    const cg_piece_row *same = one_part_rows(p, first, count);
    if (same)
        memcpy(rows, same, count * sizeof *rows);
    return same != NULL;
}

static uint64_t way_end(const cg_cached_step *step, const cg_cached_way *way)
{
    return way + 1 < step->ways + step->way_count ? way[1].start : step->count;
}

const cg_piece_row *cg_split_rows(cg_lister *l, const cg_rank_range *range)
{
    /* Under marks, members of one size can lie in both halves of a set. */
    if (range->step->place.multisets && l->tables->shift > 0)
        return NULL;
    pairing p;
    p.lister = l;
    p.whole = range;
    p.way = cg_way_of_rank(range->step, range->first);
    const uint64_t end = range->first + range->count;
    if (has_one_part(p.way) && end <= way_end(range->step, p.way))
        return one_part_rows(&p, range->first - p.way->start, range->count);
    cg_piece_row *rows = cg_arena_take(l->arena, range->count * sizeof *rows);
    for (uint64_t rank = range->first; rows && rank < end; rank = way_end(range->step, p.way++))
        if (!way_rows(rows + (rank - range->first), &p, rank - p.way->start,
                      CG_MIN(end, way_end(range->step, p.way)) - rank))
            return NULL;
    return rows;
}
