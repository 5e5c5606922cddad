//! The ways to answer a question with quantifiers. Each is a [`Procedure`], and knows no schedule.
//!
//! | procedure | what it does |
//! |---|---|
//! | [`Global`] | Partial CAD: projects everything, and lifts as little as it can |
//! | [`Local`] | Cylindrical algebraic covering: projects only around its samples |
//! | [`Searching`], [`Optimising`] | NLSAT and its incomplete partners, from the folder `search` |
//! | [`Cases`] | Splits and rewrites a question, and hands the pieces to another procedure |
//! | [`Finite`] | Lists the solutions of equations that have finitely many, by the folder `systems` |
//! | [`Critical`] | Optimises by critical points |

mod cases;
mod finite;
mod global;
mod guess;
mod local;
mod optimum;
mod procedure;
mod question;
mod search;
mod session;
pub(crate) mod shares;
mod shorten;
mod witness;

pub(crate) use cases::{Cases, Tactic};
pub(crate) use finite::{Finite, pinning};
pub(crate) use global::{Global, PartialCad, Purpose, cylindrical, whole_cad};
pub(crate) use local::Local;
pub(crate) use optimum::{Critical, Extreme, Goal};
pub(crate) use procedure::{InTurn, Instead, Procedure};
pub(crate) use question::{Answer, Question};
pub(crate) use search::{Optimising, Searching};
pub(crate) use session::{Session, with_session, with_session_under};
pub(crate) use shorten::Shortener;
pub(crate) use witness::check_witness;
