//! Listing the solutions of equations that have finitely many, with no projection.

use rustc_hash::FxHashSet;

use super::procedure::Procedure;
use super::question::{Answer, Question};
use super::session::Session;
use crate::algebra::Poly;
use crate::control::{Attempt, Watch};
use crate::error::{Error, Result};
use crate::problem::{Formula, Quantifier, Relation};
use crate::real::Real;
use crate::rewrite::{branches, equations};
use crate::systems::real_solutions;

/// Finds a model, or the values of one free variable, by the modular engine of `systems`.
pub(crate) struct Finite;

impl Procedure for Finite {
    fn attempt(
        &mut self,
        question: &Question,
        session: &mut Session<'_>,
        watch: &Watch,
    ) -> Result<Attempt<Answer>> {
        Ok(match by_listing(question, session, watch)? {
            Some(answer) => Attempt::Answered(answer),
            None => Attempt::Withdrew(Error::invalid("the equations do not have finitely many solutions")),
        })
    }
}

/// The answer, or `None` if the question is of another kind or seems to have infinitely many complex solutions.
pub(super) fn by_listing(
    question: &Question,
    session: &mut Session<'_>,
    watch: &Watch,
) -> Result<Option<Answer>> {
    let (body, bound) = match question {
        Question::Satisfy(body) => (body, &[][..]),
        Question::Eliminate { formula: Formula::Quantified(Quantifier::Exists, bound, body), .. } => {
            (&**body, &bound[..])
        }
        Question::Eliminate { .. } => return Ok(None),
    };
    let is_equation = |part: &&Formula| part.disjuncts().iter().all(|case| equations(case).next().is_some());
    let count = body.conjuncts().iter().filter(is_equation).count();
    // One equation needs no Gröbner basis.
    if count < 2 || body.has_quantifier() || body.has_root() {
        return Ok(None);
    }
    // The first unknown is the one whose values come cheapest.
    let mut unknowns = body.free_variables();
    unknowns.sort_by_key(|variable| bound.contains(variable));
    let free = unknowns.iter().filter(|variable| !bound.contains(variable)).count();
    let wants_model = matches!(question, Question::Satisfy(_));
    if count < unknowns.len() || !wants_model && free > 1 {
        return Ok(None);
    }
    let ring = session.names.len();
    let mut values = Vec::new();
    let mut seen = FxHashSet::default();
    for branch in branches(body, false, &mut session.simplifier, watch)? {
        let Some(points) = real_solutions(&branch, &unknowns, session.workers, watch)? else {
            return Ok(None);
        };
        for point in points {
            if wants_model {
                return Ok(Some(Answer::Sat(point.model(&unknowns, ring, watch)?)));
            }
            let value = if free == 0 {
                Formula::Const(true)
            } else {
                pinning(&point.value(0), unknowns[0], ring, watch)?
            };
            if seen.insert(value.clone()) {
                values.push(value);
            }
        }
    }
    Ok(Some(if wants_model { Answer::Unsat } else { Answer::Formula(Formula::or(values)) }))
}

/// Polynomial relations that hold just where the variable has this value.
pub(crate) fn pinning(value: &Real, variable: usize, ring: usize, watch: &Watch) -> Result<Formula> {
    let form = value.exact_form(ring, variable, watch)?;
    let (root, (lower, upper)) = (Formula::atom(form.poly, Relation::EQUAL), form.interval);
    if lower == upper {
        return Ok(root);
    }
    let bound = |end, relation| Formula::atom(Poly::with_root(ring, variable, end), relation);
    Ok(Formula::and([root, bound(&lower, Relation::GREATER), bound(&upper, Relation::LESS)]))
}
