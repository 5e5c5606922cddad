//! The watch, which enforces the limits of a call and the effort of a trial.

use std::fmt::Display;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use super::ambient::{self, Ambient};
use super::attempt::Attempt;
use super::call::Call;
use super::effort::Effort;
use super::forcing::Rare;
use super::heap;
use super::limits::{CancelToken, Limits, Phase};
use super::observer::{Event, Observer, Outcome};
use super::stack::{MAX_VARIABLES, with_stack_for};
use super::thread::on_worker;
use crate::error::{Error, ErrorKind, Result};

/// What long work asks whether to go on: the caller's limits, and the effort of the trial that it is part of.
pub(crate) struct Watch {
    call: Arc<Call>,
    /// The bytes that have been reserved, which count where Rust's allocations do not.
    estimate: AtomicU64,
    effort: Option<Effort>,
    /// Ends the trial from outside, once its result is of no use.
    stop: Option<CancelToken>,
    observer: Observer,
    /// The cells so far, where they are not counted with the whole call's.
    own_cells: Option<Arc<AtomicU64>>,
}

impl Watch {
    /// Runs `job` as a call with these limits, on a stack of our own. Inside another call, that one's limits hold too.
    ///
    /// This is the only way to a watch with limits, so all that `job` does obeys them, whether it polls or not.
    #[inline]
    pub fn run<T>(limits: &Limits, job: impl FnOnce(&Arc<Self>) -> Result<T>) -> Result<T> {
        Self::run_for(MAX_VARIABLES, limits, job)
    }

    /// As [`run`](Self::run), for short work on one point.
    pub fn run_for<T>(
        variables: usize,
        limits: &Limits,
        job: impl FnOnce(&Arc<Self>) -> Result<T>,
    ) -> Result<T> {
        let watch = Arc::new(Self::new(Call::new(limits, ambient::call())));
        watch.enter(|| with_stack_for(variables, || job(&watch)))
    }

    /// Runs `job` as part of this watch's call, on another thread or after a return to the host.
    #[inline]
    pub fn enter<T>(&self, job: impl FnOnce() -> Result<T>) -> Result<T> {
        Ambient::Within(self.call.clone()).enter(job)
    }

    fn new(call: Call) -> Self {
        let observer = Observer::new(call.limits.statistics.clone());
        let effort = call.limits.steps.map(Effort::limit);
        Self { effort, observer, ..Self::free(Arc::new(call)) }
    }

    /// A watch that charges no trial and records nothing.
    fn free(call: Arc<Call>) -> Self {
        Self {
            call,
            estimate: AtomicU64::new(0),
            effort: None,
            stop: None,
            observer: Observer::new(None),
            own_cells: None,
        }
    }

    pub fn limits(&self) -> &Limits {
        &self.call.limits
    }

    /// A watch with no limits of its own. It has those of the call that this thread is working for, if any.
    pub fn unlimited() -> Self {
        Self::free(ambient::call().unwrap_or_else(|| Arc::new(Call::new(&Limits::default(), None))))
    }

    /// Runs a long operation that cannot fail under the limits of this thread's call, and stops as a checkpoint does.
    /// Gives `None`, having run nothing, where no stop is possible.
    pub fn or_stop<T>(job: impl FnOnce(&Self) -> Result<T>) -> Option<T> {
        let watch = Self::free(ambient::stoppable_call()?);
        Some(job(&watch).unwrap_or_else(|error| ambient::stop(&watch.call, error)))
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
        self.poll_with(Some(Duration::ZERO))
    }

    /// As [`poll`](Self::poll), where the progress callback may not run.
    pub fn poll_silently(&self) -> Result<()> {
        self.poll_with(None)
    }

    /// Whether a poll on this thread may run the progress callback.
    pub fn reports_here(&self) -> bool {
        self.call.has_callback() && !on_worker()
    }

    fn poll_with(&self, lateness: Option<Duration>) -> Result<()> {
        ambient::check(&self.call, lateness)?;
        if self.stop.as_ref().is_some_and(CancelToken::is_cancelled) {
            return Err(Error::spent());
        }
        self.call.memory.poll()
    }

    /// Whether a test wants this path taken. Ask just where it would be, since each yes is counted.
    #[inline]
    pub fn forces(&self, path: Rare) -> bool {
        self.call.forced.as_ref().is_some_and(|forced| forced.takes(path))
    }

    /// Makes every later check fail, so that workers stop when nobody waits for them.
    pub fn abandon(&self) {
        self.call.abandon();
    }

    pub fn set_progress(&self, phase: Phase, fraction: f64) {
        self.call.set_progress(phase, fraction);
    }

    fn cell_count(&self) -> &AtomicU64 {
        self.own_cells.as_deref().unwrap_or(&self.call.cells)
    }

    pub fn cells(&self) -> u64 {
        self.cell_count().load(Relaxed)
    }

    /// Takes up the count of the lane that has won a race.
    pub fn adopt_cells(&self, cells: u64) {
        self.cell_count().fetch_max(cells, Relaxed);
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
        let total = self.cell_count().fetch_add(count, Relaxed) + count;
        if self.own_cells.is_some() && self.call.limits.progress.is_some() {
            self.call.most_cells.fetch_max(total, Relaxed);
        }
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
        buffer.try_reserve_exact(more).map_err(|_| Error::out_of_memory())?;
        // It will not double, so no room need be kept for that.
        heap::take_largest();
        Ok(())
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
        let brief = Self::new(self.call.brief(time));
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
        self.inner(steps, self.stop.clone(), self.own_cells.clone(), observer, job)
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
        let is_stopped = self.stop.as_ref().is_some_and(CancelToken::is_cancelled);
        let outcome = match &attempt {
            Ok(Attempt::Answered(_)) => Outcome::Answered,
            Ok(Attempt::GaveUp) => Outcome::GaveUp,
            Ok(Attempt::Withdrew(_)) => Outcome::Withdrew,
            Err(error) if error.is_spent() && !is_stopped => Outcome::GaveUp,
            Err(_) => Outcome::Stopped,
        };
        observer.end(used, outcome);
        attempt
    }

    /// Runs `job` as a lane of a race, and gives `None` once `stop` is cancelled. Its cells are counted in `cells` alone,
    /// since how far the other lanes get depends on the threads.
    pub fn until<T>(
        &self,
        stop: &CancelToken,
        cells: &Arc<AtomicU64>,
        job: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<Option<T>> {
        self.inner(f64::INFINITY, Some(stop.clone()), Some(cells.clone()), &self.observer, job)
    }

    fn inner<T>(
        &self,
        steps: f64,
        stop: Option<CancelToken>,
        own_cells: Option<Arc<AtomicU64>>,
        observer: &Observer,
        job: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<Option<T>> {
        let (estimate, effort) =
            (self.estimate.load(Relaxed).into(), Some(Effort::new(steps, self.effort.as_ref())));
        let inner =
            Self { call: self.call.clone(), estimate, effort, stop, observer: observer.clone(), own_cells };
        let result = inner.poll().and_then(|()| job(&inner));
        self.spend(inner.effort.as_ref().map_or(0.0, Effort::used))?;
        match result {
            Err(error) if error.is_spent() => self.check().map(|()| None),
            result => result.map(Some),
        }
    }

    /// What the trial that is running may still spend. It is infinite if there is none.
    pub fn steps_left(&self) -> f64 {
        self.effort.as_ref().map_or(f64::INFINITY, |effort| effort.left() as f64)
    }

    /// Charges a trial, if one is running, for a long call that is about to be made.
    #[inline]
    pub fn spend(&self, steps: f64) -> Result<()> {
        self.effort.as_ref().map_or(Ok(()), |effort| effort.spend(steps))
    }
}
