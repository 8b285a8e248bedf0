# shellcheck shell=bash
# Reading structures, against the simplest tool that looks at every byte.

# stats_job CLASS SIZE: 100 MB of structures, less the line that the cut leaves unfinished.
stats_job() {
    cg-random -n "$2" -m 1e9 -s 1 "@$1" | head -c 100000000 | sed '$d' >structures
    ours "cg-show -f stats, 100 MB of $1, n = $2" 'cg-show -j 1 -f stats structures'
    peer 'wc -w' 'env LC_ALL=C wc -w structures'
    target_faster 0.33
    rm structures
}

stats_job binary-trees 20
stats_job labelled-trees 1000
