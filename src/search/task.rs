//! What the search is asked, and what each of its engines is.

use super::icp::IntervalPoly;
use super::sparse::Sparse;
use super::values::Values;
use crate::control::Watch;
use crate::error::{Error, Result};
use crate::problem::{Atom, Circuit, Gate, Wire};

/// An atom of the circuit, in the forms that the engines evaluate.
pub(super) struct Leaf {
    pub gate: usize,
    pub atom: Atom,
    pub sparse: Sparse,
    pub enclosure: IntervalPoly,
}

/// Asks for values that make the assertion and all the assumptions true.
pub(super) struct Task {
    pub circuit: Circuit,
    /// The size of the ring. Boolean variables may have any numbers.
    pub ring: usize,
    pub assertion: Wire,
    pub assumptions: Vec<Wire>,
    /// How often each gate is used. One that is not does not matter.
    pub uses: Vec<u32>,
    pub leaves: Vec<Leaf>,
}

impl Task {
    pub fn new(circuit: Circuit, ring: usize, assertion: Wire, assumptions: Vec<Wire>) -> Result<Self> {
        let uses = circuit.uses(assumptions.iter().copied().chain([assertion]));
        let mut leaves = Vec::new();
        for (gate, contents) in circuit.gates().enumerate().filter(|&(gate, _)| uses[gate] > 0) {
            match contents {
                Gate::Exists(..) | Gate::Atom(Atom { root: Some(_), .. }) => {
                    return Err(Error::invalid(
                        "the search takes neither `root` nor alternating quantifiers; use the method `auto`",
                    ));
                }
                Gate::Atom(atom) => {
                    let sparse = Sparse::new(&atom.poly);
                    leaves.push(Leaf {
                        gate,
                        atom: atom.clone(),
                        enclosure: IntervalPoly::new(&sparse),
                        sparse,
                    });
                }
                _ => {}
            }
        }
        Ok(Self { circuit, ring, assertion, assumptions, uses, leaves })
    }

    /// The gates that matter, each after its inputs.
    pub fn gates(&self) -> impl DoubleEndedIterator<Item = (usize, &Gate)> {
        self.circuit.gates().enumerate().filter(|&(gate, _)| self.uses[gate] > 0)
    }

    pub fn roots(&self) -> impl Iterator<Item = Wire> {
        self.assumptions.iter().copied().chain([self.assertion])
    }

    /// Whether the values solve the task, exactly.
    pub fn is_solved_by(&self, values: &mut Values, watch: &Watch) -> Result<bool> {
        let (mut truths, mut leaves) = (vec![true; self.circuit.len()], self.leaves.iter());
        let holds = |truths: &[bool], wire: Wire| truths[wire.gate()] != wire.is_negated();
        for (at, gate) in self.gates() {
            truths[at] = match gate {
                Gate::Boolean(variable) => values.truths.contains(variable),
                Gate::Atom(atom) => {
                    let leaf = leaves.next().ok_or_else(|| Error::internal("an atom has no leaf"))?;
                    atom.relation.holds(values.sign(&atom.poly, &leaf.sparse, watch)?)
                }
                _ => gate.inputs().iter().all(|&input| holds(&truths, input)),
            };
        }
        Ok(self.roots().all(|root| holds(&truths, root)))
    }
}

/// How an engine's work ends.
pub(super) enum Finding {
    Solution(Values),
    /// The places of assumptions that contradict the assertion.
    Unsat(Vec<usize>),
    /// The engine has nothing more to try.
    Exhausted,
}

pub(super) trait Engine: Send {
    /// Works until it has a finding or `watch` stops it. It keeps what it has learnt for the next call.
    fn run(&mut self, task: &Task, watch: &Watch) -> Result<Finding>;
}
