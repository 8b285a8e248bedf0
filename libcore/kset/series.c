#include "kset/series.h"

static void add_weighted(mpz_t term, const mpz_t value, mpz_srcptr weight, bool subtract)
{
    if (weight)
        (subtract ? mpz_submul : mpz_addmul)(term, value, weight);
    else
        (subtract ? mpz_sub : mpz_add)(term, term, value);
}

void cg_series_interleave(mpz_t sum, const cg_series *series, uint64_t length, uint64_t copies,
                          uint64_t placed)
{
    mpz_ptr places = series->scratch + 1; /* (length - placed) choose (used - placed) */
    mpz_set_ui(places, placed ? 1 : length);
    mpz_mul(sum, places, series->terms + length - 1);
    for (uint64_t used = 2; used <= CG_MIN(copies, length); used++) {
        mpz_mul_ui(places, places, length - used + 1);
        mpz_divexact_ui(places, places, used - placed);
        mpz_addmul(sum, places, series->terms + length - used);
    }
}

/* Without order, the tuples that hold the letter come from a sliding sum of `copies` terms. */
void cg_series_add_letter(const cg_series *series, uint64_t copies, mpz_srcptr weight)
{
    mpz_ptr terms = series->terms;
    mpz_ptr sum = series->scratch;
    mpz_set_ui(sum, 0);
    for (uint64_t used = 0; !series->ordered && used < CG_MIN(copies, series->degree + 1); used++)
        mpz_add(sum, sum, terms + series->degree - used);
    for (uint64_t length = series->degree; length; length--) {
        if (series->ordered) {
            cg_series_interleave(sum, series, length, copies, 0);
        } else {
            mpz_sub(sum, sum, terms + length);
            if (length >= copies)
                mpz_add(sum, sum, terms + length - copies);
        }
        add_weighted(terms + length, sum, weight, false);
    }
}

void cg_series_remove_letter(const cg_series *series, uint64_t copies, mpz_srcptr weight)
{
    mpz_ptr terms = series->terms;
    mpz_ptr sum = series->scratch;
    mpz_set_ui(sum, 0);
    for (uint64_t length = 1; length <= series->degree; length++) {
        if (series->ordered) {
            cg_series_interleave(sum, series, length, copies, 0);
        } else {
            mpz_add(sum, sum, terms + length - 1);
            if (length > copies)
                mpz_sub(sum, sum, terms + length - 1 - copies);
        }
        add_weighted(terms + length, sum, weight, true);
    }
}

void cg_series_copy(const cg_series *series, mpz_srcptr from)
{
    for (uint64_t length = 0; length <= series->degree; length++)
        mpz_set(series->terms + length, from + length);
}

cg_status cg_series_table(cg_series *series, cg_basic *basic, uint64_t degree, uint64_t max_memory,
                          cg_error *error)
{
    /* The table, and two copies while a tuple is ranked. */
    const double term_bytes = cg_basic_count_bits(basic) / 8 + sizeof(mpz_t);
    CG_TRY(cg_check_memory(3 * (double)degree * term_bytes, max_memory, error));
    basic->table = cg_integers_new(basic->table_length = degree + 3);
    *series = (cg_series){basic->table[0], degree, basic->ordered, basic->table[degree + 1]};
    mpz_set_ui(series->terms, 1);
    return CG_OK;
}

static bool is_single(const cg_basic *basic, uint64_t letter)
{
    return cg_basic_copies(basic, letter) == 1 && !cg_basic_weight(basic, letter);
}

cg_status cg_series_count(cg_basic *basic, uint64_t max_memory, cg_error *error)
{
    cg_series series;
    CG_TRY(cg_series_table(&series, basic, basic->length, max_memory, error));
    uint64_t singles = 0;
    for (uint64_t letter = 0; letter < basic->letters; letter++)
        singles += is_single(basic, letter);
    for (uint64_t length = 1; length <= CG_MIN(singles, series.degree); length++) {
        mpz_mul_ui(series.terms + length, series.terms + length - 1, singles - length + 1);
        if (!series.ordered)
            mpz_divexact_ui(series.terms + length, series.terms + length, length);
    }
    for (uint64_t letter = 0; letter < basic->letters; letter++)
        if (!is_single(basic, letter))
            cg_series_add_letter(&series, cg_basic_copies(basic, letter),
                                 cg_basic_weight(basic, letter));
    mpz_set(basic->count, series.terms + series.degree);
    return CG_OK;
}
