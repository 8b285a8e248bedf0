#include "count/geometric.h"

/* The Boltzmann sampler reads the last bits of shorter tables, and longer ones would round too
 * often: Lemmas 15 and 7 of cg-exactness(7). */
enum { FEWEST_TERMS = 600, MOST_TERMS = 1 << 24, GREATEST_DEGREE = 16, MOST_MONOMIALS = 8 };

/* If the node is a product with a finite operand, sets that and returns the other; else NULL. */
static const cg_node *cofactor(const cg_node **finite, const cg_grammar *grammar,
                               const cg_node *node)
{
    if (node->kind != CG_NODE_PRODUCT || node->search == CG_SEARCH_AT_ZERO)
        return NULL;
    const cg_node *left = cg_series_at(grammar, node->left),
                  *right = cg_series_at(grammar, node->right);
    *finite = left->greatest == CG_NO_SIZE ? right : left;
    return (*finite)->greatest == CG_NO_SIZE ? NULL : *finite == left ? right : left;
}

/* Looks for G = c + P G, times a few monomials. */
static const cg_node *ratio_of(const cg_grammar *grammar, uint32_t id)
{
    const cg_node *node = cg_series_at(grammar, id), *finite = NULL;
    for (int i = 0; i < MOST_MONOMIALS && node->kind == CG_NODE_PRODUCT; i++) {
        node = cofactor(&finite, grammar, node);
        if (!node || finite->least != finite->greatest)
            return NULL;
    }
    if (node->kind != CG_NODE_UNION || cg_series_at(grammar, node->left)->greatest != 0 ||
        cofactor(&finite, grammar, cg_series_at(grammar, node->right)) != node || !finite)
        return NULL;
    return finite->least > 0 && finite->greatest <= GREATEST_DEGREE ? finite : NULL;
}

/* Whether every count from the least size on is 1: a sequence of one atom, or a pointed labelled
 * cycle of one atom. */
static bool is_constant(const cg_grammar *grammar, uint32_t id)
{
    const cg_node *node = cg_series_at(grammar, id);
    const bool is_pointed = node->kind == CG_NODE_POINT;
    const cg_node *run = is_pointed ? cg_series_at(grammar, node->left) : node;
    return run->kind == CG_NODE_RUN && run->greatest == CG_NO_SIZE && run->least == node->least &&
           cg_run_symmetry_of(grammar, run) == (is_pointed ? CG_SYMMETRY_CYCLIC : CG_SYMMETRY_NONE);
}

static cg_ratio find_ratio(const cg_wide_table *table, const cg_convolution *shape, uint32_t id)
{
    static const cg_wide one = {UINT64_C(1) << 63, 0, 1};
    const cg_node *ratio = ratio_of(table->plan->grammar, id);
    if (ratio)
        return (cg_ratio){table->rows[ratio->series], ratio->least, ratio->limit};
    const bool is_long = shape->terms >= CG_LONG_PRODUCT;
    return (cg_ratio){is_long && is_constant(table->plan->grammar, id) ? &one : NULL, 1, 1};
}

cg_ratio cg_find_geometric(cg_wide_product *product, const cg_wide_table *table,
                           const cg_node *node)
{
    cg_convolution *shape = &product->shape;
    if (shape->step != 1 || CG_MIN(shape->left_terms, shape->right_terms) < FEWEST_TERMS ||
        shape->terms > MOST_TERMS)
        return (cg_ratio){0};
    const cg_ratio left = find_ratio(table, shape, node->left),
                   right = find_ratio(table, shape, node->right);
    if (left.row || !right.row)
        return left;
    const cg_wide *row = product->left;
    product->left = product->right;
    product->right = row;
    const size_t terms = shape->left_terms;
    shape->left_terms = shape->right_terms;
    shape->right_terms = terms;
    return right;
}

void cg_finish_geometric_term(cg_wide_product *product, const cg_ratio *ratio, size_t term)
{
    cg_wide *out = product->out + term;
    if (term < product->shape.right_terms)
        *out = cg_wide_multiply(product->left[0], product->right[term]);
    for (int64_t k = ratio->least; k <= CG_MIN(ratio->greatest, (int64_t)term); k++)
        *out = cg_wide_add(*out, cg_wide_multiply(ratio->row[k - ratio->least], out[-k]));
}
