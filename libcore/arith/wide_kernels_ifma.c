/* The wide kernels in AVX-512 with IFMA, eight terms at a time. See the scalar ones for what they
 * compute. */
#include "arith/wide_kernels.h"
#include "arith/wide_lanes.h"

#include <math.h>

#if defined(__x86_64__)

/* The last eight terms overlap those before them, so that no load passes the end. */
LANEWISE __mmask8 load_pairs(wides pair[2], const cg_wide *a, const cg_wide *b, size_t first,
                             size_t count)
{
    const size_t repeated = first + 8 > count ? first + 8 - count : 0;
    pair[0] = load_eight(a + (first - repeated), false);
    pair[1] = load_eight(b - (first - repeated), true);
    return (__mmask8)(0xFF << repeated);
}

IFMA static cg_wide dot(const cg_wide *a, const cg_wide *b, size_t step, size_t count,
                        int64_t floor)
{
    if (count < 8 || step != 1)
        return cg_scalar_wide_kernels.dot(a, b, step, count, floor);
    wides pair[2];
    words tops = all(CG_ZERO_EXPONENT);
    for (size_t i = 0; i < count; i += 8) {
        load_pairs(pair, a, b, i, count);
        tops = _mm512_max_epi64(tops, pair[0].exponent + pair[1].exponent);
    }
    const int64_t top = _mm512_reduce_max_epi64(tops) + 8;
    if (top <= floor)
        return CG_WIDE_ZERO;
    wides sums = {all(0), all(0), all(0)};
    for (size_t i = 0; i < count; i += 8) {
        const __mmask8 fresh = load_pairs(pair, a, b, i, count);
        const words shift =
            _mm512_mask_sub_epi64(all(128), fresh, all(top), pair[0].exponent + pair[1].exponent);
        if (!_mm512_cmplt_epi64_mask(shift, all(128)))
            continue;
        const __mmask8 is_large = _mm512_cmplt_epi64_mask(shift, all(64));
        pair[0].low = _mm512_maskz_mov_epi64(is_large, pair[0].low);
        pair[1].low = _mm512_maskz_mov_epi64(is_large, pair[1].low);
        sums = add_mantissas(sums, shifted_down(product_bits(pair[0], pair[1]), shift));
    }
    uint64_t high[8], low[8];
    _mm512_storeu_si512(high, sums.high);
    _mm512_storeu_si512(low, sums.low);
    cg_u128 sum = 0;
#pragma GCC unroll 8
    for (size_t i = 0; i < 8; i++)
        sum += (cg_u128)high[i] << 64 | low[i];
    return cg_wide_of(sum, top);
}

IFMA static void levels(double range[2], const cg_wide *terms, size_t step, size_t count,
                        double slope)
{
    if (count < 8 || step != 1) {
        cg_scalar_wide_kernels.levels(range, terms, step, count, slope);
        return;
    }
    __m512d low = _mm512_set1_pd(INFINITY), high = -low;
    for (size_t i = 0; i < count; i += 8) {
        const size_t first = i + 8 <= count ? i : count - 8;
        const wides w = load_eight(terms + first, false);
        const __mmask8 positive = _mm512_test_epi64_mask(w.high, w.high);
        const __m512d level = _mm512_cvtepi64_pd(w.exponent) -
                              slope * _mm512_cvtepi64_pd(lane_numbers() + all((int64_t)first));
        low = _mm512_mask_min_pd(low, positive, low, level);
        high = _mm512_mask_max_pd(high, positive, high, level);
    }
    range[0] = _mm512_reduce_min_pd(low);
    range[1] = _mm512_reduce_max_pd(high);
}

LANEWISE wides leap_of(const cg_factors *factors)
{
    return (wides){all((int64_t)factors->leap.high), all((int64_t)factors->leap.low),
                   all(factors->leap.exponent)};
}

IFMA static void tilt(cg_digit_run *digits, const cg_wide *terms, size_t step, size_t count,
                      cg_factors *factors, int64_t unit)
{
    const wides leap = leap_of(factors);
    wides next = load_eight(factors->next, false);
    for (size_t i = 0; i < count; i += 8, next = multiply_wides(next, leap)) {
        const wides value = multiply_wides(load_wides(terms + i * step, step, count - i), next);
#pragma GCC unroll 4
        for (int64_t d = 0; d < CG_DIGITS; d++) {
            const words bits =
                bits_from(value, all(unit + 128 + d * CG_DIGIT_BITS) - value.exponent);
            _mm512_storeu_pd(&digits->of[d][i],
                             _mm512_cvtepi64_pd(bits & all((INT64_C(1) << CG_DIGIT_BITS) - 1)));
        }
    }
    store_eight(factors->next, next);
}

/* From a vector for each term to one for each prime. */
LANEWISE void transpose(words rows[8])
{
#pragma GCC unroll 3
    for (size_t round = 0; round < 3; round++) {
        words mixed[8];
#pragma GCC unroll 4
        for (size_t i = 0; i < 4; i++) {
            mixed[2 * i] = _mm512_permutex2var_epi64(
                rows[i], _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11), rows[i + 4]);
            mixed[2 * i + 1] = _mm512_permutex2var_epi64(
                rows[i], _mm512_setr_epi64(4, 12, 5, 13, 6, 14, 7, 15), rows[i + 4]);
        }
#pragma GCC unroll 8
        for (size_t i = 0; i < 8; i++)
            rows[i] = mixed[i];
    }
}

/* The sum of y / p, in digits of 52 bits. */
LANEWISE void sum_fractions(words sum[8], const cg_lanes *residues, size_t count,
                            const cg_reciprocals *reciprocals)
{
    const words primes = _mm512_loadu_si512(reciprocals->primes);
    words y[8];
#pragma GCC unroll 8
    for (size_t i = 0; i < 8; i++) {
        y[i] = _mm512_cvttpd_epi64(_mm512_load_pd(residues[i < count ? i : 0].lane));
        y[i] = _mm512_min_epu64(y[i], y[i] + primes + primes);
        y[i] = _mm512_min_epu64(y[i], y[i] - primes);
        sum[i] = all(0);
    }
    transpose(y);
#pragma GCC unroll 8
    for (size_t i = 0; i < CG_LANES; i++) {
#pragma GCC unroll 7
        for (size_t d = 0; d < CG_FRACTION_DIGITS; d++) {
            const words digit = all((int64_t)reciprocals->digits[i][d]);
            sum[d] = add_low(sum[d], y[i], digit);
            sum[d + 1] = add_high(sum[d + 1], y[i], digit);
        }
    }
#pragma GCC unroll 7
    for (size_t d = 0; d < CG_FRACTION_DIGITS; d++) {
        sum[d + 1] += down(sum[d], 52);
        sum[d] &= all((INT64_C(1) << 52) - 1);
    }
}

/* Its first bit lies in one of the three highest limbs of 64 bits. */
LANEWISE wides fractions_of(const cg_lanes *residues, size_t count,
                            const cg_reciprocals *reciprocals)
{
    words sum[8];
    sum_fractions(sum, residues, count, reciprocals);
    const words lower[] = {down(sum[2], 24) | up(sum[3], 28), down(sum[1], 12) | up(sum[2], 40)};
    wides w = {down(sum[6], 8) | up(sum[7], 44), down(sum[4], 48) | up(sum[5], 4) | up(sum[6], 56),
               all(0)};
    words below = down(sum[3], 36) | up(sum[4], 16);
#pragma GCC unroll 2
    for (size_t i = 0; i < 2; i++) {
        const __mmask8 is_zero = _mm512_testn_epi64_mask(w.high, w.high);
        w = blend_wides(is_zero, w, (wides){w.low, below, w.exponent - all(64)});
        below = _mm512_mask_blend_epi64(is_zero, below, lower[i]);
    }
    return normalised(w, below);
}

IFMA static void untilt(cg_wide *out, size_t step, const cg_lanes *residues, size_t count,
                        cg_factors *factors, const cg_reciprocals *reciprocals)
{
    const wides leap = leap_of(factors);
    wides next = load_eight(factors->next, false);
    for (size_t i = 0; i < count; i += 8, next = multiply_wides(next, leap)) {
        const wides part = multiply_wides(fractions_of(residues + i, count - i, reciprocals), next);
        const wides before = load_wides(out + i * step, step, count - i);
        store_wides(out + i * step, step, count - i, add_wides(before, part));
    }
    store_eight(factors->next, next);
}

const cg_wide_kernels cg_ifma_wide_kernels = {dot, levels, tilt, untilt};
#endif
