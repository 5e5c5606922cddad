//! Answering counting quantifiers by classifying, in place of the copies of their variables that the readers make.

use super::cells::Count;
use super::regions::Census;
use crate::algebra::Poly;
use crate::control::{Attempt, Watch, Workers, with_stack};
use crate::error::Result;
use crate::method::Session;
use crate::portfolio::equivalent;
use crate::problem::names::is_hidden;
use crate::problem::{Form, Formula, Method, Quantifier, Relation};
use crate::rewrite::{Counting, equations};
use crate::systems::{Family, Hermite};

/// The steps for classifying in the first round, and for Hermite's form alone.
const FIRST_STEPS: f64 = 500_000.0;

/// The share of them for the copies, which win where virtual substitution copes with many parameters.
const COPIES: f64 = 0.25;

static ALONE: Workers = Workers::NONE;

/// Gives `answer` the formula without its counting quantifiers, or as it is if that is answered sooner.
/// If it `keeps_witness`, an outer `exists at least` still binds its variables to a solution.
pub(crate) fn with_counts<T>(
    formula: &Formula,
    keeps_witness: bool,
    session: &mut Session<'_>,
    watch: &Watch,
    answer: impl Fn(&Formula, &mut Session<'_>, &Watch) -> Result<T>,
) -> Result<T> {
    if session.options.method != Method::Auto || !formula.nodes().any(|node| Counting::of(node).is_some()) {
        return answer(formula, session, watch);
    }
    let (mut steps, mut round) = (FIRST_STEPS, 1);
    loop {
        let replace = |watch: &Watch| replaced(formula, keeps_witness, session, watch).map(Attempt::Answered);
        match watch.turn(&"counting/classify", round, steps, replace)? {
            Attempt::Answered(formula) => return answer(&formula, session, watch),
            Attempt::Withdrew(_) => return answer(formula, session, watch),
            Attempt::GaveUp => {}
        }
        // One thread, so that the effort ends at the same place whatever the options.
        let mut alone = session.clone();
        alone.workers = &ALONE;
        if let Attempt::Answered(found) = watch.turn(&"counting/copies", round, COPIES * steps, |watch| {
            answer(formula, &mut alone, watch).map(Attempt::Answered)
        })? {
            return Ok(found);
        }
        (steps, round) = (4.0 * steps, round + 1);
    }
}

fn replaced(
    formula: &Formula,
    keeps_witness: bool,
    session: &mut Session<'_>,
    watch: &Watch,
) -> Result<Formula> {
    // Copies that were written by hand have names, under which a witness must give all their values.
    let loses_values = |counting: &Counting| match formula {
        Formula::Quantified(Quantifier::Exists, copies, _) if keeps_witness => {
            let kept = if counting.is_exact { 0 } else { counting.variables.len() };
            !copies[kept..].iter().all(|&copy| is_hidden(&session.names[copy]))
        }
        _ => false,
    };
    if let Some(counting) = Counting::of(formula).filter(|counting| !loses_values(counting)) {
        let body = with_stack(|| replaced(&counting.body, false, session, watch))?;
        let counting = Counting { body, ..counting };
        let condition = condition(&counting, session, watch)?;
        return Ok(match counting {
            Counting { is_negated: true, .. } => condition.negated(),
            Counting { is_exact: false, variables, body, .. } if keeps_witness => {
                Formula::quantified(Quantifier::Exists, variables, Formula::and([condition, body]))
            }
            _ => condition,
        });
    }
    let keeps_witness = keeps_witness && matches!(formula, Formula::Quantified(Quantifier::Exists, ..));
    let mut parts = Vec::new();
    for part in formula.children() {
        parts.push(with_stack(|| replaced(part, keeps_witness, session, watch))?);
    }
    Ok(match formula {
        Formula::Const(_) | Formula::Atom(_) => formula.clone(),
        Formula::And(_) => Formula::and(parts),
        Formula::Or(_) => Formula::or(parts),
        Formula::Quantified(quantifier, variables, _) => {
            Formula::quantified(*quantifier, variables.clone(), Formula::and(parts))
        }
    })
}

/// Where the count is as it is said to be, without regard to negation. It has no quantifier or root.
fn condition(counting: &Counting, session: &mut Session<'_>, watch: &Watch) -> Result<Formula> {
    if let Some(formula) = definiteness(counting, session.names.len(), watch)? {
        return Ok(formula);
    }
    let census = Census::new(&counting.body, &counting.variables, Form::Polynomial, session, watch)?;
    let stated = Count::Finite(counting.count as u64);
    let formula = census.formula(
        |count| if counting.is_exact { count == stated } else { count >= stated },
        false,
        watch,
    )?;
    if formula.has_root() { equivalent(&formula, Form::Polynomial, session, watch) } else { Ok(formula) }
}

/// The answer to a formula that only says that all the complex solutions of some equations are real and distinct.
/// With many parameters, shortening it would take far longer than finding it.
pub(crate) fn all_real(
    formula: &Formula,
    session: &mut Session<'_>,
    watch: &Watch,
) -> Result<Option<Formula>> {
    let Some(counting) = Counting::of(formula).filter(|_| session.options.method == Method::Auto) else {
        return Ok(None);
    };
    let Some(minors) = definiteness(&counting, session.names.len(), watch)? else { return Ok(None) };
    // Some minors may be needless, which a CAD of few parameters shows at little cost.
    if minors.free_variables().len() <= 3 || minors.atom_count() > minors.free_variables().len() {
        return Ok(None);
    }
    let answer = if counting.is_negated { minors.negated() } else { minors };
    Ok(Some(answer))
}

/// The answer by Hermite's form, if the body is equations with no more complex solutions than the count for any
/// values of the parameters. This is Theorem 7 of `docs/systems.md`.
fn definiteness(counting: &Counting, ring: usize, watch: &Watch) -> Result<Option<Formula>> {
    let polys: Vec<Poly> = equations(&counting.body).map(|atom| Poly::clone(&atom.poly)).collect();
    if polys.len() < counting.body.conjuncts().len() {
        return Ok(None);
    }
    let attempt = |watch: &Watch| {
        let Some(mut family) = Family::new(&polys, &counting.variables, ring, watch)? else {
            return Ok(None);
        };
        if !family.leading.0.is_empty() || !family.contents.0.is_empty() || family.degree() > counting.count {
            return Ok(None);
        }
        if family.degree() < counting.count {
            return Ok(Some(Formula::Const(false)));
        }
        let minors = Hermite::new(&mut family, watch).definiteness()?;
        Ok(Some(Formula::and(minors.into_iter().map(|minor| Formula::atom(minor, Relation::GREATER)))))
    };
    Ok(watch.trial(FIRST_STEPS, attempt)?.flatten())
}
