//! What the program prints, and how it exits.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

#[test]
fn the_status_and_message_name_the_cause() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("check-{}", std::process::id()));
    fs::create_dir_all(&folder).unwrap();
    let good = include_str!("rules.cert").split("\n\n").next().unwrap();
    let problem = "(declare-const y Real) (assert (> y 2)) (assert (> 1 (* y y)))";
    for (name, text) in [
        ("good", good),
        ("forged", &good.replace("(p1 2) - 3", "(p1 1) - 3")),
        ("cut", &good[..good.len() - 20]),
        ("newer", &good.replace("certificate 1", "certificate 2")),
        ("same", problem),
        ("other", &problem.replace('2', "0")),
        ("integers", &problem.replace("Real", "Int")),
    ] {
        fs::write(folder.join(name), text).unwrap();
    }
    fs::write(folder.join("binary"), [0xff]).unwrap();
    File::create(folder.join("huge")).unwrap().set_len(1 << 33).unwrap();
    for (arguments, status, text) in [
        ("good", 0, "; checked: unsat\n(declare-const x Real)\n"),
        ("good same", 0, "; checked: unsat\n"),
        ("--help", 0, "Usage"),
        ("good other", 1, "the same formula"),
        ("forged", 1, "line 11, (sector (p1 1) - 3 () () ()): p1: a listed polynomial must have no root"),
        ("cut", 1, "line 11: the text is cut"),
        ("newer", 1, "version 1, and not 2"),
        ("binary", 1, "not UTF-8"),
        ("", 2, "Usage"),
        ("--fast good", 2, "no option --fast"),
        ("missing", 2, "cannot read missing"),
        ("good .", 2, "cannot read ."),
        ("good integers", 3, "in the problem: line 1, (declare-const y Int): the checker does not read the sort Int"),
        ("huge", 3, "huge has more than"),
    ] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_subcad-check"));
        let output = command.args(arguments.split_whitespace()).current_dir(&folder).output().unwrap();
        let (said, other) = if status == 0 { (output.stdout, output.stderr) } else { (output.stderr, output.stdout) };
        let said = String::from_utf8(said).unwrap();
        assert!(said.contains(text) && other.is_empty(), "{arguments}: {said}");
        assert_eq!(output.status.code(), Some(status), "{arguments}");
    }
    fs::remove_dir_all(folder).unwrap();
}
