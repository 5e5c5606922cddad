//! Adjacency, connected components and paths, exact in any number of variables.
//!
//! Two cells are adjacent if one meets the closure of the other, and a union of cells has the components
//! of that graph. [`sweep`] finds the pairs by following each section to its [`limits`]. Where a nullified
//! polynomial hides a limit, it leaves a [`doubt`], which is settled in other coordinates if it matters.
//!
//! The quick method builds only the top cells and the *walls* one layer down, after a [`shear`].

mod answers;
mod approach;
mod closure;
mod curve;
mod doubt;
mod frame;
mod graph;
mod limits;
mod nearby;
mod point;
mod probe;
mod shear;
mod sweep;
mod tree;

pub use answers::{Components, Path, Shape, Site};
pub(crate) use closure::limit_points;
pub(crate) use graph::{Graph, Need};
pub(crate) use limits::Near;
pub use point::parse_real_point;

use rug::Rational;

use crate::control::Watch;
use crate::decomposition::{Cell, check_point};
use crate::error::Result;
use crate::plan::Plan;
use crate::problem::{Options, Problem};
use crate::real::Real;

/// The answer of [`adjacency`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Adjacency {
    /// In index order.
    pub cells: Vec<Cell>,
    /// Positions in `cells`, sorted. The first of each pair meets the closure of the second. Unless
    /// several constraints are used, it lies wholly in it wherever no polynomial is nullified, as in the plane.
    pub pairs: Vec<(usize, usize)>,
    /// What was used. It says if the cells are in sheared coordinates.
    pub plan: Plan,
}

/// Finds which of the cells that the options pick are adjacent. Shards do not apply.
///
/// Under [`walls`](Options::walls), with three or more variables, the cells are the top two layers of
/// space or, if the options say so, of the variety.
pub fn adjacency(problem: &Problem, options: &Options) -> Result<Adjacency> {
    let Graph { decomposition, pairs, .. } =
        Watch::run(&options.limits, |watch| Graph::new(problem, options, Need::Adjacency, watch))?;
    Ok(Adjacency { cells: decomposition.cells().to_vec(), pairs, plan: decomposition.plan().clone() })
}

/// Finds the connected components of the solution set. The options that pick cells do not apply.
pub fn components(problem: &Problem, options: &Options) -> Result<Components> {
    Watch::run(&options.limits, |watch| {
        Components::new(Graph::new(problem, options, Need::Connection, watch)?, watch)
    })
}

/// Finds a way within the solution set between two of its points, whose coordinates are in the order
/// of [`Problem::free_variables`]. The options that pick cells do not apply.
///
/// [`Components::path`] takes irrational points too.
pub fn path(problem: &Problem, options: &Options, from: &[Rational], to: &[Rational]) -> Result<Path> {
    [from, to].iter().try_for_each(|point| check_point(point, &problem.free_variables()))?;
    let [from, to] = [from, to].map(|point| point.iter().cloned().map(Real::from).collect::<Vec<_>>());
    Watch::run(&options.limits, |watch| {
        Path::new(&Graph::new(problem, options, Need::Connection, watch)?, &from, &to, watch)
    })
}
