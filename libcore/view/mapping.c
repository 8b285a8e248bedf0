/* A labelled structure as a function on 1..n. */
#include "view/viewer.h"

static bool is_partition(const cg_object *object)
{
    for (uint32_t i = 1; i < object->nodes.count; i++)
        if (object->nodes.items[i].depth == 1 ? !cg_term_is_set(cg_object_face(object, i))
                                              : !cg_object_is_lone_atom(object, i))
            return false;
    return !cg_object_has_size(object, 0) && !cg_term_is_cycle(cg_object_face(object, 0));
}

/* The blocks of a set are numbered in the order of their least labels. */
static void map_blocks(uint32_t *images, const cg_object *object)
{
    uint32_t blocks = 0;
    for (uint32_t i = 1; i < object->nodes.count; i++) {
        if (object->nodes.items[i].depth == 1)
            blocks++;
        else
            images[cg_object_label(object, i)] = blocks;
    }
    if (!cg_term_is_set(cg_object_face(object, 0)))
        return;
    uint32_t *numbers = cg_alloc((size_t)blocks + 1, sizeof *numbers);
    uint32_t numbered = 0;
    for (size_t label = 1; label <= object->measure->size; label++) {
        if (!numbers[images[label]])
            numbers[images[label]] = ++numbered;
        images[label] = numbers[images[label]];
    }
    free(numbers);
}

/* The first node that is neither an atom, nor the collection at the top, nor a cycle of atoms in
 * that collection; CG_NONE if there is none. */
static uint32_t nameless_node(const cg_object *object)
{
    const cg_expr_kind top = cg_object_face(object, 0)->kind;
    if (top == CG_EXPR_PRODUCT || top == CG_EXPR_TUPLE)
        return 0;
    const bool is_forest =
        !cg_object_has_size(object, 0) && cg_symmetry_of(top) != CG_SYMMETRY_CYCLIC;
    for (uint32_t i = 1; i < object->nodes.count; i++) {
        const bool is_ring = is_forest && object->nodes.items[i].depth == 1 &&
                             cg_term_is_cycle(cg_object_face(object, i));
        if (!is_ring && !cg_object_has_size(object, i))
            return i;
    }
    return CG_NONE;
}

static void map_arrows(uint32_t *images, const cg_object *object)
{
    uint32_t *next = cg_object_siblings(object);
    for (uint32_t i = 1; i < object->nodes.count; i++) {
        uint32_t target = object->nodes.items[i].parent;
        if (cg_term_is_cycle(cg_object_face(object, target)))
            target = next[i] ? next[i] : target + 1;
        images[cg_object_label(object, i)] = cg_object_label(object, target);
    }
    free(next);
}

static void find_images(uint32_t *images, const cg_object *object)
{
    if (cg_object_is_word(object)) {
        for (uint32_t i = 1; i < object->nodes.count; i++)
            images[i] = cg_object_label(object, i);
    } else if (is_partition(object)) {
        map_blocks(images, object);
    } else {
        map_arrows(images, object);
    }
}

cg_status cg_view_check_labels(const cg_viewer *viewer, const char *needs, cg_error *error)
{
    const cg_measure *measure = &viewer->measure;
    if (!measure->labelled)
        return cg_fail(
            error, CG_ERROR_INPUT,
            "%s a labelled structure, with its own label on each atom; " CG_REMEDY_LABELLED_SOURCE,
            needs);
    for (size_t i = 0; i < viewer->term.nodes.count; i++) {
        const cg_term_node *node = &viewer->term.nodes.items[i];
        if (measure->weights.items[i] && node->label > measure->size)
            return cg_term_fail(error, &viewer->term, node, "%s the labels 1 to %u, and here is %u",
                                needs, (uint32_t)measure->size, node->label);
    }
    return CG_OK;
}

static cg_status check_map(const cg_viewer *viewer, cg_error *error)
{
    CG_TRY(cg_view_check_labels(viewer, CG_REMEDY_MAP, error));
    const cg_object *object = &viewer->object;
    if (viewer->measure.size == 0 || cg_object_is_word(object) || is_partition(object))
        return CG_OK;
    const uint32_t nameless = nameless_node(object);
    if (nameless == CG_NONE)
        return CG_OK;
    return cg_term_fail(error, object->term, cg_object_face(object, nameless),
                        "this %s is a node without a label, so the structure is no map on its "
                        "labels; " CG_REMEDY_NEWICK,
                        cg_term_brief(object->term, cg_object_face(object, nameless)).text);
}

static void append_map(cg_text *out, cg_viewer *viewer)
{
    const size_t size = viewer->measure.size;
    if (size == 0)
        return;
    uint32_t *images = cg_alloc(size + 1, sizeof *images);
    find_images(images, &viewer->object);
    for (size_t label = 1; label <= size; label++) {
        char *at = cg_format_short(cg_text_reserve(out, CG_U64_DIGITS + 1), images[label]);
        *at = ' ';
        out->length = (size_t)(at + (label < size) - out->data);
    }
    free(images);
}

const cg_format_class cg_map_format = {
    .format = {"map", "the images of 1..n: a permutation, a mapping, a tree's parents", "structure",
               CG_FORMAT_LINE},
    .need = CG_NEEDS_MEANING,
    .check = check_map,
    .append = append_map,
    .fold = &cg_map_fold,
};
