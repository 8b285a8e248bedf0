/* A black box that can only count and draw: the squares, words such as "abbabb" that say one word
 * of a's and b's twice. Their PowerSet is the finite languages of squares, and it can be drawn
 * exactly uniformly too (Zimmermann, "Uniform random generation for the powerset construction",
 * Theorem 2). This draws three with 30 letters in all.
 *
 *     cc box-random.c $(pkg-config --cflags --libs cg) */
#include <cg.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void count_squares(mpz_t count, void *context, uint64_t size)
{
    (void)context;
    mpz_set_ui(count, 0);
    if (size % 2 == 0)
        mpz_setbit(count, size / 2);
}

/* All chance comes from `rng`, so that a seed gives the same sample again. */
static void draw_square(cg_text *out, void *context, uint64_t size, cg_rng *rng)
{
    mpz_t count, bits;
    mpz_inits(count, bits, NULL);
    count_squares(count, context, size);
    cg_rng_below(bits, rng, count);
    for (uint64_t i = 0; i < size; i++)
        cg_text_append(out, mpz_tstbit(bits, i % (size / 2)) ? "b" : "a", 1);
    mpz_clears(count, bits, NULL);
}

static void check(cg_status status, const cg_error *error)
{
    if (status != CG_OK) {
        fprintf(stderr, "box-random: %s\n", error->message);
        exit(1);
    }
}

int main(void)
{
    const char *text = "Language = PowerSet(Square); Square = External";
    const cg_black_box squares = {.count = count_squares, .random = draw_square};
    cg_error error;
    cg_spec *spec = NULL;
    cg_family *languages = NULL;
    check(cg_spec_parse(&spec, text, strlen(text), &error), &error);
    check(cg_spec_set_black_box(spec, "Square", &squares, &error), &error);
    check(cg_class_open(&languages, spec, 30, 30, NULL, &error), &error);

    mpz_t count;
    mpz_init(count);
    check(cg_family_count(count, languages, &error), &error);
    gmp_printf("%Zd languages\n", count);

    cg_cursor *cursor = cg_cursor_new(languages);
    cg_text line = {0};
    for (uint64_t i = 0; i < 3; i++) {
        cg_rng rng;
        cg_rng_init(&rng, 1, i);
        line.length = 0;
        check(cg_sample(&line, cursor, &rng, &error), &error);
        puts(cg_text_string(&line));
    }

    cg_text_clear(&line);
    cg_cursor_free(cursor);
    mpz_clear(count);
    cg_family_free(languages);
    cg_spec_free(spec);
    return 0;
}
