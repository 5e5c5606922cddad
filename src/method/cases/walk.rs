//! The state of one attempt, and the cases that it goes through.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::tactic::Tactic;
use crate::algebra::Poly;
use crate::control::Watch;
use crate::error::Result;
use crate::method::finite::by_listing;
use crate::method::procedure::Procedure;
use crate::method::question::{Answer, Question};
use crate::method::session::Session;
use crate::method::shares;
use crate::problem::Formula;

/// A probe is made with at most this many variables.
const PROBE_VARIABLES: usize = 4;

pub(super) struct Walk<'w, 'a> {
    pub tactic: Tactic,
    pub inner: &'w mut dyn Procedure,
    pub session: &'w mut Session<'a>,
    /// What has been through a basis, which would give the same again.
    pub preconditioned: FxHashSet<Formula>,
}

pub(super) struct Case {
    pub formula: Formula,
    pub restore: Restore,
}

/// How a model of a case becomes one of the formula that it came from.
#[derive(Clone)]
pub(super) enum Restore {
    Nothing,
    /// The variable is the root of this linear polynomial.
    Root(usize, Arc<Poly>),
    /// Some value of the variable will do.
    Search(usize),
}

impl From<Formula> for Case {
    fn from(formula: Formula) -> Self {
        Self { formula, restore: Restore::Nothing }
    }
}

impl Walk<'_, '_> {
    pub fn simplify(&mut self, formula: &Formula, guard: &Formula, watch: &Watch) -> Result<Formula> {
        match self.tactic.thorough {
            true => self.session.simplifier.thoroughly(formula, guard, watch),
            false => self.session.simplifier.simplify(formula, watch),
        }
    }

    /// The answer from a list of the solutions, if they are finitely many and soon found.
    pub fn listing(&mut self, question: &Question, watch: &Watch) -> Result<Option<Answer>> {
        let steps = shares::LISTING * self.session.effort;
        Ok(watch.trial(steps, |watch| by_listing(question, self.session, watch))?.flatten())
    }

    /// The inner method's answer, if it comes cheaply.
    pub fn probe(&mut self, question: &Question, watch: &Watch) -> Result<Option<Answer>> {
        let variables: FxHashSet<_> =
            question.formula().atoms().flat_map(|atom| atom.poly.support()).collect();
        if variables.len() > PROBE_VARIABLES {
            return Ok(None);
        }
        let steps = shares::PROBE * self.session.effort;
        let answer = watch
            .trial(steps, |watch| self.inner.attempt(question, self.session, watch)?.or_fail())?
            .flatten();
        if answer.is_none() {
            self.session.forget_attempts(question);
        }
        Ok(answer)
    }
}
