#!/bin/sh
# A copy of the package gets its library as an artifact, from a tarball of what is installed in PREFIX.
# Usage: artifact.sh JULIA PREFIX
set -eu
julia=$1 prefix=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$work/subcad/lib"
cp -P "$prefix"/lib/libsubcad.so* "$work/subcad/lib"
tar -C "$work" -czf "$work/subcad-0-$(uname -m)-linux.tar.gz" subcad
cp -R bindings/julia "$work/package"
sh bindings/dist/julia-artifacts.sh "file://$work" "$work"/*.tar.gz >"$work/package/Artifacts.toml"
unset SUBCAD_LIBRARY
JULIA_PKG_SERVER='' JULIA_DEPOT_PATH=$work/depot: "$julia" --project="$work/package" -e '
    using Subcad, Libdl
    @assert occursin("artifacts", Libdl.dlpath(Subcad.LIBRARY[]))
    @assert decide(Problem("exists x: x^2 == 2")).truth'
