//! The solution set as a whole: closure, interior and boundary, measure, and its picture.

use std::ffi::c_char;

use super::answer::{Found, found, subcad_answer};
use super::boundary::{Out, array, call, creating, optional_text};
use super::constants::Choice;
use super::handles::subcad_real;
use super::problem::{ask, subcad_problem};
use super::text::{subcad_error, subcad_string};
use crate::{Elimination, Error, Form, Options, Picture, Problem, Real, Result, View};

fn described(
    problem: Option<&subcad_problem>,
    form: i32,
    describe: fn(&Problem, &Options, Form) -> Result<Elimination>,
) -> Result<subcad_answer> {
    ask(problem, |problem, options| {
        subcad_answer::new(options, |options| {
            describe(problem, options, Form::decode(form)?).map(Found::Elimination)
        })
    })
}

/// As `subcad_eliminate_answer`, for the closure of the solution set in the space of the free variables.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_closure(
    problem: Option<&subcad_problem>,
    form: i32,
    result: *mut *mut subcad_answer,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || described(problem, form, crate::closure)) }
}

/// As `subcad_closure`, for the interior.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_interior(
    problem: Option<&subcad_problem>,
    form: i32,
    result: *mut *mut subcad_answer,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || described(problem, form, crate::interior)) }
}

/// As `subcad_closure`, for the boundary.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_boundary(
    problem: Option<&subcad_problem>,
    form: i32,
    result: *mut *mut subcad_answer,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || described(problem, form, crate::boundary)) }
}

/// Integrates a term over the solution set, to `digits` digits after the point, for an answer that has a measure.
/// With NULL or empty text for the `integrand`, that is the volume.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_measure(
    problem: Option<&subcad_problem>,
    integrand: *const c_char,
    digits: u32,
    result: *mut *mut subcad_answer,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        creating(result, error, || {
            let integrand = optional_text(integrand, "integrand")?.filter(|term| !term.is_empty());
            ask(problem, |problem, options| {
                subcad_answer::new(options, |options| {
                    crate::measure(problem, options, integrand, digits).map(Found::Measure)
                })
            })
        })
    }
}

/// The parts of a measure. Fails for any other answer.
///
/// `status` is one of `SUBCAD_MEASURE_*`. The others are optional, and each handle is NULL if it is not known.
/// `exact` is the value, and `lower` and `upper` are proved rational bounds on it. The error of `decimal` is proved
/// to be below a unit of its last digit, unless `is_estimate` is set. `text` is a report for people.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_answer_measure(
    answer: Option<&subcad_answer>,
    status: *mut i32,
    exact: *mut *mut subcad_real,
    lower: *mut *mut subcad_real,
    upper: *mut *mut subcad_real,
    decimal: *mut *mut subcad_string,
    is_estimate: *mut i32,
    text: *mut *mut subcad_string,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        call(error, || {
            let [exact, lower, upper] = [exact, lower, upper].map(|out| Out::handle(out));
            let [decimal, text] = [decimal, text].map(|out| Out::handle(out));
            let status = Out::value(status).required("status")?;
            let Found::Measure(measure) = found(answer)? else {
                return Err(Error::invalid("the answer is not a measure"));
            };
            status.set(measure.status.code());
            Out::value(is_estimate).set(measure.is_estimate.into());
            if let Some(value) = &measure.exact {
                exact.give(|| subcad_real(value.clone()));
            }
            if let Some((least, most)) = &measure.enclosure {
                lower.give(|| subcad_real(Real::from(least.clone())));
                upper.give(|| subcad_real(Real::from(most.clone())));
            }
            if let Some(digits) = &measure.decimal {
                decimal.give(|| subcad_string::new(digits));
            }
            text.give(|| subcad_string::new(measure));
            Ok(())
        })
    }
}

/// Draws the solution set in two free variables as SVG: shaded, with its boundary solid where it belongs to the
/// set and dashed where not. `title` and `window` are as for `subcad_plot`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_plot_set(
    problem: Option<&subcad_problem>,
    title: *const c_char,
    window: *const f64,
    result: *mut *mut subcad_string,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        creating(result, error, || {
            let title = optional_text(title, "title")?.map(String::from);
            let window = array(window, 4, "window").ok().and_then(|ends| ends.try_into().ok());
            let picture = Picture { title, window, view: View::Set, ..Picture::default() };
            ask(problem, |problem, options| crate::plot(problem, options, &picture)).map(subcad_string::new)
        })
    }
}
