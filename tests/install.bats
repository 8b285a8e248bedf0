#!/usr/bin/env bats
# Installing from the tarball, the package and a clone, each away from the checkout and with its
# build tree gone. The tarball is compiled once; the clone has the same files, and reuses that.

load helpers

quick_make() {
    make -s -j2 CFLAGS=-O0 LDFLAGS= "$@"
}

setup_file() {
    [[ -z ${CG_SANITIZER:-} ]] || return 0
    cd "$BATS_FILE_TMPDIR" || return
    make -s -C "$CG_ROOT" BUILD="$PWD/dist" dist
    tar -xzf dist/cg-*.tar.gz
    mv cg-* unpacked
    if command -v git >/dev/null; then
        git init -q --bare origin.git
        git --git-dir=origin.git --work-tree=unpacked add -A
        git --git-dir=origin.git --work-tree=unpacked -c user.name=test -c user.email=test@localhost \
            -c commit.gpgsign=false commit -q -m 'The files of the tarball'
        git clone -q "file://$PWD/origin.git" clone
        diff -r -x .git unpacked clone
    fi
    quick_make -C unpacked install PREFIX="$PWD/from-tarball"
    quick_make -C unpacked install PREFIX=/opt/cg DESTDIR="$PWD/staged root"
    if command -v dpkg-deb >/dev/null; then
        quick_make -C unpacked deb
        mv unpacked/build/cg_*.deb cg.deb
    fi
    if [[ -d clone ]]; then
        mv unpacked/build clone
        quick_make -C clone install PREFIX="$PWD/from-clone"
    fi
    rm -rf unpacked clone
}

setup() {
    plain_build_only 'builds a copy of its own'
    cd "$BATS_TEST_TMPDIR" || return
    PATH=${PATH//"$CG_BUILD/bin:"/}
}

# works_from PREFIX: runs the main job, and a C program that is built with pkg-config.
works_from() {
    needs pkg-config
    "$1/bin/cg-random" -l -n 100000 -s 1 -e 'H = Z + Set(H, card >= 2)' | "$1/bin/cg-show" -f word |
        tr ' ' '\n' | sort -n | cmp - <(seq 100000)
    prints 39208 "$1/bin/cg-count" -n 7 @hierarchies
    prints 39208 "$1/bin/cg-count" -n 7 "$1/share/cg/examples/hierarchies.cg"
    export PKG_CONFIG_PATH=$1/lib/pkgconfig
    read -ra flags < <(pkg-config --define-variable=prefix="$1" --cflags --libs cg)
    "${CC:-cc}" -o shared "$CG_ROOT/tests/install/user.c" "${flags[@]}"
    prints 39208 env LD_LIBRARY_PATH="$1/lib" ./shared
    assert_contains "$(readelf -d shared)" '[libcg.so.1]'
    read -ra flags < <(pkg-config --define-variable=prefix="$1" --static --cflags --libs cg)
    "${CC:-cc}" -static -o static "$CG_ROOT/tests/install/user.c" "${flags[@]}"
    prints 39208 ./static
}

@test "an installation from the tarball works" {
    works_from "$BATS_FILE_TMPDIR/from-tarball"
}

@test "an installation from a clone works" {
    needs git
    works_from "$BATS_FILE_TMPDIR/from-clone"
}

@test "the Debian package works" {
    needs dpkg-deb
    assert_contains "$(dpkg-deb -f "$BATS_FILE_TMPDIR/cg.deb" Depends)" libgmp10
    dpkg-deb -x "$BATS_FILE_TMPDIR/cg.deb" root
    [[ -f root/usr/share/man/man1/cg-random.1.gz ]]
    works_from "$PWD/root/usr"
}

@test "DESTDIR stages all the parts, and uninstall takes every file away" {
    root="$BATS_FILE_TMPDIR/staged root"
    for part in bin/cg-{count,table,unrank,rank,random,subset,show} include/cg.h lib/libcg.{a,so,so.1} \
        share/man/{man1/cg-count.1,man3/libcg.3,man5/cg-spec.5,man7/cg.7} \
        share/bash-completion/completions/cg-show; do
        [[ -f $root/opt/cg/$part ]] || fail "$part is not installed"
    done
    grep -qx prefix=/opt/cg "$root/opt/cg/lib/pkgconfig/cg.pc"
    make -s -C "$CG_ROOT" uninstall PREFIX=/opt/cg DESTDIR="$root"
    assert_equal "$(find "$root" ! -type d)" ''
}

@test "the shared library exports what cg.h declares, and nothing else" {
    prefix=$BATS_FILE_TMPDIR/from-tarball
    "${CC:-cc}" -E -P "$prefix/include/cg.h" | grep -v '^typedef' | grep -o '\bcg_[a-z0-9_]*(' |
        tr -d '(' | sort -u >declared
    nm -D --defined-only "$prefix/lib/libcg.so" | awk '{ print $3 }' | sort | diff declared -
}

@test "the completion offers options, their values, verbs and examples" {
    PATH=$BATS_FILE_TMPDIR/from-tarball/bin:$PATH
    # shellcheck source=../cmd/completion.bash
    source "$BATS_FILE_TMPDIR/from-tarball/share/bash-completion/completions/cg-random"
    offers() {
        COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
        _cg_complete "$1" "${*: -1}" "${*: -2:1}"
        echo "${COMPREPLY[*]}"
    }
    prints --distinct offers cg-random --dist
    prints 'sizes stats svg' offers cg-show -f s
    prints @hierarchies offers cg-count @hier
    prints 'rank random' offers cg-subset ra
    prints '' offers cg-random -o ''
}
