//! One cell of a decomposition.

use std::cmp::Ordering;

use crate::algebra::Sign;
use crate::error::{Error, Result};
use crate::lifting::{Context, Leaf};
use crate::problem::{Point, Polynomial, Relation};
use crate::real::Real;

/// A connected set on which the decomposition's invariance holds.
///
/// A cell is cheap to clone, may outlive its decomposition or stream, and can be read from any thread.
#[derive(Clone)]
pub struct Cell(pub(crate) Leaf);

/// A root of a polynomial in one variable, as a function of the variables below it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Section {
    /// In the cell's variables.
    pub polynomial: Polynomial,
    /// Which of its distinct real roots, counted from 1 upwards.
    pub root: u32,
}

impl Cell {
    fn context(&self) -> &Context {
        self.0.base.context()
    }

    /// The variables in ascending order, which the index and the sample point follow.
    pub fn variables(&self) -> &[String] {
        &self.context().variables
    }

    /// The cell's position in each stack of the complete CAD, from 1. An even entry is a section.
    pub fn index(&self) -> impl ExactSizeIterator<Item = u32> {
        self.0.path(|step| step.index).into_iter()
    }

    /// The number of odd entries in the index.
    pub fn dimension(&self) -> usize {
        self.0.dimension()
    }

    /// Whether the problem is true on the cell.
    pub fn truth(&self) -> bool {
        self.0.truth()
    }

    /// The truth of each formula.
    pub fn truths(&self) -> impl ExactSizeIterator<Item = bool> {
        let matrix = &self.context().matrix;
        self.0.facts[matrix.listed.len()..][..matrix.formulas].iter().map(|&truth| truth == Relation::ALWAYS)
    }

    /// The sign of each of the problem's [polynomials](crate::Problem::polynomials), or `None` where
    /// the decomposition does not keep it invariant.
    pub fn signs(&self) -> impl ExactSizeIterator<Item = Option<Sign>> {
        self.0.facts[..self.context().matrix.listed.len()].iter().map(|possible| possible.single())
    }

    /// Whether the constraint vanishes identically over the cell's base.
    pub fn is_vertical(&self) -> bool {
        self.0.is_vertical()
    }

    /// The sample point in `f64`, at no cost. The error in a coordinate `x` is at most
    /// `1e-10 * max(1, |x|)`. One beyond the range of `f64` is infinite or the largest `f64`.
    pub fn approximate_sample(&self) -> impl ExactSizeIterator<Item = f64> {
        self.0.path(|step| step.sample).into_iter()
    }

    /// The exact sample point. The coordinate of a sector is a dyadic rational.
    pub fn sample(&self) -> Result<Vec<Real>> {
        let allowance = self.context().allowance();
        let find = || allowance.run(self.variables().len(), |watch| self.0.point(watch));
        let point = self.context().blaming_file(find)?;
        Ok((0..point.len()).map(|variable| Real::new(point.at(variable).clone()).under(allowance)).collect())
    }

    /// The exact sample point by name, at which polynomials and formulae can be evaluated.
    pub fn point(&self) -> Result<Point> {
        Ok(self.variables().iter().zip(self.sample()?).collect())
    }

    /// A formula that is true on just this cell, such as `-1 < x and x < 0 and y = root(x^2 + y^2 - 1, y, 1)`.
    pub fn description(&self) -> String {
        self.context().describe(&self.0.steps())
    }

    /// The lower and upper end of the cell in variable number `level`, with `None` for an infinite one.
    /// If the cell is a section in that variable, both ends are that section.
    pub fn bounds(&self, level: usize) -> Result<[Option<Section>; 2]> {
        let steps = self.0.steps();
        let step = steps.get(level).ok_or_else(|| {
            Error::invalid(format!(
                "there is no variable {level}; the cell has {}, counted from 0",
                steps.len()
            ))
        })?;
        let polynomial = |curve| Polynomial::from_poly(&self.context().curve(curve).poly, self.variables());
        Ok(step.bounds.map(|bound| {
            (bound.ordinal.is_some())
                .then(|| Section { polynomial: polynomial(bound.curve), root: bound.ordinal.get() })
        }))
    }

    pub(crate) fn order(&self, other: &Self) -> Ordering {
        self.index().cmp(other.index())
    }
}

impl std::fmt::Debug for Cell {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Cell({:?}: {})", self.index().collect::<Vec<_>>(), self.description())
    }
}
