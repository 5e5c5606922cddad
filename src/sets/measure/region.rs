//! Bounds on the integrand over a box of the unit cube, and over complex discs around the box.

use super::cells::Wall;
use super::cube::{Span, Spot};
use super::exact::{Height, Piece};
use super::taylor::{Disc, Expansion, ROUGH};
use crate::algebra::{Ball, Enclosure, Poly};
use crate::control::Watch;
use crate::error::Result;

/// One side of a box: the numbers within `2^-(depth + 1)` of the middle.
#[derive(Clone)]
pub(super) struct Side {
    pub middle: Ball,
    pub depth: i64,
    /// Whether it reaches 0, and 1.
    pub touches: [bool; 2],
}

impl Side {
    pub fn whole() -> Self {
        Self { middle: Ball::exact(0.5), depth: 0, touches: [true; 2] }
    }

    pub fn half_width(&self) -> Ball {
        Ball::power_of_two(-self.depth - 1)
    }

    pub fn halves(&self) -> [Self; 2] {
        let (depth, step) = (self.depth + 1, Ball::power_of_two(-self.depth - 2));
        [
            Self { middle: self.middle.minus(&step, depth + 2), depth, touches: [self.touches[0], false] },
            Self { middle: self.middle.plus(&step, depth + 2), depth, touches: [false, self.touches[1]] },
        ]
    }
}

/// A piece, with what is known of it everywhere.
pub(super) struct Shape<'a> {
    pub piece: &'a Piece,
    /// By level, the factors of the walls' leading coefficients and discriminants. The height's come last.
    /// Off their zeros, all complex roots are holomorphic.
    pub singular: Vec<Vec<Poly>>,
    /// By level, a bound on the absolute value of the variable, or last of the height's walls.
    pub extents: Vec<Option<Ball>>,
    /// The greatest total degree, which bounds the cancellation near a singular point.
    degree: i64,
}

impl<'a> Shape<'a> {
    pub fn new(piece: &'a Piece, watch: &Watch) -> Result<Self> {
        let mut singular = vec![Vec::new(); piece.sides.len() + 1];
        let mut degree = 1;
        for (level, found) in singular.iter_mut().enumerate() {
            for wall in walls(piece, level) {
                let mut polys = vec![wall.factor.coefficient(wall.factor.degree).poly.clone()];
                if wall.factor.degree > 1 && level > 0 {
                    polys.push(wall.poly().discriminant(level, watch)?);
                }
                degree = degree.max(wall.poly().total_degree());
                for poly in polys {
                    for (factor, _) in poly.factors(watch)? {
                        degree = degree.max(factor.total_degree());
                        if !found.contains(&factor) {
                            found.push(factor);
                        }
                    }
                }
            }
        }
        Ok(Self { piece, extents: vec![None; singular.len()], singular, degree: degree as i64 })
    }
}

fn walls(piece: &Piece, level: usize) -> Vec<&Wall> {
    match piece.sides.get(level) {
        Some(ends) => ends.iter().flatten().collect(),
        None => piece.height.walls().iter().collect(),
    }
}

/// A wall around the anchor.
struct Branch {
    value: Ball,
    /// `None` for a wall that is constant.
    expansion: Option<Expansion>,
}

/// The expansions at an *anchor*, an exact point that is the image of one near the middle of a box.
pub(super) struct Region<'a> {
    shape: &'a Shape<'a>,
    sides: &'a [Side],
    pub anchor: Spot,
    pub bits: i64,
    /// These two are by level.
    branches: Vec<Vec<Branch>>,
    singular: Vec<Vec<Expansion>>,
    /// Of the height's polynomial, at each of its walls.
    primitives: Vec<Expansion>,
}

/// What [`Region::bound`] is to bound.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Over {
    /// The real points of the open cube.
    Reals,
    /// All complex points, where the integrand must be shown to be holomorphic.
    Complexes,
}

impl<'a> Region<'a> {
    pub fn new(shape: &'a Shape<'a>, sides: &'a [Side], watch: &Watch) -> Result<Self> {
        let depth = sides.iter().map(|side| side.depth).max().unwrap_or(0);
        let mut bits = 96 + depth * shape.degree;
        loop {
            if let Some(region) = Self::at_precision(shape, sides, bits, watch)? {
                return Ok(region);
            }
            bits *= 2;
        }
    }

    fn at_precision(
        shape: &'a Shape<'a>,
        sides: &'a [Side],
        bits: i64,
        watch: &Watch,
    ) -> Result<Option<Self>> {
        let (mut anchor, mut branches, mut singular) = (Spot::origin(), Vec::new(), Vec::new());
        for level in 0..=sides.len() {
            let expand = |poly| Expansion::new(poly, &anchor.coordinates, bits, watch);
            singular.push(shape.singular[level].iter().map(expand).collect::<Result<Vec<_>>>()?);
            let branch = |wall: &Wall| {
                let value = anchor.value_of(wall, bits, watch)?;
                let centre = [&anchor.coordinates[..], &[value.clone().into_midpoint()]].concat();
                let expansion =
                    (!wall.poly().is_univariate()).then(|| Expansion::new(wall.poly(), &centre, bits, watch));
                Ok(Branch { value, expansion: expansion.transpose()? })
            };
            let found: Vec<Branch> =
                walls(shape.piece, level).into_iter().map(branch).collect::<Result<_>>()?;
            if let Some(side) = sides.get(level) {
                let mut values = found.iter().map(|branch| branch.value.clone());
                let span = Span {
                    ends: shape.piece.sides[level]
                        .each_ref()
                        .map(|end| end.as_ref().and_then(|_| values.next())),
                };
                let slack = Ball::power_of_two(-side.depth - 32);
                match span.place(&anchor, &side.middle, bits) {
                    Some(placed) if placed.t.minus(&side.middle, bits).absolute().is_below(&slack) => {
                        anchor = placed.spot
                    }
                    _ => return Ok(None),
                }
            }
            branches.push(found);
        }
        let mut primitives = Vec::new();
        if let Height::Difference(primitive, _) = &shape.piece.height {
            for branch in &branches[sides.len()] {
                let centre = [&anchor.coordinates[..], &[branch.value.clone().into_midpoint()]].concat();
                primitives.push(Expansion::new(&primitive.numerator, &centre, bits, watch)?);
            }
        }
        Ok(Some(Self { shape, sides, anchor, bits, branches, singular, primitives }))
    }

    /// A disc for the integrand on the cube, where each coordinate is within `scales` half widths of the
    /// box's middle. If none is found, the number of variables that were bounded before the failure.
    pub fn bound(
        &self,
        scales: &[f64],
        over: Over,
        watch: &Watch,
    ) -> Result<std::result::Result<Disc, usize>> {
        let bits = self.bits;
        let (mut radii, mut stretch) = (Vec::new(), Disc::point(Ball::exact(1.0)));
        for (level, side) in self.sides.iter().enumerate() {
            let Some(ends) = self.walls_on(level, &radii, over, watch)? else { return Ok(Err(level)) };
            let t = Disc {
                centre: side.middle.clone(),
                radius: side.half_width().times(&Ball::exact(scales[level]), ROUGH),
            };
            let (x, factor) = if let [lower, upper] = &ends[..] {
                let (length, rest) =
                    (upper.minus(lower, bits), Disc::point(Ball::exact(1.0)).minus(&t, bits));
                // The first form is the tighter near the lower wall, and the second near the upper.
                let forms = [
                    lower.plus(&t.times(&length, bits), bits),
                    upper.minus(&rest.times(&length, bits), bits),
                ];
                let [first, second] = forms;
                (if second.radius.is_below(&first.radius) { second } else { first }, length)
            } else {
                let Some(inverse) = Disc::point(Ball::exact(1.0)).minus(&t, bits).inverse(bits) else {
                    return Ok(Err(level + 1));
                };
                let distance = inverse.minus(&Disc::point(Ball::exact(1.0)), bits);
                let rises = self.shape.piece.sides[level][0].is_some();
                let x = if rises { ends[0].plus(&distance, bits) } else { ends[0].minus(&distance, bits) };
                (x, inverse.times(&inverse, bits))
            };
            stretch = stretch.times(&factor, bits);
            radii.push(x.reach_from(&self.anchor.coordinates[level]));
        }
        let level = self.sides.len();
        let Some(mut ends) = self.walls_on(level, &radii, over, watch)? else { return Ok(Err(level)) };
        let height = match &self.shape.piece.height {
            Height::Root(_) => ends.swap_remove(0),
            Height::Difference(primitive, _) => {
                let at = |end: usize| {
                    let reach =
                        ends[end].reach_from(&self.branches[level][end].value.clone().into_midpoint());
                    self.primitives[end].range(&[&radii[..], &[reach]].concat(), watch)
                };
                let scale = Ball::exact(1.0).over(&primitive.denominator_ball(), bits);
                at(1)?.minus(&at(0)?, bits).times(&Disc::point(scale), bits)
            }
        };
        Ok(Some(height.times(&stretch, bits)).filter(|disc| disc.size().is_finite()).ok_or(level))
    }

    /// Discs for the walls of a level, while the variables below are within `radii` of the anchor.
    fn walls_on(&self, level: usize, radii: &[Ball], over: Over, watch: &Watch) -> Result<Option<Vec<Disc>>> {
        for factor in self.singular[level].iter().filter(|_| over == Over::Complexes) {
            let Disc { centre, radius } = factor.range(radii, watch)?;
            if !radius.is_below(&centre.absolute()) {
                return Ok(None);
            }
        }
        let extent = self.shape.extents[level].as_ref().filter(|_| over == Over::Reals);
        let mut discs = Vec::new();
        for Branch { value, expansion } in &self.branches[level] {
            let Some(expansion) = expansion else {
                discs.push(Disc::point(value.clone()));
                continue;
            };
            let barrier = expansion.barrier(radii, &value.radius(), watch)?;
            let near = barrier.map(|radius| Disc { centre: value.clone().into_midpoint(), radius });
            let far = extent.map(|extent| Disc { centre: Ball::exact(0.0), radius: extent.clone() });
            let Some(disc) = near.into_iter().chain(far).min_by(|a, b| a.radius.order(&b.radius)) else {
                return Ok(None);
            };
            discs.push(disc);
        }
        Ok(Some(discs))
    }
}
