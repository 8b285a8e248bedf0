#!/usr/bin/env bats
# cg-count, and the tables behind it.

load helpers

TREES='A = Z * set(A)'
TERNARY='G = Z + Z * set(G, card = 3)'
LETTERS='a = Atom; b = Atom'

# counts SIZES SPECIFICATION LABELLED UNLABELLED
counts() {
    [[ -z $3 ]] || prints "$3" cg-count -l -n "$1" -f list -e "$2"
    prints "$4" cg-count -u -n "$1" -f list -e "$2"
}

@test "the eleven classes have the published counts" {
    counts 0..7 "$TREES" 0,1,2,9,64,625,7776,117649 0,1,1,2,4,9,20,48
    counts 0..7 'B = Z + B * B' 0,1,2,12,120,1680,30240,665280 0,1,1,2,5,14,42,132
    counts 0..7 'C = Z * sequence(C)' 0,1,2,12,120,1680,30240,665280 0,1,1,2,5,14,42,132
    counts 0..7 'D = set(cycle(Z))' 1,1,2,6,24,120,720,5040 1,1,2,3,5,7,11,15
    counts 0..7 "E = set(cycle(A)); $TREES" 1,1,4,27,256,3125,46656,823543 1,1,3,7,19,47,130,343
    counts 0..7 'F = set(set(Z, card >= 1))' 1,1,2,5,15,52,203,877 1,1,2,3,5,7,11,15
    counts 0..7 "$TERNARY" 0,1,0,0,4,0,0,420 0,1,0,0,1,0,0,1
    counts 0..7 'H = Z + set(H, card >= 2)' 0,1,1,4,26,236,2752,39208 0,1,1,2,5,12,33,90
    counts 0..7 "K = set(cycle(Z * set(G, card = 2))); $TERNARY" 1,0,0,3,0,0,300,0 1,0,0,1,0,0,3,0
    counts 0..7 'L = set(set(set(Z, card >= 1), card >= 1))' \
        1,1,3,12,60,358,2471,19302 1,1,3,6,14,27,58,111
    counts 0..7 'M = sequence(set(Z, card >= 1))' 1,1,3,13,75,541,4683,47293 1,1,2,4,8,16,32,64
}

@test "bounds, powersets, cycles and substitution have the published counts" {
    counts 1..6 'B = Z * Set(B, card <= 2)' 1,2,9,60,540,6120 1,1,2,3,6,11
    counts 0 'D = Set(Cycle(Z, card > 1))' 1 1
    counts 100 'P = PowerSet(Sequence(Z, card >= 1))' '' 444793
    counts 20 'A = Prod(Z, PowerSet(A))' '' 416848
    counts 100 'A = Prod(Z, PowerSet(A))' '' 4525974618627147805214362396247365909
    counts 0..8 "N = Set(Cycle(a + b, card >= 2)); $LETTERS" '' 1,0,3,4,12,20,52,92,212
    counts 0..8 'N = Cycle(Sequence(Z, card >= 1), card <= 3)' '' 0,1,2,3,4,5,8,9,12
    counts 0..12 "B = Z + Subst(M, B); M = Prod(Z,Z) + Prod(Z\$3)" '' 0,1,1,1,1,2,2,3,4,5,8,14,23
}

@test "every row of the Encyclopedia of Combinatorial Structures counts right" {
    local corpus=$CG_ROOT/../shared/data/ecs.tsv id labelling specification expected rows=0
    [[ -f $corpus ]] || skip 'the corpus is not here'
    plain_build_only 'it starts 717 processes, and the test of the order counts the same rows'
    while IFS=$'\t' read -r id labelling specification expected; do
        echo "$id $expected" >>expected
        printf '%s ' "$id"
        cg-count "--$labelling" -c S -n 0..20 -f list -e "$specification"
        rows=$((rows + 1))
    done <"$corpus" >found
    diff expected found
    assert_equal "$rows" 717
}

@test "tables agree with brute force on random specifications" {
    property tables random
}

@test "every set of kernels agrees with the plain recurrence" {
    for kernels in avx512 avx2 scalar; do
        CG_KERNELS=$kernels property tables plain
    done
}

# bats test_tags=threads
@test "floating-point tables stay within their bounds, whatever the growth" {
    property tables long
}

# bats test_tags=threads
@test "long floating-point tables agree with direct sums, on any kernels and threads" {
    property long-tables
}

@test "the bands of long products agree with the exact count from a recurrence" {
    for spec in 'B = Z + B * B' 'T = Z + T * T * T + Z * T'; do
        exact=$(cg-count -q -e "$spec" -n 330000 | cut -c 1-13)
        close=$(cg-count -q -e "$spec" -n 330000 --approximate | tr -d . | cut -c 1-13)
        [[ ${#exact} == 13 && $exact == "$close" ]]
    done
}

# bats test_tags=threads
@test "long counts agree with closed forms" {
    needs bc
    export BC_LINE_LENGTH=0
    prints "$(bc <<<'3000^2999')" cg-count -n 3000 @labelled-trees
    prints "$(bc <<<'1500^1500')" cg-count -n 1500 -j 2 @mappings
    prints "$(bc <<<'c = 1; for (n = 1; n < 5000; n++) c = c * (4 * n - 2) / (n + 1); c')" \
        cg-count -n 5000 @binary-trees
    prints 24061467864032622473692149727991 cg-count -n 1000 @partitions
}

@test "a range prints sizes, and a header on request" {
    prints $'size\tcount\n2\t2\n3\t3' cg-count -n 2..3 --header @partitions
    prints $'3\t3' cg-count -n 3..3 @partitions
    prints 42 cg-count @partitions --size=1e1
}

@test "a bound that the size cannot reach costs nothing" {
    for collection in Set PowerSet Cycle Sequence; do
        prints "$(cg-count -n 300 -e "S = $collection(Sequence(Z, card >= 1))")" \
            limited 200000 10 cg-count -n 300 -e "S = $collection(Sequence(Z, card >= 1), card <= 1000000)"
        prints 0 cg-count -n 300 -e "S = $collection(Z + Z * Z, card >= 10^30) + Z"
    done
    prints 166666666666500000 cg-count -n 2 -e 'S = Sequence(Z + Epsilon, card <= 1000000)'
}

@test "a large fixed card has the published count" {
    needs bc
    local forests='labelled; T = Z * Set(T); F = Set(T, card = 200)'
    # Cayley: C(n, k) k n^(n - k - 1) forests of k trees.
    prints "$(BC_LINE_LENGTH=0 bc <<<'c = 1; for (i = 0; i < 200; i++) c = c * (900 - i) / (i + 1); c * 200 * 900^699')" \
        cg-count -n 900 -c F -e "$forests"
}

@test "External classes take their counts from a file or a pipe" {
    seq 2 100 | factor | awk 'NF == 2 { print $2, 1 }' >primes
    prints 198 cg-count -n 100 -e 'P = PowerSet(Q); Q = External' -x Q=- <primes
    { echo 'size,count' && tr ' ' , <primes; } | sed 's/$/\r/' >primes.csv
    prints 198 cg-count -n 100 @prime-partitions -x Q=primes.csv
    : >none
    prints 1,0 cg-count -n 0..1 -f list @prime-partitions -x Q=none
}

@test "bad counts of an External class are named" {
    printf '1 1\n2 -3\n' >negative
    refuses 1 "negative:2:3: the count of 'Q' at size 2 is negative" cg-count -n 5 @prime-partitions -x Q=negative
    printf '1 1\n1 3\n' >twice
    refuses 1 "twice:2:1: size 1 of 'Q' is given twice" cg-count -n 5 @prime-partitions -x Q=twice
    printf '0 1\n' >empty
    refuses 1 'cannot have structures of size 0' cg-count -n 5 @prime-partitions -x Q=empty
    printf '1 1\n2\n' >short
    refuses 1 'short:2:' cg-count -n 5 @prime-partitions -x Q=short
    refuses 1 '-x Q=FILE' cg-count -n 5 @prime-partitions
    refuses 1 'the class is labelled' cg-count -l -n 5 @prime-partitions -x Q=/dev/null
    refuses 2 'standard input' cg-count -n 5 - -x Q=- <"$CG_ROOT/examples/prime-partitions.cg"
}

@test "weights give exact totals" {
    prints 59049/1024 cg-count -n 10 -w a=0.5 -e "W = Sequence(a + b); $LETTERS"
    # The necklaces of 4 by their number of a: 1, 1, 2, 1, 1.
    prints 11211 cg-count -n 4 -w a=10 -e "N = Cycle(a + b); $LETTERS"
    prints 14/81 cg-count -n 5 -w e=1/3 -e 'B = Z + e * B * B; e = Epsilon'
    refuses 1 "-w c=2" cg-count -n 4 -w c=2 @necklaces
    refuses 1 negative cg-count -n 4 -w a=-2 @necklaces
    refuses 2 'needs a name' cg-count -n 4 -w a @necklaces
}

@test "a specification that is not well founded is refused at its equation" {
    refuses 1 '-e:1:5: A has infinitely many' cg-count -n 3 -e 'A = Sequence(Epsilon)'
    refuses 1 '-e:1:9: A has infinitely many' cg-count -n 3 -e 'A = Z + A'
    refuses 1 'through B' cg-count -n 3 -e 'A = Z + B; B = Set(Z) * Cycle(A)'
    refuses 1 'A has infinitely many' cg-count -n 3 -e 'A = Z + Subst(Z + Z * Z, A)'
    refuses 1 'A has infinitely many' cg-count -l -n 3 -e 'A = Z + Pointed(A)'
    refuses 1 '-e:1:1: A has no structure at all' cg-count -n 3 -e 'A = Z * A'
    refuses 1 'in S, a component of Set can have size 0' cg-count -n 3 -e 'S = Set(Set(Z), card >= 2)'
    refuses 1 'the first argument of Subst' cg-count -n 3 -e 'S = Subst(Set(Z), Z * Z)'
    refuses 1 'the class is unlabelled' cg-count -n 3 -e 'S = Pointed(Z)'
    refuses 1 'second argument of Subst' cg-count -l -n 3 -e 'S = Subst(Z * Z, Pointed(Z))'
    prints 0,1,0 cg-count -n 0..2 -f list -e 'S = Z + A; A = Z * A'
}

@test "the start class is the first, with a note if that leaves others unused" {
    run --separate-stderr cg-count -n 2 -e 'A = Z * Z; B = A + A'
    assert_output 1
    assert_contains "${stderr?}" 'leaves B unused'
    run --separate-stderr cg-count -n 2 -c B -e 'A = Z * Z; B = A + A'
    assert_output 2
    assert_equal "$stderr" ''
}

@test "bad usage is status 2, and a missing file status 1" {
    refuses 2 'no size' cg-count @partitions
    refuses 2 'no class' cg-count -n 3
    refuses 2 'extra operand' cg-count -n 3 @partitions @necklaces
    refuses 1 'comes after -e' cg-count -n 3 'A = Z'
    refuses 1 '@partitions' cg-count -n 3 @partition
}

@test "a k-set is counted without a size" {
    prints 3 cg-count -e 'P = Permutation([a, a, b])'
    prints 1,3,3,1 cg-count -n 0..3 -f list -e 'C = Combination(3)'
}
