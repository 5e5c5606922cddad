//! Eliminating a problem's own quantifiers, so that its cells are those of the set in its free variables.

use super::inner::Asker;
use crate::control::Watch;
use crate::error::{Error, Result};
use crate::problem::{Entry, Form, Options, Problem};

/// The problem in its [free variables](Problem::free_variables) alone. It has no assumptions, and binds
/// a variable of its own. Each formula with a quantifier is replaced by an equivalent one, and its polynomials by that one's.
pub(super) fn in_free_variables(problem: &Problem, options: &Options, watch: &Watch) -> Result<Problem> {
    let axes = problem.axes();
    let axis_of = |variable: usize| axes.partition_point(|&axis| axis < variable);
    let options = Options { threads: options.threads, ..Options::default() };
    let asker = Asker { names: &problem.variables, options: &options };
    let mut entries = Vec::new();
    for entry in &problem.entries {
        let mut used = entry.constraints.iter().flat_map(|constraint| constraint.support());
        if let Some(bound) = used.find(|variable| !axes.contains(variable)) {
            return Err(Error::invalid(format!(
                "a declared constraint has the bound variable `{}`, but the cells are in the free variables",
                problem.variables[bound]
            )));
        }
        let mut entry = match entry.formula.as_deref() {
            Some(formula) if formula.has_quantifier() => {
                let answer = asker.eliminate(formula.clone(), Form::Polynomial, watch)?;
                Entry { constraints: entry.constraints.clone(), ..Entry::of(answer) }
            }
            _ => entry.clone(),
        };
        // A quantifier may have been folded away, and have left its polynomials behind.
        entry.inputs.retain(|input| input.numerator.support().all(|variable| axes.contains(&variable)));
        entries.push(entry.renamed(axes.len(), &axis_of));
    }
    let booleans = problem.booleans.iter().filter(|variable| axes.contains(variable));
    Ok(Problem {
        variables: problem.free_variables(),
        declared: problem.declared.map(axis_of),
        entries,
        booleans: booleans.map(|&variable| axis_of(variable)).collect(),
        ..Problem::default()
    })
}
