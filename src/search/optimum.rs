//! Optimising by search. The objective is the first variable, so the cell around any solution gives a whole
//! interval of values that solutions have. The search then goes on beyond it, and there are only so many cells.

use super::nlsat::{Nlsat, NlsatStyle};
use super::order::{VariableOrder, variables};
use super::task::{Engine, Finding, Task};
use crate::algebra::Sign;
use crate::control::Watch;
use crate::error::Result;
use crate::problem::{Circuit, Formula, Wire};

pub(crate) struct Optimisation {
    task: Task,
    nlsat: Nlsat,
}

impl Optimisation {
    /// `worse` is the side on which the objective's values are worse.
    pub fn new(
        circuit: Circuit,
        ring: usize,
        assertion: Wire,
        objective: usize,
        worse: Sign,
        watch: &Watch,
    ) -> Result<Self> {
        let task = Task::new(circuit, ring, assertion, Vec::new())?;
        let style =
            NlsatStyle { order: VariableOrder::Degree, defers: true, adapts: false, cells_only: false };
        let others = variables(&task, style.order).into_iter().filter(|&variable| variable != objective);
        let mut nlsat =
            Nlsat::in_order(&task, style, [objective].into_iter().chain(others).collect(), watch)?;
        nlsat.reached = Some((worse, Formula::Const(false)));
        Ok(Self { task, nlsat })
    }

    /// The values that are no better than that of some solution. After a stop, it may be called again.
    pub fn run(&mut self, watch: &Watch) -> Result<Formula> {
        let finding = self.nlsat.run(&self.task, watch)?;
        Ok(match (finding, &self.nlsat.reached) {
            (Finding::Unsat(_), Some((_, reached))) => reached.clone(),
            _ => Formula::Const(true),
        })
    }
}
