//! Root isolation and signs against FLINT's `qqbar`, on clustered and multiple roots.

use subcad::{Integer, Invariance, Options, Problem, Projection};

use crate::common::qqbar::Qqbar;
use crate::common::random::Source;
use crate::common::{bounded, for_most_seeds, for_seeds, oracle, patiently, problem, using, within_limits};

fn awkward_factor(source: &mut Source) -> String {
    let (small, close) = (source.rng.i32(1..6), source.pick(&[3, 20, 50, 60, 130, 400, 1200]));
    match source.rng.u8(..8) {
        0 => format!("(x^{} - 2*({}*x - 1)^2)", small + 3, source.pick(&[10, 1000, 1_000_000])),
        1 => format!("(x^2 - 2 - 2^-{close})"),
        2 => format!("(x - {small} + 2^-{close})"),
        3 => format!("((x - {small})^2 {} 2^-{close})", source.pick(&["+", "-"])),
        4 => format!("(x^3 - 2^{close}*x + {small})"),
        5 => format!("(x^2 - 2)^{}", source.rng.u8(1..4)),
        6 => format!("(x - {})^{}", small - 1, source.rng.u8(1..4)),
        _ => format!("(x^5 - {small}*x^3 + x^2 + {}*x - 1)", source.rng.i32(0..4)),
    }
}

#[test]
fn sections_of_the_line_are_the_real_roots() {
    for_seeds(120, check_line);
}

pub fn check_line(source: &mut Source) -> bool {
    let product: Vec<_> = (0..source.rng.u8(1..5)).map(|_| awkward_factor(source)).collect();
    source.drawn = format!("polynomials: {}", product.join("*"));
    let problem = Problem::parse(&source.drawn).unwrap();
    let poly = problem.polynomials().remove(0);
    let mut coefficients = vec![Integer::new(); poly.terms()[0].0[0] as usize + 1];
    poly.terms()
        .iter()
        .for_each(|(exponents, coefficient)| coefficients[exponents[0] as usize].clone_from(coefficient));
    let (roots, cad) =
        (Qqbar::real_roots(&coefficients), subcad::compute(&problem, &Options::default()).unwrap());
    let samples: Vec<_> = cad.cells().iter().map(|cell| Qqbar::of(&cell.sample().unwrap()[0])).collect();
    assert_eq!(samples.len(), 2 * roots.len() + 1);
    assert!(samples.windows(2).all(|pair| pair[0].order(&pair[1]).is_lt()));
    assert!(
        roots.iter().zip(samples.iter().skip(1).step_by(2)).all(|(root, sample)| root.order(sample).is_eq())
    );
    for (cell, sample) in cad.cells().iter().zip(samples).step_by(2) {
        assert_eq!(cell.signs().next(), Some(Some(Qqbar::sign_of(&poly, &[sample]))));
    }
    true
}

/// Returns whether the problem was small enough.
fn check_signs_at_samples(problem: &Problem, most_cells: usize) -> bool {
    let Some(cad) =
        within_limits(subcad::compute(problem, &bounded(using(Projection::Auto, Invariance::Sign))))
    else {
        return false;
    };
    for cell in cad.cells().iter().step_by(cad.cells().len().div_ceil(most_cells)) {
        let exact = cell.sample().unwrap();
        for (value, approximation) in exact.iter().zip(cell.approximate_sample()) {
            let value = value.to_f64().unwrap();
            assert!((value - approximation).abs() <= 1e-10 * value.abs().max(1.0), "{cell:?}");
        }
        let point: Vec<_> = exact.iter().map(Qqbar::of).collect();
        // qqbar takes the product of the degrees.
        if point.iter().map(Qqbar::degree).product::<usize>() <= 32 {
            assert!(
                cell.signs().eq(problem.polynomials().iter().map(|poly| Some(Qqbar::sign_of(poly, &point)))),
                "{cell:?}"
            );
        }
    }
    true
}

#[test]
fn signs_at_algebraic_samples() {
    for_most_seeds(100, 91, check_signs);
}

pub fn check_signs(source: &mut Source) -> bool {
    let variables = source.pick(&[2, 2, 3, 4]);
    check_signs_at_samples(&source.case(variables, false).problem, 30)
}

/// Coordinates that are conjugate to each other over the first, and a polynomial that tells them apart.
/// The fibre of a later one is then shared by points that differ in an earlier one.
pub fn check_conjugates(source: &mut Source) -> bool {
    let first = source.pick(&["a^2 - 2", "a^2 - 3", "a^3 - 2", "a^2 - a - 1"]);
    let (shape, value) = (
        source.pick(&["t^2", "t^2", "t^2 + t", "t^2 - a*t", "t^3 - 3*t"]),
        source.pick(&["a", "a + 2", "2*a", "a - 1"]),
    );
    let [second, third] = ["b", "c"].map(|name| format!("{} - ({value})", shape.replace('t', name)));
    let test = source.pick(&["c - b", "c - b", "c + b", "c + b + 1", "c + b - a", "b*c - a", "b*c + a"]);
    let last = source.pick(&["(P)*d = 1", "(P)*d^2 + d = 1", "(P)*(d^2 - 2) = 1"]);
    let mut solutions = |poly: &str| {
        let formula = format!("{first} = 0 and {second} = 0 and {third} = 0 and {}", last.replace('P', poly));
        source.drawn = format!("variables: a < b < c < d\nformula: {formula}");
        let mut options = patiently(4, using(Projection::Auto, Invariance::Sign));
        options.solutions = true;
        within_limits(subcad::count(&Problem::parse(&source.drawn).unwrap(), &options))
            .map(|counts| counts.cells)
    };
    // The multiple of an equation changes no solution, but leaves `f64` unable to tell the sign.
    let (Some(plain), Some(disguised)) =
        (oracle(|| solutions(test)), solutions(&format!("2^64*({third}) + {test}")))
    else {
        return false;
    };
    assert_eq!(plain, disguised);
    true
}

#[test]
fn signs_at_conjugate_points() {
    for_seeds(30, check_conjugates);
}

#[test]
fn a_gcd_at_one_point_is_not_used_at_its_conjugate() {
    // The numbers are so long that the separation bound gives way to the gcd test.
    let text = "x^101 = 2 and y^2 = x^3 and z^2 = x^3 and w^2 = 2 and (2^2700*(z^2 - x^3) + z^2 + z - x^3 - y)*(w^2 - 2) > 1";
    assert!(!subcad::decide(&Problem::parse(text).unwrap(), &Options::default()).unwrap().truth);
}

#[test]
fn multiple_and_clustered_roots_over_algebraic_points() {
    for polynomials in [
        "x*y^2 + y - 1, x*y^2 + y + 1",
        "(y - x)^3 + x^2 - 2, (y + x)^2*(y - 1) + (x^2 - 2)*y",
        "(y^2 - x)^2 + (x^2 - 3)*y, y^2 - x",
        "(y^2 + 1)^2*(y - x) + x^2 - 2, (y^2 + 1)*(y - 3) + x^2 - 2",
        "(y - 70*x)^2 - x^3, 2^150*x - 1",
        "y^2 - x, y^2 - x - 2^-300, x^2 - 2",
        "y - 10^-200*x, y + 10^-200*x^2, 10^200*y - 1",
    ] {
        assert!(check_signs_at_samples(
            &Problem::parse(&format!("variables: x < y\npolynomials: {polynomials}")).unwrap(),
            usize::MAX
        ));
    }
}

#[test]
fn a_conjugate_point_may_nullify_a_section() {
    // At the conjugate point x = -y, the equation for z vanishes identically.
    let problem = problem("x < y < z", "x^2 = 2 and y^2 = 2 and 0 < x < 2*y and (x + y)*z^2 = x*y + 2");
    let witness = subcad::decide(&problem, &Options::default()).unwrap().witness.unwrap();
    assert_eq!(witness[2].1.minimal_polynomial().unwrap(), [-2, 0, 0, 0, 1]);
}

#[test]
fn decimals() {
    let cad = subcad::compute(&problem("x", "x^2 = 2 or 1000*x = -1"), &Options::default()).unwrap();
    let decimal = |cell: usize, digits| cad.cells()[cell].sample().unwrap()[0].to_decimal(digits).unwrap();
    assert_eq!(
        [decimal(1, 0), decimal(3, 2), decimal(3, 4), decimal(0, 1)],
        ["-1", "0.00", "-0.0010", "-2.0"]
    );
    let digits: Integer = decimal(5, 2000).replace('.', "").parse().unwrap();
    assert!((digits - (Integer::from(Integer::u_pow_u(10, 4000)) * 2u32).sqrt()).abs() <= 1);
}
