//! Sums that show some relations to contradict each other: Farkas's lemma, with a product or with evident signs.

use std::sync::Arc;

use indexmap::IndexMap;
use rug::{Integer, Rational};
use rustc_hash::FxBuildHasher;

use super::proof::{Formulas, Powers, Summand};
use crate::algebra::{Poly, Sign};
use crate::control::Watch;
use crate::error::Result;
use crate::problem::{Relation, Wire};

/// Supposed relations: each polynomial, with the signs that are left to it.
pub(super) struct Premises(IndexMap<Arc<Poly>, Relation, FxBuildHasher>);

/// A product that a sum may have, and its signs.
struct Generator {
    powers: Powers,
    value: Poly,
    signs: Relation,
}

impl Premises {
    /// What the atoms among these true literals say.
    pub fn new(formulas: &Formulas, literals: impl IntoIterator<Item = Wire>) -> Self {
        let mut premises = IndexMap::default();
        for (poly, relation) in literals.into_iter().filter_map(|literal| formulas.relation(literal)) {
            let signs = premises.entry(poly).or_insert(Relation::ALWAYS);
            *signs = signs.and(relation);
        }
        Self(premises)
    }

    /// A sum that the premises would make positive, though it is zero. It is sought only in the ways that suit
    /// a conflict of the simplex method or a fact about one product.
    pub fn contradiction(&self, watch: &Watch) -> Result<Option<Vec<Summand>>> {
        for (poly, &signs) in &self.0 {
            if signs == Relation::NEVER {
                return Ok(Some([1, -1].map(|sign| Summand::new(sign, [(poly.clone(), 1)])).into()));
            }
            if let Some(sum) =
                self.by_a_zero_factor(poly, signs).or_else(|| self.by_evident_signs(poly, signs))
            {
                return Ok(Some(sum));
            }
        }
        let single = |(poly, &signs): (&Arc<Poly>, &Relation)| Generator {
            powers: vec![(poly.clone(), 1)],
            value: (**poly).clone(),
            signs,
        };
        let singles: Vec<_> = self.0.iter().map(single).collect();
        if let Some(sum) = combination(&singles.iter().collect::<Vec<_>>(), watch)? {
            return Ok(Some(sum));
        }
        if singles.len() > 3 {
            return Ok(None);
        }
        for (at, a) in singles.iter().enumerate() {
            for (other, b) in singles[..=at].iter().enumerate() {
                let product = Generator {
                    powers: [&a.powers[..], &b.powers[..]].concat(),
                    value: a.value.product(&b.value, watch)?,
                    signs: if at == other { square(a.signs) } else { times(a.signs, b.signs) },
                };
                let rest = singles.iter().enumerate().filter(|&(place, _)| place != at && place != other);
                let generators: Vec<_> = rest.map(|(_, single)| single).chain([&product]).collect();
                if let Some(sum) = combination(&generators, watch)? {
                    return Ok(Some(sum));
                }
            }
        }
        Ok(None)
    }

    /// For a polynomial that is supposed not to be zero, though one that divides it is.
    fn by_a_zero_factor(&self, poly: &Arc<Poly>, signs: Relation) -> Option<Vec<Summand>> {
        if signs.holds(Sign::Zero) || self.0.len() > 3 {
            return None;
        }
        let mut zeros = self.0.iter().filter(|(_, signs)| **signs == Relation::EQUAL);
        let (zero, quotient) = zeros.find_map(|(zero, _)| Some((zero, poly.quotient(zero)?)))?;
        let multiple = [(poly.clone(), 1), (zero.clone(), 1), (Arc::new(quotient), 1)];
        Some(vec![Summand::new(1, [(poly.clone(), 2)]), Summand::new(-1, multiple)])
    }

    /// For a polynomial whose terms all have one sign, by the signs of the variables, that it is supposed not to have.
    pub fn by_evident_signs(&self, poly: &Arc<Poly>, signs: Relation) -> Option<Vec<Summand>> {
        let ring = poly.variables();
        let mut variables = vec![None; ring];
        for variable in poly.support() {
            let own = Arc::new(Poly::variable(ring, variable));
            let signs = self.0.get(&own).copied().unwrap_or(Relation::ALWAYS);
            variables[variable] = Some((own, signs));
        }
        let mut total = Relation::EQUAL;
        for term in 0..poly.term_count() {
            let mut own = Relation::only(poly.term_sign(term));
            for (variable, power) in poly.term_powers(term) {
                let signs = variables[variable].as_ref()?.1;
                own = times(own, if power % 2 == 0 { square(signs) } else { signs });
            }
            total = plus(total, own)?;
        }
        if total.and(signs) != Relation::NEVER || signs == Relation::UNEQUAL || total == Relation::NEVER {
            return None;
        }
        let is_negative = total.holds(Sign::Negative) || signs.holds(Sign::Positive);
        let sign = if is_negative { -1 } else { 1 };
        let term = |term| {
            let powers = poly
                .term_powers(term)
                .filter_map(|(at, power)| Some((variables[at].as_ref()?.0.clone(), power)));
            Summand::new(poly.term_coefficient(term) * sign, powers)
        };
        Some((0..poly.term_count()).map(term).chain([Summand::new(-sign, [(poly.clone(), 1)])]).collect())
    }
}

const SIGNS: [Sign; 3] = [Sign::Negative, Sign::Zero, Sign::Positive];

fn each(signs: Relation) -> impl Iterator<Item = Sign> + Clone {
    SIGNS.into_iter().filter(move |&sign| signs.holds(sign))
}

fn times(a: Relation, b: Relation) -> Relation {
    each(a).flat_map(|s| each(b).map(move |t| Relation::only(s * t))).fold(Relation::NEVER, Relation::or)
}

fn square(signs: Relation) -> Relation {
    each(signs).map(|sign| Relation::only(sign * sign)).fold(Relation::NEVER, Relation::or)
}

/// The signs of a sum, unless its parts may cancel.
fn plus(a: Relation, b: Relation) -> Option<Relation> {
    let nonzero = a.or(b).and(Relation::UNEQUAL);
    (nonzero != Relation::UNEQUAL).then(|| nonzero.or(a.and(b).and(Relation::EQUAL)))
}

/// Looks for multiples of the generators, and a number, that make a contradictory sum. It tries only the first
/// dependence among the generators, which is the only one if none of them is needless.
fn combination(generators: &[&Generator], watch: &Watch) -> Result<Option<Vec<Summand>>> {
    let Some(weights) = dependence(generators, watch)? else { return Ok(None) };
    let scale = weights.iter().fold(Integer::from(1), |scale, weight| scale.lcm(weight.denom()));
    let weights: Vec<_> = weights.into_iter().map(|weight| (weight * &scale).into_numer_denom().0).collect();
    let mut total = Poly::zero(generators[0].value.variables());
    for (generator, weight) in generators.iter().zip(&weights) {
        total = &total + &generator.value.scaled(weight);
    }
    let Some(constant) = total.as_constant() else { return Ok(None) };
    let mut terms: Vec<_> =
        generators.iter().zip(weights).map(|(own, weight)| (weight, &own.powers[..], own.signs)).collect();
    terms.push((-constant, &[], Relation::GREATER));
    terms.retain(|(weight, ..)| !weight.is_zero());
    let mut signs = Some(Relation::EQUAL);
    for (weight, _, own) in &terms {
        signs = signs.and_then(|signs| plus(signs, own.times(weight.cmp0().into())));
    }
    let Some(sign @ (Sign::Negative | Sign::Positive)) = signs.and_then(Relation::single) else {
        return Ok(None);
    };
    Ok(Some(
        terms
            .into_iter()
            .map(|(weight, powers, _)| Summand::new(weight * sign as i32, powers.to_vec()))
            .collect(),
    ))
}

/// Weights, not all zero, with which the generators add up to a number. By Gaussian elimination.
fn dependence(generators: &[&Generator], watch: &Watch) -> Result<Option<Vec<Rational>>> {
    /// A combination of the generators, without its constant term.
    struct Row {
        value: Poly,
        weights: Vec<Rational>,
    }
    let mut rows: IndexMap<_, Row, FxBuildHasher> = IndexMap::default();
    for (at, generator) in generators.iter().enumerate() {
        let mut row =
            Row { value: generator.value.clone(), weights: vec![Rational::new(); generators.len()] };
        row.weights[at] = 1.into();
        // The constant is the last term of any polynomial, so it is a first term only when no other is left.
        while !row.value.is_constant() {
            watch.poll()?;
            let Some(pivot) = rows.get(&row.value.term_exponents(0)) else { break };
            let (own, other) = (row.value.term_coefficient(0), pivot.value.term_coefficient(0));
            let value = &row.value.scaled(&other) - &pivot.value.scaled(&own);
            let content = value.content().max(1.into());
            row.value = value.divided(&content);
            for (weight, theirs) in row.weights.iter_mut().zip(&pivot.weights) {
                *weight = (Rational::from(&*weight * &other) - Rational::from(theirs * &own)) / &content;
            }
        }
        if row.value.is_constant() {
            return Ok(Some(row.weights));
        }
        rows.insert(row.value.term_exponents(0), row);
    }
    Ok(None)
}
