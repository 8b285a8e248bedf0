/* The object that a derivation builds, as a tree. The rules are those of cg-show(1): an atom that
 * stands in a product with only collections, epsilons and other such products is the node itself;
 * epsilons and pointing leave no node. */
#ifndef CG_VIEW_OBJECT_H
#define CG_VIEW_OBJECT_H

#include "term/measure.h"

typedef enum {
    CG_OBJECT_PLAIN,
    CG_OBJECT_WITH_GAPS, /* keeps the epsilons that tell a left child from a right one */
    CG_OBJECT_RAW        /* one node for each node of the term */
} cg_object_style;

/* What a part of the term is to the product that holds it. These are bits. */
typedef enum {
    CG_ROLE_EMPTY = 1,      /* epsilons alone, which leave a node only at the root */
    CG_ROLE_ATOM = 2,       /* an atom by itself */
    CG_ROLE_ROOTED = 4,     /* a product whose one atom is its node */
    CG_ROLE_COLLECTION = 8, /* a sequence, set or cycle */
    CG_ROLE_OTHER = 16,     /* any other product, or an External structure */
    CG_ROLE_WRAPPER = 32    /* added to the role of the one part with a size that it holds */
} cg_role;

static inline unsigned cg_leaf_role(cg_expr_kind kind, uint32_t size)
{
    if (kind == CG_EXPR_NAME || kind == CG_EXPR_ATOM)
        return kind == CG_EXPR_NAME && size == 0 ? CG_ROLE_EMPTY : CG_ROLE_ATOM;
    return CG_ROLE_OTHER;
}

/* From the roles that its arguments have at least once, and at least twice. */
static inline unsigned cg_product_role(unsigned once, unsigned twice)
{
    if (once & CG_ROLE_ATOM)
        return (twice & CG_ROLE_ATOM) || (once & CG_ROLE_OTHER) ? CG_ROLE_OTHER : CG_ROLE_ROOTED;
    const unsigned sized = once & ~(unsigned)CG_ROLE_EMPTY;
    if ((sized & (sized - 1)) || (sized & twice))
        return CG_ROLE_OTHER;
    return CG_ROLE_WRAPPER | (sized ? sized : CG_ROLE_EMPTY);
}

typedef struct {
    uint32_t face;   /* the term node that names it: its atom, or else `origin` */
    uint32_t origin; /* the term node that it was made from */
    uint32_t parent; /* CG_NO_PARENT at the root */
    uint32_t depth;
} cg_object_node;

typedef struct cg_object_part cg_object_part;

/* Start from {0}, and use it for one structure after another. */
typedef struct {
    CG_ARRAY(cg_object_node) nodes; /* in preorder; never empty */
    const cg_term *term;
    const cg_measure *measure;
    cg_object_style style;
    cg_map marks; /* the labels that Pointed marks */
    CG_ARRAY(cg_object_part) parts;
} cg_object;

void cg_object_clear(cg_object *object);

/* Takes linear time. The term and its measure must outlive the use of the object. */
void cg_object_build(cg_object *object, const cg_term *term, const cg_measure *measure,
                     cg_object_style style);

static inline const cg_term_node *cg_object_face(const cg_object *object, uint32_t node)
{
    return &object->term->nodes.items[object->nodes.items[node].face];
}

/* Whether the node is an atom or an External structure, not an epsilon or a constructor. */
static inline bool cg_object_has_size(const cg_object *object, uint32_t node)
{
    return object->measure->weights.items[object->nodes.items[node].face] != 0;
}

static inline bool cg_object_is_leaf(const cg_object *object, uint32_t node)
{
    return node + 1 == object->nodes.count || object->nodes.items[node + 1].parent != node;
}

/* The label of an atom of a labelled structure, else 0. */
static inline uint32_t cg_object_label(const cg_object *object, uint32_t node)
{
    const bool has_label = object->measure->labelled && cg_object_has_size(object, node);
    return has_label ? cg_object_face(object, node)->label : 0;
}

/* Whether the node is an atom that stood by itself, not in a product as the root of a tree. */
static inline bool cg_object_is_lone_atom(const cg_object *object, uint32_t node)
{
    return cg_object_has_size(object, node) &&
           cg_object_face(object, node)->kind != CG_EXPR_EXTERNAL &&
           object->nodes.items[node].face == object->nodes.items[node].origin;
}

/* Whether Pointed marks the node. */
bool cg_object_is_marked(const cg_object *object, uint32_t node);

/* Whether the object is a sequence of lone atoms. */
bool cg_object_is_word(const cg_object *object);

/* If the object is a cycle or a set of cycles, as a necklace, a permutation and a mapping are, the
 * depth of the cycles' members: 1 or 2. Otherwise 0. */
uint32_t cg_object_ring_depth(const cg_object *object);

/* Each node's next sibling, or 0 for a last one. Release with free(). */
uint32_t *cg_object_siblings(const cg_object *object) CG_RETURNS_MEMORY;

#endif
