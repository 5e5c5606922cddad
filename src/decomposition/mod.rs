//! Results: cells, stored or streamed, further layers and point location.

mod cell;
mod choice;
mod file;
mod local;
pub(crate) mod rows;
mod stream;
mod union;

use std::sync::Arc;

use rug::Rational;

pub use cell::{Cell, Section};
pub(crate) use choice::Choice;
pub use stream::{Counts, Stream};

use crate::algebra::Poly;
use crate::control::{Limits, MAX_VARIABLES, Pile, Watch, Workers, with_stack};
use crate::error::{Error, Result};
use crate::lifting::{Leaf, Task, Walker, Workspace};
use crate::plan::{self, Plan, SubCad};
use crate::problem::{Asked, Invariance, Options, Point, Polynomial, Problem, Projection, distinct_inputs};
use crate::real::{self, Allowance, Real};
use crate::solve::in_own_variables;

/// What a stored cell takes, with its share of the cells under it.
const CELL_BYTES: usize = 200;

/// Computes a sub-CAD and stores its cells.
pub fn compute(problem: &Problem, options: &Options) -> Result<Decomposition> {
    Watch::run(&options.limits, |watch| {
        let mut cells =
            compute_choosing(Choice::best, problem, options, watch.clone(), options.layers.is_some())?;
        let is_all =
            options.solutions && options.layers.is_none() && !options.variety && options.shard.is_none();
        if is_all && cells.plan().invariance == Invariance::Local {
            cells.asked = Asked::of(problem);
        }
        Ok(cells)
    })
}

/// As [`compute`], as one part of a longer call. Under `auto` the cells are those of a global projection.
pub(crate) fn compute_under(
    problem: &Problem,
    options: &Options,
    watch: Arc<Watch>,
    resumable: bool,
) -> Result<Decomposition> {
    compute_choosing(Choice::as_named, problem, options, watch, resumable)
}

fn compute_choosing(
    choose: fn(&Problem, &Options, &Watch, &Workers) -> Result<Choice>,
    problem: &Problem,
    options: &Options,
    watch: Arc<Watch>,
    resumable: bool,
) -> Result<Decomposition> {
    let resumable = resumable && options.projection != Projection::Leading;
    let mut stream = Stream::choosing(choose, problem, options, watch, resumable)?;
    let problem = stream.problem.take().unwrap_or_default();
    let (cells, set_aside) = with_stack(|| collect(&mut stream))?;
    let (sub_cad, counts) = stream.finish();
    let went_local = sub_cad.plan.invariance == Invariance::Local && options.invariance == Invariance::Auto;
    let origin = (went_local && resumable).then(|| with_stack(|| choice::in_level_order(&problem, &sub_cad)));
    let layers = options.layers.unwrap_or(sub_cad.all_layers());
    let inputs = distinct_inputs(&problem.entries).cloned().collect();
    Ok(Decomposition {
        sub_cad,
        origin,
        inputs,
        cells,
        set_aside,
        counts,
        layers,
        threads: options.threads,
        asked: Asked::default(),
    })
}

/// Starts a sub-CAD whose cells are handed out in index order, and not stored.
pub fn stream(problem: &Problem, options: &Options) -> Result<Stream> {
    Watch::run(&options.limits, |watch| {
        Stream::choosing(Choice::best, problem, options, watch.clone(), false)
    })
}

/// Counts the cells of a sub-CAD without storing them.
pub fn count(problem: &Problem, options: &Options) -> Result<Counts> {
    Watch::run(&options.limits, |watch| {
        let mut stream = Stream::choosing(Choice::best, problem, options, watch.clone(), false)?;
        while let Some(batch) = stream.next_batch()? {
            batch.failure.map_or(Ok(()), Err)?;
        }
        Ok(stream.finish().1)
    })
}

/// The cell that holds `point`, or `None` if the sub-CAD omits it. Only the stacks on the way to that
/// cell are built. The coordinates are in the order of [`Problem::free_variables`].
///
/// With [`Invariance::Local`], one cell is built around the point, and nothing else is projected. If `auto`
/// chooses local projection, all the bounds are found, so that the cell is one of those that [`compute`] gives.
pub fn locate(problem: &Problem, options: &Options, point: &[Rational]) -> Result<Option<Cell>> {
    locate_point(problem, options, &named(point, &problem.free_variables())?)
}

/// As [`locate`], for a point whose coordinates go by name and may be irrational.
pub fn locate_point(problem: &Problem, options: &Options, point: &Point) -> Result<Option<Cell>> {
    point.select(&problem.free_variables())?;
    Watch::run(&options.limits, |watch| {
        let problem = &*in_own_variables(problem, options, watch)?;
        let found = if options.invariance == Invariance::Local {
            local::cell_around(problem, options, |sub_cad| sub_cad.point(point, watch), watch)?
        } else {
            chosen_leaf(problem, options, point, watch)?
        };
        Ok(found.inspect(|leaf| leaf.base.context().inherit(watch)).map(Cell))
    })
}

/// The cell that holds the point, in the decomposition that [`compute`] would choose.
fn chosen_leaf(problem: &Problem, options: &Options, point: &Point, watch: &Watch) -> Result<Option<Leaf>> {
    let choice = Choice::best(problem, options, watch, &Workers::new(options.threads)?)?;
    let point = choice.sub_cad().point(point, watch)?;
    match choice {
        Choice::Global(sub_cad) => sub_cad.leaf_at(&point, watch),
        Choice::Local(projected) => local::cell_of(*projected, &point, watch),
    }
}

/// Coordinates in the order of `variables`, by name.
pub(crate) fn named(point: &[impl Clone + Into<Real>], variables: &[String]) -> Result<Point> {
    check_point(point, variables)?;
    Ok(variables.iter().zip(point.iter().cloned().map(Into::into)).collect())
}

pub(crate) fn check_point<T>(point: &[T], variables: &[String]) -> Result<()> {
    if point.len() == variables.len() {
        return Ok(());
    }
    let (given, needed, names) = (point.len(), variables.len(), variables.join(", "));
    Err(Error::invalid(format!(
        "the point has {given} coordinates, but there are {needed} variables: {names}"
    )))
}

impl SubCad {
    /// The coordinates in the order of the levels.
    fn point(&self, point: &Point, watch: &Watch) -> Result<real::Point> {
        Real::as_point(
            &self.plan.variables.iter().map(|name| point.get(name)).collect::<Result<Vec<_>>>()?,
            watch,
        )
    }

    fn leaf_at(&self, point: &real::Point, watch: &Watch) -> Result<Option<Leaf>> {
        Walker::new(&self.context, watch, &mut Workspace::new(&self.context)).locate(point, &self.selection)
    }
}

fn collect(stream: &mut Stream) -> Result<(Pile<Cell>, Pile<Task>)> {
    let mut cells = Pile::default();
    let mut set_aside = Pile::default();
    while let Some(batch) = stream.next_batch()? {
        batch.failure.map_or(Ok(()), Err)?;
        stream
            .watch()
            .reserve((batch.cells.len() + batch.set_aside.len() / 2) * CELL_BYTES, "storing the cells")?;
        stream.watch().grow(&mut cells, batch.cells.len(), "storing the cells")?;
        stream.watch().grow(&mut set_aside, batch.set_aside.len(), "storing the cells")?;
        cells.extend(batch.cells.map(Cell));
        set_aside.extend(batch.set_aside);
    }
    cells.shrink_to_fit();
    set_aside.shrink_to_fit();
    Ok((cells, set_aside))
}

/// A stored sub-CAD. Any number of threads may read it at once.
#[derive(Clone)]
pub struct Decomposition {
    pub(crate) sub_cad: SubCad,
    /// If `auto` chose local projection, the problem in the order of the levels. A further layer computes it again.
    origin: Option<Arc<Problem>>,
    /// The problem's polynomials, with its own numbers for the variables.
    inputs: Vec<Arc<Poly>>,
    cells: Pile<Cell>,
    /// The cells that further layers grow from.
    set_aside: Pile<Task>,
    counts: Counts,
    layers: usize,
    threads: usize,
    pub(crate) asked: Asked,
}

impl Decomposition {
    /// The cells, in the lexicographic order of their indices.
    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    /// As [`Problem::free_variables`].
    pub fn variables(&self) -> Vec<String> {
        let SubCad { order, plan, .. } = &self.sub_cad;
        plan::order::levels(order).iter().map(|&level| plan.variables[level].clone()).collect()
    }

    /// As [`Stream::polynomials`], in the order of a cell's signs.
    pub fn polynomials(&self) -> Vec<Polynomial> {
        let names = self.variables();
        self.inputs.iter().map(|poly| Polynomial::from_poly(poly, &names)).collect()
    }

    /// How many cells there are of each kind.
    pub fn counts(&self) -> &Counts {
        &self.counts
    }

    /// What was used, and why.
    pub fn plan(&self) -> &Plan {
        &self.sub_cad.plan
    }

    /// The number of layers so far.
    pub fn layers(&self) -> usize {
        self.layers
    }

    /// Adds the next layer, by lifting only what was set aside. Returns `false` if there is none left.
    /// After an error the decomposition is as it was.
    ///
    /// If `auto` chose local projection, all is computed again in the same order of the variables, and the cells
    /// that were there may change.
    pub fn add_layer(&mut self, limits: &Limits) -> Result<bool> {
        if self.sub_cad.plan.projection == Projection::Leading {
            return Err(Error::invalid(
                "the projection `leading` is valid for one layer only; compute with `auto` to add more",
            ));
        }
        let mut sub_cad = self.sub_cad.clone();
        if self.layers >= sub_cad.all_layers() {
            return Ok(false);
        }
        if let Some(origin) = &self.origin {
            *self = self.with_another_layer(origin, limits)?;
            return Ok(true);
        }
        if sub_cad.plan.invariance == Invariance::Local {
            return Err(Error::invalid(
                "a further layer changes the cells of a local decomposition; compute it again with more layers",
            ));
        }
        sub_cad.selection.codimension += 1;
        let lift = |watch: &Arc<Watch>| {
            watch.reserve(self.cells.len() * CELL_BYTES, "storing the cells")?;
            let tasks = self.set_aside.iter().cloned().collect();
            let workers = Workers::new(self.threads)?;
            let mut stream = Stream::new(sub_cad, Some(tasks), self.counts.clone(), watch.clone(), workers)?;
            let (added, set_aside) = collect(&mut stream)?;
            watch.grow(&mut self.cells, added.len(), "storing the cells")?;
            Ok((added, set_aside, stream))
        };
        let (mut added, set_aside, stream) =
            self.sub_cad.context.blaming_file(|| Watch::run(limits, lift))?;
        self.set_aside = set_aside;
        (self.sub_cad, self.counts) = stream.finish();
        self.layers += 1;
        self.cells.append(&mut added);
        // Two sorted runs, which this sort merges in one pass.
        self.cells.sort_by(Cell::order);
        Ok(true)
    }

    fn with_another_layer(&self, origin: &Problem, limits: &Limits) -> Result<Self> {
        let selection = &self.sub_cad.selection;
        let options = Options {
            layers: Some(self.layers + 1),
            solutions: selection.solutions,
            variety: selection.variety,
            shard: selection.shard.map(|(shard, _)| shard),
            threads: self.threads,
            limits: limits.clone(),
            ..Options::default()
        };
        let mut again = compute(origin, &options)?;
        again.sub_cad.order.clone_from(&self.sub_cad.order);
        again.inputs.clone_from(&self.inputs);
        Ok(again)
    }

    /// The position in [`cells`](Self::cells) of the cell that holds `point`, or `None` if the sub-CAD
    /// omits it. The coordinates are in the order of [`Problem::free_variables`].
    pub fn locate(&self, point: &[Rational]) -> Result<Option<usize>> {
        self.locate_point(&named(point, &self.variables())?)
    }

    /// As [`locate`](Self::locate), for a point whose coordinates go by name and may be irrational. It obeys
    /// the limits of the point's values, or else those that the cells inherited.
    pub fn locate_point(&self, point: &Point) -> Result<Option<usize>> {
        let allowance =
            Allowance::first(point.values().map(Real::allowance).chain([self.sub_cad.context.allowance()]));
        self.sub_cad.context.blaming_file(|| {
            allowance.run(MAX_VARIABLES, |watch| {
                let point = self.sub_cad.point(point, watch)?;
                if self.plan().invariance == Invariance::Local {
                    return local::position_of(&self.cells, |cell| &cell.0, &point, watch);
                }
                let found = self.sub_cad.leaf_at(&point, watch)?;
                Ok(found.and_then(|found| self.position(&found.path(|step| step.index))))
            })
        })
    }

    /// The position in [`cells`](Self::cells) of the cell with this index.
    pub(crate) fn position(&self, index: &[u32]) -> Option<usize> {
        self.cells.binary_search_by(|cell| cell.index().cmp(index.iter().copied())).ok()
    }
}

impl std::fmt::Debug for Decomposition {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Decomposition")
            .field("plan", self.plan())
            .field("counts", &self.counts)
            .finish_non_exhaustive()
    }
}
