//! Listing solutions, and counting them as parameters vary.

use std::ffi::c_char;

use super::boundary::{Out, array, call, creating, free_deep, given, item, optional_text, returning};
use super::constants::Choice;
use super::handles::{Item, subcad_list};
use super::problem::{ask, limits_of, subcad_problem};
use super::questions::subcad_elimination;
use super::text::{subcad_error, subcad_string};
use crate::{Classification, Count, Form, Picture, Real, Solutions};

/// The real solutions of a problem.
pub struct subcad_solutions(Solutions);

/// The space of a problem's parameters, divided by the number of real solutions.
pub struct subcad_classification(Classification);

fn encoded(count: Count) -> i64 {
    match count {
        Count::Finite(count) => count as i64,
        Count::Infinite => -1,
    }
}

fn give_point(point: &[(String, Real)], names: &Out<*mut subcad_list>, values: &Out<*mut subcad_list>) {
    names.give(|| subcad_list::of(point, |(name, _)| Item::String(name.clone())));
    values.give(|| subcad_list::of(point, |(_, value)| Item::Real(value.clone())));
}

/// Finds all the real solutions in the variables that no quantifier binds. The problem must have no parameters.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_solve(
    problem: Option<&subcad_problem>,
    result: *mut *mut subcad_solutions,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || ask(problem, crate::solve).map(subcad_solutions)) }
}

/// The number of distinct solutions, or -1 if there are infinitely many.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_solutions_count(
    solutions: Option<&subcad_solutions>,
    result: *mut i64,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { returning(result, error, || Ok(encoded(given(solutions, "solutions")?.0.count))) }
}

/// One of finitely many solutions, which are in ascending order. The optional `names` and `values` are a list of
/// strings and one of reals.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_solutions_point(
    solutions: Option<&subcad_solutions>,
    at: u64,
    names: *mut *mut subcad_list,
    values: *mut *mut subcad_list,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        call(error, || {
            let (names, values) = (Out::handle(names), Out::handle(values));
            let point = item(&given(solutions, "solutions")?.0.points, at, "solution")?;
            give_point(point, &names, &values);
            Ok(())
        })
    }
}

/// The set of infinitely many solutions, in the cylindrical form. It is NULL if there are finitely many.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_solutions_cases(
    solutions: Option<&subcad_solutions>,
    result: *mut *mut subcad_elimination,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        call(error, || {
            let result = Out::handle(result).required("result")?;
            if let Some(cases) = &given(solutions, "solutions")?.0.cases {
                result.give(|| subcad_elimination(cases.clone()));
            }
            Ok(())
        })
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn subcad_solutions_free(solutions: Option<Box<subcad_solutions>>) {
    free_deep(solutions);
}

/// Divides the space of the problem's parameters by the number of distinct real solutions in its other variables.
///
/// `form` is one of `SUBCAD_FORM_*`. Regions are given by signs where those suffice and the form is not cylindrical, and
/// otherwise by roots. A generic form builds only open cells, and holds off the zeros of the boundary.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_classify(
    problem: Option<&subcad_problem>,
    form: i32,
    result: *mut *mut subcad_classification,
    error: *mut *mut subcad_error,
) -> i32 {
    let classify = || ask(problem, |problem, options| crate::classify(problem, options, Form::decode(form)?));
    unsafe { creating(result, error, || classify().map(subcad_classification)) }
}

/// The number of regions, which is that of the counts that occur. 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn subcad_classification_length(classification: Option<&subcad_classification>) -> u64 {
    classification.map_or(0, |classification| classification.0.regions.len() as u64)
}

/// One region. Their counts ascend, and -1, for infinitely many, comes last. Each result is optional. `names` and
/// `values` are as for `subcad_solutions_point`, and give values of the parameters with that count.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_classification_region(
    classification: Option<&subcad_classification>,
    at: u64,
    count: *mut i64,
    formula: *mut *mut subcad_elimination,
    names: *mut *mut subcad_list,
    values: *mut *mut subcad_list,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        call(error, || {
            let (count, formula) = (Out::value(count), Out::handle(formula));
            let (names, values) = (Out::handle(names), Out::handle(values));
            let region = item(&given(classification, "classification")?.0.regions, at, "region")?;
            count.set(encoded(region.count));
            formula.give(|| subcad_elimination(region.formula.clone()));
            give_point(&region.sample, &names, &values);
            Ok(())
        })
    }
}

/// A list of polynomials, off whose zeros a generic answer holds. It is empty for an exact one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_classification_boundary(
    classification: Option<&subcad_classification>,
    result: *mut *mut subcad_list,
    error: *mut *mut subcad_error,
) -> i32 {
    let boundary = || {
        Ok(subcad_list::of(
            given(classification, "classification")?.0.boundary.iter().cloned(),
            Item::Polynomial,
        ))
    };
    unsafe { creating(result, error, boundary) }
}

/// A list of reals: with one parameter, the values at which the count changes. Otherwise it is empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_classification_thresholds(
    classification: Option<&subcad_classification>,
    result: *mut *mut subcad_list,
    error: *mut *mut subcad_error,
) -> i32 {
    let thresholds = || {
        Ok(subcad_list::of(given(classification, "classification")?.0.thresholds.iter().cloned(), Item::Real))
    };
    unsafe { creating(result, error, thresholds) }
}

/// Draws the regions of one or two parameters as SVG, coloured by count. `title` and `window` are as for
/// `subcad_plot`. The optional problem lends its `limits`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_classification_plot(
    classification: Option<&subcad_classification>,
    title: *const c_char,
    window: *const f64,
    limits: Option<&subcad_problem>,
    result: *mut *mut subcad_string,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        creating(result, error, || {
            let window = array(window, 4, "window").ok().and_then(|ends| ends.try_into().ok());
            let picture = Picture {
                title: optional_text(title, "title")?.map(String::from),
                window,
                ..Picture::default()
            };
            given(classification, "classification")?
                .0
                .plot(&picture, &limits_of(limits))
                .map(subcad_string::new)
        })
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn subcad_classification_free(classification: Option<Box<subcad_classification>>) {
    free_deep(classification);
}
