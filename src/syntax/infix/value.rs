//! What the parser makes of a piece of text.

use crate::algebra::{Poly, Sign};
use crate::control::with_stack;
use crate::error::Result;
use crate::problem::{Builder, Formula, Fraction};
use crate::rewrite::Term;

pub(super) enum Value {
    Term(Term),
    Formula(Formula),
    Infinite(Sign),
    /// Two or more values in brackets, with commas between them.
    List(Vec<Placed>),
}

/// A value, and where it starts.
pub(super) type Placed = (Value, usize);

impl Value {
    /// The variable, if the value is just that.
    pub fn as_variable(&self) -> Option<usize> {
        let Self::Term(Term::Polynomial(Fraction { numerator, denominator })) = self else { return None };
        let variable = numerator.main_variable()?;
        (*denominator == 1 && **numerator == Poly::variable(numerator.variables(), variable))
            .then_some(variable)
    }

    /// A copy, all of which starts at `at`.
    pub fn copied(&self, builder: &mut Builder, at: usize) -> Result<Self> {
        Ok(match self {
            Self::Term(term) => Self::Term(term.clone()),
            Self::Formula(formula) => Self::Formula(builder.copy(formula)?),
            Self::Infinite(sign) => Self::Infinite(*sign),
            Self::List(items) => {
                builder.charge(64.0 * items.len() as f64, 0.0)?;
                let copy = |(item, _): &Placed| Ok((with_stack(|| item.copied(builder, at))?, at));
                Self::List(items.iter().map(copy).collect::<Result<_>>()?)
            }
        })
    }
}

/// The values, with each list among them replaced by its items, at any depth.
pub(super) fn flattened(values: impl IntoIterator<Item = Placed>) -> Vec<Placed> {
    let mut pending: Vec<_> = values.into_iter().collect();
    pending.reverse();
    let mut flat = Vec::new();
    while let Some(value) = pending.pop() {
        match value {
            (Value::List(items), _) => pending.extend(items.into_iter().rev()),
            single => flat.push(single),
        }
    }
    flat
}
