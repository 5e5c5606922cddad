//! The graph of adjacent cells, and searches in it.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::shear::Shear;
use super::sweep::{Bond, Doubt, may_tend_to, sweep};
use super::tree::Tree;
use crate::control::{Rare, Watch, Workers};
use crate::decomposition::{Cell, Decomposition, compute_under};
use crate::error::{Error, Result};
use crate::plan;
use crate::problem::{Constraints, Formula, Invariance, Options, Problem, Projection};
use crate::solve::in_own_variables;

/// Which pairs a graph must have.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Need {
    /// All those among the cells that the options pick.
    Adjacency,
    /// Enough of those in the solution set to join each of its components.
    Connection,
}

pub(crate) struct Graph {
    pub decomposition: Decomposition,
    pub(super) tree: Tree,
    /// The first of each meets the closure of the second.
    pub pairs: Vec<(usize, usize)>,
    /// For each cell, whether it is known to lie wholly in the closure of another.
    pub covered: Vec<bool>,
    /// For each cell, the first cell that it is joined to.
    leaders: Vec<usize>,
    /// False if only top cells and walls were built.
    pub exact: bool,
    pub(super) shear: Shear,
    /// The problem's number for the variable of each level.
    pub order: Vec<usize>,
    /// In the problem's order.
    pub variables: Vec<String>,
    /// The problem, in the variables of the cells.
    pub formula: Formula,
}

impl Graph {
    pub fn new(problem: &Problem, options: &Options, need: Need, watch: &Arc<Watch>) -> Result<Self> {
        if options.projection == Projection::Leading {
            return Err(Error::invalid(
                "the projection `leading` gives open cells only, with no walls between them; use `auto`",
            ));
        }
        let problem = &*in_own_variables(problem, options, watch)?;
        let variables = problem.variables.clone();
        let (mut problem, order, reason) = plan::ordered(problem, options, watch)?;
        let (mut options, mut shear) = (Options { shard: None, ..options.clone() }, Shear::default());
        if need == Need::Connection {
            (options.solutions, options.variety, options.layers) = (true, false, None);
        }
        if options.invariance == Invariance::Local {
            if need == Need::Adjacency {
                return Err(Error::invalid(
                    "the cells of the invariance `local` do not share their stacks, so their adjacency is not found; use `auto`",
                ));
            }
            options.invariance = Invariance::Auto;
        }
        let exact = !options.walls || order.len() <= 2;
        // Under one constraint, walls are whole, and in the plane each closure is a union of cells.
        if options.constraints == Constraints::Auto
            && (!exact || (need == Need::Adjacency && order.len() <= 2))
        {
            options.constraints = Constraints::One;
        }
        if !exact {
            let found = match need == Need::Connection || options.variety {
                true => Shear::against_vertical_walls(&problem, &options, watch)?,
                false => None,
            };
            (options.layers, options.variety) = (Some(2), options.variety || found.is_some());
            shear = found.unwrap_or_default();
        }
        let sheared = shear.describe(&problem.variables);
        if sheared.is_some() {
            problem = Cow::Owned(shear.apply(&problem, watch)?);
        }
        let mut decomposition = compute_under(&problem, &options, watch.clone(), false)?;
        let of = if options.variety { "the variety" } else { "space" };
        let limited =
            (!exact).then(|| format!("only the top cells of {of} and the walls between them are used"));
        decomposition.sub_cad.plan.reasons.splice(0..0, reason.into_iter().chain(sheared).chain(limited));

        let workers = Workers::new(options.threads)?;
        let tree = Tree::new(&decomposition.sub_cad.context, decomposition.cells(), &workers, watch)?;
        let (leaders, formula) = ((0..decomposition.cells().len()).collect(), problem.formula());
        let covered = vec![false; decomposition.cells().len()];
        let mut graph = Self {
            decomposition,
            tree,
            pairs: Vec::new(),
            covered,
            leaders,
            exact,
            shear,
            order,
            variables,
            formula,
        };
        graph.connect(need, &workers, watch)?;
        Ok(graph)
    }

    pub fn cells(&self) -> &[Cell] {
        self.decomposition.cells()
    }

    fn connect(&mut self, need: Need, workers: &Workers, watch: &Watch) -> Result<()> {
        let mut open: Vec<(usize, usize, Arc<Doubt>)> = Vec::new();
        for pair in sweep(&self.tree, watch.forces(Rare::Doubt), workers, watch)? {
            self.covered[pair.near] |= matches!(pair.bond, Bond::Regular);
            let signs = |cell: usize| self.cells()[cell].signs();
            match pair.bond {
                Bond::If(doubt) => {
                    let possible =
                        signs(pair.near).zip(signs(pair.far)).all(|(near, far)| may_tend_to(near, far));
                    open.extend(possible.then_some((pair.near, pair.far, doubt)));
                }
                _ => self.join(pair.near, pair.far),
            }
        }
        // Few variables and a thin far cell make a doubt cheap. A wide near cell is the likeliest to be met.
        open.sort_by_key(|(.., doubt)| {
            (doubt.far.dimension(), doubt.far.stack.level, Reverse(doubt.near.dimension()))
        });
        for round in 0.. {
            let mut left = Vec::new();
            for (near, far, doubt) in open {
                if need == Need::Connection && self.leader(near) == self.leader(far) {
                    continue;
                }
                match doubt.settle(round, watch)? {
                    Some(true) => self.join(near, far),
                    Some(false) => {}
                    None => left.push((near, far, doubt)),
                }
            }
            open = left;
            if open.is_empty() {
                break;
            }
        }
        self.pairs.sort_unstable();
        (0..self.leaders.len()).for_each(|cell| self.leaders[cell] = self.leader(cell));
        Ok(())
    }

    fn leader(&mut self, mut cell: usize) -> usize {
        while self.leaders[cell] != cell {
            self.leaders[cell] = self.leaders[self.leaders[cell]];
            cell = self.leaders[cell];
        }
        cell
    }

    fn join(&mut self, near: usize, far: usize) {
        self.pairs.push((near, far));
        let (a, b) = (self.leader(near), self.leader(far));
        self.leaders[a.max(b)] = a.min(b);
    }

    /// The first cell of the greatest dimension in each component, in index order. Also, for each cell,
    /// the number of its component, unless that is made of walls alone.
    pub fn components(&self) -> (Vec<usize>, Vec<Option<usize>>) {
        let cells = self.cells();
        let mut best: Vec<_> = (0..cells.len()).collect();
        for (cell, &leader) in self.leaders.iter().enumerate() {
            if cells[cell].dimension() > cells[best[leader]].dimension() {
                best[leader] = cell;
            }
        }
        let variety = self.decomposition.sub_cad.selection.variety;
        let least = if self.exact { 0 } else { self.order.len() - usize::from(variety) };
        let leaders = (0..cells.len()).filter(|&cell| self.leaders[cell] == cell);
        let mut found: Vec<_> =
            leaders.map(|cell| best[cell]).filter(|&cell| cells[cell].dimension() >= least).collect();
        found.sort_unstable();
        let labels = self.leaders.iter().map(|&leader| found.binary_search(&best[leader]).ok()).collect();
        (found, labels)
    }

    fn neighbours(&self) -> Vec<Vec<usize>> {
        let mut neighbours = vec![Vec::new(); self.cells().len()];
        for &(a, b) in &self.pairs {
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
        neighbours
    }

    /// The chain from one of `starts` to one of `goals` that is shortest from sample to sample, or none.
    /// The lengths are floating-point, but they only choose among chains that are all valid.
    pub fn shortest_chain(&self, starts: &[usize], goals: &[usize], watch: &Watch) -> Result<Vec<usize>> {
        let (cells, neighbours) = (self.cells(), self.neighbours());
        let mut came_from = vec![None; cells.len()];
        // The bits of numbers that are not negative are in the same order as the numbers.
        let mut queue: BinaryHeap<_> =
            starts.iter().map(|&start| Reverse((0f64.to_bits(), start, start))).collect();
        while let Some(Reverse((length, cell, before))) = queue.pop() {
            if came_from[cell].is_some() {
                continue;
            }
            watch.check()?;
            came_from[cell] = Some(before);
            if goals.contains(&cell) {
                let mut chain: Vec<_> = std::iter::successors(Some(cell), |&cell| {
                    came_from[cell].filter(|&before| before != cell)
                })
                .collect();
                chain.reverse();
                return Ok(chain);
            }
            for &next in neighbours[cell].iter().filter(|&&next| came_from[next].is_none()) {
                let step = cells[cell]
                    .approximate_sample()
                    .zip(cells[next].approximate_sample())
                    .fold(0.0, |sum: f64, (a, b)| sum.hypot(a - b));
                queue.push(Reverse(((f64::from_bits(length) + step).abs().to_bits(), next, cell)));
            }
        }
        Ok(Vec::new())
    }
}
