//! The schedule: the algebraic method and the CAD in turn, each round with four times the effort.

use crate::control::{Attempt, Watch};
use crate::error::{Error, Result};
use crate::method::Session;
use crate::problem::Method;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Way {
    Algebra,
    Cad,
}

/// Asks `job` by each way, first with so many steps, until one answers. It gives `None` if that way never could.
///
/// Neither keeps anything from one round to the next, so the likely way should start with plenty.
pub(super) fn in_turns<T>(
    question: &str,
    ways: [(Way, f64); 2],
    session: &mut Session<'_>,
    watch: &Watch,
    mut job: impl FnMut(Way, &mut Session<'_>, &Watch) -> Result<Option<T>>,
) -> Result<T> {
    let mut ways = Vec::from(ways);
    match session.options.method {
        Method::Global => ways.retain(|&(way, _)| way == Way::Cad),
        Method::Substitution => ways.retain(|&(way, _)| way == Way::Algebra),
        _ => {}
    }
    let unsuited =
        || Error::invalid("the method `substitution` needs equations with finitely many complex solutions");
    let mut round = 0;
    loop {
        round += 1;
        for (way, first) in ways.clone() {
            let steps = if ways.len() == 1 {
                f64::INFINITY
            } else {
                first * f64::from(1_u32 << round.min(30)).powi(2) / 4.0
            };
            let name = format!("{question}/{}", if way == Way::Cad { "cad" } else { "algebra" });
            let attempt = |watch: &Watch| {
                Ok(job(way, session, watch)?.map_or_else(|| Attempt::Withdrew(unsuited()), Attempt::Answered))
            };
            match watch.turn(&name, round, steps, attempt)? {
                Attempt::Answered(answer) => return Ok(answer),
                Attempt::GaveUp => {}
                Attempt::Withdrew(error) if ways.len() == 1 => return Err(error),
                Attempt::Withdrew(_) => ways.retain(|&(other, _)| other != way),
            }
        }
    }
}
