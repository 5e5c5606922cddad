//! "Covering the line": how the cells of one `cover` must follow each other.

use std::cmp::Ordering;

use crate::Condition::*;
use crate::{Cell, End, Ends, Result, Variable, require};

/// The cells so far.
#[derive(Default)]
pub struct Covering {
    /// The upper end of the last one, and whether it includes that.
    last: Option<(Option<End>, bool)>,
}

impl Covering {
    /// Adds the next cell over the base.
    pub fn add(&mut self, base: &mut Cell, x: Variable, ends: Ends, includes_ends: bool) -> Result<()> {
        let [lower, upper] = ends;
        match (&self.last, lower) {
            (None, lower) => require(StartsAtInfinity, lower.is_none())?,
            (Some((Some(reached), is_included)), Some(lower)) => {
                base.require_linked(NeighboursLinked, reached.poly, lower.poly, x)?;
                let order = base.sample.compare(&lower.value, &reached.value, x)?;
                require(NoGap, order != Ordering::Greater)?;
                require(EndIncluded, order != Ordering::Equal || *is_included || includes_ends)?;
            }
            // One of the two ends is infinite.
            _ => {}
        }
        self.last = Some((upper, includes_ends));
        Ok(())
    }

    pub fn finish(&self) -> Result<()> {
        require(EndsAtInfinity, matches!(self.last, Some((None, _))))
    }
}
