//! Cheap equivalences, so that easy input never reaches a CAD and rewritten formulae stay short.
//!
//! Atoms are factored, and lose the factors whose signs follow from the atoms around them. Quantifiers
//! lose unused variables and those that a linear equation determines, and move in as far as they can.
//! The [binders](super::binders) must be distinct, and stay so.
//!
//! A thorough pass also compares each atom with each of those around it, reduces it by the equations among
//! them, splits sums of squares, and merges clauses. That takes quadratic time, so it belongs in a trial.

mod clauses;
mod facts;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use self::facts::{Facts, Premise};
use super::binders::has_distinct_binders;
use super::factors::Factoring;
use super::linear::Linear;
use super::region::Region;
use crate::algebra::{Poly, Sign};
use crate::control::{Watch, with_stack};
use crate::error::Result;
use crate::problem::{Atom, Formula, Quantifier, Relation};

/// How often a conjunction is gone over again while it yields new facts.
const ROUNDS: usize = 4;

/// Remembers the factors of what it has seen.
#[derive(Clone, Default)]
pub(crate) struct Simplifier {
    pub(super) factoring: Factoring,
}

impl Simplifier {
    pub fn simplify(&mut self, formula: &Formula, watch: &Watch) -> Result<Formula> {
        Pass { watch, factoring: &mut self.factoring, thorough: false }.whole(formula, &Facts::default())
    }

    /// A formula that is equivalent wherever `guard` holds.
    pub fn thoroughly(&mut self, formula: &Formula, guard: &Formula, watch: &Watch) -> Result<Formula> {
        let (mut pass, mut facts) =
            (Pass { watch, factoring: &mut self.factoring, thorough: true }, Facts::default());
        let atoms = guard.conjuncts().iter().filter(|part| matches!(part, Formula::Atom(_)));
        let guard = pass.each(atoms, &facts)?;
        pass.learn(&guard, &mut facts)?;
        pass.whole(formula, &facts)
    }
}

struct Pass<'a> {
    watch: &'a Watch,
    factoring: &'a mut Factoring,
    thorough: bool,
}

impl Pass<'_> {
    fn whole(&mut self, formula: &Formula, facts: &Facts) -> Result<Formula> {
        debug_assert!(has_distinct_binders(formula));
        let simpler = self.formula(formula, facts)?;
        debug_assert!(has_distinct_binders(&simpler));
        Ok(simpler)
    }

    fn formula(&mut self, formula: &Formula, facts: &Facts) -> Result<Formula> {
        self.watch.check()?;
        with_stack(|| match formula {
            Formula::Const(_) => Ok(formula.clone()),
            Formula::Atom(atom) => self.atom(atom, facts),
            Formula::And(parts) => self.conjunction(parts, facts),
            Formula::Quantified(Quantifier::Exists, bound, body) => self.exists(bound.clone(), body, facts),
            Formula::Or(_) | Formula::Quantified(..) => {
                Ok(self.formula(&formula.negated(), facts)?.negated())
            }
        })
    }

    fn atom(&mut self, atom: &Atom, facts: &Facts) -> Result<Formula> {
        if atom.root.is_some() {
            return Ok(Formula::Atom(atom.clone()));
        }
        let (watch, mut sign) = (self.watch, atom.poly.leading_sign());
        let mut factors = self.factoring.of(&atom.poly, watch)?;
        if self.thorough {
            let reduced = factors.iter().map(|(factor, power)| Ok((facts.reduced(factor, watch)?, *power)));
            let reduced = reduced.collect::<Result<Vec<_>>>()?;
            // What is known of a factor would be lost on its remainder.
            let is_settled = |(factor, _): &(_, u32)| facts.evident_signs(factor).single().is_some();
            if reduced[..] != factors[..] {
                let parts = factors
                    .iter()
                    .zip(reduced)
                    .map(|(old, new)| if is_settled(old) { old.clone() } else { new });
                let (own, merged) = self.factoring.merged(parts, watch)?;
                (sign, factors) = (sign * own, merged.into());
            }
        }
        if sign == Sign::Zero {
            return Ok(Formula::Const(atom.relation.holds(sign)));
        }
        let mut relation = atom.relation.times(sign);
        let (sign_matters, weak) = (relation != relation.times(Sign::Negative), relation.holds(Sign::Zero));
        // The factors whose signs are open, and the zeros of those that matter only by them.
        let (mut open, mut zeros, mut open_may_vanish) = (Vec::new(), Vec::new(), false);
        for (factor, power) in factors.iter() {
            watch.spend(2.0 + factor.term_count() as f64)?;
            let (mut possible, mut equations) = (facts.evident_signs(factor), None);
            if self.thorough && possible.single().is_none() {
                equations = self.factoring.zeros(factor, watch)?;
                possible = possible.and(facts.implied_signs(factor, watch)?);
                possible = if equations.is_some() { possible.and(Relation::AT_LEAST) } else { possible };
            }
            match possible.and(Relation::UNEQUAL) {
                Relation::NEVER => return Ok(Formula::Const(weak)),
                Relation::UNEQUAL if sign_matters && power % 2 == 1 => {
                    open.push((factor.clone(), 1));
                    open_may_vanish |= possible.holds(Sign::Zero);
                    continue;
                }
                Relation::LESS if power % 2 == 1 => relation = relation.times(Sign::Negative),
                _ => {}
            }
            if possible.holds(Sign::Zero) {
                zeros.push(match equations {
                    Some(equations) => self.formula(&equations, facts)?,
                    None => Formula::atom(factor.clone(), Relation::EQUAL),
                });
            }
        }
        let several = open.len() > 1;
        let product = self.factoring.product(atom.poly.variables(), open, watch)?;
        let relation = if open_may_vanish { relation } else { relation.and(Relation::UNEQUAL) };
        let known =
            if self.thorough && several { facts.implied_signs(&product, watch)? } else { Relation::ALWAYS };
        let rest =
            relation.decided_by(known).map_or_else(|| Formula::atom(product, relation), Formula::Const);
        let zeros = zeros.into_iter().map(|zero| if weak { zero } else { zero.negated() });
        Ok(Formula::junction(!weak, zeros.chain([rest])))
    }

    /// The atom, if the simplified formula is a relation that this pass learns from.
    fn as_fact<'f>(&self, formula: &'f Formula) -> Option<&'f Atom> {
        let Formula::Atom(atom @ Atom { root: None, .. }) = formula else { return None };
        (self.thorough || self.factoring.is_factor(&atom.poly)).then_some(atom)
    }

    fn conjunction(&mut self, parts: &[Formula], outer: &Facts) -> Result<Formula> {
        let atoms_first = parts.iter().map(|part| {
            if let Formula::Atom(atom) = part { self.atom(atom, outer) } else { Ok(part.clone()) }
        });
        let mut current = Formula::and(atoms_first.collect::<Result<Vec<_>>>()?);
        for _ in 0..ROUNDS {
            let Some(ring) = current.ring() else { return self.each(current.conjuncts(), outer) };
            let (mut known, mut places, mut rest) = (Vec::<Atom>::new(), FxHashMap::default(), Vec::new());
            for part in current.conjuncts() {
                match self.as_fact(part).map(|atom| (atom, *places.entry(&atom.poly).or_insert(known.len())))
                {
                    Some((atom, place)) if place == known.len() => known.push(atom.clone()),
                    Some((atom, place)) => known[place].relation = known[place].relation.and(atom.relation),
                    None => rest.push(part),
                }
            }
            let known = known.into_iter().map(|atom| Formula::atom(atom.poly, atom.relation));
            let (bounds, others): (Vec<_>, Vec<_>) =
                known.partition(|fact| Region::bound(fact).is_some_and(|bound| bound.2 != Relation::UNEQUAL));
            let bounds = Region::of(&bounds).formula(ring);

            // Bounds simplify the other facts, and all facts the rest. Nothing is used to simplify itself.
            let mut facts = outer.clone();
            self.learn(&bounds, &mut facts)?;
            let simpler = self.in_turn(&others, &mut facts)?;
            if [&bounds, &simpler].contains(&&Formula::Const(false)) {
                return Ok(Formula::Const(false));
            }
            let mut seen = FxHashSet::default();
            let mut rest = self.each(rest.into_iter().filter(|&part| seen.insert(part)), &facts)?;
            if self.thorough && matches!(rest, Formula::And(_)) {
                rest = self.merged_clauses(rest.conjuncts().to_vec(), &facts)?;
            }
            let is_new = |part: &Formula| !matches!(part, Formula::Const(_)) && !others.contains(part);
            let has_new_facts = rest.conjuncts().iter().any(|part| self.as_fact(part).is_some())
                || self.thorough && simpler.conjuncts().iter().any(is_new);
            current = Formula::and([bounds, simpler, rest]);
            if !has_new_facts {
                break;
            }
        }
        Ok(current)
    }

    /// Simplifies and learns facts. A thorough pass replaces one at a time, the largest first, so that each
    /// may rest on all the others.
    fn in_turn(&mut self, parts: &[Formula], facts: &mut Facts) -> Result<Formula> {
        if !self.thorough {
            let simpler = self.each(parts, facts)?;
            return self.learn(&simpler, facts).map(|()| simpler);
        }
        let (mut parts, mut pending) = (parts.to_vec(), Vec::new());
        for (at, part) in parts.iter().enumerate() {
            pending
                .extend(self.as_fact(part).map(|atom| {
                    ((atom.poly.total_degree(), atom.poly.term_count()), at, Premise::new(atom))
                }));
        }
        pending.sort_by_key(|&(size, ..)| size);
        facts.premises.extend(pending.iter().map(|(.., premise)| premise.clone()));
        while let Some((_, at, own)) = pending.pop() {
            facts.premises.retain(|premise| !Arc::ptr_eq(premise, &own));
            parts[at] = self.formula(&parts[at], facts)?;
            self.learn(&parts[at], facts)?;
        }
        Ok(Formula::and(parts))
    }

    fn merged_clauses(&mut self, mut parts: Vec<Formula>, facts: &Facts) -> Result<Formula> {
        clauses::prune(&mut parts, self.watch)?;
        let mut merged = Vec::new();
        while let Some(clause) = clauses::gather(&mut parts, self.watch)? {
            merged.push(self.formula(&clause, facts)?);
        }
        Ok(Formula::and(parts.into_iter().chain(merged)))
    }

    /// The conjunction of the parts, each simplified by itself.
    fn each<'f>(&mut self, parts: impl IntoIterator<Item = &'f Formula>, facts: &Facts) -> Result<Formula> {
        Ok(Formula::and(parts.into_iter().map(|part| self.formula(part, facts)).collect::<Result<Vec<_>>>()?))
    }

    fn learn(&mut self, formula: &Formula, facts: &mut Facts) -> Result<()> {
        let atoms: Vec<_> =
            formula.conjuncts().iter().filter_map(|part| self.as_fact(part)).cloned().collect();
        for atom in atoms.iter().filter(|atom| self.thorough && !atom.relation.holds(Sign::Zero)) {
            if let factors @ [_, _, ..] = &self.factoring.of(&atom.poly, self.watch)?[..] {
                let nonzero = |(factor, _): &(Arc<Poly>, u32)| Atom {
                    poly: factor.clone(),
                    relation: Relation::UNEQUAL,
                    root: None,
                };
                facts.learn(factors.iter().map(nonzero), false);
            }
        }
        facts.learn(atoms, self.thorough);
        Ok(())
    }

    fn exists(&mut self, mut bound: Vec<usize>, body: &Formula, facts: &Facts) -> Result<Formula> {
        let body = absorb(body, &mut bound);
        let facts = &facts.without(&bound);
        let body = self.formula(&body, facts)?;
        let cases = body.disjuncts().iter().map(|case| {
            let mut bound = bound.clone();
            let case = absorb(case, &mut bound);
            match Linear::find(&case, false, |variable| bound.contains(&variable)) {
                Some(linear) => self.exists(bound, &linear.solved(&case, self.watch)?, facts),
                None => Ok(Formula::and(
                    independent_parts(&case, |variable| bound.contains(&variable))
                        .into_iter()
                        .map(|(variables, part)| Formula::quantified(Quantifier::Exists, variables, part)),
                )),
            }
        });
        Ok(Formula::or(cases.collect::<Result<Vec<_>>>()?))
    }
}

/// Takes the variables of the `exists` around the formula or its conjuncts into `bound`.
fn absorb(formula: &Formula, bound: &mut Vec<usize>) -> Formula {
    let part = |part: &Formula| match part {
        Formula::Quantified(Quantifier::Exists, variables, body) => {
            bound.extend(variables);
            absorb(body, bound)
        }
        _ => part.clone(),
    };
    Formula::and(formula.conjuncts().iter().map(part))
}

/// Groups the conjuncts so that no two groups share a free variable that `links` accepts. Gives each
/// group with those variables.
pub(crate) fn independent_parts(
    formula: &Formula,
    links: impl Fn(usize) -> bool,
) -> Vec<(Vec<usize>, Formula)> {
    let conjuncts = formula.conjuncts();
    let (mut groups, mut alone) = (Vec::<(Vec<usize>, Vec<usize>)>::new(), Vec::new());
    for (at, conjunct) in conjuncts.iter().enumerate() {
        let variables: Vec<_> =
            conjunct.free_variables().into_iter().filter(|&variable| links(variable)).collect();
        if variables.is_empty() {
            alone.push((variables, conjunct.clone()));
            continue;
        }
        let touching: Vec<_> = groups
            .extract_if(.., |(known, _)| known.iter().any(|variable| variables.contains(variable)))
            .collect();
        let merged =
            touching.into_iter().chain([(variables, vec![at])]).reduce(|mut all, (variables, members)| {
                all.0.extend(variables);
                all.1.extend(members);
                all
            });
        groups.extend(merged.map(|(mut variables, members)| {
            variables.sort_unstable();
            variables.dedup();
            (variables, members)
        }));
    }
    let groups = groups.into_iter().map(|(variables, mut members)| {
        members.sort_unstable();
        (variables, Formula::and(members.into_iter().map(|at| conjuncts[at].clone())))
    });
    alone.into_iter().chain(groups).collect()
}
