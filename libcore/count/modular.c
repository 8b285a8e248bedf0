/* The recurrences of recurrence.c in residues, with relaxed products. */
#include "count/modular.h"

#include "count/cycle_index.h"

#include <string.h>

enum {
    EDGE = CG_SHORT_OPERAND,
    KEPT_ENTRIES = 1 << 20 /* fresh pages for each batch would cost a third of its time */
};

static void add(const cg_modular *m, cg_lanes *out, const cg_lanes *a, const cg_lanes *b)
{
    m->ntt.kernels->add(out, a, b, 1, m->ntt.batch);
}

static void multiply(const cg_modular *m, cg_lanes *out, const cg_lanes *a, const cg_lanes *b)
{
    m->ntt.kernels->multiply(out, a, b, 0, 1, m->ntt.batch);
}

static void scale(const cg_modular *m, cg_lanes *out, const cg_lanes *a, int64_t factor)
{
    cg_lanes lanes;
    for (size_t i = 0; i < CG_LANES; i++)
        lanes.lane[i] = (double)factor;
    multiply(m, out, a, &lanes);
}

/* Only labels, symmetries and the differential strategy divide. */
static size_t factorial_count(const cg_plan *plan)
{
    const cg_grammar *grammar = plan->grammar;
    const bool divides = grammar->spec->labelled || grammar->diagonals.count > 0 ||
                         grammar->most_terms > 0 ||
                         grammar->form.strategy == CG_STRATEGY_DIFFERENTIAL;
    return divides ? (size_t)CG_MAX(grammar->form.greatest_size, grammar->greatest_card) + 1 : 1;
}

static void find_factorials(cg_modular *m)
{
    const int64_t last = (int64_t)factorial_count(m->plan) - 1;
    m->factorials[0] = cg_lanes_of_word(1);
    for (int64_t n = 1; n <= last; n++)
        scale(m, m->factorials + n, m->factorials + n - 1, n);
    m->inverse_factorials[last] = cg_lanes_inverse(m->ntt.batch, m->factorials + last);
    for (int64_t n = last; n > 0; n--)
        scale(m, m->inverse_factorials + n - 1, m->inverse_factorials + n, n);
    m->ntt.kernels->multiply(m->inverses + 1, m->inverse_factorials + 1, m->factorials, 1,
                             (size_t)last, m->ntt.batch);
}

static void gather(cg_lanes *to, const cg_lanes *from, size_t step, size_t count, size_t length)
{
    for (size_t i = 0; i < count; i++)
        to[i] = from[i * step];
    memset(to + count, 0, (length - count) * sizeof *to);
}

typedef struct {
    cg_convolution shape;
    const cg_lanes *left, *right;
    cg_lanes *out;  /* at term 0; NULL if the product has no term */
    bool geometric; /* the left operand is, with this ratio */
    cg_lanes ratio;
} product;

static void add_tile(cg_modular *m, const product *p, const cg_tile *tile)
{
    cg_ntt *t = &m->ntt;
    const size_t step = p->shape.step, start = tile->left + tile->right;
    const size_t terms = tile->left_terms + tile->right_terms - 1;
    const size_t wanted = CG_MIN(terms, p->shape.terms - start);
    const size_t length = cg_ntt_reserve(t, terms);
    gather(t->first, p->left + tile->left * step, step, tile->left_terms, length);
    gather(t->second, p->right + tile->right * step, step, tile->right_terms, length);
    const cg_lanes factor = cg_lanes_of_word(tile->doubled ? 2 : 1);
    const cg_lanes scale = cg_ntt_scale(t, &factor, length);
    cg_ntt_multiply_polynomials(t, length);
    t->kernels->multiply(t->first, t->first, &scale, 0, wanted, t->batch);
    cg_lanes *out = p->out + start * step;
    const size_t at_once = step == 1 ? wanted : 1;
    for (size_t i = 0; i < wanted; i += at_once)
        t->kernels->add(out + i * step, out + i * step, t->first + i, at_once, t->batch);
}

static void finish_term(cg_modular *m, const product *p, size_t term)
{
    const size_t step = p->shape.step;
    if (p->geometric) { /* Y = c X + r z Y */
        cg_lanes *out = p->out + term * step;
        if (term > 0)
            multiply(m, out, out - step, &p->ratio);
        if (term < p->shape.right_terms)
            m->ntt.kernels->dot(out, p->left, p->right + term * step, 1, 1, m->ntt.batch);
        return;
    }
    cg_tile tiles[CG_MAX_NEW_TILES];
    const size_t count = cg_new_tiles(tiles, &p->shape, term, EDGE);
    for (size_t i = 0; i < count; i++)
        add_tile(m, p, &tiles[i]);
    cg_run runs[2];
    cg_edge_runs(runs, &p->shape, term, EDGE);
    for (size_t i = 0; i < 2; i++)
        if (runs[i].count > 0)
            m->ntt.kernels->dot(p->out + term * step, p->left + runs[i].first * step,
                                p->right + (term - runs[i].first) * step, step, runs[i].count,
                                m->ntt.batch);
}

static void set_leaf(const cg_modular *m, cg_lanes *out, const cg_node *leaf, int64_t size)
{
    if (m->given && m->given[leaf->series]) {
        *out = *m->given[leaf->series];
        return;
    }
    const cg_batch *batch = m->ntt.batch;
    mpq_t weight;
    mpq_init(weight);
    cg_leaf_weight(weight, m->plan->grammar, leaf, size);
    *out = cg_lanes_of_integer(batch, mpq_numref(weight));
    if (mpz_cmp_ui(mpq_denref(weight), 1) != 0) {
        const cg_lanes denominator = cg_lanes_of_integer(batch, mpq_denref(weight));
        const cg_lanes inverse = cg_lanes_inverse(batch, &denominator);
        multiply(m, out, out, &inverse);
    }
    mpq_clear(weight);
}

static cg_lanes run_value(const cg_modular *m, const cg_node *run, int64_t size)
{
    const cg_symmetry symmetry = cg_run_symmetry_of(m->plan->grammar, run);
    if (symmetry == CG_SYMMETRY_NONE)
        return cg_lanes_of_word(1);
    return symmetry == CG_SYMMETRY_CYCLIC ? m->inverses[size] : m->inverse_factorials[size];
}

static void add_diagonal(const cg_modular *m, cg_lanes *out, const cg_node *node, int64_t size)
{
    for (cg_diagonal_term term = {0}; cg_next_diagonal_term(&term, m->plan, node, size);) {
        cg_lanes value = *cg_modular_at(m, term.node, term.size);
        if (term.factor != 1)
            scale(m, &value, &value, term.factor);
        add(m, out, out, &value);
    }
}

static void set_entry(cg_modular *m, const cg_node *node, const product *p, int64_t size)
{
    cg_lanes *out = &m->rows[node->series][size - node->least];
    size_t term = 0;
    switch (node->kind) {
    case CG_NODE_UNIT:
        *out = cg_lanes_of_word(1);
        break;
    case CG_NODE_LEAF:
    case CG_NODE_FACTOR:
        set_leaf(m, out, node, size);
        break;
    case CG_NODE_RUN:
        *out = run_value(m, node, size);
        break;
    case CG_NODE_UNION:
        add(m, out, cg_modular_at(m, node->left, size), cg_modular_at(m, node->right, size));
        break;
    case CG_NODE_PRODUCT:
        if (p->out && cg_convolution_term(&term, &p->shape, size))
            finish_term(m, p, term);
        break;
    case CG_NODE_POINT:
        scale(m, out, cg_modular_at(m, node->left, size), size);
        break;
    case CG_NODE_UNPOINT:
        multiply(m, out, cg_modular_at(m, node->left, size), m->inverses + size);
        break;
    case CG_NODE_POSITIVE:
        *out = *cg_modular_at(m, node->left, size);
        break;
    case CG_NODE_CARD:
        multiply(m, out, cg_modular_at(m, node->left, size), m->inverses + node->split);
        break;
    case CG_NODE_UNORDER:
        multiply(m, out, cg_modular_at(m, node->left, size), m->inverse_factorials + node->split);
        break;
    case CG_NODE_CYCLE_INDEX:
        cg_modular_cycle_index(out, m, node, size);
        break;
    case CG_NODE_DIAGONAL:
        add_diagonal(m, out, node, size);
        break;
    default:
        break;
    }
}

static bool is_equal(const cg_modular *m, const cg_lanes *a, const cg_lanes *b)
{
    for (size_t i = 0; i < CG_LANES; i++)
        if (a->lane[i] != b->lane[i] &&
            cg_lane_value(m->ntt.batch, a, i) != cg_lane_value(m->ntt.batch, b, i))
            return false;
    return true;
}

/* Whether the left operand, which is complete, is a geometric series in all the product's terms. */
static bool find_ratio(const cg_modular *m, product *p)
{
    const size_t step = p->shape.step;
    if (p->shape.left_terms < p->shape.terms || p->shape.right_terms <= EDGE)
        return false;
    cg_lanes square, cross;
    multiply(m, &square, p->left + step, p->left + step);
    multiply(m, &cross, p->left, p->left + 2 * step);
    if (!is_equal(m, &square, &cross))
        return false;
    for (size_t i = 0; i < CG_LANES; i++)
        if (cg_lane_value(m->ntt.batch, p->left, i) == 0)
            return false;
    p->ratio = is_equal(m, p->left, p->left + step) ? cg_lanes_of_word(1)
                                                    : cg_lanes_inverse(m->ntt.batch, p->left);
    if (!is_equal(m, p->left, p->left + step))
        multiply(m, &p->ratio, &p->ratio, p->left + step);
    for (size_t term = 2; term < p->shape.terms; term++) {
        multiply(m, &cross, p->left + (term - 1) * step, &p->ratio);
        if (!is_equal(m, &cross, p->left + term * step))
            return false;
    }
    return true;
}

static product start_product(const cg_modular *m, const cg_node *node)
{
    const cg_grammar *grammar = m->plan->grammar;
    const uint32_t left = cg_node_at(grammar, node->left)->series;
    product p = {.shape = cg_convolution_of(m->plan, node),
                 .left = m->rows[left],
                 .right = m->rows[cg_node_at(grammar, node->right)->series]};
    if (p.shape.left_terms > 0 && p.shape.right_terms > 0)
        p.out = m->rows[node->series] + (p.shape.least - node->least);
    p.geometric =
        p.out && m->plan->stage_of[left] != m->plan->stage_of[node->series] && find_ratio(m, &p);
    return p;
}

static void run_stage(cg_modular *m, size_t number)
{
    const cg_stage *stage = &m->plan->stages.items[number];
    const cg_grammar *grammar = m->plan->grammar;
    const uint32_t *series = m->plan->series.items + stage->first;
    const size_t count = stage->end - stage->first;
    product *products = cg_alloc_aligned(count, sizeof *products);
    for (size_t i = 0; i < count; i++) {
        const size_t length = cg_node_length(cg_node_at(grammar, series[i]));
        cg_lanes *kept = m->kept[series[i]];
        m->rows[series[i]] = memset(kept ? kept : cg_alloc_aligned(length, sizeof(cg_lanes)), 0,
                                    length * sizeof(cg_lanes));
    }
    for (size_t i = 0; i < count; i++)
        if (cg_node_at(grammar, series[i])->kind == CG_NODE_PRODUCT)
            products[i] = start_product(m, cg_node_at(grammar, series[i]));
    for (cg_stage_walk walk = cg_walk_stage(m->plan, number); cg_next_entry(&walk);)
        set_entry(m, walk.node, &products[walk.index], walk.size);
    free(products);
}

static void retire(cg_modular *m, uint32_t id, cg_row_receiver *receive, void *context)
{
    const cg_node *node = cg_node_at(m->plan->grammar, id);
    cg_lanes *row = m->rows[node->series];
    if (m->plan->grammar->spec->labelled)
        m->ntt.kernels->multiply(row, row, m->factorials + node->least, 1, cg_node_length(node),
                                 m->ntt.batch);
    receive(context, node->series, row);
    if (m->plan->entries <= KEPT_ENTRIES)
        m->kept[node->series] = row;
    else
        free(row);
    m->rows[node->series] = NULL;
}

void cg_modular_run(cg_modular *modular, const cg_batch *batch, cg_row_receiver *receive,
                    void *context)
{
    const cg_plan *plan = modular->plan;
    if (!modular->rows) {
        modular->rows = cg_alloc(plan->grammar->nodes.count, sizeof(cg_lanes *));
        modular->kept = cg_alloc(plan->grammar->nodes.count, sizeof(cg_lanes *));
        modular->factorials = cg_alloc_aligned(3 * factorial_count(plan), sizeof(cg_lanes));
        modular->inverse_factorials = modular->factorials + factorial_count(plan);
        modular->inverses = modular->inverse_factorials + factorial_count(plan);
    }
    cg_ntt_set_batch(&modular->ntt, batch);
    find_factorials(modular);
    cg_modular_rerun(modular, receive, context);
}

void cg_modular_rerun(cg_modular *modular, cg_row_receiver *receive, void *context)
{
    const cg_plan *plan = modular->plan;
    for (size_t s = 0; s < plan->stages.count; s++) {
        run_stage(modular, s);
        for (uint32_t id = plan->stages.items[s].first_retired; id != CG_NONE;
             id = plan->next_retired[id])
            retire(modular, id, receive, context);
    }
}

void cg_modular_clear(cg_modular *modular)
{
    cg_ntt_clear(&modular->ntt);
    for (size_t i = 0; modular->kept && i < modular->plan->series.count; i++)
        free(modular->kept[modular->plan->series.items[i]]);
    free(modular->kept);
    free(modular->rows);
    free(modular->factorials);
    *modular = (cg_modular){0};
}

double cg_modular_bytes(const cg_plan *plan)
{
    double *retired = cg_alloc(plan->stages.count, sizeof *retired), live = 0, most = 0;
    for (size_t s = 0; s < plan->stages.count; s++) {
        for (size_t i = plan->stages.items[s].first; i < plan->stages.items[s].end; i++) {
            const uint32_t id = plan->series.items[i];
            const double length = (double)cg_node_length(cg_node_at(plan->grammar, id));
            live += length;
            retired[plan->last_use[id]] += length;
        }
        most = CG_MAX(most, live);
        live -= plan->entries <= KEPT_ENTRIES ? 0 : retired[s];
    }
    free(retired);
    return (most + 3 * (double)factorial_count(plan)) * sizeof(cg_lanes) +
           cg_ntt_bytes((size_t)plan->longest);
}
