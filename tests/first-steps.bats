#!/usr/bin/env bats
# The slips of a new user get a message that shows the right way.

load helpers

@test "a range with a dash or a colon" {
    refuses 2 'two dots, as in 5..10' cg-count -n 1-5 @partitions
    refuses 2 'two dots, as in 5..10' cg-unrank -n 5 -r 0:3 @partitions
    refuses 2 'is negative' cg-count -n -5 @partitions
}

@test "an example without its @" {
    refuses 1 'the built-in example is @partitions' cg-count -n 5 partitions
    echo 'P = Sequence(Z)' >partitions
    prints 1 cg-count -n 5 partitions
}

@test "a size without its -n" {
    refuses 2 'a size comes after -n' cg-random @partitions 5
}
