//! Polynomials as lists of terms that name only the variables they have, for rings with hundreds of them.

use smallvec::SmallVec;

use super::number::Number;
use crate::algebra::{Exponents, Poly};

/// Variables in ascending order, each with an exponent that is not zero.
pub(super) type Monomial = SmallVec<[(u32, u32); 3]>;

pub(super) fn degree(monomial: &Monomial) -> u32 {
    monomial.iter().map(|&(_, exponent)| exponent).sum()
}

pub(super) fn power(variable: u32, exponent: u32) -> Monomial {
    [(variable, exponent)].into_iter().collect()
}

/// The monomial divided by a power of one of its variables.
pub(super) fn without(monomial: &Monomial, variable: u32, exponent: u32) -> Monomial {
    let lowered =
        monomial.iter().map(|&(own, was)| (own, if own == variable { was - exponent } else { was }));
    lowered.filter(|&(_, exponent)| exponent > 0).collect()
}

pub(super) fn product<'a>(monomial: &Monomial, value: impl Fn(usize) -> &'a Number) -> Number {
    monomial
        .iter()
        .fold(Number::ONE, |so_far, &(variable, exponent)| &so_far * &value(variable as usize).pow(exponent))
}

/// A monomial may occur more than once.
#[derive(Clone, Debug)]
pub(super) struct Sparse(pub Vec<(Monomial, Number)>);

impl Sparse {
    pub fn new(poly: &Poly) -> Self {
        let monomial =
            |term| poly.term_powers(term).map(|(variable, exponent)| (variable as u32, exponent)).collect();
        let weight = |term| rug::Rational::from(poly.term_coefficient(term)).into();
        Self((0..poly.term_count()).map(|term| (monomial(term), weight(term))).collect())
    }

    /// A positive multiple, in a ring of this many variables.
    pub fn to_poly(&self, ring: usize) -> Poly {
        let weights: Vec<_> = self.0.iter().map(|(_, weight)| weight.to_rational()).collect();
        let scale = weights.iter().fold(rug::Integer::from(1), |scale, weight| scale.lcm(weight.denom()));
        let term = |(monomial, weight): (&Monomial, rug::Rational)| {
            let mut exponents = Exponents::from_elem(0, ring);
            for &(variable, exponent) in monomial {
                exponents[variable as usize] = exponent;
            }
            (exponents, (weight * &scale).into_numer_denom().0)
        };
        Poly::from_terms(ring, self.monomials().zip(weights).map(term))
    }

    /// `monomial - value`.
    pub fn offset(monomial: Monomial, value: &Number) -> Self {
        Self(vec![(monomial, Number::ONE), (Monomial::new(), -value)])
    }

    pub fn monomials(&self) -> impl Iterator<Item = &Monomial> {
        self.0.iter().map(|(monomial, _)| monomial)
    }

    /// In ascending order.
    pub fn variables(&self) -> Vec<usize> {
        let mut all: Vec<_> = self.monomials().flatten().map(|&(variable, _)| variable as usize).collect();
        all.sort_unstable();
        all.dedup();
        all
    }

    pub fn degree_in(&self, variable: usize) -> u32 {
        let powers = self.monomials().flatten().filter(|&&(own, _)| own as usize == variable);
        powers.map(|&(_, exponent)| exponent).max().unwrap_or(0)
    }

    pub fn value<'a>(&self, value: impl Fn(usize) -> &'a Number) -> Number {
        self.0
            .iter()
            .fold(Number::ZERO, |sum, (monomial, weight)| &sum + &(weight * &product(monomial, &value)))
    }

    /// The coefficients in `variable`, from the constant one up, with values for the other variables.
    pub fn coefficients<'a>(&self, variable: usize, value: impl Fn(usize) -> &'a Number) -> Vec<Number> {
        let mut sums = vec![Number::ZERO; self.degree_in(variable) as usize + 1];
        for (monomial, weight) in &self.0 {
            let own = monomial.iter().find(|&&(own, _)| own as usize == variable).map_or(0, |&(_, at)| at);
            let rest = product(monomial, |other| if other == variable { &Number::ONE } else { value(other) });
            sums[own as usize] = &sums[own as usize] + &(weight * &rest);
        }
        sums
    }
}
