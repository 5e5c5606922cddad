//! Checking a model exactly, whichever method found it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::algebra::{Poly, Sign};
use crate::control::{Watch, with_stack};
use crate::error::{Error, Result};
use crate::problem::{Atom, Formula, RootOf};
use crate::real::{Coordinate, Fibre, Model, NothingKnown, Point, Prepared};
use crate::rewrite::opened;

/// Fails unless the model, which has values for the variables of the outer `exists` too, makes the formula true.
///
/// A part under any other quantifier is taken for true. A formula has no negation above its atoms, so a right
/// model always passes, and without such parts only a right one does.
pub(crate) fn check_witness(formula: &Formula, model: &Model, ring: usize, watch: &Watch) -> Result<()> {
    let formula = opened(formula);
    // A root is compared with its variable as one more coordinate.
    let spare = formula.has_root().then_some(ring);
    let width = ring + usize::from(spare.is_some());
    let (point, levels) = model.tower_without(spare, width, watch)?;
    let mut evaluation = Evaluation { point, levels, signs: FxHashMap::default(), watch };
    if evaluation.may_hold(&formula)? { Ok(()) } else { Err(Error::internal("a witness fails its check")) }
}

struct Evaluation<'a> {
    point: Point,
    /// The place in the point of each variable.
    levels: Vec<usize>,
    signs: FxHashMap<&'a Poly, Sign>,
    watch: &'a Watch,
}

impl<'a> Evaluation<'a> {
    fn may_hold(&mut self, formula: &'a Formula) -> Result<bool> {
        match formula {
            Formula::Const(truth) => Ok(*truth),
            Formula::Quantified(..) => Ok(true),
            Formula::Atom(Atom { poly, relation, root: None }) => Ok(relation.holds(self.sign(poly)?)),
            Formula::Atom(Atom { poly, relation, root: Some(root) }) => {
                Ok(self.side_of_root(poly, root)?.map_or(root.if_missing, |side| relation.holds(side)))
            }
            Formula::And(parts) | Formula::Or(parts) => {
                let decisive = matches!(formula, Formula::Or(_));
                for part in parts {
                    if with_stack(|| self.may_hold(part))? == decisive {
                        return Ok(decisive);
                    }
                }
                Ok(!decisive)
            }
        }
    }

    fn sign(&mut self, poly: &'a Poly) -> Result<Sign> {
        if let Some(&known) = self.signs.get(poly) {
            return Ok(known);
        }
        self.watch.check()?;
        let at_levels = poly.renamed(self.levels.len(), |variable| self.levels[variable]);
        let sign = self.point.sign(&Prepared::new(at_levels), self.watch)?;
        self.signs.insert(poly, sign);
        Ok(sign)
    }

    /// The sign of the root's variable minus the root, if the polynomial has such a root here.
    fn side_of_root(&self, poly: &Poly, root: &RootOf) -> Result<Option<Sign>> {
        self.watch.check()?;
        let width = self.levels.len();
        let top = self.point.len();
        let level = |variable| if variable == root.variable { top } else { self.levels[variable] };
        let curve = Arc::new(Prepared::in_variable(poly.renamed(width, level), top));
        let index = root.ordinal.index();
        let fibre = Fibre::over(&curve, &self.point, &NothingKnown, self.watch)?;
        let Some(fibre) = fibre.filter(|fibre| index < fibre.len()) else { return Ok(None) };
        let point = self.point.with(Coordinate::root(&fibre, index, None, self.watch)?);
        let difference = &Poly::variable(width, self.levels[root.variable]) - &Poly::variable(width, top);
        point.sign(&Prepared::new(difference), self.watch).map(Some)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Problem;

    /// At x = sqrt(2) and y = 1.
    fn passes(text: &str) -> bool {
        let mut problem = Problem::new("x < y < z").unwrap();
        problem.add_formula(text).unwrap();
        let x = Poly::variable(3, 0);
        let two = &Poly::one(3) + &Poly::one(3);
        let watch = Watch::unlimited();
        let mut model = Model::default();
        model.set_rational(1, Coordinate::Float(1.0));
        model.set_root(
            0,
            Arc::new(&crate::rewrite::times(&x, &x, &watch).unwrap() - &two),
            crate::real::Ordinal::SECOND,
        );
        check_witness(&problem.formula(), &model, 3, &watch).is_ok()
    }

    #[test]
    fn only_a_model_passes() {
        for (text, is_model) in [
            ("x^4 = 4*y and x > y", true),
            ("x^4 = 4*y and x < y", false),
            ("10^30*x^2 >= 2*10^30 + y", false),
            ("x < 0 or y = 1", true),
            ("x = root(x^2 - 2*y, x, 2)", true),
            ("x = root(x^2 - 2*y, x, 1)", false),
            ("y < root(y^2 - x, y, 2)", true),
            ("y < root(y^2 + x, y, 1)", false),
            ("not y < root(y^2 + x, y, 1)", true),
            ("exists z: z = y", false),
            ("y = 1 and forall z: z^2 + x > 0", true),
            ("y = 2 and forall z: z^2 + x > 0", false),
        ] {
            assert_eq!(passes(text), is_model, "{text}");
        }
    }
}
