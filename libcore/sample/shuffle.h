/* The labels of a sample: a uniform shuffle of 1..n, handed to the atoms from left to right. */
#ifndef CG_SAMPLE_SHUFFLE_H
#define CG_SAMPLE_SHUFFLE_H

#include "base/random.h"
#include "standard/grammar.h"

/* Adds value, value + step, ... to a shuffled array of `first` entries, until it has `end`. */
void cg_shuffle_in(uint32_t *entries, size_t first, size_t end, uint32_t value, uint32_t step,
                   cg_rng *rng);

static inline void cg_shuffle_labels(uint32_t *labels, size_t count, cg_rng *rng)
{
    cg_shuffle_in(labels, 0, count, 1, 1, rng);
}

/* Puts the labels of a RUN into the order in which they print. */
void cg_order_run(uint32_t *labels, size_t count, cg_symmetry symmetry);

#endif
