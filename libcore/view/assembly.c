#include "view/assembly.h"

#include "combinat/rotation.h"
#include "term/writer.h"

void cg_assembly_clear(cg_assembly *assembly)
{
    free(assembly->parts.items);
    free(assembly->row.items);
}

static inline int compare(const cg_assembled *a, const cg_assembled *b)
{
    const cg_piece *x = &a->term, *y = &b->term;
    if (a->shown.size != b->shown.size || x->bytes == y->bytes)
        return a->shown.size - b->shown.size;
    return cg_compare_terms(x->bytes, x->length - 1, y->bytes, y->length - 1); /* less the commas */
}

static int compare_positions(void *members, size_t first, size_t second)
{
    return compare((const cg_assembled *)members + first, (const cg_assembled *)members + second);
}

size_t cg_arrange_members(cg_assembled *members, size_t count, cg_symmetry symmetry, bool labelled)
{
    size_t first = 0;
    if (symmetry == CG_SYMMETRY_CYCLIC && !labelled)
        return cg_least_rotation(members, count, compare_positions);
    for (size_t i = 1; symmetry == CG_SYMMETRY_CYCLIC && i < count; i++)
        first = members[i].least_label < members[first].least_label ? i : first;
    for (size_t i = 1; symmetry == CG_SYMMETRY_FULL && i < count; i++) {
        const cg_assembled moved = members[i];
        size_t hole = i;
        for (; hole > 0 && (labelled ? members[hole - 1].least_label > moved.least_label
                                     : compare(&members[hole - 1], &moved) > 0);
             hole--)
            members[hole] = members[hole - 1];
        members[hole] = moved;
    }
    return first;
}

bool cg_assembly_close(cg_assembly *a, size_t first, cg_expr_kind kind)
{
    const size_t count = a->parts.count - first;
    CG_RESERVE(a->parts, first + 1);
    CG_RESERVE(a->row, 2 * count + 1);
    cg_assembled *parts = a->parts.items + first;
    const cg_symmetry symmetry = count > 1 ? cg_symmetry_of(kind) : CG_SYMMETRY_NONE;
    cg_piece *shown = a->row.items, *terms = shown + count;
    size_t from = symmetry ? cg_arrange_members(parts, count, symmetry, a->labelled) : 0;
    uint64_t shown_length = 0, term_length = 0;
    uint32_t size = 0, least_label = UINT32_MAX;
    for (size_t i = 0; i < count; i++, from = from + 1 < count ? from + 1 : 0) {
        shown[i] = parts[from].shown;
        terms[i] = parts[from].term;
        shown_length += parts[from].shown.length;
        term_length += parts[from].term.length;
        size += parts[from].shown.size;
        least_label = CG_MIN(least_label, parts[from].least_label);
    }
    if ((shown_length | term_length) > UINT32_MAX ||
        !cg_join_pieces(&parts->shown, a->arena, a->fold->close,
                        &(cg_piece_row){shown, NULL, (uint32_t)count, (uint32_t)shown_length}, kind,
                        size) ||
        (a->keeps_terms &&
         !cg_join_pieces(&parts->term, a->arena, cg_term_fold.close,
                         &(cg_piece_row){terms, NULL, (uint32_t)count, (uint32_t)term_length}, kind,
                         size)))
        return false;
    parts->least_label = least_label;
    if (!a->keeps_terms)
        parts->term = (cg_piece){0};
    a->parts.count = first + 1;
    return true;
}

bool cg_assembly_prefix(cg_assembly *a, const char *prefixes, size_t length)
{
    cg_assembled *last = &a->parts.items[a->parts.count - 1];
    return (!a->fold->shows_prefixes ||
            cg_splice_piece(&last->shown, a->arena, 0, 0, prefixes, length)) &&
           (!a->keeps_terms || cg_splice_piece(&last->term, a->arena, 0, 0, prefixes, length));
}

bool cg_assembly_leaf(cg_assembly *a, cg_viewer *viewer, const cg_text *term, uint32_t size,
                      uint32_t label)
{
    cg_assembled leaf = {.least_label = label ? label : UINT32_MAX};
    if (!cg_leaf_piece(&leaf.shown, a->arena, a->fold, viewer, term, size) ||
        (a->keeps_terms && !cg_leaf_piece(&leaf.term, a->arena, &cg_term_fold, viewer, term, size)))
        return false;
    if (label && a->fold->label) {
        if (!a->fold->label(&leaf.shown, a->arena, label))
            return false;
    } else if (label && a->fold->shows_labels) {
        char digits[CG_U64_DIGITS];
        const size_t length = (size_t)(cg_format_u64(digits, label) - digits);
        const char *slot = memchr(leaf.shown.bytes, CG_LABEL_NEXT, leaf.shown.length);
        if (!cg_splice_piece(&leaf.shown, a->arena, (size_t)(slot - leaf.shown.bytes), 1, digits,
                             length))
            return false;
    }
    CG_PUSH(a->parts, leaf);
    return true;
}
