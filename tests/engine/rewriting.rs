//! Virtual substitution, bases, symmetries and the simplifier, each tactic alone against the global method.

use subcad::testing::{Rare, forcing};
use subcad::{Form, Method, Options, Problem, Real};

use crate::common::random::{NAMES, Source};
use crate::common::{bounded, certify_too, for_most_seeds, for_seeds, options, problem, within_limits};

const TACTICS: usize = 3;
const RELATIONS: [&str; 7] = ["<", "=", "=", ">", "<=", "!=", ">="];

fn by(method: Method) -> Options {
    bounded(options(|options| options.method = method))
}

fn truth(text: &str) -> Option<bool> {
    within_limits(subcad::decide(&Problem::parse(text).unwrap(), &by(Method::Global)))
        .map(|found| found.truth)
}

fn holds_at(formula: &str, witness: &[(String, Real)]) -> Option<bool> {
    let fixed = |(name, value): &(String, Real)| {
        let coefficients = value.minimal_polynomial().unwrap().iter().enumerate();
        let terms: Vec<_> =
            coefficients.map(|(power, number)| format!("({number})*{name}^{power}")).collect();
        let (lower, upper) = value.isolating_interval().unwrap();
        format!("{} = 0 and {lower} <= {name} <= {upper} and ", terms.join(" + "))
    };
    truth(&format!("{}({formula})", witness.iter().map(fixed).collect::<String>()))
}

/// Checks the answer for `exists bound: body`, and a witness for `body`.
fn agrees(source: &mut Source, bound: &str, body: &str) -> bool {
    let (formula, tactic) = (format!("exists {bound}: {body}"), [Rare::Method(source.rng.usize(..TACTICS))]);
    source.drawn = format!("{formula}\nwith {tactic:?}");
    let ((decision, answer), taken) = forcing(&tactic, || {
        let [open, closed] = [body, &formula].map(|text| Problem::parse(text).unwrap());
        let options = by(Method::Substitution);
        let decision = within_limits(subcad::decide(&open, &options));
        (decision, within_limits(subcad::eliminate(&closed, &options, Form::Polynomial)))
    });
    assert!(taken > 0);
    let (Some(decision), Some(answer)) = (decision, answer) else { return false };
    certify_too(|limits| decision.certificate(limits));
    certify_too(|limits| answer.certificate(limits));
    let checks = [
        match &decision.witness {
            Some(witness) if decision.truth => holds_at(body, witness),
            _ => truth(body).map(|truth| truth == decision.truth),
        },
        truth(&format!("({body}) and not ({answer})")).map(|found| !found),
        truth(&format!("({answer}) and not ({formula})")).map(|found| !found),
    ];
    assert!(!checks.contains(&Some(false)), "{checks:?}: {answer}, {decision:?}");
    !checks.contains(&None)
}

fn junctions(source: &mut Source, depth: u8, term: &impl Fn(&mut Source) -> String) -> String {
    if depth == 0 || source.rng.u8(..4) == 0 {
        return format!("{} {} 0", term(source), source.pick(&RELATIONS));
    }
    let [first, second] = [(); 2].map(|()| junctions(source, depth - 1, term));
    format!("({first} {} {second})", source.pick(&["and", "and", "or"]))
}

fn sum_of(source: &mut Source, parts: &[&str]) -> String {
    let term = |_| format!("({})*{}", source.pick(&[-2, -1, -1, 1, 1]), source.pick(parts));
    (0..2).map(term).collect::<Vec<_>>().join(" + ") + source.pick(&["", "", " - 1", " + 1"])
}

#[test]
fn substitution_agrees_where_coefficients_vanish_and_roots_meet() {
    for_most_seeds(120, 118, |source| {
        let body = junctions(source, 2, &|source| {
            let [p, q, r] =
                [(); 3].map(|()| source.pick(&["0", "1", "(-1)", "a", "b", "(a - b)", "(a + 1)"]));
            match source.rng.u8(..8) {
                0 | 1 => format!("{p}*x + {q}"),
                2 | 3 => format!("{p}*x^2 + {q}*x + {r}"),
                4 => format!("(x - {p})*({q}*x^2 - {r})"),
                5 => format!("{p}*x^4 + {q}*x^2 + {r}"),
                6 => format!("{p}*x^3 + {q}"),
                _ => "x".into(),
            }
        });
        agrees(source, "x", &body)
    });
}

#[test]
fn rewriting_agrees_on_degenerate_formulae() {
    for_most_seeds(60, 57, |source| {
        let (variables, with_equations) = (source.pick(&[2, 3, 3, 4]), source.rng.bool());
        let mut body = source.case(variables, with_equations).formula();
        let last = variables - usize::from(variables > 2 && source.rng.bool());
        if last < variables {
            body = format!("forall {}: {body}", NAMES[last]);
        }
        let first = source.rng.usize(1..last);
        agrees(source, &NAMES[first..last].join(", "), &body)
    });
}

/// The equations make 2x = 3y, so some atoms reduce to constants and take their neighbours with them.
#[test]
fn normal_forms_agree_under_any_boolean_structure() {
    let equations = "x^3*y^4 = 2 and x^4*y^3 = 3";
    let example = format!("{equations} and (2*x > 3*y and 2*x < 3*y + 1 or 1 < x^3 + y^3 < 9)");
    let by_rewriting = options(|options| options.method = Method::Substitution);
    assert!(subcad::decide(&Problem::parse(&example).unwrap(), &by_rewriting).unwrap().truth);
    for_seeds(60, |source| {
        let terms = ["(2*x - 3*y)", "(2*x - 3*y)", "(2*x - 3*y)", "(x^3 + y^3)", "x^3*y^4", "a*x^3"];
        let rest = junctions(source, 3, &|source| sum_of(source, &terms));
        agrees(source, "x, y", &format!("{equations} and {rest}"))
    });
}

#[test]
fn square_roots_stay_in_an_order_that_suits_a_root() {
    let roots = "u >= 0 and u^2 = 1 + x^3 and w >= 0 and w^2 = a - x^3 and u < root(u^3 - w, u, 1)";
    let question = problem("a < x < w < u", &format!("forall x: exists w, u: x^2 > 1 or {roots}"));
    let by_rewriting = options(|options| options.method = Method::Substitution);
    assert_eq!(
        subcad::eliminate(&question, &by_rewriting, Form::Polynomial).unwrap().to_string(),
        "a - 9 > 0"
    );
}

#[test]
fn symmetries_lose_no_solution() {
    for_most_seeds(60, 57, |source| {
        let invariants: &[&str] = match source.rng.u8(..5) {
            0 => &["(x - y)", "(y + 2*z)", "a", "(x - y)^2", "a*(x + 2*z)"],
            1 => &["(x^2 + y^2)", "z", "a", "a*(x^2 + y^2)"],
            2 => &["(x^2 + y^2 + z^2)", "(x + 2*y - z)", "a"],
            3 => &["x*y", "a", "x^2*z", "a*x*y"],
            // Each of these alone is changed by a rotation.
            _ => &["(x^2 + y^2)", "x", "y", "a"],
        };
        let body = junctions(source, 2, &|source| sum_of(source, invariants));
        let body =
            format!("{body}{}", source.pick(&["", " and (x != 0 or y != 0)", " and x != 0", " and x < 0"]));
        match source.rng.u8(..4) {
            0 => agrees(source, "x, y", &format!("forall z: {body}")),
            _ => agrees(source, "x, y, z", &body),
        }
    });
}

#[test]
fn square_roots_change_their_quantifier() {
    for_seeds(40, |source| {
        let [radicand, inner] =
            [&["a", "x", "x^2"][..], &["s", "a", "s*x"]].map(|parts| sum_of(source, parts));
        let (side, scale) =
            (source.pick(&[">=", ">", "<=", ">= 1 +", "!="]), source.pick(&["1", "(-2)", "a"]));
        let relation = source.pick(&RELATIONS);
        let body = format!("forall s: s {side} 0 and {scale}*s^2 = {radicand} implies {inner} {relation} 0");
        let around = junctions(source, 1, &|source| sum_of(source, &["x", "a"]));
        agrees(source, "x", &format!("{around} and ({body})"))
    });
}

#[test]
fn systems_of_equations_agree() {
    for_seeds(40, |source| {
        let terms = ["x^3", "y^3", "x*y", "x^2*y", "a", "a*x", "y", "x^2"];
        let mut parts: Vec<_> = (0..2).map(|_| sum_of(source, &terms) + " = 0").collect();
        parts.push(source.pick(&["x^3 = 2", "a^2 = 3", "a = x*y^3 + x^3", "x^3 + y^3 = a^3", "true"]).into());
        parts.push(junctions(source, 1, &|source| sum_of(source, &["x", "y", "a"])));
        agrees(source, "x, y", &parts.join(" and "))
    });
}

fn eliminated(variables: &str, formula: &str) -> String {
    let options = options(|options| options.method = Method::Substitution);
    subcad::eliminate(&problem(variables, formula), &options, Form::Polynomial).unwrap().to_string()
}

#[test]
fn many_variables_do_not_matter() {
    let lower: Vec<_> = (0..8).map(|at| format!("p{at}*q{at}")).collect();
    let text = format!(
        "exists x: x < c and {}",
        lower.iter().map(|end| format!("x > {end}")).collect::<Vec<_>>().join(" and ")
    );
    let answer =
        subcad::eliminate(&Problem::parse(&text).unwrap(), &Options::default(), Form::Polynomial).unwrap();
    assert_eq!(answer.atoms(), 8, "{answer}");
    let arm =
        "exists c, s, u, v: c^2 + s^2 = 1 and u^2 + v^2 = 1 and x = 2*c + c*u - s*v and y = 2*s + s*u + c*v";
    let reach = eliminated("x < y", arm);
    assert_eq!(truth(&format!("forall x, y: ({reach}) iff 1 <= x^2 + y^2 <= 9")), Some(true), "{reach}");
}

#[test]
fn finitely_many_solutions_are_listed() {
    let cyclic = "a + b + c + d + e = 0 and a*b + b*c + c*d + d*e + e*a = 0 and a*b*c + b*c*d + c*d*e + d*e*a + e*a*b = 0 \
                  and a*b*c*d + b*c*d*e + c*d*e*a + d*e*a*b + e*a*b*c = 0 and a*b*c*d*e = 1";
    let values = eliminated("a", &format!("exists b, c, d, e: {cyclic}"));
    assert_eq!(
        truth(&format!("forall a: ({values}) iff (a = 1 or a^2 + 3*a + 1 = 0)")),
        Some(true),
        "{values}"
    );
}
