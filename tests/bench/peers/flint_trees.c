/* flint_trees SIDE: the number of spanning trees of a grid, by FLINT's determinant. */
#include <flint/fmpz.h>
#include <flint/fmpz_mat.h>

#include <stdio.h>
#include <stdlib.h>

/* The Laplacian leaves out the last vertex, which only v can be. */
static void add_edge(fmpz_mat_t laplacian, slong u, slong v)
{
    fmpz_add_ui(fmpz_mat_entry(laplacian, u, u), fmpz_mat_entry(laplacian, u, u), 1);
    if (v == fmpz_mat_nrows(laplacian))
        return;
    fmpz_add_ui(fmpz_mat_entry(laplacian, v, v), fmpz_mat_entry(laplacian, v, v), 1);
    fmpz_set_si(fmpz_mat_entry(laplacian, u, v), -1);
    fmpz_set_si(fmpz_mat_entry(laplacian, v, u), -1);
}

int main(int argc, char **argv)
{
    if (argc != 2)
        return 2;
    const slong side = strtol(argv[1], NULL, 10), size = side * side;
    fmpz_mat_t laplacian;
    fmpz_mat_init(laplacian, size - 1, size - 1);
    for (slong u = 0; u < size; u++) {
        if (u % side + 1 < side)
            add_edge(laplacian, u, u + 1);
        if (u + side < size)
            add_edge(laplacian, u, u + side);
    }
    fmpz_t count;
    fmpz_init(count);
    fmpz_mat_det(count, laplacian);
    fmpz_print(count);
    putchar('\n');
    return 0;
}
