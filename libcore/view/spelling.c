/* The formats that spell out the derivation: compact, word, text and by-label. */
#include "view/name.h"
#include "view/viewer.h"

/* The opening and the closing bracket, or NULL for a constructor that keeps its head. */
static const char *compact_brackets(cg_expr_kind kind)
{
    const char *brackets = cg_traits_of(kind)->brackets;
    return brackets[0] ? brackets : NULL;
}

static void open_compact(cg_text *out, const cg_viewer *viewer, uint32_t i)
{
    const cg_term *term = &viewer->term;
    const cg_term_node *node = &term->nodes.items[i];
    const char *brackets = compact_brackets(node->kind);
    if (node->name > node->start)
        cg_text_append(out, term->text + node->start, node->name - node->start);
    if (brackets)
        cg_text_char(out, brackets[0]);
    else if (node->length == 1 && cg_term_is_leaf(node))
        cg_text_char(out, term->text[node->name]);
    else if (node->kind == CG_EXPR_NAME)
        cg_view_name(out, term, &viewer->measure, i);
    else /* with the '(' that follows a head */
        cg_text_append(out, term->text + node->name, node->length + !cg_term_is_leaf(node));
}

static void append_compact(cg_text *out, cg_viewer *viewer)
{
    const cg_term *term = &viewer->term;
    const cg_term_node *nodes = term->nodes.items;
    for (uint32_t i = 0; i < term->nodes.count; i++) {
        if (i && nodes[i].parent != i - 1)
            cg_text_char(out, ',');
        open_compact(out, viewer, i);
        for (uint32_t j = cg_term_innermost(term, i); cg_term_closes(term, j, i);
             j = nodes[j].parent) {
            const char *brackets = compact_brackets(nodes[j].kind);
            cg_text_char(out, (brackets ? brackets : "()")[1]);
        }
    }
}

static void compact_leaf(cg_text *out, cg_viewer *viewer)
{
    open_compact(out, viewer, 0);
    cg_make_slot(out, viewer);
    cg_text_char(out, ',');
}

static cg_piece compact_close(char *at, const cg_piece_row *row, cg_expr_kind kind)
{
    const char *brackets = cg_traits_of(kind)->brackets;
    *at = brackets[0];
    char *end = cg_copy_pieces(at + 1, row) - (row->length > 0);
    end[0] = brackets[1];
    end[1] = ',';
    return cg_piece_between(at, end + 2, CG_ROLE_OTHER);
}

static const cg_fold compact_fold = {
    compact_leaf,           cg_concatenate,       compact_close,      cg_finish_text,
    .shows_prefixes = true, .shows_labels = true, .shows_order = true};

void cg_view_atoms(cg_text *out, const cg_viewer *viewer, const char *separator, size_t length)
{
    size_t gap = 0;
    for (uint32_t i = 0; i < viewer->term.nodes.count; i++) {
        if (viewer->measure.weights.items[i] == 0)
            continue;
        if (gap)
            cg_text_append(out, separator, gap);
        cg_view_name(out, &viewer->term, &viewer->measure, i);
        gap = length;
    }
}

static void append_word(cg_text *out, cg_viewer *viewer)
{
    cg_view_atoms(out, viewer, viewer->separator.data, viewer->separator.length);
}

static void append_text(cg_text *out, cg_viewer *viewer)
{
    cg_view_atoms(out, viewer, "", 0);
}

const cg_text *cg_no_separator(const cg_viewer *viewer)
{
    static const cg_text none;
    (void)viewer;
    return &none;
}

static const cg_text *word_separator(const cg_viewer *viewer)
{
    return &viewer->separator;
}

void cg_atom_leaf(cg_text *out, cg_viewer *viewer)
{
    const cg_text *separator = cg_fold_of(viewer)->separator(viewer);
    append_text(out, viewer);
    cg_make_slot(out, viewer);
    cg_text_append(out, separator->data, viewer->measure.size > 0 ? separator->length : 0);
}

static bool text_finish(cg_text *out, cg_viewer *viewer, const cg_piece_row *whole)
{
    (void)viewer;
    cg_fill_slots(out, whole, 0);
    return true;
}

static bool word_finish(cg_text *out, cg_viewer *viewer, const cg_piece_row *whole)
{
    cg_fill_slots(out, whole, viewer->separator.length);
    return true;
}

static const cg_fold text_fold = CG_ATOMS_FOLD(text_finish, cg_no_separator);
static const cg_fold word_fold = CG_ATOMS_FOLD(word_finish, word_separator);

static cg_status check_by_label(const cg_viewer *viewer, cg_error *error)
{
    return viewer->measure.size ? cg_view_check_labels(viewer, "an order by label needs", error)
                                : CG_OK;
}

static void append_by_label(cg_text *out, cg_viewer *viewer)
{
    const cg_term *term = &viewer->term;
    const size_t size = viewer->measure.size;
    uint32_t *bearers = cg_alloc(size + 1, sizeof *bearers);
    for (uint32_t i = 0; i < term->nodes.count; i++)
        if (viewer->measure.weights.items[i])
            bearers[term->nodes.items[i].label] = i;
    for (size_t label = 1; label <= size; label++) {
        const cg_term_node *atom = &term->nodes.items[bearers[label]];
        if (label > 1)
            cg_text_append(out, viewer->separator.data, viewer->separator.length);
        if (atom->kind == CG_EXPR_ATOM)
            cg_term_unquote(out, term, atom);
        else
            cg_text_append(out, term->text + atom->name, cg_term_stem_length(term, atom));
    }
    free(bearers);
}

const cg_format_class cg_compact_format = {
    .format = {"compact", "the same with {} sets, () cycles, [] sequences, <> products",
               "structure", CG_FORMAT_LINE},
    .need = CG_NEEDS_TERM,
    .sorted = true,
    .append = append_compact,
    .fold = &compact_fold,
};

const cg_format_class cg_word_format = {
    .format = {"word", "the atoms from left to right", "structure", CG_FORMAT_LINE},
    .need = CG_NEEDS_TERM,
    .sorted = true,
    .append = append_word,
    .fold = &word_fold,
};

const cg_format_class cg_text_format = {
    .format = {"text", "the atoms with nothing between them", "text", CG_FORMAT_LINE},
    .need = CG_NEEDS_TERM,
    .sorted = true,
    .append = append_text,
    .fold = &text_fold,
};

const cg_format_class cg_by_label_format = {
    .format = {"by-label", "the names of the atoms, in the order of their labels", "structure",
               CG_FORMAT_LINE},
    .need = CG_NEEDS_TERM,
    .check = check_by_label,
    .append = append_by_label,
};
