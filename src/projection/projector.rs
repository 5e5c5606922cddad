//! The factors so far, and adding polynomials to them.

use std::sync::Arc;

use super::{Equation, FactorId, FactorIds, Factored, Factors, Origin, union};
use crate::algebra::Poly;
use crate::control::{Watch, Workers};
use crate::error::Result;
use crate::problem::Projection;
use crate::real::Prepared;
use crate::rewrite::{Basis, Region};

pub(crate) struct Projector<'a> {
    pub factors: Factors,
    pub(super) operator: Projection,
    /// If given, derived factors with no zero in it are left out, and nothing outside it may be lifted over.
    pub(super) region: Option<Region>,
    /// If given, its members are the equations of the tower.
    pub(super) basis: Option<&'a Basis>,
    /// The lowest equation of the tower, which stands for any polynomial that is zero on every live cell.
    pub(super) always_zero: Option<Equation>,
    /// The factors of the current level whose leading coefficient is zero on no live cell but points.
    pub(super) steady: Vec<FactorId>,
    pub(super) watch: &'a Watch,
}

/// Polynomials of the projection, each as its irreducible factors, or `None` if it is zero on every live cell.
pub(super) type Found = Vec<(Origin, Option<Vec<Poly>>)>;

impl<'a> Projector<'a> {
    pub fn new(variables: usize, operator: Projection, region: Option<&Region>, watch: &'a Watch) -> Self {
        Self {
            factors: Factors::new(variables),
            operator,
            region: region.cloned(),
            basis: None,
            always_zero: None,
            steady: Vec::new(),
            watch,
        }
    }

    /// A copy, for one of several attempts.
    pub fn fork(&self, basis: Option<&'a Basis>, watch: &'a Watch) -> Self {
        Self {
            factors: self.factors.clone(),
            region: self.region.clone(),
            basis,
            always_zero: None,
            steady: Vec::new(),
            watch,
            ..*self
        }
    }

    /// Adds the factors of each input polynomial, at their own levels.
    pub fn add_inputs(&mut self, inputs: &[Arc<Poly>], workers: &Workers) -> Result<Vec<Factored>> {
        // An input's sign must be right outside the region too.
        let everywhere = self.region.as_ref().map(|_| Region::default());
        // A zero input is told from a constant by its sign.
        let factor = |input: &Arc<Poly>| match input.is_zero() {
            true => Ok(Vec::new()),
            false => self.factor(input, everywhere.as_ref()),
        };
        let found = workers.map(inputs, self.watch, |_| (), factor)?;
        let add = |(number, (input, found)): (usize, (&Arc<Poly>, Vec<_>))| {
            let add = |(factor, power): (Poly, u32)| {
                Ok((self.factors.add(factor, Origin::Input(number), self.watch)?, power % 2 == 1))
            };
            Ok(Factored {
                sign: input.leading_sign(),
                factors: found.into_iter().map(add).collect::<Result<_>>()?,
            })
        };
        inputs.iter().zip(found).enumerate().map(add).collect()
    }

    /// The irreducible factors, less those that have no zero in `region`. Over all of space, those are positive.
    pub(super) fn factor(&self, poly: &Poly, region: Option<&Region>) -> Result<Vec<(Poly, u32)>> {
        let mut kept = Vec::new();
        for (factor, power) in poly.factors(self.watch)? {
            if !region.map_or(Ok(false), |region| region.has_no_zero(&factor, self.watch))? {
                kept.push((factor, power));
            }
        }
        Ok(kept)
    }

    /// From now on, only cells in this box are lifted over, if one is given.
    pub fn confine(&mut self, region: Option<&Region>) {
        self.region = region.cloned().or(self.region.take());
    }

    /// Whether the polynomial is shown to have no zero that is lifted over.
    pub fn has_no_zero(&self, poly: &Poly) -> Result<bool> {
        self.region.as_ref().unwrap_or(&Region::default()).has_no_zero(poly, self.watch)
    }

    /// Adds a polynomial of degree 1 in one variable, whose leading coefficient is positive.
    pub fn add_fence(&mut self, fence: Poly) -> Result<FactorId> {
        self.factors.add(fence, Origin::Fence, self.watch)
    }

    /// Adds the factors of a member of the basis.
    pub fn add_equation(&mut self, poly: &Poly) -> Result<Equation> {
        let found = self.factor(poly, self.region.as_ref())?.into_iter().map(|(factor, _)| factor).collect();
        Ok(union(self.record(Origin::Basis, Some(found))?))
    }

    /// Adds the factors of the resultant of two different factors of one level.
    pub fn add_resultant(&mut self, first: FactorId, second: FactorId) -> Result<FactorIds> {
        if let Some(known) = self.factors.resultant(first, second) {
            return Ok(known.into());
        }
        let (p, q) = (self.poly(first), self.poly(second));
        let found = self.factor(&p.poly.resultant(&q.poly, p.variable, self.watch)?, self.region.as_ref())?;
        self.record(
            Origin::Resultant(first, second),
            Some(found.into_iter().map(|(factor, _)| factor).collect()),
        )
    }

    /// Adds one entry of [`Found`], and gives the factors that must be invariant for it.
    pub(super) fn record(&mut self, origin: Origin, found: Option<Vec<Poly>>) -> Result<FactorIds> {
        let Some(found) = found else {
            if let Some(equation) = &self.always_zero {
                self.factors.record(origin, equation[..].into(), self.watch)?;
            }
            return Ok(FactorIds::new());
        };
        let ids: FactorIds = found
            .into_iter()
            .map(|poly| self.factors.add(poly, origin, self.watch))
            .collect::<Result<_>>()?;
        self.factors.record(origin, ids.clone(), self.watch).map(|()| ids)
    }

    pub(super) fn poly(&self, factor: FactorId) -> &Prepared {
        &self.factors[factor].poly
    }
}
