//! Whether the first projection may be reduced, and how far.
//!
//! The reduced operators rest on McCallum 1999, theorem 2.2, and for Lazard's operator on Nair,
//! Davenport and Sankaran 2019: where `f` is delineable and `res(f, g)` has invariant order (or
//! valuation), `g` is sign-invariant on the sections of `f`. That says nothing where `f` is nullified.

use super::oracle::{Oracle, PROOF_STEPS, is_nullified};
use super::request::Part;
use super::{Plan, Request};
use crate::control::Watch;
use crate::error::Result;
use crate::problem::text::poly_text;
use crate::problem::{Invariance, Projection};
use crate::projection::{FactorId, Group, Projector, Reduction, union};

/// Chooses the first projection, and records the invariance that results and the reasons in `plan`.
pub(super) fn choose(
    request: &Request<'_>,
    parts: &[Part<'_>],
    projector: &Projector<'_>,
    plan: &mut Plan,
    oracle: &Oracle<'_>,
    watch: &Watch,
) -> Result<Option<Reduction>> {
    let asked = request.invariance;
    let Some(last) = request.variables.len().checked_sub(1) else { return Ok(None) };
    if asked == Invariance::Sign {
        return Ok(None);
    }

    let on_top = |factors: &[FactorId]| {
        factors
            .iter()
            .copied()
            .filter(|&factor| projector.factors[factor].level() == last)
            .collect::<Vec<_>>()
    };
    let mut kept = Vec::new();
    let mut groups = Vec::new();
    for part in parts {
        match (obstacle(request, part, projector, oracle, watch)?, part.constraints.first()) {
            (None, Some(constraint)) => {
                kept.extend(constraint);
                groups.push(Group { constraint: constraint.clone(), others: on_top(&part.factors) });
            }
            (obstacle, _) => {
                let effect = if asked == Invariance::Constraint {
                    "all signs are kept invariant"
                } else {
                    "all its factors are projected and lifted"
                };
                plan.reasons
                    .extend(obstacle.map(|obstacle| format!("{} {obstacle}, so {effect}", part.name)));
                if asked == Invariance::Constraint {
                    return Ok(None);
                }
                kept.extend(on_top(&part.factors));
                kept.extend(part.constraints.iter().flat_map(|constraint| on_top(constraint)));
            }
        }
    }
    if groups.is_empty() {
        return Ok(None);
    }
    let kept = union(kept);
    let as_one = asked == Invariance::Constraint || (asked == Invariance::Auto && parts.len() == 1);
    if as_one {
        groups = vec![Group { constraint: kept.clone(), others: projector.factors.level(last).to_vec() }];
    }
    groups.iter_mut().for_each(|group| group.others.retain(|other| kept.binary_search(other).is_err()));
    plan.invariance = if as_one { Invariance::Constraint } else { Invariance::TruthTable };
    plan.reasons.push(format!(
        "the first projection is reduced, and the last lift uses {} of {} factors",
        kept.len(),
        projector.factors.level(last).len()
    ));
    Ok(Some(Reduction { kept, groups }))
}

/// Why the part must keep all its factors, if it must.
fn obstacle(
    request: &Request<'_>,
    part: &Part<'_>,
    projector: &Projector<'_>,
    oracle: &Oracle<'_>,
    watch: &Watch,
) -> Result<Option<String>> {
    let last = request.variables.len() - 1;
    let auto = request.invariance == Invariance::Auto;
    let reason = |text: &str| Ok(Some(text.into()));
    let constraint = match (part.constraints.first(), part.formula) {
        (constraint, None) if auto || constraint.is_none() => return reason("asks for signs alone"),
        (None, _) => return reason("implies no equation"),
        (Some(constraint), _) => constraint,
    };
    if request.operator == Projection::Hong {
        return reason("is projected with `hong`, which makes resultants sign-invariant only");
    }
    if part
        .formula
        .is_some_and(|(_, body)| body.atoms().any(|atom| atom.root.is_some_and(|root| root.variable == last)))
    {
        return reason("counts roots in the last variable");
    }
    // McCallum's operator, when asked for by name, meets nullification as it lifts. Open cells have none.
    let must_foresee = match request.operator {
        Projection::McCallum => auto,
        Projection::Leading => false,
        _ => true,
    };
    for &factor in constraint {
        let name = || poly_text(&projector.factors[factor].poly.poly, request.variables);
        if projector.factors[factor].level() < last {
            return Ok(Some(format!("has a constraint whose factor {} lacks the last variable", name())));
        }
        if must_foresee && !nullified_at_points_only(factor, projector, oracle, watch)? {
            return Ok(Some(format!(
                "has a constraint whose factor {} may vanish identically over more than finitely many points",
                name()
            )));
        }
    }
    Ok(None)
}

/// Whether the factor's coefficients are shown to have finitely many common real zeros. Every
/// operator that can meet them makes nullification invariant on cells, so each is then a cell.
fn nullified_at_points_only(
    id: FactorId,
    projector: &Projector<'_>,
    oracle: &Oracle<'_>,
    watch: &Watch,
) -> Result<bool> {
    let factor = &projector.factors[id];
    // Polynomials in two variables without a common factor meet in finitely many points.
    if factor.level() <= 2 || !projector.may_be_nullified(id)? {
        return Ok(true);
    }
    let nullified = is_nullified(&factor.poly.poly, factor.level());
    Ok(oracle.is_finite(&nullified, factor.level(), PROOF_STEPS, watch)? == Some(true))
}
