//! Taking a formula with parameters apart into systems of equations in few unknowns.

use crate::algebra::{Poly, Sign};
use crate::control::{Watch, with_stack};
use crate::error::Result;
use crate::problem::Formula;
use crate::rewrite::{Linear, Region, Simplifier, equation_cases, equations};

/// A conjunction, with the unknowns that it is counted over.
pub(super) struct System {
    pub unknowns: Vec<usize>,
    pub equations: Vec<Poly>,
    /// The other conjuncts.
    pub conditions: Formula,
}

/// Appends systems that between them have as many solutions as the formula, for all values of the parameters.
///
/// An unknown goes if an equation gives it linearly, with a slope that the bounds keep from zero.
pub(super) fn systems(
    formula: &Formula,
    unknowns: &[usize],
    found: &mut Vec<System>,
    simplifier: &mut Simplifier,
    watch: &Watch,
) -> Result<()> {
    watch.check()?;
    let formula = simplifier.simplify(formula, watch)?;
    let region = Region::of(formula.conjuncts());
    let is_solvable = |variable, slope: &Poly| {
        unknowns.contains(&variable) && (slope.is_constant() || !region.signs(slope).holds(Sign::Zero))
    };
    if let Some(linear) = Linear::find_where(&formula, is_solvable) {
        let others: Vec<_> = unknowns.iter().copied().filter(|&unknown| unknown != linear.variable).collect();
        return with_stack(|| systems(&linear.solved(&formula, watch)?, &others, found, simplifier, watch));
    }
    if let Some(cases) = equation_cases(&formula, unknowns, true) {
        return cases
            .iter()
            .try_for_each(|case| with_stack(|| systems(case, unknowns, found, simplifier, watch)));
    }
    if formula != Formula::Const(false) {
        watch.reserve(formula.atoms().map(|atom| 64 + atom.poly.bytes()).sum(), "the cases of a formula")?;
        let conditions = formula.conjuncts().iter().filter(|part| equations(part).next().is_none());
        found.push(System {
            unknowns: unknowns.to_vec(),
            equations: equations(&formula).map(|atom| Poly::clone(&atom.poly)).collect(),
            conditions: Formula::and(conditions.cloned()),
        });
    }
    Ok(())
}
