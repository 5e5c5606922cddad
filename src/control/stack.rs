//! How much stack each kind of work needs.

use super::ambient::checkpoint;
use super::switch::with_room;

/// The stacks are sized for this many.
pub(crate) const MAX_VARIABLES: usize = 512;

/// GMP and FLINT keep scratch space on the stack.
const STACK_FOR_FLINT: usize = 256 << 10;
const STACK_PER_VARIABLE: usize = 8 << 10;

/// Runs `job` with room for the recursion over the deepest formula within the limits, or over the most variables.
/// It is a checkpoint.
#[inline]
pub(crate) fn with_stack<T>(job: impl FnOnce() -> T) -> T {
    with_stack_for(MAX_VARIABLES, job)
}

/// As [`with_stack`], for short work on one point.
#[inline]
pub(crate) fn with_stack_for<T>(variables: usize, job: impl FnOnce() -> T) -> T {
    checkpoint();
    let room = STACK_FOR_FLINT + STACK_PER_VARIABLE * variables;
    let (mut job, mut result) = (Some(job), None);
    with_room(room, &mut || result = job.take().map(|job| job()));
    result.expect("the job has run")
}
