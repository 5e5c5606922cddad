//! What every method implements: a value that is asked a question, and answers or gives up.

use super::question::{Answer, Question, Verdict};
use super::session::Session;
use crate::control::{Attempt, Watch};
use crate::error::{Error, Result};
use crate::problem::Formula;

/// A decision or elimination procedure, with its settings.
pub(crate) trait Procedure: Send {
    /// Answers within the effort of `watch`. A procedure that gives up is asked again with more, and may keep
    /// what it has learnt. To pass on the error of a spent effort is to give up.
    fn attempt(
        &mut self,
        question: &Question,
        session: &mut Session<'_>,
        watch: &Watch,
    ) -> Result<Attempt<Answer>>;
}

/// For procedures that hand a part of their question to another.
impl dyn Procedure + '_ {
    pub fn satisfy(
        &mut self,
        formula: &Formula,
        session: &mut Session<'_>,
        watch: &Watch,
    ) -> Result<Verdict> {
        let question = Question::Satisfy(formula.clone());
        match self.attempt(&question, session, watch)?.or_fail()? {
            Some(answer) => answer.verdict(),
            None => Ok(Verdict::Unknown),
        }
    }

    /// Ends the trial that it runs in if the procedure gives up.
    pub fn eliminate(
        &mut self,
        question: Question,
        session: &mut Session<'_>,
        watch: &Watch,
    ) -> Result<Formula> {
        if let Some(known) = session.answers.get(&question) {
            return known.clone().formula();
        }
        let answer = self.attempt(&question, session, watch)?.or_fail()?.ok_or_else(Error::spent)?;
        session.answers.insert(question, answer.clone());
        answer.formula()
    }
}

/// Procedures that are asked one after another, each with the effort of one decomposition.
pub(crate) struct InTurn(pub Vec<Box<dyn Procedure>>);

impl Procedure for InTurn {
    fn attempt(
        &mut self,
        question: &Question,
        session: &mut Session<'_>,
        watch: &Watch,
    ) -> Result<Attempt<Answer>> {
        for procedure in &mut self.0 {
            match watch.trial(session.effort, |watch| procedure.attempt(question, session, watch))? {
                None | Some(Attempt::GaveUp) => {}
                Some(ended) => return Ok(ended),
            }
        }
        Ok(Attempt::GaveUp)
    }
}

/// Answers a question of its own, whatever it is asked.
pub(crate) struct Instead {
    pub question: Question,
    pub inner: Box<dyn Procedure>,
}

impl Procedure for Instead {
    fn attempt(&mut self, _: &Question, session: &mut Session<'_>, watch: &Watch) -> Result<Attempt<Answer>> {
        self.inner.attempt(&self.question, session, watch)
    }
}
