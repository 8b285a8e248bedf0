/* Eight wide numbers at once, in AVX-512 with IFMA. Each operation gives the bits of its namesake
 * in wide.h. A shift by 64 or more, or by a negative number, gives 0. */
#ifndef CG_ARITH_WIDE_LANES_H
#define CG_ARITH_WIDE_LANES_H

#include "arith/wide.h"

#include <stdbool.h>

#if defined(__x86_64__)
#include <immintrin.h>

#define IFMA __attribute__((target("avx512f,avx512dq,avx512cd,avx512ifma,avx512vbmi2")))
#define LANEWISE IFMA __attribute__((always_inline)) static inline

typedef __m512i words;

typedef struct {
    words high, low, exponent;
} wides;

#define all _mm512_set1_epi64
#define add_low _mm512_madd52lo_epu64
#define add_high _mm512_madd52hi_epu64
#define down _mm512_srli_epi64
#define up _mm512_slli_epi64

LANEWISE words lane_numbers(void)
{
    return _mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7);
}

/* The words of these numbers, from 0 to 23, in three vectors. */
LANEWISE words pick(const words from[3], words numbers)
{
    return _mm512_mask_permutexvar_epi64(_mm512_permutex2var_epi64(from[0], numbers, from[1]),
                                         _mm512_cmpge_epi64_mask(numbers, all(16)), numbers,
                                         from[2]);
}

/* Eight that stand together, forward or backward. */
LANEWISE wides load_eight(const cg_wide *first, bool backward)
{
    const words *at = (const words *)(backward ? first - 7 : first);
    const words from[] = {_mm512_loadu_si512(at), _mm512_loadu_si512(at + 1),
                          _mm512_loadu_si512(at + 2)};
    const words starts = backward ? _mm512_setr_epi64(21, 18, 15, 12, 9, 6, 3, 0)
                                  : _mm512_setr_epi64(0, 3, 6, 9, 12, 15, 18, 21);
    return (wides){pick(from, starts), pick(from, starts + all(1)), pick(from, starts + all(2))};
}

LANEWISE void store_eight(cg_wide *first, wides w)
{
    const words from[] = {w.high, w.low, w.exponent};
    words *at = (words *)first;
    _mm512_storeu_si512(at, pick(from, _mm512_setr_epi64(0, 8, 16, 1, 9, 17, 2, 10)));
    _mm512_storeu_si512(at + 1, pick(from, _mm512_setr_epi64(18, 3, 11, 19, 4, 12, 20, 5)));
    _mm512_storeu_si512(at + 2, pick(from, _mm512_setr_epi64(13, 21, 6, 14, 22, 7, 15, 23)));
}

/* first[i * step] for i below `count`, and zeros after them. */
LANEWISE wides load_wides(const cg_wide *first, size_t step, size_t count)
{
    if (count >= 8 && step == 1)
        return load_eight(first, false);
    cg_wide gathered[8];
    for (size_t i = 0; i < 8; i++)
        gathered[i] = i < count ? first[i * step] : CG_WIDE_ZERO;
    return load_eight(gathered, false);
}

LANEWISE void store_wides(cg_wide *first, size_t step, size_t count, wides w)
{
    cg_wide scattered[8];
    const bool is_whole = count >= 8 && step == 1;
    store_eight(is_whole ? first : scattered, w);
    for (size_t i = 0; !is_whole && i < 8 && i < count; i++)
        first[i * step] = scattered[i];
}

/* The 64 bits of a mantissa from bit `place` up. The place may be negative. */
LANEWISE words bits_from(wides w, words place)
{
    return _mm512_srlv_epi64(w.low, place) | _mm512_sllv_epi64(w.low, -place) |
           _mm512_sllv_epi64(w.high, all(64) - place) | _mm512_srlv_epi64(w.high, place - all(64));
}

/* For a shift of 0 or more. */
LANEWISE wides shifted_down(wides w, words shift)
{
    return (wides){_mm512_srlv_epi64(w.high, shift),
                   _mm512_srlv_epi64(w.low, shift) | _mm512_sllv_epi64(w.high, all(64) - shift) |
                       _mm512_srlv_epi64(w.high, shift - all(64)),
                   w.exponent};
}

/* The mantissas are cut into digits of 52, 52 and 24 bits. The result is not normalised. */
LANEWISE wides product_bits(wides a, wides b)
{
    const words zero = all(0), digit = all((INT64_C(1) << 52) - 1);
    const words a0 = a.low, a1 = _mm512_shrdi_epi64(a.low, a.high, 52), a2 = down(a.high, 40);
    const words b0 = b.low, b1 = _mm512_shrdi_epi64(b.low, b.high, 52), b2 = down(b.high, 40);
    const words c1 = add_low(add_low(add_high(zero, a0, b0), a0, b1), a1, b0);
    const words c2 = add_high(add_high(zero, a0, b1), a1, b0) +
                     add_low(add_low(add_low(zero, a1, b1), a0, b2), a2, b0) + down(c1, 52);
    const words c3 = add_high(add_high(add_high(zero, a1, b1), a0, b2), a2, b0) +
                     add_low(add_low(zero, a1, b2), a2, b1) + down(c2, 52);
    const words c4 = add_low(add_high(add_high(zero, a1, b2), a2, b1), a2, b2) + down(c3, 52);
    return (wides){down(c3 & digit, 36) | up(c4, 16), down(c2 & digit, 24) | up(c3, 28),
                   a.exponent + b.exponent};
}

/* `below` holds the bits that follow the mantissa. It is 0 if its high word is. */
LANEWISE wides normalised(wides w, words below)
{
    const words shift = _mm512_lzcnt_epi64(w.high);
    const __mmask8 positive = _mm512_test_epi64_mask(w.high, w.high);
    return (wides){_mm512_shldv_epi64(w.high, w.low, shift),
                   _mm512_maskz_shldv_epi64(positive, w.low, below, shift),
                   _mm512_mask_sub_epi64(all(CG_ZERO_EXPONENT), positive, w.exponent, shift)};
}

LANEWISE wides multiply_wides(wides a, wides b)
{
    return normalised(product_bits(a, b), all(0));
}

LANEWISE wides blend_wides(__mmask8 second, wides a, wides b)
{
    return (wides){_mm512_mask_blend_epi64(second, a.high, b.high),
                   _mm512_mask_blend_epi64(second, a.low, b.low),
                   _mm512_mask_blend_epi64(second, a.exponent, b.exponent)};
}

/* Modulo 2^128, with the exponent of the first. */
LANEWISE wides add_mantissas(wides a, wides b)
{
    const words low = _mm512_add_epi64(a.low, b.low), high = _mm512_add_epi64(a.high, b.high);
    return (wides){_mm512_mask_add_epi64(high, _mm512_cmplt_epu64_mask(low, b.low), high, all(1)),
                   low, a.exponent};
}

LANEWISE wides add_wides(wides a, wides b)
{
    const __mmask8 swapped = _mm512_cmplt_epi64_mask(a.exponent, b.exponent);
    const wides larger = blend_wides(swapped, a, b), smaller = blend_wides(swapped, b, a);
    const wides sum =
        add_mantissas(larger, shifted_down(smaller, larger.exponent - smaller.exponent));
    const __mmask8 carried = _mm512_cmplt_epu64_mask(sum.high, larger.high) |
                             (_mm512_cmpeq_epu64_mask(sum.high, larger.high) &
                              _mm512_cmplt_epu64_mask(sum.low, larger.low));
    const wides halved = {_mm512_shrdi_epi64(sum.high, all(1), 1),
                          _mm512_shrdi_epi64(sum.low, sum.high, 1), sum.exponent + all(1)};
    return blend_wides(carried, sum, halved);
}

#endif
#endif
