//! Gauss-Legendre quadrature over a box, with a proved bound on the error.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::cube::{Span, Spot};
use super::exact::Piece;
use super::region::Side;
use super::taylor::ROUGH;
use crate::algebra::{Ball, Enclosure};
use crate::control::Watch;
use crate::error::Result;

/// The integrand is holomorphic where each coordinate is within `scales` half widths of the box's middle,
/// and its absolute value there is at most `size`. Each scale is 2 or more.
#[derive(Clone)]
pub(super) struct Holomorphy {
    pub scales: Vec<f64>,
    pub size: Ball,
}

type Rule = Rc<Vec<(Ball, Ball)>>;

/// The nodes and weights that have been computed, by their number and precision.
#[derive(Default)]
pub(super) struct Rules(FxHashMap<(u32, i64), Rule>);

impl Rules {
    fn get(&mut self, count: u32, bits: i64, watch: &Watch) -> Result<Rule> {
        let bits = (bits as u64).next_power_of_two() as i64;
        if let Some(rule) = self.0.get(&(count, bits)) {
            return Ok(rule.clone());
        }
        watch.reserve(count as usize * (96 + bits as usize / 4), "a rule of quadrature")?;
        let node = |index| watch.check().map(|()| Ball::gauss_node(count, index, bits));
        let rule = Rc::new((0..count).map(node).collect::<Result<Vec<_>>>()?);
        Ok(self.0.entry((count, bits)).or_insert(rule).clone())
    }

    /// The integral over the box, with an error of about `2^target`.
    pub fn integrate(
        &mut self,
        piece: &Piece,
        sides: &[Side],
        known: &Holomorphy,
        target: i64,
        watch: &Watch,
    ) -> Result<Ball> {
        let volume = Ball::power_of_two(-sides.iter().map(|side| side.depth).sum::<i64>());
        let mass = known.size.times(&volume, ROUGH);
        let gain = (mass.magnitude() - target + sides.len() as i64).max(1);
        let (mut counts, mut error) = (Vec::new(), Ball::exact(0.0));
        for &scale in &known.scales {
            // The Bernstein ellipse of this radius lies in the disc.
            let radius = Ball::exact(1.75 * scale);
            let count = node_count(gain, scale);
            let divisor = radius.whole_power(2, ROUGH).minus(&Ball::exact(1.0), ROUGH);
            let divisor = divisor.times(&radius.whole_power(2 * (count - 1), ROUGH), ROUGH);
            // With 32/15 rounded up.
            error.add(&mass.times(&Ball::exact(2.25), ROUGH).over(&divisor, ROUGH), ROUGH);
            counts.push(count);
        }
        let mut bits = 64 + gain + sides.iter().map(|side| side.depth).max().unwrap_or(0);
        loop {
            let rules = counts.iter().map(|&count| self.get(count, bits, watch)).collect::<Result<_>>()?;
            let offsets = vec![Ball::exact(0.0); sides.len()];
            let mut sum = Sum { piece, sides, rules, bits, offsets, watch };
            if let Some(value) = sum.over(&Spot::origin())? {
                // By Cauchy's estimate, moving a node by d half widths changes the integrand by at most 2 d size.
                let moved = sum.offsets.iter().fold(Ball::exact(0.0), |sum, offset| sum.plus(offset, ROUGH));
                let value = value.widened(&moved.times(&mass, ROUGH).times(&Ball::exact(2.0), ROUGH));
                if value.is_finite() && value.radius().magnitude() < target {
                    return Ok(value.widened(&error));
                }
            }
            bits *= 2;
        }
    }
}

/// How many nodes make the error `2^-gain` of the integrand's size. Few numbers occur, so that rules are shared.
pub(super) fn node_count(gain: i64, scale: f64) -> u32 {
    // A little under twice the logarithm of the ellipse's radius. A scale is a power of two.
    let per_node = 1.6 + 2.0 * f64::from((scale as u32).ilog2());
    let count = ((gain + 2) as f64 / per_node).ceil().max(2.0) as u32;
    count.next_multiple_of(1 << count.ilog2().saturating_sub(3))
}

struct Sum<'a> {
    piece: &'a Piece,
    sides: &'a [Side],
    rules: Vec<Rule>,
    bits: i64,
    /// By level, the farthest that an exact point was from its node, in half widths.
    offsets: Vec<Ball>,
    watch: &'a Watch,
}

impl Sum<'_> {
    /// `None` if the precision is too low.
    fn over(&mut self, base: &Spot) -> Result<Option<Ball>> {
        let (level, bits) = (base.coordinates.len(), self.bits);
        let Some(side) = self.sides.get(level) else {
            return self.piece.height.at(base, bits, self.watch).map(Some);
        };
        let (span, half_width) = (Span::new(self.piece, base, bits, self.watch)?, side.half_width());
        let mut sum = Ball::exact(0.0);
        for (node, weight) in self.rules[level].clone().iter() {
            self.watch.check()?;
            let t = side.middle.plus(&node.times(&half_width, bits), bits);
            let Some(placed) = span.place(base, &t, bits) else { return Ok(None) };
            let offset = placed.t.minus(&t, bits).over(&half_width, ROUGH).absolute_bound();
            if !offset.is_below(&Ball::exact(0.5)) {
                return Ok(None);
            }
            if self.offsets[level].is_below(&offset) {
                self.offsets[level] = offset;
            }
            let Some(value) = self.over(&placed.spot)? else { return Ok(None) };
            sum.add_product(&value.times(&placed.stretch, bits), weight, bits);
        }
        Ok(Some(sum.times(&half_width, bits)))
    }
}
