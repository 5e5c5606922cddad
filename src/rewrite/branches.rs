//! Taking a formula apart into conjunctions, each with equations of its own.

use super::linear::equations;
use super::simplify::Simplifier;
use crate::control::Watch;
use crate::error::Result;
use crate::problem::Formula;

/// The cases of the formula if it is a disjunction, or else those of a conjunct whose cases all have an equation in
/// the unknowns. If `disjoint`, each leaves out those before it.
pub(crate) fn equation_cases(formula: &Formula, unknowns: &[usize], disjoint: bool) -> Option<Vec<Formula>> {
    let has_equation = |case: &Formula| {
        equations(case).any(|atom| atom.poly.support().any(|variable| unknowns.contains(&variable)))
    };
    let mut conjuncts = formula.conjuncts().to_vec();
    let is_alone = conjuncts.len() == 1;
    let at = conjuncts
        .iter()
        .position(|part| matches!(part, Formula::Or(cases) if is_alone || cases.iter().all(has_equation)))?;
    let mut branches = Vec::new();
    for case in conjuncts.remove(at).children() {
        branches.push(Formula::and(conjuncts.iter().chain([case]).cloned()));
        if disjoint {
            conjuncts.push(case.negated());
        }
    }
    Some(branches)
}

/// Conjunctions whose disjunction is the formula. They may overlap unless they are to be `disjoint`.
pub(crate) fn branches(
    formula: &Formula,
    disjoint: bool,
    simplifier: &mut Simplifier,
    watch: &Watch,
) -> Result<Vec<Formula>> {
    let (mut open, mut found) = (vec![formula.clone()], Vec::new());
    while let Some(formula) = open.pop() {
        watch.check()?;
        let formula = simplifier.simplify(&formula, watch)?;
        match equation_cases(&formula, &formula.free_variables(), disjoint) {
            Some(cases) => open.extend(cases.into_iter().rev()),
            None if formula == Formula::Const(false) => {}
            None => {
                watch.reserve(formula.atom_count() * size_of::<Formula>(), "the cases of a formula")?;
                found.push(formula);
            }
        }
    }
    Ok(found)
}
