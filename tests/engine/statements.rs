//! Lines, definitions, lists and calls, and text that a reader must not guess at.

use subcad::{ErrorKind, Options, Problem};

use crate::common::{assert_equivalent, assert_means, assert_read_as as check, assert_refused};

#[test]
fn whole_formulae_on_lines_of_their_own_all_hold() {
    check(&[
        ("s > 0\nt > 0", "s > 0 and t > 0"),
        ("s = 2 # first\n\n# remark\n-t = 3 or t = 0\n|u| < 1\n", "s = 2 and t*(t + 3) = 0 and u^2 < 1"),
        ("\n    s = 2\n    t = 3\n", "s = 2 and t = 3"),
        ("s = 2;\nt = 3;", "s = 2 and t = 3"),
        ("s > 0,\nt > 0", "s > 0 and t > 0"),
        ("\\[\n  ab = 2\n\\]\n\\[\n  a > 0\n\\]", "a*b = 2 and a > 0"),
        ("$s > 0$\n$t > 0$", "s > 0 and t > 0"),
        // These lines are not all whole.
        ("s > 0 and\nt > 0", "s > 0 and t > 0"),
        ("s > 0\nor t > 0", "s > 0 or t > 0"),
        ("s^2 + 2 s\nt > 0", "s^2 + 2*s*t > 0"),
        ("∀e > 0\n∃d > 0\nd < a*e", "a > 0"),
    ]);
}

#[test]
fn what_may_be_meant_otherwise_is_refused() {
    assert_refused(&[
        ("formula: x # 0 and\n  y > 0", "a comment parts"),
        (r"\[ s = 2 \] \[ t = 3 \]", "end of a display"),
        (r"s > 0 \quad t > 0", "wide space"),
        (r"s > 0 \qquad -t > 0", "whole relation ends"),
        ("r > 0 or\ns > 0\nt > 0", "whole relation ends"),
        ("Reduce[s > 0\nt > 0, {s, t}]", "whole relation ends"),
        ("s > 0\nt > 0\nfoo(s) > 0", "not a known function"),
        ("Resolve[ForAll[t, t > 0], PositiveReals]", "which variables range"),
        ("Reduce[t > a, t, NonNegativeReals]", "which variables range"),
        ("Reduce[t > 0, t, NegativeIntegers]", "over the reals"),
        ("Reduce[t > 0, t, Foo]", "the domain `Reals`"),
        (r#"CylindricalDecomposition[t > 0, {t}, "Closure"]"#, "the domain `Reals`"),
        ("{x > 0 | x^2 < 2}", "such that"),
        (r"x > 0 \mid x < 2", "such that"),
        ("x ∈ ℝ | x < 2", "such that"),
        ("x < nan", "not a real number"),
        ("Eq(x, zoo)", "not a real number"),
        ("x < inf", "not a real number"),
        (r"x < \text{NaN}", "not a real number"),
        ("x < EulerGamma", "constant of other systems"),
        ("x > 0 && Reals > 0", "is a set"),
        (r"x < \mathbb{R}", "is a set"),
        ("x > 0 ⇔ y > 0 ⇔ z > 0", "chain of equivalences"),
        (r"x > 0 \iff y > 0 \implies y > 1 \iff z > 0", "chain of equivalences"),
        (r"x > 0 \[Implies] y > 0 \[Equivalent] z > 0", "add brackets"),
        (r"~(x \le 0)", "may mean `not`"),
        ("x > 1 // Simplify", "`//`"),
        ("x > 2 (* twice *) y", "a comment parts"),
        ("x > 1 -- positive", "comment"),
        ("x = 0.333...", "more digits"),
        ("x = 0.1(6)", "may repeat"),
        (r"x^{(2)} > 0", "index or a derivative"),
        (r"\frac{dy}{dx} > 0", "derivative"),
        (r"\frac{d}{d x} x^2 > 0", "derivative"),
        (r"u(x) \ge 0", "not a known function"),
        (r"u{\left(x + 1 \right)} \ge 0", "not a known function"),
        (r"u^{2}{\left(x + 1 \right)} \ge 0", "not a known function"),
        (r"W\left(x + 1\right) \ge 0", "not a known function"),
        (r"f\left(x + 1\right) \ge 0", "not a known function"),
        (r"\Gamma\left(x + 1\right) \ge 0", "not a known function"),
        (r"\operatorname{erf}{\left(x \right)} > 0", "not a known function"),
        (r"\log_2 x > 0", "subscript"),
        (r"\min_{x} x^2 > 0", "subscript"),
        (r"x > 0 \text{ whilst } y > 0", "no word of formulae"),
        ("(x, y) ∈ {(1, 2), (3, 4)}", "a list stands here"),
        ("x ∈ ℝ⁻", "write a bound"),
        ("∀x ∈ ℝ+ x > 0", "write a bound"),
        ("x = Integer(2.5)", "whole number"),
        ("x.^2.^3 > 1", "add brackets"),
    ]);
}

#[test]
fn sets_and_domains_are_honoured() {
    check(&[
        (r"\{ x \in \mathbb{R} \mid x^2 < 2 \}", "x^2 < 2"),
        ("{x ∈ [0, 2] | |x| > 1}", "1 < x <= 2"),
        ("{(x, y) : x < y, y < 0}", "x < y < 0"),
        (r"\left\{ x \,\middle|\, x < 1 \right\}", "x < 1"),
        ("{x in R | x < 1}", "x < 1"),
        ("{a|x| > 1}", "a*abs(x) > 1"),
        ("{x ∈ [0, 1] || x > 2}", "0 <= x <= 1 or x > 2"),
        ("Reduce[x^2 == 4 && y^2 < 1, {x, y}, NegativeReals]", "x = -2 and -1 < y < 0"),
        ("x == GoldenRatio", "x^2 = x + 1 and x > 0"),
        ("variables: nan\nformula: nan > 0", r#""nan" > 0"#),
    ]);
}

#[test]
fn what_keeps_its_meaning_gets_a_note() {
    for (text, plain, words) in [
        ("formula: s > 1\n  t > 0", "s > t > 0", "joins two whole relations"),
        ("0 < s\n+ t < 1", "0 < s + t < 1", "joins two whole relations"),
        ("s = 2 t = 3", "s = 3 and 2*t = 3", "joins two whole relations"),
        ("0 < s\n- t < 1", "s > 0 and t > -1", "starts with `-`"),
        ("exists s: s > t\ns < 0", "s < 0", "ends with its line"),
        ("x > 0 iff y > 0 <=> z > 0", "(x > 0 iff y > 0) iff z > 0", "for all alike"),
        ("x > 0 ⇒ y > 0 ⇒ z > 0", "x <= 0 or y <= 0 or z > 0", "two steps"),
        ("f[x] > 0", r#""f[x]" > 0"#, "one variable"),
        ("x = 2*I", "x = 2*I", "not as a constant"),
        (r"x \le E", "x <= E", "not as a constant"),
        ("x**(1/3) < -1", "x < -1", "principal"),
        ("Abs[x^(2/3)] < 1", "x^2 < 1", "principal"),
        ("∀ x : ℝ, a*x/x = a", "false", "Lean"),
        ("u = 2; u*x > 1", "2*x > 1", "read as a definition"),
    ] {
        let problem = Problem::parse(text).unwrap_or_else(|error| panic!("{error}"));
        assert!(problem.notes().iter().any(|note| note.contains(words)), "{text}: {:?}", problem.notes());
        assert_means(&problem, plain);
    }
    for text in [
        "x^(1/3) < -1",
        "(x**2 + 1)**(1/3) < 2",
        "Surd[x, 3] == 1",
        "variables: E < I\nformula: E = I",
        "formula: 0 < s\n  < 1 and 0 < 2 s < 1",
        "x > 0 → y > 0 → z > 0",
    ] {
        assert_eq!(Problem::parse(text).unwrap().notes(), [""; 0]);
    }
}

#[test]
fn definitions() {
    check(&[
        ("define: d(p, q) = (p - q)^2\ndefine: t = d(a, 1) + d(1, p)\nformula: exists a: t = 0", "p = 1"),
        ("define: f(x, y) = x - 2*y\nf(y, x) > 0", "y > 2*x"),
        (
            "define: inside(r) = x^2 < r\ndefine: ring = inside(4) and not inside(1)\nformula: ring",
            "1 <= x^2 < 4",
        ),
        ("define: square(a) = exists t: t^2 = a\nformula: square(x - 1) and t > 0", "x >= 1 and t > 0"),
        ("define: r(E) = 1/sqrt(E)\nformula: not r(x) > 1", "x <= 0 or x >= 1"),
        ("define: rate = 2 a\nformula: \\frac{rate}{2} \\ge b", "a >= b"),
        (
            "f[x_] := x^2\ng[x_, y_] = f[x] + y;\nv = {x, y}\nReduce[g[2, y] == f[3] x, v, Reals]",
            "y + 4 = 9*x",
        ),
        (
            "eq1 := x + y = 3: f := (s, t) -> s - t; eq2 := f(x, y) = 1:\nsol := solve({eq1, eq2}, {x, y}):",
            "x = 2 and y = 1",
        ),
        ("p := exists t: t^2 = x: p and x < 1", "0 <= x < 1"),
        ("ClearAll[f, x]; f[x_] := x^2; (* a disc *)\nReduce[f[a] + f[b] < 1, {a, b}]", "a^2 + b^2 < 1"),
        ("restart: p := x > 0: solve(p, x);", "x > 0"),
        ("m = {{a, b}, {b, 1}}; Det[m] > 0", "a > b^2"),
        ("lie[v_] := D[v, x] y - D[v, y] x; lie[x^2 + 2 y^2] > 0", "x*y < 0"),
    ]);
    assert_refused(&[
        ("define: u = v + 1\ndefine: v = 2\nformula: u > 0", "not defined yet"),
        ("define: f(n) = f(n - 1)\nformula: f(2) > 0", "not defined yet"),
        ("define: u = 1\ndefine: u = 2\nformula: u > x", "defined twice"),
        ("variables: u\ndefine: u = 1\nformula: u > 0", "is a variable"),
        ("define: u = 1 +\nformula: x > 0", "expected a polynomial"),
        ("define: u > 1\nformula: x > 0", "expected a name or a function"),
        ("define: u = x\nformula: exists u: u > 0", "has a value"),
        ("define: u = x^2\nformula: u(2) > 0", "has no parameters"),
        ("define: f(x) = x^2\nformula: f(1, 2) > 0", "takes 1 argument, not 2"),
        ("define: f(x, x) = x\nformula: f(1, 2) > 0", "one more parameter"),
        ("define: p(a) = forall x: a > 0\nformula: p(x^2 + 1)", "an argument has too"),
        ("define: u = x + 1\ndefine: f(x) = u^2\nformula: f(2) > 0", "is a parameter here"),
        ("define: g(x) = diff(x*y, x)\nformula: g(y) > 0", "derivative is unclear"),
        ("g(k) := y = root(x^2 - k - 1, x, 2); g(x)", "an argument has too"),
        ("g(k) := hurwitz(s + k + 1, s); g(-2*s)", "an argument has too"),
        ("define: g(i) = K[i]\nformula: g(1) > 0", "not a fixed label"),
        ("f[x] := x^2; f[y] > 0", "not a fixed label"),
        ("x = 1; x + y = 3", "`;` cannot join"),
        ("x = 1; y > 3", "`;` cannot join"),
    ]);
}

/// Written out, these would have 2^60 terms.
#[test]
fn what_a_definition_names_is_computed_once() {
    let mut text = String::from("define: u0 = x\ndefine: f0(t) = t\n");
    for n in 1..=60 {
        text += &format!("define: u{n} = (u{0} + u{0})/2\ndefine: f{n}(t) = (f{0}(t) + f{0}(t))/2\n", n - 1);
    }
    assert_means(&Problem::parse(&format!("{text}formula: u60 > f60(y)")).unwrap(), "x > y");
    let mut text = String::from("define: p0 = x > 0\n");
    for n in 1..=60 {
        text += &format!("define: p{n} = p{0} and p{0}\n", n - 1);
    }
    assert_eq!(Problem::parse(&format!("{text}formula: p60")).unwrap_err().kind(), ErrorKind::TooLarge);
}

#[test]
fn definitions_hold_in_later_calls_unless_they_failed() {
    let mut problem = Problem::default();
    assert!(problem.add_formula("area := x; area >").is_err());
    problem.add_formula("define: area = x*y\nformula: x + y = 2 and area > 0").unwrap();
    problem.maximize("3*area").unwrap();
    assert_eq!(problem.variables(), ["x", "y"]);
    let optimum = subcad::optimize(&problem, &Options::default()).unwrap();
    assert_eq!(optimum.value.unwrap().as_rational().unwrap(), Some(3.into()));
}

#[test]
fn lists_and_calls() {
    check(&[
        ("{x > 0, y > 0 || y < -1}", "x > 0 and (y > 0 or y < -1)"),
        ("[0 < x, y < 1]", "x > 0 and y < 1"),
        ("x > y, y > 0", "x > y > 0"),
        ("exists t (t > x, t < 0)", "x < 0"),
        ("solve([x + y - 3, Eq(x, 1)], x, y)", "x = 1 and y = 2"),
        ("Solve[{x^2 == 4, x > 0}, x, Reals]", "x = 2"),
        ("solveset(x**2 - 1, x, S.Reals)", "x^2 = 1"),
        ("diff(x^3*y^2, x, 2, y) > D[x^2, {x, 2}] + diff(y, (y, 0))", "12*x*y > 2 + y"),
        ("diff(1/x + sqrt(x), x) < 0", "0 < x and x^3 < 4"),
        ("diff(x + 1/y, x) = 1", "y != 0"),
        ("det([[x, 1, 0], [1, x, 1], [0, 2, x]]) > det([[2]])", "x^3 - 3*x > 2"),
        ("det(Matrix([[0, 1/x], [0, 1]])) = 0", "x != 0"),
        ("K[low] > K[ high, 2 ]", r#""K[low]" > "K[high,2]""#),
        ("x < S(1)/2", "2*x < 1"),
        ("x.^2 .* y .- 1 .> sqrt.(4) ./ 2", "x^2*y > 2"),
        ("∀ s t : ℝ, 0 < s → s < t → a < t", "a <= 0"),
        ("∃ (s : ℝ) (t u : Real), s^2 + t^2 + u^2 = a", "a >= 0"),
        // These were products before they could be calls.
        ("D (x + 1) > diff (x + 1)", r#"D*(x + 1) > "diff"*(x + 1)"#),
        (r"D(x + 1) \ge S(x + 2)", "D*(x + 1) >= S*(x + 2)"),
        ("variables: D < x\nformula: D(x + 1) > 0", "D*(x + 1) > 0"),
        ("∀x.-x^2 <= a", "a >= 0"),
    ]);
    assert_refused(&[
        ("0 < x, y < 1", "both bounds"),
        ("x, y > 0", "only whole relations"),
        ("x = 1, x = 2", "may be the solutions"),
        ("{{x = 1}, {x = 2}}", "list of lists"),
        ("x > 0, y > 0 implies x*y > 0", "past a comma"),
        ("exists x: x > a, x < 0", "past this comma"),
        ("Or({x > 0, y > 0}, z > 0)", "one formula or several"),
        ("K[low] > low", "not a fixed label"),
        ("forall i: K[i] > 0", "not a fixed label"),
        ("det([[x, 1], [2, x], [3, 4]]) > 0", "square matrix"),
        ("diff(abs(x), x) > 0", "have a derivative"),
        ("diff(x^2, x, 1/2) > 0", "order of a derivative"),
        ("S(x) > 0", "takes a number"),
        ("∀ n : ℕ, n >= 0", "over the reals"),
        ("solve(x > 0, x, dict = True)", "leave options out"),
        ("x > 0 and Minimize[x, x]", "whole question"),
        ("minimize: x\nformula: Minimize[x, x]", "objective already"),
    ]);
}

#[test]
fn a_call_states_assumptions() {
    for text in [
        "Assuming[{k > 0}, Assuming[t > 0, Reduce[k t < k, t, Reals]]];",
        "u := k*t: solve(u < k, t) assuming k > 0, t > 0;",
    ] {
        let problem = Problem::parse(text).unwrap_or_else(|error| panic!("{error}"));
        let answer = subcad::eliminate(&problem, &Options::default(), subcad::Form::Polynomial).unwrap();
        assert_eq!(answer.atoms(), 1);
        assert_equivalent(&subcad::Formula::from(&problem).to_string(), "k > 0 and 0 < t < 1");
    }
    assert_refused(&[("Assuming[k > 0, k t < k] || t > 5", "`Assuming` is a keyword")]);
}

#[test]
fn a_call_sets_the_objective() {
    for (text, value) in [
        ("Maximize[{x y, x + y == 4, x > 0}, {x, y}, Reals]", 4),
        ("cost = (x - 3)^2; Minimize[{cost, x <= 1 && y == x}, {x, y}]", 4),
        ("Minimize[x^2 - 2 x, x]", -1),
        ("Maximize(x + y, {x <= 1, y <= 2});", 3),
    ] {
        let optimum = subcad::optimize(&Problem::parse(text).unwrap(), &Options::default()).unwrap();
        assert_eq!(optimum.value.unwrap().as_rational().unwrap(), Some(value.into()), "{text}");
    }
    assert_eq!(Problem::parse("Minimize[{x^2 + a x, x > b}, x]").unwrap().parameters(), ["a", "b"]);
}
