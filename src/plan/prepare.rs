//! From formulae in a fixed order to a finished projection.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::oracle::Oracle;
use super::propagation::Propagation;
use super::report::{equation_text, tower_reasons};
use super::request::{Inputs, Part};
use super::{Plan, Request, constraint, reduction};
use crate::algebra::Poly;
use crate::control::{Watch, Workers};
use crate::error::{Error, Result};
use crate::lifting::{Clause, Context, Leaf, Matrix, Selection, Variety, Walker, Workspace};
use crate::problem::text::poly_text;
use crate::problem::{Entry, Formula, Invariance, Projection, distinct_inputs};
use crate::projection::{FactorId, Factors, Projector, union};
use crate::rewrite::Region;

pub(crate) fn prepare(
    request: &Request<'_>,
    watch: &Watch,
    workers: &Workers,
) -> Result<(Arc<Context>, Plan)> {
    let Request { variables, entries, operator, .. } = *request;
    let everywhere = Region::default();
    let region = request.region.or((operator == Projection::Auto).then_some(&everywhere));
    let mut projector = Projector::new(variables.len(), operator, region, watch);

    let mut polys = Vec::new();
    let mut numbers = FxHashMap::default();
    let mut number = |poly: &Arc<Poly>| {
        *numbers.entry(poly.clone()).or_insert_with(|| {
            polys.push(poly.clone());
            polys.len() - 1
        })
    };
    let listed = distinct_inputs(entries).map(&mut number).collect();
    let formulas = entries.iter().filter_map(|entry| entry.formula.as_deref()).chain(request.guard);
    for poly in formulas
        .flat_map(Formula::atoms)
        .map(|atom| &atom.poly)
        .chain(entries.iter().flat_map(|entry| &entry.constraints))
    {
        number(poly);
    }
    let inputs = Inputs { factored: projector.add_inputs(&polys, workers)?, numbers };

    let mut parts = constraint::parts(request, &inputs, &projector)?;
    let mut plan = Plan {
        variables: variables.to_vec(),
        projection: operator,
        invariance: Invariance::Sign,
        reasons: Vec::new(),
    };
    let equations = constraint::for_tower(request, &mut parts, &projector);
    let constraint = union(parts.iter().filter_map(|part| part.constraints.first()).flatten().copied());
    if request.variety {
        check_variety(request, &parts, &constraint, &projector)?;
    }
    if !variables.is_empty() && (request.variety || request.invariance != Invariance::Sign) {
        plan.reasons.extend(
            parts.iter().filter_map(|part| describe_constraints(part, &projector.factors, variables)),
        );
    }
    let nullifiable = |factor| Ok((factor, request.variety && projector.may_be_nullified(factor)?));
    let constraint = constraint.into_iter().map(nullifiable).collect::<Result<_>>()?;

    let oracle = &Oracle::new(is_finite, variables);
    let (factors, reduction, tower) = if let Some(equations) = &equations {
        let projected =
            Propagation { request, projector: &projector, equations, oracle, workers }.project(watch)?;
        plan.reasons.push(projected.source.reason().into());
        plan.reasons.extend(tower_reasons(&projected.tower, &projected.factors, variables));
        plan.invariance = match request.invariance {
            Invariance::TruthTable => Invariance::TruthTable,
            _ => Invariance::Constraint,
        };
        (projected.factors, None, Some(projected.tower))
    } else {
        let reduction = reduction::choose(request, &parts, &projector, &mut plan, oracle, watch)?;
        if request.project {
            projector.project(reduction.as_ref(), workers)?;
        }
        (projector.factors, reduction, None)
    };

    let variety = (tower.is_some() || parts.iter().any(|part| part.constraints.len() > 1)).then(|| {
        let constraints = parts.iter().map(|part| part.constraints.clone()).filter(|all| !all.is_empty());
        Variety::new(constraints.collect(), tower.as_ref(), &factors)
    });
    let clause = |part: Part<'_>| {
        let (number, body) = part.formula?;
        Some(Clause::new(number, body, &inputs.numbers, part.equations, &factors))
    };
    let clauses = parts.into_iter().filter_map(clause).collect();
    let formulas = entries.iter().filter(|entry| entry.formula.is_some()).count();
    let guard = request.guard.map(|guard| Clause::new(0, guard, &inputs.numbers, Vec::new(), &factors));
    let matrix = Matrix { inputs: inputs.factored, listed, clauses, guard, formulas };
    let mut context = Context::new(variables.to_vec(), operator, factors, reduction, matrix, constraint);
    (context.tower, context.variety) = (tower, variety);
    Ok((Arc::new(context), plan))
}

/// A cell on which the formula is true and that passes `test`, if there is one.
pub(super) fn find_solution(
    formula: Formula,
    variables: &[String],
    watch: &Watch,
    test: impl Fn(&Leaf) -> bool,
) -> Result<Option<Leaf>> {
    let entries = [Entry { formula: Some(Arc::new(formula)), inputs: Vec::new(), constraints: Vec::new() }];
    watch.scoped(|| {
        let (context, _) = prepare(&Request::new(variables, &entries), watch, &Workers::NONE)?;
        Walker::new(&context, watch, &mut Workspace::new(&context))
            .find(&Selection { solutions: true, ..Selection::ALL }, test)
    })
}

fn is_finite(formula: &Formula, variables: &[String], watch: &Watch) -> Result<bool> {
    Ok(find_solution(formula.clone(), variables, watch, |cell| cell.dimension() > 0)?.is_none())
}

fn describe_constraints(part: &Part<'_>, factors: &Factors, variables: &[String]) -> Option<String> {
    let text = |equation| equation_text(equation, factors, variables, usize::MAX) + " = 0";
    let (name, texts) = (&part.name, part.constraints.iter().map(text).collect::<Vec<_>>().join(", "));
    match &part.constraints[..] {
        [] => None,
        [only] if only.is_empty() => Some(format!("the constraint of {name} has no real zero")),
        [_] => Some(format!("the constraint of {name} is {texts}")),
        _ => Some(format!("the constraints of {name} are {texts}")),
    }
}

fn check_variety(
    request: &Request<'_>,
    parts: &[Part<'_>],
    constraint: &[FactorId],
    projector: &Projector<'_>,
) -> Result<()> {
    let has_formula = parts.iter().any(|part| part.formula.is_some());
    let lacking =
        parts.iter().find(|part| part.constraints.is_empty() && part.formula.is_some() == has_formula);
    if lacking.is_some() || parts.is_empty() {
        let name = lacking.map_or("the problem", |part| &part.name);
        return Err(Error::invalid(format!(
            "a variety needs an equational constraint, and {name} has none; add an equation, or declare a constraint"
        )));
    }
    if request.operator == Projection::Leading && parts.iter().any(|part| part.constraints.len() > 1) {
        return Err(Error::invalid(
            "the projection `leading` is valid over open cells only, so not for a variety of several constraints; use `auto`",
        ));
    }
    let lower = constraint
        .iter()
        .map(|&factor| &projector.factors[factor])
        .find(|factor| factor.level() + 1 < request.variables.len());
    match lower.filter(|_| request.operator == Projection::Leading) {
        Some(factor) => Err(Error::invalid(format!(
            "the projection `leading` is valid over open cells only, but the constraint's factor {} lacks the last variable; use `auto`",
            poly_text(&factor.poly.poly, request.variables)
        ))),
        None => Ok(()),
    }
}
