//! Some cells of one decomposition and the cells under them, with links upwards.

use std::ops::Range;
use std::sync::Arc;

use crate::algebra::Sign;
use crate::control::{Watch, Workers};
use crate::decomposition::Cell;
use crate::describe::{Branch, separating};
use crate::error::Result;
use crate::lifting::{Bound, Context, Curve, Stack, Walker, Workspace};
use crate::problem::Formula;

/// How many stacks one job builds with one warm walker.
const STACKS_PER_JOB: usize = 256;

/// A cell with any number of variables.
#[derive(Clone)]
pub(super) struct Place {
    pub stack: Arc<Stack>,
    pub position: usize,
}

impl Place {
    pub fn context(&self) -> &Arc<Context> {
        self.stack.base.context()
    }

    pub fn is_section(&self) -> bool {
        self.position % 2 == 1
    }

    pub fn dimension(&self) -> usize {
        self.stack.level - self.stack.codimension + usize::from(!self.is_section())
    }

    /// The cells under `stack`, from the first variable up.
    pub fn under(stack: &Stack) -> Vec<Self> {
        let descent = stack.base.descent();
        let mut places: Vec<_> = descent
            .map(|(stack, step)| Self { stack: stack.clone(), position: step.index as usize - 1 })
            .collect();
        places.reverse();
        places
    }

    /// The cells under this one, and then itself.
    pub fn chain(&self) -> Vec<Self> {
        let mut places = Self::under(&self.stack);
        places.push(self.clone());
        places
    }

    /// The lower and upper end, where they are finite.
    pub fn bounds(&self) -> [Option<Bound>; 2] {
        self.stack.bounds(self.position).map(|bound| (bound.ordinal.is_some()).then_some(bound))
    }

    /// The sign of a curve of this level, if it is a factor that the stack was built with.
    pub fn sign(&self, curve: Curve) -> Option<Sign> {
        let context = self.context();
        let first = self.stack.first_signs[context.is_factor(curve).then(|| context.factors[curve].slot)?]?;
        let roots = |section| self.stack.roots_of(section).iter().filter(|root| root.bound.curve == curve);
        if self.is_section() && roots(self.position / 2).next().is_some() {
            return Some(Sign::Zero);
        }
        Some((0..self.position / 2).flat_map(roots).fold(first, |sign, root| sign.flipped_if(root.flips)))
    }
}

/// How many of their first variables two cells have the same cell in.
pub(super) fn shared_levels(a: &[Place], b: &[Place]) -> usize {
    a.iter().zip(b).take_while(|(a, b)| a.position == b.position).count()
}

pub(super) struct Node {
    pub place: Place,
    /// In the next level.
    pub children: Range<usize>,
}

/// The nodes of each level, in index order. Those of the last are the cells that it was made from.
pub(super) struct Tree(pub Vec<Vec<Node>>);

impl Tree {
    /// True on the whole cells that are `chosen`, and false on the others. Elsewhere it may say anything.
    pub fn separating(&self, chosen: impl Fn(usize) -> bool) -> Formula {
        fn branch(node: &Node) -> Branch<'_> {
            Branch {
                stack: &node.place.stack,
                position: node.place.position,
                children: node.children.clone(),
            }
        }
        let levels: Vec<Vec<_>> = self.0.iter().map(|nodes| nodes.iter().map(branch).collect()).collect();
        separating(&levels, chosen)
    }

    /// `cells` are in index order.
    pub fn new(context: &Arc<Context>, cells: &[Cell], workers: &Workers, watch: &Watch) -> Result<Self> {
        let mut levels: Vec<Vec<Node>> = (0..context.dimension()).map(|_| Vec::new()).collect();
        if levels.is_empty() {
            return Ok(Self(levels));
        }
        let siblings: Vec<_> = cells.chunk_by(|a, b| Arc::ptr_eq(&a.0.base, &b.0.base)).collect();
        let jobs: Vec<_> = siblings.chunks(STACKS_PER_JOB).collect();
        let stacks = workers.map(&jobs, watch, |_| (), |job| last_stacks(context, job, watch))?;
        let mut previous = Vec::new();
        for (cells, stack) in siblings.iter().zip(stacks.into_iter().flatten()) {
            let under = Place::under(&stack);
            let fresh = under[shared_levels(&previous, &under)..].iter().cloned();
            let last = cells
                .iter()
                .map(|cell| Place { stack: stack.clone(), position: cell.0.step.index as usize - 1 });
            for place in fresh.chain(last) {
                let level = place.stack.level;
                if let Some(parent) = level.checked_sub(1).and_then(|below| levels[below].last_mut()) {
                    parent.children.end += 1;
                }
                let next = levels.get(level + 1).map_or(0, Vec::len);
                levels[level].push(Node { place, children: next..next });
            }
            previous = under;
        }
        Ok(Self(levels))
    }
}

/// A cell does not keep the stack that it is in, so those are built again.
fn last_stacks(context: &Arc<Context>, siblings: &[&[Cell]], watch: &Watch) -> Result<Vec<Arc<Stack>>> {
    let mut space = Workspace::new(context);
    let mut walker = Walker::new(context, watch, &mut space);
    let mut lift = |cells: &[Cell]| {
        match cells[0].0.base.descent().next() {
            None => walker.reset(),
            Some((stack, step)) => {
                walker.seek(stack)?;
                walker.select(step.index as usize - 1);
            }
        }
        walker.lift()?;
        watch.reserve(256 + 32 * walker.stack().len() + 64 * cells.len(), "the adjacent pairs")?;
        Ok(walker.stack().clone())
    };
    siblings.iter().map(|cells| lift(cells)).collect()
}
