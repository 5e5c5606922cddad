//! The pieces that are not exact: how much effort goes into proving, and how much into estimating.

use super::cells::Integral;
use super::enclose::{Enclosing, State};
use super::estimate::{Estimate, estimate};
use super::exact::Piece;
use super::region::Shape;
use crate::algebra::{Ball, Enclosure};
use crate::control::{Watch, Workers, with_stack};
use crate::error::Result;

/// The effort for bounding one variable on the whole set.
const EXTENT_STEPS: f64 = 200_000.0;

/// The first effort for enclosing pieces of two or more dimensions, which they share, and the least for one.
const FIRST_STEPS: f64 = 200_000.0;
const LEAST_STEPS: f64 = 20_000.0;

/// The effort grows fourfold as long as that gains this many bits.
const WORTHWHILE: i64 = 4;

/// The effort for estimating one piece to ten digits.
const ESTIMATE_STEPS: f64 = 10e6;

pub(super) enum Found {
    Infinite,
    /// A piece in one variable is unbounded, and the integrand may change its sign there.
    NeedsSigns,
    Value {
        enclosure: Option<Ball>,
        estimate: Option<Estimate>,
    },
}

/// What is found of each piece. Each error is to be under `2^target`.
pub(super) fn integrate(
    integral: &Integral,
    pieces: &[Piece],
    target: i64,
    has_one_sign: bool,
    workers: &Workers,
    watch: &Watch,
) -> Result<Vec<Found>> {
    let most = pieces.iter().map(|piece| piece.sides.len()).max().unwrap_or(0);
    let levels = if most > 1 { most + 1 } else { 0 };
    let extents =
        (0..levels).map(|level| integral.bound(level, EXTENT_STEPS, watch)).collect::<Result<Vec<_>>>()?;
    let first_steps = (FIRST_STEPS / pieces.len() as f64).max(LEAST_STEPS);
    let estimate_steps = ESTIMATE_STEPS * (target as f64 / 40.0).powi(4).max(1.0);
    let job = |piece: &Piece| {
        let mut shape = Shape::new(piece, watch)?;
        shape.extents.iter_mut().zip(&extents).for_each(|(own, extent)| own.clone_from(extent));
        let is_simple = piece.sides.len() == 1;
        let mut enclosing = Enclosing::new(shape, target, is_simple, has_one_sign);
        if is_simple {
            enclosing.run(watch)?;
        } else {
            while_worthwhile(
                &mut enclosing,
                if integral.dimension == 2 { FIRST_STEPS } else { first_steps },
                watch,
            )?;
        }
        let (enclosure, mut best) = (enclosing.total(), None);
        match enclosing.state {
            State::Infinite => return Ok(Found::Infinite),
            State::Stuck if is_simple => return Ok(Found::NeedsSigns),
            State::Reached => best = enclosure.clone().map(|value| Estimate { value, error: target }),
            _ => drop(
                watch.trial(estimate_steps, |watch| estimate(&enclosing.shape, target, &mut best, watch))?,
            ),
        }
        Ok(Found::Value { enclosure, estimate: best })
    };
    workers.map(pieces, watch, |_| (), |piece| with_stack(|| job(piece)))
}

fn while_worthwhile(enclosing: &mut Enclosing<'_>, mut steps: f64, watch: &Watch) -> Result<()> {
    let mut before = None;
    for round in 0.. {
        watch.trial(steps, |watch| enclosing.run(watch))?;
        let error = enclosing.total().map(|total| total.radius().magnitude());
        let is_worthwhile = match (before, error) {
            (Some(before), Some(error)) => before - error >= WORTHWHILE,
            (_, None) => round < 3,
            (None, Some(_)) => round == 0,
        };
        if enclosing.state != State::Open || !is_worthwhile {
            break;
        }
        before = error;
        steps *= 4.0;
    }
    Ok(())
}
