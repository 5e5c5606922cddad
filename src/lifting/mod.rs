//! Stacks, and the one walk over the tree of cells that every kind of sub-CAD shares.
//!
//! A [`Walker`] stands on one cell, and knows the sign there of every factor up to its level. It can
//! lift a stack over that cell and move along it. The walk asks its [`Selection`] of each cell whether
//! it may still lead to a wanted one, which is all that the paper's five algorithms differ in.

mod batch;
mod context;
mod describe;
mod estimate;
mod facts;
mod leaves;
mod locate;
mod matrix;
mod nullified;
mod reduced;
mod saved;
mod schedule;
mod selection;
mod stack;
mod tree;
mod variety;
mod walk;
mod walker;

pub(crate) use batch::{Bases, Batch, Leaves, Task};
pub(crate) use context::{Context, Curve};
pub(crate) use matrix::{Clause, Matrix};
pub(crate) use saved::{TreeWriter, read_tree};
pub(crate) use schedule::Schedule;
pub(crate) use selection::{Pruning, Selection};
pub(crate) use tree::{Bound, Branch, Leaf, Section, Stack, StackRoot, Step, flags};
pub(crate) use variety::Variety;
pub(crate) use walker::{Walker, Workspace};
