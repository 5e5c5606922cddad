//! The variables of the space that a problem's solutions lie in.

use super::{Formula, Problem};
use crate::control::with_stack;

impl Problem {
    /// The [variables](Self::variables) without those that occur only under a quantifier of theirs. Cells, components,
    /// paths and plots are in these, and a point that is passed to them has its coordinates in this order.
    pub fn free_variables(&self) -> Vec<String> {
        self.axes().into_iter().map(|variable| self.variables[variable].clone()).collect()
    }

    /// The numbers of the [free variables](Self::free_variables), in ascending order.
    pub(crate) fn axes(&self) -> Vec<usize> {
        let entries = || self.entries.iter().chain(&self.assumptions);
        let mut axes = with_stack(|| {
            // Not `Formula::and`, which would fold away what stands beside a constant.
            let all = Formula::And(entries().filter_map(|entry| entry.formula.as_deref().cloned()).collect());
            let mut axes = self.unbound_variables(&all);
            // With no quantifier to eliminate, the cells are in all the variables that were declared.
            let is_own = |&variable: &usize| variable < self.variables().len();
            let binds_own =
                |node: &Formula| matches!(node, Formula::Quantified(_, bound, _) if bound.iter().any(is_own));
            if !all.nodes().any(binds_own) {
                axes.extend(0..self.declared.unwrap_or(0));
            }
            axes
        });
        let listed = entries().filter(|entry| entry.formula.is_none()).flat_map(|entry| &entry.inputs);
        axes.extend(
            listed.flat_map(|input| input.numerator.support()).filter(|&at| at < self.variables().len()),
        );
        axes.sort_unstable();
        axes.dedup();
        axes
    }
}
