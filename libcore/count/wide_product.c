#include "count/wide_product.h"

#include <math.h>

/* The lemmas are those of cg-exactness(7). */
enum {
    EDGE = 64,            /* measured: tiles of this side cost the same directly and as a block */
    BANDED_EDGE = 16,     /* the side of the first band */
    DIRECT_SIDE = 48,     /* thinner tiles are summed directly; Lemma 5 needs this */
    NEGLIGIBLE_BITS = 126 /* fewer than 2^27 tiles cross a term: Lemmas 5 and 6 */
};

/* A steeper envelope would lose whole bits in doubles: Lemma 6 of cg-exactness(7). */
#define MAX_RISE 0x1p44

/* The slope is that of the chord between the outermost terms. */
static bool find_envelope(cg_envelope *envelope, const cg_wide_product *product,
                          const cg_wide_run *run)
{
    size_t first = 0, last = run->count - 1;
    while (first < last && run->terms[first * run->step].high == 0)
        first++;
    while (first < last && run->terms[last * run->step].high == 0)
        last--;
    const int64_t rise =
        run->terms[last * run->step].exponent - run->terms[first * run->step].exponent;
    double range[2];
    envelope->slope = first < last ? (double)rise / (double)(last - first) : 0;
    if (fabs(envelope->slope) * (double)run->count > MAX_RISE)
        envelope->slope = 0;
    const bool any = cg_tilted_range(range, product->multiplier, run, envelope->slope);
    envelope->top = range[1];
    return any;
}

static void runs_of(cg_wide_run runs[2], const cg_wide_product *product, const cg_tile *tile)
{
    const size_t step = product->shape.step;
    runs[0] = (cg_wide_run){product->left + tile->left * step, step, tile->left_terms, 0};
    runs[1] = (cg_wide_run){product->right + tile->right * step, step, tile->right_terms, 0};
}

static void put_off(cg_wide_product *product, cg_tile tile)
{
    cg_wide_run runs[2];
    runs_of(runs, product, &tile);
    cg_waiting_tile waiting = {.tile = tile};
    if (tile.left + tile.right >= product->shape.terms ||
        !find_envelope(&waiting.left, product, &runs[0]) ||
        !find_envelope(&waiting.right, product, &runs[1]))
        return;
    CG_PUSH(product->waiting, waiting);
    product->calm_until = 0;
}

/* The left terms that contribute to the tile's term `local`. Both are numbered from the tile's
 * corner. */
static cg_run crossing(const cg_tile *tile, size_t local)
{
    const size_t first = local + 1 - CG_MIN(local + 1, tile->right_terms);
    return (cg_run){first, CG_MIN(local + 1, tile->left_terms) - first};
}

/* A bound on the logarithm of what a tile adds to a term. Of the last 2, one bit is for a doubled
 * tile and one for rounding. */
static double bound_at(const cg_waiting_tile *waiting, size_t local)
{
    const cg_run run = crossing(&waiting->tile, local);
    const size_t i =
        waiting->left.slope > waiting->right.slope ? run.first + run.count - 1 : run.first;
    return waiting->left.top + waiting->left.slope * (double)(int64_t)i + waiting->right.top +
           waiting->right.slope * (double)(int64_t)(local - i) + cg_bit_length(run.count) + 2;
}

static size_t terms_in(const cg_tile *tile)
{
    return tile->left_terms + tile->right_terms - 1;
}

/* From one term to the next, a tile's bound rises by at most its greater slope, apart from its
 * count of pairs. */
static void forecast(cg_wide_product *product, size_t term)
{
    product->calm = (cg_envelope){-INFINITY, -MAX_RISE};
    product->calm_from = term;
    product->calm_until = term + EDGE;
    for (size_t i = 0; i < product->waiting.count; i++) {
        const cg_waiting_tile *waiting = &product->waiting.items[i];
        const size_t start = waiting->tile.left + waiting->tile.right;
        if (term < start) {
            product->calm_until = CG_MIN(product->calm_until, start);
            continue;
        }
        const double bound = bound_at(waiting, term - start) + cg_bit_length(EDGE) + 1;
        const double slope = CG_MAX(waiting->left.slope, waiting->right.slope);
        product->calm =
            (cg_envelope){CG_MAX(product->calm.top, bound), CG_MAX(product->calm.slope, slope)};
    }
}

/* Drops the tiles that end before this term. Of the rest, takes out the one with the largest bound,
 * unless even that is negligible. */
static bool take_largest(cg_waiting_tile *taken, cg_wide_product *product, size_t term)
{
    double largest = (double)(product->out[term * product->shape.step].exponent - NEGLIGIBLE_BITS);
    if (term < product->calm_until &&
        product->calm.top + product->calm.slope * (double)(int64_t)(term - product->calm_from) <=
            largest)
        return false;
    size_t kept = 0, found = SIZE_MAX;
    cg_waiting_tile *waiting = product->waiting.items;
    for (size_t i = 0; i < product->waiting.count; i++) {
        const size_t start = waiting[i].tile.left + waiting[i].tile.right;
        if (term >= start + terms_in(&waiting[i].tile))
            continue;
        const double bound = term < start ? -INFINITY : bound_at(&waiting[i], term - start);
        if (bound > largest) {
            largest = bound;
            found = kept;
        }
        if (kept++ != i)
            waiting[kept - 1] = waiting[i];
    }
    if (found != SIZE_MAX) {
        *taken = waiting[found];
        waiting[found] = waiting[--kept];
    }
    product->waiting.count = kept;
    if (found == SIZE_MAX && term >= product->calm_until)
        forecast(product, term);
    return found != SIZE_MAX;
}

/* A part below 2^-128 of the sum would not change it. */
static void add_directly(cg_wide *sum, const cg_block_multiplier *multiplier, const cg_wide *left,
                         const cg_wide *right, size_t step, size_t term, cg_run run, int doublings)
{
    if (run.count == 0)
        return;
    cg_wide part =
        multiplier->kernels->dot(left + run.first * step, right + (term - run.first) * step, step,
                                 run.count, sum->exponent - 128 - doublings);
    part.exponent += part.high ? doublings : 0;
    *sum = cg_wide_add(*sum, part);
}

static void halve(cg_wide_product *product, cg_tile tile)
{
    cg_tile other = tile;
    if (tile.left_terms >= tile.right_terms) {
        tile.left_terms /= 2;
        other.left += tile.left_terms;
        other.left_terms -= tile.left_terms;
    } else {
        tile.right_terms /= 2;
        other.right += tile.right_terms;
        other.right_terms -= tile.right_terms;
    }
    put_off(product, tile);
    put_off(product, other);
}

static bool level(cg_wide_run *run, const cg_wide_product *product, double slope)
{
    double range[2];
    cg_tilted_range(range, product->multiplier, run, slope);
    run->top = range[1];
    return range[1] - range[0] <= CG_MAX_SPREAD - 1;
}

/* The tiles of an online product are few at the top, and halving them saves most of its memory. */
static size_t longest_transform(const cg_convolution *shape)
{
    const uint32_t bits =
        shape->online ? CG_MAX(cg_bit_length(shape->terms), 18) - 2 : CG_ROOT_BITS;
    return (size_t)1 << CG_MIN(bits, CG_ROOT_BITS);
}

static void work_out(cg_wide_product *product, const cg_waiting_tile *waiting, size_t term)
{
    const cg_tile *tile = &waiting->tile;
    const size_t step = product->shape.step, start = tile->left + tile->right;
    const size_t end = CG_MIN(terms_in(tile), product->shape.terms - start);
    cg_wide *out = product->out + start * step;
    cg_block block = {.doublings = tile->doubled,
                      .is_chained = product->shape.terms < CG_LONG_PRODUCT};
    cg_wide_run *runs = block.runs;
    runs_of(runs, product, tile);
    if (CG_MIN(tile->left_terms, tile->right_terms) <= DIRECT_SIDE) {
        for (size_t local = term - start; local < end; local++)
            add_directly(out + local * step, product->multiplier, runs[0].terms, runs[1].terms,
                         step, local, crossing(tile, local), tile->doubled);
        return;
    }
    block.slope = (waiting->left.slope * (double)tile->left_terms +
                   waiting->right.slope * (double)tile->right_terms) /
                  (double)(tile->left_terms + tile->right_terms);
    if (terms_in(tile) <= longest_transform(&product->shape) &&
        level(&runs[0], product, block.slope) && level(&runs[1], product, block.slope))
        cg_add_block_product(out, term - start, end, product->multiplier, &block);
    else
        halve(product, *tile);
}

/* Returns its side, or 0 if its spectra would take more than half as much room as the product.
 * That also keeps bands out of the short tables whose last bits the Boltzmann sampler reads. */
static size_t band_side(const cg_convolution *shape, size_t band)
{
    if (band >= CG_BANDS || !shape->online || shape->left_terms != shape->terms ||
        shape->right_terms != shape->terms)
        return 0;
    const size_t side = (size_t)BANDED_EDGE << (3 * band);
    return side * CG_BAND_TERMS_PER_SIDE <= shape->terms ? side : 0;
}

static size_t edge_of(const cg_wide_product *product)
{
    if (product->is_steep)
        return CG_BAND_RADIX * BANDED_EDGE;
    return band_side(&product->shape, 0) ? BANDED_EDGE : EDGE;
}

static bool is_in_band(const cg_convolution *shape, const cg_tile *tile)
{
    const size_t near = CG_MIN(tile->left, tile->right), far = CG_MAX(tile->left, tile->right);
    for (size_t band = 0, side = 0; (side = band_side(shape, band)) != 0; band++)
        if (near < CG_BAND_RADIX * side)
            return far >= CG_BAND_RADIX * side;
    return false;
}

static void put_off_unless_known(cg_wide_product *product, cg_tile tile, size_t unknown)
{
    if (tile.left + tile.right + terms_in(&tile) > unknown)
        put_off(product, tile);
}

/* What a band does not take becomes tiles of a head and a block. The head is cut in two, since if
 * it falls steeply the second part is negligible. */
static void put_off_blocks(cg_wide_product *product, cg_run taken, size_t side, size_t term,
                           size_t unknown)
{
    const size_t cuts[] = {side, CG_BAND_RADIX / 2 * side, CG_BAND_RADIX * side};
    const bool is_square = product->shape.square;
    const bool takes_left = taken.count > 0 && taken.first == 0;
    const bool takes_right = is_square || (taken.count > 0 && taken.first + taken.count == 2);
    for (size_t i = 0; i < 2; i++) {
        const size_t head = cuts[i + 1] - cuts[i];
        if (!takes_right)
            put_off_unless_known(product, (cg_tile){cuts[i], head, term - side, side, false},
                                 unknown);
        if (!takes_left)
            put_off_unless_known(product, (cg_tile){term - side, side, cuts[i], head, is_square},
                                 unknown);
    }
}

/* Bands rest while the terms are known. */
static void add_new_tiles(cg_wide_product *product, size_t term, size_t unknown)
{
    const cg_convolution *shape = &product->shape;
    cg_tile tiles[CG_MAX_NEW_TILES];
    const size_t count = cg_new_tiles(tiles, shape, term, edge_of(product));
    for (size_t i = 0; i < count; i++)
        if (!is_in_band(shape, &tiles[i]))
            put_off_unless_known(product, tiles[i], unknown);
    for (size_t band = product->is_steep, side = 0;
         count > 0 && (side = band_side(shape, band)) != 0 && (term & (side - 1)) == 0 &&
         term > CG_BAND_RADIX * side;
         band++) {
        if (!product->bands)
            product->bands = cg_alloc(CG_BANDS, sizeof *product->bands);
        const cg_band_job job = {
            shape, {product->left, product->right}, product->out, product->multiplier, side};
        if (term >= unknown)
            cg_band_offer(&product->bands[band], &job, term);
        const cg_run taken = product->bands[band].taken;
        if (term >= unknown && taken.count == 0 && term == (CG_BAND_RADIX + 1) * BANDED_EDGE)
            product->is_steep = true;
        else
            put_off_blocks(product, taken, side, term, unknown);
    }
}

/* A product turns steep at the first block of its first band. The edges then widen step by step,
 * since tiles hold the pairs of the terms before that block. */
static size_t edge_at(const cg_wide_product *product, size_t term)
{
    const size_t edge = edge_of(product);
    return product->is_steep ? CG_MIN(edge, term + 1 - edge) : edge;
}

void cg_finish_wide_term(cg_wide_product *product, size_t term)
{
    const size_t step = product->shape.step;
    if (term % BANDED_EDGE == 0)
        add_new_tiles(product, term, 0);
    cg_run edges[2];
    cg_edge_runs(edges, &product->shape, term, edge_at(product, term));
    const bool is_mirrored = product->shape.square && product->bands && edges[1].count > 0;
    for (size_t i = 0; i < (is_mirrored ? 1 : 2); i++)
        add_directly(product->out + term * step, product->multiplier, product->left, product->right,
                     step, term, edges[i], is_mirrored);
    for (cg_waiting_tile taken; take_largest(&taken, product, term);)
        work_out(product, &taken, term);
}

void cg_pass_wide_term(cg_wide_product *product, size_t term, size_t unknown)
{
    add_new_tiles(product, term, unknown);
}

double cg_wide_product_bytes(const cg_convolution *shape)
{
    double bytes = 0;
    for (size_t band = 0; band < CG_BANDS; band++)
        bytes += cg_band_bytes(band_side(shape, band));
    return bytes;
}

void cg_wide_product_clear(cg_wide_product *product)
{
    free(product->waiting.items);
    for (size_t band = 0; product->bands && band < CG_BANDS; band++)
        free(product->bands[band].spectra);
    free(product->bands);
}
