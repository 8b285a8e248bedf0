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

#endif
