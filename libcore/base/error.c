#include "base/error.h"

#include "base/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void cg_error_set(cg_error *error, cg_status status, uint64_t line, uint64_t column,
                  const char *format, ...)
{
    char message[sizeof error->message]; /* an argument may be the old message */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    memcpy(error->message, message, strlen(message) + 1);
    error->status = status;
    error->line = line;
    error->column = column;
}

cg_brief cg_brief_integer(const mpz_t value)
{
    cg_brief brief;
    char *digits = cg_alloc(mpz_sizeinbase(value, 10) + 2, 1);
    const size_t length = strlen(mpz_get_str(digits, 10, value));
    if (length <= 40)
        memcpy(brief.text, digits, length + 1);
    else
        snprintf(brief.text, sizeof brief.text, "%.20s... (%zu digits)", digits,
                 length - (mpz_sgn(value) < 0));
    free(digits);
    return brief;
}
