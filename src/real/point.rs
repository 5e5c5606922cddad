//! Values and signs of polynomials at a point.

use std::num::NonZeroU32;
use std::sync::Arc;

use super::horner::value_at;
use super::tower::Algebraic;
use super::{Coordinate, Fibre, Point, Prepared, bits, climb, pace};
use crate::algebra::{Ball, Coefficients, Enclosure, Interval, Sign, evaluate};
use crate::control::{Rare, Watch};
use crate::error::Result;

impl Coordinate {
    /// Root `index` of the fibre, from 0. `degree` is any bound that the caller has on its degree over the point.
    pub fn root(fibre: &Arc<Fibre>, index: usize, degree: Option<NonZeroU32>, watch: &Watch) -> Result<Self> {
        let root = fibre.root(index);
        let degree = degree.map_or(u32::MAX, NonZeroU32::get).min(root.degree_bound() as u32);
        Ok(Self::Root(Algebraic {
            fibre: fibre.clone(),
            index: index as u32,
            degree,
            interval: root.tight(watch)?,
        }))
    }
}

impl Point {
    /// A ball around the last coordinate, which shrinks to it as the rung rises.
    pub(super) fn ball(&self, rung: usize, watch: &Watch) -> Result<Ball> {
        Ok(match self.last() {
            Coordinate::Float(value) => Ball::exact(*value),
            Coordinate::Rational(value) => Ball::from_rational(value, bits(rung)),
            Coordinate::Root(root) => root.root().bracket(rung, watch)?.ball.clone(),
        })
    }

    /// The exact sign of a polynomial in this point's variables.
    pub fn sign(&self, poly: &Prepared, watch: &Watch) -> Result<Sign> {
        if let Some(sign) = poly.interval_at(self)?.sign().filter(|_| !watch.forces(Rare::Arb)) {
            return Ok(sign);
        }
        if self.is_zero_of(poly, watch)? {
            return Ok(Sign::Zero);
        }
        self.nonzero_sign(poly, watch)
    }

    /// The sign of a polynomial that is known not to be zero here.
    pub fn nonzero_sign(&self, poly: &Prepared, watch: &Watch) -> Result<Sign> {
        climb(watch, |rung| Ok(poly.ball_at(self, rung, watch)?.sign()))
    }

    /// The derivative of `poly` that Lazard evaluation at this point gives a multiple of: for each
    /// variable from the lowest, the first derivative that its coordinate does not turn into zero.
    pub fn lazard_derivative(&self, poly: &Arc<Prepared>, watch: &Watch) -> Result<Arc<Prepared>> {
        let mut poly = poly.clone();
        for variable in 0..poly.reach() {
            while self.at(variable).annihilates(&poly, watch)? {
                poly = poly.derivative(variable);
            }
        }
        Ok(poly)
    }

    /// Whether substituting this point leaves the zero polynomial in the variables that remain.
    fn annihilates(&self, poly: &Prepared, watch: &Watch) -> Result<bool> {
        if poly.poly.is_zero() {
            return Ok(true);
        }
        if poly.variable < self.len() {
            return Ok(self.sign(poly, watch)? == Sign::Zero);
        }
        for power in (0..=poly.degree).rev() {
            if !self.annihilates(&poly.coefficient(power), watch)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Prepared {
    /// The coefficients over `base`, up to a positive factor.
    pub fn intervals_over(&self, base: &Point) -> Result<Coefficients<Interval>> {
        self.substitute(&self.intervals, 0, |variable| Ok(base.at(variable).interval()), |_| Ok(()))
    }

    pub(super) fn balls_over(&self, base: &Point, rung: usize, watch: &Watch) -> Result<Coefficients<Ball>> {
        watch.afford(
            (self.intervals.len() + 8 * self.degree) as f64 * bits(rung) as f64 / 8.0,
            "a sample point",
        )?;
        self.substitute(
            self.term_balls(),
            bits(rung),
            |variable| base.at(variable).ball(rung, watch),
            |products| pace(products, bits(rung), watch),
        )
    }

    /// The value at `point`, up to a positive factor.
    pub(super) fn interval_at(&self, point: &Point) -> Result<Interval> {
        let coefficients = self.intervals_over(point)?;
        Ok(if self.degree == 0 {
            coefficients[0]
        } else {
            evaluate(&coefficients, &point.at(self.variable).interval(), 0)
        })
    }

    pub(super) fn ball_at(&self, point: &Point, rung: usize, watch: &Watch) -> Result<Ball> {
        let x =
            if self.degree == 0 { Ball::exact(0.0) } else { point.at(self.variable).ball(rung, watch)? };
        value_at(&self.balls_over(point, rung, watch)?, &x, bits(rung), watch)
    }
}
