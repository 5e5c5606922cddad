//! Reading many cells at once, into the caller's arrays.

use super::boundary::{Out, call, column, returning};
use super::constants::SUBCAD_SIGN_UNKNOWN;
use super::decomposition::{current, subcad_decomposition};
use super::stream::{open, subcad_stream};
use super::text::subcad_error;
use crate::decomposition::rows::{Rows, UNKNOWN_SIGN, Widths};
use crate::{Error, Result};

const _: () = assert!(UNKNOWN_SIGN as i32 == SUBCAD_SIGN_UNKNOWN);

/// The indices, samples, signs, dimensions and truths.
type Arrays = (*mut u32, *mut f64, *mut i8, *mut u32, *mut u8);

/// The caller states the widths that it has made room for, so that a mistake is an error and no overrun.
unsafe fn rows_in<'a>(arrays: Arrays, rows: u64, stated: [u32; 2], widths: Widths) -> Result<Rows<'a>> {
    let [variables, polynomials] = widths;
    if stated.map(|width| width as usize) != widths {
        return Err(Error::invalid(format!(
            "a row has {variables} variables and {polynomials} polynomials, not {} and {}",
            stated[0], stated[1]
        )));
    }
    unsafe {
        Ok(Rows {
            count: usize::try_from(rows).unwrap_or(usize::MAX),
            widths,
            indices: column(arrays.0, rows, variables)?,
            samples: column(arrays.1, rows, variables)?,
            signs: column(arrays.2, rows, polynomials)?,
            dimensions: column(arrays.3, rows, 1)?,
            truths: column(arrays.4, rows, 1)?,
        })
    }
}

unsafe fn giving_widths(
    outs: [*mut u32; 2],
    error: *mut *mut subcad_error,
    body: impl FnOnce() -> Result<Widths>,
) -> i32 {
    unsafe {
        call(error, || {
            let outs = outs.map(|out| Out::value(out));
            outs.iter().zip(body()?).for_each(|(out, width)| out.set(width as u32));
            Ok(())
        })
    }
}

/// How many entries a cell's index and sample have, and how many its signs have. Each is optional.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_decomposition_widths(
    decomposition: Option<&subcad_decomposition>,
    variables: *mut u32,
    polynomials: *mut u32,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { giving_widths([variables, polynomials], error, || Ok(current(decomposition)?.sub_cad.widths())) }
}

/// Writes up to `rows` cells, from number `first` on, one to a row. `result` receives how many.
/// `variables` and `polynomials` must be what `subcad_decomposition_widths` gives. Each array is optional, and has
/// room for `rows` rows: of `variables` entries for `indices` and `samples`, of `polynomials` for `signs`, and of
/// one for the rest. The entries are as from `subcad_cell_index`, `subcad_cell_approximate_sample`,
/// `subcad_cell_signs`, `subcad_cell_dimension` and `subcad_cell_truth`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_decomposition_fill(
    decomposition: Option<&subcad_decomposition>,
    first: u64,
    rows: u64,
    variables: u32,
    polynomials: u32,
    indices: *mut u32,
    samples: *mut f64,
    signs: *mut i8,
    dimensions: *mut u32,
    truths: *mut u8,
    result: *mut u64,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        returning(result, error, || {
            let (cad, arrays) = (current(decomposition)?, (indices, samples, signs, dimensions, truths));
            let rows = &mut rows_in(arrays, rows, [variables, polynomials], cad.sub_cad.widths())?;
            Ok(cad.fill(usize::try_from(first).unwrap_or(usize::MAX), rows) as u64)
        })
    }
}

/// As `subcad_decomposition_widths`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_stream_widths(
    stream: Option<&subcad_stream>,
    variables: *mut u32,
    polynomials: *mut u32,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe { giving_widths([variables, polynomials], error, || Ok(open(stream)?.sub_cad.widths())) }
}

/// As `subcad_decomposition_fill`, with the stream's next cells. `result` receives 0 at the end. If an error comes
/// after some cells, this call gives those cells and the next one gives the error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn subcad_stream_fill(
    stream: *mut subcad_stream,
    rows: u64,
    variables: u32,
    polynomials: u32,
    indices: *mut u32,
    samples: *mut f64,
    signs: *mut i8,
    dimensions: *mut u32,
    truths: *mut u8,
    result: *mut u64,
    error: *mut *mut subcad_error,
) -> i32 {
    unsafe {
        returning(result, error, || {
            let (mut stream, arrays) =
                (open(stream.as_ref())?, (indices, samples, signs, dimensions, truths));
            let rows = &mut rows_in(arrays, rows, [variables, polynomials], stream.sub_cad.widths())?;
            Ok(stream.fill(rows)? as u64)
        })
    }
}
