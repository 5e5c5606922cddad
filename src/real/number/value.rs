//! A number, and the ways to read it.

use std::sync::{Arc, OnceLock};

use rug::{Integer, Rational};

use super::allowance::Allowance;
use super::join::foundation;
use super::minimal::{Minimal, minimal};
use crate::algebra::{Enclosure, Poly};
use crate::control::{Limits, Watch};
use crate::error::{Error, Result};
use crate::real::{Coordinate, Ordinal, Point, cached, climb};

const MAX_DIGITS: u32 = 1_000_000;
const MAX_BITS: u32 = 1 << 22;

/// The steps that an exact form may take where nobody has asked for it.
const CHEAP: f64 = 1e5;

/// An exact real algebraic number. It is cheap to clone, and `+`, `-`, `*` and `/` work on references.
///
/// Digits and comparisons are cheap. The minimal polynomial, on which [`as_rational`](Self::as_rational),
/// the isolating interval and the root number rest, takes resultants and a factorisation, once.
///
/// A number inherits the time limit, memory limit and cancel token of the call that gave it, and each
/// operation has them afresh. So that results stay readable after a stop, an operation has 100 ms even
/// if the token has been cancelled.
#[derive(Clone)]
pub struct Real {
    number: Arc<Number>,
    pub(super) allowance: Allowance,
}

pub(crate) struct ExactForm {
    /// The minimal polynomial.
    pub poly: Poly,
    /// Among its real roots, from 1.
    pub ordinal: Ordinal,
    /// A closed interval with no other root.
    pub interval: (Rational, Rational),
}

struct Number {
    point: Point,
    /// Whether arithmetic made it, so that no other number is likely to share its tower.
    derived: bool,
    minimal: OnceLock<Box<Minimal>>,
}

impl Real {
    /// The last coordinate of `point`.
    pub(crate) fn new(point: Point) -> Self {
        Self::of(point, false)
    }

    pub(super) fn derived(point: Point) -> Self {
        Self::of(point, true)
    }

    fn of(point: Point, derived: bool) -> Self {
        Self {
            number: Arc::new(Number { point, derived, minimal: OnceLock::new() }),
            allowance: Allowance::default(),
        }
    }

    pub(crate) fn under(self, allowance: &Allowance) -> Self {
        Self { allowance: allowance.clone(), ..self }
    }

    pub(crate) fn allowance(&self) -> &Allowance {
        &self.allowance
    }

    pub(super) fn point(&self) -> &Point {
        &self.number.point
    }

    pub(super) fn is_derived(&self) -> bool {
        self.number.derived
    }

    /// The same number under other limits, which the results of arithmetic on it inherit.
    pub fn with_limits(&self, limits: &Limits) -> Self {
        self.clone().under(&Allowance::new(limits))
    }

    /// The limits that each operation on it has.
    pub fn limits(&self) -> Limits {
        self.allowance.limits()
    }

    fn run<T>(&self, job: impl FnOnce(&Watch) -> Result<T>) -> Result<T> {
        self.allowance.run(self.point().len(), job)
    }

    /// The number as an `f64`, right to within a unit in the last place.
    pub fn to_f64(&self) -> Result<f64> {
        let Some(root) = self.point().last_root() else {
            return Ok(self.known_rational().map_or(f64::NAN, |value| value.to_f64()));
        };
        self.run(|watch| {
            if root.compare_rational(&Rational::new(), watch)?.is_eq() {
                return Ok(0.0);
            }
            climb(watch, |rung| {
                let ball = self.point().ball(rung, watch)?;
                Ok((ball.accuracy() > 60).then(|| ball.nearest_f64()))
            })
        })
    }

    /// The number with `digits` digits after the point, at most a million. The error is less than a
    /// unit of the last digit.
    pub fn to_decimal(&self, digits: u32) -> Result<String> {
        if digits > MAX_DIGITS {
            return Err(Error::invalid(format!("digits must be from 0 to {MAX_DIGITS}, not {digits}")));
        }
        let unit = Integer::from(Integer::u_pow_u(10, digits));
        let scaled = |lower: Rational, upper: Rational| {
            let (lower, upper) = (lower * &unit, upper * &unit);
            (Rational::from(&upper - &lower) * 16u32 < 1).then(|| (lower + upper) / 2u32)
        };
        let value = match self.point().last_root() {
            None => self.known_rational().unwrap_or_default() * &unit,
            Some(root) => self.run(|watch| root.narrow(scaled, watch))?,
        };
        let (units, _) = value.round().into_numer_denom();
        let (sign, digits) = (if units < 0 { "-" } else { "" }, digits as usize);
        let text = units.abs().to_string();
        let text = "0".repeat((digits + 1).saturating_sub(text.len())) + &text;
        let (whole, fraction) = text.split_at(text.len() - digits);
        Ok(if digits == 0 { format!("{sign}{whole}") } else { format!("{sign}{whole}.{fraction}") })
    }

    /// A closed interval that holds the number, and is at most `2^-bits` wide. `bits` is at most 2^22.
    pub fn enclosure(&self, bits: u32) -> Result<(Rational, Rational)> {
        if bits > MAX_BITS {
            return Err(Error::invalid(format!("bits must be from 0 to {MAX_BITS}, not {bits}")));
        }
        match self.point().last_root() {
            None => Ok([(); 2].map(|()| self.known_rational().unwrap_or_default()).into()),
            Some(root) => self.run(|watch| root.flanks(bits + 2, watch)),
        }
    }

    /// The number, if it is already known to be rational. This takes no work.
    pub fn known_rational(&self) -> Option<Rational> {
        self.known_minimal().map_or(self.point(), |minimal| &minimal.point).last().given_rational()
    }

    /// The number, if it is rational.
    pub fn as_rational(&self) -> Result<Option<Rational>> {
        let minimal = self.minimal()?;
        Ok(minimal.is_rational().then(|| minimal.interval.0.clone()))
    }

    /// The minimal polynomial over the integers, from the constant coefficient up. It is primitive,
    /// and its leading coefficient is positive.
    pub fn minimal_polynomial(&self) -> Result<&[Integer]> {
        Ok(&self.minimal()?.coefficients)
    }

    /// A closed interval that holds this root of the minimal polynomial and no other. For a rational
    /// number, both ends are that number.
    pub fn isolating_interval(&self) -> Result<(&Rational, &Rational)> {
        let (lower, upper) = &self.minimal()?.interval;
        Ok((lower, upper))
    }

    /// Which real root of the minimal polynomial it is, from 1 upwards.
    pub fn root_number(&self) -> Result<u32> {
        Ok(self.minimal()?.index as u32 + 1)
    }

    /// The minimal polynomial in a ring of one variable, and the index of this root from 0, as part of a longer call.
    pub(crate) fn as_root(&self, watch: &Watch) -> Result<(Poly, usize)> {
        let minimal = self.minimal_under(watch)?;
        let powers = (0..).map(|power| [power].into_iter().collect());
        Ok((Poly::from_terms(1, powers.zip(minimal.coefficients.iter().cloned())), minimal.index))
    }

    /// Works out the exact form if that takes little work, and says whether it is now known.
    pub fn try_exact_form(&self) -> Result<bool> {
        let attempt = |watch: &Watch| watch.trial(CHEAP, |watch| self.minimal_under(watch).map(drop));
        Ok(self.known_minimal().is_some() || self.run(attempt)?.is_some())
    }

    /// An upper bound on the degree of the minimal polynomial. This takes no work.
    pub fn degree_bound(&self) -> u64 {
        let degree =
            |variable| self.point().at(variable).last_root().map_or(1, |root| root.degree_bound() as u64);
        let of_tower = || foundation(self.point()).into_iter().map(degree).fold(1, u64::saturating_mul);
        self.known_minimal().map_or_else(of_tower, |minimal| minimal.coefficients.len() as u64 - 1)
    }

    /// The exact form as part of a longer call, with its polynomial in one `variable` of a ring.
    pub(crate) fn exact_form(&self, ring: usize, variable: usize, watch: &Watch) -> Result<ExactForm> {
        let ((poly, index), interval) = (self.as_root(watch)?, self.minimal_under(watch)?.interval.clone());
        Ok(ExactForm { poly: poly.renamed(ring, |_| variable), ordinal: Ordinal::of_index(index), interval })
    }

    fn minimal(&self) -> Result<&Minimal> {
        self.known_minimal().map_or_else(|| self.run(|watch| self.minimal_under(watch)), Ok)
    }

    pub(super) fn known_minimal(&self) -> Option<&Minimal> {
        self.number.minimal.get().map(Box::as_ref)
    }

    pub(super) fn minimal_under(&self, watch: &Watch) -> Result<&Minimal> {
        cached(&self.number.minimal, || minimal(self.point(), watch).map(Box::new)).map(Box::as_ref)
    }
}

impl From<Rational> for Real {
    fn from(value: Rational) -> Self {
        Self::new(Point::ORIGIN.with(Coordinate::rational(value)))
    }
}

impl std::fmt::Debug for Real {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Real({})", self.point().interval().mid)
    }
}
