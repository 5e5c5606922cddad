//! Results that are so many that freeing them could keep a stopped call from returning.

use std::ops::{Deref, DerefMut};
use std::time::{Duration, Instant};

use super::ambient;
use super::switch::STACK_SIZE;

/// A stopped call frees for this long itself, looking at the clock after each batch.
const PATIENCE: Duration = Duration::from_millis(80);
const BATCH: usize = 4096;

/// A list that a stopped call need not wait to free. What is left after a moment goes to a thread that does nothing else.
#[derive(Clone)]
pub(crate) struct Pile<T: Send + 'static>(Vec<T>);

impl<T: Send> Default for Pile<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Send> Deref for Pile<T> {
    type Target = Vec<T>;

    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<T: Send> DerefMut for Pile<T> {
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}

impl<T: Send> Drop for Pile<T> {
    fn drop(&mut self) {
        let Some(call) = (self.len() > BATCH).then(ambient::call).flatten() else { return };
        let start = Instant::now();
        while !self.is_empty() {
            // After a memory limit there is no hurry, and the host wants its memory back.
            if start.elapsed() > PATIENCE && ambient::check(&call, None).is_err() {
                return free_aside(std::mem::take(&mut self.0));
            }
            self.0.truncate(self.0.len().saturating_sub(BATCH));
        }
    }
}

/// If no thread can be started, the items are freed here.
fn free_aside<T: Send + 'static>(items: Vec<T>) {
    let builder = std::thread::Builder::new().name("subcad-free".into()).stack_size(STACK_SIZE);
    let _ = builder.spawn(move || drop(items));
}
