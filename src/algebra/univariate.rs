//! Polynomials in one variable: modulo a prime, and dense ones over the integers.

use std::mem::MaybeUninit;

use flint3_sys as sys;

use super::guard::{call, guarded};
use super::{Poly, flint};
use crate::control::Watch;
use crate::error::Result;

/// The least prime above `number`.
pub(crate) fn next_prime(number: u32) -> u32 {
    flint::enter();
    // SAFETY: plain arithmetic.
    u32::try_from(unsafe { sys::n_nextprime(number.into(), 1) }).expect("the primes in use have 31 bits")
}

/// A polynomial over the integers modulo a prime.
///
/// Every call into FLINT is on initialised polynomials with one modulus, and no divisor is zero.
pub(crate) struct ModPoly(sys::nmod_poly_struct);

impl ModPoly {
    fn build(prime: u64, fill: impl FnOnce(*mut sys::nmod_poly_struct)) -> Self {
        flint::enter();
        let mut raw = MaybeUninit::uninit();
        let mut result = unsafe {
            sys::nmod_poly_init(raw.as_mut_ptr(), prime);
            Self(raw.assume_init())
        };
        fill(&mut result.0);
        result
    }

    fn prime(&self) -> u64 {
        self.0.mod_.n
    }

    fn operand(&self, other: &Self) -> *const sys::nmod_poly_struct {
        assert_eq!(self.prime(), other.prime());
        &other.0
    }

    /// From the constant coefficient up.
    pub fn new(prime: u32, coefficients: impl IntoIterator<Item = u32>) -> Self {
        Self::build(prime.into(), |result| {
            for (power, coefficient) in (0..).zip(coefficients) {
                unsafe { sys::nmod_poly_set_coeff_ui(result, power, coefficient.into()) };
            }
        })
    }

    /// The image of a polynomial in a ring of one variable.
    pub fn image(prime: u32, poly: &Poly) -> Self {
        Self::build(prime.into(), |result| {
            for (term, coefficient) in poly.raw_coefficients().iter().enumerate() {
                let power = poly.term_exponents(term)[0].into();
                unsafe {
                    sys::nmod_poly_set_coeff_ui(result, power, sys::fmpz_fdiv_ui(coefficient, prime.into()))
                };
            }
        })
    }

    /// The monic polynomial of the shortest linear recurrence of the sequence, by Berlekamp and Massey's algorithm.
    pub fn recurrence(prime: u32, sequence: &[u32]) -> Self {
        let points: Vec<u64> = sequence.iter().map(|&value| u64::from(value % prime)).collect();
        Self::build(prime.into(), |result| unsafe {
            let mut state = MaybeUninit::<sys::nmod_berlekamp_massey_struct>::uninit();
            let state = state.as_mut_ptr();
            sys::nmod_berlekamp_massey_init(state, prime.into());
            sys::nmod_berlekamp_massey_add_points(state, points.as_ptr(), points.len() as i64);
            sys::nmod_berlekamp_massey_reduce(state);
            sys::nmod_poly_make_monic(result, (*state).V1.as_ptr());
            sys::nmod_berlekamp_massey_clear(state);
        })
    }

    pub fn is_zero(&self) -> bool {
        self.0.length == 0
    }

    /// It is 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        (self.0.length as usize).saturating_sub(1)
    }

    pub fn coefficient(&self, power: usize) -> u32 {
        if power < self.0.length as usize { unsafe { *self.0.coeffs.add(power) as u32 } } else { 0 }
    }

    pub fn derivative(&self) -> Self {
        Self::build(self.prime(), |result| unsafe { sys::nmod_poly_derivative(result, &self.0) })
    }

    pub fn sum(&self, other: &Self) -> Self {
        Self::build(self.prime(), |result| unsafe {
            sys::nmod_poly_add(result, &self.0, self.operand(other))
        })
    }

    pub fn product(&self, other: &Self) -> Self {
        Self::build(self.prime(), |result| unsafe {
            sys::nmod_poly_mul(result, &self.0, self.operand(other))
        })
    }

    pub fn remainder(&self, divisor: &Self) -> Self {
        assert!(!divisor.is_zero());
        Self::build(self.prime(), |result| unsafe {
            sys::nmod_poly_rem(result, &self.0, self.operand(divisor))
        })
    }

    /// The inverse modulo a polynomial that is not constant, if the two have no common factor.
    pub fn inverse(&self, modulus: &Self) -> Option<Self> {
        assert!(modulus.degree() > 0);
        let (reduced, mut exists) = (self.remainder(modulus), false);
        if reduced.is_zero() {
            return None;
        }
        let inverse = Self::build(self.prime(), |result| unsafe {
            exists = sys::nmod_poly_invmod(result, &reduced.0, &modulus.0) != 0;
        });
        exists.then_some(inverse)
    }

    pub fn is_square_free(&self) -> bool {
        unsafe { sys::nmod_poly_is_squarefree(&self.0) != 0 }
    }
}

impl Drop for ModPoly {
    fn drop(&mut self) {
        unsafe { sys::nmod_poly_clear(&mut self.0) }
    }
}

/// FLINT's dense form of a polynomial in a ring of one variable.
struct Dense(sys::fmpz_poly_struct);

impl Dense {
    fn new(poly: &Poly) -> Self {
        assert_eq!(poly.variables(), 1);
        let mut raw = MaybeUninit::uninit();
        // SAFETY: as for `Poly`.
        unsafe {
            sys::fmpz_poly_init(raw.as_mut_ptr());
            sys::fmpz_mpoly_get_fmpz_poly(raw.as_mut_ptr(), &poly.raw, 0, poly.ring);
            Self(raw.assume_init())
        }
    }
}

impl Drop for Dense {
    fn drop(&mut self) {
        // SAFETY: initialised, and not used again.
        unsafe { sys::fmpz_poly_clear(&mut self.0) }
    }
}

/// These are for a ring of one variable.
impl Poly {
    /// As [`product`](Self::product), by packing into integers. That is far faster with few terms and long numbers.
    pub fn dense_product(&self, other: &Self, watch: &Watch) -> Result<Self> {
        let bytes = self.dense_bytes(other);
        if self.term_count().min(other.term_count()) <= 1 || bytes < 1000.0 {
            return self.product(other, watch);
        }
        watch.afford(8.0 * bytes, "a product")?;
        // SAFETY: as for `Poly`. The result is initialised before use, and cleared once.
        guarded(watch, bytes / 40.0, |guard| unsafe {
            let (a, b, mut product) = (Dense::new(self), Dense::new(other), MaybeUninit::uninit());
            let product = product.as_mut_ptr();
            sys::fmpz_poly_init(product);
            let copy = |_| Ok(self.derive(|copy| sys::fmpz_mpoly_set_fmpz_poly(copy, product, 0, self.ring)));
            guard.run(
                call!(fmpz_poly_mul(product, &raw const a.0, &raw const b.0)),
                copy,
                call!(fmpz_poly_clear(product)),
            )
        })
    }

    /// Whether `divisor`, which is not zero, divides it over the integers.
    pub fn is_multiple_of(&self, divisor: &Self, watch: &Watch) -> Result<bool> {
        assert!(!divisor.is_zero());
        let bytes = self.dense_bytes(divisor);
        watch.afford(4.0 * bytes, "a division")?;
        // SAFETY: as above.
        guarded(watch, bytes / 40.0, |guard| unsafe {
            let (a, b, mut quotient) = (Dense::new(self), Dense::new(divisor), MaybeUninit::uninit());
            let quotient = quotient.as_mut_ptr();
            sys::fmpz_poly_init(quotient);
            let divides = call!(fmpz_poly_divides(quotient, &raw const a.0, &raw const b.0));
            guard.run(divides, |status| Ok(status != 0), call!(fmpz_poly_clear(quotient)))
        })
    }

    /// Of the dense product with `other`.
    fn dense_bytes(&self, other: &Self) -> f64 {
        let bits = self.coefficient_bits() + other.coefficient_bits();
        (self.degree(0) + other.degree(0) + 1) as f64 * (8.0 + bits as f64 / 8.0)
    }
}
