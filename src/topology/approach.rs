//! A point of one cell that is so near the sample of another that roots there show their limits.
//!
//! The point is taken from a box around the sample. No bound of the cell crosses a face of that box,
//! so the part of the cell in the box is connected, and what has no zero there keeps its sign up to the sample.

use std::sync::Arc;

use rug::Rational;

use super::tree::{Place, shared_levels};
use crate::control::Watch;
use crate::error::{Error, Result};
use crate::lifting::{Bound, Curve, Stack};
use crate::real::{Coordinate, Cuboid, Fibre, Point, Prepared, Root, between};

/// A polynomial, and a value of its variable at which it must have no zero over the box.
pub(super) type Barrier = (Arc<Prepared>, Rational);

/// Barriers below the fibre's roots, between them and above them.
pub(super) fn barriers_around(fibre: &Fibre, watch: &Watch) -> Result<Vec<Barrier>> {
    let barrier = |above: usize| {
        let [below, above] = [above.checked_sub(1), Some(above).filter(|&at| at < fibre.len())]
            .map(|at| at.map(|at| fibre.root(at)));
        Ok((fibre.poly.clone(), between(below, above, watch)?.given_rational().unwrap_or_default()))
    };
    (0..=fibre.len()).map(barrier).collect()
}

/// How many of the barriers are under the root.
pub(super) fn passed(root: Root<'_>, barriers: &[Barrier], watch: &Watch) -> Result<usize> {
    barriers.iter().map(|(_, value)| Ok(usize::from(root.compare_rational(value, watch)?.is_gt()))).sum()
}

/// Whether the curve's roots are sections of the stack, and it is not nullified there.
pub(super) fn is_lifted(stack: &Stack, curve: Curve) -> bool {
    let context = stack.base.context();
    match context.is_factor(curve) {
        true => stack.first_signs[context.factors[curve].slot].is_some_and(|sign| sign != crate::Sign::Zero),
        false => stack.roots.iter().any(|root| root.bound.curve == curve),
    }
}

/// The roots that make a section of `far`, and whose curves are lifted in `near`.
pub(super) fn witnesses<'a>(near: &'a Stack, far: &'a Stack, section: usize) -> impl Iterator<Item = Bound> {
    far.roots_of(section).iter().map(|root| root.bound).filter(|bound| is_lifted(near, bound.curve))
}

/// A point of the base of `far`, joined within it to `sample`, the sample of the base of `near`, by a way
/// on which no barrier is zero. The two bases must be a regular pair, and no barrier zero at the sample.
pub(super) fn approach(
    near: &Stack,
    far: &Stack,
    sample: &Point,
    barriers: &[Barrier],
    watch: &Watch,
) -> Result<Point> {
    let (near_cells, far_cells) = (Place::under(near), Place::under(far));
    let first = shared_levels(&near_cells, &far_cells);
    let mut around = Around::new(sample, watch)?;
    around.clear(barriers)?;
    for level in (first + 1..near.level).rev() {
        let (near, far) = (&near_cells[level].stack, &far_cells[level]);
        let ends = far.stack.ends(far.position).into_iter().flatten();
        let curves = ends.map(|section| witnesses(near, &far.stack, section).next().map(|bound| bound.curve));
        let mut curves: Vec<_> =
            curves.collect::<Option<_>>().ok_or_else(|| Error::internal("a regular pair has no witness"))?;
        curves.dedup();
        let fibres = curves.iter().map(|&curve| near.base.fibre(curve, sample, watch));
        around.avoid_roots(level, &fibres.collect::<Result<Vec<_>>>()?)?;
        let mut barriers = Vec::new();
        for end in [&around.lower[level], &around.upper[level]] {
            barriers.extend(curves.iter().map(|&curve| (near.base.context().curve(curve), end.clone())));
        }
        around.clear(&barriers)?;
    }
    around.point_in(&far_cells, first)
}

/// As [`approach`], for a curve with this `end`, and barriers that depend on its `free` variable alone.
pub(super) fn along_curve(
    curve: &[Place],
    free: usize,
    end: &Point,
    barriers: &[Barrier],
    watch: &Watch,
) -> Result<Point> {
    let mut around = Around::new(end, watch)?;
    around.clear(barriers)?;
    around.point_in(curve, free)
}

/// A value between `ends` that continues `point` into the cell, given that there is one.
fn coordinate(cell: &Place, point: &Point, ends: [&Rational; 2], watch: &Watch) -> Result<Coordinate> {
    let fibre = |bound: Option<Bound>| -> Result<Option<(Arc<Fibre>, usize)>> {
        let Some(Bound { curve, ordinal }) = bound else { return Ok(None) };
        Ok(Some((cell.stack.base.fibre(curve, point, watch)?, ordinal.index())))
    };
    let below = fibre(cell.bounds()[0])?;
    if let Some((fibre, index)) = below.as_ref().filter(|_| cell.is_section()) {
        return Coordinate::root(fibre, *index, None, watch);
    }
    let above = fibre(cell.bounds()[1])?;
    let [below, above] = [&below, &above].map(|end| end.as_ref().map(|(fibre, index)| fibre.root(*index)));
    for end in ends {
        let [low, high] = [below, above].map(|root| root.map(|root| root.compare_rational(end, watch)));
        if low.transpose()?.is_none_or(|side| side.is_lt())
            && high.transpose()?.is_none_or(|side| side.is_gt())
        {
            return Ok(Coordinate::rational(end.clone()));
        }
    }
    between(below, above, watch)
}

/// A box with the sample in its interior. It only ever shrinks.
struct Around<'a> {
    sample: &'a Point,
    lower: Vec<Rational>,
    upper: Vec<Rational>,
    bits: u32,
    watch: &'a Watch,
}

impl<'a> Around<'a> {
    fn new(sample: &'a Point, watch: &'a Watch) -> Result<Self> {
        let mut around = Self { sample, lower: Vec::new(), upper: Vec::new(), bits: 4, watch };
        let sides = (0..sample.len()).map(|level| around.flanks(level));
        (around.lower, around.upper) = sides.collect::<Result<_>>()?;
        Ok(around)
    }

    /// A point of the cell, with its sectors' coordinates in the box. The variables before `first` stay at the sample.
    fn point_in(&self, chain: &[Place], first: usize) -> Result<Point> {
        chain.iter().enumerate().skip(first).try_fold(
            self.sample.prefix(first).clone(),
            |point, (level, cell)| {
                Ok(point.with(coordinate(
                    cell,
                    &point,
                    [&self.upper[level], &self.lower[level]],
                    self.watch,
                )?))
            },
        )
    }

    fn flanks(&self, level: usize) -> Result<(Rational, Rational)> {
        let coordinate = self.sample.at(level);
        if let Some(root) = coordinate.last_root() {
            return root.flanks(self.bits, self.watch);
        }
        let (value, step) =
            (coordinate.last().given_rational().unwrap_or_default(), Rational::from(1) >> self.bits);
        Ok((value.clone() - &step, value + step))
    }

    /// Shrinks the sides of the first `levels` variables.
    fn shrink(&mut self, levels: usize) -> Result<()> {
        self.watch.check()?;
        self.watch.afford(f64::from(self.bits) * 16.0 * levels as f64, "a point near a cell")?;
        self.bits = self.bits.saturating_add(self.bits / 2);
        for level in 0..levels {
            let (lower, upper) = self.flanks(level)?;
            self.lower[level] = lower.max(self.lower[level].clone());
            self.upper[level] = upper.min(self.upper[level].clone());
        }
        Ok(())
    }

    /// Shrinks until neither end of the side of `level` is a root of one of `fibres`.
    fn avoid_roots(&mut self, level: usize, fibres: &[Arc<Fibre>]) -> Result<()> {
        'again: loop {
            for root in fibres.iter().flat_map(|fibre| fibre.roots()) {
                for end in [self.lower[level].clone(), self.upper[level].clone()] {
                    if root.compare_rational(&end, self.watch)?.is_eq() {
                        self.shrink(level + 1)?;
                        continue 'again;
                    }
                }
            }
            return Ok(());
        }
    }

    /// Shrinks the variables below each barrier's until it has no zero over them.
    fn clear(&mut self, barriers: &[Barrier]) -> Result<()> {
        for (poly, value) in barriers {
            loop {
                let [lower, upper] = [&self.lower, &self.upper]
                    .map(|corner| [&corner[..poly.variable], std::slice::from_ref(value)].concat());
                if poly.avoids(&Cuboid::spanning(&lower, &upper, 4 * i64::from(self.bits) + 64))? {
                    break;
                }
                self.shrink(poly.variable)?;
            }
        }
        Ok(())
    }
}
