//! Shortening a formula by tests of satisfiability, which drop the parts that the rest makes needless
//! (Dillig, Dillig and Aiken 2010).

use super::procedure::Procedure;
use super::question::Verdict;
use super::session::Session;
use crate::control::{Watch, with_stack};
use crate::error::Result;
use crate::problem::Formula;

pub(crate) struct Shortener<'s, 'a> {
    /// What carries out the tests.
    pub procedure: Box<dyn Procedure>,
    pub session: &'s mut Session<'a>,
    /// The steps that one test may take.
    pub test_steps: f64,
}

impl Shortener<'_, '_> {
    /// A formula that is no longer, and is equivalent wherever `guard` holds. Neither has a quantifier or root.
    pub fn shorten(&mut self, formula: &Formula, guard: &Formula, watch: &Watch) -> Result<Formula> {
        let tidy = self.session.simplifier.thoroughly(formula, guard, watch)?;
        let start = if tidy.length() < formula.length() { &tidy } else { formula };
        self.parts(start, guard, watch)
    }

    pub(super) fn test(&mut self, formula: Formula, watch: &Watch) -> Result<Verdict> {
        let test = |watch: &Watch| {
            let formula = self.session.simplifier.simplify(&formula, watch)?;
            self.procedure.satisfy(&formula, self.session, watch)
        };
        match watch.trial(self.test_steps, test) {
            Err(error) if error.is_spent() => Ok(Verdict::Unknown),
            verdict => Ok(verdict?.unwrap_or(Verdict::Unknown)),
        }
    }

    /// Whether the formula is shown to have this `truth` wherever the `context` holds.
    fn is_always(
        &mut self,
        truth: bool,
        formula: &Formula,
        context: &Formula,
        watch: &Watch,
    ) -> Result<bool> {
        let exception = if truth { formula.negated() } else { formula.clone() };
        Ok(self.test(Formula::and([context.clone(), exception]), watch)?.is_unsat())
    }

    /// Replaces the parts one at a time, the largest first, each where the others leave the truth open.
    /// What has been dropped when the trial runs out stays dropped.
    fn parts(&mut self, formula: &Formula, context: &Formula, watch: &Watch) -> Result<Formula> {
        let (Formula::And(parts) | Formula::Or(parts)) = formula else { return Ok(formula.clone()) };
        let conjunction = matches!(formula, Formula::And(_));
        let mut parts = parts.clone();
        let mut order = Vec::from_iter(0..parts.len());
        order.sort_by_cached_key(|&at| parts[at].atoms().map(|atom| atom.poly.term_count()).sum::<usize>());
        for inside in [false, true] {
            for &at in order.iter().rev() {
                if matches!(parts[at], Formula::Const(_)) || watch.spend(1.0 + parts.len() as f64).is_err() {
                    continue;
                }
                let others = Formula::junction(conjunction, [&parts[..at], &parts[at + 1..]].concat());
                let context =
                    Formula::and([context.clone(), if conjunction { others } else { others.negated() }]);
                if inside {
                    parts[at] = with_stack(|| self.parts(&parts[at], &context, watch))?;
                } else if self.is_always(conjunction, &parts[at], &context, watch)? {
                    parts[at] = Formula::Const(conjunction);
                }
            }
        }
        Ok(Formula::junction(conjunction, parts))
    }
}
