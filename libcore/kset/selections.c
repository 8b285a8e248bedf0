/* Combinations of one size, with copies or weights. The walk takes each letter out of the series in
 * turn, which leaves the completions by greater letters. */
#include "kset/locator.h"
#include "kset/series.h"

static void locate(cg_locator *locator)
{
    const cg_basic *basic = locator->basic;
    mpz_ptr integers = cg_locator_integers(locator, basic->length + 3);
    cg_series later = {integers + 2, basic->length, false, integers};
    cg_series_copy(&later, basic->table[0]);
    for (uint64_t letter = 0; later.degree; letter++) {
        const uint64_t copies = cg_basic_copies(basic, letter);
        cg_series_remove_letter(&later, copies, cg_basic_weight(basic, letter));
        uint64_t used = CG_MIN(copies, later.degree);
        while (used &&
               !cg_locator_offer(locator, letter, used, true, later.terms + later.degree - used))
            used--;
        later.degree -= used;
    }
}

const cg_basic_method cg_basic_selections = {cg_series_count, cg_locator_unrank, cg_locator_rank,
                                             NULL, locate};
