/* The derivation as JSON: an object for each node. A class of strings has a string instead. */
#include "text/utf8.h"
#include "view/viewer.h"

static void put_string(cg_text *out, const char *bytes, size_t length)
{
    enum { REPLACEMENT_CHARACTER = 0xFFFD };
    cg_text_char(out, '"');
    for (size_t at = 0; at < length;) {
        uint32_t character = 0;
        const size_t used = cg_utf8_decode(&character, bytes + at, length - at);
        if (used == 0)
            character = REPLACEMENT_CHARACTER;
        if (character == '"' || character == '\\')
            cg_text_char(out, '\\');
        if (character < ' ' || character == 0x7F)
            cg_text_printf(out, "\\u%04x", character);
        else
            cg_utf8_append(out, character);
        at += used ? used : 1;
    }
    cg_text_char(out, '"');
}

static void put_branches(cg_text *out, const cg_term *term, const cg_term_node *node)
{
    if (node->start == node->name)
        return;
    cg_text_puts(out, ",\"branch\":[");
    for (uint32_t at = node->start; at < node->name;) {
        cg_text_u64(out, cg_term_next_prefix(term, &at));
        cg_text_char(out, at < node->name ? ',' : ']');
    }
}

/* The rank is a string, since readers round long numbers. */
static void put_external(cg_text *out, const cg_term *term, const cg_term_node *node)
{
    const cg_term_external parts = cg_term_split_external(term, node);
    put_string(out, term->text + node->name, parts.name_length);
    cg_text_puts(out, ",\"size\":");
    cg_text_u64(out, parts.size);
    cg_text_puts(out, ",\"rank\":");
    put_string(out, parts.rank, parts.rank_length);
}

static void put_name(cg_text *out, cg_viewer *viewer, const cg_term_node *node, bool has_label)
{
    const cg_term *term = &viewer->term;
    cg_text_puts(out, ",\"name\":");
    if (node->kind == CG_EXPR_EXTERNAL) {
        put_external(out, term, node);
    } else if (node->kind == CG_EXPR_ATOM) {
        viewer->scratch.length = 0;
        cg_term_unquote(&viewer->scratch, term, node);
        put_string(out, viewer->scratch.data, viewer->scratch.length);
    } else {
        put_string(out, term->text + node->name,
                   has_label ? cg_term_stem_length(term, node) : node->length);
    }
}

static const char *type_of(cg_expr_kind kind, bool has_size)
{
    if (kind <= CG_EXPR_NAME && !has_size)
        return cg_constructor_name(CG_EXPR_EPSILON);
    return cg_constructor_name(kind == CG_EXPR_NAME ? CG_EXPR_ATOM : kind);
}

static void open_node(cg_text *out, cg_viewer *viewer, uint32_t i)
{
    const cg_term_node *node = &viewer->term.nodes.items[i];
    const bool has_size = viewer->measure.weights.items[i] != 0;
    const bool has_label = node->kind == CG_EXPR_POINTED || (has_size && viewer->measure.labelled);
    cg_text_puts(out, "{\"type\":\"");
    cg_text_puts(out, type_of(node->kind, has_size));
    cg_text_char(out, '"');
    put_branches(out, &viewer->term, node);
    if (cg_term_is_leaf(node) || node->kind == CG_EXPR_TUPLE)
        put_name(out, viewer, node, has_label);
    if (has_label) {
        cg_text_puts(out, ",\"label\":");
        cg_text_u64(out, node->label);
    }
    cg_text_puts(out, cg_term_is_leaf(node) ? "}" : ",\"children\":[");
}

static void append_derivation(cg_text *out, cg_viewer *viewer)
{
    const cg_term *term = &viewer->term;
    const cg_term_node *nodes = term->nodes.items;
    for (uint32_t i = 0; i < term->nodes.count; i++) {
        if (i && nodes[i].parent != i - 1)
            cg_text_char(out, ',');
        open_node(out, viewer, i);
        for (uint32_t j = cg_term_innermost(term, i); cg_term_closes(term, j, i);
             j = nodes[j].parent)
            cg_text_puts(out, "]}");
    }
}

static void append_json(cg_text *out, cg_viewer *viewer)
{
    if (!viewer->is_text || viewer->raw) {
        append_derivation(out, viewer);
        return;
    }
    viewer->scratch.length = 0;
    cg_view_atoms(&viewer->scratch, viewer, "", 0);
    put_string(out, viewer->scratch.data, viewer->scratch.length);
}

static bool string_finish(cg_text *out, cg_viewer *viewer, const cg_piece_row *whole)
{
    viewer->scratch.length = 0;
    cg_fill_slots(&viewer->scratch, whole, 0);
    put_string(out, viewer->scratch.data, viewer->scratch.length);
    return true;
}

static const cg_fold string_fold = CG_ATOMS_FOLD(string_finish, cg_no_separator);

const cg_format_class cg_json_format = {
    .format = {"json", "one JSON value a line", "structure", CG_FORMAT_LINE},
    .need = CG_NEEDS_TERM,
    .sorted = true,
    .append = append_json,
    .string_fold = &string_fold,
};
