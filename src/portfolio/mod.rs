//! Which method to try, and with what effort.
//!
//! No one method or variable order is best, and a bad one can be slower by any factor. So the entrants of the
//! [table] take turns in a [race], each with an effort that grows from round to round.

mod eliminate;
mod optimum;
mod race;
mod satisfy;
mod table;

pub(crate) use eliminate::{equivalent, in_form, polished};
pub(crate) use optimum::{best_value, optimal_point, reached};
pub(crate) use race::race;
pub(crate) use satisfy::{Satisfaction, satisfy};
pub(crate) use table::{Contest, lanes};
