# shellcheck shell=bash
# The first things that a person tries, each beside the release or PARI.

pari() {
    peer PARI "echo 'print($1)' | gp -q -s 1G" 'command -v gp'
}

ours 'count binary trees of 10^5' 'cg-count -n 10^5 @binary-trees'
pari 'binomial(199998, 99999) / 10^5'
same_output
target_seconds 0.3
ours '  of 10^6' 'cg-count -n 10^6 @binary-trees'
pari 'binomial(1999998, 999999) / 10^6'
same_output
target_seconds 4
ours 'count Motzkin trees of 10^5' "cg-count -n 10^5 -e 'M = Z + Z*M + Z*M*M'"
pari 'my(a = 1, b = 1); for(n = 2, 99999, [a, b] = [b, ((2*n + 1)*b + 3*(n - 1)*a) / (n + 2)]); b'
same_output
target_seconds 0.3
ours 'count Seq(Z + Z*Z) at 10^6' "cg-count -n 10^6 -e 'S = Seq(Z + Z*Z)'"
pari 'fibonacci(10^6 + 1)'
same_output
target_seconds 0.1
ours 'count derangements of 10^5' "cg-count -l -n 10^5 -e 'D = Set(Cycle(Z, card > 1))'"
pari 'my(d = 1); for(n = 1, 10^5, d = n*d + (-1)^n); d'
same_output
target_seconds 0.5

# job TITLE COMMAND SECONDS [MEGABYTES]
job() {
    ours "$1" "$2"
    release
    target_seconds "${@:3}"
}

parts='P = Set(Seq(Z, card >= 1), card'
atoms='a = Atom; b = Atom; c = Atom'
job 'draw a partition of 1000 into 300 parts' "cg-random -s 1 -n 1000 -e '$parts = 300)'" 0.05
for bound in '= 300' '<= 300'; do
    job "count partitions of 10000, card $bound" "cg-count -n 10000 -e '$parts $bound)'" 0.5 200
    job '  draw one' "cg-random -s 1 -n 10000 -e '$parts $bound)'" 0.5 200
done
job 'draw Set(a + b + c, card = 2000)' \
    "cg-random -s 1 -n 2000 -e 'S = Set(a + b + c, card = 2000); $atoms'" 0.1
cg-random -l -n 20000 -s 1 -e 'S = Seq(Z)' >sequence
job 'rank a labelled Seq(Z) of 20000' "cg-rank -l -e 'S = Seq(Z)' sequence" 0.05
job 'unrank a permutation of 10000' 'cg-unrank -n 10000 -r 10^35659 @permutations' 2 300
job 'unrank a rooted tree of 3000' 'cg-unrank -n 3000 -r 10^1400 @rooted-trees' 1
job 'unrank a necklace of 1000' 'cg-unrank -n 1000 -r 10^297 @necklaces' 1
job 'draw a PowerSet times a tree, size 10^5' \
    "cg-random -s 1 -n 10^5 -e 'S = PowerSet(a + b, card >= 1) * T; T = Z + T*T; a = Atom; b = Atom'" 0.5
job '1000 weighted samples of sizes 1 to 10^5' \
    'cg-random -s 1 -m 1000 -n 1..100000 -w Z=1/5 @binary-trees' 0.5
ours 'refuse a count for its digits' '! cg-count -n 1e7 @binary-trees 2>/dev/null'
target_seconds 0.2

cg-table -n 10^6 --for random @mappings -o table
ours 'draw a mapping of 10^6 from a stored table' 'cg-random -q -s 1 -n 10^6 table'
release 'cg-random -q -s 1 -n 10^6 @mappings'
target_faster 4
cg-table -n 10000 --for rank @hierarchies -o table
cg-random -s 1 -n 10000 @hierarchies >hierarchy
ours 'rank a hierarchy of 10000 from a stored table' 'cg-rank table hierarchy'
release 'cg-rank @hierarchies hierarchy'
target_faster 4
