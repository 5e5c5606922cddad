//! Several constraints: carrying the equations down the levels, and choosing what each level is reduced by.

use std::cell::Cell;

use super::bounds::Bounds;
use super::equations::{basis_of, generators, represented, tower_of};
use super::oracle::{Oracle, PROOF_STEPS, is_nullified, is_zero};
use super::request::Request;
use crate::control::{Rare, Watch, Workers};
use crate::error::{Error, ErrorKind, Result};
use crate::problem::{Formula, Projection};
use crate::projection::{Equation, Extent, FactorId, Factors, Projector, Tower};
use crate::rewrite::Region;

/// The effort of the first round of the race between resultants and a Gröbner basis, and its growth.
const FIRST_STEPS: f64 = 4000.0;
const GROWTH: f64 = 4.0;

/// From a round with this much effort on, finitely many solutions are sought modulo primes, with so many times that.
const REPRESENTATION_STEPS: f64 = 250_000.0;
const REPRESENTATION_SHARE: f64 = 8.0;

/// An attempt with this much effort also looks for bounds, and for leading coefficients that seldom vanish.
const THOROUGH_STEPS: f64 = 200_000.0;

/// The share of an attempt's effort that one side question may take.
const QUESTION_SHARE: f64 = 1.0 / 16.0;

/// The most constraints that may stand in for each other at one level.
const MAX_CONSTRAINTS: usize = 3;

/// Where the equations of the lower levels come from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Source {
    Resultants,
    Basis,
    Representation,
}

impl Source {
    pub fn reason(self) -> &'static str {
        match self {
            Self::Resultants => "the equations are carried down the levels by resultants",
            Self::Basis => "a Gröbner basis stands in for the equations",
            Self::Representation => "a rational univariate representation stands in for the equations",
        }
    }
}

/// A finished projection.
pub(super) struct Projected {
    pub factors: Factors,
    pub tower: Tower,
    pub source: Source,
}

/// How far an attempt came: the level that it was projecting, and the terms there. Less is better.
type Reach = Cell<(usize, usize)>;

pub(super) struct Propagation<'a> {
    pub request: &'a Request<'a>,
    /// With the input's factors, and nothing projected.
    pub projector: &'a Projector<'a>,
    pub equations: &'a [Equation],
    pub oracle: &'a Oracle<'a>,
    pub workers: &'a Workers,
}

impl Propagation<'_> {
    /// A basis has far lower degrees than iterated resultants, but may have many more terms and members.
    /// So both are tried with growing effort, of which the one that came less far gets less.
    pub fn project(&self, watch: &Watch) -> Result<Projected> {
        let mut sources = vec![Source::Resultants, Source::Basis];
        if self.equations.len() == 1 || watch.forces(Rare::IteratedResultants) {
            sources.pop();
        } else if watch.forces(Rare::GroebnerBasis) {
            sources.remove(0);
        }
        let mut runners: Vec<_> =
            sources.into_iter().map(|source| (source, Reach::new((usize::MAX, 0)))).collect();
        let mut steps = FIRST_STEPS;
        let mut failure = None;
        let size = |projected: &Projected| projected.tower.size(&projected.factors);
        let mut may_be_finite = self.equations.len() >= self.request.variables.len().max(2);
        while !runners.is_empty() {
            // Small systems keep the equations that were written, or their basis, which read better.
            if may_be_finite && (steps >= REPRESENTATION_STEPS || watch.forces(Rare::Representation)) {
                match watch.trial(REPRESENTATION_SHARE * steps, |watch| self.by_representation(watch))? {
                    Some(Some(found)) => return self.kept(found, watch),
                    Some(None) => may_be_finite = false,
                    None => {}
                }
            }
            runners.sort_by_key(|(_, reach)| reach.get());
            let mut best: Option<Projected> = None;
            for (rank, (source, reach)) in std::mem::take(&mut runners).into_iter().enumerate() {
                // Once one has finished, the other is worth no more than the lifting that it could save.
                let share = match &best {
                    _ if rank > 0 && steps >= THOROUGH_STEPS => steps / GROWTH,
                    Some(best) => size(best).clamp(FIRST_STEPS, GROWTH * steps),
                    None => steps,
                };
                match watch.trial(share, |watch| self.attempt(source, share, &reach, watch)) {
                    Ok(Some(found)) => {
                        best = best.into_iter().chain([found]).min_by(|a, b| size(a).total_cmp(&size(b)))
                    }
                    Ok(None) => runners.push((source, reach)),
                    // The memory limit ends the race, or the cells would depend on it and on the machine.
                    Err(error) if error.kind() == ErrorKind::TooLarge => failure = Some(error),
                    Err(error) => return Err(error),
                }
            }
            if let Some(best) = best {
                return self.kept(best, watch);
            }
            steps *= GROWTH;
        }
        Err(failure.unwrap_or_else(|| Error::internal("no projection was tried")))
    }

    fn kept(&self, projected: Projected, watch: &Watch) -> Result<Projected> {
        watch.reserve(projected.factors.bytes() - self.projector.factors.bytes(), "the projection")?;
        Ok(projected)
    }

    /// `None` unless the equations have finitely many complex zeros that differ in the first variable.
    fn by_representation(&self, watch: &Watch) -> Result<Option<Projected>> {
        let Some(polys) = represented(self.equations, &self.projector.factors, self.workers, watch)? else {
            return Ok(None);
        };
        let mut projector = self.projector.fork(None, watch);
        let equations = polys.iter().map(|poly| projector.add_equation(poly)).collect::<Result<_>>()?;
        let mut tower = tower_of(equations, false, &mut projector)?;
        // A factor that has no zero in the region is left out, and may have been all of an equation.
        if tower.storeys.iter().any(|storey| storey.equations.len() != 1) {
            return Ok(None);
        }
        for level in 0..tower.storeys.len() {
            tower.storeys[level].only_sections = true;
            self.choose(level, &mut tower, &projector, false, |_| Ok(false))?;
        }
        for level in (1..tower.storeys.len()).rev() {
            projector.project_storey(level, &mut tower, self.workers)?;
        }
        Ok(Some(Projected { factors: projector.factors, tower, source: Source::Representation }))
    }

    fn attempt(&self, source: Source, steps: f64, reach: &Reach, watch: &Watch) -> Result<Projected> {
        let factors = &self.projector.factors;
        let count = self.request.variables.len();
        let basis =
            (source == Source::Basis).then(|| basis_of(self.equations, factors, steps, watch)).transpose()?;
        let mut projector = self.projector.fork(basis.as_ref(), watch);
        let equations = match &basis {
            Some(basis) => generators(basis, steps, watch)?
                .iter()
                .map(|poly| projector.add_equation(poly))
                .collect::<Result<_>>()?,
            None => self.equations.to_vec(),
        };
        let mut tower = tower_of(equations, basis.is_none(), &mut projector)?;
        let is_thorough = steps >= THOROUGH_STEPS || watch.forces(Rare::Thorough);
        let boxes = if is_thorough { self.enclose(&mut tower, &mut projector, watch)? } else { Vec::new() };
        for level in 0..count {
            projector.confine(boxes.get(level));
            let live =
                Formula::and(tower.equations(level).map(|equation| holds(equation, &projector.factors)));
            let is_finite = |formula: Formula| {
                let formula = Formula::and([live.clone(), formula]);
                let steps = PROOF_STEPS.max(QUESTION_SHARE * steps);
                Ok(self.oracle.is_finite(&formula, level, steps, watch)? == Some(true))
            };
            self.choose(level, &mut tower, &projector, is_thorough, is_finite)?;
        }
        for level in (1..count).rev() {
            let terms =
                projector.factors.level(level).iter().map(|&id| projector.factors[id].poly.poly.term_count());
            reach.set((level, terms.sum()));
            projector.confine(boxes.get(level));
            projector.project_storey(level, &mut tower, self.workers)?;
        }
        Ok(Projected { factors: projector.factors, tower, source })
    }

    /// For each level, a box around the live cells under it. The equations of higher levels narrow it too,
    /// by fences in the variables that have no equation.
    fn enclose(
        &self,
        tower: &mut Tower,
        projector: &mut Projector<'_>,
        watch: &Watch,
    ) -> Result<Vec<Region>> {
        let count = tower.storeys.len();
        let irreducible = |equation: &Equation| match equation[..] {
            [only] => Some(projector.factors[only].poly.clone()),
            _ => None,
        };
        let own: Vec<_> = tower.equations(count).filter_map(irreducible).collect();
        let mut all: Vec<_> = self
            .equations
            .iter()
            .filter(|&given| tower.equations(count).all(|own| own != given))
            .filter_map(irreducible)
            .collect();
        all.extend(own.iter().cloned());
        all.sort_by_key(|poly| poly.variable);
        let mut upwards = Bounds::everywhere(count);
        own.iter().try_for_each(|poly| upwards.narrow(&poly.poly, watch))?;
        let mut tightest = upwards.clone();
        all.iter().chain(all.iter().rev()).try_for_each(|poly| tightest.narrow(&poly.poly, watch))?;

        let given = self.request.region.map_or(Formula::Const(true), |region| region.formula(count));
        let mut live = Bounds::everywhere(count);
        let mut boxes = Vec::new();
        for level in 0..count {
            boxes.push(Region::of(live.atoms().iter().chain(given.conjuncts())));
            for end in (0..2).filter(|_| tower.storeys[level].equations.is_empty()) {
                // Up to the third variable a fence costs next to nothing. Higher up it must tell something new.
                let known = (level > 2).then_some(&upwards);
                if let Some((fence, beyond)) = live.adopt((level, end), &tightest, known) {
                    tower.fences.push((projector.add_fence(fence)?, beyond));
                }
            }
            own.iter()
                .filter(|poly| poly.variable == level)
                .try_for_each(|poly| live.narrow(&poly.poly, watch))?;
        }
        Ok(boxes)
    }

    /// Settles how far the level is projected, and how many of its equations are constraints. `is_finite`
    /// says whether a formula is shown to hold on finitely many live points under the level.
    fn choose(
        &self,
        level: usize,
        tower: &mut Tower,
        projector: &Projector<'_>,
        is_thorough: bool,
        is_finite: impl Fn(Formula) -> Result<bool>,
    ) -> Result<()> {
        let factors = &projector.factors;
        let over_points = tower.storeys[..level].iter().all(|below| below.only_sections);
        let storey = &mut tower.storeys[level];
        // The number of a root is read off the stack, which must then have them all.
        storey.constraints = if self.counts_roots(level) { 0 } else { storey.equations.len() };
        if over_points || storey.constraints == 0 {
            storey.extent = if over_points { Extent::Nothing } else { Extent::Whole };
            return Ok(());
        }
        let (here, lower) = factors.split(&storey.equations[0]);
        let mut loses_degree = vec![holds(&lower, factors)];
        for poly in here.iter().map(|&id| &factors[id].poly) {
            let leading = poly.poly.coefficient(level, poly.degree);
            loses_degree.extend((!projector.has_no_zero(&leading)?).then(|| is_zero(&leading)));
        }
        let loses_degree = Formula::or(loses_degree);
        // `leading` comes here only in a search for a witness, or for open cells, where nothing is degenerate.
        let is_search = self.request.operator == Projection::Leading;
        storey.steady = level == 1
            || loses_degree == Formula::Const(false)
            || (is_thorough && !is_search && is_finite(loses_degree)?);
        if storey.steady || storey.only_sections || is_search {
            (storey.extent, storey.constraints) = (Extent::Constraints, 1);
            return Ok(());
        }
        let mut degenerate = Vec::new();
        for (at, equation) in storey.equations.iter().enumerate().take(MAX_CONSTRAINTS) {
            let (here, lower) = factors.split(equation);
            let nullified = here.iter().map(|&factor| is_nullified(&factors[factor].poly.poly, level));
            degenerate.push(Formula::or(nullified.chain([holds(&lower, factors)])));
            // Polynomials in two variables without a common factor meet in finitely many points.
            if (level == 2 && lower.is_empty()) || is_finite(Formula::and(degenerate.clone()))? {
                (storey.extent, storey.constraints) = (Extent::Constraints, at + 1);
                break;
            }
        }
        Ok(())
    }

    fn counts_roots(&self, level: usize) -> bool {
        let formulas = self.request.entries.iter().filter_map(|entry| entry.formula.as_deref());
        formulas.flat_map(Formula::atoms).any(|atom| atom.root.is_some_and(|root| root.variable == level))
    }
}

fn holds(equation: &[FactorId], factors: &Factors) -> Formula {
    Formula::or(equation.iter().map(|&factor| is_zero(&factors[factor].poly.poly)))
}
