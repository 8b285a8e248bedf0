#include "marks/outside.h"

#include "base/error.h"
#include "count/geometric.h"

/* What a product passes to one operand: its own outside values times the counts of the other. With
 * the outside values in order of falling size, that is again a product of series. */
typedef struct {
    bool wanted;
    const cg_node *operand, *other;
    cg_wide_product product; /* `out` is NULL if the operand is so short that sums are quicker */
    cg_ratio ratio;          /* as cg_find_geometric gives it */
    bool doubled;            /* in a square, one side stands for both */
} side;

typedef struct {
    const cg_marking *marking;
    const cg_grammar *grammar;
    cg_wide_table inside;
    cg_wide **outside; /* of each series that reaches a mark, from its limit down; else NULL */
    cg_block_multiplier *multiplier;
} pass;

static cg_wide *zeros(size_t count)
{
    cg_wide *row = cg_resize(NULL, count, sizeof *row);
    for (size_t i = 0; i < count; i++)
        row[i] = CG_WIDE_ZERO;
    return row;
}

static void make_rows(pass *p)
{
    const cg_plan *plan = &p->marking->plan;
    bool *reaches = cg_alloc(p->grammar->nodes.count, sizeof *reaches);
    for (uint32_t id = 0; id < p->grammar->nodes.count; id++)
        reaches[id] =
            cg_mark_of(p->marking->marks, p->grammar, cg_node_at(p->grammar, id)) != CG_NONE;
    cg_digraph graph = cg_grammar_graph(p->grammar);
    cg_digraph_mark_users(reaches, &graph);
    cg_digraph_clear(&graph);
    for (size_t i = 0; i < plan->series.count; i++) {
        const uint32_t id = plan->series.items[i];
        if (reaches[id])
            p->outside[id] = zeros(cg_node_length(cg_node_at(p->grammar, id)));
    }
    free(reaches);
}

static void pass_down(const pass *p, const cg_node *node, int64_t size, cg_wide value)
{
    cg_wide *row = p->outside[node->series];
    if (row && cg_node_holds(node, size))
        row[node->limit - size] = cg_wide_add(row[node->limit - size], value);
}

static side start_side(const pass *p, const cg_node *node, bool left)
{
    const cg_convolution shape = cg_convolution_of(&p->marking->plan, node);
    const uint32_t other = left ? node->right : node->left;
    side s = {.operand = cg_node_at(p->grammar, left ? node->left : node->right),
              .other = cg_node_at(p->grammar, other),
              .doubled = shape.square};
    s.wanted = p->outside[s.operand->series] && (left || !shape.square) && shape.left_terms > 0 &&
               shape.right_terms > 0;
    if (!s.wanted || (left ? shape.left_terms : shape.right_terms) <= CG_SHORT_OPERAND)
        return s;
    const int64_t top = shape.least + (int64_t)((shape.terms - 1) * shape.step);
    s.product =
        (cg_wide_product){.shape = {.step = shape.step,
                                    .left_terms = left ? shape.right_terms : shape.left_terms,
                                    .right_terms = shape.terms,
                                    .terms = shape.terms,
                                    .online = shape.online},
                          .left = p->inside.rows[s.other->series],
                          .right = p->outside[node->series] + (node->limit - top),
                          .out = zeros(shape.terms * shape.step),
                          .multiplier = p->multiplier};
    s.ratio =
        cg_find_geometric(&s.product, &p->inside, &(cg_node){.left = other, .right = CG_UNIT_NODE});
    return s;
}

static void pass_side(const pass *p, side *s, int64_t size, cg_wide outside)
{
    const cg_node *operand = s->operand, *other = s->other;
    const cg_wide times = cg_wide_of_word(s->doubled ? 2 : 1);
    if (!s->product.out) {
        const cg_splits splits = cg_product_splits(operand, other, size);
        const cg_wide *counts = p->inside.rows[other->series];
        outside = cg_wide_multiply(outside, times);
        for (int64_t own = splits.first; own <= splits.last; own += splits.step)
            pass_down(p, operand, own,
                      cg_wide_multiply(outside, counts[size - own - other->least]));
        return;
    }
    const cg_convolution *shape = &s->product.shape;
    size_t term = 0;
    if (!cg_convolution_term(&term, shape, size - operand->least - other->least))
        return;
    term = shape->terms - 1 - term;
    if (s->ratio.row)
        cg_finish_geometric_term(&s->product, &s->ratio, term);
    else
        cg_finish_wide_term(&s->product, term);
    pass_down(p, operand, size - other->least,
              cg_wide_multiply(s->product.out[term * shape->step], times));
}

static void pass_entry(const pass *p, const cg_node *node, side sides[2], int64_t size)
{
    const cg_wide outside = p->outside[node->series][node->limit - size];
    if (node->kind == CG_NODE_PRODUCT) {
        for (size_t i = 0; i < 2; i++)
            if (sides[i].wanted)
                pass_side(p, &sides[i], size, outside);
    } else if (node->kind == CG_NODE_UNION) {
        pass_down(p, cg_node_at(p->grammar, node->left), size, outside);
        pass_down(p, cg_node_at(p->grammar, node->right), size, outside);
    } else if (node->kind == CG_NODE_DIAGONAL) {
        for (cg_diagonal_term term = {0}; cg_next_diagonal_term(&term, p->inside.plan, node, size);)
            pass_down(p, cg_node_at(p->grammar, term.node), term.size,
                      cg_wide_multiply(outside, cg_wide_of_word((uint64_t)term.factor)));
    } else if (node->left != CG_NONE) { /* the entry is a multiple of its operand's */
        const cg_wide operand = cg_wide_at(&p->inside, node->left, size);
        const cg_wide own = cg_wide_multiply(outside, cg_wide_at(&p->inside, node->series, size));
        if (operand.high)
            pass_down(p, cg_node_at(p->grammar, node->left), size, cg_wide_divide(own, operand));
    }
}

/* Goes through the entries of a stage backward, so that each has heard from all its users. */
static void pass_stage(const pass *p, const cg_stage *stage)
{
    const uint32_t *series = p->marking->plan.series.items + stage->first;
    const size_t count = stage->end - stage->first;
    side *sides = cg_alloc(2 * count, sizeof *sides);
    for (size_t i = 0; i < 2 * count; i++) {
        const cg_node *node = cg_node_at(p->grammar, series[i / 2]);
        if (node->kind == CG_NODE_PRODUCT && p->outside[node->series])
            sides[i] = start_side(p, node, i % 2 == 0);
    }
    for (int64_t size = stage->limit; size >= stage->least; size--) {
        for (size_t i = count; i-- > 0;) {
            const cg_node *node = cg_node_at(p->grammar, series[i]);
            if (p->outside[node->series] && cg_node_holds(node, size))
                pass_entry(p, node, sides + 2 * i, size);
        }
    }
    for (size_t i = 0; i < 2 * count; i++) {
        free(sides[i].product.out);
        cg_wide_product_clear(&sides[i].product);
    }
    free(sides);
}

/* Labelled entries are divided by n!, which is put back between the sizes. */
static cg_wide seed_start(const pass *p, int64_t least_size)
{
    const cg_node *start = cg_node_at(p->grammar, p->grammar->start);
    cg_wide total = CG_WIDE_ZERO, factor = CG_WIDE_ONE;
    for (int64_t size = least_size; size <= start->limit; size++) {
        pass_down(p, start, size, factor);
        total = cg_wide_add(
            total, cg_wide_multiply(factor, cg_wide_at(&p->inside, p->grammar->start, size)));
        if (p->grammar->spec->labelled)
            factor = cg_wide_multiply(factor, cg_wide_of_word((uint64_t)size + 1));
    }
    return total;
}

static void add_leaves(cg_wide *sums, const pass *p)
{
    for (size_t i = 0; i < p->marking->marks->count; i++)
        sums[i] = CG_WIDE_ZERO;
    for (size_t i = 0; i < p->marking->leaves.count; i++) {
        const cg_marked_leaf *leaf = &p->marking->leaves.items[i];
        const cg_wide through =
            cg_wide_multiply(p->inside.rows[leaf->series][0], p->outside[leaf->series][0]);
        sums[leaf->mark] =
            cg_wide_add(sums[leaf->mark], cg_wide_multiply(through, cg_wide_of_word(leaf->power)));
    }
}

cg_status cg_sum_marks(cg_wide *total, cg_wide *sums, const cg_marking *marking, int64_t least_size,
                       const cg_wide *tilts, cg_error *error)
{
    const cg_plan *plan = &marking->plan;
    CG_TRY(cg_check_memory(3 * cg_wide_table_bytes(plan), marking->options.max_memory, error));
    pass p = {.marking = marking, .grammar = marking->grammar};
    const cg_status status = cg_tilted_table_init(&p.inside, marking, tilts, error);
    if (status == CG_OK) {
        p.outside = cg_alloc(p.grammar->nodes.count, sizeof(cg_wide *));
        p.multiplier = cg_block_multiplier_new(marking->options.threads);
        make_rows(&p);
        *total = seed_start(&p, least_size);
        for (size_t i = plan->stages.count; i-- > 0;)
            pass_stage(&p, &plan->stages.items[i]);
        add_leaves(sums, &p);
        for (size_t i = 0; i < plan->series.count; i++)
            free(p.outside[plan->series.items[i]]);
        free((void *)p.outside);
        cg_block_multiplier_free(p.multiplier);
    }
    cg_wide_table_clear(&p.inside);
    return status;
}
