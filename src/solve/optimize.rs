//! Exact optimisation.

use std::sync::Arc;

use super::posed::Posed;
use crate::control::Watch;
use crate::error::{Error, Result};
use crate::method::{Answer, Extreme, check_witness, with_session};
use crate::portfolio::{best_value, equivalent, in_form, optimal_point, reached};
use crate::problem::{Asked, Elimination, Form, Formula, Options, Problem};
use crate::real::Real;
use crate::rewrite::just_beside;

/// Whether a problem has an optimum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// Some point has the best value.
    Attained,
    /// Points come arbitrarily close to a value that none has.
    Approached,
    /// There are points with arbitrarily good values.
    Unbounded,
    /// No point satisfies the formula and lies in the objective's domain.
    Infeasible,
}

impl Status {
    /// The name that the command line uses.
    pub fn name(self) -> &'static str {
        match self {
            Self::Attained => "attained",
            Self::Approached => "approached",
            Self::Unbounded => "unbounded",
            Self::Infeasible => "infeasible",
        }
    }
}

/// The answer of [`optimize`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Optimum {
    /// Whether there is one.
    pub status: Status,
    /// The infimum or supremum, if it is finite.
    pub value: Option<Real>,
    /// Values of the free variables that attain it, if any do.
    pub witness: Option<Vec<(String, Real)>>,
    pub(crate) asked: Asked,
}

/// Finds the infimum or supremum of the objective where the problem is true, over all its free variables.
///
/// The problem must have an objective and no parameters. The options that pick cells do not apply.
pub fn optimize(problem: &Problem, options: &Options) -> Result<Optimum> {
    Watch::run(&options.limits, |_| optimum(problem, options))
}

fn optimum(problem: &Problem, options: &Options) -> Result<Optimum> {
    if !problem.parameters.is_empty() {
        return Err(Error::invalid("with parameters the optimum is a function; ask for `optimal_value`"));
    }
    let asked = Asked::of(problem);
    let Posed { problem: posed, goal, shown } = Posed::new(problem)?;
    with_session(&posed, options, |formula, session, watch| {
        let without = |status, value| Ok(Optimum { status, value, witness: None, asked: asked.clone() });
        let model = match best_value(&formula, goal, session, watch)? {
            Answer::Unsat => return without(Status::Infeasible, None),
            Answer::Sat(model) => model,
            Answer::Formula(values) => match goal.extreme(&values, watch)? {
                Extreme::Infeasible => return without(Status::Infeasible, None),
                Extreme::Unbounded => return without(Status::Unbounded, None),
                Extreme::Finite(limit) if !limit.attained => {
                    return without(Status::Approached, Some(limit.value(watch)?));
                }
                Extreme::Finite(limit) => optimal_point(&formula, goal, limit.pinned(), session, watch)?,
            },
        };
        check_witness(&formula, &model, session.names.len(), watch)?;
        let values = model.values(session.names.len(), watch)?;
        let mut witness =
            shown.into_iter().map(|(name, variable)| (name, values[variable].clone())).collect();
        problem.show_angles(&mut witness)?;
        Ok(Optimum {
            status: Status::Attained,
            value: Some(values[goal.variable].clone()),
            witness: Some(witness),
            asked,
        })
    })
}

/// Gives a formula in the problem's parameters and the variable `value`, which is true just where `value` is
/// the finite infimum or supremum of the objective over the other free variables.
///
/// The cylindrical form has the parameters in their order, and then `value`.
pub fn optimal_value(problem: &Problem, options: &Options, form: Form) -> Result<Elimination> {
    Watch::run(&options.limits, |_| value_function(problem, options, form))
}

fn value_function(problem: &Problem, options: &Options, form: Form) -> Result<Elimination> {
    if form.is_generic() {
        return Err(Error::invalid("an optimum lies on no open cell, so it has no generic form"));
    }
    let asked = Asked::of(problem);
    let Posed { problem, goal, .. } = Posed::new(problem)?;
    let count = goal.variable;
    with_session(&problem, options, |formula, session, watch| {
        let reached = equivalent(&reached(&formula, goal, session), Form::Polynomial, session, watch)?;
        let mut beside = |side| just_beside(&reached, count - 1, side, &mut session.simplifier, watch);
        let edge = Formula::and([beside(goal.worse)?, beside(-goal.worse)?.negated()]);
        let (formula, cases) = in_form(&edge, &Formula::Const(true), form, session, watch)?;
        Ok(Elimination {
            formula: Arc::new(formula.renamed(count, &|variable| variable)),
            cases: cases.map(Into::into),
            variables: problem.variables[..count].to_vec(),
            declared: count,
            booleans: problem.booleans.iter().copied().filter(|&variable| variable < count).collect(),
            angles: Vec::new(),
            form,
            asked,
            is_optimal_value: true,
        })
    })
}
