//! Exact cylindrical algebraic decompositions (CADs) and sub-decompositions.
//!
//! ```
//! use subcad::{Options, Problem};
//!
//! let mut problem = Problem::new("x < y")?;
//! problem.add_formula("x^2 + y^2 = 1 and x < 0")?;
//! let mut options = Options::default();
//! options.variety = true;
//! options.layers = Some(1);
//! let arcs = subcad::compute(&problem, &options)?;
//! assert_eq!(arcs.cells().len(), 4);
//! assert_eq!(arcs.cells()[0].description(), "-1 < x and x < 0 and y = root(x^2 + y^2 - 1, y, 1)");
//! # Ok::<(), subcad::Error>(())
//! ```
//!
//! Every function takes a [`Problem`] and [`Options`]. [`compute`], [`stream`], [`count`] and [`locate`]
//! give cells. [`decide`] and [`eliminate`] answer questions with quantifiers, and [`solve`] and [`classify`] list and count solutions.
//! [`components`], [`path`],
//! [`adjacency`] and [`plot`] deal with the shape of the solution set, and [`explain`] shows the plan.
//! No answer rests on a floating-point tolerance.

#![deny(unsafe_code)]
#![warn(missing_docs)]

mod algebra;
mod capi;
mod census;
mod certificate;
mod codec;
mod control;
mod decomposition;
mod describe;
mod error;
mod explain;
mod lifting;
mod local;
mod method;
mod plan;
mod platform;
mod plot;
mod portfolio;
mod problem;
mod projection;
mod real;
mod rewrite;
mod script;
mod search;
mod sets;
mod solve;
mod syntax;
mod systems;
mod topology;

#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct RustPage;

/// For subcad's own tests. It is no part of the stable interface.
#[doc(hidden)]
pub mod testing {
    pub use crate::control::{Rare, failing_allocation, forcing, limit_steps};
}

pub use algebra::{CountingAllocator, Sign};
pub use census::Count;
pub use control::{CancelToken, Limits, Outcome, Phase, Progress, Statistics, Turn, Work};
pub use decomposition::{
    Cell, Counts, Decomposition, Section, Stream, compute, count, locate, locate_point, stream,
};
pub use error::{Error, ErrorKind, Result};
pub use explain::{Complexity, Explanation, ProjectionFactor, explain};
pub use plan::Plan;
pub use plot::{Picture, View, mesh, plot};
pub use problem::tree::{Formula, Node, Relation};
pub use problem::{
    Constraints, Elimination, Form, Invariance, Method, Options, OrderHeuristic, Point, Polynomial, Problem,
    Projection, Shard,
};
pub use real::Real;
pub use rug::{Integer, Rational};
pub use script::Script;
pub use sets::{Finiteness, Measure, boundary, closure, interior, measure};
pub use solve::{
    Classification, Decision, Optimum, Region, Solutions, Solver, Status, classify, decide, eliminate,
    optimal_value, optimize, solve,
};
pub use syntax::{Syntax, parse_point};
pub use topology::{Adjacency, Components, Path, Shape, Site, adjacency, components, parse_real_point, path};
