#include "count/precise_table.h"

mpf_srcptr cg_precise_at(const cg_precise_table *table, uint32_t id, int64_t size)
{
    const cg_node *node = cg_node_at(table->plan->grammar, id);
    return cg_node_holds(node, size) ? table->rows[node->series][size - node->least] : table->zero;
}

static void set_leaf(mpf_t value, const cg_grammar *grammar, const cg_node *leaf, int64_t size)
{
    mpq_t weight;
    mpq_init(weight);
    cg_leaf_weight(weight, grammar, leaf, size);
    mpf_set_q(value, weight);
    mpq_clear(weight);
}

static void set_run(mpf_t value, const cg_precise_table *table, const cg_node *run, int64_t size)
{
    const cg_run_symmetry symmetry = cg_run_symmetry_of(table->plan->grammar, run);
    int64_t divisor = symmetry == CG_RUN_RIGID ? size + 1 : size;
    mpf_set_ui(value, 1);
    if (symmetry == CG_RUN_PERMUTED && size > run->least)
        mpf_set(value, cg_precise_at(table, run->series, size - 1));
    else if (symmetry == CG_RUN_PERMUTED)
        divisor = 1;
    for (; divisor <= size; divisor++)
        mpf_div_ui(value, value, (uint64_t)divisor);
}

static void add_product(mpf_t value, mpf_t term, const cg_precise_table *table, const cg_node *node,
                        int64_t size)
{
    const cg_grammar *grammar = table->plan->grammar;
    const cg_splits splits =
        cg_product_splits(cg_node_at(grammar, node->left), cg_node_at(grammar, node->right), size);
    for (int64_t k = splits.first; k <= splits.last; k += splits.step) {
        mpf_mul(term, cg_precise_at(table, node->left, k),
                cg_precise_at(table, node->right, size - k));
        mpf_add(value, value, term);
    }
}

static void set_entry(mpf_t value, mpf_t scratch, const cg_precise_table *table,
                      const cg_node *node, int64_t size)
{
    switch (node->kind) {
    case CG_NODE_UNIT:
        mpf_set_ui(value, 1);
        break;
    case CG_NODE_LEAF:
        set_leaf(value, table->plan->grammar, node, size);
        break;
    case CG_NODE_RUN:
        set_run(value, table, node, size);
        break;
    case CG_NODE_UNION:
        mpf_add(value, cg_precise_at(table, node->left, size),
                cg_precise_at(table, node->right, size));
        break;
    case CG_NODE_PRODUCT:
        add_product(value, scratch, table, node, size);
        break;
    case CG_NODE_POINT:
        mpf_mul_ui(value, cg_precise_at(table, node->left, size), (uint64_t)size);
        break;
    case CG_NODE_UNPOINT:
        mpf_div_ui(value, cg_precise_at(table, node->left, size), (uint64_t)size);
        break;
    case CG_NODE_UNORDER:
        mpf_set(value, cg_precise_at(table, node->left, size));
        for (uint64_t k = 2; k <= node->split; k++)
            mpf_div_ui(value, value, k);
        break;
    case CG_NODE_DIAGONAL:
        for (cg_diagonal_term term = {0}; cg_next_diagonal_term(&term, table->plan, node, size);) {
            mpf_mul_ui(scratch, cg_precise_at(table, term.node, term.size), (uint64_t)term.factor);
            mpf_add(value, value, scratch);
        }
        break;
    default:
        break;
    }
}

cg_precise_table *cg_precise_table_new(const cg_plan *plan)
{
    cg_precise_table *table = cg_alloc(1, sizeof *table);
    table->plan = plan;
    table->rows = cg_alloc(plan->grammar->nodes.count, sizeof(mpf_t *));
    mpf_t scratch;
    mpf_init2(table->zero, CG_PRECISE_BITS);
    mpf_init2(scratch, CG_PRECISE_BITS);
    for (size_t i = 0; i < plan->series.count; i++) {
        const size_t length = cg_node_length(cg_node_at(plan->grammar, plan->series.items[i]));
        mpf_t *row = table->rows[plan->series.items[i]] = cg_alloc(length, sizeof *row);
        for (size_t k = 0; k < length; k++)
            mpf_init2(row[k], CG_PRECISE_BITS);
    }
    for (size_t s = 0; s < plan->stages.count; s++)
        for (cg_stage_walk walk = cg_walk_stage(plan, s); cg_next_entry(&walk);)
            set_entry(table->rows[walk.node->series][walk.size - walk.node->least], scratch, table,
                      walk.node, walk.size);
    mpf_clear(scratch);
    return table;
}

void cg_precise_table_free(cg_precise_table *table)
{
    if (!table)
        return;
    for (size_t i = 0; i < table->plan->series.count; i++) {
        const uint32_t id = table->plan->series.items[i];
        for (size_t k = 0; k < cg_node_length(cg_node_at(table->plan->grammar, id)); k++)
            mpf_clear(table->rows[id][k]);
        free(table->rows[id]);
    }
    mpf_clear(table->zero);
    free(table->rows);
    free(table);
}
