//! True certificates, the reading of SMT-LIB, and hostile text.

use std::fs;

use subcad_check::{Cause, Condition, Verdict, check};

const HEADING: &str = "(subcad-certificate 1)";
const CONSTANTS: &str = "(declare-const x Real) (declare-const y Real) (declare-const a Bool) (declare-const b Bool)";

fn true_certificates() -> Vec<String> {
    include_str!("rules.cert").split(HEADING).skip(1).map(|rest| format!("{HEADING}{rest}")).collect()
}

fn script_of(certificate: &str) -> &str {
    let start = certificate.find("sat)").unwrap() + 4;
    certificate[start..certificate.find("(check-sat)").unwrap() + 11].trim()
}

#[test]
fn each_rule_proves_a_true_claim_from_many_threads() {
    let certificates = true_certificates();
    assert_eq!(certificates.len(), 7);
    std::thread::scope(|scope| {
        for text in &certificates {
            scope.spawn(move || {
                let claim = check(text, Some(script_of(text))).unwrap_or_else(|refusal| panic!("{refusal}\n{text}"));
                assert_eq!(claim.verdict == Verdict::Sat, text.contains("(claim sat)"));
                assert_eq!(claim.script, script_of(text));
            });
        }
    });
}

#[test]
fn brackets_may_stand_around_a_certificate() {
    let text = &true_certificates()[0];
    assert_eq!(check(&format!(" (\n{text})\n"), None).unwrap(), check(text, None).unwrap());
    for wrong in [format!("({text}"), format!("{text})"), format!("(({text}))"), "(()".into()] {
        assert_eq!(check(&wrong, None).unwrap_err().cause, Cause::Malformed);
    }
}

#[test]
fn the_example_of_the_page_is_accepted() {
    let page = include_str!("../../docs/certificate-format.md");
    let example = page.split("```lisp").nth(1).unwrap().split("```").next().unwrap();
    assert_eq!(check(example, None).unwrap().verdict, Verdict::Unsat);
}

/// Why a claim of one script, with no proof, is refused for the other.
fn cause(claim: &str, problem: &str) -> Cause {
    let certificate = format!("{HEADING} (claim sat) {CONSTANTS} {claim} (check-sat) (propagate c1 ()) (qed c1)");
    check(&certificate, Some(&format!("{CONSTANTS} {problem}"))).unwrap_err().cause
}

fn are_the_same(one: &str, other: &str) -> bool {
    let script = |text: &str| if text.contains("(assert") { text.to_owned() } else { format!("(assert {text})") };
    match cause(&script(one), &script(other)) {
        Cause::Fails(Condition::Contradiction) => true,
        Cause::Fails(Condition::SameFormula) => false,
        cause => panic!("{cause:?}: {one} and {other}"),
    }
}

#[test]
fn scripts_are_read_as_the_page_says() {
    for (one, other) in [
        ("(< (* 2 x) 1.50)", "(> (/ 3 4) x)"),
        ("(= (- x y 1) 0)", "(= (* (- 3) (+ y 1)) (/ x (- 1) (/ 1 3)))"),
        ("(<= x y 1)", "(and (not (> x y)) (>= 1 y))"),
        ("(distinct x y 1)", "(and (distinct x y) (distinct x 1) (not (= y 1)))"),
        ("(=> a b (> x 0))", "(or (not a) (not b) (> x 0))"),
        ("(xor a b (> x 0))", "(= (= a (not b)) (<= x 0))"),
        ("(= a b)", "(or (and a b) (and (not a) (not b)))"),
        ("(and a true a (< 1 2))", "(! a :named n)"),
        ("(and a (not a))", "(= 1 2)"),
        ("(> (+ (ite a x 1) (ite b y 2)) 0)", "(ite a (ite b (> (+ x y) 0) (> x (- 2))) (ite b (> y (- 1)) true))"),
        ("(let ((x y) (y x)) (let ((x (* x x))) (> x y)))", "(> (* |y| y) x)"),
        ("(define-fun f ((y Real)) Bool (> x y)) (assert (let ((x 1)) (f x)))", "(> x 1)"),
        ("(forall ((z Real) (w Real)) (> z x))", "(not (exists ((x2 Real)) (<= x2 x)))"),
        ("(exists ((x Bool)) x)", "(exists ((z Real)) (> z 0))"),
        (
            "(define-fun f ((t Real)) Bool (exists ((z Real)) (> z t))) (assert (exists ((z Real)) (f z)))",
            "(define-fun f ((t Real)) Bool (exists ((u Real)) (> u t))) (assert (exists ((v Real)) (f v)))",
        ),
        (
            "(> (/ x y) (/ 1 0))",
            "(declare-const q Real) (declare-const r Real) (assert (> q r)) (assert (or (= y 0) (= (* q y) x)))
             (assert (or (distinct y 0) (distinct x 1) (= q r)))",
        ),
        ("a", "(set-info :source |(\n|) (set-option :x \"a\"\")\") (assert a) (exit) (assert b) ((("),
        ("(and a b)", "(assert a) ; comment\r(assert b) (check-sat) (assert false)"),
    ] {
        assert!(are_the_same(one, other), "{one} and {other}");
    }
    for (one, other) in [
        ("(> x 0)", "(> (- x) 0)"),
        ("(> x 0)", "(>= x 0)"),
        ("(> (/ x (- 2)) 0)", "(> x 0)"),
        ("(> x 0.1)", "(> x 0.01)"),
        ("(= (/ x 0) 0)", "true"),
        ("(> (/ x y) 0)", "(> (/ (* 2 x) (* 2 y)) (/ x y))"),
        ("(exists ((x Real)) (> x 0))", "(> x 0)"),
        ("(exists ((z Real)) (> z x))", "(forall ((z Real)) (> z x))"),
    ] {
        assert!(!are_the_same(one, other), "{one} and {other}");
    }
}

#[test]
fn other_smtlib_is_never_guessed_at() {
    for problem in [
        "(declare-const n Int)",
        "(declare-fun f (Real) Real)",
        "(push 1)",
        "(assert (> (abs x) 0))",
        "(assert (> z 0))",
        "(assert (> 1e3 0))",
        "(assert (> a 0))",
        "(assert (let ((z 1) (z 2)) true))",
        "(declare-const x Real)",
        "(assert (exists ((z Real)) (> (/ 1 z) 0)))",
        "(define-fun f ((t Real)) Real (/ 1 t)) (assert (> (f x) 0))",
        "(define-fun f ((t Real)) Real (f t)) (assert (> (f x) 0))",
        "(define-fun f ((t Real)) Real z) (declare-const z Real) (assert (> (f x) 0))",
        "(assert a",
    ] {
        assert_eq!(cause("", problem), Cause::Unsupported, "{problem}");
    }
}

#[test]
fn an_answer_is_reported_as_an_equivalence() {
    let problem = "(declare-const x Real) (assert (< (* x x) 0))";
    let certificate = format!(
        "{HEADING} (claim unsat) (declare-const x Real) (define-const answer Bool (> x x))
         (assert (distinct (< (* x x) 0) answer)) (check-sat)
         (poly p1 (1 v0)) (poly p2 (1 v0^2)) (atom f1 < p2) (sum c1 (-f1) (1 p1^2) (-1 p2)) (qed c1)"
    );
    assert_eq!(check(&certificate, Some(problem)).unwrap().verdict, Verdict::Unsat);
    let certificate = certificate.replace("(> x x)", "true").replace("(< (* x x) 0)", "(>= (* x x) 0)");
    let claim = check(&certificate, Some(&problem.replace('<', ">="))).unwrap();
    assert_eq!(claim.verdict, Verdict::Equivalent);
    assert!(claim.to_string().starts_with("; checked: the problem is equivalent to answer\n"));
}

/// Checks some more steps, before a proof that `false` is `unsat`.
fn with_steps(script: &str, steps: &str) -> Result<Verdict, Cause> {
    let text = format!(
        "{HEADING} (claim unsat) {CONSTANTS} {script} (assert false) (check-sat) {steps} (propagate c0 (f0)) (qed c0)"
    );
    check(&text, None).map(|claim| claim.verdict).map_err(|refusal| refusal.cause)
}

fn for_each(count: usize, text: impl Fn(usize) -> String) -> String {
    (1..=count).map(text).collect()
}

#[test]
fn deep_and_wide_text_is_read() {
    let nested =
        |start: &str, inner: &str, depth| format!("(assert {}{inner}{})", start.repeat(depth), ")".repeat(depth));
    for (start, inner) in [("(let ((x (+ x 1))) ", "(> x 0)"), ("(or a ", "b"), ("(exists ((z Real)) ", "(> z x)")] {
        assert_eq!(with_steps(&nested(start, inner, 49_000), ""), Ok(Verdict::Unsat));
        assert_eq!(with_steps(&nested(start, inner, 100_000), ""), Err(Cause::TooLarge));
    }
    let calls = for_each(49_000, |k| format!("(define-fun f{k} ((t Real)) Real (f{} t))", k - 1));
    let ites = format!("(assert (> {}x{} 0))", "(ite a 1 ".repeat(49_000), ")".repeat(49_000));
    let sum = format!("(assert (> (+ {}) 0))", for_each(50_000, |k| format!("(* {k} v{} v{})", k % 250, k / 250)));
    for script in [
        format!("(define-fun f0 ((t Real)) Real t) {calls} (assert (> (f49000 x) 0))"),
        ites,
        for_each(251, |k| format!("(declare-const v{} Real)", k - 1)) + &sum,
    ] {
        assert_eq!(with_steps(&script, ""), Ok(Verdict::Unsat));
    }
}

#[test]
fn cells_nest_thousands_deep() {
    let sectors = for_each(20_000, |k| format!("(cover c{k} (f0) v{k}) (sector - - {k} () () ())"));
    assert_eq!(
        with_steps("", &format!("{sectors} (propagate c99999 (f0)) {}", "(end)".repeat(20_000))),
        Ok(Verdict::Unsat)
    );
    // Each coordinate is the square root of 2, by being the one before it.
    let section = |k| format!("(poly p{k} (1 v{k}) (-1 v{})) (witness c{k} (f0) v{k}) (section (p{k} 1) () ())", k - 1);
    let steps = format!(
        "(poly p0 (1 v0^2) (-2)) (witness c999 (f0) v0) (section (p0 2) () ()) {}
         (poly p999 (1 v150^2) (-2)) (atom f1 = p999) (propagate c998 (f1) f1) (propagate c997 (f0)) {}",
        for_each(150, section),
        "(end)".repeat(151)
    );
    assert_eq!(with_steps("", &steps), Ok(Verdict::Unsat));
}

#[test]
fn repeated_zero_tests_do_not_drive_the_precision_up() {
    // Both coordinates are the square root of 2, and they are opened in each order by turns.
    let round = |k| {
        let (a, b) = (k % 2, 1 - k % 2);
        format!(
            "(witness c{k}1 (f0) v{a}) (section (p{a} 2) () ()) (witness c{k}2 (f0) v{b}) (section (p{b} 2) () ())
             (propagate c{k}3 (f1) f1) (propagate c{k}4 (f0)) (end) (end)"
        )
    };
    let definitions = "(poly p0 (1 v0^2) (-2)) (poly p1 (1 v1^2) (-2)) (poly p2 (1 v0) (-1 v1)) (atom f1 = p2)";
    assert_eq!(with_steps("", &format!("{definitions} {}", for_each(60, round))), Ok(Verdict::Unsat));
}

#[test]
fn what_would_exhaust_memory_is_refused() {
    let squares =
        |first: &str| format!("(assert (let ((x {first})) {}a{}))", "(let ((x (* x x))) ".repeat(60), ")".repeat(60));
    for script in [squares("x"), squares("3"), squares("(/ 1 2)")] {
        assert_eq!(with_steps(&script, ""), Err(Cause::TooLarge));
    }
    let wide = format!("(poly p1 {}) (factors p1^99999)", for_each(2000, |k| format!("(1 v{k})")));
    for steps in [
        "(poly p1 (1 v0^99999999999999999999999))",
        "(poly p1 (1 v4000000000))",
        "(poly p1 (1 v0^60000 v0^60000))",
        "(poly p1 (1 v0^60000)) (factors p1^60000)",
        &format!(
            "(poly p1 (1 v0^99999) (1)) (atom f1 > p1) (witness c1 (f0) v0) (sector - - 1/{} () () ())
            (poly p2 (1 v0^99999 v1) (1)) (witness c2 (f0) v1) (section (p2 1) () ())",
            "9".repeat(9999)
        ),
        &wide,
    ] {
        assert_eq!(with_steps("", steps), Err(Cause::TooLarge), "{}", &steps[..20]);
    }
}

#[test]
fn each_cut_is_refused_as_malformed() {
    for text in true_certificates() {
        for length in 0..text.trim_end().len() {
            assert_eq!(check(&text[..length], None).unwrap_err().cause, Cause::Malformed);
        }
    }
}

/// Changes words and bytes of true certificates. None may panic, and none may prove the opposite claim.
#[test]
fn fuzz() {
    let texts: Vec<_> = true_certificates().iter().map(|text| text.replace('(', "( ").replace(')', " )")).collect();
    let odd = ["|", "\"", ";", "é", "\0", "-", "^", "0", "p1^0", "1/0", "v1048576", "( )", "18446744073709551616", "_"];
    let words: Vec<_> =
        texts.iter().flat_map(|text| text.split(' ')).filter(|word| !word.is_empty()).chain(odd).collect();
    let rounds = std::env::var("SUBCAD_CASES").map_or(300, |count| count.parse::<u64>().unwrap().max(300)) * 30;
    let mut conditions = Vec::new();
    for seed in 0..rounds {
        let mut rng = fastrand::Rng::with_seed(seed);
        let original = rng.choice(&texts).unwrap();
        let mut changed: Vec<_> = original.split(' ').collect();
        for _ in 0..rng.usize(1..=3) {
            let at = rng.usize(0..changed.len());
            let alike = words.iter().filter(|word| word.bytes().next() == changed[at].bytes().next());
            match rng.u8(0..8) {
                0 => _ = changed.remove(at),
                1 => changed.insert(at, rng.choice(odd).unwrap()),
                2 => changed[at] = rng.choice(&words).unwrap(),
                _ => changed[at] = rng.choice(alike.collect::<Vec<_>>()).unwrap_or(&""),
            }
        }
        match check(&changed.join(" "), Some(original.split_once("sat )").unwrap().1)) {
            Ok(claim) => assert_eq!(claim.verdict == Verdict::Sat, original.contains("claim sat"), "seed {seed}"),
            Err(refusal) if !conditions.contains(&refusal.cause) => conditions.push(refusal.cause),
            Err(_) => {}
        }
    }
    assert!(conditions.len() >= 20, "{conditions:?}");
}

#[test]
fn the_source_is_short_and_its_own() {
    let files = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src")).unwrap().map(|entry| entry.unwrap().path());
    let files: Vec<_> = files.map(|path| (fs::read_to_string(&path).unwrap(), path)).collect();
    let lines: usize = files.iter().map(|file| file.0.lines().count()).sum();
    assert!(lines <= 4000, "{lines} lines");
    for (text, path) in &files {
        assert!(!text.contains("unsafe {") || path.ends_with("flint.rs"), "{path:?}");
        assert!(!text.contains("include!") && !text.contains("../src"), "{path:?}");
    }
    assert!(!include_str!("../Cargo.toml").contains("path ="));
}
