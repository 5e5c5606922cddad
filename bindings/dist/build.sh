#!/bin/sh
# Builds what is published into FOLDER, against an old glibc. Run it through `make dist`.
# Usage: build.sh FOLDER VENV
set -eu
out=$1 venv=$2
machine=$(uname -m)
glibc=2.17
case $machine in
x86_64) subdir=linux-64 ;;
aarch64) subdir=linux-aarch64 ;;
*) echo "There are no packages for $machine. \`make tarball wheel\` builds for this system alone." >&2; exit 1 ;;
esac

# conda-forge's compiler comes with the headers and libraries of that glibc.
tools=$out/toolchain
compiler=$tools/bin/$machine-conda-linux-gnu-gcc
if [ ! -x "$compiler" ]; then
    conda=$(command -v micromamba || command -v mamba || command -v conda) || {
        echo "\`make dist\` needs micromamba, mamba or conda, to fetch a compiler for glibc $glibc." >&2
        echo "\`make tarball wheel\` builds for this system's glibc without them." >&2
        exit 1
    }
    "$conda" create -q -y -p "$tools" --override-channels -c conda-forge "gcc_impl_$subdir=13" "sysroot_$subdir=$glibc"
fi
# Its specs would write the toolchain's folder into each binary's search path.
sed -i "s|-rpath $tools/lib||g" "$("$compiler" -print-file-name=specs)"

export CC="$compiler" CARGO_TARGET_DIR="$out/build" SUBCAD_WHEEL_PLATFORM="manylinux_2_17_$machine.manylinux2014_$machine"
export "CARGO_TARGET_$(echo "$machine" | tr '[:lower:]' '[:upper:]')_UNKNOWN_LINUX_GNU_LINKER=$compiler"
# The builder's own flags have no place in what is published.
export RUSTFLAGS="--remap-path-prefix=${CARGO_HOME:-$HOME/.cargo}=cargo"
unset CFLAGS CARGO_ENCODED_RUSTFLAGS NATIVE SUBCAD_NATIVE MAKEFLAGS

rm -f "$out"/subcad-*.whl "$out"/subcad-*.tar.gz
${MAKE:-make} VENV="$venv" tarball wheel
mv "$out"/build/dist/subcad-*.tar.gz "$out"/build/wheel/subcad-*.whl "$out"
"$venv/bin/python" -m build --sdist --no-isolation --outdir "$out" bindings/python
"$venv/bin/auditwheel" show "$out"/subcad-*.whl | tr '\n' ' ' | grep -q "platform tag: *\"manylinux_2_17_$machine\"" || {
    echo "The wheel needs more than glibc $glibc." >&2
    exit 1
}
ls "$out"/subcad-*.whl "$out"/subcad-*.tar.gz
