//! The threads of one call.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::thread::{Builder, JoinHandle};
use std::time::Duration;

use rayon::prelude::*;

use super::ambient::Ambient;
use super::switch::{STACK_SIZE, adopt_stack};
use super::thread::{become_worker, on_worker};
use super::{CancelToken, Watch};
use crate::error::{Error, Result};
use crate::platform::address_space;

const MAX_THREADS: usize = 1024;

/// The address space that a thread takes: its stack, and a heap that glibc sets aside for it.
const THREAD_BYTES: u64 = STACK_SIZE as u64 + (64 << 20);

fn builder() -> Builder {
    Builder::new().name("subcad".into()).stack_size(STACK_SIZE)
}

fn start_working() {
    become_worker();
    adopt_stack();
}

/// Applies `job` to each item, with the help of idle workers if this thread is one.
pub(crate) fn share<I: Sync, T: Send>(
    items: &[I],
    job: impl Fn(&I) -> Result<T> + Sync + Send,
) -> Result<Vec<T>> {
    if !on_worker() {
        return items.iter().map(job).collect();
    }
    let ambient = Ambient::current();
    items.par_iter().map(|item| ambient.clone().enter(|| job(item))).collect()
}

/// Runs `job` on a thread of its own, while this one reports progress. The job must end soon after its token
/// is cancelled. If no thread can be started, it runs here.
pub(crate) fn aside<T: Send>(watch: &Watch, job: impl Fn(&CancelToken) -> Result<T> + Sync) -> Result<T> {
    struct Recall(CancelToken);
    impl Drop for Recall {
        fn drop(&mut self) {
            self.0.cancel();
        }
    }
    let (token, (sender, receiver)) = (CancelToken::new(), channel());
    std::thread::scope(|scope| {
        let work = || {
            start_working();
            let result = contained(|| watch.enter(|| job(&token))).and_then(|result| result);
            watch.settle();
            drop(sender.send(result));
        };
        let Ok(thread) = builder().spawn_scoped(scope, work) else { return job(&token) };
        let recall = Recall(token.clone());
        let result = Workers::wait(&receiver, watch, || ());
        drop(recall);
        // Unlike the scope, this waits until the thread has freed its caches.
        let _ = thread.join();
        result?
    })
}

/// A private pool, whose threads have ended by the time it is dropped. With one thread there is none.
pub(crate) struct Workers {
    pool: Option<rayon::ThreadPool>,
    threads: Vec<JoinHandle<()>>,
    /// The process that has the threads.
    process: u32,
}

impl Workers {
    pub const NONE: Self = Self { pool: None, threads: Vec::new(), process: 0 };

    pub fn check_count(count: usize) -> Result<()> {
        if (1..=MAX_THREADS).contains(&count) {
            Ok(())
        } else {
            Err(Error::invalid(format!("threads must be from 1 to {MAX_THREADS}, not {count}")))
        }
    }

    pub fn new(count: usize) -> Result<Self> {
        Self::check_count(count)?;
        let mut workers = Self::NONE;
        // The results are the same with fewer threads, so they may not take more than half of the address space.
        let affordable = || address_space().map_or(usize::MAX, |free| (free / 2 / THREAD_BYTES) as usize);
        let count = if count > 1 { count.min(affordable()) } else { 1 };
        if count > 1 {
            workers.process = std::process::id();
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(count)
                .spawn_handler(|thread| {
                    workers.threads.push(builder().spawn(|| {
                        start_working();
                        thread.run();
                    })?);
                    Ok(())
                })
                .build()
                .map_err(|cause| Error::invalid(format!("could not start {count} threads: {cause}")))?;
            workers.pool = Some(pool);
        }
        Ok(workers)
    }

    /// The number of threads in the pool, 0 if the caller works alone.
    pub fn count(&self) -> usize {
        self.threads.len()
    }

    /// Whether this is a forked child, to which the threads have not come along.
    pub fn are_lost(&self) -> bool {
        self.pool.is_some() && self.process != std::process::id()
    }

    /// Starts `job` on the pool, if there is one. A panic ends the job alone. It must [enter](Watch::enter) its call.
    pub fn spawn(&self, job: impl FnOnce() + Send + 'static) {
        if let Some(pool) = &self.pool {
            pool.spawn(|| drop(contained(job)));
        }
    }

    /// Applies `job` to each item, starting them in order. `done` is told how many have finished.
    pub fn map<I: Sync, T: Send>(
        &self,
        items: &[I],
        watch: &Watch,
        done: impl Fn(usize),
        job: impl Fn(&I) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let checked = |item| watch.check().and_then(|()| job(item));
        let Some(pool) = self.pool.as_ref().filter(|_| items.len() > 1) else {
            return items
                .iter()
                .enumerate()
                .map(|(at, item)| checked(item).inspect(|_| done(at + 1)))
                .collect();
        };
        // The workers may be done before the first wait ends, and they do not report progress.
        watch.poll()?;
        let (next, finished) = (AtomicUsize::new(0), AtomicUsize::new(0));
        let stop = |_: &Error| next.store(items.len(), Relaxed);
        let drain = || {
            let mut results = Vec::new();
            loop {
                let at = next.fetch_add(1, Relaxed);
                let Some(item) = items.get(at) else {
                    watch.settle();
                    return Ok(results);
                };
                results.push((at, watch.enter(|| checked(item)).inspect_err(stop)?));
                finished.fetch_add(1, Relaxed);
            }
        };
        let (sender, receiver) = channel();
        let mut results = Vec::with_capacity(items.len());
        pool.in_place_scope(|scope| {
            for _ in 0..self.count() {
                scope.spawn(|_| drop(sender.send(contained(drain).and_then(|results| results))));
            }
            (0..self.count()).try_for_each(|_| {
                results.extend(
                    Self::wait(&receiver, watch, || done(finished.load(Relaxed))).inspect_err(stop)??,
                );
                Ok(())
            })
        })?;
        results.sort_unstable_by_key(|&(at, _)| at);
        Ok(results.into_iter().map(|(_, result)| result).collect())
    }

    /// Waits for a message, keeping the watch and so the progress callback going on this thread.
    fn wait<T>(receiver: &Receiver<T>, watch: &Watch, tick: impl Fn()) -> Result<T> {
        loop {
            match receiver.recv_timeout(Duration::from_millis(10)) {
                Ok(message) => return Ok(message),
                Err(RecvTimeoutError::Timeout) => tick(),
                Err(RecvTimeoutError::Disconnected) => return Err(Error::internal("a worker has gone")),
            }
            watch.poll()?;
        }
    }
}

/// A panic in a detached job would abort the host.
fn contained<T>(job: impl FnOnce() -> T) -> Result<T> {
    catch_unwind(AssertUnwindSafe(job)).map_err(|_| Error::internal("a worker panicked"))
}

impl Drop for Workers {
    fn drop(&mut self) {
        if self.are_lost() {
            return std::mem::forget((self.pool.take(), std::mem::take(&mut self.threads)));
        }
        self.pool = None;
        for thread in self.threads.drain(..) {
            // Jobs contain their panics, so there is no failure to pass on.
            let _ = thread.join();
        }
    }
}
