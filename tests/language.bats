#!/usr/bin/env bats
# The specification language.

load helpers

@test "specifications mean what they say, and faults are reported at their place" {
    property spec-language
}
