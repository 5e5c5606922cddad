//! Assertions that come and go, as an SMT solver has them.

use std::sync::Arc;

use indexmap::IndexMap;

use super::conjunction::Conjunction;
use super::decide::Decision;
use crate::control::{Watch, with_stack};
use crate::error::{Error, Result};
use crate::problem::{Asked, Circuit, Formula, Options, Problem, Wire, check_variable_count};

/// A stack of assertions, which can be checked together. Variables of the same name are the same.
///
/// ```
/// use subcad::{Options, Problem, Solver};
///
/// let (mut solver, options) = (Solver::new(), Options::default());
/// solver.assert(&Problem::parse("x^2 + y^2 < 1")?)?;
/// solver.assert(&Problem::parse("z > x")?)?;
/// solver.push();
/// solver.assert(&Problem::parse("x*y > 1")?)?;
/// assert_eq!(solver.core(&[], &options)?, Some(vec![0, 2]));
/// solver.pop()?;
/// assert!(solver.check(&[Problem::parse("x*y > 1/3")?], &options)?.truth);
/// # Ok::<(), subcad::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Solver {
    assertions: Vec<Assertion>,
    /// How many assertions there were at each `push`.
    levels: Vec<usize>,
}

#[derive(Clone, Debug)]
struct Assertion {
    problem: Arc<Problem>,
    formula: Arc<Formula>,
    /// Each with whether a model gives it a value.
    variables: Vec<(String, bool)>,
}

impl Assertion {
    fn new(problem: &Problem) -> Self {
        let formula = with_stack(|| problem.formula());
        let mut variables: Vec<_> = problem.variables.iter().map(|name| (name.clone(), true)).collect();
        for node in formula.nodes() {
            if let Formula::Quantified(_, bound, _) = node {
                bound.iter().for_each(|&variable| variables[variable].1 = false);
            }
        }
        with_stack(|| formula.free_variables()).into_iter().for_each(|variable| variables[variable].1 = true);
        Self { problem: Arc::new(problem.clone()), formula: Arc::new(formula), variables }
    }
}

/// The names of the variables, each with whether a model gives it a value.
fn names<'a>(assertions: impl Iterator<Item = &'a Assertion>) -> Result<IndexMap<&'a str, bool>> {
    let mut names = IndexMap::new();
    for (name, is_shown) in assertions.flat_map(|assertion| &assertion.variables) {
        *names.entry(&name[..]).or_default() |= *is_shown;
    }
    check_variable_count(names.len()).map(|()| names)
}

impl Solver {
    /// A solver without assertions.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of assertions in force.
    pub fn len(&self) -> usize {
        self.assertions.len()
    }

    /// Whether no assertion is in force.
    pub fn is_empty(&self) -> bool {
        self.assertions.is_empty()
    }

    /// Asserts that the problem is true, and gives the assertion's number among those in force, from 0.
    pub fn assert(&mut self, problem: &Problem) -> Result<usize> {
        problem.refuse_free_angles()?;
        self.assertions.push(Assertion::new(problem));
        Ok(self.assertions.len() - 1)
    }

    /// Opens a level.
    pub fn push(&mut self) {
        self.levels.push(self.assertions.len());
    }

    /// Withdraws what was asserted since the last level was opened, and closes it.
    pub fn pop(&mut self) -> Result<()> {
        let count =
            self.levels.pop().ok_or_else(|| Error::invalid("there is no level to pop; push one first"))?;
        self.assertions.truncate(count);
        Ok(())
    }

    /// Whether the assertions and the assumptions can all be true. If so, the witness has their free variables.
    pub fn check(&self, assumptions: &[Problem], options: &Options) -> Result<Decision> {
        let asserted = self.assertions.iter().map(|assertion| assertion.problem.clone());
        let asked = Asked(asserted.chain(assumptions.iter().cloned().map(Arc::new)).collect());
        self.ask(assumptions, options, |conjunction, wires, names| {
            let Some(valuation) = conjunction.solve(wires, options)? else {
                return Ok(Decision { truth: false, witness: None, asked });
            };
            let shown = names.into_iter().zip(valuation.reals).filter(|&((_, is_shown), _)| is_shown);
            let witness: Vec<_> = shown.map(|((name, _), value)| (name.into(), value)).collect();
            Ok(Decision { truth: true, witness: Some(witness).filter(|witness| !witness.is_empty()), asked })
        })
    }

    /// The numbers, in ascending order, of some assertions and assumptions that cannot all be true, or `None`
    /// if there are none. The assumptions are numbered after the assertions.
    ///
    /// None of them can be left out, unless showing so would take far longer than the refutation did.
    pub fn core(&self, assumptions: &[Problem], options: &Options) -> Result<Option<Vec<usize>>> {
        self.ask(assumptions, options, |conjunction, wires, _| conjunction.core(&[], wires, options))
    }

    fn ask<T>(
        &self,
        assumptions: &[Problem],
        options: &Options,
        question: impl FnOnce(Conjunction<'_>, &[Wire], IndexMap<&str, bool>) -> Result<T>,
    ) -> Result<T> {
        assumptions.iter().try_for_each(Problem::refuse_free_angles)?;
        Watch::run(&options.limits, |_| {
            let assumptions: Vec<_> = assumptions.iter().map(Assertion::new).collect();
            let all = || self.assertions.iter().chain(&assumptions);
            let (names, mut circuit) = (names(all())?, Circuit::default());
            let add = |Assertion { formula, variables, .. }: &Assertion| {
                let to: Vec<_> =
                    variables.iter().filter_map(|(name, _)| names.get_index_of(&name[..])).collect();
                with_stack(|| {
                    circuit.formula(&formula.renamed(names.len(), &|variable| to[variable]), &|_| false)
                })
            };
            let wires: Vec<_> = all().map(add).collect();
            question(
                Conjunction { circuit: &circuit, variables: names.len(), before_booleans: None },
                &wires,
                names,
            )
        })
    }
}
