//! The values of a model, as terms and as text.

use rug::{Integer, Rational};

use crate::error::Result;
use crate::real::Real;
use crate::syntax::smtlib::{Operator, Role, Sort, Term, Terms};

/// The value of a term of either sort.
#[derive(Clone)]
pub(super) enum Value {
    Bool(bool),
    Real(Real),
}

fn signed(is_negative: bool, text: String) -> String {
    if is_negative { format!("(- {text})") } else { text }
}

impl Value {
    /// The value as a term, so that a question can fix a variable to it.
    pub fn term(&self, terms: &mut Terms) -> Result<Term> {
        let value = match self {
            Self::Bool(truth) => {
                return Ok(terms.apply(if *truth { Operator::And } else { Operator::Or }, &[], 0));
            }
            Self::Real(value) => value,
        };
        if let Some(rational) = value.as_rational()? {
            return Ok(terms.number(rational, 0));
        }
        let x = terms.variable("x", Role::Root, Sort::Real, 0);
        let mut poly = terms.number(Rational::new(), 0);
        for coefficient in value.minimal_polynomial()?.iter().rev() {
            let parts = [terms.apply(Operator::Product, &[poly, x], 0), terms.number(coefficient.into(), 0)];
            poly = terms.apply(Operator::Sum, &parts, 0);
        }
        Ok(terms.apply(Operator::Root(value.root_number()?), &[x, poly], 0))
    }

    /// The value as z3 writes it, which is what clients expect.
    pub fn text(&self) -> Result<String> {
        let value = match self {
            Self::Bool(truth) => return Ok(truth.to_string()),
            Self::Real(value) => value,
        };
        if let Some(rational) = value.as_rational()? {
            let (size, denominator) = (rational.numer().as_abs(), rational.denom());
            let text = if *denominator == 1 {
                format!("{}.0", *size)
            } else {
                format!("(/ {}.0 {denominator}.0)", *size)
            };
            return Ok(signed(rational < 0, text));
        }
        let term = |(power, weight): (usize, &Integer)| {
            let factor = signed(*weight < 0, weight.as_abs().to_string());
            let monomial = if power == 1 { "x".into() } else { format!("(^ x {power})") };
            match power {
                0 => factor,
                _ if *weight == 1 => monomial,
                _ => format!("(* {factor} {monomial})"),
            }
        };
        let terms =
            value.minimal_polynomial()?.iter().enumerate().rev().filter(|(_, weight)| !weight.is_zero());
        Ok(format!(
            "(root-obj (+ {}) {})",
            terms.map(term).collect::<Vec<_>>().join(" "),
            value.root_number()?
        ))
    }
}
