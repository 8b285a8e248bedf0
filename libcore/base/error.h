/* Filling in a cg_error. */
#ifndef CG_BASE_ERROR_H
#define CG_BASE_ERROR_H

#include "cg.h"

#define CG_PRINTF(format_index) __attribute__((format(printf, (format_index), (format_index) + 1)))

void cg_error_set(cg_error *error, cg_status status, uint64_t line, uint64_t column,
                  const char *format, ...) CG_PRINTF(5);

/* Both have the value `status`. They are macros so that static analysis sees that. */
#define cg_fail_at(error, status, line, column, ...)                                               \
    (cg_error_set((error), (status), (line), (column), __VA_ARGS__), (status))
#define cg_fail(error, status, ...) cg_fail_at((error), (status), 0, 0, __VA_ARGS__)

/* Returns from the caller if `call` fails. */
#define CG_TRY(call)                                                                               \
    do {                                                                                           \
        const cg_status tried = (call);                                                            \
        if (tried != CG_OK)                                                                        \
            return tried;                                                                          \
    } while (0)

/* An integer for a message: whole if short, else its first digits and its length. */
typedef struct {
    char text[64];
} cg_brief;

cg_brief cg_brief_integer(const mpz_t value);

#endif
