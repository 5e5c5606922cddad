//! What the allocators and the calls tell each other: bytes taken, and that the system has refused some.
//!
//! Everything here may run inside an allocator, and so allocates nothing.

use std::cell::Cell;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, Ordering::Relaxed};

use crate::platform::Reserve;

/// Address space that is held back and never touched. It is given up when an allocation that cannot fail does,
/// so that the calls get to their next poll. With less to be had, less will do.
const RESERVE_BYTES: [usize; 3] = [32 << 20, 8 << 20, 2 << 20];

/// How many calls want bytes counted. While none does, the allocators add one test to the system's.
pub(crate) static ATTENTION: AtomicU32 = AtomicU32::new(0);

static RESERVE: Mutex<Option<Reserve>> = Mutex::new(None);
static HAS_RESERVE: AtomicBool = AtomicBool::new(false);
static SHORTAGES: AtomicU64 = AtomicU64::new(0);
static COUNTS_RUST: AtomicBool = AtomicBool::new(false);
static UNTIL_FAILURE: AtomicU64 = AtomicU64::new(0);

/// Work on a block of this size is no small operation. `guard.c` has the same number.
pub(crate) const LARGE_BLOCK: usize = 4096;

thread_local! {
    static GROWTH: Cell<isize> = const { Cell::new(0) };
    /// The largest block that Rust has asked for since the last poll.
    static LARGEST: Cell<usize> = const { Cell::new(0) };
    /// The work that is left until a checkpoint looks at the limits.
    static COUNTDOWN: Cell<isize> = const { Cell::new(0) };
}

/// Says whether it is time to look.
#[inline]
pub(super) fn count_down(work: isize) -> bool {
    COUNTDOWN.with(|left| {
        left.set(left.get().wrapping_sub(work));
        left.get() < 0
    })
}

#[inline]
pub(super) fn set_countdown(work: isize) {
    COUNTDOWN.set(work);
}

/// Has the next checkpoint look at the limits, if a block of this size has been asked for.
#[inline]
pub(crate) fn note_size(size: usize) {
    if size >= LARGE_BLOCK {
        set_countdown(0);
    }
}

pub(super) fn take_largest() -> usize {
    LARGEST.take()
}

#[inline]
pub(crate) fn is_attentive() -> bool {
    ATTENTION.load(Relaxed) != 0
}

/// Keeps the allocators counting while it lives.
pub(super) struct Attention(());

impl Attention {
    pub fn new() -> Self {
        ATTENTION.fetch_add(1, Relaxed);
        Self(())
    }
}

impl Drop for Attention {
    fn drop(&mut self) {
        ATTENTION.fetch_sub(1, Relaxed);
    }
}

#[inline]
pub(crate) fn count(growth: isize) {
    GROWTH.set(GROWTH.get().wrapping_add(growth));
}

pub(crate) fn count_from_rust(growth: isize, size: usize) {
    if size >= LARGE_BLOCK {
        note_size(size);
        LARGEST.set(LARGEST.get().max(size));
    }
    if !counts_rust() {
        COUNTS_RUST.store(true, Relaxed);
    }
    count(growth);
}

/// Whether the global allocator is ours.
pub(super) fn counts_rust() -> bool {
    COUNTS_RUST.load(Relaxed)
}

/// The bytes that this thread has allocated, less those that it has freed, since it last asked.
pub(super) fn take_growth() -> isize {
    GROWTH.take()
}

/// How often the reserve has been called on.
#[inline]
pub(super) fn shortages() -> u64 {
    SHORTAGES.load(Relaxed)
}

/// Allocates by `attempt`. Unless that `may_fail`, a failure stops all calls, and frees the reserve for another try.
pub(crate) fn persist<T>(may_fail: bool, attempt: impl Fn() -> *mut T) -> *mut T {
    let on_purpose = UNTIL_FAILURE.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(1)) == Ok(1);
    let block = if on_purpose { std::ptr::null_mut() } else { attempt() };
    if !block.is_null() || may_fail {
        return block;
    }
    SHORTAGES.fetch_add(1, Relaxed);
    set_countdown(0);
    // Not for ever, since after a fork the lock's holder may be gone.
    for _ in 0..1000 {
        if let Ok(mut reserve) = RESERVE.try_lock() {
            *reserve = None;
            HAS_RESERVE.store(false, Relaxed);
            break;
        }
        std::thread::sleep(std::time::Duration::from_micros(100));
    }
    attempt()
}

/// Says whether there is a reserve, or another thread is seeing to it.
#[inline]
pub(super) fn keep_reserve() -> bool {
    if !HAS_RESERVE.load(Relaxed)
        && let Ok(mut reserve) = RESERVE.try_lock()
    {
        *reserve = reserve.take().or_else(|| RESERVE_BYTES.iter().find_map(|&bytes| Reserve::new(bytes)));
        HAS_RESERVE.store(reserve.is_some(), Relaxed);
        return reserve.is_some();
    }
    true
}

/// Runs `job`, and has allocation number `nth` in the whole process fail, counted from 1. Also says whether it came.
pub fn failing_allocation<T>(nth: u64, job: impl FnOnce() -> T) -> (T, bool) {
    let _attention = Attention::new();
    UNTIL_FAILURE.store(nth, Relaxed);
    (job(), UNTIL_FAILURE.swap(0, Relaxed) == 0)
}
