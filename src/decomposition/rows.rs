//! Many cells at once, as the rows of a caller's arrays.

use std::mem::MaybeUninit;
use std::sync::Arc;

use super::{Decomposition, Stream};
use crate::error::Result;
use crate::lifting::{Branch, Step, flags};
use crate::plan::SubCad;
use crate::problem::Relation;

/// Stands for a sign that the decomposition does not keep invariant.
pub(crate) const UNKNOWN_SIGN: i8 = 2;

/// An array that is only written to. One that is not wanted is empty.
pub(crate) type Column<'a, T> = &'a mut [MaybeUninit<T>];

/// The entries in a row of the indices and samples, and in a row of the signs.
pub(crate) type Widths = [usize; 2];

pub(crate) struct Rows<'a> {
    pub count: usize,
    pub widths: Widths,
    pub indices: Column<'a, u32>,
    pub samples: Column<'a, f64>,
    pub signs: Column<'a, i8>,
    pub dimensions: Column<'a, u32>,
    pub truths: Column<'a, u8>,
}

/// Writes the cells of one stack after another, from some row on.
struct Writer<'r, 'a, 'c> {
    rows: &'r mut Rows<'a>,
    at: usize,
    /// By level, the step of the last base, and the index and sample of the last cell.
    steps: Vec<Option<&'c Step>>,
    index: Vec<MaybeUninit<u32>>,
    sample: Vec<MaybeUninit<f64>>,
}

impl<'r, 'a, 'c> Writer<'r, 'a, 'c> {
    fn new(rows: &'r mut Rows<'a>, at: usize) -> Self {
        let levels = rows.widths[0];
        let (index, sample) = (vec![MaybeUninit::new(0); levels], vec![MaybeUninit::new(0.0); levels]);
        Self { rows, at, steps: vec![None; levels], index, sample }
    }

    #[inline]
    fn write(&mut self, base: &'c Branch, leaves: impl Iterator<Item = (&'c Step, &'c [Relation])>) {
        // Neighbouring stacks have most of their way in common.
        for (stack, step) in base.descent() {
            if self.steps[stack.level].replace(step).is_some_and(|known| std::ptr::eq(known, step)) {
                break;
            }
            self.index[stack.level].write(step.index);
            self.sample[stack.level].write(step.sample);
        }
        let (
            Rows { widths: [variables, polynomials], indices, samples, signs, dimensions, truths, .. },
            below,
        ) = (&mut *self.rows, base.dimension());
        for (step, facts) in leaves {
            let at = self.at;
            write_path(row(indices, at, *variables), &self.index, step.index);
            write_path(row(samples, at, *variables), &self.sample, step.sample);
            for (entry, possible) in row(signs, at, *polynomials).iter_mut().zip(facts) {
                entry.write(possible.single().map_or(UNKNOWN_SIGN, |sign| sign as i8));
            }
            if let Some(dimension) = dimensions.get_mut(at) {
                dimension.write(below as u32 + u32::from(!step.is_section()));
            }
            if let Some(truth) = truths.get_mut(at) {
                truth.write(flags(facts)[0].into());
            }
            self.at += 1;
        }
    }
}

/// Empty if the column is not wanted.
#[inline(always)]
fn row<T>(column: &mut [T], at: usize, width: usize) -> &mut [T] {
    column.get_mut(at * width..(at + 1) * width).unwrap_or_default()
}

#[inline(always)]
fn write_path<T: Copy>(row: Column<'_, T>, below: &[MaybeUninit<T>], last: T) {
    row.copy_from_slice(&below[..row.len()]);
    if let Some(entry) = row.last_mut() {
        entry.write(last);
    }
}

impl SubCad {
    pub(crate) fn widths(&self) -> Widths {
        [self.context.dimension(), self.context.matrix.listed.len()]
    }
}

impl Decomposition {
    /// Writes the cells from number `first` on, and gives how many.
    pub(crate) fn fill(&self, first: usize, rows: &mut Rows<'_>) -> usize {
        let cells = self.cells.get(first..).unwrap_or_default();
        let cells = &cells[..cells.len().min(rows.count)];
        let mut writer = Writer::new(rows, 0);
        for stack in cells.chunk_by(|a, b| Arc::ptr_eq(&a.0.base, &b.0.base)) {
            writer.write(&stack[0].0.base, stack.iter().map(|cell| (&cell.0.step, &cell.0.facts[..])));
        }
        cells.len()
    }
}

impl Stream {
    /// Writes the next cells, and gives how many. A failure after the first of them is kept for the next call.
    pub(crate) fn fill(&mut self, rows: &mut Rows<'_>) -> Result<usize> {
        let mut filled = 0;
        while filled < rows.count && self.has_ready() {
            let count = self.ready.len().min(rows.count - filled);
            let mut writer = Writer::new(rows, filled);
            self.ready.runs(count).for_each(|run| writer.write(run.base, run.leaves()));
            self.ready.advance(count);
            filled += count;
        }
        self.failure.take_if(|_| filled == 0 && rows.count > 0).map_or(Ok(filled), Err)
    }
}
