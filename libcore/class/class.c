/* A class as one family for cg.h: the order and the sampler, each opened when first needed. */
#include "base/error.h"
#include "class/order.h"
#include "count/counts.h"
#include "direct/direct.h"
#include "kset/kset.h"
#include "marks/conditioned.h"
#include "sample/sampler.h"
#include "spec/regex_class.h"
#include "spec/reweigh.h"
#include "standard/items.h"
#include "strings/regex_family.h"

#include <math.h>
#include <pthread.h>

/* The spare is the recursive sampler, for the samples that the direct one gives up on. */
typedef enum { PART_ORDER, PART_SAMPLER, PART_SPARE, PART_COUNT } part;

typedef struct {
    cg_family family;
    const cg_spec *spec;
    cg_spec *unweighted;
    int64_t least, greatest;
    cg_options options;
    part heir;            /* of a sample that the sampler gives up on, or PART_COUNT */
    pthread_mutex_t lock; /* over all below */
    cg_family *parts[PART_COUNT];
    bool keeps_statistics;
    cg_sample_stats sums;
    cg_statistics statistics;
} whole_class;

typedef struct {
    cg_cursor cursor;
    cg_cursor *parts[PART_COUNT];
} class_cursor;

static cg_status open_new_part(whole_class *c, part wanted, cg_error *error)
{
    cg_family **family = &c->parts[wanted];
    cg_options options = c->options;
    if (wanted == PART_ORDER)
        return cg_order_open(family, c->unweighted, c->least, c->greatest, &options, error);
    if (wanted == PART_SPARE)
        options.strategy = CG_STRATEGY_BOUSTROPHEDON;
    if (options.strategy == CG_STRATEGY_DIRECT)
        return cg_direct_open(family, c->spec, c->least, c->greatest, &options, error);
    if (cg_spec_has_conditions(c->spec))
        return cg_conditioned_open(family, c->spec, c->least, c->greatest, &options, error);
    return cg_sampler_open(family, c->spec, c->least, c->greatest, &options, error);
}

static cg_status open_part(whole_class *c, part wanted, cg_error *error)
{
    pthread_mutex_lock(&c->lock);
    const cg_status status = c->parts[wanted] ? CG_OK : open_new_part(c, wanted, error);
    pthread_mutex_unlock(&c->lock);
    return status;
}

/* NULL after an error. Kept out of line, so that part_cursor costs a member only one test. */
__attribute__((noinline)) static cg_cursor *new_part_cursor(cg_cursor *cursor, part wanted,
                                                            cg_error *error)
{
    whole_class *c = (whole_class *)cursor->family;
    if (open_part(c, wanted, error) != CG_OK)
        return NULL;
    return ((class_cursor *)cursor)->parts[wanted] = cg_cursor_new(c->parts[wanted]);
}

static inline cg_status part_cursor(cg_cursor **inner, cg_cursor *cursor, part wanted,
                                    cg_error *error)
{
    *inner = ((class_cursor *)cursor)->parts[wanted];
    if (*inner)
        return CG_OK;
    *inner = new_part_cursor(cursor, wanted, error);
    return *inner ? CG_OK : error->status;
}

static cg_status count_members(mpz_t count, cg_family *family, cg_error *error)
{
    whole_class *c = (whole_class *)family;
    pthread_mutex_lock(&c->lock);
    cg_family *order = c->parts[PART_ORDER];
    pthread_mutex_unlock(&c->lock);
    if (order)
        return cg_family_count(count, order, error);
    return cg_count_total(count, c->unweighted, c->least, c->greatest, &c->options, error);
}

static cg_status unrank_member(cg_text *out, cg_cursor *cursor, const mpz_t rank, cg_error *error)
{
    CG_TRY(part_cursor(&cursor, cursor, PART_ORDER, error));
    return cursor->family->ops->unrank(out, cursor, rank, error);
}

static cg_status list_members(cg_text *out, cg_cursor *cursor, const mpz_t first, uint64_t count,
                              cg_error *error)
{
    CG_TRY(part_cursor(&cursor, cursor, PART_ORDER, error));
    return cg_list(out, cursor, first, count, error);
}

static uint64_t feed_list(cg_text *out, size_t *ends, cg_cursor *cursor, cg_viewer *viewer,
                          const mpz_t first, uint64_t count)
{
    cg_error ignored; /* listing the terms reports it */
    cg_cursor *inner = ((class_cursor *)cursor)->parts[PART_ORDER];
    inner = inner ? inner : new_part_cursor(cursor, PART_ORDER, &ignored);
    return inner ? inner->family->ops->feed_list(out, ends, inner, viewer, first, count) : 0;
}

static cg_status rank_member(mpz_t rank, cg_cursor *cursor, const char *member, size_t length,
                             cg_error *error)
{
    CG_TRY(part_cursor(&cursor, cursor, PART_ORDER, error));
    return cg_rank(rank, cursor, member, length, error);
}

static cg_status sample(cg_text *out, cg_cursor *cursor, cg_rng *rng, cg_error *error)
{
    cg_cursor *inner = NULL;
    CG_TRY(part_cursor(&inner, cursor, PART_SAMPLER, error));
    const cg_status status = inner->family->ops->sample(out, inner, rng, error);
    const part heir = ((whole_class *)cursor->family)->heir;
    if (status != CG_ERROR_LIMIT || heir == PART_COUNT)
        return status;
    CG_TRY(part_cursor(&inner, cursor, heir, error));
    return cg_sample(out, inner, rng, error);
}

static bool feed_sample(cg_text *out, cg_cursor *cursor, cg_viewer *viewer, cg_rng *rng)
{
    cg_cursor *inner = ((class_cursor *)cursor)->parts[PART_SAMPLER];
    return inner && inner->family->ops->feed_sample &&
           inner->family->ops->feed_sample(out, inner, viewer, rng);
}

static cg_status drawable_by_trial(uint64_t *found, whole_class *c, uint64_t wanted,
                                   cg_error *error)
{
    enum { COUNTED_UP_TO = 200 };
    *found = wanted;
    if (c->greatest > COUNTED_UP_TO && cg_family_shows_enough(&c->family, wanted))
        return CG_OK;
    cg_spec *support = cg_spec_view_new(c->spec, CG_WEIGHTS_SUPPORT);
    mpz_t count;
    mpz_init(count);
    const cg_status status =
        cg_count_total(count, support, c->least, c->greatest, &c->options, error);
    *found = mpz_cmp_ui(count, wanted) < 0 ? mpz_get_ui(count) : wanted;
    mpz_clear(count);
    cg_spec_view_free(support);
    return status;
}

/* The sampler refuses to open where there is nothing to draw. */
static cg_status drawable(uint64_t *found, cg_family *family, uint64_t wanted, cg_error *error)
{
    whole_class *c = (whole_class *)family;
    const cg_status status = open_part(c, PART_SAMPLER, error);
    *found = 0;
    if (status != CG_OK)
        return status == CG_ERROR_RANGE ? CG_OK : status;
    if (!c->parts[PART_SAMPLER]->ops->drawable)
        return drawable_by_trial(found, c, wanted, error);
    return cg_family_drawable(found, c->parts[PART_SAMPLER], wanted, error);
}

/* The squares are taken about the whole part of the mean, exactly, so nothing cancels. */
static double deviation_of(const cg_sample_stats *sums)
{
    if (sums->samples < 2)
        return 0;
    const cg_u128 whole = sums->steps / sums->samples, rest = sums->steps % sums->samples;
    const double squares = (double)(sums->squared_steps - whole * (sums->steps + rest));
    const double excess = (double)rest * (double)rest / (double)sums->samples;
    return sqrt(fmax(squares - excess, 0) / (double)(sums->samples - 1));
}

static void add_statistics(whole_class *c, const cg_cursor *drawer)
{
    pthread_mutex_lock(&c->lock);
    const cg_sample_stats *sums = &c->sums;
    cg_sampler_add_stats(&c->sums, drawer);
    c->statistics =
        (cg_statistics){.samples = sums->samples,
                        .mean_steps = (double)sums->steps / (double)CG_MAX(sums->samples, 1),
                        .deviation = deviation_of(sums),
                        .fewest_steps = sums->fewest_steps,
                        .most_steps = sums->most_steps,
                        .precision_rises = sums->rises};
    pthread_mutex_unlock(&c->lock);
}

static cg_cursor *new_cursor(cg_family *family)
{
    (void)family;
    return cg_alloc(1, sizeof(class_cursor));
}

static void free_cursor(cg_cursor *cursor)
{
    whole_class *c = (whole_class *)cursor->family;
    const cg_cursor *drawer = ((class_cursor *)cursor)->parts[PART_SAMPLER];
    if (drawer && c->keeps_statistics)
        add_statistics(c, drawer);
    for (size_t i = 0; i < PART_COUNT; i++)
        cg_cursor_free(((class_cursor *)cursor)->parts[i]);
    free(cursor);
}

static void free_class(cg_family *family)
{
    whole_class *c = (whole_class *)family;
    for (size_t i = 0; i < PART_COUNT; i++)
        cg_family_free(c->parts[i]);
    cg_spec_view_free(c->unweighted);
    pthread_mutex_destroy(&c->lock);
    free(c);
}

static const cg_family_ops class_ops = {.count = count_members,
                                        .new_cursor = new_cursor,
                                        .free_cursor = free_cursor,
                                        .free = free_class,
                                        .unrank = unrank_member,
                                        .rank = rank_member,
                                        .list = list_members,
                                        .feed_list = feed_list,
                                        .sample = sample,
                                        .feed_sample = feed_sample,
                                        .drawable = drawable};

cg_status cg_class_open(cg_family **family, const cg_spec *spec, uint64_t least, uint64_t greatest,
                        const cg_options *options, cg_error *error)
{
    *family = NULL;
    CG_TRY(cg_check_sizes(least, greatest, error));
    const cg_options chosen = options ? *options : (cg_options){0};
    if (cg_spec_is_kset(spec))
        return cg_kset_open_sizes(family, spec, least, greatest, &chosen, error);
    const cg_language *language = cg_start_language(spec);
    if (language && chosen.strategy == CG_STRATEGY_BOUSTROPHEDON)
        return cg_regex_family_open(family, language, least, greatest, &chosen, error);
    cg_items items; /* so that a faulty specification is refused here, and not at a first use */
    const cg_spec whole = cg_without_conditions(spec);
    const cg_status status = cg_items_init(&items, &whole, 0, false, error);
    cg_items_clear(&items);
    CG_TRY(status);
    whole_class *c = cg_alloc(1, sizeof *c);
    *c = (whole_class){.spec = spec,
                       .unweighted = cg_spec_view_new(spec, CG_WEIGHTS_NONE),
                       .least = (int64_t)least,
                       .greatest = (int64_t)greatest,
                       .options = chosen,
                       .heir = PART_COUNT};
    if (chosen.strategy == CG_STRATEGY_DIRECT)
        c->heir = PART_SPARE;
    else if (cg_spec_has_conditions(spec) && !cg_spec_has_weights(spec))
        c->heir = PART_ORDER;
    cg_family_init(&c->family, &class_ops);
    pthread_mutex_init(&c->lock, NULL);
    *family = &c->family;
    return CG_OK;
}

cg_status cg_class_prepare(cg_family *family, cg_use use, cg_error *error)
{
    if (cg_is_regex_family(family))
        return cg_regex_family_prepare(family, use, error);
    if (family->ops != &class_ops)
        return CG_OK;
    return open_part((whole_class *)family, use == CG_USE_RANKS ? PART_ORDER : PART_SAMPLER, error);
}

cg_status cg_class_locate(uint64_t *size, mpz_t within, cg_cursor *cursor, const mpz_t rank,
                          cg_error *error)
{
    if (cg_is_regex_family(cursor->family))
        return cg_regex_family_locate(size, within, cursor, rank, error);
    if (cursor->family->ops != &class_ops)
        return cg_fail(error, CG_ERROR_UNSUPPORTED, "this family is not ranked by size");
    CG_TRY(part_cursor(&cursor, cursor, PART_ORDER, error));
    mpz_srcptr count = NULL;
    CG_TRY(cg_family_known_count(&count, cursor->family, error));
    CG_TRY(cg_check_rank(rank, count, error));
    *size = (uint64_t)cg_order_locate(within, cursor->family, rank);
    return CG_OK;
}

cg_status cg_class_keep_statistics(cg_family *family, cg_error *error)
{
    if (family->ops != &class_ops)
        return cg_fail(error, CG_ERROR_UNSUPPORTED, "this family is drawn without a search");
    whole_class *c = (whole_class *)family;
    if (cg_spec_has_conditions(c->spec) || c->options.strategy == CG_STRATEGY_DIRECT)
        return cg_fail(error, CG_ERROR_UNSUPPORTED,
                       "steps are counted neither under conditions nor by the direct strategy");
    CG_TRY(open_part(c, PART_SAMPLER, error));
    cg_sampler_keep_stats(c->parts[PART_SAMPLER]);
    c->keeps_statistics = true;
    return CG_OK;
}

const cg_statistics *cg_class_statistics(const cg_family *family)
{
    const whole_class *c = (const whole_class *)family;
    return family->ops == &class_ops && c->keeps_statistics ? &c->statistics : NULL;
}
