//! Building the stack over a cell: the roots of each factor, merged into sections.

use std::num::NonZeroU32;
use std::sync::Arc;

use super::context::Curve;
use super::tree::{Section, StackRoot};
use super::walker::Candidate;
use super::{Bound, Branch, Stack, Walker};
use crate::algebra::Sign;
use crate::error::{Error, Result};
use crate::problem::Projection;
use crate::projection::{Extent, FactorId, Tower};
use crate::real::{Meeting, Ordinal};

impl Walker<'_> {
    /// Builds the stack over the current cell, and moves to its lowest sector.
    pub fn lift(&mut self) -> Result<()> {
        let base = self.enter()?;
        self.lift_over(base)
    }

    /// As [`lift`](Self::lift), for a cell that has been entered.
    pub(super) fn lift_over(&mut self, base: Arc<Branch>) -> Result<()> {
        self.watch.check()?;
        self.complete_signs()?;
        let (context, level, codimension) = (self.context, self.depth(), self.codimension());
        let mut shared = self.space.spare.take();
        let (first_signs, roots, sections) = match shared.as_mut().and_then(Arc::get_mut) {
            Some(old) => (
                std::mem::take(&mut old.first_signs),
                std::mem::take(&mut old.roots),
                std::mem::take(&mut old.sections),
            ),
            None => Default::default(),
        };
        let mut stack = Stack { base, level, codimension, first_signs, roots, sections };
        stack.first_signs.clear();
        stack.first_signs.resize(context.factors.level(level).len(), None);
        self.space.candidates.clear();

        match &context.tower {
            Some(tower) => self.add_storey(tower, &mut stack)?,
            None => self.add_level(&mut stack)?,
        }
        self.merge(&mut stack)?;
        let shared = match shared {
            Some(mut shared) if Arc::strong_count(&shared) == 1 => {
                *Arc::get_mut(&mut shared).expect("not shared") = stack;
                shared
            }
            _ => Arc::new(stack),
        };
        self.push(shared);
        Ok(())
    }

    #[inline]
    fn add_level(&mut self, stack: &mut Stack) -> Result<()> {
        let (context, level) = (self.context, stack.level);
        let reduction = context.reduction.as_ref().filter(|_| level + 1 == context.dimension());
        for &factor in context.lifted(level) {
            self.add_factor(factor, stack)?;
        }
        for group in reduction.iter().flat_map(|reduction| &reduction.groups) {
            let slot = |factor: FactorId| context.factors[factor].slot;
            if let Some(&nullified) =
                group.constraint.iter().find(|&&factor| stack.first_signs[slot(factor)] == Some(Sign::Zero))
            {
                // The whole cylinder is on the variety, so the other factors matter all along it.
                self.require_point(nullified, stack)?;
                for &other in &group.others {
                    if stack.first_signs[slot(other)].is_none() {
                        self.add_factor(other, stack)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Adds the first constraint that is not degenerate here, or else every factor. Over a cell that is
    /// not live, no factor is delineable and none is needed, so the stack is one sector.
    fn add_storey(&mut self, tower: &Tower, stack: &mut Stack) -> Result<()> {
        let (factors, level) = (&self.context.factors, stack.level);
        if tower.excludes(&self.space.signs) {
            return Ok(());
        }
        let storey = &tower.storeys[level];
        'constraints: for equation in &storey.equations[..storey.constraints] {
            let is_here = |&factor: &FactorId| factors[factor].level() == level;
            for factor in equation {
                if if is_here(factor) {
                    !self.refresh(*factor)?
                } else {
                    self.sign(*factor) == Some(Sign::Zero)
                } {
                    continue 'constraints;
                }
            }
            return equation
                .iter()
                .copied()
                .filter(is_here)
                .try_for_each(|factor| self.add_factor(factor, stack));
        }
        if storey.extent != Extent::Whole
            && stack.codimension < level
            && self.context.operator != Projection::Leading
        {
            return Err(Error::internal("the constraints are degenerate over more than a point"));
        }
        factors.level(level).iter().try_for_each(|&factor| self.add_factor(factor, stack))
    }

    #[inline]
    fn add_factor(&mut self, factor: FactorId, stack: &mut Stack) -> Result<()> {
        let sign = if self.refresh(factor)? {
            self.add_roots(factor, |_| true);
            self.fibre(factor).first_sign()
        } else {
            self.add_sections_of_nullified(factor, stack)?;
            Sign::Zero
        };
        stack.first_signs[self.context.factors[factor].slot] = Some(sign);
        Ok(())
    }

    /// Adds those roots of a refreshed curve that `wanted` picks by index.
    #[inline]
    pub(super) fn add_roots(&mut self, curve: Curve, wanted: impl Fn(usize) -> bool) {
        let space = &mut *self.space;
        for root in space.slots[curve as usize]
            .fibre
            .iter()
            .flat_map(|fibre| fibre.roots())
            .filter(|root| wanted(root.index))
        {
            let (bound, (lower, upper)) =
                (Bound { curve, ordinal: Ordinal::of_index(root.index) }, root.bounds());
            space.candidates.push(Candidate { lower, upper, root: StackRoot { bound, flips: root.flips() } });
        }
    }

    /// Sorts the candidates by their bounds, and compares exactly only those whose bounds overlap.
    fn merge(&mut self, stack: &mut Stack) -> Result<()> {
        let mut candidates = std::mem::take(&mut self.space.candidates);
        candidates.sort_by(|a, b| a.lower.total_cmp(&b.lower));
        make_room(&mut stack.roots, candidates.len());
        make_room(&mut stack.sections, candidates.len());
        let mut rest = &mut candidates[..];
        while let Some(&Candidate { lower, mut upper, root }) = rest.first() {
            let overlapping = rest[1..].iter().take_while(|next| {
                let joins = next.lower <= upper;
                upper = if joins { upper.max(next.upper) } else { upper };
                joins
            });
            let count = 1 + overlapping.count();
            let cluster;
            (cluster, rest) = rest.split_at_mut(count);
            if count == 1 {
                stack.roots.push(root);
                stack.sections.push(Section { end: stack.roots.len() as u32, degree: None, lower, upper });
            } else {
                self.merge_cluster(cluster, stack)?;
            }
        }
        self.space.candidates = candidates;
        Ok(())
    }

    fn merge_cluster(&self, cluster: &mut [Candidate], stack: &mut Stack) -> Result<()> {
        // The simplest root of a section defines it, and is the cheapest to compare the others with.
        cluster.sort_by_key(|candidate| {
            let fibre = self.fibre(candidate.root.bound.curve);
            (fibre.degree(), fibre.poly.reach(), fibre.poly.poly.term_count())
        });
        let (first_root, first_section) = (stack.roots.len(), stack.sections.len());
        for &Candidate { lower, upper, root } in &*cluster {
            let (mut low, mut high, mut equal) = (first_section, stack.sections.len(), None);
            while low < high && equal.is_none() {
                let middle = (low + high) / 2;
                let other = stack.roots_of(middle)[0].bound;
                let common = || self.context.meet(root.bound.curve, other.curve, &self.space.signs);
                match self.root(root.bound).compare(self.root(other), common, self.watch)? {
                    Meeting::Below => high = middle,
                    Meeting::Above => low = middle + 1,
                    Meeting::Equal(degree) => (low, equal) = (middle, Some(degree as u32)),
                }
            }
            if let Some(degree) = equal {
                let section = &mut stack.sections[low];
                section.degree = NonZeroU32::new(section.degree.map_or(degree, |old| old.get().min(degree)));
                (section.lower, section.upper) = (section.lower.max(lower), section.upper.min(upper));
            } else {
                let end = if low == first_section { first_root as u32 } else { stack.sections[low - 1].end };
                stack.sections.insert(low, Section { end, degree: None, lower, upper });
            }
            stack.roots.insert(stack.sections[low].end as usize, root);
            stack.sections[low..].iter_mut().for_each(|section| section.end += 1);
        }
        Ok(())
    }
}

/// Empties `list` for `count` items. Growing it in place would take the allocator's lock.
fn make_room<T>(list: &mut Vec<T>, count: usize) {
    list.clear();
    if list.capacity() < count {
        *list = Vec::with_capacity(count);
    }
}
