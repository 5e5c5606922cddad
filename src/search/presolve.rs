//! What is worth doing once, before any engine starts: using the facts that the assertion states outright.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::sparse::{Sparse, degree};
use super::task::Task;
use crate::algebra::{Poly, Sign};
use crate::control::Watch;
use crate::error::Result;
use crate::problem::{Circuit, Gate, Relation, Wire};

const ROUNDS: usize = 12;

/// A substitution may give a polynomial this many terms.
const MAX_TERMS: f64 = 2000.0;

/// A variable, and a linear equation that gives it in terms of those that are solved later or not at all.
pub(super) type Solved = (usize, Arc<Poly>);

/// A task with the same cores, whose solutions are those of this one without the solved variables.
pub(super) fn presolve(task: &Task, watch: &Watch) -> Result<(Task, Vec<Solved>)> {
    let mut solved = Vec::new();
    let mut reduced = round(task, &mut solved, watch)?;
    for _ in 1..ROUNDS {
        let before = (solved.len(), reduced.circuit.len());
        reduced = round(&reduced, &mut solved, watch)?;
        if before == (solved.len(), reduced.circuit.len()) {
            break;
        }
    }
    Ok((reduced, solved))
}

fn substituted(poly: &Arc<Poly>, solved: &[Solved], watch: &Watch) -> Result<Arc<Poly>> {
    let (mut poly, mut degrees) = (poly.clone(), poly.degrees());
    for (variable, equation) in solved {
        if degrees[*variable] > 0 {
            watch.spend(5.0 + poly.term_count() as f64 * f64::from(degrees[*variable]))?;
            watch.check()?;
            let rest = equation.coefficient(*variable, 0);
            let slope = equation.coefficient(*variable, 1);
            let (value, slope) =
                if slope.leading_sign() == Sign::Positive { (-&rest, slope) } else { (rest, -&slope) };
            poly = Arc::new(poly.compose(*variable, &value, &slope, watch)?.primitive());
            degrees = poly.degrees();
        }
    }
    Ok(poly)
}

fn round(task: &Task, solved: &mut Vec<Solved>, watch: &Watch) -> Result<Task> {
    watch.spend(0.3 * task.circuit.len() as f64 + 2.0 * task.leaves.len() as f64)?;
    // The highest degree of a monomial that each variable is in.
    let mut degrees = vec![0; task.ring];
    for monomial in task.leaves.iter().flat_map(|leaf| leaf.sparse.monomials()) {
        for &(variable, _) in monomial {
            degrees[variable as usize] = degrees[variable as usize].max(degree(monomial));
        }
    }
    let (facts, old) = (task.circuit.conjuncts(task.assertion, |_| true), solved.len());
    for fact in facts.iter().filter(|fact| !fact.is_negated()) {
        if let Gate::Atom(atom) = task.circuit.gate(fact.gate())
            && atom.relation == Relation::EQUAL
            && atom.poly.total_degree() == 1
        {
            let equation = substituted(&atom.poly, &solved[old..], watch)?;
            let variables = Sparse::new(&equation).variables();
            let Some(&variable) = variables.iter().rev().min_by_key(|&&variable| degrees[variable]) else {
                continue;
            };
            // A sum would multiply out, and hide the products that it is in.
            let growth = equation.term_count() as f64 * f64::from(degrees[variable]).powi(2);
            if growth <= MAX_TERMS && (variables.len() <= 2 || degrees[variable] == 1) {
                solved.push((variable, equation));
            }
        }
    }
    // A fact simplifies every gate that it is an input of, and is itself kept.
    let known: FxHashMap<_, _> =
        facts.iter().map(|fact| (fact.gate(), Wire::of(!fact.is_negated()))).collect();
    let (mut circuit, mut images) = (Circuit::default(), vec![Wire::TRUE; task.circuit.len()]);
    for (at, gate) in task.gates() {
        images[at] = match gate {
            Gate::Boolean(variable) => circuit.boolean(*variable),
            Gate::Atom(atom) => {
                let poly = substituted(&atom.poly, &solved[old..], watch)?;
                match poly.leading_sign() {
                    Sign::Negative => circuit.atom(-&*poly, atom.relation.times(Sign::Negative)),
                    _ => circuit.atom(poly, atom.relation),
                }
            }
            _ => circuit.and(gate.inputs().iter().map(|input| {
                known.get(&input.gate()).unwrap_or(&images[input.gate()]).negated_if(input.is_negated())
            })),
        };
    }
    let image = |wire: &Wire| images[wire.gate()].negated_if(wire.is_negated());
    let assertion = circuit.and(facts.iter().map(image));
    Task::new(circuit, task.ring, assertion, task.assumptions.iter().map(image).collect())
}
