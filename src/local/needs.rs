//! What must hold on a cell, factor by factor.

use super::table::Factor;

/// What a factor must keep on a cell.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Need {
    Sign,
    /// Its order of vanishing, and so its sign too.
    Order,
}

/// What makes something that is true at the sample true on a whole cell.
#[derive(Clone, Default)]
pub(crate) struct Needs(
    /// In ascending order of the factors. They are few, and a tree would spend its time allocating.
    Vec<(Factor, Need)>,
);

impl Needs {
    pub fn add(&mut self, factor: &Factor, need: Need) {
        match self.0.binary_search_by(|(known, _)| known.cmp(factor)) {
            Ok(at) => self.0[at].1 = need.max(self.0[at].1),
            Err(at) => self.0.insert(at, (factor.clone(), need)),
        }
    }

    pub fn join(&mut self, mut other: Self) {
        if self.0.len() < other.0.len() {
            std::mem::swap(self, &mut other);
        }
        for (factor, need) in &other.0 {
            self.add(factor, *need);
        }
    }

    /// The highest level of a factor.
    pub fn level(&self) -> Option<usize> {
        self.0.last().map(|(factor, _)| factor.level())
    }

    /// Takes out the dearest factor of `level`, which no factor is above.
    pub(super) fn take_last_at(&mut self, level: usize) -> Option<(Factor, Need)> {
        self.0.pop_if(|(factor, _)| factor.level() == level)
    }
}
