//! A linear change of coordinates after which no part of the variety is vertical.
//!
//! The neighbours of a vertical wall change along it: on `x*z = y` they are different above and below
//! each point of the z-axis. Adding multiples of the last variable to the others tilts all such walls.

use std::sync::Arc;

use rug::Rational;

use crate::algebra::Poly;
use crate::control::{Watch, Workers};
use crate::decomposition::Cell;
use crate::error::{Error, Result};
use crate::plan::{Request, prepare};
use crate::problem::text::poly_text;
use crate::problem::{Atom, Entry, Formula, Fraction, Invariance, Options, Problem, check_variable_count};
use crate::real::{Ordinal, Real};

/// The old variable of each level but the last is the new one plus this multiple of the last.
#[derive(Default)]
pub(super) struct Shear(Vec<i32>);

impl Shear {
    /// The simplest shear that will do, which is usually none at all. `None` if there is no variety.
    pub fn against_vertical_walls(
        problem: &Problem,
        options: &Options,
        watch: &Watch,
    ) -> Result<Option<Self>> {
        let lower = problem.variables.len() - 1;
        let single = (0..lower).map(|at| (0..lower).map(|level| i32::from(level == at)).collect());
        // A direction fails only if it is a zero of a fixed polynomial, so points from growing cubes soon succeed.
        let scattered = (1..).map(|size: i32| {
            (1..=lower as i32)
                .map(|level| {
                    (libm::sin(libm::pow(f64::from(size * level), 1.5)) * f64::from(size)).round() as i32
                })
                .collect()
        });
        for shear in std::iter::once(Vec::new()).chain(single).chain(scattered).map(Self) {
            watch.check()?;
            let sheared = shear.apply(problem, watch)?;
            // Splitting a disjunction, as `auto` does, gives the same variety.
            let request = Request {
                invariance: Invariance::Sign,
                operator: options.projection,
                variety: true,
                project: false,
                ..Request::new(&sheared.variables, &sheared.entries)
            };
            let context = match watch.scoped(|| prepare(&request, watch, &Workers::NONE)) {
                Ok((context, _)) => context,
                Err(error) if error.kind() == crate::ErrorKind::Invalid => return Ok(None),
                Err(error) => return Err(error),
            };
            if context
                .constraint
                .iter()
                .all(|&(factor, nullifiable)| !nullifiable && context.factors[factor].level() == lower)
            {
                return Ok(Some(shear));
            }
        }
        Err(Error::internal("no shear was found"))
    }

    /// The levels that change, with their multiples.
    fn moved(&self) -> impl Iterator<Item = (usize, i32)> {
        self.0.iter().copied().enumerate().filter(|&(_, multiple)| multiple != 0)
    }

    /// The variable of `level` plus `multiple` times the last, with the levels from `offset` on in a ring of `ring`.
    fn combination(&self, level: usize, multiple: i32, ring: usize, offset: usize) -> Poly {
        &Poly::variable(ring, offset + level)
            + &Poly::variable(ring, offset + self.0.len()).scaled(&multiple.into())
    }

    /// The problem in the new variables, whose names have a prime.
    pub fn apply(&self, problem: &Problem, watch: &Watch) -> Result<Problem> {
        let (ring, mut sheared) = (problem.variables.len(), problem.clone());
        if self.moved().next().is_none() {
            return Ok(sheared);
        }
        if problem.formula().has_root() {
            return Err(Error::invalid(
                "this variety has vertical parts, which cannot be followed in a formula with roots; use `eliminate` first",
            ));
        }
        let shear = |poly: &Arc<Poly>| {
            self.moved().try_fold(poly.clone(), |poly, (level, multiple)| {
                poly.compose(level, &self.combination(level, multiple, ring, 0), &Poly::one(ring), watch)
                    .map(Arc::new)
            })
        };
        for Entry { formula, inputs, constraints } in &mut sheared.entries {
            if let Some(formula) = formula {
                let atom = |atom: &Atom| shear(&atom.poly).map(|poly| Formula::atom(poly, atom.relation));
                *formula = Arc::new(formula.try_map_atoms(atom)?);
            }
            for Fraction { numerator, .. } in inputs {
                *numerator = shear(numerator)?;
            }
            *constraints = constraints.iter().map(shear).collect::<Result<_>>()?;
        }
        for (level, _) in self.moved() {
            sheared.variables[level] = primed(&problem.variables[level], &problem.variables);
        }
        Ok(sheared)
    }

    /// Says what the new variables are, if any is new.
    pub fn describe(&self, names: &[String]) -> Option<String> {
        let change = |(level, multiple): (usize, i32)| {
            format!(
                "{} = {}",
                primed(&names[level], names),
                poly_text(&self.combination(level, -multiple, names.len(), 0), names)
            )
        };
        let changes: Vec<_> = self.moved().map(change).collect();
        (!changes.is_empty()).then(|| {
            format!(
                "the cells are in sheared coordinates, so that no wall is vertical: {}",
                changes.join(", ")
            )
        })
    }

    /// The new coordinates of a point.
    pub fn forward(&self, mut point: Vec<Rational>) -> Vec<Rational> {
        for (level, multiple) in self.moved() {
            let shift = point[self.0.len()].clone() * multiple;
            point[level] -= shift;
        }
        point
    }

    /// The old coordinates of a cell's sample point.
    pub fn sample(&self, cell: &Cell, watch: &Watch) -> Result<Vec<Real>> {
        if self.moved().next().is_none() {
            return cell.sample();
        }
        let (count, context) = (self.0.len() + 1, cell.0.base.context());
        check_variable_count(2 * count)?;
        let mut model = context.model(cell.0.steps(), 2 * count, |level| count + level);
        for (level, &multiple) in self.0.iter().chain(&[0]).enumerate() {
            model.set_root(
                level,
                Arc::new(
                    &Poly::variable(2 * count, level) - &self.combination(level, multiple, 2 * count, count),
                ),
                Ordinal::FIRST,
            );
        }
        Ok(model.values(2 * count, watch)?[..count].to_vec())
    }
}

fn primed(name: &str, taken: &[String]) -> String {
    let longest = taken.iter().map(|name| name.len() - name.trim_end_matches('\'').len()).max().unwrap_or(0);
    format!("{name}{}", "'".repeat(longest + 1))
}
