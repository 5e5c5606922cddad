//! Interval arithmetic in `f64`, as a midpoint and a radius.
//!
//! Each operation rounds to nearest and adds a bound on that error to the radius, so the rounding
//! mode is never touched. Overflow makes the radius infinite or NaN, and then no sign is known.

use super::{Enclosure, Sign};

/// The largest relative error of one rounded operation.
const UNIT: f64 = f64::EPSILON / 2.0;

/// Covers the few roundings made in computing a radius.
const GROW: f64 = 1.0 + 16.0 * UNIT;

const TINY: f64 = Interval::TINY;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval {
    pub mid: f64,
    pub rad: f64,
}

impl Interval {
    /// Covers underflow, even on a host that flushes subnormal numbers to zero.
    pub const TINY: f64 = 1e-290;
    pub const ZERO: Self = Self { mid: 0.0, rad: 0.0 };
    pub const WHOLE: Self = Self { mid: 0.0, rad: f64::INFINITY };

    #[inline]
    pub const fn exact(value: f64) -> Self {
        Self { mid: value, rad: 0.0 }
    }

    /// The interval around a rounded `mid`, for a true radius of at most `rad`.
    #[inline]
    pub fn rounded(mid: f64, rad: f64) -> Self {
        Self { mid, rad: (rad + UNIT * mid.abs()) * GROW + TINY }
    }

    #[inline]
    pub fn between(lower: f64, upper: f64) -> Self {
        if lower == 0.0 && upper == 0.0 {
            return Self::ZERO;
        }
        Self::rounded(0.5 * lower + 0.5 * upper, 0.5 * (upper - lower))
    }

    #[inline]
    fn is_zero(&self) -> bool {
        self.mid == 0.0 && self.rad == 0.0
    }

    /// Bounds on the interval, which are infinite if nothing is known.
    #[inline]
    pub fn bounds(&self) -> (f64, f64) {
        if self.rad == 0.0 {
            return (self.mid, self.mid);
        }
        let (lower, upper) = (self.mid - self.rad, self.mid + self.rad);
        // The margin takes the place of directed rounding, and keeps the bounds away from subnormals.
        let (lower, upper) =
            (lower - (lower.abs() * f64::EPSILON + TINY), upper + (upper.abs() * f64::EPSILON + TINY));
        if lower <= upper { (lower, upper) } else { (f64::NEG_INFINITY, f64::INFINITY) }
    }

    /// The square root of a positive interval.
    #[inline]
    pub fn sqrt(&self) -> Self {
        let mid = self.mid.sqrt();
        Self::rounded(mid, self.rad / mid)
    }
}

impl Enclosure for Interval {
    #[inline]
    fn exact(value: f64) -> Self {
        Self::exact(value)
    }

    #[inline]
    fn sign(&self) -> Option<Sign> {
        if self.mid > self.rad {
            Some(Sign::Positive)
        } else if -self.mid > self.rad {
            Some(Sign::Negative)
        } else {
            self.is_zero().then_some(Sign::Zero)
        }
    }

    #[inline]
    fn magnitude(&self) -> i64 {
        ((self.mid.abs() + self.rad).to_bits() >> 52 & 0x7ff) as i64 - 1022
    }

    fn accuracy(&self) -> i64 {
        (Self::exact(self.mid).magnitude() - Self::exact(self.rad).magnitude()).min(53)
    }

    #[inline]
    fn negate(&mut self) {
        self.mid = -self.mid;
    }

    #[inline]
    fn shift(&mut self, exponent: i64) {
        if exponent.abs() <= 1000 {
            self.mul(&Self::exact(f64::from_bits(((exponent + 1023) as u64) << 52)), 0);
        } else if !self.is_zero() {
            *self = Self::WHOLE;
        }
    }

    #[inline]
    fn add(&mut self, other: &Self, _: i64) {
        self.mid += other.mid;
        self.rad = (self.rad + other.rad + UNIT * self.mid.abs()) * GROW;
    }

    #[inline]
    fn average(&mut self, other: &Self, _: i64) {
        *self = Self::rounded(0.5 * (self.mid + other.mid), 0.5 * (self.rad + other.rad));
    }

    #[inline]
    fn mul(&mut self, other: &Self, _: i64) {
        // Exact zeros stay exact: they save an exact test later.
        *self = if self.is_zero() || other.is_zero() {
            Self::ZERO
        } else {
            let rad = self.mid.abs() * other.rad + self.rad * (other.mid.abs() + other.rad);
            Self::rounded(self.mid * other.mid, rad)
        };
    }

    #[inline]
    fn div(&mut self, other: &Self, _: i64) {
        if other.strict_sign().is_none() {
            *self = Self::WHOLE;
        } else if !self.is_zero() {
            let mid = self.mid / other.mid;
            *self =
                Self::rounded(mid, (self.rad + mid.abs() * other.rad + TINY) / (other.mid.abs() - other.rad));
        }
    }

    #[inline]
    fn add_product(&mut self, a: &Self, b: &Self, _: i64) {
        let mut product = *a;
        product.mul(b, 0);
        self.add(&product, 0);
    }

    #[inline]
    fn sub_product(&mut self, a: &Self, b: &Self, _: i64) {
        self.add_product(&Self { mid: -a.mid, rad: a.rad }, b, 0);
    }

    /// Bounds the rounding once for the whole sum: `n` products and sums err by at most
    /// `(n + 1) * UNIT` times the sum of the absolute values (Higham, chapter 3).
    #[inline]
    fn dot(values: &[Self], exponents: &[u32], powers: &[Self], _: i64) -> Self {
        let (mut mid, mut rad, mut size, mut zero) = (0.0, 0.0, 0.0, true);
        for (value, &exponent) in values.iter().zip(exponents) {
            let power = &powers[exponent as usize];
            let product = value.mid * power.mid;
            mid += product;
            size += product.abs();
            rad += value.mid.abs() * power.rad + value.rad * (power.mid.abs() + power.rad);
            zero &= value.is_zero() | power.is_zero();
        }
        if zero {
            return Self::ZERO;
        }
        let slack = (values.len() + 1) as f64 * UNIT;
        Self { mid, rad: (rad + slack * size) * (GROW + 4.0 * slack) + TINY }
    }
}
