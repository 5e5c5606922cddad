//! Counting the true cells of a CAD over one point. This serves any formula, at the price of a whole projection.

use super::cells::{Count, Path};
use crate::error::Result;
use crate::lifting::Walker;

/// The solutions over the cell at which a walk starts.
pub(super) struct Fibre {
    /// That of a cell with one point over the base.
    codimension: usize,
    path: Path,
    /// The steps to each solution, from the base up. They mean nothing if there are infinitely many.
    pub points: Vec<Path>,
}

impl Fibre {
    /// The count over the walker's cell for so many `unknowns`, of which the CAD may lack some.
    /// A true cell is one point if it is a section in each of them.
    pub fn count(walker: &mut Walker<'_>, unknowns: usize) -> Result<(Count, Self)> {
        let mut fibre =
            Self { codimension: walker.codimension() + unknowns, path: Path::new(), points: Vec::new() };
        let is_finite = fibre.walk(walker)?;
        Ok((if is_finite { Count::Finite(fibre.points.len() as u64) } else { Count::Infinite }, fibre))
    }

    /// Whether there are finitely many over this cell.
    fn walk(&mut self, walker: &mut Walker<'_>) -> Result<bool> {
        walker.watch.check()?;
        walker.watch.count_cells(1)?;
        walker.complete_signs()?;
        match walker.truth() {
            Some(false) => return Ok(true),
            Some(true) => {
                self.points.push(self.path.clone());
                return Ok(walker.codimension() == self.codimension);
            }
            None => walker.lift()?,
        }
        let (length, mut is_finite) = (walker.stack().len(), true);
        // One true sector settles it.
        for position in (0..length).step_by(2).chain((1..length).step_by(2)) {
            walker.select(position);
            self.path.push(walker.step()?);
            is_finite = self.walk(walker)?;
            self.path.pop();
            if !is_finite {
                break;
            }
        }
        walker.pop();
        Ok(is_finite)
    }
}
