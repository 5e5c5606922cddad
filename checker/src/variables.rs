//! Sets of variables.

use smallvec::SmallVec;

/// The number in the name of a variable.
pub type Variable = u32;

/// One bit for each variable.
#[derive(Clone, Debug, Default)]
pub struct Variables(SmallVec<[u64; 2]>);

impl Variables {
    pub fn has(&self, variable: Variable) -> bool {
        self.0.get(variable as usize / 64).is_some_and(|word| word >> (variable % 64) & 1 == 1)
    }

    pub fn insert(&mut self, variable: Variable) {
        self.grow(variable as usize / 64 + 1);
        self.0[variable as usize / 64] |= 1 << (variable % 64);
    }

    pub fn remove(&mut self, variable: Variable) {
        if let Some(word) = self.0.get_mut(variable as usize / 64) {
            *word &= !(1 << (variable % 64));
        }
    }

    pub fn insert_all(&mut self, other: &Variables) {
        self.grow(other.0.len());
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word |= other);
    }

    pub fn keep_only(&mut self, other: &Variables) {
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word &= other);
        let words = self.0.iter().take(other.0.len()).rposition(|&word| word != 0);
        self.0.truncate(words.map_or(0, |last| last + 1));
        self.0.shrink_to_fit();
    }

    pub fn iter(&self) -> impl Iterator<Item = Variable> {
        (0..64 * self.0.len() as Variable).filter(|&variable| self.has(variable))
    }

    pub fn bytes(&self) -> usize {
        8 * self.0.capacity()
    }

    fn grow(&mut self, words: usize) {
        if self.0.len() < words {
            self.0.resize(words, 0);
        }
    }
}
