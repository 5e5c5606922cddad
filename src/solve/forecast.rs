//! How a question would be answered, for `explain`.

use crate::error::{ErrorKind, Result};
use crate::method::shares::FORECAST_STEPS;
use crate::method::{PartialCad, Question, whole_cad, with_session};
use crate::portfolio::{Contest, lanes, race};
use crate::problem::{Formula, Method, Options, Problem};
use crate::rewrite::opened;

/// The partial CAD that answers the problem in one piece. Its plan says which method would answer, and why.
/// Also gives the simplified formula that it is for, with the names of its variables.
pub(crate) fn forecast(problem: &Problem, options: &Options) -> Result<(PartialCad, Formula, Vec<String>)> {
    // An effort that threads share would run out at no fixed place.
    let mut alone = Options { threads: 1, ..options.clone() };
    alone.limits.cells = None;
    let (method, why) = with_session(problem, &alone, |formula, session, watch| {
        let entrants = lanes(Contest::Answer, session.options);
        let names: Vec<_> = entrants.iter().map(|lane| lane.method.name()).collect();
        if let [only] = &entrants[..] {
            return Ok((only.method, format!("the method is {}, as the options allow no other", names[0])));
        }
        let question = match formula.free_variables().is_empty() {
            true => Question::Satisfy(session.simplifier.simplify(&opened(&formula), watch)?),
            false => {
                let formula = session.simplifier.simplify(&formula, watch)?;
                Question::Eliminate { formula, guard: Formula::Const(true), generic: false }
            }
        };
        let all = names.join(", ");
        Ok(match watch.trial(FORECAST_STEPS, |watch| race(entrants, &question, session, watch)) {
            Ok(Some(win)) => {
                let name = win.method.name();
                let effort = win.effort;
                (
                    win.method,
                    format!(
                        "the method is {name}: of {all}, it is the first to answer, at an effort of {effort}"
                    ),
                )
            }
            Err(error) if !matches!(error.kind(), ErrorKind::MemoryLimit | ErrorKind::TooLarge) => {
                return Err(error);
            }
            _ => (
                Method::Global,
                format!("no method answers in {FORECAST_STEPS} steps; {all} would race on with more"),
            ),
        })
    })?;
    let options = if method == Method::Global { options } else { &alone };
    with_session(problem, options, |formula, session, watch| {
        let formula = session.simplifier.simplify(&formula, watch)?;
        let projected = match method {
            Method::Global => Some(whole_cad(&formula, true, session, watch)?),
            _ => watch.trial(FORECAST_STEPS, |watch| whole_cad(&formula, true, session, watch))?,
        };
        let shown = match (&projected, method) {
            (_, Method::Global) => None,
            (Some(_), _) => Some("what follows is the global projection, which that method does without"),
            (None, _) => Some("the global projection is too large to show, so only the input's factors are"),
        };
        let mut cad = projected.map_or_else(|| whole_cad(&formula, false, session, watch), Ok)?;
        cad.plan.reasons.splice(0..0, [why].into_iter().chain(shown.map(String::from)));
        Ok((cad, formula, session.names.to_vec()))
    })
}
