/* The loops over wide numbers that fill the tables. All sets give the same bits; they differ in
 * speed alone. */
#ifndef CG_ARITH_WIDE_KERNELS_H
#define CG_ARITH_WIDE_KERNELS_H

#include "arith/kernels.h"
#include "arith/wide.h"

enum {
    CG_WIDE_DOT_TERMS = 256,
    CG_INPUT_BITS = CG_DIGITS * CG_DIGIT_BITS,
    CG_FRACTION_LIMBS = 6,
    CG_FRACTION_DIGITS = 7
};

/* The factors of the next eight terms. After each eight, or fewer at the end, a kernel multiplies
 * them all by `leap`. */
typedef struct {
    cg_wide next[CG_LANES], leap;
} cg_factors;

/* For the Chinese remainder: the primes, and 2^384 / p, rounded up, in 64 and in 52 bits. */
typedef struct {
    uint64_t primes[CG_LANES];
    mp_limb_t limbs[CG_LANES][CG_FRACTION_LIMBS];
    uint64_t digits[CG_LANES][CG_FRACTION_DIGITS];
} cg_reciprocals;

typedef struct {
    /* The sum of a[i * step] b[-i * step] over at most CG_WIDE_DOT_TERMS terms, with a relative
     * error below 2^-108: Lemma 3 of cg-exactness(7). It is 0 if a glance at the exponents shows
     * that it is below 2^floor. */
    cg_wide (*dot)(const cg_wide *a, const cg_wide *b, size_t step, size_t count, int64_t floor);
    /* The least and the greatest exponent of terms[i * step], less i times the slope. Zeros do not
     * count, and no term gives infinity and minus infinity. */
    void (*levels)(double range[2], const cg_wide *terms, size_t step, size_t count, double slope);
    /* The digits of terms[i * step] times its factor, in units of 2^unit, for at most
     * CG_DIGIT_RUN terms. Each is 0 or between 2^104 and 2^175 units. */
    void (*tilt)(cg_digit_run *digits, const cg_wide *terms, size_t step, size_t count,
                 cg_factors *factors, int64_t unit);
    /* Adds to out[i * step] its factor times x / M. M is the product of the primes, x is 0 or at
     * least 2^208, and residues[i] are those of x / (M / p), each below 2p in magnitude. */
    void (*untilt)(cg_wide *out, size_t step, const cg_lanes *residues, size_t count,
                   cg_factors *factors, const cg_reciprocals *reciprocals);
} cg_wide_kernels;

/* The fastest set that the processor has, within what CG_KERNELS allows. */
const cg_wide_kernels *cg_choose_wide_kernels(void);

extern const cg_wide_kernels cg_scalar_wide_kernels, cg_ifma_wide_kernels;

#endif
