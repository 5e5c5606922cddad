//! Reading the best value off a formula in one variable.

use std::sync::Arc;

use rug::Rational;

use crate::algebra::{Poly, Sign};
use crate::control::Watch;
use crate::error::{Error, Result};
use crate::problem::{Atom, Formula, Relation, RootOf};
use crate::real::{Line, Model, Ordinal, Point, Prepared, Real};

/// A rational bound on an optimum is right to about this many bits after the point.
const NEARBY_BITS: u32 = 6;

/// The variable that stands for the objective, and the side on which its values are worse.
#[derive(Clone, Copy)]
pub(crate) struct Goal {
    pub variable: usize,
    pub worse: Sign,
}

pub(crate) enum Extreme {
    Infeasible,
    Unbounded,
    Finite(Limit),
}

/// The infimum or supremum of a set of values.
pub(crate) struct Limit {
    goal: Goal,
    poly: Arc<Poly>,
    /// Which root of `poly` it is.
    ordinal: Ordinal,
    pub attained: bool,
    /// A worse value, with no root between them, and whether the set has the values between.
    next: (Rational, bool),
}

impl Goal {
    pub fn better(self) -> Relation {
        Relation::only(-self.worse)
    }

    /// The objective is better than `value`.
    pub fn beats(self, ring: usize, value: &Rational) -> Formula {
        Formula::atom(Poly::with_root(ring, self.variable, value), self.better())
    }

    /// The best end of the set that a formula describes. It has one variable at most, and no quantifier.
    pub fn extreme(self, values: &Formula, watch: &Watch) -> Result<Extreme> {
        let atoms: Vec<_> = values.atoms().collect();
        let polys = atoms.iter().map(|atom| Prepared::new(atom.poly.renamed(1, |_| 0)));
        let line = Line::over(polys, &Point::ORIGIN, watch)?;
        let rows = line.signs();
        let holds = |cell: usize| {
            let mut columns = 0..;
            let mut truth = |Atom { relation, root, .. }: &Atom| {
                let column = columns.next().unwrap_or_default();
                let Some(root) = root else { return relation.holds(rows[cell][column]) };
                let mut sections = (0..rows.len()).filter(|&at| rows[at][column] == Sign::Zero);
                let section = sections.nth(root.ordinal.index());
                section.map_or(root.if_missing, |section| relation.holds(cell.cmp(&section).into()))
            };
            evaluate(values, &mut truth)
        };
        let mut cells = Vec::from_iter(0..rows.len());
        if self.worse == Sign::Negative {
            cells.reverse();
        }
        let (first, attained) = match cells.iter().position(|&cell| holds(cell)) {
            None => return Ok(Extreme::Infeasible),
            Some(0) => return Ok(Extreme::Unbounded),
            Some(at) => (at - (at + 1) % 2, at % 2 == 1),
        };
        let ((column, index), after) = (line.definition(cells[first]), cells[first + 1]);
        let sample = line.sample(after, watch)?.given_rational();
        let root = line.section(cells[first] / 2);
        let (sample, root) = sample.zip(root).ok_or_else(|| Error::internal("a line has lost a cell"))?;
        let (below, above) = root.flanks(NEARBY_BITS, watch)?;
        let next = if self.worse == Sign::Positive { sample.min(above) } else { sample.max(below) };
        let poly = &atoms[column].poly;
        Ok(Extreme::Finite(Limit {
            goal: self,
            poly: Arc::new(poly.renamed(poly.variables(), |_| self.variable)),
            ordinal: Ordinal::of_index(index),
            attained,
            next: (next, holds(after)),
        }))
    }
}

/// Asks for the truth of every atom, in order.
fn evaluate(formula: &Formula, truth: &mut impl FnMut(&Atom) -> bool) -> bool {
    match formula {
        Formula::Const(value) => *value,
        Formula::Atom(atom) => truth(atom),
        Formula::And(parts) => parts.iter().fold(true, |all, part| all & evaluate(part, truth)),
        _ => formula.children().iter().fold(false, |any, part| any | evaluate(part, truth)),
    }
}

impl Limit {
    pub fn value(&self, watch: &Watch) -> Result<Real> {
        let mut model = Model::default();
        model.set_root(0, Arc::new(self.poly.renamed(1, |_| 0)), self.ordinal);
        Ok(model.values(1, watch)?.swap_remove(0))
    }

    /// A rational bound that this value and all better ones keep.
    pub fn nearby(&self) -> Formula {
        self.goal.beats(self.poly.variables(), &self.next.0)
    }

    /// Holds for this value, and for no other of its set.
    pub fn pinned(&self) -> Formula {
        let equation = self.next.1.then(|| Formula::atom(self.poly.clone(), Relation::EQUAL));
        Formula::and(equation.into_iter().chain([self.nearby()]))
    }

    /// Holds for just the better values.
    pub fn beaten(&self) -> Formula {
        if self.poly.total_degree() == 1 {
            return Formula::atom(self.poly.clone(), self.goal.better().times(self.poly.leading_sign()));
        }
        let root = RootOf { variable: self.goal.variable, ordinal: self.ordinal, if_missing: false };
        Formula::root_atom(self.poly.clone(), self.goal.better(), root)
    }
}
