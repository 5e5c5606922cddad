//! The ways to settle one goal take turns, with more steps in each round.

use super::clauses::replay;
use super::covering::{Layout, Matrix};
use super::order::{Style, ranks};
use super::proof::{IndexedRoot, Proof, StepId, Value};
use crate::algebra::Poly;
use crate::control::{Attempt, Rare, Watch};
use crate::error::{Error, ErrorKind, Result};
use crate::local::{Sample, Table, shortest_form};
use crate::problem::{OrderHeuristic, Wire};
use crate::search::Refuter;

const FIRST_EFFORT: f64 = 10_000.0;
const GROWTH: f64 = 3.0;

/// The share of a turn that one implied equation may take.
const EQUATION_SHARE: f64 = 0.2;

/// A way to settle a goal.
#[derive(Clone, Copy)]
enum Way {
    Covering(Style),
    /// Clause learning with the simplex method, and facts about products. It only refutes.
    Linearisation,
}

const fn covering(heuristic: OrderHeuristic, solves: bool) -> Way {
    Way::Covering(Style { heuristic, solves })
}

/// Each with its name, and its share of the steps.
const WAYS: [(&str, Way, f64); 7] = [
    ("certify/solved-auto", covering(OrderHeuristic::Auto, true), 1.0),
    ("certify/linearisation", Way::Linearisation, 1.0),
    ("certify/solved-brown", covering(OrderHeuristic::Brown, true), 1.0),
    ("certify/auto", covering(OrderHeuristic::Auto, false), 1.0),
    ("certify/brown", covering(OrderHeuristic::Brown, false), 1.0),
    ("certify/sotd", covering(OrderHeuristic::Sotd, false), 0.5),
    ("certify/given", covering(OrderHeuristic::Given, false), 0.5),
];

/// With more variables than this, coverings seldom finish, and their shares fall in proportion.
const MANY_VARIABLES: f64 = 12.0;

/// A value that an answer gave.
pub(super) enum Given {
    Rational(rug::Rational),
    /// A minimal polynomial, in a ring of one variable, and the index of its root from 0.
    Root(Poly, usize),
}

/// Asks whether some values of the other free variables make the body true.
pub(super) struct Goal<'a> {
    pub body: Wire,
    pub variables: &'a [usize],
    pub values: &'a [Given],
    /// Whether the answer says that none do. Then no values are given.
    pub is_to_refute: bool,
}

pub(super) struct Verdict {
    pub is_satisfiable: bool,
    /// In the cell of the given values: that the other variables have values, or else that the body is false.
    pub step: StepId,
    /// The given values, as the sections of that cell.
    pub sections: Vec<Value>,
}

struct Entrant {
    name: &'static str,
    share: f64,
    state: State,
}

/// What an entrant keeps between its turns.
enum State {
    Covering(Box<Coverer>),
    Linearisation(Option<Box<Refuter>>),
}

/// A covering in one order.
struct Coverer {
    style: Style,
    ranks: Option<Vec<usize>>,
    table: Table,
    matrix: Option<Matrix>,
}

fn entrants(goal: &Goal<'_>, proof: &Proof, watch: &Watch) -> Vec<Entrant> {
    let variables = proof.formulas.free(goal.body).iter().count() as f64;
    let can_linearise = goal.is_to_refute && !proof.formulas.has_quantifier(goal.body);
    let forced = (0..WAYS.len()).find(|&number| watch.forces(Rare::Certifier(number)));
    let mut entrants = Vec::new();
    for (number, (name, way, share)) in WAYS.into_iter().enumerate() {
        let share = match (forced, way) {
            (_, Way::Linearisation) if !can_linearise => continue,
            (Some(forced), _) if forced == number => 1.0,
            // The linearisation cannot settle every goal, so the first covering stays, far behind it.
            (Some(forced), _) if number == 0 && matches!(WAYS[forced].1, Way::Linearisation) => 0.02,
            (Some(_), _) => continue,
            (None, Way::Covering(_)) if can_linearise => share * (MANY_VARIABLES / variables).min(1.0),
            (None, _) => share,
        };
        let state = match way {
            Way::Covering(style) => State::Covering(Box::new(Coverer {
                style,
                ranks: None,
                table: Table::for_certificate(),
                matrix: None,
            })),
            Way::Linearisation => State::Linearisation(None),
        };
        entrants.push(Entrant { name, share, state });
    }
    entrants
}

pub(super) fn race(goal: &Goal<'_>, proof: &mut Proof, watch: &Watch) -> Result<Verdict> {
    let mut entrants = entrants(goal, proof, watch);
    let mut orders = Vec::new();
    let mut failure = Error::internal("no way to certify is left");
    let mut effort = FIRST_EFFORT;
    for round in 1.. {
        let mut left = Vec::new();
        for mut entrant in entrants {
            let steps = effort * entrant.share;
            let attempt = watch.turn(&entrant.name, round, steps, |watch| match &mut entrant.state {
                State::Covering(coverer) => coverer.attempt(goal, &mut orders, steps, proof, watch),
                State::Linearisation(refuter) => linearise(refuter, goal.body, proof, watch),
            })?;
            match attempt {
                Attempt::Answered(verdict) => return Ok(verdict),
                Attempt::GaveUp => left.push(entrant),
                Attempt::Withdrew(error) if error.kind() == ErrorKind::Invalid => {}
                Attempt::Withdrew(error) => failure = error,
            }
        }
        if left.is_empty() {
            break;
        }
        entrants = left;
        effort *= GROWTH;
    }
    Err(failure)
}

fn linearise(
    refuter: &mut Option<Box<Refuter>>,
    body: Wire,
    proof: &mut Proof,
    watch: &Watch,
) -> Result<Attempt<Verdict>> {
    let refuter = match refuter {
        Some(refuter) => refuter,
        none => {
            none.insert(Box::new(Refuter::new(proof.formulas.circuit().clone(), proof.formulas.ring, body)?))
        }
    };
    let Some(refutation) = refuter.run(watch)? else {
        return Ok(Attempt::Withdrew(Error::invalid("the linearisation finds no refutation")));
    };
    let step = replay(refutation, body, proof, watch)?;
    debug_assert!(step.is_some(), "each fact of the linearisation has a sum");
    Ok(match step {
        Some(step) => Attempt::Answered(Verdict { is_satisfiable: false, step, sections: Vec::new() }),
        None => Attempt::Withdrew(Error::invalid("a fact of arithmetic has no sum")),
    })
}

impl Coverer {
    /// `orders` has those that other entrants have taken.
    fn attempt(
        &mut self,
        goal: &Goal<'_>,
        orders: &mut Vec<Vec<usize>>,
        effort: f64,
        proof: &mut Proof,
        watch: &Watch,
    ) -> Result<Attempt<Verdict>> {
        let ranks = match &mut self.ranks {
            Some(ranks) => ranks,
            none => {
                let ranks = ranks(&proof.formulas, goal.body, goal.variables, self.style, watch)?;
                if orders.contains(&ranks) {
                    return Ok(Attempt::Withdrew(Error::invalid("another entrant has the same order")));
                }
                orders.push(ranks.clone());
                none.insert(ranks)
            }
        };
        let mut sample = Sample::new(&self.table, watch);
        let sections = goal.values.iter().map(|value| push(value, proof.formulas.ring, &mut sample));
        let sections = sections.collect::<Result<_>>()?;
        let matrix = match &mut self.matrix {
            Some(matrix) if matrix.is_complete => matrix,
            other => {
                let effort = EQUATION_SHARE * effort;
                let layout = Layout {
                    table: &self.table,
                    ranks,
                    given: goal.variables,
                    point: sample.point(),
                    effort,
                };
                other.insert(Matrix::new(goal.body, layout, proof, watch)?)
            }
        };
        let mark = proof.mark();
        let (is_satisfiable, step) =
            matrix.decide(sample, proof).inspect_err(|_| proof.forget_since(mark))?;
        Ok(Attempt::Answered(Verdict { is_satisfiable, step, sections }))
    }
}

fn push(value: &Given, ring: usize, sample: &mut Sample<'_>) -> Result<Value> {
    match value {
        Given::Rational(value) => {
            sample.push(shortest_form(value.clone()));
            Ok(Value::Rational(value.clone()))
        }
        Given::Root(poly, index) => {
            let level = sample.len();
            let product = sample.table.product(&poly.renamed(ring, |_| level), sample.watch)?;
            let [(factor, _)] = &product.factors[..] else {
                return Err(Error::internal("a minimal polynomial has factors"));
            };
            let root = sample.root(factor, *index)?;
            sample.push_root(&root)?;
            Ok(Value::Root(IndexedRoot::from(&root)))
        }
    }
}
