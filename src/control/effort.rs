//! The planner's allowance of work for one attempt. It is not one of the caller's limits.

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use crate::error::{Error, ErrorKind, Result};

/// Steps, each worth about a microsecond. They are counted and not timed, so that an attempt ends
/// the same way on any machine.
pub(super) struct Effort {
    given: i64,
    left: AtomicI64,
    /// Whether it bounds a whole call, which then ends as it would at a limit.
    is_limit: bool,
}

impl Effort {
    /// `steps`, or what is left of the `outer` effort if that is less.
    pub fn new(steps: f64, outer: Option<&Self>) -> Self {
        let given = (steps as i64).min(outer.map_or(i64::MAX / 2, Self::left));
        Self { given, left: AtomicI64::new(given), is_limit: false }
    }

    /// The effort of a whole call.
    pub fn limit(steps: u64) -> Self {
        Self { is_limit: true, ..Self::new(steps as f64, None) }
    }

    pub fn left(&self) -> i64 {
        self.left.load(Relaxed).max(0)
    }

    pub fn used(&self) -> f64 {
        (self.given - self.left()) as f64
    }

    #[inline]
    pub fn spend(&self, steps: f64) -> Result<()> {
        let steps = steps.min(1e14) as i64;
        if self.left.fetch_sub(steps, Relaxed) < steps { Err(self.exhausted()) } else { Ok(()) }
    }

    #[cold]
    fn exhausted(&self) -> Error {
        if self.is_limit {
            Error::new(ErrorKind::TimeLimit, "the limit on steps was reached")
        } else {
            Error::spent()
        }
    }
}
