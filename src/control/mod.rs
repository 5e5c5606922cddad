//! Control of a running computation: limits, progress, statistics and threads.

mod ambient;
mod attempt;
mod call;
mod clock;
mod effort;
mod forcing;
pub(crate) mod heap;
mod limits;
mod memory;
mod observer;
mod pile;
mod stack;
mod switch;
mod thread;
mod watch;
mod workers;

pub(crate) use ambient::{
    checkpoint, checkpoint_for, checkpoint_with_room, uninterrupted, within_system_memory,
};
pub(crate) use attempt::Attempt;
pub(crate) use clock::Stopwatch;
pub use forcing::{Rare, forcing};
pub use heap::failing_allocation;
pub use limits::{CancelToken, Limits, Phase, Progress, limit_steps};
pub(crate) use observer::Event;
pub use observer::{Outcome, Statistics, Turn, Work};
pub(crate) use pile::Pile;
pub(crate) use stack::{MAX_VARIABLES, with_stack, with_stack_for};
pub(crate) use thread::on_worker;
pub(crate) use watch::Watch;
pub(crate) use workers::{Workers, aside, share};
