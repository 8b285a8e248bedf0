# shellcheck shell=bash
# A million atoms exactly, and about as many by the Boltzmann sampler.

for example in binary-trees labelled-trees hierarchies rooted-trees permutations set-partitions; do
    ours "one of @$example, size 10^6" "cg-random -q -s 1 -n 10^6 @$example"
    release
    target_faster 3 "${peer_mb:-}"
done

build_peer remy.c
ours 'each further binary tree of size 10^6, one thread' 'cg-random -q -j 1 -s 1 -n 10^6 -m 201 @binary-trees'
all=$our_seconds
measure 'cg-random -q -j 1 -s 1 -n 10^6 @binary-trees'
our_seconds=$(calc "$all - ${seconds?}")
peer Remy './remy 1000000 200'
per 200
target_faster 0.5

within() {
    echo "for ((s = 0; s < $2; s++)); do cg-random -j 1 -s \$s -n $1 --within 10% @binary-trees; done"
}

ours 'a binary tree of size 10^6 within 10%, on average' "$(within 10^6 40)"
per 40
target_seconds 0.6
ours '  of size 10^7' "$(within 10^7 10)"
per 10
target_seconds 6 200
