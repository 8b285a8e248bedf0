/* Number-theoretic transforms modulo a batch of primes. */
#ifndef CG_COUNT_TRANSFORM_H
#define CG_COUNT_TRANSFORM_H

#include "count/kernels.h"

/* Start from {0}, and set the batch before use. One thread's. */
typedef struct {
    const cg_kernels *kernels;
    const cg_batch *batch;
    cg_lanes *roots; /* in bit-reversed order */
    size_t root_count;
    cg_lanes *first, *second; /* room for two transforms */
    size_t capacity;
} cg_transformer;

void cg_transformer_set_batch(cg_transformer *transformer, const cg_batch *batch);
void cg_transformer_clear(cg_transformer *transformer);

/* Makes room for a product of this many terms, at most 2^CG_ROOT_BITS, and returns the length of
 * its transform. */
size_t cg_transformer_reserve(cg_transformer *transformer, size_t terms);

/* Pads the first `used` values with zeros, and transforms them. */
void cg_transform(const cg_transformer *transformer, cg_lanes *values, size_t used, size_t length);

/* Given two transforms, leaves the first `wanted` terms of their product, times `factor`, in
 * `first`. */
void cg_transform_product(const cg_transformer *transformer, cg_lanes *first,
                          const cg_lanes *second, const cg_lanes *factor, size_t wanted,
                          size_t length);

/* The bytes that a transformer takes for products of this many terms. */
double cg_transformer_bytes(size_t terms);

#endif
