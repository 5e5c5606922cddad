//! The choices that are left to the engine: the order of the variables, the constraints, the
//! invariance and the operator. They are all settled before the first cell is built.

mod bounds;
mod constraint;
mod equations;
mod oracle;
pub(crate) mod order;
mod prepare;
mod propagation;
mod reduction;
mod report;
mod request;
mod verify;

use std::borrow::Cow;
use std::sync::Arc;

pub(crate) use prepare::prepare;
pub use report::Plan;
pub(crate) use request::Request;
pub(crate) use verify::verify_constraint;

use crate::control::{Watch, Workers};
use crate::error::{Error, Result};
use crate::lifting::{Context, Selection, Variety, Walker, Workspace};
use crate::problem::{Invariance, Options, Problem, Projection, Shard};

/// A sub-CAD that is projected and ready to be lifted.
#[derive(Clone)]
pub(crate) struct SubCad {
    pub context: Arc<Context>,
    pub selection: Selection,
    pub plan: Plan,
    /// For each level, the problem's number for its variable.
    pub order: Vec<usize>,
}

/// The problem with its variables in the order for its cells. Also gives the problem's number for
/// the variable of each level, and the reason for the order if it was chosen.
pub(crate) fn ordered<'a>(
    problem: &'a Problem,
    options: &Options,
    watch: &Watch,
) -> Result<(Cow<'a, Problem>, Vec<usize>, Option<String>)> {
    if problem.entries.iter().flat_map(|entry| &entry.formula).any(|formula| formula.has_quantifier()) {
        return Err(Error::invalid(
            "cells need a formula without quantifiers; use `decide`, or `eliminate` first",
        ));
    }
    let (order, reason) = order::for_cells(problem, options.order, watch)?;
    if order.is_sorted() && problem.declared.is_some() {
        return Ok((Cow::Borrowed(problem), order, reason));
    }
    let level = order::levels(&order);
    let names = order.iter().map(|&variable| problem.variables[variable].clone());
    let entries = problem.entries.iter().map(|entry| entry.renamed(order.len(), &|variable| level[variable]));
    let ordered = Problem::in_order(names.collect(), entries.collect());
    Ok((Cow::Owned(ordered), order, reason))
}

/// Plans and projects the sub-CAD that `options` ask for.
pub(crate) fn sub_cad(
    problem: &Problem,
    options: &Options,
    watch: &Watch,
    workers: &Workers,
) -> Result<SubCad> {
    if options.invariance == Invariance::Local {
        return Err(Error::invalid(
            "this needs a global projection, which the invariance `local` lacks; use `auto`",
        ));
    }
    let mut selection = selection(problem.variables.len(), options)?;
    let (problem, order, reason) = ordered(problem, options, watch)?;
    problem.entries.iter().try_for_each(|entry| verify_constraint(entry, &problem.variables, watch))?;
    let request = Request {
        invariance: options.invariance,
        constraints: options.constraints,
        operator: options.projection,
        variety: options.variety,
        ..Request::new(&problem.variables, &problem.entries)
    };
    let (context, mut plan) = prepare(&request, watch, workers)?;
    plan.reasons.splice(0..0, reason);
    limit_layers(&mut selection, &context, options)?;
    SubCad { context, selection, plan, order }.dealt(options.shard, watch)
}

/// Plans a sub-CAD for local projection. Its context has the factors of the input only, and must not be
/// lifted over. Also gives the problem in its order.
pub(crate) fn unprojected<'a>(
    problem: &'a Problem,
    options: &Options,
    watch: &Watch,
    workers: &Workers,
) -> Result<(SubCad, Cow<'a, Problem>)> {
    if options.projection != Projection::Auto {
        return Err(Error::invalid(
            "the invariance `local` has projection rules of its own; use the projection `auto`",
        ));
    }
    let mut selection = selection(problem.variables.len(), options)?;
    selection.shard = options.shard.map(|shard| (shard, 1));
    let (problem, order, reason) = ordered(problem, options, watch)?;
    problem.entries.iter().try_for_each(|entry| verify_constraint(entry, &problem.variables, watch))?;
    let request = Request {
        invariance: Invariance::Sign,
        constraints: options.constraints,
        variety: options.variety,
        project: false,
        ..Request::new(&problem.variables, &problem.entries)
    };
    let (context, mut plan) = prepare(&request, watch, workers)?;
    limit_layers(&mut selection, &context, options)?;
    plan.invariance = Invariance::Local;
    plan.reasons.splice(0..0, reason);
    plan.reasons.push(
        "each cell is projected around a sample of its own, from the atoms that settle it there".into(),
    );
    Ok((SubCad { context, selection, plan, order }, problem))
}

/// The codimension of the first layer.
fn top_codimension(context: &Context, variety: bool) -> usize {
    if variety { context.variety.as_ref().map_or(1, Variety::codimension) } else { 0 }
}

fn limit_layers(selection: &mut Selection, context: &Context, options: &Options) -> Result<()> {
    let Some(layers) = options.layers else { return Ok(()) };
    let variables = context.dimension();
    let top = top_codimension(context, options.variety);
    if top + layers > variables + 1 {
        let most = variables + 1 - top;
        return Err(Error::invalid(format!(
            "layers must be from 1 to {most} for a variety of {top} constraints in {variables} variables, not {layers}"
        )));
    }
    selection.codimension = top + layers - 1;
    Ok(())
}

impl SubCad {
    /// The part of a whole global sub-CAD that belongs to the shard.
    pub fn dealt(mut self, shard: Option<Shard>, watch: &Watch) -> Result<Self> {
        if let Some(shard) = shard.filter(|shard| shard.count > 1) {
            let depth = Walker::new(&self.context, watch, &mut Workspace::new(&self.context))
                .dealing_depth(&self.selection, shard.count)?;
            self.selection.shard = Some((shard, depth));
        }
        Ok(self)
    }

    /// The most layers that it can have.
    pub fn all_layers(&self) -> usize {
        self.order.len() + 1 - top_codimension(&self.context, self.selection.variety)
    }
}

/// What can be checked before the constraints are known.
pub(crate) fn check_layers(layers: usize, variables: usize, variety: bool) -> Result<()> {
    let most = variables + usize::from(!variety);
    if (1..=most).contains(&layers) {
        return Ok(());
    }
    let space = if variety { "a variety in " } else { "" };
    Err(Error::invalid(format!(
        "layers must be from 1 to {most} for {space}{variables} variables, not {layers}"
    )))
}

fn selection(variables: usize, options: &Options) -> Result<Selection> {
    if let Some(layers) = options.layers {
        check_layers(layers, variables, options.variety)?;
    }
    if options.projection == Projection::Leading && options.layers != Some(1) {
        return Err(Error::invalid(
            "the projection `leading` is valid over open cells only; ask for 1 layer, or use `auto`",
        ));
    }
    options.shard.map_or(Ok(()), Shard::check)?;
    Ok(Selection {
        codimension: variables,
        variety: options.variety,
        solutions: options.solutions,
        ..Selection::ALL
    })
}
