# Lays results.tsv out as the paper's Figure 4, turned on its side: two rows for each run, a column
# for each size, and the exponent of the power of n that fits best.
BEGIN { FS = "\t" }
NR == 1 { next }

{
    run = $1 " " $2 FS $3
    if (!(run in columns))
        runs[++run_count] = run
    column = ++columns[run]
    size[run, column] = $4
    steps["predicted", run, column] = $5
    steps["measured", run, column] = $6
    if ($4 > heading[column])
        heading[column] = $4
    if ($9 * $9 > worst * worst)
        worst = $9 < 0 ? -$9 : $9
}

function fit(kind, run,    i, n, x, y, sx, sy, sxx, sxy) {
    for (i = 1; i <= columns[run]; i++) {
        if (steps[kind, run, i] <= 0)
            continue
        x = log(size[run, i])
        y = log(steps[kind, run, i])
        n++; sx += x; sy += y; sxx += x * x; sxy += x * y
    }
    return n * sxx - sx * sx > 1e-9 ? sprintf("n^%.2f", (n * sxy - sx * sy) / (n * sxx - sx * sx)) : "-"
}

function row(title, kind, run,    i) {
    printf "%-23s %-9s", title, kind
    for (i = 1; i <= columns[run]; i++)
        printf " %8.0f", steps[kind, run, i]
    printf " %7s\n", fit(kind, run)
}

END {
    printf "%-33s", "search steps at size"
    for (i = 1; i in heading; i++)
        printf " %8d", heading[i]
    printf " %7s\n", "fit"
    for (r = 1; r <= run_count; r++) {
        split(runs[r], name, FS)
        row(name[1], "predicted", runs[r])
        row("  " name[2], "measured", runs[r])
    }
    print "\nG and K stand at the nearest smaller sizes that have structures."
    printf "The measured mean furthest from its prediction is %.2f standard errors off.\n", worst
}
