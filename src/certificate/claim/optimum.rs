//! The claims of an optimisation.

use rug::Rational;

use super::text::{Text, apply, binders, quantified};
use super::{Claim, EQUIVALENCE, no_objective};
use crate::control::Watch;
use crate::error::{Error, Result};
use crate::problem::{Formula, Problem};
use crate::real::Real;
use crate::solve::{Optimum, Status};
use crate::syntax::{smtlib_polynomial, smtlib_symbol};

/// The objective's values, in the terms of a script.
struct Values {
    /// The free variables, but for the parameters.
    point: Vec<String>,
    /// Stands for the objective.
    objective: String,
    /// That the point is feasible, and that the objective has that value there.
    feasible: String,
    /// The relation of a better value to a worse.
    better: &'static str,
}

impl Values {
    fn new(problem: &Problem, text: &mut Text) -> Result<Self> {
        let goal = problem.objective.as_ref().ok_or_else(no_objective)?;
        let objective = smtlib_symbol(&text.fresh("objective"));
        let mut graph_symbols = text.symbols(&goal.variables);
        graph_symbols[goal.value] = objective.clone();
        let parameters = text.symbols(&problem.parameters);
        let mut point = Vec::new();
        let mut parts = Vec::new();
        for (formula, symbols) in
            [(&problem.formula(), text.symbols(&problem.variables)), (&goal.graph, graph_symbols)]
        {
            for symbol in formula.free_variables().into_iter().map(|variable| &symbols[variable]) {
                if *symbol != objective && !parameters.contains(symbol) && !point.contains(symbol) {
                    point.push(symbol.clone());
                }
            }
            parts.push(text.term(formula, &symbols));
        }
        Ok(Self {
            point,
            objective,
            feasible: apply("and", parts),
            better: if goal.maximize { ">" } else { "<" },
        })
    }

    /// That the objective has a value of which `condition` holds.
    fn some(&self, condition: &str) -> String {
        let variables = self.point.iter().chain([&self.objective]);
        quantified("exists", variables, format!("(and {} {condition})", self.feasible))
    }

    fn some_beats(&self, bound: &str) -> String {
        self.some(&format!("({} {} {bound})", self.better, self.objective))
    }

    fn some_equals(&self, bound: &str) -> String {
        self.some(&format!("(= {} {bound})", self.objective))
    }

    /// That every number worse than `value` is beaten. `other` is a new symbol.
    fn come_near(&self, value: &str, other: &String) -> String {
        quantified(
            "forall",
            [other],
            format!("(=> ({} {value} {other}) {})", self.better, self.some_beats(other)),
        )
    }
}

/// The variables of the problem and its objective.
fn variables(problem: &Problem) -> impl Iterator<Item = &String> {
    let of_objective = problem.objective.iter().flat_map(|goal| {
        goal.variables.iter().enumerate().filter(|&(at, _)| at != goal.value).map(|(_, name)| name)
    });
    problem.variables.iter().chain(of_objective)
}

impl Claim {
    /// That the optimum is as the answer says. Its negation is unsatisfiable.
    pub fn of_optimum(problem: &Problem, optimum: &Optimum, watch: &Watch) -> Result<Self> {
        let mut text = Text::new(&["is-value"], variables(problem));
        let values = Values::new(problem, &mut text)?;
        let value_name = text.fresh("value");
        let value = smtlib_symbol(&value_name);
        let other = smtlib_symbol(&text.fresh("bound"));
        let for_some =
            |fact: String| quantified("exists", [&value], format!("(and (is-value {value}) {fact})"));
        let for_each =
            |fact: String| quantified("forall", [&value], format!("(=> (is-value {value}) {fact})"));
        let none_better = format!("(not {})", values.some_beats(&value));
        let facts = match optimum.status {
            Status::Infeasible => vec![format!("(not {})", values.some("true"))],
            Status::Unbounded => vec![quantified("forall", [&other], values.some_beats(&other))],
            Status::Attained => {
                let variables = [&value, &values.objective].into_iter().chain(&values.point);
                let attains =
                    format!("(and (is-value {value}) (= {} {value}) {})", values.objective, values.feasible);
                vec![quantified("exists", variables, attains), for_each(none_better)]
            }
            Status::Approached => vec![
                for_some("true".into()),
                for_each(none_better),
                for_each(format!("(not {})", values.some_equals(&value))),
                for_each(values.come_near(&value, &other)),
            ],
        };
        let mut script = text.definitions();
        if matches!(optimum.status, Status::Attained | Status::Approached) {
            let number = optimum.value.as_ref().ok_or_else(|| Error::invalid("the optimum has no value"))?;
            script += &format!(
                "(define-fun is-value {} Bool {})\n",
                binders([&value]),
                is_number(&value, number, watch)?
            );
        }
        script += &format!("(assert (not {}))\n", apply("and", facts));
        let mut claim = Self::new(script, false, watch)?
            .with_witness(&text, optimum.witness.as_deref().unwrap_or_default());
        if let Some(number) = &optimum.value {
            claim.witness.push((value_name, number.clone()));
            if optimum.status == Status::Attained {
                claim.witness.push((values.objective.trim_matches('|').into(), number.clone()));
            }
        }
        Ok(claim)
    }

    /// That the answer is true just where its last variable is the optimum for those values of the parameters.
    pub fn of_optimal_value(
        problem: &Problem,
        answer: &Formula,
        ring: &[String],
        watch: &Watch,
    ) -> Result<Self> {
        let (value, parameters) = ring.split_last().ok_or_else(no_objective)?;
        let mut text = Text::new(&EQUIVALENCE, parameters.iter().chain(variables(problem)));
        let values = Values::new(problem, &mut text)?;
        // A variable of the problem may have the same name as the optimum.
        let mut ring = ring.to_vec();
        ring[parameters.len()] = text.alias(value);
        let free = text.symbols(&ring);
        let value = &free[parameters.len()];
        let other = smtlib_symbol(&text.fresh("bound"));
        let question =
            format!("(and (not {}) {})", values.some_beats(value), values.come_near(value, &other));
        Self::of_question(text, None, &question, free.clone(), answer, &ring, watch)
    }
}

/// Says that the variable is this number: the root of its minimal polynomial in an interval that has no other.
fn is_number(variable: &str, number: &Real, watch: &Watch) -> Result<String> {
    let (poly, _) = number.as_root(watch)?;
    let equation = format!("(= {} 0)", smtlib_polynomial(&poly, &|_| variable.into()));
    if poly.degree(0) == 1 {
        return Ok(equation);
    }
    let (lower, upper) = number.isolating_interval()?;
    Ok(format!("(and {equation} (<= {} {variable} {}))", rational(lower), rational(upper)))
}

fn rational(value: &Rational) -> String {
    let size = format!("(/ {} {})", value.numer().clone().abs(), value.denom());
    if *value < 0 { format!("(- {size})") } else { size }
}
