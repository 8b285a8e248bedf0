# A Monte Carlo test of the height `observed`, from `samples` lines of the format "stats". The
# observed hierarchy counts as one more sample, so that a p-value is never too small, and never 0.
{
    sum += $3
    as_low += $3 <= observed
    as_high += $3 >= observed
}

END {
    if (NR != samples) {
        print "expected " samples " samples, and got " NR > "/dev/stderr"
        exit 1
    }
    p = 2 * (1 + (as_low < as_high ? as_low : as_high)) / (1 + NR)
    printf "observed: %d items, height %d\n", size, observed
    printf "random:   mean height %.2f; of %d, %d are as low and %d as high\n", sum / NR, NR,
        as_low, as_high
    printf "two-sided p-value: %.3g\n", p < 1 ? p : 1
}
