#!/usr/bin/env bats
# k-sets and their random parts.

load helpers

@test "random compositions agree with brute force in count, list, rank and law" {
    property kset-brute
}

@test "every random part is as likely as the article makes it" {
    property kset-part
}

@test "the example of a caller's own basic set finds the 92 placings of eight queens" {
    compile_program queens "$CG_ROOT/examples/library/queens.c"
    run ./queens
    assert_output 'count: 184' 'first: Match(Queens(1,5,8,6,3,7,2,4),pause)' \
        'drawn: Match(pause,Queens(4,6,1,5,2,8,3,7)), of rank 128'
}
