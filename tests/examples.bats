#!/usr/bin/env bats
# The examples that draw from classes, each run from a copy of its folder.

load helpers

enter() {
    cp -R "$CG_ROOT/examples/$1" . && cd "$1" || return
}

@test "the observed hierarchy is unusually low" {
    enter hierarchy-height
    run -0 make -s SAMPLES=999
    assert_contains "$output" 'observed: 24 items, height 4'
    assert_contains "$output" 'two-sided p-value: 0.002'
}

# Of the 26 hierarchies on four items, one has height 1, and twelve have height 3.
@test "the p-value of a height is the exact one, within its error" {
    enter hierarchy-height
    echo 'Set(Z[1],Z[2],Z[3],Z[4])' >flat
    echo 'Set(Z[1],Set(Z[2],Set(Z[3],Z[4])))' >tall
    for case in flat:1 tall:12; do
        make -s OBSERVED="${case%:*}" SAMPLES=20000 |
            awk -v tail="${case#*:}" 'END { exit !(NR == 3 && ($NF - 2 * tail / 26) ^ 2 < 0.02 ^ 2) }'
    done
}

@test "an observation that is not one hierarchy gets no p-value" {
    enter hierarchy-height
    echo 'Set(Z[1],Set(Z[2]))' >unary
    refuses 2 'cg-rank: ' make -s OBSERVED=unary
    assert_output ''
    cat observed.txt observed.txt >two
    refuses 2 'must hold one hierarchy' make -s OBSERVED=two
}

@test "bc and the shell agree on expressions from the grammar, and a wrong calculator is caught" {
    needs bc
    enter bc-inputs
    prints '200 expressions, 0 disagreements' make -s SAMPLES=200
    assert_equal "$(awk 'NF == 31' inputs.txt | sort -u | wc -l)" 200
    run -2 make -s SAMPLES=200 BC='bc -l'
    assert_contains "$output" ': bc says '
}

@test "the first program prints what the tools print" {
    compile_program first "$CG_ROOT/examples/library/first.c"
    cg-random -n 7 -m 3 -s 1 @hierarchies >drawn
    prints "39208 hierarchies"$'\n'"$(cg-rank @hierarchies drawn | paste - drawn)" ./first
}

@test "the black box that unranks lists the partitions of 30 into distinct primes" {
    compile_program box "$CG_ROOT/examples/library/box-unrank.c"
    ./box >listed
    assert_equal "$(sed 's/^PowerSet//' listed | sort | xargs)" \
        '(11,19) (13,17) (2,11,17) (2,3,5,7,13) (2,5,23) (7,23)'
}

@test "the black box that only draws gives sets of distinct squares" {
    compile_program box "$CG_ROOT/examples/library/box-random.c"
    ./box >drawn
    # A square of 2n letters is a word of n.
    assert_equal "$(head -n 1 drawn)" \
        "$(cg-count -n 15 -e 'L = PowerSet(Sequence(Z + Z, card >= 1))') languages"
    sed '1d; s/^PowerSet(\(.*\))$/\1/' drawn >languages
    assert_equal "$(tr -d , <languages | awk '{ print length }' | xargs)" '30 30 30'
    while read -r language; do
        tr , '\n' <<<"$language" >words
        grep -x '\([ab]*\)\1' words | awk '!seen[$0]++' | cmp - words
    done <languages
}
