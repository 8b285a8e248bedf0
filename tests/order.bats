#!/usr/bin/env bats
# The order of every class: against brute force, against its definition, and pinned.

load helpers

@test "random specifications list what brute force finds, and rank back" {
    property order-classes
}

@test "a listing or a sample in any format is what reading its terms gives" {
    property feeding
}

@test "every class of the encyclopedia lists, ranks back and round-trips at size 60" {
    local table=$CG_ROOT/../shared/data/ecs.tsv
    [[ -f $table ]] || skip "there is no $table"
    prints 717 property order-classes ecs "$table"
}

@test "subsets go as unrankS has them, within Lemma 2" {
    property order-rules halving
}

@test "sets go as unrankP has them, within Lemma 1" {
    property order-rules sets
}

@test "cycles go in the lexicographic order of their least rotations" {
    property order-rules cycles
}

@test "labels are handed out in lexicographic order" {
    property order-rules labels
}

@test "a black box is unranked by its callback, and never ranked" {
    property order-rules boxes
}

# lists EXPECTED ARGUMENT...: the whole listing, split by spaces.
lists() {
    assert_equal "$(cg-unrank --all "${@:2}" | paste -s -d ' ')" "$1"
}

@test "distinct partitions of 10 stand in the paper's order" {
    assert_equal "$(cg-unrank -n 10 --all -f sizes @distinct-partitions | paste -s -d ';')" \
        '10;2 8;4 6;3 7;1 9;1 2 7;2 3 5;1 3 6;1 2 3 4;1 4 5'
}

@test "a union goes from left to right, and a product in boustrophedon order" {
    lists '1:Z a 3:Z' -n 1 -e 'S = Z + a + Z; a = Atom'
    assert_equal "$(cg-unrank --all -n 4 -e 'S = Sequence(Z) * Set(Z)' -f sizes | paste -s -d ,)" \
        '0 4,4 0,1 3,3 1,2 2'
    lists 'Prod(a,a) Prod(a,b) Prod(b,a) Prod(b,b)' -n 2 -e 'S = (a + b)^2; a = Atom; b = Atom'
}

@test "labels count most, and the first member holds the least" {
    lists '{{1,2,3}} {{1},{2,3}} {{1},{2},{3}} {{1,2},{3}} {{1,3},{2}}' -n 3 -f compact @set-partitions
    lists 'Pointed[1](Set(Z[1],Z[2])) Pointed[2](Set(Z[1],Z[2]))' -l -n 2 -e 'S = Pointed(Set(Z))'
}

@test "derangements of size 0 are the empty set" {
    lists 'Set()' -n 0 -l -e 'D = Set(Cycle(Z, card > 1))'
    lists 'Set()' -n 0 -u -e 'D = Set(Cycle(Z, card > 1))'
}

@test "a bound that cannot bind leaves the order alone" {
    local kind
    local -A count=([Sequence]=2048 [Set]=77 [PowerSet]=15 [Cycle]=351)
    for kind in "${!count[@]}"; do
        cg-unrank -n 12 --all -e "S = $kind(Sequence(Z, card >= 1))" >free
        assert_lines "${count[$kind]}" free
        cg-unrank -n 12 --all -e "S = $kind(Sequence(Z, card >= 1), card <= 1000000)" | cmp - free
    done
    cg-unrank -n 20 --all @distinct-partitions >free
    assert_lines 64 free
    cg-unrank -n 20 --all -e 'S = PowerSet(Sequence(Z, card >= 1), card <= 5)' | cmp - free
}

@test "a structure's rank does not depend on how far the tables reach" {
    local spec='S = Set(T, 2 <= card <= 4); T = Z + Cycle(S + Z, card >= 2) + Sequence(Z * Z, 1 <= card <= 40)'
    cg-unrank -n 7 --all -e "$spec" >small
    (($(wc -l <small) > 100))
    cg-unrank -n 7..90 -r "0..$(($(wc -l <small) - 1))" -e "$spec" | cmp - small
}

# pinned SUM SMALL LARGE ARGUMENT...: all structures up to a size, and some ranks at a large one.
pinned() {
    local count
    count=$(cg-count -n "$3" "${@:4}")
    assert_equal "$({
        cg-unrank -n "0..$2" --all "${@:4}"
        printf '%s\n' "${count%?}" "${count:0:${#count}/2}" 1 | cg-unrank -n "$3" "${@:4}"
    } | cksum | cut -d ' ' -f 1) ${*:4}" "$1 ${*:4}"
}

@test "the orders are those of every release" {
    pinned 2091686099 9 300 @binary-trees
    pinned 3539847152 5 80 @mappings
    pinned 809115597 6 80 @hierarchies
    pinned 3183497727 5 80 @surjections
    pinned 4168465599 10 100 -u @hierarchies
    pinned 476442845 10 100 @identity-trees
    pinned 2485461976 8 70 @mapping-patterns
    pinned 2970851698 15 400 @partitions
    pinned 1107019795 12 90 @two-three-trees
    pinned 1045244596 14 99 -e 'S = PowerSet(Sequence(Z + Z * Z, card >= 1), 2 <= card <= 4)'
    pinned 3571850602 10 99 -e 'S = Cycle(Sequence(Z, card >= 1), 3 <= card <= 7)'
    pinned 7295773 14 60 -e 'S = Sequence(Z + Z * Z, card >= 10)'
    pinned 3529690492 13 60 -e 'S = Sequence(Z, card >= 1)^11'
    pinned 88067070 2 20 -e 'S = Sequence(Z + Epsilon, card <= 35)'
    pinned 1386714299 4 70 -l -e 'S = Z + Z * Pointed(Cycle(S))'
}
