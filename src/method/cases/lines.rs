//! Trying the cells of one line after another, which is complete for the last variable.

use std::sync::Arc;

use indexmap::IndexSet;

use crate::algebra::Poly;
use crate::control::Watch;
use crate::error::Result;
use crate::problem::Formula;
use crate::real::{Model, Ordinal};

/// Extends a model to one more variable, so that it satisfies a formula without quantifiers or roots.
pub(super) fn extend_model(
    model: &Model,
    formula: &Formula,
    variable: usize,
    watch: &Watch,
) -> Result<Option<Model>> {
    let Some(ring) = formula.ring() else {
        return Ok((*formula == Formula::Const(true)).then(|| model.clone()));
    };
    let columns: IndexSet<&Arc<Poly>, rustc_hash::FxBuildHasher> =
        formula.atoms().map(|atom| &atom.poly).collect();
    let polys: Vec<Arc<Poly>> = columns.iter().copied().cloned().collect();
    let line = model.line(variable, &polys, ring, watch)?;
    watch.spend((line.len() * polys.len()) as f64 / 100.0)?;
    let rows = line.signs();
    // Sectors first, for their rational values.
    for cell in (0..rows.len()).step_by(2).chain((1..rows.len()).step_by(2)) {
        watch.spend(formula.atom_count() as f64)?;
        watch.check()?;
        let truth = formula.map_atoms(&mut |atom| {
            Formula::Const(
                columns
                    .get_index_of(&atom.poly)
                    .is_some_and(|column| atom.relation.holds(rows[cell][column])),
            )
        });
        if truth == Formula::Const(false) {
            continue;
        }
        let mut model = model.clone();
        if cell.is_multiple_of(2) {
            model.set_rational(variable, line.sample(cell, watch)?);
        } else {
            let (column, index) = line.definition(cell);
            model.set_root(variable, polys[column].clone(), Ordinal::of_index(index));
        }
        return Ok(Some(model));
    }
    Ok(None)
}
