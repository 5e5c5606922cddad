//! The equations of each level, from resultants, a Gröbner basis or a rational univariate representation.

use crate::algebra::Poly;
use crate::control::{Watch, Workers};
use crate::error::{Error, Result};
use crate::projection::{Equation, Factors, Projector, Storey, Tower, union};
use crate::rewrite::Basis;
use crate::systems::complex_solutions;

/// The share of the effort for each test of whether a member of a basis follows from the others.
const MEMBERSHIP_SHARE: f64 = 1.0 / 32.0;

fn expanded(equations: &[Equation], factors: &Factors, watch: &Watch) -> Result<Vec<Poly>> {
    let count = factors.variables();
    let product = |equation: &Equation| {
        equation.iter().try_fold(Poly::one(count), |product, &factor| {
            let factor = &factors[factor].poly.poly;
            watch.spend((product.term_count() * factor.term_count()) as f64 / 16.0)?;
            watch.afford(product.product_bytes(factor), "an equation").map(|()| &product * factor)
        })
    };
    equations.iter().map(product).collect()
}

/// One equation for each level with the same complex zeros, if they are finitely many and differ in the first
/// variable. No leading coefficient is zero at a root of the first.
pub(super) fn represented(
    equations: &[Equation],
    factors: &Factors,
    workers: &Workers,
    watch: &Watch,
) -> Result<Option<Vec<Poly>>> {
    let count = factors.variables();
    let found = complex_solutions(&expanded(equations, factors, watch)?, count, workers, watch)?;
    let Some(found) = found.filter(|found| found.variable() == Some(0)) else { return Ok(None) };
    let mut polys = vec![found.minimal.renamed(count, |_| 0)];
    for (level, numerator) in found.numerators.iter().enumerate().skip(1) {
        let common = numerator.gcd(&found.denominator, watch)?;
        let slope = found.denominator.exact_quotient(&common, watch)?.renamed(count, |_| 0);
        let rest = numerator.exact_quotient(&common, watch)?.renamed(count, |_| 0);
        polys.push(&(&slope * &Poly::variable(count, level)) - &rest);
    }
    Ok(Some(polys))
}

/// The lexicographic basis of the equations. Ends the trial that it runs in if that takes over `steps`.
pub(super) fn basis_of(
    equations: &[Equation],
    factors: &Factors,
    steps: f64,
    watch: &Watch,
) -> Result<Basis> {
    let polys = expanded(equations, factors, watch)?;
    let count = factors.variables();
    let blocks: Vec<_> = (0..count).map(|variable| vec![variable]).collect();
    Basis::new(&Vec::from_iter(&polys), &blocks, steps, watch)?.ok_or_else(Error::spent)
}

/// Members of the basis that generate what it does in the first variables, for any number of them. Each
/// further member would be projected as well. Where there are finitely many zeros, none is projected.
pub(super) fn generators(basis: &Basis, steps: f64, watch: &Watch) -> Result<Vec<Poly>> {
    let mut members = basis.polys();
    if basis.is_finite() {
        return Ok(members);
    }
    let is_monic = |poly: &Poly| {
        poly.main_variable().is_none_or(|main| poly.coefficient(main, poly.degree(main)).is_constant())
    };
    members.sort_by_cached_key(|poly| {
        (poly.main_variable(), !is_monic(poly), poly.total_degree(), poly.term_count())
    });
    let (mut kept, mut ideal) = (Vec::<Poly>::new(), None);
    for member in members {
        // It seldom follows from one other of its level, and the best constraint comes first.
        let is_early =
            kept.iter().filter(|other| other.main_variable() == member.main_variable()).count() < 2;
        if !is_early && ideal.is_none() {
            let block = [Vec::from_iter(0..member.variables())];
            ideal = Some(Basis::new(&Vec::from_iter(&kept), &block, MEMBERSHIP_SHARE * steps, watch)?);
        }
        let normal = match &ideal {
            Some(Some(ideal)) if !is_early => {
                watch.trial(MEMBERSHIP_SHARE * steps, |watch| ideal.reduce(&member, watch))?
            }
            _ => None,
        };
        if !normal.is_some_and(|normal| normal.is_zero()) {
            kept.push(member);
            ideal = None;
        }
    }
    Ok(kept)
}

/// Sorts the equations into a tower. With `by_resultants`, those of each level give more for the lower ones.
pub(super) fn tower_of(
    equations: Vec<Equation>,
    by_resultants: bool,
    projector: &mut Projector<'_>,
) -> Result<Tower> {
    let mut tower =
        Tower { storeys: vec![Storey::default(); projector.factors.variables()], ..Tower::default() };
    equations.into_iter().for_each(|equation| add(equation, &mut tower, &projector.factors));
    for level in (0..tower.storeys.len()).rev() {
        sort(&mut tower.storeys[level], projector)?;
        if by_resultants && level > 0 {
            propagate(level, &mut tower, projector)?;
        }
    }
    Ok(tower)
}

/// Adds an equation, unless it follows from one with fewer factors.
fn add(equation: Equation, tower: &mut Tower, factors: &Factors) {
    let divides = |a: &Equation, b: &Equation| a.iter().all(|factor| b.contains(factor));
    let level = factors.level_of(&equation);
    if !tower.equations(level + 1).any(|known| divides(known, &equation)) {
        tower.storeys[level].equations.retain(|known| !divides(&equation, known));
        tower.storeys[level].equations.push(equation);
    }
}

/// Puts first the equations that are degenerate nowhere, and then those of least degree.
fn sort(storey: &mut Storey, projector: &Projector<'_>) -> Result<()> {
    let mut ranked = Vec::new();
    for equation in std::mem::take(&mut storey.equations) {
        let (here, lower) = projector.factors.split(&equation);
        let mut degenerate = !lower.is_empty();
        let mut degree = 0;
        let mut terms = 0;
        for factor in here {
            degenerate = degenerate || projector.may_be_nullified(factor)?;
            degree += projector.factors[factor].poly.degree;
            terms += projector.factors[factor].poly.poly.term_count();
        }
        ranked.push((degenerate, !lower.is_empty(), degree, terms, equation));
    }
    ranked.sort_unstable();
    storey.only_sections = ranked.first().is_some_and(|&(degenerate, ..)| !degenerate);
    storey.equations = ranked.into_iter().map(|(.., equation)| equation).collect();
    Ok(())
}

/// Adds the resultant of each equation of the level with the first that it shares no factor of the level with.
fn propagate(level: usize, tower: &mut Tower, projector: &mut Projector<'_>) -> Result<()> {
    let equations: Vec<_> =
        tower.storeys[level].equations.iter().map(|equation| projector.factors.split(equation)).collect();
    for (at, (here, lower)) in equations.iter().enumerate() {
        let coprime =
            equations[..at].iter().find(|(other, _)| other.iter().all(|factor| !here.contains(factor)));
        let Some((other, other_lower)) = coprime else { continue };
        let mut implied = [&lower[..], other_lower].concat();
        for (&first, &second) in other.iter().flat_map(|first| here.iter().map(move |second| (first, second)))
        {
            implied.extend(projector.add_resultant(first, second)?);
        }
        add(union(implied), tower, &projector.factors);
    }
    Ok(())
}
