//! Certificates of answers.

use super::answer::{Found, found, subcad_answer};
use super::boundary::{creating, given};
use super::decomposition::{current, subcad_decomposition};
use super::problem::{limits_of, subcad_problem};
use super::questions::subcad_elimination;
use super::text::{subcad_error, subcad_string};

/// The text of a proof of the answer, for the program `subcad-check`. Finding it may take far longer than the
/// answer did, and obeys the limits of the optional problem `limits`. A generic elimination has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_answer_certificate(
    answer: Option<&subcad_answer>,
    limits: Option<&subcad_problem>,
    result: *mut *mut subcad_string,
    error: *mut *mut subcad_error,
) -> i32 {
    let certificate = || match found(answer)? {
        Found::Decision(decision) => decision.certificate(&limits_of(limits)),
        Found::Optimum(optimum) => optimum.certificate(&limits_of(limits)),
        Found::Elimination(elimination) => elimination.certificate(&limits_of(limits)),
        Found::Measure(_) => Err(crate::Error::invalid("a measure has no certificate")),
    };
    unsafe { creating(result, error, || certificate().map(subcad_string::new)) }
}

/// As `subcad_answer_certificate`, for a formula from `subcad_eliminate` or `subcad_optimal_value`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_elimination_certificate(
    elimination: Option<&subcad_elimination>,
    limits: Option<&subcad_problem>,
    result: *mut *mut subcad_string,
    error: *mut *mut subcad_error,
) -> i32 {
    let certificate = || given(elimination, "elimination")?.0.certificate(&limits_of(limits));
    unsafe { creating(result, error, || certificate().map(subcad_string::new)) }
}

/// As `subcad_answer_certificate`, that the cells are just the solutions. They must have been computed with local
/// invariance and for the solutions, without layers, a variety or a shard.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_decomposition_certificate(
    decomposition: Option<&subcad_decomposition>,
    limits: Option<&subcad_problem>,
    result: *mut *mut subcad_string,
    error: *mut *mut subcad_error,
) -> i32 {
    let certificate = || current(decomposition)?.certificate(&limits_of(limits));
    unsafe { creating(result, error, || certificate().map(subcad_string::new)) }
}
