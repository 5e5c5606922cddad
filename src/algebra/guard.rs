//! Calls to FLINT that the limits, or the end of a trial, can stop half way. See `guard.c` for how.
//!
//! A trial is charged the larger of an estimate and a count of what FLINT allocated. Both depend on the
//! arguments alone, so a runaway call is abandoned, or not, whatever the clock and the threads do.

use std::ffi::{c_int, c_void};
use std::time::{Duration, Instant};

use super::flint;
use crate::control::{CancelToken, Rare, Watch, aside, uninterrupted};
use crate::error::{Error, Result};

/// The progress callback cannot run in the middle of FLINT, since it may use subcad. So where there is one,
/// a call starts again on a thread of its own after this long, or at once if it is estimated at so many steps.
const LONGEST_SILENCE: Duration = Duration::from_millis(100);
const LONG_STEPS: f64 = 40_000.0;

/// About what FLINT gets through in a microsecond, as measured on factorisations.
const ALLOCATIONS_PER_STEP: u64 = 2;
const BYTES_PER_STEP: u64 = 1024;

const RETURNED: c_int = 0;
const STOPPED: c_int = 1;
const OUT_OF_MEMORY: c_int = 2;
const DISPLACED: c_int = 3;

/// `struct call` of `guard.c`.
#[repr(C)]
struct RawCall {
    function: *const (),
    arguments: [usize; 5],
    go_on: Option<unsafe extern "C" fn(*mut c_void, u64, u64, usize) -> c_int>,
    data: *mut c_void,
    allocations: u64,
    bytes: u64,
    result: c_int,
}

unsafe extern "C" {
    fn cad_guard_call(call: &mut RawCall) -> c_int;
}

/// A function of FLINT with its arguments, which are pointers or words.
#[derive(Clone, Copy)]
pub(super) struct Call(pub *const (), pub [usize; 5]);

/// Makes a [`Call`] of what looks like a call, and checks its types as if it were one.
macro_rules! call {
    ($function:ident($($argument:expr),*)) => {{
        let _ = || flint3_sys::$function($($argument),*);
        let (given, mut arguments) = ([$($argument as usize),*], [0; 5]);
        arguments[..given.len()].copy_from_slice(&given);
        $crate::algebra::guard::Call(flint3_sys::$function as *const (), arguments)
    }};
}
pub(super) use call;

impl Call {
    fn raw(self) -> RawCall {
        let (Self(function, arguments), data) = (self, std::ptr::null_mut());
        RawCall { function, arguments, go_on: None, data, allocations: 0, bytes: 0, result: 0 }
    }
}

pub(super) struct Guard<'a> {
    watch: &'a Watch,
    /// The steps that the trial has been charged.
    charged: u64,
    /// When to move to another thread, and on that thread, what ends the work.
    deadline: Option<Instant>,
    recall: Option<&'a CancelToken>,
    failure: Option<Error>,
    must_move: bool,
}

/// Charges the estimate of `steps`, and runs `job`, which makes one call through the guard. It may be run twice.
/// Its checkpoints are off, since it holds raw objects of FLINT's.
pub(super) fn guarded<T: Send>(
    watch: &Watch,
    steps: f64,
    job: impl Fn(&mut Guard<'_>) -> Result<T> + Sync,
) -> Result<T> {
    watch.spend(steps)?;
    watch.poll()?;
    let (reports, mut charged) = (watch.reports_here(), steps as u64);
    if !(reports && steps > LONG_STEPS || watch.forces(Rare::FlintAside)) {
        let deadline = reports.then(|| Instant::now() + LONGEST_SILENCE);
        let mut guard = Guard { watch, charged, deadline, recall: None, failure: None, must_move: false };
        let result = uninterrupted(|| job(&mut guard));
        if !guard.must_move {
            return result;
        }
        charged = guard.charged;
    }
    aside(watch, |recall| {
        let recall = Some(recall);
        uninterrupted(|| {
            job(&mut Guard { watch, charged, deadline: None, recall, failure: None, must_move: false })
        })
    })
}

impl Guard<'_> {
    /// Makes the call `compute`, has `copy` read what it wrote given what it returned, and then calls `clear`.
    ///
    /// # Safety
    /// Both calls must be sound. `compute` may write to one object only, which owns no memory before, which
    /// `clear` frees, and which is not used or dropped afterwards. `copy` may not change it, nor use a guard.
    pub unsafe fn run<T>(
        &mut self,
        compute: Call,
        copy: impl FnOnce(c_int) -> Result<T>,
        clear: Call,
    ) -> Result<T> {
        flint::enter();
        let mut call = RawCall { go_on: Some(go_on), data: (&raw mut *self).cast(), ..compute.raw() };
        match unsafe { cad_guard_call(&mut call) } {
            RETURNED => {}
            STOPPED => return Err(self.failure.take().unwrap_or_else(Error::spent)),
            OUT_OF_MEMORY => return Err(Error::out_of_memory()),
            DISPLACED => {
                return Err(Error::invalid(
                    "GMP or FLINT was given another allocator while subcad was in use; set it before the first call",
                ));
            }
            _ => return Err(Error::internal("FLINT gave up")),
        }
        let result = self.charge(call.allocations, call.bytes).and_then(|()| copy(call.result));
        // If this fails, the object is freed with its arena.
        unsafe { cad_guard_call(&mut clear.raw()) };
        result
    }

    fn charge(&mut self, allocations: u64, bytes: u64) -> Result<()> {
        let due = (allocations / ALLOCATIONS_PER_STEP + bytes / BYTES_PER_STEP).saturating_sub(self.charged);
        self.charged += due;
        if due > 0 { self.watch.spend(due as f64) } else { Ok(()) }
    }

    fn poll(&mut self, allocations: u64, bytes: u64, wanted: usize) -> Result<()> {
        self.charge(allocations, bytes)?;
        self.watch.poll_silently()?;
        self.watch.afford(wanted as f64, "FLINT")?;
        self.must_move = self.deadline.is_some_and(|deadline| Instant::now() > deadline);
        if self.must_move || self.recall.is_some_and(CancelToken::is_cancelled) {
            Err(Error::spent())
        } else {
            Ok(())
        }
    }
}

/// Runs in the middle of FLINT, and so may use neither it nor GMP.
unsafe extern "C" fn go_on(guard: *mut c_void, allocations: u64, bytes: u64, wanted: usize) -> c_int {
    // SAFETY: `Guard::run` passed itself, and is waiting.
    let guard = unsafe { &mut *guard.cast::<Guard<'_>>() };
    guard.failure = guard.poll(allocations, bytes, wanted).err();
    guard.failure.is_none().into()
}

#[cfg(test)]
mod tests {
    use rug::Integer;

    use crate::algebra::Poly;
    use crate::control::{Rare, Watch, forcing};

    /// The least effort that is enough to factor `poly`.
    fn price(poly: &Poly) -> usize {
        let efforts: Vec<_> = (0..1 << 18).map(f64::from).collect();
        efforts.partition_point(|&steps| {
            Watch::unlimited().trial(steps, |watch| poly.factors(watch)).unwrap().is_none()
        })
    }

    #[test]
    fn a_trial_abandons_a_runaway_at_a_count_that_no_cache_or_thread_changes() {
        let binomial = |degree, bits: u32| {
            &Poly::variable(1, 0).pow(degree) - &Poly::constant(1, &(Integer::from(1) << bits))
        };
        let runaway = binomial(5040, 0);
        assert!(Watch::unlimited().trial(50_000.0, |watch| runaway.factors(watch)).unwrap().is_none());

        let poly = binomial(60, 60);
        let first = price(&poly);
        // The estimate alone is 10 steps or so.
        assert!((200..1 << 18).contains(&first), "{first}");
        assert_eq!(binomial(90, 90).factors(&Watch::unlimited()).unwrap().len(), 12);
        assert_eq!([price(&poly), forcing(&[Rare::FlintAside], || price(&poly)).0], [first; 2]);
    }
}
