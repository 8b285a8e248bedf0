#include "view/piece.h"

#include "base/word.h"
#include "view/viewer.h"

cg_piece cg_concatenate(char *at, const cg_piece_row *row, cg_expr_kind kind)
{
    (void)kind;
    return cg_piece_between(at, cg_copy_pieces(at, row), CG_BUNDLE);
}

/* ---- Labels ---- */

void cg_make_slot(cg_text *out, const cg_viewer *viewer)
{
    if (!viewer->measure.labelled || viewer->measure.size == 0)
        return;
    char *label = out->data + out->length - 1;
    while (*label != '1')
        label--;
    *label = CG_LABEL_NEXT;
}

/* How many of the 8 bytes come before the first slot. */
static inline size_t bytes_before_slot(const char *bytes)
{
    const uint64_t word = cg_load_word(bytes), ones = UINT64_MAX / 0xFF;
    const uint64_t slots = (word - ones * (CG_LABEL_POP + 1)) & ~word & ones * 0x80;
    return slots ? (size_t)__builtin_ctzll(slots) / 8 : 8;
}

static char *fill(char *at, const char *text, const char *end, const uint8_t *labels)
{
    uint8_t aside[CG_MOST_SLOTS] = {0};
    for (size_t waiting = 0;;) {
        const size_t plain = bytes_before_slot(text);
        memcpy(at, text, 8);
        if (text + plain >= end)
            return at + (end - text);
        at += plain;
        text += plain;
        if (plain == 8)
            continue;
        const char slot = *text++;
        if (slot == CG_LABEL_PUSH)
            aside[waiting++] = *labels++;
        else
            at = cg_format_small(at, 1U + (slot == CG_LABEL_POP ? aside[--waiting] : *labels++));
    }
}

void cg_fill_slots(cg_text *out, const cg_piece_row *whole, size_t cut)
{
    const char *text = whole->pieces->bytes;
    const size_t length = whole->length - cut;
    char *at = cg_text_reserve(out, length + CG_MOST_SLOTS + CG_ARENA_PADDING);
    at = whole->labels ? fill(at, text, text + length, whole->labels)
                       : cg_copy_padded(at, text, length);
    out->length = (size_t)(at - out->data);
}

bool cg_finish_text(cg_text *out, cg_viewer *viewer, const cg_piece_row *whole)
{
    (void)viewer;
    cg_fill_slots(out, whole, 1);
    return true;
}

/* ---- The term ---- */

static void term_leaf(cg_text *out, cg_viewer *viewer)
{
    cg_text_append(out, viewer->term.text, viewer->term.length);
    cg_make_slot(out, viewer);
    cg_text_char(out, ',');
}

static cg_piece term_close(char *at, const cg_piece_row *row, cg_expr_kind kind)
{
    const cg_traits *traits = cg_traits_of(kind);
    memcpy(at, traits->name, sizeof traits->name);
    at[traits->name_length] = '(';
    char *end = cg_copy_pieces(at + traits->name_length + 1, row) - (row->length > 0);
    end[0] = ')';
    end[1] = ',';
    return cg_piece_between(at, end + 2, CG_ROLE_OTHER);
}

#define TERM_FOLD(finish)                                                                          \
    {                                                                                              \
        term_leaf, cg_concatenate, term_close, finish, .shows_prefixes = true,                     \
                                                       .shows_labels = true, .shows_order = true   \
    }

const cg_fold cg_term_fold = TERM_FOLD(cg_finish_text);

static bool finish_by_reading(cg_text *out, cg_viewer *viewer, const cg_piece_row *whole)
{
    cg_error ignored;
    viewer->filled.length = 0;
    cg_fill_slots(&viewer->filled, whole, 1);
    return cg_view(out, viewer, viewer->filled.data, viewer->filled.length, &ignored) == CG_OK;
}

/* ---- For the generators ---- */

const cg_fold *cg_fold_of(const cg_viewer *viewer)
{
    static const cg_fold reading = TERM_FOLD(finish_by_reading);
    const cg_format_class *class = viewer->class;
    if (class->string_fold && viewer->is_text && !viewer->raw)
        return class->string_fold;
    return class->fold && !(viewer->raw && class->need == CG_NEEDS_OBJECT) ? class->fold : &reading;
}

static bool goes_on_with(const cg_text *text, size_t at, const void *bytes, size_t length)
{
    return length == 0 || memcmp(text->data + at, bytes, length) == 0;
}

bool cg_note_fold_settings(cg_text *noted, const cg_viewer *viewer)
{
    const cg_text *separator = &viewer->separator, *epsilons = &viewer->epsilons.keys;
    const uintptr_t words[] = {(uintptr_t)cg_fold_of(viewer), viewer->hints.labelling, viewer->raw,
                               separator->length};
    if (noted->length == sizeof words + separator->length + epsilons->length &&
        goes_on_with(noted, 0, words, sizeof words) &&
        goes_on_with(noted, sizeof words, separator->data, separator->length) &&
        goes_on_with(noted, sizeof words + separator->length, epsilons->data, epsilons->length))
        return false;
    noted->length = 0;
    cg_text_append(noted, (const char *)words, sizeof words);
    cg_text_append(noted, separator->data, separator->length);
    cg_text_append(noted, epsilons->data, epsilons->length);
    return true;
}

bool cg_viewer_has_labelling(const cg_viewer *viewer, bool labelled)
{
    return viewer->hints.labelling == (labelled ? CG_LABELS_YES : CG_LABELS_NO);
}

bool cg_splice_piece(cg_piece *piece, cg_arena *arena, size_t at, size_t cut, const char *bytes,
                     size_t length)
{
    char *start = cg_arena_room(arena, piece->length + length);
    if (!start)
        return false;
    char *end = cg_copy_padded(start, piece->bytes, at);
    for (size_t i = 0; i < length; i++)
        *end++ = bytes[i];
    arena->next = cg_copy_padded(end, piece->bytes + at + cut, piece->length - at - cut);
    piece->bytes = start;
    piece->length = (uint32_t)(arena->next - start);
    return true;
}

static size_t count_slots(const cg_text *text)
{
    size_t slots = 0;
    for (size_t i = 0; i < text->length; i++)
        slots += (unsigned char)text->data[i] <= CG_LABEL_POP;
    return slots;
}

bool cg_leaf_piece(cg_piece *piece, cg_arena *arena, const cg_fold *fold, cg_viewer *viewer,
                   const cg_text *term, uint32_t size)
{
    cg_error ignored;
    if (cg_viewer_read_unchecked(viewer, term->data, term->length, &ignored) != CG_OK ||
        viewer->measure.size != size)
        return false;
    cg_text *bytes = &viewer->filled;
    bytes->length = 0;
    fold->leaf(bytes, viewer);
    char *at = cg_arena_take(arena, bytes->length);
    if (!at || (viewer->measure.labelled && fold->shows_labels && !fold->label &&
                count_slots(bytes) != size))
        return false;
    memcpy(at, cg_text_string(bytes), bytes->length);
    *piece = (cg_piece){at, (uint32_t)bytes->length, (uint16_t)size,
                        (uint8_t)cg_leaf_role(viewer->term.nodes.items->kind, size)};
    return true;
}
