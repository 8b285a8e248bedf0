/* A first program: count the hierarchies on seven labels, draw three, and rank them. The samples
 * are those of `cg-random -n 7 -m 3 -s 1 @hierarchies`.
 *
 *     cc first.c $(pkg-config --cflags --libs cg) */
#include <cg.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void check(cg_status status, const cg_error *error)
{
    if (status != CG_OK) {
        fprintf(stderr, "first: %s\n", error->message);
        exit(1);
    }
}

int main(void)
{
    const char *text = "labelled; H = Z + Set(H, card >= 2)";
    cg_error error;
    cg_spec *spec = NULL;
    cg_family *hierarchies = NULL;
    check(cg_spec_parse(&spec, text, strlen(text), &error), &error);
    check(cg_class_open(&hierarchies, spec, 7, 7, NULL, &error), &error);

    mpz_t count, rank;
    mpz_inits(count, rank, NULL);
    check(cg_family_count(count, hierarchies, &error), &error);
    gmp_printf("%Zd hierarchies\n", count);

    cg_cursor *cursor = cg_cursor_new(hierarchies);
    cg_text line = {0};
    for (uint64_t i = 0; i < 3; i++) {
        cg_rng rng;
        cg_rng_init(&rng, 1, i);
        line.length = 0; /* the library appends */
        check(cg_sample(&line, cursor, &rng, &error), &error);
        check(cg_rank(rank, cursor, line.data, line.length, &error), &error);
        gmp_printf("%Zd\t%s\n", rank, cg_text_string(&line));
    }

    cg_text_clear(&line);
    cg_cursor_free(cursor);
    mpz_clears(count, rank, NULL);
    cg_family_free(hierarchies);
    cg_spec_free(spec);
    return 0;
}
