#include "count/counts.h"

#include "base/error.h"
#include "count/exact.h"

#include <inttypes.h>

cg_status cg_check_sizes(uint64_t least, uint64_t greatest, cg_error *error)
{
    if (greatest > CG_MAX_SIZE)
        return cg_fail(error, CG_ERROR_LIMIT, "size %" PRIu64 " is beyond the limit of %" PRId64,
                       greatest, CG_MAX_SIZE);
    if (least > greatest)
        return cg_fail(error, CG_ERROR_INPUT, "the least size is above the greatest");
    return CG_OK;
}

cg_status cg_count_sizes(cg_count_receiver *receive, void *context, const cg_spec *spec,
                         uint64_t least, uint64_t greatest, const cg_options *options,
                         cg_error *error)
{
    CG_TRY(cg_check_sizes(least, greatest, error));
    const cg_options defaults = {0};
    options = options ? options : &defaults;
    const cg_form form = {.greatest_size = (int64_t)greatest, .max_memory = options->max_memory};
    cg_grammar *grammar = NULL;
    CG_TRY(cg_grammar_new(&grammar, spec, &form, error));
    cg_exact_table *table = NULL;
    const cg_exact_part part = {&grammar->start, 1, (int64_t)least};
    const cg_status status = cg_exact_table_new(&table, grammar, &part, options, error);
    for (uint64_t size = least; status == CG_OK && size <= greatest; size++)
        receive(context, size, cg_exact_weight(table, grammar->start, (int64_t)size));
    cg_exact_table_free(table);
    cg_grammar_free(grammar);
    return status;
}

static void add_count(void *total, uint64_t size, const mpq_t count)
{
    (void)size;
    mpz_add(total, total, mpq_numref(count));
}

cg_status cg_count_total(mpz_t total, const cg_spec *spec, int64_t least, int64_t greatest,
                         const cg_options *options, cg_error *error)
{
    mpz_set_ui(total, 0);
    return cg_count_sizes(add_count, total, spec, (uint64_t)least, (uint64_t)greatest, options,
                          error);
}
