//! A tree of cells as a formula: by the signs of its factors, by its bounds, or with its bounds in radicals.
//!
//! Nothing here builds a cell or decides its truth. The methods do that, and hand over a [`TruthTree`].

mod clauses;
mod cover;
mod covering;
mod examples;
mod outline;
mod radicals;
mod separating;
mod signs;
mod tree;

pub(crate) use covering::covering_formula;
pub(crate) use examples::Examples;
pub(crate) use separating::{Branch, separating};
pub(crate) use signs::BySigns;
pub(crate) use tree::TruthTree;
