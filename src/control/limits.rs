//! The limits that a caller sets.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use super::observer::Statistics;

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
