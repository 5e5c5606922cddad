//! The end of an integral in one variable, where the range or the height is infinite.
//!
//! The height h is a root of a polynomial H(x, w). Let s tend to 0 at the end. If one term of H outweighs
//! the rest wherever |w| = C s^q, then |h| stays on one side of C s^q. That bounds the integral, or shows it infinite.

use rug::Rational;

use super::cells::Wall;
use super::cube::{Span, Spot};
use super::exact::{Height, Piece};
use super::region::{Region, Side};
use crate::algebra::{Ball, Enclosure, Poly, Sign};
use crate::control::Watch;
use crate::error::Result;

pub(super) enum Verdict {
    /// A bound on the integral of the height's absolute value.
    AtMost(Ball),
    Infinite,
}

/// A term `c(s) s^order w^power` of H, where c is not zero at the end.
struct Term {
    power: u32,
    order: i64,
    /// c, as a polynomial in x at a finite end, and in 1/x at an infinite one.
    cofactor: Vec<Ball>,
}

/// One end of the range. There s is the absolute value of the end's minimal polynomial, or of 1/x.
pub(super) struct Tail {
    terms: Vec<Term>,
    /// The minimal polynomial, at a finite end.
    gauge: Option<Vec<Ball>>,
    /// The slopes of the Newton polygon are among these.
    exponents: Vec<Rational>,
}

/// A polynomial H in variables 0 and 1 that is not zero, with H(x, height) = 0.
pub(super) fn equation(height: &Height, watch: &Watch) -> Result<Poly> {
    let moved = |poly: &Poly, to: usize| poly.renamed(4, |variable| if variable == 0 { 0 } else { to });
    let (primitive, [lower, upper]) = match height {
        Height::Root(wall) => return Ok(moved(wall.poly(), 1)),
        Height::Difference(primitive, walls) => (primitive, walls),
    };
    let difference = &moved(&primitive.numerator, 3) - &moved(&primitive.numerator, 2);
    let mut poly = &Poly::variable(4, 1).scaled(&primitive.denominator) - &difference;
    for (wall, variable) in [(lower, 2), (upper, 3)] {
        if poly.degree(variable) > 0 {
            poly = poly.resultant(&moved(wall.poly(), variable), variable, watch)?;
        }
    }
    Ok(poly)
}

fn dense(poly: &Poly) -> Vec<Ball> {
    let mut coefficients = vec![Ball::exact(0.0); poly.degree(0) + 1];
    for (term, ball) in poly.term_balls().into_iter().enumerate() {
        coefficients[poly.term_exponents(term)[0] as usize] = ball;
    }
    coefficients
}

impl Tail {
    pub fn new(equation: &Poly, end: Option<&Wall>, watch: &Watch) -> Result<Self> {
        let minimal = end.map(|wall| wall.poly().renamed(equation.variables(), |_| 0));
        let mut terms = Vec::new();
        for (power, mut rest) in (0..).zip(equation.coefficients(1)).filter(|(_, rest)| !rest.is_zero()) {
            let Some(minimal) = &minimal else {
                let cofactor = dense(&rest).into_iter().rev().collect();
                terms.push(Term { power, order: -(rest.degree(0) as i64), cofactor });
                continue;
            };
            let mut order = 0;
            while let Some(quotient) = rest.quotient(minimal) {
                watch.check()?;
                (rest, order) = (quotient, order + 1);
            }
            terms.push(Term { power, order, cofactor: dense(&rest) });
        }
        // A height that is zero needs some exponent too.
        let mut exponents = vec![Rational::from(2)];
        for (at, a) in terms.iter().enumerate() {
            watch.check()?;
            exponents.extend(
                terms[at + 1..].iter().map(|b| Rational::from((a.order - b.order, b.power - a.power))),
            );
        }
        let mut tail = Self { terms, gauge: minimal.as_ref().map(dense), exponents: Vec::new() };
        exponents.sort();
        exponents.dedup();
        exponents.retain(|exponent| *exponent == 2 || tail.lowest(exponent).len() > 1);
        tail.exponents = exponents;
        Ok(tail)
    }

    /// The terms of the least order in s where |w| = s^exponent.
    fn lowest(&self, exponent: &Rational) -> Vec<usize> {
        let orders: Vec<_> = self.terms.iter().map(|term| order_of(term, exponent)).collect();
        let least = orders.iter().min();
        (0..orders.len()).filter(|&at| Some(&orders[at]) == least).collect()
    }

    /// What can be shown of the box, which must be at this end.
    pub fn verdict(
        &self,
        piece: &Piece,
        side: &Side,
        region: &Region<'_>,
        watch: &Watch,
    ) -> Result<Option<Verdict>> {
        let (bits, one) = (region.bits, Ball::exact(1.0));
        let span = Span::new(piece, &Spot::origin(), bits, watch)?;
        let anchor = &region.anchor.coordinates[0];
        let edge = |t: Ball| span.image(&t, bits).0;
        let inner = edge(side.middle.minus(&side.half_width(), bits));
        // The argument of the cofactors on the box, s there and at the anchor, and a bound on |dx/ds| / s^shift.
        let (argument, greatest, own, slope, shift) = match &self.gauge {
            Some(minimal) => {
                let x = inner.union(&edge(side.middle.plus(&side.half_width(), bits)), bits);
                let slope = one.over(&x.slope_of(minimal, bits), bits);
                (x.clone(), x.value_of(minimal, bits), anchor.value_of(minimal, bits), slope, 0)
            }
            None => {
                let outwards = if span.ends[0].is_some() { Sign::Positive } else { Sign::Negative };
                if inner.sign() != Some(outwards) {
                    return Ok(None);
                }
                let inverse = one.over(&inner, bits);
                (inverse.union(&Ball::exact(0.0), bits), inverse, one.over(anchor, bits), one.clone(), -2)
            }
        };
        if !slope.is_finite() {
            return Ok(None);
        }
        let (greatest, own) = (greatest.absolute_bound(), own.absolute());
        let height = piece.height.at(&region.anchor, 2 * bits, watch)?.absolute();
        let sizes: Vec<_> =
            self.terms.iter().map(|term| argument.value_of(&term.cofactor, bits).absolute()).collect();
        let power = |base: &Ball, exponent: &Rational| base.power(&Ball::from_rational(exponent, 64), 64);
        let is_barrier = |constant: &Ball, exponent: &Rational| {
            let lowest = self.lowest(exponent);
            let least = order_of(&self.terms[lowest[0]], exponent);
            let weigh = |(term, size): (&Term, &Ball)| {
                let decay = power(&greatest, &(order_of(term, exponent) - &least));
                size.times(&constant.whole_power(term.power, 64), 64).times(&decay, 64)
            };
            let weights: Vec<_> = self.terms.iter().zip(&sizes).map(weigh).collect();
            lowest.into_iter().any(|lead| {
                let others = weights.iter().enumerate().filter(|&(at, _)| at != lead);
                others
                    .fold(Ball::exact(0.0), |sum, (_, weight)| sum.plus(weight, 64))
                    .is_below(&weights[lead])
            })
        };
        // The greatest exponent gives the least bound.
        for exponent in self.exponents.iter().rev() {
            watch.check()?;
            let rise = Rational::from(exponent + (shift + 1));
            let actual = height.over(&power(&own, exponent), 64);
            for margin in [1, 2, 4, 8, 16, 32, 64, 128] {
                watch.spend(4.0 * self.terms.len() as f64)?;
                let scale = Ball::power_of_two(if rise > 0 { margin } else { -margin });
                let constant = if rise > 0 { actual.absolute_bound() } else { actual.clone() };
                let constant = constant.times(&scale, 64).into_midpoint();
                if rise > 0 && actual.is_below(&constant) && is_barrier(&constant, exponent) {
                    let integral = power(&greatest, &rise).over(&Ball::from_rational(&rise, 64), 64);
                    return Ok(Some(Verdict::AtMost(
                        integral.times(&constant, 64).times(&slope, 64).absolute_bound(),
                    )));
                }
                let is_above = Ball::exact(0.0).is_below(&constant) && constant.is_below(&actual);
                if rise <= 0 && is_above && is_barrier(&constant, exponent) {
                    return Ok(Some(Verdict::Infinite));
                }
            }
        }
        Ok(None)
    }
}

fn order_of(term: &Term, exponent: &Rational) -> Rational {
    Rational::from(exponent * term.power) + term.order
}
