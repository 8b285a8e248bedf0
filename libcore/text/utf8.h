/* Characters: in UTF-8, and escaped in quoted text. */
#ifndef CG_TEXT_UTF8_H
#define CG_TEXT_UTF8_H

#include "cg.h"

static inline bool cg_utf8_continues(char byte)
{
    return ((unsigned char)byte & 0xC0) == 0x80;
}

/* The column, in characters from 1, of the byte at `offset` in a line. */
uint64_t cg_utf8_column(const char *line, size_t offset);

/* The inverse: the offset of a column, or `length` if the line is shorter. */
size_t cg_utf8_offset(const char *line, size_t length, uint64_t column);

/* Reads one character and returns its length in bytes; 0 if the bytes are not valid UTF-8.
 * `length` is positive. */
size_t cg_utf8_decode(uint32_t *character, const char *bytes, size_t length);

void cg_utf8_append(cg_text *out, uint32_t character);

/* Reads the escape at a backslash in quoted text: `\"`, `\\` or `\xHH`. Returns its byte and sets
 * `used`, or returns -1 if it is none of these. */
int cg_escaped_byte(size_t *used, const char *text, size_t length);

/* Reads one byte of a quoted name, in which `""` is a quote too and any other backslash is itself.
 * Returns how many bytes stood for it; 0 for the closing quote. */
size_t cg_quoted_byte(char *byte, const char *text, size_t length);

#endif
