//! A point whose coordinates are given one by one, in any order of the variables.

use std::sync::Arc;

use super::{Allowance, Coordinate, Fibre, Line, NothingKnown, Ordinal, Point, Prepared, Real};
use crate::algebra::Poly;
use crate::control::Watch;
use crate::error::{Error, Result};

#[derive(Clone)]
enum Value {
    Rational(Coordinate),
    Root(Arc<Poly>, Ordinal),
}

/// Values for some variables, each in terms of those before it. Any other variable may be anything, and is 0.
#[derive(Clone, Default)]
pub(crate) struct Model(Vec<(usize, Value)>);

impl Model {
    pub fn set_rational(&mut self, variable: usize, value: Coordinate) {
        self.0.push((variable, Value::Rational(value)));
    }

    /// Gives `variable` a root of `poly`.
    pub fn set_root(&mut self, variable: usize, poly: Arc<Poly>, ordinal: Ordinal) {
        self.0.push((variable, Value::Root(poly, ordinal)));
    }

    /// Joins a model of other variables.
    pub fn extend(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    /// The value of each of the `ring` variables.
    pub fn values(&self, ring: usize, watch: &Watch) -> Result<Vec<Real>> {
        let ((point, levels), allowance) = (self.tower(ring, watch)?, Allowance::inherited(watch.limits()));
        Ok(levels.into_iter().map(|level| Real::new(point.at(level).clone()).under(&allowance)).collect())
    }

    /// The values as one point, in the order in which they were given, and the place there of each variable.
    pub fn tower(&self, ring: usize, watch: &Watch) -> Result<(Point, Vec<usize>)> {
        self.tower_without(None, ring, watch)
    }

    /// The cells that the polynomials cut on the line of a `variable` that has no value yet.
    pub fn line(&self, variable: usize, polys: &[Arc<Poly>], ring: usize, watch: &Watch) -> Result<Line> {
        let (point, mut levels) = self.tower_without(Some(variable), ring, watch)?;
        levels[variable] = point.len();
        let laid_out =
            |poly: &Arc<Poly>| Prepared::in_variable(poly.renamed(ring, |at| levels[at]), point.len());
        Line::over(polys.iter().map(laid_out), &point, watch)
    }

    /// As [`tower`](Self::tower), with no coordinate for the variable `open`.
    pub fn tower_without(
        &self,
        open: Option<usize>,
        ring: usize,
        watch: &Watch,
    ) -> Result<(Point, Vec<usize>)> {
        let unset = (0..ring).filter(|&variable| self.0.iter().all(|&(set, _)| set != variable));
        let zero = |variable| (variable, Value::Rational(Coordinate::Float(0.0)));
        let zeros: Vec<_> = unset.filter(|&variable| Some(variable) != open).map(zero).collect();
        let (mut point, mut levels) = (Point::ORIGIN, vec![0; ring]);
        for (variable, value) in zeros.iter().chain(&self.0) {
            levels[*variable] = point.len();
            point = point.with(match value {
                Value::Rational(coordinate) => coordinate.clone(),
                Value::Root(poly, ordinal) => {
                    let poly = Arc::new(Prepared::in_variable(
                        poly.renamed(ring, |other| levels[other]),
                        point.len(),
                    ));
                    let fibre = Fibre::over(&poly, &point, &NothingKnown, watch)?
                        .filter(|fibre| ordinal.is_within(fibre.len()));
                    Coordinate::root(
                        &fibre.ok_or_else(|| Error::internal("a point has lost a root"))?,
                        ordinal.index(),
                        None,
                        watch,
                    )?
                }
            });
        }
        Ok((point, levels))
    }
}
