# A BinaryBuilder recipe for subcad_jll. It has never been run, since BinaryBuilder needs containers and downloads its compilers.
# From the root of a checkout: julia bindings/dist/build_tarballs.jl --verbose
using BinaryBuilder

checkout = dirname(dirname(@__DIR__))
version = VersionNumber(match(r"^version = \"(.*)\""m, read(joinpath(checkout, "Cargo.toml"), String))[1])

# Only what Git knows, and not the build folders.
source = mktempdir()
run(pipeline(`git -C $checkout archive --prefix=subcad/ HEAD`, `tar -x -C $source`))

script = raw"""
cd "${WORKSPACE}/srcdir/subcad"
apk add autoconf automake libtool m4
export SUBCAD_CROSS=${target}
set -- --release --locked -p subcad --features gmp-mpfr-sys/force-cross \
    --config "env.CONFIG_SITE.value='$PWD/bindings/c/flint-host.site'"
out=target/${rust_target}/release

cargo build "$@"
install -D "${out}/subcad" "${bindir}/subcad"
cargo rustc "$@" --lib --crate-type cdylib -- --cfg subcad_c_library
install -D "${out}/libsubcad.${dlext}" "${libdir}/libsubcad.${dlext}"
install -D -m 644 include/subcad.h "${includedir}/subcad.h"

python3 bindings/dist/licences.py "${prefix}/share/licenses/subcad"
install_license LICENSE-MIT LICENSE-APACHE
"""

platforms = [Platform(processor, system) for processor in ("x86_64", "aarch64") for system in ("linux", "macos")]
products = [LibraryProduct("libsubcad", :libsubcad), ExecutableProduct("subcad", :subcad)]

build_tarballs(ARGS, "subcad", version, [DirectorySource(source)], script, platforms, products, Dependency[];
    compilers = [:c, :rust], preferred_gcc_version = v"8", julia_compat = "1.6")
