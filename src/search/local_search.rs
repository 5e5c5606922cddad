//! Local search: find a near solution in floating point, and make an exact one of it.
//!
//! Most coordinates are rounded to simple fractions. Each equation that has a variable to itself is then
//! solved for that variable, as an algebraic number. The result counts only if the exact check accepts it.

use super::lbfgs::{SOLVED, descend};
use super::number::{Number, simplest};
use super::penalty::{Margins, Penalty};
use super::sparse::degree;
use super::task::{Engine, Finding, Task};
use super::values::{Values, Which};
use crate::algebra::Sign;
use crate::control::Watch;
use crate::error::Result;
use crate::problem::Relation;

/// How far, relative to its size, rounding may move a coordinate.
const RADII: [f64; 6] = [0.3, 0.03, 1e-3, 1e-5, 1e-8, 1e-11];

/// A value this small is taken for zero, in choosing what to check exactly.
const NEGLIGIBLE: f64 = 1e-9;

/// After this many descents without a better cost, the search starts afresh.
const STALE: u32 = 20;

pub(super) struct LocalSearch {
    penalty: Penalty,
    random: fastrand::Rng,
    /// The best point since the last fresh start, and its cost.
    best: Option<(Vec<f64>, f64)>,
    stale: u32,
    starts: u32,
}

impl LocalSearch {
    pub fn new(task: &Task, watch: &Watch) -> Result<Self> {
        let monomials = task.leaves.iter().flat_map(|leaf| leaf.sparse.monomials());
        let factors: f64 = monomials.map(|monomial| f64::from(degree(monomial))).sum();
        watch.spend(0.05 * factors)?;
        watch.afford(8.0 * factors, "the local search")?;
        Ok(Self {
            penalty: Penalty::new(task),
            random: fastrand::Rng::with_seed(1),
            best: None,
            stale: 0,
            starts: 0,
        })
    }

    fn descend(&mut self, task: &Task, margins: Margins, point: &mut Vec<f64>, watch: &Watch) -> Result<f64> {
        let height = descend(point, |point, gradient| {
            watch.spend(self.penalty.work)?;
            watch.check().map(|()| self.penalty.cost(task, margins, point, gradient))
        })?;
        self.penalty.cost(task, margins, point, &mut point.clone());
        Ok(height)
    }

    /// A random point, or the best one with the variables of a broken relation drawn again.
    fn start(&mut self, task: &Task, margins: Margins) -> Vec<f64> {
        let random = &mut self.random;
        let penalty = &mut self.penalty;
        let Some((best, _)) = self.best.as_ref().filter(|_| self.stale < STALE) else {
            (self.best, self.starts) = (None, self.starts + 1);
            let size = [1.0, 4.0, 1.0, 30.0][(self.starts as usize - 1) % 4];
            return (0..task.ring + penalty.booleans.len())
                .map(|_| size * (2.0 * random.f64() - 1.0))
                .collect();
        };
        let mut point = best.clone();
        penalty.cost(task, margins, best, &mut point);
        point.copy_from_slice(best);
        let is_broken =
            |&(at, relation): &(usize, Relation)| margins.excess(penalty.probes[at].value, relation) != 0.0;
        let variables = match random.choice(penalty.chosen().filter(is_broken).collect::<Vec<_>>()) {
            Some((at, _)) if at < task.leaves.len() => task.leaves[at].sparse.variables(),
            _ => Vec::from_iter(random.choice(0..point.len())),
        };
        for variable in variables {
            point[variable] = (1.0 + point[variable].abs()) * (2.0 * random.f64() - 1.0);
        }
        point
    }

    /// The tight relations that can be solved one by one, in order, each with its variable.
    fn plan(&self, task: &Task, point: &[f64], tight: impl Fn(f64, Relation) -> bool) -> Vec<(usize, usize)> {
        let chosen = self.penalty.chosen().filter(|&(at, _)| at < task.leaves.len());
        let equations = chosen.filter(|&(at, relation)| tight(self.penalty.probes[at].value, relation));
        let mut left: Vec<_> = equations.map(|(at, _)| (at, task.leaves[at].sparse.variables())).collect();
        let (mut uses, mut plan) = (vec![0; task.ring], Vec::new());
        left.iter().flat_map(|(_, variables)| variables).for_each(|&variable| uses[variable] += 1);
        loop {
            let known = plan.len();
            left.retain(|(at, variables)| {
                let slopes = self.slopes(*at, point);
                let own = variables.iter().copied().filter(|&x| uses[x] == 1 && slopes[x].abs() > 1e-6);
                let merit = |&x: &usize| {
                    slopes[x].abs() * if task.leaves[*at].sparse.degree_in(x) == 1 { 1e3 } else { 1.0 }
                };
                let Some(variable) = own.max_by(|a, b| merit(a).total_cmp(&merit(b))) else { return true };
                variables.iter().for_each(|&variable| uses[variable] -= 1);
                plan.push((*at, variable));
                false
            });
            if plan.len() == known {
                plan.reverse();
                return plan;
            }
        }
    }

    fn slopes(&self, probe: usize, point: &[f64]) -> Vec<f64> {
        let mut slopes = vec![0.0; point.len()];
        self.penalty.probes[probe].poly.add_gradient(point, 1.0, &mut slopes, &mut Vec::new());
        slopes
    }

    /// An exact solution near the point, at which the penalty was last evaluated.
    fn make_exact(&mut self, task: &Task, point: &[f64], watch: &Watch) -> Result<Option<Values>> {
        let is_tight =
            |value: f64, relation: Relation| relation.holds(Sign::Zero) && value.abs() < NEGLIGIBLE;
        let mut plans = vec![
            Vec::new(),
            self.plan(task, point, |_, relation| relation == Relation::EQUAL),
            self.plan(task, point, is_tight),
        ];
        plans.dedup();
        for (plan, radius) in plans.iter().flat_map(|plan| RADII.map(|radius| (plan, radius))) {
            watch.spend(self.penalty.work * (1 + plan.len()) as f64 + point.len() as f64)?;
            let Some(rounded) = point.iter().map(|&x| rounded(x, radius)).collect::<Option<Vec<_>>>() else {
                break;
            };
            let mut near: Vec<_> = rounded.iter().map(Number::to_f64).collect();
            for &(at, variable) in plan {
                near[variable] = point[variable];
                for _ in 0..6 {
                    near[variable] -=
                        self.penalty.probes[at].poly.value(&near) / self.slopes(at, &near)[variable];
                }
            }
            let loose = Margins { strict: 1e-14, weak: 0.0 };
            let cost = self.penalty.cost(task, loose, &near, &mut near.clone());
            let holds = |(at, relation): (usize, Relation)| {
                relation.holds(Sign::Zero) || loose.excess(self.penalty.probes[at].value, relation) == 0.0
            };
            if !(cost < NEGLIGIBLE * NEGLIGIBLE && self.penalty.chosen().all(holds)) {
                continue;
            }
            let truths =
                self.penalty.booleans.iter().zip(&near[task.ring..]).filter(|&(_, &value)| value > 0.0);
            let mut values = Values::new(task.ring, truths.map(|(&variable, _)| variable).collect());
            for variable in task.leaves.iter().flat_map(|leaf| leaf.sparse.variables()) {
                values.set(variable, rounded[variable].clone());
            }
            let check = |watch: &Watch| {
                for &(at, variable) in plan {
                    if !values.solve(
                        variable,
                        &task.leaves[at].atom.poly,
                        Which::Nearest(near[variable]),
                        watch,
                    )? {
                        return Ok(false);
                    }
                }
                task.is_solved_by(&mut values, watch)
            };
            // A test for zero over a tall tower could take up all the time that there is.
            if watch.trial(2e4 * f64::from(self.starts) + 1e3 * self.penalty.work, check)? == Some(true) {
                return Ok(Some(values));
            }
        }
        Ok(None)
    }
}

fn rounded(value: f64, radius: f64) -> Option<Number> {
    let radius = radius * value.abs().max(1.0).sqrt();
    let end = |end: f64| rug::Rational::from_f64(end).map(Number::from);
    let lower = end((value - radius).next_down())?;
    let upper = end((value + radius).next_up())?;
    Some(simplest(Some(&lower), Some(&upper)))
}

impl Engine for LocalSearch {
    fn run(&mut self, task: &Task, watch: &Watch) -> Result<Finding> {
        loop {
            let strict = [0.1, 1e-3][self.starts as usize / 4 % 2];
            let roomy = Margins { strict, weak: 1e-3 };
            let mut point = self.start(task, roomy);
            self.stale += 1;
            let height = self.descend(task, roomy, &mut point, watch)?;
            if self.best.as_ref().is_none_or(|&(_, best)| height < 0.99 * best) && height.is_finite() {
                (self.best, self.stale) = (Some((point.clone(), height)), 0);
            }
            // What is left may be owed to the margins alone.
            let mut left = height;
            for margins in [Margins { strict, weak: 0.0 }, Margins { strict: 1e-6, weak: 0.0 }] {
                let allowance =
                    2.0 * margins.strict.max(roomy.weak).powi(2) * self.penalty.probes.len() as f64;
                if left > SOLVED && left < allowance {
                    left = self.descend(task, margins, &mut point, watch)?;
                }
            }
            if left < NEGLIGIBLE
                && let Some(values) = self.make_exact(task, &point, watch)?
            {
                return Ok(Finding::Solution(values));
            }
            if height <= SOLVED {
                self.stale = STALE;
            }
        }
    }
}
