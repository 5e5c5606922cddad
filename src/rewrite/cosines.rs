//! The cosines of rational multiples of π, as exact terms.

use std::collections::BTreeSet;

use rug::{Integer, Rational};

use super::lowering::Term;
use crate::algebra::Poly;
use crate::error::{Error, Result};
use crate::problem::Builder;

/// The greatest multiple of a part of an angle, and the greatest denominator of a multiple of π.
const MAX_MULTIPLE: u32 = 1000;

/// The number, if it is whole and within the limit on multiples.
pub(crate) fn small_multiple(number: &Integer) -> Result<u32> {
    number.as_abs().to_u32().filter(|&size| size <= MAX_MULTIPLE).ok_or_else(|| {
        Error::too_large(format!(
            "this needs more than {MAX_MULTIPLE} times a part of an angle, which is the limit"
        ))
    })
}

/// The number cos(2πa/n), in lowest terms and with a from 0 to n/2.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Cosine {
    a: u32,
    n: u32,
}

impl Cosine {
    /// The least even number that n divides. Its cosine generates the same field.
    fn order(self) -> u32 {
        if self.n.is_multiple_of(2) { self.n } else { 2 * self.n }
    }

    /// Its place among its conjugates, from 1 upwards. They have the other such a, and fall as a rises.
    fn index(self) -> u32 {
        (self.a..=self.n / 2).filter(|&other| Integer::from(other).gcd_u(self.n) == 1).count() as u32
    }
}

/// The cosines of one text that are neither rational nor quadratic. Those of one field are written as
/// polynomials in one root, since each root is one more variable for the engine.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Constants(BTreeSet<Cosine>);

impl Constants {
    /// The cosine of this multiple of π. It may be made of a root of a polynomial in `dummy`.
    pub fn cosine(&mut self, builder: &mut Builder, multiple: &Rational, dummy: usize) -> Result<Term> {
        small_multiple(multiple.denom())?;
        let (a, n) = Rational::from(multiple / 2_u32).rem_floor().into_numer_denom();
        let (a, n) = (a.to_u32_wrapping(), n.to_u32_wrapping());
        let own = Cosine { a: a.min(n - a), n };
        builder.charge(0.0, f64::from(n * n) + self.0.len() as f64)?;
        let poly = Poly::of_cosine(builder.variables(), dummy, n);
        let weights: Vec<_> = poly.coefficients(dummy).iter().filter_map(Poly::as_constant).collect();
        match &weights[..] {
            [constant, _] => return Term::constant(builder, (-constant.clone(), 2)),
            [constant, linear, _] => return half_root(builder, linear, constant, own.index() == 2),
            _ => self.0.insert(own),
        };
        let orders = self.0.iter().map(|other| other.order());
        let order = orders.filter(|order| order.is_multiple_of(own.order())).max().unwrap_or(own.order());
        if self.0.iter().any(|other| *other != own && order.is_multiple_of(other.order())) {
            return in_field(builder, own.a * (order / n), order, dummy);
        }
        let twice = Term::from(builder.adopt(Poly::variable(poly.variables(), dummy).scaled(&2.into()))?);
        twice.substituted(builder, &poly, dummy)?.root(builder, dummy, own.index())
    }
}

/// Half the greater or the lesser root of y^2 + `linear` y + `constant`.
fn half_root(builder: &mut Builder, linear: &Integer, constant: &Integer, is_greater: bool) -> Result<Term> {
    let discriminant = linear.clone().square() - constant * Integer::from(4);
    let root = Term::constant(builder, discriminant)?.power(builder, &(1, 2).into())?;
    let radical = Term::constant(builder, (if is_greater { 1 } else { -1 }, 4))?.multiply(builder, &root)?;
    let rational = Term::constant(builder, (-linear.clone(), 4))?;
    Term::sum(builder, [rational, radical])
}

/// cos(2πk/n) as a polynomial in y = 2 cos(2π/n), by the rule 2 cos((k + 1)t) = y 2 cos(kt) - 2 cos((k - 1)t).
fn in_field(builder: &mut Builder, k: u32, n: u32, dummy: usize) -> Result<Term> {
    let ring = builder.variables();
    let (minimal, y) = (Poly::of_cosine(ring, dummy, n), Poly::variable(ring, dummy));
    builder.charge(0.0, f64::from(k * n))?;
    let (mut current, mut next) = (Poly::constant(ring, &2.into()), y.clone());
    for _ in 0..k {
        let mut after = &(&y * &next) - &current;
        after = &after - &(&after.coefficient(dummy, minimal.degree(dummy)) * &minimal);
        current = std::mem::replace(&mut next, after);
    }
    let generator = Term::from(builder.adopt(minimal)?).root(builder, dummy, Cosine { a: 1, n }.index())?;
    let half = Term::constant(builder, (1, 2))?;
    generator.substituted(builder, &current, dummy)?.multiply(builder, &half)
}
