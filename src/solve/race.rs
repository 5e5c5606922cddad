//! Running the lanes of the portfolio in rounds, side by side if there are threads.
//!
//! Lanes share nothing, and efforts are counted. So what a lane does in a round is the same on any
//! machine, and so is the winner: the first lane to answer in the first round in which any does.

use std::sync::Mutex;

use super::portfolio::Lane;
use super::session::{Answer, Question, Session};
use crate::control::{Attempt, CancelToken, Rare, Watch, Workers, with_stack};
use crate::error::{Error, ErrorKind, Result};
use crate::problem::Method;
use crate::real::lock;

/// A method may spend this many times the effort of one decomposition, since it may need several.
const DECOMPOSITIONS_PER_ATTEMPT: f64 = 4.0;

static ALONE: Workers = Workers::NONE;

pub(super) struct Win {
    pub answer: Answer,
    pub method: Method,
    /// The effort of the last round.
    pub effort: f64,
}

struct Runner<'a> {
    lane: Lane,
    session: Session<'a>,
    round: u32,
    /// Why its last method dropped out.
    failure: Option<Error>,
}

pub(super) fn race(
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

/// Moves the method that a test has forced into a lane of its own.
fn take_forced(lanes: &mut [Lane], watch: &Watch) -> Option<Lane> {
    let places =
        lanes.iter().enumerate().flat_map(|(lane, all)| (0..all.methods.len()).map(move |at| (lane, at)));
    let (_, (lane, at)) = places.enumerate().find(|&(number, _)| watch.forces(Rare::Method(number)))?;
    Some(Lane { choice: lanes[lane].choice, methods: vec![lanes[lane].methods.remove(at)] })
}

/// These lanes have few methods, and each goes through many pieces.
fn head_start(lane: Method) -> f64 {
    match lane {
        Method::Substitution => 4.0,
        Method::Critical => 16.0,
        _ => 1.0,
    }
}

fn run(lanes: Vec<Lane>, question: &Question, session: &Session<'_>, watch: &Watch) -> Result<Win> {
    let runner = |lane: Lane| {
        let mut session = session.clone();
        session.effort *= head_start(lane.choice);
        Mutex::new(Runner { lane, session, round: 1, failure: None })
    };
    let (mut runners, mut failure): (Vec<_>, _) = (lanes.into_iter().map(runner).collect(), None);
    while !runners.is_empty() {
        let recalls: Vec<_> = runners.iter().map(|_| CancelToken::new()).collect();
        let run = |&at: &usize| {
            let mut runner = lock(&runners[at]);
            runner.session.workers = if runners.len() > 1 { &ALONE } else { session.workers };
            let win =
                watch.until(&recalls[at], |watch| with_stack(|| runner.round(question, watch)))?.flatten();
            recalls[at + 1..].iter().filter(|_| win.is_some()).for_each(CancelToken::cancel);
            Ok(win)
        };
        let places: Vec<_> = (0..runners.len()).collect();
        if let Some(win) = session.workers.map(&places, watch, |_| (), run)?.into_iter().flatten().next() {
            return Ok(win);
        }
        for runner in runners.extract_if(.., |runner| lock(runner).lane.methods.is_empty()) {
            // That a method does not apply says least.
            failure = failure
                .filter(|error: &Error| error.kind() != ErrorKind::Invalid)
                .or(lock(&runner).failure.take());
        }
    }
    Err(failure
        .unwrap_or_else(|| Error::invalid("the method that was asked for does not answer this question")))
}

impl Runner<'_> {
    fn round(&mut self, question: &Question, watch: &Watch) -> Result<Option<Win>> {
        let (effort, mut at) = (self.session.effort, 0);
        while let Some(method) = self.lane.methods.get_mut(at) {
            let steps = DECOMPOSITIONS_PER_ATTEMPT * effort * method.share(question);
            let name = method.name();
            let attempt = |watch: &Watch| Ok(method.attempt(question, &mut self.session, watch)?.into());
            match watch.turn(&name, self.round, steps, attempt)? {
                Attempt::Answered(answer) => {
                    return Ok(Some(Win { answer, method: self.lane.choice, effort }));
                }
                Attempt::GaveUp => at += 1,
                Attempt::Withdrew(error) => {
                    self.lane.methods.remove(at);
                    self.failure = Some(error);
                }
            }
        }
        self.round += 1;
        self.session.next_round();
        Ok(None)
    }
}
