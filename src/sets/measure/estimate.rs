//! An estimate of one piece by tanh-sinh quadrature, which takes singular ends well and proves nothing.

use std::sync::Arc;

use super::cells::FLOAT_BITS;
use super::cube::{Span, Spot};
use super::exact::Piece;
use super::region::Shape;
use super::taylor::ROUGH;
use crate::algebra::{Ball, Enclosure};
use crate::control::Watch;
use crate::error::Result;
use crate::real::{Fibre, NothingKnown, Prepared};

/// With a target of more bits than this, `f64` is not tried.
const FLOAT_TARGET: i64 = -42;

/// In `f64`, the step is halved this often at most.
const FLOAT_HALVINGS: i64 = 4;

pub(super) struct Estimate {
    pub value: Ball,
    /// The error seems to be under 2 to this power.
    pub error: i64,
}

/// Halves the step, or raises the precision, until the error seems to be under `2^target`. The best estimate
/// so far is in `best` when the effort is spent.
pub(super) fn estimate(
    shape: &Shape<'_>,
    target: i64,
    best: &mut Option<Estimate>,
    watch: &Watch,
) -> Result<()> {
    let (piece, turns) = (shape.piece, turns(shape));
    let mut bits = if target >= FLOAT_TARGET { FLOAT_BITS } else { 16 - target };
    loop {
        let before = best.as_ref().map(|best| best.error);
        let (mut previous, mut change): (Option<Ball>, Option<i64>) = (None, None);
        for halvings in 0.. {
            let mut sum = Sum {
                piece,
                turns: &turns,
                nodes: nodes(halvings, bits, watch)?,
                bits,
                lost: Ball::exact(0.0),
                watch,
            };
            let value = sum.over(&Spot::origin(), &Ball::exact(1.0))?;
            if !value.is_finite() {
                break;
            }
            // The radius adds up the worst case of every rounding.
            let floor = sum.lost.magnitude().max(value.radius().magnitude() - 10);
            let value = value.into_midpoint();
            let Some(before) = previous.replace(value.clone()) else { continue };
            let latest = value.minus(&before, ROUGH).magnitude();
            // Each halving should gain at least as much as the one before.
            let Some(earlier) = change.replace(latest) else { continue };
            let expected = latest - (earlier - latest).clamp(0, (value.magnitude() - latest).max(0) / 2);
            let error = expected.max(floor);
            if best.as_ref().is_none_or(|best| error <= best.error) {
                *best = Some(Estimate { value, error });
            }
            if error <= target {
                return Ok(());
            }
            if floor >= expected || (bits == FLOAT_BITS && halvings > FLOAT_HALVINGS) {
                break;
            }
        }
        // Where more precision does not help, an end is likely not to be integrable.
        if bits > 256 - 8 * target
            || before.zip(best.as_ref()).is_some_and(|(before, best)| best.error > before - 4)
        {
            return Ok(());
        }
        bits *= 2;
    }
}

/// A polynomial on whose zeros the integrand may be singular, and its derivative in its last variable.
struct Turn {
    factor: Arc<Prepared>,
    slope: Arc<Prepared>,
}

/// By their last variable.
fn turns(shape: &Shape<'_>) -> Vec<Vec<Turn>> {
    let mut turns: Vec<Vec<Turn>> = shape.piece.sides.iter().map(|_| Vec::new()).collect();
    for poly in shape.singular.iter().flatten() {
        let factor = Arc::new(Prepared::new(poly.clone()));
        if factor.degree > 1 {
            turns[factor.variable].push(Turn { slope: factor.derivative(factor.variable), factor });
        }
    }
    turns
}

struct Node {
    t: Ball,
    weight: Ball,
    /// Whether it is the last before an end, so that it stands for what is cut off.
    is_outermost: bool,
}

/// With t = 1 / (1 + exp(-3 sinh u)), at steps of `2^-halvings` in u.
fn nodes(halvings: i64, bits: i64, watch: &Watch) -> Result<Vec<Node>> {
    let (mut nodes, one, fine) = (Vec::new(), Ball::exact(1.0), bits + 16);
    let step = Ball::power_of_two(-halvings);
    for count in 0.. {
        watch.check()?;
        watch.spend(bits as f64 / 4.0)?;
        let rising = step.times(&Ball::exact(f64::from(count)), fine).exp(fine);
        let falling = one.over(&rising, fine);
        let decay = falling.minus(&rising, fine).times(&Ball::exact(1.5), fine).exp(fine);
        let upper = one.over(&one.plus(&decay, fine), fine);
        let lower = decay.times(&upper, fine);
        if lower.magnitude() < 4 - bits {
            break;
        }
        let speed = rising.plus(&falling, fine).times(&Ball::exact(1.5), fine);
        let weight = speed.times(&step, fine).times(&lower, fine).times(&upper, fine).into_midpoint();
        watch.afford((nodes.len() as i64 * (96 + bits / 4)) as f64, "a rule of quadrature")?;
        for t in [lower, upper].into_iter().take(if count == 0 { 1 } else { 2 }) {
            nodes.push(Node { t: t.into_midpoint(), weight: weight.clone(), is_outermost: false });
        }
    }
    nodes.iter_mut().rev().take(2).for_each(|node| node.is_outermost = true);
    Ok(nodes)
}

struct Sum<'a> {
    piece: &'a Piece,
    turns: &'a [Vec<Turn>],
    nodes: Vec<Node>,
    bits: i64,
    /// About how much the ends that were cut off, and the nodes that could not be placed, would add.
    lost: Ball,
    watch: &'a Watch,
}

impl Sum<'_> {
    /// The integral over `base`, times `weight`.
    fn over(&mut self, base: &Spot, weight: &Ball) -> Result<Ball> {
        let (bits, fine) = (self.bits, self.bits + 11);
        if base.coordinates.len() == self.piece.sides.len() {
            return Ok(self.piece.height.at(base, bits, self.watch)?.times(weight, fine));
        }
        let mut rest = Span::new(self.piece, base, bits, self.watch)?;
        let mut sum = Ball::exact(0.0);
        for cut in self.cuts(base)? {
            let [lower, upper] = &rest.ends;
            if lower.as_ref().is_none_or(|end| end.is_below(&cut))
                && upper.as_ref().is_none_or(|end| cut.is_below(end))
            {
                let below = Span { ends: [rest.ends[0].replace(cut.clone()), Some(cut)] };
                sum.add(&self.along(&below, base, weight)?, fine);
            }
        }
        Ok(sum.plus(&self.along(&rest, base, weight)?, fine))
    }

    /// A pair of complex singular points near the line slows the rule down, unless it is at an end. So the
    /// line is cut where their polynomial turns. The cuts are in ascending order.
    fn cuts(&self, base: &Spot) -> Result<Vec<Ball>> {
        let mut cuts = Vec::new();
        for Turn { factor, slope } in &self.turns[base.coordinates.len()] {
            self.watch.spend(factor.poly.term_count() as f64)?;
            let roots = |poly| Fibre::over(poly, &base.point, &NothingKnown, self.watch);
            if roots(factor)?.is_some_and(|fibre| fibre.len() < fibre.degree()) {
                for root in roots(slope)?.iter().flat_map(|fibre| fibre.roots()) {
                    cuts.push(Ball::exact(root.tight(self.watch)?.mid));
                }
            }
        }
        cuts.sort_by(Ball::order);
        Ok(cuts)
    }

    fn along(&mut self, span: &Span, base: &Spot, weight: &Ball) -> Result<Ball> {
        let (bits, fine) = (self.bits, self.bits + 11);
        let mut sum = Ball::exact(0.0);
        for at in 0..self.nodes.len() {
            self.watch.check()?;
            let Node { t, weight: own, is_outermost } = &self.nodes[at];
            let weight = weight.times(own, fine).times(&span.image(t, fine).1, fine);
            let Some(placed) = span.place(base, t, bits) else {
                self.lost.add(&weight.absolute_bound(), ROUGH);
                continue;
            };
            let share =
                is_outermost.then(|| t.times(&Ball::exact(1.0).minus(t, fine), ROUGH).over(own, ROUGH));
            let term = self.over(&placed.spot, &weight)?;
            if let Some(share) = share {
                self.lost.add(&term.times(&share, ROUGH).absolute_bound(), ROUGH);
            }
            sum.add(&term, fine);
        }
        Ok(sum)
    }
}
