//! The cells of the parameters, each with its number of solutions.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::control::Watch;
use crate::describe::TruthTree;
use crate::error::Result;
use crate::lifting::{Stack, Step, Walker, Workspace};
use crate::method::PartialCad;
use crate::real::Model;

/// A number of distinct real solutions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Count {
    /// So many.
    Finite(u64),
    /// Infinitely many.
    Infinite,
}

impl Count {
    pub(super) fn plus(self, other: Self) -> Self {
        match (self, other) {
            (Self::Finite(a), Self::Finite(b)) => Self::Finite(a + b),
            _ => Self::Infinite,
        }
    }
}

impl std::fmt::Display for Count {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Finite(count) => count.fmt(f),
            Self::Infinite => f.write_str("infinite"),
        }
    }
}

pub(super) enum Cells {
    /// The count on the whole cylinder over a cell, or `None` for a section that a generic answer leaves out.
    Leaf(Option<Count>),
    Stack(Arc<Stack>, Vec<Cells>),
}

/// What is found at the sample of one cell.
pub(super) struct Tally {
    pub count: Count,
    /// Whether the sample itself is known to have that count, as it need not on the boundary of a generic answer.
    pub is_witnessed: bool,
}

/// The steps to a cell, from the lowest.
pub(super) type Path = Vec<Step>;

pub(super) struct Counted {
    pub cad: PartialCad,
    pub cells: Cells,
    /// For each count that occurs, the codimension and sample of its first cell of the highest dimension.
    pub samples: BTreeMap<Count, Option<(usize, Model)>>,
}

impl Counted {
    /// Walks the cells of the CAD's free variables. `tally` is asked at each where the formula is not yet false.
    pub fn new(
        cad: PartialCad,
        generic: bool,
        ring: usize,
        watch: &Watch,
        tally: impl FnMut(&mut Walker<'_>, &Model) -> Result<Tally>,
    ) -> Result<Self> {
        let mut walk = Walk { cad: &cad, generic, ring, tally, path: Path::new(), samples: BTreeMap::new() };
        let cells = walk.over(&mut Walker::new(&cad.context, watch, &mut Workspace::new(&cad.context)))?;
        let samples = walk.samples;
        Ok(Self { cad, cells, samples })
    }
}

struct Walk<'a, F> {
    cad: &'a PartialCad,
    generic: bool,
    ring: usize,
    tally: F,
    path: Path,
    samples: BTreeMap<Count, Option<(usize, Model)>>,
}

impl<F: FnMut(&mut Walker<'_>, &Model) -> Result<Tally>> Walk<'_, F> {
    fn over(&mut self, walker: &mut Walker<'_>) -> Result<Cells> {
        walker.watch.check()?;
        walker.watch.count_cells(1)?;
        walker.complete_signs()?;
        let is_false = walker.truth() == Some(false);
        if is_false || walker.depth() == self.cad.free.len() {
            let sample = self.cad.context.model(self.path.iter(), self.ring, |level| self.cad.free[level]);
            let Tally { count, is_witnessed } = if is_false {
                Tally { count: Count::Finite(0), is_witnessed: true }
            } else {
                (self.tally)(walker, &sample)?
            };
            let best = self.samples.entry(count).or_default();
            if is_witnessed
                && best.as_ref().is_none_or(|&(codimension, _)| walker.codimension() < codimension)
            {
                *best = Some((walker.codimension(), sample));
            }
            return Ok(Cells::Leaf(Some(count)));
        }
        walker.lift()?;
        let stack = walker.stack().clone();
        walker.watch.reserve(stack.len() * 96 + stack.first_signs.len(), "the cells of the parameters")?;
        let mut children = Vec::new();
        for position in 0..stack.len() {
            walker.select(position);
            if self.generic && position % 2 == 1 {
                children.push(Cells::Leaf(None));
                continue;
            }
            self.path.push(walker.step()?);
            children.push(self.over(walker)?);
            self.path.pop();
        }
        walker.pop();
        Ok(Cells::Stack(stack, children))
    }
}

impl Cells {
    /// The cells whose count is `wanted` are true.
    pub fn tree(&self, wanted: &impl Fn(Count) -> bool) -> TruthTree {
        match self {
            Self::Leaf(count) => TruthTree::Leaf(count.map(wanted)),
            Self::Stack(stack, children) => {
                TruthTree::Stack(stack.clone(), children.iter().map(|child| child.tree(wanted)).collect())
            }
        }
    }

    /// Appends the curves that have a section, unless they are there.
    pub fn curves(&self, found: &mut Vec<u32>) {
        let Self::Stack(stack, children) = self else { return };
        for root in (0..stack.sections.len()).flat_map(|section| stack.roots_of(section)) {
            if !found.contains(&root.bound.curve) {
                found.push(root.bound.curve);
            }
        }
        for child in children {
            child.curves(found);
        }
    }
}
