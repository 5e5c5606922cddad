//! Boxes around the zeros of the equations. A factor with no zero in the box need not be projected.

use rug::Rational;

use crate::algebra::{Poly, Sign};
use crate::control::Watch;
use crate::error::Result;
use crate::problem::{Formula, Relation};
use crate::rewrite::Region;

/// Bounds are multiples of `1 / GRID`, up to `FARTHEST` such steps from zero.
const GRID: i32 = 8;
const FARTHEST: i32 = 1 << 15;

/// A longer equation gives no bounds.
const MAX_TERMS: usize = 32;

/// A closed box. For each variable and each direction, the most that it reaches that way, in steps of the grid.
#[derive(Clone)]
pub(super) struct Bounds(Vec<[Option<i32>; 2]>);

/// One face of a box: the variable, and 0 for its lower end or 1 for its upper.
pub(super) type Face = (usize, usize);

impl Bounds {
    pub fn everywhere(variables: usize) -> Self {
        Self(vec![[None; 2]; variables])
    }

    /// The polynomial that is zero on a face at `reach`, and its sign beyond it.
    fn fence_at(&self, (variable, end): Face, reach: i32) -> (Poly, Sign) {
        let (value, beyond) = if end == 0 { (-reach, Sign::Negative) } else { (reach, Sign::Positive) };
        (Poly::with_root(self.0.len(), variable, &Rational::from((value, GRID))), beyond)
    }

    /// Takes the face of `other` and gives its fence, unless `loose` has one as tight.
    pub fn adopt(
        &mut self,
        face @ (variable, end): Face,
        other: &Self,
        loose: Option<&Self>,
    ) -> Option<(Poly, Sign)> {
        let reach = other.0[variable][end]
            .filter(|&reach| loose.and_then(|loose| loose.0[variable][end]).is_none_or(|old| reach < old))?;
        self.0[variable][end] = Some(reach);
        Some(self.fence_at(face, reach))
    }

    /// The box as conjuncts.
    pub fn atoms(&self) -> Vec<Formula> {
        let atom = |face @ (variable, end): Face| {
            let (fence, beyond) = self.fence_at(face, self.0[variable][end]?);
            Some(Formula::atom(fence, Relation::only(beyond).negated()))
        };
        (0..self.0.len()).flat_map(|variable| [(variable, 0), (variable, 1)]).filter_map(atom).collect()
    }

    /// Shrinks the box, keeping every point of it at which `poly` is zero.
    pub fn narrow(&mut self, poly: &Poly, watch: &Watch) -> Result<()> {
        for variable in poly.support().filter(|_| poly.term_count() <= MAX_TERMS) {
            let mut condition = poly.clone();
            let mut relation = Relation::EQUAL;
            self.narrow_variable(variable, &condition, relation, watch)?;
            // A quadratic reaches zero, or a concave one exceeds it, only if its discriminant is not negative.
            for other in poly.support().filter(|&other| other != variable) {
                let is_concave =
                    || condition.coefficient(other, 2).as_constant().is_some_and(|leading| leading < 0);
                if condition.degree(other) != 2 || !(relation == Relation::EQUAL || is_concave()) {
                    continue;
                }
                let [c, b, a] = [0, 1, 2].map(|power| condition.coefficient(other, power));
                let discriminant = &(&b * &b) - &(&a * &c).scaled(&4.into());
                if discriminant.degree(variable) > 0 && discriminant.term_count() <= MAX_TERMS {
                    (condition, relation) = (discriminant, Relation::AT_LEAST);
                    self.narrow_variable(variable, &condition, relation, watch)?;
                }
            }
        }
        Ok(())
    }

    /// Cuts off each end of the variable's range on which the relation is shown to fail.
    fn narrow_variable(
        &mut self,
        variable: usize,
        poly: &Poly,
        relation: Relation,
        watch: &Watch,
    ) -> Result<()> {
        for end in 0..2 {
            let atoms = self.atoms();
            let fails_beyond = |reach: i32| {
                watch.check()?;
                watch.spend(20.0 * poly.term_count() as f64)?;
                let (fence, beyond) = self.fence_at((variable, end), reach);
                let region = Region::of(atoms.iter().chain([&Formula::atom(fence, Relation::only(beyond))]));
                Result::Ok(region.signs(poly).and(relation) == Relation::NEVER)
            };
            // The box keeps some width, so that an empty one needs no case of its own.
            let mut short = self.0[variable][1 - end].map_or(-FARTHEST, |opposite| -opposite);
            let mut enough = self.0[variable][end].unwrap_or(FARTHEST) - 1;
            if enough <= short || !fails_beyond(enough)? {
                continue;
            }
            while short + 1 < enough {
                let middle = short.midpoint(enough);
                *(if fails_beyond(middle)? { &mut enough } else { &mut short }) = middle;
            }
            self.0[variable][end] = Some(enough);
        }
        Ok(())
    }
}
