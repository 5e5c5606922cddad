//! The program: its JSON keys, its exit statuses, and its behaviour in a pipe.

#![cfg(feature = "cli")]

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_subcad"));
    command.args(arguments).current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples"));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// The status, the output and the messages.
fn run(arguments: &[&str], input: &str) -> (i32, String, String) {
    let mut child = start(arguments);
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn lines(arguments: &[&str]) -> Vec<Value> {
    let (status, output, messages) = run(&[arguments, &["--format", "json"]].concat(), "");
    assert_eq!((status, messages.as_str()), (0, ""));
    output.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn assert_has(found: &Value, expected: &Value) {
    expected
        .as_object()
        .unwrap()
        .iter()
        .for_each(|(key, value)| assert_eq!(&found[key], value, "{key} in {found}"));
}

#[test]
fn json_keys() {
    let arc = json!({"index": [3, 4], "dimension": 1, "truth": true, "signs": "0-", "sample": ["-0.5", "0.8660254038"], "description": "-1 < x and x < 0 and y = root(x^2 + y^2 - 1, y, 2)"});
    assert_has(&lines(&["cells", "circle-left-arc.cad", "--solutions"])[2], &arc);
    assert_has(&lines(&["locate", "circle-left-arc.cad", "--point", "-3/5,4/5"])[0], &arc);
    assert_eq!(lines(&["locate", "circle-left-arc.cad", "--variety", "--point", "0,0"]), [Value::Null]);
    let root = json!({"polynomial": "x^2 - 2", "lower": "0", "upper": "3", "decimal": "1.41"});
    for (arguments, expected) in [
        (
            &["count", "half-disc.cad", "--layers", "2"][..],
            json!({"cells": 19, "true": 1, "vertical": 0, "by_dimension": [0, 11, 8], "by_level": [7, 19]}),
        ),
        (
            &["locate", "-e", "y^2 = 1 and x*y < 1", "--variables", "x < y", "--point", "2,0"],
            json!({"signs": "-?"}),
        ),
        (
            &["decide", "-e", "x^2 = 2 and x > 0", "--digits", "2"],
            json!({"truth": true, "witness": {"x": root}}),
        ),
        (&["decide", "-e", "x^2 < 0"], json!({"truth": false, "witness": null})),
        (&["eliminate", "-e", "exists y: x = y^2"], json!({"formula": "x >= 0", "exact": true})),
        (&["eliminate", "-e", "exists y: x = y^2", "--generic"], json!({"exact": false})),
        (
            &["components", "-e", "x*y*z = 1"],
            json!({"components": 4, "exact": true, "dimension": 2, "euler": 4}),
        ),
        (&["components", "-e", "x*y*z = 1", "--walls"], json!({"components": 4, "exact": false})),
        (&["components", "-e", "x^2 = 2", "--point", "root(t^2 - 2, t, 2)"], json!({"holder": 1})),
        (
            &["path", "-e", "x*y = 1", "--from", "1,1", "--to", "-1,-1"],
            json!({"joined": false, "exact": true}),
        ),
        (&["adjacency", "-e", "x > 0"], json!({"pairs": [[[2], [1]], [[2], [3]]]})),
    ] {
        assert_has(&lines(arguments)[0], &expected);
    }
    assert_eq!(lines(&["explain", "-e", "s > 1\nt > s"])[0]["formula"], "s - 1 > 0 and s - t < 0");
    assert_eq!(lines(&["explain", "half-disc.cad"])[0]["levels"][1][0]["polynomial"], "x^2 + y^2 - 1");
}

#[test]
fn exit_statuses() {
    for (arguments, status, words) in [
        (&["count", "missing.cad"][..], 2, "could not read missing.cad"),
        (&["count", "-e", "x >"], 2, "line 1, column 4"),
        (&["count", "half-disc.cad", "--layers", "4"], 2, "from 1 to 3"),
        (&["count", "half-disc.cad", "--shard", "2/2"], 2, "from 0 to N-1"),
        (&["count", "piano.cad", "--cell-limit", "10"], 3, "10 cells"),
        (&["count", "piano.cad", "--invariance", "sign", "--time-limit", "0.1"], 3, "time limit"),
        // This is one call to FLINT, which only the program can cut short.
        (&["count", "-e", "x^9973 + 3*x^5000 - x^77 - 2^4000 > 0", "--time-limit", "0.1"], 3, "time limit"),
        (
            &["count", "-e", "a*z + b > w", "--variables", "c < a < b < z < w", "--projection", "leading"],
            2,
            "open cells",
        ),
        (
            &[
                "count",
                "-e",
                "a*z + b > 0 and w > 0",
                "--variables",
                "c < a < b < z < w",
                "--projection",
                "mccallum",
            ],
            4,
            "not well-oriented",
        ),
    ] {
        let (found, output, messages) = run(arguments, "");
        assert!(
            found == status && output.is_empty() && messages.contains(words),
            "{arguments:?}: {found} {messages}"
        );
    }
}

#[test]
fn other_formats_on_standard_input() {
    let script = "(declare-const x Real)(assert (< (* x x) 0))(check-sat)";
    assert_eq!(run(&["decide", "-", "--syntax", "smtlib"], script), (0, "unsat\n".into(), String::new()));
    let (_, output, messages) = run(
        &["eliminate", "-", "--syntax", "qepcad", "--format", "smtlib"],
        "[](a,x)1(E x)[x^2 = a].\nd-stat\n",
    );
    assert!(
        output.ends_with("(assert (>= a 0))\n") && messages.contains("note: the QEPCAD command `d-stat`")
    );
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let mut child = start(&["cells", "piano.cad", "--invariance", "sign"]);
    assert!(BufReader::new(child.stdout.take().unwrap()).lines().next().is_some());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn an_answer_is_not_lost_because_its_witness_is_costly() {
    // The last coordinate has degree 17^3.
    let tower =
        "variables: x < y < z\nformula: x^17 + x = 3 and y^17 + x^2*y = x + 5 and z^17 + y^2*z = x*y + 7";
    let tower = format!("{tower} and x > 0 and y > 0");
    let decide = |more: &[&str]| {
        run(&[&["decide", "-", "--threads", "1", "--memory-limit", "4"], more].concat(), &tower)
    };
    let (status, output, messages) = decide(&[]);
    let last = output.lines().last().unwrap();
    assert!(
        status == 0 && output.starts_with("true") && messages.contains("exact form"),
        "{output}{messages}"
    );
    assert!(last.starts_with("  z = 1.1") && last.ends_with("..."), "{last}");
    let witness = &serde_json::from_str::<Value>(&decide(&["--format", "json"]).1).unwrap()["witness"];
    assert_eq!(witness["x"]["polynomial"], "x^17 + x - 3");
    assert!(witness["z"]["polynomial"].is_null() && witness["z"]["decimal"].is_string());
}

#[test]
fn cylindrical_answers_come_in_three_spellings() {
    let disc = ["eliminate", "-e", "x^2 < 2", "--cylindrical"];
    let printed = |extra: &[&str]| run(&[&disc, extra].concat(), "").1;
    let (roots, readable) = ("root(x^2 - 2, x, 1) < x and x < root(x^2 - 2, x, 2)", "-sqrt(2) < x < sqrt(2)");
    assert_eq!(
        [printed(&["--roots"]), printed(&[])].map(|text| text.trim_end().to_string()),
        [roots, readable]
    );
    assert!(
        printed(&["--generic", "--format", "latex"]).starts_with("-\\sqrt{2} < x < \\sqrt{2}\n% generic")
    );
    assert_has(&lines(&disc)[0], &json!({"formula": roots, "readable": readable, "exact": true}));
    assert_eq!(run(&["count", "-e", "x > 0", "--format", "latex"], "").0, 2);
}

#[test]
fn optima() {
    let disc = lines(&["optimize", "--maximize", "x + y", "-e", "x^2 + y^2 <= 1", "--digits", "3"]).remove(0);
    assert_has(&disc, &json!({"status": "attained"}));
    assert_has(&disc["value"], &json!({"polynomial": "value^2 - 2", "decimal": "1.414"}));
    assert_has(&disc["witness"]["y"], &json!({"polynomial": "2*y^2 - 1", "decimal": "0.707"}));
    assert_eq!(
        lines(&["optimize", "--minimize", "-x^2"]),
        [json!({"status": "unbounded", "value": null, "witness": null})]
    );
    let function = lines(&["optimize", "--minimize", "x^2 + p", "--parameters", "p"]).remove(0);
    assert_has(&function, &json!({"formula": "p - value = 0"}));
    let (status, output, _) = run(&["optimize", "-", "--maximize", "x"], "minimize: x\nformula: 0 < x <= 2");
    assert_eq!((status, output.as_str()), (0, "attained: value = 2\n  x = 2\n"));
    for refused in [&["optimize", "-e", "x > 0"][..], &["optimize", "--minimize", "x", "--format", "latex"]] {
        assert_eq!(run(refused, "").0, 2);
    }
}

#[test]
fn statistics_go_to_standard_error_even_at_a_limit() {
    let record = |arguments: &[&str]| {
        let common = ["--threads", "1", "--format", "json"];
        let (status, output, messages) = run(&[arguments, &common, &["--stats"]].concat(), "");
        assert_eq!(output, run(&[arguments, &common].concat(), "").1);
        (status, serde_json::from_str::<Value>(messages.lines().next().unwrap()).unwrap())
    };
    let circle = json!({"work": {"resultants": 1, "cells": 13, "conflicts": 0}, "turns": []});
    assert_eq!(record(&["count", "-e", "x^2 + y^2 < 1"]), (0, circle));

    let question = ["decide", "-e", "x^2 + y^2 < 1 and x*y > 1", "--method", "global"];
    let (status, stopped) = record(&[&question[..], &["--cell-limit", "1"]].concat());
    assert_eq!(status, 3);
    assert_has(&stopped["turns"][0], &json!({"entrant": "global/auto/inside-out", "outcome": "stopped"}));
    let table = run(&[&question[..], &["--stats"]].concat(), "").2;
    assert!(table.starts_with("round ") && table.contains(" answered  global/auto/"), "{table}");
}

#[test]
fn a_certificate_follows_its_answer() {
    let path = format!("{}/cli-certificate", env!("CARGO_TARGET_TMPDIR"));
    let with = |arguments: &[&str]| {
        let _ = std::fs::remove_file(&path);
        let (status, output, messages) = run(&[arguments, &["--certificate", &path]].concat(), "");
        (status, output, messages, std::fs::read_to_string(&path).ok())
    };
    let disc = ["-e", "x^2 + y^2 <= 2"];
    let cells = ["cells", "--invariance", "local", "--solutions"];
    for verb in [&["decide"][..], &["eliminate", "--cylindrical"], &["optimize", "--maximize", "x"], &cells] {
        let arguments = [verb, &disc].concat();
        let (status, output, _, certificate) = with(&arguments);
        assert_eq!((status, output), (0, run(&arguments, "").1));
        subcad_check::check(&certificate.unwrap(), None).unwrap();
    }
    for verb in [&["eliminate", "--generic"][..], &["cells"], &[&cells[..], &["--layers", "1"]].concat()] {
        let (status, output, messages, certificate) = with(&[verb, &disc].concat());
        assert!(
            status == 2 && output.is_empty() && messages.contains("certificate") && certificate.is_none()
        );
    }
    // Rotating the three vectors answers this at once, and certificates have no rule for that.
    let hard = "exists a, b, c, d, e, f, g, h, i: a^2 + b^2 + c^2 = 1 and d^2 + e^2 + f^2 = 2 and g^2 + h^2 + i^2 = 3 \
        and a*d + b*e + c*f = 1 and a*g + b*h + c*i = 1 and d*g + e*h + f*i = 2 \
        and a*(e*i - f*h) - b*(d*i - f*g) + c*(d*h - e*g) = v";
    let (status, output, messages, certificate) =
        with(&["eliminate", "-e", hard, "--method", "substitution", "--time-limit", "2"]);
    assert!(status == 3 && output.contains("v - 1 = 0") && certificate.is_none(), "{output}");
    assert!(messages.contains("no certificate"), "{messages}");
}
