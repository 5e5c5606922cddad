//! Components and paths, as callers see them.

use std::sync::Arc;

use super::graph::Graph;
use super::probe::Probe;
use crate::control::{Limits, Watch, with_stack};
use crate::decomposition::{Cell, check_point};
use crate::error::{Error, Result};
use crate::plan::{self, Plan};
use crate::problem::Formula;
use crate::real::Real;
use crate::syntax::formula_text;

/// A cell, and a point in it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Site {
    /// In the plan's variables, which under [`walls`](crate::Options::walls) may be sheared.
    pub cell: Cell,
    /// In the problem's own coordinates, in the order of [`Problem::free_variables`](crate::Problem::free_variables).
    pub point: Vec<Real>,
}

/// Two numbers that no homeomorphism changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shape {
    /// -1 for the empty set.
    pub dimension: i32,
    /// The Euler characteristic with compact support: 1 for a point or a closed ball, -1 for an open interval.
    pub euler: i64,
}

impl Shape {
    const EMPTY: Self = Self { dimension: -1, euler: 0 };

    fn add(&mut self, cell: &Cell) {
        self.dimension = self.dimension.max(cell.dimension() as i32);
        self.euler += if cell.dimension().is_multiple_of(2) { 1 } else { -1 };
    }
}

/// The answer of [`components`](crate::components). It keeps the cells, so that it can be asked about points.
#[derive(Clone)]
#[non_exhaustive]
pub struct Components {
    /// One for each component, in a cell of its greatest dimension.
    pub sites: Vec<Site>,
    /// Of the whole set, if the answer is exact.
    pub shape: Option<Shape>,
    /// One for each component if the answer is exact, and otherwise none.
    pub shapes: Vec<Shape>,
    /// False only under [`walls`](crate::Options::walls), with three or more variables: a passage of lower
    /// dimension than the walls is not followed, and a component without a top cell is not counted.
    pub exact: bool,
    /// What was used, and why.
    pub plan: Plan,
    graph: Arc<Graph>,
    /// For each cell, the number of its component.
    labels: Arc<[Option<usize>]>,
}

/// The answer of [`path`](crate::path).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Path {
    /// Cells of the solution set, each adjacent to the next, whose first and last hold the two points.
    /// Under [`walls`](crate::Options::walls) they may have them on their boundary. Empty if the points are not joined.
    pub sites: Vec<Site>,
    /// False if only walls were tried and no path was found, so that a narrower passage might join the points.
    pub exact: bool,
    /// What was used, and why.
    pub plan: Plan,
}

impl Components {
    pub(super) fn new(graph: Graph, watch: &Watch) -> Result<Self> {
        let (tops, labels) = graph.components();
        let (mut shape, mut shapes) = (Shape::EMPTY, vec![Shape::EMPTY; tops.len()]);
        for (cell, label) in graph.cells().iter().zip(&labels) {
            shape.add(cell);
            label.iter().for_each(|&label| shapes[label].add(cell));
        }
        Ok(Self {
            sites: sites(&graph, &tops, watch)?,
            shape: graph.exact.then_some(shape),
            shapes: if graph.exact { shapes } else { Vec::new() },
            exact: graph.exact,
            plan: graph.decomposition.plan().clone(),
            graph: Arc::new(graph),
            labels: labels.into(),
        })
    }

    /// The names of the coordinates of a point, as [`Problem::free_variables`](crate::Problem::free_variables) has them.
    pub fn variables(&self) -> &[String] {
        &self.graph.variables
    }

    fn require_exact(&self, what: &str) -> Result<()> {
        match self.graph.exact {
            true => Ok(()),
            false => Err(Error::invalid(format!("{what} needs exact components; leave out `walls`"))),
        }
    }

    /// A formula that is true on just this component, counted from 0. It may compare variables with roots.
    pub fn formula(&self, component: usize) -> Result<String> {
        self.require_exact("a formula")?;
        if !self.labels.contains(&Some(component)) {
            let count = self.labels.iter().flatten().max().map_or(0, |last| last + 1);
            return Err(Error::invalid(format!(
                "there is no component {component} of {count}; they are counted from 0"
            )));
        }
        Ok(with_stack(|| {
            let rest = self.graph.tree.separating(|cell| self.labels[cell] == Some(component));
            formula_text(
                &Formula::and([self.graph.formula.clone(), rest]),
                self.graph.decomposition.plan().variables(),
            )
        }))
    }

    /// The number of the component that holds `point`, or `None` if it is not in the set. The coordinates
    /// are in the order of [`Problem::free_variables`](crate::Problem::free_variables).
    pub fn locate(&self, point: &[Real], limits: &Limits) -> Result<Option<usize>> {
        self.require_exact("locating a point")?;
        Ok(Watch::run(limits, |watch| cell_at(&self.graph, point, watch))?.and_then(|cell| self.labels[cell]))
    }

    /// As [`path`](crate::path), between points that need not be rational, and with no new cells to compute.
    pub fn path(&self, from: &[Real], to: &[Real], limits: &Limits) -> Result<Path> {
        Watch::run(limits, |watch| Path::new(&self.graph, from, to, watch))
    }
}

impl std::fmt::Debug for Components {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Components")
            .field("sites", &self.sites)
            .field("shape", &self.shape)
            .field("shapes", &self.shapes)
            .field("exact", &self.exact)
            .field("plan", &self.plan)
            .finish_non_exhaustive()
    }
}

impl Path {
    pub(super) fn new(graph: &Graph, from: &[Real], to: &[Real], watch: &Watch) -> Result<Self> {
        let chain =
            graph.shortest_chain(&cells_at(graph, from, watch)?, &cells_at(graph, to, watch)?, watch)?;
        Ok(Self {
            sites: sites(graph, &chain, watch)?,
            exact: graph.exact || !chain.is_empty(),
            plan: graph.decomposition.plan().clone(),
        })
    }
}

fn sites(graph: &Graph, cells: &[usize], watch: &Watch) -> Result<Vec<Site>> {
    let levels = plan::order::levels(&graph.order);
    let site = |&cell: &usize| {
        watch.check()?;
        let cell = graph.cells()[cell].clone();
        let by_level = graph.shear.sample(&cell, watch)?;
        Ok(Site { cell, point: levels.iter().map(|&level| by_level[level].clone()).collect() })
    };
    cells.iter().map(site).collect()
}

fn cell_at(graph: &Graph, point: &[Real], watch: &Watch) -> Result<Option<usize>> {
    check_point(point, &graph.variables)?;
    if point.is_empty() {
        return Ok(graph.cells().first().map(|_| 0));
    }
    let by_level: Vec<_> = graph.order.iter().map(|&variable| &point[variable]).collect();
    Probe::at(&by_level, watch)?.locate(&graph.tree, watch)
}

/// The cells in which a path may start or end.
fn cells_at(graph: &Graph, point: &[Real], watch: &Watch) -> Result<Vec<usize>> {
    if !graph.exact {
        check_point(point, &graph.variables)?;
        let rationals: Option<Vec<_>> = point.iter().map(Real::as_rational).collect::<Result<_>>()?;
        let refusal = || Error::invalid("a path through the walls takes rational points; leave out `walls`");
        return graph.top_cells_at(&rationals.ok_or_else(refusal)?, watch);
    }
    if let Some(cell) = cell_at(graph, point, watch)? {
        return Ok(vec![cell]);
    }
    let text = |value: &Real| match value.known_rational() {
        Some(rational) => Ok(rational.to_string()),
        None => value.to_decimal(6).map(|digits| digits + "..."),
    };
    let shown = point.iter().map(text).collect::<Result<Vec<_>>>()?.join(", ");
    Err(Error::invalid(format!("the point ({shown}) is not in the solution set")))
}
