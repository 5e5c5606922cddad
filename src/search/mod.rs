//! Deciding formulae without quantifiers by search with clause learning. See `docs/search.md`.
//!
//! Three kinds of engine take turns, each keeping what it has learnt. [NLSAT](nlsat) is complete. Incremental
//! [linearisation](linearise) and [local search](local_search) are not, and are far quicker where they work.
//! The first two stand on [CDCL](cdcl), with the [simplex method](simplex) and [ICP](icp) for cheap conflicts.
//! Whichever finds a solution, it is checked exactly against the circuit as it was given.

mod activity;
mod atoms;
mod cdcl;
mod clauses;
mod exclusion;
mod explain;
mod icp;
mod lbfgs;
mod linearise;
mod local_search;
mod log;
mod lra;
mod nlsat;
mod number;
mod optimum;
mod order;
mod penalty;
mod presolve;
mod refutation;
mod simplex;
mod sparse;
mod task;
#[cfg(test)]
mod tests;
mod values;

use linearise::{Guess, Linearisation};
use local_search::LocalSearch;
use nlsat::{Nlsat, NlsatStyle};
pub(crate) use optimum::Optimisation;
use order::VariableOrder;
use presolve::{Solved, presolve};
pub(crate) use refutation::{Meaning, Refutation, Refuter};
use task::{Engine, Finding, Task};
pub(crate) use values::Values;
use values::Which;

use crate::control::{Attempt, Rare, Watch};
use crate::error::{Error, ErrorKind, Result};
use crate::problem::{Circuit, Wire};

/// The steps of an engine's first turn. Later turns add a half to all that it has had.
const FIRST_TURN: f64 = 3000.0;

#[derive(Clone, Copy)]
enum EngineKind {
    Nlsat(NlsatStyle),
    Linearisation(Guess),
    LocalSearch,
}

const fn nlsat(order: VariableOrder, defers: bool) -> EngineKind {
    EngineKind::Nlsat(NlsatStyle { order, defers, adapts: false, cells_only: false })
}

const fn adaptive(order: VariableOrder, defers: bool) -> EngineKind {
    EngineKind::Nlsat(NlsatStyle { order, defers, adapts: true, cells_only: false })
}

/// Each with its name, and its share of the steps.
const ENGINES: [(&str, EngineKind, f64); 9] = [
    ("nlsat/degree", nlsat(VariableOrder::Degree, true), 2.0),
    ("linearisation", EngineKind::Linearisation(Guess::Never), 1.0),
    ("local-search", EngineKind::LocalSearch, 2.0),
    ("linearisation/bounded", EngineKind::Linearisation(Guess::Bounded), 1.0),
    ("nlsat/completion", nlsat(VariableOrder::Completion, false), 1.0),
    ("linearisation/busiest", EngineKind::Linearisation(Guess::Busiest), 1.0),
    ("nlsat/products", nlsat(VariableOrder::Products, true), 1.0),
    ("nlsat/adaptive-products", adaptive(VariableOrder::Products, true), 1.0),
    ("nlsat/adaptive-degree", adaptive(VariableOrder::Degree, false), 1.0),
];

/// How a search ends.
pub(crate) enum Conclusion {
    Solution(Values),
    /// The places of assumptions that contradict the assertion.
    Unsat(Vec<usize>),
}

/// A row of [`ENGINES`] in the middle of a search.
struct Entrant {
    name: &'static str,
    /// How many turns it has had.
    round: u32,
    kind: EngineKind,
    share: f64,
    /// The steps that it has been given, for each unit of its share.
    given: f64,
    /// Made in its first turn.
    engine: Option<Box<dyn Engine>>,
}

/// A search that can be stopped, and taken up again.
pub(crate) struct Search {
    original: Task,
    /// What the engines work on: the original task without the `solved` variables.
    reduced: Task,
    solved: Vec<Solved>,
    entrants: Vec<Entrant>,
}

impl Search {
    /// Looks for values that make the assertion and the assumptions true. The polynomials have `ring` variables.
    pub fn new(
        circuit: Circuit,
        ring: usize,
        assertion: Wire,
        assumptions: Vec<Wire>,
        watch: &Watch,
    ) -> Result<Self> {
        let original = Task::new(circuit, ring, assertion, assumptions)?;
        let (reduced, solved) = presolve(&original, watch)?;
        let is_linear = reduced.leaves.iter().all(|leaf| leaf.atom.poly.total_degree() == 1);
        let engines = if is_linear { &ENGINES[1..2] } else { &ENGINES };
        let entrants = forced(watch).unwrap_or_else(|| engines.iter().copied().map(Entrant::new).collect());
        Ok(Self { original, reduced, solved, entrants })
    }

    /// Works until it has a conclusion or `watch` stops it, and may then be called again.
    pub fn run(&mut self, watch: &Watch) -> Result<Conclusion> {
        let mut failure = Error::internal("the search has no engine");
        while let Some(at) = self.least_served() {
            let entrant = &mut self.entrants[at];
            let steps = FIRST_TURN.max(entrant.given / 2.0);
            entrant.given += steps;
            let task = &self.reduced;
            entrant.round += 1;
            let name = entrant.name;
            let turn = watch.turn(&name, entrant.round, steps * entrant.share, |watch| {
                Ok(match entrant.run(task, watch)? {
                    Finding::Solution(values) => {
                        Attempt::Answered(complete(values, &self.solved, &self.original, watch)?)
                    }
                    Finding::Unsat(places) => Attempt::Answered(Conclusion::Unsat(places)),
                    Finding::Exhausted => Attempt::Withdrew(failure.clone()),
                })
            })?;
            match turn {
                Attempt::Answered(outcome) => return Ok(outcome),
                Attempt::GaveUp => continue,
                Attempt::Withdrew(error) => failure = error,
            }
            self.entrants.remove(at);
            if failure.kind() != ErrorKind::Internal && !self.entrants.iter().any(Entrant::is_complete) {
                break;
            }
        }
        Err(failure)
    }

    /// The place of the entrant whose turn is next.
    fn least_served(&self) -> Option<usize> {
        (0..self.entrants.len()).min_by(|&a, &b| self.entrants[a].given.total_cmp(&self.entrants[b].given))
    }
}

/// The entrants, if a test has chosen them.
fn forced(watch: &Watch) -> Option<Vec<Entrant>> {
    let paths = [Rare::Construction, Rare::CellLemmas, Rare::Linearisation, Rare::LocalSearch];
    let path = paths.into_iter().find(|&path| watch.forces(path))?;
    let entrant = |&(name, kind, share): &(&'static str, EngineKind, f64)| {
        let (kind, given) = match (kind, path) {
            (EngineKind::Nlsat(style), _) => {
                (EngineKind::Nlsat(NlsatStyle { cells_only: path == Rare::CellLemmas, ..style }), 1.0)
            }
            (EngineKind::Linearisation(_), Rare::Linearisation)
            | (EngineKind::LocalSearch, Rare::LocalSearch) => (kind, 0.0),
            _ => return None,
        };
        Some(Entrant { given, ..Entrant::new((name, kind, share)) })
    };
    Some(ENGINES.iter().filter_map(entrant).collect())
}

/// Gives the solved variables their values, and checks the whole.
fn complete(mut values: Values, solved: &[Solved], original: &Task, watch: &Watch) -> Result<Conclusion> {
    for (variable, equation) in solved.iter().rev() {
        values.solve(*variable, equation, Which::Index(0), watch)?;
    }
    if !original.is_solved_by(&mut values, watch)? {
        return Err(Error::internal("the search found a model that fails its check"));
    }
    Ok(Conclusion::Solution(values))
}

impl Entrant {
    fn new((name, kind, share): (&'static str, EngineKind, f64)) -> Self {
        Self { name, round: 0, kind, share, given: 0.0, engine: None }
    }

    fn is_complete(&self) -> bool {
        matches!(self.kind, EngineKind::Nlsat(NlsatStyle { adapts: false, .. }))
    }

    fn run(&mut self, task: &Task, watch: &Watch) -> Result<Finding> {
        let engine = match (&mut self.engine, self.kind) {
            (Some(engine), _) => engine,
            (none, EngineKind::Nlsat(style)) => none.insert(Box::new(Nlsat::new(task, style, watch)?)),
            (none, EngineKind::Linearisation(guess)) => {
                none.insert(Box::new(Linearisation::new(task, guess)))
            }
            (none, EngineKind::LocalSearch) => none.insert(Box::new(LocalSearch::new(task, watch)?)),
        };
        engine.run(task, watch)
    }
}
