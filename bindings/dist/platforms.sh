#!/bin/sh
# Checks subcad for systems other than this x86-64 Linux. Run it through `make check-platforms` or `make test-aarch64`.
# Usage: platforms.sh check|aarch64 TARGET_FOLDER
set -eu
job=$1 target=$2 checkout=$(pwd)
work=$target/systems

# conda-forge has standard libraries for other systems, each for just one version of the compiler.
rust=1.94.0
tools=$work/rust-$rust
if [ ! -x "$tools/bin/cargo" ]; then
    conda=$(command -v micromamba || command -v mamba || command -v conda) || {
        echo "This needs micromamba, mamba or conda, to fetch Rust for other systems." >&2
        exit 1
    }
    "$conda" create -q -y -p "$tools" --no-deps --override-channels -c conda-forge rust=$rust rust-std-x86_64-unknown-linux-gnu=$rust \
        rust-std-aarch64-unknown-linux-gnu=$rust rust-std-aarch64-apple-darwin=$rust rust-std-x86_64-pc-windows-msvc=$rust
fi
export PATH="$tools/bin:$PATH"
unset CARGO_BUILD_TARGET MAKEFLAGS RUSTUP_TOOLCHAIN

# The output of the build script of a -sys crate, from this system's build.
built() { dirname "$(ls -t "$target"/release/build/"$1"-sys-*/out/"$2" | head -n 1)"; }

# flint3-sys names a type that Windows lacks, and takes FLINT's words for C's `long`, which has 32 bits there. The checks use
# a mended copy, and so a copy of the checkout, whose Cargo.lock that changes.
copy_with_mended_flint() {
    original=$(cargo metadata --locked --format-version 1 | grep -o '"manifest_path":"[^"]*/flint3-sys-[^"]*"' | cut -d '"' -f 4)
    original=$(dirname "$original") mended=$work/flint3-sys
    mkdir -p "$mended/src" "$mended/out" "$work/source"
    cp -Rp "$original/Cargo.toml" "$original/build" "$original/tests" "$mended"
    sed 's/^pub use libc::pthread_mutex_t;/pub type pthread_mutex_t = usize;/' "$original/src/lib.rs" >"$mended/src/lib.rs"
    sed 's/^pub type ulong = .*/pub type ulong = u64;/; s/^pub type slong = .*/pub type slong = i64;/' \
        "$original/bindgen/flint.rs" >"$mended/out/flint.rs"
    touch -r "$original/src/lib.rs" "$mended/src/lib.rs" "$mended/out/flint.rs"
    rm -rf "$work/source/src" "$work/source/checker"
    cp -Rp Cargo.toml Cargo.lock build.rs src checker "$work/source"
}

# No C library is built: the Rust is type-checked against the declarations, and guard.c against this system's headers.
check() {
    gmp=$(built gmp-mpfr gmp_h.rs) flint=$(built flint3 flint.rs)
    for compiler in aarch64-linux-gnu-gcc x86_64-w64-mingw32-gcc; do
        $compiler -fsyntax-only -Wall -Werror -isystem "$flint/include" -isystem "$gmp/include" src/algebra/guard.c
    done
    copy_with_mended_flint
    cd "$work/source"
    for system in aarch64-unknown-linux-gnu aarch64-apple-darwin x86_64-pc-windows-msvc; do
        # GMP's limbs are `long long` on Windows.
        limbs=$work/gmp-$system
        mkdir -p "$limbs"
        cp -p "$gmp"/*.rs "$limbs"
        case $system in *windows*)
            sed -i 's/GMP_LIMB_T = c_ulong;/GMP_LIMB_T = core::ffi::c_ulonglong;/' "$limbs/gmp_h.rs"
            touch -r "$gmp/gmp_h.rs" "$limbs/gmp_h.rs"
        esac
        echo "Checking for $system"
        SUBCAD_TYPE_CHECK=1 cargo check --quiet --release --target $system --target-dir "$work/check" \
            --config "patch.crates-io.flint3-sys.path='$mended'" \
            --config "target.$system.flint.rustc-env.OUT_DIR='$mended/out'" \
            --config "target.$system.gmp.rustc-env.OUT_DIR='$limbs'" --config "target.$system.gmp.limb_bits='64'" \
            --config "target.$system.gmp.out_dir='$limbs'"
    done
}

aarch64() {
    system=aarch64-unknown-linux-gnu
    out=$work/build/$system/release
    export SUBCAD_CROSS=aarch64-linux-gnu QEMU_LD_PREFIX=/usr/aarch64-linux-gnu
    export CC=$SUBCAD_CROSS-gcc AR=$SUBCAD_CROSS-ar NM=$SUBCAD_CROSS-nm RANLIB=$SUBCAD_CROSS-ranlib
    export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER="$CC"
    set -- --release --locked -p subcad --target $system --target-dir "$work/build" --features gmp-mpfr-sys/force-cross \
        --config "env.CONFIG_SITE.value='$checkout/bindings/c/flint-host.site'"
    cargo build "$@"
    cargo rustc "$@" --lib --crate-type cdylib -- --cfg subcad_c_library

    # Left out: `memory` and `rounds` measure the process, which is the emulator's, and `calls` is a fuzzer.
    for test in capi-tests/*.c; do
        case $test in */memory.c | */rounds.c | */calls.c) continue ;; esac
        $CC -std=c11 -O1 -pthread -Iinclude "$test" -o "$work/test" -L"$out" -lsubcad -Wl,-rpath,"$out"
        qemu-aarch64 "$work/test"
        echo "$test passes"
    done
    for example in circle-left-arc disc-diameter half-disc two-circles-xy two-spheres two-balls three-spheres quadrics; do
        for verb in "cells --variety" "cells --layers 1" eliminate; do
            # shellcheck disable=SC2086 # a list of words
            same_as_here $verb "examples/$example.cad"
        done
    done
    same_as_here eliminate examples/ladder-3.cad
    same_as_here eliminate -e 'forall x: x^4 + p*x^2 + q*x + r >= 0'
    same_as_here count -e 'x^5040 - 1 > 0' --memory-limit 5
}

same_as_here() {
    here=$("$target/release/subcad" "$@" 2>/dev/null || echo "status $?")
    there=$(qemu-aarch64 "$out/subcad" "$@" 2>/dev/null || echo "status $?")
    [ "$here" = "$there" ] || { echo "aarch64 differs on: subcad $*" >&2; exit 1; }
    echo "The same $(echo "$here" | wc -l) lines from: subcad $*"
}

$job
