//! Optimising by critical points.
//!
//! Take the polynomials of the weak atoms that vanish at an optimal point. If their gradients in the variables
//! other than the objective were independent, the implicit function theorem would give a better point nearby with
//! the same atoms true. So all the largest minors of their Jacobian vanish (Fritz John's condition). Those
//! equations usually leave finitely many points, which a Gröbner basis finds without any projection.

use std::collections::BTreeMap;
use std::sync::Arc;

use rug::Rational;

use super::bisection::is_refuted;
use super::extreme::{Extreme, Goal};
use crate::algebra::{Poly, Sign};
use crate::control::{Attempt, Watch, with_stack};
use crate::error::{Error, Result};
use crate::method::procedure::Procedure;
use crate::method::question::{Answer, Question, Verdict};
use crate::method::session::Session;
use crate::method::shares;
use crate::problem::{Formula, Quantifier, Relation};
use crate::rewrite::{equations, opened, times};

/// A set is shown to be bounded if no coordinate passes this power of 2.
const RADIUS_BITS: u32 = 40;

/// Answers with an optimal point, or with none if the problem is infeasible, whatever it is asked.
pub(crate) struct Critical {
    pub formula: Formula,
    pub goal: Goal,
    pub inner: Box<dyn Procedure>,
}

/// The minors of some rows of the Jacobian that are not zero, by their columns.
type Minors = BTreeMap<Vec<usize>, Poly>;

struct Faces<'a, 'b> {
    variables: &'a [usize],
    /// Equations first, since every face has them.
    polys: Vec<Arc<Poly>>,
    required: usize,
    session: &'a mut Session<'b>,
    found: Vec<Formula>,
}

impl Procedure for Critical {
    fn attempt(&mut self, _: &Question, session: &mut Session<'_>, watch: &Watch) -> Result<Attempt<Answer>> {
        let body = opened(&self.formula);
        let goal = self.goal;
        if body.has_quantifier() || body.has_root() {
            let reason = "the method `critical` takes no `forall` and no `root`";
            return Ok(Attempt::Withdrew(Error::invalid(reason)));
        }
        let ring = session.names.len();
        let everywhere = Formula::Const(true);
        let body = session.simplifier.simplify(&body, watch)?;
        let mut variables = body.free_variables();
        variables.retain(|&variable| variable != goal.variable);
        let mut pieces = Vec::new();
        let mut cutoff = everywhere.clone();
        for face in Faces::of(&body, &variables, session, watch)? {
            // The small faces come first. A large one has a hard system, but rarely a better point.
            let better = Formula::and([face.clone(), cutoff.clone()]);
            let better = Formula::quantified(Quantifier::Exists, vec![goal.variable], better);
            let better = session.simplifier.simplify(&better, watch)?;
            if watch.trial(shares::BISECTION * session.effort, |watch| is_refuted(&better, watch))?
                == Some(true)
            {
                continue;
            }
            let values = Formula::quantified(Quantifier::Exists, variables.clone(), face.clone());
            let formula = session.simplifier.simplify(&values, watch)?;
            let question = Question::eliminate(formula);
            let values = self.inner.eliminate(question, session, watch)?;
            if let Extreme::Finite(limit) =
                goal.extreme(&Formula::and([values.clone(), cutoff.clone()]), watch)?
            {
                cutoff = limit.nearby();
            }
            pieces.push((face, values));
        }
        let unattained =
            || Error::invalid("the optimum is not attained, so the method `critical` cannot find it");
        let best = match goal.extreme(&Formula::or(pieces.iter().map(|piece| piece.1.clone())), watch)? {
            Extreme::Infeasible => None,
            Extreme::Finite(limit) if limit.attained => Some(limit),
            _ => return Ok(Attempt::Withdrew(unattained())),
        };
        let mut satisfy = |parts: &[&Formula], watch: &Watch| {
            let formula =
                session.simplifier.simplify(&Formula::and(parts.iter().copied().cloned()), watch)?;
            let steps = shares::CONFIRMATION * session.effort;
            let verdict = watch.trial(steps, |watch| self.inner.satisfy(&formula, session, watch))?;
            Ok::<_, Error>(verdict.unwrap_or(Verdict::Unknown))
        };

        // It is the optimum if there is one, as there is on a compact set. Otherwise nothing may be better.
        let [nearby, beaten] = best
            .as_ref()
            .map_or([everywhere.clone(), everywhere.clone()], |best| [best.nearby(), best.beaten()]);
        let is_closed = body.atoms().all(|atom| atom.relation.holds(Sign::Zero));
        let far = Formula::or(variables.iter().chain([&goal.variable]).flat_map(|&variable| {
            [Sign::Positive, Sign::Negative].map(|side| {
                let radius = Rational::from(side as i8) << RADIUS_BITS;
                Formula::atom(Poly::with_root(ring, variable, &radius), Relation::only(side))
            })
        }));
        if !is_closed || !satisfy(&[&body, &nearby, &far], watch)?.is_unsat() {
            match satisfy(&[&body, &beaten], watch)? {
                Verdict::Unknown => return Ok(Attempt::GaveUp),
                Verdict::Sat(_) => return Ok(Attempt::Withdrew(unattained())),
                Verdict::Unsat => {}
            }
        }
        let Some(best) = best else { return Ok(Attempt::Answered(Answer::Unsat)) };
        for (face, values) in &pieces {
            if !matches!(
                goal.extreme(&Formula::and([values.clone(), best.pinned()]), watch)?,
                Extreme::Infeasible
            ) && let Verdict::Sat(model) = satisfy(&[face, &best.pinned()], watch)?
            {
                return Ok(Attempt::Answered(Answer::Sat(model)));
            }
        }
        Ok(Attempt::GaveUp)
    }
}

impl Faces<'_, '_> {
    /// Formulae that imply `body`, and between them hold at all its critical points.
    fn of(
        body: &Formula,
        variables: &[usize],
        session: &mut Session<'_>,
        watch: &Watch,
    ) -> Result<Vec<Formula>> {
        let (mut polys, ring): (Vec<_>, _) =
            (equations(body).map(|atom| atom.poly.clone()).collect(), session.names.len());
        let required = polys.len();
        for atom in body.atoms().filter(|atom| atom.relation.holds(Sign::Zero)) {
            watch.spend(1.0 + polys.len() as f64 / 20.0)?;
            if !polys.contains(&atom.poly) {
                polys.push(atom.poly.clone());
            }
        }
        let mut faces = Faces { variables, polys, required, session, found: Vec::new() };
        faces.extend(body, &Minors::from([(Vec::new(), Poly::one(ring))]), 0, watch)?;
        Ok(faces.found)
    }

    /// Finds the faces within this one that have more of the polynomials, from number `from` on.
    fn extend(&mut self, face: &Formula, minors: &Minors, from: usize, watch: &Watch) -> Result<()> {
        let equal = |poly| Formula::atom(poly, Relation::EQUAL);
        // Rows that are dependent everywhere stay so with more.
        if !minors.is_empty() {
            for at in from..if from < self.required { from + 1 } else { self.polys.len() } {
                let smaller = Formula::and([face.clone(), equal(self.polys[at].clone())]);
                if self.session.simplifier.thoroughly(&smaller, &Formula::Const(true), watch)?
                    != Formula::Const(false)
                {
                    let minors = self.with_row(minors, &self.polys[at], watch)?;
                    with_stack(|| self.extend(&smaller, &minors, at + 1, watch))?;
                }
            }
        }
        if from >= self.required || minors.is_empty() {
            let critical = minors.values().map(|minor| equal(Arc::new(minor.clone())));
            let face = Formula::and([face.clone()].into_iter().chain(critical));
            watch.reserve(face.atoms().map(|atom| 64 + atom.poly.bytes()).sum(), "the critical points")?;
            self.found.push(face);
        }
        Ok(())
    }

    /// Expands the larger minors along the gradient of `poly`.
    fn with_row(&self, minors: &Minors, poly: &Poly, watch: &Watch) -> Result<Minors> {
        let mut larger = Minors::new();
        for &variable in self.variables.iter().filter(|&&variable| poly.degree(variable) > 0) {
            let derivative = poly.derivative(variable);
            for (columns, minor) in minors {
                let Err(place) = columns.binary_search(&variable) else { continue };
                let term = times(minor, &derivative, watch)?;
                let columns = [&columns[..place], &[variable], &columns[place..]].concat();
                let sum = larger.entry(columns).or_insert_with(|| Poly::zero(poly.variables()));
                *sum = if place % 2 == 0 { &*sum + &term } else { &*sum - &term };
            }
        }
        larger.retain(|_, minor| !minor.is_zero());
        Ok(larger)
    }
}
