//! Formulae in the normal form of `docs/certificate-format.md`, so that a checker sees the same ones.

use std::ops::Not;
use std::sync::Arc;

use super::Variables;
use crate::algebra::Poly;
use crate::problem::{Circuit, Gate, Quantifier, Relation, Wire};

pub(crate) struct Formulas {
    /// The number of variables that the polynomials have.
    pub ring: usize,
    circuit: Circuit,
    /// By gate.
    summaries: Vec<Summary>,
}

#[derive(Clone, Copy, Default)]
struct Summary {
    free: Variables,
    has_quantifier: bool,
}

impl Formulas {
    pub fn new(ring: usize) -> Self {
        Self { ring, circuit: Circuit::default(), summaries: vec![Summary::default()] }
    }

    pub fn circuit(&self) -> &Circuit {
        &self.circuit
    }

    /// The gate that the wire comes from, whether or not it is negated.
    pub fn gate(&self, wire: Wire) -> &Gate {
        self.circuit.gate(wire.gate())
    }

    pub fn free(&self, wire: Wire) -> Variables {
        self.summaries[wire.gate()].free
    }

    pub fn has_quantifier(&self, wire: Wire) -> bool {
        self.summaries[wire.gate()].has_quantifier
    }

    /// The polynomial of an atom, and the signs for which the wire is true.
    pub fn relation(&self, wire: Wire) -> Option<(Arc<Poly>, Relation)> {
        let (poly, relation) = match self.gate(wire) {
            Gate::Atom(atom) => (atom.poly.clone(), atom.relation),
            Gate::Boolean(variable) => (Arc::new(Poly::variable(self.ring, *variable)), Relation::GREATER),
            _ => return None,
        };
        Some((poly, if wire.is_negated() { relation.negated() } else { relation }))
    }

    /// The variables and the body, if the wire says that something exists.
    pub fn existential(&self, wire: Wire) -> Option<(Vec<usize>, Wire)> {
        match self.gate(wire) {
            Gate::Exists(variables, body) if !wire.is_negated() => Some((variables.clone(), *body)),
            _ => None,
        }
    }

    pub fn is_conjunction(&self, wire: Wire) -> bool {
        !wire.is_negated() && self.gate(wire).is_and()
    }

    pub fn boolean(&mut self, variable: usize) -> Wire {
        let wire = self.circuit.boolean(variable);
        self.summarise(wire)
    }

    pub fn atom(&mut self, poly: Poly, relation: Relation) -> Wire {
        let wire = match poly.is_constant() {
            true => Wire::of(relation.holds(poly.leading_sign())),
            false => {
                let relation = relation.times(poly.leading_sign());
                self.circuit.atom(poly.normal_form(), relation)
            }
        };
        self.summarise(wire)
    }

    pub fn and(&mut self, parts: impl IntoIterator<Item = Wire>) -> Wire {
        let mut parts = Vec::from_iter(parts);
        parts.sort_unstable();
        let wire = self.circuit.and(parts);
        self.summarise(wire)
    }

    pub fn or(&mut self, parts: impl IntoIterator<Item = Wire>) -> Wire {
        !self.and(parts.into_iter().map(Wire::not))
    }

    /// `then` where `condition` holds, and `otherwise` elsewhere.
    pub fn choice(&mut self, condition: Wire, then: Wire, otherwise: Wire) -> Wire {
        let branches = [self.and([condition, then]), self.and([!condition, otherwise])];
        self.or(branches)
    }

    pub fn exists(&mut self, variables: impl IntoIterator<Item = usize>, body: Wire) -> Wire {
        let free = self.free(body);
        let used: Variables = variables.into_iter().filter(|&variable| free.contains(variable)).collect();
        let wire = self.circuit.quantified(Quantifier::Exists, used.iter().collect(), body);
        self.summarise(wire)
    }

    /// Gives the wire back, once its gate has a summary.
    fn summarise(&mut self, wire: Wire) -> Wire {
        if wire.gate() < self.summaries.len() {
            return wire;
        }
        let mut summary = Summary::default();
        for &input in self.gate(wire).inputs() {
            summary.free.join(&self.free(input));
            summary.has_quantifier |= self.has_quantifier(input);
        }
        match self.gate(wire) {
            Gate::Boolean(variable) => summary.free.insert(*variable),
            Gate::Atom(atom) => summary.free = atom.poly.support().collect(),
            Gate::Exists(variables, _) => {
                summary.has_quantifier = true;
                for &variable in variables {
                    summary.free.remove(variable);
                }
            }
            Gate::True | Gate::And(_) => {}
        }
        self.summaries.push(summary);
        wire
    }
}
