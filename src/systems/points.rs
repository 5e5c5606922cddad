//! The real points of a [`Representation`] that satisfy a formula.

use std::sync::Arc;

use rug::Rational;
use rustc_hash::FxHashMap;

use super::finite::complex_solutions;
use super::representation::Representation;
use crate::algebra::{Enclosure, Poly, Sign};
use crate::control::{Rare, Watch, Workers};
use crate::error::{Error, Result};
use crate::problem::{Atom, Formula, Relation};
use crate::real::{Coordinate, Fibre, Known, Model, Ordinal, Point, Prepared, Real};

/// Reducing by a factor of higher degree would lengthen the numbers more than it shortens the polynomials.
const SMALL_FACTOR: usize = 12;

/// A real solution: a root `t` of an irreducible polynomial, and a value over it for each unknown.
pub(crate) struct RealPoint {
    component: Arc<Component>,
    /// Among the real roots, from 0.
    index: usize,
    root: Point,
    /// Each is the last coordinate of its tower.
    values: Vec<Point>,
}

/// The solutions that are conjugate over the rationals. The polynomials are in `t`, and then one unknown.
struct Component {
    minimal: Arc<Prepared>,
    definitions: Vec<Definition>,
}

enum Definition {
    Rational(Rational),
    /// The unknown is `t`.
    Root,
    /// A polynomial of degree 1 in the unknown.
    Linear(Arc<Prepared>),
}

/// Of a polynomial whose leading coefficient and discriminant are not zero.
struct Regular;

impl Known for Regular {
    fn coefficient_vanishes(&self, _: usize) -> Option<bool> {
        Some(false)
    }

    fn discriminant_vanishes(&self) -> Option<bool> {
        Some(false)
    }
}

/// The values of the `unknowns` that satisfy a formula without quantifiers, roots or other variables.
///
/// `None` if the equations among its conjuncts seem to have infinitely many complex solutions.
pub(crate) fn real_solutions(
    formula: &Formula,
    unknowns: &[usize],
    workers: &Workers,
    watch: &Watch,
) -> Result<Option<Vec<RealPoint>>> {
    debug_assert!(!formula.has_quantifier() && !formula.has_root());
    if *formula == Formula::Const(false) {
        return Ok(Some(Vec::new()));
    }
    let place = |variable| {
        unknowns.iter().position(|&unknown| unknown == variable).expect("each variable is an unknown")
    };
    let (mut equations, mut conditions) = (Vec::new(), Vec::new());
    for part in formula.renamed(unknowns.len(), &place).conjuncts() {
        match part {
            Formula::Atom(Atom { poly, relation: Relation::EQUAL, .. }) => equations.push(Poly::clone(poly)),
            _ => conditions.push(part.clone()),
        }
    }
    // Fewer equations have no complex solution or infinitely many.
    if equations.len() < unknowns.len().max(1) {
        return Ok(None);
    }
    let Some(representation) = complex_solutions(&equations, unknowns.len(), workers, watch)? else {
        return Ok(None);
    };
    let conditions = Formula::and(conditions);
    let mut signs = Signs { representation: &representation, substituted: FxHashMap::default() };
    let mut found = Vec::new();
    for point in real_points(&representation, watch)? {
        if signs.holds(&conditions, &point, watch)? {
            found.push(point);
        }
    }
    Ok(Some(found))
}

fn real_points(representation: &Representation, watch: &Watch) -> Result<Vec<RealPoint>> {
    let lost = || Error::internal("a solution has lost its polynomial");
    let mut roots = Vec::new();
    for (factor, _) in representation.minimal.factors(watch)? {
        let minimal = Arc::new(Prepared::irreducible(factor.renamed(2, |_| 0)));
        let fibre = Fibre::over(&minimal, &Point::ORIGIN, &Regular, watch)?.ok_or_else(lost)?;
        if fibre.len() > 0 {
            let component = Arc::new(Component::new(representation, &factor, minimal, watch)?);
            roots.extend((0..fibre.len()).map(|index| (component.clone(), fibre.clone(), index)));
        }
    }
    let point = |(component, fibre, index): &(Arc<Component>, Arc<Fibre>, usize)| {
        let root = Point::ORIGIN.with(Coordinate::root(fibre, *index, None, watch)?);
        let value = |definition: &Definition| match definition {
            Definition::Rational(value) => Ok(Point::ORIGIN.with(Coordinate::rational(value.clone()))),
            Definition::Root => Ok(root.clone()),
            Definition::Linear(poly) => {
                let fibre = Fibre::over(poly, &root, &Regular, watch)?.ok_or_else(lost)?;
                Ok(root.with(Coordinate::root(&fibre, 0, None, watch)?))
            }
        };
        let values = component.definitions.iter().map(value).collect::<Result<_>>()?;
        Ok(RealPoint { component: component.clone(), index: *index, root, values })
    };
    roots.iter().map(point).collect()
}

impl Component {
    fn new(
        representation: &Representation,
        factor: &Poly,
        minimal: Arc<Prepared>,
        watch: &Watch,
    ) -> Result<Self> {
        let denominator = &representation.denominator.renamed(2, |_| 0) * &Poly::variable(2, 1);
        let mut definitions = Vec::new();
        for (variable, numerator) in representation.numerators.iter().enumerate() {
            watch.check()?;
            let mut linear = &denominator - &numerator.renamed(2, |_| 0);
            if factor.degree(0) <= SMALL_FACTOR {
                watch.spend((numerator.bytes() * factor.degree(0)) as f64 / 100.0)?;
                linear = linear.remainder(&minimal.poly);
            }
            let [slope, rest] = [1, 0].map(|power| linear.coefficient(1, power).renamed(1, |_| 0));
            definitions.push(if rest.is_multiple_of(factor, watch)? {
                Definition::Rational(Rational::new())
            } else if slope.scaled(&rest.term_coefficient(0)) == rest.scaled(&slope.term_coefficient(0)) {
                Definition::Rational(Rational::from((-rest.term_coefficient(0), slope.term_coefficient(0))))
            } else if representation.variable() == Some(variable) {
                Definition::Root
            } else {
                Definition::Linear(Arc::new(Prepared::new(linear.primitive())))
            });
        }
        Ok(Self { minimal, definitions })
    }
}

impl RealPoint {
    /// The value of unknown number `at`.
    pub fn value(&self, at: usize) -> Real {
        Real::new(self.values[at].clone())
    }

    /// The point in a ring of `ring` variables, of which these are the `unknowns`.
    pub fn model(&self, unknowns: &[usize], ring: usize, watch: &Watch) -> Result<Model> {
        let (Component { minimal, definitions }, mut model) = (&*self.component, Model::default());
        let own = definitions.iter().position(|definition| matches!(definition, Definition::Root));
        if let Some(own) = own {
            model.set_root(
                unknowns[own],
                Arc::new(minimal.poly.renamed(ring, |_| unknowns[own])),
                Ordinal::of_index(self.index),
            );
        }
        for (at, definition) in definitions.iter().enumerate() {
            match (definition, own) {
                (Definition::Root, _) => {}
                (Definition::Rational(value), _) => {
                    model.set_rational(unknowns[at], Coordinate::rational(value.clone()))
                }
                (Definition::Linear(linear), Some(own)) => {
                    let poly = linear.poly.renamed(ring, |variable| unknowns[[own, at][variable]]);
                    model.set_root(unknowns[at], Arc::new(poly), Ordinal::FIRST);
                }
                // A model has no room for `t`.
                (Definition::Linear(_), None) => {
                    let form = self.value(at).exact_form(ring, unknowns[at], watch)?;
                    model.set_root(unknowns[at], Arc::new(form.poly), form.ordinal);
                }
            }
        }
        Ok(model)
    }
}

struct Signs<'a> {
    representation: &'a Representation,
    /// For the polynomials that intervals did not settle: in a ring of one variable, and laid out for a point.
    substituted: FxHashMap<Arc<Poly>, (Poly, Prepared)>,
}

impl Signs<'_> {
    fn holds(&mut self, formula: &Formula, point: &RealPoint, watch: &Watch) -> Result<bool> {
        let settled = formula.try_map_atoms(|atom| {
            self.sign(&atom.poly, point, watch).map(|sign| Formula::Const(atom.relation.holds(sign)))
        })?;
        Ok(settled == Formula::Const(true))
    }

    fn sign(&mut self, poly: &Arc<Poly>, point: &RealPoint, watch: &Watch) -> Result<Sign> {
        watch.spend(2.0 + poly.term_count() as f64)?;
        watch.check()?;
        let sides: Vec<_> = point.values.iter().map(Point::interval).collect();
        if let Some(sign) = Prepared::new(Poly::clone(poly)).interval_on(&sides)?.strict_sign()
            && !watch.forces(Rare::Arb)
        {
            return Ok(sign);
        }
        if !self.substituted.contains_key(poly) {
            let mut value = self.representation.substituted(poly, watch)?;
            // An even power of the denominator keeps the sign.
            if poly.total_degree() % 2 == 1 {
                value = value.dense_product(&self.representation.denominator, watch)?;
            }
            let prepared = Prepared::new(value.renamed(2, |_| 0));
            self.substituted.insert(poly.clone(), (value, prepared));
        }
        let (value, prepared) = &self.substituted[poly];
        if value.is_multiple_of(&point.component.minimal.poly.renamed(1, |_| 0), watch)? {
            return Ok(Sign::Zero);
        }
        point.root.nonzero_sign(prepared, watch)
    }
}
