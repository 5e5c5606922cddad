//! What the operating system has left to give. A figure that cannot be read sets no bound.

/// Bytes, at one moment.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Survey {
    /// What the process has in physical memory.
    pub resident: u64,
    /// What it can still get, under the tightest of its bounds.
    pub free: u64,
    /// How many of its threads could be allocating.
    pub threads: u64,
}
