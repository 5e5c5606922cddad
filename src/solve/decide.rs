//! Deciding a sentence, with a witness or a counterexample.

use crate::census::with_counts;
use crate::error::Result;
use crate::method::with_session;
use crate::portfolio::satisfy;
use crate::problem::names::is_hidden;
use crate::problem::{Asked, Formula, Options, Problem, Quantifier};
use crate::real::Real;

/// The answer of [`decide`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decision {
    /// Whether the problem is true.
    pub truth: bool,
    /// Values for the free variables and those of the outer `exists` that make it true, or for those of
    /// the outer `forall` that make it false. `None` if no values could show the answer.
    pub witness: Option<Vec<(String, Real)>>,
    pub(crate) asked: Asked,
}

/// Decides whether the problem is true. Free variables count as existential.
///
/// The options that pick cells do not apply, and the variables may be reordered.
pub fn decide(problem: &Problem, options: &Options) -> Result<Decision> {
    with_session(problem, options, |formula, session, watch| {
        let free = formula.free_variables();
        let universal = free.is_empty() && matches!(formula, Formula::Quantified(Quantifier::Forall, ..));
        let formula = if universal { formula.negated() } else { formula };
        let Some(model) = with_counts(&formula, true, session, watch, satisfy)?.model else {
            return Ok(Decision { truth: universal, witness: None, asked: Asked::of(problem) });
        };

        // A variable that nothing mentions may take any value, and a model is expected to give it one.
        let mut shown = vec![!universal; session.names.len()];
        for node in formula.nodes() {
            if let Formula::Quantified(_, bound, _) = node {
                bound.iter().for_each(|&variable| shown[variable] = false);
            }
        }
        let mut outer = &formula;
        while let Formula::Quantified(Quantifier::Exists, bound, body) = outer {
            bound.iter().for_each(|&variable| shown[variable] = true);
            outer = body;
        }
        let values = model.values(session.names.len(), watch)?;
        let named = problem.variables.iter().cloned().zip(values).zip(shown);
        let mut witness: Vec<_> =
            named.filter(|((name, _), shown)| *shown && !is_hidden(name)).map(|(pair, _)| pair).collect();
        problem.show_angles(&mut witness)?;
        let witness = Some(witness).filter(|witness| !witness.is_empty());
        Ok(Decision { truth: !universal, witness, asked: Asked::of(problem) })
    })
}
