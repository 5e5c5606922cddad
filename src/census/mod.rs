//! Listing the solutions of a formula, and counting them as parameters vary. `docs/systems.md` has the theorems.
//!
//! Each question has an algebraic method, for equations with finitely many complex solutions, and a CAD for the rest.
//! The two take [turns].

mod cells;
mod chart;
mod fibre;
mod list;
mod quantifiers;
mod reduction;
mod regions;
mod turns;
mod walls;

pub use cells::Count;
pub(crate) use chart::{Band, Chart};
pub(crate) use list::solutions;
pub(crate) use quantifiers::{all_real, with_counts};
pub(crate) use regions::Census;
