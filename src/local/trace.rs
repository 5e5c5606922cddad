//! A record of what the rules relied on, from which a certificate is written.

use std::sync::Arc;

use super::needs::Need;
use super::table::{Factor, Factorisation};

/// What the rules have used since the trace was last taken.
#[derive(Default)]
pub(crate) struct Trace {
    /// The factors that a slice took on, whether or not they were regular.
    pub kept: Vec<(Factor, Need)>,
    /// The pairs of factors whose roots were kept in order.
    pub links: Vec<[Factor; 2]>,
    pub factorisations: Vec<Arc<Factorisation>>,
}

impl Trace {
    pub fn join(&mut self, other: Self) {
        self.kept.extend(other.kept);
        self.links.extend(other.links);
        self.factorisations.extend(other.factorisations);
    }
}
