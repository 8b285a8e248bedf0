/* A relaxed product of higher radix, for series that grow evenly.
 *
 * A "band" of side s holds the pairs of terms of which one, in the "head", is numbered from s to
 * 8s - 1, and the other from 8s on. The head is tilted and transformed once. Each new block of s
 * terms is transformed once, and its products with the 7 blocks of the other head are added to
 * spectra that wait their turn. So three levels of tiles cost less than half as much as one. */
#ifndef CG_COUNT_WIDE_BAND_H
#define CG_COUNT_WIDE_BAND_H

#include "arith/wide_block.h"
#include "count/plan.h"

enum {
    CG_BAND_RADIX = CG_TAPS + 1,
    CG_BAND_TERMS_PER_SIDE = 320 /* so many terms take more than twice the room of the spectra */
};

/* Start from {0}. While it is open, one tilt and one set of units serve all its blocks. */
typedef struct {
    cg_run taken;  /* the operands whose blocks it takes; none while it is closed */
    size_t origin; /* the first term of the block that opened it */
    size_t next;   /* the first term that the next spectrum to be added reaches */
    size_t resting_until;
    double slope, head_tops[2], top; /* `top` bounds a head's top plus that of a block */
    cg_powers tilts[2], untilt;
    cg_lanes *spectra;
} cg_wide_band;

/* What a band multiplies. Both operands have all the product's terms. */
typedef struct {
    const cg_convolution *shape;
    const cg_wide *operands[2];
    cg_wide *out;
    cg_block_multiplier *multiplier;
    size_t side;
} cg_band_job;

/* Offers it the blocks that end just before `term`. Those that are not `taken` afterwards are too
 * uneven, and must be multiplied in another way. Either way, all that the band holds for the next s
 * terms is added. */
void cg_band_offer(cg_wide_band *band, const cg_band_job *job, size_t term);

double cg_band_bytes(size_t side);

#endif
