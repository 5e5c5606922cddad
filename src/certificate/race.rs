//! The ways to settle one goal take turns, with more steps in each round.

use super::covering::{Layout, Matrix};
use super::order::{Style, ranks};
use super::proof::{IndexedRoot, Proof, StepId, Value};
use crate::algebra::Poly;
use crate::control::{Attempt, Rare, Watch};
use crate::error::{Error, Result};
use crate::local::{Sample, Table, shortest_form};
use crate::problem::{OrderHeuristic, Wire};

const FIRST_EFFORT: f64 = 10_000.0;
const GROWTH: f64 = 3.0;

/// The share of a turn that one implied equation may take.
const EQUATION_SHARE: f64 = 0.2;

const fn covering(heuristic: OrderHeuristic, solves: bool) -> Style {
    Style { heuristic, solves }
}

const COVERINGS: [(&str, Style); 6] = [
    ("certify/solved-auto", covering(OrderHeuristic::Auto, true)),
    ("certify/solved-brown", covering(OrderHeuristic::Brown, true)),
    ("certify/auto", covering(OrderHeuristic::Auto, false)),
    ("certify/brown", covering(OrderHeuristic::Brown, false)),
    ("certify/sotd", covering(OrderHeuristic::Sotd, false)),
    ("certify/given", covering(OrderHeuristic::Given, false)),
];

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
}

pub(super) struct Verdict {
    pub is_satisfiable: bool,
    /// In the cell of the given values: that the other variables have values, or else that the body is false.
    pub step: StepId,
    /// The given values, as the sections of that cell.
    pub sections: Vec<Value>,
}

/// A covering in one order, with what it keeps between its turns.
struct Entrant {
    name: &'static str,
    style: Style,
    ranks: Option<Vec<usize>>,
    table: Table,
    matrix: Option<Matrix>,
}

pub(super) fn race(goal: &Goal<'_>, proof: &mut Proof, watch: &Watch) -> Result<Verdict> {
    let new =
        |(name, style)| Entrant { name, style, ranks: None, table: Table::for_certificate(), matrix: None };
    let mut entrants = Vec::from(COVERINGS.map(new));
    if let Some(number) = (0..entrants.len()).find(|&number| watch.forces(Rare::Certifier(number))) {
        entrants = vec![entrants.swap_remove(number)];
    }
    let mut orders = Vec::new();
    let mut failure = Error::internal("no way to certify is left");
    let mut effort = FIRST_EFFORT;
    for round in 1.. {
        let mut left = Vec::new();
        for mut entrant in entrants {
            let name = entrant.name;
            match watch.turn(&name, round, effort, |watch| {
                entrant.attempt(goal, &mut orders, effort, proof, watch)
            })? {
                Attempt::Answered(verdict) => return Ok(verdict),
                Attempt::GaveUp => left.push(entrant),
                Attempt::Withdrew(error) if error.kind() == crate::ErrorKind::Invalid => {}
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

impl Entrant {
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
