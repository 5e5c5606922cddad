//! Cells one at a time, in memory that goes with the depth of the tree and not its size.

use std::collections::VecDeque;
use std::sync::Arc;

use super::choice::Choice;
use super::{Cell, local};
use crate::control::{Watch, Workers, with_stack};
use crate::error::{Error, Result};
use crate::lifting::{Batch, Leaves, Schedule, Task, flags};
use crate::plan::{Plan, SubCad};
use crate::problem::{Options, Polynomial, Problem};
use crate::solve::in_own_variables;

/// How many cells a sub-CAD has.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// All of them.
    pub cells: u64,
    /// Those on which the problem is true.
    pub true_cells: u64,
    /// Those over a base cell on which the constraint vanishes identically.
    pub vertical: u64,
    /// By dimension, from 0 to the number of variables.
    pub by_dimension: Vec<u64>,
    /// The cells that were kept with one variable, with two, and so on.
    pub by_level: Vec<u64>,
}

/// The cells of a sub-CAD in index order, computed as they are asked for. It ends after an error.
pub struct Stream {
    pub(crate) sub_cad: SubCad,
    /// The problem as the cells have it: in its free variables, and without quantifiers.
    pub(super) problem: Option<Arc<Problem>>,
    source: Source,
    counts: Counts,
    pub(super) ready: Leaves,
    pub(super) failure: Option<Error>,
    ended: bool,
    /// The bytes in use before the first cell. Cells that have been handed out are the host's, to free anywhere.
    counted: i64,
}

enum Source {
    Lifting(Box<Schedule>),
    Local(Box<local::Cells>),
}

impl Stream {
    /// Under `auto` the cells are those of a global projection.
    pub(crate) fn start(
        problem: &Problem,
        options: &Options,
        watch: Arc<Watch>,
        resumable: bool,
    ) -> Result<Self> {
        Self::choosing(Choice::as_named, problem, options, watch, resumable)
    }

    /// Starts on the cells that `choose` projects.
    pub(super) fn choosing(
        choose: fn(&Problem, &Options, &Watch, &Workers) -> Result<Choice>,
        problem: &Problem,
        options: &Options,
        watch: Arc<Watch>,
        resumable: bool,
    ) -> Result<Self> {
        with_stack(|| {
            let problem = in_own_variables(problem, options, &watch)?;
            let workers = Workers::new(options.threads)?;
            let levels = problem.variables.len();
            let counts =
                Counts { by_dimension: vec![0; levels + 1], by_level: vec![0; levels], ..Counts::default() };
            let mut stream = match choose(&problem, options, &watch, &workers)? {
                Choice::Global(mut sub_cad) => {
                    sub_cad.selection.resumable = resumable;
                    Self::new(sub_cad, None, counts, watch, workers)?
                }
                Choice::Local(projected) => {
                    let sub_cad = projected.sub_cad().clone();
                    let cells = local::Cells::new(*projected, watch, workers);
                    Self::from_source(sub_cad, Source::Local(Box::new(cells)), counts)
                }
            };
            stream.problem = Some(Arc::new(problem.into_owned()));
            Ok(stream)
        })
    }

    pub(super) fn new(
        sub_cad: SubCad,
        tasks: Option<VecDeque<Task>>,
        counts: Counts,
        watch: Arc<Watch>,
        workers: Workers,
    ) -> Result<Self> {
        let schedule =
            Schedule::new(sub_cad.context.clone(), sub_cad.selection.clone(), tasks, watch, workers)?;
        Ok(Self::from_source(sub_cad, Source::Lifting(Box::new(schedule)), counts))
    }

    fn from_source(sub_cad: SubCad, source: Source, counts: Counts) -> Self {
        let ready = Leaves::default();
        let mut stream =
            Self { sub_cad, problem: None, source, counts, ready, failure: None, ended: false, counted: 0 };
        stream.sub_cad.context.inherit(stream.watch());
        stream.counted = stream.watch().settle();
        stream
    }

    /// What is used, and why.
    pub fn plan(&self) -> &Plan {
        &self.sub_cad.plan
    }

    /// The polynomials of a cell's signs, in their order. They are [the problem's](Problem::polynomials), or if it
    /// has quantifiers, those of an equivalent formula without any.
    pub fn polynomials(&self) -> Vec<Polynomial> {
        self.problem.as_deref().map(Problem::polynomials).unwrap_or_default()
    }

    /// The cells computed so far. Once the stream has ended, that is all of them.
    pub fn counts(&self) -> &Counts {
        &self.counts
    }

    pub(super) fn watch(&self) -> &Arc<Watch> {
        match &self.source {
            Source::Lifting(schedule) => schedule.watch(),
            Source::Local(cells) => &cells.watch,
        }
    }

    pub(crate) fn finish(self) -> (SubCad, Counts) {
        (self.sub_cad, self.counts)
    }

    /// The next batch, counted and cut to the cell limit.
    pub(super) fn next_batch(&mut self) -> Result<Option<Batch>> {
        let batch = match &mut self.source {
            Source::Lifting(schedule) => schedule.next(),
            Source::Local(cells) => cells.next(),
        };
        let Some(mut batch) = batch? else { return Ok(None) };
        let allowed = self.watch().cells_left();
        if let Err(limit) = self.watch().count_cells(batch.cells.len() as u64) {
            batch.cells.truncate(allowed as usize);
            batch.failure = Some(limit);
        }
        let counts = &mut self.counts;
        counts.by_level.iter_mut().zip(&batch.kept).for_each(|(total, kept)| *total += kept);
        counts.cells += batch.cells.len() as u64;
        for run in batch.cells.runs(usize::MAX) {
            let [mut sectors, mut true_cells, mut vertical] = [0; 3];
            for (step, facts) in run.leaves() {
                let flags = flags(facts);
                sectors += u64::from(!step.is_section());
                (true_cells, vertical) = (true_cells + u64::from(flags[0]), vertical + u64::from(flags[1]));
            }
            (counts.true_cells, counts.vertical) =
                (counts.true_cells + true_cells, counts.vertical + vertical);
            let by_dimension = counts.by_dimension[run.base.dimension()..].iter_mut();
            by_dimension
                .zip([run.steps.len() as u64 - sectors, sectors])
                .for_each(|(total, cells)| *total += cells);
        }
        Ok(Some(batch))
    }

    /// Computes until a cell is ready or the stream has ended, and says which.
    #[inline]
    pub(super) fn has_ready(&mut self) -> bool {
        while self.ready.len() == 0 && !self.ended {
            self.advance();
        }
        self.ready.len() > 0
    }

    fn advance(&mut self) {
        self.ready = Leaves::default();
        self.watch().resume(self.counted);
        match self.watch().clone().enter(|| with_stack(|| self.next_batch())) {
            Ok(Some(batch)) => (self.ready, self.failure) = (batch.cells, batch.failure),
            Ok(None) => self.ended = true,
            Err(failure) => self.failure = Some(failure),
        }
        if self.failure.is_some() {
            self.ended = true;
            self.watch().abandon();
        }
    }
}

impl Iterator for Stream {
    type Item = Result<Cell>;

    fn next(&mut self) -> Option<Result<Cell>> {
        if self.has_ready() { self.ready.next().map(Cell).map(Ok) } else { self.failure.take().map(Err) }
    }
}

impl std::fmt::Debug for Stream {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Stream")
            .field("plan", self.plan())
            .field("counts", &self.counts)
            .finish_non_exhaustive()
    }
}
