//! Input as people write it, in all three formats.

use subcad::{ErrorKind, Options, Problem, Syntax};

use crate::common::{assert_means, problem, summaries};

fn cells(problem: &Problem) -> Vec<String> {
    summaries(subcad::compute(problem, &Options::default()).unwrap().cells())
}

fn refusal(text: &str, syntax: Syntax) -> String {
    let error = Problem::read(text.as_bytes(), syntax).map(|_| text).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Syntax, "{error}");
    error.to_string()
}

fn is_true(text: &str, syntax: Syntax) -> bool {
    let problem = Problem::read(text.as_bytes(), syntax).unwrap_or_else(|error| panic!("{error}"));
    subcad::decide(&problem, &Options::default()).unwrap().truth
}

#[test]
fn files_as_they_are_saved() {
    let clean =
        "# Caf\u{e9}\nvariables: x < y\nformula: x^2 + y^2 = 1\n  and x < 0\nconstraint: x^2 + y^2 - 1\n";
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let marked = format!("\u{feff}{clean}");
    for saved in [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
        marked.chars().flat_map(|character| (character as u32).to_le_bytes()).collect(),
        clean.chars().map(|character| character as u8).collect(),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        clean.replace('\n', "\n\n").replace(' ', "\t").into(),
        clean.replace("variables", "VARIABLES ").replace("formula", "Formula").replace("and", "AND").into(),
        clean.replace('\n', " # remark\n   ").replace("x < y", "y > x").into(),
        clean.trim_end().replace(' ', "\u{a0}").into(),
    ] {
        assert_eq!(
            cells(&Problem::read(&saved, Syntax::Cad).unwrap()),
            cells(&Problem::parse(clean).unwrap())
        );
    }
    assert!(
        Problem::read(b"formula: x \xb2 > 0", Syntax::Cad)
            .unwrap_err()
            .to_string()
            .contains("save the file as UTF-8")
    );
}

#[test]
fn formulae_from_other_systems() {
    for (pasted, plain) in [
        ("x**2 + y**2 == 1 && x <> 0;", "x^2 + y^2 = 1 and x != 0"),
        ("(x > 0) & ~(y >= 1) | Eq(x, Rational(1,2))", "x > 0 and y < 1 or x = 1/2"),
        ("And(0 < x,Or(Ne(y, 1), Not(x < 2)))", "0 < x and (y != 1 or x >= 2)"),
        (
            "2x^2 y + 3(x - 1)(y + 1) /= 1//2 /\\ x > 0 \\/ y > 0",
            "2*x^2*y + 3*(x - 1)*(y + 1) != 1/2 and x > 0 or y > 0",
        ),
        ("x² − 3y¹⁰ ≤ 0 ∧ ¬(x·y ≠ 1) ∨ x ≥ 2", "x^2 - 3*y^10 <= 0 and x*y = 1 or x >= 2"),
        ("0 < x < 1e-3 || y > .5E+1", "0 < x and x < 1/1000 or y > 5"),
        ("x > 0 ⇒ y > 0 => x > y", "x <= 0 or y <= 0 or x > y"),
        ("-x^2 + 2^3^2*y > 2^-1", "0 - (x*x) + 512*y > 0.5"),
        ("And(x = 0,0 < y)", "x = 0 and 0 < y"),
        ("1/2 x - y/4*2 > 0", "x/2 - y/2 > 0"),
    ] {
        assert_eq!(cells(&problem("x < y", pasted)), cells(&problem("x < y", plain)), "{pasted}");
    }
    assert!(
        is_true("∀α ∃β₁: β₁ > α", Syntax::Cad)
            && !is_true("Exists[{x, y}, ForAll[z, x z > y^2]]", Syntax::Cad)
    );
}

#[test]
fn refusals_name_the_cause_and_the_cure() {
    for (formula, words) in [
        ("xy > 0", "write x*y"),
        ("w > 0", "`w` is not a declared variable"),
        ("x > 0,5", "decimal comma"),
        ("exp(x) > 0", "`exp` is not polynomial"),
        ("f(x) > 0", "not a known function"),
        ("2^x > 0", "variable exponent"),
        ("1/0 > x", "division by zero"),
        ("1/2x > 0", "write 1/2*x"),
        ("x^2 > pi", "rational bound"),
        ("1 000 > x", "operator is missing"),
        ("x != y != 1", "ambiguous"),
        ("0 < x, y < 1", "write `and` or `or`"),
        ("x + y", "expected a relation"),
        ("(x > 0", "never closed"),
        ("y > root(y - x, y, 0)", "counted 1, 2, 3"),
    ] {
        let message = refusal(&format!("variables: x < y\nformula: {formula}"), Syntax::Cad);
        assert!(message.contains(words) && message.starts_with("line 2, column "), "{message}");
    }
    assert!(
        refusal("e > 2e-1", Syntax::Cad).contains("ambiguous")
            && refusal("x + y > xy", Syntax::Cad).contains("ambiguous")
    );
    assert!(
        refusal("variables: x < y > z", Syntax::Cad).contains("separate")
            && refusal("formulas: x > 0", Syntax::Cad).contains("not a key")
    );
    assert_eq!(
        refusal("formula: x²\n\t+ > 0", Syntax::Cad),
        "line 2, column 4: expected a polynomial or a formula, but found `>`\n   + > 0\n     ^"
    );
}

#[test]
fn a_failed_call_changes_nothing() {
    let mut problem = Problem::parse("x > 0").unwrap();
    assert!(
        problem.add_formula("z > 0 and y >").is_err()
            && problem.add_formula("y + xy > 0").is_err()
            && problem.set_variables("y").is_err()
    );
    assert_eq!((problem.variables().len(), cells(&problem).len()), (1, 3));
}

#[test]
fn smtlib() {
    let declared = "(set-info :source |(unbalanced \u{e9}|) ; remark\n(declare-const x Real)(declare-fun y () Real)(declare-const p Bool)";
    for (script, satisfiable) in [
        ("(assert (let ((x y) (y x)) (and (> x 0) (< y 0))))(assert (> x 0))", false),
        ("(assert (let ((a x)) (forall ((x Real)) (= a x))))", false),
        ("(define-fun f ((y Real)) Real (+ x y))(assert (let ((x 5)) (distinct (f 1) (+ 1 x))))", true),
        (
            "(define-fun abs ((v Real)) Real (ite (< v 0) (- v) v))(assert (< (+ (abs x) (abs y)) (abs (- x y))))",
            false,
        ),
        ("(assert (xor p (> x 0) true))(assert (= p (<= x 0)))", false),
        ("(assert (=> p (> x 1) (< x 0)))(assert (and p (< 0 x 2.5 y)))", true),
        ("(assert (! (= (/ x 2 3) (- 1 2 3)) :named n))(assert (=> n (distinct x (- 24))))", false),
        ("(assert (distinct x y x))", false),
        ("(check-sat)(exit)(assert false)", true),
        ("(push)(assert false)(pop)(check-sat)(assert false)(check-sat)", true),
        ("(assert p)(check-sat-assuming ((not p)))", false),
        (
            "(declare-sort U 0)(declare-const n Int)(declare-fun f (U) U)(assert (implies p (< (abs x) 0)))",
            true,
        ),
        ("(define-sort Same (T) T)(declare-const r (Same Real))(assert (< (* r (as r Real)) 0))", false),
        ("(assert (and (= y 0) (= (/ x y) 7)))", true),
        ("(assert (and (= y 0) (= x 2) (distinct (/ x y) (/ 2 0))))", false),
        ("(assert (and (< y 0) (> x 0) (> (/ x y) (/ 1 (* y y)))))", false),
        ("(assert (forall ((t Real)) (=> (> t 0) (>= (+ t (/ 1 t)) 2))))", true),
        ("(assert (forall ((t Real)) (=> (> t 0) (> (/ (+ (* t t) 1) t) 2))))", false),
        ("(assert (forall ((t Real)) (= (^ (* t t) 0.5) (abs t))))", true),
        ("(assert (< (^ x 0.5) 0))", false),
        ("(assert (= (^ x (/ (- 1) 3)) (- 2)))(assert (distinct x (- 0.125)))", false),
        ("(assert (= x (root-obj (+ (^ x 2) (- 2)) 1)))(assert (< (- 1.42) x (- 1.41)))", true),
        ("(assert (> (root-obj (+ (^ x 2) (- 2)) 1) 0))", false),
    ] {
        assert_eq!(is_true(&format!("{declared}{script}"), Syntax::SmtLib), satisfiable, "{script}");
    }
    for (script, name) in [
        ("(declare-const n Int)(assert (> n 0))", "`Int`"),
        ("(declare-fun f (Real) Real)(assert (> (f x) 0))", "uninterpreted"),
        ("(pop 1)", "pushed"),
        ("(assert (> (sin x) 0))", "`sin`"),
        ("(assert (forall ((t Real)) (> (/ t x) 0)))", "divided by zero"),
        ("(assert (> (^ 2 x) 0))", "variable exponent"),
        ("(assert (> x (root-obj (+ (^ x 2) 2) 1)))", "no real root"),
        ("(define-fun f ((a Real)) Real (f a))(assert (> (f x) 0))", "`f` cannot be used"),
        ("(minimize x)(maximize y)", "one objective"),
        ("(assert (+ x 1))", "sort Bool"),
        ("(assert (> z 0))", "`z`"),
    ] {
        assert!(refusal(&format!("{declared}{script}"), Syntax::SmtLib).contains(name), "{script}");
    }
}

/// Written out, each of these would have 2^40 nodes or more, or be nested far too deep.
#[test]
fn chains_of_let_stay_shared() {
    let chain = |first: &str, link: &str, length: usize, last: &str| {
        let links = format!("(let ((d {link})) ").repeat(length);
        let term = format!("(let ((d {first})) {links}{last}{}", ")".repeat(length + 1));
        is_true(&format!("(declare-const x Real)(declare-const p Bool)(assert {term})"), Syntax::SmtLib)
    };
    assert!(!chain("x", "(+ d 1)", 20_000, "(distinct d (+ x 20000))"));
    assert!(!chain("x", "(- (+ d d) d)", 100, "(distinct d x)"));
    assert!(chain("(> x 1)", "(or (and d p) (and d (not p)))", 40, "d"));
    assert!(!chain("(> x 1)", "(or (and d p) (and d (not p)))", 40, "(and d (< x 0))"));
    assert!(!chain("(> x 1)", "(and (or d (> x 2)) (> x 0))", 2000, "(and d (< x 1))"));
}

#[test]
fn qepcad() {
    let file = |rest: &str| format!("[ Caf\u{e9} #1 ]\r\n(a,x)\r\n1\r\n{rest}");
    assert!(is_true(
        &file("(Ax)[ 1/2 x^2 + a (x + 1) > 0 <==> ~[a = 0 /\\ x /= x] ].\r\nfinish\r\n"),
        Syntax::Qepcad
    ));
    assert!(!is_true(&file("(E x)[x^2 = a].\nassume [a < 0]\ngo\nfinish"), Syntax::Qepcad));
    let problem = Problem::read(
        file("(E x)[x^2 = a].\nfull-cad\ngo\nsolution-extension T\nfinish").as_bytes(),
        Syntax::Qepcad,
    )
    .unwrap();
    assert_eq!(
        problem.notes(),
        [
            "the QEPCAD command `full-cad` was passed over",
            "the QEPCAD command `solution-extension` was passed over"
        ]
    );
    for (rest, plain) in [
        ("(E x)[x = 2/3^2 /\\ a = x].", "a = 4/9"),
        ("(E x) x^2 < a. dropped\nfull-cad # assume [a > 1]\nfinish\nassume [a > 2]", "a > 0"),
        ("(E x)[x^2 < a].\nas [a < 3]\nass a /= 1.\ngo\nassume [a < 2]", "0 < a < 3 and a != 1"),
        ("(E x)[x^2 < a].\nassume [a > -1]\ng\ngo\ngo\nneg\nfin", "-1 < a <= 0"),
        ("(F x)[x^2 <= a].", "a > 0"),
        ("(G x)[a x /= 0].", "a /= 0"),
        ("(C x)[x^2 = a].", "a <= 0"),
        ("(X 2 x)[x^3 - 3 x = a].", "a^2 = 4"),
        ("(A x)[x > _root_1 x^2 - a ==> x > -2].", "a <= 4"),
        ("(E x)[x = _root_-1 x^3 - a x /\\ x > 1].", "a > 1"),
    ] {
        assert_means(&Problem::read(file(rest).as_bytes(), Syntax::Qepcad).unwrap(), plain);
    }
    assert_means(&Problem::read(b"[] (a,x) 1\n(a,x) 1\n2 free\n[x > a].", Syntax::Qepcad).unwrap(), "x > a");
    for (rest, name) in [
        ("(X x)[x > a].", "X2"),
        ("(E x)[x > a].\nnegate-truth-values", "three lines of `go`"),
        ("(E x)[x > a].\ngo\ngo\ngo\nclos", "`closure2d` changes the answer"),
        ("(E x)[x + 1 > _root_1 x - a].", "name of a variable"),
        ("(E x) x > 1.5.", "full stop"),
        ("(E a)[x > a].", "`x`"),
    ] {
        assert!(refusal(&file(rest), Syntax::Qepcad).contains(name), "{rest}");
    }
}
