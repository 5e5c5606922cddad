//! A problem's options and limits.

use std::ffi::c_void;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

use super::boundary::{UserData, creating};
use super::constants::{Choice, SUBCAD_PHASE_LIFTING, SUBCAD_PHASE_PROJECTION};
use super::problem::{changing, subcad_problem};
use super::text::subcad_error;
use crate::control::Workers;
use crate::plan::check_layers;
use crate::{CancelToken, Error, Limits, Options, Phase, Progress, Result, Shard};

/// Sets the option that `field` picks, unless its new value is an error.
///
/// # Safety
/// As for [`changing`].
unsafe fn setting<T>(
    problem: *mut subcad_problem,
    error: *mut *mut subcad_error,
    field: fn(&mut Options) -> &mut T,
    value: Result<T>,
) -> i32 {
    unsafe { changing(problem, error, |_, options| value.map(|value| *field(options) = value)) }
}

fn flag(value: i32) -> Result<bool> {
    if matches!(value, 0 | 1) {
        Ok(value == 1)
    } else {
        Err(Error::invalid(format!("a truth value must be 0 or 1, not {value}")))
    }
}

/// One of `SUBCAD_INVARIANCE_*`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_set_invariance(
    problem: *mut subcad_problem,
    invariance: i32,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { setting(problem, error, |options| &mut options.invariance, Choice::decode(invariance)) }
}

/// One of `SUBCAD_PROJECTION_*`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_set_projection(
    problem: *mut subcad_problem,
    projection: i32,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { setting(problem, error, |options| &mut options.projection, Choice::decode(projection)) }
}

/// One of `SUBCAD_CONSTRAINTS_*`: which equations serve as constraints, beside those that are declared.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_set_constraints(
    problem: *mut subcad_problem,
    constraints: i32,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { setting(problem, error, |options| &mut options.constraints, Choice::decode(constraints)) }
}

/// One of `SUBCAD_ORDER_*`: how to order the variables, where the engine is free to.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_set_order(
    problem: *mut subcad_problem,
    heuristic: i32,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { setting(problem, error, |options| &mut options.order, Choice::decode(heuristic)) }
}

/// One of `SUBCAD_METHOD_*`: how to decide, eliminate and optimise.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_set_method(
    problem: *mut subcad_problem,
    method: i32,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { setting(problem, error, |options| &mut options.method, Choice::decode(method)) }
}

/// Asks only for the cells of this many top dimensions, of space or of the variety. 0 asks for all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_set_layers(
    problem: *mut subcad_problem,
    layers: u32,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        changing(problem, error, |problem, options| {
            let layers = Some(layers as usize).filter(|&layers| layers > 0);
            // Without a declared order, more variables may come. A computation checks again.
            layers
                .filter(|_| problem.declared.is_some())
                .map_or(Ok(()), |layers| check_layers(layers, problem.variables.len(), options.variety))?;
            options.layers = layers;
            Ok(())
        })
    }
}

/// Asks only for the cells on which the constraint is zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_set_variety(
    problem: *mut subcad_problem,
    variety: i32,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { setting(problem, error, |options| &mut options.variety, flag(variety)) }
}

/// Asks only for the cells on which the problem is true.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_set_solutions(
    problem: *mut subcad_problem,
    solutions: i32,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { setting(problem, error, |options| &mut options.solutions, flag(solutions)) }
}

/// With three or more variables, makes adjacency, components and paths go by the top cells and their walls
/// alone. That is quicker, but not exact.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_set_walls(
    problem: *mut subcad_problem,
    walls: i32,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { setting(problem, error, |options| &mut options.walls, flag(walls)) }
}

/// Asks only for part `index` of `count`, counted from 0. Part 0 of 1 is the whole.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_set_shard(
    problem: *mut subcad_problem,
    index: u32,
    count: u32,
    error: *mut *mut subcad_error,
) -> i32 {
    let shard = Shard { index, count };
    unsafe { setting(problem, error, |options| &mut options.shard, shard.check().map(|()| Some(shard))) }
}

/// The size of each computation's own thread pool. With 1, the default, no thread is started.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_set_threads(
    problem: *mut subcad_problem,
    threads: u32,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        setting(
            problem,
            error,
            |options| &mut options.threads,
            Workers::check_count(threads as usize).map(|()| threads as usize),
        )
    }
}

/// Wall-clock time for one call, or for the life of a stream. 0 means no limit. A stop takes effect
/// within 250 ms, inside FLINT too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_set_time_limit(
    problem: *mut subcad_problem,
    seconds: f64,
    error: *mut *mut subcad_error,
) -> i32 {
    let limit = match seconds >= 0.0 {
        true => Ok(Duration::try_from_secs_f64(seconds).ok().filter(|_| seconds > 0.0)),
        false => Err(Error::invalid(format!("the time limit must be 0 or more seconds, not {seconds}"))),
    };
    unsafe { setting(problem, error, |options| &mut options.limits.time, limit) }
}

/// The most cells to return or, where the answer is not cells, to visit. 0 means no limit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_set_cell_limit(
    problem: *mut subcad_problem,
    cells: u64,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        setting(
            problem,
            error,
            |options| &mut options.limits.cells,
            Ok(Some(cells).filter(|&cells| cells > 0)),
        )
    }
}

/// The bytes that one call may hold, or 0 for no limit of your own. With or without one, a call stops when it
/// has taken three quarters of what the process could still get.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_set_memory_limit(
    problem: *mut subcad_problem,
    bytes: u64,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        setting(
            problem,
            error,
            |options| &mut options.limits.memory,
            Ok(Some(bytes).filter(|&bytes| bytes > 0)),
        )
    }
}

/// Stops computations from another thread or a signal handler. Once cancelled, it stays cancelled.
pub struct subcad_cancel_token(CancelToken);

#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_cancel_token_new(
    result: *mut *mut subcad_cancel_token,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || Ok(subcad_cancel_token(CancelToken::new()))) }
}

/// Only stores a flag, so it is safe in a signal handler. Does nothing for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn subcad_cancel_token_cancel(token: Option<&subcad_cancel_token>) {
    if let Some(token) = token {
        token.0.cancel();
    }
}

/// 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn subcad_cancel_token_is_cancelled(token: Option<&subcad_cancel_token>) -> i32 {
    token.is_some_and(|token| token.0.is_cancelled()).into()
}

#[unsafe(no_mangle)]
pub extern "C" fn subcad_cancel_token_free(token: Option<Box<subcad_cancel_token>>) {
    drop(token);
}

/// NULL removes the token.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_set_cancel_token(
    problem: *mut subcad_problem,
    token: Option<&subcad_cancel_token>,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        setting(problem, error, |options| &mut options.limits.cancel, Ok(token.map(|token| token.0.clone())))
    }
}

/// Is told one of `SUBCAD_PHASE_*`, a rough fraction of that phase and the cells so far. Any result
/// but 0 cancels the computation. It must return: no exception and no `longjmp` may leave it.
pub type subcad_progress_callback =
    Option<unsafe extern "C" fn(data: *mut c_void, phase: i32, fraction: f64, cells: u64) -> i32>;

/// `callback` runs about 25 times a second, on the calling thread only. NULL removes it. `data` must
/// stay valid for as long as this problem, or a stream that was started from it, is computing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_set_progress(
    problem: *mut subcad_problem,
    callback: subcad_progress_callback,
    data: *mut c_void,
    error: *mut *mut subcad_error,
) -> i32 {
    let change = |_: &mut _, options: &mut Options| {
        report_to(&mut options.limits, callback, data);
        Ok(())
    };
    unsafe { changing(problem, error, change) }
}

pub(super) fn report_to(limits: &mut Limits, callback: subcad_progress_callback, data: *mut c_void) {
    let data = UserData(data);
    limits.progress = callback.map(|callback| {
        Arc::new(move |Progress { phase, fraction, cells }| {
            let (data, phase) = (
                &data,
                if phase == Phase::Projection { SUBCAD_PHASE_PROJECTION } else { SUBCAD_PHASE_LIFTING },
            );
            if unsafe { callback(data.0, phase, fraction, cells) } == 0 {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        }) as _
    });
}
