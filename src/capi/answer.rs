//! The one kind of handle for the answer to a question. It can gain parts, where loose results cannot.

use super::boundary::{Out, array, call, creating, free_deep, given, returning};
use super::constants::Choice;
use super::handles::{subcad_list, subcad_real};
use super::problem::{ask, options_of, subcad_problem};
use super::questions::{give_witness, subcad_elimination};
use super::solver::{copies, copy, subcad_solver};
use super::statistics::subcad_statistics;
use super::text::subcad_error;
use crate::{Decision, Elimination, Error, Form, Measure, Optimum, Options, Result, Statistics};

/// A decision, an optimum, an elimination or a measure, with what is known of how it was found. It cannot be changed.
pub struct subcad_answer {
    found: Found,
    statistics: Statistics,
}

pub(super) enum Found {
    Decision(Decision),
    Optimum(Optimum),
    Elimination(Elimination),
    Measure(Measure),
}

impl subcad_answer {
    /// Puts the question under the `options`, with a record of its own unless they have one.
    pub(super) fn new(options: &Options, question: impl FnOnce(&Options) -> Result<Found>) -> Result<Self> {
        let mut options = options.clone();
        let statistics = options.limits.statistics.get_or_insert_default().clone();
        Ok(Self { found: question(&options)?, statistics })
    }
}

pub(super) fn found(answer: Option<&subcad_answer>) -> Result<&Found> {
    Ok(&given(answer, "answer")?.found)
}

/// As `subcad_decide`, for an answer that has a truth, and may have a witness.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_decide_answer(
    problem: Option<&subcad_problem>,
    result: *mut *mut subcad_answer,
    error: *mut *mut subcad_error,
) -> i32 {
    let answer = || {
        ask(problem, |problem, options| {
            subcad_answer::new(options, |options| crate::decide(problem, options).map(Found::Decision))
        })
    };
    unsafe { creating(result, error, answer) }
}

/// As `subcad_solver_check`, for an answer like that of `subcad_decide_answer`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_solver_check_answer(
    solver: Option<&subcad_solver>,
    assumptions: *const Option<&subcad_problem>,
    assumption_count: u64,
    options: Option<&subcad_problem>,
    result: *mut *mut subcad_answer,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        creating(result, error, || {
            let assumptions = copies(array(assumptions, assumption_count, "assumptions")?)?;
            let solver = copy(solver)?;
            subcad_answer::new(&options_of(options), |options| {
                solver.check(&assumptions, options).map(Found::Decision)
            })
        })
    }
}

/// As `subcad_optimize`, for an answer that has an optimum, and may have a witness.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_optimize_answer(
    problem: Option<&subcad_problem>,
    result: *mut *mut subcad_answer,
    error: *mut *mut subcad_error,
) -> i32 {
    let answer = || {
        ask(problem, |problem, options| {
            subcad_answer::new(options, |options| crate::optimize(problem, options).map(Found::Optimum))
        })
    };
    unsafe { creating(result, error, answer) }
}

/// As `subcad_eliminate`, for an answer that has an elimination.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_eliminate_answer(
    problem: Option<&subcad_problem>,
    form: i32,
    result: *mut *mut subcad_answer,
    error: *mut *mut subcad_error,
) -> i32 {
    let answer = || {
        ask(problem, |problem, options| {
            subcad_answer::new(options, |options| {
                crate::eliminate(problem, options, Form::decode(form)?).map(Found::Elimination)
            })
        })
    };
    unsafe { creating(result, error, answer) }
}

/// The truth of a decision. Fails for any other answer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_answer_truth(
    answer: Option<&subcad_answer>,
    result: *mut i32,
    error: *mut *mut subcad_error,
) -> i32 {
    let truth = || match found(answer)? {
        Found::Decision(decision) => Ok(decision.truth.into()),
        _ => Err(Error::invalid("the answer is not a decision, so it has no truth")),
    };
    unsafe { returning(result, error, truth) }
}

/// The `status` and the optional `value` of an optimum, as from `subcad_optimize`. Fails for any other answer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_answer_optimum(
    answer: Option<&subcad_answer>,
    status: *mut i32,
    value: *mut *mut subcad_real,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        call(error, || {
            let value = Out::handle(value);
            let status = Out::value(status).required("status")?;
            let Found::Optimum(optimum) = found(answer)? else {
                return Err(Error::invalid("the answer is not an optimum"));
            };
            status.set(optimum.status.code());
            if let Some(best) = &optimum.value {
                value.give(|| subcad_real(best.clone()));
            }
            Ok(())
        })
    }
}

/// The optional `names` and `values` of the witness, as from `subcad_decide`. They are NULL if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_answer_witness(
    answer: Option<&subcad_answer>,
    names: *mut *mut subcad_list,
    values: *mut *mut subcad_list,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        call(error, || {
            let names = Out::handle(names);
            let values = Out::handle(values);
            match found(answer)? {
                Found::Decision(Decision { witness, .. }) | Found::Optimum(Optimum { witness, .. }) => {
                    give_witness(witness, &names, &values)
                }
                _ => {}
            }
            Ok(())
        })
    }
}

/// The formula of an elimination. Fails for any other answer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_answer_elimination(
    answer: Option<&subcad_answer>,
    result: *mut *mut subcad_elimination,
    error: *mut *mut subcad_error,
) -> i32 {
    let elimination = || match found(answer)? {
        Found::Elimination(elimination) => Ok(subcad_elimination(elimination.clone())),
        _ => Err(Error::invalid("the answer is not an elimination, so it has no formula")),
    };
    unsafe { creating(result, error, elimination) }
}

/// The record that the question added to: that of `subcad_problem_set_statistics`, or else one of its own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_answer_statistics(
    answer: Option<&subcad_answer>,
    result: *mut *mut subcad_statistics,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || Ok(subcad_statistics(given(answer, "answer")?.statistics.clone()))) }
}

#[unsafe(no_mangle)]
pub extern "C" fn subcad_answer_free(answer: Option<Box<subcad_answer>>) {
    free_deep(answer);
}
