//! Formula in, equivalent formula out. Nothing here builds a cell.

pub(crate) mod angles;
mod binders;
mod branches;
mod cosines;
mod counting;
mod definitions;
mod factors;
mod groebner;
mod linear;
mod lowering;
mod prenex;
mod region;
mod simplify;
mod stability;
mod substitution;
mod symmetry;
mod triangular;

pub(crate) use binders::opened;
pub(crate) use branches::{branches, equation_cases};
pub(crate) use cosines::{Constants, small_multiple};
pub(crate) use counting::{Count, Counting, counted};
pub(crate) use definitions::merge_definitions;
pub(crate) use factors::times;
pub(crate) use groebner::Basis;
pub(crate) use linear::{Linear, equations};
pub(crate) use lowering::{Term, derivative, determinant, indexed, lower, lower_condition, may_be_negative};
pub(crate) use prenex::{Prenex, distinct_binders};
pub(crate) use region::Region;
pub(crate) use simplify::{Simplifier, independent_parts};
pub(crate) use stability::{hurwitz, schur};
pub(crate) use substitution::{Kind, Substitution, just_beside};
pub(crate) use symmetry::normal_positions;
pub(crate) use triangular::triangular;
