//! The record of what the engine did.

use super::boundary::{Out, call, creating, given, returning};
use super::constants::Choice;
use super::problem::{changing, subcad_problem};
use super::text::{subcad_error, subcad_string};
use crate::{Error, Options, Statistics, Work};

/// A record of what the engine did, to find out why an answer is slow. It can be read while calls add to it.
/// On one thread it is the same on any machine. Its names and figures may change between releases.
pub struct subcad_statistics(pub(super) Statistics);

/// An empty record.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_statistics_new(
    result: *mut *mut subcad_statistics,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || Ok(subcad_statistics(Statistics::new()))) }
}

/// Makes each later computation add to the record, even one that fails. NULL removes the record.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_set_statistics(
    problem: *mut subcad_problem,
    statistics: Option<&subcad_statistics>,
    error: *mut *mut subcad_error,
) -> i32 {
    let change = |_: &mut _, options: &mut Options| {
        options.limits.statistics = statistics.map(|statistics| statistics.0.clone());
        Ok(())
    };
    unsafe { changing(problem, error, change) }
}

/// A table for people, with a line for each turn.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_statistics_text(
    statistics: Option<&subcad_statistics>,
    result: *mut *mut subcad_string,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || Ok(subcad_string::new(&given(statistics, "statistics")?.0))) }
}

fn give_work(work: Work, [resultants, cells, conflicts]: &[Out<u64>; 3]) {
    resultants.set(work.resultants);
    cells.set(work.cells);
    conflicts.set(work.conflicts);
}

/// All the work so far: the resultants and discriminants that were begun, the cells as the cell limit counts
/// them, and the conflicts of the search. Each is optional.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_statistics_work(
    statistics: Option<&subcad_statistics>,
    resultants: *mut u64,
    cells: *mut u64,
    conflicts: *mut u64,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        call(error, || {
            let counts = [resultants, cells, conflicts].map(|count| Out::value(count));
            give_work(given(statistics, "statistics")?.0.work(), &counts);
            Ok(())
        })
    }
}

/// How many turns have begun. A turn is one attempt by one entrant, which is a method with its settings.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_statistics_turn_count(
    statistics: Option<&subcad_statistics>,
    result: *mut u64,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { returning(result, error, || Ok(given(statistics, "statistics")?.0.turn_count() as u64)) }
}

/// Turn number `at`, from 0: its entrant's name, its round from 1, the steps that it used, one of
/// `SUBCAD_OUTCOME_*`, and its part of `subcad_statistics_work`. Each is optional.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_statistics_turn(
    statistics: Option<&subcad_statistics>,
    at: u64,
    entrant: *mut *mut subcad_string,
    round: *mut u32,
    steps: *mut u64,
    outcome: *mut i32,
    resultants: *mut u64,
    cells: *mut u64,
    conflicts: *mut u64,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        call(error, || {
            let entrant = Out::handle(entrant);
            let round = Out::value(round);
            let steps = Out::value(steps);
            let outcome = Out::value(outcome);
            let counts = [resultants, cells, conflicts].map(|count| Out::value(count));
            let statistics = &given(statistics, "statistics")?.0;
            let Some(turn) = usize::try_from(at).ok().and_then(|at| statistics.turn(at)) else {
                let count = statistics.turn_count();
                return Err(Error::invalid(format!(
                    "there is no turn {at}: there are {count}, counted from 0"
                )));
            };
            entrant.give(|| subcad_string::new(&turn.entrant));
            round.set(turn.round);
            steps.set(turn.steps);
            outcome.set(turn.outcome.code());
            give_work(turn.work, &counts);
            Ok(())
        })
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn subcad_statistics_free(statistics: Option<Box<subcad_statistics>>) {
    drop(statistics);
}
