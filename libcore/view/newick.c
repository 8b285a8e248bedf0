/* The Newick format of phylogenetics. */
#include "term/tidy.h"
#include "view/name.h"
#include "view/viewer.h"

/* Readers turn an underscore outside quotes into a space. */
static bool needs_quotes(const cg_text *name)
{
    for (size_t i = 0; i < name->length; i++)
        if (!cg_term_is_name_byte(name->data[i]) || name->data[i] == '_' || (name->data[i] & 0x80))
            return true;
    return name->length == 0;
}

/* A leaf always gets a name, since readers lose leaves that have none. */
static inline void put_name(cg_text *out, cg_viewer *viewer, uint32_t node)
{
    static const cg_escape escapes[] = {{'\'', "''"}, {0}};
    const cg_object *object = &viewer->object;
    const cg_term_node *face = cg_object_face(object, node);
    if (!viewer->raw && !cg_term_is_leaf(face) && face->kind != CG_EXPR_TUPLE &&
        !cg_object_is_leaf(object, node))
        return;
    const char initial = object->term->text[face->name];
    if (!viewer->raw && face->length == 1 && ((unsigned char)initial | 0x20U) - 'a' < 26) {
        cg_text_char(out, initial); /* the commonest name, which needs no quotes */
        return;
    }
    cg_text *name = &viewer->scratch;
    name->length = 0;
    if (viewer->raw)
        cg_view_prefixes(name, object, node);
    cg_view_name(name, object->term, object->measure, object->nodes.items[node].face);
    if (!needs_quotes(name)) {
        cg_text_append(out, name->data, name->length);
        return;
    }
    cg_text_char(out, '\'');
    cg_view_escape(out, name->data, name->length, escapes);
    cg_text_char(out, '\'');
}

static void append_newick(cg_text *out, cg_viewer *viewer)
{
    const cg_object *object = &viewer->object;
    const cg_object_node *nodes = object->nodes.items;
    for (uint32_t i = 0; i < object->nodes.count; i++) {
        if (!cg_object_is_leaf(object, i)) {
            cg_text_char(out, '(');
            continue;
        }
        put_name(out, viewer, i);
        const bool is_last = i + 1 == object->nodes.count;
        const uint32_t stays_open = is_last ? CG_NO_PARENT : nodes[i + 1].parent;
        for (uint32_t j = nodes[i].parent; j != stays_open; j = nodes[j].parent) {
            cg_text_char(out, ')');
            put_name(out, viewer, j);
        }
        cg_text_char(out, is_last ? ';' : ',');
    }
}

/* ---- From pieces: each is a subtree and a comma, or nothing for an epsilon ---- */

static void newick_leaf(cg_text *out, cg_viewer *viewer)
{
    if (viewer->measure.size == 0)
        return;
    put_name(out, viewer, 0);
    cg_make_slot(out, viewer);
    cg_text_char(out, ',');
}

/* The children of the collections become the atom's. Its name comes after them, so its label is set
 * aside meanwhile. */
static char *close_rooted(char *at, const cg_piece_row *row)
{
    const cg_piece *atom = row->pieces;
    char *end = at + 1, *last_comma = NULL;
    size_t slot = 0;
    for (const cg_piece *part = row->pieces; part < row->pieces + row->count; part++) {
        if (part->role == CG_ROLE_ATOM) {
            atom = part;
            for (slot = 0; slot < atom->length && atom->bytes[slot] != CG_LABEL_NEXT;)
                slot++;
            *end = CG_LABEL_PUSH;
            end += slot < atom->length;
        } else if (part->role == CG_ROLE_ROOTED) {
            end = cg_copy_padded(end, part->bytes, part->length);
            last_comma = end - 1;
        } else if (part->role == CG_ROLE_COLLECTION && part->bytes[0] == '(') {
            end = cg_copy_padded(end, part->bytes + 1, part->length - 2);
            *(last_comma = end - 1) = ',';
        }
    }
    if (!last_comma)
        return cg_copy_padded(at, atom->bytes, atom->length);
    *at = '(';
    *last_comma = ')';
    cg_copy_padded(end, atom->bytes, atom->length);
    end[slot] = CG_LABEL_POP;
    return end + atom->length;
}

static cg_piece newick_close(char *at, const cg_piece_row *row, cg_expr_kind kind)
{
    const unsigned role = cg_row_role(row, kind);
    if (role & CG_ROLE_WRAPPER)
        return cg_piece_between(at, cg_copy_pieces(at, row), role - CG_ROLE_WRAPPER);
    if (role == CG_ROLE_ROOTED)
        return cg_piece_between(at, close_rooted(at, row), role);
    const cg_traits *traits = cg_traits_of(kind);
    char *end = NULL;
    if (row->length == 0) {
        end = (char *)memcpy(at, traits->name, sizeof traits->name) + traits->name_length;
    } else {
        *at = '(';
        end = cg_copy_pieces(at + 1, row);
        end[-1] = ')';
    }
    *end = ',';
    return cg_piece_between(at, end + 1, role);
}

static bool newick_finish(cg_text *out, cg_viewer *viewer, const cg_piece_row *whole)
{
    (void)viewer;
    cg_fill_slots(out, whole, 0);
    out->data[out->length - 1] = ';';
    return true;
}

static const cg_fold newick_fold = {newick_leaf,   cg_concatenate,       newick_close,
                                    newick_finish, .shows_labels = true, .shows_order = true};

const cg_format_class cg_newick_format = {
    .format = {"newick", "one tree a line", "structure", CG_FORMAT_LINE},
    .need = CG_NEEDS_OBJECT,
    .sorted = true,
    .append = append_newick,
    .fold = &newick_fold,
};
