# Draws results.tsv as SVG: a panel for each class, with steps per atom against size on logarithmic
# axes. Lines are predicted and dots are measured.
BEGIN {
    FS = "\t"
    COLUMNS = 4; WIDTH = 200; HEIGHT = 170; ACROSS = 250; DOWN = 230; LEFT = 60; TOP = 80
    strategy_count = split("sequential little-endian boustrophedon big-endian differential", strategies, " ")
    split("#d55e00 #e69f00 #777777 #0072b2 #009e73", colours, " ")
    lowest = 0.7; highest = 10
}

NR > 1 && $5 > 0 && $6 > 0 {
    if (!($1 in panel)) {
        panel[$1] = panel_count++
        title[panel[$1]] = $1 ": " $2
    }
    run = panel[$1] SUBSEP $3
    point = ++points[run]
    size[run, point] = $4
    predicted[run, point] = $5 / $4
    measured[run, point] = $6 / $4
    if (!smallest || $4 < smallest) smallest = $4
    if ($4 > largest) largest = $4
    if (1.3 * $5 / $4 > highest) highest = 1.3 * $5 / $4
}

function x_of(n) { return 8 + (WIDTH - 16) * log(n / smallest) / log(1.01 * largest / smallest) }
function y_of(steps) { return HEIGHT * (1 - log(steps / lowest) / log(highest / lowest)) }

function label(x, y, anchor, text) {
    printf "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>\n", x, y, anchor, text
}

function line(path, stroke, width) {
    printf "<path d=\"%s\" fill=\"none\" stroke=\"%s\" stroke-width=\"%s\"/>\n", path, stroke, width
}

function dot(x, y, fill) { printf "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"2.8\" fill=\"%s\"/>\n", x, y, fill }

function open_panel(p) {
    printf "<g transform=\"translate(%d,%d)\">\n", LEFT + p % COLUMNS * ACROSS, TOP + int(p / COLUMNS) * DOWN
}

function axes(    tick) {
    for (tick = 1; tick <= highest; tick *= 10) {
        line(sprintf("M0 %.1fh%d", y_of(tick), WIDTH), "#dddddd", 1)
        label(-5, y_of(tick) + 4, "end", tick)
    }
    for (tick = 1; tick <= largest; tick *= 10) {
        if (tick < smallest)
            continue
        line(sprintf("M%.1f 0v%d", x_of(tick), HEIGHT), "#dddddd", 1)
        label(x_of(tick), HEIGHT + 15, "middle", tick)
    }
    line(sprintf("M0 0v%dh%d", HEIGHT, WIDTH), "#444444", 1)
}

function curve(run, stroke,    i, path) {
    for (i = 1; i <= points[run]; i++) {
        path = path sprintf("%s%.1f %.1f", i == 1 ? "M" : "L", x_of(size[run, i]), y_of(predicted[run, i]))
        dot(x_of(size[run, i]), y_of(measured[run, i]), stroke)
    }
    line(path, stroke, 1.5)
}

function legend(    s) {
    for (s = 1; s <= strategy_count; s++) {
        line(sprintf("M10 %dh30", 24 * s), colours[s], 1.5)
        dot(25, 24 * s, colours[s])
        label(50, 24 * s + 4, "start", strategies[s])
    }
}

END {
    printf "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\"", \
        LEFT + COLUMNS * ACROSS - 20, TOP + (int(panel_count / COLUMNS) + 1) * DOWN - 20
    print " font-family=\"sans-serif\" font-size=\"12\">"
    print "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n<g font-size=\"16\">"
    label(LEFT, 32, "start", "Search steps per atom against size: predicted (lines) and measured (dots)")
    print "</g>"
    for (p = 0; p < panel_count; p++) {
        open_panel(p)
        label(0, -8, "start", title[p])
        axes()
        for (s = 1; s <= strategy_count; s++)
            if ((p, strategies[s]) in points)
                curve(p SUBSEP strategies[s], colours[s])
        print "</g>"
    }
    open_panel(panel_count)
    legend()
    print "</g>\n</svg>"
}
