//! Sets of variables, or of levels.

use crate::algebra::MAX_VARIABLES;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Variables([u64; MAX_VARIABLES.div_ceil(64)]);

impl Variables {
    pub fn contains(&self, variable: usize) -> bool {
        self.0[variable / 64] >> (variable % 64) & 1 == 1
    }

    pub fn insert(&mut self, variable: usize) {
        self.0[variable / 64] |= 1 << (variable % 64);
    }

    pub fn remove(&mut self, variable: usize) {
        self.0[variable / 64] &= !(1 << (variable % 64));
    }

    pub fn join(&mut self, other: &Self) {
        for (word, more) in self.0.iter_mut().zip(other.0) {
            *word |= more;
        }
    }

    /// In ascending order.
    pub fn iter(self) -> impl Iterator<Item = usize> {
        let words = self.0.into_iter().enumerate().filter(|&(_, word)| word != 0);
        words.flat_map(|(at, word)| {
            (0..64).filter(move |bit| word >> bit & 1 == 1).map(move |bit| 64 * at + bit)
        })
    }

    /// Those that are less than `end`.
    pub fn below(mut self, end: usize) -> Self {
        for (at, word) in self.0.iter_mut().enumerate() {
            let kept = end.saturating_sub(64 * at);
            if kept < 64 {
                *word &= (1 << kept) - 1;
            }
        }
        self
    }
}

impl FromIterator<usize> for Variables {
    fn from_iter<I: IntoIterator<Item = usize>>(variables: I) -> Self {
        let mut set = Self::default();
        for variable in variables {
            set.insert(variable);
        }
        set
    }
}
