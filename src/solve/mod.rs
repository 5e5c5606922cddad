//! The public questions with quantifiers: decide, eliminate, optimise, solve and classify. The `portfolio` and the
//! `census` answer them.

mod conjunction;
mod decide;
mod eliminate;
mod forecast;
mod hidden;
mod inner;
mod optimize;
mod posed;
mod quantified;
mod solutions;
mod solver;
mod truth;

pub(crate) use conjunction::Conjunction;
pub use decide::{Decision, decide};
pub use eliminate::eliminate;
pub(crate) use eliminate::eliminate_under;
pub(crate) use forecast::forecast;
pub(crate) use hidden::in_own_variables;
pub(crate) use inner::Asker;
pub use optimize::{Optimum, Status, optimal_value, optimize};
pub use solutions::{Classification, Region, Solutions, classify, solve};
pub use solver::Solver;
