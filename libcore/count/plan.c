#include "count/plan.h"

#include "base/graph.h"
#include "base/word.h"
#include "standard/multiset.h"

#include <math.h>

static uint32_t operand_series(const cg_grammar *grammar, const cg_node *node, uint32_t index)
{
    return cg_node_at(grammar, cg_node_operand(grammar, node, index))->series;
}

static bool is_stored(const cg_plan *plan, uint32_t id)
{
    const cg_grammar *grammar = plan->grammar;
    return (!plan->needed || plan->needed[id]) && cg_node_at(grammar, id)->series == id &&
           cg_node_length(cg_node_at(grammar, id)) > 0;
}

static cg_components components_of(const cg_plan *plan, bool same_size)
{
    const cg_grammar *grammar = plan->grammar;
    cg_digraph graph = {0};
    for (uint32_t id = 0; id < grammar->nodes.count; id++) {
        const cg_node *node = cg_node_at(grammar, id);
        const uint32_t count = is_stored(plan, id) ? cg_node_operand_count(grammar, node) : 0;
        for (uint32_t i = 0; i < count; i++)
            if (!same_size || cg_node_reads_same_size(grammar, node, i))
                cg_digraph_add_edge(&graph, operand_series(grammar, node, i));
        cg_digraph_end_vertex(&graph);
    }
    const cg_components components = cg_digraph_components(&graph);
    cg_digraph_clear(&graph);
    return components;
}

/* The depth of Lemma 8 of cg-exactness(7). A product that has size 0 adds the depths of its
 * operands, so the result also bounds all the nodes in a derivation of size 0. A CYCLE_INDEX counts
 * as `set_nodes` nodes, and a sum of those as `sum_nodes`. */
static double derivation_depth(const cg_plan *plan, const uint32_t *same_size_order,
                               double set_nodes, double sum_nodes)
{
    const cg_grammar *grammar = plan->grammar;
    double *chain = cg_alloc(grammar->nodes.count, sizeof *chain), depth = 1;
    for (size_t i = 0; i < grammar->nodes.count; i++) {
        const uint32_t id = same_size_order[i];
        const cg_node *node = cg_node_at(grammar, id);
        if (!is_stored(plan, id))
            continue;
        for (uint32_t k = 0; k < cg_node_operand_count(grammar, node); k++) {
            const uint32_t operand = operand_series(grammar, node, k);
            if (node->kind == CG_NODE_PRODUCT && node->least == 0)
                chain[id] += chain[operand];
            else if (cg_node_reads_same_size(grammar, node, k))
                chain[id] = fmax(chain[id], chain[operand]);
        }
        if (node->kind == CG_NODE_CYCLE_INDEX)
            chain[id] += set_nodes;
        else
            chain[id] += node->kind == CG_NODE_UNION && node->sums_cards ? sum_nodes : 1;
        depth = fmax(depth, chain[id]);
    }
    free(chain);
    return depth;
}

static void add_stages(cg_plan *plan, const cg_components *all, const uint32_t *same_size_order)
{
    const cg_grammar *grammar = plan->grammar;
    uint32_t last_component = CG_NONE;
    for (size_t i = 0; i < grammar->nodes.count; i++) {
        const uint32_t id = all->order[i];
        if (!is_stored(plan, id))
            continue;
        if (all->component[id] != last_component)
            CG_PUSH(plan->stages, {plan->series.count, plan->series.count, CG_NO_SIZE, 0, CG_NONE});
        last_component = all->component[id];
        plan->stage_of[id] = (uint32_t)plan->stages.count - 1;
        CG_PUSH(plan->series, id);
    }
    for (size_t i = 0; i < grammar->nodes.count; i++) {
        const uint32_t id = same_size_order[i];
        if (!is_stored(plan, id))
            continue;
        cg_stage *stage = &plan->stages.items[plan->stage_of[id]];
        plan->series.items[stage->end++] = id;
        stage->least = CG_MIN(stage->least, cg_node_at(grammar, id)->least);
        stage->limit = CG_MAX(stage->limit, cg_node_at(grammar, id)->limit);
    }
}

static void note_earlier_sets(cg_plan *plan, const cg_node *node)
{
    const cg_grammar *grammar = plan->grammar;
    for (int64_t c = node->member_step ? 1 : node->split; c >= 0; c--) {
        const uint32_t set = cg_exactly_members(grammar, node, c);
        plan->last_use[set] = plan->stage_of[node->series];
        if (c > 0)
            plan->last_use[operand_series(grammar, cg_node_at(grammar, set), 0)] =
                plan->stage_of[node->series];
    }
}

static void measure_series(cg_plan *plan, uint32_t id)
{
    const cg_grammar *grammar = plan->grammar;
    const cg_node *node = cg_node_at(grammar, id);
    plan->entries += (double)cg_node_length(node);
    plan->last_use[id] = plan->stage_of[id];
    for (uint32_t i = 0; i < cg_node_operand_count(grammar, node); i++)
        plan->last_use[operand_series(grammar, node, i)] = plan->stage_of[id];
    if (node->kind == CG_NODE_CYCLE_INDEX)
        note_earlier_sets(plan, node);
    if (node->kind == CG_NODE_DIAGONAL)
        plan->divided_limit = CG_MAX(plan->divided_limit, node->limit);
    if (node->kind != CG_NODE_PRODUCT)
        return;
    const cg_convolution c = cg_convolution_of(plan, node);
    if (CG_MIN(c.left_terms, c.right_terms) > CG_SHORT_OPERAND)
        plan->longest =
            CG_MAX(plan->longest, (int64_t)(c.online ? c.terms : c.left_terms + c.right_terms));
}

bool *cg_series_under(const cg_grammar *grammar, const uint32_t *nodes, size_t count)
{
    bool *reached = cg_alloc(grammar->nodes.count, sizeof *reached);
    CG_ARRAY(uint32_t) stack = {0};
    for (size_t i = 0; i < count; i++)
        CG_PUSH(stack, cg_node_at(grammar, nodes[i])->series);
    while (stack.count > 0) {
        const uint32_t id = stack.items[--stack.count];
        const cg_node *node = cg_node_at(grammar, id);
        for (uint32_t i = 0; !reached[id] && i < cg_node_operand_count(grammar, node); i++)
            CG_PUSH(stack, operand_series(grammar, node, i));
        reached[id] = true;
    }
    free(stack.items);
    return reached;
}

void cg_plan_init(cg_plan *plan, const cg_grammar *grammar)
{
    cg_plan_init_for(plan, grammar, NULL, 0);
}

void cg_plan_init_for(cg_plan *plan, const cg_grammar *grammar, const uint32_t *nodes, size_t count)
{
    *plan = (cg_plan){.grammar = grammar,
                      .needed = nodes ? cg_series_under(grammar, nodes, count) : NULL,
                      .stage_of = cg_alloc(grammar->nodes.count, sizeof *plan->stage_of),
                      .last_use = cg_alloc(grammar->nodes.count, sizeof *plan->last_use)};
    cg_components all = components_of(plan, false), same_size = components_of(plan, true);
    add_stages(plan, &all, same_size.order);
    plan->depth = plan->full_depth[0] = plan->full_depth[1] =
        derivation_depth(plan, same_size.order, 1, 1);
    if (grammar->most_terms > 0) { /* a full list has at most four nodes beside its unions */
        plan->full_depth[0] = derivation_depth(plan, same_size.order, 0, 0);
        plan->full_depth[1] =
            derivation_depth(plan, same_size.order, 4 + cg_bit_length(grammar->most_terms), 0);
    }
    cg_components_clear(&all);
    cg_components_clear(&same_size);
    for (size_t i = 0; i < plan->series.count; i++)
        measure_series(plan, plan->series.items[i]);
    plan->next_retired = cg_alloc(grammar->nodes.count, sizeof *plan->next_retired);
    for (size_t i = 0; i < plan->series.count; i++) {
        const uint32_t id = plan->series.items[i];
        uint32_t *first = &plan->stages.items[plan->last_use[id]].first_retired;
        plan->next_retired[id] = *first;
        *first = id;
    }
}

void cg_plan_clear(cg_plan *plan)
{
    free(plan->series.items);
    free(plan->stages.items);
    free(plan->needed);
    free(plan->stage_of);
    free(plan->last_use);
    free(plan->next_retired);
    free(plan->divisor_ends);
    free(plan->divisors);
    free(plan->totients);
    *plan = (cg_plan){0};
}
