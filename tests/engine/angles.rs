//! Sines and cosines. The Python tests compare them with ball arithmetic.

use std::f64::consts::PI;

use subcad::{Form, Formula, Node, Options, Problem, Solver};

use crate::common::{assert_read_as, assert_refused};

fn problem(text: &str) -> Problem {
    Problem::parse(text).unwrap_or_else(|error| panic!("{error}"))
}

fn decimals(witness: Option<Vec<(String, subcad::Real)>>) -> Vec<(String, f64)> {
    witness.unwrap().into_iter().map(|(name, value)| (name, value.to_f64().unwrap())).collect()
}

#[track_caller]
fn assert_angle(witness: &[(String, f64)], angle: f64) {
    let expected = [("t", angle), ("cos(t)", angle.cos()), ("sin(t)", angle.sin())];
    let is_near = |((name, found), (own, value)): (&(String, f64), (&str, f64))| {
        name == own && (found - value).abs() < 1e-9
    };
    assert!(witness.len() == 3 && witness.iter().zip(expected).all(is_near), "{witness:?}");
}

#[test]
fn bound_angles_and_constants() {
    assert_read_as(&[
        ("exists t: x = sin(t) + cos(t)", "x^2 <= 2"),
        (
            "exists t: -pi/3 < t <= pi/2 and x = cos(t) and y = sin(t)",
            "x^2 + y^2 = 1 and (2*x > 1 or x >= 0 and y > 0)",
        ),
        ("exists t: 0 < t < 2*pi and x = cos(t)", "-1 <= x < 1"),
        ("exists t: 0 <= t <= 3*pi and t != 0 and t != 2*pi and x = cos(t)", "-1 <= x < 1"),
        (
            "exists t: 0 <= t <= 4*pi and (t > 3*pi implies x = 2) and (t <= 3*pi implies x = sin(t/3))",
            "x = 2 or 0 <= x <= 1",
        ),
        ("exists t ∈ {pi/6, pi}: x = sin(t)", "x*(2*x - 1) = 0"),
        ("∀t ∈ (-π/4, π/4]: tan(t) < x", "x > 1"),
        ("forall t: |t| <= pi/3 implies sec(t) <= x", "x >= 2"),
        ("forall a: exists b: pi <= b <= 2*pi and sin(a)^2 = -x*sin(b)", "x >= 1"),
        ("(exists t: x = Sin[t]) and (exists t: t^2 = x)", "0 <= x <= 1"),
        (
            r"\forall \theta: \sin^2 \theta + \cos^{2}{\left(\theta \right)} = x + \sin 2\theta - 2 \sin\theta \cos\theta",
            "x = 1",
        ),
        ("f(a) := cos(3*a); forall t: diff(f(t/2), t) <= x", "2*x >= 3"),
        ("x = cos(pi/7)", "x > 4/5 and 8*x^3 - 4*x^2 - 4*x + 1 = 0"),
        ("x = sin(-7*pi/10) + cot(3*pi/4)", "4*x = -5 - sqrt(5)"),
        ("x = cos(pi/11) + cos(3*pi/11) + cos(5*pi/11) + cos(7*pi/11) + cos(9*pi/11)", "2*x = 1"),
        ("x = tan(pi/7)*tan(2*pi/7)*tan(3*pi/7)", "x = sqrt(7)"),
        ("tan(pi/2) = tan(pi/2)", "false"),
        // These were variables before there were angles.
        ("sin^2 + cos^2 = sec (x + 1)", r#""sin"^2 + "cos"^2 = "sec"*(x + 1)"#),
        ("exists pi: pi^2 = x", "x >= 0"),
        ("variables: pi < x\nformula: 0 < x < pi", r#"0 < x < "pi""#),
    ]);
}

#[test]
fn what_is_outside_the_theory_is_refused() {
    assert_refused(&[
        ("exists t: sin(t) = t", "may stand only"),
        ("forall t: 0 < t < 1 implies sin(t) > 0", "may stand only"),
        (
            "forall a, b: 0 < a < pi and 0 < b < pi and a + b < pi implies sin(a) + sin(b) > 0",
            "may stand only",
        ),
        ("exists t: t > 0 and sin(t) > 0", "each side"),
        ("exists t: not (0 <= t <= pi) and sin(t) > 0", "each side"),
        ("forall t: 0 <= t <= pi and sin(t) >= 0", "each side"),
        ("sin(1) > x", "rational multiples"),
        ("sin(x*y) > 0", "rational multiples"),
        ("sin(cos(t)) > 0", "rational multiples"),
        ("Sin[30 Degree] > x", "may be a unit"),
        ("pi*sin(t) > 1", "not an algebraic number"),
        (r"\sin^{-1} x > 0", "inverse function"),
        (r"\sin x/2 > 0", "add brackets"),
        ("exists exactly 2 t: 0 <= t <= pi and sin(t) = 1/2", "cannot be counted"),
        ("x = root(y - cos(y), y, 1)", "not polynomial in its variable"),
        ("hurwitz(s + cos(s), s)", "not polynomial in its variable"),
        ("polynomials: sin(t)", "must be a polynomial"),
        (r#""cos(t)" > cos(t)"#, "both a term"),
        ("minimize: sin(t)\nformula: t^2 < 1", "ordinary variable"),
        ("minimize: t\nformula: sin(t) > 0", "may stand only"),
        ("sin(t/1001) > 0", "limit"),
        ("exp(x) > x", "no algorithm"),
    ]);
    let (free, options) = (problem("0 < t < pi and sin(t) > x"), Options::default());
    let with_parameter = problem("minimize: x\nformula: x > sin(t)\nparameters: t");
    for error in [
        subcad::count(&free, &options).map(drop),
        subcad::solve(&free, &options).map(drop),
        subcad::components(&free, &options).map(drop),
        subcad::closure(&free, &options, Form::Polynomial).map(drop),
        subcad::eliminate(&free, &options, Form::Generic).map(drop),
        subcad::eliminate(&free, &options, Form::Polynomial).unwrap().to_smtlib().map(drop),
        subcad::optimal_value(&with_parameter, &options, Form::Polynomial).map(drop),
        Solver::new().assert(&free).map(drop),
        Formula::new(Node::Exists(vec!["t".into()], Formula::from(&free))).map(drop),
        Problem::default().add_tree(&Formula::from(&free)),
        free.clone().add_formula("x > 0"),
        problem("x > 0").add_formula("0 < t < pi"),
    ] {
        assert!(error.as_ref().is_err_and(|error| error.to_string().contains("angle")), "{error:?}");
    }
}

#[test]
fn a_witness_has_the_angle_within_its_bounds() {
    for (text, multiple) in [
        ("exists t: 5*pi < t < 6*pi and 2*cos(t) = 1", 17.0 / 3.0),
        ("forall t: -2*pi < t <= 0 implies cos(t) < 1", 0.0),
        ("-2*pi <= t < 0 and cos(t) = 1", -2.0),
        ("0 <= t <= 6*pi and sin(t/3) = -1", 4.5),
        ("variables: t\nformula: cos(t) = -1", 1.0),
    ] {
        let witness = subcad::decide(&problem(text), &Options::default()).unwrap().witness;
        assert_angle(&decimals(witness), multiple * PI);
    }
    let witness = subcad::decide(&problem("t = pi"), &Options::default()).unwrap().witness.unwrap();
    assert_eq!(witness[0].1.to_decimal(50).unwrap(), "3.14159265358979323846264338327950288419716939937511");
}

#[test]
fn a_quantified_angle_leaves_a_free_variable_of_its_name_alone() {
    let folded = problem("t = 6 and (true or exists t: sin(t) = 1)");
    assert_eq!(decimals(subcad::decide(&folded, &Options::default()).unwrap().witness), [("t".into(), 6.0)]);
    let both = problem("sin(t) > 0 and exists t: x = cos(t)");
    assert_eq!(subcad::eliminate(&both, &Options::default(), Form::Polynomial).unwrap().atoms(), 2);
}

#[test]
fn the_objective_and_the_formula_may_need_different_parts() {
    for is_objective_first in [false, true] {
        for (term, formula, multiple) in [
            ("sin(t/2)", "2*pi <= t <= 4*pi and 2*cos(t) <= 1", 3.0),
            ("sin(t)", "pi <= t <= 5*pi and cos(t/2) > 0", 3.5),
        ] {
            let mut problem = Problem::default();
            if is_objective_first {
                problem.minimize(term).unwrap();
            }
            problem.add_formula(formula).unwrap();
            if !is_objective_first {
                problem.minimize(term).unwrap();
            }
            problem.set_variables("t").unwrap();
            let optimum = subcad::optimize(&problem, &Options::default()).unwrap();
            assert_angle(&decimals(optimum.witness), multiple * PI);
        }
    }
}

#[test]
fn several_formulae_and_assumptions_share_an_angle() {
    let mut given = problem("formula: 2*sin(t) > 3\nassume: 0 <= t < 4*pi");
    assert!(given.add_formula("cos(t/2) = -1").is_err());
    let mut given = problem("2*sin(t) > 3");
    given.add_formula("cos(t/2) = -1").unwrap();
    given.assume("0 <= t < 4*pi").unwrap();
    assert_angle(&decimals(subcad::decide(&given, &Options::default()).unwrap().witness), 2.0 * PI);
}

#[test]
fn a_free_angle_comes_back_with_its_bounds() {
    let meant = "-π/2 < t <= 3*π and sin(t/2) > a";
    let given = problem("exists x: -pi/2 < t <= 3*pi and x^2 < sin(t/2) - a");
    let answer = subcad::eliminate(&given, &Options::default(), Form::Polynomial).unwrap();
    assert!(answer.to_string().starts_with("-pi/2 < t <= 3*pi and "), "{answer}");
    for text in [answer.to_string(), answer.to_latex(), Formula::from(&answer).to_string()] {
        let differs = problem(&format!("-π < t < 4*π and not (({text}) iff ({meant}))"));
        assert!(!subcad::decide(&differs, &Options::default()).unwrap().truth, "{text}");
    }
}
