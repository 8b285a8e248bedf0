/* A changing forest that finds the root above a vertex in logarithmic amortised time: the link-cut
 * trees of Sleator and Tarjan (1985). */
#ifndef CG_SUBSET_FOREST_H
#define CG_SUBSET_FOREST_H

#include "subset/buckets.h"

/* A path of the forest is a splay tree, with its top end on the left. The `up` of the root of a
 * splay tree is the parent of that top end. */
typedef struct {
    uint32_t up, child[2];
} cg_forest_node;

/* Lone vertices. Release with free(). */
cg_forest_node *cg_forest_new(size_t count);

/* Hangs a root under a vertex of another tree. */
void cg_forest_link(cg_forest_node *forest, uint32_t root, uint32_t parent);

/* Makes a vertex that has a parent a root. */
void cg_forest_cut(cg_forest_node *forest, uint32_t vertex);

uint32_t cg_forest_root(cg_forest_node *forest, uint32_t vertex);

#endif
