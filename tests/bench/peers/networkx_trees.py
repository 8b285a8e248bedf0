"""networkx_trees.py EDGES product|sum COUNT: weighted random spanning trees."""
import sys

import networkx

graph = networkx.read_weighted_edgelist(sys.argv[1])
for seed in range(int(sys.argv[3])):
    tree = networkx.random_spanning_tree(
        graph, "weight", multiplicative=sys.argv[2] == "product", seed=seed
    )
    print(*tree.edges)
