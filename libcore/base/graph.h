/* Dependency graphs and their strongly connected components. */
#ifndef CG_BASE_GRAPH_H
#define CG_BASE_GRAPH_H

#include "base/memory.h"

/* Start from {0}; for each vertex in turn, add its edges and then end it. */
typedef struct {
    CG_ARRAY(size_t) ends;
    CG_ARRAY(uint32_t) targets;
} cg_digraph;

void cg_digraph_add_edge(cg_digraph *graph, uint32_t target);
void cg_digraph_end_vertex(cg_digraph *graph);
void cg_digraph_clear(cg_digraph *graph);

/* The edges of a vertex are targets.items[begin .. ends.items[vertex]). */
static inline size_t cg_digraph_begin(const cg_digraph *graph, uint32_t vertex)
{
    return vertex ? graph->ends.items[vertex - 1] : 0;
}

/* The same graph with every edge turned round. */
cg_digraph cg_digraph_reverse(const cg_digraph *graph);

/* Marks, beside the vertices that are marked, all that reach one. */
void cg_digraph_mark_users(bool *marked, const cg_digraph *graph);

typedef struct {
    /* The vertices, component by component, each component after all that it reaches. Within a
     * component they stand in the order in which a depth-first search leaves them. */
    uint32_t *order;
    uint32_t *component; /* of each vertex, numbered along `order` */
    bool *on_cycle;      /* of each vertex */
} cg_components;

/* Tarjan's algorithm, without recursion. */
cg_components cg_digraph_components(const cg_digraph *graph);
void cg_components_clear(cg_components *components);

#endif
