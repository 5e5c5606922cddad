//! Real algebraic numbers.

use std::ffi::{c_char, c_void};

use super::boundary::{Out, call, creating, free_deep, given, returning, text};
use super::handles::{Item, subcad_list, subcad_polynomial, subcad_real};
use super::options::{report_to, subcad_progress_callback};
use super::polynomial;
use super::problem::{limits_of, subcad_problem};
use super::text::{subcad_error, subcad_string};
use crate::real::Allowance;
use crate::{Error, Limits, Polynomial, Real, Result, parse_real_point};

fn open(real: Option<&subcad_real>) -> Result<&Real> {
    Ok(&given(real, "real")?.0)
}

/// The number, right to within a unit in the last place.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_real_to_double(
    real: Option<&subcad_real>,
    result: *mut f64,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { returning(result, error, || open(real)?.to_f64()) }
}

/// The number with `digits` digits after the point, at most a million. The error is below a unit of the last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_real_decimal(
    real: Option<&subcad_real>,
    digits: u32,
    result: *mut *mut subcad_string,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || open(real)?.to_decimal(digits).map(subcad_string::new)) }
}

/// The number as text such as "3/2", "1 - sqrt(2)" or "2^(1/3)", or NULL if it has no such form. It takes the
/// minimal polynomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_real_radicals(
    real: Option<&subcad_real>,
    result: *mut *mut subcad_string,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        call(error, || {
            let result = Out::handle(result).required("result")?;
            if let Some(text) = open(real)?.to_radicals()? {
                result.give(|| subcad_string::new(text));
            }
            Ok(())
        })
    }
}

/// The minimal polynomial, in the variable `x`. The first call takes resultants and a factorisation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_real_minimal_polynomial(
    real: Option<&subcad_real>,
    result: *mut *mut subcad_polynomial,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        creating(result, error, || {
            Ok(subcad_polynomial::new(Polynomial::univariate("x", open(real)?.minimal_polynomial()?)))
        })
    }
}

/// Fractions such as "-3/2" between which the minimal polynomial has just this root. They are equal
/// just when the number is rational. Each is optional.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_real_isolating_interval(
    real: Option<&subcad_real>,
    lower: *mut *mut subcad_string,
    upper: *mut *mut subcad_string,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        call(error, || {
            let (lower, upper) = (Out::handle(lower), Out::handle(upper));
            let ends = open(real)?.isolating_interval()?;
            lower.give(|| subcad_string::new(ends.0));
            upper.give(|| subcad_string::new(ends.1));
            Ok(())
        })
    }
}

/// Works out the exact form if that takes little work, and says whether it is now known. If so, the minimal
/// polynomial, the isolating interval and the root number cost nothing more.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_real_try_exact_form(
    real: Option<&subcad_real>,
    result: *mut i32,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { returning(result, error, || open(real)?.try_exact_form().map(i32::from)) }
}

/// Which real root of the minimal polynomial it is, from 1 upwards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_real_root_number(
    real: Option<&subcad_real>,
    result: *mut u32,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { returning(result, error, || open(real)?.root_number()) }
}

/// Rational ends of a closed interval that holds the number, and is at most 2^-bits wide. `bits` is at
/// most 2^22. Each result is optional.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_real_enclosure(
    real: Option<&subcad_real>,
    bits: u32,
    lower: *mut *mut subcad_real,
    upper: *mut *mut subcad_real,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        call(error, || {
            let (lower, upper) = (Out::handle(lower), Out::handle(upper));
            let ends = open(real)?.enclosure(bits)?;
            lower.give(|| subcad_real(ends.0.into()));
            upper.give(|| subcad_real(ends.1.into()));
            Ok(())
        })
    }
}

/// Reads an exact number, such as "-3/2" or "1 + sqrt(2)".
/// It obeys the limits of the optional problem `limits`, and the number inherits them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_real_parse(
    number: *const c_char,
    limits: Option<&subcad_problem>,
    result: *mut *mut subcad_real,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        creating(
            result,
            error,
            || match &parse_real_point(text(number, "number")?, &limits_of(limits))?[..] {
                [value] => Ok(subcad_real(value.clone().under(&Allowance::inherited(&limits_of(limits))))),
                values => Err(Error::invalid(format!("expected one number, not {}", values.len()))),
            },
        )
    }
}

/// A list of reals: the distinct real roots, in ascending order, of a polynomial in one variable that is not
/// zero. It obeys the limits of the optional problem `limits`, and the roots inherit them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_polynomial_real_roots(
    polynomial: Option<&subcad_polynomial>,
    limits: Option<&subcad_problem>,
    result: *mut *mut subcad_list,
    error: *mut *mut subcad_error,
) -> i32 {
    let roots = || polynomial::copy(polynomial)?.real_roots(&limits_of(limits));
    unsafe { creating(result, error, || Ok(subcad_list::of(roots()?, Item::Real))) }
}

/// As `subcad_polynomial_real_roots`, for the one root from `lower` to `upper`, ends included.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_polynomial_root_between(
    polynomial: Option<&subcad_polynomial>,
    lower: Option<&subcad_real>,
    upper: Option<&subcad_real>,
    limits: Option<&subcad_problem>,
    result: *mut *mut subcad_real,
    error: *mut *mut subcad_error,
) -> i32 {
    let root = || {
        polynomial::copy(polynomial)?.root_between(
            &given(lower, "lower")?.0,
            &given(upper, "upper")?.0,
            &limits_of(limits),
        )
    };
    unsafe { creating(result, error, || root().map(subcad_real)) }
}

fn both<T>(
    a: Option<&subcad_real>,
    b: Option<&subcad_real>,
    operation: fn(&Real, &Real) -> Result<T>,
) -> Result<T> {
    operation(&given(a, "a")?.0, &given(b, "b")?.0)
}

/// -1, 0 or 1: the exact sign of a - b. It takes no minimal polynomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_real_compare(
    a: Option<&subcad_real>,
    b: Option<&subcad_real>,
    result: *mut i32,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { returning(result, error, || both(a, b, Real::compare).map(|order| order as i32)) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_real_add(
    a: Option<&subcad_real>,
    b: Option<&subcad_real>,
    result: *mut *mut subcad_real,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || both(a, b, |a, b| a + b).map(subcad_real)) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_real_subtract(
    a: Option<&subcad_real>,
    b: Option<&subcad_real>,
    result: *mut *mut subcad_real,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || both(a, b, |a, b| a - b).map(subcad_real)) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_real_multiply(
    a: Option<&subcad_real>,
    b: Option<&subcad_real>,
    result: *mut *mut subcad_real,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || both(a, b, |a, b| a * b).map(subcad_real)) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_real_divide(
    a: Option<&subcad_real>,
    b: Option<&subcad_real>,
    result: *mut *mut subcad_real,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || both(a, b, |a, b| a / b).map(subcad_real)) }
}

/// The number to the power numerator / denominator, each at most 10,000 in size. An odd root of a negative
/// number is the real one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_real_power(
    real: Option<&subcad_real>,
    numerator: i32,
    denominator: u32,
    result: *mut *mut subcad_real,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || open(real)?.pow(numerator, denominator).map(subcad_real)) }
}

/// The same number under the time limit, memory limit and cancel token of the problem `limits`, or under
/// none if that is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_real_with_limits(
    real: Option<&subcad_real>,
    limits: Option<&subcad_problem>,
    result: *mut *mut subcad_real,
    error: *mut *mut subcad_error,
) -> i32 {
    let limited =
        |real: &Real| real.with_limits(&Limits { progress: real.limits().progress, ..limits_of(limits) });
    unsafe { creating(result, error, || open(real).map(limited).map(subcad_real)) }
}

/// The same number with a callback, as for `subcad_problem_set_progress`. `data` must stay valid for as long
/// as the result, or a number that is computed from it, is used.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_real_with_progress(
    real: Option<&subcad_real>,
    callback: subcad_progress_callback,
    data: *mut c_void,
    result: *mut *mut subcad_real,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        creating(result, error, || {
            let mut limits = open(real)?.limits();
            report_to(&mut limits, callback, data);
            Ok(subcad_real(open(real)?.with_limits(&limits)))
        })
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn subcad_real_free(real: Option<Box<subcad_real>>) {
    free_deep(real);
}
