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
        let mut is_axis = vec![true; self.variables.len()];
        for node in entries().flat_map(|entry| &entry.formula).flat_map(|formula| formula.nodes()) {
            if let Formula::Quantified(_, bound, _) = node {
                for &variable in bound {
                    is_axis[variable] = false;
                }
            }
        }
        if is_axis.contains(&false) {
            for entry in entries() {
                let free = match &entry.formula {
                    Some(formula) if formula.has_quantifier() => with_stack(|| formula.free_variables()),
                    // A polynomial as written may have a variable that the formula has lost.
                    formula => {
                        let atoms = formula.iter().flat_map(|formula| formula.atoms()).map(|atom| &atom.poly);
                        let inputs = entry.inputs.iter().map(|input| &input.numerator);
                        atoms.chain(inputs).flat_map(|poly| poly.support()).collect()
                    }
                };
                for variable in free {
                    is_axis[variable] = true;
                }
            }
        }
        (0..self.variables().len()).filter(|&variable| is_axis[variable]).collect()
    }
}
