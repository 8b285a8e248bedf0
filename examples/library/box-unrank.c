/* A black box that can count and unrank: the primes, each a structure of its own size, which no
 * specification describes. Their PowerSet is the partitions into distinct primes, and it can be
 * unranked too. This lists those of 30.
 *
 *     cc box-unrank.c $(pkg-config --cflags --libs cg) */
#include <cg.h>

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void count_primes(mpz_t count, void *context, uint64_t size)
{
    (void)context;
    bool prime = size >= 2;
    for (uint64_t divisor = 2; prime && divisor * divisor <= size; divisor++)
        prime = size % divisor != 0;
    mpz_set_ui(count, prime);
}

/* A size has one structure at most, so the rank is 0. */
static void unrank_prime(cg_text *out, void *context, uint64_t size, const mpz_t rank)
{
    (void)context;
    (void)rank;
    char digits[24];
    const int length = snprintf(digits, sizeof digits, "%" PRIu64, size);
    cg_text_append(out, digits, (size_t)length);
}

static void check(cg_status status, const cg_error *error)
{
    if (status != CG_OK) {
        fprintf(stderr, "box-unrank: %s\n", error->message);
        exit(1);
    }
}

int main(void)
{
    const char *text = "P = PowerSet(Prime); Prime = External";
    const cg_black_box primes = {.count = count_primes, .unrank = unrank_prime};
    cg_error error;
    cg_spec *spec = NULL;
    cg_family *partitions = NULL;
    check(cg_spec_parse(&spec, text, strlen(text), &error), &error);
    check(cg_spec_set_black_box(spec, "Prime", &primes, &error), &error);
    check(cg_class_open(&partitions, spec, 30, 30, NULL, &error), &error);

    mpz_t count, rank;
    mpz_inits(count, rank, NULL);
    check(cg_family_count(count, partitions, &error), &error);
    cg_cursor *cursor = cg_cursor_new(partitions);
    cg_text line = {0};
    for (; mpz_cmp(rank, count) < 0; mpz_add_ui(rank, rank, 1)) {
        line.length = 0;
        check(cg_unrank(&line, cursor, rank, &error), &error);
        puts(cg_text_string(&line));
    }

    cg_text_clear(&line);
    cg_cursor_free(cursor);
    mpz_clears(count, rank, NULL);
    cg_family_free(partitions);
    cg_spec_free(spec);
    return 0;
}
