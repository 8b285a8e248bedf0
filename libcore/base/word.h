/* Arithmetic on machine words. */
#ifndef CG_BASE_WORD_H
#define CG_BASE_WORD_H

#include <gmp.h>
#include <stdint.h>
#include <string.h>

_Static_assert(GMP_NUMB_BITS == 64 && sizeof(unsigned long) == 8, "cg needs a 64-bit platform");

__extension__ typedef unsigned __int128 cg_u128;

/* Saturating: UINT64_MAX stands for "that much or more". */
static inline uint64_t cg_add_capped(uint64_t a, uint64_t b)
{
    uint64_t sum = 0;
    return __builtin_add_overflow(a, b, &sum) ? UINT64_MAX : sum;
}

static inline uint64_t cg_mul_capped(uint64_t a, uint64_t b)
{
    uint64_t product = 0;
    return __builtin_mul_overflow(a, b, &product) ? UINT64_MAX : product;
}

static inline uint64_t cg_gcd(uint64_t a, uint64_t b)
{
    while (b) {
        const uint64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

/* Euler's phi, in time linear in the number. */
static inline uint64_t cg_totient(uint64_t number)
{
    uint64_t coprime = 0;
    for (uint64_t i = 1; i <= number; i++)
        coprime += cg_gcd(i, number) == 1;
    return coprime;
}

/* Eight bytes, the first of them lowest. */
static inline uint64_t cg_load_word(const char *bytes)
{
    uint64_t word = 0;
    memcpy(&word, bytes, sizeof word);
    return __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? word : __builtin_bswap64(word);
}

/* The number of binary digits; 0 for 0. */
static inline uint32_t cg_bit_length(uint64_t value)
{
    return value ? 64 - (uint32_t)__builtin_clzll(value) : 0;
}

enum { CG_DOUBLE_BIAS = 1023, CG_DOUBLE_FRACTION_BITS = 52 };

/* 2^exponent, which is below 2^1024; 0 if it is too small for a double. */
static inline double cg_power_of_two(int64_t exponent)
{
    const int64_t biased = exponent > -CG_DOUBLE_BIAS ? exponent + CG_DOUBLE_BIAS : 0;
    const uint64_t bits = (uint64_t)biased << CG_DOUBLE_FRACTION_BITS;
    double power = 0;
    memcpy(&power, &bits, sizeof power);
    return power;
}

/* For qsort. */
static inline int cg_compare_u32(const void *first, const void *second)
{
    const uint32_t *a = first, *b = second;
    return (*a > *b) - (*a < *b);
}

#endif
