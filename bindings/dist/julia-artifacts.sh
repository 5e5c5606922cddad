#!/bin/sh
# Prints the Artifacts.toml from which the Julia package gets its library.
# Usage: julia-artifacts.sh URL TARBALL...   URL is that of the folder where the tarballs are published.
set -eu
url=$1
shift
for tarball in "$@"; do
    name=$(basename "$tarball")
    system=${name%.tar.gz}
    machine=${system%-*}
    files=$(mktemp -d)
    tar -xzf "$tarball" -C "$files"
    # Julia names an artifact by the hash that Git gives its tree.
    tree=$(cd "$files" && git init -q && git add -A -f && git write-tree)
    rm -rf "$files"
    cat <<END
[[subcad]]
arch = "${machine##*-}"
os = "${system##*-}"
$(case $system in *-linux) echo 'libc = "glibc"' ;; esac)
git-tree-sha1 = "$tree"

    [[subcad.download]]
    url = "$url/$name"
    sha256 = "$(sha256sum "$tarball" | cut -d ' ' -f 1)"

END
done
