#include "spec/reweigh.h"

cg_spec *cg_spec_view_new(const cg_spec *spec, cg_weight_view weights)
{
    cg_spec *view = cg_alloc(1, sizeof *view);
    *view = *spec;
    view->symbols.items = cg_alloc(spec->symbols.count, sizeof(cg_symbol));
    for (size_t i = 0; i < spec->symbols.count; i++) {
        cg_symbol *symbol = &view->symbols.items[i];
        *symbol = spec->symbols.items[i];
        const bool counts = weights == CG_WEIGHTS_NONE || mpq_sgn(symbol->weight) != 0;
        mpq_init(symbol->weight);
        mpq_set_ui(symbol->weight, counts, 1);
    }
    return view;
}

void cg_spec_view_free(cg_spec *view)
{
    if (!view)
        return;
    for (size_t i = 0; i < view->symbols.count; i++)
        mpq_clear(view->symbols.items[i].weight);
    free(view->symbols.items);
    free(view);
}
