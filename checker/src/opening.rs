//! "Cells": the conditions under which a section or sector keeps what it lists. x is always the new variable.

use rustc_hash::FxHashMap;
use std::cmp::Ordering::{self, Greater, Less};
use std::collections::BTreeSet;

use crate::Condition::{self, *};
use crate::{Cell, Derived, PolyId, Real, Refusal, Result, Variable, require};

/// A root of a polynomial over the sample of the base.
#[derive(Clone)]
pub struct End {
    pub poly: PolyId,
    pub value: Real,
}

/// None is an infinite end.
pub type Ends = [Option<End>; 2];
type Link = (PolyId, PolyId);
/// For each polynomial, its nearest root on one side of the sample.
type Nearest = FxHashMap<PolyId, Real>;
/// For each polynomial, those that a link joins it to.
type Joined = FxHashMap<PolyId, Vec<PolyId>>;

pub enum Shape {
    Section(End),
    Sector { ends: Ends, sample: Real, links: Vec<Link> },
}

impl Shape {
    /// A section is both its ends.
    pub fn ends(&self) -> Ends {
        match self {
            Shape::Section(root) => [Some(root.clone()), Some(root.clone())],
            Shape::Sector { ends, .. } => ends.clone(),
        }
    }
}

impl Cell {
    fn degree(&self, p: PolyId, x: Variable) -> u32 {
        self.store.get(p).degree(x)
    }

    fn require_over_base(&self, p: PolyId, x: Variable) -> Result<()> {
        require(HasCellVariable, self.degree(p, x) > 0)?;
        require(OnlyBaseVariables, self.store.get(p).variables().all(|v| v == x || self.variables().has(v)))
    }

    /// The root `(p k)`.
    pub fn root(&mut self, p: PolyId, k: usize, x: Variable) -> Result<End> {
        self.require_over_base(p, x)?;
        require(Regular, self.is_regular(p, x)?)?;
        let roots = self.roots(p, x)?;
        let missing = || Refusal::malformed(format!("the root must exist, and there are {}", roots.len()));
        Ok(End { poly: p, value: roots.get(k.wrapping_sub(1)).ok_or_else(missing)?.clone() })
    }

    fn leading_keeps_sign(&mut self, p: PolyId, x: Variable) -> Result<bool> {
        let leading = self.store.derive(Derived::LeadingCoefficient, p, x)?;
        self.keeps_sign(leading)
    }

    fn keeps(&mut self, p: PolyId, sign_is_enough: bool) -> Result<bool> {
        if sign_is_enough { self.keeps_sign(p) } else { self.keeps_order(p) }
    }

    fn require_delineable(&mut self, p: PolyId, x: Variable) -> Result<()> {
        require(Regular, self.is_regular(p, x)?)?;
        if self.is_settled(p, x) {
            return Ok(());
        }
        require(DelineableLeading, self.leading_keeps_sign(p, x)?)?;
        if self.degree(p, x) > 1 {
            let discriminant = self.store.derive(Derived::Discriminant, p, x)?;
            require(DelineableDiscriminant, self.keeps(discriminant, self.degree(p, x) == 2)?)?;
        }
        Ok(())
    }

    /// They are the same, or both are settled, or their resultant keeps enough.
    fn are_tied(&mut self, p: PolyId, q: PolyId, x: Variable, sign_is_enough: bool) -> Result<bool> {
        if p == q || self.is_settled(p, x) && self.is_settled(q, x) {
            return Ok(true);
        }
        let resultant = self.store.resultant(p, q, x)?;
        self.keeps(resultant, sign_is_enough)
    }

    pub fn require_linked(&mut self, why: Condition, p: PolyId, q: PolyId, x: Variable) -> Result<()> {
        for each in [p, q] {
            self.require_delineable(each, x).map_err(|refusal| self.store.about(each, refusal))?;
        }
        let tied = self.are_tied(p, q, x, self.degree(p, x) == 1 || self.degree(q, x) == 1);
        tied.and_then(|tied| require(why, tied)).map_err(|refusal| self.store.about(p, self.store.about(q, refusal)))
    }

    /// Checks a cell over this one, and makes it the current cell.
    pub fn open(&mut self, x: Variable, shape: &Shape, first: &[PolyId], second: &[PolyId]) -> Result<()> {
        let ends = shape.ends().into_iter().flatten().map(|end| end.poly);
        let mut listed: Vec<_> = first.iter().chain(second).copied().chain(ends).collect();
        listed.sort_unstable();
        listed.dedup();
        let (mut regular, mut irregular) = (Vec::new(), Vec::new());
        for &p in &listed {
            self.require_over_base(p, x).map_err(|refusal| self.store.about(p, refusal))?;
            if self.is_regular(p, x)? { regular.push(p) } else { irregular.push(p) }
        }
        // These conditions speak only of the base.
        match shape {
            Shape::Section(root) => {
                self.check_section(x, root.poly, &regular)?;
                self.enter(x, root.value.clone(), Some(root.poly), [&listed, second])?;
            }
            Shape::Sector { ends, sample, links } => {
                self.check_sector(x, ends, sample, links, &regular)?;
                self.enter(x, sample.clone(), None, [&listed, second])?;
            }
        }
        // These may use the signs that the new cell keeps.
        for &p in &irregular {
            self.check_irregular(p, x).map_err(|refusal| self.store.about(p, refusal))?;
        }
        for &p in second {
            self.check_order(p, x).map_err(|refusal| self.store.about(p, refusal))?;
        }
        Ok(())
    }

    /// The row "First, not regular".
    fn check_irregular(&mut self, p: PolyId, x: Variable) -> Result<()> {
        require(IrregularLeading, self.leading_keeps_sign(p, x)?)?;
        let rest = self.store.derive(Derived::WithoutLeadingTerm, p, x)?;
        require(IrregularRest, self.keeps_sign(rest)?)
    }

    /// The row "First, regular, on a section of b".
    fn check_section(&mut self, x: Variable, b: PolyId, regular: &[PolyId]) -> Result<()> {
        self.require_delineable(b, x).map_err(|refusal| self.store.about(b, refusal))?;
        for &p in regular {
            let tied = self.are_tied(b, p, x, self.degree(b, x) == 1);
            tied.and_then(|tied| require(SectionResultant, tied)).map_err(|refusal| self.store.about(p, refusal))?;
        }
        Ok(())
    }

    /// The conditions on a sector's ends and links, and the row "First, regular, on a sector".
    fn check_sector(&mut self, x: Variable, ends: &Ends, at: &Real, links: &[Link], regular: &[PolyId]) -> Result<()> {
        let mut joined = Joined::default();
        let of_ends = ends[0].as_ref().zip(ends[1].as_ref()).map(|(a, b)| (EndsLinked, (a.poly, b.poly)));
        for (why, (p, q)) in of_ends.into_iter().chain(links.iter().map(|&link| (LinkLinked, link))) {
            for (each, other) in [(p, q), (q, p)] {
                self.require_over_base(each, x).map_err(|refusal| self.store.about(each, refusal))?;
                joined.entry(each).or_default().push(other);
            }
            self.require_linked(why, p, q, x)?;
        }
        for (end, side) in ends.iter().zip([Less, Greater]) {
            if let Some(end) = end {
                require(SampleBetweenEnds, self.sample.compare(&end.value, at, x)? == side)?;
            }
        }
        let mut nearest = [Nearest::default(), Nearest::default()];
        for &p in regular {
            self.require_delineable(p, x).map_err(|refusal| self.store.about(p, refusal))?;
            let roots = self.roots(p, x)?;
            // Those up to the lower end, and then the first of the others.
            let mut below = 0;
            while below < roots.len() && self.is_beyond(&roots[below], &ends[0], Less, x)? {
                below += 1;
            }
            if let Some(next) = roots.get(below) {
                let is_outside = self.is_beyond(next, &ends[1], Greater, x)?;
                require(NoRootInSector, is_outside).map_err(|refusal| self.store.about(p, refusal))?;
                nearest[1].extend(is_outside.then(|| (p, next.clone())));
            }
            nearest[0].extend(roots[..below].last().map(|root| (p, root.clone())));
        }
        for ((end, nearest), side) in ends.iter().zip(nearest).zip([Less, Greater]) {
            if let Some(end) = end {
                self.check_held(x, end, side, nearest, &joined)?;
            }
        }
        Ok(())
    }

    /// Whether a root is at the end on this side, or further out.
    fn is_beyond(&mut self, root: &Real, end: &Option<End>, side: Ordering, x: Variable) -> Result<bool> {
        let Some(end) = end else { return Ok(false) };
        Ok(self.sample.compare(root, &end.value, x)? != side.reverse())
    }

    /// Follows the links outwards from an end, until each of the nearest roots on its side is held.
    fn check_held(
        &mut self,
        x: Variable,
        end: &End,
        side: Ordering,
        mut loose: Nearest,
        joined: &Joined,
    ) -> Result<()> {
        loose.remove(&end.poly);
        let mut held = vec![(end.poly, end.value.clone())];
        while let Some((q, root_of_q)) = held.pop() {
            for p in joined.get(&q).into_iter().flatten() {
                if let Some(root) = loose.get(p)
                    && self.sample.compare(root, &root_of_q, x)? != side.reverse()
                {
                    held.extend(loose.remove_entry(p));
                }
            }
        }
        loose.keys().try_for_each(|&p| require(NearestRootHeld, false).map_err(|refusal| self.store.about(p, refusal)))
    }

    /// The three rows "Second".
    fn check_order(&mut self, p: PolyId, x: Variable) -> Result<()> {
        if self.sign(p)?.is_ne() {
            return Ok(());
        }
        if !self.is_regular(p, x)? {
            return self.check_derivatives(p);
        }
        if self.is_settled(p, x) {
            return Ok(());
        }
        require(OrderLeading, self.leading_keeps_sign(p, x)?)?;
        if self.degree(p, x) > 1 {
            let discriminant = self.store.derive(Derived::Discriminant, p, x)?;
            require(OrderDiscriminant, self.keeps_order(discriminant)?)?;
        }
        Ok(())
    }

    /// p is not the zero polynomial, so some derivative is a number other than zero.
    fn check_derivatives(&mut self, p: PolyId) -> Result<()> {
        // All derivatives of one order, but for those that are the zero polynomial. All are zero at the sample.
        let mut lower = BTreeSet::from([p]);
        while !lower.is_empty() {
            let mut next = BTreeSet::new();
            for &q in &lower {
                require(LowerDerivatives, self.keeps_sign(q)?)?;
                for v in self.store.get(q).variables().collect::<Vec<_>>() {
                    next.insert(self.store.derive(Derived::Derivative, q, v)?);
                }
            }
            let mut is_least = false;
            for &q in &next {
                if self.sign(q)?.is_ne() {
                    is_least = true;
                    if self.keeps_sign(q)? {
                        return Ok(());
                    }
                }
            }
            if is_least {
                break;
            }
            lower = next;
        }
        require(LeastDerivative, false)
    }
}
