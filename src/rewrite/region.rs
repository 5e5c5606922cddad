//! Cheap proofs that a polynomial keeps one sign on a box, or on all of space.
//!
//! Each bounded variable is mapped onto the positive axis. A polynomial whose terms then all have one
//! sign has that sign (for two bounds, these are its Bernstein coefficients).

use std::sync::Arc;

use rug::Rational;

use crate::algebra::{Poly, Sign};
use crate::control::Watch;
use crate::error::Result;
use crate::problem::{Atom, Formula, Relation};
use crate::real::{Fibre, NothingKnown, Point, Prepared};

/// A proof is not attempted if the mapped polynomial could have more terms than this.
const MAX_TERMS: f64 = 20_000.0;

/// The most faces of a closed box that one proof looks at.
const MAX_FACES: usize = 40;

#[derive(Clone, Debug, PartialEq)]
struct End {
    value: Rational,
    closed: bool,
}

/// A box with rational corners. The default is all of space.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Region {
    /// The variable, its lower end and its upper end.
    sides: Vec<(usize, Option<End>, Option<End>)>,
}

impl Region {
    /// The box that the bounds among these conjuncts confine their conjunction to.
    pub fn of<'a>(conjuncts: impl IntoIterator<Item = &'a Formula>) -> Self {
        let mut region = Self::default();
        for (variable, value, relation) in conjuncts.into_iter().filter_map(Self::bound) {
            let known = region.sides.iter().position(|side| side.0 == variable);
            let at = known.unwrap_or_else(|| {
                region.sides.push((variable, None, None));
                region.sides.len() - 1
            });
            let (_, lower, upper) = &mut region.sides[at];
            for (end, outside) in [(lower, Sign::Negative), (upper, Sign::Positive)] {
                let tighter = |old: &End| match Sign::from(old.value.cmp(&value)) {
                    Sign::Zero => old.closed,
                    side => side == outside,
                };
                if !relation.holds(outside) && end.as_ref().is_none_or(tighter) {
                    *end = Some(End { value: value.clone(), closed: relation.holds(Sign::Zero) });
                }
            }
        }
        region.sides.retain(|(_, lower, upper)| lower.is_some() || upper.is_some());
        region
    }

    /// The bounds as atoms in a ring of `variables` variables, or `false` if the box is empty.
    pub fn formula(&self, variables: usize) -> Formula {
        let side = |(variable, lower, upper): &(usize, Option<End>, Option<End>)| {
            let atom = |end: &End, relation: Relation| {
                let relation = if end.closed { relation.or(Relation::EQUAL) } else { relation };
                Formula::atom(Poly::with_root(variables, *variable, &end.value), relation)
            };
            match (lower, upper) {
                (Some(lower), Some(upper)) if lower == upper => atom(lower, Relation::NEVER),
                (Some(lower), Some(upper)) if lower.value >= upper.value => Formula::Const(false),
                _ => Formula::and(
                    lower
                        .iter()
                        .map(|end| atom(end, Relation::GREATER))
                        .chain(upper.iter().map(|end| atom(end, Relation::LESS))),
                ),
            }
        };
        Formula::and(self.sides.iter().map(side))
    }

    /// The least and greatest value of a variable, if it has both bounds.
    pub fn ends(&self, variable: usize) -> Option<[&Rational; 2]> {
        let (_, lower, upper) = self.sides.iter().find(|side| side.0 == variable)?;
        Some([&lower.as_ref()?.value, &upper.as_ref()?.value])
    }

    /// The variable, number and relation, if the formula compares one variable with a number.
    pub fn bound(formula: &Formula) -> Option<(usize, Rational, Relation)> {
        let Formula::Atom(Atom { poly, relation, root: None }) = formula else { return None };
        Some((poly.main_variable()?, poly.rational_root()?, relation.times(poly.leading_sign())))
    }

    /// Whether the polynomial is shown to have no zero in the region.
    pub fn has_no_zero(&self, poly: &Poly, watch: &Watch) -> Result<bool> {
        if !self.signs(poly).holds(Sign::Zero) {
            return Ok(true);
        }
        // The first variable is not projected, so a factor of it costs no more than this test.
        let Some(variable) = poly.main_variable().filter(|&variable| variable > 0) else { return Ok(false) };
        if poly.is_univariate() && poly.degree(variable) > 1 {
            let fibre =
                Fibre::over(&Arc::new(Prepared::new(poly.clone())), &Point::ORIGIN, &NothingKnown, watch)?;
            let side = self.sides.iter().find(|side| side.0 == variable);
            let ends = side.map_or([None; 2], |(_, lower, upper)| [lower.as_ref(), upper.as_ref()]);
            for root in fibre.iter().flat_map(|fibre| fibre.roots()) {
                let order =
                    |end: Option<&End>| end.map(|end| root.compare_rational(&end.value, watch)).transpose();
                if !order(ends[0])?.is_some_and(|order| order.is_lt())
                    && !order(ends[1])?.is_some_and(|order| order.is_gt())
                {
                    return Ok(false);
                }
            }
            return Ok(true);
        }
        if poly.degree(variable) != 2 || poly.term_count() > 32 {
            return Ok(false);
        }
        let [c, b, a] = [0, 1, 2].map(|power| poly.coefficient(variable, power));
        Ok(self.signs(&(&(&b * &b) - &(&a * &c).scaled(&4.into()))) == Relation::LESS)
    }

    /// Signs among which are all that the polynomial takes in the region.
    pub fn signs(&self, poly: &Poly) -> Relation {
        self.signs_on_faces(poly, 0, &mut { MAX_FACES })
    }

    /// The signs inside, and on the closed faces of the sides from `first` on.
    fn signs_on_faces(&self, poly: &Poly, first: usize, faces_left: &mut usize) -> Relation {
        let mut signs = self.signs_inside(poly);
        for (at, (variable, lower, upper)) in self.sides.iter().enumerate().skip(first) {
            for end in
                [lower, upper].into_iter().flatten().filter(|end| end.closed && poly.degree(*variable) > 0)
            {
                // By continuity a face adds no sign but zero.
                if signs.holds(Sign::Zero) || *faces_left == 0 {
                    return signs.or(Relation::EQUAL);
                }
                *faces_left -= 1;
                let face = self.signs_on_faces(&poly.substitute(*variable, &end.value), at + 1, faces_left);
                signs = signs.or(face.and(Relation::EQUAL));
            }
        }
        signs
    }

    fn signs_inside(&self, poly: &Poly) -> Relation {
        let degrees = poly.degrees();
        let sides: Vec<_> = self.sides.iter().filter(|side| degrees[side.0] > 0).collect();
        let free: Vec<_> =
            poly.support().filter(|&variable| sides.iter().all(|side| side.0 != variable)).collect();
        let terms = || (0..poly.term_count()).map(|term| poly.term_exponents(term));
        if terms().any(|exponents| free.iter().any(|&variable| exponents[variable] % 2 == 1)) {
            return Relation::ALWAYS;
        }
        let mut mapped = None;
        for (variable, lower, upper) in sides {
            let current = mapped.as_ref().unwrap_or(poly);
            let ring = poly.variables();
            let (t, constant) = (Poly::variable(ring, *variable), |value| Poly::constant(ring, value));
            let (numerator, denominator) = match [lower, upper].map(|end| end.as_ref().map(|end| &end.value))
            {
                [Some(a), None] if a.is_zero() => continue,
                [Some(a), None] => (&constant(a.numer()) + &t, constant(a.denom())),
                [None, Some(b)] => (&constant(b.numer()) - &t, constant(b.denom())),
                [Some(a), Some(b)] if a < b => {
                    (&constant(a.numer()) + &t.scaled(b.numer()), &constant(a.denom()) + &t.scaled(b.denom()))
                }
                _ => return Relation::ALWAYS,
            };
            let degree = f64::from(degrees[*variable]);
            let dense: f64 = degrees.iter().map(|&degree| f64::from(degree) + 1.0).product();
            let bits = degree * numerator.coefficient_bits().max(denominator.coefficient_bits()) as f64;
            if dense.min(current.term_count() as f64 * (degree + 1.0))
                * (1.0 + degree / 16.0)
                * (1.0 + bits / 1024.0)
                > MAX_TERMS
            {
                return Relation::ALWAYS;
            }
            // The bound above keeps this short.
            let Ok(composed) = current.compose(*variable, &numerator, &denominator, &Watch::unlimited())
            else {
                return Relation::ALWAYS;
            };
            mapped = Some(composed);
        }
        let mapped = mapped.as_ref().unwrap_or(poly);
        let sign = mapped.leading_sign();
        if (0..mapped.term_count()).any(|term| mapped.term_sign(term) != sign) {
            return Relation::ALWAYS;
        }
        let never_zero = |term| {
            let exponents = mapped.term_exponents(term);
            free.iter().all(|&variable| exponents[variable] == 0)
        };
        if (0..mapped.term_count()).rev().any(never_zero) {
            Relation::only(sign)
        } else {
            Relation::only(sign).or(Relation::EQUAL)
        }
    }
}
