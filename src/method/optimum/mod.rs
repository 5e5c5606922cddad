//! What only optimisation needs: the best end of a set of values, and critical points.

mod bisection;
mod critical;
mod extreme;

pub(crate) use critical::Critical;
pub(crate) use extreme::{Extreme, Goal};
