#include "base/family.h"

#include "base/lazy.h"
#include "base/map.h"
#include "base/text.h"

struct cg_family_state {
    cg_lazy counted;
    mpz_t count;
};

void cg_family_init(cg_family *family, const cg_family_ops *ops)
{
    family->ops = ops;
    family->state = cg_alloc(1, sizeof *family->state);
    cg_lazy_init(&family->state->counted);
    mpz_init(family->state->count);
}

void cg_family_free(cg_family *family)
{
    if (!family)
        return;
    cg_lazy_clear(&family->state->counted);
    mpz_clear(family->state->count);
    free(family->state);
    family->ops->free(family);
}

static cg_status count_once(void *context, cg_error *error)
{
    cg_family *family = context;
    return family->ops->count(family->state->count, family, error);
}

cg_status cg_family_known_count(mpz_srcptr *count, cg_family *family, cg_error *error)
{
    *count = family->state->count;
    return cg_lazy_run(&family->state->counted, count_once, family, error);
}

cg_status cg_family_count(mpz_t count, cg_family *family, cg_error *error)
{
    mpz_srcptr known = NULL;
    CG_TRY(cg_family_known_count(&known, family, error));
    mpz_set(count, known);
    return CG_OK;
}

cg_status cg_family_count_up_to(uint64_t *found, cg_family *family, uint64_t wanted,
                                cg_error *error)
{
    mpz_srcptr count = NULL;
    CG_TRY(cg_family_known_count(&count, family, error));
    *found = mpz_cmp_ui(count, wanted) < 0 ? mpz_get_ui(count) : wanted;
    return CG_OK;
}

bool cg_family_shows_enough(cg_family *family, uint64_t wanted)
{
    enum { SPARE_SAMPLES = 8 };
    cg_cursor *cursor = cg_cursor_new(family);
    cg_map seen = {0};
    cg_text term = {0};
    bool going = true;
    for (uint64_t i = 0; going && cg_map_count(&seen) < wanted; i++) {
        cg_rng rng;
        cg_error ignored;
        cg_rng_init(&rng, 0, i);
        term.length = 0;
        going = i < 2 * (uint64_t)cg_map_count(&seen) + SPARE_SAMPLES &&
                cg_sample(&term, cursor, &rng, &ignored) == CG_OK;
        const uint64_t hash = cg_hash(cg_text_string(&term), term.length);
        cg_map_add(&seen, &hash, sizeof hash);
    }
    cg_map_clear(&seen);
    cg_text_clear(&term);
    cg_cursor_free(cursor);
    return going;
}

cg_status cg_family_drawable(uint64_t *found, cg_family *family, uint64_t wanted, cg_error *error)
{
    return (family->ops->drawable ? family->ops->drawable : cg_family_count_up_to)(found, family,
                                                                                   wanted, error);
}

cg_cursor *cg_cursor_new(cg_family *family)
{
    cg_cursor *cursor = family->ops->new_cursor(family);
    cursor->family = family;
    mpz_init(cursor->rank);
    return cursor;
}

void cg_cursor_free(cg_cursor *cursor)
{
    if (!cursor)
        return;
    mpz_clear(cursor->rank);
    cursor->family->ops->free_cursor(cursor);
}

static cg_status no_order(cg_error *error)
{
    return cg_fail(error, CG_ERROR_UNSUPPORTED, "this family can be drawn from but has no ranks");
}

cg_status cg_check_rank(const mpz_t rank, const mpz_t count, cg_error *error)
{
    if (mpz_sgn(rank) < 0 || mpz_cmp(rank, count) >= 0)
        return cg_fail(error, CG_ERROR_RANGE,
                       "rank %s is out of range: ranks start at 0 and the count is %s",
                       cg_brief_integer(rank).text, cg_brief_integer(count).text);
    return CG_OK;
}

cg_status cg_unrank(cg_text *out, cg_cursor *cursor, const mpz_t rank, cg_error *error)
{
    if (!cursor->family->ops->unrank)
        return no_order(error);
    mpz_srcptr count = NULL;
    CG_TRY(cg_family_known_count(&count, cursor->family, error));
    CG_TRY(cg_check_rank(rank, count, error));
    return cursor->family->ops->unrank(out, cursor, rank, error);
}

cg_status cg_rank(mpz_t rank, cg_cursor *cursor, const char *member, size_t length, cg_error *error)
{
    if (!cursor->family->ops->rank)
        return no_order(error);
    return cursor->family->ops->rank(rank, cursor, member, length, error);
}

cg_status cg_step_rank(mpz_t rank, const mpz_t count, bool forward, cg_error *error)
{
    (forward ? mpz_add_ui : mpz_sub_ui)(rank, rank, 1);
    if (mpz_sgn(rank) < 0)
        return cg_fail(error, CG_ERROR_RANGE, "this is the first one; it has no predecessor");
    if (mpz_cmp(rank, count) >= 0)
        return cg_fail(error, CG_ERROR_RANGE, "this is the last one; it has no successor");
    return CG_OK;
}

static cg_status neighbour(cg_text *out, cg_cursor *cursor, const char *member, size_t length,
                           bool forward, cg_error *error)
{
    mpz_srcptr count = NULL;
    CG_TRY(cg_rank(cursor->rank, cursor, member, length, error));
    CG_TRY(cg_family_known_count(&count, cursor->family, error));
    CG_TRY(cg_step_rank(cursor->rank, count, forward, error));
    return cg_unrank(out, cursor, cursor->rank, error);
}

cg_status cg_next(cg_text *out, cg_cursor *cursor, const char *member, size_t length,
                  cg_error *error)
{
    return neighbour(out, cursor, member, length, true, error);
}

cg_status cg_previous(cg_text *out, cg_cursor *cursor, const char *member, size_t length,
                      cg_error *error)
{
    return neighbour(out, cursor, member, length, false, error);
}

cg_status cg_check_listing(cg_family *family, const mpz_t first, uint64_t count, cg_error *error)
{
    if (!family->ops->unrank)
        return no_order(error);
    if (count == 0)
        return CG_OK;
    mpz_srcptr total = NULL;
    CG_TRY(cg_family_known_count(&total, family, error));
    CG_TRY(cg_check_rank(first, total, error));
    mpz_t last;
    mpz_init(last);
    mpz_add_ui(last, first, count - 1);
    const cg_status status = cg_check_rank(last, total, error);
    mpz_clear(last);
    return status;
}

cg_status cg_unrank_each(cg_text *out, cg_cursor *cursor, uint64_t count, cg_error *error)
{
    for (uint64_t i = 0; i < count; i++) {
        CG_TRY(cursor->family->ops->unrank(out, cursor, cursor->rank, error));
        cg_text_char(out, '\n');
        mpz_add_ui(cursor->rank, cursor->rank, 1);
    }
    return CG_OK;
}

cg_status cg_list(cg_text *out, cg_cursor *cursor, const mpz_t first, uint64_t count,
                  cg_error *error)
{
    CG_TRY(cg_check_listing(cursor->family, first, count, error));
    if (cursor->family->ops->list && count > 0)
        return cursor->family->ops->list(out, cursor, first, count, error);
    mpz_set(cursor->rank, first);
    return cg_unrank_each(out, cursor, count, error);
}

cg_status cg_sample(cg_text *out, cg_cursor *cursor, cg_rng *rng, cg_error *error)
{
    if (cursor->family->ops->sample)
        return cursor->family->ops->sample(out, cursor, rng, error);
    mpz_srcptr count = NULL;
    CG_TRY(cg_family_known_count(&count, cursor->family, error));
    if (mpz_sgn(count) == 0)
        return cg_fail(error, CG_ERROR_RANGE, "there is nothing to draw: the count is 0");
    cg_rng_below(cursor->rank, rng, count);
    return cg_unrank(out, cursor, cursor->rank, error);
}
