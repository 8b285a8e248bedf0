#include "support/check.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void check_failed(const char *file, int line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "%s:%d: failed: ", file, line);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    _Exit(1);
}

size_t effort(size_t rounds)
{
    const char *factor = getenv("CG_TEST_EFFORT");
    return factor ? (size_t)ceil((double)rounds * strtod(factor, NULL)) : rounds;
}

bool chi_square_fits(const uint64_t *observed, const double *weights, size_t cells)
{
    double samples = 0, total = 0;
    for (size_t i = 0; i < cells; i++) {
        samples += (double)observed[i];
        total += weights[i];
    }
    if (total == 0)
        return samples == 0;
    double statistic = 0, freedom = -1, pooled_seen = 0, pooled_expected = 0;
    for (size_t i = 0; i < cells; i++) {
        const double seen = (double)observed[i], expected = samples * weights[i] / total;
        if (weights[i] == 0 && seen > 0)
            return false;
        if (expected < 5) {
            pooled_seen += seen;
            pooled_expected += expected;
        } else {
            statistic += pow(seen - expected, 2) / expected;
            freedom++;
        }
    }
    if (pooled_expected > 0) {
        statistic += pow(pooled_seen - pooled_expected, 2) / fmax(pooled_expected, 5);
        freedom++;
    }
    if (freedom < 1)
        return true;
    /* Wilson and Hilferty: the cube root of statistic / freedom is close to normal. */
    const double variance = 2 / (9 * freedom);
    return (cbrt(statistic / freedom) - (1 - variance)) / sqrt(variance) < 4.75;
}
