//! Looking for a model, case by case.

use super::lines::extend_model;
use super::steps::{Node, solved};
use super::tactic::Step;
use super::walk::{Case, Restore, Walk};
use crate::control::{Watch, with_stack};
use crate::error::{Error, Result};
use crate::method::question::{Answer, Question, Verdict};
use crate::problem::Formula;
use crate::real::{Model, Ordinal};
use crate::rewrite::{Linear, independent_parts, opened};

const EVERYWHERE: &Formula = &Formula::Const(true);

impl Walk<'_, '_> {
    pub(super) fn solve(&mut self, formula: &Formula, watch: &Watch) -> Result<Verdict> {
        let formula = self.simplify(&opened(formula), EVERYWHERE, watch)?;
        with_stack(|| self.solve_simplified(&formula, watch))
    }

    pub(super) fn solve_simplified(&mut self, formula: &Formula, watch: &Watch) -> Result<Verdict> {
        let question = Question::Satisfy(formula.clone());
        if let Some(known) = self.session.answers.get(&question) {
            return known.clone().verdict();
        }
        let verdict = match formula {
            Formula::Const(truth) => Verdict::of_truth(*truth),
            Formula::Or(cases) => {
                self.any(formula, cases.iter().cloned().map(Case::from).collect(), watch)?
            }
            // Simplifying can bring an `exists` out from under a `forall`.
            _ if opened(formula) != *formula => self.solve(formula, watch)?,
            _ => self.solve_conjunction(&question, watch)?,
        };
        let answer = match &verdict {
            Verdict::Sat(model) => Answer::Sat(model.clone()),
            Verdict::Unsat => Answer::Unsat,
            Verdict::Unknown => return Ok(verdict),
        };
        self.session.answers.insert(question, answer);
        Ok(verdict)
    }

    /// Solves the `whole` by its cases.
    fn any(&mut self, whole: &Formula, cases: Vec<Case>, watch: &Watch) -> Result<Verdict> {
        let mut verdict = Verdict::Unsat;
        for Case { formula, restore } in cases {
            let mut model = match self.solve(&formula, watch)? {
                Verdict::Sat(model) => model,
                Verdict::Unsat => continue,
                Verdict::Unknown => {
                    verdict = Verdict::Unknown;
                    continue;
                }
            };
            match restore {
                Restore::Root(variable, poly) => model.set_root(variable, poly, Ordinal::FIRST),
                Restore::Search(variable) => {
                    model = extend_model(&model, whole, variable, watch)?
                        .ok_or_else(|| Error::internal("a test point has no value"))?;
                }
                Restore::Nothing => {}
            }
            return Ok(Verdict::Sat(model));
        }
        Ok(verdict)
    }

    fn solve_conjunction(&mut self, question: &Question, watch: &Watch) -> Result<Verdict> {
        let formula = question.formula();
        let parts = independent_parts(formula, |_| true);
        if parts.len() > 1 {
            let mut whole = Model::default();
            let mut all_have_models = true;
            for (_, part) in &parts {
                match self.solve_simplified(part, watch)? {
                    Verdict::Sat(model) => whole.extend(model),
                    Verdict::Unsat => return Ok(Verdict::Unsat),
                    Verdict::Unknown => all_have_models = false,
                }
            }
            return Ok(if all_have_models { Verdict::Sat(whole) } else { Verdict::Unknown });
        }
        let free = formula.free_variables();
        if free.is_empty() && matches!(formula, Formula::Quantified(..)) {
            return Ok(match self.solve(&formula.negated(), watch)? {
                Verdict::Sat(_) => Verdict::of_truth(false),
                Verdict::Unsat => Verdict::of_truth(true),
                Verdict::Unknown => Verdict::Unknown,
            });
        }
        let linear = Linear::find(formula, false, |variable| free.contains(&variable));
        if let Some(linear) = linear {
            return self.any(formula, solved(&linear, formula, watch)?, watch);
        }
        if self.tactic.thorough && free.len() == 1 && !formula.has_quantifier() && !formula.has_root() {
            return extend_model(&Model::default(), formula, free[0], watch).map(Verdict::settled);
        }
        for &step in self.tactic.steps {
            match step {
                Step::Inside if formula.has_quantifier() => {
                    let effort = if self.tactic.thorough { f64::INFINITY } else { self.session.effort };
                    let inner =
                        watch.trial(effort, |watch| self.eliminate(formula, EVERYWHERE, false, watch))?;
                    return inner.map_or(Ok(Verdict::Unknown), |inner| self.solve(&inner, watch));
                }
                Step::Listing => {
                    if let Some(answer) = self.listing(question, watch)? {
                        return answer.verdict();
                    }
                }
                Step::Probe => {
                    if let Some(answer) = self.probe(question, watch)? {
                        return answer.verdict();
                    }
                }
                _ => {
                    if let Some(cases) =
                        self.cases(step, Node { body: formula, bound: &free, guard: EVERYWHERE }, watch)?
                    {
                        return self.any(formula, cases, watch);
                    }
                }
            }
        }
        self.inner.satisfy(formula, self.session, watch)
    }
}
