//! Limits that a caller sets, and the watch that enforces them.

use std::fmt::Display;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::attempt::Attempt;
use super::clock::Stopwatch;
use super::effort::Effort;
use super::forcing::{Forced, Rare};
use super::heap;
use super::memory::Memory;
use super::observer::{Event, Observer, Outcome, Statistics};
use super::stack::on_host_stack;
use super::thread::on_worker;
use crate::error::{Error, ErrorKind, Result};

const REPORT_EVERY: Duration = Duration::from_millis(40);

/// Stops computations from another thread. Once cancelled, it stays cancelled.
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// A token that has not been cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops every computation that was given this token or a clone of it.
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Relaxed)
    }
}

/// The stage that a computation is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// Computing projection factors.
    Projection,
    /// Building cells.
    Lifting,
}

/// What a progress callback is told.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The current stage.
    pub phase: Phase,
    /// A rough estimate of how much of that stage is done, from 0 to 1.
    pub fraction: f64,
    /// The cells so far, as the cell limit counts them.
    pub cells: u64,
}

type Callback = Arc<dyn Fn(Progress) -> ControlFlow<()> + Send + Sync>;

/// When to give up. The default is never, short of running out of memory.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Limits {
    /// Wall-clock time for one call, or for the life of a stream.
    pub time: Option<Duration>,
    /// The most cells to return or, where the answer is not cells, to visit.
    pub cells: Option<u64>,
    /// The bytes that one call may hold: see [`CountingAllocator`](crate::CountingAllocator). With or without
    /// it, a call stops when it has taken three quarters of what the system had left for the process.
    pub memory: Option<u64>,
    /// A token that stops the computation.
    pub cancel: Option<CancelToken>,
    /// Called on the calling thread as each phase starts, and about 25 times a second. `Break` cancels.
    pub progress: Option<Callback>,
    /// A record that the call adds its work to.
    pub statistics: Option<Statistics>,
    /// Set by [`limit_steps`].
    pub(crate) steps: Option<u64>,
}

/// Bounds each call by counted steps, so that a test stops at the same place on any machine.
pub fn limit_steps(limits: &mut Limits, steps: Option<u64>) {
    limits.steps = steps;
}

impl std::fmt::Debug for Limits {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Limits")
            .field("time", &self.time)
            .field("cells", &self.cells)
            .field("memory", &self.memory)
            .finish_non_exhaustive()
    }
}

/// The state of one call's limits, shared by all its threads.
struct Call {
    limits: Limits,
    start: Stopwatch,
    abandoned: AtomicBool,
    cells: AtomicU64,
    report: Mutex<Report>,
    forced: Option<Arc<Forced>>,
    memory: Arc<Memory>,
}

/// What long work asks whether to go on: the caller's limits, and the effort of the trial that it is part of.
pub(crate) struct Watch {
    call: Arc<Call>,
    /// The bytes that have been reserved, which count where Rust's allocations do not.
    estimate: AtomicU64,
    effort: Option<Effort>,
    /// Ends the trial from outside, once its result is of no use.
    recall: Option<CancelToken>,
    observer: Observer,
}

struct Report {
    phase: Phase,
    fraction: f64,
    due: Duration,
}

impl Watch {
    pub fn new(limits: &Limits) -> Self {
        Self::sharing(limits, Arc::new(Memory::new(limits.memory)))
    }

    fn sharing(limits: &Limits, memory: Arc<Memory>) -> Self {
        let call = Call {
            limits: limits.clone(),
            start: Stopwatch::start(),
            abandoned: AtomicBool::new(false),
            cells: AtomicU64::new(0),
            report: Mutex::new(Report { phase: Phase::Projection, fraction: 0.0, due: Duration::ZERO }),
            forced: Forced::current(),
            memory,
        };
        let observer = Observer::new(limits.statistics.clone());
        let effort = limits.steps.map(Effort::limit);
        Self { call: Arc::new(call), estimate: AtomicU64::new(0), effort, recall: None, observer }
    }

    pub fn limits(&self) -> &Limits {
        &self.call.limits
    }

    pub fn unlimited() -> Self {
        Self::new(&Limits::default())
    }

    /// Fails if the computation should stop. Also where the progress callback runs. It is one step of a trial.
    #[inline]
    pub fn check(&self) -> Result<()> {
        self.spend(1.0)?;
        self.poll()
    }

    /// As [`check`](Self::check), but no step, for calls whose number depends on the threads or the clock.
    #[inline]
    pub fn poll(&self) -> Result<()> {
        self.poll_with(true)
    }

    /// As [`poll`](Self::poll), where the progress callback may not run.
    pub fn poll_silently(&self) -> Result<()> {
        self.poll_with(false)
    }

    /// Whether a poll on this thread may run the progress callback.
    pub fn reports_here(&self) -> bool {
        self.call.limits.progress.is_some() && !on_worker()
    }

    fn poll_with(&self, may_report: bool) -> Result<()> {
        if self.call.abandoned.load(Relaxed)
            || self.call.limits.cancel.as_ref().is_some_and(CancelToken::is_cancelled)
            || self.call.forced.as_deref().is_some_and(Forced::cancels)
        {
            return Err(cancelled());
        }
        if self.recall.as_ref().is_some_and(CancelToken::is_cancelled) {
            return Err(Error::spent());
        }
        self.call.memory.poll()?;
        if self.call.limits.time.is_none() && self.call.limits.progress.is_none() {
            return Ok(());
        }
        self.check_clock(may_report)
    }

    fn check_clock(&self, may_report: bool) -> Result<()> {
        let elapsed = self.call.start.roughly();
        if let Some(limit) = self.call.limits.time.filter(|&limit| self.call.start.has_passed(limit, elapsed))
        {
            let message = format!("the time limit of {} s was reached", limit.as_secs_f64());
            return Err(Error::new(ErrorKind::TimeLimit, message));
        }
        if let Some(callback) = self.call.limits.progress.as_ref().filter(|_| may_report && !on_worker())
            && let Some(progress) = self.due_report(elapsed)
            && self.report(callback, progress).is_break()
        {
            self.abandon();
            return Err(cancelled());
        }
        Ok(())
    }

    fn report(&self, callback: &Callback, progress: Progress) -> ControlFlow<()> {
        self.settle();
        let flow = on_host_stack(|| callback(progress));
        // What the host allocated is not the call's.
        heap::take_growth();
        flow
    }

    fn due_report(&self, elapsed: Duration) -> Option<Progress> {
        let mut report = self.call.report.lock().ok().filter(|report| elapsed >= report.due)?;
        report.due = elapsed + REPORT_EVERY;
        Some(Progress { phase: report.phase, fraction: report.fraction, cells: self.cells() })
    }

    /// Whether a test wants this path taken. Ask just where it would be, since each yes is counted.
    #[inline]
    pub fn forces(&self, path: Rare) -> bool {
        self.call.forced.as_ref().is_some_and(|forced| forced.takes(path))
    }

    /// Makes every later check fail, so that workers stop when nobody waits for them.
    pub fn abandon(&self) {
        self.call.abandoned.store(true, Relaxed);
    }

    pub fn set_progress(&self, phase: Phase, fraction: f64) {
        if self.call.limits.progress.is_some()
            && let Ok(mut report) = self.call.report.lock()
        {
            let due = if report.phase == phase { report.due } else { Duration::ZERO };
            *report = Report { phase, fraction, due };
        }
    }

    pub fn cells(&self) -> u64 {
        self.call.cells.load(Relaxed)
    }

    /// How many more cells the cell limit allows.
    pub fn cells_left(&self) -> u64 {
        self.call.limits.cells.map_or(u64::MAX, |limit| limit.saturating_sub(self.cells()))
    }

    /// Tells the observer of one event.
    #[inline]
    pub fn observe(&self, event: Event) {
        self.observer.count(event, 1);
    }

    pub fn count_cells(&self, count: u64) -> Result<()> {
        self.observer.count(Event::Cell, count);
        let total = self.call.cells.fetch_add(count, Relaxed) + count;
        match self.call.limits.cells {
            Some(limit) if total > limit => {
                Err(Error::new(ErrorKind::CellLimit, format!("the limit of {limit} cells was reached")))
            }
            _ => Ok(()),
        }
    }

    /// Fails unless there is room for `bytes` more, for the time of one step.
    #[inline]
    pub fn afford(&self, bytes: f64, what: &str) -> Result<()> {
        self.call.memory.afford(bytes as u64, self.estimate.load(Relaxed), what)
    }

    /// Accounts for about `bytes` that stay in use. Where allocations are counted, the count replaces it.
    pub fn reserve(&self, bytes: usize, what: &str) -> Result<()> {
        self.estimate.fetch_add(bytes as u64, Relaxed);
        self.afford(0.0, what).inspect_err(|_| _ = self.estimate.fetch_sub(bytes as u64, Relaxed))
    }

    /// Makes room for `count` more items in a buffer that may be too large to fail.
    pub fn grow<T>(&self, buffer: &mut Vec<T>, count: usize, what: &str) -> Result<()> {
        if count <= buffer.capacity() - buffer.len() {
            return Ok(());
        }
        // Less than doubling, since all of it counts.
        let more = count.max(buffer.len() / 4);
        self.afford((more * size_of::<T>()) as f64, what)?;
        buffer.try_reserve_exact(more).map_err(|_| Error::out_of_memory())
    }

    /// Adds what this thread has allocated to the call's count, and gives that. It is 0 without a limit.
    pub fn settle(&self) -> i64 {
        self.call.memory.settle()
    }

    /// For a call that has been back to the host: forgets what was counted since [`settle`](Self::settle) gave `counted`.
    pub fn resume(&self, counted: i64) {
        self.call.memory.resume(counted);
    }

    /// Runs `job`, then forgets the memory that it reserved, since its data has been dropped.
    pub fn scoped<T>(&self, job: impl FnOnce() -> T) -> T {
        let before = self.estimate.load(Relaxed);
        let result = job();
        self.estimate.store(before, Relaxed);
        result
    }

    /// Runs `job` under a watch of its own, which has `time` as its time limit and reports no progress.
    pub fn briefly<T>(&self, time: Duration, job: impl FnOnce(&Self) -> T) -> T {
        let limits = Limits { time: Some(time), progress: None, ..self.call.limits.clone() };
        let brief = Self::sharing(&limits, self.call.memory.clone());
        let before = self.estimate.load(Relaxed);
        brief.estimate.store(before, Relaxed);
        let result = job(&brief);
        if let reserved @ 1.. = brief.estimate.into_inner() - before {
            self.estimate.fetch_add(reserved, Relaxed);
        }
        result
    }

    /// Runs `job`, but gives `None` if it takes more than `steps` steps, or gives up with [`Error::spent`].
    pub fn trial<T>(&self, steps: f64, job: impl FnOnce(&Self) -> Result<T>) -> Result<Option<T>> {
        self.observed_trial(steps, &self.observer, job)
    }

    fn observed_trial<T>(
        &self,
        steps: f64,
        observer: &Observer,
        job: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<Option<T>> {
        let steps = self.call.forced.as_ref().map_or(steps, |forced| forced.steps_of_trial(steps));
        self.inner(steps, self.recall.clone(), observer, job)
    }

    /// A [`trial`](Self::trial) that is one entrant's attempt at a question. The observer records it.
    pub fn turn<T>(
        &self,
        entrant: &dyn Display,
        round: u32,
        steps: f64,
        job: impl FnOnce(&Self) -> Result<Attempt<T>>,
    ) -> Result<Attempt<T>> {
        let observer = self.observer.begin(entrant, round);
        let mut used = 0.0;
        let attempt = Attempt::of_trial(self.observed_trial(steps, &observer, |watch| {
            let result = job(watch);
            used = watch.effort.as_ref().map_or(0.0, Effort::used);
            result
        }));
        let is_recalled = self.recall.as_ref().is_some_and(CancelToken::is_cancelled);
        let outcome = match &attempt {
            Ok(Attempt::Answered(_)) => Outcome::Answered,
            Ok(Attempt::GaveUp) => Outcome::GaveUp,
            Ok(Attempt::Withdrew(_)) => Outcome::Withdrew,
            Err(error) if error.is_spent() && !is_recalled => Outcome::GaveUp,
            Err(_) => Outcome::Stopped,
        };
        observer.end(used, outcome);
        attempt
    }

    /// Runs `job`, but gives `None` once `recall` is cancelled.
    pub fn until<T>(&self, recall: &CancelToken, job: impl FnOnce(&Self) -> Result<T>) -> Result<Option<T>> {
        self.inner(f64::INFINITY, Some(recall.clone()), &self.observer, job)
    }

    fn inner<T>(
        &self,
        steps: f64,
        recall: Option<CancelToken>,
        observer: &Observer,
        job: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<Option<T>> {
        let (estimate, effort) =
            (self.estimate.load(Relaxed).into(), Some(Effort::new(steps, self.effort.as_ref())));
        let inner = Self { call: self.call.clone(), estimate, effort, recall, observer: observer.clone() };
        let result = inner.poll().and_then(|()| job(&inner));
        self.spend(inner.effort.as_ref().map_or(0.0, Effort::used))?;
        match result {
            Err(error) if error.is_spent() => self.check().map(|()| None),
            result => result.map(Some),
        }
    }

    /// Charges a trial, if one is running, for a long call that is about to be made.
    #[inline]
    pub fn spend(&self, steps: f64) -> Result<()> {
        self.effort.as_ref().map_or(Ok(()), |effort| effort.spend(steps))
    }
}

fn cancelled() -> Error {
    Error::new(ErrorKind::Cancelled, "the computation was cancelled")
}
