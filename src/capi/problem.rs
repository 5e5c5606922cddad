//! Making a problem, and reading it back.

use std::ffi::c_char;
use std::sync::{Arc, Mutex};

use super::boundary::{array, call, creating, free_deep, given, item, optional_text, returning, text};
use super::constants::Choice;
use super::handles::{Item, subcad_formula, subcad_list, subcad_polynomial};
use super::polynomial;
use super::text::subcad_error;
use crate::control::{Watch, with_stack, within_system_memory};
use crate::plan::verify_constraint;
use crate::real::{Allowance, lock};
use crate::{Limits, Options, Problem, Result, Syntax};

/// Variables, formulae and constraints, with the options and limits for computing with them.
/// A computation takes a copy, so later changes do not affect it.
pub struct subcad_problem(Mutex<(Arc<Problem>, Options)>);

impl subcad_problem {
    fn new(problem: Problem) -> Self {
        Self(Mutex::new((Arc::new(problem), Options::default())))
    }
}

/// The problem and its options as they are now. No lock is held during a computation or its callbacks.
pub(super) fn snapshot(problem: Option<&subcad_problem>) -> Result<(Arc<Problem>, Options)> {
    Ok(lock(&given(problem, "problem")?.0).clone())
}

/// Puts a question to the problem as it is now.
pub(super) fn ask<T>(
    problem: Option<&subcad_problem>,
    question: impl FnOnce(&Problem, &Options) -> Result<T>,
) -> Result<T> {
    with_stack(|| snapshot(problem).and_then(|(problem, options)| question(&problem, &options)))
}

/// The options of an optional problem.
pub(super) fn options_of(problem: Option<&subcad_problem>) -> Options {
    snapshot(problem).map(|(_, options)| options).unwrap_or_default()
}

pub(super) fn limits_of(problem: Option<&subcad_problem>) -> Limits {
    options_of(problem).limits
}

/// A fallible function that changes a problem or its options.
///
/// # Safety
/// `problem` must be null or a live handle. The rest is as for [`call`].
pub(super) unsafe fn changing(
    problem: *mut subcad_problem,
    error: *mut *mut subcad_error,
    change: impl FnOnce(&mut Arc<Problem>, &mut Options) -> Result<()>,
) -> i32 {
    unsafe {
        call(error, || {
            let (problem, options) = &mut *lock(&given(problem.as_ref(), "problem")?.0);
            // The handle is locked, so the callback is left out: one that used it would hang.
            match Allowance::inherited(&options.limits) {
                allowance if allowance.is_unlimited() => within_system_memory(|| change(problem, options)),
                allowance => allowance.run(0, |_| change(problem, options)),
            }
        })
    }
}

/// A problem in `variables` such as "x < y < z", of which the last is projected first, with one
/// `formula`. Each is optional. Without variables, the engine chooses the order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_new(
    variables: *const c_char,
    formula: *const c_char,
    result: *mut *mut subcad_problem,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        creating(result, error, || {
            let mut problem =
                optional_text(variables, "variables")?.map(Problem::new).transpose()?.unwrap_or_default();
            optional_text(formula, "formula")?.map_or(Ok(()), |formula| problem.add_formula(formula))?;
            Ok(subcad_problem::new(problem))
        })
    }
}

/// Reads the contents of a file as it was saved. `syntax` is one of `SUBCAD_SYNTAX_*`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_read(
    bytes: *const u8,
    byte_count: u64,
    syntax: i32,
    result: *mut *mut subcad_problem,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        creating(result, error, || {
            Problem::read(array(bytes, byte_count, "bytes")?, Syntax::decode(syntax)?)
                .map(subcad_problem::new)
        })
    }
}

/// As `subcad_problem_read`, under the limits of the problem `limits`, which may be NULL. The result does not inherit them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_read_within(
    bytes: *const u8,
    byte_count: u64,
    syntax: i32,
    limits: Option<&subcad_problem>,
    result: *mut *mut subcad_problem,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        creating(result, error, || {
            Problem::read_within(
                array(bytes, byte_count, "bytes")?,
                Syntax::decode(syntax)?,
                &limits_of(limits),
            )
            .map(subcad_problem::new)
        })
    }
}

/// Fixes the order of the variables. All that occur free must be named.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_set_variables(
    problem: *mut subcad_problem,
    variables: *const c_char,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        changing(problem, error, |problem, _| {
            Arc::make_mut(problem).set_variables(text(variables, "variables")?)
        })
    }
}

/// Adds a formula to the list. The problem is their disjunction.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_add_formula(
    problem: *mut subcad_problem,
    formula: *const c_char,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        changing(problem, error, |problem, _| Arc::make_mut(problem).add_formula(text(formula, "formula")?))
    }
}

/// As `subcad_problem_add_formula`, for a tree.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_add_tree(
    problem: *mut subcad_problem,
    formula: Option<&subcad_formula>,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        changing(problem, error, |problem, _| Arc::make_mut(problem).add_tree(&given(formula, "formula")?.0))
    }
}

/// Adds polynomials, with commas between them, whose signs are wanted.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_add_polynomials(
    problem: *mut subcad_problem,
    polynomials: *const c_char,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        changing(problem, error, |problem, _| {
            Arc::make_mut(problem).add_polynomials(text(polynomials, "polynomials")?)
        })
    }
}

/// Declares the equational constraint of the formula that was added last, which must imply that it is
/// zero. Unless it is a multiple of one of the formula's equations, checking that takes a decomposition.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_declare_constraint(
    problem: *mut subcad_problem,
    polynomial: *const c_char,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { constraining(problem, polynomial, error, Problem::declare_constraint) }
}

/// As `subcad_problem_declare_constraint`, but keeps those before. The variety is then their common zeros.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_add_constraint(
    problem: *mut subcad_problem,
    polynomial: *const c_char,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { constraining(problem, polynomial, error, Problem::add_constraint) }
}

/// # Safety
/// As for [`changing`] and [`text`].
unsafe fn constraining(
    problem: *mut subcad_problem,
    polynomial: *const c_char,
    error: *mut *mut subcad_error,
    declare: fn(&mut Problem, &str) -> Result<()>,
) -> i32 {
    unsafe {
        changing(problem, error, |problem, options| {
            let mut changed = Problem::clone(problem);
            declare(&mut changed, text(polynomial, "polynomial")?)?;
            Watch::run(&Limits { progress: None, ..options.limits.clone() }, |watch| {
                changed
                    .entries
                    .last()
                    .map_or(Ok(()), |entry| verify_constraint(entry, &changed.variables, watch))
            })?;
            *problem = Arc::new(changed);
            Ok(())
        })
    }
}

/// Takes a formula in the free variables for granted. An elimination may then say anything where it is false,
/// and all other questions conjoin it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_assume(
    problem: *mut subcad_problem,
    formula: *const c_char,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { changing(problem, error, |problem, _| Arc::make_mut(problem).assume(text(formula, "formula")?)) }
}

/// Makes the least value of `term` the objective, in place of any before.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_minimize(
    problem: *mut subcad_problem,
    term: *const c_char,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { changing(problem, error, |problem, _| Arc::make_mut(problem).minimize(text(term, "term")?)) }
}

/// Makes the greatest value of `term` the objective, in place of any before.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_maximize(
    problem: *mut subcad_problem,
    term: *const c_char,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { changing(problem, error, |problem, _| Arc::make_mut(problem).maximize(text(term, "term")?)) }
}

/// Names the variables, such as "p, q", that the optimum is to be a function of.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_set_parameters(
    problem: *mut subcad_problem,
    names: *const c_char,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        changing(problem, error, |problem, _| Arc::make_mut(problem).set_parameters(text(names, "names")?))
    }
}

/// Lets `name` stand for a copy of `polynomial` in later text, so that large ones need not be printed and parsed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_define(
    problem: *mut subcad_problem,
    name: *const c_char,
    polynomial: Option<&subcad_polynomial>,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        changing(problem, error, |problem, _| {
            Arc::make_mut(problem).define(text(name, "name")?, &*polynomial::open(polynomial)?)
        })
    }
}

/// A list of strings: the variables as declared, or else in order of appearance. A point that is
/// passed in has its coordinates in this order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_variables(
    problem: Option<&subcad_problem>,
    result: *mut *mut subcad_list,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || Ok(subcad_list::of_strings(snapshot(problem)?.0.variables()))) }
}

/// A list of strings: the variables that are angles. In a witness, such a `t` is a decimal that is rounded to 50
/// places, and `cos(t)` and `sin(t)` follow it with their exact values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_angles(
    problem: Option<&subcad_problem>,
    result: *mut *mut subcad_list,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || Ok(subcad_list::of_strings(&snapshot(problem)?.0.angles()))) }
}

/// A list of strings: the variables without those that occur only under a quantifier of theirs. Cells, components,
/// paths and plots are in these, and so is a point that is passed to them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_free_variables(
    problem: Option<&subcad_problem>,
    result: *mut *mut subcad_list,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || Ok(subcad_list::of_strings(&snapshot(problem)?.0.free_variables()))) }
}

/// Whether variable number `variable` stands for an SMT-LIB Bool, which is true when positive.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_is_boolean(
    problem: Option<&subcad_problem>,
    variable: u64,
    result: *mut i32,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        returning(result, error, || {
            let (problem, _) = snapshot(problem)?;
            item(problem.variables(), variable, "variable")
                .map(|_| problem.is_boolean(variable as usize).into())
        })
    }
}

/// The disjunction of the formulae, as a tree. Terms that are not polynomials are written out in it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_formula(
    problem: Option<&subcad_problem>,
    result: *mut *mut subcad_formula,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || Ok(subcad_formula((&*snapshot(problem)?.0).into()))) }
}

/// A list of polynomials: the distinct inputs, in the order of a cell's signs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_polynomials(
    problem: Option<&subcad_problem>,
    result: *mut *mut subcad_list,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        creating(result, error, || Ok(subcad_list::of(snapshot(problem)?.0.polynomials(), Item::Polynomial)))
    }
}

/// A list of strings: what the reader passed over or had to interpret, and what is likely to be a slip.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_problem_notes(
    problem: Option<&subcad_problem>,
    result: *mut *mut subcad_list,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || Ok(subcad_list::of_strings(snapshot(problem)?.0.notes()))) }
}

#[unsafe(no_mangle)]
pub extern "C" fn subcad_problem_free(problem: Option<Box<subcad_problem>>) {
    free_deep(problem);
}
