//! Deciding formulae without quantifiers by search with clause learning. See `docs/search.md`.
//!
//! Three kinds of engine take turns, each keeping what it has learnt. The [construction](construct) is
//! complete. The [linearisation](linearise) and the [local search](numeric) are not, and are far quicker
//! where they work. Whichever finds a solution, it is checked exactly against the circuit as it was given.

mod activity;
mod atoms;
mod clauses;
mod construct;
mod descent;
mod exclusion;
mod explain;
mod intervals;
mod linear;
mod linearise;
mod number;
mod numeric;
mod optimum;
mod order;
mod penalty;
mod presolve;
mod sat;
mod simplex;
mod sparse;
mod task;
mod values;

use construct::{Construction, Style};
use linearise::{Guess, Linearisation};
use numeric::Numeric;
pub(crate) use optimum::Optimisation;
use order::Order;
use presolve::{Solved, presolve};
use task::{Engine, Finding, Task};
pub(crate) use values::Values;
use values::Which;

use crate::control::{Attempt, Rare, Watch};
use crate::error::{Error, ErrorKind, Result};
use crate::problem::{Circuit, Wire};

/// The steps of an engine's first turn. Later turns add a half to all that it has had.
const FIRST_TURN: f64 = 3000.0;

#[derive(Clone, Copy)]
enum Kind {
    Construction(Style),
    Linearisation(Guess),
    Numeric,
}

const fn construction(order: Order, defers: bool) -> Kind {
    Kind::Construction(Style { order, defers, adapts: false, cells_only: false })
}

const fn adaptive(order: Order, defers: bool) -> Kind {
    Kind::Construction(Style { order, defers, adapts: true, cells_only: false })
}

/// Each with its name, and its share of the steps.
const ENGINES: [(&str, Kind, f64); 9] = [
    ("nlsat/degree", construction(Order::Degree, true), 2.0),
    ("linearisation", Kind::Linearisation(Guess::Never), 1.0),
    ("local-search", Kind::Numeric, 2.0),
    ("linearisation/bounded", Kind::Linearisation(Guess::Bounded), 1.0),
    ("nlsat/completion", construction(Order::Completion, false), 1.0),
    ("linearisation/busiest", Kind::Linearisation(Guess::Busiest), 1.0),
    ("nlsat/products", construction(Order::Products, true), 1.0),
    ("nlsat/adaptive-products", adaptive(Order::Products, true), 1.0),
    ("nlsat/adaptive-degree", adaptive(Order::Degree, false), 1.0),
];

pub(crate) enum Outcome {
    Solution(Values),
    /// The places of assumptions that contradict the assertion.
    Core(Vec<usize>),
}

struct Player {
    name: &'static str,
    round: u32,
    kind: Kind,
    share: f64,
    /// The steps that it has been given, for each unit of its share.
    given: f64,
    engine: Option<Box<dyn Engine>>,
}

pub(crate) struct Search {
    original: Task,
    reduced: Task,
    solved: Vec<Solved>,
    players: Vec<Player>,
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
        let players = engines.iter().map(|&(name, kind, share)| Player {
            name,
            round: 0,
            kind,
            share,
            given: 0.0,
            engine: None,
        });
        let players = forced(watch).unwrap_or_else(|| players.collect());
        Ok(Self { original, reduced, solved, players })
    }

    /// Works until it has an outcome or `watch` stops it, and may then be called again.
    pub fn run(&mut self, watch: &Watch) -> Result<Outcome> {
        let mut failure = Error::internal("the search has no engine");
        while let Some(at) =
            (0..self.players.len()).min_by(|&a, &b| self.players[a].given.total_cmp(&self.players[b].given))
        {
            let player = &mut self.players[at];
            let steps = FIRST_TURN.max(player.given / 2.0);
            player.given += steps;
            let task = &self.reduced;
            player.round += 1;
            let name = player.name;
            let turn = watch.turn(&name, player.round, steps * player.share, |watch| {
                Ok(match player.run(task, watch)? {
                    Finding::Solution(values) => {
                        Attempt::Answered(complete(values, &self.solved, &self.original, watch)?)
                    }
                    Finding::Core(places) => Attempt::Answered(Outcome::Core(places)),
                    Finding::Exhausted => Attempt::Withdrew(failure.clone()),
                })
            })?;
            match turn {
                Attempt::Answered(outcome) => return Ok(outcome),
                Attempt::GaveUp => continue,
                Attempt::Withdrew(error) => failure = error,
            }
            self.players.remove(at);
            if failure.kind() != ErrorKind::Internal && !self.players.iter().any(Player::is_complete) {
                break;
            }
        }
        Err(failure)
    }
}

/// The players, if a test has chosen them.
fn forced(watch: &Watch) -> Option<Vec<Player>> {
    let paths = [Rare::Construction, Rare::CellLemmas, Rare::Linearisation, Rare::LocalSearch];
    let path = paths.into_iter().find(|&path| watch.forces(path))?;
    let player = |&(name, kind, share): &(&'static str, Kind, f64)| {
        let (kind, given) = match (kind, path) {
            (Kind::Construction(style), _) => {
                (Kind::Construction(Style { cells_only: path == Rare::CellLemmas, ..style }), 1.0)
            }
            (Kind::Linearisation(_), Rare::Linearisation) | (Kind::Numeric, Rare::LocalSearch) => (kind, 0.0),
            _ => return None,
        };
        Some(Player { name, round: 0, kind, share, given, engine: None })
    };
    Some(ENGINES.iter().filter_map(player).collect())
}

/// Gives the solved variables their values, and checks the whole.
fn complete(mut values: Values, solved: &[Solved], original: &Task, watch: &Watch) -> Result<Outcome> {
    for (variable, equation) in solved.iter().rev() {
        values.solve(*variable, equation, Which::Index(0), watch)?;
    }
    if !original.is_solved_by(&mut values, watch)? {
        return Err(Error::internal("the search found a model that fails its check"));
    }
    Ok(Outcome::Solution(values))
}

impl Player {
    fn is_complete(&self) -> bool {
        matches!(self.kind, Kind::Construction(Style { adapts: false, .. }))
    }

    fn run(&mut self, task: &Task, watch: &Watch) -> Result<Finding> {
        let engine = match (&mut self.engine, self.kind) {
            (Some(engine), _) => engine,
            (none, Kind::Construction(style)) => {
                none.insert(Box::new(Construction::new(task, style, watch)?))
            }
            (none, Kind::Linearisation(guess)) => none.insert(Box::new(Linearisation::new(task, guess))),
            (none, Kind::Numeric) => none.insert(Box::new(Numeric::new(task, watch)?)),
        };
        engine.run(task, watch)
    }
}
