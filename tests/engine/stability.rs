//! `hurwitz` and `schur`, against FLINT's certified complex roots.

use std::cell::Cell;

use rug::ops::Pow;
use subcad::{Formula, Integer, Node, Problem, Sign};

use crate::common::qqbar::Qqbar;
use crate::common::{assert_read_as, assert_refused, for_seeds};

const DEGREE: usize = 6;

/// Coefficients from the constant one up. Small factors often have roots on the axis or the circle.
fn random_polynomial(rng: &mut fastrand::Rng) -> Vec<Integer> {
    let (degree, is_discrete) = (rng.usize(..=DEGREE), rng.bool());
    let mut product = vec![rng.choice([1, 1, -1, 2, -3]).unwrap() * i64::from(rng.u8(..50) > 0)];
    while product.len() <= degree {
        let mut factor: Vec<_> = (0..rng.usize(1..=3).min(degree + 1 - product.len()))
            .map(|_| if is_discrete { rng.i64(-2..=2) } else { rng.i64(0..=5) })
            .collect();
        factor.push(if is_discrete { rng.i64(2..=4) } else { rng.i64(1..=2) });
        let mut next = vec![0; product.len() + factor.len() - 1];
        for (i, a) in product.iter().enumerate() {
            for (j, b) in factor.iter().enumerate() {
                next[i + j] += a * b;
            }
        }
        product = next;
    }
    product.resize(DEGREE + 1, 0);
    if rng.u8(..4) == 0 {
        product[rng.usize(..=DEGREE)] += rng.i64(-3..=3);
    }
    product.into_iter().map(Integer::from).collect()
}

/// The truth of a formula in `a0`, `a1` and so on.
fn holds(formula: &Formula, values: &[Integer]) -> bool {
    match formula.node() {
        Node::Constant(truth) => *truth,
        Node::And(parts) => parts.iter().all(|part| holds(part, values)),
        Node::Or(parts) => parts.iter().any(|part| holds(part, values)),
        Node::Atom(poly, relation) => {
            let mut sum = Integer::new();
            for (exponents, coefficient) in poly.terms() {
                let mut term = coefficient.clone();
                for (name, &exponent) in poly.variables().iter().zip(exponents) {
                    term *= values[name[1..].parse::<usize>().unwrap()].clone().pow(exponent);
                }
                sum += term;
            }
            relation.holds(sum.cmp0().into())
        }
        other => panic!("{other:?}"),
    }
}

fn test_of(test: &str, coefficients: impl Iterator<Item = String>) -> Formula {
    let terms: Vec<_> =
        coefficients.enumerate().map(|(power, weight)| format!("({weight})*s^{power}")).collect();
    Formula::from(&Problem::parse(&format!("{test}({}, s)", terms.join(" + "))).unwrap())
}

#[test]
fn both_agree_with_the_complex_roots() {
    let tests = ["hurwitz", "schur"];
    let generic = tests.map(|test| test_of(test, (0..=DEGREE).map(|power| format!("a{power}"))));
    // For each test, how many polynomials were stable, and how many failed only by roots on the boundary.
    let tallies: [[Cell<u32>; 2]; 2] = Default::default();
    for_seeds(1000, |source| {
        let coefficients = random_polynomial(&mut source.rng);
        source.drawn = format!("{coefficients:?}");
        let is_zero = coefficients.iter().all(Integer::is_zero);
        let roots = if is_zero { Vec::new() } else { Qqbar::roots(&coefficients) };
        for (at, test) in tests.into_iter().enumerate() {
            let side = |root: &Qqbar| if test == "schur" { root.size().into() } else { root.sign() };
            let sides: Vec<Sign> = roots.iter().map(side).collect();
            let is_stable = !is_zero && sides.iter().all(|&side| side == Sign::Negative);
            assert_eq!(holds(&generic[at], &coefficients), is_stable, "{test}");
            assert_eq!(
                holds(&test_of(test, coefficients.iter().map(Integer::to_string)), &[]),
                is_stable,
                "{test}"
            );
            if !is_zero && !sides.contains(&Sign::Positive) {
                tallies[at][usize::from(!is_stable)].update(|count| count + 1);
            }
        }
        true
    });
    println!("stable, and on the boundary: {tallies:?}");
    assert!(
        tallies.iter().flatten().all(|count| count.get() >= 20) || std::env::var_os("SUBCAD_CASES").is_some()
    );
}

#[test]
fn they_bind_their_variable_and_nest() {
    assert_read_as(&[
        ("hurwitz(s^2 + a*s + 1, s) and s > a", "0 < a < s"),
        ("not schur(z - a, z)", "a^2 >= 1"),
        ("hurwitz(s^4 + s^3 + a*s^2 + a*s + 1, s)", "false"),
        ("hurwitz(s^2 + s/T + sqrt(k) - 1, s)", "T > 0 and k > 1"),
        ("hurwitz(1 + s*0/T, s)", "T != 0"),
        ("forall q: 0 <= q <= 1 implies hurwitz(s^2 + (a - q)*s + 1, s)", "a > 1"),
        ("stable[p_] := Hurwitz[p, s]; stable[det({{s, -1}, {k, s + 1}})]", "k > 0"),
    ]);
    assert_eq!(Problem::parse("define: p = s + k\nformula: hurwitz(p, s)").unwrap().variables(), ["k"]);
    assert_refused(&[
        ("hurwitz(1 + k/(s + 1), s)", "needs a polynomial in `s`"),
        ("schur(z^2 + k)", "the variable"),
        ("hurwitz(s + 1, 2*s)", "name of a variable"),
    ]);
}
