//! Volumes and integrals.

use subcad::{Finiteness, Measure, Options, OrderHeuristic, Problem, Rational};

use crate::common::random::Source;
use crate::common::{for_most_seeds, options, patiently, problem, within_limits};

const PI: &str = "3.14159265358979323846264338327950288419716939937510582";

fn measure(formula: &str, integrand: Option<&str>, digits: u32) -> Measure {
    subcad::measure(&Problem::parse(formula).unwrap(), &Options::default(), integrand, digits).unwrap()
}

fn rational(text: &str) -> Rational {
    subcad::parse_point(text).unwrap().remove(0)
}

#[test]
fn polynomial_bounds_give_exact_values() {
    for (formula, integrand, value) in [
        ("0 < x < y < z < 1", None, "1/6"),
        ("y^2 < x < 1", None, "4/3"),
        ("x^2 < y < 2", Some("y"), "16*sqrt(2)/5"),
        ("-1 < x < 2", Some("abs(x)"), "5/2"),
        ("x^2 + y^2 = 1", None, "0"),
        ("x > 0", Some("0"), "0"),
    ] {
        let exact = measure(formula, integrand, 10).exact.unwrap_or_else(|| panic!("{formula}"));
        assert_eq!(exact.to_radicals().unwrap().unwrap(), value);
    }
}

#[test]
fn enclosures_hold_the_value_and_reach_the_digits() {
    for (formula, integrand, multiple, digits) in [
        ("x^2 + y^2 < 1", None, "1", 30),
        ("0 < y < 1/(1 + x^2)", None, "1", 15),
        ("(y - x)^2 < (x - 1)^3*(2 - x)", None, "1/8", 15),
        ("x^2 < 2", Some("1/sqrt(2 - x^2)"), "1", 15),
        ("x < 0 and x < y < x + 1/(1 + x^2)", None, "1/2", 10),
        ("x^2 + y^2 < 1", Some("x^2"), "1/4", 15),
        ("x^2 + y^2 < 1", Some("1/(1 + x^2 + y^2)^2"), "1/2", 4),
    ] {
        let found = measure(formula, integrand, digits);
        let (value, (lower, upper)) = (rational(PI) * rational(multiple), found.enclosure.clone().unwrap());
        assert!(lower < value && value < upper && !found.is_estimate, "{formula}: {found}");
        assert!(upper - lower < rational(&format!("10^-{digits}")), "{formula}: {found}");
    }
}

#[test]
fn digits_beyond_the_enclosure_are_called_an_estimate() {
    let ball = measure("x^2 + y^2 + z^2 < 1", None, 6);
    let (lower, upper) = ball.enclosure.clone().unwrap();
    assert!(lower < 4.18879 && upper > 4.18880);
    assert!(ball.is_estimate && ball.to_string().ends_with("estimate, not proved: 4.188790"), "{ball}");
    let horn = measure("x > 1 and x^2*(y^2 + z^2) < 1", None, 4);
    assert_eq!((horn.status, horn.enclosure, horn.is_estimate), (Finiteness::Unknown, None, true));
}

#[test]
fn infinite_integrals_are_found_even_where_they_would_cancel() {
    for (formula, integrand) in [
        ("x > 1 and 0 < x*y < 1", None),
        ("variables: x < y < z\nformula: x^2 + y^2 < 1", None),
        ("-1 < x < 1", Some("1/x")),
        ("x > 1 and x*y^2 < 1", Some("y")),
        ("x^2 < 2", Some("1/(2 - x^2)")),
    ] {
        assert_eq!(measure(formula, integrand, 5).status, Finiteness::Unbounded, "{formula}");
    }
    assert_eq!(measure("x > 1 and x^3*y^2 < 1", Some("y"), 5).decimal.unwrap(), "0.00000");
}

#[test]
fn what_has_no_measure_is_refused() {
    for (formula, integrand, words) in [
        ("-1 < x < 1", Some("sqrt(x)"), "undefined on an open part"),
        ("exists t: 0 < x < t < 1", Some("t"), "`t`, which is no free variable"),
        ("exists t: t > 0", None, "no free variable"),
        ("parameters: a\nformula: 0 < x < a", None, "parameter `a`"),
    ] {
        let error = subcad::measure(&Problem::parse(formula).unwrap(), &Options::default(), integrand, 5)
            .unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}

/// The bounds on an integral, or `Some(None)` if it is infinite.
fn bounds(
    order: &str,
    formula: &str,
    integrand: Option<&str>,
    digits: u32,
) -> Option<Option<(Rational, Rational)>> {
    let mut given = patiently(40, options(|options| options.order = OrderHeuristic::Given));
    given.limits.memory = None;
    let found = within_limits(subcad::measure(&problem(order, formula), &given, integrand, digits))?;
    (found.status != Finiteness::Unknown).then_some(found.enclosure)
}

fn is_additive(source: &mut Source) -> Option<()> {
    let is_solid = source.rng.u8(..8) == 0;
    let case = source.case(if is_solid { 3 } else { 2 }, false);
    let (order, other, digits) = if is_solid { ("a < b < c", "c < a < b", 1) } else { ("a < b", "b < a", 7) };
    let frames =
        ["a^2 + b^2 < 3", "-2 < a < 2 and -1 < b < 3", "b^2*(1 + a^2)^2 < 4", "(a - b)^2*a^2*(1 + a^2) < 1"];
    let frame = if is_solid { "a^2 < 1 and b^2 < 1 and c^2 < 1" } else { source.pick(&frames) };
    let integrand = source.pick(&[None, None, Some("a"), Some("a*b - 1"), Some("abs(b)")]);
    source.drawn += &format!("within {frame}, of {integrand:?}");
    let whole = bounds(order, frame, integrand, digits)?;
    let inside = bounds(order, &format!("{frame} and ({})", case.formula()), integrand, digits)?;
    let outside = bounds(other, &format!("{frame} and not ({})", case.formula()), integrand, digits)?;
    let reordered = bounds(other, &format!("{frame} and ({})", case.formula()), integrand, digits)?;
    let sum = inside.clone().zip(outside).map(|(first, second)| (first.0 + second.0, first.1 + second.1));
    for pair in [(whole, sum), (inside, reordered)] {
        match pair {
            (Some(first), Some(second)) => {
                assert!(first.0 <= second.1 && second.0 <= first.1, "{first:?} {second:?}")
            }
            (first, second) => assert_eq!(first, second),
        }
    }
    Some(())
}

#[test]
fn a_measure_is_additive_in_any_order_of_the_variables() {
    for_most_seeds(8, 8, |source| is_additive(source).is_some());
}
