//! Where C meets Rust: raw pointers, and panics.

use std::cell::Cell;
use std::ffi::{CStr, c_char};
use std::mem::MaybeUninit;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Mutex, MutexGuard, Once, TryLockError};

use super::constants::{SUBCAD_OK, status};
use super::text::subcad_error;
use crate::control::{on_worker, with_stack, within_system_memory};
use crate::{Error, Result};

/// A Rust host chooses its own allocator.
#[cfg(subcad_c_library)]
#[global_allocator]
static ALLOCATOR: crate::CountingAllocator = crate::CountingAllocator(std::alloc::System);

thread_local!(static INSIDE: Cell<bool> = const { Cell::new(false) });

/// Rust prints a panic before it can be caught. This keeps ours quiet, and leaves any other as it was.
fn silence_panics() {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |details| {
            if !INSIDE.get() && !on_worker() {
                previous(details);
            }
        }));
    });
}

/// Runs the body of a fallible function, and turns its outcome into a status and an error handle.
///
/// # Safety
/// `error` must be null or valid for a write.
#[inline]
pub(super) unsafe fn call(error: *mut *mut subcad_error, body: impl FnOnce() -> Result<()>) -> i32 {
    let error = unsafe { Out::handle(error) };
    silence_panics();
    let outer = INSIDE.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(body));
    INSIDE.set(outer);
    let failure = match outcome {
        Ok(Ok(())) => return SUBCAD_OK,
        Ok(Err(failure)) => failure,
        Err(payload) => Error::internal(
            payload
                .downcast_ref::<String>()
                .map(String::as_str)
                .or(payload.downcast_ref::<&str>().copied())
                .unwrap_or("a panic"),
        ),
    };
    let status = status(failure.kind());
    error.give(|| subcad_error::new(&failure));
    status
}

/// Frees a handle that may hold a deep formula, or a tall tower of cells or coordinates.
pub(super) fn free_deep<T>(handle: Option<Box<T>>) {
    with_stack(|| drop(handle));
}

fn null(name: &str) -> Error {
    Error::invalid(format!("`{name}` must not be NULL"))
}

/// A handle that must be given.
#[inline]
pub(super) fn given<'a, T>(handle: Option<&'a T>, name: &str) -> Result<&'a T> {
    handle.ok_or_else(|| null(name))
}

/// # Safety
/// `text` must be null, or end with a NUL and outlive the call.
pub(super) unsafe fn optional_text<'a>(text: *const c_char, name: &str) -> Result<Option<&'a str>> {
    let text = (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) }.to_str()).transpose();
    text.map_err(|cause| {
        Error::invalid(format!("`{name}` is not valid UTF-8, from byte {} on", cause.valid_up_to()))
    })
}

/// # Safety
/// As for [`optional_text`].
pub(super) unsafe fn text<'a>(text: *const c_char, name: &str) -> Result<&'a str> {
    unsafe { optional_text(text, name) }?.ok_or_else(|| null(name))
}

/// # Safety
/// `items` must be null, or point to `length` items that outlive the call.
pub(super) unsafe fn array<'a, T>(items: *const T, length: u64, name: &str) -> Result<&'a [T]> {
    match length {
        0 => Ok(&[]),
        _ if items.is_null() => Err(null(name)),
        _ if length > (isize::MAX as usize / size_of::<T>()) as u64 => {
            Err(Error::invalid(format!("`{name}` cannot have {length} items")))
        }
        _ => Ok(unsafe { std::slice::from_raw_parts(items, length as usize) }),
    }
}

/// An optional array of `rows` times `width` items, to be written to. NULL gives an empty one.
///
/// # Safety
/// `items` must be null, or valid for that many writes and apart from every other array, during the call.
pub(super) unsafe fn column<'a, T>(
    items: *mut T,
    rows: u64,
    width: usize,
) -> Result<&'a mut [MaybeUninit<T>]> {
    match rows
        .checked_mul(width as u64)
        .filter(|&length| length <= (isize::MAX as usize / size_of::<T>()) as u64)
    {
        _ if items.is_null() => Ok(&mut []),
        None => Err(Error::invalid(format!("an array cannot have {rows} rows"))),
        Some(length) => Ok(unsafe { std::slice::from_raw_parts_mut(items.cast(), length as usize) }),
    }
}

/// The contents of a handle that only one call may use at a time.
pub(super) fn exclusive<'a, T>(handle: &'a Mutex<T>, name: &str) -> Result<MutexGuard<'a, T>> {
    handle.try_lock().map_err(|failure| match failure {
        TryLockError::WouldBlock => Error::invalid(format!("another call is using the {name}")),
        TryLockError::Poisoned(_) => Error::internal(&format!("the {name} was broken by an earlier fault")),
    })
}

/// The item at a position that the caller chose.
pub(super) fn item<'a, T>(items: &'a [T], at: u64, what: &str) -> Result<&'a T> {
    let found = usize::try_from(at).ok().and_then(|at| items.get(at));
    found.ok_or_else(|| {
        Error::invalid(format!("there is no {what} {at}: there are {}, counted from 0", items.len()))
    })
}

/// An out-parameter. Making one clears it, so that a failure leaves nothing stale behind.
pub(super) struct Out<T>(*mut T);

impl<T: Default> Out<T> {
    /// # Safety
    /// `target` must be null or valid for a write, for as long as this lives.
    #[inline]
    pub unsafe fn value(target: *mut T) -> Self {
        let out = Self(target);
        out.set(T::default());
        out
    }
}

impl<T> Out<T> {
    #[inline]
    pub fn required(self, name: &str) -> Result<Self> {
        if self.0.is_null() { Err(null(name)) } else { Ok(self) }
    }

    #[inline]
    pub fn set(&self, value: T) {
        if !self.0.is_null() {
            // SAFETY: promised when this was made.
            unsafe { self.0.write(value) }
        }
    }
}

impl<T> Out<*mut T> {
    /// # Safety
    /// As for [`value`](Self::value).
    #[inline]
    pub unsafe fn handle(target: *mut *mut T) -> Self {
        unsafe { Self::value(target) }
    }

    pub fn is_wanted(&self) -> bool {
        !self.0.is_null()
    }

    /// Hands over a new handle, if the caller wants it.
    #[inline]
    pub fn give(&self, make: impl FnOnce() -> T) {
        if self.is_wanted() {
            self.set(Box::into_raw(Box::new(make())));
        }
    }
}

/// A fallible function with one required result.
///
/// # Safety
/// As for [`call`] and [`Out::value`].
#[inline]
pub(super) unsafe fn returning<T: Default>(
    result: *mut T,
    error: *mut *mut subcad_error,
    body: impl FnOnce() -> Result<T>,
) -> i32 {
    unsafe {
        call(error, || {
            Out::value(result).required("result")?.set(body()?);
            Ok(())
        })
    }
}

/// A fallible function whose one result is a new handle.
///
/// # Safety
/// As for [`returning`].
#[inline]
pub(super) unsafe fn creating<T>(
    result: *mut *mut T,
    error: *mut *mut subcad_error,
    body: impl FnOnce() -> Result<T>,
) -> i32 {
    let make = || within_system_memory(body).map(|value| Box::into_raw(Box::new(value)));
    unsafe { returning(result, error, make) }
}

/// A fallible function whose result is an array.
///
/// # Safety
/// `buffer` must be null or valid for `capacity` writes. The rest is as for [`returning`].
#[inline]
pub(super) unsafe fn filling<T, I: ExactSizeIterator<Item = T>>(
    buffer: *mut T,
    capacity: u64,
    length: *mut u64,
    error: *mut *mut subcad_error,
    body: impl FnOnce() -> Result<I>,
) -> i32 {
    let fill = || {
        let (length, items) = (unsafe { Out::value(length) }, body()?);
        let count = items.len();
        if buffer.is_null() && capacity > 0 {
            return Err(null("buffer"));
        }
        if !buffer.is_null() {
            if count as u64 > capacity {
                return Err(Error::invalid(format!(
                    "the buffer holds {capacity} items, but there are {count}"
                )));
            }
            items.take(count).enumerate().for_each(|(at, item)| unsafe { buffer.add(at).write(item) });
        }
        length.set(count as u64);
        Ok(())
    };
    unsafe { call(error, fill) }
}

/// The caller's own pointer, which goes back to its callback untouched.
pub(super) struct UserData(pub *mut std::ffi::c_void);

// SAFETY: the pointer is never read here, and the callback runs only on a thread that made a call.
unsafe impl Send for UserData {}
unsafe impl Sync for UserData {}
