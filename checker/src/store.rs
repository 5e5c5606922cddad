//! Polynomials up to a nonzero multiple, each kept once, with what has been computed of them.

use rustc_hash::FxHashMap;
use std::rc::Rc;

use crate::{Charge, Int, Poly, Refusal, Result, Variable, discriminant, resultant};

/// Stands for the multiple whose coefficients are coprime, with the first one positive. Products of such are such.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PolyId(u32);

/// A polynomial itself: a number times a stored one.
#[derive(Clone)]
pub struct Multiple {
    pub number: Int,
    pub poly: PolyId,
}

/// Polynomials with positive exponents.
pub type Factors = Rc<[(PolyId, u32)]>;

/// What is computed from a polynomial in some variable.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Derived {
    LeadingCoefficient,
    WithoutLeadingTerm,
    Derivative,
    Discriminant,
    ResultantWith(PolyId),
}

struct Entry {
    poly: Rc<Poly>,
    is_definite: bool,
    factors: Option<Factors>,
}

#[derive(Default)]
pub struct Store {
    entries: Vec<Entry>,
    ids: FxHashMap<Rc<Poly>, PolyId>,
    derived: FxHashMap<(Derived, PolyId, Variable), PolyId>,
    /// The number in the first name of each, for messages.
    pub names: FxHashMap<PolyId, usize>,
    charge: Charge,
}

/// All exponents are even, all coefficients have one sign, and there is a constant term.
fn is_definite(p: &Poly) -> bool {
    let mut terms = p.terms().iter();
    terms.all(|(powers, number)| number.sign() == p.first_sign() && powers.iter().all(|power| power.1 % 2 == 0))
        && p.terms().last().is_some_and(|term| term.0.is_empty())
}

impl Store {
    pub fn insert(&mut self, p: Poly) -> Multiple {
        let number = p.content();
        let poly = *self.ids.entry(Rc::new(p.over(&number))).or_insert_with_key(|poly| {
            self.charge.add(128 + 8 * poly.degrees().len());
            self.entries.push(Entry { poly: poly.clone(), is_definite: is_definite(poly), factors: None });
            PolyId(self.entries.len() as u32 - 1)
        });
        Multiple { number, poly }
    }

    pub fn get(&self, p: PolyId) -> &Poly {
        &self.entries[p.0 as usize].poly
    }

    pub fn about(&self, p: PolyId, refusal: Refusal) -> Refusal {
        refusal.at(self.names.get(&p).map_or_else(String::new, |name| format!("p{name}")))
    }

    /// If so, it is positive everywhere. A number other than zero is definite.
    pub fn is_definite(&self, p: PolyId) -> bool {
        self.entries[p.0 as usize].is_definite
    }

    pub fn product(&self, factors: &[(PolyId, u32)]) -> Result<Poly> {
        match factors {
            [] => Ok(Poly::number(Int::ONE)),
            [(p, exponent)] => self.get(*p).power(*exponent),
            _ => {
                let (first, second) = factors.split_at(factors.len() / 2);
                self.product(first)?.times(&self.product(second)?)
            }
        }
    }

    /// Multiplies them out, and notes that the product has them.
    pub fn declare_factors(&mut self, factors: Factors) -> Result<()> {
        let product = self.insert(self.product(&factors)?).poly;
        self.charge.add(32 + 8 * factors.len());
        self.entries[product.0 as usize].factors = Some(factors);
        Ok(())
    }

    /// Their product is p. Until others are declared, p is its own one factor.
    pub fn factors(&self, p: PolyId) -> Factors {
        self.entries[p.0 as usize].factors.clone().unwrap_or_else(|| Rc::new([(p, 1)]))
    }

    pub fn derive(&mut self, what: Derived, p: PolyId, x: Variable) -> Result<PolyId> {
        if let Some(&known) = self.derived.get(&(what, p, x)) {
            return Ok(known);
        }
        let poly = self.get(p);
        let result = match what {
            Derived::LeadingCoefficient => poly.coefficients(x).pop().unwrap_or_default(),
            Derived::WithoutLeadingTerm => {
                let mut coefficients = poly.coefficients(x);
                coefficients.pop();
                Poly::from_coefficients(coefficients, x)
            }
            Derived::Derivative => poly.derivative(x),
            Derived::Discriminant => discriminant(poly, x)?,
            Derived::ResultantWith(q) => resultant(poly, self.get(q), x)?,
        };
        let result = self.insert(result.bounded()?).poly;
        self.charge.add(64);
        self.derived.insert((what, p, x), result);
        Ok(result)
    }

    pub fn resultant(&mut self, p: PolyId, q: PolyId, x: Variable) -> Result<PolyId> {
        self.derive(Derived::ResultantWith(p.max(q)), p.min(q), x)
    }
}
