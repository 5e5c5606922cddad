//! Monomials, each stored once and known by its number, in the graded reverse lexicographic order.

use std::cmp::Ordering;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::algebra::Exponents;

/// A place in a [`Monomials`].
pub(super) type Monomial = u32;

#[derive(Clone)]
pub(super) struct Monomials {
    variables: usize,
    known: IndexSet<Box<[u32]>, FxBuildHasher>,
    degrees: Vec<u32>,
    /// A bit for each of some small powers that divide the monomial. Most tests of divisibility end on these.
    masks: Vec<u64>,
    scratch: Vec<u32>,
}

impl Monomials {
    pub const ONE: Monomial = 0;

    pub fn new(variables: usize) -> Self {
        let (known, degrees, masks) = Default::default();
        let mut table = Self { variables, known, degrees, masks, scratch: vec![0; variables] };
        table.intern_scratch();
        table
    }

    pub fn variables(&self) -> usize {
        self.variables
    }

    pub fn len(&self) -> usize {
        self.degrees.len()
    }

    pub fn exponents(&self, monomial: Monomial) -> &[u32] {
        &self.known[monomial as usize]
    }

    pub fn degree(&self, monomial: Monomial) -> u32 {
        self.degrees[monomial as usize]
    }

    pub fn intern(&mut self, exponents: &[u32]) -> Monomial {
        self.scratch.copy_from_slice(exponents);
        self.intern_scratch()
    }

    fn intern_scratch(&mut self) -> Monomial {
        if let Some(known) = self.known.get_index_of(&self.scratch[..]) {
            return known as Monomial;
        }
        let width = (64 / self.variables.max(1)).clamp(1, 16);
        let mut mask = 0;
        for (variable, &exponent) in self.scratch.iter().enumerate() {
            mask |= ((1_u64 << exponent.min(width as u32)) - 1) << (variable * width % 64);
        }
        self.masks.push(mask);
        self.degrees.push(self.scratch.iter().sum());
        self.known.insert_full(self.scratch[..].into()).0 as Monomial
    }

    fn combined(&mut self, a: Monomial, b: Monomial, combine: impl Fn(u32, u32) -> u32) -> Monomial {
        let pairs = self.known[a as usize].iter().zip(&self.known[b as usize]);
        for (slot, (&a, &b)) in self.scratch.iter_mut().zip(pairs) {
            *slot = combine(a, b);
        }
        self.intern_scratch()
    }

    pub fn variable(&mut self, variable: usize) -> Monomial {
        let exponents: Exponents = (0..self.variables).map(|other| u32::from(other == variable)).collect();
        self.intern(&exponents)
    }

    pub fn product(&mut self, a: Monomial, b: Monomial) -> Monomial {
        self.combined(a, b, |a, b| a + b)
    }

    /// The `divisor` must divide.
    pub fn quotient(&mut self, multiple: Monomial, divisor: Monomial) -> Monomial {
        self.combined(multiple, divisor, |a, b| a - b)
    }

    pub fn lcm(&mut self, a: Monomial, b: Monomial) -> Monomial {
        self.combined(a, b, u32::max)
    }

    #[inline]
    pub fn divides(&self, divisor: Monomial, multiple: Monomial) -> bool {
        self.masks[divisor as usize] & !self.masks[multiple as usize] == 0
            && self.exponents(divisor).iter().zip(self.exponents(multiple)).all(|(a, b)| a <= b)
    }

    /// The first variable is the least.
    pub fn compare(&self, a: Monomial, b: Monomial) -> Ordering {
        self.degree(a).cmp(&self.degree(b)).then_with(|| self.exponents(b).cmp(self.exponents(a)))
    }
}
