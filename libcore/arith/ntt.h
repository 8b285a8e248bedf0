/* Number-theoretic transforms modulo a batch of primes. */
#ifndef CG_ARITH_NTT_H
#define CG_ARITH_NTT_H

#include "arith/kernels.h"
#include "base/crew.h"

/* Start from {0}, and set the batch before use. For one caller at a time. */
typedef struct {
    const cg_kernels *kernels;
    const cg_batch *batch;
    cg_lanes *roots; /* in bit-reversed order */
    size_t root_count;
    cg_lanes *first, *second; /* room for two transforms */
    size_t capacity;
    cg_crew *crew; /* that shares a long transform; may be NULL, and is not owned */
} cg_ntt;

void cg_ntt_set_batch(cg_ntt *ntt, const cg_batch *batch);
void cg_ntt_clear(cg_ntt *ntt);

/* Makes room for a product of this many terms, at most 2^CG_ROOT_BITS, and returns the length of
 * its transform. */
size_t cg_ntt_reserve(cg_ntt *ntt, size_t terms);

void cg_ntt_forward(const cg_ntt *ntt, cg_lanes *values, size_t length);

/* Undoes that, and multiplies by `factor`. The values may be up to 1.7p. */
void cg_ntt_inverse(const cg_ntt *ntt, cg_lanes *values, const cg_lanes *factor, size_t length);

/* Changes `count` values of the first transform, from number `first`. Threads may call it at once.
 */
typedef void cg_pointwise(const void *context, size_t first, size_t count);

typedef struct {
    cg_lanes *values[2];
    size_t inputs; /* how many of those are to be transformed */
    size_t length;
    cg_pointwise *pointwise;
    const void *context;
} cg_ntt_job;

/* Transforms the inputs, applies the function, and transforms values[0] back, which multiplies it
 * by the length. Each stretch goes there and back while it is in the cache. The results are up
 * to 1.7p.
 */
void cg_ntt_convolve(const cg_ntt *ntt, const cg_ntt_job *job);

/* That for the product of ntt->first and ntt->second. */
void cg_ntt_multiply_polynomials(const cg_ntt *ntt, size_t length);

/* `factor` divided by the length of a transform. */
cg_lanes cg_ntt_scale(const cg_ntt *ntt, const cg_lanes *factor, size_t length);

/* The bytes that a cg_ntt takes for products of this many terms. */
double cg_ntt_bytes(size_t terms);

#endif
