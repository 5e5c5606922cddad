//! Real roots of a polynomial in one variable whose coefficients are known only as balls, from the constant one up.

use std::cmp::Ordering;

use crate::{Ball, Charge, EXACT, Int, Precision};

/// An interval between two points, with exactly one root, which is simple. Its ends are not roots.
pub struct Interval {
    pub low: Ball,
    pub high: Ball,
    /// The polynomial's sign between `low` and the root.
    pub sign_below: Ordering,
    pub charge: Charge,
}

pub fn value_at(p: &[Ball], x: &Ball, precision: Precision) -> Ball {
    p.iter().rev().fold(Ball::zero(), |sum, coefficient| sum.mul(x, precision).add(coefficient, precision))
}

/// The quotient of p by a divisor.
pub fn exact_quotient(mut p: Vec<Ball>, divisor: &[Ball], precision: Precision) -> Vec<Ball> {
    let degree = divisor.len() - 1;
    for top in (degree..p.len()).rev() {
        p[top] = p[top].div(&divisor[degree], precision);
        for (index, under) in (top - degree..top).zip(divisor) {
            p[index] = p[index].sub(&p[top].mul(under, precision), precision);
        }
    }
    p.split_off(degree)
}

/// The sign, if it is certain and is not zero.
pub fn strict_sign(value: &Ball) -> Option<Ordering> {
    value.sign().filter(|sign| sign.is_ne())
}

/// Intervals for all the real roots in rising order, or None if the precision is too low or a real root is multiple.
pub fn isolate(p: &[Ball], precision: Precision) -> Option<Vec<Interval>> {
    let with_sign = |x: Ball| strict_sign(&value_at(p, &x, precision)).map(|sign| (x, sign));
    let bound = root_bound(p)?;
    let mut low = with_sign(Ball::point(&Int::from(-1)).shifted(bound))?;
    // The upper ends of the intervals that are still to do. The next one starts at `low`.
    let mut highs = vec![with_sign(Ball::point(&Int::ONE).shifted(bound))?];
    let mut roots = Vec::new();
    while let Some(high) = highs.pop() {
        let width = high.0.sub(&low.0, EXACT);
        if has_at_most_one_root(p, &low.0, &width, precision) {
            if low.1 != high.1 {
                roots.push(Interval { low: low.0, high: high.0.clone(), sign_below: low.1, charge: Charge::default() });
            }
            low = high;
        } else if width.log2_bound() < bound.min(0) - precision || highs.len() > 4 * precision as usize {
            return None;
        } else {
            let eighths = |k| low.0.add(&width.mul(&Ball::point(&Int::from(k)), EXACT).shifted(-3), EXACT);
            let middle = [4, 3, 5].into_iter().find_map(|k| with_sign(eighths(k)))?;
            highs.extend([high, middle]);
        }
    }
    Some(roots)
}

/// An e such that all roots are below 2^e in size. Fujiwara's bound is twice the greatest |p[n-k] / p[n]|^(1/k).
fn root_bound(p: &[Ball]) -> Option<i64> {
    let (leading, lower) = p.split_last()?;
    strict_sign(leading)?;
    let mut bound = None;
    for (coefficient, k) in lower.iter().rev().zip(1..).filter(|pair| pair.0.sign() != Some(Ordering::Equal)) {
        let log2 = coefficient.div(leading, 30).log2_bound();
        // A divisor that is nearly zero may give an infinite ball.
        if log2.abs() > 1 << 40 {
            return None;
        }
        bound = bound.max(Some(log2.div_euclid(k) + 1));
    }
    Some(bound.unwrap_or(0) + 2)
}

/// Descartes's rule of signs. The roots in the interval, with multiplicity, are the positive roots of
/// (1 + x)^n p(low + width / (1 + x)), and are no more than the changes of sign among its coefficients.
fn has_at_most_one_root(p: &[Ball], low: &Ball, width: &Ball, precision: Precision) -> bool {
    let one = Ball::point(&Int::ONE);
    let mut q = p.to_vec();
    translate(&mut q, low, precision);
    let mut power = one.clone();
    for coefficient in &mut q {
        *coefficient = coefficient.mul(&power, precision);
        power = power.mul(width, precision);
    }
    q.reverse();
    translate(&mut q, &one, precision);
    // The most changes so far, if the last sign is minus and if it is plus. The first sign is no change.
    let (mut minus, mut plus) = (-1, -1);
    for coefficient in &q {
        (minus, plus) = match coefficient.sign() {
            Some(Ordering::Less) => (minus.max(plus + 1), -1),
            Some(Ordering::Equal) => (minus, plus),
            Some(Ordering::Greater) => (-1, plus.max(minus + 1)),
            None => (minus.max(plus + 1), plus.max(minus + 1)),
        };
    }
    minus.max(plus) <= 1
}

/// Replaces p(x) by p(x + by).
fn translate(p: &mut [Ball], by: &Ball, precision: Precision) {
    for start in 1..p.len() {
        for index in (start..p.len()).rev() {
            let (lower, upper) = p.split_at_mut(index);
            lower[index - 1].add_product(&upper[0], by, precision);
        }
    }
}

impl Interval {
    pub fn is_within(&self, accuracy: Precision) -> bool {
        self.high.sub(&self.low, EXACT).log2_bound() <= -accuracy
    }

    /// Narrows it to a width of 2^-accuracy, or as far as the precision allows.
    ///
    /// The secant guesses where the root is, to twice as many bits each time (Abbott 2014). Only signs move an end.
    pub fn narrow(&mut self, p: &[Ball], accuracy: Precision, precision: Precision) {
        let mut values = [value_at(p, &self.low, precision), value_at(p, &self.high, precision)];
        let mut bits = 2;
        while !self.is_within(accuracy) {
            let width = self.high.sub(&self.low, EXACT);
            bits = bits.min(width.log2_bound() + accuracy + 2);
            let (zero, one) = (Ball::zero(), Ball::point(&Int::ONE));
            let secant = values[0].middle().div(&values[0].sub(&values[1], bits + 8).middle(), bits + 4).middle();
            let is_usable = bits > 2 && zero.is_below(&secant) && secant.is_below(&one);
            // Adding 1 rounds it to a multiple of a power of 2, which keeps the ends short.
            let part = if is_usable { secant.add(&one, bits + 4).middle().sub(&one, EXACT) } else { one.shifted(-1) };
            let (guess, error) = (self.low.add(&width.mul(&part, EXACT), EXACT), width.shifted(-bits));
            let mut has_moved = false;
            for x in [guess.sub(&error, EXACT), guess.add(&error, EXACT)] {
                if self.low.is_below(&x) && x.is_below(&self.high) {
                    let value = value_at(p, &x, precision);
                    match strict_sign(&value) {
                        Some(sign) if sign == self.sign_below => (self.low, values[0]) = (x, value),
                        Some(_) => (self.high, values[1]) = (x, value),
                        None => continue,
                    }
                    has_moved = true;
                }
            }
            if bits == 2 && !has_moved {
                return;
            }
            let was_right = self.high.sub(&self.low, EXACT).is_below(&error.shifted(2)) && has_moved;
            bits = if was_right { 2 * bits } else { (bits / 2).max(2) };
        }
    }
}
