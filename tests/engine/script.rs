//! SMT-LIB's commands, and its terms against their values.

use subcad::{Options, Problem, Rational, Script, Syntax};

use crate::common::{for_seeds, options};

fn joined(parts: impl Iterator<Item = String>, between: &str) -> String {
    parts.collect::<Vec<_>>().join(between)
}

/// Each line of the dialogue is some commands, and after `=>` the start of their responses.
#[track_caller]
fn converse(dialogue: &str) {
    let mut script = Script::new();
    for line in dialogue.lines().filter(|line| !line.trim().is_empty()) {
        let ((commands, expected), mut output) = (line.rsplit_once("=>").unwrap(), Vec::new());
        script.run(commands.as_bytes(), &mut output, &Options::default()).unwrap();
        let found = String::from_utf8(output).unwrap().split_whitespace().collect::<Vec<_>>().join(" ");
        let start = expected.trim().strip_suffix("...");
        assert!(start.map_or(found == expected.trim(), |start| found.starts_with(start)), "{line}\n{found}");
    }
}

#[test]
fn a_script_has_levels_models_and_cores() {
    converse(
        r#"
        (set-option :print-success true) (set-logic QF_NRA) (set-option :print-success false) => success success
        (declare-const x Real) (declare-const |y z| Real) (declare-fun p () Bool) ; a remark ( =>
        (assert (! (= (* x x) 2) :named a)) (assert (! (< x 0) :named b)) (assert (! (= |y z| 0) :named c)) =>
        (assert (not p)) (check-sat) => sat
        (get-model) => ( (define-fun x () Real (root-obj (+ (^ x 2) (- 2)) 1)) (define-fun |y z| () Real 0.0) (define-fun p () Bool false) )
        (get-value ((/ (* x x) (- 3)) (< x (- 1)) (- x))) => (((/ (* x x) (- 3)) (- (/ 2.0 3.0))) ((< x (- 1)) true) ((- x) (root-obj (+ (^ x 2) (- 2)) 2)))
        (push 2) (declare-const w Real) (assert (! (> x (* w w)) :named d)) (get-model) => (error "line 1 column ...
        (check-sat) (get-unsat-core) (get-info :assertion-stack-levels) => unsat (b d) (:assertion-stack-levels 2)
        (pop 1) (check-sat) (assert (> w 0)) => sat (error ...
        (check-sat-assuming ((< x 5) p)) (get-unsat-assumptions) => unsat (p)
        (assert (= (/ x |y z|) 7)) (check-sat) (get-value ((/ (- (abs x)) 0))) => sat (((/ (- (abs x)) 0) 7.0))
        (assert (! (> (^ 2 x) 0) :named e)) => (error ...
        (declare-const e Real) (check-sat) (pop 2) => unknown (error ...
        (echo "a ""b"" )") (get-info :name) (get-info :none) => "a ""b"" )" (:name "subcad") unsupported
        (reset) (check-sat) (get-model) => sat ( )
        ) => (error ...
        (assert => (error ...
        (exit) (check-sat) =>
        "#,
    );
}

#[test]
fn a_script_answers_unknown_at_a_limit() {
    let (mut script, mut output) = (Script::new(), Vec::new());
    let commands = "(declare-const x Real)(assert (> (* x x) 2))(check-sat)(get-info :reason-unknown)";
    let none = options(|options| options.limits.time = Some(std::time::Duration::ZERO));
    script.run(commands.as_bytes(), &mut output, &none).unwrap();
    script.run(&b"(check-sat)"[..], &mut output, &Options::default()).unwrap();
    assert_eq!((&output[..], script.errors()), (&b"unknown\n(:reason-unknown timeout)\nsat\n"[..], 0));
}

#[test]
fn a_script_has_no_limit_on_boolean_variables() {
    let declarations = joined((0..=2000).map(|i| format!("(declare-const p{i} Bool)")), "");
    let links = joined((0..2000).map(|i| format!("(assert (or (not p{i}) p{}))", i + 1)), "");
    let problem = format!("{declarations}(declare-const x Real){links}(assert (= p2000 (> (* x x) 4)))");
    assert!(Problem::read(problem.as_bytes(), Syntax::SmtLib).is_err());
    converse(&format!(
        "{problem} (check-sat-assuming (p0)) (get-value (p1000 (> (abs x) 2))) => sat ((p1000 true) ((> (abs x) 2) true))
        (check-sat-assuming (p0 (< x 9) (= x 1))) (get-unsat-assumptions) => unsat (p0 (= x 1))"
    ));
}

#[test]
fn a_valid_assertion_that_was_refused_rules_out_sat() {
    converse(&format!(
        r#"
        (declare-const x Real) (declare-const n Int) (assert (> x 0)) (check-sat) => sat
        (assert (> y 0)) => (error ...
        (assert (+ x 1)) => (error ...
        (check-sat) (push) (assert (< n n)) => sat (error ...
        (get-model) => (error ...
        (push) (check-sat) (get-info :reason-unknown) (pop) (check-sat) => unknown (:reason-unknown incomplete) unknown
        (check-sat-assuming ((< x 0))) (pop) (check-sat) => unsat sat
        (push) ( assert {}) => (error ...
        (check-sat) (pop) (push) (assert (> real.pi 4)) => unknown (error ...
        (check-sat) (pop) (push) (assert (< (^ x 100000) 0)) => unknown (error ...
        (check-sat) (pop) (push) (define-fun-rec f ((a Real)) Real (+ (f a) 1)) => unknown (error ...
        (check-sat) (reset) (declare-datatype T ((a) (b))) (check-sat) (assert (= a b)) => unknown sat (error ...
        (check-sat) (reset-assertions) (check-sat) => unknown sat
        "#,
        "(not ".repeat(1001) + "true" + &")".repeat(1001)
    ));
}

#[test]
fn a_quotient_under_a_quantifier_needs_its_divisor_ruled_out_where_it_matters() {
    let quotient = "(assert (! (forall ((v Real)) (>= (/ (* v v) (- b c)) 0)) :named q))";
    converse(&format!(
        "(declare-const b Real) (declare-const c Real) {quotient} (check-sat) => unknown
        (push) (assert (> b (+ 1 (* c c)))) (check-sat) (pop) => sat
        (push) (assert (! (<= b c) :named weak)) (check-sat) => unknown
        (assert (! (< b c) :named strict)) (check-sat) (get-unsat-core) => unsat (q strict)"
    ));
    let read = |guard: &str| {
        let text = format!("(declare-const b Real)(declare-const c Real){quotient}{guard}");
        Problem::read(text.as_bytes(), Syntax::SmtLib)
    };
    assert!(
        !subcad::decide(&read("(assert (< (* b b) (* b c) (* c c) (* 2 c)))").unwrap(), &Options::default())
            .unwrap()
            .truth
    );
    assert!(read("(assert (<= b c))").unwrap_err().to_string().contains("divided by zero"));
}

#[test]
fn a_script_is_read_as_it_was_saved() {
    let clean = "; caf\u{e9}\n(declare-const |\u{1d465}\n| Real)\n(check-sat) ; remark\n(get-model)\n |\u{e9}| (assert y)";
    let responses = |bytes: &[u8]| {
        let mut output = Vec::new();
        Script::new()
            .run(std::io::BufReader::with_capacity(1, bytes), &mut output, &Options::default())
            .unwrap();
        String::from_utf8(output).unwrap()
    };
    let expected = responses(clean.as_bytes());
    assert!(
        expected.starts_with("sat\n(\n  (define-fun |\u{1d465}\n|") && expected.contains("line 6 column 14"),
        "{expected}"
    );
    let marked = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
    for saved in [
        clean.replace('\n', "\r").into_bytes(),
        marked.clone().into_bytes(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        clean.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
        marked.chars().flat_map(|character| u32::from(character).to_be_bytes()).collect(),
    ] {
        assert_eq!(responses(&saved), expected);
    }
}

#[test]
fn an_answer_has_no_name_that_solvers_keep() {
    let problem = Problem::parse(r#""abs" + ".x" + "@y" + "pi" > 0"#).unwrap();
    let script = subcad::eliminate(&problem, &Options::default(), subcad::Form::Polynomial)
        .unwrap()
        .to_smtlib()
        .unwrap();
    assert!(script.ends_with("(assert (> (+ abs_ _.x _@y |pi|) 0))\n"), "{script}");
}

/// A term in x and y, and its value at a point. That is `None` if it takes the square root of a negative number.
/// The quotient of `a` by zero is taken to be `a + 1`, and `by_zero` gains each such `a`.
fn random_term(
    rng: &mut fastrand::Rng,
    depth: u32,
    point: [i32; 2],
    by_zero: &mut Vec<Rational>,
) -> (String, Option<Rational>) {
    if depth == 0 {
        let (name, value) = rng.choice([("x", point[0]), ("y", point[1]), ("1", 1), ("2", 2)]).unwrap();
        return (name.into(), Some(value.into()));
    }
    let kind = rng.u8(..8);
    let mut part = || {
        let depth = depth - 1 - u32::from(depth > 1 && rng.u8(..4) == 0);
        random_term(rng, depth, point, by_zero)
    };
    let ((a, first), (b, second)) = (part(), part());
    if kind < 2 {
        let (c, third) = part();
        let holds = first.zip(third.clone()).is_some_and(|(first, third)| first < third);
        return (format!("(ite (< {a} {c}) {b} {c})"), if holds { second } else { third });
    }
    let both = first.clone().zip(second.clone());
    match kind {
        2 => (format!("(+ {a} {b})"), both.map(|(a, b)| a + b)),
        3 => (format!("(- {a} {b})"), both.map(|(a, b)| a - b)),
        4 => (format!("(* {a} {b})"), both.map(|(a, b)| a * b)),
        5 if depth <= 2 => (format!("(^ (* {a} (abs {a})) 0.5)"), first.filter(|a| *a >= 0)),
        _ => {
            let quotient = |(a, b): (Rational, Rational)| {
                if b.is_zero() {
                    by_zero.push(a.clone());
                    a + 1
                } else {
                    a / b
                }
            };
            (format!("(/ {a} {b})"), both.map(quotient))
        }
    }
}

#[test]
fn terms_have_their_values() {
    for_seeds(150, |source| {
        let point = [(); 2].map(|()| source.rng.i32(-2..=2));
        let (depth, mut by_zero) = (source.rng.u32(1..=4), Vec::new());
        let (term, value) = random_term(&mut source.rng, depth, point, &mut by_zero);
        let number = |value: &Rational| format!("(/ {} {})", value.numer(), value.denom());
        let fixed =
            by_zero.iter().map(|a| format!("(assert (= (/ {} 0) {}))", number(a), number(&(a.clone() + 1))));
        let start = format!(
            "(declare-const x Real)(declare-const y Real)(assert (and (= x {}) (= y {}))){}",
            point[0],
            point[1],
            joined(fixed, "")
        );
        source.drawn = match value {
            Some(value) => {
                let equal = format!("(= {term} {})", number(&value));
                format!(
                    "{start}(check-sat-assuming ({equal}))(check-sat-assuming ((not {equal}))) => sat unsat"
                )
            }
            None => format!("{start}(assert (= {term} {term}))(check-sat) => unsat"),
        };
        converse(&source.drawn);
        true
    });
}
