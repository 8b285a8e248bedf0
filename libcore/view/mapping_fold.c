/* The map of mapping.c, from pieces. A piece describes the children of one node of the object, or
 * the members in a bundle, and then has a record for each of its atoms from left to right. */
#include "view/viewer.h"

/* What holds for every child. */
typedef enum {
    ARE_LONE_ATOMS = 1,
    ARE_BLOCKS = 2, /* sets of lone atoms */
    ARE_NAMED = 4,  /* each node at or below it is an atom */
    ARE_RINGS = 8,  /* that, or it is a cycle of such */
    ALL_HOLD = 15
} child_trait;

typedef struct {
    uint8_t traits;
    uint8_t kind;      /* the cg_expr_kind of the node, unless that is an atom */
    uint16_t children; /* UINT16_MAX stands for that many or more */
} summary;

typedef enum { IS_DEEPER, IS_CHILD, IS_FACE } standing;

typedef struct {
    uint8_t label; /* from 0; unused if the row has the labels */
    uint8_t standing;
    int16_t target; /* the distance to the atom that it points to, or NO_TARGET */
    uint16_t child; /* under which it lies, from 0 */
} atom;

enum { NO_TARGET = INT16_MIN, MOST_ATOMS = UINT8_MAX + 1 };

static inline summary summary_of(const cg_piece *piece)
{
    summary s;
    memcpy(&s, piece->bytes, sizeof s);
    return s;
}

/* The records are not aligned in a piece, so they are worked on outside it. */
static inline size_t read_atoms(atom *atoms, const cg_piece *piece)
{
    cg_copy_padded((char *)atoms, piece->bytes + sizeof(summary), piece->length - sizeof(summary));
    return (piece->length - sizeof(summary)) / sizeof(atom);
}

static void map_leaf(cg_text *out, cg_viewer *viewer)
{
    cg_text_append(out, (const char *)&(summary){ALL_HOLD, CG_EXPR_ATOM, 0}, sizeof(summary));
    if (viewer->measure.size > 0)
        cg_text_append(out, (const char *)&(atom){0, IS_FACE, NO_TARGET, 0}, sizeof(atom));
}

static bool map_label(cg_piece *leaf, cg_arena *arena, uint32_t label)
{
    const uint8_t byte = (uint8_t)(label - 1);
    return label <= MOST_ATOMS &&
           cg_splice_piece(leaf, arena, sizeof(summary), 1, (const char *)&byte, 1);
}

static inline unsigned traits_as_child(unsigned role, summary s)
{
    const bool is_named = s.traits & ARE_NAMED;
    if (role & (CG_ROLE_ATOM | CG_ROLE_ROOTED))
        return (role == CG_ROLE_ATOM ? ARE_LONE_ATOMS : 0) | (is_named ? ARE_NAMED | ARE_RINGS : 0);
    const cg_symmetry symmetry = cg_symmetry_of(s.kind);
    if (symmetry == CG_SYMMETRY_CYCLIC)
        return is_named ? ARE_RINGS : 0;
    return symmetry == CG_SYMMETRY_FULL && (s.traits & ARE_LONE_ATOMS) ? ARE_BLOCKS : 0;
}

/* The children of an atom point to it, and those of a cycle to the next. */
static inline void point(atom *atoms, size_t count, size_t face, bool is_cycle)
{
    size_t next = face;
    if (is_cycle)
        for (next = 0; next < count && atoms[next].standing != IS_CHILD;)
            next++;
    for (size_t i = count; i-- > 0;) {
        const bool is_child = atoms[i].standing == IS_CHILD;
        atoms[i].target = (int16_t)(is_child ? (int)next - (int)i : atoms[i].target);
        next = is_child && is_cycle ? i : next;
    }
}

static cg_piece join_map(char *at, const cg_piece_row *row, cg_expr_kind kind)
{
    const unsigned role = kind == CG_MEMBERS ? CG_BUNDLE : cg_row_role(row, kind);
    const unsigned merged = cg_merged_roles(role);
    atom atoms[MOST_ATOMS + CG_ARENA_PADDING];
    summary whole = {ALL_HOLD, (uint8_t)kind, 0};
    size_t count = 0, face = 0;
    for (const cg_piece *part = row->pieces; part < row->pieces + row->count; part++) {
        const summary s = summary_of(part);
        const bool is_child = part->role & ~merged;
        face = part->role == CG_ROLE_ATOM ? count : face;
        for (const size_t end = count + read_atoms(atoms + count, part); count < end; count++) {
            atoms[count].child = (uint16_t)(whole.children + (is_child ? 0 : atoms[count].child));
            if (is_child)
                atoms[count].standing = atoms[count].standing == IS_FACE ? IS_CHILD : IS_DEEPER;
        }
        whole.traits &= (uint8_t)(is_child ? traits_as_child(part->role, s) : s.traits);
        whole.children = (uint16_t)CG_MIN(whole.children + (is_child ? 1 : s.children), UINT16_MAX);
        if ((role & CG_ROLE_WRAPPER) && part->role != CG_ROLE_EMPTY)
            whole.kind = s.kind;
    }
    if (role == CG_ROLE_ROOTED || cg_symmetry_of(kind) == CG_SYMMETRY_CYCLIC)
        point(atoms, count, face, role != CG_ROLE_ROOTED);
    memcpy(at, &whole, sizeof whole);
    const char *end = cg_copy_padded(at + sizeof whole, (const char *)atoms, count * sizeof(atom));
    return cg_piece_between(at, end, role & ~(unsigned)CG_ROLE_WRAPPER);
}

static bool map_finish(cg_text *out, cg_viewer *viewer, const cg_piece_row *whole)
{
    const summary s = summary_of(whole->pieces);
    const bool is_atom = whole->pieces->role & (CG_ROLE_ATOM | CG_ROLE_ROOTED);
    const bool is_forest = !is_atom && cg_symmetry_of(s.kind) != CG_SYMMETRY_CYCLIC;
    const bool is_word = is_forest && s.kind == CG_EXPR_SEQUENCE && (s.traits & ARE_LONE_ATOMS);
    const bool is_partition = is_forest && (s.traits & ARE_BLOCKS);
    const bool has_arrows =
        whole->pieces->role != CG_ROLE_OTHER && (s.traits & (is_forest ? ARE_RINGS : ARE_NAMED));
    if (!cg_viewer_has_labelling(viewer, true) || s.children == UINT16_MAX ||
        !(is_partition || has_arrows))
        return false;
    atom atoms[MOST_ATOMS + CG_ARENA_PADDING];
    uint16_t images[MOST_ATOMS];
    const size_t size = read_atoms(atoms, whole->pieces);
    for (size_t i = 0; whole->labels && i < size; i++)
        atoms[i].label = whole->labels[i];
    for (const atom *a = atoms; a < atoms + size; a++) {
        if (is_word)
            images[a - atoms] = a->label + 1;
        else if (is_partition)
            images[a->label] = a->child + 1;
        else
            images[a->label] = a->target == NO_TARGET ? 0 : a[a->target].label + 1;
    }
    char *at = cg_text_reserve(out, size * sizeof "65535" + CG_U64_DIGITS);
    for (size_t i = 0; i < size; i++) {
        at = cg_format_short(at, images[i]);
        *at++ = ' ';
    }
    out->length = (size_t)(at - 1 - out->data);
    return true;
}

const cg_fold cg_map_fold = {map_leaf,   join_map,           join_map,
                             map_finish, .label = map_label, .shows_labels = true};
