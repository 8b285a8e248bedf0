/* k-sets too large to list. A random tuple ranks and unranks to itself, the next rank unranks to
 * what the successor makes of it, and the same holds at the end of the order. */
#include "base/family.h"
#include "base/text.h"
#include "support/check.h"
#include "support/tuples.h"

enum { RUN = 3 };

/* The counts are by formula: the leading digits, and how many there are. */
typedef struct {
    const char *text;
    const char *leading;
    size_t digits;
} large_set;

static const large_set sets[] = {
    {"Y = Permutation(5000)", "422857792660554", 16326},
    {"Y = Permutation(3000, size = 1000)", "125121091820268", 3396},
    {"Y = Permutation(10^18, size = 300)", "999999999999955", 5400},
    {"Y = Permutation(7, size = 5000, repeat)", "309171940135976", 4226},
    {"Y = Permutation([a$3000, b$2000, c, d$7])", "239892882539759", 1486},
    {"Y = Permutation([a$30, b$30], size = 40)", "1098764456568", 13},
    {"Y = Combination(2000, size = 1000)", "204815162698948", 601},
    {"Y = Combination(10^18, size = 40)", "122561743912838", 673},
    {"Y = Combination(10^9, size = 30, repeat)", "376998926876086", 238},
    {"Y = Combination(3, size = 5000, repeat)", "12507501", 8},
    {"Y = Combination(10000)", "199506311688075", 3011},
    {"Y = Combination([a$100, X$200, b$300]); X = Permutation(25)", "943112593054610", 32},
    {"Y = Combination([a$100, X$100, b$100], size = 100); X = Permutation(25)", "783316107188214",
     29},
    {"Y = Permutation([a, X, b], size = 200, repeat); X = Permutation(25)", "411999437190067", 121},
    {"Y = Permutation([a$40, X$2], size = 40); X = Permutation(25)", "127191922355314", 29},
};

static void check_run(cg_cursor *cursor, mpz_t rank, const char *text)
{
    cg_error error;
    cg_text listed = {0};
    cg_text unranked = {0};
    mpz_t back;
    mpz_init(back);
    CHECK_OK(cg_list(&listed, cursor, rank, RUN, &error));
    for (size_t i = 0; i < RUN; i++, mpz_add_ui(rank, rank, 1)) {
        const size_t start = unranked.length;
        CHECK_OK(cg_unrank(&unranked, cursor, rank, &error));
        CHECK_OK(cg_rank(back, cursor, unranked.data + start, unranked.length - start, &error));
        CHECK_MSG(mpz_cmp(back, rank) == 0, "the way back in %.80s", text);
        cg_text_char(&unranked, '\n');
    }
    CHECK_MSG(!strcmp(cg_text_string(&listed), cg_text_string(&unranked)), "a run of %.80s", text);
    mpz_clear(back);
    cg_text_clear(&listed);
    cg_text_clear(&unranked);
}

static void check_set(const large_set *set)
{
    cg_error error;
    cg_spec *spec = parsed(set->text);
    cg_family *family = NULL;
    CHECK_OK(cg_kset_open(&family, spec, NULL, &error));
    cg_cursor *cursor = cg_cursor_new(family);
    cg_rng rng;
    cg_rng_init(&rng, 1, set->digits);
    cg_text text = {0};
    mpz_t rank;
    mpz_init(rank);
    CHECK_OK(cg_sample(&text, cursor, &rng, &error));
    CHECK_OK(cg_rank(rank, cursor, text.data, text.length, &error));
    const size_t drawn = text.length;
    CHECK_OK(cg_unrank(&text, cursor, rank, &error));
    CHECK(text.length == 2 * drawn && memcmp(text.data, text.data + drawn, drawn) == 0);
    check_run(cursor, rank, set->text);

    CHECK_OK(cg_family_count(rank, family, &error));
    text.length = 0;
    cg_text_integer(&text, rank);
    CHECK_MSG(text.length == set->digits && !memcmp(text.data, set->leading, strlen(set->leading)),
              "the count of %.80s is %s", set->text, cg_brief_integer(rank).text);
    mpz_sub_ui(rank, rank, RUN);
    check_run(cursor, rank, set->text);
    mpz_clear(rank);
    cg_text_clear(&text);
    cg_cursor_free(cursor);
    cg_family_free(family);
    cg_spec_free(spec);
}

/* Only the last level has a choice, so the depth costs no long counts. */
static void check_depth(size_t depth)
{
    cg_text text = {0};
    for (size_t i = 0; i < depth; i++)
        cg_text_printf(&text, "Y%zu = Permutation([Y%zu])\n", i, i + 1);
    cg_text_printf(&text, "Y%zu = Permutation(10)", depth);
    check_set(&(large_set){cg_text_string(&text), "3628800", 7});
    cg_text_clear(&text);
}

int main(void)
{
    for (size_t i = 0; i < CG_COUNT_OF(sets); i++)
        check_set(&sets[i]);
    check_depth(100000);
    return 0;
}
