/* Usage: series CLASS N. Prints the counts of sizes 0 to N as cg-count does, with FLINT. */
#include <flint/arith.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_vec.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* (n - 1) a[n] is the sum of a[k] s[n - k], where s[n] is the sum of d a[d] over the divisors. */
typedef struct {
    fmpz *a, *s, *sums;
    slong length;
} trees;

static void add_block(trees *t, const fmpz *x, slong x_length, const fmpz *y, slong y_length,
                      slong start, slong from, slong end)
{
    if (x_length < y_length) {
        add_block(t, y, y_length, x, x_length, start, from, end);
        return;
    }
    const slong terms = FLINT_MIN(end - start, x_length + y_length - 1);
    fmpz *product = _fmpz_vec_init(terms);
    _fmpz_poly_mullow(product, x, x_length, y, y_length, terms);
    _fmpz_vec_add(t->sums + from, t->sums + from, product + from - start, start + terms - from);
    _fmpz_vec_clear(product, terms);
}

static void finish_tree(trees *t, slong n)
{
    if (n > 1)
        fmpz_divexact_si(t->a + n, t->sums + n, n - 1);
    else
        fmpz_set_si(t->a + n, n);
    for (slong multiple = n; n > 0 && multiple < t->length; multiple += n)
        fmpz_addmul_ui(t->s + multiple, t->a + n, (ulong)n);
}

/* An online convolution by halving: the first half of a range contributes to the second. */
static void count_trees(trees *t, slong first, slong width)
{
    const slong middle = first + width / 2, end = FLINT_MIN(first + width, t->length);
    if (width == 1) {
        finish_tree(t, first);
        return;
    }
    count_trees(t, first, width / 2);
    if (middle >= end)
        return;
    const slong known = first ? end - first : middle;
    add_block(t, t->a + first, width / 2, t->s, known, first, middle, end);
    if (first)
        add_block(t, t->s + first, width / 2, t->a, known, first, middle, end);
    count_trees(t, middle, width / 2);
}

static void count_labelled(fmpz *counts, slong length, int hierarchies)
{
    fmpq_poly_t z, series;
    fmpq_poly_init(z);
    fmpq_poly_init(series);
    fmpq_poly_set_coeff_si(z, 1, 1);
    fmpq_poly_exp_series(series, z, length);
    fmpq_poly_set_coeff_si(series, 0, 0);
    if (hierarchies) { /* z = 2H - (exp(H) - 1) */
        fmpq_poly_add(z, z, z);
        fmpq_poly_sub(z, z, series);
        fmpq_poly_revert_series(series, z, length);
    } else {
        fmpq_poly_exp_series(series, series, length);
    }
    fmpz *divisor = fmpq_poly_denref(series), *factorial = fmpq_poly_denref(z);
    fmpz_one(factorial);
    for (slong n = 0; n < length; fmpz_mul_si(factorial, factorial, ++n)) {
        fmpz_mul(counts + n, fmpq_poly_numref(series) + n, factorial);
        fmpz_divexact(counts + n, counts + n, divisor);
    }
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    const slong length = strtol(argv[2], NULL, 10) + 1;
    fmpz *counts = _fmpz_vec_init(length);
    if (strcmp(argv[1], "partitions") == 0) {
        arith_number_of_partitions_vec(counts, length);
    } else if (strcmp(argv[1], "rooted-trees") == 0) {
        trees t = {counts, _fmpz_vec_init(length), _fmpz_vec_init(length), length};
        count_trees(&t, 0, (slong)1 << FLINT_BIT_COUNT(length));
    } else {
        count_labelled(counts, length, strcmp(argv[1], "hierarchies") == 0);
    }
    for (slong n = 0; n < length; n++) {
        printf("%ld\t", n);
        fmpz_print(counts + n);
        putchar('\n');
    }
    return 0;
}
