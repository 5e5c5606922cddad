//! Everything that lifting needs and does not change.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, OnceLock, Weak};

use super::{Matrix, Variety};
use crate::algebra::{Poly, Sign};
use crate::codec::{Coded, Reader, corrupted, require, write_list};
use crate::control::{Watch, Workers};
use crate::error::{Error, ErrorKind, Result};
use crate::problem::Projection;
use crate::problem::text::RootText;
use crate::projection::{Equation, FactorId, Factors, Reduction, Tower};
use crate::real::{Allowance, Fibre, Known, Point, Prepared, cached, lock};

/// A polynomial whose roots are sections: a factor by its id, or after those another that bounds a cell.
pub(crate) type Curve = u32;

/// A sample point, and the cell that it belongs to. Only that cell's address matters, which the weak
/// pointer keeps from being used again.
type Recent = (Weak<dyn Send + Sync>, Point);

pub(crate) struct Context {
    /// In ascending order.
    pub variables: Vec<String>,
    pub operator: Projection,
    pub factors: Factors,
    pub reduction: Option<Reduction>,
    /// Takes the place of `reduction` where several levels may have constraints.
    pub tower: Option<Tower>,
    pub matrix: Matrix,
    /// The factors of the product of the constraints, each with whether it may be nullified.
    pub constraint: Vec<(FactorId, bool)>,
    /// Takes the place of `constraint` under a tower, or where a formula has several constraints.
    pub variety: Option<Variety>,
    /// Whether it comes from a file, whose claims about roots and signs are not checked on loading.
    pub(super) is_loaded: bool,
    /// The limits on reading a cell's exact sample, and on work with its numbers.
    allowance: OnceLock<Allowance>,
    derivatives: Mutex<Vec<Arc<Prepared>>>,
    /// The fibres of factors in one variable, which are the same over every point.
    fixed: Vec<OnceLock<Arc<Fibre>>>,
    pub(super) texts: Vec<OnceLock<RootText>>,
    /// The sample points that were last rebuilt, by level, since neighbouring cells share most of them.
    pub(super) recent: Mutex<Vec<Option<Recent>>>,
}

impl Context {
    pub fn new(
        variables: Vec<String>,
        operator: Projection,
        factors: Factors,
        reduction: Option<Reduction>,
        matrix: Matrix,
        constraint: Vec<(FactorId, bool)>,
    ) -> Self {
        let fixed = (0..factors.len()).map(|_| OnceLock::new()).collect();
        let texts = (0..factors.len()).map(|_| OnceLock::new()).collect();
        let (derivatives, recent) = Default::default();
        Self {
            variables,
            operator,
            factors,
            reduction,
            tower: None,
            matrix,
            constraint,
            variety: None,
            is_loaded: false,
            allowance: OnceLock::new(),
            derivatives,
            fixed,
            texts,
            recent,
        }
    }

    /// Whether the reduction has only factors of the last level, and each storey none above its own.
    fn has_factors_at_their_levels(&self) -> bool {
        let level = |&factor: &FactorId| self.factors[factor].level();
        let mut reduced = self.reduction.iter().flat_map(|reduction| {
            let grouped =
                reduction.groups.iter().flat_map(|group| group.constraint.iter().chain(&group.others));
            grouped.chain(&reduction.kept)
        });
        let mut storeys = self.tower.iter().flat_map(|tower| tower.storeys.iter().enumerate());
        reduced.all(|factor| level(factor) + 1 == self.dimension())
            && storeys
                .all(|(own, storey)| storey.equations.iter().flatten().all(|factor| level(factor) <= own))
    }

    /// Runs work on the cells. If they were loaded and contradict themselves, that is the file's fault.
    pub fn blaming_file<T>(&self, job: impl FnOnce() -> Result<T>) -> Result<T> {
        if !self.is_loaded {
            return job();
        }
        match catch_unwind(AssertUnwindSafe(job)) {
            Ok(Err(error)) if error.kind() == ErrorKind::Internal => Err(corrupted()),
            result => result.unwrap_or_else(|_| Err(corrupted())),
        }
    }

    /// Hands the limits of the call that makes the cells on to them.
    pub fn inherit(&self, watch: &Watch) {
        self.allowance.get_or_init(|| Allowance::inherited(watch.limits()));
    }

    pub fn allowance(&self) -> &Allowance {
        self.allowance.get_or_init(Allowance::default)
    }

    pub fn dimension(&self) -> usize {
        self.variables.len()
    }

    /// The factors whose roots make the stacks of `level`, over cells where none is nullified.
    #[inline]
    pub fn lifted(&self, level: usize) -> &[FactorId] {
        self.reduction
            .as_ref()
            .filter(|_| level + 1 == self.dimension())
            .map_or(self.factors.level(level), |reduction| &reduction.kept)
    }

    /// The variety as a union of intersections of unions of the zeros of factors.
    pub fn variety_factors(&self) -> Vec<Vec<Vec<&Poly>>> {
        let poly = |&factor: &FactorId| &self.factors[factor].poly.poly;
        let part =
            |part: &Vec<Equation>| part.iter().map(|equation| equation.iter().map(poly).collect()).collect();
        match &self.variety {
            Some(variety) => variety.parts.iter().map(part).collect(),
            None => vec![vec![self.constraint.iter().map(|(factor, _)| poly(factor)).collect()]],
        }
    }

    #[inline]
    pub fn is_factor(&self, curve: Curve) -> bool {
        (curve as usize) < self.factors.len()
    }

    pub fn curve_count(&self) -> Curve {
        (self.factors.len() + lock(&self.derivatives).len()) as Curve
    }

    pub fn curve(&self, curve: Curve) -> Arc<Prepared> {
        match (curve as usize).checked_sub(self.factors.len()) {
            None => self.factors[curve].poly.clone(),
            Some(derivative) => lock(&self.derivatives)[derivative].clone(),
        }
    }

    pub fn register(&self, derivative: Arc<Prepared>) -> Curve {
        let mut known = lock(&self.derivatives);
        let at = known.iter().position(|other| Arc::ptr_eq(other, &derivative)).unwrap_or_else(|| {
            known.push(derivative);
            known.len() - 1
        });
        (self.factors.len() + at) as Curve
    }

    /// The fibre of a factor that has one variable only.
    pub(super) fn fixed_fibre(&self, factor: FactorId, watch: &Watch) -> Result<&Arc<Fibre>> {
        cached(&self.fixed[factor as usize], || {
            let facts = self.facts(factor, |_| None);
            Fibre::over(&self.factors[factor].poly, &Point::ORIGIN, &facts, watch)?
                .ok_or_else(|| Error::internal("a factor is zero"))
        })
    }

    /// Shares out the root isolation of the first stack, which is one step of the walk.
    pub fn isolate_base(&self, workers: &Workers, watch: &Watch) -> Result<()> {
        if workers.count() > 0 && self.dimension() > 0 {
            let constraint = self.tower.as_ref().and_then(|tower| tower.storeys[0].equations.first());
            let mut factors = constraint.map_or(self.factors.level(0), |constraint| constraint).to_vec();
            factors.sort_by_key(|&factor| std::cmp::Reverse(self.factors[factor].poly.degree));
            workers.map(&factors, watch, |_| (), |&factor| self.fixed_fibre(factor, watch).map(drop))?;
        }
        Ok(())
    }

    /// What is known of `curve` over a cell, given what is known of which factors vanish on that cell.
    pub(crate) fn facts<F: Fn(FactorId) -> Option<bool>>(
        &self,
        curve: Curve,
        vanishes: F,
    ) -> CurveFacts<'_, F> {
        CurveFacts { context: self, curve, vanishes }
    }

    /// Whether two curves are known to have a common complex root over a cell, or known to have none.
    pub(super) fn meet(&self, a: Curve, b: Curve, signs: &[Option<Sign>]) -> Option<bool> {
        let resultant = (self.is_factor(a) && self.is_factor(b)).then(|| self.factors.resultant(a, b))??;
        any_vanishes(resultant, |factor| signs[factor as usize].map(|sign| sign == Sign::Zero))
    }
}

/// Whether a product is zero, if that is known. A reduced stack does not know every factor.
#[inline]
fn any_vanishes(factors: &[FactorId], vanishes: impl Fn(FactorId) -> Option<bool>) -> Option<bool> {
    let mut result = Some(false);
    for &factor in factors {
        match vanishes(factor) {
            Some(true) => return Some(true),
            Some(false) => {}
            None => result = None,
        }
    }
    result
}

pub(crate) struct CurveFacts<'a, F> {
    context: &'a Context,
    curve: Curve,
    vanishes: F,
}

impl<F: Fn(FactorId) -> Option<bool>> Known for CurveFacts<'_, F> {
    fn coefficient_vanishes(&self, power: usize) -> Option<bool> {
        let factor = self.context.is_factor(self.curve).then(|| &self.context.factors[self.curve])?;
        any_vanishes(factor.coefficient(power)?, &self.vanishes)
    }

    #[inline]
    fn discriminant_vanishes(&self) -> Option<bool> {
        let factor = self.context.is_factor(self.curve).then(|| &self.context.factors[self.curve])?;
        any_vanishes(factor.discriminant.as_ref()?, &self.vanishes)
    }
}

impl Coded for Context {
    fn write(&self, out: &mut Vec<u8>) {
        let Self {
            variables,
            operator,
            factors,
            reduction,
            tower,
            matrix,
            constraint,
            variety,
            derivatives,
            is_loaded: _,
            allowance: _,
            fixed: _,
            texts: _,
            recent: _,
        } = self;
        variables.write(out);
        operator.write(out);
        factors.write(out);
        reduction.write(out);
        matrix.write(out);
        constraint.write(out);
        tower.write(out);
        variety.write(out);
        write_list(lock(derivatives).iter(), out, |curve, out| {
            curve.variable.write(out);
            curve.poly.write(out);
        });
    }

    fn read(from: &mut Reader<'_>) -> Result<Self> {
        let variables: Vec<String> = from.get()?;
        require(variables.len() <= crate::algebra::MAX_VARIABLES)?;
        from.variables = variables.len();
        let base = Self::new(variables, from.get()?, from.get()?, from.get()?, from.get()?, from.get()?);
        let context = Self { tower: from.get()?, variety: from.get()?, is_loaded: true, ..base };
        require(context.has_factors_at_their_levels())?;
        *lock(&context.derivatives) = from.list(|from| {
            let (variable, poly): (_, crate::algebra::Poly) = (from.below(from.variables)?, from.get()?);
            require(poly.main_variable() <= Some(variable))
                .map(|()| Arc::new(Prepared::in_variable(poly, variable)))
        })?;
        Ok(context)
    }
}
