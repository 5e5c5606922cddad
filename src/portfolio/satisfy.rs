//! Finding values that make a formula true, by whichever methods the options allow.

use super::race::race;
use super::table::{Contest, early_search_share, lanes};
use crate::control::{Attempt, Watch};
use crate::error::Result;
use crate::method::{Procedure, Question, Searching, Session, check_witness, shares};
use crate::problem::{Formula, Method};
use crate::real::Model;
use crate::rewrite::opened;

/// The result of [`satisfy`].
pub(crate) struct Satisfaction {
    /// `None` if there is no model.
    pub model: Option<Model>,
    /// The effort of the round that settled the question.
    pub effort: f64,
}

/// Looks for values of the free variables, and of those under the outer `exists`, that make the formula true.
/// They are checked exactly against the formula as it was given.
pub(crate) fn satisfy(formula: &Formula, session: &mut Session<'_>, watch: &Watch) -> Result<Satisfaction> {
    let found = unchecked(formula, session, watch)?;
    if let Some(model) = &found.model {
        check_witness(formula, model, session.names.len(), watch)?;
    }
    Ok(found)
}

fn unchecked(formula: &Formula, session: &mut Session<'_>, watch: &Watch) -> Result<Satisfaction> {
    let formula = opened(formula);
    let mut lanes = lanes(Contest::Answer, session.options);
    let search_lane = lanes.iter_mut().find(|lane| lane.method == Method::Search);
    let mut searching = Searching::default();
    if search_lane.is_some()
        && let Some(share) = early_search_share(&formula)
    {
        let effort = share * session.effort;
        let question = Question::Satisfy(formula.clone());
        let attempt = |watch: &Watch| searching.attempt(&question, session, watch);
        if let Attempt::Answered(answer) = watch.turn(&"search/early", 1, shares::TURN * effort, attempt)? {
            return Ok(Satisfaction { model: answer.model()?, effort });
        }
    }
    let question = Question::Satisfy(session.simplifier.simplify(&formula, watch)?);
    if let Some(lane) = search_lane {
        lane.entrants[0].procedure = Box::new(searching.resumed_for(&question));
    }
    let win = race(lanes, &question, session, watch)?;
    Ok(Satisfaction { model: win.answer.model()?, effort: win.effort })
}
