//! What must hold on a cell, factor by factor.

use std::collections::BTreeMap;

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
pub(crate) struct Needs(BTreeMap<Factor, Need>);

impl Needs {
    pub fn add(&mut self, factor: &Factor, need: Need) {
        let known = self.0.entry(factor.clone()).or_insert(need);
        *known = need.max(*known);
    }

    pub fn join(&mut self, other: Self) {
        if self.0.is_empty() {
            *self = other;
        } else {
            other.0.iter().for_each(|(factor, &need)| self.add(factor, need));
        }
    }

    /// The highest level of a factor.
    pub fn level(&self) -> Option<usize> {
        self.0.last_key_value().map(|(factor, _)| factor.level())
    }

    /// Takes out the dearest factor of `level`, which no factor is above.
    pub(super) fn take_last_at(&mut self, level: usize) -> Option<(Factor, Need)> {
        let entry = self.0.last_entry().filter(|entry| entry.key().level() == level)?;
        Some(entry.remove_entry())
    }
}
