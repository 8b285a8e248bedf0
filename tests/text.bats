#!/usr/bin/env bats
# The shared readers: numbers, lines and tables.

load helpers

@test "numbers are read exactly, and doubtful ones are refused" {
    property numbers
}

@test "lines are the same in every encoding, however the bytes arrive" {
    property reader
}

@test "tables are read as people save them" {
    property fields
}

@test "every fuzz target passes on its seeds" {
    for source in "$CG_ROOT"/tests/fuzz/*.c; do
        name=$(basename "$source" .c)
        [[ -d $CG_ROOT/tests/fuzz/seeds/$name ]] || continue
        property "fuzz-$name" "$CG_ROOT/tests/fuzz/seeds/$name"/*
    done
}
