#include "class/order.h"

#include "base/family.h"
#include "base/text.h"
#include "marks/graded_order.h"
#include "order/lister.h"
#include "order/unrank.h"
#include "rank/rank.h"

#include <inttypes.h>

typedef struct {
    cg_family family;
    cg_order_tables *tables;
    uint32_t least, greatest;
    mpz_t *starts; /* the first rank of each size from `least`, and then the count */
} ordered_class;

/* Each part is made when it is first needed. */
typedef struct {
    cg_cursor cursor;
    cg_unranker *unranker;
    cg_ranker *ranker;
    cg_lister *lister;
    cg_viewer *terms;
    mpz_t rank;
} class_cursor;

static size_t size_count(const ordered_class *class)
{
    return (size_t) class->greatest - class->least + 1;
}

static cg_status count_structures(mpz_t count, cg_family *family, cg_error *error)
{
    (void)error;
    const ordered_class *class = (ordered_class *)family;
    mpz_set(count, class->starts[size_count(class)]);
    return CG_OK;
}

static cg_cursor *new_cursor(cg_family *family)
{
    (void)family;
    class_cursor *cursor = cg_alloc(1, sizeof *cursor);
    mpz_init(cursor->rank);
    return &cursor->cursor;
}

static void free_cursor(cg_cursor *base)
{
    class_cursor *cursor = (class_cursor *)base;
    cg_unranker_free(cursor->unranker);
    cg_ranker_free(cursor->ranker);
    cg_lister_free(cursor->lister);
    cg_viewer_free(cursor->terms);
    mpz_clear(cursor->rank);
    free(cursor);
}

static void free_class(cg_family *family)
{
    ordered_class *class = (ordered_class *)family;
    cg_integers_free(class->starts, size_count(class) + 1);
    cg_order_tables_free(class->tables);
    free(class);
}

int64_t cg_order_locate(mpz_t within, const cg_family *family, const mpz_t rank)
{
    const ordered_class *class = (const ordered_class *)family;
    size_t index = 0;
    for (size_t width = size_count(class); width > 1; width -= width / 2)
        index += mpz_cmp(class->starts[index + width / 2], rank) <= 0 ? width / 2 : 0;
    mpz_sub(within, rank, class->starts[index]);
    return class->least + (int64_t)index;
}

static cg_status unrank_structure(cg_text *out, cg_cursor *base, const mpz_t rank, cg_error *error)
{
    class_cursor *cursor = (class_cursor *)base;
    const ordered_class *class = (ordered_class *)base->family;
    if (!cursor->unranker)
        cursor->unranker = cg_unranker_new(class->tables);
    const int64_t size = cg_order_locate(cursor->rank, base->family, rank);
    return cg_unranker_write(out, cursor->unranker, (uint32_t)size, cursor->rank, error);
}

static uint64_t feed_list(cg_text *out, size_t *ends, cg_cursor *base, cg_viewer *viewer,
                          const mpz_t first, uint64_t count)
{
    class_cursor *cursor = (class_cursor *)base;
    if (!cursor->lister)
        cursor->lister = cg_lister_new(((ordered_class *)base->family)->tables);
    const int64_t size = cg_order_locate(cursor->rank, base->family, first);
    return cg_lister_write(out, ends, cursor->lister, viewer, (uint32_t)size, cursor->rank, count);
}

static cg_status list_structures(cg_text *out, cg_cursor *base, const mpz_t first, uint64_t count,
                                 cg_error *error)
{
    enum { UNRANKED_AT_ONCE = 256 };
    class_cursor *cursor = (class_cursor *)base;
    if (!cursor->terms) {
        cursor->terms = cg_viewer_new(cg_format_at(0));
        cg_viewer_set_spec(cursor->terms, ((ordered_class *)base->family)->tables->grammar->spec);
    }
    mpz_set(base->rank, first);
    while (count > 0) {
        const uint64_t fed = feed_list(out, NULL, base, cursor->terms, base->rank, count);
        const uint64_t unranked = fed ? 0 : CG_MIN(count, UNRANKED_AT_ONCE);
        mpz_add_ui(base->rank, base->rank, fed);
        CG_TRY(cg_unrank_each(out, base, unranked, error));
        count -= fed + unranked;
    }
    return CG_OK;
}

static cg_status check_size(int64_t size, int64_t least, int64_t greatest, cg_error *error)
{
    if (size >= least && size <= greatest)
        return CG_OK;
    if (least == greatest)
        return cg_fail_at(error, CG_ERROR_INPUT, 0, 1,
                          "this structure has size %" PRId64 ", but size %" PRId64 " is asked for",
                          size, least);
    return cg_fail_at(error, CG_ERROR_INPUT, 0, 1,
                      "this structure has size %" PRId64 ", but sizes %" PRId64 " to %" PRId64
                      " are asked for",
                      size, least, greatest);
}

static cg_status rank_structure(mpz_t rank, cg_cursor *base, const char *text, size_t length,
                                cg_error *error)
{
    class_cursor *cursor = (class_cursor *)base;
    const ordered_class *class = (ordered_class *)base->family;
    if (!cursor->ranker)
        cursor->ranker = cg_ranker_new(class->tables);
    int64_t size = 0;
    const cg_status status = cg_ranker_read(&size, rank, cursor->ranker, text, length, error);
    if (status != CG_OK && status != CG_ERROR_RANGE)
        return status;
    CG_TRY(check_size(size, class->least, class->greatest, error));
    if (size > class->least)
        mpz_add(rank, rank, class->starts[size - class->least]);
    return CG_OK;
}

cg_status cg_order_open(cg_family **family, const cg_spec *spec, int64_t least, int64_t greatest,
                        const cg_options *options, cg_error *error)
{
    static const cg_family_ops ops = {.count = count_structures,
                                      .new_cursor = new_cursor,
                                      .free_cursor = free_cursor,
                                      .free = free_class,
                                      .unrank = unrank_structure,
                                      .rank = rank_structure,
                                      .list = list_structures,
                                      .feed_list = feed_list};
    if (least < 0 || least > greatest)
        return cg_fail(error, CG_ERROR_INPUT,
                       "%" PRId64 "..%" PRId64 " is no range of sizes; go upward, from 0 or more",
                       least, greatest);
    cg_order_tables *tables = NULL;
    CG_TRY(cg_graded_tables_new(&tables, spec, greatest, options, error));
    /* Some counts are made only now, and the sums of a range take as much again. */
    const double bytes = (double)(greatest - least) *
                         (double)mpz_size(cg_order_count(tables, greatest)) * sizeof(mp_limb_t) / 2;
    if (cg_check_memory(bytes, options->max_memory, error) != CG_OK) {
        cg_order_tables_free(tables);
        return error->status;
    }
    ordered_class *class = cg_alloc(1, sizeof *class);
    cg_family_init(&class->family, &ops);
    class->tables = tables;
    class->least = (uint32_t)least;
    class->greatest = (uint32_t)greatest;
    class->starts = cg_integers_new(size_count(class) + 1);
    for (size_t i = 0; i < size_count(class); i++)
        mpz_add(class->starts[i + 1], class->starts[i], cg_order_count(tables, least + (int64_t)i));
    if (tables->grading && mpz_sgn(class->starts[size_count(class)]) == 0) {
        cg_family_free(&class->family);
        return cg_explain_conditions(spec, (uint64_t)least, (uint64_t)greatest, options, error);
    }
    *family = &class->family;
    return CG_OK;
}
