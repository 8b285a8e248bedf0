/* The product of two runs of wide numbers that are nearly geometric with the same ratio. Each run
 * is "tilted": term i is divided by the ratio to the power i, which makes the terms about equally
 * large. They are then rounded to integers and multiplied exactly by an NTT. So every term of the
 * result has a small relative error. No bit of it depends on the number of threads. */
#ifndef CG_ARITH_WIDE_BLOCK_H
#define CG_ARITH_WIDE_BLOCK_H

#include "arith/ntt.h"
#include "arith/wide_kernels.h"

/* The most bits by which the terms of a tilted run may differ, zeros aside: Lemma 4 of
 * cg-exactness(7). */
enum { CG_MAX_SPREAD = 70 };

typedef struct {
    const cg_wide *terms;
    size_t step, count;
    /* Term i is below 2^(top + i slope). Unless it is 0, it is within CG_MAX_SPREAD bits of that.
     */
    double top;
} cg_wide_run;

typedef struct {
    cg_ntt ntt;
    cg_batch *batch;
    const cg_wide_kernels *kernels;
    cg_lanes places[CG_DIGITS];
    cg_lanes cofactor_inverse;
    cg_reciprocals reciprocals;
    cg_wide modulus;
} cg_block_multiplier;

/* Finds its primes when it is first used. Release with cg_block_multiplier_free. */
cg_block_multiplier *cg_block_multiplier_new(uint32_t threads);
void cg_block_multiplier_free(cg_block_multiplier *multiplier);

typedef struct {
    cg_wide_run runs[2];
    double slope;
    int doublings;
    bool is_chained; /* as in cg_powers */
} cg_block;

/* Adds terms [first, end) of the product, times 2^doublings, to out[term * step]. Each has a
 * relative error below 2^-99, and is 0 only if the true term is: Lemma 4 of cg-exactness(7). */
void cg_add_block_product(cg_wide *out, size_t first, size_t end, cg_block_multiplier *multiplier,
                          const cg_block *block);

/* ---- The steps of that, for callers that keep spectra ---- */

/* The lowest and highest logarithm of a run's terms after a tilt; false if all are 0. */
bool cg_tilted_range(double range[2], const cg_block_multiplier *multiplier, const cg_wide_run *run,
                     double slope);

/* The exponent of the unit in which tilted terms with this top are integers. */
int64_t cg_block_unit(double top);

/* The numbers start * ratio^i, for one stretch of i after another. Start from the first three
 * members, and 0. */
typedef struct {
    cg_wide start, ratio;
    /* Each is the one before times the ratio. That is slow, but short tables must keep those very
     * roundings: Lemma 15 of cg-exactness(7). */
    bool is_chained;
    bool is_placed;
    size_t position; /* of factors.next[0] */
    cg_factors factors;
} cg_powers;

/* Sets the powers that tilt by a ratio near 2^-slope, and those that undo it for a product whose
 * unit has this exponent. Makes the multiplier ready for products of so many terms. */
void cg_block_powers(cg_powers *tilt, cg_powers *untilt, cg_block_multiplier *multiplier,
                     double slope, int64_t unit, size_t terms);

/* Sets `length` residues: those of the run, and then zeros. Term i is tilted by power number
 * first_power + i, and is then below 2^top. One operand of a product must be `scaled`, for the way
 * back. */
void cg_tilt_run(cg_lanes *residues, size_t length, const cg_block_multiplier *multiplier,
                 const cg_wide_run *run, cg_powers *tilt, size_t first_power, bool scaled);

/* Adds `count` terms of a product, which were tilted by the powers from `first_power` on. */
void cg_untilt_run(cg_wide *out, size_t step, const cg_lanes *residues, size_t count,
                   const cg_block_multiplier *multiplier, cg_powers *untilt, size_t first_power);

#endif
