/* Rows of exact counts as text. Conversion to decimal costs as much as counting, so it is shared
 * among threads. */
#ifndef CG_COUNT_DECIMAL_H
#define CG_COUNT_DECIMAL_H

#include "count/exact.h"

typedef struct {
    const char *prefix; /* before each count */
    bool with_size;     /* then its size and a tab */
    char separator;     /* after each count; a line end follows the last */
    /* Is given the text piece by piece, in order, one call at a time. */
    void (*write)(void *context, const char *bytes, size_t length);
    void *context;
} cg_row_format;

void cg_print_counts(const cg_row_format *format, const cg_exact_table *table, uint32_t node,
                     int64_t least, int64_t greatest, uint32_t threads);

#endif
