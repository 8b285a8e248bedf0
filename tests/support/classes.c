#include "support/classes.h"

#include "support/check.h"

#include <stdio.h>

cg_spec *parse_with_weights(const char *text, const char *weights)
{
    cg_error error;
    cg_spec *spec = NULL;
    CHECK_OK(cg_spec_parse(&spec, text, strlen(text), &error));
    mpq_t weight;
    mpq_init(weight);
    char name[16];
    for (int used = 0; weights && gmp_sscanf(weights, "%15s %Qd%n", name, weight, &used) == 2;
         weights += used)
        CHECK_OK(cg_spec_set_weight(spec, name, weight, &error));
    mpq_clear(weight);
    return spec;
}

bool census_init(census *c, const cg_spec *spec, uint32_t least, uint32_t greatest, size_t most)
{
    *c = (census){0};
    double total = 0;
    for (uint32_t size = least; size <= greatest; size++) {
        brute_list list;
        if (!brute_enumerate(&list, spec, size, 200 * most))
            return false;
        for (uint32_t i = 0; i < cg_map_count(&list.texts); i++) {
            cg_map_add(&c->texts, cg_map_key(&list.texts, i), cg_map_key_length(&list.texts, i));
            CG_PUSH(c->weights, mpq_get_d(list.weights[i]));
            CG_PUSH(c->seen, 0);
            total += mpq_get_d(list.weights[i]);
        }
        c->size_ends[size] = c->seen.count;
        brute_clear(&list);
    }
    return total > 0 && c->seen.count <= most;
}

void census_clear(census *c)
{
    cg_map_clear(&c->texts);
    free(c->weights.items);
    free(c->seen.items);
}

void census_add(census *c, const cg_spec *spec, cg_text *structure)
{
    const uint32_t id = cg_map_find(&c->texts, structure->data, structure->length);
    CHECK_MSG(id != CG_NONE, "%s is not in %s", cg_text_string(structure), spec->source);
    c->seen.items[id]++;
}
