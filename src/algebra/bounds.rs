//! Bounds on the sizes of products and resultants, to choose a method by and to refuse what cannot fit.

use super::Poly;
use crate::error::{Error, Result};

/// The number of monomials of total degree at most `degree` in `variables` variables.
fn monomials(variables: usize, degree: f64) -> f64 {
    (1..=variables).map(|at| (degree + at as f64) / at as f64).product()
}

impl Poly {
    /// Bounds on the terms and the coefficient bits of a sum of products, each with `left` terms of
    /// this polynomial and `right` terms of `other`. The variable `without` is left out.
    fn product_bounds(&self, left: usize, other: &Self, right: usize, without: Option<usize>) -> (f64, f64) {
        let (a, b) = (left as f64, right as f64);
        let degrees = self.degrees().into_iter().zip(other.degrees()).enumerate();
        let degrees = degrees.filter(|&(variable, (p, q))| Some(variable) != without && p + q > 0);
        let sides: Vec<f64> = degrees.map(|(_, (p, q))| a * f64::from(p) + b * f64::from(q) + 1.0).collect();
        let by_total =
            monomials(sides.len(), a * self.total_degree() as f64 + b * other.total_degree() as f64);
        let choices = |poly: &Self, times: usize| {
            let others = poly.term_count().saturating_sub(1);
            monomials(times.min(others), times.max(others) as f64)
        };
        let terms = by_total.min(sides.iter().product()).min(choices(self, left) * choices(other, right));
        let norm = |poly: &Self| poly.norm_bits();
        (terms, a * norm(self) + b * norm(other))
    }

    /// An upper bound on the logarithm to base 2 of the sum of the coefficients' absolute values.
    fn norm_bits(&self) -> f64 {
        // Powers of a bare variable have no coefficient to grow.
        let largest = match self.coefficient_bits() {
            1 => 0.0,
            bits => bits as f64,
        };
        largest + libm::log2(self.term_count().max(1) as f64)
    }

    /// An upper bound on the memory for the product with `other`.
    pub fn product_bytes(&self, other: &Self) -> f64 {
        let (terms, bits) = self.product_bounds(1, other, 1, None);
        self.bytes_for(terms, bits)
    }

    /// An upper bound on the memory for a power.
    pub fn power_bytes(&self, exponent: usize) -> f64 {
        let (terms, bits) = self.product_bounds(exponent, self, 0, None);
        self.bytes_for(terms, bits)
    }

    /// An upper bound on the memory for the resultant with `other`.
    pub fn resultant_bytes(&self, other: &Self, variable: usize) -> f64 {
        let (terms, bits) = self.resultant_bounds(other, variable);
        self.bytes_for(terms, bits)
    }

    pub(super) fn resultant_bounds(&self, other: &Self, variable: usize) -> (f64, f64) {
        self.product_bounds(other.degree(variable), other, self.degree(variable), Some(variable))
    }

    /// Fails if the exponents of a resultant might not fit 32 bits. A sparse one can be that high and yet small.
    pub(super) fn check_resultant_degree(&self, other: &Self, variable: usize) -> Result<()> {
        let rows = |p: &Self, q: &Self| p.degree(variable) as f64 * q.total_degree() as f64;
        if rows(self, other) + rows(other, self) > f64::from(i32::MAX) {
            return Err(Error::too_large("the degree of a resultant could pass the limit of 2^31"));
        }
        Ok(())
    }
}
