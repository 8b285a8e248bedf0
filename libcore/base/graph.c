#include "base/graph.h"

#include "base/map.h"

void cg_digraph_add_edge(cg_digraph *graph, uint32_t target)
{
    CG_PUSH(graph->targets, target);
}

void cg_digraph_end_vertex(cg_digraph *graph)
{
    CG_PUSH(graph->ends, graph->targets.count);
}

void cg_digraph_clear(cg_digraph *graph)
{
    free(graph->ends.items);
    free(graph->targets.items);
    *graph = (cg_digraph){0};
}

cg_digraph cg_digraph_reverse(const cg_digraph *graph)
{
    const size_t vertices = graph->ends.count, edges = graph->targets.count;
    size_t *ends = cg_alloc(vertices + 1, sizeof *ends);
    uint32_t *targets = cg_alloc(edges, sizeof *targets);
    for (size_t edge = 0; edge < edges; edge++)
        ends[graph->targets.items[edge] + 1]++;
    for (size_t vertex = 1; vertex < vertices; vertex++)
        ends[vertex] += ends[vertex - 1];
    for (uint32_t vertex = 0; vertex < vertices; vertex++)
        for (size_t edge = cg_digraph_begin(graph, vertex); edge < graph->ends.items[vertex];
             edge++)
            targets[ends[graph->targets.items[edge]]++] = vertex;
    return (cg_digraph){{ends, vertices, vertices + 1}, {targets, edges, edges}};
}

void cg_digraph_mark_users(bool *marked, const cg_digraph *graph)
{
    cg_digraph users = cg_digraph_reverse(graph);
    CG_ARRAY(uint32_t) found = {0};
    for (uint32_t vertex = 0; vertex < graph->ends.count; vertex++)
        if (marked[vertex])
            CG_PUSH(found, vertex);
    while (found.count > 0) {
        const uint32_t vertex = found.items[--found.count];
        for (size_t i = cg_digraph_begin(&users, vertex); i < users.ends.items[vertex]; i++) {
            if (!marked[users.targets.items[i]])
                CG_PUSH(found, users.targets.items[i]);
            marked[users.targets.items[i]] = true;
        }
    }
    free(found.items);
    cg_digraph_clear(&users);
}

typedef struct {
    uint32_t vertex, number;
    size_t edge, left_before;
} visit;

typedef struct {
    const cg_digraph *graph;
    cg_components found;
    uint32_t *lowest; /* the least visit number reached; 0 until visited */
    uint32_t visited, ordered, components;
    CG_ARRAY(visit) path;
    CG_ARRAY(uint32_t) left; /* searched, and in no component yet */
} search;

static void enter(search *s, uint32_t vertex)
{
    s->lowest[vertex] = ++s->visited;
    s->found.component[vertex] = CG_NONE;
    CG_PUSH(s->path, {vertex, s->visited, cg_digraph_begin(s->graph, vertex), s->left.count});
}

static void leave(search *s)
{
    const visit done = s->path.items[--s->path.count];
    CG_PUSH(s->left, done.vertex);
    if (s->lowest[done.vertex] != done.number)
        return;
    for (size_t i = done.left_before; i < s->left.count; i++) {
        s->found.order[s->ordered++] = s->left.items[i];
        s->found.component[s->left.items[i]] = s->components;
    }
    s->left.count = done.left_before;
    s->components++;
}

static void step(search *s)
{
    visit *top = &s->path.items[s->path.count - 1];
    if (top->edge == s->graph->ends.items[top->vertex]) {
        leave(s);
        return;
    }
    const uint32_t target = s->graph->targets.items[top->edge];
    if (s->lowest[target] == 0) {
        enter(s, target); /* and come back to this edge */
        return;
    }
    if (s->found.component[target] == CG_NONE) {
        s->lowest[top->vertex] = CG_MIN(s->lowest[top->vertex], s->lowest[target]);
        s->found.on_cycle[top->vertex] = true;
    }
    top->edge++;
}

cg_components cg_digraph_components(const cg_digraph *graph)
{
    const size_t vertices = graph->ends.count;
    search s = {.graph = graph, .lowest = cg_alloc(vertices, sizeof *s.lowest)};
    s.found.order = cg_alloc(vertices, sizeof *s.found.order);
    s.found.component = cg_alloc(vertices, sizeof *s.found.component);
    s.found.on_cycle = cg_alloc(vertices, sizeof *s.found.on_cycle);
    for (uint32_t root = 0; root < vertices; root++) {
        if (s.lowest[root] == 0)
            enter(&s, root);
        while (s.path.count > 0)
            step(&s);
    }
    free(s.lowest);
    free(s.path.items);
    free(s.left.items);
    return s.found;
}

void cg_components_clear(cg_components *components)
{
    free(components->order);
    free(components->component);
    free(components->on_cycle);
    *components = (cg_components){0};
}
