//! A rational univariate representation (Rouillier 1999): one point for each root of one polynomial.

use rug::Integer;

use super::exact::Vector;
use crate::algebra::{ModPoly, Poly};
use crate::control::{Watch, Workers, with_stack};
use crate::error::Result;

/// The points `numerators(t) / denominator(t)` for the complex roots `t` of `minimal`. These polynomials are in a
/// ring of one variable.
pub(crate) struct Representation {
    /// It is primitive, and 1 if there is no point.
    pub minimal: Poly,
    /// An integer times the derivative of `minimal`.
    pub denominator: Poly,
    pub numerators: Vec<Poly>,
    /// `t` is the sum of the coordinates times these.
    pub weights: Vec<u32>,
}

pub(super) fn univariate(coefficients: impl IntoIterator<Item = Integer>) -> Poly {
    Poly::from_terms(1, (0..).zip(coefficients).map(|(power, value)| ([power][..].into(), value)))
}

impl Representation {
    pub(super) fn empty(variables: usize) -> Self {
        let (minimal, denominator) = (Poly::one(1), Poly::zero(1));
        Self { minimal, denominator, numerators: vec![Poly::zero(1); variables], weights: vec![0; variables] }
    }

    /// From the lower coefficients of the monic polynomial, and then those of each numerator over its derivative.
    pub(super) fn new(numbers: &Vector, weights: Vec<u32>) -> Self {
        let mut parts = numbers.numerators.chunks(numbers.numerators.len() / (weights.len() + 1));
        let minimal = univariate(parts.next().into_iter().flatten().chain([&numbers.denominator]).cloned());
        let numerators = parts.map(|part| univariate(part.iter().cloned())).collect();
        Self { denominator: minimal.derivative(0), minimal: minimal.primitive(), numerators, weights }
    }

    /// The number of complex points.
    pub fn degree(&self) -> usize {
        self.minimal.degree(0)
    }

    /// The variable that `t` is, if it is one.
    pub fn variable(&self) -> Option<usize> {
        let variable = self.weights.iter().position(|&weight| weight == 1)?;
        (self.weights.iter().sum::<u32>() == 1).then_some(variable)
    }

    /// Whether `minimal` keeps its degree modulo the prime, and has no root in common with the denominator there.
    /// Then its roots are simple, and the points are integral at the prime.
    pub(super) fn is_regular_at(&self, prime: u32) -> bool {
        let minimal = ModPoly::image(prime, &self.minimal);
        minimal.degree() == self.degree()
            && ModPoly::image(prime, &self.denominator).inverse(&minimal).is_some()
    }

    /// Whether each point satisfies the equations, and gives back its own `t`, so that no two are the same.
    pub(super) fn satisfies(&self, equations: &[Poly], workers: &Workers, watch: &Watch) -> Result<bool> {
        let mut difference = &Poly::variable(1, 0) * &self.denominator;
        for (numerator, &weight) in self.numerators.iter().zip(&self.weights) {
            difference = &difference - &numerator.scaled(&weight.into());
        }
        let powers = self.powers(equations.iter().map(Poly::total_degree).max().unwrap_or(0), watch)?;
        let holds = |equation: &Poly| {
            self.horner(equation, &powers[..=equation.total_degree()], watch)?
                .is_multiple_of(&self.minimal, watch)
        };
        Ok(difference.is_multiple_of(&self.minimal, watch)?
            && workers.map(equations, watch, |_| (), holds)?.into_iter().all(|holds| holds))
    }

    /// The polynomial at the point of `t`, times the denominator to the power of its total degree.
    pub fn substituted(&self, poly: &Poly, watch: &Watch) -> Result<Poly> {
        self.horner(poly, &self.powers(poly.total_degree(), watch)?, watch)
    }

    /// Of the denominator, from 0 up to `degree`.
    fn powers(&self, degree: usize, watch: &Watch) -> Result<Vec<Poly>> {
        let mut powers = vec![Poly::one(1)];
        for at in 0..degree {
            powers.push(powers[at].dense_product(&self.denominator, watch)?);
        }
        Ok(powers)
    }

    /// Each term is filled up to the last of the `powers` of the denominator.
    fn horner(&self, poly: &Poly, powers: &[Poly], watch: &Watch) -> Result<Poly> {
        watch.check()?;
        let Some(variable) = poly.main_variable() else {
            return Ok(powers[powers.len() - 1].scaled(&poly.as_constant().unwrap_or_default()));
        };
        let mut sum = Poly::zero(1);
        for (power, coefficient) in poly.coefficients(variable).iter().enumerate().rev() {
            let term = with_stack(|| self.horner(coefficient, &powers[..powers.len() - power], watch))?;
            sum = &sum.dense_product(&self.numerators[variable], watch)? + &term;
        }
        Ok(sum)
    }
}
