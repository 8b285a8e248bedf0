/* Assertions for the property tests. A failed check prints its place and ends the test. */
#ifndef CG_TESTS_CHECK_H
#define CG_TESTS_CHECK_H

#include "base/error.h"

_Noreturn void check_failed(const char *file, int line, const char *format, ...) CG_PRINTF(3);

#define CHECK_MSG(condition, ...)                                                                  \
    ((condition) ? (void)0 : check_failed(__FILE__, __LINE__, __VA_ARGS__))
#define CHECK(condition) CHECK_MSG(condition, "%s", #condition)
/* For a call that reports to a cg_error named `error`. */
#define CHECK_OK(call) CHECK_MSG((call) == CG_OK, "%s: %s", #call, error.message)

/* `rounds` times CG_TEST_EFFORT, which is 1 unless the environment sets it. */
size_t effort(size_t rounds);

/* Pearson's test of observed counts against probabilities in any common scale. Cells that expect
 * fewer than 5 are pooled. False if a cell of probability 0 was seen, or the statistic is beyond
 * what chance gives once in about a million runs. */
bool chi_square_fits(const uint64_t *observed, const double *weights, size_t cells);

#endif
