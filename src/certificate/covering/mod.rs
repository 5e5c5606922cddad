//! Coverings that leave a proof (Nalbach and Kremer 2024), for any quantifiers and connectives.
//!
//! They use the rules of `local`, but work on the claim as it stands, since nothing that simplifies it is trusted.

mod matrix;
mod truth;
mod walk;

pub(super) use matrix::{Layout, Matrix};
