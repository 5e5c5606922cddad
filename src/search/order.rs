//! The order in which NLSAT gives the variables their values.

use std::cmp::Reverse;

use super::sparse::degree;
use super::task::Task;
use crate::problem::Relation;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum VariableOrder {
    /// The highest degree first, then the most relations, so that conflicts eliminate what is linear.
    Degree,
    /// Those in the most products first, after which the rest is often linear.
    Products,
    /// Next is whichever comes nearest to completing relations, above all equations, so that a wrong value
    /// shows soon. In an unrolled system this follows the steps.
    Completion,
}

/// The variables that occur, from the first.
pub(super) fn variables(task: &Task, order: VariableOrder) -> Vec<usize> {
    let (mut degrees, mut products, mut users) =
        (vec![0; task.ring], vec![0; task.ring], vec![Vec::new(); task.ring]);
    let mut missing = Vec::new();
    for (at, leaf) in task.leaves.iter().enumerate() {
        for monomial in leaf.sparse.monomials() {
            for &(variable, exponent) in monomial {
                degrees[variable as usize] = exponent.max(degrees[variable as usize]);
                products[variable as usize] += degree(monomial) - 1;
            }
        }
        let own = leaf.sparse.variables();
        own.iter().for_each(|&variable| users[variable].push(at));
        missing.push(own.len());
    }
    let mut left: Vec<_> = (0..task.ring).filter(|&variable| degrees[variable] > 0).collect();
    left.sort_by_key(|&at| {
        Reverse((
            if order == VariableOrder::Products { products[at] } else { 0 },
            degrees[at],
            users[at].len(),
        ))
    });
    if order != VariableOrder::Completion {
        return left;
    }
    let mut chosen = Vec::new();
    while !left.is_empty() {
        let weight = |&leaf: &usize| {
            let is_equation = task.leaves[leaf].atom.relation == Relation::EQUAL;
            (if is_equation { 4 << 20 } else { 1_u64 << 20 }) >> (2 * missing[leaf]).min(20)
        };
        let best = (0..left.len()).rev().max_by_key(|&at| users[left[at]].iter().map(weight).sum::<u64>());
        let variable = left.remove(best.unwrap_or(0));
        users[variable].iter().for_each(|&leaf| missing[leaf] -= 1);
        chosen.push(variable);
    }
    chosen
}
