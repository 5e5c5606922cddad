//! Eliminating quantifiers.

use std::sync::Arc;

use crate::control::Watch;
use crate::error::Result;
use crate::method::with_session_under;
use crate::portfolio::in_form;
use crate::problem::{Elimination, Form, Options, Problem};

/// Gives a formula in the free variables that is equivalent to the problem, and has no quantifier.
///
/// The options that pick cells do not apply. The variables may be reordered, except that the
/// cylindrical forms follow [`Problem::variables`].
pub fn eliminate(problem: &Problem, options: &Options, form: Form) -> Result<Elimination> {
    eliminate_under(problem, options, form, &Watch::new(&options.limits))
}

/// As [`eliminate`], as one part of a longer call.
pub(crate) fn eliminate_under(
    problem: &Problem,
    options: &Options,
    form: Form,
    watch: &Watch,
) -> Result<Elimination> {
    with_session_under(problem, options, watch, |formula, session, watch| {
        let (answer, cases) = in_form(&formula, form, session, watch)?;
        Ok(Elimination {
            formula: Arc::new(answer.renamed(problem.variables().len(), &|variable| variable)),
            cases: cases.map(Into::into),
            variables: problem.variables().to_vec(),
            declared: problem.declared.unwrap_or(0),
            booleans: problem.booleans.clone(),
            form,
        })
    })
}
