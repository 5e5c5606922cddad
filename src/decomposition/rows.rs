//! Many cells at once, as the rows of a caller's arrays.

use std::mem::MaybeUninit;

use super::{Decomposition, Stream};
use crate::error::Result;
use crate::lifting::{Leaf, Step};
use crate::plan::SubCad;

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

impl Rows<'_> {
    /// Writes cells from row `at` on.
    fn write<T>(&mut self, mut at: usize, cells: &[T], leaf: impl Fn(&T) -> &Leaf + Copy) {
        let [variables, polynomials] = self.widths;
        for stack in cells.chunk_by(|a, b| std::sync::Arc::ptr_eq(&leaf(a).base, &leaf(b).base)) {
            let leaves = || stack.iter().map(leaf);
            write_paths(self.indices, at, variables, leaves(), |step| step.index);
            write_paths(self.samples, at, variables, leaves(), |step| step.sample);
            for (row, leaf) in rows_from(self.signs, at, polynomials).zip(leaves()) {
                for (entry, possible) in row.iter_mut().zip(&leaf.facts[..]) {
                    entry.write(possible.single().map_or(UNKNOWN_SIGN, |sign| sign as i8));
                }
            }
            for (row, leaf) in rows_from(self.dimensions, at, 1).zip(leaves()) {
                row[0].write(leaf.dimension() as u32);
            }
            for (row, leaf) in rows_from(self.truths, at, 1).zip(leaves()) {
                row[0].write(leaf.truth().into());
            }
            at += stack.len();
        }
    }
}

#[inline]
fn rows_from<T>(column: &mut [T], at: usize, width: usize) -> impl Iterator<Item = &mut [T]> {
    let mut rest = column.get_mut(at * width..).filter(|_| width > 0).unwrap_or_default();
    std::iter::from_fn(move || rest.split_off_mut(..width.max(1)))
}

/// The cells of one stack differ in their last step alone.
#[inline]
fn write_paths<'a, T: Copy>(
    column: Column<'_, T>,
    at: usize,
    width: usize,
    leaves: impl Iterator<Item = &'a Leaf>,
    of: impl Fn(&Step) -> T,
) {
    let mut rows = rows_from(column, at, width).zip(leaves);
    let Some((first, leaf)) = rows.next() else { return };
    leaf.base.descent().for_each(|(stack, step)| _ = first[stack.level].write(of(step)));
    first[width - 1].write(of(&leaf.step));
    for (row, leaf) in rows {
        let last = MaybeUninit::new(of(&leaf.step));
        // A call to `memcpy` would cost more than these few entries do.
        for (level, (entry, below)) in row.iter_mut().zip(&*first).enumerate() {
            *entry = if level + 1 == width { last } else { *below };
        }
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
        rows.write(0, cells, |cell| &cell.0);
        cells.len()
    }
}

impl Stream {
    /// Writes the next cells, and gives how many. A failure after the first of them is kept for the next call.
    pub(crate) fn fill(&mut self, rows: &mut Rows<'_>) -> Result<usize> {
        let mut filled = 0;
        while filled < rows.count && self.has_ready() {
            let count = self.ready.len().min(rows.count - filled);
            rows.write(filled, &self.ready.as_slice()[..count], |leaf| leaf);
            self.ready.nth(count - 1);
            filled += count;
        }
        self.failure.take_if(|_| filled == 0 && rows.count > 0).map_or(Ok(filled), Err)
    }
}
