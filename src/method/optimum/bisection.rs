//! Showing that a formula has no solution in its box, by interval arithmetic on ever smaller parts.

use crate::algebra::{Enclosure, Interval};
use crate::control::Watch;
use crate::error::Result;
use crate::problem::{Formula, Relation};
use crate::real::{Coordinate, Prepared};
use crate::rewrite::Region;

/// A box that has been halved this often for each variable is taken to hold a solution.
const HALVINGS: usize = 16;

/// Whether the atoms among the conjuncts are shown to contradict each other. They must bound each variable.
pub(super) fn is_refuted(formula: &Formula, watch: &Watch) -> Result<bool> {
    let Some(ring) = formula.ring() else { return Ok(*formula == Formula::Const(false)) };
    let region = Region::of(formula.conjuncts());
    let variables = formula.free_variables();
    let mut whole = vec![(0.0, 0.0); ring];
    for &variable in &variables {
        let Some(ends) = region.ends(variable) else { return Ok(false) };
        let [lower, upper] = ends.map(|end| Coordinate::rational(end.clone()).interval().bounds());
        whole[variable] = (lower.0, upper.1);
    }
    if whole.iter().any(|side| !(side.1 - side.0).is_finite() || side.0 > side.1) {
        return Ok(false);
    }
    let mut atoms = Vec::new();
    for part in formula.conjuncts().iter().filter(|part| Region::bound(part).is_none()) {
        if let Formula::Atom(atom) = part
            && atom.root.is_none()
        {
            atoms.push((Prepared::new((*atom.poly).clone()), atom.relation));
        }
    }
    let mut pending = vec![(whole, 0)];
    'boxes: while let Some((sides, depth)) = pending.pop() {
        watch.check()?;
        let intervals: Vec<_> = sides.iter().map(|&(lower, upper)| Interval::between(lower, upper)).collect();
        for (poly, relation) in &atoms {
            watch.spend(1.0 + poly.poly.term_count() as f64 / 20.0)?;
            let sign = poly.interval_on(&intervals)?.strict_sign();
            if sign.is_some_and(|sign| relation.and(Relation::only(sign)) == Relation::NEVER) {
                continue 'boxes;
            }
        }
        if depth == HALVINGS * variables.len() {
            return Ok(false);
        }
        let variable = variables[depth % variables.len()];
        let (lower, upper) = sides[variable];
        let middle = lower + (upper - lower) / 2.0;
        for half in [(lower, middle), (middle, upper)] {
            let mut sides = sides.clone();
            sides[variable] = half;
            pending.push((sides, depth + 1));
        }
    }
    Ok(true)
}
