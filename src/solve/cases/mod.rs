//! Taking a question apart, so that another method meets only the pieces.
//!
//! Disjuncts and independent conjuncts are always solved apart, and equations with a constant slope are solved
//! for. A [`Tactic`] says what else is tried on each piece before it is handed on.

mod eliminate;
mod satisfy;
mod search;
mod steps;
mod tactic;
mod walk;

pub(super) use self::tactic::Tactic;
use self::walk::Walk;
use super::method::Method;
use super::session::{Answer, Question, Session};
use crate::control::Watch;
use crate::error::Result;
use crate::problem::Quantifier;
use crate::rewrite::merge_definitions;

pub(super) struct Cases {
    pub tactic: Tactic,
    pub inner: Box<dyn Method>,
}

impl Method for Cases {
    fn name(&self) -> String {
        let inner = if self.tactic.thorough { "substitution".into() } else { self.inner.name() };
        format!("{inner}/{}", self.tactic.name)
    }

    fn attempt(
        &mut self,
        question: &Question,
        session: &mut Session<'_>,
        watch: &Watch,
    ) -> Result<Option<Answer>> {
        let (tactic, preconditioned) = (self.tactic, Default::default());
        let mut walk = Walk { tactic, inner: &mut *self.inner, session, preconditioned };
        Ok(match question {
            Question::Satisfy(formula) if tactic.thorough => {
                walk.solve(&merge_definitions(formula, Some(Quantifier::Exists)), watch)?.map(Answer::Model)
            }
            Question::Satisfy(formula) => walk.solve_simplified(formula, watch)?.map(Answer::Model),
            Question::Eliminate { formula, guard, generic } => {
                let formula = match tactic.thorough {
                    true => &walk.simplify(&merge_definitions(formula, None), guard, watch)?,
                    false => formula,
                };
                Some(Answer::Formula(walk.eliminate(formula, guard, *generic, watch)?))
            }
        })
    }
}
