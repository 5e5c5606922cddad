//! Optimisation, against elimination.

use subcad::{ErrorKind, Form, Method, Options, Problem, Real, Status};

use crate::common::qqbar::Qqbar;
use crate::common::random::{NAMES, Source};
use crate::common::{bounded, certify_too, for_most_seeds, options, problem, within_limits};
use crate::quantifiers::assert_satisfies;

const METHODS: [Method; 5] =
    [Method::Auto, Method::Global, Method::Local, Method::Substitution, Method::Critical];

fn truth(text: &str) -> Option<bool> {
    let decision = subcad::decide(&Problem::parse(text).unwrap(), &bounded(Options::default()));
    within_limits(decision).map(|decision| decision.truth)
}

/// A formula that holds just where `value` is this number.
fn is_value(number: &Real) -> String {
    let coefficients = number.minimal_polynomial().unwrap().iter().enumerate();
    let terms: Vec<_> = coefficients.map(|(power, number)| format!("({number})*value^{power}")).collect();
    let (lower, upper) = number.isolating_interval().unwrap();
    format!("({} = 0 and {lower} <= value <= {upper})", terms.join(" + "))
}

/// Gives the problem an objective. Returns that, the formula for its values `v`, and how a better one compares.
fn pose(
    source: &mut Source,
    problem: &mut Problem,
    formula: &str,
    variables: usize,
    first: usize,
) -> Option<[String; 3]> {
    let [x, y] = [(); 2].map(|()| source.pick(&NAMES[..variables]));
    let term =
        source.pick(&["X", "X + Y", "X*Y", "X^2 + Y^2", "X^2 - Y", "(X*Y - 1)^2 + X^2", "X^3 - Y", "1"]);
    let (term, maximize) = (term.replace('X', x).replace('Y', y), source.rng.bool());
    if maximize { problem.maximize(&term) } else { problem.minimize(&term) }.unwrap();
    source.drawn += &format!("{}: {term}", if maximize { "maximize" } else { "minimize" });
    let range =
        Problem::parse(&format!("exists {}: v = {term} and ({formula})", NAMES[first..variables].join(", ")));
    let global = bounded(options(|options| options.method = Method::Global));
    let range = within_limits(subcad::eliminate(&range.unwrap(), &global, Form::Polynomial))?;
    Some([term, format!("({range})"), if maximize { ">" } else { "<" }.into()])
}

/// Says that `value` is the finite infimum or supremum of the `range`.
fn is_limit(range: &str, better: &str) -> String {
    format!(
        "((forall v: {range} implies not v {better} value) and forall w: value {better} w implies exists v: {range} and v {better} w)"
    )
}

#[test]
fn optimising_agrees_with_eliminating_and_a_witness_attains_the_value() {
    for_most_seeds(60, 55, |source| {
        let (variables, with_equations) = (source.pick(&[2, 2, 3]), source.rng.u8(..3) == 0);
        let case = source.case(variables, with_equations);
        let sides = NAMES[..variables].iter().map(|name| format!(" and -2 <= {name} <= 1"));
        let bounds = if source.rng.bool() { sides.collect() } else { String::new() };
        let (formula, method) = (format!("({}){bounds}", case.formula()), source.pick(&METHODS));
        source.drawn = format!("# {method:?}\nvariables: {}\nformula: {formula}\n", case.order());
        let mut posed = problem(&case.order(), &formula);
        let Some([term, range, better]) = pose(source, &mut posed, &formula, variables, 0) else {
            return false;
        };
        let limit = is_limit(&range, &better);
        let optimum = match subcad::optimize(&posed, &bounded(options(|options| options.method = method))) {
            Err(error) if method == Method::Critical && error.kind() == ErrorKind::Invalid => {
                let is_attained = format!("{limit} and exists v: {range} and v = value");
                assert!(truth(&range) != Some(false) && truth(&is_attained) != Some(true), "{error}");
                return true;
            }
            result => within_limits(result),
        };
        let Some(optimum) = optimum else { return false };
        certify_too(|limits| optimum.certificate(limits));
        let claim = match (optimum.status, optimum.value.as_ref().map(is_value)) {
            (Status::Infeasible, None) => format!("not exists v: {range}"),
            (Status::Unbounded, None) => format!("forall w: exists v: {range} and v {better} w"),
            (Status::Attained, Some(is_value)) => format!("{is_value} and {limit}"),
            (Status::Approached, Some(is_value)) => {
                format!("{is_value} and {limit} and not exists v: {range} and v = value")
            }
            _ => panic!("{optimum:?}"),
        };
        assert_eq!(optimum.witness.is_some(), optimum.status == Status::Attained);
        if let (Some(witness), Some(value)) = (&optimum.witness, &optimum.value) {
            assert_satisfies(&case, witness);
            let point: Vec<_> = witness.iter().map(|(_, at)| at).chain([value]).map(Qqbar::of).collect();
            let inside = NAMES[..variables]
                .iter()
                .filter(|_| !bounds.is_empty())
                .map(|name| format!(", ({name} + 2)*({name} - 1)"));
            let text = format!(
                "variables: {} < v\npolynomials: {term} - v{}",
                case.order(),
                inside.collect::<String>()
            );
            let polynomials = Problem::parse(&text).unwrap().polynomials();
            let signs: Vec<_> = polynomials.iter().map(|poly| Qqbar::sign_of(poly, &point) as i8).collect();
            assert!(signs[0] == 0 && !signs.contains(&1), "{optimum:?}");
        }
        truth(&claim).inspect(|&holds| assert!(holds, "{optimum:?} for {range}")).is_some()
    });
}

#[test]
fn the_optimal_value_agrees_with_eliminating() {
    for_most_seeds(20, 13, |source| {
        let case = source.case(2, false);
        let formula =
            format!("({}){}", case.formula(), source.pick(&["", " and -1 <= b <= 2", " and b^2 < 2"]));
        source.drawn = format!("parameters: a\nformula: {formula}\n");
        let mut posed = problem("a < b", &formula);
        posed.set_parameters("a").unwrap();
        let Some([_, range, better]) = pose(source, &mut posed, &formula, 2, 1) else { return false };
        let form = source.pick(&[Form::Polynomial, Form::Cylindrical]);
        let Some(answer) = within_limits(subcad::optimal_value(&posed, &bounded(Options::default()), form))
        else {
            return false;
        };
        let same = truth(&format!("forall a, value: ({answer}) iff {}", is_limit(&range, &better)));
        same.inspect(|&same| assert!(same, "{answer}")).is_some()
    });
}

#[test]
fn known_optima() {
    for (text, status, value) in [
        ("minimize: x^2 + (x*y - 1)^2", Status::Approached, Some("0.0000")),
        ("minimize: x + y\nformula: y >= x^3", Status::Unbounded, None),
        ("maximize: x\nformula: x^2 < 0", Status::Infeasible, None),
        ("maximize: sqrt(x) - x", Status::Attained, Some("0.2500")),
        ("minimize: 1/x\nformula: x > 0", Status::Approached, Some("0.0000")),
        ("minimize: abs(x - 1) + abs(x + 2)", Status::Attained, Some("3.0000")),
        ("minimize: value^2 + value", Status::Attained, Some("-0.2500")),
        ("minimize: x\nformula: forall t: t^4 - t + x >= 0", Status::Attained, Some("0.4725")),
        (
            "maximize: x\nformula: x <= root(t^3 - 2, t, 1) and exists x: x > 5",
            Status::Attained,
            Some("1.2599"),
        ),
        // The best point is a cusp, where Lagrange's condition fails.
        ("minimize: x\nformula: y^2 = x^3 and x <= 1", Status::Attained, Some("0.0000")),
    ] {
        let optimum = subcad::optimize(&Problem::parse(text).unwrap(), &Options::default()).unwrap();
        let found = optimum.value.map(|value| value.to_decimal(4).unwrap());
        assert_eq!((optimum.status, found.as_deref()), (status, value), "{text}");
    }
}

/// Problem 71 of Hock and Schittkowski (1981), whose largest face is ruled out by intervals.
#[test]
fn critical_points_reach_further_than_cells() {
    let text = "minimize: a*d*(a + b + c) + c\nformula: a*b*c*d >= 25 and a^2 + b^2 + c^2 + d^2 = 40 \
                and 1 <= a <= 5 and 1 <= b <= 5 and 1 <= c <= 5 and 1 <= d <= 5";
    let options = options(|options| options.method = Method::Critical);
    let optimum = subcad::optimize(&Problem::parse(text).unwrap(), &options).unwrap();
    assert_eq!(optimum.value.unwrap().to_decimal(6).unwrap(), "17.014017");
    assert_eq!(optimum.witness.unwrap()[0].1.as_rational().unwrap(), Some(1.into()));
}

/// The six-hump camel function.
#[test]
fn a_witness_is_found_for_a_value_of_high_degree() {
    let camel = Problem::parse("minimize: 4*x^2 - 2.1*x^4 + x^6/3 + x*y - 4*y^2 + 4*y^4").unwrap();
    let optimum = subcad::optimize(&camel, &Options::default()).unwrap();
    assert!(optimum.value.unwrap().to_decimal(6).unwrap().starts_with("-1.03162"));
    assert!(optimum.witness.unwrap()[1].1.to_decimal(6).unwrap().contains("0.71265"));
}

#[test]
fn what_is_no_optimisation_is_refused() {
    let options = Options::default();
    for text in ["x > 0", "minimize: x*p\nparameters: p"] {
        let refusal = subcad::optimize(&Problem::parse(text).unwrap(), &options).unwrap_err();
        assert_eq!(refusal.kind(), ErrorKind::Invalid, "{text}");
    }
    for text in ["minimize: x^2\nparameters: p", "minimize: x*value\nparameters: value"] {
        let answer =
            Problem::parse(text).and_then(|posed| subcad::optimal_value(&posed, &options, Form::Polynomial));
        assert!(answer.is_err(), "{text}");
    }
}
