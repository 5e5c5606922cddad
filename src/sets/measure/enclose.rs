//! A proved enclosure of one piece, by cutting the unit cube into boxes and always working on the worst.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::gauss::{Holomorphy, Rules, node_count};
use super::region::{Over, Region, Shape, Side};
use super::tail::{Tail, Verdict, equation};
use super::taylor::ROUGH;
use crate::algebra::{Ball, Enclosure, Poly};
use crate::control::Watch;
use crate::error::Result;

/// A box in two or more variables that is still unbounded at this depth is given up.
const HOPELESS: i64 = 24;

/// A tail is first looked at when its box has been halved this often.
const TAIL_DEPTH: i64 = 4;

/// Short of the target, one step takes a box's error down by this many bits at least.
const STRIDE: i64 = 8;

#[derive(Clone)]
struct Part {
    sides: Vec<Side>,
    /// The integral over the box, if it has been bounded.
    value: Option<Ball>,
    next: Step,
}

#[derive(Clone)]
enum Step {
    Halve(usize),
    Integrate(Holomorphy),
}

impl Part {
    fn depth(&self) -> i64 {
        self.sides.iter().map(|side| side.depth).max().unwrap_or(0)
    }
}

/// The greatest is the worst. Of unbounded boxes that is the smallest, which soonest shows a hopeless case.
impl Ord for Part {
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.value, &other.value) {
            (Some(a), Some(b)) => a.radius().order(&b.radius()),
            (None, None) => self.depth().cmp(&other.depth()),
            (a, b) => a.is_none().cmp(&b.is_none()),
        }
    }
}

impl PartialOrd for Part {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Part {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Part {}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum State {
    Open,
    /// The error is within the target.
    Reached,
    Infinite,
    /// The range or the height is unbounded near some point, and no way to bound the integral there is known.
    Stuck,
}

pub(super) struct Enclosing<'a> {
    pub shape: Shape<'a>,
    /// The error is to be under `2^target`.
    target: i64,
    /// Whether each box is taken straight to its share of the target.
    is_thorough: bool,
    /// Whether the integral of the height's absolute value is that of the integrand's.
    has_one_sign: bool,
    parts: BinaryHeap<Part>,
    equation: Option<Poly>,
    tails: [Option<Tail>; 2],
    rules: Rules,
    pub state: State,
}

impl<'a> Enclosing<'a> {
    pub fn new(shape: Shape<'a>, target: i64, is_thorough: bool, has_one_sign: bool) -> Self {
        let (parts, equation, tails, rules) = Default::default();
        Self { shape, target, is_thorough, has_one_sign, parts, equation, tails, rules, state: State::Open }
    }

    /// The integral, if every box has been bounded.
    pub fn total(&self) -> Option<Ball> {
        let mut parts = self.parts.iter().map(|part| part.value.as_ref());
        let bits = 64 - self.target.min(0)
            + self.parts.iter().flat_map(|part| &part.value).map(Ball::magnitude).max()?.max(0);
        parts.try_fold(Ball::exact(0.0), |sum, value| Some(sum.plus(value?, bits)))
    }

    /// Works until the state changes. If the effort is spent first, nothing is lost.
    pub fn run(&mut self, watch: &Watch) -> Result<()> {
        if self.parts.is_empty() {
            let whole = self.part(vec![Side::whole(); self.shape.piece.sides.len()], watch)?;
            self.parts.push(whole);
        }
        while self.state == State::Open {
            for _ in 0..1 + self.parts.len() / 32 {
                // A box leaves only once its replacements are there, so that a stop loses none.
                let Some(worst) = self.parts.peek().cloned() else { break };
                let better = self.improved(&worst, watch)?;
                self.parts.pop();
                self.parts.extend(better);
                if self.state != State::Open {
                    return Ok(());
                }
            }
            if self.total().is_some_and(|total| total.radius().magnitude() <= self.target) {
                self.state = State::Reached;
            }
        }
        Ok(())
    }

    /// The share of one box in the target.
    fn share(&self) -> i64 {
        self.target - 4 - i64::from((self.parts.len() + 16).ilog2())
    }

    fn improved(&mut self, part: &Part, watch: &Watch) -> Result<Vec<Part>> {
        watch.check()?;
        match &part.next {
            Step::Halve(level) => {
                watch.reserve(
                    256 * (1 + part.sides.len()) + part.depth() as usize,
                    "the boxes of an integral",
                )?;
                let mut halves = Vec::new();
                for half in part.sides[*level].halves() {
                    let mut sides = part.sides.clone();
                    sides[*level] = half;
                    halves.push(self.part(sides, watch)?);
                }
                Ok(halves)
            }
            Step::Integrate(known) => {
                let mass = known.size.magnitude() - part.sides.iter().map(|side| side.depth).sum::<i64>();
                let error = part.value.as_ref().map_or(mass, |value| value.radius().magnitude().min(mass));
                let stride = if self.is_thorough { i64::MAX / 2 } else { (mass - error) / 2 };
                let target = (error - stride).max(self.share()).min(error - STRIDE);
                let value = self.rules.integrate(self.shape.piece, &part.sides, known, target, watch)?;
                Ok(vec![Part {
                    sides: part.sides.clone(),
                    value: Some(value),
                    next: Step::Integrate(known.clone()),
                }])
            }
        }
    }

    fn part(&mut self, sides: Vec<Side>, watch: &Watch) -> Result<Part> {
        let region = Region::new(&self.shape, &sides, watch)?;
        let volume = Ball::power_of_two(-sides.iter().map(|side| side.depth).sum::<i64>());
        let range = region.bound(&vec![1.0; sides.len()], Over::Reals, watch)?.ok();
        let mut value = range.map(|range| range.centre.widened(&range.radius).times(&volume, region.bits));
        let gain = value.as_ref().map_or(0, |value| value.magnitude()) - self.share();
        let next = next_step(&region, &sides, if self.is_thorough { gain } else { 0 }, watch)?;
        if value.is_none() && matches!(next, Step::Halve(_)) {
            match &sides[..] {
                [side] if self.has_one_sign && side.depth >= TAIL_DEPTH && side.touches.contains(&true) => {
                    let piece = self.shape.piece;
                    let end = usize::from(side.touches[1]);
                    let tail = match &mut self.tails[end] {
                        Some(tail) => tail,
                        slot => {
                            let known =
                                self.equation.take().map_or_else(|| equation(&piece.height, watch), Ok)?;
                            // In the cube, an infinite end is always at 1.
                            let wall = match &piece.sides[0] {
                                [None, upper] => upper.as_ref().filter(|_| end == 0),
                                ends => ends[end].as_ref(),
                            };
                            slot.insert(Tail::new(self.equation.insert(known), wall, watch)?)
                        }
                    };
                    match tail.verdict(piece, side, &region, watch)? {
                        Some(Verdict::AtMost(bound)) => {
                            value = Some(Ball::exact(0.0).widened(&bound)).filter(Ball::is_finite)
                        }
                        Some(Verdict::Infinite) => self.state = State::Infinite,
                        None => {}
                    }
                }
                [_] if self.has_one_sign => {}
                _ if sides.iter().any(|side| side.depth > HOPELESS) => self.state = State::Stuck,
                _ => {}
            }
        }
        Ok(Part { sides, value, next })
    }
}

/// Quadrature if the integrand is holomorphic around the box, and otherwise halving the side most to blame.
/// `gain` is about how many bits the quadrature is to add.
fn next_step(region: &Region<'_>, sides: &[Side], gain: i64, watch: &Watch) -> Result<Step> {
    let mut scales = vec![2.0; sides.len()];
    let bounded = match region.bound(&scales, Over::Complexes, watch)? {
        Ok(range) => {
            let mut size = range.size();
            for level in 0..sides.len() {
                // A wider disc saves nodes, unless the bound grows too much on it.
                for _ in 0..4 {
                    let mut wider = scales.clone();
                    wider[level] *= 2.0;
                    let Ok(range) = region.bound(&wider, Over::Complexes, watch)? else { break };
                    let loss = range.size().over(&size, ROUGH).magnitude().clamp(0, 1 << 20);
                    let gain = gain.max(2 * STRIDE);
                    if node_count(gain + loss, wider[level]) >= node_count(gain, scales[level]) {
                        break;
                    }
                    (scales, size) = (wider, range.size());
                }
            }
            return Ok(Step::Integrate(Holomorphy { scales, size }));
        }
        Err(bounded) => bounded,
    };
    // The side that fails even when it is alone and at its narrowest. Of equals, the widest.
    let mut worst = (0, i64::MIN, 0);
    for (level, side) in sides.iter().enumerate().take(if bounded > 1 { bounded } else { 0 }) {
        let mut blame = 0;
        for scale in [4.0, 2.0, 1.0] {
            let mut alone = vec![1e-6; sides.len()];
            alone[level] = scale;
            if region.bound(&alone, Over::Complexes, watch)?.is_ok() {
                break;
            }
            blame += 1;
        }
        if (blame, -side.depth) > (worst.0, worst.1) {
            worst = (blame, -side.depth, level);
        }
    }
    Ok(Step::Halve(worst.2))
}
