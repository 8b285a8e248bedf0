/* What a text tells of a structure: a tree whose nodes may leave much open. It is either the object
 * of view/object.h, as Newick and maps give it, or a term with some names in doubt. */
#ifndef CG_READBACK_SKETCH_H
#define CG_READBACK_SKETCH_H

#include "spec/spec.h"
#include "view/object.h"

/* Sets of roles: what a node of the object can have been made from. */
enum {
    CG_ROLES_OF_ATOM = CG_ROLE_ATOM | CG_ROLE_ROOTED,
    CG_ROLES_WITHOUT_ATOM = CG_ROLE_COLLECTION | CG_ROLE_OTHER,
    CG_ROLES_OF_MEMBER = CG_ROLES_OF_ATOM | CG_ROLES_WITHOUT_ATOM
};

typedef enum {
    CG_CHILDREN_AS_PRINTED,
    CG_CHILDREN_IN_A_RING, /* in the right order, from any one of them */
    CG_CHILDREN_IN_ANY_ORDER
} cg_child_order;

/* The leaves that a name can stand for. `a` may be the atom a, the atom "a", or in a Char. */
typedef struct {
    uint32_t bare, quoted; /* symbols, or CG_NONE */
    uint32_t code;         /* a code point, or CG_NONE */
} cg_leaf_name;

typedef struct {
    uint32_t parent; /* an earlier node, or CG_NONE */
    uint32_t first_child, child_count;
    uint32_t offset; /* in the text that was read */
    uint32_t kinds;  /* the constructors that it can be: a bit for each cg_expr_kind */
    uint8_t roles;
    bool any_atom; /* its atom has no name */
    cg_child_order order;
    cg_leaf_name name;
    uint32_t spelling; /* of an External structure, in cg_sketch.spellings */
    uint32_t label;
    uint32_t least_label;
    uint64_t size; /* its own, until cg_sketch_finish adds that of its children */
} cg_sketch_node;

/* Start from {0}, and use it for one text after another. */
typedef struct {
    CG_ARRAY(cg_sketch_node) nodes;
    CG_ARRAY(uint32_t) children;
    CG_ARRAY(uint32_t) roots; /* the readings of the text, all of one size */
    cg_text spellings;        /* each ends in a NUL */
    const cg_term *term;      /* if not NULL, node i stands for node i of this term */
} cg_sketch;

static inline uint32_t cg_kind_bit(cg_expr_kind kind)
{
    return UINT32_C(1) << kind;
}

void cg_sketch_reset(cg_sketch *sketch);
void cg_sketch_clear(cg_sketch *sketch);

/* Adds a node with no name, and returns it. The pointer lasts until the next node is added. */
cg_sketch_node *cg_sketch_add(cg_sketch *sketch, uint32_t parent, size_t offset);

static inline uint32_t cg_sketch_last(const cg_sketch *sketch)
{
    return (uint32_t)sketch->nodes.count - 1;
}

/* Makes the node an atom. */
void cg_sketch_set_atom(cg_sketch_node *node, uint32_t label);

/* Makes the node the External structure that a leaf of a term spells. */
void cg_sketch_set_external(cg_sketch *sketch, cg_sketch_node *node, const cg_spec *spec,
                            const cg_term *term, const cg_term_node *leaf);

/* Lists the children, and finds sizes and least labels. Children in a ring start at the least
 * label. Those in any order are sorted by size and then by label, which gives a sequence of them
 * its least rank. */
void cg_sketch_finish(cg_sketch *sketch);

/* Sets `out` to the quoted atom of these bytes, as the tools print it. */
void cg_quote_name(cg_text *out, const char *name, size_t length);

/* The atoms that print as this name once unquoted. `quoted` is set as by cg_quote_name. */
cg_leaf_name cg_atoms_named(cg_text *quoted, const cg_spec *spec, const char *name, size_t length);

/* Whether the name is that of some atom, or is in some Char, of the specification. */
bool cg_is_atom_name(const cg_spec *spec, cg_leaf_name name);

/* The symbol of this kind with this name, or CG_NONE. */
uint32_t cg_symbol_of_kind(const cg_spec *spec, cg_expr_kind kind, const char *name, size_t length);

#endif
