//! The open cells of one or two parameters, in the form that a picture needs.

use std::sync::Arc;

use super::cells::{Cells, Count, Counted};
use crate::algebra::Poly;
use crate::control::Watch;
use crate::error::{Error, Result};
use crate::lifting::Stack;
use crate::real::{Model, Ordinal, Real};

/// Strips along one parameter, each cut into bands along the other.
#[derive(Clone, Debug)]
pub(crate) struct Chart {
    /// Whether the strips go along the second parameter.
    pub is_transposed: bool,
    /// Between the strips, in ascending order.
    pub cuts: Vec<Real>,
    pub strips: Vec<Vec<Band>>,
    /// The count at each cut, if it is known to be one.
    pub at_cuts: Vec<Option<Count>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Band {
    pub count: Count,
    /// A polynomial in the strips' parameter and then the other, and which real root in that, from 1. The last has none.
    pub upper: Option<(Arc<Poly>, Ordinal)>,
}

impl Chart {
    pub(super) fn new(
        Counted { cad, cells, .. }: &Counted,
        parameters: &[usize],
        watch: &Watch,
    ) -> Result<Self> {
        let root = |stack: &Stack, section: usize| {
            let bound = stack.roots_of(section)[0].bound;
            (Arc::new(cad.context.curve(bound.curve).poly.renamed(2, |level| level)), bound.ordinal)
        };
        let count = |cell: &Cells| if let Cells::Leaf(count) = cell { *count } else { None };
        let band = |cell: &Cells, upper| {
            count(cell)
                .map(|count| Band { count, upper })
                .ok_or_else(|| Error::internal("an open cell has no count"))
        };
        let strip = |cell: &Cells| -> Result<Vec<Band>> {
            let Cells::Stack(stack, children) = cell else { return Ok(vec![band(cell, None)?]) };
            let mut bands: Vec<Band> = Vec::new();
            for (at, sector) in children.iter().step_by(2).enumerate() {
                let band = band(sector, (at < stack.sections.len()).then(|| root(stack, at)))?;
                bands.pop_if(|last| last.count == band.count);
                bands.push(band);
            }
            Ok(bands)
        };
        let is_transposed = cad.free.first().is_some_and(|first| *first != parameters[0]);
        let Cells::Stack(stack, children) = cells else {
            return Ok(Self {
                is_transposed,
                cuts: Vec::new(),
                strips: vec![strip(cells)?],
                at_cuts: Vec::new(),
            });
        };
        let mut cuts = Vec::new();
        for section in 0..stack.sections.len() {
            let ((poly, ordinal), mut model) = (root(stack, section), Model::default());
            model.set_root(0, Arc::new(poly.renamed(1, |_| 0)), ordinal);
            cuts.extend(model.values(1, watch)?);
        }
        let strips = children.iter().step_by(2).map(strip).collect::<Result<_>>()?;
        Ok(Self {
            is_transposed,
            cuts,
            strips,
            at_cuts: children.iter().skip(1).step_by(2).map(count).collect(),
        })
    }

    /// For one parameter, the values at which the count changes.
    pub fn thresholds(&self) -> Vec<Real> {
        let changes = |&at: &usize| {
            let below = self.strips[at][0].count;
            below != self.strips[at + 1][0].count || self.at_cuts[at].is_some_and(|count| count != below)
        };
        (0..self.cuts.len()).filter(changes).map(|at| self.cuts[at].clone()).collect()
    }
}
