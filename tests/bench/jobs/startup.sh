# shellcheck shell=bash
# A tool in a shell loop costs little more than any other program.

ours 'cg-count -n 10, each start' 'for _ in {1..500}; do cg-count -n 10 @hierarchies; done'
peer 'seq 1' 'for _ in {1..500}; do seq 1; done' true
per 500
target_faster 0.333
