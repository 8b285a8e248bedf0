#include "marks/joint_table.h"

#include "arith/crt.h"
#include "base/error.h"
#include "base/threads.h"
#include "count/forecast.h"
#include "count/modular.h"
#include "marks/tilted_table.h"

#include <math.h>

enum {
    THREADED_WORK = 20000, /* entries times points: about a millisecond */
    LONG_PRODUCT = 10000   /* from here on, exact spans take a noticeable time */
};

/* Entries times points times batches: about a day. */
#define MOST_WORK 2e12

/* How a row is computed. */
typedef struct {
    uint32_t batches;
    size_t first_residue;
} row_plan;

typedef struct job job;

typedef struct {
    job *job;
    cg_modular modular;
    const cg_batch *batch; /* the last that `modular` has run */
    cg_ntt ntt;
    cg_lanes *leaf_values;
    const cg_lanes **given;
    size_t point;
    cg_crt *crt;
    uint32_t crt_batches;
} worker;

struct job {
    cg_joint_table *table;
    const cg_marking *marking;
    const cg_kernels *kernels;
    cg_number_span *spans; /* of each row and mark */
    row_plan *plans;
    size_t points, batch_count, residue_count;
    size_t shift; /* the power of the variable that cell 0 stands for */
    cg_batch *batches;
    size_t batch;
    cg_lanes *mark_values; /* of each mark and point */
    cg_lanes *row_values;  /* of each row and point */
    cg_lanes *residues;
    uint32_t threads;
    worker *workers;
};

void cg_cell_numbers(int64_t *numbers, const cg_joint_table *table, size_t cell)
{
    for (size_t i = 0; i < table->marking->marks->count; i++) {
        const cg_mark_axis *axis = &table->axes[i];
        numbers[i] = axis->first + (int64_t)(cell / axis->stride % axis->count);
    }
}

static size_t row_length(const cg_joint_row *row)
{
    return row->first_cell > row->last_cell ? 0 : row->last_cell - row->first_cell + 1;
}

static void choose_rows(cg_joint_table *table, const uint32_t *nodes, size_t node_count)
{
    const cg_grammar *grammar = table->marking->grammar;
    for (size_t id = 0; id < grammar->nodes.count; id++)
        table->first_row[id] = SIZE_MAX;
    for (size_t i = 0; i < node_count; i++) {
        const cg_node *node = cg_node_at(grammar, nodes[i]);
        if (table->first_row[node->series] != SIZE_MAX)
            continue;
        table->first_row[node->series] = table->rows.count;
        for (int64_t size = CG_MAX(node->least, table->least_size); size <= node->limit; size++)
            CG_PUSH(table->rows, {.node = node->series, .size = size});
    }
}

/* With a budget the spans may be too narrow, and serve only to refuse a job at once. */
static cg_status find_axes(job *j, cg_axis_rule rule, double budget, cg_error *error)
{
    cg_joint_table *table = j->table;
    const size_t marks = j->marking->marks->count;
    table->cells = 1;
    for (size_t i = marks; i-- > 0;) {
        cg_span_table spans;
        cg_span_table_init(&spans, j->marking, i, budget);
        cg_number_span all = rule != CG_AXES_TIGHT ? (cg_number_span){0} : CG_EMPTY_SPAN;
        for (size_t r = 0; r < table->rows.count; r++) {
            const cg_joint_row *row = &table->rows.items[r];
            j->spans[r * marks + i] = cg_span_of(&spans, row->node, row->size);
            cg_widen_span(&all, j->spans[r * marks + i]);
        }
        cg_span_table_clear(&spans);
        all = all.least > all.greatest ? (cg_number_span){0} : all;
        size_t count = (size_t)(all.greatest - all.least + 1);
        if (rule >= CG_AXES_WHOLE_BITS)
            count = (size_t)(rule == CG_AXES_SPARE_BIT ? 2 : 1) << cg_bit_length(count - 1);
        table->axes[i] = (cg_mark_axis){all.least, count, table->cells};
        if (table->axes[i].count > ((size_t)1 << CG_ROOT_BITS) / table->cells)
            return cg_fail(
                error, CG_ERROR_LIMIT,
                "the marks have more than %d combinations of numbers at this size, which "
                "is the limit for a table",
                1 << CG_ROOT_BITS);
        table->cells *= table->axes[i].count;
    }
    return CG_OK;
}

static void find_cells(job *j, size_t r)
{
    const size_t marks = j->marking->marks->count;
    cg_joint_row *row = &j->table->rows.items[r];
    row->first_cell = row->last_cell = 0;
    for (size_t i = 0; i < marks; i++) {
        const cg_number_span span = j->spans[r * marks + i];
        const cg_mark_axis *axis = &j->table->axes[i];
        if (span.least > span.greatest) {
            row->first_cell = 1;
            row->last_cell = 0;
            return;
        }
        row->first_cell += (size_t)(span.least - axis->first) * axis->stride;
        row->last_cell += (size_t)(span.greatest - axis->first) * axis->stride;
    }
}

/* A table whose exponents bound the number of fractions in a structure: see CG_LEAF_FRACTIONS. */
static cg_status count_fractions(cg_wide_table *table, const cg_marking *marking, cg_error *error)
{
    cg_wide *values = cg_alloc(marking->leaves.count, sizeof *values);
    const cg_wide **given = cg_alloc(marking->grammar->nodes.count, sizeof(cg_wide *));
    for (size_t i = 0; i < marking->leaves.count; i++) {
        const cg_marked_leaf *leaf = &marking->leaves.items[i];
        values[i] = CG_WIDE_ONE;
        if (mpz_cmp_ui(mpq_denref(marking->weights[leaf->mark]), 1) != 0)
            values[i].exponent += (int64_t)leaf->power * CG_FRACTION_MARK;
        given[leaf->series] = &values[i];
    }
    const cg_status status = cg_wide_table_init_given(table, &marking->plan, CG_LEAF_FRACTIONS,
                                                      given, &marking->options, error);
    free(values);
    free((void *)given);
    return status;
}

static void find_denominator(mpz_t denominator, const cg_marking *marking)
{
    const cg_grammar *grammar = marking->grammar;
    for (size_t i = 0; i < marking->marks->count; i++)
        mpz_lcm(denominator, denominator, mpq_denref(marking->weights[i]));
    for (uint32_t id = 0; id < grammar->nodes.count; id++) {
        const cg_node *node = cg_node_at(grammar, id);
        if (node->kind == CG_NODE_LEAF || node->kind == CG_NODE_FACTOR)
            mpz_lcm(denominator, denominator, mpq_denref(cg_leaf_base_weight(grammar, node)));
    }
}

/* The total of a row bounds each of its counts, as in Lemma 14 of cg-exactness(7). */
static cg_status measure_row(job *j, size_t r, const cg_wide_table *totals,
                             const cg_wide_table *fractions, cg_error *error)
{
    cg_joint_row *row = &j->table->rows.items[r];
    find_cells(j, r);
    if (row_length(row) == 0)
        return CG_OK;
    const double labels = cg_label_bits(j->marking->view, row->size);
    if (fractions->rows) {
        const double marked = (double)cg_wide_at(fractions, row->node, row->size).exponent;
        row->fractions = (uint64_t)((marked + labels + 1) / CG_FRACTION_MARK);
    }
    const double bits = (double)cg_wide_at(totals, row->node, row->size).exponent + labels +
                        (double)row->fractions * (double)mpz_sizeinbase(j->table->denominator, 2);
    const double batches = ceil((fmax(bits, 0) + 2) / CG_BATCH_BITS);
    if (batches > CG_MAX_BATCHES)
        return cg_fail(error, CG_ERROR_LIMIT, "a count has more than 5 million digits, the limit");
    j->plans[r] = (row_plan){(uint32_t)batches, j->residue_count};
    j->residue_count += row_length(row) * j->plans[r].batches;
    j->batch_count = CG_MAX(j->batch_count, j->plans[r].batches);
    return CG_OK;
}

static cg_status measure_rows(job *j, cg_error *error)
{
    find_denominator(j->table->denominator, j->marking);
    cg_wide_table totals = {0}, fractions = {0};
    cg_status status = cg_tilted_table_init(&totals, j->marking, NULL, error);
    if (status == CG_OK && mpz_cmp_ui(j->table->denominator, 1) != 0)
        status = count_fractions(&fractions, j->marking, error);
    for (size_t r = 0; r < j->table->rows.count && status == CG_OK; r++)
        status = measure_row(j, r, &totals, &fractions, error);
    cg_wide_table_clear(&totals);
    cg_wide_table_clear(&fractions);
    return status;
}

static cg_lanes power_of(const job *j, const cg_lanes *given, uint64_t exponent)
{
    cg_lanes base = *given, power = cg_lanes_of_word(1);
    for (; exponent > 0; exponent /= 2) {
        if (exponent % 2)
            j->kernels->multiply(&power, &power, &base, 0, 1, &j->batches[j->batch]);
        j->kernels->multiply(&base, &base, &base, 0, 1, &j->batches[j->batch]);
    }
    return power;
}

/* The value of a mark is its weight times x^stride. The transform of that monomial lists it at the
 * roots of unity, in the order that the inverse transform expects. */
static void evaluate_marks(job *j)
{
    const cg_batch *batch = &j->batches[j->batch];
    for (uint32_t i = 0; i < j->threads; i++) {
        cg_ntt_set_batch(&j->workers[i].ntt, batch);
        cg_ntt_reserve(&j->workers[i].ntt, j->points);
    }
    for (size_t i = 0; i < j->marking->marks->count; i++) {
        cg_lanes *values = memset(j->mark_values + i * j->points, 0, j->points * sizeof *values);
        values[j->table->axes[i].stride % j->points] = cg_lanes_of_word(1);
        cg_ntt_forward(&j->workers[0].ntt, values, j->points);
        const cg_lanes over = cg_lanes_of_integer(batch, mpq_denref(j->marking->weights[i]));
        const cg_lanes inverse = cg_lanes_inverse(batch, &over);
        cg_lanes weight = cg_lanes_of_integer(batch, mpq_numref(j->marking->weights[i]));
        j->kernels->multiply(&weight, &weight, &inverse, 0, 1, batch);
        j->kernels->multiply(values, values, &weight, 0, j->points, batch);
    }
}

static void keep_values(void *context, uint32_t series, const cg_lanes *values)
{
    const worker *w = context;
    const cg_joint_table *table = w->job->table;
    const int64_t least = cg_node_at(table->marking->grammar, series)->least;
    for (size_t r = table->first_row[series];
         r < table->rows.count && table->rows.items[r].node == series; r++)
        w->job->row_values[r * w->job->points + w->point] =
            values[table->rows.items[r].size - least];
}

static void evaluate_table(void *context, size_t point, uint32_t thread)
{
    job *j = context;
    worker *w = &j->workers[thread];
    for (size_t i = 0; i < j->marking->leaves.count; i++) {
        const cg_marked_leaf *leaf = &j->marking->leaves.items[i];
        w->leaf_values[i] =
            power_of(j, &j->mark_values[leaf->mark * j->points + point], leaf->power);
    }
    w->point = point;
    if (w->batch == &j->batches[j->batch])
        cg_modular_rerun(&w->modular, keep_values, w);
    else
        cg_modular_run(&w->modular, w->batch = &j->batches[j->batch], keep_values, w);
    const cg_options *options = &j->marking->options;
    if (thread == 0 && options->progress)
        options->progress(options->progress_context, "tables of marks",
                          (double)(j->batch * j->points + point) /
                              (double)(j->batch_count * j->points));
}

static void interpolate_row(void *context, size_t r, uint32_t thread)
{
    job *j = context;
    const cg_joint_row *row = &j->table->rows.items[r];
    const row_plan *plan = &j->plans[r];
    if (j->batch >= plan->batches)
        return;
    cg_lanes *values = j->row_values + r * j->points;
    const cg_lanes denominator = cg_lanes_of_integer(&j->batches[j->batch], j->table->denominator);
    const cg_lanes factor = power_of(j, &denominator, row->fractions);
    cg_ntt_inverse(&j->workers[thread].ntt, values, &factor, j->points);
    for (size_t i = 0; i < row_length(row); i++)
        j->residues[plan->first_residue + i * plan->batches + j->batch] =
            values[(j->shift + row->first_cell + i) % j->points];
}

static void combine_row(void *context, size_t r, uint32_t thread)
{
    job *j = context;
    worker *w = &j->workers[thread];
    cg_joint_row *row = &j->table->rows.items[r];
    const row_plan *plan = &j->plans[r];
    if (row_length(row) == 0)
        return;
    if (w->crt_batches != plan->batches) {
        cg_crt_free(w->crt);
        w->crt = cg_crt_new(j->batches, w->crt_batches = plan->batches);
    }
    row->counts = cg_integers_new(row_length(row));
    for (size_t i = 0; i < row_length(row); i++)
        cg_crt_combine(row->counts[i], w->crt,
                       j->residues + plan->first_residue + i * plan->batches);
}

static void start_worker(worker *w, job *j)
{
    const cg_marking *marking = j->marking;
    w->job = j;
    w->leaf_values = cg_alloc_aligned(marking->leaves.count, sizeof(cg_lanes));
    w->given = cg_alloc(marking->grammar->nodes.count, sizeof(cg_lanes *));
    for (size_t i = 0; i < marking->leaves.count; i++)
        w->given[marking->leaves.items[i].series] = &w->leaf_values[i];
    w->modular = (cg_modular){.plan = &marking->plan, .given = w->given};
}

static void finish_worker(worker *w)
{
    cg_modular_clear(&w->modular);
    cg_ntt_clear(&w->ntt);
    cg_crt_free(w->crt);
    free(w->leaf_values);
    free((void *)w->given);
}

static void compute(job *j)
{
    const size_t marks = j->marking->marks->count, rows = j->table->rows.count;
    j->batches = cg_batches_new(j->batch_count, j->table->denominator);
    j->mark_values =
        cg_alloc_aligned((marks + rows) * j->points + j->residue_count, sizeof(cg_lanes));
    j->row_values = j->mark_values + marks * j->points;
    j->residues = j->row_values + rows * j->points;
    for (size_t i = 0; i < marks && j->points > 0; i++)
        j->shift += (size_t)j->table->axes[i].first % j->points * j->table->axes[i].stride;
    j->workers = cg_alloc(j->threads, sizeof *j->workers);
    for (uint32_t i = 0; i < j->threads; i++)
        start_worker(&j->workers[i], j);
    for (j->batch = 0; j->batch < j->batch_count; j->batch++) {
        evaluate_marks(j);
        cg_parallel_for(j->points, j->threads, evaluate_table, j);
        cg_parallel_for(rows, j->threads, interpolate_row, j);
    }
    cg_parallel_for(rows, j->threads, combine_row, j);
    for (uint32_t i = 0; i < j->threads; i++)
        finish_worker(&j->workers[i]);
    free(j->workers);
    free(j->mark_values);
    free(j->batches);
}

static cg_status lay_out(job *j, cg_axis_rule rule, double budget, cg_error *error)
{
    j->residue_count = j->batch_count = 0;
    CG_TRY(find_axes(j, rule, budget, error));
    CG_TRY(measure_rows(j, error));
    j->points = (size_t)1 << cg_bit_length(CG_MAX(j->table->cells, 4) - 1);
    const double work = j->marking->plan.entries * (double)j->points * (double)j->batch_count;
    if (work > MOST_WORK)
        return cg_fail(error, CG_ERROR_LIMIT,
                       "counting by marks at this size takes about %.0e steps, and the limit is "
                       "%.0e; drawing and moments need no such table",
                       work, MOST_WORK);
    return CG_OK;
}

static cg_status fill(job *j, cg_axis_rule rule, cg_error *error)
{
    const cg_plan *plan = &j->marking->plan;
    const cg_options *options = &j->marking->options;
    if (plan->longest > LONG_PRODUCT)
        CG_TRY(lay_out(j, rule, CG_QUICK_SPANS, error));
    CG_TRY(lay_out(j, rule, 0, error));
    const double lists = (double)(1 + j->marking->marks->count + j->table->rows.count);
    const double shared =
        (lists * (double)j->points + 2 * (double)j->residue_count) * sizeof(cg_lanes);
    const double own = cg_modular_bytes(plan) + cg_ntt_bytes(j->points);
    CG_TRY(cg_check_memory(shared + own, options->max_memory, error));
    j->threads =
        plan->entries * (double)j->points < THREADED_WORK ? 1 : CG_MAX(options->threads, 1);
    while (options->max_memory && shared + own * j->threads > (double)options->max_memory)
        j->threads--;
    if (j->batch_count > 0)
        compute(j);
    return CG_OK;
}

cg_status cg_joint_table_init(cg_joint_table *table, const cg_marking *marking,
                              const uint32_t *nodes, size_t node_count, int64_t least_size,
                              cg_axis_rule rule, cg_error *error)
{
    *table = (cg_joint_table){.marking = marking,
                              .axes = cg_alloc(marking->marks->count, sizeof(cg_mark_axis)),
                              .least_size = least_size,
                              .first_row = cg_alloc(marking->grammar->nodes.count, sizeof(size_t))};
    mpz_init_set_ui(table->denominator, 1);
    mpz_init(table->zero);
    choose_rows(table, nodes, node_count);
    job j = {.table = table,
             .marking = marking,
             .kernels = cg_choose_kernels(),
             .spans = cg_alloc(table->rows.count * marking->marks->count, sizeof(cg_number_span)),
             .plans = cg_alloc(table->rows.count, sizeof(row_plan))};
    const cg_status status = fill(&j, rule, error);
    free(j.spans);
    free(j.plans);
    return status;
}

void cg_joint_table_clear(cg_joint_table *table)
{
    if (!table->marking)
        return;
    for (size_t r = 0; r < table->rows.count; r++)
        if (table->rows.items[r].counts)
            cg_integers_free(table->rows.items[r].counts, row_length(&table->rows.items[r]));
    mpz_clears(table->denominator, table->zero, NULL);
    free(table->rows.items);
    free(table->first_row);
    free(table->axes);
    *table = (cg_joint_table){0};
}
