//! Decompositions by local projection, as the same cells that lifting gives.

mod cells;
mod invariants;
mod locate;

pub(super) use cells::Cells;
pub(crate) use cells::Projected;
pub(super) use locate::{cell_around, cell_of, position_of};
