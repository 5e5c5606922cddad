//! The signs and truths that a cell reports, kept from one cell to the next.

use super::Context;
use crate::problem::Relation;
use crate::projection::FactorId;

/// The [facts](super::tree::Leaf::facts) of the last cell, most of which hold for the next one of its stack too.
pub(super) struct Facts {
    pub entries: Vec<Relation>,
    /// The listed polynomials whose signs may change along a stack: each one's entry, and its input.
    pub varying: Vec<(usize, usize)>,
    /// The others.
    pub steady: Vec<(usize, usize)>,
}

impl Facts {
    pub fn new(context: &Context) -> Self {
        let matrix = &context.matrix;
        // Under a tower, a lower factor's sign may become known only on a section.
        let varies =
            |id: FactorId| context.tower.is_some() || context.factors[id].level() + 1 == context.dimension();
        let listed = matrix.listed.iter().copied().enumerate();
        let (varying, steady) = listed.partition(|&(_, input)| matrix.inputs[input].ids().any(varies));
        Self { entries: vec![Relation::NEVER; matrix.listed.len() + matrix.formulas + 2], varying, steady }
    }
}
