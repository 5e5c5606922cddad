//! Equational constraints: finding those that a formula implies, and choosing among them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::request::{Inputs, Part, Request};
use crate::error::Result;
use crate::problem::{Constraints, Formula, Invariance, Projection, Relation};
use crate::projection::{Equation, Projector, union};

/// The most products that stand for a union of varieties.
const MAX_PRODUCTS: usize = 16;

/// The entries of the request, with their constraints.
pub(super) fn parts<'a>(
    request: &Request<'a>,
    inputs: &Inputs,
    projector: &Projector<'_>,
) -> Result<Vec<Part<'a>>> {
    let mut parts = Vec::new();
    let mut formulas = 0;
    let every = request.constraints == Constraints::All;
    for (at, entry) in request.entries.iter().enumerate() {
        let declared = entry.constraints.iter().map(|constraint| inputs.factors([constraint])).collect();
        let declared = ranked(declared, projector)?;
        let written = || entry.inputs.iter().map(|input| &input.numerator).chain(&entry.constraints);
        let Some(formula) = entry.formula.as_deref() else {
            let (name, factors) = (format!("entry {}", at + 1), inputs.factors(written()));
            parts.push(Part { name, formula: None, factors, constraints: declared, equations: Vec::new() });
            continue;
        };
        let split = (every || request.invariance == Invariance::Auto) && declared.is_empty();
        let bodies = if split { formula.disjuncts() } else { std::slice::from_ref(formula) };
        for (number, body) in bodies.iter().enumerate() {
            let equations = [implied(body, every, inputs, projector)?, declared.clone()].concat();
            let equations = ranked(equations, projector)?;
            let constraints = match &declared[..] {
                _ if every => without_multiples(&equations),
                [] => equations.first().cloned().into_iter().collect(),
                _ => declared.clone(),
            };
            let atoms = body.atoms().map(|atom| &atom.poly);
            let (name, factors) = match bodies.len() {
                1 => (format!("formula {}", formulas + 1), inputs.factors(atoms.chain(written()))),
                _ => (format!("disjunct {} of formula {}", number + 1, formulas + 1), inputs.factors(atoms)),
            };
            parts.push(Part { name, formula: Some((formulas, body)), factors, constraints, equations });
        }
        formulas += 1;
    }
    Ok(parts)
}

/// The equations for a tower, if one is called for. Under `auto` they become the constraints.
pub(super) fn for_tower(
    request: &Request<'_>,
    parts: &mut [Part<'_>],
    projector: &Projector<'_>,
) -> Option<Vec<Equation>> {
    let keeps_all_signs = request.invariance == Invariance::Sign
        || (request.invariance == Invariance::Auto && parts.iter().any(|part| part.formula.is_none()));
    if keeps_all_signs
        || request.constraints == Constraints::One
        || !request.project
        || request.variables.is_empty()
    {
        return None;
    }
    let is_low = |equation: &Equation| {
        !equation.is_empty() && projector.factors.level_of(equation) + 1 < request.variables.len()
    };
    if let [part] = parts {
        let only_truth = request.invariance == Invariance::Auto
            && !request.variety
            && request.entries.iter().all(|entry| entry.constraints.is_empty());
        let equations =
            if only_truth { without_multiples(&part.equations) } else { part.constraints.clone() };
        let is_free = only_truth || request.constraints == Constraints::All;
        // Over open cells one constraint does as well as many. A search may go deeper.
        let is_open = request.operator == Projection::Leading && request.region.is_none();
        if is_open || !(equations.len() > 1 || (is_free && equations.iter().any(is_low))) {
            return None;
        }
        part.constraints.clone_from(&equations);
        return Some(equations);
    }
    if request.operator == Projection::Leading || parts.iter().all(|part| part.constraints.len() <= 1) {
        return None;
    }
    // On a union, each product of one constraint from every part is zero.
    let mut products = vec![Equation::new()];
    for part in parts {
        let times = |product: &Equation| -> Vec<_> {
            part.constraints.iter().map(|equation| union(product.iter().chain(equation).copied())).collect()
        };
        products = products.iter().flat_map(times).collect();
        products.sort_by_key(Vec::len);
        products.truncate(MAX_PRODUCTS * MAX_PRODUCTS);
        products = without_multiples(&products);
        products.truncate(MAX_PRODUCTS);
    }
    (!products.is_empty()).then_some(products)
}

/// Drops each equation that follows from another, by having all its factors.
fn without_multiples(equations: &[Equation]) -> Vec<Equation> {
    let is_needed = |&(at, equation): &(usize, &Equation)| {
        !equations.iter().enumerate().any(|(other, divisor)| {
            (divisor.len(), other) < (equation.len(), at)
                && divisor.iter().all(|factor| equation.contains(factor))
        })
    };
    equations.iter().enumerate().filter(is_needed).map(|(_, equation)| equation.clone()).collect()
}

/// Equations that hold wherever the formula does: its conjuncts, and products over its disjunctions. A
/// disjunction gives the product of its parts' best, and with `every` of their second best, and so on.
fn implied(
    formula: &Formula,
    every: bool,
    inputs: &Inputs,
    projector: &Projector<'_>,
) -> Result<Vec<Equation>> {
    if let Formula::Or(parts) = formula {
        let of_part = |part| ranked(implied(part, every, inputs, projector)?, projector);
        let lists: Vec<_> = parts.iter().map(of_part).collect::<Result<_>>()?;
        let count = lists.iter().map(Vec::len).min().unwrap_or(1).min(if every { MAX_PRODUCTS } else { 1 });
        // What they all have is not multiplied by anything.
        let common = lists.iter().take(usize::from(every)).flatten();
        let common: Vec<_> =
            common.filter(|&equation| lists.iter().all(|list| list.contains(equation))).cloned().collect();
        let product = |rank| {
            let own = |list: &Vec<Equation>| {
                list.iter().filter(|&equation| !common.contains(equation)).nth(rank).cloned()
            };
            union(lists.iter().filter_map(own).flatten())
        };
        return Ok((0..count.saturating_sub(common.len())).map(product).chain(common.clone()).collect());
    }
    // The signs that the conjuncts leave to each product of factors, as in `p <= 0 and p >= 0`.
    let mut equations = Vec::new();
    let mut allowed = FxHashMap::default();
    for conjunct in formula.conjuncts() {
        match conjunct {
            Formula::Const(false) => equations.push(Vec::new()),
            Formula::Atom(atom) => {
                let factored = inputs.of(&atom.poly);
                let is_zero = match atom.root {
                    Some(root) => atom.relation == Relation::EQUAL && !root.if_missing,
                    None => {
                        let mut product = factored.factors.clone();
                        product.sort_unstable();
                        let possible = if product.iter().any(|&(_, odd)| odd) {
                            Relation::ALWAYS
                        } else {
                            Relation::AT_LEAST
                        };
                        let signs = allowed.entry(product).or_insert(possible);
                        *signs = signs.and(atom.relation.times(factored.sign));
                        signs.implies(Relation::EQUAL)
                    }
                };
                equations.extend(is_zero.then(|| union(factored.ids())));
            }
            Formula::Or(_) => equations.extend(implied(conjunct, every, inputs, projector)?),
            _ => {}
        }
    }
    Ok(equations)
}

/// The distinct equations, first the one that promises the smallest projection: one that allows the
/// reduced operator, and then the one whose resultants have the least degrees.
fn ranked(equations: Vec<Equation>, projector: &Projector<'_>) -> Result<Vec<Equation>> {
    if equations.len() <= 1 {
        return Ok(equations);
    }
    let cost = |equation: &Equation| {
        let mut lower = false;
        let mut nullified = false;
        let mut size = 0;
        for &id in equation {
            let factor = &projector.factors[id];
            lower |= factor.level() + 1 < projector.factors.variables();
            nullified |= factor.level() > 2 && projector.may_be_nullified(id)?;
            size += factor.poly.degree * factor.poly.poly.total_degree();
        }
        Result::Ok((lower, nullified, size))
    };
    let mut seen = FxHashSet::default();
    let distinct = equations.iter().filter(|&equation| seen.insert(equation));
    let mut costs: Vec<_> =
        distinct.map(|equation| Ok((cost(equation)?, equation))).collect::<Result<_>>()?;
    costs.sort_by_key(|&(cost, _)| cost);
    Ok(costs.into_iter().map(|(_, equation)| equation.clone()).collect())
}
