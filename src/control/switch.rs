//! Work runs on stacks of our own, and the host's code on the host's.
//!
//! There is no telling how much of the host's stack is left: it may be a coroutine's, and lie anywhere,
//! even inside that of its thread.

use std::cell::Cell;

use corosensei::stack::{DefaultStack, Stack};
use corosensei::{ScopedCoroutine, Yielder};
use scoped_tls::scoped_thread_local;

use super::heap;

pub(super) const STACK_SIZE: usize = 8 << 20;

thread_local! {
    /// The lowest address of the stack in use, if it is ours.
    static END: Cell<Option<usize>> = const { Cell::new(None) };
    static SPARE: Cell<Option<DefaultStack>> = const { Cell::new(None) };
}

// The way back to the host's stack. It means something only while `END` is set.
scoped_thread_local!(static HOST: Yielder<(), ()>);

/// Runs `job` on a stack of ours that has `room` bytes left.
pub(super) fn with_room(room: usize, job: &mut dyn FnMut()) {
    let end = END.get();
    if end.is_some_and(|end| position() - end >= room) {
        return job();
    }
    let spare = SPARE.try_with(Cell::take).ok().flatten();
    // With no memory for a stack, the one in use is the best hope.
    let Some(mut stack) = spare.or_else(|| DefaultStack::new(STACK_SIZE).ok()) else { return job() };
    heap::keep_reserve();
    let _restore = Restore(END.replace(Some(stack.limit().get())));
    if end.is_some() {
        corosensei::on_stack(&mut stack, job);
    } else {
        ScopedCoroutine::with_stack(&mut stack, |host: &Yielder<(), ()>, ()| HOST.set(host, job))
            .scope(|mut coroutine| _ = coroutine.resume(()));
    }
    // Fails only while the thread is ending.
    let _ = SPARE.try_with(|spare| spare.set(Some(stack)));
}

/// Runs the host's code where it called us from, since runtimes check their stack pointer. It may call us
/// again, and switch between coroutines that do.
pub(super) fn on_host_stack<T>(job: impl FnOnce() -> T + Send) -> T {
    let restore = Restore(END.take());
    // Setting the host anew puts it back afterwards, whichever coroutine set it last.
    if restore.0.is_some() { HOST.with(|host| HOST.set(host, || host.on_parent_stack(job))) } else { job() }
}

/// For the start of a thread that was given [`STACK_SIZE`]. Its thread-local data may be part of that.
pub(super) fn adopt_stack() {
    END.set(Some(position() - STACK_SIZE / 4 * 3));
}

#[inline(always)]
fn position() -> usize {
    let local = 0u8;
    (&raw const local).addr()
}

struct Restore(Option<usize>);

impl Drop for Restore {
    fn drop(&mut self) {
        END.set(self.0);
    }
}
