# What a file of jobs/ can call. A job is one `ours`, perhaps a `peer` or several, and a target:
#
#     ours 'list 8 of 30' 'cg-subset list -n 30 -k 8'
#     peer itertools "$PYTHON $PEERS/combinations.py 30 8" "$PYTHON -c 'import itertools'"
#     same_output
#     target_faster 5
#
# Commands are strings for bash, and their output is thrown away. The variables below hold what was
# measured last; a job may change them before the target, as `per` does.
# shellcheck disable=SC2034 # the jobs use these

PEERS=$BENCH/peers
PYTHON=/usr/bin/python3 # Debian's, which sees Debian's modules
RUNS=${BENCH_RUNS:-3}
TIMEOUT=${BENCH_TIMEOUT:-300}
ulimit -v $((${BENCH_GIGABYTES:-16} << 20))

title='' our_command='' our_seconds='' our_mb=''
peer_name='' peer_command='' peer_seconds='' peer_mb='' problem=''

calc() {
    awk "BEGIN { print ($1) }"
}

holds() {
    [[ $(calc "$1") == 1 ]]
}

# measure COMMAND: sets `seconds` to the best wall time, or CPU time if BENCH_CLOCK=cpu, and
# `megabytes` to the peak. A command that takes seconds runs once.
measure() {
    local run started took user system kilobytes
    seconds=''
    for ((run = 0; run < RUNS; run++)); do
        started=$EPOCHREALTIME
        /usr/bin/time -o "$SCRATCH/time" -f '%U %S %M' timeout "$TIMEOUT" bash -c "$1" \
            >/dev/null </dev/null || return
        took=$(calc "$EPOCHREALTIME - $started")
        read -r user system kilobytes <"$SCRATCH/time"
        [[ ${BENCH_CLOCK:-wall} == cpu ]] && took=$(calc "$user + $system + 0.005")
        took=$(calc "$took > 2 * $overhead ? $took - $overhead : $took / 2")
        megabytes=$((kilobytes / 1024))
        [[ -n $seconds ]] && holds "$seconds < $took" || seconds=$took
        holds "$took < 2" || break
    done
}

# What starting `time`, `timeout` and a shell takes is no part of any job.
overhead=0
RUNS=10 measure :
overhead=$seconds

# ours TITLE COMMAND: starts a job.
ours() {
    title=$1 our_command=$2 our_seconds='' our_mb=''
    peer_name='' peer_command='' peer_seconds='' problem=''
    if measure "$2"; then
        our_seconds=$seconds our_mb=$megabytes
    else
        problem='our command failed'
    fi
}

# peer NAME COMMAND [PROBE]: times a peer, unless the probe fails; by default it asks whether the
# command's first word is a program. Of several peers, the fastest counts.
peer() {
    peer_name=${peer_name:-$1}
    bash -c "${3:-command -v ${2%% *}}" >/dev/null 2>&1 || return 0
    if ! measure "$2"; then
        problem="$1 failed"
    elif [[ -z $peer_seconds ]] || holds "$seconds < $peer_seconds"; then
        peer_name=$1 peer_command=$2 peer_seconds=$seconds peer_mb=$megabytes
    fi
}

# release [COMMAND]: the first release, which `make compat` builds, as the peer. It gets 4 GB and
# half a minute, and is left out if it needs more.
release() {
    local command=${COMPAT_RELEASE:-$CG_BUILD/release}/build/bin/${1:-$our_command}
    peer release "$command" "ulimit -v 4000000; timeout 30 $command"
}

# build_peer FILE [FLAG...]: compiles peers/FILE (.c or .cpp) to ./STEM. If its library is missing
# there is no such program, so `peer NAME './STEM ...'` is skipped.
build_peer() {
    local compiler=${CC:-cc}
    [[ $1 == *.c ]] || compiler=${CXX:-c++}
    $compiler -O2 -o "${1%.*}" "$PEERS/$1" "${@:2}" 2>"$SCRATCH/compiler" ||
        echo "bench: cannot build $1: $(grep -m 1 -E 'error|not found' "$SCRATCH/compiler")" >&2
}

# per OURS [PEERS]: divides the times by the number of items that each side made.
per() {
    our_seconds=${our_seconds:+$(calc "$our_seconds / $1")}
    peer_seconds=${peer_seconds:+$(calc "$peer_seconds / ${2:-$1}")}
}

# less_startup OURS PEERS: takes off each time that of the same command with no work to do.
less_startup() {
    [[ -n $our_seconds ]] && measure "$1" && our_seconds=$(calc "$our_seconds - $seconds")
    [[ -n $peer_seconds ]] && measure "$2" && peer_seconds=$(calc "$peer_seconds - $seconds")
    return 0
}

# same_output [FILTER]: runs both commands again; the job fails unless they print the same.
same_output() {
    [[ -z $peer_seconds ]] ||
        cmp -s <(bash -c "{ $our_command; } | ${1:-cat}") <(bash -c "{ $peer_command; } | ${1:-cat}") ||
        problem='the answers differ'
}

print_row() {
    printf '%-50s %8s %8s  %-16s %8s %7s  %-18s %s\n' "$@"
}

report() {
    print_row "$@"
    echo "${8%%:*}" >>"$SCRATCH/verdicts"
}

duration() {
    awk -v t="${1:--}" 'BEGIN {
        if (t == "-") print t
        else if (t < 0.000001) printf "%.3g ns\n", t * 1e9
        else if (t < 0.001) printf "%.3g us\n", t * 1e6
        else if (t < 0.9995) printf "%.3g ms\n", t * 1e3
        else printf "%.3g s\n", t
    }'
}

# conclude TARGET CONDITION [MEGABYTES]: prints the job's row. The ratio is the peer's time over ours.
conclude() {
    local verdict=missed ratio=-
    [[ -n $our_seconds && -n $peer_seconds ]] &&
        ratio=$(awk "BEGIN { r = $peer_seconds / $our_seconds; printf (r < 100 ? \"%.3gx\" : \"%.0fx\"), r }")
    if [[ -n $problem ]]; then
        verdict="FAILED: $problem"
    elif [[ -z $2 ]]; then
        verdict=skipped
    elif holds "($2) && $our_mb <= ${3:-$our_mb}"; then
        verdict=met
    fi
    report "$title" "$(duration "$our_seconds")" "${our_mb:--} MB" "${peer_name:--}" \
        "$(duration "$peer_seconds")" "$ratio" "$1${3:+, $3 MB}" "$verdict"
}

# target_faster RATIO [MEGABYTES]: at least so many times as fast as the peer. 0.5 allows twice its time.
target_faster() {
    conclude ">= ${1}x" "${peer_seconds:+$peer_seconds / $our_seconds >= $1}" "${2:-}"
}

# target_seconds SECONDS [MEGABYTES]
target_seconds() {
    conclude "<= $1 s" "$our_seconds <= $1" "${2:-}"
}
