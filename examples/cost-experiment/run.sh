#!/bin/sh
# run.sh LETTER EXAMPLE STRATEGY SAMPLES SEED SIZE...: the rows of results.tsv for one class and
# strategy. A size with no structure gives way to the nearest smaller one that has some.
set -eu
letter=$1 example=$2 strategy=$3 samples=$4 seed=$5
shift 5
greatest=$(printf '%s\n' "$@" | sort -n | tail -n 1)
costs=$(cg-table -l "@$example" -n "$greatest" --cost --deviation --strategy "$strategy")

for wanted; do
    predicted=$(echo "$costs" | awk -v n="$wanted" '$1 <= n { row = $0 } END { print row }')
    stats=$(cg-random -l "@$example" -n "$(echo "$predicted" | cut -f 1)" -m "$samples" \
        -s "$seed" --strategy "$strategy" --stats 2>&1 >/dev/null) || {
        echo "$stats" >&2
        exit 1
    }
    printf '%s\n' "$predicted" "$stats" | awk -v run="$letter\t$example\t$strategy" '
        NR == 1 { size = $1; mean = $2; deviation = $3 }
        { measured[$1] = $2 }
        END {
            error = deviation / sqrt(measured["samples"])
            off = measured["search_steps_mean"] - mean
            printf "%s\t%d\t%.2f\t%.2f\t%.2f\t%.2f\t%.2f\n", run, size, mean,
                measured["search_steps_mean"], deviation, measured["search_steps_deviation"],
                (error > 0 ? off / error : off)
        }'
done
