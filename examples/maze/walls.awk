# Draws a wall wherever the tree has no edge, but for a way in and a way out.
{
    for (i = 1; i <= NF; i++) open[$i] = 1
    last = width * height - 1
    open[last "--" (last + width)] = 1
    line = "+  +"
    for (x = 1; x < width; x++) line = line "--+"
    print line
    for (y = 0; y < height; y++) {
        line = "|"
        below = "+"
        for (cell = y * width; cell < (y + 1) * width; cell++) {
            line = line (open[cell "--" (cell + 1)] ? "   " : "  |")
            below = below (open[cell "--" (cell + width)] ? "  +" : "--+")
        }
        print line "\n" below
    }
}
