//! Incremental solving: a stack of assertions, and SMT-LIB scripts.

use std::ffi::c_char;
use std::sync::Mutex;

use super::boundary::{Out, array, call, creating, exclusive, free_deep, given, text};
use super::handles::{Item, subcad_list};
use super::problem::{options_of, snapshot, subcad_problem};
use super::questions::give_witness;
use super::text::{subcad_error, subcad_string};
use crate::real::lock;
use crate::{Error, Problem, Result, Script, Solver};

/// A stack of assertions, whose variables are matched by name. A question takes a copy.
pub struct subcad_solver(Mutex<Solver>);

pub(super) fn copy(solver: Option<&subcad_solver>) -> Result<Solver> {
    Ok(lock(&given(solver, "solver")?.0).clone())
}

pub(super) fn copies(assumptions: &[Option<&subcad_problem>]) -> Result<Vec<Problem>> {
    assumptions.iter().map(|&assumption| Ok(Problem::clone(&snapshot(assumption)?.0))).collect()
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_solver_new(
    result: *mut *mut subcad_solver,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || Ok(subcad_solver(Mutex::default()))) }
}

/// Asserts that `problem` is true. The optional `number` receives its place among the assertions in force, from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_solver_assert(
    solver: *mut subcad_solver,
    problem: Option<&subcad_problem>,
    number: *mut u64,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        call(error, || {
            let (number, (problem, _)) = (Out::value(number), snapshot(problem)?);
            number.set(lock(&given(solver.as_ref(), "solver")?.0).assert(&problem)? as u64);
            Ok(())
        })
    }
}

/// Opens a scope.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_solver_push(
    solver: *mut subcad_solver,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { call(error, || given(solver.as_ref(), "solver").map(|solver| lock(&solver.0).push())) }
}

/// Closes the last scope, and takes back what was asserted in it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_solver_pop(solver: *mut subcad_solver, error: *mut *mut subcad_error) -> i32 {
    unsafe { call(error, || lock(&given(solver.as_ref(), "solver")?.0).pop()) }
}

/// Decides whether the assertions and `assumptions` can all be true, with the results of `subcad_decide`.
/// It uses the options and limits of the optional problem `options`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_solver_check(
    solver: Option<&subcad_solver>,
    assumptions: *const Option<&subcad_problem>,
    assumption_count: u64,
    options: Option<&subcad_problem>,
    truth: *mut i32,
    names: *mut *mut subcad_list,
    values: *mut *mut subcad_list,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        call(error, || {
            let (names, values, truth) =
                (Out::handle(names), Out::handle(values), Out::value(truth).required("truth")?);
            let assumptions = copies(array(assumptions, assumption_count, "assumptions")?)?;
            let decision = copy(solver)?.check(&assumptions, &options_of(options))?;
            truth.set(decision.truth.into());
            give_witness(&decision.witness, &names, &values);
            Ok(())
        })
    }
}

/// As `subcad_solver_check`, for a list of integers: the numbers of some that cannot all be true, or NULL if all
/// can. Assumptions are numbered after the assertions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_solver_core(
    solver: Option<&subcad_solver>,
    assumptions: *const Option<&subcad_problem>,
    assumption_count: u64,
    options: Option<&subcad_problem>,
    result: *mut *mut subcad_list,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        call(error, || {
            let result = Out::handle(result).required("result")?;
            let assumptions = copies(array(assumptions, assumption_count, "assumptions")?)?;
            if let Some(core) = copy(solver)?.core(&assumptions, &options_of(options))? {
                result.give(|| subcad_list::of(core, |number| Item::Integer(number as u64)));
            }
            Ok(())
        })
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn subcad_solver_free(solver: Option<Box<subcad_solver>>) {
    free_deep(solver);
}

/// The state of an SMT-LIB solver. It may move between threads, but a call fails while another is using it.
pub struct subcad_script(Mutex<Script>);

#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_script_new(
    result: *mut *mut subcad_script,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || Ok(subcad_script(Mutex::default()))) }
}

/// Runs whole SMT-LIB commands, and gives the responses. A bad command gets the response `(error ...)`, and a
/// `check-sat` that passes a limit of the optional problem `options` gets `unknown`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_script_run(
    script: *mut subcad_script,
    commands: *const c_char,
    options: Option<&subcad_problem>,
    result: *mut *mut subcad_string,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        creating(result, error, || {
            let (mut script, mut responses) =
                (exclusive(&given(script.as_ref(), "script")?.0, "script")?, Vec::new());
            let done =
                script.run(text(commands, "commands")?.as_bytes(), &mut responses, &options_of(options));
            done.map_err(|cause| Error::invalid(cause.to_string()))?;
            Ok(subcad_string::new(String::from_utf8_lossy(&responses)))
        })
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn subcad_script_free(script: Option<Box<subcad_script>>) {
    free_deep(script);
}
