#include "support/tuples.h"

#include "base/family.h"
#include "support/check.h"

#include <string.h>

cg_spec *parsed(const char *text)
{
    cg_spec *spec = NULL;
    cg_error error;
    CHECK_MSG(cg_spec_parse(&spec, text, strlen(text), &error) == CG_OK, "%.200s: %s", text,
              error.message);
    return spec;
}

cg_map listed_tuples(const cg_spec *spec)
{
    cg_error error;
    cg_family *family = NULL;
    CHECK_OK(cg_kset_open(&family, spec, NULL, &error));
    cg_cursor *cursor = cg_cursor_new(family);
    mpz_t count, zero;
    mpz_inits(count, zero, NULL);
    CHECK_OK(cg_family_count(count, family, &error));
    cg_text lines = {0};
    CHECK_OK(cg_list(&lines, cursor, zero, mpz_get_ui(count), &error));
    cg_map tuples = {0};
    for (const char *line = cg_text_string(&lines); *line; line = strchr(line, '\n') + 1)
        cg_map_add(&tuples, line, (size_t)(strchr(line, '\n') - line));
    CHECK(mpz_cmp_ui(count, cg_map_count(&tuples)) == 0);
    cg_text_clear(&lines);
    mpz_clears(count, zero, NULL);
    cg_cursor_free(cursor);
    cg_family_free(family);
    return tuples;
}
