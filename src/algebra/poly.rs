//! Polynomials in several variables with integer coefficients.
//!
//! Variables are numbered from 0, the lowest. Terms are in descending lexicographic order with the
//! highest variable most significant, so FLINT numbers the variables the other way round.

use std::hash::{Hash, Hasher};
use std::mem::MaybeUninit;
use std::ops::{Add, Neg, Sub};
use std::ptr::null_mut;
use std::sync::atomic::AtomicPtr;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use flint3_sys as sys;
use rug::{Integer, Rational};
use smallvec::{SmallVec, smallvec};

use super::flint::{self, Fmpz};
use super::integers::{self, ratio};
use super::{Ball, Interval, Sign};
use crate::control::{MAX_VARIABLES, checkpoint, checkpoint_for, checkpoint_with_room};

/// One exponent for each variable, from the lowest.
pub(crate) type Exponents = SmallVec<[u32; 8]>;

pub(super) type Ring = sys::fmpz_mpoly_ctx_struct;

/// FLINT's description of the ring in `variables` variables: a constant table, filled on first use.
fn ring(variables: usize) -> &'static Ring {
    // Without a lock, which a forked child could inherit.
    static RINGS: [AtomicPtr<Ring>; MAX_VARIABLES + 1] =
        [const { AtomicPtr::new(null_mut()) }; MAX_VARIABLES + 1];
    let slot = &RINGS[variables];
    // SAFETY: the call initialises the struct, which owns no memory. A ring in the table is never freed or replaced.
    unsafe {
        if slot.load(Acquire).is_null() {
            let ring = Box::into_raw(Box::new(MaybeUninit::<Ring>::zeroed()));
            sys::fmpz_mpoly_ctx_init(ring.cast(), variables as i64, sys::ordering_t_ORD_LEX);
            if slot.compare_exchange(null_mut(), ring.cast(), Release, Relaxed).is_err() {
                drop(Box::from_raw(ring));
            }
        }
        &*slot.load(Acquire)
    }
}

/// A polynomial over the integers.
///
/// Every call into FLINT below rests on the same facts: `raw` is initialised for `ring`, operands
/// have been checked to share a ring, and variable and term numbers to be in range.
pub(crate) struct Poly {
    pub(super) raw: sys::fmpz_mpoly_struct,
    pub(super) ring: &'static Ring,
}

// SAFETY: the data is owned, FLINT does not write through const pointers, and its integers may be
// freed on any thread.
unsafe impl Send for Poly {}
unsafe impl Sync for Poly {}

impl Poly {
    pub fn zero(variables: usize) -> Self {
        Self::empty(ring(variables))
    }

    fn empty(ring: &'static Ring) -> Self {
        checkpoint();
        flint::enter();
        let mut raw = MaybeUninit::uninit();
        unsafe {
            sys::fmpz_mpoly_init(raw.as_mut_ptr(), ring);
            Self { raw: raw.assume_init(), ring }
        }
    }

    /// A new polynomial in the same ring, written by `fill`.
    pub(super) fn derive(&self, fill: impl FnOnce(&mut sys::fmpz_mpoly_struct)) -> Self {
        let mut result = Self::empty(self.ring);
        fill(&mut result.raw);
        result
    }

    /// As `derive`, for the FLINT functions that return 0 on failure.
    pub(super) fn try_derive(&self, fill: impl FnOnce(&mut sys::fmpz_mpoly_struct) -> i32) -> Option<Self> {
        let mut result = Self::empty(self.ring);
        (fill(&mut result.raw) != 0).then_some(result)
    }

    /// The checkpoint of an operation that reads all terms, and may allocate nothing.
    #[inline]
    fn before_pass(&self) {
        checkpoint_for(1 + self.term_count() / 8);
    }

    /// Stops the call unless there is room for as many terms with coefficients that are `bits` longer.
    fn before_scaling(&self, bits: f64) {
        let bytes = self.term_count() as f64 * bits / 8.0;
        if bytes > 1e6 {
            checkpoint_with_room(bytes, "a polynomial");
        }
    }

    pub(super) fn raw_ring(&self) -> *const Ring {
        self.ring
    }

    pub(super) fn operand(&self, other: &Self) -> *const sys::fmpz_mpoly_struct {
        assert!(std::ptr::eq(self.ring, other.ring), "polynomials from different rings");
        &other.raw
    }

    pub(super) fn flint_variable(&self, variable: usize) -> i64 {
        assert!(variable < self.variables(), "no such variable");
        (self.variables() - 1 - variable) as i64
    }

    pub fn constant(variables: usize, value: &Integer) -> Self {
        let mut result = Self::zero(variables);
        unsafe { sys::fmpz_mpoly_set_fmpz(&mut result.raw, &Fmpz::new(value).0, result.ring) };
        result
    }

    pub fn one(variables: usize) -> Self {
        Self::constant(variables, Integer::ONE)
    }

    pub fn variable(variables: usize, variable: usize) -> Self {
        let mut result = Self::zero(variables);
        let variable = result.flint_variable(variable);
        unsafe { sys::fmpz_mpoly_gen(&mut result.raw, variable, result.ring) };
        result
    }

    /// The primitive linear polynomial in `variable` that has this root.
    pub fn with_root(variables: usize, variable: usize, root: &Rational) -> Self {
        &Self::variable(variables, variable).scaled(root.denom()) - &Self::constant(variables, root.numer())
    }

    /// The root of a linear polynomial in one variable.
    pub fn rational_root(&self) -> Option<Rational> {
        (self.total_degree() == 1 && self.is_univariate()).then(|| match self.term_count() {
            1 => Rational::new(),
            _ => ratio(-self.term_coefficient(1), self.term_coefficient(0)),
        })
    }

    /// The sum of the terms, in any order and with repeats.
    pub fn from_terms(variables: usize, terms: impl IntoIterator<Item = (Exponents, Integer)>) -> Self {
        let mut result = Self::zero(variables);
        for (exponents, coefficient) in terms {
            result.push(&exponents, &Fmpz::new(&coefficient).0);
        }
        result.normalised()
    }

    pub(super) fn push(&mut self, exponents: &[u32], coefficient: &sys::fmpz) {
        assert_eq!(exponents.len(), self.variables());
        checkpoint();
        let reversed: SmallVec<[u64; 8]> = exponents.iter().rev().map(|&exponent| exponent.into()).collect();
        unsafe {
            sys::fmpz_mpoly_push_term_fmpz_ui(&mut self.raw, coefficient, reversed.as_ptr(), self.ring)
        };
    }

    pub(super) fn normalised(mut self) -> Self {
        unsafe {
            sys::fmpz_mpoly_sort_terms(&mut self.raw, self.ring);
            sys::fmpz_mpoly_combine_like_terms(&mut self.raw, self.ring);
        }
        self
    }

    pub fn variables(&self) -> usize {
        self.ring.minfo[0].nvars as usize
    }

    pub fn term_count(&self) -> usize {
        self.raw.length as usize
    }

    pub fn is_zero(&self) -> bool {
        self.raw.length == 0
    }

    pub fn is_constant(&self) -> bool {
        unsafe { sys::fmpz_mpoly_is_fmpz(&self.raw, self.ring) != 0 }
    }

    pub fn as_constant(&self) -> Option<Integer> {
        self.is_constant().then(|| if self.is_zero() { Integer::new() } else { self.term_coefficient(0) })
    }

    pub(super) fn raw_coefficients(&self) -> &[sys::fmpz] {
        if self.is_zero() {
            &[]
        } else {
            unsafe { std::slice::from_raw_parts(self.raw.coeffs, self.term_count()) }
        }
    }

    pub fn term_coefficient(&self, term: usize) -> Integer {
        unsafe { flint::integer(&self.raw_coefficients()[term]) }
    }

    pub fn term_sign(&self, term: usize) -> Sign {
        Sign::of(unsafe { sys::fmpz_sgn(&self.raw_coefficients()[term]) })
    }

    /// The variables of a term in ascending order, with their exponents. FLINT's own functions unpack a
    /// number for each variable of the ring, which is most of the work in a large one.
    pub fn term_powers(&self, term: usize) -> impl Iterator<Item = (usize, u32)> + '_ {
        let bits = self.raw.bits as u32;
        assert!(term < self.term_count() && bits <= 64);
        let words = self.ring.minfo[0].lut_words_per_exp[bits as usize - 1] as usize;
        // SAFETY: each term has `words` words, in which our variable 0 has the lowest field.
        let packed = unsafe { std::slice::from_raw_parts(self.raw.exps.add(term * words), words) };
        let (mut next, mut left, mask) = (0, 0_u64, u64::MAX >> (64 - bits));
        std::iter::from_fn(move || {
            while left == 0 {
                (left, next) = (*packed.get(next)?, next + 1);
            }
            let field = left.trailing_zeros() / bits;
            let exponent = left >> (field * bits) & mask;
            left ^= exponent << (field * bits);
            Some(((next - 1) * (64 / bits) as usize + field as usize, exponent as u32))
        })
    }

    pub fn term_exponents(&self, term: usize) -> Exponents {
        let mut exponents: Exponents = smallvec![0; self.variables()];
        self.term_powers(term).for_each(|(variable, exponent)| exponents[variable] = exponent);
        exponents
    }

    pub fn terms(&self) -> impl Iterator<Item = (Exponents, Integer)> + '_ {
        (0..self.term_count()).map(|term| (self.term_exponents(term), self.term_coefficient(term)))
    }

    /// The coefficient of each term, exactly.
    pub fn term_balls(&self) -> Vec<Ball> {
        self.raw_coefficients().iter().map(Ball::from_fmpz).collect()
    }

    /// The coefficient of each term, all scaled by one power of two that keeps them in range.
    pub fn term_intervals(&self) -> Vec<Interval> {
        let bits = self.coefficient_bits() as i64;
        if bits <= 53 {
            // FLINT stores integers this small in place.
            return self.raw_coefficients().iter().map(|&small| Interval::exact(small as f64)).collect();
        }
        Ball::scaled_intervals(&self.term_balls())
    }

    /// The sign of the first term, or zero.
    pub fn leading_sign(&self) -> Sign {
        if self.is_zero() { Sign::Zero } else { self.term_sign(0) }
    }

    /// The degree in each variable; all 0 for the zero polynomial.
    pub fn degrees(&self) -> Exponents {
        self.before_pass();
        if self.term_count() > self.variables() {
            let mut reversed: SmallVec<[i64; 8]> = smallvec![0; self.variables()];
            unsafe { sys::fmpz_mpoly_degrees_si(reversed.as_mut_ptr(), &self.raw, self.ring) };
            return reversed.iter().rev().map(|&degree| degree as u32).collect();
        }
        let mut degrees: Exponents = smallvec![0; self.variables()];
        for (variable, exponent) in (0..self.term_count()).flat_map(|term| self.term_powers(term)) {
            degrees[variable] = degrees[variable].max(exponent);
        }
        degrees
    }

    pub fn degree(&self, variable: usize) -> usize {
        self.before_pass();
        unsafe { sys::fmpz_mpoly_degree_si(&self.raw, self.flint_variable(variable), self.ring) }.max(0)
            as usize
    }

    pub fn total_degree(&self) -> usize {
        self.before_pass();
        let degree = |term| self.term_powers(term).map(|(_, exponent)| exponent as usize).sum();
        (0..self.term_count()).map(degree).max().unwrap_or(0)
    }

    /// The variables that occur, in ascending order.
    pub fn support(&self) -> impl DoubleEndedIterator<Item = usize> + use<> {
        self.degrees().into_iter().enumerate().filter(|&(_, degree)| degree > 0).map(|(variable, _)| variable)
    }

    pub fn main_variable(&self) -> Option<usize> {
        if self.is_zero() { None } else { self.term_powers(0).last().map(|(variable, _)| variable) }
    }

    pub fn is_univariate(&self) -> bool {
        self.support().count() == 1
    }

    /// The length of the longest coefficient.
    pub fn coefficient_bits(&self) -> usize {
        unsafe { sys::_fmpz_vec_max_bits(self.raw.coeffs, self.raw.length) }.unsigned_abs() as usize
    }

    /// The length of the sum of the coefficients' absolute values.
    pub fn length_bits(&self) -> usize {
        let (mut largest, mut sum) = (Fmpz::default(), Fmpz::default());
        unsafe {
            sys::fmpz_mpoly_heights(&mut largest.0, &mut sum.0, &self.raw, self.ring);
            sys::fmpz_bits(&sum.0) as usize
        }
    }

    /// An estimate of the memory for `terms` terms of this ring with coefficients of `bits` bits.
    pub fn bytes_for(&self, terms: f64, bits: f64) -> f64 {
        let digits = if bits > 62.0 { 32.0 + bits / 8.0 } else { 0.0 };
        terms * (16.0 + self.variables() as f64 + digits)
    }

    pub fn bytes(&self) -> usize {
        self.bytes_for(self.term_count() as f64, self.coefficient_bits() as f64) as usize
    }

    /// The coefficient of `variable^power`.
    pub fn coefficient(&self, variable: usize, power: usize) -> Self {
        let (variable, power) = (self.flint_variable(variable), power as u64);
        self.derive(|result| unsafe {
            sys::fmpz_mpoly_get_coeff_vars_ui(result, &self.raw, &variable, &power, 1, self.ring);
        })
    }

    /// The coefficients in `variable`, from the constant one up. There are none for zero.
    pub fn coefficients(&self, variable: usize) -> Vec<Self> {
        let count = if self.is_zero() { 0 } else { self.degree(variable) + 1 };
        let mut result: Vec<Self> = (0..count).map(|_| Self::empty(self.ring)).collect();
        for (term, coefficient) in self.raw_coefficients().iter().enumerate() {
            let mut exponents = self.term_exponents(term);
            let power = std::mem::take(&mut exponents[variable]);
            // The terms of each coefficient arrive in order.
            result[power as usize].push(&exponents, coefficient);
        }
        result
    }

    pub fn from_coefficients(variables: usize, variable: usize, coefficients: &[Self]) -> Self {
        let mut result = Self::zero(variables);
        for (power, part) in coefficients.iter().enumerate().rev() {
            for (term, coefficient) in part.raw_coefficients().iter().enumerate() {
                let mut exponents = part.term_exponents(term);
                exponents[variable] += power as u32;
                result.push(&exponents, coefficient);
            }
        }
        result.normalised()
    }

    /// The terms of degree at most `degree` in `variable`.
    pub fn reductum(&self, variable: usize, degree: usize) -> Self {
        if self.degree(variable) <= degree {
            return self.clone();
        }
        Self::from_coefficients(self.variables(), variable, &self.coefficients(variable)[..=degree])
    }

    /// The same polynomial in a ring of `variables` variables, with each variable `v` that occurs as `to(v)`.
    pub fn renamed(&self, variables: usize, to: impl Fn(usize) -> usize) -> Self {
        let mut result = Self::zero(variables);
        for (term, coefficient) in self.raw_coefficients().iter().enumerate() {
            let mut exponents: Exponents = smallvec![0; variables];
            for (variable, exponent) in self.term_exponents(term).into_iter().enumerate() {
                if exponent > 0 {
                    exponents[to(variable)] += exponent;
                }
            }
            result.push(&exponents, coefficient);
        }
        result.normalised()
    }

    pub fn derivative(&self, variable: usize) -> Self {
        let variable = self.flint_variable(variable);
        self.derive(|result| unsafe { sys::fmpz_mpoly_derivative(result, &self.raw, variable, self.ring) })
    }

    /// A positive multiple of the polynomial with `value` for `variable`.
    pub fn substitute(&self, variable: usize, value: &Rational) -> Self {
        let degree = self.degree(variable);
        let bits = value.numer().significant_bits().max(value.denom().significant_bits());
        self.before_scaling(degree as f64 * f64::from(bits) / 2.0);
        let (numerator, denominator) = (Fmpz::new(value.numer()), Fmpz::new(value.denom()));
        let mut weights: Vec<Option<Fmpz>> = (0..=degree).map(|_| None).collect();
        let (mut result, mut product) = (Self::empty(self.ring), Fmpz::default());
        for (term, coefficient) in self.raw_coefficients().iter().enumerate() {
            let mut exponents = self.term_exponents(term);
            let power = std::mem::take(&mut exponents[variable]) as usize;
            let weight = weights[power].get_or_insert_with(|| unsafe {
                let mut weight = Fmpz::default();
                sys::fmpz_pow_ui(&mut weight.0, &numerator.0, power as u64);
                sys::fmpz_pow_ui(&mut product.0, &denominator.0, (degree - power) as u64);
                sys::fmpz_mul(&raw mut weight.0, &raw const weight.0, &product.0);
                weight
            });
            unsafe { sys::fmpz_mul(&mut product.0, coefficient, &weight.0) };
            result.push(&exponents, &product.0);
        }
        result.normalised()
    }

    pub fn scaled(&self, factor: &Integer) -> Self {
        self.before_scaling(factor.significant_bits().into());
        let factor = Fmpz::new(factor);
        self.derive(|result| unsafe {
            sys::fmpz_mpoly_scalar_mul_fmpz(result, &self.raw, &factor.0, self.ring)
        })
    }

    /// The gcd of the coefficients, which is not negative.
    pub fn content(&self) -> Integer {
        // SAFETY: the coefficients are initialised.
        unsafe { integers::content(self.raw_coefficients()) }
    }

    /// Divides by a non-zero `divisor` of the content.
    pub fn divided(mut self, divisor: &Integer) -> Self {
        assert!(!divisor.is_zero());
        if *divisor != 1 {
            let raw = &raw mut self.raw;
            unsafe { sys::fmpz_mpoly_scalar_divexact_fmpz(raw, raw, &Fmpz::new(divisor).0, self.ring) };
        }
        self
    }

    /// Divides by the content, which keeps the sign.
    pub fn primitive(self) -> Self {
        if self.is_zero() {
            return self;
        }
        let content = self.content();
        self.divided(&content)
    }

    /// The primitive multiple whose first term is positive.
    pub fn normal_form(self) -> Self {
        self.with_positive_lead().primitive()
    }

    pub(super) fn with_positive_lead(self) -> Self {
        if self.leading_sign() == Sign::Negative { -&self } else { self }
    }

    pub(super) fn plain_power(&self, exponent: usize) -> Self {
        self.try_derive(|result| unsafe {
            sys::fmpz_mpoly_pow_ui(result, &self.raw, exponent as u64, self.ring)
        })
        .expect("FLINT raises to any power that fits a word")
    }

    pub(super) fn plain_product(&self, other: &Self) -> Self {
        self.derive(|result| unsafe {
            sys::fmpz_mpoly_mul(result, &self.raw, self.operand(other), self.ring)
        })
    }

    pub(super) fn plain_quotient(&self, divisor: &Self) -> Option<Self> {
        if divisor.is_zero() {
            return None;
        }
        self.try_derive(|result| unsafe {
            sys::fmpz_mpoly_divides(result, &self.raw, self.operand(divisor), self.ring)
        })
    }

    /// A positive multiple of what is left when all multiples of the first term of `divisor` are reduced.
    pub fn remainder(&self, divisor: &Self) -> Self {
        assert!(!divisor.is_zero());
        let (mut scale, mut quotient) = (Fmpz::default(), Self::empty(self.ring));
        let rest = self.derive(|rest| unsafe {
            let divisor = self.operand(divisor);
            sys::fmpz_mpoly_quasidivrem(&mut scale.0, &mut quotient.raw, rest, &self.raw, divisor, self.ring);
        });
        if scale.to_integer() < 0 { -&rest } else { rest }.primitive()
    }
}

impl Drop for Poly {
    fn drop(&mut self) {
        unsafe { sys::fmpz_mpoly_clear(&mut self.raw, self.ring) }
    }
}

impl Clone for Poly {
    fn clone(&self) -> Self {
        self.derive(|result| unsafe { sys::fmpz_mpoly_set(result, &self.raw, self.ring) })
    }
}

impl PartialEq for Poly {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.ring, other.ring)
            && unsafe { sys::fmpz_mpoly_equal(&self.raw, &other.raw, self.ring) != 0 }
    }
}

impl Eq for Poly {}

impl Hash for Poly {
    fn hash<H: Hasher>(&self, state: &mut H) {
        const PRIME: u64 = (1 << 61) - 1;
        self.before_pass();
        for (term, coefficient) in self.raw_coefficients().iter().enumerate() {
            state.write_u64(unsafe { sys::fmpz_fdiv_ui(coefficient, PRIME) });
            self.term_exponents(term).hash(state);
        }
    }
}

impl std::fmt::Debug for Poly {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_map().entries(self.terms()).finish()
    }
}

impl Neg for &Poly {
    type Output = Poly;

    fn neg(self) -> Poly {
        self.derive(|result| unsafe { sys::fmpz_mpoly_neg(result, &self.raw, self.ring) })
    }
}

macro_rules! binary_operator {
    ($operator:ident, $method:ident, $function:ident) => {
        impl $operator for &Poly {
            type Output = Poly;

            fn $method(self, other: &Poly) -> Poly {
                self.derive(|result| unsafe {
                    sys::$function(result, &self.raw, self.operand(other), self.ring)
                })
            }
        }
    };
}

binary_operator!(Add, add, fmpz_mpoly_add);
binary_operator!(Sub, sub, fmpz_mpoly_sub);
