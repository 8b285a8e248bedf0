/* The wide kernels for any processor, and the choice among the sets. */
#include "arith/wide_kernels.h"

#include "base/memory.h"

#include <math.h>

/* The terms are added in fixed point, with 8 bits of headroom above the largest. So the largest is
 * at least 2^118 units, and each of the 2^8 terms loses less than 4 units. */
static cg_wide dot(const cg_wide *a, const cg_wide *b, size_t step, size_t count, int64_t floor)
{
    int64_t top = CG_ZERO_EXPONENT;
    for (size_t i = 0; i < count * step; i += step)
        top = CG_MAX(top, a[i].exponent + (b - i)->exponent);
    top += 8;
    if (top <= floor)
        return CG_WIDE_ZERO;
    cg_u128 sum = 0;
    for (size_t i = 0; i < count * step; i += step) {
        const int64_t shift = top - a[i].exponent - (b - i)->exponent;
        if (shift < 64) {
            const cg_u128 bits = cg_wide_product_bits(a[i], *(b - i));
            sum += bits >> (shift & 63);
        } else if (shift < 128) {
            sum += (uint64_t)((cg_u128)a[i].high * (b - i)->high >> 64) >> (shift - 64);
        }
    }
    return cg_wide_of(sum, top);
}

static void levels(double range[2], const cg_wide *terms, size_t step, size_t count, double slope)
{
    double low = INFINITY, high = -INFINITY;
    for (size_t i = 0; i < count; i++) {
        if (terms[i * step].high == 0)
            continue;
        const double level = (double)terms[i * step].exponent - slope * (double)(int64_t)i;
        low = CG_MIN(low, level);
        high = CG_MAX(high, level);
    }
    range[0] = low;
    range[1] = high;
}

static void leap(cg_factors *factors)
{
    for (size_t i = 0; i < CG_LANES; i++)
        factors->next[i] = cg_wide_multiply(factors->next[i], factors->leap);
}

static void set_digits(cg_digit_run *digits, size_t i, cg_wide value, int64_t unit)
{
    const uint64_t mask = (UINT64_C(1) << CG_DIGIT_BITS) - 1;
    const int64_t shift = value.high ? unit + CG_INPUT_BITS - value.exponent : 0;
    const cg_u128 mantissa = cg_wide_mantissa(value);
    const int half = CG_INPUT_BITS / 2, spare = 128 - half;
    const cg_u128 upper = mantissa >> (spare + shift);
    const cg_u128 lower = mantissa << (half - shift) >> spare;
    digits->of[0][i] = (double)(int64_t)((uint64_t)lower & mask);
    digits->of[1][i] = (double)(int64_t)(lower >> CG_DIGIT_BITS);
    digits->of[2][i] = (double)(int64_t)((uint64_t)upper & mask);
    digits->of[3][i] = (double)(int64_t)(upper >> CG_DIGIT_BITS);
}

static void tilt(cg_digit_run *digits, const cg_wide *terms, size_t step, size_t count,
                 cg_factors *factors, int64_t unit)
{
    for (size_t first = 0; first < count; first += CG_LANES, leap(factors))
        for (size_t i = first; i < CG_MIN(first + CG_LANES, count); i++)
            set_digits(digits, i, cg_wide_multiply(terms[i * step], factors->next[i - first]),
                       unit);
}

/* With y the residue over M / p, x / M is the fractional part of the sum of y / p. In units of
 * 2^-384 the computed sum is less than 2^52 too large, and 2^208 / M is 2^200 units. */
static cg_wide fraction_of(const cg_lanes *residues, const cg_reciprocals *reciprocals)
{
    uint64_t y[CG_LANES];
    for (size_t i = 0; i < CG_LANES; i++) {
        const uint64_t prime = reciprocals->primes[i];
        y[i] = (uint64_t)(int64_t)residues->lane[i];
        y[i] = CG_MIN(y[i], y[i] + 2 * prime);
        y[i] = CG_MIN(y[i], y[i] - prime);
    }
    mp_limb_t limbs[CG_FRACTION_LIMBS];
    cg_u128 sum = 0;
#pragma GCC unroll 6
    for (size_t limb = 0; limb < CG_FRACTION_LIMBS; limb++) {
#pragma GCC unroll 8
        for (size_t i = 0; i < CG_LANES; i++)
            sum += (cg_u128)y[i] * reciprocals->limbs[i][limb];
        limbs[limb] = (uint64_t)sum;
        sum >>= 64;
    }
    return cg_wide_of_limbs(limbs + 1, CG_FRACTION_LIMBS - 1, 64 - 64 * CG_FRACTION_LIMBS);
}

static void untilt(cg_wide *out, size_t step, const cg_lanes *residues, size_t count,
                   cg_factors *factors, const cg_reciprocals *reciprocals)
{
    for (size_t first = 0; first < count; first += CG_LANES, leap(factors))
        for (size_t i = first; i < CG_MIN(first + CG_LANES, count); i++)
            out[i * step] =
                cg_wide_add(out[i * step], cg_wide_multiply(fraction_of(residues + i, reciprocals),
                                                            factors->next[i - first]));
}

const cg_wide_kernels cg_scalar_wide_kernels = {dot, levels, tilt, untilt};

const cg_wide_kernels *cg_choose_wide_kernels(void)
{
#if defined(__x86_64__)
    if (cg_choose_kernels() == &cg_avx512_kernels && __builtin_cpu_supports("avx512ifma") &&
        __builtin_cpu_supports("avx512vbmi2") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512cd"))
        return &cg_ifma_wide_kernels;
#endif
    return &cg_scalar_wide_kernels;
}
