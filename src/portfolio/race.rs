//! Running the lanes of the portfolio in rounds, side by side if there are threads.
//!
//! Lanes share nothing, and efforts are counted. So what a lane does in a round is the same on any
//! machine, and so is the winner: the first lane to answer in the first round in which any does.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use super::table::{Lane, Share, search_share};
use crate::control::{Attempt, CancelToken, Rare, Watch, Workers, with_stack};
use crate::error::{Error, ErrorKind, Result};
use crate::method::{Answer, Question, Session, shares};
use crate::problem::Method;
use crate::real::lock;

static ALONE: Workers = Workers::NONE;

/// The result of a race.
pub(crate) struct Win {
    pub answer: Answer,
    pub method: Method,
    /// The effort of the last round.
    pub effort: f64,
}

/// A lane in the middle of a race.
struct LaneState<'a> {
    lane: Lane,
    session: Session<'a>,
    round: u32,
    /// What counts against the cell limit in this lane.
    cells: Arc<AtomicU64>,
    /// Why the last entrant to withdraw did so.
    failure: Option<Error>,
}

/// Runs rounds until an entrant answers, or all have withdrawn.
pub(crate) fn race(
    mut lanes: Vec<Lane>,
    question: &Question,
    session: &Session<'_>,
    watch: &Watch,
) -> Result<Win> {
    if let Some(lane) = take_forced(&mut lanes, watch) {
        match run(vec![lane], question, session, watch) {
            Err(error) if error.kind() == ErrorKind::Invalid => {}
            result => return result,
        }
    }
    run(lanes, question, session, watch)
}

/// Moves the entrant that a test has forced into a lane of its own.
fn take_forced(lanes: &mut [Lane], watch: &Watch) -> Option<Lane> {
    let mut number = 0;
    for lane in lanes {
        for at in 0..lane.entrants.len() {
            if watch.forces(Rare::Method(number)) {
                return Some(Lane { entrants: vec![lane.entrants.remove(at)], ..*lane });
            }
            number += 1;
        }
    }
    None
}

fn run(lanes: Vec<Lane>, question: &Question, session: &Session<'_>, watch: &Watch) -> Result<Win> {
    let mut states: Vec<_> =
        lanes.into_iter().map(|lane| Mutex::new(LaneState::new(lane, session, watch.cells()))).collect();
    let mut failure: Option<Error> = None;
    while !states.is_empty() {
        if let Some(win) = round(&states, question, session.workers, watch)? {
            return Ok(win);
        }
        for state in states.extract_if(.., |state| lock(state).lane.entrants.is_empty()) {
            // That a method does not apply says least, so any other reason replaces it.
            if failure.as_ref().is_none_or(|error| error.kind() == ErrorKind::Invalid) {
                failure = lock(&state).failure.take();
            }
        }
    }
    Err(failure
        .unwrap_or_else(|| Error::invalid("the method that was asked for does not answer this question")))
}

/// Gives each lane one round. A lane that answers stops those after it, whose answers could not win.
/// One that reaches the cell limit ends the race only if none answers, whichever gets there first.
fn round<'a>(
    states: &[Mutex<LaneState<'a>>],
    question: &Question,
    workers: &'a Workers,
    watch: &Watch,
) -> Result<Option<Win>> {
    let stops: Vec<_> = states.iter().map(|_| CancelToken::new()).collect();
    let run_lane = |&at: &usize| {
        let mut state = lock(&states[at]);
        state.session.workers = if states.len() > 1 { &ALONE } else { workers };
        let cells = state.cells.clone();
        match watch.until(&stops[at], &cells, |watch| with_stack(|| state.round(question, watch))) {
            Ok(Some(Some(win))) => {
                stops[at + 1..].iter().for_each(CancelToken::cancel);
                Ok(Some(Ok((win, cells.load(Relaxed)))))
            }
            Ok(_) => Ok(None),
            Err(limit) if limit.kind() == ErrorKind::CellLimit => Ok(Some(Err(limit))),
            Err(error) => Err(error),
        }
    };
    let places: Vec<_> = (0..states.len()).collect();
    let ends = workers.map(&places, watch, |_| (), run_lane)?;
    let Some(end) = ends.into_iter().flatten().min_by_key(Result::is_err) else { return Ok(None) };
    let (win, cells) = end?;
    watch.adopt_cells(cells);
    Ok(Some(win))
}

impl<'a> LaneState<'a> {
    fn new(lane: Lane, session: &Session<'a>, cells: u64) -> Self {
        let mut session = session.clone();
        if let Share::Times(factor) = lane.share {
            session.effort *= factor;
        }
        Self { lane, session, round: 1, cells: Arc::new(cells.into()), failure: None }
    }

    /// Gives each entrant one turn.
    fn round(&mut self, question: &Question, watch: &Watch) -> Result<Option<Win>> {
        let effort = self.session.effort;
        let steps = match self.lane.share {
            Share::Times(_) => shares::TURN * effort,
            Share::BySize => shares::TURN * effort * search_share(question.formula()),
        };
        let mut at = 0;
        while let Some(entrant) = self.lane.entrants.get_mut(at) {
            let attempt = |watch: &Watch| entrant.procedure.attempt(question, &mut self.session, watch);
            match watch.turn(&entrant.name, self.round, steps, attempt)? {
                Attempt::Answered(answer) => {
                    return Ok(Some(Win { answer, method: self.lane.method, effort }));
                }
                Attempt::GaveUp => at += 1,
                Attempt::Withdrew(error) => {
                    self.lane.entrants.remove(at);
                    self.failure = Some(error);
                }
            }
        }
        self.round += 1;
        self.session.next_round();
        Ok(None)
    }
}
