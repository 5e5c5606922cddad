//! Compiles the programs in `capi-tests` against the shared library, and runs them under Valgrind.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

const CHECKOUT: &str = env!("CARGO_MANIFEST_DIR");
const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");

/// Runs a command that must succeed, and gives all that it printed.
fn run(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("could not run {command:?}: {error}"));
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success(), "{command:?} failed with {}:\n{printed}", output.status);
    printed
}

fn library() -> &'static Path {
    static FOLDER: OnceLock<PathBuf> = OnceLock::new();
    FOLDER.get_or_init(|| {
        let target = Path::new(SCRATCH).parent().unwrap();
        let mut make = Command::new("make");
        // Cargo would take the variables that it set for this test as a reason to build FLINT again.
        for (name, _) in std::env::vars().filter(|(name, _)| {
            name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_") || name == "OUT_DIR"
        }) {
            make.env_remove(name);
        }
        run(make.arg("lib").current_dir(CHECKOUT).env("CARGO_TARGET_DIR", target));
        target.join("lib")
    })
}

fn compile(name: &str, program: &str) -> PathBuf {
    let program = Path::new(SCRATCH).join(program);
    let mut build = cc::Build::new();
    build
        .target(env!("SUBCAD_TARGET"))
        .host(env!("SUBCAD_TARGET"))
        .opt_level(1)
        .debug(true)
        .cargo_metadata(false);
    build.std("c11").warnings_into_errors(true).include(Path::new(CHECKOUT).join("include"));
    let mut command = build.get_compiler().to_command();
    command
        .args(["-Wall", "-Wextra", "-Wpedantic", "-pthread"])
        .arg(format!("{CHECKOUT}/capi-tests/{name}.c"))
        .arg("-o")
        .arg(&program);
    run(command.arg("-L").arg(library()).arg("-lsubcad").arg(format!("-Wl,-rpath,{}", library().display())));
    program
}

/// FLINT keeps pointers to its integers in a shifted form, so "possibly lost" means nothing here.
fn under_valgrind(name: &str) -> String {
    let leaks = [
        "--leak-check=full",
        "--show-leak-kinds=definite,indirect",
        "--errors-for-leak-kinds=definite,indirect",
    ];
    let options =
        ["--quiet", "--error-exitcode=1", &format!("--suppressions={CHECKOUT}/capi-tests/valgrind.supp")];
    run(Command::new("valgrind").args(options).args(leaks).arg(compile(name, name)))
}

#[test]
fn header_is_current() {
    let (generated, path) =
        (include_str!(concat!(env!("OUT_DIR"), "/subcad.h")), format!("{CHECKOUT}/include/subcad.h"));
    if std::env::var_os("SUBCAD_WRITE_HEADER").is_some() {
        std::fs::write(&path, generated).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap() == generated,
        "include/subcad.h is stale; run `make header`"
    );
}

#[test]
fn cells() {
    assert_eq!(under_valgrind("cells"), "");
}

#[test]
fn rows() {
    assert_eq!(under_valgrind("rows"), "");
}

#[test]
fn solutions() {
    assert_eq!(under_valgrind("solutions"), "");
}

#[test]
fn questions() {
    assert_eq!(under_valgrind("questions"), "");
}

#[test]
fn answers() {
    under_valgrind("answers");
}

#[test]
fn numbers() {
    assert_eq!(under_valgrind("numbers"), "");
}

#[test]
fn trees() {
    assert_eq!(under_valgrind("trees"), "");
}

#[test]
fn saving() {
    assert_eq!(under_valgrind("saving"), "");
}

#[test]
fn sets() {
    assert_eq!(under_valgrind("sets"), "");
}

#[test]
fn shape() {
    assert_eq!(under_valgrind("shape"), "");
}

#[test]
fn methods() {
    assert_eq!(under_valgrind("methods"), "");
}

#[test]
fn solver() {
    assert_eq!(under_valgrind("solver"), "");
}

#[test]
fn misuse() {
    assert_eq!(under_valgrind("misuse"), "");
}

#[test]
fn threads() {
    assert_eq!(under_valgrind("threads"), "");
    // Valgrind runs one thread at a time.
    assert_eq!(run(&mut Command::new(compile("threads", "threads"))), "");
}

#[test]
fn coroutines() {
    assert_eq!(run(&mut Command::new(compile("coroutines", "coroutines"))), "");
}

#[test]
fn fork() {
    assert_eq!(run(&mut Command::new(compile("fork", "fork"))), "");
}

#[test]
fn memory() {
    assert_eq!(
        run(Command::new(compile("memory", "memory")).arg(format!("{CHECKOUT}/examples/piano.cad"))),
        ""
    );
}

#[test]
fn rounds() {
    assert_eq!(run(&mut Command::new(compile("rounds", "rounds"))), "");
}

#[test]
fn fuzz_calls() {
    assert!(under_valgrind("calls").starts_with("12000 calls"));
    let rounds = std::env::var("SUBCAD_FUZZ_SECONDS").map_or("300".into(), |seconds| format!("-{seconds}"));
    print!("{}", run(Command::new(compile("calls", "calls")).arg(rounds)));
}
