//! Keeping bound variables apart, so that no substitution captures one.
//!
//! Each variable is free, or belongs to one binder. Rewriting may distribute that binder, an `exists` over
//! the parts of an `or` or a `forall` over those of an `and`, and the copies are still that one binder.
//! [`distinct_binders`](super::distinct_binders) makes this so, and every rewriting keeps it so.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::control::with_stack;
use crate::problem::{Formula, Quantifier};

/// Whether each variable is free or belongs to one binder.
pub(crate) fn has_distinct_binders(formula: &Formula) -> bool {
    let Some(bound) = binders(formula) else { return false };
    bound.is_empty() || formula.free_variables().iter().all(|variable| !bound.contains_key(variable))
}

/// The quantifier of each bound variable, or `None` if one belongs to two binders.
fn binders(formula: &Formula) -> Option<FxHashMap<usize, Quantifier>> {
    let distributes = match formula {
        Formula::Or(_) => Some(Quantifier::Exists),
        Formula::And(_) => Some(Quantifier::Forall),
        _ => None,
    };
    let mut all = FxHashMap::default();
    for part in formula.children() {
        for (variable, quantifier) in with_stack(|| binders(part))? {
            let Some(other) = all.insert(variable, quantifier) else { continue };
            if other != quantifier || distributes != Some(quantifier) {
                return None;
            }
        }
    }
    if let Formula::Quantified(quantifier, variables, _) = formula {
        for &variable in variables {
            if all.insert(variable, *quantifier).is_some() {
                return None;
            }
        }
    }
    Some(all)
}

/// The variables that some quantifier in the formula binds.
pub(super) fn bound_variables(formula: &Formula) -> impl Iterator<Item = usize> {
    let blocks = formula.nodes().filter_map(|node| match node {
        Formula::Quantified(_, variables, _) => Some(variables),
        _ => None,
    });
    blocks.flatten().copied()
}

/// Makes the variables of each `exists` that is under no `forall` free. A binder is opened in all its
/// copies or in none, since a variable may not be both free and bound.
pub(crate) fn opened(formula: &Formula) -> Formula {
    debug_assert!(has_distinct_binders(formula));
    let mut closed = FxHashSet::default();
    loop {
        let result = open_all_but(formula, &closed);
        let count = closed.len();
        closed.extend(bound_variables(&result));
        if closed.len() == count {
            debug_assert!(has_distinct_binders(&result));
            return result;
        }
    }
}

fn open_all_but(formula: &Formula, closed: &FxHashSet<usize>) -> Formula {
    let open = |part| open_all_but(part, closed);
    match formula {
        Formula::Quantified(Quantifier::Exists, variables, body)
            if !variables.iter().any(|variable| closed.contains(variable)) =>
        {
            open(body)
        }
        Formula::And(parts) => Formula::and(parts.iter().map(open)),
        Formula::Or(parts) => Formula::or(parts.iter().map(open)),
        _ => formula.clone(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Poly;
    use crate::problem::Relation;

    fn positive(variable: usize) -> Formula {
        Formula::atom(Poly::variable(3, variable), Relation::GREATER)
    }

    fn exists(variable: usize) -> Formula {
        Formula::quantified(Quantifier::Exists, vec![variable], positive(variable))
    }

    #[test]
    fn only_a_distributed_binder_may_have_copies() {
        assert!(has_distinct_binders(&Formula::or([exists(0), exists(0)])));
        assert!(has_distinct_binders(&Formula::or([exists(0), exists(0)]).negated()));
        assert!(!has_distinct_binders(&Formula::and([exists(0), exists(0)])));
        assert!(!has_distinct_binders(&Formula::or([exists(0), exists(0).negated()])));
        assert!(!has_distinct_binders(&Formula::or([exists(0), positive(0)])));
        assert!(!has_distinct_binders(&Formula::quantified(Quantifier::Exists, vec![0], exists(0))));
    }

    #[test]
    fn a_binder_with_a_copy_under_forall_stays_closed() {
        let under = Formula::quantified(Quantifier::Forall, vec![1], exists(0));
        let formula = Formula::or([exists(0), under.clone(), exists(2)]);
        assert_eq!(opened(&formula), Formula::or([exists(0), under, positive(2)]));
    }
}
