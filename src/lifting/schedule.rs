//! Sharing the walk between threads, while handing out its batches in index order.
//!
//! What remains is an ordered list of entries. A thread that is free takes a piece from the first entry
//! that is waiting, sized by what the last batch covered, so that little has to be held back for its turn.
//! The calling thread is one of them whenever it has nothing to hand out, so none sleeps while there is work.
//! If a piece that is not needed yet keeps it too long, it hands that to a stand-in and goes back to its caller.

use std::collections::VecDeque;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::{Bases, Batch, Context, Selection, Task, Walker, Workspace};
use crate::control::{Phase, Watch, Workers, with_stack};
use crate::error::{Error, ErrorKind, Result};
use crate::real::lock;

/// For each thread, the most finished cells and entries that may wait in front of a piece that is started.
/// Those behind it do not count, or work done far ahead would leave no room for what is needed next.
const CELLS_AHEAD: usize = 16_384;
const ENTRIES_AHEAD: usize = 256;

/// How long the calling thread waits before it looks at the limits again.
const PATIENCE: Duration = Duration::from_millis(10);

/// The longest that the calling thread spends on a piece while earlier ones may be waiting to be handed out.
const DETOUR: Duration = Duration::from_millis(25);

/// A stand-in leaves after this many pieces in a row that took less than that.
const QUICK_PIECES: usize = 16;

enum Entry {
    /// With how many cells of each level the batch before it visited.
    Waiting(VecDeque<Task>, Vec<u64>),
    Running(u64),
    Done(Batch),
}

struct Queue {
    entries: VecDeque<Entry>,
    threads: usize,
    started: u64,
    /// How many times larger than the estimate a piece should be.
    stretch: f64,
    sleepers: usize,
    closed: bool,
    has_stand_in: bool,
    /// Set if a thread has panicked or stopped at a checkpoint, and so left its piece unfinished.
    failure: Option<Error>,
}

struct Shared {
    context: Arc<Context>,
    selection: Selection,
    watch: Arc<Watch>,
    queue: Mutex<Queue>,
    changed: Condvar,
}

pub(crate) struct Schedule {
    shared: Arc<Shared>,
    /// For work on the calling thread.
    workspace: Workspace,
    /// Helpers start after the first batch, since it may be the only one.
    helpers_to_start: usize,
    workers: Workers,
}

impl Schedule {
    /// The walk over `tasks`, or with none given over the whole tree.
    pub fn new(
        context: Arc<Context>,
        selection: Selection,
        tasks: Option<VecDeque<Task>>,
        watch: Arc<Watch>,
        workers: Workers,
    ) -> Result<Self> {
        watch.set_progress(Phase::Lifting, 0.0);
        let mut workspace = Workspace::new(&context);
        let entries = match tasks {
            Some(tasks) => [Entry::Waiting(tasks, Vec::new())].into(),
            None => {
                context.isolate_base(&workers, &watch)?;
                let mut walker = Walker::new(&context, &watch, &mut workspace);
                let (batch, tasks) = walker.start(&selection)?;
                [Entry::Done(batch), Entry::Waiting(tasks, Vec::new())].into()
            }
        };
        let threads = workers.count().max(1);
        let queue = Queue {
            entries,
            threads,
            started: 0,
            stretch: 1.0,
            sleepers: 0,
            closed: false,
            has_stand_in: false,
            failure: None,
        };
        let shared =
            Arc::new(Shared { context, selection, watch, queue: Mutex::new(queue), changed: Condvar::new() });
        Ok(Self { shared, workspace, helpers_to_start: threads - 1, workers })
    }

    pub fn watch(&self) -> &Arc<Watch> {
        &self.shared.watch
    }

    /// The next batch in index order.
    pub fn next(&mut self) -> Result<Option<Batch>> {
        let shared = &*self.shared;
        if self.workers.are_lost() {
            return Err(Error::invalid(
                "a stream with threads does not survive a fork; start it in the child",
            ));
        }
        loop {
            shared.watch.check()?;
            let mut queue = lock(&shared.queue);
            if let Some(failure) = &queue.failure {
                return Err(failure.clone());
            }
            if queue.started > 0 && queue.entries.len() > 1 {
                (0..std::mem::take(&mut self.helpers_to_start)).for_each(|_| self.start_helper(None));
            }
            match queue.entries.pop_front() {
                None => return Ok(None),
                Some(Entry::Done(batch)) => {
                    queue.report_progress(&shared.watch);
                    shared.release(queue);
                    return Ok(Some(batch));
                }
                Some(unfinished) => queue.entries.push_front(unfinished),
            }
            let is_needed = matches!(queue.entries.front(), Some(Entry::Waiting(..)));
            let Some(piece) = (!queue.has_stand_in).then(|| queue.claim()).flatten() else {
                drop(shared.sleep(queue, PATIENCE));
                continue;
            };
            drop(queue);
            let (space, _guard) = (&mut self.workspace, PanicGuard(shared));
            if is_needed {
                with_stack(|| shared.walk(piece, space, None));
            } else if let Some(piece) = with_stack(|| shared.walk_briefly(piece, space)) {
                lock(&shared.queue).has_stand_in = true;
                self.start_helper(Some(piece));
            }
        }
    }

    /// Starts a helper for good, or a stand-in for the calling thread on the piece that it gave up.
    fn start_helper(&self, given_up: Option<Piece>) {
        let shared = self.shared.clone();
        self.workers.spawn(move || shared.help(given_up));
    }
}

/// Tells the queue of a panic, or the calling thread would wait for the lost piece for ever.
struct PanicGuard<'a>(&'a Shared);

impl Drop for PanicGuard<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            lock(&self.0.queue).failure = Some(Error::internal("a panic interrupted the lifting"));
        }
    }
}

impl Drop for Schedule {
    fn drop(&mut self) {
        if self.workers.are_lost() {
            return;
        }
        let mut queue = lock(&self.shared.queue);
        queue.closed = true;
        if queue.entries.iter().any(|entry| matches!(entry, Entry::Running(_))) {
            self.shared.watch.abandon();
        }
        self.shared.release(queue);
    }
}

/// Tasks that one thread has taken, and the ticket of their entry.
type Piece = (u64, VecDeque<Task>);

impl Shared {
    fn help(&self, mut given_up: Option<Piece>) {
        let (mut workspace, _guard) = (Workspace::new(&self.context), PanicGuard(self));
        let (is_stand_in, mut quick, mut lent) = (given_up.is_some(), 0, Vec::new());
        let mut queue = lock(&self.queue);
        while !queue.closed {
            if is_stand_in && quick >= QUICK_PIECES {
                queue.has_stand_in = false;
                return self.release(queue);
            }
            queue = match given_up.take().or_else(|| queue.claim()) {
                Some(piece) => {
                    drop(queue);
                    let start = Instant::now();
                    self.walk(piece, &mut workspace, Some(&mut lent));
                    quick = if start.elapsed() < DETOUR { quick + 1 } else { 0 };
                    lock(&self.queue)
                }
                None => self.sleep(queue, Duration::from_secs(3600)),
            };
        }
    }

    /// A helper passes the bases that it has `lent` so far, and frees those that have been used.
    fn walk(&self, (ticket, mut tasks): Piece, workspace: &mut Workspace, lent: Option<&mut Vec<Bases>>) {
        let walk =
            || Ok(Walker::new(&self.context, &self.watch, workspace).walk(&mut tasks, &self.selection));
        let mut batch = match self.watch.enter(walk) {
            Ok(batch) => batch,
            Err(failure) => return self.fail(failure),
        };
        if let Some(lent) = lent {
            lent.retain(|earlier| Arc::strong_count(earlier) > 1);
            lent.push(batch.cells.lend_bases());
        }
        self.finish(ticket, batch, tasks);
    }

    /// As [`walk`](Self::walk), but gives the piece back untouched if that takes too long.
    fn walk_briefly(&self, piece: Piece, workspace: &mut Workspace) -> Option<Piece> {
        let mut tasks = piece.1.clone();
        let walk =
            |watch: &Watch| Walker::new(&self.context, watch, workspace).walk(&mut tasks, &self.selection);
        let batch = match self.watch.enter(|| Ok(self.watch.briefly(DETOUR, walk))) {
            Ok(batch) => batch,
            Err(failure) => {
                self.fail(failure);
                return None;
            }
        };
        if batch.failure.as_ref().is_some_and(|failure| failure.kind() == ErrorKind::TimeLimit) {
            *workspace = Workspace::new(&self.context);
            return Some(piece);
        }
        self.finish(piece.0, batch, tasks);
        None
    }

    /// Ends the walk, since a piece has been lost.
    fn fail(&self, failure: Error) {
        let mut queue = lock(&self.queue);
        queue.failure = Some(failure);
        queue.closed = true;
        self.release(queue);
    }

    fn finish(&self, ticket: u64, batch: Batch, rest: VecDeque<Task>) {
        let mut queue = lock(&self.queue);
        queue.finish(ticket, batch, rest);
        self.release(queue);
    }

    fn sleep<'a>(&self, mut queue: MutexGuard<'a, Queue>, at_most: Duration) -> MutexGuard<'a, Queue> {
        queue.sleepers += 1;
        (queue, _) = self.changed.wait_timeout(queue, at_most).unwrap_or_else(PoisonError::into_inner);
        queue.sleepers -= 1;
        queue
    }

    /// Unlocks the queue after a change. Waking is a system call, so it is left out if nobody sleeps.
    fn release(&self, queue: MutexGuard<'_, Queue>) {
        let wake = queue.sleepers > 0;
        drop(queue);
        if wake {
            self.changed.notify_all();
        }
    }
}

impl Queue {
    /// A piece of the first entry that is waiting, unless that is too far ahead.
    fn claim(&mut self) -> Option<Piece> {
        let mut held = 0;
        let near = self.entries.iter_mut().take(ENTRIES_AHEAD * self.threads).take_while(|entry| {
            held += if let Entry::Done(batch) = entry { batch.cells.len() } else { 0 };
            held < CELLS_AHEAD * self.threads
        });
        let (at, tasks, visited) = near.enumerate().find_map(|(at, entry)| match entry {
            Entry::Waiting(tasks, visited) => Some((at, tasks, visited)),
            _ => None,
        })?;
        let whole = self.threads == 1 || visited.is_empty();
        let piece = if whole { std::mem::take(tasks) } else { take_piece(tasks, visited, self.stretch) };
        if tasks.is_empty() {
            self.entries.remove(at);
        }
        self.started += 1;
        self.entries.insert(at, Entry::Running(self.started));
        Some((self.started, piece))
    }

    fn finish(&mut self, ticket: u64, batch: Batch, rest: VecDeque<Task>) {
        let is_ours = |entry: &Entry| matches!(entry, Entry::Running(running) if *running == ticket);
        let at = self.entries.iter().position(is_ours).expect("a running entry stays in the queue");
        self.stretch = (self.stretch * if rest.is_empty() { 1.25 } else { 0.6 }).clamp(0.5, 4096.0);
        if !rest.is_empty() {
            self.entries.insert(at + 1, Entry::Waiting(rest, batch.visited.clone()));
        }
        self.entries[at] = Entry::Done(batch);
    }

    /// Estimates the share that is done as if all cells of a stack had subtrees of one size.
    fn report_progress(&self, watch: &Watch) {
        let waiting = self
            .entries
            .iter()
            .find_map(|entry| if let Entry::Waiting(tasks, _) = entry { tasks.front() } else { None });
        if let Some(task) = waiting {
            let within = f64::from(task.positions.start) / task.stack.len() as f64;
            let fraction = task.stack.base.descent().fold(within, |within, (stack, step)| {
                (f64::from(step.index - 1) + within) / stack.len() as f64
            });
            watch.set_progress(Phase::Lifting, fraction);
        }
    }
}

/// Takes from the front about `size` times as much as a batch that visited these numbers of cells.
fn take_piece(tasks: &mut VecDeque<Task>, visited: &[u64], mut size: f64) -> VecDeque<Task> {
    let mut piece = VecDeque::new();
    while size > 0.0
        && let Some(task) = tasks.front_mut()
    {
        let rate = visited[task.stack.level].max(1) as f64;
        let count = ((size * rate).ceil() as usize).min(task.positions.len()) as u32;
        size -= f64::from(count) / rate;
        piece.push_back(Task {
            stack: task.stack.clone(),
            positions: task.positions.start..task.positions.start + count,
        });
        task.positions.start += count;
        if task.positions.is_empty() {
            tasks.pop_front();
        }
    }
    piece
}
