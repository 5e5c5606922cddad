//! The volume of a set, or an integral over it.
//!
//! Only the open [cells] count. Polynomials are integrated [exactly](exact) between polynomial bounds. What
//! is left is analytic inside each cell, and is [enclosed](enclose). Where that is too slow, it is also
//! [estimated](estimate), and the answer says so.

mod answer;
mod cells;
mod cube;
mod enclose;
mod estimate;
mod exact;
mod gauss;
mod numerical;
mod region;
mod tail;
mod taylor;

pub use answer::{Finiteness, Measure};

use rug::Rational;

use super::space::Space;
use crate::algebra::{Ball, Enclosure, Poly};
use crate::control::{Watch, Workers};
use crate::error::{Error, Result};
use crate::plan::order;
use crate::problem::names::is_hidden;
use crate::problem::{
    Form, Formula, Options, OrderHeuristic, Problem, Quantifier, Relation, check_variable_count,
};
use crate::real::{Allowance, Real};
use crate::solve::Asker;
use cells::Integral;
use exact::Reduced;
use numerical::Found;

const MAX_DIGITS: u32 = 100_000;

/// The effort for the cells in each further order of the variables.
const ORDER_STEPS: f64 = 50_000.0;

/// Finds the volume of the solution set in the space of its free variables, or the integral of a term over it,
/// to `digits` digits after the point.
///
/// The options that pick cells do not apply, and the variables may be reordered. It fails if the
/// integrand is undefined on an open part of the set.
pub fn measure(
    problem: &Problem,
    options: &Options,
    integrand: Option<&str>,
    digits: u32,
) -> Result<Measure> {
    if digits > MAX_DIGITS {
        return Err(Error::invalid(format!("digits must be from 0 to {MAX_DIGITS}, not {digits}")));
    }
    Watch::run(&options.limits, |watch| {
        let workers = &Workers::new(options.threads)?;
        let (integral, mut reduced) =
            in_best_order(&posed(problem, options, integrand, watch)?, options, workers, watch)?;
        let mut has_one_sign = integrand.is_none() || integral.dimension == 1;
        loop {
            if reduced.is_infinite {
                return Ok(Measure::without_value(Finiteness::Unbounded));
            }
            // A quarter of the last digit, shared among the pieces and the exact part.
            let target =
                -(i64::from(digits) * 3322 / 1000 + 4 + i64::from((reduced.pieces.len() + 1).ilog2()));
            let found =
                numerical::integrate(&integral, &reduced.pieces, target, has_one_sign, workers, watch)?;
            if found.iter().any(|found| matches!(found, Found::Infinite)) {
                return Ok(Measure::without_value(Finiteness::Unbounded));
            }
            if !found.iter().any(|found| matches!(found, Found::NeedsSigns)) {
                let exact = reduced.exact_part(&options.limits, watch)?;
                let mut measure = total(&exact, &found, integrand.is_none(), target, digits)?;
                measure.exact = found.is_empty().then(|| exact.under(&Allowance::inherited(&options.limits)));
                return Ok(measure);
            }
            has_one_sign = true;
            reduced = Reduced::new(integral.cells(true, workers, watch)?, watch)?;
        }
    })
}

fn posed(problem: &Problem, options: &Options, integrand: Option<&str>, watch: &Watch) -> Result<Integral> {
    if let Some(name) = problem.parameters.first() {
        return Err(Error::invalid(format!(
            "a measure cannot be a function of the parameter `{name}`; give it a value, or leave out `parameters`"
        )));
    }
    let formula = problem.formula();
    let space = Space::of(problem, &formula)?;
    let dimension = space.names.len();
    if dimension == 0 {
        return Err(Error::invalid("there is nothing to measure, since the problem has no free variable"));
    }
    check_variable_count(dimension + 1)?;
    let set = space.describe(formula, Form::Generic, problem, options, watch)?;
    let under = match integrand {
        Some(term) => under(term, &space, problem, options, watch)?,
        None => Formula::atom(
            &Poly::variable(dimension + 1, dimension) - &Poly::one(dimension + 1),
            Relation::LESS,
        ),
    };
    Ok(Integral { dimension, set: set.renamed(dimension + 1, &|axis| axis), under })
}

/// Says, nearly everywhere, that one more variable is less than the term.
fn under(term: &str, space: &Space, problem: &Problem, options: &Options, watch: &Watch) -> Result<Formula> {
    let mut read = problem.clone();
    read.minimize(term)?;
    let objective = read.objective.ok_or_else(|| Error::internal("no integrand was read"))?;
    let (names, value, level) = (&objective.variables, objective.value, objective.variables.len());
    check_variable_count(level + 1)?;
    let axis = |variable: usize| space.names.iter().position(|name| *name == names[variable]);
    let is_foreign =
        |&variable: &usize| variable != value && axis(variable).is_none() && !is_hidden(&names[variable]);
    if let Some(variable) = objective.graph.free_variables().into_iter().find(is_foreign) {
        return Err(Error::invalid(format!(
            "the integrand has `{}`, which is no free variable of the set",
            names[variable]
        )));
    }
    let is_less =
        Formula::atom(&Poly::variable(level + 1, level) - &Poly::variable(level + 1, value), Relation::LESS);
    let body = Formula::and([objective.graph.renamed(level + 1, &|variable| variable), is_less]);
    let asker = Asker { names: &[&names[..], &["level'".into()]].concat(), options };
    let answer =
        asker.eliminate(Formula::quantified(Quantifier::Exists, vec![value], body), Form::Generic, watch)?;
    let dimension = space.names.len();
    Ok(answer.renamed(dimension + 1, &|variable| {
        if variable == level { dimension } else { axis(variable).unwrap_or(0) }
    }))
}

/// The heuristic's order, unless one that is quickly tried leaves less to numerical work.
fn in_best_order(
    integral: &Integral,
    options: &Options,
    workers: &Workers,
    watch: &Watch,
) -> Result<(Integral, Reduced)> {
    let given: Vec<_> = (0..integral.dimension).collect();
    let polys = integral.set.atoms().map(|atom| &*atom.poly);
    let chosen = order::choose(polys, std::slice::from_ref(&given), &[], options.order, watch)?;
    let chosen = chosen.unwrap_or_else(|| given.clone());
    let reduce = |order: &[usize], workers: &Workers, watch: &Watch| {
        let integral = integral.reordered(order);
        let reduced = Reduced::new(integral.cells(false, workers, watch)?, watch)?;
        Ok((integral, reduced))
    };
    let mut best = reduce(&chosen, workers, watch)?;
    let cost = |reduced: &Reduced| {
        let most = reduced.pieces.iter().map(|piece| piece.sides.len()).max();
        (!reduced.is_exact(), most, reduced.pieces.len())
    };
    // The rotations and their reverses, which in three variables are all the orders.
    let mut tried = vec![chosen];
    for turn in 0..2 * given.len() {
        let mut order = given.clone();
        order.rotate_left(turn / 2);
        if turn % 2 == 1 {
            order.reverse();
        }
        if options.order == OrderHeuristic::Given || best.1.is_exact() || tried.contains(&order) {
            continue;
        }
        let other = watch.trial(ORDER_STEPS, |watch| reduce(&order, &Workers::NONE, watch))?;
        if let Some(other) = other.filter(|other| cost(&other.1) < cost(&best.1)) {
            best = other;
        }
        tried.push(order);
    }
    Ok(best)
}

fn total(exact: &Real, found: &[Found], is_volume: bool, target: i64, digits: u32) -> Result<Measure> {
    let (lower, upper) = exact.enclosure(-target as u32)?;
    let (mut estimate, mut bounds) = (Some((lower.clone(), Rational::new())), Some((lower, upper)));
    for found in found {
        let Found::Value { enclosure, estimate: own } = found else { continue };
        bounds = bounds.zip(enclosure.as_ref()).map(|((lower, upper), ball)| {
            let (middle, radius) = (ball.to_rational(), ball.radius().to_rational());
            let least = Rational::from(&middle - &radius);
            (lower + if is_volume { least.max(Rational::new()) } else { least }, upper + middle + radius)
        });
        // Where nothing is proved, an estimate that has not settled may be of an infinite integral.
        let own = own
            .as_ref()
            .filter(|own| enclosure.is_some() || own.error < (own.value.magnitude() - 16).max(target + 1));
        estimate = estimate.zip(own).map(|((value, error), own)| {
            (value + own.value.to_rational(), error + Ball::power_of_two(own.error.max(target)).to_rational())
        });
    }
    Measure::approximate(bounds, estimate, digits)
}
