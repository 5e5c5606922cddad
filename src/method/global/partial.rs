//! One partial CAD for one prenex formula: what suffices for it, and evaluating its quantifiers.

use std::sync::Arc;

use crate::algebra::{Poly, Sign};
use crate::control::Watch;
use crate::describe::TruthTree;
use crate::error::{Error, Result};
use crate::lifting::{Context, Step, Walker, Workspace};
use crate::method::session::Session;
use crate::plan::{Plan, Request, order, prepare};
use crate::problem::{Entry, Formula, Invariance, Projection, Quantifier, Relation};
use crate::rewrite::{Prenex, Region};

/// What the CAD is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Purpose {
    /// Looking for a witness among the roots of the input alone, with no projection.
    Guess,
    /// Looking for a witness in the top layers, with the projection for open cells.
    TopLayers,
    /// Deciding, with the free variables taken as existential.
    Decide,
    /// The truth on every cell of the free variables.
    Exact,
    /// The truth on the open cells of the free variables.
    Generic,
}

pub(crate) struct PartialCad {
    pub context: Arc<Context>,
    pub plan: Plan,
    /// The caller's number for the variable of each free level.
    pub free: Vec<usize>,
    /// Whether the CAD is for the negation, so that its innermost quantifier is `exists`.
    pub(super) negated: bool,
    /// Whether finding no witness shows that there is none.
    pub(super) complete: bool,
    purpose: Purpose,
    quantifiers: Vec<Quantifier>,
    /// From this level up, sectors suffice.
    open_from: usize,
    /// No cell of greater codimension is visited.
    codimension: usize,
}

impl PartialCad {
    /// Projects. `guard` and `extra` are in the caller's ring and have free variables only: the answer is
    /// not needed where the first is false, and the second are more polynomials to keep sign-invariant.
    pub fn new(
        prenex: &Prenex,
        order: &[usize],
        guard: &Formula,
        extra: &[Poly],
        purpose: Purpose,
        session: &Session<'_>,
        watch: &Watch,
    ) -> Result<Self> {
        let count = order.len();
        let level = order::levels(order);
        let names: Vec<_> = order.iter().map(|&variable| prenex.names[variable].clone()).collect();
        let free: Vec<_> = order[..prenex.free.len()].iter().map(|&variable| prenex.free[variable]).collect();
        let free_level = |variable| free.iter().position(|&known| known == variable).unwrap_or_default();
        let negated = prenex.blocks.last().is_some_and(|&(quantifier, _)| quantifier == Quantifier::Forall);
        let mut matrix = prenex.matrix.renamed(count, &|variable| level[variable]);
        let mut quantifiers = vec![Quantifier::Exists; count];
        prenex.blocks.iter().for_each(|(quantifier, block)| quantifiers[block.clone()].fill(*quantifier));
        if negated {
            matrix = matrix.negated();
            quantifiers.iter_mut().for_each(|quantifier| *quantifier = quantifier.dual());
        }

        // Strict atoms make an open set, which meets a sector if it is not empty.
        let lists_cells = matches!(purpose, Purpose::Exact | Purpose::Generic);
        let innermost = quantifiers
            .iter()
            .rposition(|&quantifier| quantifier == Quantifier::Forall)
            .map_or(0, |level| level + 1);
        let closed = matrix.atoms().filter(|atom| atom.root.is_some() || atom.relation.holds(Sign::Zero));
        let above_closed =
            closed.filter_map(|atom| atom.poly.main_variable()).max().map_or(0, |level| level + 1);
        let open_from = above_closed.max(innermost).max(if lists_cells { free.len() } else { 0 });
        let one_layer = open_from <= if purpose == Purpose::Generic { free.len() } else { 0 };
        let searching = matches!(purpose, Purpose::Guess | Purpose::TopLayers);
        let equations = matrix
            .conjuncts()
            .iter()
            .filter(|part| part.atoms().any(|atom| atom.relation == Relation::EQUAL))
            .count();

        let guard = guard.renamed(count, &free_level);
        let region = Region::of(matrix.conjuncts().iter().chain(guard.conjuncts()));
        let inputs = extra.iter().map(|poly| poly.renamed(count, free_level).into()).collect();
        let entries = [Entry { formula: Some(Arc::new(matrix)), inputs, constraints: Vec::new() }];
        let named = session.options.projection;
        let request = Request {
            invariance: if lists_cells && free.len() == count {
                Invariance::Sign
            } else if session.options.invariance == Invariance::Local {
                Invariance::Auto
            } else {
                session.options.invariance
            },
            operator: if searching || (one_layer && named == Projection::Auto) {
                Projection::Leading
            } else {
                named
            },
            constraints: session.options.constraints,
            region: Some(&region),
            guard: Some(&guard),
            project: purpose != Purpose::Guess,
            ..Request::new(&names, &entries)
        };
        let (context, mut plan) = prepare(&request, watch, session.workers)?;
        plan.reasons.extend(match open_from {
            _ if open_from == count => None,
            _ if one_layer => {
                Some("one layer suffices, as the innermost quantifier ranges over an open set".into())
            }
            _ => Some(format!(
                "sectors suffice from {} up, as the relations there are strict",
                names[open_from]
            )),
        });
        if context.reduction.is_some() || context.tower.is_some() {
            plan.reasons
                .push("the variety suffices, as the constraint stands under the innermost quantifier".into());
        }
        let complete = purpose != Purpose::Guess && (!searching || one_layer);
        let codimension = if purpose == Purpose::TopLayers { equations } else { count };
        Ok(Self { context, plan, free, negated, complete, purpose, quantifiers, open_from, codimension })
    }

    /// The cells of the free variables, with the formula's truth on each.
    pub(super) fn truth_tree(&self, watch: &Watch) -> Result<TruthTree> {
        self.tree_over(&mut Walker::new(&self.context, watch, &mut Workspace::new(&self.context)))
    }

    fn tree_over(&self, walker: &mut Walker<'_>) -> Result<TruthTree> {
        walker.watch.check()?;
        walker.complete_signs()?;
        let is_thin = self.purpose == Purpose::Generic && walker.codimension() > 0;
        if walker.guard_truth() == Some(false) || is_thin {
            return Ok(TruthTree::Leaf(None));
        }
        if walker.depth() == self.free.len() || walker.truth().is_some() {
            return Ok(TruthTree::Leaf(Some(self.evaluate(walker, &mut Vec::new())? != self.negated)));
        }
        walker.lift()?;
        let stack = walker.stack().clone();
        let bytes = stack.len() * 96 + stack.first_signs.len();
        walker.watch.reserve(bytes, "the cells of the free variables")?;
        let mut children = Vec::with_capacity(stack.len());
        for position in 0..stack.len() {
            walker.select(position);
            children.push(self.tree_over(walker)?);
        }
        walker.pop();
        Ok(TruthTree::Stack(stack, children))
    }

    /// The truth of the CAD's formula at the walker's cell, with the variables above it quantified.
    /// If one cell decides the next quantifier, `path` gains the steps to it, from the top down.
    pub(super) fn evaluate(&self, walker: &mut Walker<'_>, path: &mut Vec<Step>) -> Result<bool> {
        walker.watch.count_cells(1)?;
        walker.complete_signs()?;
        if let Some(truth) = walker.truth() {
            return Ok(truth);
        }
        let level = walker.depth();
        let quantifier =
            self.quantifiers.get(level).ok_or_else(|| Error::internal("a whole cell has no truth value"))?;
        let decisive = *quantifier == Quantifier::Exists;
        let sections = level < self.open_from && walker.codimension() < self.codimension;
        walker.lift()?;
        let count = walker.stack().len();
        // Sectors first: they are cheaper to lift over, and more of space.
        for position in (0..count).step_by(2).chain((1..count).step_by(2).filter(|_| sections)) {
            walker.watch.check()?;
            walker.select(position);
            path.clear();
            if self.evaluate(walker, path)? == decisive {
                if level < self.free.len() {
                    path.push(walker.step()?);
                }
                walker.pop();
                return Ok(decisive);
            }
        }
        walker.pop();
        path.clear();
        Ok(!decisive)
    }
}
