//! The points of some cells as one formula.

use super::{Cell, Decomposition};
use crate::control::{Watch, with_stack};
use crate::error::Result;
use crate::problem::{Formula, Relation};

impl Decomposition {
    /// A formula that is true just where a point lies in one of the cells. Its variables are numbered by level.
    /// Cells over one base share its conditions.
    pub(crate) fn union(&self, watch: &Watch) -> Result<Formula> {
        self.union_from(0, &self.cells, watch)
    }

    /// `cells` are in index order, and agree below `level`.
    fn union_from(&self, level: usize, cells: &[Cell], watch: &Watch) -> Result<Formula> {
        let context = &self.sub_cad.context;
        if level == context.dimension() {
            return Ok(Formula::Const(!cells.is_empty()));
        }
        let mut cases = Vec::new();
        for run in cells.chunk_by(|a, b| a.0.steps()[level].index == b.0.steps()[level].index) {
            watch.check()?;
            let step = run[0].0.steps()[level];
            let relations: &[_] =
                if step.is_section() { &[Relation::EQUAL] } else { &[Relation::GREATER, Relation::LESS] };
            let bounds = step.bounds.iter().zip(relations);
            let bounds = bounds.filter_map(|(&bound, &relation)| context.bound_atom(level, bound, relation));
            let above = with_stack(|| self.union_from(level + 1, run, watch))?;
            cases.push(Formula::and(bounds.chain([above])));
        }
        Ok(Formula::or(cases))
    }
}
