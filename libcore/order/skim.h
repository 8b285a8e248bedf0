/* A quick way to rank short unlabelled structures. It matches the brackets, and does not read again
 * a part whose text it has seen before. It reports no errors: it gives up, and leaves the text to
 * the ranker. Each thread keeps its own. */
#ifndef CG_ORDER_SKIM_H
#define CG_ORDER_SKIM_H

#include "order/tally.h"

typedef struct cg_skimmer cg_skimmer;

/* The tally, whose tables have counts, outlives it. */
cg_skimmer *cg_skimmer_new(cg_tally *tally);
void cg_skimmer_free(cg_skimmer *skimmer);

/* The ranked whole, valid until the next use of the skimmer or the tally; or NULL. */
const cg_ranked *cg_skim(cg_skimmer *skimmer, const char *text, size_t length);

#endif
