//! Control of a running computation: limits, progress, statistics and threads.

mod attempt;
mod clock;
mod effort;
mod forcing;
pub(crate) mod heap;
mod memory;
mod observer;
mod stack;
mod system;
mod thread;
mod watch;
mod workers;

pub(crate) use attempt::Attempt;
pub(crate) use clock::Stopwatch;
pub use forcing::{Rare, forcing};
pub use heap::failing_allocation;
pub(crate) use observer::Event;
pub use observer::{Outcome, Statistics, Turn, Work};
pub(crate) use stack::{MAX_VARIABLES, with_stack, with_stack_for};
pub(crate) use thread::on_worker;
pub(crate) use watch::Watch;
pub use watch::{CancelToken, Limits, Phase, Progress, limit_steps};
pub(crate) use workers::{Workers, aside, share};
