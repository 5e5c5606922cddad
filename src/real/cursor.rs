//! A point that moves one coordinate at a time, so that each coordinate is substituted only once.

use super::horner::extend_powers;
use super::{Coordinate, Point, Prepared};
use crate::algebra::Interval;

#[derive(Default)]
struct Level {
    point: Point,
    /// Changes whenever this coordinate or one below it does.
    stamp: u64,
    powers: Vec<Interval>,
}

/// What is left of one polynomial after each stage of substitution, with the stamp it was made under.
#[derive(Default)]
pub(crate) struct Partial {
    stages: Vec<(u64, Vec<Interval>)>,
    /// By power, and the stamp that they were made under.
    coefficients: (u64, Vec<Interval>),
}

impl Partial {
    /// What [`Cursor::coefficients`] gave last.
    #[inline]
    pub fn coefficients(&self) -> &[Interval] {
        &self.coefficients.1
    }
}

pub(crate) struct Cursor {
    /// Entry `k` is for the first `k` coordinates.
    levels: Vec<Level>,
    clock: u64,
}

impl Cursor {
    pub fn new(variables: usize) -> Self {
        let mut levels: Vec<_> = (0..=variables).map(|_| Level::default()).collect();
        levels[0].stamp = 1;
        Self { levels, clock: 1 }
    }

    /// Sets one coordinate. Those above it must be set again before they are used.
    pub fn set(&mut self, variable: usize, value: Coordinate) {
        self.clock += 1;
        let interval = value.interval();
        let point = self.levels[variable].point.with(value);
        let level = &mut self.levels[variable + 1];
        (level.point, level.stamp) = (point, self.clock);
        level.powers.clear();
        level.powers.extend([Interval::exact(1.0), interval]);
    }

    /// The first `count` coordinates.
    #[inline]
    pub fn point(&self, count: usize) -> &Point {
        &self.levels[count].point
    }

    /// A number that is the same for as long as the coefficients of `poly` are, and never 0.
    #[inline]
    pub fn stamp(&self, poly: &Prepared) -> u64 {
        self.levels[poly.reach()].stamp
    }

    /// The coefficients of `poly` over the point. `partial` must be used for this polynomial only.
    #[inline]
    pub fn coefficients<'p>(&mut self, poly: &Prepared, partial: &'p mut Partial) -> &'p [Interval] {
        if partial.coefficients.0 != self.stamp(poly) {
            self.substitute(poly, partial);
        }
        partial.coefficients()
    }

    fn substitute(&mut self, poly: &Prepared, partial: &mut Partial) {
        if partial.coefficients.0 == 0 {
            partial.stages.resize_with(poly.stages.len(), Default::default);
            partial.coefficients.1.resize(poly.degree + 1, Interval::ZERO);
        }
        let mut terms = &poly.intervals;
        for (stage, (stamp, sums)) in poly.stages.iter().zip(&mut partial.stages) {
            let level = &mut self.levels[stage.variable + 1];
            if *stamp != level.stamp {
                *stamp = level.stamp;
                extend_powers(&mut level.powers, stage.degree, 0);
                sums.clear();
                sums.extend(stage.apply(terms, &level.powers, 0));
            }
            terms = sums;
        }
        poly.spread(terms, &mut partial.coefficients.1);
        partial.coefficients.0 = self.stamp(poly);
    }
}
