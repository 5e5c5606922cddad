//! Removing a variable that a linear equation determines.

use std::sync::Arc;

use super::binders::bound_variables;
use crate::algebra::Poly;
use crate::control::Watch;
use crate::error::{Error, Result};
use crate::problem::{Atom, Formula, MAX_DEGREE, Relation};

/// Substitution is left to the CAD where one polynomial could grow past this.
const MAX_BYTES: f64 = 50e6;

/// The conjuncts that are polynomial equations.
pub(crate) fn equations(formula: &Formula) -> impl Iterator<Item = &Atom> {
    formula.conjuncts().iter().filter_map(|part| match part {
        Formula::Atom(atom @ Atom { relation: Relation::EQUAL, root: None, .. }) => Some(atom),
        _ => None,
    })
}

/// A conjunct `slope * variable + rest = 0`.
pub(crate) struct Linear {
    pub variable: usize,
    pub poly: Arc<Poly>,
    pub slope: Poly,
    rest: Poly,
}

impl Linear {
    /// The conjunct that is cheapest to solve for a variable that `allowed` accepts. Constant slopes come first,
    /// and others only if `any_slope`.
    pub fn find(formula: &Formula, any_slope: bool, allowed: impl Fn(usize) -> bool) -> Option<Self> {
        Self::find_where(formula, |variable, slope| allowed(variable) && (any_slope || slope.is_constant()))
    }

    /// As [`find`](Self::find), for a test of the variable and its slope.
    pub fn find_where(formula: &Formula, suits: impl Fn(usize, &Poly) -> bool) -> Option<Self> {
        let mut candidates = Vec::new();
        for Atom { poly, .. } in equations(formula) {
            for (variable, degree) in poly.degrees().into_iter().enumerate() {
                let slope = (degree == 1).then(|| poly.coefficient(variable, 1));
                candidates.extend(
                    slope.filter(|slope| suits(variable, slope)).map(|slope| (poly, variable, slope)),
                );
            }
        }
        if candidates.is_empty() {
            return None;
        }
        let atoms: Vec<_> = formula.atoms().map(|atom| (atom, atom.poly.degrees())).collect();
        let others = |poly: &Arc<Poly>, variable: usize| {
            let poly = poly.clone();
            let degrees = atoms.iter().map(move |(atom, degrees)| (atom, degrees[variable] as usize));
            degrees.filter(move |(atom, degree)| *degree > 0 && atom.poly != poly)
        };
        candidates.sort_by_cached_key(|(poly, variable, slope)| {
            let degrees: usize = others(poly, *variable).map(|(_, degree)| degree).sum();
            (!slope.is_constant(), degrees * poly.total_degree() * poly.term_count() + slope.term_count())
        });
        let (poly, variable, slope) = candidates.into_iter().find(|&(poly, variable, _)| {
            others(poly, variable).all(|(atom, degree)| {
                atom.root.is_none()
                    && degree * poly.total_degree() <= MAX_DEGREE
                    && poly.resultant_bytes(&atom.poly, variable) <= MAX_BYTES
            })
        })?;
        // The same polynomial may also stand in a root.
        let in_root = formula.atoms().any(|atom| atom.root.is_some() && atom.poly == *poly);
        (!in_root).then(|| Self { variable, poly: poly.clone(), slope, rest: poly.coefficient(variable, 0) })
    }

    /// The formula where the slope is not zero, without the variable.
    pub fn solved(&self, formula: &Formula, watch: &Watch) -> Result<Formula> {
        if bound_variables(formula).any(|variable| self.poly.degree(variable) > 0) {
            return Err(Error::internal("a substitution would capture a bound variable"));
        }
        for atom in formula.atoms().filter(|atom| atom.poly.degree(self.variable) > 0) {
            watch.spend(5.0 + self.poly.resultant_bytes(&atom.poly, self.variable) / 200.0)?;
        }
        let value = -&self.rest;
        let substituted = formula.try_map_atoms(|atom| match atom.poly.degree(self.variable) {
            0 => Result::Ok(Formula::Atom(atom.clone())),
            degree => {
                // Clearing the denominators multiplied by a power of the slope, which must be even to keep the sign.
                let poly = atom.poly.compose(self.variable, &value, &self.slope, watch)?;
                Ok(Formula::atom(if degree % 2 == 1 { &poly * &self.slope } else { poly }, atom.relation))
            }
        })?;
        Ok(Formula::and([Formula::atom(self.slope.clone(), Relation::UNEQUAL), substituted]))
    }

    /// The formula where the slope is zero.
    pub fn degenerate(&self, formula: &Formula) -> Formula {
        let others = formula.map_atoms(&mut |atom| match atom.poly == self.poly {
            true => Formula::atom(self.rest.clone(), atom.relation),
            false => Formula::Atom(atom.clone()),
        });
        Formula::and([Formula::atom(self.slope.clone(), Relation::EQUAL), others])
    }
}
