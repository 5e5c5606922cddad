//! What Linux and macOS have in common.

use corosensei::stack::DefaultStack;

/// Memory that is held back and never touched.
pub(crate) struct Reserve {
    /// A stack is just a mapping of its own, which is what is needed.
    _mapping: DefaultStack,
}

impl Reserve {
    pub fn new(bytes: usize) -> Option<Self> {
        DefaultStack::new(bytes).ok().map(|mapping| Self { _mapping: mapping })
    }
}
