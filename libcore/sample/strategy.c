/* The big-endian heuristic (Flajolet, Zimmermann and Van Cutsem, sections 6 and 8): search first
 * for the factor that is smaller on average, as the counts at a modest size show. Seeded samples
 * depend on these constants. */
#include "sample/strategy.h"

#include "base/error.h"
#include "count/wide_table.h"

enum { LEAST_PROBE = 64, PROBE_DOUBLINGS = 10 };

/* A factor counts as smaller only if its mean size is less by one part in 2^MARGIN_BITS. That is
 * far above the error of the table, so equal means are always a tie. Means near the margin are
 * decided the same way everywhere: Lemma 15 of cg-exactness(7). */
enum { MARGIN_BITS = 32 };

/* The least size at which means are compared: larger structures tell more than those of a small
 * job. But a Subst may unfold into exponentially many parts, so it is probed no further than the
 * job needs. */
static int64_t least_probe(const cg_spec *spec)
{
    return cg_spec_has_subst(spec) ? 0 : LEAST_PROBE;
}

/* The least size of the class plus a power of 2. Many sizes share one probe, so a table of costs
 * needs few grammars. */
static int64_t probe_size(const cg_grammar *grammar, int64_t greatest_size)
{
    const int64_t least = cg_node_at(grammar, grammar->start)->least;
    if (greatest_size <= least)
        return greatest_size;
    const uint32_t doublings = cg_bit_length((uint64_t)(greatest_size - least)) - 1;
    return least + (INT64_C(1) << CG_MIN(doublings, PROBE_DOUBLINGS));
}

static bool is_clearly_less(cg_wide a, cg_wide b)
{
    a = cg_wide_add(a, (cg_wide){a.high, a.low, a.exponent - MARGIN_BITS});
    if (a.high == 0 || b.high == 0)
        return b.high != 0;
    return a.exponent != b.exponent ? a.exponent < b.exponent : a.high < b.high;
}

/* Compares the factors' mean sizes at the greatest size that has structures. A tie keeps the
 * product's search. */
static cg_search cheaper_search(const cg_wide_table *table, const cg_node *product)
{
    int64_t size = product->limit;
    while (size > 0 && cg_wide_at(table, product->series, size).high == 0)
        size--;
    cg_wide left = CG_WIDE_ZERO, right = CG_WIDE_ZERO;
    for (int64_t k = 0; k <= size; k++) {
        const cg_wide weight = cg_wide_multiply(cg_wide_at(table, product->left, k),
                                                cg_wide_at(table, product->right, size - k));
        left = cg_wide_add(left, cg_wide_multiply(weight, cg_wide_of_word((uint64_t)k)));
        right = cg_wide_add(right, cg_wide_multiply(weight, cg_wide_of_word((uint64_t)(size - k))));
    }
    if (is_clearly_less(left, right))
        return CG_SEARCH_LEFT;
    return is_clearly_less(right, left) ? CG_SEARCH_RIGHT : product->search;
}

static bool is_atom(const cg_grammar *grammar, uint32_t id)
{
    const cg_node *node = cg_series_at(grammar, id);
    return node->kind == CG_NODE_LEAF && node->greatest == 1;
}

static void turn_products(cg_grammar *grammar, const cg_wide_table *table)
{
    const cg_strategy strategy = grammar->form.strategy;
    for (size_t id = 0; id < grammar->nodes.count; id++) {
        cg_node *node = &grammar->nodes.items[id];
        if (node->kind != CG_NODE_PRODUCT || node->search == CG_SEARCH_AT_ZERO ||
            cg_node_at(grammar, node->left)->kind == CG_NODE_FACTOR)
            continue;
        if (strategy != CG_STRATEGY_DIFFERENTIAL &&
            (is_atom(grammar, node->left) || is_atom(grammar, node->right)))
            continue;
        node->search = cheaper_search(table, node);
        if (strategy == CG_STRATEGY_LITTLE_ENDIAN)
            node->search = node->search == CG_SEARCH_LEFT ? CG_SEARCH_RIGHT : CG_SEARCH_LEFT;
    }
}

static cg_status count_probe(cg_wide_table *table, cg_plan *plan, cg_error *error)
{
    const cg_options options = {.max_memory = plan->grammar->form.max_memory};
    CG_TRY(cg_check_memory(cg_wide_table_bytes(plan), options.max_memory, error));
    cg_plan_add_divisors(plan);
    if (!plan->grammar->has_signs)
        return cg_wide_table_init(table, plan, CG_LEAF_WEIGHTS, &options, error);
    cg_exact_table *exact = NULL;
    CG_TRY(cg_exact_table_new(&exact, plan->grammar, NULL, &options, error));
    size_t *known = cg_alloc(plan->grammar->nodes.count, sizeof *known);
    cg_wide_table_blank(table, plan, &options);
    cg_wide_table_copy_exact(table, known, exact);
    free(known);
    cg_exact_table_free(exact);
    return CG_OK;
}

static cg_status probe(cg_grammar *grammar, int64_t greatest_size, cg_error *error)
{
    const int64_t least = least_probe(grammar->spec);
    const int64_t size = CG_MAX(probe_size(grammar, greatest_size), least);
    const int64_t same_from = CG_MAX(grammar->same_from, size);
    grammar->same_from = same_from > least ? same_from : 0;
    cg_grammar_set_size(grammar, size);
    cg_plan plan;
    cg_plan_init(&plan, grammar);
    cg_wide_table table = {0};
    const cg_status status = count_probe(&table, &plan, error);
    if (status == CG_OK)
        turn_products(grammar, &table);
    cg_wide_table_clear(&table);
    cg_plan_clear(&plan);
    cg_grammar_set_size(grammar, greatest_size);
    return status;
}

cg_status cg_strategy_grammar_new(cg_grammar **grammar, const cg_spec *spec, int64_t greatest_size,
                                  const cg_options *options, cg_error *error)
{
    if (options->strategy == CG_STRATEGY_DIRECT)
        return cg_fail(error, CG_ERROR_UNSUPPORTED,
                       "the direct strategy only draws plain samples of one size");
    const bool probes = options->strategy != CG_STRATEGY_BOUSTROPHEDON &&
                        options->strategy != CG_STRATEGY_SEQUENTIAL;
    const cg_form form = {.greatest_size = CG_MAX(greatest_size, probes ? least_probe(spec) : 0),
                          .max_memory = options->max_memory,
                          .strategy = options->strategy};
    CG_TRY(cg_grammar_new(grammar, spec, &form, error));
    const cg_status status = probes ? probe(*grammar, greatest_size, error) : CG_OK;
    if (status != CG_OK) {
        cg_grammar_free(*grammar);
        *grammar = NULL;
    }
    return status;
}
