//! Exact values for the variables, and the signs of polynomials there.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::number::Number;
use super::sparse::Sparse;
use crate::algebra::{Poly, Sign};
use crate::control::Watch;
use crate::error::Result;
use crate::real::{Coordinate, Fibre, Model, NothingKnown, Ordinal, Point, Prepared};

/// Which root of a polynomial is meant.
#[derive(Clone, Copy)]
pub(super) enum Which {
    /// Counted from 0.
    Index(usize),
    Nearest(f64),
}

/// A variable must have its value before it is used. Until then it is 0.
pub(crate) struct Values {
    /// The Boolean variables that are true.
    pub truths: BTreeSet<usize>,
    /// `None` for those that are roots.
    rationals: Vec<Option<Number>>,
    /// Each is a root, counted from 0, of a polynomial in itself, the earlier ones and rational ones.
    roots: Vec<(usize, Arc<Poly>, usize)>,
    /// The roots, and the rational values that have been needed beside them.
    point: Point,
    levels: Vec<Option<usize>>,
}

impl Values {
    pub(super) fn new(ring: usize, truths: BTreeSet<usize>) -> Self {
        let (rationals, levels) = (vec![Some(Number::ZERO); ring], vec![None; ring]);
        Self { truths, rationals, roots: Vec::new(), point: Point::ORIGIN, levels }
    }

    pub(super) fn set(&mut self, variable: usize, value: Number) {
        self.rationals[variable] = Some(value);
    }

    fn rational(&self, variable: usize) -> &Number {
        self.rationals[variable].as_ref().unwrap_or(&Number::ZERO)
    }

    fn is_rational(&self, poly: &Sparse) -> bool {
        poly.monomials().flatten().all(|&(variable, _)| self.rationals[variable as usize].is_some())
    }

    /// The polynomial in the levels of the point, with `next` above them.
    fn leveled(&mut self, poly: &Poly, next: Option<usize>) -> Poly {
        for variable in poly.support().filter(|&variable| Some(variable) != next) {
            if self.levels[variable].is_none() {
                self.levels[variable] = Some(self.point.len());
                self.point = self.point.with(Coordinate::rational(self.rational(variable).to_rational()));
            }
        }
        poly.renamed(self.levels.len(), |variable| self.levels[variable].unwrap_or(self.point.len()))
    }

    /// Makes the variable a root of the polynomial, if there is such a root.
    pub(super) fn solve(
        &mut self,
        variable: usize,
        poly: &Arc<Poly>,
        which: Which,
        watch: &Watch,
    ) -> Result<bool> {
        let sparse = Sparse::new(poly);
        if self.is_rational(&sparse) && sparse.degree_in(variable) == 1 {
            let line = sparse.coefficients(variable, |other| self.rational(other));
            if !line[1].is_zero() {
                self.set(variable, -&(&line[0] / &line[1]));
            }
            return Ok(!line[1].is_zero());
        }
        watch.spend(20.0)?;
        let prepared = Arc::new(Prepared::new(self.leveled(poly, Some(variable))));
        let Some(fibre) = Fibre::over(&prepared, &self.point, &NothingKnown, watch)? else {
            return Ok(false);
        };
        let index = match which {
            Which::Index(index) => Some(index).filter(|&index| index < fibre.len()),
            Which::Nearest(target) => {
                let distances = fibre.roots().map(|root| Ok((root.approximation(watch)? - target).abs()));
                let distances = distances.collect::<Result<Vec<_>>>()?;
                (0..fibre.len()).min_by(|&a, &b| distances[a].total_cmp(&distances[b]))
            }
        };
        let Some(index) = index else { return Ok(false) };
        (self.levels[variable], self.rationals[variable]) = (Some(self.point.len()), None);
        self.point = self.point.with(Coordinate::root(&fibre, index, None, watch)?);
        self.roots.push((variable, poly.clone(), index));
        Ok(true)
    }

    pub(super) fn sign(&mut self, poly: &Poly, sparse: &Sparse, watch: &Watch) -> Result<Sign> {
        watch.check()?;
        if self.is_rational(sparse) {
            return Ok(sparse.value(|variable| self.rational(variable)).sign());
        }
        watch.spend(10.0)?;
        let prepared = Prepared::new(self.leveled(poly, None));
        self.point.sign(&prepared, watch)
    }

    /// With 1 for the Boolean variables of the ring that are true.
    pub fn model(&self) -> Model {
        let mut model = Model::default();
        for (variable, value) in self.rationals.iter().enumerate() {
            let value = if self.truths.contains(&variable) { Some(&Number::ONE) } else { value.as_ref() };
            if let Some(value) = value.filter(|value| !value.is_zero()) {
                model.set_rational(variable, Coordinate::rational(value.to_rational()));
            }
        }
        self.roots.iter().for_each(|(variable, poly, index)| {
            model.set_root(*variable, poly.clone(), Ordinal::of_index(*index))
        });
        model
    }
}
