/* Ranking and unranking as one walk. A method offers the ways to go on from a prefix, in order,
 * each with the weight of its completions, until the locator takes one. */
#ifndef CG_KSET_LOCATOR_H
#define CG_KSET_LOCATOR_H

#include "kset/basic.h"

struct cg_locator {
    const cg_basic *basic;
    cg_basic_scratch *scratch;
    const cg_letters *given; /* the tuple to rank, or NULL */
    cg_letters *found;       /* the tuple being unranked, or NULL */
    size_t length;           /* of the prefix */
    mpz_ptr rank;
    bool prefix_weighed; /* a method sets this if its completions include the prefix's weight */
};

/* A method's `rank` and `unrank`, by its `locate`. */
void cg_locator_rank(mpz_t rank, const cg_letters *tuple, const cg_basic *basic,
                     cg_basic_scratch *scratch);
void cg_locator_unrank(cg_letters *tuple, mpz_t rank, const cg_basic *basic,
                       cg_basic_scratch *scratch);

/* Scratch for the method, of any value. Call it once. */
mpz_ptr cg_locator_integers(cg_locator *locator, size_t count);

/* Offers to go on with `copies` of the letter; more copies must be offered before fewer.
 * `completions` leaves out the weights of the prefix and of this letter, which is `fresh` if the
 * prefix does not hold it. */
bool cg_locator_offer(cg_locator *locator, uint64_t letter, uint64_t copies, bool fresh,
                      const mpz_t completions);

/* Offers to end the tuple here. */
bool cg_locator_offer_end(cg_locator *locator);

#endif
