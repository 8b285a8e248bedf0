# Every passage that could be opened. Cells are numbered row by row.
BEGIN {
    for (cell = 0; cell < width * height; cell++) {
        if (cell % width < width - 1) print cell, cell + 1, across
        if (cell + width < width * height) print cell, cell + width, 1
    }
}
