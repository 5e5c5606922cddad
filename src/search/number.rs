//! Rational numbers that stay in machine words while they fit, as nearly all in a tableau do.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use rug::Rational;

use crate::algebra::Sign;
use crate::control::checkpoint;

/// In lowest terms, and `Small` whenever that is possible.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Number {
    /// The numerator is not `i64::MIN`, and the denominator is positive.
    Small(i64, i64),
    Big(Box<Rational>),
}

use Number::{Big, Small};

fn gcd(mut a: u64, mut b: u64) -> u64 {
    if a == 0 || b == 0 {
        return a | b;
    }
    if a == 1 || b == 1 {
        return 1;
    }
    let twos = (a | b).trailing_zeros();
    a >>= a.trailing_zeros();
    while b != 0 {
        b >>= b.trailing_zeros();
        (a, b) = (a.min(b), a.abs_diff(b));
    }
    a << twos
}

fn common(a: i64, b: i64) -> i64 {
    gcd(a.unsigned_abs(), b.unsigned_abs()) as i64
}

impl Number {
    pub const ZERO: Self = Small(0, 1);
    pub const ONE: Self = Small(1, 1);

    /// For parts without a common factor.
    #[inline]
    fn reduced(numerator: i128, denominator: i128) -> Self {
        match (i64::try_from(numerator), i64::try_from(denominator)) {
            (Ok(numerator), Ok(denominator)) if numerator != i64::MIN => Small(numerator, denominator),
            _ => Big(Box::new((numerator, denominator).into())),
        }
    }

    pub fn to_rational(&self) -> Rational {
        match self {
            Small(numerator, denominator) => (*numerator, *denominator).into(),
            Big(value) => (**value).clone(),
        }
    }

    /// Within a few units in the last place, if it is in range.
    pub fn to_f64(&self) -> f64 {
        match self {
            Small(numerator, denominator) => *numerator as f64 / *denominator as f64,
            Big(value) => value.to_f64(),
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self, Small(0, _))
    }

    #[inline]
    pub fn sign(&self) -> Sign {
        match self {
            Small(numerator, _) => numerator.cmp(&0).into(),
            Big(value) => value.cmp0().into(),
        }
    }

    /// The length of the numerator and the denominator together.
    pub fn bits(&self) -> u32 {
        match self {
            Small(a, b) => 128 - a.unsigned_abs().leading_zeros() - b.leading_zeros(),
            Big(value) => value.numer().significant_bits() + value.denom().significant_bits(),
        }
    }

    /// The steps that an operation on it takes.
    #[inline]
    pub fn cost(&self) -> f64 {
        if let Small(..) = self { 0.03 } else { 0.5 + libm::pow(f64::from(self.bits()) / 400.0, 1.5) }
    }

    pub fn pow(&self, exponent: u32) -> Self {
        match exponent {
            0 => Self::ONE,
            1 => self.clone(),
            _ => &self.pow(exponent % 2) * &(self * self).pow(exponent / 2),
        }
    }

    fn inverse(&self) -> Self {
        match self {
            Small(numerator, denominator) if *numerator != 0 => {
                Small(denominator * numerator.signum(), numerator.abs())
            }
            _ => self.to_rational().recip().into(),
        }
    }
}

impl From<Rational> for Number {
    fn from(value: Rational) -> Self {
        match (value.numer().to_i64(), value.denom().to_i64()) {
            (Some(numerator), Some(denominator)) if numerator != i64::MIN => Small(numerator, denominator),
            _ => {
                checkpoint();
                Big(Box::new(value))
            }
        }
    }
}

impl From<i32> for Number {
    fn from(value: i32) -> Self {
        Small(value.into(), 1)
    }
}

impl Neg for &Number {
    type Output = Number;

    #[inline]
    fn neg(self) -> Number {
        match self {
            Small(numerator, denominator) => Small(-numerator, *denominator),
            Big(value) => Big(Box::new(-(**value).clone())),
        }
    }
}

impl Add for &Number {
    type Output = Number;

    #[inline]
    fn add(self, other: &Number) -> Number {
        let wide = i128::from;
        match (self, other) {
            (&Small(a, 1), &Small(c, d)) | (&Small(c, d), &Small(a, 1)) => {
                Number::reduced(wide(a) * wide(d) + wide(c), wide(d))
            }
            // Knuth, The Art of Computer Programming, section 4.5.1.
            (&Small(a, b), &Small(c, d)) => {
                let shared = common(b, d);
                let sum = wide(a) * wide(d / shared) + wide(c) * wide(b / shared);
                let cancelled = if shared == 1 { 1 } else { common((sum % wide(shared)) as i64, shared) };
                let numerator = if cancelled == 1 { sum } else { sum / wide(cancelled) };
                Number::reduced(numerator, wide(b / shared) * wide(d / cancelled))
            }
            (Big(a), b) | (b, Big(a)) => (b.to_rational() + &**a).into(),
        }
    }
}

impl Sub for &Number {
    type Output = Number;

    #[inline]
    fn sub(self, other: &Number) -> Number {
        self + &-other
    }
}

impl Mul for &Number {
    type Output = Number;

    #[inline]
    fn mul(self, other: &Number) -> Number {
        let wide = i128::from;
        match (self, other) {
            (Small(0, _), _) | (_, Small(0, _)) => Number::ZERO,
            (&Small(a, 1), &Small(c, 1)) => Number::reduced(wide(a) * wide(c), 1),
            (&Small(a, b), &Small(c, d)) => {
                let first = common(a, d);
                let second = common(c, b);
                Number::reduced(wide(a / first) * wide(c / second), wide(b / second) * wide(d / first))
            }
            (Big(a), b) | (b, Big(a)) => (b.to_rational() * &**a).into(),
        }
    }
}

impl Div for &Number {
    type Output = Number;

    #[inline]
    fn div(self, other: &Number) -> Number {
        Mul::mul(self, &other.inverse())
    }
}

impl Ord for Number {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (&Small(a, b), &Small(c, d)) => {
                (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b)))
            }
            (Big(a), Big(b)) => a.cmp(b),
            _ => self.to_rational().cmp(&other.to_rational()),
        }
    }
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The number of least denominator, and then of least size, strictly between two. `None` is infinite.
pub(super) fn simplest(lower: Option<&Number>, upper: Option<&Number>) -> Number {
    if lower.is_none_or(|lower| lower.sign() == Sign::Negative) {
        return match upper.filter(|upper| upper.sign() != Sign::Positive) {
            None => Number::ZERO,
            Some(upper) => -&simplest(Some(&-upper), lower.map(Neg::neg).as_ref()),
        };
    }
    // The continued fraction that the two share, and then the least term between theirs.
    let mut lower = lower.cloned().unwrap_or(Number::ZERO);
    let mut upper = upper.cloned();
    let mut terms = Vec::new();
    loop {
        let whole = match &lower {
            Small(numerator, denominator) => Small(numerator / denominator, 1),
            Big(value) => (**value).clone().floor().into(),
        };
        let next = &whole + &Number::ONE;
        let Some(far) = upper.filter(|upper| *upper <= next) else {
            return terms.iter().rev().fold(next, |tail, term| term + &tail.inverse());
        };
        upper = Some(&lower - &whole).filter(|rest| !rest.is_zero()).map(|rest| rest.inverse());
        lower = (&far - &whole).inverse();
        terms.push(whole);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_agrees_with_gmp_at_the_edges_of_a_word() {
        let parts = [1, 2, 3, 6, 1 << 31, (1 << 62) + 2, i64::MAX as i128, 1 << 63, 3 << 70];
        let numerators = parts.iter().flat_map(|&part| [part, -part]).chain([0]);
        let values: Vec<Rational> = numerators.flat_map(|a| parts.map(|b| (a, b).into())).collect();
        for (a, b) in values.iter().flat_map(|a| values.iter().map(move |b| (a, b))) {
            let x = Number::from(a.clone());
            let y = Number::from(b.clone());
            assert_eq!(&x - &y, (a.clone() - b).into());
            assert_eq!(&x * &y, (a.clone() * b).into());
            assert!(b.is_zero() || &x / &y == (a.clone() / b).into());
            assert_eq!(x.cmp(&y), a.cmp(b));
            if a < b {
                let between = simplest(Some(&x), Some(&y));
                assert!(x < between && between < y);
            }
        }
        assert_eq!(simplest(Some(&Small(-1, 2)), Some(&Small(-1, 4))), Small(-1, 3));
    }
}
