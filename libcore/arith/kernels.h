/* The vector kernels. All sets give the same residues; they differ in speed alone. Outputs may be
 * inputs. */
#ifndef CG_ARITH_KERNELS_H
#define CG_ARITH_KERNELS_H

#include "arith/primes.h"

enum { CG_DIGITS = 4, CG_DIGIT_BITS = 44, CG_DIGIT_RUN = 64, CG_TAPS = 7 };

/* of[d][i] is digit d of integer i; digit 0 is the least. */
typedef struct {
    _Alignas(64) double of[CG_DIGITS][CG_DIGIT_RUN];
} cg_digit_run;

/* The columns of a transform's level that a call works on: all, unless threads share it. */
typedef struct {
    size_t stride, columns;
} cg_level;

typedef struct {
    /* out[i] = a[i] + b[i], at most p/2 + 1 in magnitude */
    void (*add)(cg_lanes *out, const cg_lanes *a, const cg_lanes *b, size_t count,
                const cg_batch *batch);
    /* out[i] = a[i] b[i * b_step]; the inputs may be up to 3p */
    void (*multiply)(cg_lanes *out, const cg_lanes *a, const cg_lanes *b, size_t b_step,
                     size_t count, const cg_batch *batch);
    /* out += the sum of a[i * step] b[-i * step] */
    void (*dot)(cg_lanes *out, const cg_lanes *a, const cg_lanes *b, size_t step, size_t count,
                const cg_batch *batch);
    /* values[i] = the sum over d of digit d of integer i, times places[d] */
    void (*reduce_digits)(cg_lanes *values, const cg_digit_run *digits, const cg_lanes *places,
                          size_t count, const cg_batch *batch);
    /* One step of a filter at each of `count` points, which has CG_TAPS taps for each of one or two
     * inputs, and CG_TAPS - 1 sums. With v(k) the inputs times their taps number k, the first input
     * becomes sum 0 + v(0), and sum k - 1 becomes sum k + v(k). The inputs may be up to 3p, the
     * taps up to p/2 + 1. */
    void (*filter)(cg_lanes *const inputs[2], size_t input_count, const cg_lanes *taps,
                   cg_lanes *sums, size_t count, const cg_batch *batch);
    /* Two levels of a transform, on `blocks` blocks of 4 * stride values from number `block`.
     * Going forward the values may be up to 2.5p, going back up to 1.7p. */
    void (*forward4)(cg_lanes *values, cg_level level, size_t block, size_t blocks,
                     const cg_lanes *roots, const cg_batch *batch);
    void (*inverse4)(cg_lanes *values, cg_level level, size_t block, size_t blocks,
                     const cg_lanes *roots, const cg_batch *batch);
    /* One level, on one block of 2 * half values. */
    void (*forward2)(cg_lanes *values, size_t half, size_t block, const cg_lanes *roots,
                     const cg_batch *batch);
    void (*inverse2)(cg_lanes *values, size_t half, size_t block, const cg_lanes *roots,
                     const cg_batch *batch);
} cg_kernels;

/* The fastest set that the processor has. The environment variable CG_KERNELS, if `scalar` or
 * `avx2`, rules out the faster ones. */
const cg_kernels *cg_choose_kernels(void);

extern const cg_kernels cg_scalar_kernels, cg_avx2_kernels, cg_avx512_kernels;

#endif
