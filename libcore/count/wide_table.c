/* The recurrences of recurrence.c in wide numbers, with relaxed products. None subtracts, so
 * relative errors only add along a derivation. */
#include "count/wide_table.h"

#include "base/error.h"
#include "count/cycle_index.h"
#include "count/geometric.h"

/* Keeps the bounds on tiles, which are doubles, accurate to a small part of a bit: Lemma 6 of
 * cg-exactness(7). */
#define MAX_EXPONENT (INT64_C(1) << 40)

enum { PROGRESS_ENTRIES = 1 << 14, THREADED_ENTRIES = 1 << 18 };

/* What a series of the current stage needs from one size to the next. */
typedef struct {
    cg_wide_product product;
    cg_ratio ratio; /* of a product with a geometric series */
    /* Of a product A (1 + B): the node A B, if that is computed first; else NULL. */
    const cg_node *twin;
    cg_wide factor;          /* of an UNORDER */
    int64_t top, sizes_seen; /* of a DIAGONAL: bounds its operand's exponents at so many sizes */
} series_state;

typedef struct {
    cg_wide_table *table;
    const cg_grammar *grammar;
    cg_leaf_values leaves;
    const cg_wide *const *given;
    const size_t *known; /* may be NULL */
    const cg_options *options;
    cg_block_multiplier *multiplier;
    series_state *states;
    mpq_t weight;
    uint64_t entries_done;
} evaluation;

double cg_wide_table_bytes(const cg_plan *plan)
{
    double bands = 0;
    for (size_t i = 0; i < plan->series.count; i++) {
        const cg_node *node = cg_node_at(plan->grammar, plan->series.items[i]);
        if (node->kind == CG_NODE_PRODUCT) {
            const cg_convolution shape = cg_convolution_of(plan, node);
            bands += cg_wide_product_bytes(&shape);
        }
    }
    return plan->entries * sizeof(cg_wide) + bands + cg_plan_divisor_bytes(plan) +
           cg_ntt_bytes((size_t)CG_MIN(plan->longest, INT64_C(1) << CG_ROOT_BITS));
}

static cg_wide leaf_value(evaluation *e, const cg_node *leaf, int64_t size)
{
    if (e->given && e->given[leaf->series])
        return *e->given[leaf->series];
    mpq_srcptr base = cg_leaf_base_weight(e->grammar, leaf);
    if (e->leaves == CG_LEAF_FRACTIONS) {
        const bool is_fraction = mpz_cmp_ui(mpq_denref(base), 1) != 0;
        return cg_wide_of(1, 128 + (is_fraction ? (int64_t)leaf->power * CG_FRACTION_MARK : 0));
    }
    if (e->leaves == CG_LEAF_SUPPORT && mpq_cmp_ui(base, 1, 1) != 0)
        return cg_wide_of_word(mpq_sgn(base) != 0);
    cg_leaf_weight(e->weight, e->grammar, leaf, size);
    return cg_wide_of_fraction(e->weight);
}

/* Each division adds 2^-126, so fewer than 2^30 stay within one node's error: Lemma 7 of
 * cg-exactness(7). */
static cg_wide inverse_factorial(int64_t n)
{
    cg_wide value = CG_WIDE_ONE;
    for (int64_t k = 2; k <= n; k++)
        value = cg_wide_divide(value, cg_wide_of_word((uint64_t)k));
    return value;
}

static cg_wide run_value(const evaluation *e, const cg_node *run, int64_t size)
{
    const cg_symmetry symmetry = cg_run_symmetry_of(e->grammar, run);
    if (symmetry == CG_SYMMETRY_NONE)
        return CG_WIDE_ONE;
    if (symmetry == CG_SYMMETRY_CYCLIC)
        return cg_wide_divide(CG_WIDE_ONE, cg_wide_of_word((uint64_t)size));
    if (size == run->least)
        return inverse_factorial(size);
    return cg_wide_divide(cg_wide_at(e->table, run->series, size - 1),
                          cg_wide_of_word((uint64_t)size));
}

/* A bound on the exponents of the counts that a diagonal repeats twice or more. */
static int64_t repeated_top(const evaluation *e, const cg_node *node, series_state *state,
                            int64_t size)
{
    const cg_diagonal *diagonal = cg_node_diagonal(e->grammar, node);
    if (diagonal->operand_count != 1)
        return INT64_MAX;
    const uint32_t operand = cg_diagonal_operand(e->grammar, diagonal, diagonal->from);
    for (; 2 * state->sizes_seen <= size && size > 0; state->sizes_seen++)
        state->top = CG_MAX(state->top, cg_wide_at(e->table, operand, state->sizes_seen).exponent);
    return state->top;
}

static cg_wide diagonal_value(const evaluation *e, const cg_node *node, series_state *state,
                              int64_t size)
{
    enum { NEGLIGIBLE_BITS = 128 + 32 }; /* with any factor, such a term leaves the sum as it is */
    const int64_t top = repeated_top(e, node, state, size);
    cg_wide sum = CG_WIDE_ZERO;
    for (cg_diagonal_term term = {0}; top > sum.exponent - NEGLIGIBLE_BITS &&
                                      cg_next_diagonal_term(&term, e->table->plan, node, size);)
        sum = cg_wide_add(sum, cg_wide_multiply(cg_wide_at(e->table, term.node, term.size),
                                                cg_wide_of_word((uint64_t)llabs(term.factor))));
    return sum;
}

static cg_wide value_of(evaluation *e, const cg_node *node, series_state *state, int64_t size)
{
    cg_wide_product *product = &state->product;
    const cg_wide_table *table = e->table;
    size_t term = 0;
    switch (node->kind) {
    case CG_NODE_UNIT:
        return CG_WIDE_ONE;
    case CG_NODE_LEAF:
    case CG_NODE_FACTOR:
        return leaf_value(e, node, size);
    case CG_NODE_RUN:
        return run_value(e, node, size);
    case CG_NODE_UNION:
        return cg_wide_add(cg_wide_at(table, node->left, size),
                           cg_wide_at(table, node->right, size));
    case CG_NODE_PRODUCT:
        if (!product->out || !cg_convolution_term(&term, &product->shape, size))
            return CG_WIDE_ZERO;
        if (state->twin)
            return cg_wide_add(cg_wide_at(table, node->left, size),
                               cg_wide_at(table, state->twin->series, size));
        if (state->ratio.row)
            cg_finish_geometric_term(product, &state->ratio, term);
        else
            cg_finish_wide_term(product, term);
        return cg_wide_at(table, node->series, size);
    case CG_NODE_POINT:
        return cg_wide_multiply(cg_wide_at(table, node->left, size),
                                cg_wide_of_word((uint64_t)size));
    case CG_NODE_UNPOINT:
        return cg_wide_divide(cg_wide_at(table, node->left, size), cg_wide_of_word((uint64_t)size));
    case CG_NODE_POSITIVE:
        return cg_wide_at(table, node->left, size);
    case CG_NODE_CARD:
        return cg_wide_divide(cg_wide_at(table, node->left, size), cg_wide_of_word(node->split));
    case CG_NODE_UNORDER:
        return cg_wide_multiply(cg_wide_at(table, node->left, size), state->factor);
    case CG_NODE_CYCLE_INDEX:
        return cg_wide_cycle_index(table, node, size);
    case CG_NODE_DIAGONAL:
        return diagonal_value(e, node, state, size);
    default:
        return CG_WIDE_ZERO;
    }
}

static cg_wide_product start_product(const evaluation *e, const cg_node *node)
{
    cg_wide *const *rows = e->table->rows;
    cg_wide_product product = {.shape = cg_convolution_of(e->table->plan, node),
                               .left = rows[cg_node_at(e->grammar, node->left)->series],
                               .right = rows[cg_node_at(e->grammar, node->right)->series],
                               .multiplier = e->multiplier};
    if (product.shape.left_terms > 0 && product.shape.right_terms > 0)
        product.out = rows[node->series] + (product.shape.least - node->least);
    return product;
}

/* A set with a lower bound on card has such a pair of products. */
static const cg_node *find_twin(const evaluation *e, const cg_stage *stage, size_t index)
{
    const cg_grammar *grammar = e->grammar;
    const uint32_t *series = e->table->plan->series.items + stage->first;
    const cg_node *node = cg_node_at(grammar, series[index]);
    const cg_node *right = cg_series_at(grammar, node->right);
    if (right->kind != CG_NODE_UNION || right->left != CG_UNIT_NODE ||
        node->search == CG_SEARCH_AT_ZERO)
        return NULL;
    for (size_t i = 0; i < index; i++) {
        const cg_node *twin = cg_node_at(grammar, series[i]);
        if (twin->kind == CG_NODE_PRODUCT && twin->search != CG_SEARCH_AT_ZERO &&
            twin->limit >= node->limit &&
            cg_series_at(grammar, twin->left) == cg_series_at(grammar, node->left) &&
            cg_series_at(grammar, twin->right) == cg_series_at(grammar, right->right))
            return twin;
    }
    return NULL;
}

static void pass_over(const evaluation *e, const cg_node *node, series_state *state, int64_t size)
{
    cg_wide_product *product = &state->product;
    size_t term = 0;
    const int64_t unknown = node->least + (int64_t)e->known[node->series];
    if (product->out && !state->ratio.row && !state->twin && unknown <= node->limit &&
        cg_convolution_term(&term, &product->shape, size))
        cg_pass_wide_term(product, term,
                          (size_t)(unknown - product->shape.least) / product->shape.step);
}

static cg_status fill_stage(evaluation *e, size_t number, cg_error *error)
{
    const cg_plan *plan = e->table->plan;
    for (cg_stage_walk walk = cg_walk_stage(plan, number); cg_next_entry(&walk);) {
        if (e->known && (size_t)(walk.size - walk.node->least) < e->known[walk.node->series]) {
            pass_over(e, walk.node, &e->states[walk.index], walk.size);
            continue;
        }
        const cg_wide value = value_of(e, walk.node, &e->states[walk.index], walk.size);
        if (value.high && llabs(value.exponent) > MAX_EXPONENT)
            return cg_fail(error, CG_ERROR_LIMIT,
                           "the counts have more than 2^40 bits, which no machine can hold");
        e->table->rows[walk.node->series][walk.size - walk.node->least] = value;
        if (++e->entries_done % PROGRESS_ENTRIES == 0 && e->options->progress)
            e->options->progress(e->options->progress_context, "floating-point tables",
                                 (double)e->entries_done / plan->entries);
    }
    return CG_OK;
}

static cg_status run_stage(evaluation *e, size_t number, cg_error *error)
{
    const cg_stage *stage = &e->table->plan->stages.items[number];
    const size_t count = stage->end - stage->first;
    e->states = cg_alloc(count, sizeof *e->states);
    for (size_t i = 0; i < count; i++) {
        const cg_node *node =
            cg_node_at(e->grammar, e->table->plan->series.items[stage->first + i]);
        if (node->kind == CG_NODE_PRODUCT) {
            e->states[i].product = start_product(e, node);
            e->states[i].ratio = cg_find_geometric(&e->states[i].product, e->table, node);
            if (e->states[i].product.shape.terms >= CG_LONG_PRODUCT)
                e->states[i].twin = find_twin(e, stage, i);
        }
        if (node->kind == CG_NODE_UNORDER)
            e->states[i].factor = inverse_factorial(node->split);
    }
    const cg_status status = fill_stage(e, number, error);
    for (size_t i = 0; i < count; i++)
        cg_wide_product_clear(&e->states[i].product);
    free(e->states);
    return status;
}

static void blank_row(void *context, size_t index, uint32_t thread)
{
    (void)thread;
    cg_wide_table *table = context;
    const uint32_t id = table->plan->series.items[index];
    const size_t length = cg_node_length(cg_node_at(table->plan->grammar, id));
    for (size_t k = 0; k < length; k++)
        table->rows[id][k] = CG_WIDE_ZERO;
}

/* The time goes into page faults, which threads can share. */
void cg_wide_table_blank(cg_wide_table *table, const cg_plan *plan, const cg_options *options)
{
    const size_t count = plan->grammar->nodes.count;
    *table = (cg_wide_table){plan, cg_alloc(count, sizeof(cg_wide *)),
                             cg_alloc(count, sizeof(bool)), cg_choose_wide_kernels()};
    for (size_t i = 0; i < plan->series.count; i++) {
        const uint32_t id = plan->series.items[i];
        table->rows[id] =
            cg_resize(NULL, cg_node_length(cg_node_at(plan->grammar, id)), sizeof(cg_wide));
    }
    cg_parallel_for(plan->series.count, plan->entries > THREADED_ENTRIES ? options->threads : 1,
                    blank_row, table);
}

static cg_status evaluate(evaluation *e, cg_error *error)
{
    const cg_plan *plan = e->table->plan;
    e->grammar = plan->grammar;
    e->multiplier = cg_block_multiplier_new(e->options->threads);
    mpq_init(e->weight);
    cg_status status = CG_OK;
    for (size_t i = 0; i < plan->stages.count && status == CG_OK; i++)
        status = run_stage(e, i, error);
    mpq_clear(e->weight);
    cg_block_multiplier_free(e->multiplier);
    return status;
}

cg_status cg_wide_table_complete(cg_wide_table *table, const size_t *known,
                                 const cg_options *options, cg_error *error)
{
    return evaluate(&(evaluation){.table = table, .known = known, .options = options}, error);
}

cg_status cg_wide_table_init(cg_wide_table *table, const cg_plan *plan, cg_leaf_values leaves,
                             const cg_options *options, cg_error *error)
{
    return cg_wide_table_init_given(table, plan, leaves, NULL, options, error);
}

cg_status cg_wide_table_init_given(cg_wide_table *table, const cg_plan *plan, cg_leaf_values leaves,
                                   const cg_wide *const *given, const cg_options *options,
                                   cg_error *error)
{
    cg_wide_table_blank(table, plan, options);
    return evaluate(
        &(evaluation){.table = table, .leaves = leaves, .given = given, .options = options}, error);
}

void cg_wide_table_copy_exact(cg_wide_table *table, size_t *known, const cg_exact_table *exact)
{
    const cg_plan *plan = table->plan;
    for (size_t i = 0; i < plan->series.count; i++) {
        const uint32_t id = plan->series.items[i];
        const cg_node *node = cg_node_at(plan->grammar, id);
        table->is_exact[id] = exact->rows[id].values != NULL;
        for (; table->is_exact[id] && known[id] < cg_node_length(node); known[id]++)
            table->rows[id][known[id]] =
                cg_wide_of_fraction(cg_exact_weight(exact, id, node->least + (int64_t)known[id]));
    }
}

void cg_wide_table_clear(cg_wide_table *table)
{
    for (size_t i = 0; table->rows && i < table->plan->series.count; i++)
        free(table->rows[table->plan->series.items[i]]);
    free(table->rows);
    free(table->is_exact);
    *table = (cg_wide_table){0};
}
