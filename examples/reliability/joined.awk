# Whether the links on the current line join s to t.
function joined(    reached, end, round, i) {
    reached["s"] = 1
    for (round = 1; round <= NF; round++)
        for (i = 1; i <= NF; i++) {
            split($i, end, "-")
            if (reached[end[1]] || reached[end[2]]) reached[end[1]] = reached[end[2]] = 1
        }
    return reached["t"]
}
