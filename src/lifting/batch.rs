//! What one stretch of the walk finds, and what it leaves for later.

use std::ops::Range;
use std::sync::Arc;

use super::tree::{Branch, Leaf, Stack, Step};
use crate::error::Error;
use crate::problem::Relation;

/// Some cells of one stack, and everything over them.
#[derive(Clone)]
pub(crate) struct Task {
    pub stack: Arc<Stack>,
    pub positions: Range<u32>,
}

#[derive(Default)]
pub(crate) struct Batch {
    pub cells: Leaves,
    /// The paper's terminating sections, in index order.
    pub set_aside: Vec<Task>,
    /// The cells of each level that were kept, and that were looked at.
    pub kept: Vec<u64>,
    pub visited: Vec<u64>,
    /// What ended the stretch, after the cells above.
    pub failure: Option<Error>,
}

/// The cells under some leaves, each with where its leaves end.
pub(crate) type Bases = Arc<Vec<(Arc<Branch>, usize)>>;

/// A queue of leaves in columns. Those of one stack share one count on their base, since counting is slow.
#[derive(Default)]
pub(crate) struct Leaves {
    bases: Vec<(Arc<Branch>, usize)>,
    /// Takes the place of `bases` once they have been lent.
    lent: Option<Bases>,
    steps: Vec<Step>,
    facts: Vec<Relation>,
    /// The facts of one leaf.
    width: usize,
    /// The bases and leaves that have been taken.
    taken: (usize, usize),
}

/// Leaves over one base.
pub(crate) struct Run<'a> {
    pub base: &'a Arc<Branch>,
    pub steps: &'a [Step],
    facts: &'a [Relation],
    width: usize,
}

impl<'a> Run<'a> {
    /// Each one's step and [facts](Leaf::facts).
    #[inline]
    pub fn leaves(&self) -> impl Iterator<Item = (&'a Step, &'a [Relation])> + use<'a> {
        let mut facts = self.facts;
        let width = self.width;
        self.steps.iter().map(move |step| (step, facts.split_off(..width).unwrap_or_default()))
    }
}

impl Leaves {
    pub fn with_room(leaves: usize, width: usize) -> Self {
        Self {
            steps: Vec::with_capacity(leaves),
            facts: Vec::with_capacity(leaves * width),
            width,
            ..Self::default()
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.steps.len() - self.taken.1
    }

    /// Adds a leaf, whose base is given to the next [`close`](Self::close).
    #[inline(always)]
    pub fn open(&mut self, step: Step, facts: &[Relation]) {
        self.steps.push(step);
        self.facts.extend_from_slice(facts);
    }

    #[inline]
    pub fn close(&mut self, base: &Arc<Branch>) {
        match self.bases.last_mut() {
            Some((last, end)) if Arc::ptr_eq(last, base) => *end = self.steps.len(),
            last if last.as_ref().map_or(0, |(_, end)| *end) == self.steps.len() => {}
            _ => self.bases.push((base.clone(), self.steps.len())),
        }
    }

    pub fn push(&mut self, leaf: Leaf) {
        self.width = leaf.facts.len();
        self.open(leaf.step, &leaf.facts);
        self.close(&leaf.base);
    }

    pub fn truncate(&mut self, count: usize) {
        self.steps.truncate(self.taken.1 + count);
    }

    /// Shares the bases with the thread that made them, which can then free them itself once the leaves
    /// have been used. Threads that free each other's memory queue for the allocator's lock. No leaf may be added after this.
    pub fn lend_bases(&mut self) -> Bases {
        self.lent.insert(Arc::new(std::mem::take(&mut self.bases))).clone()
    }

    #[inline]
    fn bases(&self) -> &[(Arc<Branch>, usize)] {
        self.lent.as_deref().unwrap_or(&self.bases)
    }

    /// The first `count` leaves, or as many as there are.
    #[inline]
    pub fn runs(&self, count: usize) -> impl Iterator<Item = Run<'_>> {
        let (mut start, last, width) = (self.taken.1, self.taken.1 + count.min(self.len()), self.width);
        self.bases()[self.taken.0..].iter().map_while(move |(base, end)| {
            let end = last.min(*end);
            let start = std::mem::replace(&mut start, end);
            (start < end).then(|| Run {
                base,
                steps: &self.steps[start..end],
                facts: &self.facts[start * width..end * width],
                width,
            })
        })
    }

    /// Passes over the first `count` leaves.
    #[inline]
    pub fn advance(&mut self, count: usize) {
        self.taken.1 += count.min(self.len());
        while self.bases().get(self.taken.0).is_some_and(|(_, end)| *end <= self.taken.1) {
            self.taken.0 += 1;
        }
    }
}

impl Extend<Leaf> for Leaves {
    fn extend<I: IntoIterator<Item = Leaf>>(&mut self, leaves: I) {
        leaves.into_iter().for_each(|leaf| self.push(leaf));
    }
}

impl Iterator for Leaves {
    type Item = Leaf;

    #[inline]
    fn next(&mut self) -> Option<Leaf> {
        let (base, at) = self.taken;
        let step = self.steps.get(at)?.clone();
        let facts = smallvec::SmallVec::from_slice(&self.facts[at * self.width..][..self.width]);
        let leaf = Leaf { base: self.bases()[base].0.clone(), step, facts };
        self.advance(1);
        Some(leaf)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.len(), Some(self.len()))
    }
}
