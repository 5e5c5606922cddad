//! Heuristics for the order of the variables. Each picks the variable to project next.

use rustc_hash::FxHashSet;

use crate::algebra::Poly;
use crate::control::Watch;
use crate::error::{Error, Result};
use crate::problem::{Atom, OrderHeuristic, Problem};

/// The effort allowed for one trial projection. Past it, the degrees of what is at hand decide.
const TRIAL_STEPS: f64 = 20_000.0;

/// The level of each variable, given the variable of each level.
pub(crate) fn levels(order: &[usize]) -> Vec<usize> {
    let mut levels = vec![0; order.iter().max().map_or(0, |&most| most + 1)];
    order.iter().enumerate().for_each(|(level, &variable)| levels[variable] = level);
    levels
}

/// Pairs of variables of which the first must be below the second, for the roots among `atoms` to be sections.
pub(crate) fn precedence<'a>(atoms: impl IntoIterator<Item = &'a Atom>) -> Vec<(usize, usize)> {
    let pairs = |atom: &'a Atom| {
        atom.root.into_iter().flat_map(|root| atom.poly.support().map(move |other| (other, root.variable)))
    };
    let mut pairs: Vec<_> =
        atoms.into_iter().flat_map(pairs).filter(|(lower, upper)| lower != upper).collect();
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}

/// The order for a decomposition: the declared one, if there is one. With the reason, if it was chosen.
pub(crate) fn for_cells(
    problem: &Problem,
    heuristic: OrderHeuristic,
    watch: &Watch,
) -> Result<(Vec<usize>, Option<String>)> {
    let all: Vec<_> = (0..problem.variables.len()).collect();
    let pairs = precedence(
        problem.entries.iter().flat_map(|entry| &entry.formula).flat_map(|formula| formula.atoms()),
    );
    if problem.declared.is_some() {
        return match pairs.iter().find(|(lower, upper)| lower > upper) {
            None => Ok((all, None)),
            Some(&(lower, upper)) => Err(Error::invalid(format!(
                "a root in {0} has the variable {1} in its polynomial, so {1} must come before {0} in the order",
                problem.variables[upper], problem.variables[lower]
            ))),
        };
    }
    let polys = problem.entries.iter().flat_map(|entry| &entry.inputs).map(|input| &*input.numerator);
    let order = choose(polys, &[all], &pairs, heuristic, watch)?;
    let order = order.ok_or_else(|| {
        Error::invalid("no order of the variables suits all the roots; use `eliminate` first")
    })?;
    let reason = reason(&order, &problem.variables, heuristic);
    Ok((order, Some(reason)))
}

pub(crate) fn reason(order: &[usize], names: &[String], heuristic: OrderHeuristic) -> String {
    let names: Vec<_> = order.iter().map(|&variable| names[variable].as_str()).collect();
    let how = match heuristic {
        OrderHeuristic::Auto => "the sum of degrees after each projection",
        OrderHeuristic::Brown => "Brown's heuristic",
        OrderHeuristic::Sotd => "the sum of total degrees after each projection",
        OrderHeuristic::Given => "the order of the input",
    };
    format!("the order {} comes from {how}", names.join(" < "))
}

/// Orders the variables within each block. Blocks and the result are in ascending order.
/// `None` if no such order respects `precedence`.
pub(crate) fn choose<'a>(
    polys: impl IntoIterator<Item = &'a Poly>,
    blocks: &[Vec<usize>],
    precedence: &[(usize, usize)],
    heuristic: OrderHeuristic,
    watch: &Watch,
) -> Result<Option<Vec<usize>>> {
    let mut polys: Vec<Poly> = polys.into_iter().filter(|poly| !poly.is_constant()).cloned().collect();
    let mut order = Vec::new();
    let mut projecting = matches!(heuristic, OrderHeuristic::Auto | OrderHeuristic::Sotd);
    if projecting
        && let Some(factors) =
            watch.trial(TRIAL_STEPS, |watch| distinct_factors(polys.iter().cloned().map(Ok), watch))?
    {
        polys = factors;
    }
    for (at, block) in blocks.iter().enumerate().rev() {
        let mut left = block.clone();
        while !left.is_empty() {
            watch.check()?;
            let is_free = |&variable: &usize| {
                precedence.iter().all(|&(lower, upper)| lower != variable || order.contains(&upper))
            };
            // Of equals, the one that was given last is projected first.
            let mut candidates: Vec<_> = left.iter().copied().rev().filter(is_free).collect();
            match heuristic {
                OrderHeuristic::Given => {}
                OrderHeuristic::Auto => candidates
                    .sort_by_cached_key(|&variable| (degree_sum(&polys, variable), brown(&polys, variable))),
                _ => candidates.sort_by_cached_key(|&variable| brown(&polys, variable)),
            }
            let Some(mut chosen) = candidates.first().copied() else { return Ok(None) };
            let later_choice = left.len() > 2 || blocks[..at].iter().any(|block| block.len() > 1);
            if projecting && (later_choice || (heuristic == OrderHeuristic::Sotd && candidates.len() > 1)) {
                candidates.truncate(if heuristic == OrderHeuristic::Sotd { 8 } else { 1 });
                let mut projections = Vec::new();
                for &variable in &candidates {
                    projections.extend(
                        watch
                            .trial(TRIAL_STEPS, |watch| project(&polys, variable, watch))?
                            .map(|set| (variable, set)),
                    );
                }
                match projections.into_iter().min_by_key(|(_, set)| sotd(set)) {
                    Some(best) => (chosen, polys) = best,
                    None => projecting = false,
                }
            }
            left.retain(|&variable| variable != chosen);
            order.push(chosen);
        }
    }
    order.reverse();
    Ok(Some(order))
}

/// Brown's heuristic: the degree, the total degree of the terms that have the variable, and their number.
fn brown(polys: &[Poly], variable: usize) -> (u32, u32, usize) {
    let polys = polys.iter().filter(|poly| poly.degree(variable) > 0);
    let terms = polys.flat_map(|poly| (0..poly.term_count()).map(|term| poly.term_exponents(term)));
    terms.filter(|exponents| exponents[variable] > 0).fold((0, 0, 0), |(degree, total, count), exponents| {
        (degree.max(exponents[variable]), total.max(exponents.iter().sum()), count + 1)
    })
}

/// A bound on the roots in a stack, which is what the number of cells is a product of (del Rio and England 2022).
fn degree_sum(polys: &[Poly], variable: usize) -> usize {
    polys.iter().map(|poly| poly.degree(variable)).sum()
}

/// The sum of the total degrees of all terms (Dolzmann, Seidl and Sturm 2004).
fn sotd(polys: &[Poly]) -> u64 {
    let terms = polys.iter().flat_map(|poly| (0..poly.term_count()).map(|term| poly.term_exponents(term)));
    terms.flatten().map(u64::from).sum()
}

/// The factors of the leading coefficients, discriminants and resultants, and the polynomials that lack the variable.
fn project(polys: &[Poly], variable: usize, watch: &Watch) -> Result<Vec<Poly>> {
    let (with, without): (Vec<_>, Vec<_>) = polys.iter().partition(|poly| poly.degree(variable) > 0);
    let leading = with.iter().map(|poly| Ok(poly.coefficient(variable, poly.degree(variable))));
    let discriminants =
        with.iter().filter(|poly| poly.degree(variable) > 1).map(|poly| poly.discriminant(variable, watch));
    let resultants = with
        .iter()
        .enumerate()
        .flat_map(|(at, p)| with[..at].iter().map(move |q| p.resultant(q, variable, watch)));
    let mut found = distinct_factors(leading.chain(discriminants).chain(resultants), watch)?;
    found.retain(|poly| !without.contains(&poly));
    found.extend(without.into_iter().cloned());
    Ok(found)
}

fn distinct_factors(polys: impl Iterator<Item = Result<Poly>>, watch: &Watch) -> Result<Vec<Poly>> {
    let mut found = Vec::new();
    let mut seen = FxHashSet::default();
    for poly in polys {
        let poly = poly?;
        if poly.is_zero() {
            continue;
        }
        for (factor, _) in poly.factors(watch)? {
            if seen.insert(factor.clone()) {
                found.push(factor);
            }
        }
    }
    Ok(found)
}
