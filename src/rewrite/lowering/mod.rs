//! Lowering relations between quotients, radicals and conditionals to formulae of polynomial relations.
//!
//! A term is undefined where it divides by zero, takes an even root of a negative number or names a root
//! that does not exist. A relation with an undefined term is false, and only the chosen branch of a
//! conditional counts.
//!
//! Each operation that is not polynomial gets a *symbol*, a spare variable of the ring, which makes the
//! relation one on a polynomial. The symbols are then removed from the outermost in, by rules on signs.
//! Where there is no rule, or the result would be large, some stay as *hidden* variables, which are bound
//! by `exists` and pinned down by their definitions.

mod calculus;
pub(crate) mod indexed;
mod relation;
mod signs;
mod symbols;
mod term;

pub(crate) use calculus::{derivative, determinant};
pub(crate) use relation::{lower, lower_condition, may_be_negative};
pub(crate) use term::Term;
