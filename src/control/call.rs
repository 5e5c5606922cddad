//! The state of one call's limits, shared by all its threads.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Duration;

use super::clock::Stopwatch;
use super::forcing::Forced;
use super::limits::{CancelToken, Limits, Phase, Progress};
use super::memory::Memory;
use crate::error::{Error, ErrorKind, Result};

const REPORT_EVERY: Duration = Duration::from_millis(40);

pub(super) struct Call {
    pub limits: Limits,
    pub forced: Option<Arc<Forced>>,
    pub memory: Arc<Memory>,
    pub cells: AtomicU64,
    /// The greatest count in a lane of a race, for progress reports.
    pub most_cells: AtomicU64,
    /// The call that this one is a part of, whose limits hold too.
    pub outer: Option<Arc<Call>>,
    start: Stopwatch,
    abandoned: AtomicBool,
    /// What a checkpoint stopped it with.
    failure: OnceLock<Error>,
    report: Mutex<Report>,
}

struct Report {
    progress: Progress,
    due: Duration,
}

impl Call {
    pub fn new(limits: &Limits, outer: Option<Arc<Self>>) -> Self {
        let memory = match &outer {
            Some(outer) if outer.memory.is_within(limits.memory) => outer.memory.clone(),
            _ => Arc::new(Memory::new(limits.memory)),
        };
        Self::with_memory(limits, outer, memory)
    }

    fn with_memory(limits: &Limits, outer: Option<Arc<Self>>, memory: Arc<Memory>) -> Self {
        let progress = Progress { phase: Phase::Projection, fraction: 0.0, cells: 0 };
        Self {
            limits: limits.clone(),
            forced: Forced::current(),
            memory,
            cells: AtomicU64::new(0),
            most_cells: AtomicU64::new(0),
            outer,
            start: Stopwatch::start(),
            abandoned: AtomicBool::new(false),
            failure: OnceLock::new(),
            report: Mutex::new(Report { progress, due: Duration::ZERO }),
        }
    }

    /// A call with the same memory, which has `time` as its time limit and reports no progress.
    pub fn brief(&self, time: Duration) -> Self {
        let limits = Limits { time: Some(time), progress: None, ..self.limits.clone() };
        Self::with_memory(&limits, None, self.memory.clone())
    }

    /// Makes every later poll fail.
    pub fn abandon(&self) {
        self.abandoned.store(true, Relaxed);
    }

    /// Makes every later poll fail with this error.
    pub fn fail(&self, error: Error) {
        self.failure.get_or_init(|| error);
        self.abandon();
    }

    /// Whether a test is counting the places where the call can stop.
    #[inline]
    pub fn stops_at_any_poll(&self) -> bool {
        self.forced.as_deref().is_some_and(Forced::counts_polls)
    }

    pub fn has_callback(&self) -> bool {
        self.limits.progress.is_some() || self.outer.as_deref().is_some_and(Self::has_callback)
    }

    #[inline]
    pub fn check_cancelled(&self) -> Result<()> {
        if self.abandoned.load(Relaxed)
            || self.limits.cancel.as_ref().is_some_and(CancelToken::is_cancelled)
            || self.forced.as_deref().is_some_and(Forced::cancels)
        {
            return Err(self.cancelled());
        }
        Ok(())
    }

    #[cold]
    pub fn cancelled(&self) -> Error {
        let cancelled = || Error::new(ErrorKind::Cancelled, "the computation was cancelled");
        self.failure.get().cloned().unwrap_or_else(cancelled)
    }

    /// Whether a poll has more to look at than the token and the memory.
    #[inline]
    pub fn needs_clock(&self) -> bool {
        self.limits.time.is_some() || self.limits.progress.is_some() || self.outer.is_some()
    }

    /// Fails if the time is up, and otherwise gives the time so far.
    #[inline]
    pub fn check_time(&self) -> Result<Duration> {
        let elapsed = self.start.roughly();
        match self.limits.time.filter(|&limit| self.start.has_passed(limit, elapsed)) {
            Some(limit) => {
                let message = format!("the time limit of {} s was reached", limit.as_secs_f64());
                Err(Error::new(ErrorKind::TimeLimit, message))
            }
            None => Ok(elapsed),
        }
    }

    /// Takes the next report, if it is `lateness` past its time.
    pub fn due_report(&self, elapsed: Duration, lateness: Duration) -> Option<Progress> {
        let mut report = self.report.lock().ok().filter(|report| elapsed >= report.due + lateness)?;
        report.due = elapsed + REPORT_EVERY;
        Some(Progress {
            cells: self.cells.load(Relaxed).max(self.most_cells.load(Relaxed)),
            ..report.progress
        })
    }

    pub fn set_progress(&self, phase: Phase, fraction: f64) {
        if self.limits.progress.is_some()
            && let Ok(mut report) = self.report.lock()
        {
            let due = if report.progress.phase == phase { report.due } else { Duration::ZERO };
            *report = Report { progress: Progress { phase, fraction, cells: 0 }, due };
        }
    }
}
