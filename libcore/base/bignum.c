#include "base/bignum.h"

#include "base/memory.h"

mpz_t *cg_integer_pool_reserve(cg_integer_pool *pool, size_t count)
{
    if (count > pool->capacity) {
        size_t ready = pool->capacity;
        pool->items = cg_grow(pool->items, &pool->capacity, count, sizeof(mpz_t));
        while (ready < pool->capacity)
            mpz_init(pool->items[ready++]);
    }
    return pool->items;
}

void cg_integer_pool_clear(cg_integer_pool *pool)
{
    cg_integers_free(pool->items, pool->capacity);
    *pool = (cg_integer_pool){0};
}

void cg_binomial(mpz_t result, const mpz_t m, uint64_t k)
{
    if (mpz_fits_ulong_p(m))
        mpz_bin_uiui(result, mpz_get_ui(m), k);
    else
        mpz_bin_ui(result, m, k);
}

static bool are_integers(const mpq_t result, const mpq_t a, const mpq_t b)
{
    return cg_is_integer(result) && cg_is_integer(a) && cg_is_integer(b);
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
    if (!cg_is_integer(value))
        mpq_canonicalize(value);
}
