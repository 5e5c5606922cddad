//! The limits on work that is done after a call has returned, on the cells and numbers that it gave.

use std::sync::Arc;
use std::time::Duration;

use crate::control::{CancelToken, Limits, Watch};
use crate::error::{Error, ErrorKind, Result};

/// What one operation may take even after a stop, so that results stay readable.
const GRACE: Duration = Duration::from_millis(100);

/// Limits that each operation has afresh.
#[derive(Clone, Default)]
pub(crate) struct Allowance(Option<Arc<Limits>>);

fn stops(limits: &Limits) -> bool {
    limits.time.is_some() || limits.memory.is_some() || limits.cancel.is_some()
}

impl Allowance {
    pub fn new(limits: &Limits) -> Self {
        let any = stops(limits) || limits.progress.is_some();
        Self(any.then(|| Arc::new(Limits { cells: None, statistics: None, steps: None, ..limits.clone() })))
    }

    /// What a call hands on to its results. Its callback may not outlive it.
    pub fn inherited(limits: &Limits) -> Self {
        Self::for_reading(&Limits { progress: None, ..limits.clone() })
    }

    /// For reading a text. A short one is read whatever the time limit and the token, so that the stop comes with the question.
    pub fn for_reading(limits: &Limits) -> Self {
        Self::new(&Limits { time: limits.time.map(|time| time.max(GRACE)), ..limits.clone() })
    }

    /// The first limits on time, memory or cancelling that any has, with the first callback that any has.
    pub fn first<'a>(all: impl Iterator<Item = &'a Self>) -> Self {
        let all: Vec<_> = all.filter_map(|allowance| allowance.0.as_deref()).collect();
        let limits =
            all.iter().find(|limits| stops(limits)).map_or_else(Limits::default, |&limits| limits.clone());
        Self::new(&Limits { progress: all.iter().find_map(|limits| limits.progress.clone()), ..limits })
    }

    pub fn is_unlimited(&self) -> bool {
        self.0.is_none()
    }

    pub fn limits(&self) -> Limits {
        self.0.as_deref().cloned().unwrap_or_default()
    }

    /// Runs one operation on a point with this many coordinates.
    pub fn run<T>(&self, variables: usize, job: impl FnOnce(&Watch) -> Result<T>) -> Result<T> {
        let mut limits = self.limits();
        let stopped = limits.cancel.take_if(|token| CancelToken::is_cancelled(token)).is_some();
        if stopped {
            limits.time = Some(GRACE);
        }
        match Watch::run_for(variables, &limits, |watch| job(watch)) {
            Err(error) if stopped && error.kind() == ErrorKind::TimeLimit => {
                Err(Error::new(ErrorKind::Cancelled, "the computation was cancelled"))
            }
            result => result,
        }
    }
}
