#include "cost/algebra.h"

void cg_cost_plan_init(cg_cost_plan *plan, const cg_sample_tables *tables)
{
    const cg_grammar *grammar = tables->grammar;
    *plan = (cg_cost_plan){.tables = tables,
                           .grammar = grammar,
                           .row_of = cg_alloc(grammar->nodes.count, sizeof *plan->row_of)};
    cg_components components = cg_same_size_components(grammar);
    for (size_t i = 0; i < grammar->nodes.count; i++) {
        const uint32_t id = components.order[i];
        const cg_node *node = cg_node_at(grammar, id);
        if (cg_node_is_wrapper(node)) {
            plan->row_of[id] = plan->row_of[node->left];
        } else if (cg_node_length(node) > 0) {
            plan->row_of[id] = (uint32_t)plan->order.count;
            plan->entries += (double)cg_node_length(node);
            CG_PUSH(plan->order, id);
        }
    }
    cg_components_clear(&components);
}

void cg_cost_plan_clear(cg_cost_plan *plan)
{
    free(plan->order.items);
    free(plan->row_of);
}

void cg_cost_report(const cg_cost_plan *plan, const char *stage, int64_t size)
{
    enum { SIZES_BETWEEN_REPORTS = 16 };
    const cg_options *options = &plan->tables->options;
    const double part = (double)size / (double)(plan->grammar->form.greatest_size + 1);
    if (options->progress && size % SIZES_BETWEEN_REPORTS == 0)
        options->progress(options->progress_context, stage, part * part);
}
