//! Links a FLINT that was configured by `.cargo/flint.site`, compiles the guard, and generates the C header into
//! `OUT_DIR`. A test compares that with the committed `include/subcad.h`.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const SITE: &str = ".cargo/flint.site";

fn main() -> Result<()> {
    for input in ["src/capi", "src/algebra/guard.c", "src/platform/platform.h", SITE] {
        println!("cargo::rerun-if-changed={input}");
    }
    // The tests compile C for the same target.
    println!("cargo::rustc-env=SUBCAD_TARGET={}", env::var("TARGET")?);
    println!("cargo::rustc-check-cfg=cfg(subcad_c_library)");
    // `make check-platforms` has no C libraries for its targets.
    println!("cargo::rerun-if-env-changed=SUBCAD_TYPE_CHECK");
    if env::var_os("SUBCAD_TYPE_CHECK").is_some() {
        return Ok(());
    }
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let (flint, archive) = tested_flint(&out)?;
    cc::Build::new()
        .file("src/algebra/guard.c")
        .include(flint.join("include"))
        .include(env::var("DEP_GMP_INCLUDE_DIR")?)
        .flag("-fvisibility=hidden")
        .try_compile("cad_guard")?;
    // Puts FLINT inside the static library, beside GMP and MPFR.
    println!("cargo::rustc-link-search=native={}", flint.join("lib").display());
    println!("cargo::rustc-link-lib=static={archive}");

    let config = cbindgen::Config::from_file("src/capi/cbindgen.toml")?;
    let header = cbindgen::Builder::new().with_config(config).with_src("src/capi/mod.rs").generate()?;
    header.write_to_file(out.join("subcad.h"));
    Ok(())
}

/// The prefix of a FLINT with our configuration, and the name of its archive.
///
/// Cargo reads `.cargo/config.toml` only inside the checkout. Anywhere else `flint3-sys` has used FLINT's defaults,
/// which tie it to one processor and add caches that the guard does not know. So it is built again.
fn tested_flint(out: &Path) -> Result<(PathBuf, &'static str)> {
    let site = fs::read(SITE)?;
    let is_ours = |prefix: &Path| fs::read(prefix.join("flint/subcad.site")).is_ok_and(|used| used == site);
    let theirs = Path::new(&env::var("DEP_FLINT_LIB_DIR")?).join("..");
    if is_ours(&theirs) {
        return Ok((theirs, "flint"));
    }
    let (prefix, archive) = (out.join("own"), out.join("own/lib/libsubcad_flint.a"));
    if !is_ours(&prefix) || !archive.is_file() {
        rebuild(&theirs.join("flint"), &prefix)?;
        fs::rename(prefix.join("lib/libflint.a"), archive)?;
    }
    Ok((prefix, "subcad_flint"))
}

fn rebuild(source: &Path, prefix: &Path) -> Result<()> {
    const SCRIPT: &str = r#"
        rm -rf "$2" && mkdir -p "$2/flint" && cd "$2/flint"
        tar -C "$1" --exclude=./build --exclude=./libflint.a -cf - . | tar -xf -
        make distclean
        sh ./configure --prefix "$2" --disable-shared --with-gmp-lib="$DEP_GMP_LIB_DIR" --with-gmp-include="$DEP_GMP_INCLUDE_DIR"
        make
        make install"#;
    let output = Command::new("sh")
        .args(["-ec", SCRIPT, "sh"])
        .args([source, prefix])
        .env("CONFIG_SITE", fs::canonicalize("bindings/c/flint-host.site")?)
        // The host may call any part of FLINT, and two copies do not link together.
        .env("SUBCAD_FLINT", "whole")
        .env("MAKEFLAGS", env::var("CARGO_MAKEFLAGS")?)
        .output()?;
    if !output.status.success() {
        return Err(format!("FLINT could not be built:\n{}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(())
}
