//! Where the sections over one cell tend to, over a cell that meets its closure.
//!
//! A limit is given as an index in the near stack, so it is even. 0 stands for minus infinity, and one
//! more than the last index for infinity. Multiplicities settle most limits, and the order of the
//! sections some more. The rest take a [nearby point](super::approach).

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::approach::{approach, barriers_around, passed, witnesses};
use crate::control::{Rare, Watch};
use crate::error::Result;
use crate::lifting::{Bound, Curve, Stack};
use crate::real::{Fibre, Known, Point};

/// The least and the greatest value that a section may tend to.
#[derive(Clone, Copy)]
pub(crate) struct Limit {
    pub least: usize,
    pub greatest: usize,
}

impl Limit {
    pub fn at(index: usize) -> Self {
        Self { least: index, greatest: index }
    }

    pub fn is_known(self) -> bool {
        self.least == self.greatest
    }
}

/// The stack that others are followed into.
pub(crate) struct Near<'a> {
    stack: &'a Stack,
    /// The index of each root of each curve, and whether the curve changes sign there.
    roots: FxHashMap<Curve, SmallVec<[(usize, bool); 4]>>,
    sample: Option<Point>,
    fibres: FxHashMap<Curve, Arc<Fibre>>,
    watch: &'a Watch,
}

impl<'a> Near<'a> {
    pub fn new(stack: &'a Stack, watch: &'a Watch) -> Self {
        let mut roots = FxHashMap::<_, SmallVec<_>>::default();
        for section in 0..stack.sections.len() {
            for root in stack.roots_of(section) {
                roots.entry(root.bound.curve).or_default().push((2 * section + 2, root.flips));
            }
        }
        Self { stack, roots, sample: None, fibres: FxHashMap::default(), watch }
    }

    pub fn infinity(&self) -> usize {
        self.stack.len() + 1
    }

    pub(super) fn unknown(&self, far: &Stack) -> Vec<Limit> {
        vec![Limit { least: 0, greatest: self.infinity() }; far.sections.len()]
    }

    /// Bounds on the limit of each section of `far`. They hold at every point of the near base that is in the
    /// closure of the far one. If the bases are a `regular` pair, each of `wanted` that has a witness is known.
    pub fn limits(&mut self, far: &Stack, wanted: &[usize], regular: bool) -> Result<Vec<Limit>> {
        let all: Vec<_> = (0..far.sections.len()).collect();
        let mut limits = self.unknown(far);
        let is_done = |limits: &[Limit]| wanted.iter().all(|&section| limits[section].is_known());
        for (sections, by_point) in [(wanted, false), (&all, false), (wanted, true), (&all, true)] {
            if by_point && !regular {
                break;
            } else if !by_point && regular && self.watch.forces(Rare::NearbyPoint) {
                continue;
            }
            let open: Vec<_> = sections.iter().copied().filter(|&at| !limits[at].is_known()).collect();
            let found =
                if by_point { self.by_point(far, &open)? } else { self.by_counting(far, &open, regular)? };
            found.into_iter().for_each(|(section, index)| limits[section] = Limit::at(index));
            if is_done(&limits) {
                break;
            }
            // Sections keep their order in the limit.
            for at in 1..limits.len() {
                let down = limits.len() - 1 - at;
                limits[at].least = limits[at].least.max(limits[at - 1].least);
                limits[down].greatest = limits[down].greatest.min(limits[down + 1].greatest);
            }
            if is_done(&limits) {
                break;
            }
        }
        Ok(limits)
    }

    fn roots(&self, curve: Curve) -> &[(usize, bool)] {
        self.roots.get(&curve).map_or(&[], |roots| roots)
    }

    fn sample(&mut self) -> Result<Point> {
        let sample = self.sample.take().map_or_else(|| self.stack.base.point(self.watch), Ok)?;
        Ok(self.sample.insert(sample).clone())
    }

    fn fibre(&mut self, curve: Curve) -> Result<Arc<Fibre>> {
        if let Some(fibre) = self.fibres.get(&curve) {
            return Ok(fibre.clone());
        }
        let fibre = self.stack.base.fibre(curve, &self.sample()?, self.watch)?;
        self.fibres.insert(curve, fibre.clone());
        Ok(fibre)
    }

    fn by_counting(&mut self, far: &Stack, sections: &[usize], regular: bool) -> Result<Vec<(usize, usize)>> {
        let mut found = Vec::new();
        for &section in sections {
            for bound in witnesses(self.stack, far, section) {
                if let Some(index) = self.count(far, bound, regular)? {
                    found.push((section, index));
                    break;
                }
            }
        }
        Ok(found)
    }

    /// The limit of one root, if the number of roots and their multiplicities leave it no choice.
    fn count(
        &mut self,
        far: &Stack,
        Bound { curve, ordinal }: Bound,
        regular: bool,
    ) -> Result<Option<usize>> {
        let stack = self.stack;
        let mut place = ordinal.index();
        let (context, facts) = (stack.base.context(), stack.base.facts(curve));
        if !context.is_factor(curve) {
            return Ok(None);
        }
        let (factor, index) =
            (&context.factors[curve], |roots: &[(usize, bool)], at: usize| Some(roots.get(at)?.0));
        let degree = factor.poly.degree;
        // A degree that is found at the sample speaks for the whole base in these cases only.
        let sample_will_do = regular || stack.codimension == stack.level;
        let drops = match facts.coefficient_vanishes(degree) {
            Some(drops) => drops,
            None if factor.poly.coefficient(degree).poly.is_constant() => false,
            None if sample_will_do => self.fibre(curve)?.degree() < degree,
            None => return Ok(None),
        };
        if !drops && (degree == 1 || facts.discriminant_vanishes() == Some(false)) {
            return Ok(index(self.roots(curve), place));
        }
        if !drops && self.roots(curve).len() == 1 {
            return Ok(index(self.roots(curve), 0));
        }
        let mut count = far.roots.iter().filter(|root| root.bound.curve == curve).count();
        if drops {
            if !(sample_will_do || degree == 1) || self.fibre(curve)?.degree() + 1 < degree {
                return Ok(None);
            }
            let Some(dropped) = far.base.facts(curve).coefficient_vanishes(degree) else { return Ok(None) };
            if !dropped {
                // One root runs off, like minus the second coefficient over the first.
                let rises = far.first_signs[factor.slot] == stack.first_signs[factor.slot];
                if place == if rises { count - 1 } else { 0 } {
                    return Ok(Some(if rises { self.infinity() } else { 0 }));
                }
                (count, place) = (count - 1, place - usize::from(!rises));
            }
        }
        let repeated = self.fibre(curve)?.repeated_degree();
        let roots = self.roots(curve);
        if roots.len() == 1 {
            return Ok(index(roots, 0));
        }
        // A simple root is the limit of just one, and a double root of two at most.
        let doubles = roots.iter().filter(|(_, flips)| !flips).count();
        let spare = count.saturating_sub(roots.len() - doubles);
        if repeated != doubles || (doubles > 1 && spare != 0 && spare != 2 * doubles) {
            return Ok(None);
        }
        let share = |&(index, flips)| std::iter::repeat_n(index, if flips { 1 } else { spare / doubles });
        Ok(roots.iter().flat_map(share).nth(place))
    }

    /// Puts barriers between the roots over the sample, and sees which of them each far root lies between.
    fn by_point(&mut self, far: &Stack, sections: &[usize]) -> Result<Vec<(usize, usize)>> {
        let (stack, watch) = (self.stack, self.watch);
        let bounds = sections.iter().filter_map(|&at| Some((at, witnesses(stack, far, at).next()?)));
        let bounds: Vec<_> = bounds.collect();
        let mut curves: Vec<_> = bounds.iter().map(|(_, bound)| bound.curve).collect();
        curves.sort_unstable();
        curves.dedup();
        let barriers = curves.iter().map(|&curve| barriers_around(&*self.fibre(curve)?, watch));
        let (barriers, mut found) = (barriers.collect::<Result<Vec<_>>>()?, Vec::new());
        if barriers.is_empty() {
            return Ok(found);
        }
        let point = approach(stack, far, &self.sample()?, &barriers.concat(), watch)?;
        for (curve, barriers) in curves.into_iter().zip(&barriers) {
            let fibre = far.base.fibre(curve, &point, watch)?;
            for &(section, bound) in bounds.iter().filter(|(_, bound)| bound.curve == curve) {
                let passed = passed(fibre.root(bound.ordinal.index()), barriers, watch)?;
                let index =
                    |at: usize| self.roots(curve).get(at).map_or(self.infinity(), |&(index, _)| index);
                found.push((section, passed.checked_sub(1).map_or(0, index)));
            }
        }
        Ok(found)
    }
}
