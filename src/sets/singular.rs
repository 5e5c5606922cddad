//! The points at which relaxing a conjunction's strict relations may not give its closure.
//!
//! Where the gradients of the polynomials that vanish are independent, those polynomials are part of a
//! system of coordinates. So they take all combinations of signs nearby, and the point is a limit point.

use std::collections::BTreeMap;

use crate::algebra::Poly;
use crate::control::{Watch, with_stack};
use crate::error::Result;
use crate::problem::{Formula, Relation};
use crate::solve::Asker;

/// The maximal minors of some gradients that are not zero, by their columns.
type Minors = BTreeMap<Vec<usize>, Poly>;

/// The points of `rim` at which those of `polys` that vanish have dependent gradients.
pub(super) fn singular_points(
    polys: &[&Poly],
    rim: &Formula,
    asker: &Asker<'_>,
    watch: &Watch,
) -> Result<Formula> {
    let empty = Minors::from([(Vec::new(), Poly::one(asker.names.len()))]);
    let mut found = Vec::new();
    extend(polys, rim, &empty, &mut found, asker, watch)?;
    Ok(Formula::or(found))
}

/// Goes through the sets of further polynomials that vanish somewhere in `place`. Those so far vanish on all of it.
fn extend(
    polys: &[&Poly],
    place: &Formula,
    minors: &Minors,
    found: &mut Vec<Formula>,
    asker: &Asker<'_>,
    watch: &Watch,
) -> Result<()> {
    let is_zero = |poly: &Poly| Formula::atom(poly.clone(), Relation::EQUAL);
    for (at, poly) in polys.iter().enumerate() {
        let (place, later) = (Formula::and([place.clone(), is_zero(poly)]), &polys[at + 1..]);
        let minors = with_gradient(minors, poly, watch)?;
        let dependent = Formula::and(std::iter::once(place.clone()).chain(minors.values().map(is_zero)));
        if dependent != Formula::Const(false) && asker.is_satisfiable(dependent.clone(), watch)? {
            found.push(dependent);
        }
        if !later.is_empty() && !minors.is_empty() && asker.is_satisfiable(place.clone(), watch)? {
            with_stack(|| extend(later, &place, &minors, found, asker, watch))?;
        }
    }
    Ok(())
}

/// The minors with one more row, by Laplace's expansion along it.
fn with_gradient(minors: &Minors, poly: &Poly, watch: &Watch) -> Result<Minors> {
    let mut larger = Minors::new();
    for variable in poly.support() {
        let slope = poly.derivative(variable);
        for (columns, minor) in minors {
            watch.spend(1.0)?;
            let Err(place) = columns.binary_search(&variable) else { continue };
            let term = minor.product(&slope, watch)?;
            let columns = [&columns[..place], &[variable], &columns[place..]].concat();
            let sum = larger.entry(columns).or_insert_with(|| Poly::zero(poly.variables()));
            *sum = if place % 2 == 0 { &*sum + &term } else { &*sum - &term };
        }
    }
    larger.retain(|_, minor| !minor.is_zero());
    Ok(larger)
}
