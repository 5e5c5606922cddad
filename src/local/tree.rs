//! A cylindrical arrangement of cells by their bounds alone, and how a chain of intervals becomes one.

use std::sync::Arc;

use smallvec::SmallVec;

use super::cell::Extent;
use super::line::Cut;
use super::needs::Needs;
use super::sample::{Bound, Sample};
use super::table::Factor;
use crate::error::Result;

/// One for each formula.
pub(crate) type Truths = SmallVec<[bool; 16]>;

/// The cylinder over a cell.
#[derive(Clone, PartialEq)]
pub(crate) enum Tree {
    /// Nothing in it was asked for.
    Omitted,
    Leaf(Truths),
    Stack(Arc<Stack>),
}

/// The cells of one variable over a cell.
#[derive(PartialEq)]
pub(crate) struct Stack {
    /// In ascending order, everywhere over the cell.
    pub walls: Vec<Wall>,
    /// Sectors are at even positions.
    pub cells: Vec<Tree>,
}

/// A real root of a factor, as a continuous function on the cell below.
#[derive(Clone, PartialEq)]
pub(crate) struct Wall {
    pub factor: Factor,
    /// Among the distinct real roots, from 0.
    pub index: usize,
    /// Whether the factor has no multiple root anywhere over the cell.
    simple: bool,
}

impl Wall {
    pub fn of(bound: &Bound) -> Self {
        Self { factor: bound.factor.clone(), index: bound.index, simple: bound.root().fibre.is_square_free() }
    }
}

impl Tree {
    pub fn is_stack(&self) -> bool {
        matches!(self, Self::Stack(_))
    }

    fn is_simple(&self) -> bool {
        let Self::Stack(stack) = self else { return true };
        stack.walls.iter().all(|wall| wall.simple) && stack.cells.iter().all(Self::is_simple)
    }

    /// The stack that has this tree over one extent, and omits the rest.
    pub(super) fn only_over(self, extent: &Extent) -> Self {
        let (walls, position): (Vec<_>, _) = match extent {
            Extent::Section(bound) => (vec![Wall::of(bound)], 1),
            Extent::Sector(ends) => {
                (ends.iter().flatten().map(Wall::of).collect(), 2 * usize::from(ends[0].is_some()))
            }
        };
        let mut cells = vec![Self::Omitted; 2 * walls.len() + 1];
        cells[position] = self;
        Self::Stack(Arc::new(Stack { walls, cells }))
    }

    /// Cuts overlapping intervals, each with the tree over it, into the cells of one stack. Neighbours that
    /// agree become one. `needs` gains what keeps the intervals overlapping and the cuts in order.
    pub(super) fn join(
        chain: Vec<([Cut; 2], Self)>,
        sample: &mut Sample<'_>,
        mut needs: Option<&mut Needs>,
    ) -> Result<Self> {
        let mut link = |a: &Cut, b: &Cut, sample: &mut Sample<'_>| match (a.bound(), b.bound(), &mut needs) {
            (Some(a), Some(b), Some(needs)) => sample.link(&a.factor, &b.factor, needs),
            _ => Ok(()),
        };
        // Each with where it ends.
        let mut runs: Vec<(Self, Cut)> = Vec::new();
        for ([start, end], tree) in chain {
            if let Some((last, reach)) = runs.last_mut() {
                link(reach, &start, sample)?;
                // A multiple root may jump where two intervals only touch.
                if *last == tree && (tree.is_simple() || start.compare(reach, sample)?.is_lt()) {
                    *reach = end;
                    continue;
                }
            }
            runs.push((tree, end));
        }
        let mut walls = Vec::new();
        let mut cells = vec![runs[0].0.clone()];
        if runs.len() == 1 && !cells[0].is_stack() {
            return Ok(cells.swap_remove(0));
        }
        for (at, pair) in runs.windows(2).enumerate() {
            let ((below, cut), (above, _)) = (&pair[0], &pair[1]);
            let Some(bound) = cut.bound() else { break };
            if let Some((_, before)) = at.checked_sub(1).map(|before| &runs[before]) {
                link(before, cut, sample)?;
                // The run below is one point, whose wall is there already.
                if let Some(before) = before.bound()
                    && sample.compare(before, bound)?.is_eq()
                {
                    cells.pop();
                    cells.push(above.clone());
                    continue;
                }
            }
            walls.push(Wall::of(bound));
            cells.extend([if matches!(cut, Cut::After(_)) { below } else { above }.clone(), above.clone()]);
        }
        Ok(Self::Stack(Arc::new(Stack { walls, cells })))
    }
}
