//! Where a given point joins a graph of top cells and walls.
//!
//! Points that people pick, such as a ladder lying flat, tend to be in cells below the walls. From
//! such a point we step along rays, so briefly that no factor changes sign on the way, into top cells
//! that have it on their boundary.

use rug::Rational;

use super::graph::Graph;
use crate::algebra::Poly;
use crate::control::Watch;
use crate::error::{Error, Result};
use crate::lifting::{Walker, Workspace};
use crate::real::Coordinate;

const RAYS: u32 = 64;

impl Graph {
    /// Cells of the graph that hold the point or have it on their boundary. The point is in the problem's order.
    pub fn top_cells_at(&self, given: &[Rational], watch: &Watch) -> Result<Vec<usize>> {
        let point = self.shear.forward(self.order.iter().map(|&variable| given[variable].clone()).collect());
        let context = &self.decomposition.sub_cad.context;
        let mut space = Workspace::new(context);
        let mut walker = Walker::new(context, watch, &mut space);
        walker.approach(&point)?;
        walker.complete_signs()?;
        let shown = given.iter().map(Rational::to_string).collect::<Vec<_>>().join(", ");
        if walker.truth() != Some(true) {
            return Err(Error::invalid(format!("the point ({shown}) is not in the solution set")));
        }
        let index = walker.index();
        if let Some(cell) = self.decomposition.position(&index) {
            return Ok(vec![cell]);
        }

        // On the variety the ray runs under it, and the point's section is followed between two heights.
        let mut heights = Vec::new();
        if self.decomposition.sub_cad.selection.variety {
            let position = index[index.len() - 1] as usize - 1;
            for sector in [position - 1, position + 1] {
                walker.select(sector);
                heights.push(walker.step()?.value());
            }
        }
        let start = &point[..point.len() - usize::from(!heights.is_empty())];
        let mut cells = Vec::new();
        for ray in 1..=RAYS {
            let slope = |level: usize| {
                Rational::from((
                    (libm::sin(libm::pow(f64::from(ray * 31 + level as u32), 2.5)) * 97.0) as i32,
                    64,
                ))
            };
            let Some(end) =
                self.first_step(start, &(0..start.len()).map(slope).collect::<Vec<_>>(), &heights, watch)?
            else {
                continue;
            };
            walker.reset();
            walker.approach(&end)?;
            let base = walker.index();
            if let [low, high] = &heights[..] {
                walker.lift_at(Coordinate::rational(end[end.len() - 1].clone()))?;
                let between = walker.position_of(low)?..walker.position_of(high)?;
                cells.extend(between.filter_map(|position| {
                    self.decomposition.position(&[&base[..], &[position as u32 + 1]].concat())
                }));
            } else {
                cells.extend(self.decomposition.position(&base));
            }
        }
        if cells.is_empty() {
            return Err(Error::invalid(format!(
                "the point ({shown}) is in the solution set, but no top cell of that set was found next to it; move it inside"
            )));
        }
        Ok(cells)
    }

    /// A point on the ray from `start` up to which no factor has a zero, with the last variable at
    /// each of `heights` if there are any. `None` if some factor is zero all along the ray.
    fn first_step(
        &self,
        start: &[Rational],
        direction: &[Rational],
        heights: &[Rational],
        watch: &Watch,
    ) -> Result<Option<Vec<Rational>>> {
        let context = &self.decomposition.sub_cad.context;
        let (ring, mut halvings) = (context.dimension(), 0);
        let poly = |&factor: &u32| &context.factors[factor].poly.poly;
        let free =
            (0..start.len()).flat_map(|level| context.lifted(level)).map(|factor| poly(factor).clone());
        let held = heights.iter().flat_map(|height| {
            context.lifted(ring - 1).iter().map(|factor| poly(factor).substitute(ring - 1, height))
        });
        for mut poly in free.chain(held) {
            watch.check()?;
            // The ray's parameter takes the place of the first variable.
            for (level, (at, slope)) in start.iter().zip(direction).enumerate() {
                let scale = rug::Integer::from(at.denom() * slope.denom());
                let [at, slope] = [at, slope].map(|value| (value.clone() * &scale).into_numer_denom().0);
                let line = &Poly::constant(ring, &at) + &Poly::variable(ring, 0).scaled(&slope);
                poly = poly.compose(level, &line, &Poly::constant(ring, &scale), watch)?;
            }
            let Some(lowest) = poly.term_count().checked_sub(1) else { return Ok(None) };
            // Cauchy's bound on the roots that are not zero.
            halvings = halvings
                .max(poly.coefficient_bits() as u32 + 2 - poly.term_coefficient(lowest).significant_bits());
        }
        Ok(Some(start.iter().zip(direction).map(|(at, slope)| (slope.clone() >> halvings) + at).collect()))
    }
}
