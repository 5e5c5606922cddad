//! Signs, roots and comparisons at degenerate samples, against FLINT's algebraic numbers. And resultants two ways.

use std::cmp::Ordering;
use std::mem::zeroed;

use fastrand::Rng;
use flint3_sys::*;

use crate::flint::{Int, Monomial};
use crate::poly::{Poly, monomial};
use crate::resultant::{discriminant, resultant, subresultants};
use crate::sample::{Real, Sample};

struct Number(qqbar_struct);

type Binary = unsafe extern "C" fn(*mut qqbar_struct, *const qqbar_struct, *const qqbar_struct);

impl Number {
    fn new(value: i64) -> Number {
        let mut number = Number(unsafe { zeroed() });
        unsafe { qqbar_init(&mut number.0) };
        unsafe { qqbar_set_si(&mut number.0, value) };
        number
    }

    fn with(&self, operation: Binary, other: &Number) -> Number {
        let mut result = Number::new(0);
        unsafe { operation(&mut result.0, &self.0, &other.0) };
        result
    }

    fn sqrt(&self) -> Number {
        let mut result = Number::new(0);
        unsafe { qqbar_root_ui(&mut result.0, &self.0, 2) };
        result
    }

    fn compare(&self, other: &Number) -> Ordering {
        unsafe { qqbar_cmp_re(&self.0, &other.0) }.cmp(&0)
    }

    fn sign(&self) -> Ordering {
        self.compare(&Number::new(0))
    }
}

impl Drop for Number {
    fn drop(&mut self) {
        unsafe { qqbar_clear(&mut self.0) }
    }
}

/// The coefficients must be small.
fn value(p: &Poly, point: &[Number]) -> Number {
    p.terms().iter().fold(Number::new(0), |sum, (powers, coefficient)| {
        let mut term = Number::new((-99..99).find(|&small| Int::from(small) == *coefficient).unwrap());
        for &(variable, exponent) in powers {
            (0..exponent).for_each(|_| term = term.with(qqbar_mul, &point[variable as usize]));
        }
        sum.with(qqbar_add, &term)
    })
}

/// Of a polynomial of degree at most 2 in the next variable. None if it is nullified.
fn roots_by_formula(p: &Poly, point: &[Number]) -> Option<Vec<Number>> {
    let mut values: Vec<_> = p.coefficients(point.len() as u32).iter().map(|c| value(c, point)).collect();
    while values.last()?.sign().is_eq() {
        values.pop();
    }
    let times = |k, a: &Number| Number::new(k).with(qqbar_mul, a);
    Some(match &values[..] {
        [b, a] => vec![times(-1, b).with(qqbar_div, a)],
        [c, b, a] => {
            let discriminant = b.with(qqbar_mul, b).with(qqbar_sub, &times(4, &a.with(qqbar_mul, c)));
            let root = |k| times(k, &discriminant.sqrt()).with(qqbar_sub, b).with(qqbar_div, &times(2, a));
            if discriminant.sign().is_lt() { Vec::new() } else { vec![root(-1), root(1)] }
        }
        _ => Vec::new(),
    })
}

fn random_poly(rng: &mut Rng, variables: u32, terms: usize, degree: usize) -> Poly {
    let term = |_| {
        let count = if variables == 0 { 0 } else { rng.usize(0..=degree) };
        let powers: Monomial = (0..count).map(|_| (rng.u32(0..variables), 1)).collect();
        (monomial(powers), Int::from(rng.i64(-3..=3)))
    };
    Poly::new((0..terms).map(term).collect())
}

/// Often one that has conjugates of the coordinates before it as roots, or multiple roots only over those.
fn random_factor(rng: &mut Rng, x: u32, earlier: &[Poly]) -> Poly {
    if x > 0 && rng.u8(0..3) == 0 {
        let coefficients = earlier[rng.usize(0..earlier.len())].coefficients(x - 1);
        if coefficients.iter().all(|c| c.degree(x) == 0) && coefficients.len() > 1 {
            return Poly::from_coefficients(coefficients, x);
        }
    }
    let length = if rng.u8(0..3) == 0 { 2 } else { 3 };
    Poly::from_coefficients((0..length).map(|_| random_poly(rng, x, 2, 1)).collect(), x)
}

#[derive(Default, Debug)]
struct Seen {
    zero_signs: usize,
    equal_roots: usize,
    three_irrational: usize,
}

fn check_tower(rng: &mut Rng, seen: &mut Seen) {
    let (mut sample, mut point, mut irrational) = (Sample::default(), Vec::new(), 0);
    let (mut factors, mut zeros) = (Vec::<Poly>::new(), Vec::<Poly>::new());
    for x in 0..3 {
        let pool: Vec<_> = (0..3).map(|_| random_factor(rng, x, &factors)).collect();
        let mut all: Vec<(Real, Number)> = Vec::new();
        for _ in 0..2 {
            let (mut p, mut expected) = (Poly::number(Int::ONE), Some(Vec::new()));
            for _ in 0..rng.usize(1..=3) {
                let factor = &pool[rng.usize(0..3)];
                p = p.times(factor).unwrap();
                let both = expected.zip(roots_by_formula(factor, &point));
                expected = both.map(|(old, new)| old.into_iter().chain(new).collect());
            }
            // This hides the factors, and may add leading terms that vanish.
            if let Some(zero) = rng.choice(&zeros) {
                p = Poly::sum([p, zero.times(&random_poly(rng, x + 1, 2, 3)).unwrap()]);
            }
            let mut expected = expected.unwrap_or_default();
            expected.sort_by(Number::compare);
            expected.dedup_by(|a, b| a.compare(b).is_eq());
            let roots = sample.roots(&p, x).unwrap();
            assert_eq!(roots.len(), expected.len(), "{p:?}");
            all.extend(roots.into_iter().zip(expected));
        }
        let (above, below) = (rng.i64(-2..=2), rng.i64(1..=3));
        let rational = Number::new(above).with(qqbar_div, &Number::new(below));
        all.push((Real::Rational(above.into(), below.into()), rational));
        for (index, (a, number)) in all.iter().enumerate() {
            for (b, other) in &all[..index] {
                assert_eq!(sample.compare(a, b, x).unwrap(), number.compare(other));
                seen.equal_roots += usize::from(number.compare(other).is_eq());
            }
        }
        let (coordinate, number) = all.swap_remove(rng.usize(0..all.len()));
        irrational += usize::from(number.0.poly.length > 2);
        sample.push(x, coordinate).unwrap();
        point.push(number);
        factors.extend(pool);
        for p in factors.iter().cloned().chain([random_poly(rng, x + 1, 3, 2)]).collect::<Vec<_>>() {
            let expected = value(&p, &point).sign();
            // The sign is then far below the first precision.
            let hidden = rng.choice(&zeros).map(|zero| zero.clone().scaled(&Int::from(3).pow(400)).unwrap());
            assert_eq!(sample.sign(&Poly::sum(hidden.into_iter().chain([p.clone()]))).unwrap(), expected, "{p:?}");
            if expected.is_eq() {
                seen.zero_signs += 1;
                zeros.push(p);
            }
        }
    }
    seen.three_irrational += usize::from(irrational == 3);
}

fn seeds() -> u64 {
    std::env::var("SUBCAD_CASES").map_or(300, |count| count.parse::<u64>().unwrap().max(300))
}

#[test]
fn towers_agree_with_qqbar() {
    let mut seen = Seen::default();
    for seed in 0..seeds() {
        check_tower(&mut Rng::with_seed(seed), &mut seen);
    }
    assert!(seen.zero_signs > 500 && seen.equal_roots > 500 && seen.three_irrational > 5, "{seen:?}");
}

#[test]
fn close_roots_of_high_degree_are_told_apart() {
    // Mignotte's x^40 - 2 (a x - 1)^2 has two roots very near 1/a. Here a is an integer, and then an irrational.
    let number = |value: i64| Poly::number(value.into());
    let mut sample = Sample::default();
    let square = Poly::sum([Poly::variable(0).power(2).unwrap(), number(-2_000_000)]);
    let root = sample.roots(&square, 0).unwrap().remove(1);
    sample.push(0, root).unwrap();
    for a in [number(1000), Poly::variable(0)] {
        let line = Poly::sum([a.times(&Poly::variable(1)).unwrap(), number(-1)]);
        let p = Poly::sum([Poly::variable(1).power(40).unwrap(), line.power(2).unwrap().scaled(&(-2).into()).unwrap()]);
        let (roots, between) = (sample.roots(&p, 1).unwrap(), sample.roots(&line, 1).unwrap());
        let orders: Vec<_> = roots.iter().map(|root| sample.compare(root, &between[0], 1).unwrap() as i8).collect();
        assert_eq!(orders, [-1, -1, 1, 1]);
    }
}

#[test]
fn resultants_agree_with_flint() {
    let mut nonzero = 0;
    for seed in 0..4 * seeds() {
        let rng = &mut Rng::with_seed(seed);
        let variables = rng.u32(1..=4);
        let common = if seed % 5 == 0 { random_poly(rng, variables, 2, 1) } else { Poly::number(Int::ONE) };
        let mut pair = [0, 1].map(|_| random_poly(rng, variables, 6, 7).times(&common).unwrap());
        pair.sort_by_key(|p| p.degree(0));
        let [b, a] = &pair;
        if b.degree(0) == 0 {
            continue;
        }
        let expected = a.in_flint(b, |a, b| a.resultant(b, 0)).unwrap();
        let last = subresultants(a, b, 0).unwrap().pop().filter(|last| last.len() == 1);
        for found in [resultant(a, b, 0).unwrap(), Poly::sum(last.unwrap_or_default())] {
            assert!(found == expected || found.negated() == expected, "seed {seed}");
        }
        if a.degree(0) > 1 {
            let expected = a.in_flint(&a.derivative(0), |a, b| a.resultant(b, 0)).unwrap();
            let found = discriminant(a, 0).unwrap().times(&a.coefficients(0).pop().unwrap()).unwrap();
            assert_eq!(found.primitive(), expected.primitive(), "seed {seed}");
        }
        nonzero += usize::from(!expected.is_zero());
    }
    assert!(nonzero > 300);
}
