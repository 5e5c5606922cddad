//! Preconditioning a conjunction by a Gröbner basis of its equations (Wilson, Bradford and Davenport 2012).

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::groebner::Basis;
use super::linear::equations;
use crate::algebra::Poly;
use crate::control::Watch;
use crate::error::Result;
use crate::problem::{Atom, Formula, Relation};

/// A basis with infinitely many zeros replaces the equations only if it has at most this many times their terms.
const GROWTH: usize = 2;

/// An equivalent formula, with a basis that eliminates the `bound` variables one by one. `None` if there are not two
/// equations, or if it takes more than `steps`. The formula has no quantifier.
pub(crate) fn triangular(
    formula: &Formula,
    bound: &[usize],
    steps: f64,
    watch: &Watch,
) -> Result<Option<Formula>> {
    let given: Vec<_> = equations(formula).map(|atom| &*atom.poly).collect();
    if given.len() < 2 {
        return Ok(None);
    }
    let (mut upper, free): (Vec<_>, Vec<_>) =
        formula.free_variables().into_iter().partition(|variable| bound.contains(variable));
    // The highest are solved for, so they are those of low degree that the other atoms need least.
    upper.sort_by_cached_key(|&variable| {
        let degree = given.iter().map(|poly| poly.degree(variable)).filter(|&degree| degree > 0).min();
        let is_constant = given.iter().any(|poly| poly.support().eq([variable]));
        let uses = formula.atoms().map(|atom| atom.poly.degree(variable)).sum::<usize>();
        Reverse((degree.is_none(), is_constant, degree, uses))
    });
    let blocks: Vec<_> = std::iter::once(free).chain(upper.iter().map(|&variable| vec![variable])).collect();
    let Some(basis) = Basis::new(&given, &blocks, steps, watch)? else { return Ok(None) };

    let mut members = basis.polys();
    let terms: usize = given.iter().map(|poly| poly.term_count()).sum();
    let replaces = basis.is_finite() || members.iter().map(Poly::term_count).sum::<usize>() <= GROWTH * terms;
    if !replaces {
        let mut useful = Vec::new();
        for member in members.into_iter().filter(|member| member.term_count() <= GROWTH * terms) {
            let mut own = member.support().filter(|variable| bound.contains(variable)).peekable();
            let is_solved =
                |variable| member.degree(variable) == 1 && member.coefficient(variable, 1).is_constant();
            if own.peek().is_none()
                || member.is_univariate()
                || own.any(is_solved)
                || !matches!(member.factors(watch)?[..], [(_, 1)])
            {
                useful.push(member);
            }
        }
        members = useful;
    }
    let (equal, mut members) = (|poly| Formula::atom(poly, Relation::EQUAL), members.into_iter());
    let mut parts = Vec::new();
    // Each root then has its minimal polynomial.
    if basis.is_finite()
        && let Some(first) = members.next()
    {
        parts.push(Formula::or(first.factors(watch)?.into_iter().map(|(factor, _)| equal(factor))));
    }
    parts.extend(members.map(equal));
    for part in formula.conjuncts() {
        if equations(part).next().is_none() {
            parts.push(
                watch
                    .trial(steps / 8.0, |watch| reduced(part, &basis, watch))?
                    .unwrap_or_else(|| part.clone()),
            );
        } else if !replaces {
            parts.push(part.clone());
        }
    }
    Ok(Some(Formula::and(parts)))
}

/// Gives atoms their normal forms, where those are shorter.
fn reduced(formula: &Formula, basis: &Basis, watch: &Watch) -> Result<Formula> {
    let normal = |atom: &Atom| basis.reduce(&atom.poly, watch).map(|form| (atom.poly.clone(), form));
    let forms = formula.atoms().map(normal).collect::<Result<FxHashMap<_, _>>>()?;
    Ok(formula.map_atoms(&mut |atom| match forms.get(&atom.poly) {
        Some(form)
            if atom.root.is_none() && (form.is_constant() || form.term_count() < atom.poly.term_count()) =>
        {
            Formula::atom(form.clone(), atom.relation)
        }
        _ => Formula::Atom(atom.clone()),
    }))
}
