/* The formats that measure: sizes and stats. */
#include "base/word.h"
#include "view/viewer.h"

static void append_sizes(cg_text *out, cg_viewer *viewer)
{
    const cg_term_node *nodes = viewer->term.nodes.items;
    uint32_t top = 0;
    while (nodes[top].kind == CG_EXPR_POINTED)
        top++;
    if (cg_term_is_leaf(&nodes[top]) && viewer->measure.size)
        cg_text_u64(out, viewer->measure.size);
    cg_term_measure_subtrees(&viewer->measure, &viewer->term);
    for (uint32_t i = top + 1; i < nodes[top].end; i = nodes[i].end) {
        if (i > top + 1)
            cg_text_char(out, ' ');
        cg_text_u64(out, viewer->measure.sizes.items[i]);
    }
}

/* A piece holds the sizes of its arguments, each with a space. */
static void sizes_leaf(cg_text *out, cg_viewer *viewer)
{
    cg_text_u64(out, viewer->measure.size);
    cg_text_char(out, ' ');
}

static cg_piece join_sizes(char *at, const cg_piece_row *row, cg_expr_kind kind)
{
    char *end = at;
    for (const cg_piece *part = row->pieces, *last = part + row->count; part < last; part++) {
        if (part->role == CG_BUNDLE) {
            end = cg_copy_padded(end, part->bytes, part->length);
        } else {
            end = cg_format_short(end, part->size);
            *end++ = ' ';
        }
    }
    return cg_piece_between(at, end, kind == CG_MEMBERS ? CG_BUNDLE : CG_ROLE_OTHER);
}

static const cg_fold sizes_fold = {sizes_leaf, join_sizes, join_sizes, .finish = cg_finish_text};

/* What the object has below one node. Depths are counted from that node. */
typedef struct {
    uint64_t children, nodes, leaves, height, path_length;
} forest;

static void put_stats(cg_text *out, uint64_t size, const forest *below)
{
    const uint64_t fields[] = {size, below->children, below->height, below->leaves,
                               below->path_length};
    char *at = cg_text_reserve(out, CG_COUNT_OF(fields) * (CG_U64_DIGITS + 1));
    for (size_t i = 0; i < CG_COUNT_OF(fields); i++) {
        at = cg_format_short(at, fields[i]);
        *at++ = '\t';
    }
    out->length = (size_t)(at - 1 - out->data);
}

static void append_stats(cg_text *out, cg_viewer *viewer)
{
    const cg_object_node *nodes = viewer->object.nodes.items;
    const size_t count = viewer->object.nodes.count;
    forest below = {.leaves = count > 1 || viewer->measure.size || viewer->raw};
    for (size_t i = 1; i < count; i++) {
        below.children += nodes[i].depth == 1;
        below.height = CG_MAX(below.height, nodes[i].depth);
        below.leaves += nodes[i].parent != i - 1;
        below.path_length += nodes[i].depth;
    }
    put_stats(out, viewer->measure.size, &below);
}

/* A piece holds a forest. */
static void stats_leaf(cg_text *out, cg_viewer *viewer)
{
    (void)viewer;
    cg_text_append(out, (const char *)&(forest){0}, sizeof(forest));
}

static inline void add_forest(forest *sum, const cg_piece *part, bool under_a_child)
{
    forest more;
    memcpy(&more, part->bytes, sizeof more);
    more.nodes = cg_add_capped(more.nodes, under_a_child);
    sum->children += under_a_child ? 1 : more.children;
    sum->nodes = cg_add_capped(sum->nodes, more.nodes);
    sum->leaves += CG_MAX(more.leaves, under_a_child);
    sum->height = CG_MAX(sum->height, more.height + under_a_child);
    sum->path_length += more.path_length + (under_a_child ? more.nodes : 0);
}

static cg_piece join_stats(char *at, const cg_piece_row *row, cg_expr_kind kind)
{
    const unsigned role = kind == CG_MEMBERS ? CG_BUNDLE : cg_row_role(row, kind);
    const unsigned merged = cg_merged_roles(role);
    forest sum = {0};
    for (const cg_piece *part = row->pieces; part < row->pieces + row->count; part++)
        add_forest(&sum, part, part->role & ~merged);
    memcpy(at, &sum, sizeof sum);
    return cg_piece_between(at, at + sizeof sum, role & ~(unsigned)CG_ROLE_WRAPPER);
}

/* No term has more nodes than this allows, so the sums cannot have overflowed. */
static bool stats_finish(cg_text *out, cg_viewer *viewer, const cg_piece_row *whole)
{
    (void)viewer;
    forest below;
    memcpy(&below, whole->pieces->bytes, sizeof below);
    below.leaves = CG_MAX(below.leaves, 1);
    if (below.nodes <= UINT32_MAX)
        put_stats(out, whole->pieces->size, &below);
    return below.nodes <= UINT32_MAX;
}

static const cg_fold stats_fold = {stats_leaf, join_stats, join_stats, .finish = stats_finish};

const cg_format_class cg_sizes_format = {
    .format = {"sizes", "the sizes of the top-level components", "sizes", CG_FORMAT_LINE},
    .need = CG_NEEDS_TERM,
    .sorted = true,
    .append = append_sizes,
    .fold = &sizes_fold,
};

const cg_format_class cg_stats_format = {
    .format = {"stats", "size, components, height, leaves and path length",
               "size\tcomponents\theight\tleaves\tpath_length", CG_FORMAT_LINE},
    .need = CG_NEEDS_OBJECT,
    .append = append_stats,
    .fold = &stats_fold,
};
