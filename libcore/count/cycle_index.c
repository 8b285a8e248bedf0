#include "count/cycle_index.h"

enum { RUN = CG_WIDE_DOT_TERMS };

/* Where the first term of a group stands in the rows of its two nodes. */
typedef struct {
    uint32_t series[2];
    int64_t starts[2];
} group_start;

static group_start start_of(const cg_grammar *grammar, const cg_member_group *group, int64_t size)
{
    const cg_node *member = cg_node_at(grammar, group->member),
                  *rest = cg_node_at(grammar, group->rest);
    return (group_start){{member->series, rest->series},
                         {group->sizes.first - member->least,
                          size - group->sizes.first * group->copies - rest->least}};
}

cg_wide cg_wide_group(const cg_wide_table *table, const cg_member_group *group, int64_t size)
{
    const size_t terms = cg_group_terms(group), step = (size_t)group->sizes.step;
    if (terms == 0)
        return CG_WIDE_ZERO;
    const group_start at = start_of(table->plan->grammar, group, size);
    const cg_wide *members = table->rows[at.series[0]] + at.starts[0],
                  *rests = table->rows[at.series[1]] + at.starts[1];
    if (terms == 1)
        return cg_wide_multiply(*members, *rests);
    cg_wide sum = CG_WIDE_ZERO, left[RUN], right[RUN];
    for (size_t done = 0; done < terms; done += RUN) {
        const size_t count = CG_MIN(terms - done, RUN);
        for (size_t i = 0; i < count; i++) {
            left[i] = members[(done + i) * step];
            right[RUN - 1 - i] = *(rests - (done + i) * step * (size_t)group->copies);
        }
        sum = cg_wide_add(sum,
                          table->kernels->dot(left, right + RUN - 1, 1, count, CG_ZERO_EXPONENT));
    }
    return sum;
}

cg_wide cg_wide_cycle_index(const cg_wide_table *table, const cg_node *node, int64_t size)
{
    const cg_grammar *grammar = table->plan->grammar;
    if (node->member_step) {
        const cg_shifts shifts = cg_cycle_index_shifts(grammar, node);
        return cg_wide_add(cg_wide_at(table, node->series, size - shifts.own),
                           cg_wide_multiply(table->rows[shifts.one][0],
                                            cg_wide_at(table, node->right, size - shifts.fewer)));
    }
    cg_wide sum = CG_WIDE_ZERO;
    for (int64_t j = 1; j <= node->split; j++) {
        const cg_member_group group = cg_cycle_index_group(grammar, node, j, size);
        sum = cg_wide_add(sum, cg_wide_group(table, &group, size));
    }
    return cg_wide_divide(sum, cg_wide_of_word((uint64_t)size));
}

/* Products wait here, so that short groups too are summed in long runs. */
typedef struct {
    cg_lanes left[RUN], right[RUN];
    size_t count;
} pending;

static void flush(cg_lanes *sum, pending *p, const cg_modular *m)
{
    m->ntt.kernels->dot(sum, p->left, p->right + RUN - 1, 1, p->count, m->ntt.batch);
    p->count = 0;
}

/* Adds the groups j = first, first + stride, ... */
static void add_groups(cg_lanes *sum, const cg_modular *m, const cg_node *node, int64_t size,
                       int64_t first, int64_t stride)
{
    pending p;
    p.count = 0;
    for (int64_t j = first; j <= node->split; j += stride) {
        const cg_member_group group = cg_cycle_index_group(m->plan->grammar, node, j, size);
        const group_start at = start_of(m->plan->grammar, &group, size);
        for (int64_t k = 0; k <= group.sizes.last - group.sizes.first; k += group.sizes.step) {
            p.left[p.count] = m->rows[at.series[0]][at.starts[0] + k];
            p.right[RUN - 1 - p.count] = m->rows[at.series[1]][at.starts[1] - k * j];
            if (++p.count == RUN)
                flush(sum, &p, m);
        }
    }
    flush(sum, &p, m);
}

void cg_modular_cycle_index(cg_lanes *out, const cg_modular *modular, const cg_node *node,
                            int64_t size)
{
    const cg_grammar *grammar = modular->plan->grammar;
    const cg_kernels *kernels = modular->ntt.kernels;
    if (node->member_step) {
        const cg_shifts shifts = cg_cycle_index_shifts(grammar, node);
        *out = *cg_modular_at(modular, node->series, size - shifts.own);
        kernels->dot(out, modular->rows[shifts.one],
                     cg_modular_at(modular, node->right, size - shifts.fewer), 1, 1,
                     modular->ntt.batch);
        return;
    }
    const bool alternates = cg_node_traits(grammar, node)->distinct;
    if (alternates) {
        add_groups(out, modular, node, size, 2, 2);
        for (size_t lane = 0; lane < CG_LANES; lane++)
            out->lane[lane] = -out->lane[lane];
    }
    add_groups(out, modular, node, size, 1, alternates ? 2 : 1);
    kernels->multiply(out, out, modular->inverses + size, 0, 1, modular->ntt.batch);
}
