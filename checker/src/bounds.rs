//! The bounds on sizes, and a count of the memory in use. None of this decides whether a step is right.

use std::cell::Cell;

use crate::{Refusal, Result};

/// The size of the largest certificate or problem that is read.
pub const MAX_TEXT_BYTES: usize = 256 << 20;
pub const MAX_MEMORY_BYTES: usize = 768 << 20;
pub const MAX_POLY_BYTES: usize = 96 << 20;
pub const MAX_VARIABLES: usize = 1 << 20;
pub const MAX_DEGREE: usize = 100_000;
pub const MAX_INTEGER_BITS: usize = 1 << 26;
pub const MAX_PRECISION: usize = 1 << 24;
/// Of the terms of a script, with its definitions written out.
pub const MAX_NESTING: usize = 50_000;
pub const MAX_SCRIPT_STEPS: usize = 1 << 26;
/// Of the irrational coordinates of a sample.
pub const MAX_TOWER: usize = 5_000;
/// Enough for `MAX_NESTING` and `MAX_TOWER`. Only what is used takes memory.
pub const STACK_BYTES: usize = 128 << 20;

pub fn at_most(size: usize, bound: usize, what: &str) -> Result<()> {
    if size > bound { Err(Refusal::too_large(format!("{what} is beyond the bound of {bound}"))) } else { Ok(()) }
}

thread_local! {
    static IN_USE: Cell<usize> = const { Cell::new(0) };
}

/// Refuses unless there is room for this many more bytes.
pub fn afford(bytes: usize) -> Result<()> {
    at_most(IN_USE.get().saturating_add(bytes), MAX_MEMORY_BYTES, "the memory needed, in bytes,")
}

/// Bytes that count as in use until this is dropped.
#[derive(Debug, Default)]
pub struct Charge(usize);

impl Charge {
    pub fn new(bytes: usize) -> Self {
        IN_USE.set(IN_USE.get() + bytes);
        Charge(bytes)
    }

    pub fn add(&mut self, bytes: usize) {
        IN_USE.set(IN_USE.get() + bytes);
        self.0 += bytes;
    }

    pub fn bytes(&self) -> usize {
        self.0
    }
}

impl Clone for Charge {
    fn clone(&self) -> Self {
        Charge::new(self.0)
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        IN_USE.set(IN_USE.get() - self.0);
    }
}
