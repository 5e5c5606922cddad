//! The integrations that can be done exactly, from the last variable down.

use rug::{Integer, Rational};

use super::cells::{Cell, Ends, Wall};
use crate::algebra::Poly;
use crate::control::{Limits, Watch};
use crate::error::{Error, Result};
use crate::real::{Coordinate, Fibre, NothingKnown, Point, Real};

/// A polynomial with rational coefficients.
#[derive(Clone)]
pub(super) struct Scaled {
    pub numerator: Poly,
    pub denominator: Integer,
}

impl Scaled {
    fn new(numerator: Poly, denominator: Integer) -> Self {
        let common = numerator.content().gcd(&denominator);
        Self { numerator: numerator.divided(&common), denominator: denominator / common }
    }

    fn of(wall: &Wall) -> Option<Self> {
        let slope = wall.is_polynomial().then(|| wall.factor.coefficient(1).poly.as_constant()).flatten()?;
        Some(Self::new(-&wall.factor.coefficient(0).poly, slope))
    }

    fn negated(&self) -> Self {
        Self { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }

    fn plus(&self, other: &Self) -> Self {
        let sum = &self.numerator.scaled(&other.denominator) + &other.numerator.scaled(&self.denominator);
        Self::new(sum, Integer::from(&self.denominator * &other.denominator))
    }

    fn antiderivative(&self, variable: usize) -> Self {
        let powers = 1..=self.numerator.degree(variable) as u32 + 1;
        let multiple = powers.fold(Integer::from(1), Integer::lcm_u);
        let terms = self.numerator.terms().map(|(mut exponents, coefficient)| {
            exponents[variable] += 1;
            let scaled = coefficient * &multiple / exponents[variable];
            (exponents, scaled)
        });
        let numerator = Poly::from_terms(self.numerator.variables(), terms);
        Self::new(numerator, multiple * &self.denominator)
    }

    /// With `value` in place of `variable`, by Horner's rule.
    fn at(&self, variable: usize, value: &Self, watch: &Watch) -> Result<Self> {
        let mut sum = Self::new(Poly::zero(self.numerator.variables()), Integer::from(1));
        for coefficient in self.numerator.coefficients(variable).into_iter().rev() {
            watch.check()?;
            let product = Self::new(
                sum.numerator.product(&value.numerator, watch)?,
                sum.denominator * &value.denominator,
            );
            sum = product.plus(&Self::new(coefficient, self.denominator.clone()));
        }
        Ok(sum)
    }
}

/// What is left to integrate, as a function on the cell below.
pub(super) enum Height {
    /// An integrand that is no polynomial.
    Root(Wall),
    /// A polynomial in one more variable, at the second wall less at the first.
    Difference(Scaled, [Wall; 2]),
}

/// An integral that takes numerical work. It has at least one side.
pub(super) struct Piece {
    pub sides: Vec<Ends>,
    pub height: Height,
}

/// The integral over all the cells, in parts.
#[derive(Default)]
pub(super) struct Reduced {
    /// Whether the integral of the absolute value is plainly infinite.
    pub is_infinite: bool,
    rational: Rational,
    /// Polynomials in the first variable, each to be taken at an irrational number.
    algebraic: Vec<(Wall, Scaled)>,
    pub pieces: Vec<Piece>,
}

impl Reduced {
    pub fn new(cells: Vec<Cell>, watch: &Watch) -> Result<Self> {
        let mut reduced = Self::default();
        cells.into_iter().try_for_each(|cell| reduced.add(cell, watch))?;
        Ok(reduced)
    }

    pub fn is_exact(&self) -> bool {
        self.is_infinite || self.pieces.is_empty()
    }

    fn add(&mut self, cell: Cell, watch: &Watch) -> Result<()> {
        let polynomial = Scaled::of(&cell.integrand);
        if polynomial.as_ref().is_some_and(|integrand| integrand.numerator.is_zero()) {
            return Ok(());
        }
        self.is_infinite |= (0..cell.sides.len()).any(|level| grows_without_end(&cell, level));
        if self.is_infinite {
            return Ok(());
        }
        let mut sides = cell.sides;
        let Some(mut integrand) = polynomial else {
            self.pieces.push(Piece { sides, height: Height::Root(cell.integrand) });
            return Ok(());
        };
        while let Some(ends) = sides.pop() {
            let [Some(lower), Some(upper)] = ends else {
                return Err(Error::internal("an infinite end was missed"));
            };
            let (level, primitive) = (sides.len(), integrand.antiderivative(sides.len()));
            if level == 0 {
                self.add_value(lower, primitive.negated(), watch)?;
                return self.add_value(upper, primitive, watch);
            }
            let Some((from, to)) = Scaled::of(&lower).zip(Scaled::of(&upper)) else {
                self.pieces.push(Piece { sides, height: Height::Difference(primitive, [lower, upper]) });
                return Ok(());
            };
            integrand = primitive.at(level, &to, watch)?.plus(&primitive.at(level, &from, watch)?.negated());
        }
        Ok(())
    }

    fn add_value(&mut self, place: Wall, poly: Scaled, watch: &Watch) -> Result<()> {
        if let Some(rational) = Scaled::of(&place) {
            let Scaled { numerator, denominator } = poly.at(0, &rational, watch)?;
            self.rational += Rational::from((numerator.as_constant().unwrap_or_default(), denominator));
            return Ok(());
        }
        let is_same = |known: &Wall| known.index == place.index && known.poly() == place.poly();
        match self.algebraic.iter_mut().find(|(known, _)| is_same(known)) {
            Some((_, sum)) => *sum = sum.plus(&poly),
            None => self.algebraic.push((place, poly)),
        }
        Ok(())
    }

    /// The sum of all but the pieces.
    pub fn exact_part(&self, limits: &Limits, watch: &Watch) -> Result<Real> {
        let mut sum = Real::from(self.rational.clone()).with_limits(limits);
        for (place, poly) in self.algebraic.iter().filter(|(_, poly)| !poly.numerator.is_zero()) {
            watch.check()?;
            let fibre = Fibre::over(&place.factor, &Point::ORIGIN, &NothingKnown, watch)?;
            let fibre = fibre.ok_or_else(|| Error::internal("a bound is zero"))?;
            let place = Real::new(Point::ORIGIN.with(Coordinate::root(&fibre, place.index, None, watch)?));
            sum = Real::solving(&[&place.with_limits(limits), &sum], |total, variables| {
                let added = (total - &variables[1]).scaled(&poly.denominator);
                &added - &poly.numerator.renamed(3, |_| 0)
            })?;
        }
        Ok(sum)
    }
}

/// Whether the cell is infinite in this variable, while the integrand and the later bounds are polynomials in
/// it and the later variables. The integral over the later variables then cannot tend to zero.
fn grows_without_end(cell: &Cell, level: usize) -> bool {
    let is_tame = |wall: &Wall| {
        wall.is_polynomial()
            || wall.poly().support().all(|variable| variable < level || variable == wall.factor.variable)
    };
    let later = cell.sides[level + 1..].iter().flatten().flatten();
    cell.sides[level].iter().any(Option::is_none) && later.chain([&cell.integrand]).all(is_tame)
}
