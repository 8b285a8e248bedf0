/* A user's program, built against an installed libcg: counts the hierarchies on 7 labels. */
#include <cg.h>
#include <stdio.h>
#include <string.h>

static void print_count(void *context, uint64_t size, const mpq_t count)
{
    (void)context, (void)size;
    gmp_printf("%Qd\n", count);
}

int main(void)
{
    const char *text = "labelled; H = Z + Set(H, card >= 2)";
    const cg_options options = {0};
    cg_spec *spec = NULL;
    cg_error error;
    const bool done = cg_spec_parse(&spec, text, strlen(text), &error) == CG_OK &&
                      cg_count_sizes(print_count, NULL, spec, 7, 7, &options, &error) == CG_OK;
    if (!done)
        fprintf(stderr, "%s\n", error.message);
    cg_spec_free(spec);
    return done ? 0 : 1;
}
