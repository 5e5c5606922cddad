//! The space that a problem's solution set lies in.

use crate::control::Watch;
use crate::error::{Error, Result};
use crate::problem::{Form, Formula, Options, Problem};
use crate::solve::Asker;

/// The variables of a problem that are free, or are declared and not used.
pub(crate) struct Space {
    pub names: Vec<String>,
    /// The problem's number for each.
    numbers: Vec<usize>,
}

impl Space {
    /// `formula` is in the problem's ring.
    pub fn of(problem: &Problem, formula: &Formula) -> Result<Self> {
        problem.refuse_free_angles()?;
        let numbers = problem.unbound_variables(formula);
        if let Some(&variable) = numbers.iter().find(|&&variable| problem.is_boolean(variable)) {
            return Err(Error::invalid(format!(
                "`{}` is a truth value, so the solutions are no set in real space",
                problem.variables[variable]
            )));
        }
        Ok(Self {
            names: numbers.iter().map(|&variable| problem.variables[variable].clone()).collect(),
            numbers,
        })
    }

    /// A formula of the problem's ring in this space, with no quantifier or root.
    pub fn describe(
        &self,
        formula: Formula,
        form: Form,
        problem: &Problem,
        options: &Options,
        watch: &Watch,
    ) -> Result<Formula> {
        let formula = match formula.has_quantifier() || formula.has_root() {
            true => Asker { names: &problem.variables, options }.eliminate(formula, form, watch)?,
            false => formula,
        };
        Ok(formula
            .renamed(self.names.len(), &|variable| self.numbers.partition_point(|&number| number < variable)))
    }

    /// A formula of this space in the problem's ring.
    pub fn restore(&self, formula: &Formula, problem: &Problem) -> Formula {
        formula.renamed(problem.variables.len(), &|axis| self.numbers[axis])
    }
}
