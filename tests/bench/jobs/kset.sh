# shellcheck shell=bash
# k-sets: listing, and long tuples there and back.

ours 'list the permutations of 10' "cg-unrank -j 1 --all -e 'P = Permutation(10)'"
peer itertools "$PYTHON $PEERS/permutations.py 10"
same_output
target_faster 3

# there_and_back TITLE SPECIFICATION
there_and_back() {
    echo "$2" >kset.cg
    cg-random -s 1 kset.cg | cg-rank kset.cg >kset.rank
    ours "$1" 'cg-unrank kset.cg <kset.rank | cg-rank kset.cg | cmp - kset.rank'
    target_seconds 1
}

there_and_back 'unrank and rank a permutation of 100,000' 'P = Permutation(100000)'
there_and_back 'the same for a multiset of 100,000' "P = Permutation([a\$50000, b\$30000, c\$20000])"

ours 'keep 100,000 of the permutations of 30' \
    "cg-random -s 1 --keep P=3.77e-26 -e 'P = Permutation(30)'"
target_seconds 1 20
