//! Turning round a quantifier whose variables are square roots.
//!
//! Where just one `z` has `z >= 0 and z^2 = t`, it does not matter whether some or every such `z` is meant.
//! So the quantifier can join the block around it, and the roots need not be eliminated first.

use rustc_hash::FxHashMap;

use super::linear::equations;
use super::region::Region;
use crate::algebra::{Poly, Sign};
use crate::control::with_stack;
use crate::problem::{Formula, Quantifier, Relation};

/// An equivalent formula with fewer alternations. It stands under the quantifier `outer`, if any.
pub(crate) fn merge_definitions(formula: &Formula, outer: Option<Quantifier>) -> Formula {
    let mut binders = FxHashMap::default();
    for node in formula.nodes() {
        if let Formula::Quantified(_, bound, _) = node {
            bound.iter().for_each(|&variable| *binders.entry(variable).or_default() += 1);
        }
    }
    merged(formula, outer, &binders)
}

fn merged(formula: &Formula, outer: Option<Quantifier>, binders: &FxHashMap<usize, usize>) -> Formula {
    with_stack(|| match formula {
        Formula::Const(_) | Formula::Atom(_) => formula.clone(),
        Formula::And(parts) | Formula::Or(parts) => Formula::junction(
            matches!(formula, Formula::And(_)),
            parts.iter().map(|part| merged(part, outer, binders)),
        ),
        Formula::Quantified(Quantifier::Forall, ..) => {
            merged(&formula.negated(), outer.map(Quantifier::dual), binders).negated()
        }
        Formula::Quantified(quantifier, bound, body) => {
            // Parts that share a variable could not join one block.
            let is_own = bound.iter().all(|&variable| binders.get(&variable) == Some(&1));
            // Turning nests the variables in an order that a root may not allow.
            let may_turn = is_own && outer == Some(Quantifier::Forall) && !body.has_root();
            match may_turn.then(|| universal(bound, body)).flatten() {
                Some(turned) => merged(&turned, outer, binders),
                None => {
                    Formula::quantified(*quantifier, bound.clone(), merged(body, Some(*quantifier), binders))
                }
            }
        }
    })
}

/// `exists bound: body` with only `forall` in front, if the conjuncts define each variable in turn.
fn universal(bound: &[usize], body: &Formula) -> Option<Formula> {
    if bound.is_empty() {
        return Some(body.clone());
    }
    let region = Region::of(body.conjuncts());
    let (variable, equation, side) = equations(body).find_map(|equation| {
        let (poly, mut own) = (&equation.poly, bound.iter().filter(|&&at| equation.poly.degree(at) > 0));
        let variable = own.next().copied().filter(|_| own.next().is_none())?;
        let is_square = poly.degree(variable) == 2
            && poly.coefficient(variable, 1).is_zero()
            && poly.coefficient(variable, 2).is_constant();
        let signs = region.signs(&Poly::variable(poly.variables(), variable));
        let side = [Sign::Positive, Sign::Negative].into_iter().find(|&side| !signs.holds(-side))?;
        is_square.then_some((variable, Formula::Atom(equation.clone()), side))
    })?;
    let poly = &equation.atoms().next()?.poly;
    let scale = poly.coefficient(variable, 2).leading_sign();
    let domain = Formula::atom(poly.coefficient(variable, 0), Relation::AT_MOST.times(scale));
    let sign = Formula::atom(Poly::variable(poly.variables(), variable), Relation::AT_LEAST.times(side));
    let others: Vec<_> = bound.iter().copied().filter(|&other| other != variable).collect();
    let rest = universal(
        &others,
        &Formula::and(body.conjuncts().iter().filter(|&part| *part != equation).cloned()),
    )?;
    let every = Formula::or([sign.negated(), equation.negated(), rest]);
    Some(Formula::and([domain, Formula::quantified(Quantifier::Forall, vec![variable], every)]))
}
