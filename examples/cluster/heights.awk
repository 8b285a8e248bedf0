# The mean height, from lines of the format "stats".
{ sum += $3; squares += $3 * $3 }

END {
    mean = sum / NR
    printf "%d samples: mean height %.2f, standard error %.2f\n", NR, mean,
        sqrt((squares / NR - mean * mean) / NR)
}
