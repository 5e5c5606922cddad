//! The program `subcad-check`.

#![forbid(unsafe_code)]

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;
use std::time::Duration;
use std::{env, process, thread};

use subcad_check::{Cause, MAX_TEXT_BYTES, check};

const REJECTED: i32 = 1;
const USAGE: i32 = 2;
const BEYOND: i32 = 3;

const HELP: &str = "\
Usage: subcad-check CERTIFICATE [PROBLEM.smt2]

Checks a certificate of subcad, and prints its claim in SMT-LIB.
Given a problem, it also checks that the claim is about that file.

Exit status:
  0  The claim is proved
  1  The certificate is rejected
  2  Wrong usage, or a file cannot be read
  3  The SMT-LIB or a size is beyond what the checker reads";

fn main() {
    let arguments: Vec<OsString> = env::args_os().skip(1).collect();
    let option = arguments.iter().filter_map(|word| word.to_str()).find(|word| word.starts_with('-'));
    match (option, arguments.len()) {
        (Some("-h" | "--help"), _) => print(HELP),
        (Some("-V" | "--version"), _) => print(concat!("subcad-check ", env!("CARGO_PKG_VERSION"))),
        (Some(option), _) => fail(USAGE, &format!("there is no option {option}\n\n{HELP}")),
        (None, 1 | 2) => run(Path::new(&arguments[0]), arguments.get(1).map(Path::new)),
        (None, _) => fail(USAGE, &format!("expected one or two files\n\n{HELP}")),
    }
}

fn run(certificate: &Path, problem: Option<&Path>) {
    // Without this thread, the library's own bounds still hold.
    let _ = thread::Builder::new().spawn(watch_memory);
    let certificate = read(certificate, REJECTED);
    let problem = problem.map(|path| read(path, USAGE));
    match check(&certificate, problem.as_deref()) {
        Ok(claim) => print(&claim.to_string()),
        Err(refusal) => match refusal.cause {
            Cause::Malformed | Cause::Fails(_) => fail(REJECTED, &refusal.to_string()),
            Cause::Unsupported | Cause::TooLarge => fail(BEYOND, &refusal.to_string()),
        },
    }
}

fn read(path: &Path, status_if_not_text: i32) -> String {
    let name = path.display();
    let unreadable = |error: io::Error| -> ! { fail(USAGE, &format!("cannot read {name}: {error}")) };
    let file = File::open(path).unwrap_or_else(|error| unreadable(error));
    let (size, limit) = (file.metadata().map_or(0, |data| data.len()), MAX_TEXT_BYTES as u64);
    let mut bytes = Vec::new();
    // A pipe has no size, so reading is bounded too.
    if size <= limit {
        bytes.reserve(size as usize);
        file.take(limit + 1).read_to_end(&mut bytes).unwrap_or_else(|error| unreadable(error));
    }
    if size.max(bytes.len() as u64) > limit {
        fail(BEYOND, &format!("{name} has more than {limit} bytes"));
    }
    String::from_utf8(bytes).unwrap_or_else(|_| fail(status_if_not_text, &format!("{name} is not UTF-8 text")))
}

/// The library can only estimate what FLINT needs inside one operation. This measures it, where Linux tells.
fn watch_memory() {
    const MAX_KILOBYTES: u64 = 900_000;
    let resident = || -> Option<u64> {
        let status = fs::read_to_string("/proc/self/status").ok()?;
        status.split_once("VmRSS:")?.1.split_whitespace().next()?.parse().ok()
    };
    loop {
        thread::sleep(Duration::from_millis(20));
        match resident() {
            Some(kilobytes) if kilobytes > MAX_KILOBYTES => fail(BEYOND, "checking needs too much memory"),
            Some(_) => {}
            None => return,
        }
    }
}

fn print(text: &str) {
    match writeln!(io::stdout(), "{text}") {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => fail(USAGE, &format!("cannot print: {error}")),
        _ => {}
    }
}

fn fail(status: i32, message: &str) -> ! {
    let _ = writeln!(io::stderr(), "subcad-check: {message}");
    process::exit(status)
}
