//! The walker: where it stands, and how it moves.

use std::ops::Range;
use std::sync::Arc;

use rug::Rational;

use super::context::Curve;
use super::facts::Facts;
use super::matrix::Cell;
use super::tree::StackRoot;
use super::{Bound, Branch, Context, Stack, Step};
use crate::algebra::{Enclosure, Interval, Sign, evaluate};
use crate::control::{Rare, Watch};
use crate::error::Result;
use crate::problem::RootOf;
use crate::projection::{FactorId, Factored};
use crate::real::{Coordinate, Cursor, Fibre, Partial, Root, approximation, between, short_dyadic};

/// One curve over the current point. It stays valid until a coordinate that the curve uses changes.
#[derive(Default)]
pub(super) struct Slot {
    partial: Partial,
    stamp: u64,
    /// `None` where the curve is nullified.
    pub fibre: Option<Arc<Fibre>>,
}

/// A root on its way into a stack.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub lower: f64,
    pub upper: f64,
    pub root: StackRoot,
}

pub(super) struct Frame {
    pub stack: Arc<Stack>,
    pub position: usize,
    /// The positions that the walk has yet to visit.
    pub pending: Range<usize>,
}

/// A walker's place and caches, which outlive one piece of work so that the next starts warm.
pub(crate) struct Workspace {
    pub(super) cursor: Cursor,
    pub(super) slots: Vec<Slot>,
    /// By factor. `None` above the current level, and for factors that a reduced lift left out.
    pub(super) signs: Vec<Option<Sign>>,
    /// One stack for each level so far. The walker is on the last.
    pub(super) frames: Vec<Frame>,
    /// For each level that is on a section: the signs, in the sector below, of the factors that are zero on it.
    held: Vec<Vec<(FactorId, Option<Sign>)>>,
    /// A finished stack that nothing else refers to, whose memory the next can use.
    pub(super) spare: Option<Arc<Stack>>,
    pub(super) candidates: Vec<Candidate>,
    pub(super) facts: Facts,
    /// How many cells the last batch had.
    pub(super) last_batch: usize,
}

impl Workspace {
    pub fn new(context: &Context) -> Self {
        Self {
            cursor: Cursor::new(context.dimension()),
            slots: (0..context.factors.len()).map(|_| Slot::default()).collect(),
            signs: vec![None; context.factors.len()],
            frames: Vec::new(),
            held: vec![Vec::new(); context.dimension()],
            spare: None,
            candidates: Vec::new(),
            facts: Facts::new(context),
            last_batch: 0,
        }
    }
}

pub(crate) struct Walker<'a> {
    pub context: &'a Arc<Context>,
    pub watch: &'a Watch,
    pub(super) space: &'a mut Workspace,
}

impl<'a> Walker<'a> {
    pub fn new(context: &'a Arc<Context>, watch: &'a Watch, space: &'a mut Workspace) -> Self {
        Self { context, watch, space }
    }

    /// The number of variables that the current cell has.
    #[inline]
    pub fn depth(&self) -> usize {
        self.space.frames.len()
    }

    #[inline]
    pub(super) fn frame(&self) -> &Frame {
        &self.space.frames[self.depth() - 1]
    }

    /// The stack that the current cell is in.
    #[inline]
    pub fn stack(&self) -> &Arc<Stack> {
        &self.frame().stack
    }

    #[inline]
    pub fn codimension(&self) -> usize {
        self.space.frames.last().map_or(0, |frame| frame.stack.codimension + frame.position % 2)
    }

    /// The sign of a factor on the current cell, if it is known.
    #[inline]
    pub fn sign(&self, factor: FactorId) -> Option<Sign> {
        self.space.signs[factor as usize]
    }

    /// The truth of the problem on the cylinder over the current cell, if it is the same throughout.
    #[inline]
    pub fn truth(&self) -> Option<bool> {
        self.context.matrix.truth(self)
    }

    pub fn guard_truth(&self) -> Option<bool> {
        self.context.matrix.guard_truth(self)
    }

    /// Brings the slot of `curve` up to date, and says whether the curve has a fibre.
    #[inline]
    pub(super) fn refresh(&mut self, curve: Curve) -> Result<bool> {
        let (context, Workspace { cursor, slots, signs, .. }) = (self.context, &mut *self.space);
        let derivative;
        let poly = if context.is_factor(curve) {
            &context.factors[curve].poly
        } else {
            slots.resize_with(slots.len().max(curve as usize + 1), Slot::default);
            derivative = context.curve(curve);
            &derivative
        };
        let (slot, stamp) = (&mut slots[curve as usize], cursor.stamp(poly));
        if slot.stamp != stamp {
            // Reading the clock would cost a good part of a small fibre.
            if poly.degree <= 2 && poly.poly.term_count() <= 64 {
                self.watch.spend(1.0)
            } else {
                self.watch.check()
            }?;
            slot.stamp = 0;
            let old = slot.fibre.take();
            slot.fibre = if poly.reach() == 0 && context.is_factor(curve) {
                Some(context.fixed_fibre(curve, self.watch)?.clone())
            } else {
                let coefficients = cursor.coefficients(poly, &mut slot.partial);
                let facts =
                    context.facts(curve, |factor| signs[factor as usize].map(|sign| sign == Sign::Zero));
                Fibre::new(poly, cursor.point(poly.reach()), coefficients, &facts, old, self.watch)?
            };
            slot.stamp = stamp;
        }
        Ok(slot.fibre.is_some())
    }

    /// The fibre of a curve that has been refreshed, and is not nullified.
    #[inline]
    pub(super) fn fibre(&self, curve: Curve) -> &Arc<Fibre> {
        self.space.slots[curve as usize].fibre.as_ref().expect("the curve has a fibre here")
    }

    #[inline]
    pub(super) fn root(&self, bound: Bound) -> Root<'_> {
        self.fibre(bound.curve).root(bound.ordinal.index())
    }

    pub(super) fn push(&mut self, stack: Arc<Stack>) {
        for (&factor, &sign) in self.context.factors.level(stack.level).iter().zip(&stack.first_signs) {
            self.space.signs[factor as usize] = sign;
        }
        self.space.frames.push(Frame { pending: 0..stack.len(), stack, position: 0 });
    }

    /// Goes back to the cell that the current stack is over.
    pub fn pop(&mut self) {
        if let Some(Frame { stack, .. }) = self.space.frames.pop() {
            self.context
                .factors
                .level(stack.level)
                .iter()
                .for_each(|&factor| self.space.signs[factor as usize] = None);
            if Arc::strong_count(&stack) == 1 {
                self.space.spare = Some(stack);
            }
        }
    }

    /// Goes back to the origin.
    pub fn reset(&mut self) {
        while self.depth() > 0 {
            self.pop();
        }
    }

    /// Moves to another cell of the current stack. Signs change only at sections, so none is computed.
    #[inline(always)]
    pub fn select(&mut self, position: usize) {
        let (factors, Workspace { frames, signs, held, .. }) = (&self.context.factors, &mut *self.space);
        let Some(Frame { stack, position: current, .. }) = frames.last_mut() else { return };
        if self.context.tower.is_some()
            || (self.context.reduction.is_some() && stack.level + 1 == factors.variables())
        {
            let left_out =
                factors.level(stack.level).iter().zip(&stack.first_signs).filter(|(_, sign)| sign.is_none());
            left_out.for_each(|(&factor, _)| signs[factor as usize] = None);
        }
        let held = &mut held[stack.level];
        if *current % 2 == 1 {
            held.iter().for_each(|&(factor, sign)| signs[factor as usize] = sign);
        }
        let (from, to) = (*current / 2, position / 2);
        if from != to {
            for root in &stack.roots[stack.roots_before(from.min(to))..stack.roots_before(from.max(to))] {
                if let Some(Some(sign)) = signs.get_mut(root.bound.curve as usize) {
                    *sign = sign.flipped_if(root.flips);
                }
            }
        }
        if position % 2 == 1 {
            held.clear();
            for root in stack.roots_of(to) {
                if let Some(sign) = signs.get_mut(root.bound.curve as usize) {
                    held.push((root.bound.curve, sign.replace(Sign::Zero)));
                }
            }
        }
        *current = position;
    }

    pub(super) fn coordinate(&mut self, step: &Step) -> Result<Coordinate> {
        if !step.is_section() {
            return Ok(step.rational());
        }
        let Bound { curve, ordinal } = step.bounds[0];
        self.refresh(curve)?;
        if self.context.tower.is_some()
            && self.fibre(curve).degree() > 1
            && let Some(line) = self.line_through_section()
            && self.refresh(line)?
        {
            return Coordinate::root(self.fibre(line), 0, None, self.watch);
        }
        Coordinate::root(self.fibre(curve), ordinal.index(), step.degree, self.watch)
    }

    /// A factor of degree 1 that is zero on the current section. A reduced stack has left it out, but its root is
    /// in the field below, which makes exact tests over the section much cheaper.
    fn line_through_section(&mut self) -> Option<FactorId> {
        let (factors, level) = (&self.context.factors, self.depth() - 1);
        let Workspace { cursor, slots, signs, .. } = &mut *self.space;
        let is_line = |&id: &FactorId| {
            let poly = &factors[id].poly;
            poly.degree == 1
                && signs[id as usize] == Some(Sign::Zero)
                && cursor.coefficients(poly, &mut slots[id as usize].partial)[1].strict_sign().is_some()
        };
        factors
            .level(level)
            .iter()
            .copied()
            .filter(is_line)
            .min_by_key(|&id| factors[id].poly.poly.term_count())
    }

    /// What the current cell adds to the one under it.
    #[inline(always)]
    pub fn step(&mut self) -> Result<Step> {
        let Frame { stack, position, .. } = self.frame();
        let (index, bounds) = (*position as u32 + 1, stack.bounds(*position));
        let (degree, sample) = if position % 2 == 1 {
            let section = &stack.sections[position / 2];
            (section.degree, approximation(section.lower, section.upper))
        } else {
            let [below, above] = stack.ends(*position);
            let lower = below.map_or(f64::NEG_INFINITY, |end| stack.sections[end].upper);
            (None, short_dyadic(lower, above.map_or(f64::INFINITY, |end| stack.sections[end].lower)))
        };
        let (sample, long) = match sample {
            Some(sample) => (sample, None),
            None => self.narrow_sample(index, bounds)?,
        };
        Ok(Step { index, degree, sample, long, bounds })
    }

    #[cold]
    fn narrow_sample(&mut self, index: u32, bounds: [Bound; 2]) -> Result<(f64, Option<Arc<Rational>>)> {
        let ends = bounds.map(|bound| (bound.ordinal.is_some()).then_some(bound));
        for bound in ends.into_iter().flatten() {
            self.refresh(bound.curve)?;
        }
        if index.is_multiple_of(2) {
            return Ok((self.root(bounds[0]).approximation(self.watch)?, None));
        }
        Ok(match between(ends[0].map(|end| self.root(end)), ends[1].map(|end| self.root(end)), self.watch)? {
            Coordinate::Rational(long) => (long.to_f64(), Some(long)),
            short => (short.interval().mid, None),
        })
    }

    /// Makes the current cell's sample the point to lift over, and gives the cell.
    pub fn enter(&mut self) -> Result<Arc<Branch>> {
        if self.depth() == 0 {
            return Ok(Arc::new(Branch::Origin(self.context.clone())));
        }
        let step = self.step()?;
        let coordinate = self.coordinate(&step)?;
        Ok(self.enter_at(step, coordinate))
    }

    /// As [`enter`](Self::enter), at any point of the current cell.
    pub(super) fn enter_at(&mut self, step: Step, coordinate: Coordinate) -> Arc<Branch> {
        self.space.cursor.set(self.space.frames.len() - 1, coordinate);
        Arc::new(Branch::Cell(self.stack().clone(), step))
    }

    /// The sign of a factor on a section of the current stack.
    pub(super) fn sign_at(&mut self, factor: FactorId, bound: Bound) -> Result<Sign> {
        self.refresh(bound.curve)?;
        let (lower, upper) = self.root(bound).bounds();
        let Workspace { cursor, slots, .. } = &mut *self.space;
        let coefficients =
            cursor.coefficients(&self.context.factors[factor].poly, &mut slots[factor as usize].partial);
        if let Some(sign) = evaluate(coefficients, &Interval::between(lower, upper), 0).sign() {
            return Ok(sign);
        }
        let coefficients = self.space.slots[factor as usize].partial.coefficients();
        // The factor's own roots may need exact tests, since nothing about them was projected.
        if self.context.meet(factor, bound.curve, &self.space.signs) == Some(true)
            && self.root(bound).is_only_candidate(coefficients)
            && !self.watch.forces(Rare::GcdTest)
        {
            return Ok(Sign::Zero);
        }
        if !self.refresh(factor)? {
            return Ok(Sign::Zero);
        }
        self.fibre(factor).sign_at(
            self.root(bound),
            || self.context.meet(factor, bound.curve, &self.space.signs),
            self.watch,
        )
    }
}

impl Cell for Walker<'_> {
    #[inline]
    fn signs(&self) -> &[Option<Sign>] {
        &self.space.signs
    }

    #[inline]
    fn is_excluded(&self) -> bool {
        self.context.tower.as_ref().is_some_and(|tower| tower.excludes(&self.space.signs))
    }

    fn side(&self, poly: &Factored, root: RootOf) -> Option<Option<Sign>> {
        let Frame { stack, position, .. } = self.space.frames.get(root.variable)?;
        let nullifies = |id: FactorId| {
            let factor = &self.context.factors[id];
            (if factor.level() == stack.level { stack.first_signs[factor.slot] } else { self.sign(id) })
                == Some(Sign::Zero)
        };
        if poly.ids().any(nullifies) {
            return Some(None);
        }
        let is_root = |&section: &usize| {
            stack.roots_of(section).iter().any(|found| poly.ids().any(|id| id == found.bound.curve))
        };
        let section = (0..stack.sections.len()).filter(is_root).nth(root.ordinal.index());
        Some(section.map(|section| position.cmp(&(2 * section + 1)).into()))
    }
}
