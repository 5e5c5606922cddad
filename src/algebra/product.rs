//! Products, quotients and gcds that may be long, under the limits.
//!
//! FLINT can be stopped only when it allocates, which it hardly does while it multiplies or divides term by
//! term. So such work is given to it in pieces.

use std::mem::MaybeUninit;
use std::ops::Mul;

use flint3_sys as sys;

use super::Poly;
use super::guard::{Call, call, guarded};
use crate::control::{Rare, Watch, checkpoint_for};
use crate::error::{Error, Result};

/// In steps: work that is not worth a guard, and the most that is done in one piece.
const SHORT: f64 = 1000.0;
const PIECE: f64 = 60_000.0;

/// In steps: work that is guarded even if no watch is given.
const LONG: f64 = 10_000.0;

/// About the microseconds for multiplying term by term.
pub(super) fn product_steps(a: &Poly, b: &Poly) -> f64 {
    let words = ((a.coefficient_bits() / 64 + 1) * (b.coefficient_bits() / 64 + 1)) as f64;
    a.term_count() as f64 * b.term_count() as f64 * if words > 1.0 { 0.03 + 0.002 * words } else { 0.01 }
}

/// The checkpoint of an operation that takes so many steps. If it is long, it is done here, under the call's limits.
#[inline]
fn if_long<T>(steps: f64, job: impl FnOnce(&Watch) -> Result<T>) -> Option<T> {
    if steps > LONG {
        return Watch::or_stop(job);
    }
    checkpoint_for(steps as usize);
    None
}

impl Mul for &Poly {
    type Output = Poly;

    fn mul(self, other: &Poly) -> Poly {
        if_long(product_steps(self, other), |watch| self.product(other, watch))
            .unwrap_or_else(|| self.plain_product(other))
    }
}

impl Poly {
    /// A new polynomial in the same ring, which a guarded call writes. `None` unless `succeeded` likes what it
    /// returns. A trial is charged at least `steps`.
    ///
    /// # Safety
    /// The call must be sound, and write to nothing else.
    pub(super) unsafe fn derive_guarded(
        &self,
        watch: &Watch,
        steps: f64,
        compute: impl Fn(*mut sys::fmpz_mpoly_struct) -> Call + Sync,
        succeeded: fn(i32) -> bool,
    ) -> Result<Option<Self>> {
        guarded(watch, steps, |guard| unsafe {
            let mut result = MaybeUninit::uninit();
            let (result, ring) = (result.as_mut_ptr(), self.raw_ring());
            sys::fmpz_mpoly_init(result, ring);
            let copy = |status| succeeded(status).then(|| self.copy_of(result, watch)).transpose();
            guard.run(compute(result), copy, call!(fmpz_mpoly_clear(result, ring)))
        })
    }

    /// # Safety
    /// `raw` must be initialised for this polynomial's ring.
    pub(super) unsafe fn copy_of(&self, raw: *const sys::fmpz_mpoly_struct, watch: &Watch) -> Result<Self> {
        unsafe {
            let bits = sys::_fmpz_vec_max_bits((*raw).coeffs, (*raw).length).abs();
            watch.afford(self.bytes_for((*raw).length as f64, bits as f64), "a polynomial")?;
            Ok(self.derive(|copy| sys::fmpz_mpoly_set(copy, raw, self.ring)))
        }
    }

    /// As `*`, and a trial is charged for a long one.
    pub fn product(&self, other: &Self, watch: &Watch) -> Result<Self> {
        let (steps, in_pieces) = (product_steps(self, other), watch.forces(Rare::ProductsInPieces));
        if steps < SHORT && !in_pieces {
            return Ok(self.plain_product(other));
        }
        let (long, short) =
            if self.term_count() < other.term_count() { (other, self) } else { (self, other) };
        if long.term_count() > 8 && (in_pieces || steps > PIECE && !self.has_dense_product(other)) {
            let [high, low] = long.halves();
            let (high, low) = (high.product(short, watch)?, low.product(short, watch)?);
            watch.afford((high.bytes() + low.bytes()) as f64, "a product")?;
            return Ok(&high + &low);
        }
        let multiply = |result| unsafe {
            call!(fmpz_mpoly_mul(result, &raw const self.raw, self.operand(other), self.raw_ring()))
        };
        // SAFETY: as for `Poly`.
        unsafe { self.derive_guarded(watch, 0.0, multiply, |_| true) }?
            .ok_or_else(|| Error::internal("no product"))
    }

    /// Whether FLINT packs the factors into integers, which is far faster than term by term.
    fn has_dense_product(&self, other: &Self) -> bool {
        let sides =
            self.degrees().into_iter().zip(other.degrees()).map(|(a, b)| f64::from(a) + f64::from(b) + 1.0);
        let terms = [self, other].map(|poly| poly.term_count() as f64);
        terms[0].min(terms[1]) >= 20.0 && 128.0 * sides.product::<f64>() < terms[0] * terms[1]
    }

    fn halves(&self) -> [Self; 2] {
        let mut halves = [(); 2].map(|()| Self::zero(self.variables()));
        for (term, coefficient) in self.raw_coefficients().iter().enumerate() {
            halves[2 * term / self.term_count()].push(&self.term_exponents(term), coefficient);
        }
        halves
    }

    /// The polynomial with `numerator / denominator` for `variable`, times the denominator to its degree.
    pub fn compose(
        &self,
        variable: usize,
        numerator: &Self,
        denominator: &Self,
        watch: &Watch,
    ) -> Result<Self> {
        let mut coefficients = self.coefficients(variable).into_iter().rev();
        let mut value = coefficients.next().unwrap_or_else(|| self.clone());
        let mut scale = Self::one(self.variables());
        for coefficient in coefficients {
            watch.poll()?;
            scale = scale.product(denominator, watch)?;
            value = &value.product(numerator, watch)? + &coefficient.product(&scale, watch)?;
        }
        Ok(value)
    }

    /// As [`pow`](Self::pow), and a trial is charged for a long one.
    pub fn power(&self, exponent: usize, watch: &Watch) -> Result<Self> {
        if self.has_short_power(exponent) {
            return Ok(self.plain_power(exponent));
        }
        if exponent == 2 {
            return self.product(self, watch);
        }
        // The coefficients of a large power are long, so FLINT allocates as it goes.
        let raise = |result| unsafe {
            call!(fmpz_mpoly_pow_ui(result, &raw const self.raw, exponent as u64, self.raw_ring()))
        };
        // SAFETY: as for `Poly`.
        unsafe { self.derive_guarded(watch, 0.0, raise, |status| status != 0) }?
            .ok_or_else(|| Error::internal("FLINT could not compute a power"))
    }

    fn has_short_power(&self, exponent: usize) -> bool {
        let is_tiny = || self.term_count() == 1 && self.coefficient_bits() * exponent < 4096;
        exponent < 2 || is_tiny() || self.power_bytes(exponent) * self.term_count() as f64 <= 1000.0 * SHORT
    }

    pub fn pow(&self, exponent: usize) -> Self {
        let long = || Watch::or_stop(|watch| self.power(exponent, watch));
        (!self.has_short_power(exponent)).then(long).flatten().unwrap_or_else(|| self.plain_power(exponent))
    }

    /// The quotient, if `divisor` is not zero and divides exactly.
    pub fn quotient(&self, divisor: &Self) -> Option<Self> {
        let long = |watch: &Watch| self.guarded_quotient(divisor, watch);
        if_long(product_steps(self, divisor), long).unwrap_or_else(|| self.plain_quotient(divisor))
    }

    fn guarded_quotient(&self, divisor: &Self, watch: &Watch) -> Result<Option<Self>> {
        if divisor.is_zero() {
            return Ok(None);
        }
        let divide = |result| unsafe {
            call!(fmpz_mpoly_divides(result, &raw const self.raw, self.operand(divisor), self.raw_ring()))
        };
        // SAFETY: as for `Poly`.
        unsafe { self.derive_guarded(watch, 0.0, divide, |status| status != 0) }
    }

    /// The quotient by a `divisor` that is known to divide exactly.
    pub fn exact_quotient(&self, divisor: &Self, watch: &Watch) -> Result<Self> {
        let inexact = || Error::internal("a division that must be exact was not");
        // The quotient hardly ever has more terms than the dividend.
        let (steps, in_pieces) = (product_steps(self, divisor), watch.forces(Rare::ProductsInPieces));
        if steps < SHORT && !in_pieces || divisor.is_zero() {
            return self.plain_quotient(divisor).ok_or_else(inexact);
        }
        let is_long = divisor.term_count() > 4 && (in_pieces || steps > 8.0 * PIECE);
        let Some(variable) = divisor.main_variable().filter(|_| is_long && !divisor.is_univariate()) else {
            return self.guarded_quotient(divisor, watch)?.ok_or_else(inexact);
        };
        let (mut rest, mut by) = (self.coefficients(variable), divisor.coefficients(variable));
        let leading = by.pop().ok_or_else(inexact)?;
        for top in (by.len()..rest.len()).rev() {
            rest[top] = rest[top].exact_quotient(&leading, watch)?;
            let (low, high) = rest.split_at_mut(top);
            for (target, coefficient) in low[top - by.len()..].iter_mut().zip(&by) {
                if !coefficient.is_zero() && !high[0].is_zero() {
                    watch.poll()?;
                    *target = &*target - &high[0].product(coefficient, watch)?;
                }
            }
        }
        let (remainder, quotient) = rest.split_at(by.len().min(rest.len()));
        if !remainder.iter().all(Self::is_zero) {
            return Err(inexact());
        }
        Ok(Self::from_coefficients(self.variables(), variable, quotient))
    }

    pub fn gcd(&self, other: &Self, watch: &Watch) -> Result<Self> {
        let gcd = |result| unsafe {
            call!(fmpz_mpoly_gcd(result, &raw const self.raw, self.operand(other), self.raw_ring()))
        };
        // SAFETY: as for `Poly`.
        unsafe { self.derive_guarded(watch, 0.0, gcd, |status| status != 0) }?
            .ok_or_else(|| Error::internal("FLINT could not compute a gcd"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::control::forcing;

    #[test]
    fn guarded_arithmetic_agrees_with_plain() {
        let sum = (0..4).fold(Poly::one(4), |sum, variable| &sum + &Poly::variable(4, variable));
        let (p, q) = (sum.pow(5), (&sum - &Poly::variable(4, 2).pow(3)).pow(3));
        forcing(&[Rare::ProductsInPieces], || {
            let watch = &Watch::unlimited();
            let product = p.product(&q, watch).unwrap();
            assert_eq!(product, &p * &q);
            assert_eq!(product.exact_quotient(&q, watch).unwrap(), p);
            assert!((&product + &sum).exact_quotient(&q, watch).is_err());
            assert_eq!(p.power(4, watch).unwrap(), sum.pow(20));
        });
    }
}
