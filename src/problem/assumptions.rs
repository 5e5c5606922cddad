//! What a problem takes for granted. `eliminate` need not answer outside it, and all other questions conjoin it.

use std::borrow::Cow;
use std::sync::Arc;

use super::{Entry, Formula, Problem};
use crate::error::{Error, Result};

impl Problem {
    /// The conjunction of the assumptions.
    pub(crate) fn assumption(&self) -> Formula {
        Formula::and(self.assumptions.iter().filter_map(|entry| entry.formula.as_deref().cloned()))
    }

    /// The same variables and formulae, with nothing assumed.
    pub(crate) fn unassumed(&self) -> Cow<'_, Self> {
        if self.assumptions.is_empty() {
            return Cow::Borrowed(self);
        }
        Cow::Owned(Self { assumptions: Vec::new(), ..self.clone() })
    }

    /// The problem with the assumptions as a part of each formula, or as the only one.
    pub(crate) fn conjoined(&self) -> Cow<'_, Self> {
        if self.assumptions.is_empty() {
            return Cow::Borrowed(self);
        }
        let mut problem = self.unassumed().into_owned();
        if problem.is_signs_only() {
            let formula = Some(Arc::new(Formula::Const(true)));
            problem.entries.push(Entry { formula, inputs: Vec::new(), constraints: Vec::new() });
        }
        for entry in &mut problem.entries {
            if let Some(formula) = &mut entry.formula {
                *formula = Arc::new(Formula::and([Formula::clone(formula), self.assumption()]));
                entry
                    .inputs
                    .extend(self.assumptions.iter().flat_map(|assumed| assumed.inputs.iter().cloned()));
            }
        }
        Cow::Owned(problem)
    }

    /// Fails if an assumption names a variable that the formulae only bind, since it would not reach that one.
    pub(crate) fn check_assumptions(&self) -> Result<()> {
        if self.assumptions.is_empty() {
            return Ok(());
        }
        let formula = self.unassumed().formula();
        let (assumed, free) = (self.assumption().free_variables(), formula.free_variables());
        let blocks = formula.nodes().filter_map(|node| match node {
            Formula::Quantified(_, bound, _) => Some(bound),
            _ => None,
        });
        let is_free = |variable: &usize| {
            free.contains(variable) || self.is_circle_in_use(&self.variables[*variable], &free)
        };
        match blocks.flatten().find(|variable| assumed.contains(variable) && !is_free(variable)) {
            None => Ok(()),
            Some(&variable) => Err(Error::invalid(format!(
                "an assumption names `{}`, which is bound; put that condition under its quantifier",
                self.variables[variable]
            ))),
        }
    }
}
