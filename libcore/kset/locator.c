#include "kset/locator.h"

enum { PREFIX_WEIGHT, BLOCK, OWN_INTEGERS };

static void locate(cg_locator *locator)
{
    mpz_set_ui(cg_basic_integers(locator->scratch, OWN_INTEGERS) + PREFIX_WEIGHT, 1);
    locator->basic->method->locate(locator);
}

void cg_locator_rank(mpz_t rank, const cg_letters *tuple, const cg_basic *basic,
                     cg_basic_scratch *scratch)
{
    mpz_set_ui(rank, 0);
    locate(&(cg_locator){.basic = basic, .scratch = scratch, .given = tuple, .rank = rank});
}

void cg_locator_unrank(cg_letters *tuple, mpz_t rank, const cg_basic *basic,
                       cg_basic_scratch *scratch)
{
    cg_letters_resize(tuple, 0);
    locate(&(cg_locator){.basic = basic, .scratch = scratch, .found = tuple, .rank = rank});
}

mpz_ptr cg_locator_integers(cg_locator *locator, size_t count)
{
    return cg_basic_integers(locator->scratch, OWN_INTEGERS + count) + OWN_INTEGERS;
}

/* Moves past a block of ranks, unless the rank being unranked lies in it. */
static bool pass(cg_locator *locator, const mpz_t block)
{
    if (locator->given)
        mpz_add(locator->rank, locator->rank, block);
    else if (mpz_cmp(locator->rank, block) >= 0)
        mpz_sub(locator->rank, locator->rank, block);
    else
        return false;
    return true;
}

static bool goes_on_with(const cg_locator *locator, uint64_t letter, uint64_t copies)
{
    const cg_letters *given = locator->given;
    return given && locator->length + copies <= given->count &&
           given->items[locator->length + copies - 1] == letter;
}

bool cg_locator_offer(cg_locator *locator, uint64_t letter, uint64_t copies, bool fresh,
                      const mpz_t completions)
{
    mpz_ptr prefix_weight = locator->scratch->integers.items[PREFIX_WEIGHT];
    mpz_ptr block = locator->scratch->integers.items[BLOCK];
    mpz_srcptr weight = fresh ? cg_basic_weight(locator->basic, letter) : NULL;
    if (!goes_on_with(locator, letter, copies)) {
        if (locator->prefix_weighed)
            mpz_set(block, completions);
        else
            mpz_mul(block, prefix_weight, completions);
        if (weight)
            mpz_mul(block, block, weight);
        if (pass(locator, block))
            return false;
    }
    if (weight)
        mpz_mul(prefix_weight, prefix_weight, weight);
    locator->length += copies;
    while (locator->found && locator->found->count < locator->length)
        CG_PUSH(*locator->found, letter);
    return true;
}

bool cg_locator_offer_end(cg_locator *locator)
{
    return (locator->given && locator->given->count == locator->length) ||
           !pass(locator, locator->scratch->integers.items[PREFIX_WEIGHT]);
}
