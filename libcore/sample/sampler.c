#include "sample/sampler.h"

#include "base/error.h"
#include "count/counts.h"
#include "count/forecast.h"
#include "sample/feeder.h"
#include "sample/nearest.h"
#include "sample/node_choice.h"
#include "sample/strategy.h"
#include "sample/walk.h"
#include "spec/reweigh.h"

typedef struct {
    cg_family family;
    int64_t least, greatest;
    cg_sample_tables tables;
    cg_program program;
    bool keeps_stats;
    /* Of a range: the share of the greatest i sizes, in units of 2^-62, for i from 0. */
    uint64_t *shares;
} sampler;

typedef struct {
    cg_cursor cursor;
    cg_walker walker;
    cg_feeder *feeder; /* made when it is first needed */
    cg_sample_stats stats;
} sampler_cursor;

/* Those of weight 0 are never drawn, and are not counted. */
static cg_status count_members(mpz_t count, cg_family *family, cg_error *error)
{
    const sampler *s = (sampler *)family;
    cg_spec *support = cg_spec_view_new(s->tables.grammar->spec, CG_WEIGHTS_SUPPORT);
    const cg_status status =
        cg_count_total(count, support, s->least, s->greatest, &s->tables.options, error);
    cg_spec_view_free(support);
    return status;
}

static bool shows_more_than(const sampler *s, const cg_wide_table *table, uint64_t wanted)
{
    const cg_grammar *grammar = table->plan->grammar;
    for (int64_t size = s->least; size <= s->greatest; size++)
        if ((double)cg_wide_at(table, grammar->start, size).exponent +
                cg_label_bits(grammar->spec, size) >
            cg_bit_length(wanted) + 2)
            return true;
    return false;
}

/* The exact count may be out of reach, but then floating point shows that it is large enough. */
static cg_status drawable(uint64_t *found, cg_family *family, uint64_t wanted, cg_error *error)
{
    const sampler *s = (sampler *)family;
    const cg_grammar *grammar = s->tables.grammar;
    const bool weighted =
        grammar->items.list.items[grammar->items.of_equation[grammar->spec->start]].weighted;
    bool enough = !weighted && shows_more_than(s, &s->tables.wide, wanted);
    if (weighted && !grammar->has_signs) {
        cg_wide_table support;
        enough = cg_wide_table_init(&support, &s->tables.plan, CG_LEAF_SUPPORT, &s->tables.options,
                                    error) == CG_OK &&
                 shows_more_than(s, &support, wanted);
        cg_wide_table_clear(&support);
    }
    *found = wanted;
    return enough ? CG_OK : cg_family_count_up_to(found, family, wanted, error);
}

static cg_cursor *new_cursor(cg_family *family)
{
    sampler *s = (sampler *)family;
    sampler_cursor *cursor = cg_alloc(1, sizeof *cursor);
    cursor->walker =
        (cg_walker){.program = &s->program, .tables = &s->tables, .counts_steps = s->keeps_stats};
    return &cursor->cursor;
}

static void free_cursor(cg_cursor *cursor)
{
    cg_feeder_free(((sampler_cursor *)cursor)->feeder);
    cg_walker_clear(&((sampler_cursor *)cursor)->walker);
    free(cursor);
}

static void add_stats(cg_sample_stats *stats, const cg_sample_stats *more)
{
    if (more->samples == 0)
        return;
    stats->fewest_steps =
        stats->samples ? CG_MIN(stats->fewest_steps, more->fewest_steps) : more->fewest_steps;
    stats->most_steps = CG_MAX(stats->most_steps, more->most_steps);
    stats->samples += more->samples;
    stats->steps += more->steps;
    stats->squared_steps += more->squared_steps;
}

static cg_status sample_size(cg_text *out, cg_cursor *base, int64_t size, cg_rng *rng,
                             cg_error *error)
{
    sampler_cursor *cursor = (sampler_cursor *)base;
    CG_TRY(cg_walker_draw(out, &cursor->walker, cursor->walker.program->grammar->start, size, rng,
                          error));
    const uint64_t steps = cursor->walker.steps;
    if (cursor->walker.counts_steps)
        add_stats(&cursor->stats,
                  &(cg_sample_stats){1, 0, steps, steps, steps, (cg_u128)steps * steps});
    return CG_OK;
}

cg_status cg_sample_any_size(cg_text *out, cg_cursor *cursor, cg_rng *rng, cg_error *error)
{
    const sampler *s = (sampler *)cursor->family;
    for (;;) {
        const int64_t size =
            s->least + (int64_t)cg_rng_word_below(rng, (uint64_t)(s->greatest - s->least + 1));
        if (cg_first_size(&s->tables, size, size) == size)
            return sample_size(out, cursor, size, rng, error);
    }
}

/* A labelled count in floating point is divided by n!, so it is weighted by n! / greatest!. */
static void find_shares(sampler *s)
{
    const cg_grammar *grammar = s->tables.grammar;
    const size_t count = (size_t)(s->greatest - s->least) + 1;
    cg_wide *sums = cg_alloc(count, sizeof *sums), factor = CG_WIDE_ONE, total = CG_WIDE_ZERO;
    for (size_t i = 0; i < count; i++) {
        const int64_t size = s->greatest - (int64_t)i;
        sums[i] = total = cg_wide_add(
            total, cg_wide_multiply(factor, cg_wide_at(&s->tables.wide, grammar->start, size)));
        if (grammar->spec->labelled && size > 0)
            factor = cg_wide_divide(factor, cg_wide_of_word((uint64_t)size));
    }
    s->shares = cg_alloc(count + 1, sizeof *s->shares);
    for (size_t i = 0; i < count; i++) {
        const cg_wide share = sums[i].high ? cg_wide_divide(sums[i], total) : CG_WIDE_ZERO;
        s->shares[i + 1] = share.exponent < -61 ? 0 : share.high >> (2 - share.exponent);
    }
    free(sums);
}

/* As a search in words: Lemma 9 of cg-exactness(7). -1 if it is too close to call. */
static int64_t size_of_word(const sampler *s, uint64_t word)
{
    const uint64_t target = word >> 2, slack = s->tables.base_slack;
    size_t low = 0;
    for (size_t width = (size_t)(s->greatest - s->least) + 1; width > 1; width -= width / 2)
        low += s->shares[low + width / 2] <= target ? width / 2 : 0;
    return s->shares[low] + slack < target && target + slack < s->shares[low + 1]
               ? s->greatest - (int64_t)low
               : -1;
}

static cg_status choose_size(int64_t *size, sampler *s, cg_rng *rng, cg_error *error)
{
    *size = s->greatest;
    if (s->least == s->greatest)
        return CG_OK;
    const uint64_t word = cg_rng_word(rng);
    *size = size_of_word(s, word);
    if (*size >= 0)
        return CG_OK;
    return cg_choose_closely(size, &s->tables,
                             &(cg_choice){.size = s->greatest, .least_size = s->least}, word, rng,
                             error);
}

static cg_status sample(cg_text *out, cg_cursor *cursor, cg_rng *rng, cg_error *error)
{
    int64_t size = 0;
    CG_TRY(choose_size(&size, (sampler *)cursor->family, rng, error));
    return sample_size(out, cursor, size, rng, error);
}

static bool feed_sample(cg_text *out, cg_cursor *base, cg_viewer *viewer, cg_rng *rng)
{
    sampler_cursor *cursor = (sampler_cursor *)base;
    cg_error ignored;
    int64_t size = 0;
    if (!cursor->feeder)
        cursor->feeder = cg_feeder_new(&cursor->walker);
    return !cursor->walker.counts_steps && cg_feeder_takes(cursor->feeder, viewer) &&
           choose_size(&size, (sampler *)base->family, rng, &ignored) == CG_OK &&
           cg_feeder_draw(out, cursor->feeder, size, rng);
}

static void free_sampler(cg_family *family)
{
    sampler *s = (sampler *)family;
    free(s->shares);
    cg_program_clear(&s->program);
    cg_sample_tables_clear(&s->tables);
    free(s);
}

static const cg_family_ops sampler_ops = {.count = count_members,
                                          .new_cursor = new_cursor,
                                          .free_cursor = free_cursor,
                                          .free = free_sampler,
                                          .sample = sample,
                                          .feed_sample = feed_sample,
                                          .drawable = drawable};

/* Whether the text cache is used depends on the depth of the full form of multisets. */
static bool has_known_depth(const cg_grammar *grammar)
{
    if (grammar->most_terms == 0)
        return true;
    cg_plan plan;
    cg_plan_init(&plan, grammar);
    const bool known =
        plan.full_depth[0] > CG_MAX_CACHED_DEPTH || plan.full_depth[1] <= CG_MAX_CACHED_DEPTH;
    cg_plan_clear(&plan);
    return known;
}

static cg_status reduce(cg_grammar **grammar, const cg_spec *spec, int64_t greatest,
                        const cg_options *options, cg_error *error)
{
    if (options->strategy == CG_STRATEGY_BOUSTROPHEDON) {
        const cg_form form = {.greatest_size = greatest,
                              .max_memory = options->max_memory,
                              .multisets = CG_MULTISETS_DRAWN};
        CG_TRY(cg_grammar_new(grammar, spec, &form, error));
        if (has_known_depth(*grammar))
            return CG_OK;
        cg_grammar_free(*grammar);
    }
    return cg_strategy_grammar_new(grammar, spec, greatest, options, error);
}

static cg_status prepare(sampler *s, const cg_spec *spec, const cg_options *options,
                         cg_error *error)
{
    cg_grammar *grammar = NULL;
    CG_TRY(reduce(&grammar, spec, s->greatest, options, error));
    CG_TRY(cg_sample_tables_init(&s->tables, grammar, options, error));
    if (cg_first_size(&s->tables, s->least, s->greatest) < 0)
        return cg_refuse_sizes(&s->tables, s->least, s->greatest, error);
    if (s->least < s->greatest)
        find_shares(s);
    cg_program_init(&s->program, grammar, &s->tables.wide);
    if (options->strategy == CG_STRATEGY_BOUSTROPHEDON) /* the others make every search */
        cg_mark_cached_sizes(&s->program, &s->tables.wide);
    return CG_OK;
}

cg_status cg_sampler_open(cg_family **family, const cg_spec *spec, int64_t least, int64_t greatest,
                          const cg_options *options, cg_error *error)
{
    sampler *s = cg_alloc(1, sizeof *s);
    cg_family_init(&s->family, &sampler_ops);
    s->least = least;
    s->greatest = greatest;
    const cg_status status = prepare(s, spec, options, error);
    *family = status == CG_OK ? &s->family : NULL;
    if (status != CG_OK)
        cg_family_free(&s->family);
    return status;
}

const cg_sample_tables *cg_sampler_tables(const cg_family *family)
{
    return &((const sampler *)family)->tables;
}

cg_walker *cg_sampler_walker(cg_cursor *cursor)
{
    return &((sampler_cursor *)cursor)->walker;
}

void cg_sampler_keep_stats(cg_family *family)
{
    ((sampler *)family)->keeps_stats = true;
}

void cg_sampler_add_stats(cg_sample_stats *stats, const cg_cursor *cursor)
{
    const sampler_cursor *own = (const sampler_cursor *)cursor;
    add_stats(stats, &own->stats);
    stats->rises += own->walker.rises + own->walker.groups.rises;
}
