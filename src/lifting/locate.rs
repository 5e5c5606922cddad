//! Finding the cell that holds a point.

use std::cmp::Ordering;

use rug::Rational;

use super::selection::Pruning;
use super::{Leaf, Selection, Step, Walker};
use crate::error::{Error, Result};
use crate::real::{Coordinate, Point, Root};

impl Walker<'_> {
    /// The cell that holds `point`, unless the selection omits it. The walker must be at the origin.
    ///
    /// A stack has the same shape over every point of its base. So stacks over the point itself give
    /// the index, and the cell with that index is then built over its samples like any other.
    pub fn locate(&mut self, point: &Point, selection: &Selection) -> Result<Option<Leaf>> {
        let selection = &Selection { resumable: false, ..selection.clone() };
        let Some(path) = self.path_to(point, selection)? else { return Ok(None) };
        self.reset();
        for (position, length) in path {
            self.lift()?;
            if self.stack().len() != length {
                return Err(Error::internal("a stack changes its shape over one cell"));
            }
            self.visit(position)?;
        }
        if selection.pruning(self) == Pruning::Keep { self.wanted_leaf(selection) } else { Ok(None) }
    }

    /// The position of the point in each stack, with the length of that stack.
    fn path_to(&mut self, point: &Point, selection: &Selection) -> Result<Option<Vec<(usize, usize)>>> {
        for level in 0..point.len() {
            if level == 0 { self.lift() } else { self.lift_at(point.at(level - 1).last().clone()) }?;
            self.select(
                self.position_by(|root| {
                    point.at(level).compare_last(root, self.watch).map(Ordering::reverse)
                })?,
            );
            if selection.pruning(self) != Pruning::Keep {
                return Ok(None);
            }
        }
        Ok(Some(self.space.frames.iter().map(|frame| (frame.position, frame.stack.len())).collect()))
    }

    /// Moves up to the cell that holds `point`. The current cell must hold its first coordinates.
    pub fn approach(&mut self, point: &[Rational]) -> Result<()> {
        for level in self.depth()..point.len() {
            match level.checked_sub(1) {
                None => self.lift()?,
                Some(below) => self.lift_at(Coordinate::rational(point[below].clone()))?,
            }
            self.visit(self.position_of(&point[level])?)?;
        }
        Ok(())
    }

    /// Builds the stack over the current cell, with `value` in place of the last coordinate of its sample.
    pub fn lift_at(&mut self, value: Coordinate) -> Result<()> {
        let position = self.frame().position;
        let step =
            Step { index: position as u32 + 1, bounds: self.stack().bounds(position), ..Step::default() };
        let base = self.enter_at(step, value);
        self.lift_over(base)
    }

    /// The index of the current cell.
    pub fn index(&self) -> Vec<u32> {
        self.space.frames.iter().map(|frame| frame.position as u32 + 1).collect()
    }

    /// The position of the cell that holds `value`, in a stack that has just been lifted.
    pub fn position_of(&self, value: &Rational) -> Result<usize> {
        self.position_by(|root| root.compare_rational(value, self.watch))
    }

    /// As [`position_of`](Self::position_of), given how each section stands to the value.
    fn position_by(&self, compare: impl Fn(Root<'_>) -> Result<Ordering>) -> Result<usize> {
        let (mut low, mut high) = (0, self.stack().sections.len());
        while low < high {
            let middle = (low + high) / 2;
            match compare(self.root(self.stack().roots_of(middle)[0].bound))? {
                Ordering::Less => low = middle + 1,
                Ordering::Equal => return Ok(2 * middle + 1),
                Ordering::Greater => high = middle,
            }
        }
        Ok(2 * low)
    }
}
