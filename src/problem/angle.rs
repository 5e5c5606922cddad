//! Variables that are angles. The engine never sees one: it sees the cosine and the sine of a part of it.

use std::cmp::Ordering;

use rug::{Integer, Rational};

use crate::algebra::{Poly, angle_of};
use crate::error::Result;
use crate::real::Real;

/// How many decimal places a witness gives of an angle.
const PLACES: u32 = 50;
const BITS: u32 = 256;

/// One end of an interval of angles.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct End {
    /// The end is this multiple of π.
    pub multiple: Rational,
    pub is_closed: bool,
}

/// An interval of angles. `None` stands for infinity.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Sector {
    pub lower: Option<End>,
    pub upper: Option<End>,
}

/// Of two ends on one side, the one that is further `inwards` and the other.
fn inner_and_outer(a: Option<End>, b: Option<End>, inwards: Ordering) -> [Option<End>; 2] {
    let is_a_inner = match (&a, &b) {
        (Some(a), Some(b)) if a.multiple == b.multiple => !a.is_closed,
        (Some(a), Some(b)) => a.multiple.cmp(&b.multiple) == inwards,
        _ => b.is_none(),
    };
    if is_a_inner { [a, b] } else { [b, a] }
}

impl Sector {
    /// The intersection, and the least interval that holds both.
    fn meet_and_hull(self, other: Self) -> [Self; 2] {
        let [inner_lower, outer_lower] = inner_and_outer(self.lower, other.lower, Ordering::Greater);
        let [inner_upper, outer_upper] = inner_and_outer(self.upper, other.upper, Ordering::Less);
        [Self { lower: inner_lower, upper: inner_upper }, Self { lower: outer_lower, upper: outer_upper }]
    }

    pub fn meet(self, other: Self) -> Self {
        let [meet, _] = self.meet_and_hull(other);
        meet
    }

    pub fn hull(self, other: Self) -> Self {
        let [_, hull] = self.meet_and_hull(other);
        hull
    }

    /// Both ends, if both are finite.
    pub fn ends(&self) -> Option<(&End, &End)> {
        self.lower.as_ref().zip(self.upper.as_ref())
    }
}

/// An angle t, which the variables `cos(t/N)` and `sin(t/N)` stand for.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Angle {
    pub name: String,
    /// The number N.
    pub parts: u32,
    /// What the formula confines t to. It has two finite ends, or none.
    pub sector: Sector,
    pub is_free: bool,
}

/// The names of the cosine and the sine of this part of an angle. They are terms that read back.
pub(crate) fn circle_names(name: &str, parts: u32) -> [String; 2] {
    let name = super::names::spelled(name);
    let argument = if parts == 1 { name.into() } else { format!("{name}/{parts}") };
    ["cos", "sin"].map(|function| format!("{function}({argument})"))
}

/// Of angles in the order of reading, the last of each name that has bounds, with their ends.
pub(crate) fn bounded_angles(angles: &[Angle]) -> impl Iterator<Item = (&str, &End, &End)> {
    let is_last = |at: usize| angles[at + 1..].iter().all(|later| later.name != angles[at].name);
    let last = (0..angles.len()).filter(move |&at| is_last(at)).map(|at| &angles[at]);
    last.filter_map(|angle| angle.sector.ends().map(|(lower, upper)| (&angle.name[..], lower, upper)))
}

/// A word for π that none of the variables has.
pub(crate) fn word_for_pi(variables: &[String]) -> &'static str {
    ["pi", "Pi"].into_iter().find(|word| !variables.iter().any(|name| name == word)).unwrap_or("π")
}

/// The cosine and the sine of `count` times the angle whose own are the variables `[c, s]`: by Chebyshev's
/// polynomials, T(c) and s U(c).
pub(crate) fn multiple_angle(ring: usize, [c, s]: [usize; 2], count: u32) -> [Poly; 2] {
    let twice = Poly::variable(ring, c).scaled(&2.into());
    let mut current = [Poly::one(ring), Poly::zero(ring)];
    let mut next = [Poly::variable(ring, c), Poly::variable(ring, s)];
    for _ in 0..count {
        let after = [0, 1].map(|at| &(&twice * &next[at]) - &current[at]);
        current = std::mem::replace(&mut next, after);
    }
    current
}

impl Angle {
    pub fn circle_names(&self) -> [String; 2] {
        circle_names(&self.name, self.parts)
    }

    /// The angle, rounded, whose part has this cosine and sine and that is nearest to the middle of the sector.
    pub(super) fn decimal(&self, cosine: &Real, sine: &Real) -> Result<Rational> {
        let (mut middle, mut is_open_above) = (Rational::new(), false);
        if let Some((lower, upper)) = self.sector.ends() {
            middle = Rational::from(&lower.multiple + &upper.multiple) / 2;
            is_open_above = !upper.is_closed;
        }
        let bits = BITS + middle.numer().significant_bits();
        let (x, y) = (cosine.enclosure(bits)?.0, sine.enclosure(bits)?.0);
        let pi = angle_of(&(-1).into(), &Rational::new(), bits.into());
        let part = angle_of(&x, &y, bits.into());
        // The two ends of one whole turn are one point of the circle, so the tie goes to the closed end.
        let nudge = Rational::from(if is_open_above { -1 } else { 1 }) >> (BITS - 32);
        let turns = ((middle / self.parts + nudge - Rational::from(&part / &pi)) / 2_u32).round();
        let scale = Integer::from(Integer::u_pow_u(10, PLACES));
        Ok(((part + turns * pi * 2_u32) * self.parts * &scale).round() / scale)
    }
}
