{ working += joined() }
END {
    p = working / NR
    printf "Monte Carlo: %.5f, standard error %.5f\n", p, sqrt(p * (1 - p) / NR)
}
