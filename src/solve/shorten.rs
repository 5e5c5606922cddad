//! Shortening an answer that is already right.
//!
//! A CAD of the answer gives the best result. In more variables than that allows, tests of satisfiability
//! drop the parts that the rest makes needless (Dillig, Dillig and Aiken 2010).

use super::global::Global;
use super::method::Method;
use super::portfolio::quick;
use super::session::{Question, Session};
use crate::control::{Attempt, Watch, with_stack};
use crate::error::Result;
use crate::problem::Formula;

/// The least effort that goes into each way of shortening.
const LEAST_STEPS: f64 = 400_000.0;

/// The share of the steps that one test may take.
const TEST: f64 = 0.02;

/// An answer with no more atoms than this is worth less effort, by this factor, after the first way.
const SHORT: (usize, f64) = (8, 0.125);

pub(super) fn length(formula: &Formula) -> (usize, usize) {
    (formula.atom_count(), formula.atoms().map(|atom| atom.poly.term_count()).sum())
}

/// A formula that is no longer than the `answer`, which has no root and took `effort`. If no CAD has
/// answered the question itself, it is `unseen`: its projection may be far smaller than the answer's.
pub(super) fn shortened(
    answer: Formula,
    unseen: Option<&Question>,
    generic: bool,
    effort: f64,
    session: &mut Session<'_>,
    watch: &Watch,
) -> Result<Formula> {
    if answer.atom_count() <= 1 && !generic {
        return Ok(answer);
    }
    let (global, everywhere) = (Global { order: session.options.order }, &Formula::Const(true));
    let mut steps = LEAST_STEPS.max(effort);
    let mut describe = |name: &str, formula, steps| {
        let attempt = |watch: &Watch| {
            global.describe(formula, everywhere, generic, session, watch).map(Attempt::Answered)
        };
        watch.turn(&name, 1, steps, attempt)?.or_fail()
    };
    let mut other = describe("shorten/answer", &answer, steps)?;
    steps *= if answer.atom_count() <= SHORT.0 { SHORT.1 } else { 1.0 };
    if let (None, Some(question)) = (&other, unseen.filter(|question| question.formula().has_quantifier())) {
        other = describe("shorten/question", question.formula(), steps)?;
    }
    if other.is_none() {
        let mut shortener = Shortener { method: quick(session.options), session, steps: TEST * steps };
        let attempt = |watch: &Watch| {
            let tidy = shortener.session.simplifier.thoroughly(&answer, everywhere, watch)?;
            let start = if length(&tidy) < length(&answer) { &tidy } else { &answer };
            shortener.parts(start, everywhere, watch).map(Attempt::Answered)
        };
        other = watch.turn(&"shorten/parts", 1, steps, attempt)?.or_fail()?;
    }
    Ok(other.filter(|other| length(other) < length(&answer)).unwrap_or(answer))
}

struct Shortener<'s, 'a> {
    method: Box<dyn Method>,
    session: &'s mut Session<'a>,
    steps: f64,
}

impl Shortener<'_, '_> {
    /// Whether the formula is shown to have this `truth` wherever the `context` holds.
    fn is_always(
        &mut self,
        truth: bool,
        formula: &Formula,
        context: &Formula,
        watch: &Watch,
    ) -> Result<bool> {
        let test = |watch: &Watch| {
            let other =
                Formula::and([context.clone(), if truth { formula.negated() } else { formula.clone() }]);
            let other = self.session.simplifier.simplify(&other, watch)?;
            self.method.satisfy(&other, self.session, watch)
        };
        match watch.trial(self.steps, test) {
            Err(error) if error.is_spent() => Ok(false),
            verdict => Ok(matches!(verdict?, Some(Some(None)))),
        }
    }

    /// Replaces the parts one at a time, the largest first, each where the others leave the truth open.
    /// What has been dropped when the trial runs out stays dropped.
    fn parts(&mut self, formula: &Formula, context: &Formula, watch: &Watch) -> Result<Formula> {
        let (Formula::And(parts) | Formula::Or(parts)) = formula else { return Ok(formula.clone()) };
        let (conjunction, mut parts) = (matches!(formula, Formula::And(_)), parts.clone());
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
