/* A basic set of one's own: the ways to place eight queens, as the permutations in which no two
 * stand on one diagonal. The rule says which column may follow those of the rows so far.
 *
 *     cc queens.c $(pkg-config --cflags --libs cg) */
#include <cg.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool is_safe(void *context, const uint64_t *columns, size_t row, uint64_t column)
{
    (void)context;
    for (size_t above = 0; above < row; above++)
        if (columns[above] + (row - above) == column || column + (row - above) == columns[above])
            return false;
    return true;
}

static void check(cg_status status, const cg_error *error)
{
    if (status != CG_OK) {
        fprintf(stderr, "queens: %s\n", error->message);
        exit(1);
    }
}

int main(void)
{
    const char *text = "Match = Permutation([Queens, pause]); Queens = Permutation(8)";
    cg_error error;
    cg_spec *spec = NULL;
    check(cg_spec_parse(&spec, text, strlen(text), &error), &error);
    check(cg_spec_set_rule(spec, "Queens", &(cg_kset_rule){NULL, is_safe}, &error), &error);

    cg_family *family = NULL;
    check(cg_kset_open(&family, spec, NULL, &error), &error);
    mpz_t number;
    mpz_init(number);
    check(cg_family_count(number, family, &error), &error);
    gmp_printf("count: %Zd\n", number);

    cg_cursor *cursor = cg_cursor_new(family);
    cg_text tuple = {0};
    mpz_set_ui(number, 0);
    check(cg_unrank(&tuple, cursor, number, &error), &error);
    printf("first: %s\n", cg_text_string(&tuple));

    cg_rng rng;
    cg_rng_init(&rng, 1, 0);
    tuple.length = 0;
    check(cg_sample(&tuple, cursor, &rng, &error), &error);
    check(cg_rank(number, cursor, tuple.data, tuple.length, &error), &error);
    gmp_printf("drawn: %s, of rank %Zd\n", cg_text_string(&tuple), number);

    cg_text_clear(&tuple);
    mpz_clear(number);
    cg_cursor_free(cursor);
    cg_family_free(family);
    cg_spec_free(spec);
    return 0;
}
