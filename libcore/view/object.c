#include "view/object.h"

#include <string.h>

struct cg_object_part {
    uint8_t role;
    uint8_t once, twice; /* the roles that its arguments have at least once, and twice */
    bool absorbs;        /* its atom and its collections are merged into `owner` */
    uint32_t owner;      /* the node of the object that its arguments hang from */
};

void cg_object_clear(cg_object *object)
{
    free(object->nodes.items);
    free(object->parts.items);
    cg_map_clear(&object->marks);
    *object = (cg_object){0};
}

static inline unsigned role_of(cg_expr_kind kind, uint32_t weight, const cg_object_part *part)
{
    if (kind == CG_EXPR_PRODUCT)
        return cg_product_role(part->once, part->twice);
    if (kind == CG_EXPR_POINTED)
        return CG_ROLE_WRAPPER | part->once;
    return cg_is_collection(kind) ? CG_ROLE_COLLECTION : cg_leaf_role(kind, weight);
}

/* Part i + 1 belongs to term node i, so that part 0 is the parent of the root. */
static void find_roles(cg_object *object)
{
    const cg_term_node *nodes = object->term->nodes.items;
    const uint32_t *weights = object->measure->weights.items;
    const size_t count = object->term->nodes.count;
    CG_RESERVE(object->parts, count + 1);
    cg_object_part *parts = memset(object->parts.items, 0, (count + 1) * sizeof *parts);
    for (size_t i = count; i-- > 0;) {
        const unsigned found = role_of(nodes[i].kind, weights[i], &parts[i + 1]);
        const uint8_t seen = (uint8_t)(found & ~(unsigned)CG_ROLE_WRAPPER);
        cg_object_part *parent = &parts[(uint32_t)(nodes[i].parent + 1)];
        parts[i + 1].role = (uint8_t)found;
        parent->twice |= parent->once & seen;
        parent->once |= seen;
    }
    parts[0].owner = CG_NO_PARENT;
}

static inline bool leaves_gap(const cg_object *object, const cg_object_part *parent)
{
    return object->style == CG_OBJECT_WITH_GAPS && parent->role &&
           !(parent->role & CG_ROLE_WRAPPER) &&
           (parent->role != CG_ROLE_ROOTED || (parent->once & CG_ROLE_ROOTED));
}

static inline uint32_t add_node(cg_object_node *nodes, uint32_t count, uint32_t origin,
                                uint32_t parent)
{
    const uint32_t depth = parent == CG_NO_PARENT ? 0 : nodes[parent].depth + 1;
    nodes[count] = (cg_object_node){origin, origin, parent, depth};
    return count + 1;
}

static uint32_t merge_parts(cg_object *object)
{
    const cg_term_node *terms = object->term->nodes.items;
    const size_t term_count = object->term->nodes.count;
    cg_object_part *parts = object->parts.items;
    cg_object_node *nodes = object->nodes.items;
    uint32_t count = 0;
    for (uint32_t i = 0; i < term_count; i++) {
        cg_object_part *part = &parts[i + 1];
        const cg_object_part *parent = &parts[(uint32_t)(terms[i].parent + 1)];
        part->owner = parent->owner;
        if (part->role & CG_ROLE_WRAPPER) {
            part->absorbs = parent->absorbs;
            if (terms[i].kind == CG_EXPR_POINTED)
                cg_map_add(&object->marks, &terms[i].label, sizeof terms[i].label);
        } else if (parent->absorbs && (part->role & (CG_ROLE_ATOM | CG_ROLE_COLLECTION))) {
            if (part->role == CG_ROLE_ATOM)
                nodes[parent->owner].face = i;
        } else if (part->role != CG_ROLE_EMPTY || leaves_gap(object, parent)) {
            part->owner = count;
            part->absorbs = part->role == CG_ROLE_ROOTED;
            count = add_node(nodes, count, i, parent->owner);
        }
    }
    return count ? count : add_node(nodes, 0, 0, CG_NO_PARENT);
}

void cg_object_build(cg_object *object, const cg_term *term, const cg_measure *measure,
                     cg_object_style style)
{
    object->term = term;
    object->measure = measure;
    object->style = style;
    if (cg_map_count(&object->marks))
        cg_map_clear(&object->marks);
    CG_RESERVE(object->nodes, term->nodes.count);
    if (style == CG_OBJECT_RAW) {
        for (uint32_t i = 0; i < term->nodes.count; i++)
            add_node(object->nodes.items, i, i, term->nodes.items[i].parent);
        object->nodes.count = term->nodes.count;
        return;
    }
    find_roles(object);
    object->nodes.count = merge_parts(object);
}

bool cg_object_is_marked(const cg_object *object, uint32_t node)
{
    const uint32_t label = cg_object_label(object, node);
    return label && cg_map_count(&object->marks) &&
           cg_map_find(&object->marks, &label, sizeof label) != CG_NONE;
}

bool cg_object_is_word(const cg_object *object)
{
    for (uint32_t i = 1; i < object->nodes.count; i++)
        if (!cg_object_is_lone_atom(object, i))
            return false;
    return cg_object_face(object, 0)->kind == CG_EXPR_SEQUENCE;
}

static bool is_ring(const cg_object *object, uint32_t node)
{
    return cg_term_is_cycle(cg_object_face(object, node)) && !cg_object_is_leaf(object, node);
}

uint32_t cg_object_ring_depth(const cg_object *object)
{
    if (object->style == CG_OBJECT_RAW || object->nodes.count == 1)
        return 0;
    if (is_ring(object, 0))
        return 1;
    if (!cg_term_is_set(cg_object_face(object, 0)))
        return 0;
    for (uint32_t i = 1; i < object->nodes.count; i++)
        if (object->nodes.items[i].depth == 1 && !is_ring(object, i))
            return 0;
    return 2;
}

uint32_t *cg_object_siblings(const cg_object *object)
{
    uint32_t *next = cg_alloc(object->nodes.count, sizeof *next);
    uint32_t *first_child = cg_alloc(object->nodes.count, sizeof *first_child);
    for (uint32_t i = (uint32_t)object->nodes.count - 1; i > 0; i--) {
        next[i] = first_child[object->nodes.items[i].parent];
        first_child[object->nodes.items[i].parent] = i;
    }
    free(first_child);
    return next;
}
