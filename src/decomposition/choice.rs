//! Choosing between global and local projection, where only the solutions are wanted. See `docs/local.md`.
//!
//! All that decides is counted in steps on one thread, before any shard is looked at. So every verb, number of
//! threads and shard of one problem makes the same choice, and their indices agree.

use std::sync::Arc;

use super::local::Projected;
use crate::control::{Attempt, Rare, Watch, Workers};
use crate::error::{ErrorKind, Result};
use crate::lifting::{Walker, Workspace};
use crate::plan::{self, SubCad};
use crate::problem::{Constraints, Invariance, Options, OrderHeuristic, Problem, Projection, Relation};

/// What global projection and lifting finish in this many steps stays global.
const GLOBAL_STEPS: f64 = 1_000_000.0;

/// Where the degrees bound the lifting by this many steps, it is not estimated.
const PLAINLY_CHEAP: f64 = 200_000.0;

/// Without equations local projection builds far fewer cells, each at up to ten times the cost. So it is taken on
/// trust where the global way would pass this many steps, and below that it is tried with this part of them.
const HOPELESS_STEPS: f64 = 10_000_000.0;
const SHARE_WITHOUT_EQUATIONS: f64 = 0.5;

/// With equations the global way reduces its projection and its lifting, and is often the faster. Local
/// projection is tried with this part of its steps, but with no more than this many.
const SHARE_WITH_EQUATIONS: f64 = 0.0625;
const MOST_WITH_EQUATIONS: f64 = 2_000_000.0;

/// The heuristics that are tried after the first, with this many steps each, unless the order is settled.
const OTHER_ORDERS: [OrderHeuristic; 2] = [OrderHeuristic::Sotd, OrderHeuristic::Brown];
const OTHER_ORDER_STEPS: f64 = 100_000.0;

/// A sub-CAD with all its projecting done.
pub(crate) enum Choice {
    Global(SubCad),
    Local(Box<Projected>),
}

impl Choice {
    /// Takes the way that the options name, and the global one for `auto`.
    pub fn as_named(problem: &Problem, options: &Options, watch: &Watch, workers: &Workers) -> Result<Self> {
        if options.invariance == Invariance::Local {
            return Ok(Self::Local(Box::new(Projected::new(problem, options, watch, workers)?)));
        }
        plan::sub_cad(problem, options, watch, workers).map(Self::Global)
    }

    /// As [`as_named`](Self::as_named), but chooses where the options leave it open.
    pub fn best(problem: &Problem, options: &Options, watch: &Watch, workers: &Workers) -> Result<Self> {
        if !is_open(problem, options) {
            return Self::as_named(problem, options, watch, workers);
        }
        options.shard.map_or(Ok(()), |shard| shard.check())?;
        let Trial { sub_cad, steps } = try_global(problem, options, watch)?;
        let mut reason = None;
        if steps > GLOBAL_STEPS {
            let cost = match steps.is_finite() {
                true => format!("global projection and lifting would take about {steps:.0e} steps"),
                false => format!("global projection does not finish in {GLOBAL_STEPS:.0e} steps"),
            };
            if let Some(mut local) = try_local(problem, options, steps, watch, workers)? {
                local.sub_cad_mut().plan.reasons.push(format!("the projection is local, as {cost}"));
                return Ok(Self::Local(Box::new(local)));
            }
            reason = Some(format!("{cost}, but local projection was not quicker in a trial"));
        }
        let mut sub_cad = match sub_cad {
            Some(sub_cad) => sub_cad.dealt(options.shard, watch)?,
            None => plan::sub_cad(problem, options, watch, workers)?,
        };
        sub_cad.plan.reasons.extend(reason);
        Ok(Self::Global(sub_cad))
    }

    pub fn sub_cad(&self) -> &SubCad {
        match self {
            Self::Global(sub_cad) => sub_cad,
            Self::Local(projected) => projected.sub_cad(),
        }
    }
}

/// Whether only the solutions are wanted, and no option asks for what only global projection has.
fn is_open(problem: &Problem, options: &Options) -> bool {
    options.solutions
        && options.invariance == Invariance::Auto
        && options.projection == Projection::Auto
        && options.constraints == Constraints::Auto
        && !problem.is_signs_only()
        // With one variable there is nothing to project.
        && problem.variables.len() > 1
}

/// What a short trial showed of the global way.
struct Trial {
    /// The whole sub-CAD, if its projection was finished.
    sub_cad: Option<SubCad>,
    /// An estimate for projection and lifting together. It is infinite if the trial was too short to make one.
    steps: f64,
}

fn try_global(problem: &Problem, options: &Options, watch: &Watch) -> Result<Trial> {
    let mut trial = Trial { sub_cad: None, steps: f64::INFINITY };
    if watch.forces(Rare::LocalCells) {
        return Ok(trial);
    }
    let whole = Options { shard: None, ..options.clone() };
    let attempt = watch.turn(&"cells/global", 1, GLOBAL_STEPS, |watch| {
        // A trial that was granted less would decide by something other than the problem.
        if watch.steps_left() < GLOBAL_STEPS {
            trial.steps = 0.0;
            return Ok(Attempt::GaveUp);
        }
        let SubCad { context, selection, .. } =
            trial.sub_cad.insert(plan::sub_cad(problem, &whole, watch, &Workers::NONE)?);
        let projecting = GLOBAL_STEPS - watch.steps_left();
        if context.most_lifting_steps() <= PLAINLY_CHEAP {
            trial.steps = projecting;
        } else {
            let mut space = Workspace::new(context);
            trial.steps = projecting + Walker::new(context, watch, &mut space).estimate_lifting(selection)?;
        }
        Ok(if trial.steps <= GLOBAL_STEPS { Attempt::Answered(()) } else { Attempt::GaveUp })
    })?;
    match attempt {
        Attempt::Withdrew(error) if error.kind() == ErrorKind::Invalid => Err(error),
        _ => Ok(trial),
    }
}

/// The local decomposition, unless it is not worth its steps beside the `global_steps`.
fn try_local(
    problem: &Problem,
    options: &Options,
    global_steps: f64,
    watch: &Watch,
    workers: &Workers,
) -> Result<Option<Projected>> {
    let has_equation = || problem.formula().atoms().any(|atom| atom.relation == Relation::EQUAL);
    // The top layer of space has no solution of an equation.
    let uses_equations = options.variety || (options.layers != Some(1) && has_equation());
    let is_trusted = (!uses_equations && global_steps > HOPELESS_STEPS) || watch.forces(Rare::LocalCells);
    let first_steps = match (is_trusted, uses_equations) {
        (true, _) => OTHER_ORDER_STEPS,
        (false, false) => SHARE_WITHOUT_EQUATIONS * global_steps,
        (false, true) => MOST_WITH_EQUATIONS.min(SHARE_WITH_EQUATIONS * global_steps),
    };
    let under = |order| Options { order, invariance: Invariance::Local, ..options.clone() };
    let heuristics = distinct_heuristics(problem, options, watch)?;
    if !(is_trusted && heuristics.len() == 1) {
        for (at, &order) in heuristics.iter().enumerate() {
            let steps = if at == 0 { first_steps } else { OTHER_ORDER_STEPS.min(first_steps) };
            let name = format!("cells/local/{order:?}").to_lowercase();
            let attempt = |watch: &Watch| {
                Projected::new(problem, &under(order), watch, &Workers::NONE).map(Attempt::Answered)
            };
            if let Attempt::Answered(projected) = watch.turn(&name, 1, steps, attempt)? {
                return Ok(Some(projected));
            }
        }
    }
    is_trusted.then(|| Projected::new(problem, &under(options.order), watch, workers)).transpose()
}

/// The options' heuristic, and if the order is free, the others that give new orders.
fn distinct_heuristics(problem: &Problem, options: &Options, watch: &Watch) -> Result<Vec<OrderHeuristic>> {
    let mut heuristics = vec![options.order];
    if problem.declared.is_some() || options.order != OrderHeuristic::Auto {
        return Ok(heuristics);
    }
    let mut orders = vec![plan::order::for_cells(problem, options.order, watch)?.0];
    for heuristic in OTHER_ORDERS {
        let (order, _) = plan::order::for_cells(problem, heuristic, watch)?;
        if !orders.contains(&order) {
            orders.push(order);
            heuristics.push(heuristic);
        }
    }
    Ok(heuristics)
}

/// The problem with its variables in the order of the levels, which is what computing it again takes.
pub(super) fn in_level_order(problem: &Problem, sub_cad: &SubCad) -> Arc<Problem> {
    let levels = plan::order::levels(&sub_cad.order);
    let entries =
        problem.entries.iter().map(|entry| entry.renamed(levels.len(), &|variable| levels[variable]));
    Arc::new(Problem::in_order(sub_cad.plan.variables.clone(), entries.collect()))
}
