//! One real root of a fibre, and ever closer bounds on it.

use std::sync::OnceLock;

use super::gcd::derivative;
use super::isolate::{Bracket, contract, float_bracket, left_sign, refine};
use super::{Root, bits, cached, climb};
use crate::algebra::{Enclosure, Interval};
use crate::control::Watch;
use crate::error::Result;

/// The relative radius of an interval that is lifted over. A wider one would send the cells above to Arb.
const TIGHT: f64 = 1e-12;

/// The error of an approximation is at most this, times the larger of 1 and the root.
const APPROXIMATE: f64 = 1e-10;

/// A number between two bounds to within [`APPROXIMATE`], if they are close enough for that.
#[inline]
pub(crate) fn approximation(lower: f64, upper: f64) -> Option<f64> {
    (upper - lower <= APPROXIMATE * lower.abs().clamp(1.0, 1e300)).then_some(0.5 * lower + 0.5 * upper)
}

impl<'a> Root<'a> {
    /// Closed bounds on the root. They may overlap those of its neighbours.
    #[inline]
    pub fn bounds(self) -> (f64, f64) {
        let place = &self.fibre.roots[self.index];
        (place.lower, place.upper)
    }

    /// Whether the polynomial changes sign here.
    #[inline]
    pub fn flips(self) -> bool {
        self.fibre.roots[self.index].flips
    }

    /// An upper bound on its degree over the point. A multiple root is one of the gcd with the derivative too.
    pub(super) fn degree_bound(self) -> usize {
        let repeated = self.fibre.repeated_degree();
        let distinct = self.fibre.degree() - repeated;
        if self.flips() { distinct } else { distinct.min(repeated) }
    }

    /// The root, to within [`APPROXIMATE`].
    #[inline]
    pub fn approximation(self, watch: &Watch) -> Result<f64> {
        let (lower, upper) = self.bounds();
        approximation(lower, upper).map_or_else(|| Ok(self.tight(watch)?.mid), Ok)
    }

    /// An interval that is narrow enough to compute with, if the root is within the range of `f64`.
    #[inline]
    pub fn tight(self, watch: &Watch) -> Result<Interval> {
        let (lower, upper) = self.bounds();
        let interval = Interval::between(lower, upper);
        let scale = if interval.strict_sign().is_some() { interval.mid.abs() } else { 1.0 };
        if interval.rad <= TIGHT * scale && interval.rad.is_finite() {
            return Ok(interval);
        }
        climb(watch, |rung| {
            let ball = &self.bracket(rung, watch)?.ball;
            let done = ball.accuracy() > 44 || (ball.strict_sign().is_none() && ball.magnitude() < -60);
            Ok(done.then(|| ball.to_interval()))
        })
    }

    /// An isolating interval, which shrinks to the root as the rung rises.
    pub(super) fn bracket(self, rung: usize, watch: &Watch) -> Result<&'a Bracket> {
        let fibre = self.fibre;
        let isolated = fibre.isolated.as_ref().map(|isolated| (isolated.0, &isolated.1[self.index]));
        if let Some((_, bracket)) = isolated.filter(|&(first, _)| rung < first) {
            return Ok(bracket);
        }
        let slots = fibre
            .rung(rung, watch)?
            .brackets
            .get_or_init(|| fibre.roots().map(|_| OnceLock::new()).collect());
        cached(&slots[self.index], || {
            let mut start = match (rung.checked_sub(1), isolated) {
                (Some(lower), _) => self.bracket(lower, watch)?.clone(),
                (None, Some((_, bracket))) => bracket.clone(),
                (None, None) => float_bracket(self.bounds().0, self.bounds().1),
            };
            if fibre.repeated.is_some() {
                // Removing repeated factors is quadratic in the degree. A simple root does not need it,
                // nor does a double one, which is a simple root of the derivative.
                let p = fibre.balls(rung, watch)?;
                let slope = (!self.flips()).then(|| derivative(p, bits(rung)));
                if contract(
                    slope.as_deref().unwrap_or(p),
                    [&mut start.lower, &mut start.upper],
                    bits(rung),
                    watch,
                )? {
                    return Ok(Bracket::new(start.lower, start.upper, bits(rung)));
                }
            }
            let Some(simple) = fibre.simple(rung, watch)? else { return Ok(start) };
            let left = left_sign(fibre.leading, self.index, fibre.len());
            refine(simple, start.lower, start.upper, left, bits(rung), watch)
        })
    }
}
