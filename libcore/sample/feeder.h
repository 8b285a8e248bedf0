/* The walk of walk.h, with the same choices, that feeds a format in place of writing the term. It
 * keeps the pieces of leaves and of the text cache.
 *
 * It only saves time. It does not take PowerSets, Pointed or External, and it takes large
 * structures only for a format that strings atoms together, in a class with no sets or cycles. */
#ifndef CG_SAMPLE_FEEDER_H
#define CG_SAMPLE_FEEDER_H

#include "sample/walk.h"

/* For one thread. */
typedef struct cg_feeder cg_feeder;

/* The walker must outlive it. */
cg_feeder *cg_feeder_new(cg_walker *walker);
void cg_feeder_free(cg_feeder *feeder);

/* Whether it is worth trying with this viewer, which is then used until the next call. */
bool cg_feeder_takes(cg_feeder *feeder, cg_viewer *viewer);

/* Appends a structure of the start class. If it returns false, it has appended nothing, and the
 * stream is undefined. */
bool cg_feeder_draw(cg_text *out, cg_feeder *feeder, int64_t size, cg_rng *rng);

#endif
