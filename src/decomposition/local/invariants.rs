//! What a local decomposition keeps invariant, as formulae for a covering.

use std::sync::Arc;

use smallvec::SmallVec;

use crate::algebra::{Poly, Sign};
use crate::control::{Watch, Workers};
use crate::error::Result;
use crate::local::{Covering, Sections, Truths};
use crate::plan::{self, SubCad};
use crate::problem::{Formula, Options, Problem, Relation, distinct_inputs};

/// The effort for each resultant of two equations that is taken ahead of need.
const RESULTANT_STEPS: f64 = 50_000.0;

pub(super) struct Invariants {
    pub sub_cad: SubCad,
    /// The problem's formulae, then two for each sign that is kept, and, with a variety, one for being
    /// on it and one for being vertical.
    pub covering: Covering,
    formulas: usize,
    /// For each input polynomial whose sign is kept, the first of its two formulae.
    signs: Vec<Option<usize>>,
    /// The number of the formula for being vertical, if there is a variety.
    vertical: Option<usize>,
}

impl Invariants {
    pub fn new(problem: &Problem, options: &Options, watch: &Watch, workers: &Workers) -> Result<Self> {
        let (sub_cad, problem) = plan::unprojected(problem, options, watch, workers)?;
        let entries = &problem.entries;
        let mut kept: Vec<_> = entries.iter().filter_map(|entry| entry.formula.as_deref().cloned()).collect();
        let formulas = kept.len();
        let listed = entries.iter().filter(|entry| entry.formula.is_none()).flat_map(|entry| &entry.inputs);
        let listed: Vec<_> = listed.map(|input| &input.numerator).collect();
        let sign = |poly: &Arc<Poly>| {
            (poly.is_constant() || listed.contains(&poly)).then(|| {
                kept.extend(
                    [Relation::LESS, Relation::GREATER].map(|side| Formula::atom(poly.clone(), side)),
                );
                kept.len() - 2
            })
        };
        let signs = distinct_inputs(entries).map(sign).collect();

        let mut wanted = Vec::new();
        let mut vertical = None;
        if options.variety {
            let parts = sub_cad.context.variety_factors();
            let on_variety = each_constraint(&parts, |factor| Formula::atom(factor.clone(), Relation::EQUAL));
            wanted.push(on_variety.clone());
            kept.push(on_variety);
            vertical = Some(kept.len());
            kept.push(each_constraint(&parts, nullified));
        }
        if options.solutions {
            wanted.push(problem.formula());
        }
        let guard = Formula::and(wanted);
        let levels = vec![None; problem.variables.len()];
        let covering = Covering::new(
            &kept,
            &guard,
            levels,
            Sections::UpTo(sub_cad.selection.codimension),
            (Arc::default(), RESULTANT_STEPS),
            watch,
        )?;
        Ok(Self { sub_cad, covering, formulas, signs, vertical })
    }

    /// The facts of a cell, in the order of [`Leaf::facts`](crate::lifting::Leaf::facts).
    pub fn facts(&self, truths: &Truths) -> SmallVec<[Relation; 16]> {
        let sign = |at: usize| Sign::of(i32::from(truths[at + 1]) - i32::from(truths[at]));
        let signs = self.signs.iter().map(|at| at.map_or(Relation::ALWAYS, |at| Relation::only(sign(at))));
        let is_vertical = self.vertical.is_some_and(|at| truths[at]);
        let truths = &truths[..self.formulas];
        let rest = [truths.is_empty() || truths.contains(&true), is_vertical];
        signs.chain(truths.iter().copied().chain(rest).map(Relation::of)).collect()
    }
}

/// Says that in some part of a variety, each constraint has a factor of which `holds` is true.
fn each_constraint(parts: &[Vec<Vec<&Poly>>], holds: impl Fn(&Poly) -> Formula) -> Formula {
    let constraint = |factors: &Vec<&Poly>| Formula::or(factors.iter().map(|factor| holds(factor)));
    Formula::or(parts.iter().map(|part| Formula::and(part.iter().map(constraint))))
}

/// Says that the polynomial is zero for all values of the ring's last variable.
fn nullified(poly: &Poly) -> Formula {
    let coefficients = poly.coefficients(poly.variables() - 1);
    Formula::and(coefficients.into_iter().map(|coefficient| Formula::atom(coefficient, Relation::EQUAL)))
}
