//! Polynomials as lists of terms in a block order, and their reduction.

use rug::Integer;
use smallvec::{SmallVec, smallvec};

use crate::algebra::Poly;
use crate::control::Watch;
use crate::error::{Error, Result};

/// A basis is given up at this degree, so that the sum of two exponents always fits.
const MAX_DEGREE: u32 = 1 << 14;

/// One exponent for each variable of an [`Order`], from the highest.
pub(super) type Monomial = SmallVec<[u16; 16]>;

/// Sums of a monomial's exponents, which compare as the monomials do and add when they multiply.
pub(super) type Key = SmallVec<[u16; 16]>;

/// Blocks of variables, compared one after another by degree and then reverse lexicographically.
#[derive(Clone)]
pub(super) struct Order {
    ring: usize,
    /// From the highest.
    pub variables: Vec<usize>,
    blocks: Vec<std::ops::Range<usize>>,
}

/// Terms in descending order. None is zero.
#[derive(Clone, Default)]
pub(super) struct Sparse(pub Vec<(Key, Integer)>);

/// A primitive polynomial with a positive first term, to reduce others by.
#[derive(Clone)]
pub(super) struct Divisor {
    pub poly: Sparse,
    pub lead: Monomial,
    /// The degree that it would have if the input had been made homogeneous.
    pub sugar: u32,
}

pub(super) fn degree(monomial: &[u16]) -> u32 {
    monomial.iter().copied().map(u32::from).sum()
}

pub(super) fn divides(small: &[u16], large: &[u16]) -> bool {
    small.iter().zip(large).all(|(a, b)| a <= b)
}

pub(super) fn zipped(a: &[u16], b: &[u16], join: impl Fn(u16, u16) -> u16) -> Monomial {
    a.iter().zip(b).map(|(&a, &b)| join(a, b)).collect()
}

impl Order {
    /// The blocks, and the variables in each, go from the lowest.
    pub fn new(ring: usize, blocks: &[Vec<usize>]) -> Self {
        let mut order = Self { ring, variables: Vec::new(), blocks: Vec::new() };
        for block in blocks.iter().rev().filter(|block| !block.is_empty()) {
            order.blocks.push(order.variables.len()..order.variables.len() + block.len());
            order.variables.extend(block.iter().rev());
        }
        order
    }

    /// The same variables in one block.
    pub fn graded(&self) -> Self {
        Self { blocks: std::iter::once(0..self.variables.len()).collect(), ..self.clone() }
    }

    pub fn is_graded(&self) -> bool {
        self.blocks.len() <= 1
    }

    pub fn key(&self, monomial: &[u16]) -> Key {
        let mut key = Key::new();
        for block in &self.blocks {
            let mut sum: u16 = monomial[block.clone()].iter().sum();
            for exponent in monomial[block.clone()].iter().rev() {
                key.push(sum);
                sum -= exponent;
            }
        }
        key
    }

    pub fn monomial(&self, key: &[u16]) -> Monomial {
        let mut monomial = Monomial::new();
        for block in &self.blocks {
            let mut before = 0;
            for &sum in key[block.clone()].iter().rev() {
                monomial.push(sum - before);
                before = sum;
            }
        }
        monomial
    }

    /// The polynomial may have only this order's variables.
    pub fn sparse(&self, poly: &Poly) -> Result<Sparse> {
        check_degree(poly.total_degree().try_into().unwrap_or(u32::MAX))?;
        let term = |(exponents, coefficient): (SmallVec<[u32; 8]>, Integer)| {
            let monomial: Monomial = self.variables.iter().map(|&at| exponents[at] as u16).collect();
            (self.key(&monomial), coefficient)
        };
        Ok(Sparse::sorted(poly.terms().map(term).collect()))
    }

    pub fn poly(&self, sparse: &Sparse) -> Poly {
        let term = |(key, coefficient): &(Key, Integer)| {
            let mut exponents = smallvec![0; self.ring];
            for (&variable, exponent) in self.variables.iter().zip(self.monomial(key)) {
                exponents[variable] = exponent.into();
            }
            (exponents, coefficient.clone())
        };
        Poly::from_terms(self.ring, sparse.0.iter().map(term))
    }

    /// A polynomial of `other`, which has the same variables.
    pub fn resorted(&self, sparse: &Sparse, other: &Self) -> Sparse {
        let term =
            |(key, coefficient): &(Key, Integer)| (self.key(&other.monomial(key)), coefficient.clone());
        Sparse::sorted(sparse.0.iter().map(term).collect())
    }

    /// The polynomial is not zero.
    pub fn divisor(&self, mut poly: Sparse, sugar: u32) -> Divisor {
        let content = poly.content(Integer::new());
        poly.divide(&if poly.0[0].1 < 0 { -content } else { content });
        let own = poly.0.iter().map(|(key, _)| self.blocks.iter().map(|at| u32::from(key[at.start])).sum());
        Divisor { lead: self.monomial(&poly.0[0].0), sugar: own.fold(sugar, u32::max), poly }
    }

    /// Reduces the terms of `poly` from number `from` on, and multiplies `scale` as it does the polynomial.
    /// A `scale` of zero stays so. Gives the sugar of what was subtracted.
    pub fn reduce(
        &self,
        poly: &mut Sparse,
        mut from: usize,
        scale: &mut Integer,
        divisors: &[&Divisor],
        watch: &Watch,
    ) -> Result<u32> {
        let (mut sugar, mut growth) = (0, 0);
        while let Some((key, coefficient)) = poly.0.get(from) {
            let monomial = self.monomial(key);
            let able = divisors.iter().filter(|divisor| divides(&divisor.lead, &monomial));
            let Some(divisor) = able.min_by_key(|divisor| divisor.poly.0.len()) else {
                from += 1;
                continue;
            };
            sugar = sugar.max(divisor.sugar + degree(&monomial) - degree(&divisor.lead));
            check_degree(sugar)?;
            let (lead_key, lead) = &divisor.poly.0[0];
            let common = Integer::from(lead.gcd_ref(coefficient));
            let [own, other] = [lead, coefficient].map(|value| Integer::from(value.div_exact_ref(&common)));
            let shift = zipped(key, lead_key, |a, b| a - b);
            poly.combine(&own, &other, &shift, &divisor.poly, watch)?;
            *scale *= &own;
            growth += own.significant_bits() - 1;
            if growth > 128 {
                let content = poly.content(scale.clone()).max(Integer::from(1));
                poly.divide(&content);
                scale.div_exact_mut(&content);
                growth = 0;
            }
        }
        Ok(sugar)
    }
}

pub(super) fn check_degree(degree: u32) -> Result<()> {
    if degree < MAX_DEGREE { Ok(()) } else { Err(Error::spent()) }
}

impl Sparse {
    fn sorted(mut terms: Vec<(Key, Integer)>) -> Self {
        terms.sort_unstable_by(|a, b| b.0.cmp(&a.0));
        Self(terms)
    }

    pub fn shifted(&self, shift: &[u16]) -> Self {
        Self(self.0.iter().map(|(key, value)| (zipped(key, shift, |a, b| a + b), value.clone())).collect())
    }

    /// The gcd of `start` and the coefficients.
    pub fn content(&self, mut start: Integer) -> Integer {
        for (_, coefficient) in &self.0 {
            if start == 1 {
                break;
            }
            start.gcd_mut(coefficient);
        }
        start
    }

    pub fn divide(&mut self, divisor: &Integer) {
        if *divisor != 1 {
            self.0.iter_mut().for_each(|(_, coefficient)| coefficient.div_exact_mut(divisor));
        }
    }

    pub fn bytes(&self) -> usize {
        self.0.iter().map(|(key, value)| 72 + 2 * key.len() + 8 * value.significant_digits::<u64>()).sum()
    }

    /// Becomes `own * self - factor * shift * other`.
    pub fn combine(
        &mut self,
        own: &Integer,
        factor: &Integer,
        shift: &[u16],
        other: &Self,
        watch: &Watch,
    ) -> Result<()> {
        let count = self.0.len() + other.0.len();
        let words = |value: &Integer| value.significant_digits::<u64>() as f64;
        let longest = words(own).max(words(factor));
        watch.spend(count as f64 * (0.05 + libm::pow(longest, 1.7) / 500.0))?;
        watch.afford(count as f64 * (80.0 + 16.0 * longest), "a Gröbner basis")?;
        watch.check()?;
        if *own != 1 {
            self.0.iter_mut().for_each(|(_, coefficient)| *coefficient *= own);
        }
        let mut left = std::mem::replace(&mut self.0, Vec::with_capacity(count)).into_iter().peekable();
        for (key, coefficient) in &other.0 {
            let key = zipped(key, shift, |a, b| a + b);
            while let Some(term) = left.next_if(|term| term.0 > key) {
                self.0.push(term);
            }
            let value = left.next_if(|term| term.0 == key).unwrap_or_default().1 - factor * coefficient;
            if !value.is_zero() {
                self.0.push((key, value));
            }
        }
        self.0.extend(left);
        Ok(())
    }
}
