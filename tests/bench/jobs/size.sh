# shellcheck shell=bash
# One structure of a large exact size, tables included.

# one EXAMPLE SIZE SECONDS MEGABYTES [OPTION]
one() {
    ours "one of @$1, size $2" "cg-random -s 1 -n $2 ${5:-} @$1"
    target_seconds "$3" "$4"
}

for example in labelled-trees binary-trees plane-trees permutations mappings set-partitions \
    ternary-trees hierarchies ternary-mappings balanced-hierarchies surjections; do
    less=0
    [[ $example != ternary-mappings ]] || less=1
    one $example $((10000 - less)) 1 500 -l
    one $example $((100000 - less)) 10 500 -l
done

one partitions 100000 5 1024
one distinct-partitions 100000 5 1024
one rooted-trees 100000 5 1024
one identity-trees 5000 5 1024
