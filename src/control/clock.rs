//! A clock that is cheap enough to read for every stack of cells.

use std::time::{Duration, Instant};

/// The coarse clock moves once in each of the kernel's ticks, which take at most half of this.
const LAG: Duration = Duration::from_millis(20);

#[derive(Clone, Copy)]
pub(crate) struct Stopwatch {
    fine: Instant,
    coarse: coarsetime::Instant,
}

impl Stopwatch {
    pub fn start() -> Self {
        Self { coarse: coarsetime::Instant::now_without_cache_update(), fine: Instant::now() }
    }

    /// The time since the start, to within a tick.
    #[inline]
    pub fn roughly(&self) -> Duration {
        coarsetime::Instant::now_without_cache_update().duration_since(self.coarse).into()
    }

    /// Whether more than `time` has passed, given what [`roughly`](Self::roughly) says. It is never early.
    #[inline]
    pub fn has_passed(&self, time: Duration, roughly: Duration) -> bool {
        roughly + LAG >= time && self.fine.elapsed() > time
    }
}
