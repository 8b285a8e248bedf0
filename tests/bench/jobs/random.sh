# shellcheck shell=bash
# Many samples, beside code written for one class.

build_peer remy.c

# binary_trees SIZE COUNT
binary_trees() {
    ours "$2 binary trees of size $1, one thread" "cg-random -j 1 -s 1 -n $1 -m $2 @binary-trees"
    peer Remy "./remy $1 $2"
    same_output 'wc -lc'
    target_faster 0.5
    ours '  on two threads' "cg-random -j 2 -s 1 -n $1 -m $2 @binary-trees"
    peer 'one thread' "cg-random -j 1 -s 1 -n $1 -m $2 @binary-trees"
    same_output
    target_faster 1.7
}

binary_trees 20 1000000
binary_trees 1000 20000

ours '10000 labelled trees of size 1000, one thread' 'cg-random -j 1 -s 1 -n 1000 -m 10000 @labelled-trees'
peer nauty-genrang 'nauty-genrang -q -S1 -t 1000 10000'
same_output 'wc -l'
target_faster 1

# format_job FORMAT EXAMPLE: beside the same samples as terms.
format_job() {
    local draw="cg-random -j 1 -s 1 -n 30 -m 300000 @$2"
    ours "300000 of @$2, n = 30, -f $1" "$draw -f $1"
    peer 'the term' "$draw"
    target_faster 0.5
}

format_job newick binary-trees
format_job stats labelled-trees
format_job sizes partitions
format_job map permutations
