//! A cell as the image of the open unit cube, one variable after another.
//!
//! Between two walls, x = l + t (u - l). Beside one, x = l + t / (1 - t) or x = u - t / (1 - t).

use super::cells::{FLOAT_BITS, Wall};
use super::exact::{Height, Piece, Scaled};
use crate::algebra::{Ball, Enclosure, Sign};
use crate::control::Watch;
use crate::error::Result;
use crate::real::{Coordinate, Point};

/// An exact point of a cell, or of one under it.
#[derive(Clone)]
pub(super) struct Spot {
    pub point: Point,
    pub coordinates: Vec<Ball>,
}

impl Spot {
    pub fn origin() -> Self {
        Self { point: Point::ORIGIN, coordinates: Vec::new() }
    }

    pub fn value_of(&self, wall: &Wall, bits: i64, watch: &Watch) -> Result<Ball> {
        wall.over(&self.point, bits, watch)
    }
}

/// The interval of one variable over a spot.
pub(super) struct Span {
    pub ends: [Option<Ball>; 2],
}

/// A spot in a span.
pub(super) struct Placed {
    pub spot: Spot,
    /// Its last coordinate in the cube.
    pub t: Ball,
    /// The absolute value of dx/dt there.
    pub stretch: Ball,
}

impl Span {
    pub fn new(piece: &Piece, base: &Spot, bits: i64, watch: &Watch) -> Result<Self> {
        watch.check()?;
        let end = |end: &Option<Wall>| end.as_ref().map(|wall| base.value_of(wall, bits, watch)).transpose();
        let [lower, upper] = &piece.sides[base.coordinates.len()];
        Ok(Self { ends: [end(lower)?, end(upper)?] })
    }

    /// The image of `t`, and the absolute value of dx/dt.
    pub fn image(&self, t: &Ball, bits: i64) -> (Ball, Ball) {
        if let [Some(lower), Some(upper)] = &self.ends {
            let length = upper.minus(lower, bits);
            return (lower.plus(&t.times(&length, bits), bits), length);
        }
        let one = Ball::exact(1.0);
        let inverse = one.over(&one.minus(t, bits), bits);
        let distance = t.times(&inverse, bits);
        let x = match &self.ends {
            [Some(lower), _] => lower.plus(&distance, bits),
            [_, Some(upper)] => upper.minus(&distance, bits),
            _ => distance,
        };
        (x, inverse.whole_power(2, bits))
    }

    /// An exact point near the image of `t`, unless the precision does not show it to be in the span.
    pub fn place(&self, base: &Spot, t: &Ball, bits: i64) -> Option<Placed> {
        let x = Some(self.image(t, bits).0.into_midpoint()).filter(Ball::is_finite)?;
        let (x, coordinate) = if bits <= FLOAT_BITS {
            let float = Some(x.nearest_f64()).filter(|x| x.is_finite())?;
            let float = if float.abs() < 1e-200 { 0.0 } else { float };
            (Ball::exact(float), Coordinate::Float(float))
        } else {
            let rational = x.to_rational();
            (x, Coordinate::rational(rational))
        };
        let [lower, upper] = &self.ends;
        let gaps =
            [lower.as_ref().map(|end| x.minus(end, bits)), upper.as_ref().map(|end| end.minus(&x, bits))];
        if gaps.iter().flatten().any(|gap| gap.sign() != Some(Sign::Positive)) {
            return None;
        }
        let (t, stretch) = match gaps {
            [Some(before), Some(after)] => {
                let length = before.plus(&after, bits);
                (before.over(&length, bits), length)
            }
            [Some(distance), None] | [None, Some(distance)] => {
                let inverse = distance.plus(&Ball::exact(1.0), bits);
                (distance.over(&inverse, bits), inverse.whole_power(2, bits))
            }
            [None, None] => return None,
        };
        let mut coordinates = base.coordinates.clone();
        coordinates.push(x);
        Some(Placed { spot: Spot { point: base.point.with(coordinate), coordinates }, t, stretch })
    }
}

impl Height {
    pub fn walls(&self) -> &[Wall] {
        match self {
            Self::Root(wall) => std::slice::from_ref(wall),
            Self::Difference(_, walls) => walls,
        }
    }

    pub fn at(&self, spot: &Spot, bits: i64, watch: &Watch) -> Result<Ball> {
        match self {
            Self::Root(wall) => spot.value_of(wall, bits, watch),
            Self::Difference(primitive, [lower, upper]) => {
                let at = |wall| -> Result<Ball> {
                    Ok(primitive.value(&spot.coordinates, &spot.value_of(wall, bits, watch)?, bits))
                };
                watch.spend(primitive.numerator.term_count() as f64)?;
                Ok(at(upper)?.minus(&at(lower)?, bits))
            }
        }
    }
}

impl Scaled {
    pub fn denominator_ball(&self) -> Ball {
        Ball::from_rational(&self.denominator.clone().into(), 0)
    }

    fn value(&self, base: &[Ball], last: &Ball, bits: i64) -> Ball {
        let mut sum = Ball::exact(0.0);
        for (term, mut product) in self.numerator.term_balls().into_iter().enumerate() {
            for (variable, power) in self.numerator.term_powers(term) {
                product.mul(&base.get(variable).unwrap_or(last).whole_power(power, bits), bits);
            }
            sum.add(&product, bits);
        }
        sum.over(&self.denominator_ball(), bits)
    }
}
