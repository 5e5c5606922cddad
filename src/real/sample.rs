//! Short dyadic numbers between roots, to serve as the samples of sectors.
//!
//! Short numbers keep exact arithmetic cheap. Staying clear of the roots keeps `f64` sufficient.

use rug::Rational;

use super::{Coordinate, Root, climb};
use crate::algebra::Ball;
use crate::algebra::{Enclosure, Interval};
use crate::control::Watch;
use crate::error::Result;

/// A short number strictly between two bounds, if there is ample room for one among the `f64`s.
#[inline(always)]
pub(crate) fn short_dyadic(lower: f64, upper: f64) -> Option<f64> {
    let width = upper - lower;
    let size = |end: f64| if end.is_finite() { end.abs() } else { 0.0 };
    let largest = larger(size(lower), size(upper));
    if !(width > 1e-14 * largest && width > 1e-200 && largest < 1e200) {
        return None;
    }
    let margin = |end: f64| smaller(width / 8.0, larger(size(end) / 1024.0, 0.25));
    let (lower, upper) = (lower + margin(lower), upper - margin(upper));
    if lower <= 0.0 && upper >= 0.0 {
        return Some(0.0);
    }
    let (near, far) = if lower > 0.0 { (lower, upper) } else { (-upper, -lower) };
    let exponent = Interval::exact(smaller(width, 0.5)).magnitude();
    let power = |exponent: i64| f64::from_bits(((exponent + 1023) as u64) << 52);
    let coarse = ceiling(near * power(-exponent)) * power(exponent);
    // The number with most trailing zeros in an interval: `far`, cut after the first bit that parts it from the lower end.
    let parting = ((near.to_bits() - 1) ^ far.to_bits()).checked_ilog2().unwrap_or(0).min(52);
    let shortest = f64::from_bits(far.to_bits() >> parting << parting);
    Some((if coarse <= far { coarse } else { shortest }).copysign(lower))
}

/// Unlike `f64::min`, this is one instruction.
#[inline(always)]
fn smaller(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// Of a positive number. The first x86-64 has no instruction for it, so `f64::ceil` is a call.
#[inline(always)]
fn ceiling(x: f64) -> f64 {
    const WHOLE: f64 = (1_u64 << 52) as f64;
    let nearest = if x < WHOLE { (x + WHOLE) - WHOLE } else { x };
    nearest + if nearest < x { 1.0 } else { 0.0 }
}

/// A short number strictly between two roots, in order, over one point. `None` stands for infinity.
pub(crate) fn between(lower: Option<Root<'_>>, upper: Option<Root<'_>>, watch: &Watch) -> Result<Coordinate> {
    let (lower, upper) = climb(watch, |rung| {
        let [lower, upper] =
            [lower, upper].map(|root| root.map(|root| root.bracket(rung, watch)).transpose());
        let (lower, upper) = (lower?, upper?);
        let apart = lower.zip(upper).is_none_or(|(lower, upper)| lower.is_below(upper));
        Ok(apart.then(|| {
            (lower.map(|root| root.upper.to_rational()), upper.map(|root| root.lower.to_rational()))
        }))
    })?;
    let value = match (lower, upper) {
        (None, None) => Rational::new(),
        (Some(lower), None) => (lower.clone().abs() / 1024u32 + &lower + 1u32).ceil().max(Rational::new()),
        (None, Some(upper)) => (&upper - upper.clone().abs() / 1024u32 - 1u32).floor().min(Rational::new()),
        (Some(lower), Some(upper)) => shortest(lower, upper),
    };
    let float = value.to_f64();
    let fits =
        Rational::from_f64(float).is_some_and(|back| back == value) && (float == 0.0 || float.abs() > 1e-200);
    Ok(if fits { Coordinate::Float(float) } else { Coordinate::rational(value) })
}

fn shortest(lower: Rational, upper: Rational) -> Rational {
    let margin = Rational::from(&upper - &lower) / 8u32;
    let (lower, upper) = (lower + &margin, upper - &margin);
    if lower <= 0 && upper >= 0 {
        return Rational::new();
    }
    // Steps start longer than the interval, so the first that lands in it gives the shortest number.
    let mut exponent =
        margin.numer().significant_bits() as i32 - margin.denom().significant_bits() as i32 + 4;
    loop {
        let candidate = (lower.clone() >> exponent).ceil() << exponent;
        if candidate <= upper {
            return candidate;
        }
        exponent -= 1;
    }
}

impl Root<'_> {
    /// Multiples of `2^-bits` strictly below and above the root, a few such steps apart.
    pub fn flanks(self, bits: u32, watch: &Watch) -> Result<(Rational, Rational)> {
        let round = |lower: Rational, upper: Rational| {
            let (lower, upper) = ((lower << bits).floor() - 1u32, (upper << bits).ceil() + 1u32);
            (Rational::from(&upper - &lower) <= 4).then(|| (lower >> bits, upper >> bits))
        };
        self.narrow(round, watch)
    }

    /// A ball around the root, of a radius of about `2^-bits`.
    pub fn ball(self, bits: i64, watch: &Watch) -> Result<Ball> {
        let (lower, upper) = self.flanks(bits as u32, watch)?;
        let length = bits + i64::from(lower.numer().significant_bits());
        let [lower, upper] = [lower, upper].map(|end| Ball::from_rational(&end, length));
        Ok(lower.union(&upper, length))
    }

    /// Gives ever closer bounds on the root to `accept`, until it takes them.
    pub(super) fn narrow<T>(
        self,
        accept: impl Fn(Rational, Rational) -> Option<T>,
        watch: &Watch,
    ) -> Result<T> {
        let (lower, upper) = self.bounds();
        match Rational::from_f64(lower)
            .zip(Rational::from_f64(upper))
            .and_then(|(lower, upper)| accept(lower, upper))
        {
            Some(accepted) => Ok(accepted),
            None => climb(watch, |rung| {
                self.bracket(rung, watch)
                    .map(|bracket| accept(bracket.lower.to_rational(), bracket.upper.to_rational()))
            }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::short_dyadic;

    #[test]
    fn a_sample_is_the_first_multiple_of_the_longest_step_that_fits() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut found = 0;
        for _ in 0..200_000 {
            let mut number = || {
                (f64::from(random.i32(1..4096)) + random.f64().round() * random.f64())
                    * 2_f64.powi(random.i32(-70..70))
            };
            let lower = number();
            let upper = lower + number();
            let Some(sample) = short_dyadic(lower, upper) else { continue };
            let margin = |end: f64| ((upper - lower) / 8.0).min((end / 1024.0).max(0.25));
            let (near, far) = (lower + margin(lower), upper - margin(upper));
            let steps =
                (0..).map(|halvings| 0.5_f64.powi(halvings)).filter(|&step| step <= 2.0 * (upper - lower));
            let expected = steps.map(|step| (near / step).ceil() * step).find(|&multiple| multiple <= far);
            assert_eq!(Some(sample), expected, "between {lower} and {upper}");
            assert_eq!(short_dyadic(-upper, -lower), Some(-sample));
            found += 1;
        }
        assert!(found > 100_000);
    }
}
