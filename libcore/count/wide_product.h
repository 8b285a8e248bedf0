/* The relaxed product of two series of wide numbers: term by term, in quasi-linear time. Each term
 * has a relative error below 2^-97, beyond that of the operands: Lemma 6 of cg-exactness(7).
 *
 * Counts span any number of orders of magnitude, so a tile (plan.h) waits for as long as a bound
 * shows that it is negligible. Once it is not, it is multiplied as a block if its runs are nearly
 * geometric, and is halved otherwise. At worst the halving ends in direct sums, which costs time
 * but no precision. */
#ifndef CG_COUNT_WIDE_PRODUCT_H
#define CG_COUNT_WIDE_PRODUCT_H

#include "count/wide_band.h"

/* Term i of a run is below 2^(top + i slope). */
typedef struct {
    double top, slope;
} cg_envelope;

typedef struct {
    cg_tile tile;
    cg_envelope left, right;
} cg_waiting_tile;

enum {
    CG_BANDS = 4,
    CG_LONG_PRODUCT = 2048 /* terms; a shorter one must keep its roundings: Lemma 15 */
};

/* Start from the first five members, and 0. */
typedef struct {
    cg_convolution shape;
    const cg_wide *left, *right;
    cg_wide *out; /* at term 0; all 0 at first, and holding partial sums until a term is finished */
    cg_block_multiplier *multiplier;
    CG_ARRAY(cg_waiting_tile) waiting;
    /* Before term `calm_until`, no waiting tile adds as much as 2^(top + slope (term - calm_from)).
     */
    cg_envelope calm;
    size_t calm_from, calm_until;
    cg_wide_band *bands; /* CG_BANDS of them, if the product is long */
    bool is_steep;       /* the first band's pairs are summed directly */
} cg_wide_product;

/* What it holds at most while it is computed, beside its terms. */
double cg_wide_product_bytes(const cg_convolution *shape);
void cg_wide_product_clear(cg_wide_product *product);

/* Call for each term in turn, once the operands are known up to that term. */
void cg_finish_wide_term(cg_wide_product *product, size_t term);

/* In place of that, for a term that is known, as all are below `unknown`. */
void cg_pass_wide_term(cg_wide_product *product, size_t term, size_t unknown);

#endif
