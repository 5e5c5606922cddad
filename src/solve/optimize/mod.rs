//! Exact optimisation.
//!
//! The objective becomes a variable. Any description of its values that is right at their best end gives the
//! optimum, and several are raced: all the values, all that are at least as bad as some value, a covering that
//! looks only beyond the best value so far, and the values at critical points.

mod bisection;
mod critical;
mod extreme;
mod posed;

use std::sync::Arc;

use self::critical::Critical;
use self::extreme::{Extreme, Goal};
use self::posed::Posed;
use super::eliminate::{equivalent, in_form};
use super::method::Method;
use super::portfolio::{Lane, algebraic, allowed, descent, lanes};
use super::race::race;
use super::search::Optimising;
use super::session::{Answer, Question, Session, with_session};
use crate::algebra::Poly;
use crate::control::Watch;
use crate::error::{Error, Result};
use crate::problem::{self, Elimination, Form, Formula, Options, Problem, Quantifier, Relation};
use crate::real::Real;
use crate::rewrite::{just_beside, opened};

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
}

/// Finds the infimum or supremum of the objective where the problem is true, over all its free variables.
///
/// The problem must have an objective and no parameters. The options that pick cells do not apply.
pub fn optimize(problem: &Problem, options: &Options) -> Result<Optimum> {
    if !problem.parameters.is_empty() {
        return Err(Error::invalid("with parameters the optimum is a function; ask for `optimal_value`"));
    }
    let Posed { problem, goal, shown } = Posed::new(problem)?;
    with_session(&problem, options, |formula, session, watch| {
        let without = |status, value| Ok(Optimum { status, value, witness: None });
        let model = match search(&formula, goal, session, watch)? {
            Answer::Model(None) => return without(Status::Infeasible, None),
            Answer::Model(model) => model,
            Answer::Formula(values) => match goal.extreme(&values, watch)? {
                Extreme::Infeasible => return without(Status::Infeasible, None),
                Extreme::Unbounded => return without(Status::Unbounded, None),
                Extreme::Finite(limit) if !limit.attained => {
                    return without(Status::Approached, Some(limit.value(watch)?));
                }
                Extreme::Finite(limit) => {
                    // With a value of high degree, finding the point afresh can be far easier.
                    let mut lanes = lanes(options);
                    lanes.push(critical(&formula, goal, options));
                    let optimal = opened(&Formula::and([formula, limit.pinned()]));
                    let question = Question::Satisfy(session.simplifier.simplify(&optimal, watch)?);
                    race(allowed(lanes, options), &question, session, watch)?.answer.model()?
                }
            },
        };
        let model = model.ok_or_else(|| Error::internal("no point attains the optimum"))?;
        let values = model.values(session.names.len(), watch)?;
        let witness = shown.into_iter().map(|(name, variable)| (name, values[variable].clone())).collect();
        Ok(Optimum {
            status: Status::Attained,
            value: Some(values[goal.variable].clone()),
            witness: Some(witness),
        })
    })
}

/// Gives a formula in the problem's parameters and the variable `value`, which is true just where `value` is
/// the finite infimum or supremum of the objective over the other free variables.
///
/// The cylindrical form has the parameters in their order, and then `value`.
pub fn optimal_value(problem: &Problem, options: &Options, form: Form) -> Result<Elimination> {
    if form.is_generic() {
        return Err(Error::invalid("an optimum lies on no open cell, so it has no generic form"));
    }
    let Posed { problem, goal, .. } = Posed::new(problem)?;
    let count = goal.variable;
    with_session(&problem, options, |formula, session, watch| {
        let reached = equivalent(&reached(&formula, goal, session), Form::Polynomial, session, watch)?;
        let mut beside = |side| just_beside(&reached, count - 1, side, &mut session.simplifier, watch);
        let edge = Formula::and([beside(goal.worse)?, beside(-goal.worse)?.negated()]);
        let (formula, cases) = in_form(&edge, form, session, watch)?;
        Ok(Elimination {
            formula: Arc::new(formula.renamed(count, &|variable| variable)),
            cases: cases.map(Into::into),
            variables: problem.variables[..count].to_vec(),
            declared: count,
            booleans: problem.booleans.iter().copied().filter(|&variable| variable < count).collect(),
            form,
        })
    })
}

/// Quantifies the free variables from `first` on.
fn projected(formula: Formula, first: usize) -> Formula {
    let bound = formula.free_variables().into_iter().filter(|&variable| variable >= first).collect();
    Formula::quantified(Quantifier::Exists, bound, formula)
}

/// Some point is at least as good as the variable before the objective.
fn reached(formula: &Formula, goal: Goal, session: &Session<'_>) -> Formula {
    let [value, objective] =
        [goal.variable - 1, goal.variable].map(|at| Poly::variable(session.names.len(), at));
    let as_good = Formula::atom(&objective - &value, goal.better().or(Relation::EQUAL));
    projected(Formula::and([formula.clone(), as_good]), goal.variable)
}

fn critical(formula: &Formula, goal: Goal, options: &Options) -> Lane {
    let method = Box::new(Critical { formula: formula.clone(), goal, inner: algebraic(options) });
    Lane { choice: problem::Method::Critical, methods: vec![method] }
}

/// Gives an optimal point, or a formula in one variable that is right at the best end of the objective's values.
fn search(formula: &Formula, goal: Goal, session: &mut Session<'_>, watch: &Watch) -> Result<Answer> {
    let [range, reached] = [projected(formula.clone(), goal.variable + 1), reached(formula, goal, session)]
        .map(|formula| {
            let formula = session.simplifier.simplify(&formula, watch)?;
            Ok(Question::Eliminate { formula, guard: Formula::Const(true), generic: false })
        });
    let (range, reached): (Question, Question) = (range?, reached?);
    let options = session.options;
    let own = vec![
        descent(options, goal.worse),
        Lane {
            choice: problem::Method::Search,
            methods: vec![Box::new(Optimising::new(formula, goal.variable, goal.worse))],
        },
    ];
    let instead = |Lane { choice, methods }| {
        let ask = |inner| Box::new(Instead { question: reached.clone(), inner }) as _;
        Lane { choice, methods: Vec::into_iter(methods).map(ask).collect() }
    };
    // The descent does all that a covering of the values would, and the search does not eliminate.
    let others = || {
        lanes(options)
            .into_iter()
            .filter(|lane| !matches!(lane.choice, problem::Method::Local | problem::Method::Search))
    };
    let all = own.into_iter().chain(others()).chain(others().map(instead));
    Ok(race(
        allowed(all.chain([critical(formula, goal, options)]).collect(), options),
        &range,
        session,
        watch,
    )?
    .answer)
}

/// Answers a question of its own.
struct Instead {
    question: Question,
    inner: Box<dyn Method>,
}

impl Method for Instead {
    fn name(&self) -> String {
        format!("{}/reached", self.inner.name())
    }

    fn attempt(&mut self, _: &Question, session: &mut Session<'_>, watch: &Watch) -> Result<Option<Answer>> {
        self.inner.attempt(&self.question, session, watch)
    }
}
