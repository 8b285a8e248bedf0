/* The kernels, written once. The including file defines `vector` (WIDTH doubles), KERNEL (the
 * attributes of a function), KERNEL_SET (the name of the result), `broadcast`, and either FUSED
 * (a multiply-add) or `product_minus_multiple`.
 *
 * A product is exactly ab - qp for q = round(ab / p). With p < 2^49 and |ab| <= cp^2 for c < 4, the
 * quotient is below 2^51 and three roundings put it off by at most 3c/16, so the result is at most
 * (1/2 + 3c/16)p. Roots are at most p/2 + 1. */
#ifndef CG_ARITH_KERNELS_BODY_H
#define CG_ARITH_KERNELS_BODY_H

#include "base/word.h"

#include <string.h>

#ifdef FUSED
KERNEL static inline vector product_minus_multiple(vector a, vector b, vector prime,
                                                   vector reciprocal)
{
    const vector shift = broadcast(0x1.8p52), high = a * b;
    const vector quotient = FUSED(high, reciprocal, shift) - shift;
    return FUSED(-quotient, prime, high) + FUSED(a, b, -high);
}
#endif

typedef struct {
    vector prime, reciprocal;
    size_t first_lane;
} slice;

KERNEL static inline vector load(const cg_lanes *from, slice s)
{
    vector value;
    memcpy(&value, from->lane + s.first_lane, sizeof value);
    return value;
}

KERNEL static inline void store(cg_lanes *to, vector value, slice s)
{
    memcpy(to->lane + s.first_lane, &value, sizeof value);
}

KERNEL static inline slice slice_at(const cg_batch *batch, size_t first_lane)
{
    slice s = {.first_lane = first_lane};
    if (first_lane < CG_LANES) {
        s.prime = load(&batch->prime, s);
        s.reciprocal = load(&batch->reciprocal, s);
    }
    return s;
}

#define FOR_SLICES(s, batch)                                                                       \
    for (slice s = slice_at(batch, 0); (s).first_lane < CG_LANES;                                  \
         (s) = slice_at(batch, (s).first_lane + WIDTH))

KERNEL static inline vector times(vector a, vector b, slice s)
{
    return product_minus_multiple(a, b, s.prime, s.reciprocal);
}

/* For |a| <= 15p, where q p is exact in a double. Adding 1.5 2^52 rounds to an integer. */
KERNEL static inline vector reduced(vector a, slice s)
{
    const vector shift = broadcast(0x1.8p52);
    return a - (a * s.reciprocal + shift - shift) * s.prime;
}

KERNEL static void add(cg_lanes *out, const cg_lanes *a, const cg_lanes *b, size_t count,
                       const cg_batch *batch)
{
    FOR_SLICES (s, batch)
        for (size_t i = 0; i < count; i++)
            store(out + i, reduced(load(a + i, s) + load(b + i, s), s), s);
}

KERNEL static void multiply(cg_lanes *out, const cg_lanes *a, const cg_lanes *b, size_t b_step,
                            size_t count, const cg_batch *batch)
{
    FOR_SLICES (s, batch)
        for (size_t i = 0; i < count; i++)
            store(out + i, times(load(a + i, s), reduced(load(b + i * b_step, s), s), s), s);
}

KERNEL static void dot(cg_lanes *out, const cg_lanes *a, const cg_lanes *b, size_t step,
                       size_t count, const cg_batch *batch)
{
    FOR_SLICES (s, batch) {
        vector sum = load(out, s);
        for (size_t i = 0; i < count; i++) {
            sum += times(load(a + i * step, s), load(b - i * step, s), s);
            if (i % 16 == 15) /* 16 terms of 11p/16 and the rest stay within 15p */
                sum = reduced(sum, s);
        }
        store(out, reduced(sum, s), s);
    }
}

KERNEL static void reduce_digits(cg_lanes *values, const cg_digit_run *digits,
                                 const cg_lanes *places, size_t count, const cg_batch *batch)
{
    FOR_SLICES (s, batch) {
        for (size_t i = 0; i < count; i++) {
            vector sum = broadcast(0);
#pragma GCC unroll 4
            for (size_t d = 0; d < CG_DIGITS; d++)
                sum += times(broadcast(digits->of[d][i]), load(places + d, s), s);
            store(values + i, sum, s);
        }
    }
}

KERNEL static inline void filter_point(cg_lanes *first, const cg_lanes *second,
                                       const cg_lanes *taps, cg_lanes *sums, slice s)
{
    const vector x = load(first, s), y = second ? load(second, s) : x;
#pragma GCC unroll 7
    for (size_t k = 0; k < CG_TAPS; k++) {
        vector sum = times(x, load(taps + k, s), s);
        if (second)
            sum += times(y, load(taps + CG_TAPS + k, s), s);
        if (k + 1 < CG_TAPS)
            sum += load(sums + k, s);
        /* A sum gains at most 1.6p a step, so it stays within 15p. */
        store(k ? sums + k - 1 : first, k ? sum : reduced(sum, s), s);
    }
}

KERNEL static void filter(cg_lanes *const inputs[2], size_t input_count, const cg_lanes *taps,
                          cg_lanes *sums, size_t count, const cg_batch *batch)
{
    cg_lanes *first = inputs[0];
    const cg_lanes *second = inputs[1];
    FOR_SLICES (s, batch) {
        for (size_t i = 0; i < count && input_count == 1; i++)
            filter_point(first + i, NULL, taps + i * CG_TAPS, sums + i * (CG_TAPS - 1), s);
        for (size_t i = 0; i < count && input_count == 2 && second; i++)
            filter_point(first + i, second + i, taps + i * 2 * CG_TAPS, sums + i * (CG_TAPS - 1),
                         s);
    }
}

KERNEL static void forward4(cg_lanes *values, cg_level level, size_t block, size_t blocks,
                            const cg_lanes *roots, const cg_batch *batch)
{
    const size_t quarter = level.stride;
    FOR_SLICES (s, batch) {
        cg_lanes *x = values;
        for (size_t k = block; k < block + blocks; k++, x += 4 * quarter - level.columns) {
            const vector w = load(roots + k, s);
            const vector w0 = load(roots + 2 * k, s), w1 = load(roots + 2 * k + 1, s);
            for (const cg_lanes *end = x + level.columns; x < end; x++) {
                const vector x0 = reduced(load(x, s), s), x1 = load(x + quarter, s);
                const vector t2 = times(load(x + 2 * quarter, s), w, s);
                const vector t3 = times(load(x + 3 * quarter, s), w, s);
                const vector u0 = times(x1 + t3, w0, s), u1 = times(x1 - t3, w1, s);
                store(x, x0 + t2 + u0, s);
                store(x + quarter, x0 + t2 - u0, s);
                store(x + 2 * quarter, x0 - t2 + u1, s);
                store(x + 3 * quarter, x0 - t2 - u1, s);
            }
        }
    }
}

/* The roots are in bit-reversed order. Among those of index [2^e, 2^(e+1)), the inverse of a root
 * is minus the root at the mirrored index. */
KERNEL static inline vector inverse_root(const cg_lanes *roots, size_t k, slice s)
{
    return k ? -load(roots + ((size_t)3 << (cg_bit_length(k) - 1)) - 1 - k, s) : load(roots, s);
}

KERNEL static void inverse4(cg_lanes *values, cg_level level, size_t block, size_t blocks,
                            const cg_lanes *roots, const cg_batch *batch)
{
    const size_t quarter = level.stride;
    FOR_SLICES (s, batch) {
        cg_lanes *x = values;
        for (size_t k = block; k < block + blocks; k++, x += 4 * quarter - level.columns) {
            const vector w = inverse_root(roots, k, s);
            const vector w0 = inverse_root(roots, 2 * k, s), w1 = inverse_root(roots, 2 * k + 1, s);
            for (const cg_lanes *end = x + level.columns; x < end; x++) {
                const vector x0 = load(x, s), x1 = load(x + quarter, s);
                const vector x2 = load(x + 2 * quarter, s), x3 = load(x + 3 * quarter, s);
                const vector d0 = times(x0 - x1, w0, s), d1 = times(x2 - x3, w1, s);
                store(x, reduced((x0 + x1) + (x2 + x3), s), s);
                store(x + quarter, d0 + d1, s);
                store(x + 2 * quarter, times((x0 + x1) - (x2 + x3), w, s), s);
                store(x + 3 * quarter, times(d0 - d1, w, s), s);
            }
        }
    }
}

KERNEL static void forward2(cg_lanes *values, size_t half, size_t block, const cg_lanes *roots,
                            const cg_batch *batch)
{
    FOR_SLICES (s, batch) {
        const vector w = load(roots + block, s);
        for (cg_lanes *x = values; x < values + half; x++) {
            const vector low = reduced(load(x, s), s), high = times(load(x + half, s), w, s);
            store(x, low + high, s);
            store(x + half, low - high, s);
        }
    }
}

KERNEL static void inverse2(cg_lanes *values, size_t half, size_t block, const cg_lanes *roots,
                            const cg_batch *batch)
{
    FOR_SLICES (s, batch) {
        const vector w = inverse_root(roots, block, s);
        for (cg_lanes *x = values; x < values + half; x++) {
            const vector low = load(x, s), high = load(x + half, s);
            store(x, reduced(low + high, s), s);
            store(x + half, times(low - high, w, s), s);
        }
    }
}

const cg_kernels KERNEL_SET = {add,      multiply, dot,      reduce_digits, filter,
                               forward4, inverse4, forward2, inverse2};

#endif
