//! A problem and its objective as one formula.

use std::sync::Arc;

use crate::algebra::Sign;
use crate::error::{Error, Result};
use crate::method::Goal;
use crate::problem::{Entry, Formula, Problem, check_variable_count};

/// The name that a function of the parameters gives to the optimum.
const VALUE: &str = "value";

pub(super) struct Posed {
    /// In the parameters, then the optimum, then the objective, and then the other variables.
    pub problem: Problem,
    pub goal: Goal,
    /// The variables that a witness shows, under the caller's names.
    pub shown: Vec<(String, usize)>,
}

impl Posed {
    pub fn new(given: &Problem) -> Result<Self> {
        let objective = given.objective.as_ref().ok_or_else(|| {
            Error::invalid("there is nothing to optimise; give a term to `minimize` or to `maximize`")
        })?;
        let own = objective.variables.iter().enumerate().filter(|&(at, _)| at != objective.value);
        let known: Vec<_> = given.variables.iter().chain(own.map(|(_, name)| name)).collect();
        for name in &given.parameters {
            if name == VALUE {
                return Err(Error::invalid(
                    "`value` stands for the optimum, so a parameter needs another name",
                ));
            }
            if given.is_on_circle(name)
                || given.all_angles().any(|angle| angle.is_free && angle.name == *name)
            {
                return Err(Error::invalid(format!(
                    "an optimum cannot be given as a function of the angle in `{name}`"
                )));
            }
            if !known.contains(&name) {
                return Err(Error::invalid(format!(
                    "the parameter `{name}` is not a variable of the problem"
                )));
            }
        }
        let count = given.parameters.len();
        let mut names: Vec<_> = given.parameters.iter().map(Some).chain([None, None]).collect();
        for name in known {
            if !names.contains(&Some(name)) {
                names.push(Some(name));
            }
        }
        check_variable_count(names.len())?;
        let place = |name: &String| names.iter().position(|&known| known == Some(name)).unwrap_or_default();
        let graph = objective.graph.renamed(names.len(), &|variable| match variable == objective.value {
            true => count + 1,
            false => place(&objective.variables[variable]),
        });
        let formula =
            Formula::and([given.formula().renamed(names.len(), &|at| place(&given.variables[at])), graph]);

        let (free, mut is_bound) = (formula.free_variables(), vec![false; names.len()]);
        for node in formula.nodes() {
            if let Formula::Quantified(_, bound, _) = node {
                bound.iter().for_each(|&variable| is_bound[variable] = true);
            }
        }
        let is_declared = |name: &String| given.variables().contains(name);
        let shown = names.iter().enumerate().filter_map(|(at, &name)| {
            name.filter(|&name| free.contains(&at) || !is_bound[at] && is_declared(name))
                .map(|name| (name.clone(), at))
        });
        let problem = Problem {
            variables: names.iter().map(|name| name.map_or(VALUE, String::as_str).into()).collect(),
            entries: vec![Entry {
                formula: Some(Arc::new(formula)),
                inputs: Vec::new(),
                constraints: Vec::new(),
            }],
            booleans: given.booleans.iter().map(|&variable| place(&given.variables[variable])).collect(),
            ..Problem::default()
        };
        let worse = if objective.maximize { Sign::Negative } else { Sign::Positive };
        Ok(Self { shown: shown.collect(), problem, goal: Goal { variable: count + 1, worse } })
    }
}
