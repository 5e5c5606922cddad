//! Taking a question apart, so that another method meets only the pieces.
//!
//! Disjuncts and independent conjuncts are always solved apart, and equations with a constant slope are solved
//! for. A [`Tactic`] says what else is tried on each piece before it is handed on.

mod eliminate;
mod lines;
mod satisfy;
mod steps;
mod tactic;
mod walk;

pub(crate) use self::tactic::Tactic;
use self::walk::Walk;
use super::procedure::Procedure;
use super::question::{Answer, Question};
use super::session::Session;
use crate::control::{Attempt, Watch};
use crate::error::Result;
use crate::problem::Quantifier;
use crate::rewrite::merge_definitions;

pub(crate) struct Cases {
    pub tactic: Tactic,
    pub inner: Box<dyn Procedure>,
}

impl Procedure for Cases {
    fn attempt(
        &mut self,
        question: &Question,
        session: &mut Session<'_>,
        watch: &Watch,
    ) -> Result<Attempt<Answer>> {
        let tactic = self.tactic;
        let mut walk = Walk { tactic, inner: &mut *self.inner, session, preconditioned: Default::default() };
        Ok(match question {
            Question::Satisfy(formula) if tactic.thorough => {
                walk.solve(&merge_definitions(formula, Some(Quantifier::Exists)), watch)?.into_attempt()
            }
            Question::Satisfy(formula) => walk.solve_simplified(formula, watch)?.into_attempt(),
            Question::Eliminate { formula, guard, generic } => {
                let formula = match tactic.thorough {
                    true => &walk.simplify(&merge_definitions(formula, None), guard, watch)?,
                    false => formula,
                };
                Attempt::Answered(Answer::Formula(walk.eliminate(formula, guard, *generic, watch)?))
            }
        })
    }
}
