//! The call that a thread is working for, so that code which was handed no watch obeys the limits too.
//!
//! The operations that all work is made of, on polynomials, formulae and text, pass a [`checkpoint`]. Now and then
//! that looks at the limits. If one has been reached, it unwinds to where the thread entered the call, and the call
//! returns the error. So whatever outlives a call must be whole at every checkpoint: compute first, then store.

use std::any::Any;
use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::time::Duration;

use super::call::Call;
use super::heap;
use super::switch::on_host_stack;
use super::thread::on_worker;
use crate::error::{Error, Result};

/// The work between two looks, in units of one small operation. A large allocation brings the next look forward.
const BETWEEN_LOOKS: isize = 512;

/// A checkpoint leaves progress reports to the watch, unless one is this late.
const OVERDUE: Duration = Duration::from_millis(60);

#[derive(Clone, Default)]
pub(super) enum Ambient {
    /// Nothing waits to catch a stop.
    #[default]
    Outside,
    /// A call without limits, which is set up only if it lasts.
    Unlimited,
    Within(Arc<Call>),
}

// Each change is undone before the thread ends, so there is nothing to drop then.
thread_local!(static AMBIENT: Cell<ManuallyDrop<Ambient>> = const { Cell::new(ManuallyDrop::new(Ambient::Outside)) });

/// What a checkpoint unwinds with.
struct Stop(Error);

/// Puts back what was ambient before.
struct Restore(Ambient);

impl Drop for Restore {
    #[inline]
    fn drop(&mut self) {
        exchange(std::mem::take(&mut self.0));
    }
}

#[inline]
fn exchange(new: Ambient) -> Ambient {
    ManuallyDrop::into_inner(AMBIENT.replace(ManuallyDrop::new(new)))
}

/// Turns checkpoints off until the result is dropped.
#[inline]
fn leave() -> Restore {
    Restore(exchange(Ambient::Outside))
}

impl Ambient {
    /// What this thread is working for.
    pub fn current() -> Self {
        leave().0.clone()
    }

    /// Runs `job` as part of this call, and turns a stop into its error.
    #[inline]
    pub fn enter<T>(self, job: impl FnOnce() -> Result<T>) -> Result<T> {
        heap::set_countdown(self.between_looks());
        let _restore = Restore(exchange(self));
        catch_unwind(AssertUnwindSafe(job)).unwrap_or_else(|payload| Err(error_of(payload)))
    }

    #[inline]
    fn between_looks(&self) -> isize {
        match self {
            Self::Within(call) if call.stops_at_any_poll() => 0,
            _ => BETWEEN_LOOKS,
        }
    }
}

#[cold]
fn error_of(payload: Box<dyn Any + Send>) -> Error {
    payload.downcast::<Stop>().map_or_else(|panic| resume_unwind(panic), |stop| stop.0)
}

/// The call that this thread is working for, if it has been set up.
pub(super) fn call() -> Option<Arc<Call>> {
    match Ambient::current() {
        Ambient::Within(call) => Some(call),
        _ => None,
    }
}

/// The call to poll, if a stop can be caught.
pub(super) fn stoppable_call() -> Option<Arc<Call>> {
    if !cfg!(panic = "unwind") || std::thread::panicking() {
        return None;
    }
    let mut current = leave();
    if matches!(current.0, Ambient::Unlimited) {
        current.0 = Ambient::Within(Arc::new(Call::new(&Default::default(), None)));
    }
    drop(current);
    call()
}

/// Runs `job`, which has no limits, so that it stops before the system's memory runs out.
#[inline]
pub(crate) fn within_system_memory<T>(job: impl FnOnce() -> Result<T>) -> Result<T> {
    Ambient::Unlimited.enter(job)
}

/// Runs `job` to its end, for a change that must not be left half made.
#[inline]
pub(crate) fn uninterrupted<T>(job: impl FnOnce() -> T) -> T {
    let _restore = leave();
    job()
}

/// A place where the call may stop, for one small operation.
#[inline]
pub(crate) fn checkpoint() {
    checkpoint_for(1);
}

/// As [`checkpoint`], for the work of so many small operations.
#[inline]
pub(crate) fn checkpoint_for(work: usize) {
    if heap::count_down(work as isize) {
        look();
    }
}

/// Stops the call unless there is room for `bytes` more.
pub(crate) fn checkpoint_with_room(bytes: f64, what: &str) {
    if let Some(call) = stoppable_call()
        && let Err(error) = call.memory.afford(bytes as u64, 0, what)
    {
        stop(&call, error);
    }
}

#[cold]
#[inline(never)]
fn look() {
    heap::set_countdown(BETWEEN_LOOKS);
    let Some(call) = stoppable_call() else { return };
    if let Err(error) = check(&call, Some(OVERDUE)).and_then(|()| call.memory.look()) {
        stop(&call, error);
    }
    if call.stops_at_any_poll() {
        heap::set_countdown(0);
    }
}

/// Fails if the call has been cancelled or its time is up. Makes a report that is `lateness` past its time, if that is given.
#[inline]
pub(super) fn check(call: &Call, lateness: Option<Duration>) -> Result<()> {
    call.check_cancelled()?;
    if call.needs_clock() { check_clock(call, lateness) } else { Ok(()) }
}

fn check_clock(call: &Call, mut lateness: Option<Duration>) -> Result<()> {
    let elapsed = call.check_time()?;
    if let Some(callback) = &call.limits.progress
        && let Some(lateness) = lateness.take()
        && !on_worker()
        && let Some(progress) = call.due_report(elapsed, lateness)
    {
        call.memory.settle();
        let flow = uninterrupted(|| on_host_stack(|| callback(progress)));
        // What the host allocated is not the call's.
        heap::take_growth();
        heap::take_largest();
        if flow.is_break() {
            call.abandon();
            return Err(call.cancelled());
        }
    }
    call.outer.as_ref().map_or(Ok(()), |outer| check(outer, lateness))
}

/// The whole call ends, since the work that is left may have shared data with the rest.
#[cold]
pub(super) fn stop(call: &Call, error: Error) -> ! {
    call.fail(error.clone());
    // Unlike a panic, this runs no hook and prints nothing.
    resume_unwind(Box::new(Stop(error)))
}
