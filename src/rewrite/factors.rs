//! The factors of polynomials, found once, and the arithmetic that keeps within an effort.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::region::Region;
use crate::algebra::{Poly, Sign};
use crate::control::Watch;
use crate::error::{Error, Result};
use crate::problem::{Formula, MAX_DEGREE, Relation};

/// A polynomial and its exponent.
type Power = (Arc<Poly>, u32);

/// Larger polynomials are not tested for being sums of squares.
const MAX_SQUARE_TERMS: usize = 64;

pub(super) type Factors = Arc<[(Arc<Poly>, u32)]>;

/// A product that is charged to the trial, and ends it if the degree could grow without bound.
pub(crate) fn times(a: &Poly, b: &Poly, watch: &Watch) -> Result<Poly> {
    let products = a.term_count() as f64 * b.term_count() as f64;
    let words = |poly: &Poly| 1.0 + poly.coefficient_bits() as f64 / 256.0;
    watch.spend(1.0 + products * words(a) * words(b) / 40.0)?;
    if a.total_degree() + b.total_degree() > MAX_DEGREE {
        return Err(Error::spent());
    }
    if products > 1000.0 {
        watch.afford(a.product_bytes(b), "a substitution")?;
        watch.check()?;
    }
    Ok(a * b)
}

#[derive(Clone, Default)]
pub(super) struct Factoring {
    factors: FxHashMap<Arc<Poly>, Factors>,
    zeros: FxHashMap<Arc<Poly>, Option<Formula>>,
}

impl Factoring {
    /// The irreducible factors that have real zeros, as far as is evident. The others are positive.
    pub fn of(&mut self, poly: &Arc<Poly>, watch: &Watch) -> Result<Factors> {
        if let Some(known) = self.factors.get(poly) {
            return Ok(known.clone());
        }
        let mut kept = Vec::new();
        for (factor, power) in poly.factors(watch)? {
            if !Region::default().has_no_zero(&factor, watch)? {
                let factor = Arc::new(factor);
                self.factors.insert(factor.clone(), [(factor.clone(), 1)].into());
                kept.push((factor, power));
            }
        }
        Ok(self.factors.entry(poly.clone()).insert_entry(kept.into()).get().clone())
    }

    /// Whether the polynomial is known to be its own only factor.
    pub fn is_factor(&self, poly: &Arc<Poly>) -> bool {
        self.factors.get(poly).is_some_and(|factors| matches!(&factors[..], [(factor, 1)] if factor == poly))
    }

    /// Multiplies out distinct factors that came from here, and remembers them.
    pub fn product(
        &mut self,
        ring: usize,
        factors: Vec<(Arc<Poly>, u32)>,
        watch: &Watch,
    ) -> Result<Arc<Poly>> {
        if let [(only, 1)] = &factors[..] {
            return Ok(only.clone());
        }
        let mut product = Poly::one(ring);
        for (factor, power) in &factors {
            for _ in 0..*power {
                watch.spend((product.term_count() * factor.term_count()) as f64 / 40.0)?;
                product = &product * factor;
            }
        }
        let product = Arc::new(product);
        self.factors.entry(product.clone()).or_insert_with(|| factors.into());
        Ok(product)
    }

    /// The sign of the first terms of the `parts` together, and the factors of their product with powers
    /// of 1 or 2, which keep its sign.
    pub fn merged(
        &mut self,
        parts: impl IntoIterator<Item = Power>,
        watch: &Watch,
    ) -> Result<(Sign, Vec<Power>)> {
        let (mut sign, mut merged) = (Sign::Positive, Vec::<Power>::new());
        for (part, outer) in parts {
            if part.is_zero() {
                return Ok((Sign::Zero, Vec::new()));
            }
            let own = part.leading_sign();
            sign = sign * if outer % 2 == 1 { own } else { own * own };
            for (factor, power) in self.of(&part, watch)?.iter() {
                let odd = outer & power & 1;
                match merged.iter_mut().find(|(known, _)| known == factor) {
                    Some((_, known)) => *known = 2 - (*known + odd) % 2,
                    None => merged.push((factor.clone(), 2 - odd)),
                }
            }
        }
        Ok((sign, merged))
    }

    /// The product of the `parts` in this relation to zero. Factoring them apart is far cheaper.
    pub fn atom(&mut self, parts: &[Arc<Poly>], relation: Relation, watch: &Watch) -> Result<Formula> {
        let (sign, factors) = self.merged(parts.iter().map(|part| (part.clone(), 1)), watch)?;
        if sign == Sign::Zero || factors.is_empty() {
            return Ok(Formula::Const(relation.holds(sign)));
        }
        if relation == relation.times(Sign::Negative) {
            let each = factors.into_iter().map(|(factor, _)| Formula::atom(factor, relation));
            return Ok(Formula::junction(!relation.holds(Sign::Zero), each));
        }
        Ok(Formula::atom(self.product(parts[0].variables(), factors, watch)?, relation.times(sign)))
    }

    /// If a factor is shown never to be negative, equations of lower degree for its zeros.
    pub fn zeros(&mut self, factor: &Arc<Poly>, watch: &Watch) -> Result<Option<Formula>> {
        let is_square = |term| factor.term_exponents(term).iter().all(|exponent| exponent % 2 == 0);
        if factor.term_count() > MAX_SQUARE_TERMS || !is_square(0) {
            return Ok(None);
        }
        if let Some(known) = self.zeros.get(factor) {
            return Ok(known.clone());
        }
        let zeros =
            if (0..factor.term_count()).all(|at| is_square(at) && factor.term_sign(at) == Sign::Positive) {
                let monomial = |term| Poly::from_terms(factor.variables(), [term]);
                Some(Formula::and(factor.terms().map(|term| Formula::atom(monomial(term), Relation::EQUAL))))
            } else {
                self.complete_square(factor, watch)?
            };
        Ok(self.zeros.entry(factor.clone()).or_insert(zeros).clone())
    }

    /// `4a (a x^2 + b x + c) = (2a x + b)^2 + (4ac - b^2)`, where `a` is positive.
    fn complete_square(&mut self, factor: &Poly, watch: &Watch) -> Result<Option<Formula>> {
        watch.spend(5.0 + factor.term_count() as f64)?;
        let suits = |&variable: &usize| {
            factor.degree(variable) == 2
                && Region::default().signs(&factor.coefficient(variable, 2)) == Relation::GREATER
        };
        let Some(variable) = factor.support().find(suits) else { return Ok(None) };
        let [c, b, a] = [0, 1, 2].map(|power| factor.coefficient(variable, power));
        let rest = Arc::new(&times(&a, &c, watch)?.scaled(&4.into()) - &times(&b, &b, watch)?);
        if rest.leading_sign() != Sign::Positive || rest.term_exponents(0).iter().any(|power| power % 2 == 1)
        {
            return Ok(None);
        }
        for (part, power) in self.of(&rest, watch)?.iter() {
            if power % 2 == 1 && self.zeros(part, watch)?.is_none() {
                return Ok(None);
            }
        }
        let equations = [Arc::new(factor.derivative(variable)), rest];
        Ok(Some(Formula::and(equations.map(|poly| Formula::atom(poly, Relation::EQUAL)))))
    }
}
