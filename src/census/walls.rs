//! Polynomials in the parameters between whose zeros the number of solutions stays the same.

use super::reduction::System;
use crate::algebra::Poly;
use crate::control::{Watch, with_stack};
use crate::error::Result;
use crate::problem::{Formula, Relation};
use crate::systems::{Factors, Family, Hermite};

/// What holds of one system for most values of the parameters.
pub(super) struct Generic {
    /// The conditions with a Gröbner basis for the equations. It has the system's solutions off the walls and the contents.
    pub formula: Formula,
    /// Off these its count is locally constant, even across the contents.
    pub walls: Factors,
    pub contents: Factors,
}

/// Theorems 4 and 5 of `docs/systems.md`. `None` if there are infinitely many complex solutions for most values.
pub(super) fn generic(system: &System, ring: usize, watch: &Watch) -> Result<Option<Generic>> {
    let Some(mut family) = Family::new(&system.equations, &system.unknowns, ring, watch)? else {
        return Ok(None);
    };
    let mut factors = Factors::default();
    if family.degree() > 0 {
        for atom in system.conditions.atoms() {
            factors.add(&atom.poly, watch)?;
        }
    }
    let (conditions, plain) = factors
        .0
        .into_iter()
        .partition(|poly| system.unknowns.iter().any(|&unknown| poly.degree(unknown) > 0));
    let conditions: Vec<Poly> = conditions;
    let mut walls = Hermite::new(&mut family, watch).walls(&conditions)?;
    walls.extend(&Factors(plain));
    let basis = family.basis().into_iter().map(|poly| Formula::atom(poly, Relation::EQUAL));
    Ok(Some(Generic {
        formula: Formula::and(basis.chain([system.conditions.clone()])),
        walls,
        contents: family.contents,
    }))
}

/// Polynomials such that a system has one count on each connected set where their signs are invariant.
///
/// Each wall becomes an equation and one of its parameters an unknown, which gives the walls within it, one layer
/// down. This is Theorem 6 of `docs/systems.md`.
pub(super) struct Strata<'a> {
    pub system: &'a System,
    pub ring: usize,
    pub found: &'a mut Factors,
}

impl Strata<'_> {
    /// Adds the walls in the remaining `parameters` within the zeros of the `walls`, whose `promoted` parameters are
    /// now unknowns. Says whether that could be done, as it cannot with infinitely many complex solutions.
    pub fn descend(
        &mut self,
        walls: &[Poly],
        promoted: &[usize],
        parameters: &[usize],
        watch: &Watch,
    ) -> Result<bool> {
        let stratum = System {
            unknowns: promoted.to_vec(),
            equations: walls.to_vec(),
            conditions: Formula::Const(true),
        };
        let whole = System {
            unknowns: [&self.system.unknowns, promoted].concat(),
            equations: [&self.system.equations, walls].concat(),
            conditions: self.system.conditions.clone(),
        };
        if parameters.is_empty() {
            // Each cell here is one point, where the count is taken anyway.
            return Ok(Family::new(walls, promoted, self.ring, watch)?.is_some());
        }
        let mut inner = Factors::default();
        for system in [stratum, whole] {
            let Some(generic) = generic(&system, self.ring, watch)? else { return Ok(false) };
            inner.extend(&generic.walls);
            inner.extend(&generic.contents);
        }
        self.found.extend(&inner);
        for wall in inner.0 {
            let variable = wall
                .support()
                .min_by_key(|&variable| wall.degree(variable))
                .expect("a factor has a variable");
            let others: Vec<_> = parameters.iter().copied().filter(|&other| other != variable).collect();
            let (walls, promoted) = ([walls, &[wall]].concat(), [promoted, &[variable]].concat());
            if !with_stack(|| self.descend(&walls, &promoted, &others, watch))? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
