/* A family of one's own, drawn by Kulkarni's Algorithm A: cars in a row of bays, never two side by
 * side, where each car doubles the weight of a pattern. All that the library needs is the total
 * weight of the patterns that agree with the bays decided so far.
 *
 *     cc parking.c $(pkg-config --cflags --libs cg) */
#include <cg.h>

#include <stdio.h>

enum { BAYS = 40, CAR_WEIGHT = 2 };

/* Goes along the row with the weight of the patterns that end in an empty bay, and in a car. */
static void weigh_patterns(mpq_t weight, void *context, const cg_membership *bays, size_t size)
{
    (void)context;
    mpz_t empty, car, all;
    mpz_inits(empty, car, all, NULL);
    mpz_set_ui(empty, 1);
    for (size_t i = 0; i < size; i++) {
        mpz_add(all, empty, car);
        mpz_mul_ui(car, empty, bays[i] == CG_OUTSIDE ? 0 : CAR_WEIGHT);
        mpz_mul_ui(empty, all, bays[i] == CG_INSIDE ? 0 : 1);
    }
    mpz_add(all, empty, car);
    mpq_set_z(weight, all);
    mpz_clears(empty, car, all, NULL);
}

int main(void)
{
    for (uint64_t sample = 0; sample < 3; sample++) {
        cg_membership bays[BAYS] = {CG_UNDECIDED};
        bays[0] = CG_INSIDE; /* the first bay is always taken */
        cg_rng rng;
        cg_error error;
        cg_rng_init(&rng, 1, sample);
        if (cg_interval_sample(bays, BAYS, weigh_patterns, NULL, &rng, &error) != CG_OK) {
            fprintf(stderr, "parking: %s\n", error.message);
            return 1;
        }
        for (size_t i = 0; i < BAYS; i++)
            putchar(bays[i] == CG_INSIDE ? '#' : '.');
        putchar('\n');
    }
    return 0;
}
