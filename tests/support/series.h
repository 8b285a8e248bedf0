/* Solves the text of cg-table --equations or --standard in truncated power series modulo a prime.
 * It reads the text alone, as a computer algebra system would. */
#ifndef CG_TESTS_SERIES_H
#define CG_TESTS_SERIES_H

#include "spec/spec.h"

enum { SERIES_TERMS = 7, SERIES_PRIME = 1000000007 };

/* Sets the coefficients of the first equation's class. The specification gives only the counts of
 * External classes, and whether `Set(Z)` is labelled. False if iteration does not settle soon. */
bool series_solve(uint64_t coefficients[SERIES_TERMS], const char *text, const cg_spec *spec);

#endif
