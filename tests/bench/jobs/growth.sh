# shellcheck shell=bash
# Each job against itself at a tenth of the size: time and memory may grow as its algorithm says,
# and half as much again for logarithms and caches.

# grows TITLE TIME MEMORY SMALL LARGE COMMAND: {} in the command stands for the size, and the two
# factors are those of the algorithm.
grows() {
    measure "${6//\{\}/$4}"
    local small_mb=$((${megabytes?} + 1))
    ours "$1" "${6//\{\}/$5}"
    peer "at $4" "${6//\{\}/$4}" true
    target_faster "$(awk "BEGIN { printf \"%.2g\", 1 / (1.5 * $2) }")" $((small_mb * $3 * 3 / 2))
}

# n counts of n digits (labelled: n log n; partitions: the root of n), each converted to decimal.
# GMP multiplies numbers of these lengths in time near the power 1.5.
grows 'count @rooted-trees to 10^5, one size' 160 10 10000 100000 'cg-count -n {} @rooted-trees'
grows 'count @set-partitions to 20,000' 500 140 2000 20000 'cg-count -n 0..{} @set-partitions'
grows 'count @hierarchies to 10,000' 500 140 1000 10000 'cg-count -n 0..{} @hierarchies'
grows 'count @partitions to 10^6' 56 32 100000 1000000 'cg-count -n 0..{} @partitions'

grows '10^6 binary trees of size 200' 18 1 20 200 'cg-random -j 1 -s 1 -n {} -m 1e6 @binary-trees'
grows '20,000 binary trees of size 10,000' 14 2 1000 10000 'cg-random -j 1 -s 1 -n {} -m 20000 @binary-trees'
grows '10,000 labelled trees of size 10,000' 14 2 1000 10000 'cg-random -j 1 -s 1 -n {} -m 10000 @labelled-trees'

# Two more atoms make 9 times as many rooted trees, and 16 times as many binary ones.
grows 'list @rooted-trees, n = 20' 9 2 18 20 'cg-unrank -j 1 -n {} --all @rooted-trees'
grows 'list @binary-trees, n = 18' 16 2 16 18 'cg-unrank -j 1 -n {} --all @binary-trees'

# Ranks of ten times the length no longer fit a word.
for size in 30 300; do
    cg-random -s 1 -n $size -m 20000 @binary-trees | tee "trees$size" | cg-rank @binary-trees >"ranks$size"
done
grows 'unrank 20,000 binary trees, n = 300' 100 10 30 300 'cg-unrank -j 1 -n {} @binary-trees ranks{}'
grows 'rank them' 100 10 30 300 'cg-rank -j 1 @binary-trees trees{}'

grows 'cg-show -f stats on 1 GB' 10 1 100M 1000M \
    "yes '$(head -n 1 trees30)' | head -c {} | sed '\$d' | cg-show -j 1 -f stats"
