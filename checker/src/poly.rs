//! Polynomials with integer coefficients, in any variables.

use rustc_hash::FxHashMap;
use std::cell::OnceCell;
use std::cmp::{Ordering, Reverse};
use std::hash::{Hash, Hasher};

use crate::{Charge, Element, Int, MAX_DEGREE, MAX_INTEGER_BITS, MAX_POLY_BYTES, Monomial, Refusal, Result, Ring};
use crate::{Term, Variable, afford, at_most};

#[derive(Clone, Debug, Default)]
pub struct Poly {
    /// Nonzero, with monomials that fall in the lexicographic order.
    terms: Vec<Term>,
    /// Each variable with its degree, the greatest variable first.
    degrees: OnceCell<Vec<(Variable, u32)>>,
    /// Of the longest coefficient.
    pub bits: usize,
    pub total_degree: usize,
    charge: Charge,
}

/// About what a term takes.
pub fn term_bytes(variables: usize, bits: usize) -> usize {
    40 + if variables > 3 { 16 + 12 * variables } else { 0 } + if bits > 62 { 48 + bits / 8 } else { 0 }
}

/// The product of these powers, in any order.
pub fn monomial(mut powers: Monomial) -> Monomial {
    powers.sort_unstable_by_key(|&power| Reverse(power));
    powers.dedup_by(|next, kept| {
        kept.1 += if next.0 == kept.0 { next.1 } else { 0 };
        next.0 == kept.0
    });
    powers
}

impl Poly {
    /// The sum of these terms, in any order.
    pub fn new(mut terms: Vec<Term>) -> Poly {
        if !terms.is_sorted_by(|a, b| a.0 > b.0) {
            terms.sort_by(|a, b| b.0.cmp(&a.0));
            terms.dedup_by(|next, kept| {
                if next.0 == kept.0 {
                    kept.1 += &next.1;
                }
                next.0 == kept.0
            });
        }
        terms.retain(|term| term.1.sign().is_ne());
        terms.shrink_to_fit();
        let (mut bits, mut total_degree, mut bytes) = (0, 0, 128);
        for (monomial, coefficient) in &terms {
            let length = coefficient.bits();
            bits = bits.max(length);
            total_degree = total_degree.max(monomial.iter().map(|power| power.1 as usize).sum());
            bytes += term_bytes(monomial.len(), length);
        }
        Poly { terms, degrees: OnceCell::new(), bits, total_degree, charge: Charge::new(bytes) }
    }

    pub fn number(value: Int) -> Poly {
        Poly::new(vec![(Monomial::new(), value)])
    }

    pub fn variable(variable: Variable) -> Poly {
        Poly::new(vec![(Monomial::from_slice(&[(variable, 1)]), Int::ONE)])
    }

    pub fn sum(parts: impl IntoIterator<Item = Poly>) -> Poly {
        Poly::new(parts.into_iter().flat_map(|part| part.terms).collect())
    }

    /// Itself, unless it is beyond the bounds.
    pub fn bounded(self) -> Result<Poly> {
        at_most(self.total_degree, MAX_DEGREE, "a degree")?;
        at_most(self.bits, MAX_INTEGER_BITS, "the number of bits of an integer")?;
        at_most(self.bytes(), MAX_POLY_BYTES, "the size of a polynomial in bytes")?;
        afford(0)?;
        Ok(self)
    }

    /// Counts the memory of a number that is kept beside it.
    pub fn also_counting(mut self, number: &Int) -> Poly {
        self.charge.add(number.bits() / 8);
        self
    }

    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    pub fn bytes(&self) -> usize {
        self.charge.bytes()
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn is_number(&self) -> bool {
        self.total_degree == 0
    }

    /// The coefficient of the first term, so the value of a number.
    pub fn first_coefficient(&self) -> Int {
        self.terms.first().map_or(Int::ZERO, |term| term.1.clone())
    }

    pub fn first_sign(&self) -> Ordering {
        self.terms.first().map_or(Ordering::Equal, |term| term.1.sign())
    }

    pub fn degrees(&self) -> &[(Variable, u32)] {
        self.degrees.get_or_init(|| {
            let mut degrees = FxHashMap::default();
            for &(variable, exponent) in self.terms.iter().flat_map(|term| &term.0) {
                let degree = degrees.entry(variable).or_insert(0);
                *degree = exponent.max(*degree);
            }
            let mut degrees: Vec<_> = degrees.into_iter().collect();
            degrees.sort_unstable_by_key(|&power| Reverse(power));
            degrees
        })
    }

    pub fn variables(&self) -> impl Iterator<Item = Variable> {
        self.degrees().iter().map(|power| power.0)
    }

    pub fn has_only(&self, x: Variable) -> bool {
        self.variables().all(|variable| variable == x)
    }

    pub fn degree(&self, x: Variable) -> u32 {
        exponent_in(self.degrees(), x)
    }

    /// The coefficients of 1, x, x^2 and so on, up to the last that is not zero.
    pub fn coefficients(&self, x: Variable) -> Vec<Poly> {
        let mut parts = vec![Vec::new(); if self.is_zero() { 0 } else { self.degree(x) as usize + 1 }];
        for (monomial, coefficient) in &self.terms {
            let rest = monomial.iter().copied().filter(|power| power.0 != x).collect();
            parts[exponent_in(monomial, x) as usize].push((rest, coefficient.clone()));
        }
        parts.into_iter().map(Poly::new).collect()
    }

    pub fn from_coefficients(coefficients: Vec<Poly>, x: Variable) -> Poly {
        let mut terms = Vec::new();
        for (exponent, coefficient) in coefficients.into_iter().enumerate().rev() {
            for (mut powers, number) in coefficient.terms {
                powers.extend((exponent > 0).then_some((x, exponent as u32)));
                terms.push((monomial(powers), number));
            }
        }
        Poly::new(terms)
    }

    pub fn derivative(&self, x: Variable) -> Poly {
        let term = |(monomial, coefficient): &Term| {
            let lowered = monomial.iter().map(|&(v, e)| (v, e - u32::from(v == x))).filter(|power| power.1 > 0);
            (lowered.collect(), coefficient * &Int::from(i64::from(exponent_in(monomial, x))))
        };
        Poly::new(self.terms.iter().map(term).collect())
    }

    /// The gcd of the coefficients, with the sign of the first.
    pub fn content(&self) -> Int {
        let mut content = Int::ZERO;
        for term in &self.terms {
            content = content.gcd(&term.1);
            if content == Int::ONE {
                break;
            }
        }
        if self.first_sign().is_lt() { -&content } else { content }
    }

    /// The quotient by a number that divides each coefficient.
    pub fn over(self, divisor: &Int) -> Poly {
        if *divisor == Int::ONE {
            return self;
        }
        Poly::new(self.terms.into_iter().map(|(monomial, number)| (monomial, number.over(divisor))).collect())
    }

    pub fn primitive(self) -> Poly {
        let content = self.content();
        self.over(&content)
    }

    pub fn negated(mut self) -> Poly {
        self.terms.iter_mut().for_each(|term| term.1 = -&term.1);
        self
    }

    pub fn scaled(self, factor: &Int) -> Result<Poly> {
        if *factor == Int::ONE {
            return Ok(self);
        }
        afford(self.terms.len() * term_bytes(0, factor.bits()))?;
        Poly::new(self.terms.into_iter().map(|(monomial, number)| (monomial, &number * factor)).collect()).bounded()
    }

    pub fn times(&self, other: &Poly) -> Result<Poly> {
        let (a, b) = if self.terms.len() < other.terms.len() { (other, self) } else { (self, other) };
        let pairs = a.terms.len() * b.terms.len();
        let by_pairs = b.terms.len() <= 1 || pairs <= 32 || a.degrees().len() + b.degrees().len() > 200;
        let bytes = if by_pairs {
            a.bytes() * b.terms.len() + b.bytes() * a.terms.len()
        } else {
            let degrees: Monomial = monomial(a.degrees().iter().chain(b.degrees()).copied().collect());
            let terms = pairs.min(most_terms(&degrees, a.total_degree + b.total_degree));
            terms.saturating_mul(term_bytes(degrees.len(), a.bits + b.bits + 32))
        };
        if bytes > MAX_POLY_BYTES && b.terms.len() > 1 {
            // The estimate may be far too high, so go by halves and see.
            let (first, second) = b.terms.split_at(b.terms.len() / 2);
            let half = |terms: &[Term]| a.times(&Poly::new(terms.to_vec()));
            return Poly::sum([half(first)?, half(second)?]).bounded();
        }
        afford(2 * bytes)?;
        if !by_pairs {
            return a.in_flint(b, |a, b| a.product(b));
        }
        let mut terms = Vec::with_capacity(pairs);
        for (m, c) in &b.terms {
            terms.extend(a.terms.iter().map(|(n, d)| (monomial(m.iter().chain(n).copied().collect()), c * d)));
        }
        Poly::new(terms).bounded()
    }

    pub fn power(&self, exponent: u32) -> Result<Poly> {
        match exponent {
            0 => Ok(Poly::number(Int::ONE)),
            1 => Ok(self.clone()),
            _ if exponent % 2 == 1 => self.power(exponent - 1)?.times(self),
            _ => self.power(exponent / 2).and_then(|half| half.times(&half)),
        }
    }

    /// The quotient by a polynomial that divides it.
    pub fn divided_by(self, divisor: &Poly) -> Result<Poly> {
        if divisor.is_number() {
            return Ok(self.over(&divisor.first_coefficient()));
        }
        self.in_flint(divisor, |a, b| a.exact_quotient(b))
    }

    /// Applies an operation of FLINT, in the ring of just the variables that occur.
    pub fn in_flint(
        &self,
        other: &Poly,
        operation: impl for<'a> FnOnce(&Element<'a>, &Element<'a>) -> Option<Element<'a>>,
    ) -> Result<Poly> {
        let variables: Vec<_> = self.variables().chain(other.variables()).collect();
        afford(self.bytes() + other.bytes() + 2 * variables.len() * (self.terms.len() + other.terms.len()))?;
        let ring = Ring::new(variables);
        let result = operation(&ring.element(&self.terms), &ring.element(&other.terms));
        Poly::new(result.ok_or_else(|| Refusal::too_large(BEYOND_FLINT))?.terms()).bounded()
    }

    pub fn irreducible_factors(&self) -> Result<Vec<Poly>> {
        let ring = Ring::new(self.variables().collect());
        let factors = ring.element(&self.terms).factors().ok_or_else(|| Refusal::too_large(BEYOND_FLINT))?;
        Ok(factors.iter().map(|factor| Poly::new(factor.terms())).collect())
    }
}

const BEYOND_FLINT: &str = "an operation on polynomials is beyond FLINT";

fn exponent_in(powers: &[(Variable, u32)], x: Variable) -> u32 {
    powers.binary_search_by(|power| x.cmp(&power.0)).map_or(0, |index| powers[index].1)
}

/// How many terms a polynomial with these degrees can have.
pub fn most_terms(degrees: &[(Variable, u32)], total_degree: usize) -> usize {
    let in_box: f64 = degrees.iter().map(|power| f64::from(power.1) + 1.0).product();
    let in_simplex: f64 = (1..=degrees.len()).map(|k| (total_degree + k) as f64 / k as f64).product();
    in_box.min(in_simplex).ceil() as usize
}

impl PartialEq for Poly {
    fn eq(&self, other: &Poly) -> bool {
        self.terms == other.terms
    }
}

impl Eq for Poly {}

impl Hash for Poly {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.terms.hash(state);
    }
}
