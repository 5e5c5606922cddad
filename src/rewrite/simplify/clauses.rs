//! Shortening a conjunction of disjunctions by its Boolean structure alone.

use crate::control::Watch;
use crate::error::Result;
use crate::problem::{Atom, Formula, Relation};

/// The relations of two atoms on one polynomial.
fn relations(a: &Formula, b: &Formula) -> Option<(Relation, Relation)> {
    match (a, b) {
        (Formula::Atom(a @ Atom { root: None, .. }), Formula::Atom(b @ Atom { root: None, .. })) => {
            (a.poly == b.poly).then_some((a.relation, b.relation))
        }
        _ => None,
    }
}

/// Whether each conjunct of `b` evidently follows from one of `a`.
fn implies(a: &Formula, b: &Formula) -> bool {
    let follows = |a: &Formula, b: &Formula| relations(a, b).map_or_else(|| a == b, |(a, b)| a.implies(b));
    b.conjuncts().iter().all(|b| a.conjuncts().iter().any(|a| follows(a, b)))
}

/// Drops the clauses that another implies, and the members that resolution with another removes.
pub(super) fn prune(clauses: &mut [Formula], watch: &Watch) -> Result<()> {
    let total: usize = clauses.iter().map(|clause| clause.disjuncts().len()).sum();
    for at in 0..clauses.len() {
        watch.spend((total * clauses[at].disjuncts().len()) as f64 / 40.0)?;
        for other in (0..clauses.len()).filter(|&other| other != at) {
            let (own, given) = (clauses[at].disjuncts(), clauses[other].disjuncts());
            let mut loose = given.iter().filter(|&member| !own.iter().any(|own| implies(member, own)));
            let shorter = match (loose.next(), loose.next()) {
                (None, _) => Some(Formula::Const(true)),
                (Some(pivot), None) => resolvent(own, given, pivot),
                _ => None,
            };
            if let Some(shorter) = shorter {
                clauses[at] = shorter;
            }
        }
    }
    Ok(())
}

/// `own` without a member that contradicts the `pivot`, if the rest of `given` implies the rest of `own`.
fn resolvent(own: &[Formula], given: &[Formula], pivot: &Formula) -> Option<Formula> {
    let clashes = |part: &Formula| relations(pivot, part).is_some_and(|(a, b)| a.and(b) == Relation::NEVER);
    let at = own.iter().position(|member| member.conjuncts().iter().any(clashes))?;
    let rest = [&own[..at], &own[at + 1..]].concat();
    let is_covered = |member: &Formula| member == pivot || rest.iter().any(|own| implies(member, own));
    given.iter().all(is_covered).then(|| Formula::or(rest))
}

/// Takes out the clauses that have the commonest member, if two have, and gives them as one.
pub(super) fn gather(clauses: &mut Vec<Formula>, watch: &Watch) -> Result<Option<Formula>> {
    let members =
        || clauses.iter().filter(|clause| matches!(clause, Formula::Or(_))).flat_map(Formula::children);
    watch.spend((members().count() as f64).powi(2) / 60.0)?;
    let has = |clause: &Formula, member| matches!(clause, Formula::Or(own) if own.contains(member));
    let counted =
        members().map(|member| (clauses.iter().filter(|clause| has(clause, member)).count(), member));
    let saving = |&(count, member): &(usize, &Formula)| std::cmp::Reverse((count - 1) * member.atom_count());
    let Some((2.., common)) = counted.min_by_key(saving) else { return Ok(None) };
    let common = common.clone();
    let with = clauses.extract_if(.., |clause| matches!(clause, Formula::Or(own) if own.contains(&common)));
    let rests =
        with.map(|clause| Formula::or(clause.children().iter().filter(|&own| *own != common).cloned()));
    let rests = Formula::and(rests.collect::<Vec<_>>());
    Ok(Some(Formula::or([common, rests])))
}
