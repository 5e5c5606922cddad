//! Keeping signs invariant on the sections of a constraint, by subresultants (Collins 1975, Hong 1990).
//!
//! This asks only for signs of the level below, and only on live cells. So each polynomial may be replaced by
//! any other that has the same zeros there, such as its normal form modulo the equations.

use super::projector::{Found, Projector};
use super::{FactorId, Origin};
use crate::algebra::{Chain, Poly};
use crate::error::Result;

/// The effort allowed for one normal form.
const NORMAL_FORM_STEPS: f64 = 200_000.0;

impl Projector<'_> {
    /// Keeps the degree of a factor constant, and the number of its distinct complex roots.
    pub(super) fn for_roots(&self, id: FactorId) -> Result<Found> {
        let (level, degree, mut found) = (self.poly(id).variable, self.poly(id).degree, Found::new());
        for reductum in self.possible_reducta(id, &mut found)? {
            let complete = reductum.degree(level) == degree;
            let origin = |number| match number {
                0 if complete => Origin::Discriminant(id),
                _ => Origin::Subresultant(id, None),
            };
            let mut chain = None;
            let principal = |number| match number {
                0 => reductum.discriminant(level, self.watch),
                _ => {
                    if chain.is_none() {
                        chain = Some(Chain::new(&reductum, &reductum.derivative(level), level, self.watch)?);
                    }
                    Ok(chain.as_ref().expect("just made").principal(number))
                }
            };
            self.until_not_zero(reductum.degree(level) - 1, principal, origin, &mut found)?;
        }
        Ok(found)
    }

    /// Keeps constant the degree of the gcd of a constraint's factor and another.
    pub(super) fn for_signs(&self, constraint: FactorId, other: FactorId) -> Result<Found> {
        let (f, g, mut found) = (self.poly(constraint), self.poly(other), Found::new());
        for reductum in self.possible_reducta(constraint, &mut Found::new())? {
            let (degree, chain) =
                (reductum.degree(f.variable), Chain::new(&reductum, &g.poly, f.variable, self.watch)?);
            let origin = |number| match number {
                0 if degree == f.degree => Origin::Resultant(constraint, other),
                _ => Origin::Subresultant(constraint, Some(other)),
            };
            // Where the whole chain is zero, the leading coefficient tells whether g divides f or is zero.
            let principal = |number| match number < chain.len() {
                true => Ok(chain.principal(number)),
                false => Ok(g.poly.coefficient(g.variable, g.degree)),
            };
            self.until_not_zero(degree.min(g.degree + 1), principal, origin, &mut found)?;
        }
        Ok(found)
    }

    /// The reducta of positive degree that the factor can become over a live cell. `found` gains the
    /// coefficients that tell them apart.
    fn possible_reducta(&self, id: FactorId, found: &mut Found) -> Result<Vec<Poly>> {
        let (factor, mut reducta) = (self.poly(id), Vec::new());
        let coefficients = factor.poly.coefficients(factor.variable);
        for (power, coefficient) in coefficients.iter().enumerate().rev().filter(|(_, c)| !c.is_zero()) {
            let zeros = self.zeros(coefficient)?;
            if power > 0 && zeros.is_some() {
                reducta.push(factor.poly.reductum(factor.variable, power));
            }
            let last = self.steady.contains(&id) || zeros.as_ref().is_some_and(Vec::is_empty);
            found.push((Origin::Coefficient(id, power), zeros));
            if last {
                break;
            }
        }
        Ok(reducta)
    }

    /// Takes `count` polynomials of which only the first that is not zero matters.
    fn until_not_zero(
        &self,
        count: usize,
        mut poly: impl FnMut(usize) -> Result<Poly>,
        origin: impl Fn(usize) -> Origin,
        found: &mut Found,
    ) -> Result<()> {
        for number in 0..count {
            let zeros = self.zeros(&poly(number)?)?;
            let last = zeros.as_ref().is_some_and(Vec::is_empty);
            found.push((origin(number), zeros));
            if last {
                break;
            }
        }
        Ok(())
    }

    /// Irreducible polynomials that have the zeros of `poly` on the live cells, or `None` if it is zero on all.
    fn zeros(&self, poly: &Poly) -> Result<Option<Vec<Poly>>> {
        let whole = self.simpler(poly)?;
        let whole = whole.as_ref().unwrap_or(poly);
        if whole.is_zero() {
            return Ok(None);
        }
        let mut found = Vec::new();
        for (factor, _) in self.factor(whole, self.region.as_ref())? {
            match self.simpler(&factor)? {
                None => found.push(factor),
                // The normal form of the whole may have run out of effort.
                Some(simpler) if simpler.is_zero() => return Ok(None),
                Some(simpler) => found.extend(
                    self.factor(&simpler, self.region.as_ref())?.into_iter().map(|(factor, _)| factor),
                ),
            }
        }
        Ok(Some(found))
    }

    /// The normal form, if it has a lower main variable or fewer terms.
    pub(super) fn simpler(&self, poly: &Poly) -> Result<Option<Poly>> {
        let Some(basis) = self.basis.filter(|_| !poly.is_constant()) else { return Ok(None) };
        let size = |poly: &Poly| (poly.main_variable(), poly.term_count());
        let normal = self.watch.trial(NORMAL_FORM_STEPS, |watch| basis.reduce(poly, watch))?;
        Ok(normal.filter(|normal| size(normal) < size(poly)))
    }
}
