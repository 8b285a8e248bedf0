/* The rows of leaves and wrappers, and which rows are kept. */
#include "order/rows.h"

#include "spec/characters.h"

enum { MOST_KEPT_ROWS = 1 << 15, GREATEST_DEPTH = 400 };

static const cg_node *node_of(const cg_lister *l, const cg_cached_step *step)
{
    return cg_node_at(l->tables->grammar, step->place.node);
}

static bool make_leaf(cg_piece *piece, cg_lister *l, const cg_rank_range *range, uint64_t rank,
                      uint32_t size)
{
    const cg_spec *spec = l->tables->grammar->spec;
    const uint32_t symbol = node_of(l, range->step)->symbol;
    cg_text *term = &l->scratch;
    term->length = 0;
    if (range->step->step.kind == CG_PLACE_CHARACTER) {
        cg_append_character(term, &spec->symbols.items[symbol], (uint32_t)rank);
    } else if (range->step->step.kind == CG_PLACE_EXTERNAL) {
        mpz_set_ui(l->rank, rank);
        cg_external_print(term, spec, symbol, size, l->rank);
    } else {
        cg_text_append(term, cg_map_key(&spec->symbol_names, symbol),
                       cg_map_key_length(&spec->symbol_names, symbol));
    }
    if (spec->labelled && size > 0)
        cg_text_puts(term, "[1]");
    return cg_leaf_piece(piece, l->arena, l->folds[range->use], l->viewer, term, size);
}

static const cg_piece_row *leaf_rows(cg_lister *l, const cg_rank_range *range)
{
    static const uint8_t one_label[1];
    cg_piece_row *rows = NULL;
    cg_piece *pieces = NULL;
    if (!cg_take_rows(&rows, &pieces, l, range->count))
        return NULL;
    for (size_t i = 0; i < range->count; i++) {
        if (!make_leaf(&pieces[i], l, range, range->first + i, cg_atoms_at(l, range->step)))
            return NULL;
        rows[i] = (cg_piece_row){&pieces[i], l->has_labels ? one_label : NULL, 1, pieces[i].length};
    }
    return rows;
}

static bool make_run(cg_piece_row *row, cg_lister *l, const cg_rank_range *range, uint32_t size)
{
    cg_piece *atoms = cg_arena_take(l->arena, (size + 1) * sizeof *atoms);
    if (!atoms || !make_leaf(atoms, l, range, 0, 1))
        return false;
    for (uint32_t i = 1; i < size; i++)
        atoms[i] = atoms[0];
    return cg_join_row(row, atoms + size, l->arena, l->folds[range->use]->bundle,
                       &(cg_piece_row){atoms, NULL, size, size * atoms->length}, CG_MEMBERS, 1);
}

/* The lexicographic successor, which exists. */
static void next_permutation(uint8_t *next, const uint8_t *labels, uint32_t count)
{
    uint32_t pivot = count - 2;
    while (labels[pivot] > labels[pivot + 1])
        pivot--;
    memcpy(next, labels, pivot);
    uint32_t larger = pivot + 1;
    for (uint32_t i = pivot + 1; i < count; i++) {
        next[i] = labels[count + pivot - i];
        larger += next[i] < labels[pivot];
    }
    next[pivot] = next[larger];
    next[larger] = labels[pivot];
}

static const cg_piece_row *run_rows(cg_lister *l, const cg_rank_range *range)
{
    const uint32_t size = cg_atoms_at(l, range->step);
    cg_piece_row *rows = cg_arena_take(l->arena, range->count * sizeof *rows);
    if (!rows || !make_run(rows, l, range, size))
        return NULL;
    for (size_t i = 1; i < range->count; i++)
        rows[i] = rows[0];
    if (!l->has_labels)
        return rows;
    uint8_t *labels = cg_arena_take(l->arena, range->count * size);
    if (!labels)
        return NULL;
    uint32_t first[CG_FEW_LABELS];
    for (uint32_t i = 0; i < size; i++)
        first[i] = i;
    mpz_set_ui(l->rank, range->first);
    cg_labels_permute(first, l->labeller, size, l->rank);
    for (uint32_t i = 0; i < size; i++)
        labels[i] = (uint8_t)first[i];
    for (size_t i = 0; i < range->count; i++, labels += size) {
        if (i > 0)
            next_permutation(labels, labels - size, size);
        rows[i].labels = labels;
    }
    return rows;
}

static const cg_piece_row *inner_rows(cg_lister *l, const cg_rank_range *range, bool in_collection)
{
    return cg_rows_of(l, &(cg_rank_range){range->step->inner, range->first, range->count,
                                          range->use, in_collection});
}

static const cg_piece_row *head_rows(cg_lister *l, const cg_rank_range *range)
{
    const cg_expr_kind kind = cg_node_constructor(l->tables->grammar, node_of(l, range->step));
    const uint32_t size = cg_atoms_at(l, range->step);
    const cg_piece_row *lists = inner_rows(l, range, cg_is_collection(kind));
    cg_join *const close = l->folds[range->use]->close;
    cg_piece_row *rows = NULL;
    cg_piece *pieces = NULL;
    if (!lists || !cg_take_rows(&rows, &pieces, l, range->count))
        return NULL;
    for (size_t i = 0; i < range->count; i++)
        if (!cg_join_row(&rows[i], &pieces[i], l->arena, close, &lists[i], kind, size))
            return NULL;
    return rows;
}

static const cg_piece_row *prefix_rows(cg_lister *l, const cg_rank_range *range)
{
    const cg_piece_row *branches = inner_rows(l, range, false);
    if (!branches || !l->folds[range->use]->shows_prefixes)
        return branches;
    cg_piece_row *rows = NULL;
    cg_piece *pieces = NULL;
    if (!cg_take_rows(&rows, &pieces, l, range->count))
        return NULL;
    char prefix[CG_U64_DIGITS + 1];
    char *colon = cg_format_u64(prefix, (uint64_t)node_of(l, range->step)->split + 1);
    *colon = ':';
    for (size_t i = 0; i < range->count; i++) {
        pieces[i] = *branches[i].pieces;
        if (!cg_splice_piece(&pieces[i], l->arena, 0, 0, prefix, (size_t)(colon + 1 - prefix)))
            return NULL;
        rows[i] = (cg_piece_row){&pieces[i], branches[i].labels, 1, pieces[i].length};
    }
    return rows;
}

static const cg_piece_row *make_rows(cg_lister *l, const cg_rank_range *range)
{
    static const cg_piece no_piece;
    static const cg_piece_row nothing = {.pieces = &no_piece};
    const bool is_ready = cg_step_cache_prepare(&l->cache, range->step);
    switch (range->step->step.kind) {
    case CG_PLACE_NOTHING:
        return &nothing;
    case CG_PLACE_LEAF:
    case CG_PLACE_CHARACTER:
    case CG_PLACE_EXTERNAL:
        return leaf_rows(l, range);
    case CG_PLACE_RUN:
        return run_rows(l, range);
    case CG_PLACE_GROUP:
    case CG_PLACE_CYCLE:
        return cg_member_rows(l, range);
    case CG_PLACE_MEMBER:
        return is_ready ? inner_rows(l, range, false) : NULL;
    case CG_PLACE_PREFIX:
        return is_ready ? prefix_rows(l, range) : NULL;
    case CG_PLACE_HEAD:
        return is_ready ? head_rows(l, range) : NULL;
    case CG_PLACE_SPLIT:
        return is_ready ? cg_split_rows(l, range) : NULL;
    default:
        return NULL;
    }
}

static const cg_piece_row *make_deeper(cg_lister *l, const cg_rank_range *range)
{
    l->depth++;
    const cg_piece_row *rows = l->depth <= GREATEST_DEPTH ? make_rows(l, range) : NULL;
    l->depth--;
    return rows;
}

static const cg_piece_row *keep_all(cg_lister *l, cg_rank_range range)
{
    cg_arena *outer = l->arena;
    l->arena = &l->kept;
    range.first = 0;
    range.count = range.step->count;
    const cg_piece_row *rows = make_deeper(l, &range);
    l->arena = outer;
    l->keeps_more &= rows != NULL;
    return rows;
}

const cg_piece_row *cg_rows_of(cg_lister *l, const cg_rank_range *range)
{
    cg_cached_step *step = range->step;
    if (!step->listed)
        step->listed = cg_step_cache_alloc(&l->cache, 1, sizeof *step->listed);
    const cg_piece_row **kept = &step->listed->rows[range->use];
    const bool must_keep = l->arena == &l->kept;
    if (!*kept && (must_keep || (l->keeps_more && step->count <= MOST_KEPT_ROWS &&
                                 (step->listed->asked[range->use] += range->count) > step->count)))
        *kept = keep_all(l, *range);
    if (*kept)
        return *kept + range->first;
    return must_keep ? NULL : make_deeper(l, range);
}
