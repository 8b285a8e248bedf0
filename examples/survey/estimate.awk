# Reads the harvests, the inclusion probabilities and the surveys. Farms go by their positions.
FILENAME == ARGV[1] {
    if (split($0, cell, ",") == 2 && cell[2] ~ /^[0-9]/) truth += harvest[++farms] = cell[2]
    next
}
FILENAME == ARGV[2] { inclusion[$1] = $2; next }
{
    estimate = 0
    for (i = 1; i <= NF; i++) estimate += harvest[$i] / inclusion[$i]
    if (++surveys == 1) printf "its estimate: %.0f\n", estimate
    sum += estimate
}
END { printf "mean of %d estimates: %.0f\ntrue total: %d\n", surveys, sum / surveys, truth }
