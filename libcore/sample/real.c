#include "sample/real.h"

static void read_words(cg_scaled_real *real, size_t words)
{
    real->words = words;
    cg_real_prefix(real->low, real->first_word, &real->after, words);
    mpz_mul(real->low, real->low, mpq_numref(real->total));
    mpz_add(real->high, real->low, mpq_numref(real->total));
}

void cg_scaled_real_init(cg_scaled_real *real, uint64_t first_word, const cg_rng *after,
                         const mpq_t total)
{
    real->first_word = first_word;
    real->after = *after;
    mpq_init(real->total);
    mpq_set(real->total, total);
    mpz_inits(real->low, real->high, real->scaled, real->bound, NULL);
    read_words(real, 1);
}

void cg_scaled_real_clear(cg_scaled_real *real)
{
    mpq_clear(real->total);
    mpz_clears(real->low, real->high, real->scaled, real->bound, NULL);
}

bool cg_scaled_real_below(cg_scaled_real *real, const mpq_t sum)
{
    for (;; read_words(real, 2 * real->words)) {
        mpz_mul(real->scaled, mpq_numref(sum), mpq_denref(real->total));
        mpz_mul_2exp(real->scaled, real->scaled, 64 * real->words);
        mpz_mul(real->bound, real->low, mpq_denref(sum));
        if (mpz_cmp(real->scaled, real->bound) <= 0)
            return false;
        mpz_mul(real->bound, real->high, mpq_denref(sum));
        if (mpz_cmp(real->scaled, real->bound) >= 0)
            return true;
    }
}

static bool is_integer(const mpq_t value)
{
    return mpz_size(mpq_denref(value)) == 1 && mpz_getlimbn(mpq_denref(value), 0) == 1;
}

static bool are_integers(const mpq_t result, const mpq_t a, const mpq_t b)
{
    return is_integer(result) && is_integer(a) && is_integer(b);
}

void cg_fraction_add(mpq_t result, const mpq_t a, const mpq_t b)
{
    if (are_integers(result, a, b))
        mpz_add(mpq_numref(result), mpq_numref(a), mpq_numref(b));
    else
        mpq_add(result, a, b);
}

void cg_fraction_subtract(mpq_t result, const mpq_t a, const mpq_t b)
{
    if (are_integers(result, a, b))
        mpz_sub(mpq_numref(result), mpq_numref(a), mpq_numref(b));
    else
        mpq_sub(result, a, b);
}

void cg_fraction_multiply(mpq_t result, const mpq_t a, const mpq_t b)
{
    if (are_integers(result, a, b))
        mpz_mul(mpq_numref(result), mpq_numref(a), mpq_numref(b));
    else
        mpq_mul(result, a, b);
}

void cg_fraction_scale(mpq_t value, uint64_t factor)
{
    mpz_mul_ui(mpq_numref(value), mpq_numref(value), factor);
    if (!is_integer(value))
        mpq_canonicalize(value);
}
