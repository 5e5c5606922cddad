//! The tree of cells, as plain data.
//!
//! A cell points down to the cells under it and never up, so a stream keeps only the path that it is
//! on. Sections are kept as "root k of curve c", and their exact values are rebuilt on demand.

use std::num::NonZeroU32;
use std::sync::Arc;

use rug::Rational;
use smallvec::SmallVec;

use super::Context;
use super::context::Curve;
use crate::algebra::Sign;
use crate::control::Watch;
use crate::error::{Error, Result};
use crate::problem::Relation;
use crate::projection::FactorId;
use crate::real::{Coordinate, Fibre, Known, Model, Ordinal, Point, lock};

/// One root of one curve.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Bound {
    pub curve: Curve,
    /// `NONE` stands for infinity.
    pub ordinal: Ordinal,
}

#[derive(Clone, Copy)]
pub(crate) struct StackRoot {
    pub bound: Bound,
    /// Whether the curve changes sign here.
    pub flips: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Section {
    /// Where its roots end in the stack's list.
    pub end: u32,
    /// Where curves meet, the least degree of a gcd of theirs over the sample. It makes exact tests cheaper.
    pub degree: Option<NonZeroU32>,
    pub lower: f64,
    pub upper: f64,
}

/// The cells over one cell. Positions count from 0, so sectors are at even ones.
pub(crate) struct Stack {
    pub base: Arc<Branch>,
    pub level: usize,
    /// Of the base.
    pub codimension: usize,
    /// For each factor of the level, its sign in the lowest sector: zero if it is nullified, and
    /// `None` if the stack was built without it.
    pub first_signs: Vec<Option<Sign>>,
    /// In ascending order. Of those that make one section, the simplest comes first.
    pub roots: Vec<StackRoot>,
    pub sections: Vec<Section>,
}

impl Stack {
    /// The number of cells.
    #[inline]
    pub fn len(&self) -> usize {
        2 * self.sections.len() + 1
    }

    /// How many roots there are in the sections below this one.
    #[inline(always)]
    pub fn roots_before(&self, section: usize) -> usize {
        section.checked_sub(1).map_or(0, |before| self.sections[before].end as usize)
    }

    #[inline]
    pub fn roots_of(&self, section: usize) -> &[StackRoot] {
        &self.roots[self.roots_before(section)..self.sections[section].end as usize]
    }

    /// The sections at the lower and upper end of a cell. Both are the cell itself if it is one.
    #[inline]
    pub fn ends(&self, position: usize) -> [Option<usize>; 2] {
        [
            position.checked_sub(1).map(|below| below / 2),
            Some(position / 2).filter(|&above| above < self.sections.len()),
        ]
    }

    #[inline(always)]
    pub fn bounds(&self, position: usize) -> [Bound; 2] {
        let bound = |end: Option<usize>| {
            end.map_or_else(Bound::default, |at| self.roots[self.roots_before(at)].bound)
        };
        let [below, above] = self.ends(position);
        [bound(below), bound(above)]
    }
}

/// What a cell adds to the cell under it.
#[derive(Clone, Default)]
pub(crate) struct Step {
    /// In the stack, from 1, so even for a section.
    pub index: u32,
    /// That of its [`Section`].
    pub degree: Option<NonZeroU32>,
    /// Exact for a sector, unless `long` is given.
    pub sample: f64,
    pub long: Option<Arc<Rational>>,
    pub bounds: [Bound; 2],
}

impl Step {
    #[inline]
    pub fn is_section(&self) -> bool {
        self.index.is_multiple_of(2)
    }

    /// The sample of a sector, as a number.
    pub fn value(&self) -> Rational {
        self.rational().given_rational().unwrap_or_default()
    }

    /// The sample of a sector.
    pub fn rational(&self) -> Coordinate {
        self.long.clone().map_or(Coordinate::Float(self.sample), Coordinate::Rational)
    }
}

/// A cell that was lifted over.
pub(crate) enum Branch {
    Origin(Arc<Context>),
    Cell(Arc<Stack>, Step),
}

impl Branch {
    /// This cell's stack and step, then those of each cell under it.
    pub fn descent(&self) -> impl Iterator<Item = (&Arc<Stack>, &Step)> {
        fn parts(branch: &Branch) -> Option<(&Arc<Stack>, &Step)> {
            if let Branch::Cell(stack, step) = branch { Some((stack, step)) } else { None }
        }
        std::iter::successors(parts(self), |(stack, _)| parts(&stack.base))
    }

    #[inline]
    pub fn context(&self) -> &Arc<Context> {
        match self {
            Self::Origin(context) => context,
            Self::Cell(stack, _) => stack.base.context(),
        }
    }

    #[inline]
    pub fn dimension(&self) -> usize {
        match self {
            Self::Origin(_) => 0,
            Self::Cell(stack, step) => stack.level - stack.codimension + usize::from(!step.is_section()),
        }
    }

    /// The steps from the first variable up.
    pub fn steps(&self) -> SmallVec<[&Step; 8]> {
        let mut steps: SmallVec<_> = self.descent().map(|(_, step)| step).collect();
        steps.reverse();
        steps
    }

    /// Whether a factor of this cell's level or a lower one is zero on it, if its stack tells.
    fn is_zero_of(&self, id: FactorId) -> Option<bool> {
        let factor = &self.context().factors[id];
        let (stack, step) = self.descent().find(|(stack, _)| stack.level == factor.level())?;
        let is_root =
            || stack.roots_of(step.index as usize / 2 - 1).iter().any(|root| root.bound.curve == id);
        Some(stack.first_signs[factor.slot]? == Sign::Zero || (step.is_section() && is_root()))
    }

    /// The exact sample point.
    pub fn point(self: &Arc<Self>, watch: &Watch) -> Result<Point> {
        let Self::Cell(stack, step) = &**self else { return Ok(Point::ORIGIN) };
        let recent = &self.context().recent;
        if let Some(Some((branch, point))) = lock(recent).get(stack.level)
            && std::ptr::addr_eq(branch.as_ptr(), Arc::as_ptr(self))
        {
            return Ok(point.clone());
        }
        let point = stack.base.point_above(step, watch)?;
        let mut recent = lock(recent);
        recent.resize_with(stack.level + 1, Default::default);
        recent[stack.level] = Some((Arc::<Self>::downgrade(self), point.clone()));
        Ok(point)
    }

    /// The exact sample point of a cell over this one.
    pub fn point_above(self: &Arc<Self>, step: &Step, watch: &Watch) -> Result<Point> {
        let base = self.point(watch)?;
        if !step.is_section() {
            return Ok(base.with(step.rational()));
        }
        let Bound { curve, ordinal } = step.bounds[0];
        let fibre = self.fibre(curve, &base, watch)?;
        // Only a file that was altered can name a root that is not there.
        crate::codec::require(ordinal.is_within(fibre.len()))?;
        Ok(base.with(Coordinate::root(&fibre, ordinal.index(), step.degree, watch)?))
    }

    /// What is known of a curve of the next level, all over this cell.
    pub fn facts(&self, curve: Curve) -> impl Known {
        self.context().facts(curve, |factor| self.is_zero_of(factor))
    }

    /// The fibre, over any point of this cell, of a curve of the next level that is not nullified on it.
    pub fn fibre(&self, curve: Curve, point: &Point, watch: &Watch) -> Result<Arc<Fibre>> {
        let (context, poly) = (self.context(), self.context().curve(curve));
        if context.is_factor(curve) && poly.reach() == 0 {
            return context.fixed_fibre(curve, watch).cloned();
        }
        Fibre::over(&poly, point, &self.facts(curve), watch)?
            .ok_or_else(|| Error::internal("a section has gone"))
    }
}

impl Context {
    /// The sample point of the cell with these steps, in a ring of `ring` variables with `to(level)` for each level.
    pub fn model<'s>(
        &self,
        steps: impl IntoIterator<Item = &'s Step>,
        ring: usize,
        to: impl Fn(usize) -> usize,
    ) -> Model {
        let mut model = Model::default();
        for (level, step) in steps.into_iter().enumerate() {
            let Bound { curve, ordinal } = step.bounds[0];
            match step.is_section() {
                true => {
                    model.set_root(to(level), Arc::new(self.curve(curve).poly.renamed(ring, &to)), ordinal)
                }
                false => model.set_rational(to(level), step.rational()),
            }
        }
        model
    }
}

/// From the [facts](Leaf::facts) of a cell: whether the problem is true on it, and whether it is vertical.
#[inline]
pub(crate) fn flags(facts: &[Relation]) -> [bool; 2] {
    [2, 1].map(|from_end| facts[facts.len() - from_end] == Relation::ALWAYS)
}

/// A cell of the whole space.
#[derive(Clone)]
pub(crate) struct Leaf {
    pub base: Arc<Branch>,
    /// Has index 0 if there are no variables.
    pub step: Step,
    /// The signs that each input polynomial may have, then one entry for each formula and one for the
    /// problem, which is `ALWAYS` or `NEVER`, then the same for whether the cell is vertical.
    pub facts: SmallVec<[Relation; 16]>,
}

impl Leaf {
    pub fn steps(&self) -> SmallVec<[&Step; 8]> {
        self.path(|step| step)
    }

    /// One value from each step, from the first variable up.
    #[inline]
    pub fn path<'a, T: Copy>(&'a self, of: impl Fn(&'a Step) -> T) -> SmallVec<[T; 8]> {
        let below = if let Branch::Cell(stack, _) = &*self.base { stack.level + 1 } else { 0 };
        let length = below + usize::from(self.step.index > 0);
        let mut path = match length {
            ..=8 => SmallVec::from_buf_and_len([of(&self.step); 8], length),
            _ => SmallVec::from_elem(of(&self.step), length),
        };
        let values = &mut path[..];
        self.base.descent().for_each(|(stack, step)| values[stack.level] = of(step));
        path
    }

    #[inline]
    pub fn truth(&self) -> bool {
        flags(&self.facts)[0]
    }

    #[inline]
    pub fn is_vertical(&self) -> bool {
        flags(&self.facts)[1]
    }

    #[inline]
    pub fn dimension(&self) -> usize {
        self.base.dimension() + usize::from(!self.step.is_section())
    }

    pub fn point(&self, watch: &Watch) -> Result<Point> {
        if self.step.index == 0 { Ok(Point::ORIGIN) } else { self.base.point_above(&self.step, watch) }
    }
}
