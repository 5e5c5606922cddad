//! Derivatives and determinants of terms. Each is undefined wherever a term that it is made from is.

use std::collections::BTreeMap;

use rug::Rational;
use rustc_hash::FxHashMap;

use super::term::{Compound, Operation, Term};
use crate::control::with_stack;
use crate::error::{Error, Result};
use crate::problem::{Builder, Fraction};

/// The derivative of a term, given that of each variable that is not constant. The rule for a radical
/// divides by its radicand, so it is undefined where that is zero.
pub(crate) fn derivative(builder: &mut Builder, term: &Term, rates: &[(usize, Fraction)]) -> Result<Term> {
    Differentiation { builder, rates, known: FxHashMap::default() }.of(term)
}

struct Differentiation<'a> {
    builder: &'a mut Builder,
    rates: &'a [(usize, Fraction)],
    known: FxHashMap<Term, Term>,
}

impl Differentiation<'_> {
    fn of(&mut self, term: &Term) -> Result<Term> {
        let compound = match term {
            Term::Polynomial(poly) => return self.of_polynomial(poly).map(Term::from),
            Term::Compound(compound) => compound,
        };
        if let Some(known) = self.known.get(term) {
            return Ok(known.clone());
        }
        let found = with_stack(|| self.of_compound(term, compound))?;
        self.known.insert(term.clone(), found.clone());
        Ok(found)
    }

    fn of_polynomial(&mut self, poly: &Fraction) -> Result<Fraction> {
        let mut parts = Vec::new();
        for (variable, rate) in self.rates {
            let partial = self.builder.adopt(poly.numerator.derivative(*variable))?;
            parts.push(self.builder.multiply(&partial, rate)?);
        }
        let sum = self.builder.total(parts)?;
        let scale = self.builder.constant(Rational::from((1, &poly.denominator)))?;
        self.builder.multiply(&sum, &scale)
    }

    fn of_compound(&mut self, term: &Term, compound: &Compound) -> Result<Term> {
        let variables = term.variables();
        let is_constant = !self.rates.iter().any(|(variable, _)| variables.contains(variable));
        if is_constant || matches!(compound.operation, Operation::Power(0)) {
            return term.zero_where_defined(self.builder);
        }
        let inner = &compound.operands[0];
        // The derivative of the operation, which the chain rule multiplies by that of `inner`.
        let (factor, outer) = match compound.operation {
            Operation::Sum => {
                let parts: Vec<_> =
                    compound.operands.iter().map(|part| self.of(part)).collect::<Result<_>>()?;
                return Term::sum(self.builder, parts);
            }
            Operation::Product => {
                let other = &compound.operands[1];
                let first = self.of(inner)?.multiply(self.builder, other)?;
                let second = self.of(other)?.multiply(self.builder, inner)?;
                return Term::sum(self.builder, [first, second]);
            }
            Operation::Power(power) => {
                (Rational::from(power), inner.power(self.builder, &(power - 1).into())?)
            }
            Operation::Inverse => (Rational::from(-1), term.multiply(self.builder, term)?),
            Operation::Radical(degree) => (Rational::from((1, degree)), term.divide(self.builder, inner)?),
            _ => {
                return Err(Error::invalid(
                    "only sums, products, quotients and radicals have a derivative here; state each case by itself",
                ));
            }
        };
        let outer = Term::constant(self.builder, factor)?.multiply(self.builder, &outer)?;
        self.of(inner)?.multiply(self.builder, &outer)
    }
}

/// The determinant of a square matrix, by Laplace's expansion with each minor computed once. It divides by
/// nothing, so it adds no pole.
pub(crate) fn determinant(builder: &mut Builder, rows: &[Vec<Term>]) -> Result<Term> {
    if rows.len() > u64::BITS as usize {
        return Err(Error::too_large("this matrix has more than 64 rows, which is the limit"));
    }
    let is_zero = |term: &Term| term.as_constant().is_some_and(|value| value.is_zero());
    // The minors of the rows so far that are not zero, by the set of their columns.
    let mut minors = BTreeMap::from([(0_u64, Term::constant(builder, 1)?)]);
    for row in rows {
        let mut products = BTreeMap::<u64, Vec<Term>>::new();
        for (&columns, minor) in &minors {
            for (column, entry) in row.iter().enumerate() {
                if columns >> column & 1 == 1 || is_zero(entry) {
                    continue;
                }
                builder.charge(128.0, 0.0)?;
                let mut product = minor.multiply(builder, entry)?;
                if (columns >> column).count_ones() % 2 == 1 {
                    product = product.negate(builder)?;
                }
                products.entry(columns | 1 << column).or_default().push(product);
            }
        }
        minors.clear();
        for (columns, parts) in products {
            let minor = Term::sum(builder, parts)?;
            if !is_zero(&minor) {
                minors.insert(columns, minor);
            }
        }
    }
    let mut parts: Vec<_> = minors.into_values().collect();
    for entry in rows.iter().flatten().filter(|entry| entry.as_polynomial().is_none()) {
        parts.push(entry.zero_where_defined(builder)?);
    }
    Term::sum(builder, parts)
}
