#include "subset/huge.h"
#include "subset/shape.h"

#include <string.h>

cg_ground_kind cg_subsets_ground_kind(cg_subsets_kind kind)
{
    static const cg_ground_kind kinds[] = {
        [CG_ALL_SUBSETS] = CG_GROUND_NAMES,    [CG_K_SUBSETS] = CG_GROUND_NAMES,
        [CG_SPANNING_TREES] = CG_GROUND_EDGES, [CG_ARBORESCENCES] = CG_GROUND_ARCS,
        [CG_PATHS] = CG_GROUND_ARCS,           [CG_LISTED_SETS] = CG_GROUND_SETS};
    return kinds[kind];
}

static const char *objection(const cg_subsets *subsets, bool drawing)
{
    const cg_subsets_kind kind = subsets->kind;
    const bool trees = kind == CG_SPANNING_TREES || kind == CG_ARBORESCENCES;
    if (subsets->format == CG_SET_DOT && !trees && kind != CG_PATHS)
        return "-f dot draws a graph, so it needs --spanning-trees, --arborescences or --from";
    if (subsets->weighting == CG_WEIGHTING_SUCCESSIVE && (kind != CG_K_SUBSETS || !drawing))
        return "the successive weighting is a way of drawing from an urn and gives no weight to a "
               "set; it goes only with random -k";
    if (subsets->weighting == CG_WEIGHTING_SIZE && (trees || kind == CG_K_SUBSETS))
        return "the size weighting makes no sense here, as all the sets have one size; use "
               "--weighting uniform";
    if (subsets->weighting == CG_WEIGHTING_SUM && kind == CG_LISTED_SETS)
        return "the sum weighting makes no sense with --explicit, which weighs whole sets and not "
               "their members; leave --weighting out";
    return NULL;
}

cg_status cg_subsets_check(const cg_subsets *subsets, bool drawing, cg_error *error)
{
    const char *reason = objection(subsets, drawing);
    return reason ? cg_fail(error, CG_ERROR_UNSUPPORTED, "%s", reason) : CG_OK;
}

bool cg_subsets_may_print_blank(const cg_subsets *subsets)
{
    const cg_ground *ground = subsets->ground;
    if (subsets->format == CG_SET_BITS)
        return ground->size == 0;
    switch (subsets->kind) {
    case CG_ALL_SUBSETS:
        return true;
    case CG_K_SUBSETS:
        return subsets->k == 0;
    case CG_PATHS:
        return strcmp(subsets->source, subsets->target) == 0;
    case CG_LISTED_SETS:
        return cg_map_find(&ground->sets, "", 0) != CG_NONE;
    default:
        return cg_map_count(&ground->names) == 1;
    }
}

/* Call cg_problem_clear even after an error. */
static cg_status init_law(cg_problem *law, const cg_subsets *subsets, cg_error *error)
{
    cg_problem problem;
    *law = (cg_problem){0};
    cg_status status = cg_problem_init(&problem, subsets, error);
    if (status == CG_OK)
        status = cg_problem_weigh(law, &problem, error);
    cg_problem_clear(&problem);
    return status;
}

cg_status cg_subsets_weight(mpq_t weight, const cg_subsets *subsets, cg_error *error)
{
    const cg_ground *ground = subsets->ground;
    CG_TRY(cg_subsets_check(subsets, false, error));
    if (ground->size > CG_MAX_WORD_GROUND)
        return cg_huge_weight(weight, subsets, error);
    if (ground->certain.count > 0 && subsets->weighting == CG_WEIGHTING_PRODUCT)
        return cg_fail(error, CG_ERROR_INPUT,
                       "%s has probability 1, so its weight p/(1-p) is infinite; give it a "
                       "smaller one and name it in --with",
                       cg_element_label(ground, ground->certain.items[0]).text);
    cg_problem law;
    cg_status status = init_law(&law, subsets, error);
    if (status == CG_OK) {
        status = cg_shape_of(subsets)->weight(weight, &law, error);
    } else if (status == CG_ERROR_RANGE) {
        mpq_set_ui(weight, 0, 1);
        status = CG_OK;
    }
    cg_problem_clear(&law);
    return status;
}

cg_status cg_subsets_marginals(const cg_marginals *marginals, const cg_subsets *subsets,
                               cg_error *error)
{
    CG_TRY(cg_subsets_check(subsets, false, error));
    if (subsets->ground->size > CG_MAX_WORD_GROUND)
        return cg_fail(error, CG_ERROR_LIMIT,
                       "the marginals of more than 2^62 elements are too many to print");
    cg_problem law;
    cg_status status = init_law(&law, subsets, error);
    if (status == CG_OK)
        status = cg_shape_of(subsets)->marginals(marginals, &law, error);
    cg_problem_clear(&law);
    return status;
}
