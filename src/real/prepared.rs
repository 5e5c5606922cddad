//! A polynomial laid out for evaluation at many points.

use std::sync::{Arc, Mutex, OnceLock, Weak};

use rug::Rational;
use smallvec::{SmallVec, smallvec};

use super::horner::extend_powers;
use super::lock;
use crate::algebra::{Ball, Coefficients, Enclosure, Interval, Poly, evaluate};
use crate::control::uninterrupted;
use crate::error::Result;

/// The substitution of one variable. Terms that differ only in it are neighbours, and add up to one.
pub(super) struct Stage {
    pub variable: usize,
    pub degree: usize,
    exponents: Vec<u32>,
    ends: Vec<u32>,
}

impl Stage {
    /// The sums, one by one.
    #[inline]
    pub fn apply<T: Enclosure>(&self, terms: &[T], powers: &[T], bits: i64) -> impl Iterator<Item = T> {
        let mut start = 0;
        self.ends.iter().map(move |&end| {
            let range = std::mem::replace(&mut start, end as usize)..end as usize;
            T::dot(&terms[range.clone()], &self.exponents[range], powers, bits)
        })
    }
}

/// A polynomial in `variable` whose coefficients are polynomials in lower variables.
pub(crate) struct Prepared {
    pub poly: Poly,
    pub variable: usize,
    pub degree: usize,
    pub(super) irreducible: bool,
    /// See [`Poly::length_bits`].
    pub(super) length_bits: usize,
    /// One for each lower variable that occurs, from the lowest.
    pub(super) stages: Vec<Stage>,
    pub(super) intervals: Vec<Interval>,
    /// The power of `variable` that each sum of the last stage belongs to.
    powers: SmallVec<[u32; 4]>,
    balls: OnceLock<Vec<Ball>>,
    relatives: Mutex<Vec<(Relative, Arc<Self>)>>,
    pub(super) chains: Chains,
    /// For the addresses of irreducible polynomials, whether they divide this one.
    divisors: Mutex<Vec<(Weak<Self>, bool)>>,
}

pub(super) type Principal = Arc<OnceLock<Vec<Prepared>>>;

/// The principal subresultant coefficients of one polynomial with others, computed on demand for all points.
#[derive(Default)]
pub(super) struct Chains(pub Mutex<Vec<SharedChain>>);

pub(super) struct SharedChain {
    pub other: Weak<Prepared>,
    pub degrees: (usize, usize),
    /// In uses of the pair.
    pub price: f64,
    pub paid: f64,
    pub principal: Principal,
}

#[derive(Clone, Copy, PartialEq)]
enum Relative {
    Coefficient(usize),
    Derivative(usize),
}

impl Prepared {
    /// Lays `poly` out in its main variable.
    pub fn new(poly: Poly) -> Self {
        let variable = poly.main_variable().unwrap_or(0);
        Self::in_variable(poly, variable)
    }

    pub fn irreducible(poly: Poly) -> Self {
        Self { irreducible: true, ..Self::new(poly) }
    }

    /// No variable above `variable` may occur.
    pub fn in_variable(poly: Poly, variable: usize) -> Self {
        let mut monomials: Vec<_> = (0..poly.term_count()).map(|term| poly.term_exponents(term)).collect();
        let degrees = poly.degrees();
        let mut stages = Vec::new();
        for lower in (0..variable).filter(|&lower| degrees[lower] > 0) {
            let exponents = monomials.iter().map(|monomial| monomial[lower]).collect();
            let mut end = 0;
            let runs = monomials.chunk_by(|a, b| a[lower + 1..] == b[lower + 1..]);
            let ends = runs.map(|run| {
                end += run.len() as u32;
                end
            });
            stages.push(Stage {
                variable: lower,
                degree: degrees[lower] as usize,
                exponents,
                ends: ends.collect(),
            });
            monomials.dedup_by(|a, b| a[lower + 1..] == b[lower + 1..]);
        }
        Self {
            variable,
            degree: degrees[variable] as usize,
            irreducible: false,
            length_bits: poly.length_bits(),
            stages,
            intervals: poly.term_intervals(),
            powers: monomials.iter().map(|monomial| monomial[variable]).collect(),
            balls: OnceLock::new(),
            relatives: Mutex::default(),
            chains: Chains::default(),
            divisors: Mutex::default(),
            poly,
        }
    }

    /// How many coordinates of a point its coefficients depend on: one more than their highest variable.
    #[inline]
    pub fn reach(&self) -> usize {
        self.stages.last().map_or(0, |stage| stage.variable + 1)
    }

    /// Each variable that occurs, with its degree.
    pub(super) fn degrees(&self) -> impl Iterator<Item = (usize, usize)> {
        let lower = self.stages.iter().map(|stage| (stage.variable, stage.degree));
        lower.chain((self.degree > 0).then_some((self.variable, self.degree)))
    }

    fn relative(&self, which: Relative, make: impl FnOnce() -> Self) -> Arc<Self> {
        let find = |known: &[(Relative, Arc<Self>)]| {
            known.iter().find(|&&(relative, _)| relative == which).map(|(_, known)| known.clone())
        };
        if let Some(known) = find(&lock(&self.relatives)) {
            return known;
        }
        // Not under the lock, since a checkpoint may run the host's callback.
        let made = Arc::new(make());
        let mut relatives = lock(&self.relatives);
        find(&relatives).unwrap_or_else(|| {
            relatives.push((which, made.clone()));
            made
        })
    }

    pub fn coefficient(&self, power: usize) -> Arc<Self> {
        self.relative(Relative::Coefficient(power), || Self::new(self.poly.coefficient(self.variable, power)))
    }

    /// The partial derivative, still as a polynomial in this one's variable.
    pub fn derivative(&self, by: usize) -> Arc<Self> {
        self.relative(Relative::Derivative(by), || {
            Self::in_variable(self.poly.derivative(by).primitive(), self.variable)
        })
    }

    pub(super) fn has_divisor(&self, divisor: &Arc<Self>) -> bool {
        let is_it = |(known, _): &&(Weak<Self>, bool)| known.as_ptr() == Arc::as_ptr(divisor);
        if let Some(&(_, divides)) = lock(&self.divisors).iter().find(is_it) {
            return divides;
        }
        let divides = self.poly.quotient(&divisor.poly).is_some();
        lock(&self.divisors).push((Arc::downgrade(divisor), divides));
        divides
    }

    /// Spreads the sums of the last stage over the powers of the variable. Those that do not occur are left alone.
    #[inline]
    pub(super) fn spread<T: Enclosure>(&self, sums: &[T], coefficients: &mut [T]) {
        for (sum, &power) in sums.iter().zip(&self.powers) {
            coefficients[power as usize].clone_from(sum);
        }
    }

    pub(super) fn substitute<T: Enclosure>(
        &self,
        terms: &[T],
        bits: i64,
        coordinate: impl Fn(usize) -> Result<T>,
        pace: impl Fn(usize) -> Result<()>,
    ) -> Result<Coefficients<T>> {
        let (mut current, mut next) = (Vec::new(), Vec::new());
        for (at, stage) in self.stages.iter().enumerate() {
            let mut powers = Vec::with_capacity(stage.degree + 1);
            powers.extend([T::exact(1.0), coordinate(stage.variable)?]);
            for degree in 2..=stage.degree {
                pace(1)?;
                extend_powers(&mut powers, degree, bits);
            }
            next.clear();
            next.reserve(stage.ends.len());
            for sum in stage.apply(if at == 0 { terms } else { &current }, &powers, bits) {
                // The terms of the first stage are short.
                pace(if at == 0 { 0 } else { stage.exponents.len() / stage.ends.len() })?;
                next.push(sum);
            }
            std::mem::swap(&mut current, &mut next);
        }
        let mut coefficients: Coefficients<T> = smallvec![T::exact(0.0); self.degree + 1];
        self.spread(if self.stages.is_empty() { terms } else { &current }, &mut coefficients);
        Ok(coefficients)
    }

    /// Whether interval arithmetic shows that there is no zero in a box.
    pub fn avoids(&self, sides: &Cuboid) -> Result<bool> {
        Ok(self.interval_on(&sides.intervals)?.strict_sign().is_some()
            || (sides.bits > 128
                && self.enclosure(self.term_balls(), &sides.balls, sides.bits)?.strict_sign().is_some()))
    }

    /// Encloses the values on a box, up to a positive factor.
    pub fn interval_on(&self, sides: &[Interval]) -> Result<Interval> {
        self.enclosure(&self.intervals, sides, 0)
    }

    fn enclosure<T: Enclosure>(&self, terms: &[T], sides: &[T], bits: i64) -> Result<T> {
        let coefficients =
            self.substitute(terms, bits, |variable| Ok(sides[variable].clone()), |_| Ok(()))?;
        Ok(evaluate(&coefficients, &sides[self.variable], bits))
    }

    pub(super) fn term_balls(&self) -> &[Ball] {
        self.balls.get_or_init(|| uninterrupted(|| self.poly.term_balls()))
    }
}

/// A box around which polynomials are bounded.
pub(crate) struct Cuboid {
    balls: Vec<Ball>,
    intervals: Vec<Interval>,
    bits: i64,
}

impl Cuboid {
    /// The least box that holds two points, to be used at a precision of `bits`.
    pub fn spanning(a: &[Rational], b: &[Rational], bits: i64) -> Self {
        let balls: Vec<_> = a
            .iter()
            .zip(b)
            .map(|(a, b)| Ball::from_rational(a, bits).union(&Ball::from_rational(b, bits), bits))
            .collect();
        Self { intervals: balls.iter().map(Ball::to_interval).collect(), balls, bits }
    }
}
