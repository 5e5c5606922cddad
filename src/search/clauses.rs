//! A task as clauses (Tseitin's encoding), with the cheap reasoning that comes before any other.

use std::collections::BTreeSet;

use super::cdcl::{Cdcl, Conflict, Literal};
use super::icp::{Fact, refute};
use super::lra::Lra;
use super::sparse::Sparse;
use super::task::{Finding, Leaf, Task};
use crate::control::Watch;
use crate::error::Result;
use crate::problem::{Circuit, Gate, Relation, Wire};

/// The state that NLSAT and the linearisation both start from.
pub(super) struct Clauses {
    pub cdcl: Cdcl,
    pub lra: Lra,
    /// The literal of each gate.
    literals: Vec<Literal>,
}

impl Clauses {
    /// With `defers`, a disjunction of relations alone is no goal, and the caller must see to it.
    pub fn new(task: &Task, defers: bool) -> Self {
        let (cdcl, lra, literals) = (Cdcl::new(), Lra::default(), vec![Literal::TRUE; task.circuit.len()]);
        let mut clauses = Self { cdcl, lra, literals };
        for Leaf { gate, atom, sparse, .. } in &task.leaves {
            clauses.literals[*gate] = clauses.relation(sparse, atom.relation);
        }
        // A conjunction that is used once, in another, needs no variable.
        let mut is_merged = vec![false; task.circuit.len()];
        for input in task.gates().flat_map(|(_, gate)| gate.inputs()) {
            is_merged[input.gate()] = task.uses[input.gate()] == 1 && !input.is_negated();
        }
        for (at, gate) in task.gates() {
            match gate {
                Gate::Boolean(_) => clauses.literals[at] = clauses.cdcl.new_variable(),
                Gate::And(_) if !is_merged[at] => {
                    let parts = task.circuit.conjuncts(Circuit::wire(at), |inner| is_merged[inner]);
                    let is_relation = |part: &Wire| matches!(task.circuit.gate(part.gate()), Gate::Atom(_));
                    clauses.literals[at] = clauses.and(&parts, !(defers && parts.iter().all(is_relation)));
                }
                _ => {}
            }
        }
        clauses.cdcl.add(vec![clauses.literal(task.assertion)], None);
        clauses.cdcl.assumptions = task.assumptions.iter().map(|&wire| clauses.literal(wire)).collect();
        clauses
    }

    fn and(&mut self, parts: &[Wire], is_goal: bool) -> Literal {
        let whole = self.cdcl.new_variable();
        parts.iter().for_each(|&part| self.cdcl.add(vec![!whole, self.literal(part)], None));
        let converse = parts.iter().map(|&part| !self.literal(part)).chain([whole]).collect();
        self.cdcl.add(converse, is_goal.then_some(!whole));
        whole
    }

    pub fn literal(&self, wire: Wire) -> Literal {
        self.literals[wire.gate()].negated_if(wire.is_negated())
    }

    pub fn leaf(&self, leaf: &Leaf) -> Literal {
        self.literals[leaf.gate]
    }

    pub fn relation(&mut self, poly: &Sparse, relation: Relation) -> Literal {
        self.lra.literal(&mut self.cdcl, poly, relation)
    }

    /// The leaves that have been assigned, each with the literal and the relation that hold.
    pub fn assigned<'t>(&self, task: &'t Task) -> impl Iterator<Item = (&'t Leaf, Literal, Relation)> {
        task.leaves.iter().filter_map(|leaf| {
            let literal = self.leaf(leaf);
            let relation = leaf.atom.relation;
            Some(if self.cdcl.value(literal)? {
                (leaf, literal, relation)
            } else {
                (leaf, !literal, relation.negated())
            })
        })
    }

    /// A conflict among the assigned relations, if ICP finds one.
    pub fn propagate_intervals(&mut self, task: &Task) -> Option<Conflict> {
        let facts = self.assigned(task).map(|(leaf, literal, relation)| Fact {
            literal,
            poly: &leaf.enclosure,
            relation,
        });
        refute(&facts.collect::<Vec<_>>(), task.ring, &mut self.cdcl.work)
    }

    /// Literals of relations that are enough to make the task true, once every variable has a value.
    pub fn implicant(&self, task: &Task) -> Vec<Literal> {
        let mut truths = vec![true; task.circuit.len()];
        for (at, gate) in task.gates() {
            let holds = |input: &Wire| truths[input.gate()] != input.is_negated();
            truths[at] = if gate.is_and() {
                gate.inputs().iter().all(holds)
            } else {
                self.cdcl.value(self.literals[at]) == Some(true)
            };
        }
        let (mut is_needed, mut literals) = (vec![false; task.circuit.len()], Vec::new());
        task.roots().for_each(|root| is_needed[root.gate()] = true);
        for (at, gate) in task.gates().rev() {
            if is_needed[at] {
                let causes = gate
                    .inputs()
                    .iter()
                    .filter(|input| (truths[input.gate()] != input.is_negated()) == truths[at]);
                causes
                    .take(if truths[at] { usize::MAX } else { 1 })
                    .for_each(|input| is_needed[input.gate()] = true);
                if matches!(gate, Gate::Atom(_)) {
                    literals.push(self.literals[at]);
                }
            }
        }
        literals
    }

    /// The Boolean variables of the task that are true now.
    pub fn truths(&self, task: &Task) -> BTreeSet<usize> {
        let is_true = |&(at, _): &(usize, &Gate)| self.cdcl.value(self.literals[at]) == Some(true);
        let variable = |(_, gate): (usize, &Gate)| {
            if let Gate::Boolean(variable) = gate { Some(*variable) } else { None }
        };
        task.gates().filter(is_true).filter_map(variable).collect()
    }

    /// The task's assumptions that are among the `failed` literals.
    pub fn core_of(&self, task: &Task, failed: &[Literal]) -> Finding {
        let places = 0..task.assumptions.len();
        Finding::Unsat(places.filter(|&at| failed.contains(&self.literal(task.assumptions[at]))).collect())
    }

    /// Charges for the work so far, at a point where it is safe to stop.
    pub fn pause(&mut self, watch: &Watch) -> Result<()> {
        if self.cdcl.work < 20.0 {
            return Ok(());
        }
        watch.spend(std::mem::take(&mut self.cdcl.work))?;
        watch.check()
    }
}
