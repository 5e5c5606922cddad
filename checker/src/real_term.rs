//! The value of a term of sort `Real`: a polynomial with rational coefficients, or an `ite` of such values.

use std::rc::Rc;

use crate::{Charge, Int, Literal, MAX_NESTING, Poly, Result, afford, at_most};

/// In lowest terms, with a positive denominator.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Fraction {
    pub numerator: Poly,
    denominator: Int,
}

impl From<Poly> for Fraction {
    fn from(numerator: Poly) -> Fraction {
        Fraction { numerator, denominator: Int::ONE }
    }
}

impl Fraction {
    /// The denominator is not zero.
    pub fn new(numerator: Poly, denominator: Int) -> Result<Fraction> {
        if denominator == Int::ONE {
            return Ok(numerator.bounded()?.into());
        }
        let common = numerator.content().gcd(&denominator);
        let common = if denominator.sign().is_lt() { -&common } else { common };
        let denominator = Poly::number(denominator.over(&common)).bounded()?.first_coefficient();
        Ok(Fraction { numerator: numerator.over(&common).also_counting(&denominator).bounded()?, denominator })
    }

    pub fn sum(parts: Vec<Fraction>) -> Result<Fraction> {
        let mut common = Int::ONE;
        for Fraction { denominator, .. } in parts.iter().filter(|part| part.denominator != Int::ONE) {
            let multiple = &common * &denominator.over(&common.gcd(denominator));
            common = Poly::number(multiple).bounded()?.first_coefficient();
        }
        let scaled = parts.into_iter().map(|part| part.numerator.scaled(&common.over(&part.denominator)));
        Fraction::new(Poly::sum(scaled.collect::<Result<Vec<_>>>()?), common)
    }

    pub fn negated(self) -> Fraction {
        Fraction { numerator: self.numerator.negated(), ..self }
    }

    pub fn minus(&self, other: &Fraction) -> Result<Fraction> {
        Fraction::sum(vec![self.clone(), other.clone().negated()])
    }

    pub fn times(&self, other: &Fraction) -> Result<Fraction> {
        Fraction::new(self.numerator.times(&other.numerator)?, &self.denominator * &other.denominator)
    }

    /// The quotient, if the divisor is a number that is not zero.
    pub fn over(&self, divisor: &Fraction) -> Result<Option<Fraction>> {
        if !divisor.numerator.is_number() || divisor.numerator.is_zero() {
            return Ok(None);
        }
        let inverse = Fraction::new(Poly::number(divisor.denominator.clone()), divisor.numerator.first_coefficient())?;
        self.times(&inverse).map(Some)
    }
}

#[derive(Clone)]
pub enum RealTerm {
    Plain(Rc<Fraction>),
    Ite(Rc<Ite>),
}

pub struct Ite {
    pub condition: Literal,
    pub then: RealTerm,
    pub otherwise: RealTerm,
    depth: usize,
    _charge: Charge,
}

impl From<Fraction> for RealTerm {
    fn from(fraction: Fraction) -> RealTerm {
        RealTerm::Plain(Rc::new(fraction))
    }
}

impl RealTerm {
    pub fn ite(condition: Literal, then: RealTerm, otherwise: RealTerm) -> Result<RealTerm> {
        let depth = |term: &RealTerm| if let RealTerm::Ite(ite) = term { ite.depth } else { 0 };
        let depth = 1 + depth(&then).max(depth(&otherwise));
        at_most(depth, MAX_NESTING, "the nesting of ite")?;
        afford(0)?;
        Ok(RealTerm::Ite(Rc::new(Ite { condition, then, otherwise, depth, _charge: Charge::new(96) })))
    }
}
