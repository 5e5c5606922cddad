//! Cells that are computed as they are asked for.

use std::sync::{Mutex, MutexGuard};

use super::boundary::{creating, exclusive, free_deep, given, returning};
use super::decomposition::{cell_or_null, subcad_counts, subcad_plan};
use super::handles::{Item, subcad_cell, subcad_list};
use super::problem::{ask, subcad_problem};
use super::text::subcad_error;
use crate::{Result, Stream};

/// The cells of a sub-CAD in index order, computed as they are asked for and not stored. It may move
/// between threads, but a call fails while another is using it.
pub struct subcad_stream(Mutex<Stream>);

pub(super) fn open(stream: Option<&subcad_stream>) -> Result<MutexGuard<'_, Stream>> {
    exclusive(&given(stream, "stream")?.0, "stream")
}

/// Projects, and gets ready to lift.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_stream_new(
    problem: Option<&subcad_problem>,
    result: *mut *mut subcad_stream,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        creating(result, error, || {
            ask(problem, crate::stream).map(|stream| subcad_stream(Mutex::new(stream)))
        })
    }
}

/// The next cell, or NULL at the end. A stream ends after an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_stream_next(
    stream: *mut subcad_stream,
    result: *mut *mut subcad_cell,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { returning(result, error, || open(stream.as_ref())?.next().transpose().map(cell_or_null)) }
}

/// The cells computed so far. Once the stream has ended, that is all of them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_stream_counts(
    stream: Option<&subcad_stream>,
    result: *mut *mut subcad_counts,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || Ok(subcad_counts(open(stream)?.counts().clone()))) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_stream_plan(
    stream: Option<&subcad_stream>,
    result: *mut *mut subcad_plan,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || Ok(subcad_plan(open(stream)?.plan().clone()))) }
}

/// A list of the polynomials of a cell's signs: the problem's, or if it has quantifiers, those of an equivalent
/// formula without any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_stream_polynomials(
    stream: Option<&subcad_stream>,
    result: *mut *mut subcad_list,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { creating(result, error, || Ok(subcad_list::of(open(stream)?.polynomials(), Item::Polynomial))) }
}

/// Stops the stream's threads, and waits for them.
#[unsafe(no_mangle)]
pub extern "C" fn subcad_stream_free(stream: Option<Box<subcad_stream>>) {
    free_deep(stream);
}
