//! Trying the cells of one line after another. That is complete for the last variable, and for variables
//! that have equations in those before them. The formula has no quantifier or root.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::algebra::{Poly, Sign};
use crate::control::{Watch, with_stack};
use crate::error::{Error, Result};
use crate::problem::{Atom, Formula, Relation};
use crate::real::{Line, Model};

/// The line of one variable, cut by the atoms that have no later one.
struct Level<'a> {
    model: &'a Model,
    formula: &'a Formula,
    variable: usize,
    later: &'a [usize],
    columns: FxHashMap<&'a Poly, usize>,
    polys: Vec<Arc<Poly>>,
    line: Line,
    rows: Vec<Vec<Sign>>,
}

/// Extends a model to the variables of `order`, so that it satisfies the formula.
pub(super) fn extend_model(
    model: &Model,
    formula: &Formula,
    order: &[usize],
    watch: &Watch,
) -> Result<Option<Model>> {
    let (Some(ring), [variable, later @ ..]) = (formula.ring(), order) else {
        return Ok((*formula == Formula::Const(true)).then(|| model.clone()));
    };
    let level = Level::new(model, formula, ring, *variable, later, watch)?;
    // Sectors first, for their rational values.
    for cell in (0..level.rows.len()).step_by(2).chain((1..level.rows.len()).step_by(2)) {
        if let Some(found) = with_stack(|| level.search(cell, watch))? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// The values of the first variable that extend to solutions, if it has an equation of its own.
pub(super) fn values(formula: &Formula, order: &[usize], watch: &Watch) -> Result<Formula> {
    let (Some(ring), [variable, later @ ..]) = (formula.ring(), order) else { return Ok(formula.clone()) };
    let (start, mut values) = (Model::default(), Vec::new());
    let level = Level::new(&start, formula, ring, *variable, later, watch)?;
    for cell in (1..level.rows.len()).step_by(2) {
        if level.search(cell, watch)?.is_none() {
            continue;
        }
        let mut parts =
            vec![Formula::atom(level.polys[level.line.definition(cell).0].clone(), Relation::EQUAL)];
        for (sector, relation) in [(cell - 1, Relation::GREATER), (cell + 1, Relation::LESS)] {
            let end = level.line.sample(sector, watch)?.given_rational();
            let end = end.ok_or_else(|| Error::internal("a sample is not rational"))?;
            parts.push(Formula::atom(Poly::with_root(ring, *variable, &end), relation));
        }
        values.push(Formula::and(parts));
    }
    Ok(Formula::or(values))
}

impl<'a> Level<'a> {
    fn new(
        model: &'a Model,
        formula: &'a Formula,
        ring: usize,
        variable: usize,
        later: &'a [usize],
        watch: &Watch,
    ) -> Result<Self> {
        let (mut columns, mut polys) = (FxHashMap::default(), Vec::new());
        for Atom { poly, .. } in
            formula.atoms().filter(|atom| later.iter().all(|&at| atom.poly.degree(at) == 0))
        {
            columns.entry(&**poly).or_insert_with(|| {
                polys.push(poly.clone());
                polys.len() - 1
            });
        }
        let line = model.line(variable, &polys, ring, watch)?;
        watch.spend((line.len() * polys.len()) as f64 / 100.0)?;
        Ok(Self { model, formula, variable, later, columns, polys, rows: line.signs(), line })
    }

    fn search(&self, cell: usize, watch: &Watch) -> Result<Option<Model>> {
        watch.spend(self.formula.atom_count() as f64)?;
        watch.check()?;
        let rest = self.formula.map_atoms(&mut |atom| match self.columns.get(&*atom.poly) {
            Some(&column) => Formula::Const(atom.relation.holds(self.rows[cell][column])),
            None => Formula::Atom(atom.clone()),
        });
        if rest == Formula::Const(false) {
            return Ok(None);
        }
        let mut next = self.model.clone();
        if cell.is_multiple_of(2) {
            next.set_rational(self.variable, self.line.sample(cell, watch)?);
        } else {
            let (column, index) = self.line.definition(cell);
            next.set_root(self.variable, self.polys[column].clone(), index as u32 + 1);
        }
        extend_model(&next, &rest, self.later, watch)
    }
}
