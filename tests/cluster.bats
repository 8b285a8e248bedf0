#!/usr/bin/env bats
# examples/cluster: however the shards are run, they join to the output of a single run.

load helpers

RUN=runs/n60-m403-s7-of4

experiment() {
    make -s SIZE=60 SAMPLES=403 SEED=7 SHARDS=4 "$@"
}

# The tools are wrapped to note each call in `calls`. The shard that KILL names gets work without
# end, and is killed in the midst of it. A stand-in for sbatch runs the tasks of an array in turn.
setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp "$CG_ROOT"/examples/cluster/{Makefile,class.cg,heights.awk,shard.sh} .
    cg-random class.cg -n 60 -m 403 -s 7 -f stats >single
    mkdir bin
    cat >bin/cg-table <<'END'
#!/bin/sh
echo table >>calls
exec "$CG_BUILD/bin/cg-table" "$@"
END
    cat >bin/cg-random <<'END'
#!/bin/sh
shard=$(echo "$*" | sed 's/.*--shard \([0-9]*\).*/\1/')
echo "$shard" >>calls
[ "$shard" != "${KILL:-}" ] || exec timeout -s KILL 0.3 "$CG_BUILD/bin/cg-random" "$@" -m 10^12
exec "$CG_BUILD/bin/cg-random" "$@"
END
    cat >bin/sbatch <<'END'
#!/bin/sh
while [ "$1" != shard.sh ]; do
    [ "$1" != --array ] || tasks=$2
    shift
done
for task in $(echo "$tasks" | tr , ' '); do
    SLURM_ARRAY_TASK_ID=$task sh "$@" || failed=1
done
exit "${failed:-0}"
END
    chmod +x bin/*
    PATH=$PWD/bin:$PATH
    export PARALLEL_HOME=$PWD
}

calls_were() {
    assert_equal "$(sort calls | xargs)" "$1"
    : >calls
}

# survives_a_kill ARGUMENT...: the arguments of make choose the engine.
survives_a_kill() {
    experiment "$@" >report
    cmp single $RUN/all.tsv
    calls_were '1 2 3 4 table'
    grep -q "^403 samples: mean height $(awk '{ s += $3 } END { printf "%.2f", s / NR }' single)," report

    experiment clean
    KILL=3 run ! experiment -k "$@"
    calls_were '1 2 3 4 table'
    assert_equal "$(cd $RUN && echo *)" 'shard-1.tsv shard-2.tsv shard-4.tsv table'

    experiment "$@" | cmp - report
    cmp single $RUN/all.tsv
    calls_were 3
    experiment "$@" | cmp - report
    calls_were ''
}

@test "under make -j, the shards join to the single run, also after one was killed" {
    survives_a_kill -j 2
}

@test "under GNU parallel, the shards join to the single run, also after one was killed" {
    needs parallel
    survives_a_kill parallel
}

@test "as the tasks of a job array, the shards join to the single run, also after one was killed" {
    survives_a_kill slurm
}

@test "a changed class is drawn anew" {
    experiment
    touch -d '1 minute ago' $RUN/*
    echo 'labelled; H = Z + Set(H, card = 2)' >class.cg
    experiment slurm
    "$CG_BUILD/bin/cg-random" class.cg -n 60 -m 403 -s 7 -f stats | cmp - $RUN/all.tsv
}
