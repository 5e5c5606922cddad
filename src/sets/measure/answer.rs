//! What is known of an integral, and how it is told.

use std::fmt;

use rug::{Integer, Rational};

use crate::error::Result;
use crate::real::Real;

/// Whether the integral of the integrand's absolute value is finite.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Finiteness {
    /// It is proved finite.
    Finite,
    /// It is proved infinite.
    Unbounded,
    /// Neither was proved.
    Unknown,
}

impl Finiteness {
    /// The name that the command line uses.
    pub fn name(self) -> &'static str {
        match self {
            Self::Finite => "finite",
            Self::Unbounded => "unbounded",
            Self::Unknown => "unknown",
        }
    }
}

/// The answer of [`measure`](crate::measure). It displays as a report for people.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Measure {
    /// Whether the integral is finite.
    pub status: Finiteness,
    /// The value, where the bounds of the cells and the integrand are polynomials.
    pub exact: Option<Real>,
    /// A lower and an upper bound, which are proved. They are there just if the status is finite.
    pub enclosure: Option<(Rational, Rational)>,
    /// The value. Unless it is an estimate, it has the digits that were asked for, and its error is proved
    /// to be less than a unit of the last. An estimate has only as many of them as seem right.
    pub decimal: Option<String>,
    /// Whether the decimal is an estimate, which goes beyond the enclosure and is not proved.
    pub is_estimate: bool,
}

fn unit(digits: u32) -> Integer {
    Integer::u_pow_u(10, digits).into()
}

/// About how many digits after the point an error of this size leaves, and at most `most`.
fn digits_within(error: &Rational, most: u32) -> u32 {
    let bits = i64::from(error.denom().significant_bits()) - i64::from(error.numer().significant_bits());
    if error.is_zero() { most } else { (bits * 3 / 10).clamp(0, most.into()) as u32 }
}

impl Measure {
    pub(super) fn without_value(status: Finiteness) -> Self {
        Self { status, exact: None, enclosure: None, decimal: None, is_estimate: false }
    }

    /// `estimate` has a value and its likely error.
    pub(super) fn approximate(
        bounds: Option<(Rational, Rational)>,
        estimate: Option<(Rational, Rational)>,
        digits: u32,
    ) -> Result<Self> {
        let mut measure = Self::without_value(Finiteness::Unknown);
        if let Some((lower, upper)) = bounds {
            let scale = unit(digits_within(&Rational::from(&upper - &lower), digits) + 2);
            let (lower, upper) = ((lower * &scale).floor() / &scale, (upper * &scale).ceil() / &scale);
            if Rational::from(&upper - &lower) * unit(digits) < 1 {
                measure.decimal =
                    Some(Real::from(Rational::from(&lower + &upper) / 2u32).to_decimal(digits)?);
            }
            measure.status = Finiteness::Finite;
            measure.enclosure = Some((lower, upper));
        }
        if let (None, Some((mut value, error))) = (&measure.decimal, estimate) {
            if let Some((lower, upper)) = &measure.enclosure {
                value = value.clamp(lower, upper);
            }
            let places = if Rational::from(&error * unit(digits)) < 1 {
                digits
            } else {
                digits_within(&error, digits)
            };
            measure.decimal = Some(Real::from(value).to_decimal(places)?);
            measure.is_estimate = true;
        }
        Ok(measure)
    }
}

/// A number whose denominator divides a power of ten, in full.
fn terminating(value: &Rational) -> std::result::Result<String, fmt::Error> {
    let power = |prime: u32| value.denom().clone().remove_factor(&prime.into()).1;
    Real::from(value.clone()).to_decimal(power(2).max(power(5))).map_err(|_| fmt::Error)
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.status.name())?;
        if let Some(rational) = self.exact.as_ref().and_then(Real::known_rational) {
            return write!(f, ": value = {rational}");
        }
        if let (Some(decimal), false) = (&self.decimal, self.is_estimate) {
            return write!(f, ": value = {decimal}...");
        }
        if let Some((lower, upper)) = &self.enclosure {
            write!(f, ": {} <= value <= {}", terminating(lower)?, terminating(upper)?)?;
        }
        self.decimal.iter().try_for_each(|decimal| write!(f, "\n  estimate, not proved: {decimal}"))
    }
}
