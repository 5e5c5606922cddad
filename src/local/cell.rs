//! One cell around the sample, built level by level from the top (Nalbach and others 2024).
//!
//! The choices are made here: which factor defines a section, and which resultants hold a sector's
//! neighbours off. The rules make any choice sound.

use std::cmp::Ordering;

use super::needs::{Need, Needs};
use super::sample::{Bound, Sample};
use super::table::{Factor, pair};
use crate::algebra::Sign;
use crate::error::{Error, Result};

/// What a cell is in one variable. The factor of each bound is delineable over the cell below, with a
/// leading coefficient that is not zero there.
#[derive(Clone)]
pub(crate) enum Extent {
    Section(Bound),
    /// The lower and upper end, with `None` for an infinite one.
    Sector([Option<Bound>; 2]),
}

/// One level of a cell, before it is projected.
pub(crate) struct Slice {
    pub extent: Extent,
    /// The regular factors of this level, and what each must keep.
    pub regular: Vec<(Factor, Need)>,
    /// For a sector, each factor's nearest root below the sample, and above.
    around: [Vec<Bound>; 2],
    /// What the lower levels must keep, so far.
    below: Needs,
}

impl Slice {
    /// A section on which nothing has to hold.
    pub fn section(bound: Bound) -> Self {
        let around = [Vec::new(), Vec::new()];
        Self { extent: Extent::Section(bound), regular: Vec::new(), around, below: Needs::default() }
    }
}

impl Sample<'_> {
    /// A cell that holds the first `count` coordinates and meets `needs`, from the first variable up.
    pub fn cell(&mut self, count: usize, mut needs: Needs) -> Result<Vec<Extent>> {
        let mut extents = Vec::with_capacity(count);
        for level in (0..count).rev() {
            self.watch.check()?;
            let slice = self.slice(level, needs, None)?;
            extents.push(slice.extent.clone());
            needs = if level > 0 { self.project(slice, true)? } else { Needs::default() };
        }
        extents.reverse();
        Ok(extents)
    }

    /// The widest extent at `level` that meets `needs`, none of which is higher. `on` is a root of a regular
    /// factor at the sample, if its section is enough.
    pub fn slice(&mut self, level: usize, mut below: Needs, on: Option<Bound>) -> Result<Slice> {
        let regular = self.take_regular(level, &mut below)?;
        let mut around = [Vec::new(), Vec::new()];
        let cheaper = regular.iter().take_while(|(p, _)| on.as_ref().is_none_or(|on| *p < on.factor));
        let mut section = on.clone();
        for (p, _) in cheaper {
            if self.sign(p)? == Sign::Zero {
                section = Some(self.own_root(p)?);
                break;
            }
        }
        if let Some(section) = section {
            return Ok(Slice { extent: Extent::Section(section), regular, around, below });
        }
        let mut ends: [Option<Bound>; 2] = [None, None];
        for (p, _) in &regular {
            let mut nearest = [None, None];
            for root in self.roots(p)? {
                let above = self.side(&root)? == Ordering::Less;
                nearest[usize::from(above)] = Some(root);
                if above {
                    break;
                }
            }
            for (side, nearer) in [Ordering::Greater, Ordering::Less].into_iter().enumerate() {
                let Some(root) = nearest[side].take() else { continue };
                let order = ends[side].as_ref().map(|end| self.compare(&root, end)).transpose()?;
                if order.is_none_or(|order| order == nearer) {
                    ends[side] = Some(root.clone());
                }
                around[side].push(root);
            }
        }
        Ok(Slice { extent: Extent::Sector(ends), regular, around, below })
    }

    /// The root that the sample lies on, of a factor that is zero there.
    fn own_root(&mut self, p: &Factor) -> Result<Bound> {
        for root in self.roots(p)? {
            if self.side(&root)? == Ordering::Equal {
                return Ok(root);
            }
        }
        Err(Error::internal("a zero is not a root"))
    }

    /// What must hold below for the slice to meet its needs. Unless it has to be `connected`, the ends of
    /// a sector may cross, and signs are kept wherever it is not empty.
    pub fn project(&mut self, slice: Slice, connected: bool) -> Result<Needs> {
        let Slice { extent, regular, around, below: mut needs } = slice;
        let ends = match extent {
            Extent::Section(Bound { factor: b, .. }) => {
                self.keep_delineable(&b, Need::Sign, &mut needs)?;
                for (p, need) in &regular {
                    if *need == Need::Order {
                        self.keep_delineable(p, Need::Order, &mut needs)?;
                    }
                    self.keep_sign_on(&b, p, &mut needs)?;
                }
                return Ok(needs);
            }
            Extent::Sector(ends) => ends,
        };
        for (p, _) in &regular {
            self.keep_delineable(p, Need::Sign, &mut needs)?;
        }
        let mut linked = Vec::new();
        if let ([Some(lower), Some(upper)], true) = (&ends, connected) {
            self.link(&lower.factor, &upper.factor, &mut needs)?;
            linked.push(pair(&lower.factor, &upper.factor));
        }
        for (side, mut roots) in around.into_iter().enumerate() {
            // Going outwards, each root is held off by the cheapest factor between it and the sample.
            self.sort(&mut roots, side == 1)?;
            for (at, Bound { factor: p, .. }) in roots.iter().enumerate() {
                let nearer = || roots[..at].iter().map(|root| &root.factor);
                if let Some(barrier) = nearer().min()
                    && !nearer().any(|q| linked.contains(&pair(p, q)))
                {
                    self.link(p, barrier, &mut needs)?;
                    linked.push(pair(p, barrier));
                }
            }
        }
        Ok(needs)
    }
}
