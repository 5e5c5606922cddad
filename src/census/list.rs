//! The solutions of a formula without parameters.

use super::cells::Count;
use super::fibre::Fibre;
use super::turns::{Way, in_turns};
use crate::control::Watch;
use crate::error::Result;
use crate::lifting::{Walker, Workspace};
use crate::method::Session;
use crate::method::{PartialCad, Purpose};
use crate::portfolio::equivalent;
use crate::problem::{Form, Formula};
use crate::real::{Allowance, Real};
use crate::rewrite::{branches, opened};
use crate::systems::real_solutions;

/// A CAD wins only where the real solutions are far simpler than the complex ones, and then soon.
const WAYS: [(Way, f64); 2] = [(Way::Algebra, 2e7), (Way::Cad, 2e6)];

/// A value for each unknown.
type Values = Vec<Real>;

/// The distinct solutions in ascending order, or `None` if they are infinitely many. The `unknowns` include all the
/// free variables.
pub(crate) fn solutions(
    formula: &Formula,
    unknowns: &[usize],
    session: &mut Session<'_>,
    watch: &Watch,
) -> Result<Option<Vec<Values>>> {
    if unknowns.is_empty() && *formula == Formula::Const(true) {
        return Ok(Some(vec![Values::new()]));
    }
    let mut formula = formula.clone();
    let open = opened(&formula);
    if open.has_quantifier() || open.has_root() {
        formula = equivalent(&formula, Form::Polynomial, session, watch)?;
    }
    let found = in_turns("solve", WAYS, session, watch, |way, session, watch| match way {
        Way::Algebra => Ok(by_algebra(&formula, unknowns, session, watch)?.map(Some)),
        Way::Cad => by_cad(&formula, unknowns, session, watch).map(Some),
    })?;
    let allowance = Allowance::inherited(watch.limits());
    let limited = |values: Values| values.into_iter().map(|value| value.under(&allowance)).collect();
    // Different values of a bound variable can give one solution.
    found
        .map(|points| sorted(points.into_iter().map(limited).collect(), formula.has_quantifier(), watch))
        .transpose()
}

/// `None` if some branch seems to have infinitely many complex solutions.
fn by_algebra(
    formula: &Formula,
    unknowns: &[usize],
    session: &mut Session<'_>,
    watch: &Watch,
) -> Result<Option<Vec<Values>>> {
    let mut found = Vec::new();
    // A case may not be negated once its variables are free.
    for branch in branches(&opened(formula), !formula.has_quantifier(), &mut session.simplifier, watch)? {
        let mut all = unknowns.to_vec();
        all.extend(branch.free_variables().into_iter().filter(|variable| !unknowns.contains(variable)));
        let Some(points) = real_solutions(&branch, &all, session.workers, watch)? else { return Ok(None) };
        found.extend(points.iter().map(|point| (0..unknowns.len()).map(|at| point.value(at)).collect()));
    }
    Ok(Some(found))
}

/// `None` if there are infinitely many.
fn by_cad(
    formula: &Formula,
    unknowns: &[usize],
    session: &mut Session<'_>,
    watch: &Watch,
) -> Result<Option<Vec<Values>>> {
    let formula = match formula.has_quantifier() {
        true => equivalent(formula, Form::Polynomial, session, watch)?,
        false => session.simplifier.simplify(formula, watch)?,
    };
    let (prenex, order) = session.ordered(&formula, session.options.order, watch)?;
    let cad = PartialCad::new(&prenex, &order, &Formula::Const(true), &[], Purpose::Decide, session, watch)?;
    let mut space = Workspace::new(&cad.context);
    let (count, fibre) = Fibre::count(&mut Walker::new(&cad.context, watch, &mut space), unknowns.len())?;
    if count == Count::Infinite {
        return Ok(None);
    }
    let (ring, mut found) = (session.names.len(), Vec::new());
    for path in &fibre.points {
        let values = cad.context.model(path.iter(), ring, |level| cad.free[level]).values(ring, watch)?;
        found.push(unknowns.iter().map(|&unknown| values[unknown].clone()).collect());
    }
    Ok(Some(found))
}

/// In the order of a dictionary, in which values that an `f64` cannot tell apart count as equal. To prove them
/// equal can cost far more than to find them, so that is done only where there may be `repeats`.
fn sorted(points: Vec<Values>, repeats: bool, watch: &Watch) -> Result<Vec<Values>> {
    let mut ranks = vec![Vec::new(); points.len()];
    for unknown in 0..points.first().map_or(0, Vec::len) {
        let mut column = Vec::new();
        for (at, point) in points.iter().enumerate() {
            watch.check()?;
            column.push((point[unknown].to_f64()?, at));
        }
        column.sort_by(|a, b| a.0.total_cmp(&b.0));
        // Each is right to within a unit in the last place.
        for (rank, run) in column.chunk_by(|a, b| b.0 <= a.0.next_up().next_up().next_up()).enumerate() {
            for &(_, at) in run {
                ranks[at].push(rank);
            }
        }
    }
    let mut ranked: Vec<(Vec<usize>, Values)> = ranks.into_iter().zip(points).collect();
    ranked.sort_by(|a, b| a.0.cmp(&b.0));
    let mut distinct: Vec<Values> = Vec::new();
    for run in ranked.chunk_by(|a, b| a.0 == b.0) {
        let start = distinct.len();
        'points: for (_, point) in run {
            for earlier in distinct[start..].iter().filter(|_| repeats) {
                watch.check()?;
                if are_equal(point, earlier)? {
                    continue 'points;
                }
            }
            distinct.push(point.clone());
        }
    }
    Ok(distinct)
}

fn are_equal(a: &Values, b: &Values) -> Result<bool> {
    for (a, b) in a.iter().zip(b) {
        if a.compare(b)?.is_ne() {
            return Ok(false);
        }
    }
    Ok(true)
}
