//! The solution set as a whole: its closure, interior and boundary, and its measure.
//!
//! Both lean on a sub-CAD. A closure needs cells only around the singular points, and a measure only the
//! open ones. `docs/closure.md` and `docs/measure.md` have the proofs.

mod closure;
mod measure;
mod singular;
mod space;

pub use closure::{boundary, closure, interior};
pub use measure::{Finiteness, Measure, measure};
pub(crate) use space::Space;
