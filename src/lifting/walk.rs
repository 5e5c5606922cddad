//! The walk, depth first and so in index order. It can stop at any stack and hand on what is left.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use super::selection::Pruning;
use super::{Batch, Branch, Leaf, Leaves, Selection, Stack, Task, Walker};
use crate::codec::require;
use crate::control::Stopwatch;
use crate::error::Result;

/// A batch ends at either of these, which bounds both the memory and the delay of a stream.
const BATCH_CELLS: usize = 2048;
const BATCH_TIME: Duration = Duration::from_millis(5);

/// With this many cells dealt to each shard, their costs even out.
const CELLS_PER_SHARD: u64 = 256;

#[inline]
fn is_over(batch: &Batch, clock: &Stopwatch) -> bool {
    batch.cells.len() >= BATCH_CELLS || clock.roughly() > BATCH_TIME
}

impl Walker<'_> {
    /// Lifts over the origin, and gives the task of visiting everything. If there are no variables,
    /// the origin is the only cell.
    pub fn start(&mut self, selection: &Selection) -> Result<(Batch, VecDeque<Task>)> {
        let mut batch = Batch::default();
        if self.context.dimension() == 0 {
            batch
                .cells
                .extend(self.wanted_leaf(selection)?.filter(|_| selection.pruning(self) == Pruning::Keep));
            return Ok((batch, VecDeque::new()));
        }
        self.lift()?;
        Ok((batch, [Task { stack: self.stack().clone(), positions: 0..self.stack().len() as u32 }].into()))
    }

    /// Moves onto a stack that was lifted before, by this walker or another.
    pub fn seek(&mut self, stack: &Arc<Stack>) -> Result<()> {
        let known = self.space.frames.get(stack.level).is_some_and(|frame| Arc::ptr_eq(&frame.stack, stack));
        while self.depth() > stack.level + usize::from(known) {
            self.pop();
        }
        if !known {
            if let Branch::Cell(below, step) = &*stack.base {
                self.seek(below)?;
                self.visit(step.index as usize - 1)?;
                let coordinate = self.coordinate(step)?;
                self.space.cursor.set(below.level, coordinate);
            }
            for root in stack.roots.iter().filter(|_| self.context.is_loaded) {
                let has_fibre = self.refresh(root.bound.curve)?;
                require(has_fibre && root.bound.ordinal.is_within(self.fibre(root.bound.curve).len()))?;
            }
            self.push(stack.clone());
        }
        Ok(())
    }

    /// Works through `tasks` for one batch. They are left holding what remains, in index order.
    pub fn walk(&mut self, tasks: &mut VecDeque<Task>, selection: &Selection) -> Batch {
        let levels = self.context.dimension();
        let mut batch = Batch { kept: vec![0; levels], visited: vec![0; levels], ..Batch::default() };
        batch.cells = Leaves::with_room(
            self.space.last_batch + self.space.last_batch / 8,
            self.space.facts.entries.len(),
        );
        let clock = Stopwatch::start();
        while let Some(task) = tasks.pop_front() {
            match self.walk_task(&task, selection, &mut batch, &clock) {
                Ok(true) if !is_over(&batch, &clock) => continue,
                Ok(true) => {}
                Ok(false) => {
                    for frame in
                        self.space.frames[task.stack.level..].iter().filter(|frame| !frame.pending.is_empty())
                    {
                        tasks.push_front(Task {
                            stack: frame.stack.clone(),
                            positions: frame.pending.start as u32..frame.pending.end as u32,
                        });
                    }
                }
                Err(failure) => {
                    tasks.clear();
                    batch.failure = Some(failure);
                }
            }
            break;
        }
        self.space.last_batch = batch.cells.len();
        batch
    }

    /// Returns whether the task was finished.
    fn walk_task(
        &mut self,
        task: &Task,
        selection: &Selection,
        batch: &mut Batch,
        clock: &Stopwatch,
    ) -> Result<bool> {
        self.watch.check()?;
        self.seek(&task.stack)?;
        let (floor, last) = (task.stack.level, self.context.dimension() - 1);
        self.space.frames[floor].pending = task.positions.start as usize..task.positions.end as usize;
        loop {
            let level = self.depth() - 1;
            if level == last {
                self.walk_leaves(selection, batch)?;
            }
            let Some(position) = self.space.frames[level].pending.next() else {
                if level == floor {
                    return Ok(true);
                }
                self.pop();
                if is_over(batch, clock) {
                    return Ok(false);
                }
                continue;
            };
            self.visit(position)?;
            batch.visited[level] += 1;
            if position % 64 == 63 {
                self.watch.check()?;
            }
            match selection.pruning(self) {
                Pruning::Drop => {}
                Pruning::SetAside => batch.set_aside.push(self.task_at(position)),
                Pruning::Keep => {
                    batch.kept[level] += u64::from(selection.owns(self));
                    self.lift()?;
                }
            }
        }
    }

    /// The task of visiting one cell of the current stack.
    pub(super) fn task_at(&self, position: usize) -> Task {
        Task { stack: self.stack().clone(), positions: position as u32..position as u32 + 1 }
    }

    /// The first wanted cell that passes `test`. The walker must be at the origin.
    pub fn find(&mut self, selection: &Selection, test: impl Fn(&Leaf) -> bool) -> Result<Option<Leaf>> {
        let (mut batch, mut tasks) = self.start(selection)?;
        loop {
            if let Some(found) = batch.cells.find(&test) {
                return Ok(Some(found));
            }
            match batch.failure {
                Some(failure) => return Err(failure),
                None if tasks.is_empty() => return Ok(None),
                None => batch = self.walk(&mut tasks, selection),
            }
        }
    }

    /// The least number of variables at which the sub-CAD has enough cells to deal out to `shards` shards.
    /// Every shard repeats the lifting below that level, so it should be low.
    pub fn dealing_depth(&mut self, selection: &Selection, shards: u32) -> Result<usize> {
        let enough = CELLS_PER_SHARD * u64::from(shards);
        for depth in 1..self.context.dimension() {
            if self.count_to(depth, enough, selection)? >= enough {
                return Ok(depth);
            }
        }
        Ok(self.context.dimension())
    }

    /// Counts the kept cells with `depth` variables over the current cell, stopping at `enough`.
    fn count_to(&mut self, depth: usize, enough: u64, selection: &Selection) -> Result<u64> {
        if self.depth() == depth {
            return Ok(1);
        }
        self.lift()?;
        let mut count = 0;
        for position in 0..self.stack().len() {
            self.visit(position)?;
            if count < enough && selection.pruning(self) == Pruning::Keep {
                count += self.count_to(depth, enough - count, selection)?;
            }
        }
        self.pop();
        Ok(count)
    }
}
