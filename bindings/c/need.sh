#!/bin/sh
# Installs the system packages that a make target needs, on Debian and Ubuntu, or with Homebrew. Elsewhere it names them.
set -eu

has() { command -v "$1" >/dev/null 2>&1; }
missing=
# want PACKAGE TEST...: the package is needed unless the test passes.
want() {
    package=$1
    shift
    "$@" >/dev/null 2>&1 || missing="$missing $package"
}

case $1 in
build)
    has cargo || { echo "subcad needs Rust 1.88 or later: see https://rustup.rs" >&2; exit 1; }
    want build-essential has cc
    [ "$(uname -s)" = Darwin ] || want binutils has objcopy
    want m4 has m4
    want autoconf has autoconf
    want automake has automake
    want libtool sh -c 'command -v libtoolize || command -v glibtoolize'
    ;;
test)
    want g++ has c++
    want valgrind has valgrind
    want qemu-user has qemu-x86_64
    want cmake has cmake
    want pkg-config has pkg-config
    want libgmp-dev sh -c 'echo "#include <gmp.h>" | cc -E -'
    ;;
cross)
    want gcc-aarch64-linux-gnu has aarch64-linux-gnu-gcc
    want libc6-dev-arm64-cross test -e /usr/aarch64-linux-gnu/include/stdio.h
    want gcc-mingw-w64-x86-64-posix has x86_64-w64-mingw32-gcc
    want qemu-user has qemu-aarch64
    ;;
licences) want python3 has "${PYTHON:-python3}" ;;
python) want python3-venv "${PYTHON:-python3}" -c 'import ensurepip' ;;
julia) want debootstrap sh -c 'PATH=$PATH:/usr/sbin command -v debootstrap' ;;
esac
[ -n "$missing" ] || exit 0

if [ "$(uname -s)" = Darwin ] && [ "$1" = build ] && has brew; then
    # shellcheck disable=SC2086 # a list of words
    exec brew install $missing
fi
if ! has apt-get; then
    echo "Please install your system's equivalents of these Debian packages:$missing" >&2
    exit 1
fi
echo "Installing$missing"
sudo=
[ "$(id -u)" = 0 ] || sudo=sudo
$sudo apt-get update -qq
# Automatic upgrades may hold the lock for a while.
# shellcheck disable=SC2086 # a list of words
$sudo env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300 install -y -qq --no-install-recommends $missing
