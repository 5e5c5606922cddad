#!/bin/sh
# Installs into a temporary prefix outside the checkout, and uses the result as a stranger would.
set -eu
checkout=$(pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
fail() { echo "FAILED: $*" >&2; exit 1; }
# prints EXPECTED COMMAND...: some line of the command's output is EXPECTED.
prints() {
    expected=$1
    shift
    "$@" >"$work/output" && grep -qxF "$expected" "$work/output" || fail "$* does not print: $expected"
}

# Staged and then moved, which tests both DESTDIR and the relative paths.
${MAKE:-make} -s install DESTDIR="$work/stage" PREFIX=/opt/subcad LIBDIR=/opt/subcad/lib
prefix=$work/prefix
mv "$work/stage/opt/subcad" "$prefix"
export PKG_CONFIG_PATH="$prefix/lib/pkgconfig"
library=$prefix/lib/libsubcad.so
cd "$work"

readelf -d "$library" | grep -q 'SONAME.*\[libsubcad\.so\.1\]' || fail "no soname"
readelf -d "$library" | grep NEEDED | grep -Ev 'libc\.|libm\.|libgcc_s|ld-linux|libpthread|libdl' && fail "it needs more libraries"
grep -o 'subcad_[a-z_]*(' "$prefix/include/subcad.h" | tr -d '(' | sort -u >declared
nm -D --defined-only "$library" | awk '{print $3}' | sort | diff declared - || fail "the shared library's symbols"
nm -g --defined-only "$prefix/lib/libsubcad.a" | awk 'NF == 3 {print $3}' | sort | diff declared - || fail "the static library's symbols"

# shellcheck disable=SC2046 # lists of flags
for program in examples/quadrics capi-tests/install/own_gmp; do
    name=$(basename $program)
    cc -o "$name-shared" "$checkout/$program.c" $(pkg-config --cflags --libs subcad) -lgmp
    cc -o "$name-archive" "$checkout/$program.c" $(pkg-config --cflags --libs subcad-static) -lgmp
    cc -o "$name-static" -static "$checkout/$program.c" $(pkg-config --static --cflags --libs subcad) -lgmp 2>linker.log || fail "$(cat linker.log)"
done
for way in shared archive static; do
    prints "138 cells, 36 true" "./quadrics-$way"
    "./own_gmp-$way" || fail "own_gmp-$way"
done
# shellcheck disable=SC2046
cc -o circle "$checkout/examples/circle.c" $(pkg-config --cflags --libs subcad)
prints "(4, 2) x = 1 and y = root(x^2 + y^2 - 1, y, 1)" ./circle
readelf -d quadrics-archive | grep -q libsubcad && fail "the archive was not used"

mkdir mine
{
    printf 'cmake_minimum_required(VERSION 3.16)\nproject(mine CXX)\nset(CMAKE_CXX_STANDARD 17)\n'
    echo "add_executable(mine \"$checkout/examples/quadrics.cpp\")"
    sed -n '/^```cmake/,/^```$/{/^```/!p}' "$checkout/docs/cpp.md"
} >mine/CMakeLists.txt
cmake -S mine -B mine -DCMAKE_PREFIX_PATH="$prefix" >cmake.log
MAKEFLAGS='' cmake --build mine >>cmake.log || fail "$(cat cmake.log)"
prints "138 cells, 36 true" mine/mine
prints "436 cells, 72 true" mine/mine

cmake -S "$checkout/bindings/cpp/tests" -B cpp -DCMAKE_PREFIX_PATH="$prefix" >cmake.log
MAKEFLAGS='' cmake --build cpp -j 2 >>cmake.log || fail "$(cat cmake.log)"
valgrind -q --suppressions="$checkout/capi-tests/valgrind.supp" --error-exitcode=1 --leak-check=full --show-leak-kinds=definite,indirect --errors-for-leak-kinds=definite,indirect cpp/interface

prints "138 cells, 36 true, 0 vertical" "$prefix/bin/subcad" count "$checkout/examples/quadrics.cad" --projection mccallum --variety --layers 1
sed '/^$/q' "$checkout/checker/tests/rules.cert" >example.cert
prints "; checked: unsat" "$prefix/bin/subcad-check" example.cert

# No instruction beyond the first x86-64's may run without being asked for, in projection, lifting or long numbers.
if [ "$(uname -m)" = x86_64 ] && [ -z "${SUBCAD_NATIVE:-}" ]; then
    prints "138 cells, 36 true" qemu-x86_64 -cpu qemu64 ./quadrics-shared
    set -- "$prefix/bin/subcad" cells -e 'x^5 - 3^200*x*y + y^4 = 7^90 and x^4*y - y^3 < 5^99' --format json
    "$@" >here
    qemu-x86_64 -cpu qemu64 "$@" | cmp here - || fail "another processor gives other cells"
fi
for library in GMP MPFR FLINT; do
    grep -qr "GNU LESSER GENERAL PUBLIC" "$prefix/share/doc/subcad/licences/$library" || fail "no licence for $library"
done
echo "The installed libraries and program work."
