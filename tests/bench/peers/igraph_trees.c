/* igraph_trees SIDE COUNT: uniform spanning trees of a grid, by igraph. */
#include <igraph.h>

#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    igraph_t grid;
    igraph_vector_int_t sides, tree;
    igraph_vector_int_init(&sides, 2);
    igraph_vector_int_fill(&sides, strtol(argv[1], NULL, 10));
    igraph_square_lattice(&grid, &sides, 1, IGRAPH_UNDIRECTED, false, NULL);
    igraph_vector_int_init(&tree, 0);
    for (long left = strtol(argv[2], NULL, 10); left > 0; left--) {
        igraph_random_spanning_tree(&grid, &tree, 0);
        printf("%ld\n", (long)VECTOR(tree)[0]);
    }
    return 0;
}
