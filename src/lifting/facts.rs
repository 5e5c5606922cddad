//! The signs and truths that a cell reports, kept from one cell to the next.

use smallvec::SmallVec;

use super::Context;
use super::tree::INLINE_FACTS;
use crate::problem::Relation;
use crate::projection::FactorId;

/// The [facts](super::tree::Leaf::facts) of the last cell, most of which hold for the next one of its stack too.
pub(super) struct Facts {
    /// With padding, so that a short list is copied in one move.
    pub entries: Vec<Relation>,
    pub length: usize,
    /// The listed polynomials whose signs may change along a stack: each one's entry, and its input.
    pub varying: Vec<(usize, usize)>,
}

impl Facts {
    pub fn new(context: &Context) -> Self {
        let matrix = &context.matrix;
        // Under a tower, a lower factor's sign may become known only on a section.
        let varies =
            |id: FactorId| context.tower.is_some() || context.factors[id].level() + 1 == context.dimension();
        let listed = matrix.listed.iter().copied().enumerate();
        let length = matrix.listed.len() + matrix.formulas + 2;
        Self {
            entries: vec![Relation::NEVER; length.max(INLINE_FACTS)],
            length,
            varying: listed.filter(|&(_, input)| matrix.inputs[input].ids().any(varies)).collect(),
        }
    }

    #[inline]
    pub fn copy(&self) -> SmallVec<[Relation; INLINE_FACTS]> {
        match self.entries[..].try_into() {
            Ok(inline) => SmallVec::from_buf_and_len(inline, self.length),
            Err(_) => SmallVec::from_slice(&self.entries),
        }
    }
}
