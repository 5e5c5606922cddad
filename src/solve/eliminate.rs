//! Eliminating quantifiers.

use std::sync::Arc;

use super::inner::Asker;
use crate::census::{all_real, with_counts};
use crate::control::{Watch, with_stack};
use crate::error::Result;
use crate::method::{Session, with_session_under};
use crate::portfolio::{in_form, polished};
use crate::problem::{Asked, Elimination, Form, Formula, Options, Problem};

/// Gives a formula in the free variables that is equivalent to the problem, and has no quantifier.
/// It may say anything where an [assumption](Problem::assume) is false.
///
/// The options that pick cells do not apply. The variables may be reordered, except that the
/// cylindrical forms follow [`Problem::variables`].
pub fn eliminate(problem: &Problem, options: &Options, form: Form) -> Result<Elimination> {
    Watch::run(&options.limits, |watch| {
        Ok(Elimination { asked: Asked::of(problem), ..eliminate_under(problem, options, form, watch)? })
    })
}

/// As [`eliminate`], as one part of a longer call.
pub(crate) fn eliminate_under(
    problem: &Problem,
    options: &Options,
    form: Form,
    watch: &Watch,
) -> Result<Elimination> {
    let angles = problem.angles_of_answer(form)?;
    let mut guard = with_stack(|| problem.check_assumptions().map(|()| problem.assumption()))?;
    if with_stack(|| guard.has_quantifier() || guard.has_root()) {
        guard = Asker { names: &problem.variables, options }.eliminate(guard, Form::Polynomial, watch)?;
    }
    with_session_under(&problem.unassumed(), options, watch, |formula, session, watch| {
        let guard = guard.renamed(session.names.len(), &|variable| variable);
        let guard = session.simplifier.simplify(&guard, watch)?;
        let by_race = |formula: &Formula, session: &mut Session<'_>, watch: &Watch| {
            let (answer, cases) = in_form(formula, &guard, form, session, watch)?;
            let answer = if form.is_cylindrical() {
                answer
            } else {
                polished(answer, formula, &guard, session, watch)?
            };
            Ok((answer, cases))
        };
        let is_plain = !form.is_cylindrical() && guard == Formula::Const(true);
        let (answer, cases) = if is_plain && let Some(minors) = all_real(&formula, session, watch)? {
            (minors, None)
        } else {
            with_counts(&formula, false, session, watch, by_race)?
        };
        Ok(Elimination {
            formula: Arc::new(answer.renamed(problem.variables().len(), &|variable| variable)),
            cases: cases.map(Into::into),
            variables: problem.variables().to_vec(),
            declared: problem.declared.unwrap_or(0),
            booleans: problem.booleans.clone(),
            angles,
            form,
            asked: Asked::default(),
            is_optimal_value: false,
        })
    })
}
