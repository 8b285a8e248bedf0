/* Words, arrangements of distinct letters, and permutations of a multiset, as arithmetic coding.
 *
 * Each position takes a letter that has c of the t copies left, with b copies below it. A run of
 * positions so picks the interval [B, B + C) out of [0, T), where C and T are the products of its c
 * and t, and for the whole tuple the rank is B / C. The t are known beforehand, so both ways go by
 * halves, in the time of a few multiplications at each level. Recursion is logarithmic. */
#include "base/random.h"
#include "kset/basic.h"

enum {
    LEVEL_INTEGERS = 3, /* each level of halving has its own */
    FACTORS_ONE_BY_ONE = 32,
    DECK_FOR_EACH_DRAW = 8 /* a longer list is not laid out; seeded samples depend on this */
};

typedef struct {
    const cg_basic *basic;
    cg_urn *urn;
    uint64_t copies;  /* in the full urn */
    uint64_t stride;  /* so many positions have a T that fits in a word */
    mpz_ptr integers; /* of the top level */
} coder;

static uint64_t choices_at(const coder *code, uint64_t position)
{
    return code->basic->repeat ? code->copies : code->copies - position;
}

static coder start(const cg_basic *basic, cg_basic_scratch *scratch)
{
    const uint64_t copies = cg_basic_before(basic, basic->letters);
    const size_t levels = cg_bit_length(basic->length) + 2;
    cg_urn_fill(&scratch->urn, basic->letters, basic->before);
    return (coder){basic, &scratch->urn, copies, 64 / cg_bit_length(copies | 1),
                   cg_basic_integers(scratch, levels * LEVEL_INTEGERS)};
}

/* Sets `product` to first (first - 1) (first - 2) ..., with this many factors. */
static void falling_product(mpz_t product, uint64_t first, uint64_t factors)
{
    if (factors <= FACTORS_ONE_BY_ONE) {
        mpz_set_ui(product, 1);
        for (uint64_t i = 0; i < factors; i++)
            mpz_mul_ui(product, product, first - i);
        return;
    }
    mpz_t later;
    mpz_init(later);
    falling_product(product, first, factors / 2);
    falling_product(later, first - factors / 2, factors - factors / 2);
    mpz_mul(product, product, later);
    mpz_clear(later);
}

/* Sets `product` to the T of the positions [low, high). */
static void all_choices(mpz_t product, const cg_basic *basic, uint64_t low, uint64_t high)
{
    const uint64_t left = cg_basic_before(basic, basic->letters) - low;
    if (basic->repeat)
        mpz_ui_pow_ui(product, basic->letters, high - low);
    else if (left == high - low)
        mpz_fac_ui(product, left);
    else
        falling_product(product, left, high - low);
}

/* table[0] is the C of every tuple. */
static cg_status count(cg_basic *basic, uint64_t max_memory, cg_error *error)
{
    (void)max_memory;
    (void)error;
    basic->table = cg_integers_new(basic->table_length = 1);
    mpz_set_ui(basic->table[0], 1);
    for (uint64_t letter = 0; basic->before && letter < basic->letters; letter++) {
        if (cg_basic_copies(basic, letter) > 1) {
            mpz_fac_ui(basic->count, cg_basic_copies(basic, letter));
            mpz_mul(basic->table[0], basic->table[0], basic->count);
        }
    }
    all_choices(basic->count, basic, 0, basic->length);
    mpz_divexact(basic->count, basic->count, basic->table[0]);
    return CG_OK;
}

static void encode_word(mpz_ptr interval, const coder *code, const uint64_t *letters, uint64_t low,
                        uint64_t high)
{
    uint64_t below = 0;
    uint64_t width = 1;
    uint64_t all = 1;
    for (uint64_t at = low; at < high; at++) {
        const cg_urn_draw draw = code->basic->repeat ? (cg_urn_draw){letters[at], letters[at], 1}
                                                     : cg_urn_take_letter(code->urn, letters[at]);
        below = below * choices_at(code, at) + width * draw.below;
        width *= draw.copies;
        all *= choices_at(code, at);
    }
    mpz_set_ui(interval, below);
    mpz_set_ui(interval + 1, width);
    mpz_set_ui(interval + 2, all);
}

/* Sets the three integers at `interval` to B, C and T; those of later levels are scratch. */
static void encode(mpz_ptr interval, const coder *code, const uint64_t *letters, uint64_t low,
                   uint64_t high)
{
    if (high - low <= code->stride) {
        encode_word(interval, code, letters, low, high);
        return;
    }
    const uint64_t middle = low + (high - low) / 2;
    mpz_ptr second = interval + LEVEL_INTEGERS;
    encode(interval, code, letters, low, middle);
    encode(second, code, letters, middle, high);
    mpz_mul(interval, interval, second + 2);
    mpz_addmul(interval, interval + 1, second);
    mpz_mul(interval + 1, interval + 1, second + 1);
    mpz_mul(interval + 2, interval + 2, second + 2);
}

static void rank(mpz_t result, const cg_letters *tuple, const cg_basic *basic,
                 cg_basic_scratch *scratch)
{
    const coder code = start(basic, scratch);
    encode(code.integers, &code, tuple->items, 0, basic->length);
    mpz_divexact(result, code.integers, code.integers + 1);
}

static void decode_word(uint64_t *letters, mpz_ptr point, const coder *code, uint64_t low,
                        uint64_t high)
{
    uint64_t after[64]; /* the T of the positions after each */
    uint64_t all = 1;
    for (uint64_t at = high; at-- > low; all *= choices_at(code, at))
        after[at - low] = all;
    uint64_t offset = mpz_get_ui(point);
    uint64_t width = 1;
    for (uint64_t at = low; at < high; at++) {
        const uint64_t unit = width * after[at - low];
        const uint64_t index = offset / unit;
        const cg_urn_draw draw = code->basic->repeat ? (cg_urn_draw){index, index, 1}
                                                     : cg_urn_take_index(code->urn, index);
        letters[at] = draw.letter;
        offset -= draw.below * unit;
        width *= draw.copies;
    }
    mpz_set_ui(point, offset);
    mpz_set_ui(point + 1, width);
}

/* Finds the letters whose interval holds `point`, subtracts their B from it, and sets the next
 * integer to their C. */
static void decode(uint64_t *letters, mpz_ptr point, const coder *code, uint64_t low, uint64_t high)
{
    if (high - low <= code->stride) {
        decode_word(letters, point, code, low, high);
        return;
    }
    const uint64_t middle = low + (high - low) / 2;
    mpz_ptr width = point + 1;
    mpz_ptr later = point + 2;
    mpz_ptr half = point + LEVEL_INTEGERS;
    all_choices(later, code->basic, middle, high);
    mpz_tdiv_qr(half, point, point, later);
    decode(letters, half, code, low, middle);
    mpz_addmul(point, half, later);
    mpz_swap(width, half + 1);
    mpz_tdiv_qr(half, point, point, width);
    decode(letters, half, code, middle, high);
    mpz_addmul(point, half, width);
    mpz_mul(width, width, half + 1);
}

static void unrank(cg_letters *tuple, mpz_t given, const cg_basic *basic, cg_basic_scratch *scratch)
{
    const coder code = start(basic, scratch);
    cg_letters_resize(tuple, basic->length);
    mpz_mul(code.integers, given, basic->table[0]);
    decode(tuple->items, code.integers, &code, 0, basic->length);
    mpz_set_ui(given, 0);
}

static void deal(cg_letters *tuple, cg_rng *rng, const cg_basic *basic, cg_letters *deck)
{
    cg_letters_resize(deck, cg_basic_before(basic, basic->letters));
    for (uint64_t letter = 0, at = 0; at < deck->count; at++) {
        letter += at == cg_basic_before(basic, letter + 1);
        deck->items[at] = letter;
    }
    cg_letters_shuffle(deck, basic->length, rng);
    cg_letters_copy(tuple, deck->items, basic->length);
}

static void sample(cg_letters *tuple, cg_rng *rng, const cg_basic *basic, cg_basic_scratch *scratch)
{
    cg_letters_resize(tuple, basic->length);
    if (!basic->repeat && basic->letters <= DECK_FOR_EACH_DRAW * basic->length) {
        deal(tuple, rng, basic, &scratch->deck);
        return;
    }
    const coder code = start(basic, scratch);
    for (uint64_t at = 0; at < basic->length; at++) {
        const uint64_t index = cg_rng_word_below(rng, choices_at(&code, at));
        tuple->items[at] = basic->repeat ? index : cg_urn_take_index(code.urn, index).letter;
    }
}

const cg_basic_method cg_basic_radix = {count, unrank, rank, sample, NULL};
