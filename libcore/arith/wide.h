/* Non-negative floating-point numbers with 128 bits, and an exponent that no count outgrows. Each
 * operation rounds toward zero, with a relative error below 2^-126: Lemma 2 of cg-exactness(7). */
#ifndef CG_ARITH_WIDE_H
#define CG_ARITH_WIDE_H

#include "base/word.h"

#include <stddef.h>

/* (high + low / 2^64) 2^(exponent - 64), with the top bit of `high` set: so it lies in
 * [2^(exponent - 1), 2^exponent). Zero has `high` 0 and an exponent below all others. */
typedef struct {
    uint64_t high, low;
    int64_t exponent;
} cg_wide;

#define CG_ZERO_EXPONENT (-(INT64_C(1) << 60))
#define CG_WIDE_ZERO ((cg_wide){0, 0, CG_ZERO_EXPONENT})
#define CG_WIDE_ONE ((cg_wide){UINT64_C(1) << 63, 0, 1})

static inline cg_u128 cg_wide_mantissa(cg_wide value)
{
    return (cg_u128)value.high << 64 | value.low;
}

/* mantissa 2^(exponent - 128), exactly */
static inline cg_wide cg_wide_of(cg_u128 mantissa, int64_t exponent)
{
    const uint64_t high = (uint64_t)(mantissa >> 64);
    if (mantissa == 0)
        return CG_WIDE_ZERO;
    const int shift = high ? __builtin_clzll(high) : 64 + __builtin_clzll((uint64_t)mantissa);
    mantissa <<= shift;
    return (cg_wide){(uint64_t)(mantissa >> 64), (uint64_t)mantissa, exponent - shift};
}

static inline cg_wide cg_wide_of_word(uint64_t value)
{
    return cg_wide_of(value, 128);
}

/* The top half of the product of the mantissas, rounded down. */
static inline cg_u128 cg_wide_product_bits(cg_wide a, cg_wide b)
{
    const cg_u128 cross = (cg_u128)a.high * b.low + ((cg_u128)a.low * b.low >> 64);
    const cg_u128 other = (cg_u128)a.low * b.high + (uint64_t)cross;
    return (cg_u128)a.high * b.high + (cross >> 64) + (other >> 64);
}

static inline cg_wide cg_wide_multiply(cg_wide a, cg_wide b)
{
    const cg_u128 bits = cg_wide_product_bits(a, b);
    const uint64_t high = (uint64_t)(bits >> 64), low = (uint64_t)bits, shift = 1 - (high >> 63);
    if (high == 0)
        return CG_WIDE_ZERO;
    return (cg_wide){high << shift | (low >> 63 & shift), low << shift,
                     a.exponent + b.exponent - (int64_t)shift};
}

static inline cg_wide cg_wide_add(cg_wide a, cg_wide b)
{
    const cg_wide larger = a.exponent < b.exponent ? b : a,
                  smaller = a.exponent < b.exponent ? a : b;
    const int64_t shift = larger.exponent - smaller.exponent;
    if (shift >= 128)
        return larger;
    cg_u128 sum = 0;
    const int carry =
        __builtin_add_overflow(cg_wide_mantissa(larger), cg_wide_mantissa(smaller) >> shift, &sum);
    sum = carry ? sum >> 1 | (cg_u128)1 << 127 : sum;
    return (cg_wide){(uint64_t)(sum >> 64), (uint64_t)sum, larger.exponent + carry};
}

/* Converts an integer of `count` limbs, times 2^exponent. */
cg_wide cg_wide_of_limbs(const mp_limb_t *limbs, size_t count, int64_t exponent);
/* Converts the magnitude of a fraction. */
cg_wide cg_wide_of_fraction(const mpq_t value);
/* Exact. The value is finite and not negative. */
cg_wide cg_wide_of_double(double value);

/* By squaring, with a relative error below 2^-125 times the exponent. */
cg_wide cg_wide_to_the(cg_wide base, uint64_t exponent);

/* The divisor is not 0. */
cg_wide cg_wide_divide(cg_wide a, cg_wide b);

/* Exact if the precision is at least 128 bits. */
void cg_wide_to_float(mpf_t result, cg_wide value);

#endif
