#include "direct/direct.h"

#include "base/error.h"
#include "direct/method.h"
#include "sample/sample_tables.h"

typedef struct {
    cg_family family;
    cg_items items;
    int64_t size;
    const cg_direct_method *method;
    void *plan;
} sampler;

typedef struct {
    cg_cursor cursor;
    cg_writer writer;
    void *scratch;
} sampler_cursor;

/* The bits of a positive double rise with it. */
double cg_bisect(bool (*is_too_large)(void *context, double x), void *context, int halvings)
{
    union {
        double value;
        uint64_t bits;
    } low = {0x1p-200}, high = {0x1p200}, middle;
    for (; halvings > 0 && high.bits - low.bits > 1; halvings--) {
        middle.bits = low.bits + (high.bits - low.bits) / 2;
        *(is_too_large(context, middle.value) ? &high : &low) = middle;
    }
    return low.value;
}

uint64_t cg_square_root(uint64_t n)
{
    uint64_t root = 0;
    for (uint64_t bit = UINT64_C(1) << 31; bit; bit /= 2)
        root += (root + bit) * (root + bit) <= n ? bit : 0;
    return root;
}

static cg_status sample(cg_text *out, cg_cursor *base, cg_rng *rng, cg_error *error)
{
    sampler_cursor *cursor = (sampler_cursor *)base;
    const sampler *s = (sampler *)base->family;
    cg_writer_begin(&cursor->writer, out, s->items.spec->labelled);
    if (s->size == 0 || !s->method->draw(&cursor->writer, s->plan, cursor->scratch, rng))
        return cg_fail(error, CG_ERROR_LIMIT,
                       "the tries of the direct strategy found no structure");
    cg_writer_end(&cursor->writer);
    return CG_OK;
}

static cg_cursor *new_cursor(cg_family *family)
{
    const sampler *s = (sampler *)family;
    sampler_cursor *cursor = cg_alloc(1, sizeof *cursor);
    cursor->scratch = s->method->new_scratch();
    return &cursor->cursor;
}

static void free_cursor(cg_cursor *base)
{
    sampler_cursor *cursor = (sampler_cursor *)base;
    ((sampler *)base->family)->method->free_scratch(cursor->scratch);
    cg_writer_clear(&cursor->writer);
    free(cursor);
}

static void free_sampler(cg_family *family)
{
    sampler *s = (sampler *)family;
    if (s->plan)
        s->method->close(s->plan);
    cg_items_clear(&s->items);
    free(s);
}

static cg_status find_method(sampler *s, const cg_spec *spec, int64_t size, cg_error *error)
{
    static const cg_direct_method *const methods[] = {&cg_tree_method, &cg_part_method};
    const bool substitutes = cg_spec_has_subst(spec); /* which has no end at unbounded sizes */
    CG_TRY(cg_items_init(&s->items, spec, substitutes ? 0 : CG_MAX_SIZE, false, error));
    s->size = size;
    for (size_t i = 0; i < CG_COUNT_OF(methods) && !s->plan && !substitutes; i++) {
        s->method = methods[i];
        s->plan = s->method->open(&s->items, CG_MAX(size, 1));
    }
    if (!s->plan)
        return cg_fail(error, CG_ERROR_UNSUPPORTED,
                       "the direct strategy has no method for %.80s; it draws trees with one "
                       "recursion, their forests and mappings, permutations, and partitions",
                       cg_spec_start(spec));
    return CG_OK;
}

cg_status cg_direct_open(cg_family **family, const cg_spec *spec, int64_t least, int64_t greatest,
                         const cg_options *options, cg_error *error)
{
    static const cg_family_ops ops = {.new_cursor = new_cursor,
                                      .free_cursor = free_cursor,
                                      .free = free_sampler,
                                      .sample = sample};
    *family = NULL;
    if (least != greatest)
        return cg_fail(error, CG_ERROR_UNSUPPORTED,
                       "the direct strategy draws at one size, not in a range");
    CG_TRY(cg_check_memory((double)greatest * CG_BYTES_FOR_AN_ATOM, options->max_memory, error));
    sampler *s = cg_alloc(1, sizeof *s);
    cg_family_init(&s->family, &ops);
    const cg_status status = find_method(s, spec, greatest, error);
    if (status == CG_OK)
        *family = &s->family;
    else
        cg_family_free(&s->family);
    return status;
}

bool cg_spec_has_direct_method(const cg_spec *spec, uint64_t size)
{
    cg_family *family = NULL;
    cg_error ignored;
    const bool found = size <= CG_MAX_SIZE && !cg_spec_is_kset(spec) &&
                       cg_direct_open(&family, spec, (int64_t)size, (int64_t)size, &(cg_options){0},
                                      &ignored) == CG_OK;
    cg_family_free(family);
    return found;
}
