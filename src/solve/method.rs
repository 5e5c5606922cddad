//! What every solving method is: a value that is asked a question, and answers or gives up.

use super::session::{Answer, Question, Session};
use crate::control::Watch;
use crate::error::{Error, Result};
use crate::problem::Formula;
use crate::real::Model;

/// `None` if the effort was not enough, and `Some(None)` if there is no model.
pub(super) type Verdict = Option<Option<Model>>;

pub(super) trait Method: Send {
    /// Answers within the effort of `watch`. A method gives up with `None`, or by passing on the error of
    /// a spent effort, and is then asked again with more: it may keep what it has learnt. If it never
    /// could answer, it fails with an error of the kind `Invalid`.
    fn attempt(
        &mut self,
        question: &Question,
        session: &mut Session<'_>,
        watch: &Watch,
    ) -> Result<Option<Answer>>;

    /// What the statistics call it.
    fn name(&self) -> String;

    /// How many times the usual effort it is given for the question.
    fn share(&self, _: &Question) -> f64 {
        1.0
    }
}

/// Methods that are asked one after another, each with the effort of one decomposition.
pub(super) struct InTurn(pub Vec<Box<dyn Method>>);

impl Method for InTurn {
    fn name(&self) -> String {
        "cad".into()
    }

    fn attempt(
        &mut self,
        question: &Question,
        session: &mut Session<'_>,
        watch: &Watch,
    ) -> Result<Option<Answer>> {
        for method in &mut self.0 {
            if let Some(Some(answer)) =
                watch.trial(session.effort, |watch| method.attempt(question, session, watch))?
            {
                return Ok(Some(answer));
            }
        }
        Ok(None)
    }
}

/// For methods that hand a part of their question to another.
impl dyn Method + '_ {
    pub fn satisfy(
        &mut self,
        formula: &Formula,
        session: &mut Session<'_>,
        watch: &Watch,
    ) -> Result<Verdict> {
        self.attempt(&Question::Satisfy(formula.clone()), session, watch)?.map(Answer::model).transpose()
    }

    /// Ends the trial that it runs in if the method gives up.
    pub fn eliminate(
        &mut self,
        question: Question,
        session: &mut Session<'_>,
        watch: &Watch,
    ) -> Result<Formula> {
        if let Some(known) = session.answers.get(&question) {
            return known.clone().formula();
        }
        let answer = self.attempt(&question, session, watch)?.ok_or_else(Error::spent)?;
        session.answers.insert(question, answer.clone());
        answer.formula()
    }
}
