/* Inputs are cut to 176-bit integers and lie within 2^72 of the greatest such integer, so each has
 * a relative error below 2^-104. Lemma 4 of cg-exactness(7) adds the errors of the powers of the
 * ratio. */
#include "arith/wide_block.h"

#include "base/memory.h"

#include <math.h>

/* Longer runs are cut into stretches, each with its own powers, for the threads. */
enum { STRETCH = 2048 };

cg_block_multiplier *cg_block_multiplier_new(uint32_t threads)
{
    cg_block_multiplier *multiplier = cg_alloc_aligned(1, sizeof *multiplier);
    *multiplier = (cg_block_multiplier){.ntt.crew = cg_crew_new(threads),
                                        .kernels = cg_choose_wide_kernels()};
    return multiplier;
}

void cg_block_multiplier_free(cg_block_multiplier *multiplier)
{
    cg_crew_free(multiplier->ntt.crew);
    cg_ntt_clear(&multiplier->ntt);
    free(multiplier->batch);
    free(multiplier);
}

static void make_ready(cg_block_multiplier *m)
{
    m->batch = cg_batches_new(1, NULL);
    cg_ntt_set_batch(&m->ntt, m->batch);
    mpz_t modulus, value;
    mpz_init_set_ui(modulus, 1);
    mpz_init(value);
    for (size_t i = 0; i < CG_DIGITS; i++) {
        mpz_ui_pow_ui(value, 2, i * CG_DIGIT_BITS);
        m->places[i] = cg_lanes_of_integer(m->batch, value);
    }
    for (size_t i = 0; i < CG_LANES; i++)
        mpz_mul_ui(modulus, modulus, (uint64_t)m->batch->prime.lane[i]);
    for (size_t i = 0; i < CG_LANES; i++) {
        const uint64_t prime = (uint64_t)m->batch->prime.lane[i];
        mpz_divexact_ui(value, modulus, prime);
        m->cofactor_inverse.lane[i] = (double)mpz_fdiv_ui(value, prime);
        mpz_ui_pow_ui(value, 2, UINT64_C(64) * CG_FRACTION_LIMBS);
        mpz_cdiv_q_ui(value, value, prime);
        m->reciprocals.primes[i] = prime;
        for (size_t limb = 0; limb < CG_FRACTION_LIMBS; limb++)
            m->reciprocals.limbs[i][limb] = mpz_getlimbn(value, (mp_size_t)limb);
        for (size_t digit = 0; digit < CG_FRACTION_DIGITS; digit++)
            m->reciprocals.digits[i][digit] = mpz_fdiv_q_ui(value, value, UINT64_C(1) << 52);
    }
    m->cofactor_inverse = cg_lanes_inverse(m->batch, &m->cofactor_inverse);
    m->modulus = cg_wide_of_limbs(mpz_limbs_read(modulus), mpz_size(modulus), 0);
    mpz_clears(modulus, value, NULL);
}

bool cg_tilted_range(double range[2], const cg_block_multiplier *multiplier, const cg_wide_run *run,
                     double slope)
{
    multiplier->kernels->levels(range, run->terms, run->step, run->count, slope);
    const bool any = range[0] <= range[1];
    range[0]--;
    return any;
}

/* With a bit to spare. */
int64_t cg_block_unit(double top)
{
    return (int64_t)ceil(top) + 1 - CG_INPUT_BITS;
}

/* 2^(60 + fraction) for a fraction in [0, 1], rounded to 53 bits. The series is summed in integers:
 * the last bit of libm's exp2 varies between systems, and would reach seeded samples through the
 * table (Lemma 15 of cg-exactness(7)). */
static uint64_t fractional_power(double fraction)
{
    enum { SERIES_TERMS = 18 }; /* the next is below 2^-66 */
    const uint64_t ln2 = UINT64_C(0xB17217F7D1CF79AC), one = UINT64_C(1) << 62;
    const uint64_t exponent = (uint64_t)((cg_u128)(uint64_t)(fraction * 0x1p63) * ln2 >> 63);
    uint64_t sum = one;
#pragma GCC unroll 18
    for (uint64_t k = SERIES_TERMS; k > 0; k--)
        sum = one + (uint64_t)((cg_u128)sum * exponent >> 64) / k;
    return (uint64_t)((double)sum / 4);
}

void cg_block_powers(cg_powers *tilt, cg_powers *untilt, cg_block_multiplier *multiplier,
                     double slope, int64_t unit, size_t terms)
{
    if (!multiplier->batch)
        make_ready(multiplier);
    cg_ntt_reserve(&multiplier->ntt, terms);
    const double whole = floor(-slope);
    const cg_wide ratio = cg_wide_of(fractional_power(-slope - whole), (int64_t)whole + 68);
    *tilt = (cg_powers){.start = CG_WIDE_ONE, .ratio = ratio};
    *untilt =
        (cg_powers){.start = multiplier->modulus, .ratio = cg_wide_divide(CG_WIDE_ONE, ratio)};
    untilt->start.exponent += unit;
}

static void chain_factors(cg_powers *powers, cg_wide first)
{
    cg_wide *next = powers->factors.next;
    next[0] = first;
    for (size_t i = 1; i < CG_LANES; i++)
        next[i] = cg_wide_multiply(next[i - 1], powers->ratio);
}

static void place_powers(cg_powers *powers, size_t position)
{
    if (powers->is_placed && powers->position == position)
        return;
    chain_factors(powers, cg_wide_multiply(powers->start, cg_wide_to_the(powers->ratio, position)));
    powers->factors.leap = cg_wide_to_the(powers->ratio, CG_LANES);
    powers->position = position;
    powers->is_placed = true;
}

/* A run on its way into residues, or on its way back if `out` is set. */
typedef struct {
    const cg_block_multiplier *multiplier;
    const cg_wide *terms;
    cg_wide *out;
    cg_lanes *residues;
    const cg_lanes *results, *places;
    size_t step, count, length, first_power;
    int64_t unit;
    const cg_powers *powers;
} conversion;

static void convert(const conversion *c, cg_powers *powers, size_t first, size_t end)
{
    const cg_block_multiplier *m = c->multiplier;
    place_powers(powers, c->first_power + first);
    for (size_t count = 0; first < end; first += count) {
        count = CG_MIN(end - first, powers->is_chained ? CG_LANES : CG_DIGIT_RUN);
        const cg_wide last = powers->factors.next[CG_LANES - 1];
        if (c->out) {
            m->kernels->untilt(c->out + first * c->step, c->step, c->results + first, count,
                               &powers->factors, &m->reciprocals);
        } else {
            cg_digit_run digits;
            m->kernels->tilt(&digits, c->terms + first * c->step, c->step, count, &powers->factors,
                             c->unit);
            m->ntt.kernels->reduce_digits(c->residues + first, &digits, c->places, count, m->batch);
        }
        if (powers->is_chained)
            chain_factors(powers, cg_wide_multiply(last, powers->ratio));
        powers->position += (count + CG_LANES - 1) / CG_LANES * CG_LANES;
    }
}

static void pad(const conversion *c, size_t first, size_t end)
{
    first = CG_MAX(first, c->count);
    if (first < end)
        memset(c->residues + first, 0, (end - first) * sizeof *c->residues);
}

static void convert_stretch(void *context, size_t index, uint32_t thread)
{
    (void)thread;
    const conversion *c = context;
    const size_t first = index * STRETCH, end = CG_MIN(first + STRETCH, c->length);
    cg_powers own = *c->powers;
    if (first < c->count)
        convert(c, &own, first, CG_MIN(end, c->count));
    pad(c, first, end);
}

static void convert_all(conversion *c, cg_powers *powers)
{
    c->powers = powers;
    if (c->count > STRETCH && !powers->is_chained) {
        cg_crew_run(c->multiplier->ntt.crew, (c->length - 1) / STRETCH + 1, convert_stretch, c);
        return;
    }
    convert(c, powers, 0, c->count);
    pad(c, 0, c->length);
}

void cg_tilt_run(cg_lanes *residues, size_t length, const cg_block_multiplier *multiplier,
                 const cg_wide_run *run, cg_powers *tilt, size_t first_power, bool scaled)
{
    const cg_ntt *t = &multiplier->ntt;
    cg_lanes places[CG_DIGITS];
    if (scaled) {
        const cg_lanes scale = cg_ntt_scale(t, &multiplier->cofactor_inverse, length);
        t->kernels->multiply(places, multiplier->places, &scale, 0, CG_DIGITS, t->batch);
    }
    convert_all(&(conversion){.multiplier = multiplier,
                              .terms = run->terms,
                              .residues = residues,
                              .places = scaled ? places : multiplier->places,
                              .step = run->step,
                              .count = run->count,
                              .length = length,
                              .first_power = first_power,
                              .unit = cg_block_unit(run->top)},
                tilt);
}

void cg_untilt_run(cg_wide *out, size_t step, const cg_lanes *residues, size_t count,
                   const cg_block_multiplier *multiplier, cg_powers *untilt, size_t first_power)
{
    convert_all(&(conversion){.multiplier = multiplier,
                              .out = out,
                              .results = residues,
                              .step = step,
                              .count = count,
                              .length = count,
                              .first_power = first_power},
                untilt);
}

void cg_add_block_product(cg_wide *out, size_t first, size_t end, cg_block_multiplier *multiplier,
                          const cg_block *block)
{
    cg_ntt *t = &multiplier->ntt;
    const cg_wide_run *runs = block->runs;
    const size_t terms = runs[0].count + runs[1].count - 1;
    cg_powers tilt, untilt;
    cg_block_powers(&tilt, &untilt, multiplier, block->slope,
                    cg_block_unit(runs[0].top) + cg_block_unit(runs[1].top) + block->doublings,
                    terms);
    tilt.is_chained = untilt.is_chained = block->is_chained;
    const size_t length = cg_ntt_reserve(t, terms);
    cg_tilt_run(t->first, length, multiplier, &runs[0], &tilt, 0, true);
    cg_tilt_run(t->second, length, multiplier, &runs[1], &tilt, 0, false);
    cg_ntt_multiply_polynomials(t, length);
    cg_untilt_run(out + first * runs->step, runs->step, t->first + first, end - first, multiplier,
                  &untilt, first);
}
