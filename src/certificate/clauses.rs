//! A refutation by clause learning, as steps of a proof.
//!
//! The search logs its clauses and nothing of why they hold. Only those that the refutation needs are proved.

use rustc_hash::FxHashSet;

use super::proof::{Hint, Proof, Rule, StepId};
use super::sums::Premises;
use crate::control::Watch;
use crate::error::{Error, Result};
use crate::problem::Wire;
use crate::search::{Meaning, Refutation};

/// A step that the assertion is false. `None` if a fact of arithmetic has no sum that we can find.
pub(super) fn replay(
    refutation: Refutation,
    assertion: Wire,
    proof: &mut Proof,
    watch: &Watch,
) -> Result<Option<StepId>> {
    let wire = |meaning| match meaning {
        Meaning::Wire(wire) => wire,
        Meaning::Relation(poly, relation) => proof.formulas.atom(poly, relation),
    };
    let wires: Vec<_> = refutation.meanings.into_iter().map(wire).collect();
    // The assertion is supposed in every step, and so needs none of its own.
    let mut steps: Vec<Option<StepId>> = Vec::new();
    for derived in &refutation.clauses {
        watch.poll()?;
        let mut clause: Vec<_> =
            derived.literals.iter().map(|&(at, negated)| wires[at].negated_if(negated)).collect();
        steps.push(if !derived.antecedents.is_empty() {
            let hints: Vec<_> =
                derived.antecedents.iter().filter_map(|&at| steps[at]).map(Hint::Clause).collect();
            clause.push(!assertion);
            Some(proof.propagate(clause, hints))
        } else if clause == [assertion] {
            None
        } else if clause.iter().any(|&wire| proof.formulas.gate(wire).is_and()) {
            Some(of_a_gate(clause, proof))
        } else {
            let premises = Premises::new(&proof.formulas, clause.iter().map(|&wire| !wire));
            let Some(sum) = premises.contradiction(watch)? else { return Ok(None) };
            Some(proof.add(clause, 0, Rule::Sum(sum)))
        });
    }
    steps.pop().flatten().map(Some).ok_or_else(|| Error::internal("a refutation has no last step"))
}

/// Proves a clause of Tseitin's encoding, where nested conjunctions may have been merged.
fn of_a_gate(clause: Vec<Wire>, proof: &mut Proof) -> StepId {
    // A gate comes after its inputs.
    let last = clause.iter().copied().max().unwrap_or(Wire::TRUE);
    let whole = last.negated_if(last.is_negated());
    if last.is_negated()
        && let Some(part) = proof.conjuncts(whole).parts.iter().find(|part| clause.contains(&part.wire))
    {
        return proof.propagate(clause, [part.hint]);
    }
    let mut seen: FxHashSet<_> = clause.iter().map(|wire| wire.gate()).collect();
    let mut gates = vec![whole];
    let mut next = 0;
    while let Some(&gate) = gates.get(next) {
        let inputs = proof.formulas.gate(gate).inputs().iter();
        gates.extend(
            inputs.filter(|&&input| proof.formulas.is_conjunction(input) && seen.insert(input.gate())),
        );
        next += 1;
    }
    // Truth passes down from a true conjunction, and up from true parts.
    gates.sort_unstable();
    if last.is_negated() {
        gates.reverse();
    }
    proof.propagate(clause, Vec::from_iter(gates.into_iter().map(Hint::Gate)))
}
