//! Eliminating quantifiers, case by case. A guard has no quantifier or root.

use super::steps::Node;
use super::tactic::Step;
use super::walk::Walk;
use crate::control::{Watch, with_stack};
use crate::error::{Error, Result};
use crate::method::question::{Answer, Question, Verdict};
use crate::problem::{Formula, Quantifier};
use crate::rewrite::equations;

impl Walk<'_, '_> {
    /// A formula without quantifiers that is equivalent wherever the `guard` holds, or if `generic`
    /// nearly everywhere there. Ends the trial that it runs in if the effort is not enough.
    pub(super) fn eliminate(
        &mut self,
        formula: &Formula,
        guard: &Formula,
        generic: bool,
        watch: &Watch,
    ) -> Result<Formula> {
        if !formula.has_quantifier() {
            return Ok(formula.clone());
        }
        let Formula::Quantified(quantifier, bound, body) = formula else {
            return with_stack(|| self.junction(formula, guard, generic, watch));
        };
        if *quantifier == Quantifier::Forall {
            return Ok(self.eliminate(&formula.negated(), guard, generic, watch)?.negated());
        }
        let free = formula.free_variables();
        if free.is_empty() {
            return match self.solve(formula, watch)? {
                Verdict::Sat(_) => Ok(Formula::Const(true)),
                Verdict::Unsat => Ok(Formula::Const(false)),
                Verdict::Unknown => Err(Error::spent()),
            };
        }
        let relevant = guard.conjuncts().iter().filter(|part| {
            (!self.tactic.thorough || matches!(part, Formula::Atom(_)))
                && part.free_variables().iter().all(|variable| free.contains(variable))
        });
        let guard = &Formula::and(relevant.cloned());
        let question = Question::Eliminate { formula: formula.clone(), guard: guard.clone(), generic };
        if let Some(known) = self.session.answers.get(&question) {
            return known.clone().formula();
        }
        let answer = with_stack(|| self.exists(&question, Node { body, bound, guard }, generic, watch))?;
        self.session.answers.insert(question, Answer::Formula(answer.clone()));
        Ok(answer)
    }

    /// Each quantified part is eliminated by itself, where the plain parts leave the truth open.
    fn junction(
        &mut self,
        formula: &Formula,
        guard: &Formula,
        generic: bool,
        watch: &Watch,
    ) -> Result<Formula> {
        let conjunction = matches!(formula, Formula::And(_));
        let open = |part: &Formula| if conjunction { part.clone() } else { part.negated() };
        let plain = formula.children().iter().filter(|part| !part.has_quantifier() && !part.has_root());
        let guard = Formula::and([guard.clone()].into_iter().chain(plain.map(open)));
        let mut parts = formula.children().to_vec();
        let mut order = Vec::from_iter(0..formula.children().len());
        // A small part may settle the whole, or simplify the others.
        order.sort_by_cached_key(|&at| parts[at].atom_count());
        let mut known = guard.clone();
        for at in order.into_iter().filter(|&at| formula.children()[at].has_quantifier()) {
            if self.tactic.thorough && known != guard {
                parts[at] = self.simplify(&parts[at], &known, watch)?;
            }
            parts[at] = self.eliminate(&parts[at], &guard, generic, watch)?;
            if parts[at] == Formula::Const(!conjunction) {
                return Ok(parts.swap_remove(at));
            }
            let learnt = open(&parts[at]);
            let atoms =
                learnt.conjuncts().iter().filter(|part| matches!(part, Formula::Atom(_)) && !part.has_root());
            known = Formula::and([known].into_iter().chain(atoms.cloned()));
        }
        Ok(Formula::junction(conjunction, parts))
    }

    fn exists(
        &mut self,
        question: &Question,
        node: Node<'_>,
        generic: bool,
        watch: &Watch,
    ) -> Result<Formula> {
        let Node { body, bound, guard } = node;
        for &step in self.tactic.steps {
            let cases = match step {
                Step::Choice => None,
                // What stands under a quantifier must be exact, even for a generic answer.
                Step::Inside if body.has_quantifier() => {
                    Some(vec![self.eliminate(body, guard, false, watch)?])
                }
                Step::Constants => self.around_constants(node, watch)?.map(|case| vec![case]),
                Step::Probe => match self.probe(question, watch)? {
                    Some(answer) => return answer.formula(),
                    None => None,
                },
                Step::Listing => match self.listing(question, watch)? {
                    Some(answer) => return answer.formula(),
                    None => None,
                },
                _ => self
                    .cases(step, node, watch)?
                    .map(|cases| cases.into_iter().map(|case| case.formula).collect()),
            };
            let Some(cases) = cases else { continue };
            let mut simpler = Vec::new();
            for case in cases {
                simpler.push(self.simplify(
                    &Formula::quantified(Quantifier::Exists, bound.to_vec(), case),
                    guard,
                    watch,
                )?);
            }
            let answer = self.eliminate(&Formula::or(simpler), guard, generic, watch)?;
            return if self.tactic.thorough { self.simplify(&answer, guard, watch) } else { Ok(answer) };
        }
        self.inner.eliminate(question.clone(), self.session, watch)
    }

    /// The body without its other bound variables, if some have equations in themselves alone. These then
    /// count as free, and only the cells over their few values are built.
    fn around_constants(&mut self, node: Node<'_>, watch: &Watch) -> Result<Option<Formula>> {
        let is_constant =
            |&variable: &usize| equations(node.body).any(|atom| atom.poly.support().eq([variable]));
        let (constants, others): (Vec<usize>, Vec<usize>) =
            node.bound.iter().partition(|&at| is_constant(at));
        if constants.is_empty() || others.is_empty() || node.body.has_root() {
            return Ok(None);
        }
        let inner = Formula::quantified(Quantifier::Exists, others, node.body.clone());
        let inner = self.simplify(&inner, node.guard, watch)?;
        self.eliminate(&inner, node.guard, false, watch).map(Some)
    }
}
