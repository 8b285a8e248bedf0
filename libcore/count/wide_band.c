#include "count/wide_band.h"

#include <math.h>

enum {
    /* In blocks of s values: the spectra of two new blocks, the upper half of the last result, the
     * spectra that wait, and those of both heads. The last two are interleaved, for the filter. */
    INPUTS = 0,
    CARRY = INPUTS + 4,
    SUMS = CARRY + 1,
    TAPS = SUMS + 2 * (CG_TAPS - 1),
    ALL_BLOCKS = TAPS + 4 * CG_TAPS,
    REST_BLOCKS = 16,      /* from one opening to the next, which repays its cost */
    LONGEST_OPEN = 1 << 22 /* terms; the powers of the ratio stay as exact as in one tile */
};

#define STEEPEST 65536.0

double cg_band_bytes(size_t side)
{
    return (double)(side * ALL_BLOCKS * sizeof(cg_lanes));
}

static cg_lanes *room(const cg_wide_band *band, const cg_band_job *job, size_t block)
{
    return band->spectra + block * job->side;
}

static cg_wide_run run_of(const cg_band_job *job, size_t operand, size_t first, size_t count)
{
    return (cg_wide_run){job->operands[operand] + first * job->shape->step, job->shape->step, count,
                         0};
}

/* The levels of the new blocks, each with the top of the head that it meets. */
static void measure_blocks(double range[2], const cg_wide_band *band, const cg_band_job *job,
                           size_t first)
{
    range[0] = INFINITY, range[1] = -INFINITY;
    for (size_t i = band->taken.first; i < band->taken.first + band->taken.count; i++) {
        const cg_wide_run run = run_of(job, i, first, job->side);
        const double shift = band->head_tops[1 - i] - band->slope * (double)(first - band->origin);
        double own[2];
        cg_tilted_range(own, job->multiplier, &run, band->slope);
        range[0] = fmin(range[0], own[0] + shift);
        range[1] = fmax(range[1], own[1] + shift);
    }
}

static bool fits(const cg_wide_band *band, const cg_band_job *job, size_t first)
{
    double range[2];
    measure_blocks(range, band, job, first);
    return range[1] <= band->top && range[0] >= band->top - (CG_MAX_SPREAD - 1) &&
           first - band->origin < LONGEST_OPEN;
}

/* That of the chord over the later half of the terms so far. */
static bool find_slope(cg_wide_band *band, const cg_band_job *job, size_t term)
{
    const cg_wide *terms = job->operands[band->taken.first];
    const size_t step = job->shape->step;
    size_t first = term / 2, last = term - 1;
    for (size_t i = 0; i < job->side && !terms[first * step].high; i++)
        first++;
    for (size_t i = 0; i < job->side && !terms[last * step].high; i++)
        last--;
    if (!terms[first * step].high || !terms[last * step].high)
        return false;
    band->slope = (double)(terms[last * step].exponent - terms[first * step].exponent) /
                  (double)(last - first);
    return fabs(band->slope) < STEEPEST;
}

/* Finds a tilt and a top under which these operands' blocks can be taken. */
static bool level_blocks(cg_wide_band *band, const cg_band_job *job, size_t term, cg_run operands)
{
    double range[2];
    band->taken = operands;
    if (!find_slope(band, job, term))
        return false;
    for (size_t i = operands.first; i < operands.first + operands.count; i++) {
        const cg_wide_run head = run_of(job, 1 - i, job->side, CG_TAPS * job->side);
        if (!cg_tilted_range(range, job->multiplier, &head, band->slope) ||
            range[1] - range[0] > CG_MAX_SPREAD - 2)
            return false;
        band->head_tops[1 - i] = ceil(range[1]);
    }
    band->origin = term - job->side;
    measure_blocks(range, band, job, band->origin);
    band->top = ceil((range[0] + range[1] + CG_MAX_SPREAD - 2) / 2);
    return range[0] <= range[1] && range[1] - range[0] < CG_MAX_SPREAD - 8;
}

/* The operand whose new block adds more to the product. */
static size_t heavier_operand(const cg_band_job *job, size_t term)
{
    double levels[2] = {0, 0}, range[2];
    for (size_t i = 0; i < 4; i++) {
        const cg_wide_run run = run_of(job, i % 2, i < 2 ? term - job->side : job->side, job->side);
        cg_tilted_range(range, job->multiplier, &run, 0);
        levels[i < 2 ? i : 3 - i] += range[1];
    }
    return levels[1] > levels[0];
}

static void set_taps(cg_wide_band *band, const cg_band_job *job, size_t input, size_t k)
{
    const cg_ntt *ntt = &job->multiplier->ntt;
    const size_t side = job->side, other = 1 - (band->taken.first + input);
    const cg_lanes zero = {{0}};
    cg_lanes *spectrum = room(band, job, INPUTS),
             *taps = room(band, job, TAPS) + input * CG_TAPS + k;
    cg_wide_run block = run_of(job, other, (k + 1) * side, side);
    block.top = band->head_tops[other];
    cg_tilt_run(spectrum, 2 * side, job->multiplier, &block, &band->tilts[0], k * side, true);
    cg_ntt_forward(ntt, spectrum, 2 * side);
    for (size_t i = 0; i < 2 * side; i++)
        ntt->kernels->add(taps + i * band->taken.count * CG_TAPS, spectrum + i, &zero, 1,
                          ntt->batch);
}

/* Where the operands grow at different rates, the blocks of one are mostly negligible. */
static void open_band(cg_wide_band *band, const cg_band_job *job, size_t term)
{
    const size_t side = job->side;
    const bool is_square = job->shape->square;
    band->resting_until = term + REST_BLOCKS * side;
    if (!level_blocks(band, job, term, (cg_run){0, is_square ? 1 : 2}) &&
        (is_square || !level_blocks(band, job, term, (cg_run){heavier_operand(job, term), 1}))) {
        band->taken.count = 0;
        return;
    }
    cg_block_powers(&band->tilts[0], &band->untilt, job->multiplier, band->slope,
                    cg_block_unit(band->top) + cg_block_unit(0) + is_square, 2 * side);
    band->tilts[1] = band->tilts[0];
    if (!band->spectra)
        band->spectra = cg_alloc_aligned(side * ALL_BLOCKS, sizeof(cg_lanes));
    memset(room(band, job, CARRY), 0, (TAPS - CARRY) * side * sizeof(cg_lanes));
    for (size_t i = 0; i < band->taken.count * CG_TAPS; i++)
        set_taps(band, job, i / CG_TAPS, i % CG_TAPS);
    band->next = term;
}

typedef struct {
    const cg_wide_band *band;
    const cg_band_job *job;
} intake;

static void filter_points(const void *context, size_t first, size_t count)
{
    const cg_wide_band *band = ((const intake *)context)->band;
    const cg_band_job *job = ((const intake *)context)->job;
    const cg_ntt *ntt = &job->multiplier->ntt;
    cg_lanes *const inputs[] = {room(band, job, INPUTS) + first,
                                room(band, job, INPUTS + 2) + first};
    ntt->kernels->filter(inputs, band->taken.count,
                         room(band, job, TAPS) + first * band->taken.count * CG_TAPS,
                         room(band, job, SUMS) + first * (CG_TAPS - 1), count, ntt->batch);
}

/* Passes the inputs through the filter, and adds the next s terms to the product. Zeros need no
 * transform. The upper half of the result waits for the next, so each term leaves the residues
 * once.
 */
static void advance(cg_wide_band *band, const cg_band_job *job, bool has_inputs)
{
    const cg_ntt *ntt = &job->multiplier->ntt;
    const size_t side = job->side, first = band->next, step = job->shape->step;
    cg_lanes *result = room(band, job, INPUTS), *carry = room(band, job, CARRY);
    band->next += side;
    if (first >= job->shape->terms)
        return;
    if (!has_inputs)
        memset(result, 0, 2 * side * band->taken.count * sizeof *result);
    cg_ntt_convolve(ntt, &(cg_ntt_job){{result, result + 2 * side},
                                       has_inputs ? band->taken.count : 0,
                                       2 * side,
                                       filter_points,
                                       &(intake){band, job}});
    ntt->kernels->add(result, result, carry, side, ntt->batch);
    memcpy(carry, result + side, side * sizeof *carry);
    cg_untilt_run(job->out + first * step, step, result, CG_MIN(side, job->shape->terms - first),
                  job->multiplier, &band->untilt, first - side - band->origin);
}

void cg_band_offer(cg_wide_band *band, const cg_band_job *job, size_t term)
{
    const size_t side = job->side, first = term - side;
    if (band->taken.count > 0 && !fits(band, job, first)) {
        for (size_t k = 0; k < CG_TAPS; k++)
            advance(band, job, false);
        band->taken.count = 0;
    }
    if (band->taken.count == 0 && term >= band->resting_until)
        open_band(band, job, term);
    if (band->taken.count == 0)
        return;
    for (size_t input = 0; input < band->taken.count; input++) {
        const size_t operand = band->taken.first + input;
        cg_wide_run block = run_of(job, operand, first, side);
        block.top = band->top - band->head_tops[1 - operand];
        cg_tilt_run(room(band, job, INPUTS + 2 * input), 2 * side, job->multiplier, &block,
                    &band->tilts[input], first - band->origin, false);
    }
    advance(band, job, true);
}
