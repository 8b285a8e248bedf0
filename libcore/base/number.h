/* Strict parsing of numbers, whatever the locale. The text need not end with a NUL, and blanks
 * around it are passed over. An error quotes the text and has no line or column. */
#ifndef CG_BASE_NUMBER_H
#define CG_BASE_NUMBER_H

#include "cg.h"

/* A power or an exponent may stand for this many digits; more is CG_ERROR_LIMIT. Digits that are
 * written out have no limit. */
enum { CG_MAX_POWER_DIGITS = 10000000 };

/* An integer that is not negative: 1000000, 1_000_000, 1e6, 2.5e6, 10^6, 10^(2^3). Refuses what a
 * program may have rounded (1.23457e+25) and what is ambiguous (1,000). */
cg_status cg_parse_integer(mpz_t value, const char *text, size_t length, cg_error *error);

/* The same, in [least, most]. Above `most` is CG_ERROR_LIMIT. */
cg_status cg_parse_u64(uint64_t *value, const char *text, size_t length, uint64_t least,
                       uint64_t most, cg_error *error);

/* `A..B` with A <= B, or `A`, which is A..A. cg_is_range tells the two forms apart. */
cg_status cg_parse_range(mpz_t first, mpz_t last, const char *text, size_t length, cg_error *error);
cg_status cg_parse_u64_range(uint64_t *first, uint64_t *last, const char *text, size_t length,
                             uint64_t most, cg_error *error);
bool cg_is_range(const char *text, size_t length);

typedef enum {
    CG_DECIMAL_POINT,  /* a comma is an error */
    CG_DECIMAL_EITHER, /* 0.25 or 0,25; the error for 1,000 names --decimal-comma */
    CG_DECIMAL_COMMA   /* 1,000 is one; 1.000 is an error */
} cg_decimal_mark;

/* An exact rational in lowest terms, which may be negative: 3, 0.25, 1/3, 1e-9, 10^-9, 25%. */
cg_status cg_parse_rational(mpq_t value, const char *text, size_t length, cg_decimal_mark mark,
                            cg_error *error);

/* A positive number of bytes: 1000000, 500M, 1.5G, 2GiB. K, M, G, T and P are powers of 1024. */
cg_status cg_parse_bytes(uint64_t *bytes, const char *text, size_t length, cg_error *error);

/* Whether the text starts as a number does, valid or not: tells a value from a column's name. */
bool cg_looks_like_number(const char *text, size_t length);

#endif
