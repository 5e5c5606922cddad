//! A solution set case by case, with its bounds solved for where their degree allows.

use std::sync::Arc;

use super::Radical;
use crate::algebra::Poly;
use crate::real::Ordinal;

/// Which real solution of `p = 0` a bound is. For the quadratics, p is `a x^2 + b x + c`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Solution {
    /// The distinct real root of this number.
    Root(Ordinal),
    /// `-c / b`, where p is linear or `a` is zero.
    Linear,
    /// `-b / 2a`, where the root is double.
    Vertex,
    /// `(-b + sqrt(b^2 - 4ac)) / 2a`, or with a minus sign before the root if false.
    Quadratic(bool),
    /// `sqrt(-c / a)` where p lacks `b`, or its negative if false.
    SquareRoot(bool),
    /// The one at this place among those of [`Radical::roots_of`].
    Radical(usize),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Limit {
    pub poly: Arc<Poly>,
    pub solution: Solution,
    /// The solution, if it is a radical.
    pub radical: Option<Radical>,
    /// Its value, if it is a numbered root of a polynomial in one variable.
    pub approximation: Option<f64>,
    /// Whether the limit belongs to its interval.
    pub closed: bool,
}

/// Where `variable` is in one of the intervals, the solutions in the later variables are `above`.
#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub variable: usize,
    /// Lower and upper limits, with `None` for infinity.
    pub intervals: Vec<[Option<Limit>; 2]>,
    /// `None` if the later variables may be anything.
    pub above: Option<Vec<Case>>,
}
