//! Interval arithmetic at any precision, over Arb.

use std::cmp::Ordering;

use flint3_sys as sys;
use flint3_sys::{
    arf_rnd_t_ARF_RND_CEIL as CEILING, arf_rnd_t_ARF_RND_FLOOR as FLOOR, arf_rnd_t_ARF_RND_NEAR as NEAREST,
};
use rug::{Integer, Rational};

use super::flint::{self, Fmpz};
use super::{Enclosure, Interval, Sign};
use crate::control::{checkpoint, checkpoint_with_room};

/// A midpoint and a radius. One with radius 0 serves as a floating-point number of any length.
///
/// Every call into Arb below is on initialised balls, and Arb lets results alias operands.
#[repr(transparent)]
pub(crate) struct Ball(pub(super) sys::arb_struct);

// SAFETY: as for `Poly`.
unsafe impl Send for Ball {}
unsafe impl Sync for Ball {}

impl Ball {
    #[inline]
    pub(super) fn build(fill: impl FnOnce(*mut sys::arb_struct)) -> Self {
        checkpoint();
        flint::enter();
        // SAFETY: all zero bits is how Arb initialises a ball to 0.
        let mut result = Self(unsafe { std::mem::zeroed() });
        fill(&mut result.0);
        result
    }

    pub(super) fn from_fmpz(value: &sys::fmpz) -> Self {
        Self::build(|result| unsafe { sys::arb_set_fmpz(result, value) })
    }

    pub fn from_rational(value: &Rational, bits: i64) -> Self {
        let mut result = Self::from_fmpz(&Fmpz::new(value.numer()).0);
        if value.denom().is_power_of_two() {
            result.shift(1 - i64::from(value.denom().significant_bits()));
        } else {
            result.div(&Self::from_fmpz(&Fmpz::new(value.denom()).0), bits);
        }
        result
    }

    /// A ball that holds both.
    pub fn union(&self, other: &Self, bits: i64) -> Self {
        Self::build(|result| unsafe { sys::arb_union(result, &self.0, &other.0, bits) })
    }

    /// Drops the radius.
    pub fn into_midpoint(mut self) -> Self {
        unsafe { sys::mag_zero(&mut self.0.rad) };
        self
    }

    /// An exact upper bound on the absolute value.
    pub fn absolute_bound(&self) -> Self {
        Self::build(|result| unsafe { sys::arb_get_abs_ubound_arf(&raw mut (*result).mid, &self.0, 30) })
    }

    /// Exact numbers of `bits` bits at or beyond the two ends.
    pub fn ends(&self, bits: i64) -> [Self; 2] {
        [sys::arb_get_lbound_arf, sys::arb_get_ubound_arf]
            .map(|end| Self::build(|result| unsafe { end(&raw mut (*result).mid, &self.0, bits) }))
    }

    /// The value of a polynomial here. Arb needs few long products if the coefficients are short.
    pub fn value_of(&self, poly: &[Self], bits: i64) -> Self {
        Self::build(|result| unsafe {
            sys::_arb_poly_evaluate(result, poly.as_ptr().cast(), poly.len() as i64, &self.0, bits)
        })
    }

    /// The value of a polynomial's derivative here.
    pub fn slope_of(&self, poly: &[Self], bits: i64) -> Self {
        let mut value = Self::exact(0.0);
        Self::build(|result| unsafe {
            sys::_arb_poly_evaluate2(
                &mut value.0,
                result,
                poly.as_ptr().cast(),
                poly.len() as i64,
                &self.0,
                bits,
            );
        })
    }

    pub fn is_finite(&self) -> bool {
        unsafe { sys::arb_is_finite(&self.0) != 0 }
    }

    /// Compares the midpoints.
    pub fn order(&self, other: &Self) -> Ordering {
        unsafe { sys::arf_cmp(&self.0.mid, &other.0.mid) }.cmp(&0)
    }

    /// The midpoint of a finite ball.
    pub fn to_rational(&self) -> Rational {
        assert!(self.is_finite());
        let (mut mantissa, mut exponent) = (Fmpz::default(), Fmpz::default());
        unsafe { sys::arf_get_fmpz_2exp(&mut mantissa.0, &mut exponent.0, &self.0.mid) };
        let exponent = Integer::to_i32(&exponent.to_integer()).expect("precision is bounded by memory");
        if exponent.unsigned_abs() > 1 << 20 {
            // Arithmetic on it needs a few copies.
            checkpoint_with_room(f64::from(exponent).abs(), "a number");
        }
        Rational::from(mantissa.to_integer()) << exponent
    }

    pub fn nearest_f64(&self) -> f64 {
        unsafe { sys::arf_get_d(&self.0.mid, NEAREST) }
    }

    /// The midpoint rounded down, and not to a subnormal number.
    pub fn floor_f64(&self) -> f64 {
        let value = unsafe { sys::arf_get_d(&self.0.mid, FLOOR) };
        match self.sign() {
            Some(Sign::Positive) if value < 1e-290 => 0.0,
            Some(Sign::Negative) => value.min(-1e-290),
            _ => value,
        }
    }

    /// The midpoint rounded up, and not to a subnormal number.
    pub fn ceil_f64(&self) -> f64 {
        let value = unsafe { sys::arf_get_d(&self.0.mid, CEILING) };
        match self.sign() {
            Some(Sign::Negative) if value > -1e-290 => 0.0,
            Some(Sign::Positive) => value.max(1e-290),
            _ => value,
        }
    }

    pub fn to_interval(&self) -> Interval {
        if self.sign() == Some(Sign::Zero) {
            Interval::ZERO
        } else if !self.is_finite() {
            Interval::WHOLE
        } else {
            Interval::rounded(self.nearest_f64(), unsafe { sys::mag_get_d(&self.0.rad) })
        }
    }

    /// Intervals for the balls, all scaled by one power of two that keeps them in range.
    pub fn scaled_intervals<C: FromIterator<Interval>>(balls: &[Self]) -> C {
        let sizes = || balls.iter().filter(|ball| ball.strict_sign().is_some()).map(Self::magnitude);
        let (least, most) = (sizes().min().unwrap_or(0), sizes().max().unwrap_or(0));
        let exponent = (least / 2 + most / 2).max(most - 450);
        let scaled = |ball: &Self| {
            let mut ball = ball.clone();
            ball.shift(-exponent);
            ball.to_interval()
        };
        balls.iter().map(scaled).collect()
    }

    pub fn sub(&mut self, other: &Self, bits: i64) {
        let this = &raw mut self.0;
        unsafe { sys::arb_sub(this, this, &other.0, bits) }
    }

    pub fn plus(&self, other: &Self, bits: i64) -> Self {
        Self::build(|result| unsafe { sys::arb_add(result, &self.0, &other.0, bits) })
    }

    pub fn minus(&self, other: &Self, bits: i64) -> Self {
        Self::build(|result| unsafe { sys::arb_sub(result, &self.0, &other.0, bits) })
    }

    pub fn times(&self, other: &Self, bits: i64) -> Self {
        Self::build(|result| unsafe { sys::arb_mul(result, &self.0, &other.0, bits) })
    }

    /// Not finite if `other` holds zero.
    pub fn over(&self, other: &Self, bits: i64) -> Self {
        Self::build(|result| unsafe { sys::arb_div(result, &self.0, &other.0, bits) })
    }

    pub fn absolute(&self) -> Self {
        Self::build(|result| unsafe { sys::arb_abs(result, &self.0) })
    }

    pub fn whole_power(&self, exponent: u32, bits: i64) -> Self {
        Self::build(|result| unsafe { sys::arb_pow_ui(result, &self.0, exponent.into(), bits) })
    }

    /// Any power of a positive number.
    pub fn power(&self, exponent: &Self, bits: i64) -> Self {
        Self::build(|result| unsafe { sys::arb_pow(result, &self.0, &exponent.0, bits) })
    }

    pub fn exp(&self, bits: i64) -> Self {
        Self::build(|result| unsafe { sys::arb_exp(result, &self.0, bits) })
    }

    /// `2^exponent`.
    pub fn power_of_two(exponent: i64) -> Self {
        let mut result = Self::exact(1.0);
        result.shift(exponent);
        result
    }

    /// The radius, as an exact number.
    pub fn radius(&self) -> Self {
        Self::build(|result| unsafe { sys::arf_set_mag(&raw mut (*result).mid, &self.0.rad) })
    }

    /// The ball with the absolute value of `error` added to its radius.
    pub fn widened(mut self, error: &Self) -> Self {
        unsafe { sys::arb_add_error(&mut self.0, &error.0) };
        self
    }

    /// Whether all its numbers are less than all of the other's.
    pub fn is_below(&self, other: &Self) -> bool {
        unsafe { sys::arb_lt(&self.0, &other.0) != 0 }
    }

    /// Node `index` of the Gauss-Legendre rule with `count` nodes on [-1, 1], and its weight.
    pub fn gauss_node(count: u32, index: u32, bits: i64) -> (Self, Self) {
        assert!(index < count);
        let mut weight = Self::exact(0.0);
        let node = Self::build(|node| unsafe {
            sys::arb_hypgeom_legendre_p_ui_root(node, &mut weight.0, count.into(), index.into(), bits);
        });
        (node, weight)
    }
}

impl Enclosure for Ball {
    fn exact(value: f64) -> Self {
        Self::build(|result| unsafe { sys::arb_set_d(result, value) })
    }

    fn sign(&self) -> Option<Sign> {
        match unsafe { sys::arb_sgn_nonzero(&self.0) } {
            0 => unsafe { sys::arb_is_zero(&self.0) != 0 }.then_some(Sign::Zero),
            sign => Some(Sign::of(sign)),
        }
    }

    fn magnitude(&self) -> i64 {
        const RANGE: i64 = 1 << 40;
        let bound = if self.strict_sign().is_some() { self } else { &self.absolute_bound() };
        unsafe { sys::arf_abs_bound_lt_2exp_si(&bound.0.mid) }.clamp(-RANGE, RANGE)
    }

    fn accuracy(&self) -> i64 {
        unsafe { sys::arb_rel_accuracy_bits(&self.0) }
    }

    fn negate(&mut self) {
        let this = &raw mut self.0;
        unsafe { sys::arb_neg(this, this) }
    }

    fn shift(&mut self, exponent: i64) {
        let this = &raw mut self.0;
        unsafe { sys::arb_mul_2exp_si(this, this, exponent) }
    }

    fn add(&mut self, other: &Self, bits: i64) {
        let this = &raw mut self.0;
        unsafe { sys::arb_add(this, this, &other.0, bits) }
    }

    fn mul(&mut self, other: &Self, bits: i64) {
        let this = &raw mut self.0;
        unsafe { sys::arb_mul(this, this, &other.0, bits) }
    }

    fn div(&mut self, other: &Self, bits: i64) {
        let this = &raw mut self.0;
        unsafe { sys::arb_div(this, this, &other.0, bits) }
    }

    fn add_product(&mut self, a: &Self, b: &Self, bits: i64) {
        unsafe { sys::arb_addmul(&mut self.0, &a.0, &b.0, bits) }
    }

    fn sub_product(&mut self, a: &Self, b: &Self, bits: i64) {
        unsafe { sys::arb_submul(&mut self.0, &a.0, &b.0, bits) }
    }
}

impl Clone for Ball {
    fn clone(&self) -> Self {
        Self::build(|result| unsafe { sys::arb_set(result, &self.0) })
    }

    fn clone_from(&mut self, source: &Self) {
        unsafe { sys::arb_set(&mut self.0, &source.0) }
    }
}

impl Drop for Ball {
    fn drop(&mut self) {
        unsafe { sys::arb_clear(&mut self.0) }
    }
}
