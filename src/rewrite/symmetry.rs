//! "Without loss of generality": fixing a variable by a symmetry of the formula.
//!
//! A vector field `D` keeps the sign of `p` along its flow if `D p` is a multiple of `p`, plus a combination
//! of the equations that stand around it. That is a linear condition on `D`. It is solved for translations,
//! rotations and scalings of the bound variables, which Iwane and Anai (2017) showed to matter in geometry.

use rustc_hash::FxHashMap;

use super::linear::equations;
use crate::algebra::{Exponents, Poly};
use crate::control::{Watch, with_stack};
use crate::error::Result;
use crate::problem::{Formula, Relation};

/// How fast each variable moves. Those that are missing stay.
type Field = Vec<(usize, Poly)>;

/// Cases such that if some values of the `bound` variables satisfy the formula, then some satisfy it and a
/// case too. Each case has a linear equation. `None` if no symmetry is found.
pub(crate) fn normal_positions(
    formula: &Formula,
    bound: &[usize],
    watch: &Watch,
) -> Result<Option<Vec<Formula>>> {
    let Some(ring) = formula.ring().filter(|_| !formula.has_root()) else { return Ok(None) };
    // Each variable that may move, with the quantifiers that bind it. The outer ones come first.
    let mut moving: Vec<_> = bound.iter().map(|&variable| (variable, Vec::new())).collect();
    let weight = |variable: usize| {
        let has = formula.atoms().filter(|atom| atom.poly.degree(variable) > 0);
        has.map(|atom| atom.poly.degree(variable) * atom.poly.term_count()).sum::<usize>()
    };
    watch.spend((bound.len() * formula.atom_count()) as f64 / 4.0)?;
    moving.sort_by_cached_key(|&(variable, _)| std::cmp::Reverse(weight(variable)));
    for (number, node) in formula.nodes().enumerate() {
        let Formula::Quantified(_, inner, _) = node else { continue };
        for &variable in inner {
            match moving.iter_mut().find(|known| known.0 == variable) {
                Some((_, binders)) => binders.push(number),
                None => moving.push((variable, vec![number])),
            }
        }
    }
    let outer: Vec<_> = moving[..bound.len()].iter().map(|&(variable, _)| variable).collect();
    let x = |variable| Poly::variable(ring, variable);
    let equal = |poly| Formula::atom(poly, Relation::EQUAL);
    let is_moved = |fields: &[Field], variable| fields.iter().flatten().any(|&(moved, _)| moved == variable);

    let shifts = moving.iter().map(|&(variable, _)| vec![(variable, Poly::one(ring))]);
    let shifts = invariant(formula, shifts.collect(), watch)?;
    if let Some(&variable) = outer.iter().find(|&&variable| is_moved(&shifts, variable)) {
        return Ok(Some(vec![equal(x(variable))]));
    }

    // The group is compact, so a variable has a greatest value on each orbit.
    watch.spend(moving.len().pow(2) as f64)?;
    let pairs = moving.iter().enumerate().flat_map(|(at, a)| moving[..at].iter().map(move |b| (a, b)));
    let turns = pairs.filter(|(a, b)| a.1 == b.1).map(|(a, b)| vec![(a.0, x(b.0)), (b.0, -&x(a.0))]);
    let turns = invariant(formula, turns.collect(), watch)?;
    if let Some(&variable) = outer.iter().find(|&&variable| is_moved(&turns, variable)) {
        let greatest = |field: &Field| {
            let speed = applied(field, &x(variable));
            Formula::and([Formula::atom(applied(field, &speed), Relation::AT_MOST), equal(speed)])
        };
        return Ok(Some(vec![Formula::and(turns.iter().map(greatest))]));
    }

    let scalings = moving.iter().map(|&(variable, _)| vec![(variable, x(variable))]);
    let scalings = invariant(formula, scalings.collect(), watch)?;
    let signs = |variable: usize| {
        let stated = formula
            .conjuncts()
            .iter()
            .filter(|part| matches!(part, Formula::Atom(_)))
            .flat_map(Formula::atoms);
        stated
            .filter(|atom| *atom.poly == x(variable))
            .fold(Relation::ALWAYS, |all, atom| all.and(atom.relation))
    };
    let values =
        |variable| [1, -1, 0].into_iter().filter(move |&value| signs(variable).holds(value.cmp(&0).into()));
    let scaled = outer.iter().copied().filter(|&variable| is_moved(&scalings, variable));
    Ok(scaled.min_by_key(|&variable| values(variable).count()).map(|variable| {
        values(variable).map(|value: i32| equal(Poly::with_root(ring, variable, &value.into()))).collect()
    }))
}

fn applied(field: &Field, poly: &Poly) -> Poly {
    let parts = field.iter().filter(|(variable, _)| poly.degree(*variable) > 0);
    parts.fold(Poly::zero(poly.variables()), |sum, (variable, speed)| {
        &sum + &(speed * &poly.derivative(*variable))
    })
}

/// A basis of the combinations of the `fields` whose flows keep the formula's truth.
fn invariant(formula: &Formula, mut fields: Vec<Field>, watch: &Watch) -> Result<Vec<Field>> {
    restrict(formula, &Echelon::default(), &mut fields, watch)?;
    Ok(fields)
}

fn restrict(formula: &Formula, around: &Echelon, fields: &mut Vec<Field>, watch: &Watch) -> Result<()> {
    if fields.is_empty() {
        return Ok(());
    }
    match formula {
        Formula::Const(_) => Ok(()),
        Formula::Or(_) => restrict(&formula.negated(), around, fields, watch),
        Formula::Quantified(_, bound, body) => restrict(body, &around.without(bound), fields, watch),
        Formula::And(parts) => {
            let mut span = around.clone();
            for equation in equations(formula) {
                span.insert(Poly::clone(&equation.poly), Field::new(), watch)?;
            }
            parts.iter().try_for_each(|part| with_stack(|| restrict(part, &span, fields, watch)))
        }
        Formula::Atom(atom) => {
            let mut span = around.clone();
            span.insert(Poly::clone(&atom.poly), Field::new(), watch)?;
            for field in std::mem::take(fields) {
                watch.spend(field.len() as f64 * (0.3 + atom.poly.term_count() as f64 / 10.0))?;
                fields.extend(span.insert(applied(&field, &atom.poly), field, watch)?);
            }
            Ok(())
        }
    }
}

/// Polynomials with distinct first monomials, each with the field whose image it is, up to the equations.
#[derive(Clone, Default)]
struct Echelon(FxHashMap<Exponents, std::sync::Arc<(Poly, Field)>>);

impl Echelon {
    fn without(&self, bound: &[usize]) -> Self {
        let mut rows = self.0.clone();
        rows.retain(|_, row| bound.iter().all(|&variable| row.0.degree(variable) == 0));
        Self(rows)
    }

    /// Adds a row, or gives what is left of its field if the polynomial is a combination of the others.
    fn insert(&mut self, mut poly: Poly, mut field: Field, watch: &Watch) -> Result<Option<Field>> {
        while !poly.is_zero() {
            let first = poly.term_exponents(0);
            let Some((pivot, source)) = self.0.get(&first).map(|row| &**row) else {
                self.0.insert(first, (poly, field).into());
                return Ok(None);
            };
            let words = 1.0 + poly.coefficient_bits() as f64 / 64.0;
            watch.spend(words * (1 + field.len() + source.len() + poly.term_count() / 10) as f64)?;
            let (own, other) = (pivot.term_coefficient(0), -poly.term_coefficient(0));
            let common = own.clone().gcd(&other);
            let (own, other) = (own / &common, other / &common);
            poly = &poly.scaled(&own) + &pivot.scaled(&other);
            field.iter_mut().for_each(|(_, speed)| *speed = speed.scaled(&own));
            for (variable, speed) in source {
                match field.iter_mut().find(|known| known.0 == *variable) {
                    Some((_, known)) => *known = &*known + &speed.scaled(&other),
                    None => field.push((*variable, speed.scaled(&other))),
                }
            }
            field.retain(|(_, speed)| !speed.is_zero());
        }
        Ok(Some(field))
    }
}
