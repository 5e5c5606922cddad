//! The races of an optimisation.
//!
//! The objective is a variable. Any description of its values that is right at their best end gives the
//! optimum, and several are raced: all the values, all that are at least as bad as some value, a covering that
//! looks only beyond the best value so far, and the values at critical points.

use super::race::race;
use super::table::{Contest, lanes};
use crate::algebra::Poly;
use crate::control::Watch;
use crate::error::{Error, Result};
use crate::method::{Answer, Goal, Question, Session};
use crate::problem::{Formula, Quantifier, Relation};
use crate::real::Model;
use crate::rewrite::opened;

/// Gives an optimal point, or a formula in one variable that is right at the best end of the objective's values.
pub(crate) fn best_value(
    formula: &Formula,
    goal: Goal,
    session: &mut Session<'_>,
    watch: &Watch,
) -> Result<Answer> {
    let range = projected(formula.clone(), goal.variable + 1);
    let range = Question::eliminate(session.simplifier.simplify(&range, watch)?);
    let reached = reached(formula, goal, session);
    let reached = Question::eliminate(session.simplifier.simplify(&reached, watch)?);
    let lanes = lanes(Contest::BestValue { formula, goal, reached: &reached }, session.options);
    Ok(race(lanes, &range, session, watch)?.answer)
}

/// A point of the formula at which the objective is `pinned` to its optimum.
pub(crate) fn optimal_point(
    formula: &Formula,
    goal: Goal,
    pinned: Formula,
    session: &mut Session<'_>,
    watch: &Watch,
) -> Result<Model> {
    // Critical points take part: with a value of high degree, finding the point afresh can be far easier.
    let lanes = lanes(Contest::OptimalPoint { formula, goal }, session.options);
    let optimal = opened(&Formula::and([formula.clone(), pinned]));
    let question = Question::Satisfy(session.simplifier.simplify(&optimal, watch)?);
    let model = race(lanes, &question, session, watch)?.answer.model()?;
    model.ok_or_else(|| Error::internal("no point attains the optimum"))
}

/// Says that some point is at least as good as the variable before the objective.
pub(crate) fn reached(formula: &Formula, goal: Goal, session: &Session<'_>) -> Formula {
    let value = Poly::variable(session.names.len(), goal.variable - 1);
    let objective = Poly::variable(session.names.len(), goal.variable);
    let as_good = Formula::atom(&objective - &value, goal.better().or(Relation::EQUAL));
    projected(Formula::and([formula.clone(), as_good]), goal.variable)
}

/// Quantifies the free variables from `first` on.
fn projected(formula: Formula, first: usize) -> Formula {
    let bound = formula.free_variables().into_iter().filter(|&variable| variable >= first).collect();
    Formula::quantified(Quantifier::Exists, bound, formula)
}
