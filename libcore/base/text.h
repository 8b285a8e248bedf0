/* Appending to a cg_text. */
#ifndef CG_BASE_TEXT_H
#define CG_BASE_TEXT_H

#include "base/error.h"
#include "base/memory.h"

#include <string.h>

/* Makes room for `extra` more bytes and returns where they go. The length is unchanged. */
static inline char *cg_text_reserve(cg_text *text, size_t extra)
{
    if (text->capacity - text->length <= extra)
        text->data = cg_grow(text->data, &text->capacity, text->length + extra + 1, 1);
    return text->data + text->length;
}

static inline void cg_text_char(cg_text *text, char byte)
{
    *cg_text_reserve(text, 1) = byte;
    text->length++;
}

static inline void cg_text_puts(cg_text *text, const char *string)
{
    cg_text_append(text, string, strlen(string));
}

enum { CG_U64_DIGITS = 20 };

/* Writes at most CG_U64_DIGITS bytes and returns their end. */
char *cg_format_u64(char *out, uint64_t value);

/* The same for a value below 100, without a branch. It writes 2 bytes. */
static inline char *cg_format_small(char *out, unsigned value)
{
    const size_t has_tens = value >= 10;
    out[0] = (char)('0' + value / 10);
    out[has_tens] = (char)('0' + value % 10);
    return out + 1 + has_tens;
}

/* For a value that is mostly below 100. */
static inline char *cg_format_short(char *out, uint64_t value)
{
    return value < 100 ? cg_format_small(out, (unsigned)value) : cg_format_u64(out, value);
}

void cg_text_u64(cg_text *text, uint64_t value);
void cg_text_integer(cg_text *text, const mpz_t value);
/* `3/4`, or `3` if the denominator is 1. */
void cg_text_fraction(cg_text *text, const mpq_t value);
void cg_text_printf(cg_text *text, const char *format, ...) CG_PRINTF(2);

/* The context of cg_spell_count. Clear `digits` afterwards. */
typedef struct {
    cg_digits_receiver *receive;
    void *context;
    cg_text digits;
} cg_count_speller;

/* A cg_count_receiver that hands each count on as text. */
void cg_spell_count(void *speller, uint64_t size, const mpq_t count);

#endif
