//! Orders of the variables for a covering of the claim as it stands.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::proof::{Formulas, Variables};
use crate::algebra::Poly;
use crate::control::Watch;
use crate::error::{Error, Result};
use crate::plan::order;
use crate::problem::{Gate, OrderHeuristic, Relation, Wire};

#[derive(Clone, Copy)]
pub(super) struct Style {
    pub heuristic: OrderHeuristic,
    /// Whether a variable that equations make a constant comes first, and one that a linear equation gives last.
    /// That is what simplifying would have done with them.
    pub solves: bool,
}

/// A rank for each variable, by which those of each block are ordered. The `given` ones have values.
pub(super) fn ranks(
    formulas: &Formulas,
    body: Wire,
    given: &[usize],
    style: Style,
    watch: &Watch,
) -> Result<Vec<usize>> {
    let mut placed: Variables = given.iter().copied().collect();
    let mut blocks: Vec<_> = given.iter().map(|&variable| vec![variable]).collect();
    let mut add_block = |variables: Vec<usize>, body: Wire| {
        let variables: Vec<_> =
            variables.into_iter().filter(|&variable| !placed.contains(variable)).collect();
        placed.join(&variables.iter().copied().collect());
        match style.solves {
            true => blocks.extend(by_equations(variables, equations(formulas, body), given)),
            false => blocks.push(variables),
        }
    };
    add_block(formulas.free(body).iter().collect(), body);
    let mut polys = Vec::new();
    let mut seen = FxHashSet::default();
    let mut pending = vec![body];
    while let Some(wire) = pending.pop() {
        if !seen.insert(wire.gate()) {
            continue;
        }
        if let Gate::Exists(variables, body) = formulas.gate(wire) {
            add_block(variables.clone(), *body);
        }
        polys.extend(formulas.relation(wire).map(|(poly, _)| poly));
        pending.extend(formulas.gate(wire).inputs());
    }
    // Nothing is projected among the given variables.
    let blocks = &blocks[given.len()..];
    let order = order::choose(polys.iter().map(|poly| &**poly), blocks, &[], style.heuristic, watch)?;
    let mut ranks = vec![0; formulas.ring];
    for (rank, variable) in
        order.ok_or_else(|| Error::internal("the variables have no order"))?.into_iter().enumerate()
    {
        ranks[variable] = rank;
    }
    Ok(ranks)
}

/// The polynomials that the formula says outright are zero.
fn equations(formulas: &Formulas, body: Wire) -> Vec<Arc<Poly>> {
    let parts = formulas.circuit().conjuncts(body, |_| true);
    let relations = parts.into_iter().filter_map(|part| formulas.relation(part));
    relations.filter(|(_, relation)| *relation == Relation::EQUAL).map(|(poly, _)| poly).collect()
}

/// Cuts a block into its constants, the variables that are left to a heuristic, and the solved ones.
fn by_equations(
    mut variables: Vec<usize>,
    mut equations: Vec<Arc<Poly>>,
    given: &[usize],
) -> Vec<Vec<usize>> {
    let mut blocks = Vec::new();
    let mut constants: Variables = given.iter().copied().collect();
    loop {
        let determined = equations.iter().enumerate().filter_map(|(at, poly)| {
            let open: Vec<_> = poly.support().filter(|&variable| !constants.contains(variable)).collect();
            (open.len() == 1 && variables.contains(&open[0])).then(|| (poly.degree(open[0]), at, open[0]))
        });
        let Some((_, at, variable)) = determined.min() else { break };
        equations.remove(at);
        constants.insert(variable);
        variables.retain(|&other| other != variable);
        blocks.push(vec![variable]);
    }
    let mut solved = Vec::new();
    loop {
        let pairs = equations
            .iter()
            .enumerate()
            .flat_map(|(at, poly)| poly.support().map(move |variable| (at, poly, variable)));
        let linear =
            pairs.filter(|(_, poly, variable)| variables.contains(variable) && poly.degree(*variable) == 1);
        let cheapest = linear.min_by_key(|&(_, poly, variable)| {
            let others = equations.iter().filter(|other| other.degree(variable) > 0).count();
            (others > 1, poly.coefficient(variable, 1).total_degree(), others, std::cmp::Reverse(variable))
        });
        let Some((at, _, variable)) = cheapest else { break };
        equations.remove(at);
        variables.retain(|&other| other != variable);
        solved.push(vec![variable]);
    }
    blocks.push(variables);
    blocks.extend(solved.into_iter().rev());
    blocks
}
