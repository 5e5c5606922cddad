//! Other systems' notations, likely slips, and answers that read back.

use subcad::{Form, Options, Problem, Syntax};

use crate::common::{assert_equivalent, assert_means, assert_read_as as check, for_seeds, problem};

#[test]
fn words_indices_and_digit_groups() {
    check(&[
        ("x > 0 xor x > 1 and y > 0", "x > 0 and not (x > 1 and y > 0)"),
        ("x_{1} + x_1 > x_{1,2}", "2*x_1 > x_1_2"),
        ("x[1] > x[1, 2] + x_1", "x[1] - x[1,2] > x_1"),
        ("x > 1_000.000_5", "x > 1000.0005"),
        ("end > 0 and in < all", "0 < end and all > in"),
    ]);
    assert_eq!(problem("xor < if", "2 xor if > 0").polynomials()[0].to_string(), "2*xor*if");
}

#[test]
fn bars() {
    check(&[
        ("||x| - 2| < 1", "1 < x^2 < 9"),
        ("2|x||y| > 2 | x = 0", "x^2*y^2 > 1 or x = 0"),
        ("x > 2|y > 0", "x > 2 or y > 0"),
        ("x > 0 || 2|y| > 2||y = 0", "x > 0 or y^2 > 1 or y = 0"),
        ("x > 0 | (y > 0) | Eq(y, -1) | Eq(y, -2)", "x > 0 or y > 0 or (y + 1)(y + 2) = 0"),
        ("|y - 2|x|| = 0", "y >= 0 and y^2 = 4*x^2"),
        ("|2|x|-1| = 0", "4*x^2 = 1"),
        ("|x - 2|y + |y| = 0", "y = 0 or y < 0 and (x - 2)^2 = 1"),
    ]);
}

#[test]
fn mathematica() {
    check(&[
        ("Resolve[ForAll[x, x > 0, Exists[{y}, Element[y, Reals], y^2 == x + a]], Reals]", "a >= 0"),
        ("Reduce[{Abs[x] < Sqrt[2], Max[{x,0},-1] > 0}, {x}, Reals]", "x > 0 and x^2 < 2"),
        (
            r"Element[x | y, Reals] && Sqrt[x] \[Element] Reals && \[Alpha] \[LessEqual] 1",
            "x >= 0 and alpha <= 1",
        ),
        ("Inequality[0, Less, x, LessEqual, 1] && Less[y, 1, 2]", "0 < x <= 1 and y < 1"),
        ("(x | y) ∈ Reals && x > 1.5*^3", "x > 1500"),
        ("Xor[x > 0, x > 1, x > 2]", "0 < x <= 1 or x > 2"),
        (
            "y == Piecewise[{{1, x < 0}, {x, x < 1}}] + Boole[x > 5]",
            "y = If(x < 0, 1, If(x < 1, x, If(x > 5, 1, 0)))",
        ),
        ("x > Root[-2 + #1^3 & , 1, 0] # a comment", "x^3 > 2"),
        ("x == Root[(# - 1)^2 (# - 2) (# - 3) &, 3]", "x = 2"),
        ("x == Root[#^2 - a &, 2]", "x >= 0 and x^2 = a"),
        ("x == Root[# (# - a)^2 &, 2]", "x = a"),
        ("Surd[x, 3] == -2 || CubeRoot[x] == ConditionalExpression[1, y > 0]", "x = -8 or x = 1 and y > 0"),
    ]);
    assert_eq!(Problem::parse("Reduce[y > x + a, {x, y}, Reals]").unwrap().variables(), ["a", "x", "y"]);
}

#[test]
fn sympy_and_maple() {
    check(&[
        ("(-oo < x) & (x < oo) & (Abs(x) >= 2**(1/2)) & (1/y < oo)", "x^2 >= 2 and y != 0"),
        ("(x > 0) ^ (x > 1) & (y > 0)", "x > 0 and (x <= 1 or y <= 0)"),
        ("Piecewise((1, x < 0), (Min(x, 2), x > 1)) > 0", "x < 0 or x > 1"),
        (
            "ITE(x > 0, y > 0, y < 0) & Equivalent(x > 1, y > 1, y > 2)",
            "If(x > 0, y, -y) > 0 and (x > 1 and y > 2 or x <= 1 and y <= 1)",
        ),
        ("x < CRootOf(x**3 - 3*x + 1, 0)", "x < -1 and x^3 - 3*x + 1 < 0"),
        ("piecewise(x < 0, -1, x > 1, signum(x)) = 0", "0 <= x <= 1"),
        ("x = RootOf(_Z^3 - 3*_Z + 1, index = real[2])", "x = root(x^3 - 3*x + 1, x, 2)"),
        ("x = RootOf(_Z^3 - 3*_Z + 1, 1/4 .. 1)", "x = root(x^3 - 3*x + 1, x, 2)"),
        ("x = RootOf(_Z^3 - 3*_Z + 1, 0..1)", "x = root(x^3 - 3*x + 1, x, 2)"),
        ("x = RootOf(_Z^3 - 3*_Z + 1, -1.879)", "x = root(x^3 - 3*x + 1, x, 1)"),
        ("x = RootOf(_Z^4 - 2, index = 3)", "x < 0 and x^4 = 2"),
    ]);
}

#[test]
fn latex() {
    check(&[
        (r"$\forall x \in \mathbb{R}\colon ax^{2} + bx + 1 > 0$", "b^2 < 4*a or a = 0 and b = 0"),
        (
            r"\[ \left| \frac{x_1}{2} \right| \leq \tfrac12 \wedge \alpha \neq 1/\sqrt[3]{8}. \]",
            "x_1^2 <= 1 and 2*alpha != 1",
        ),
        (r"\exists x \; x^2 = a(b + 1) \text{ and } \max\{x, 0\} \geqslant \sqrt2", "a*(b + 1) >= 2"),
        (r"y = \begin{cases} -x, & \text{if } x < 0, \\ x & \text{otherwise}. \end{cases}", "y = |x|"),
        (r"\left\{ \begin{array}{rl} x &> 0, \\ -y &\ge x \\ \end{array} \right.", "0 < x <= -y"),
        (r"\forall \varepsilon > 0 \; \exists \delta > 0 \text{ such that } \delta < a\varepsilon", "a > 0"),
        ("variables: ab < c\nformula: ab \\cdot c \\le \\operatorname{sgn}(c)", r#""ab"*c <= sign(c)"#),
        ("% a remark\n\\exists x \\in \\mathbb{R}_{> 0} \\mid x = a", "a > 0"),
        (r"x > 0 /\y > 0 \/x < -1", "x > 0 and y > 0 or x < -1"),
    ]);
}

#[test]
fn quantifiers_in_print() {
    check(&[
        ("(∀x)(∃y)[y² = x² + a] ∧ a < 1", "0 <= a < 1"),
        ("(∃x) x > a ∧ x < 0", "a < 0"),
        ("(∃x, y > 0)(x + y = a)", "a > 0"),
        ("(exists x: x^2 = a) and (forall x (x^2 > b))", "a >= 0 and b < 0"),
        ("∀x ∈ ℝ, x² ≥ a", "a <= 0"),
        ("(∃x, x > a) ∧ a > 0", "a > 0"),
        ("∀x > 0 (x > a)", "a <= 0"),
        ("∀x, x > 0 → x > a", "a <= 0"),
        ("∀x, y ∈ [0, 1): x + y < a", "a >= 2"),
        ("∃x > 1, y < 0: x y = a", "a < 0"),
        ("∀(x, y) ∈ ℝ² x² + y² > a", "a < 0"),
        ("for all x in {1, 2} there exists y such that y^2 = a - x", "a >= 2"),
        ("√(x + 1) < 2 ∧ x ∈ (-∞, 0]", "-1 <= x <= 0"),
    ]);
}

#[test]
fn counting_quantifiers() {
    check(&[
        ("exists exactly 2 x: x^3 - 3*x = a", "a^2 = 4"),
        ("∃!x: a*x^2 + x + 1 = 0", "a = 0 or a = 1/4"),
        ("exists exactly 0 x: x^2 = a", "a < 0"),
        ("exists at least 2 x > 0: |x - 1| = a", "0 < a < 1"),
        ("exists at most 1 x: x^2 <= a", "a <= 0"),
        ("exists exactly 2 x, y: x^2 + y^2 = 1 and x = a", "a^2 < 1"),
        ("exists infinitely many x: a*x = b", "a = 0 and b = 0"),
        ("exists infinitely many x, y: x^2 + y^2 = a", "a > 0"),
        ("exists! x: exists! y: y^2 = x - a*x^2 + 1", "a = 0 or a = -1/4"),
    ]);
    let several = Problem::parse("exists at least 2 x: (x - 3)(x - 4) = 0").unwrap();
    let witness = subcad::decide(&several, &Options::default()).unwrap().witness.unwrap();
    assert!([3, 4].map(|root| Some(root.into())).contains(&witness[0].1.as_rational().unwrap()));
}

#[test]
fn what_is_refused_gets_a_hint() {
    for (text, words) in [
        ("if x > 0 then x > 1", "`if` is a keyword"),
        ("x^2 > 1 assuming x > 0", "`assuming` is a keyword"),
        ("(x > 0) nand (x > 1)", "`nand` is a keyword"),
        ("x mod y = 1", "`mod` is a keyword"),
        ("x > 0 or y > 0 xor x > 1", "add brackets"),
        ("x^2 >= 0 for all x", "goes before"),
        ("exists x y x > y", "`:`"),
        ("x_{i+1} > 0", "subscript"),
        ("x[i] > i", "whole number"),
        ("Sin[1] > x", "not polynomial"),
        ("|x|y|z| > 0", "abs(...)"),
        ("|x > 0", "never closed"),
        ("√2x > 1", "under the root"),
        ("abs(x, y) > 0", "takes 1 argument, not 2"),
        ("x + oo > 0", "whole side"),
        ("Reduce[x^2 == 2, x, Integers]", "over the reals"),
        ("∀n ∈ ℕ: n >= 0", "over the reals"),
        ("∀x ∈ ℝ^+: x > 0", "write a bound"),
        ("NMinimize[x^2, x]", "`minimize: TERM`"),
        (r"x = \pm 1", "both cases"),
        (r"\ln x > 0", "not polynomial"),
        (r"x > 2\frac{1}{2}", "mixed number"),
        (r"f(x) \ge 0", "not a known function"),
        (r"x > 0 \\ y > 0", "write `and` or `or`"),
        ("x = RootOf(_Z^2 - 2)", "which root"),
        ("x = RootOf(_Z^2 - 2, -2 .. 2)", "holds 2"),
        ("x = RootOf(_Z^4 - 2, index = 2)", "not real"),
        ("x = RootOf(_Z^3 + _Z - 10, -1.0)", "more digits"),
        ("x = CRootOf(x**3 - 2, 1)", "not real"),
        ("x = root(sqrt(t) - 1, t, 1)", "polynomial in its variable"),
        ("polynomials: 1/x", "must be a polynomial"),
        ("minimize: x\nmaximize: x", "only once"),
    ] {
        let message = Problem::parse(text).map(|_| text).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn likely_slips_keep_their_meaning_and_get_a_note() {
    for (text, plain, words) in [
        ("exists x: ax^2 + bx + c = 0", "ax^2 + bx + c = 0", "write a*x"),
        ("forall t: x > 0", "x > 0", "`t` is quantified"),
        ("exists x (x > a) and x < 0", "a < 0", "reaches past"),
        ("(∃x)[x > a] ∧ x < 0", "x < 0", "also free"),
        ("x > 0 whilst x > 1", "false", "`whilst` is read as a variable"),
        (r"mass \ge 0", "m*a*s^2 >= 0", "product of letters"),
        ("x^2 == E", "E = x^2", "not as a constant"),
        ("Reduce[x^2 == -1, x]", "false", "over the reals"),
    ] {
        let problem = Problem::parse(text).unwrap();
        assert!(problem.notes().iter().any(|note| note.contains(words)), "{text}: {:?}", problem.notes());
        assert_means(&problem, plain);
    }
    for text in [
        "exists x: (x > a) and x < 0",
        "(exists x (x > a)) and b < 0",
        "2 x y + alpha x > rate",
        "variables: ax < x\nformula: ax > x",
    ] {
        assert_eq!(Problem::parse(text).unwrap().notes(), [""; 0]);
    }
}

#[rustfmt::skip]
const AWKWARD: [&str; 52] = [
    "x", "y", "xy", "yx", "xyx", "x-1", "x+y", "a b", "2", "2x", "-1", "1e3", "e", "x^2", "x[1]", "x[01]", "x[ 1]", "Sin[1]", "x_{1}", "x_1",
    "x'", "α", "x²", "and", "NOT", "true", "exists", "xor", "if", "in", "mod", "for", "pi", "oo", "root", "sqrt", "abs", "sin", "ite",
    "ite_", "distinct", "let", "as", "+", "=>", "#", "a:b", "a\nb", "q\"", "$x", "?v.1", "formula",
];

/// Written with the names in quotes, which is the one spelling that is never anything else.
fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\\\"").replace('\n', "\\n"))
}

#[test]
fn answers_read_back_whatever_the_names() {
    for_seeds(60, |source| {
        let names = source.rng.choose_multiple(AWKWARD, 3);
        let [a, b, c] = [0, 1, 2].map(|at| names[at]);
        let [p, q] = [0, 1].map(|_| source.rng.choice(["<", "=", ">=", "distinct"]).unwrap());
        source.drawn = format!(
            "(declare-const |{a}| Real)(declare-const |{b}| Real)(declare-const |{c}| Real)
             (assert (and ({p} (* |{a}| |{a}|) (- |{b}| 1)) ({q} (* |{c}| |{b}|) 2)))"
        );
        let [a, b, c] = [a, b, c].map(quoted);
        let [p, q] = [p, q].map(|relation| relation.replace("distinct", "!="));
        let meant = format!("{a}^2 {p} {b} - 1 and {c}*{b} {q} 2");
        // A script cannot both declare an operator and apply it.
        let is_operator = names.iter().any(|name| ["and", "distinct"].contains(name));
        let given = if is_operator {
            Problem::parse(&meant)
        } else {
            Problem::read(source.drawn.as_bytes(), Syntax::SmtLib)
        }
        .unwrap();
        for form in [Form::Polynomial, Form::Cylindrical] {
            let answer = subcad::eliminate(&given, &Options::default(), form).unwrap();
            assert!(
                Problem::parse(&answer.to_string())
                    .unwrap()
                    .variables()
                    .iter()
                    .all(|name| names.contains(&&**name))
            );
            assert_equivalent(&answer.to_string(), &meant);
            assert_equivalent(&answer.to_readable(), &meant);
            assert_means(
                &Problem::parse(&answer.to_latex()).unwrap_or_else(|error| panic!("{error}")),
                &meant,
            );
        }

        let order = [&a, &b, &c].map(String::as_str).join(" < ");
        let ordered = problem(&order, &meant);
        let cells = subcad::compute(&ordered, &Options::default()).unwrap();
        let cell = source.rng.choice(cells.cells()).unwrap();
        let both = problem(&order, &format!("{} and ({meant})", cell.description()));
        assert_eq!(subcad::decide(&both, &Options::default()).unwrap().truth, cell.truth());
        let mut listed = Problem::new(&order).unwrap();
        ordered.polynomials().iter().for_each(|poly| listed.add_polynomials(&poly.to_string()).unwrap());
        assert_eq!(listed.polynomials(), ordered.polynomials());

        // The script says which names it had to change.
        let script =
            subcad::eliminate(&ordered, &Options::default(), Form::Polynomial).unwrap().to_smtlib().unwrap();
        let mut meant = meant.replace('"', "\0");
        for (declaration, name) in script.lines().filter_map(|line| line.split_once(" Real) ; stands for ")) {
            let new = declaration.trim_start_matches("(declare-const ").trim_matches('|');
            meant = meant.replace(&name.replace('"', "\0"), &quoted(new));
        }
        assert!(
            ["ite", "distinct", "and", "+", "true"]
                .iter()
                .all(|taken| !script.contains(&format!("const {taken} ")))
        );
        assert_means(&Problem::read(script.as_bytes(), Syntax::SmtLib).unwrap(), &meant.replace('\0', "\""));
        true
    });
}
