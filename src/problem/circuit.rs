//! Formulae in which each subformula is stored once, and a Boolean variable is no polynomial.

use std::ops::Not;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::formula::{Atom, Formula, Quantifier, Relation};
use crate::algebra::Poly;
use crate::control::{checkpoint, checkpoint_for, with_stack};

/// The output of a gate, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Wire(u32);

impl Wire {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn of(truth: bool) -> Self {
        Self::TRUE.negated_if(!truth)
    }

    pub fn gate(self) -> usize {
        self.0 as usize >> 1
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}

impl Not for Wire {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Gate {
    True,
    /// In a formula, this variable is real, and true when positive.
    Boolean(usize),
    /// Without a root, the relation is a single sign.
    Atom(Atom),
    And(Box<[Wire]>),
    Exists(Vec<usize>, Wire),
}

impl Gate {
    pub fn is_and(&self) -> bool {
        matches!(self, Self::And(_))
    }

    pub fn inputs(&self) -> &[Wire] {
        match self {
            Self::And(parts) => parts,
            Self::Exists(_, body) => std::slice::from_ref(body),
            _ => &[],
        }
    }
}

/// Each gate comes after its inputs.
#[derive(Clone, Debug)]
pub(crate) struct Circuit(IndexSet<Gate, FxBuildHasher>);

impl Default for Circuit {
    fn default() -> Self {
        Self([Gate::True].into_iter().collect())
    }
}

impl Circuit {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn gate(&self, gate: usize) -> &Gate {
        &self.0[gate]
    }

    pub fn gates(&self) -> impl DoubleEndedIterator<Item = &Gate> + ExactSizeIterator {
        self.0.iter()
    }

    /// The number of variables in the ring of its polynomials, if it has any.
    pub fn ring(&self) -> Option<usize> {
        self.gates()
            .find_map(|gate| if let Gate::Atom(atom) = gate { Some(atom.poly.variables()) } else { None })
    }

    pub fn wire(gate: usize) -> Wire {
        Wire(2 * gate as u32)
    }

    fn add(&mut self, gate: Gate) -> Wire {
        checkpoint();
        Self::wire(self.0.insert_full(gate).0)
    }

    pub fn boolean(&mut self, variable: usize) -> Wire {
        self.add(Gate::Boolean(variable))
    }

    pub fn atom(&mut self, poly: impl Into<Arc<Poly>>, relation: Relation) -> Wire {
        match Formula::atom(poly, relation) {
            Formula::Atom(atom) if relation.single().is_some() => self.add(Gate::Atom(atom)),
            Formula::Atom(atom) => !self.add(Gate::Atom(Atom { relation: relation.negated(), ..atom })),
            constant => Wire::of(constant == Formula::Const(true)),
        }
    }

    pub fn and(&mut self, parts: impl IntoIterator<Item = Wire>) -> Wire {
        let mut kept = IndexSet::<Wire, FxBuildHasher>::default();
        for part in parts.into_iter().filter(|&part| part != Wire::TRUE) {
            if part == Wire::FALSE || kept.contains(&!part) {
                return Wire::FALSE;
            }
            kept.insert(part);
        }
        match kept.len() {
            0 => Wire::TRUE,
            1 => kept[0],
            _ => self.add(Gate::And(kept.into_iter().collect())),
        }
    }

    pub fn or(&mut self, parts: impl IntoIterator<Item = Wire>) -> Wire {
        !self.and(parts.into_iter().map(Wire::not))
    }

    /// `then` where `condition` holds, and `otherwise` elsewhere.
    pub fn choice(&mut self, condition: Wire, then: Wire, otherwise: Wire) -> Wire {
        let branches = [self.and([condition, then]), self.and([!condition, otherwise])];
        self.or(branches)
    }

    pub fn quantified(&mut self, quantifier: Quantifier, variables: Vec<usize>, body: Wire) -> Wire {
        if variables.is_empty() {
            return body;
        }
        let dual = quantifier == Quantifier::Forall;
        self.add(Gate::Exists(variables, body.negated_if(dual))).negated_if(dual)
    }

    /// Adds a formula. The variables that `is_boolean` picks occur only as `v > 0` or its negation.
    pub fn formula(&mut self, formula: &Formula, is_boolean: &impl Fn(usize) -> bool) -> Wire {
        let parts = formula.children().iter().map(|part| with_stack(|| self.formula(part, is_boolean)));
        let parts: Vec<_> = parts.collect();
        match formula {
            Formula::Const(truth) => Wire::of(*truth),
            Formula::Atom(atom) if atom.root.is_some() => self.add(Gate::Atom(atom.clone())),
            Formula::Atom(Atom { poly, relation, .. }) => match poly.main_variable() {
                Some(variable) if is_boolean(variable) => {
                    self.boolean(variable).negated_if(*relation != Relation::GREATER)
                }
                _ => self.atom(poly.clone(), *relation),
            },
            Formula::And(_) => self.and(parts),
            Formula::Or(_) => self.or(parts),
            Formula::Quantified(quantifier, bound, _) => {
                self.quantified(*quantifier, bound.clone(), parts[0])
            }
        }
    }

    /// The distinct conjuncts of `wire`, from the left, through nested conjunctions that `open` accepts.
    pub fn conjuncts(&self, wire: Wire, open: impl Fn(usize) -> bool) -> Vec<Wire> {
        let (mut found, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![wire]);
        while let Some(next) = pending.pop() {
            checkpoint();
            match self.gate(next.gate()) {
                _ if !seen.insert(next) => {}
                Gate::And(parts) if !next.is_negated() && (next == wire || open(next.gate())) => {
                    pending.extend(parts.iter().rev());
                }
                _ => found.push(next),
            }
        }
        found
    }

    /// For each gate, how many of the `roots`, and of the gates that they depend on, take it as an input.
    pub fn uses(&self, roots: impl IntoIterator<Item = Wire>) -> Vec<u32> {
        checkpoint_for(self.len() / 8);
        let mut uses = vec![0; self.len()];
        roots.into_iter().for_each(|root| uses[root.gate()] += 1);
        for (at, gate) in self.gates().enumerate().rev() {
            if uses[at] > 0 {
                gate.inputs().iter().for_each(|input| uses[input.gate()] += 1);
            }
        }
        uses
    }
}
