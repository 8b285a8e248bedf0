#!/bin/sh
# Usage: demo.sh FILE
# Draws a hierarchy on 100,000 labels into FILE, looks at it, and draws one small enough to see.
set -eu
file=${1:?usage: demo.sh FILE}

show() {
    printf '\n$ %s\n' "$1"
    sh -c "$1"
}

echo 'A hierarchy is a leaf, or a set of two or more hierarchies. Draw one on 100,000 labels,'
echo 'exactly uniformly:'
show "cg-random -l -n 100000 -s 1 -e 'H = Z + Set(H, card >= 2)' -o $file"
show "wc -c <$file"
show "cut -c 500001-500076 $file"
printf '\nIts size, components, height, leaves and path length; and its different labels:\n'
show "cg-show -f stats $file"
show "cg-show -f word $file | tr ' ' '\\n' | sort -u | wc -l"
printf '\nThe number of hierarchies on 7 labels, and one of them:\n'
show 'cg-count -n 7 @hierarchies'
show 'cg-random -n 7 -s 1 @hierarchies | cg-show'
