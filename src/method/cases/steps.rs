//! The cases that each step gives.

use std::sync::Arc;

use super::tactic::Step;
use super::walk::{Case, Restore, Walk};
use crate::control::Watch;
use crate::error::Result;
use crate::method::shares;
use crate::problem::{Formula, Quantifier};
use crate::rewrite::{Kind, Linear, Substitution, equations, normal_positions, triangular};

/// How many substitutions are carried out to compare their results, and how much dearer than the first one may look.
const RIVALS: usize = 3;
const RIVAL_COST: f64 = 6.0;

/// `exists bound: body`, where the `guard` holds. The body is simplified, and is no disjunction.
#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    pub body: &'a Formula,
    pub bound: &'a [usize],
    pub guard: &'a Formula,
}

impl Walk<'_, '_> {
    /// The cases, or `None` if the step does not apply or does not give cases.
    pub(super) fn cases(&mut self, step: Step, node: Node<'_>, watch: &Watch) -> Result<Option<Vec<Case>>> {
        let (Node { body, bound, .. }, effort) = (node, self.session.effort);
        let has_equation = |case: &Formula| {
            equations(case).any(|atom| bound.iter().any(|&variable| atom.poly.degree(variable) > 0))
        };
        Ok(match step {
            Step::Disjunction | Step::Choice => split(body, |_| true),
            Step::Equations => split(body, |cases| cases.iter().all(has_equation)),
            Step::Linear => match Linear::find(body, true, |variable| bound.contains(&variable)) {
                Some(linear) => Some(solved(&linear, body, watch)?),
                None => None,
            },
            Step::Symmetry if bound.len() > 1 || body.has_quantifier() => {
                let positions =
                    watch.trial(shares::SYMMETRY * effort, |watch| normal_positions(body, bound, watch))?;
                let case = |position| Formula::and([position, body.clone()]).into();
                positions.flatten().map(|positions| positions.into_iter().map(case).collect())
            }
            _ if body.has_quantifier() => None,
            Step::Solving => self.substitute(node, Kind::Solving, watch)?,
            Step::Substitution => self.substitute(node, Kind::Constant, watch)?,
            Step::Basis if self.preconditioned.insert(body.clone()) => {
                triangular(body, bound, shares::BASIS * effort, watch)?.map(|formula| vec![formula.into()])
            }
            _ => None,
        })
    }

    fn substitute(&mut self, node: Node<'_>, worst: Kind, watch: &Watch) -> Result<Option<Vec<Case>>> {
        let (Node { body, bound, guard }, simplifier) = (node, &mut self.session.simplifier);
        if body.has_root() {
            return Ok(None);
        }
        // What the guard says of a coefficient spares cases.
        let known = Formula::and([guard.clone(), body.clone()]);
        let mut ways = Vec::new();
        for &variable in bound {
            ways.extend(
                Substitution::new(&known, variable, simplifier, watch)?.filter(|way| way.kind <= worst),
            );
        }
        ways.sort_by(|a, b| a.kind.cmp(&b.kind).then(a.cost.total_cmp(&b.cost)));
        let Some(&Substitution { kind, cost, .. }) = ways.first() else { return Ok(None) };
        if kind == Kind::Constant
            && bound.len() > 1
            && self.tactic.steps.contains(&Step::Constants)
            && ways.len() < bound.len()
        {
            return Ok(None);
        }
        ways.retain(|way| way.kind == kind && way.cost <= RIVAL_COST * cost);
        ways.truncate(if bound.len() > 1 { RIVALS } else { 1 });
        let (contested, mut best) = (ways.len() > 1, None::<(f64, Vec<Case>)>);
        for way in ways {
            let mut rate = |watch: &Watch| {
                let restore = Restore::Search(way.variable);
                let cases = way
                    .cases(simplifier, watch)?
                    .into_iter()
                    .map(|formula| Case { formula, restore: restore.clone() });
                let mut cases: Vec<_> = cases.chain([way.degenerate.clone().into()]).collect();
                let mut total = 0.0;
                for case in cases.iter_mut().filter(|_| contested) {
                    case.formula = simplifier.thoroughly(&case.formula, guard, watch)?;
                    let left = Formula::quantified(Quantifier::Exists, bound.to_vec(), case.formula.clone());
                    total += difficulty(&simplifier.simplify(&left, watch)?, &[]);
                    if best.as_ref().is_some_and(|best| total >= best.0) {
                        break;
                    }
                }
                Ok((total, cases))
            };
            let rated = match best {
                None => Some(rate(watch)?),
                Some(_) => watch.trial(shares::RIVAL_SUBSTITUTION * self.session.effort, rate)?,
            };
            best = best.into_iter().chain(rated).min_by(|a, b| a.0.total_cmp(&b.0));
        }
        Ok(best.map(|(_, cases)| cases))
    }
}

pub(super) fn solved(linear: &Linear, body: &Formula, watch: &Watch) -> Result<Vec<Case>> {
    let restore = Restore::Root(linear.variable, Arc::clone(&linear.poly));
    Ok(vec![Case { formula: linear.solved(body, watch)?, restore }, linear.degenerate(body).into()])
}

/// Splits the smallest conjunct that is a disjunction which `suits`.
fn split(body: &Formula, suits: impl Fn(&[Formula]) -> bool) -> Option<Vec<Case>> {
    let conjuncts = body.conjuncts();
    let at = (0..conjuncts.len())
        .filter(|&at| matches!(&conjuncts[at], Formula::Or(cases) if suits(cases)))
        .min_by_key(|&at| conjuncts[at].atom_count())?;
    let with = |case| {
        Formula::and([&conjuncts[..at], std::slice::from_ref(case), &conjuncts[at + 1..]].concat()).into()
    };
    Some(conjuncts[at].children().iter().map(with).collect())
}

/// A guess at the work that is left, which grows fast with the bound variables and their degrees.
fn difficulty(formula: &Formula, bound: &[usize]) -> f64 {
    match formula {
        Formula::Const(_) => 0.0,
        Formula::Atom(atom) => {
            let degrees = atom.poly.degrees();
            let degree = |&variable: &usize| f64::from(degrees[variable]);
            atom.poly.term_count() as f64 * (1.0 + bound.iter().map(|at| degree(at).powi(2)).sum::<f64>())
        }
        Formula::Quantified(_, inner, body) => 2f64.powi(inner.len() as i32) * difficulty(body, inner),
        _ => formula.children().iter().map(|part| difficulty(part, bound)).sum(),
    }
}
