// boost_trees SIDE COUNT: uniform spanning trees of a grid, by Boost.Graph.
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/random_spanning_tree.hpp>
#include <boost/random/mersenne_twister.hpp>

#include <iostream>
#include <string>
#include <vector>

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    const size_t side = std::stoul(argv[1]), size = side * side;
    boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS> grid(size);
    for (size_t u = 0; u < size; u++) {
        if (u % side + 1 < side)
            boost::add_edge(u, u + 1, grid);
        if (u + side < size)
            boost::add_edge(u, u + side, grid);
    }
    boost::mt19937 generator(1);
    std::vector<size_t> parents(size);
    for (size_t left = std::stoul(argv[2]); left > 0; left--) {
        boost::random_spanning_tree(grid, generator, boost::predecessor_map(parents.data()));
        std::cout << parents[size / 2] << '\n';
    }
}
