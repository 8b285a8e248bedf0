#include "sample/sample_tables.h"

#include "base/error.h"
#include "table/work_rows.h"

#include <math.h>

/* Lemma 9 of cg-exactness(7). For exact arithmetic the slack is so large that words settle nothing.
 */
static uint64_t base_slack(const cg_sample_tables *tables)
{
    const double error =
        cg_table_error(&tables->plan, tables->grammar->form.greatest_size, CG_WIDE_NODE_ERROR);
    double slack = fmin(3 * error, 1) * 0x1p62 + 8;
#ifdef CG_WIDEN_BOUNDS
    slack += 0x1p56;
#endif
    return tables->options.exact_arithmetic ? UINT64_C(1) << 63 : (uint64_t)slack;
}

/* The list of a PowerSet subtracts, so it and all that it reads are counted exactly. */
static cg_status count_powersets(cg_sample_tables *tables, cg_error *error)
{
    const cg_grammar *grammar = tables->grammar;
    CG_ARRAY(uint32_t) nodes = {0};
    for (uint32_t id = 0; id < grammar->nodes.count; id++) {
        const cg_node *node = cg_node_at(grammar, id);
        if (node->kind == CG_NODE_HEAD && cg_node_traits(grammar, node)->distinct) {
            CG_PUSH(nodes, id);
            CG_PUSH(nodes, node->right);
        }
        if (node->rest != CG_NONE)
            CG_PUSH(nodes, node->rest);
    }
    bool *under = cg_series_under(grammar, nodes.items, nodes.count);
    nodes.count = 0;
    for (size_t i = 0; i < tables->plan.series.count; i++)
        if (under[tables->plan.series.items[i]])
            CG_PUSH(nodes, tables->plan.series.items[i]);
    tables->signed_part = cg_exact_table_blank(grammar);
    const cg_status status =
        nodes.count ? cg_exact_table_fill(tables->signed_part,
                                          &(cg_exact_part){nodes.items, nodes.count, 0},
                                          &tables->options, error)
                    : CG_OK;
    free(under);
    free(nodes.items);
    return status;
}

cg_status cg_sample_tables_init(cg_sample_tables *tables, cg_grammar *grammar,
                                const cg_options *options, cg_error *error)
{
    *tables = (cg_sample_tables){.grammar = grammar, .options = *options};
    pthread_mutex_init(&tables->lock, NULL);
    cg_plan_init(&tables->plan, grammar);
    tables->base_slack = base_slack(tables);
    const double atoms = (double)CG_MAX(cg_node_at(grammar, grammar->start)->limit, 0);
    CG_TRY(cg_check_memory(cg_wide_table_bytes(&tables->plan) + atoms * CG_BYTES_FOR_AN_ATOM,
                           options->max_memory, error));
    if (options->exact_arithmetic)
        CG_TRY(cg_exact_table_new(&tables->exact, grammar, NULL, options, error));
    tables->signed_part = tables->exact;
    if (grammar->has_signs && !tables->exact)
        CG_TRY(count_powersets(tables, error));
    cg_plan_add_divisors(&tables->plan);
    cg_wide_table_blank(&tables->wide, &tables->plan, options);
    size_t *known = cg_alloc(grammar->nodes.count, sizeof *known);
    if (grammar->has_signs)
        cg_wide_table_copy_exact(&tables->wide, known, tables->signed_part);
    cg_status status = cg_load_float_rows(&tables->is_loaded, &tables->wide, known, error);
    if (status == CG_OK)
        status = cg_wide_table_complete(&tables->wide, known, options, error);
    free(known);
    return status == CG_OK && tables->is_loaded ? cg_check_float_rows(&tables->wide, error)
                                                : status;
}

void cg_sample_tables_clear(cg_sample_tables *tables)
{
    if (!tables->grammar)
        return;
    if (tables->signed_part != tables->exact)
        cg_exact_table_free(tables->signed_part);
    cg_exact_table_free(tables->exact);
    cg_precise_table_free(tables->precise);
    cg_wide_table_clear(&tables->wide);
    cg_plan_clear(&tables->plan);
    cg_grammar_free(tables->grammar);
    pthread_mutex_destroy(&tables->lock);
    tables->grammar = NULL;
}

const cg_precise_table *cg_need_precise_table(cg_sample_tables *tables)
{
    pthread_mutex_lock(&tables->lock);
    if (!tables->precise)
        tables->precise = cg_precise_table_new(&tables->plan);
    const cg_precise_table *precise = tables->precise;
    pthread_mutex_unlock(&tables->lock);
    return precise;
}

cg_status cg_need_exact_table(const cg_exact_table **exact, cg_sample_tables *tables,
                              cg_error *error)
{
    cg_status status = CG_OK;
    pthread_mutex_lock(&tables->lock);
    if (!tables->exact)
        status = cg_exact_table_new(&tables->exact, tables->grammar, NULL, &tables->options, error);
    *exact = tables->exact;
    pthread_mutex_unlock(&tables->lock);
    return status;
}
