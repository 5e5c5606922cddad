//! Eliminating quantifiers by whichever methods the options allow, and putting the answer into a form.

use super::race::race;
use super::table::{Contest, lanes, quick};
use crate::control::{Attempt, Watch};
use crate::error::Result;
use crate::method::{Global, Question, Session, Shortener, cylindrical, shares};
use crate::problem::{Atom, Case, Form, Formula, Method};

/// An answer with no more atoms than this is worth less effort to shorten.
const SHORT_ATOMS: usize = 8;

/// A formula of this form without quantifiers that is equivalent to the `input`.
pub(crate) fn equivalent(
    input: &Formula,
    form: Form,
    session: &mut Session<'_>,
    watch: &Watch,
) -> Result<Formula> {
    Ok(in_form(input, &Formula::Const(true), form, session, watch)?.0)
}

/// As [`equivalent`] wherever the `guard` holds, with the cases of a cylindrical form. The guard has no
/// quantifier or root, and no variable that the input binds.
pub(crate) fn in_form(
    input: &Formula,
    guard: &Formula,
    form: Form,
    session: &mut Session<'_>,
    watch: &Watch,
) -> Result<(Formula, Option<Vec<Case>>)> {
    let generic = form.is_generic();
    let question = |formula: Formula| {
        let guard = guard.conjuncts_within(&formula.free_variables());
        Question::Eliminate { formula, guard, generic }
    };
    let simplified = question(session.simplifier.simplify(input, watch)?);
    let win = race(lanes(Contest::Answer, session.options), &simplified, session, watch)?;
    let mut answer = session.simplifier.simplify(&win.answer.formula()?, watch)?;
    // Substitution leaves many needless polynomials, which would cut needless cells.
    let is_rewritten = win.method == Method::Substitution;
    if !answer.has_root() && (is_rewritten || !form.is_cylindrical()) {
        let unseen = is_rewritten.then_some(simplified.formula());
        answer = shortened(answer, guard, unseen, generic, win.effort, session, watch)?;
    }
    // A root in any but the last of its variables would force another order on the cells.
    let is_in_order =
        |atom: &Atom| atom.root.is_none_or(|root| atom.poly.main_variable() == Some(root.variable));
    if form.is_cylindrical() && answer.atoms().all(is_in_order) {
        return cylindrical(&answer, guard, generic, session, watch);
    }
    if answer.has_root() {
        let lanes = lanes(Contest::RootRemoval, session.options);
        let answer = race(lanes, &question(answer), session, watch)?.answer.formula()?;
        if form.is_cylindrical() {
            return cylindrical(&answer, guard, generic, session, watch);
        }
        return Ok((answer, None));
    }
    if !input.has_quantifier() && !input.has_root() && input.length() < answer.length() {
        return Ok((input.clone(), None));
    }
    Ok((answer, None))
}

/// The `answer` to the `input`, or a shorter one that was guessed and checked. This is worth its effort only
/// for an answer that a person will read.
pub(crate) fn polished(
    answer: Formula,
    input: &Formula,
    guard: &Formula,
    session: &Session<'_>,
    watch: &Watch,
) -> Result<Formula> {
    let atoms = answer.atom_count();
    if atoms < if *guard == Formula::Const(true) { 3 } else { 1 } {
        return Ok(answer);
    }
    let hints: Vec<_> =
        input.atoms().filter(|atom| atom.root.is_none()).map(|atom| atom.poly.clone()).collect();
    let steps = shares::GUESSING_STEPS_PER_ATOM * atoms.min(shares::GUESSED_ATOMS) as f64;
    let session = &mut session.clone();
    session.effort = steps / 2.0;
    let mut shortener = Shortener { procedure: quick(session.options), session, test_steps: steps / 2.0 };
    let attempt = |watch: &Watch| shortener.guess(&answer, guard, &hints, watch).map(Attempt::from);
    Ok(watch.turn(&"shorten/guess", 1, steps, attempt)?.or_fail()?.unwrap_or(answer))
}

/// A formula that is no longer than the `answer`, which has no root and took `effort`.
///
/// A CAD of the answer gives the best result. If no CAD has answered the question itself, its formula is
/// `unseen`, and is tried next: its projection may be far smaller than the answer's. Last, parts are dropped.
fn shortened(
    answer: Formula,
    guard: &Formula,
    unseen: Option<&Formula>,
    generic: bool,
    effort: f64,
    session: &mut Session<'_>,
    watch: &Watch,
) -> Result<Formula> {
    if answer.atom_count() <= 1 && !generic {
        return Ok(answer);
    }
    let global = Global { order: session.options.order };
    let mut by_cad = |name: &str, formula, steps| {
        let attempt =
            |watch: &Watch| global.describe(formula, guard, generic, session, watch).map(Attempt::Answered);
        watch.turn(&name, 1, steps, attempt)?.or_fail()
    };
    let mut steps = shares::LEAST_SHORTENING_STEPS.max(effort);
    let mut other = by_cad("shorten/answer", &answer, steps)?;
    if answer.atom_count() <= SHORT_ATOMS {
        steps *= shares::SHORT_ANSWER;
    }
    if other.is_none()
        && let Some(question) = unseen
        && question.has_quantifier()
    {
        other = by_cad("shorten/question", question, steps)?;
    }
    if other.is_none() {
        let procedure = quick(session.options);
        let mut shortener = Shortener { procedure, session, test_steps: shares::REDUNDANCY_TEST * steps };
        let attempt = |watch: &Watch| shortener.shorten(&answer, guard, watch).map(Attempt::Answered);
        other = watch.turn(&"shorten/parts", 1, steps, attempt)?.or_fail()?;
    }
    Ok(other.filter(|other| other.length() < answer.length()).unwrap_or(answer))
}
