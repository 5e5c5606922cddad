//! Local projection: one cell around a sample, and coverings made of such cells.
//!
//! Global projection takes every pair of factors, though few pairs matter near any one point. Here a
//! [`Sample`] comes first. What was found at it gives [`Needs`], which are widened to a cell one level at
//! a time, and only what keeps that level as it is goes down to the next. See `docs/local.md`.

mod cell;
mod covering;
mod equations;
mod line;
mod matrix;
mod needs;
mod rules;
mod sample;
mod table;
mod trace;
mod tree;

pub(crate) use cell::{Extent, Slice};
pub(crate) use covering::{Covering, Sections};
pub(crate) use line::{Cut, Line};
pub(crate) use matrix::Cost;
pub(crate) use needs::{Need, Needs};
pub(crate) use sample::{Bound, Sample, shortest_form};
pub(crate) use table::{Factor, Factorisation, Product, Table};
pub(crate) use trace::Trace;
pub(crate) use tree::{Stack, Tree, Truths, Wall};
