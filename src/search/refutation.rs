//! The linearisation alone, with a record of its refutation for a certificate.

use rustc_hash::FxHashMap;

use super::cdcl::Literal;
use super::linearise::{Guess, Linearisation};
use super::log::Log;
use super::task::{Engine, Finding, Task};
use crate::algebra::Poly;
use crate::control::Watch;
use crate::error::{Error, Result};
use crate::problem::{Circuit, Relation, Wire};

/// What a literal says.
pub(crate) enum Meaning {
    Wire(Wire),
    /// The polynomial stands in this relation to zero.
    Relation(Poly, Relation),
}

pub(crate) struct Derived {
    /// The place of each literal's meaning, and whether the literal is its negation.
    pub literals: Vec<(usize, bool)>,
    /// The places of the clauses that unit propagation takes, in order. There are none for the assertion, for
    /// what the gates say, or for a fact of arithmetic.
    pub antecedents: Vec<usize>,
}

/// The clauses that a contradiction needs, each after its antecedents. The last is empty.
pub(crate) struct Refutation {
    pub meanings: Vec<Meaning>,
    pub clauses: Vec<Derived>,
}

pub(crate) struct Refuter {
    task: Task,
    engine: Linearisation,
}

impl Refuter {
    pub fn new(circuit: Circuit, ring: usize, assertion: Wire) -> Result<Self> {
        let task = Task::new(circuit, ring, assertion, Vec::new())?;
        let mut engine = Linearisation::new(&task, Guess::Never);
        engine.log = Some(Log::default());
        Ok(Self { task, engine })
    }

    /// Works until `watch` stops it, and may then be called again. `None` if it will find no refutation.
    pub fn run(&mut self, watch: &Watch) -> Result<Option<Refutation>> {
        let Finding::Unsat(_) = self.engine.run(&self.task, watch)? else { return Ok(None) };
        let lost = || Error::internal("a refutation was not logged");
        let log = self.engine.log.as_ref().ok_or_else(lost)?;
        let last = log.contradiction().ok_or_else(lost)?;
        let mut is_needed = vec![false; last + 1];
        is_needed[last] = true;
        for at in (0..=last).rev() {
            if is_needed[at] {
                for &antecedent in &log.entries[at].antecedents {
                    is_needed[antecedent] = true;
                }
            }
        }
        let wires = self.wires();
        let mut refutation = Refutation { meanings: Vec::new(), clauses: Vec::new() };
        let mut meaning_places = FxHashMap::default();
        let mut clause_places = vec![0; last + 1];
        for at in (0..=last).filter(|&at| is_needed[at]) {
            let mut literals = Vec::new();
            for &literal in &log.entries[at].literals {
                let positive = literal.negated_if(literal.is_negated());
                let place = *meaning_places.entry(positive).or_insert(refutation.meanings.len());
                if place == refutation.meanings.len() {
                    refutation.meanings.push(match wires.get(&positive) {
                        Some(&wire) => Meaning::Wire(wire),
                        None => self.relation(positive).ok_or_else(lost)?,
                    });
                }
                literals.push((place, literal.is_negated()));
            }
            let antecedents =
                log.entries[at].antecedents.iter().map(|&earlier| clause_places[earlier]).collect();
            clause_places[at] = refutation.clauses.len();
            refutation.clauses.push(Derived { literals, antecedents });
        }
        Ok(Some(refutation))
    }

    /// What each literal of the encoding stands for, where it is not negated.
    fn wires(&self) -> FxHashMap<Literal, Wire> {
        let wires = self.task.gates().map(|(gate, _)| Circuit::wire(gate));
        let pairs = wires.map(|wire| (self.engine.clauses.literal(wire), wire));
        pairs
            .map(|(literal, wire)| {
                (literal.negated_if(literal.is_negated()), wire.negated_if(literal.is_negated()))
            })
            .collect()
    }

    fn relation(&self, literal: Literal) -> Option<Meaning> {
        let (sparse, sign) = self.engine.clauses.lra.meaning(literal)?;
        Some(Meaning::Relation(sparse.to_poly(self.task.ring), Relation::only(sign)))
    }
}
