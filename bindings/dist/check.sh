#!/bin/sh
# Uses the packages in FOLDER as a stranger would, on the oldest system that they are for. Run it through `make test-dist`.
# Usage: check.sh FOLDER
set -eu
out=$1 checkout=$(pwd) machine=$(uname -m)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset SUBCAD_LIBRARY SUBCAD_CHECKER

sysroot=$out/toolchain/$machine-conda-linux-gnu/sysroot
[ "$machine" = x86_64 ] && processor=qemu64 || processor=cortex-a53
# The old loader, with the old libraries alone, on an emulated processor that has no extensions.
old() {
    "qemu-$machine" -cpu "$processor" -L "$sysroot" -E LD_LIBRARY_PATH="$sysroot/lib64:$sysroot/usr/lib64:$out/toolchain/lib" "$@"
}
gives_the_example() { "$@" | grep '^138 cells, 36 true' || { echo "FAILED: $*" >&2; exit 1; }; }

tar -xzf "$out"/subcad-*-linux.tar.gz
mv subcad-*-linux prefix
gives_the_example old prefix/bin/subcad count "$checkout/examples/quadrics.cad" --projection mccallum --variety --layers 1
sed '/^$/q' "$checkout/checker/tests/rules.cert" >example.cert
old prefix/bin/subcad-check example.cert
for package in subcad subcad-static; do
    # shellcheck disable=SC2046 # a list of flags
    "$out/toolchain/bin/$machine-conda-linux-gnu-gcc" -o example "$checkout/examples/quadrics.c" \
        $(PKG_CONFIG_PATH="$work/prefix/lib/pkgconfig" pkg-config --cflags --libs $package)
    gives_the_example old ./example
done

# conda-forge's Python runs on that glibc too.
"$(command -v micromamba || command -v mamba || command -v conda)" create -q -y -p "$work/python" --override-channels -c conda-forge python=3.10 pip
python/bin/python -m pip install --quiet --root-user-action=ignore --disable-pip-version-check --no-index "$out"/subcad-*.whl
gives_the_example old python/bin/python -c "
import os, subcad
assert os.confstr('CS_GNU_LIBC_VERSION') == 'glibc 2.17'
counts = subcad.Problem.read('$checkout/examples/quadrics.cad', projection='mccallum', variety=True, layers=1).count()
print(f'{counts.cells} cells, {counts.true} true')"
old python/bin/subcad-check example.cert
gives_the_example old python/bin/subcad count "$checkout/examples/quadrics.cad" --projection mccallum --variety --layers 1

for licences in prefix/share/doc/subcad/licences python/lib/python3.10/site-packages/subcad-*.dist-info/licenses; do
    ls "$licences"/GMP/COPYING.LESSERv3 "$licences"/MPFR/COPYING "$licences"/FLINT/COPYING.LESSER "$licences"/subcad-*/LICENSE-MIT >/dev/null
done
echo "The tarball and the wheel work."
