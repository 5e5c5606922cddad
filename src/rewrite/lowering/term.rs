//! Terms as they were written. Nothing cancels here, so that no pole or edge of a domain is lost.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use rug::{Integer, Rational};

use crate::algebra::Poly;
use crate::error::{Error, Result};
use crate::problem::{Builder, Formula, Fraction};

/// What one operation costs, with the allocator's share.
const OPERATION_BYTES: f64 = 256.0;

/// A real term. Copies share their parts.
#[derive(Clone)]
pub(crate) enum Term {
    Polynomial(Fraction),
    Compound(Rc<Compound>),
}

pub(crate) struct Compound {
    pub(super) operation: Operation,
    pub(super) operands: Vec<Term>,
    depth: usize,
    /// The free variables, and those of them that the term is not a polynomial in.
    variables: Vec<usize>,
    enclosed: Vec<usize>,
}

pub(super) enum Operation {
    Sum,
    Product,
    Power(u32),
    Inverse,
    /// The real root of this prime degree.
    Radical(u32),
    Abs,
    Sign,
    Max,
    /// The first operand where the condition holds, and the second elsewhere.
    Choice(Formula),
    Root {
        variable: usize,
        index: u32,
    },
}

/// Polynomials are compared by value, and other terms by identity.
impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Polynomial(a), Self::Polynomial(b)) => a == b,
            (Self::Compound(a), Self::Compound(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Polynomial(poly) => poly.hash(state),
            Self::Compound(compound) => Rc::as_ptr(compound).hash(state),
        }
    }
}

impl From<Fraction> for Term {
    fn from(poly: Fraction) -> Self {
        Self::Polynomial(poly)
    }
}

impl Term {
    pub fn constant(builder: &mut Builder, value: impl Into<Rational>) -> Result<Self> {
        builder.constant(value.into()).map(Self::Polynomial)
    }

    /// The term that has no value anywhere.
    pub fn undefined(builder: &mut Builder) -> Result<Self> {
        let zero = Self::constant(builder, 0)?;
        Self::apply(builder, Operation::Inverse, vec![zero])
    }

    pub fn as_polynomial(&self) -> Option<&Fraction> {
        if let Self::Polynomial(poly) = self { Some(poly) } else { None }
    }

    pub fn as_constant(&self) -> Option<Rational> {
        self.as_polynomial()?.as_constant()
    }

    /// The free variables, in ascending order.
    pub fn variables(&self) -> Vec<usize> {
        match self {
            Self::Polynomial(poly) => poly.numerator.support().collect(),
            Self::Compound(compound) => compound.variables.clone(),
        }
    }

    /// The condition and the two branches, if the term is a conditional.
    pub fn as_choice(&self) -> Option<(&Formula, &Self, &Self)> {
        match self.as_compound()? {
            Compound { operation: Operation::Choice(condition), operands, .. } => {
                Some((condition, &operands[0], &operands[1]))
            }
            _ => None,
        }
    }

    /// How deeply its operations nest, not counting those inside a polynomial.
    pub fn depth(&self) -> usize {
        self.as_compound().map_or(0, |compound| compound.depth)
    }

    /// Zero, wherever this term is defined.
    pub fn zero_where_defined(&self, builder: &mut Builder) -> Result<Self> {
        Self::constant(builder, 0)?.multiply(builder, self)
    }

    /// Whether the term is a polynomial in `variable`, with any terms for coefficients.
    pub fn is_polynomial_in(&self, variable: usize) -> bool {
        self.as_compound().is_none_or(|compound| !compound.enclosed.contains(&variable))
    }

    fn as_compound(&self) -> Option<&Compound> {
        if let Self::Compound(compound) = self { Some(compound) } else { None }
    }

    fn apply(builder: &mut Builder, operation: Operation, operands: Vec<Self>) -> Result<Self> {
        let inner = || operands.iter().filter_map(Self::as_compound);
        let depth = 1 + inner().map(|compound| compound.depth).max().unwrap_or(0);
        Builder::check_nesting(depth)?;
        let mut variables: Vec<_> = operands.iter().flat_map(Self::variables).collect();
        match &operation {
            Operation::Choice(condition) => variables.extend(condition.free_variables()),
            Operation::Root { variable, .. } => variables.retain(|other| other != variable),
            _ => {}
        }
        let mut enclosed = match operation {
            Operation::Sum | Operation::Product | Operation::Power(_) => {
                inner().flat_map(|compound| compound.enclosed.iter().copied()).collect()
            }
            _ => variables.clone(),
        };
        for list in [&mut variables, &mut enclosed] {
            list.sort_unstable();
            list.dedup();
            list.shrink_to_fit();
        }
        builder.charge(OPERATION_BYTES + 16.0 * variables.len() as f64, 0.0)?;
        Ok(Self::Compound(Rc::new(Compound { operation, operands, depth, variables, enclosed })))
    }

    pub fn sum(builder: &mut Builder, terms: impl IntoIterator<Item = Self>) -> Result<Self> {
        let (mut parts, mut others) = (Vec::new(), Vec::new());
        for term in terms {
            match term {
                Self::Polynomial(poly) => builder.accumulate(&mut parts, poly)?,
                compound => others.push(compound),
            }
        }
        let polynomial = Self::Polynomial(builder.total(parts)?);
        if others.is_empty() {
            return Ok(polynomial);
        }
        others.push(polynomial);
        Self::apply(builder, Operation::Sum, others)
    }

    pub fn negate(&self, builder: &mut Builder) -> Result<Self> {
        match self {
            Self::Polynomial(poly) => builder.negate(poly).map(Self::Polynomial),
            _ => Self::constant(builder, -1)?.multiply(builder, self),
        }
    }

    pub fn multiply(&self, builder: &mut Builder, other: &Self) -> Result<Self> {
        match (self, other) {
            (Self::Polynomial(a), Self::Polynomial(b)) => builder.multiply(a, b).map(Self::Polynomial),
            _ => Self::apply(builder, Operation::Product, vec![self.clone(), other.clone()]),
        }
    }

    pub fn divide(&self, builder: &mut Builder, divisor: &Self) -> Result<Self> {
        let inverse = divisor.inverse(builder)?;
        self.multiply(builder, &inverse)
    }

    fn inverse(&self, builder: &mut Builder) -> Result<Self> {
        match self.as_constant().filter(|value| !value.is_zero()) {
            Some(value) => Self::constant(builder, value.recip()),
            None => Self::apply(builder, Operation::Inverse, vec![self.clone()]),
        }
    }

    /// With the exponent `p/q` in lowest terms, the real `q`-th root to the power `p`.
    pub fn power(&self, builder: &mut Builder, exponent: &Rational) -> Result<Self> {
        Builder::check_degree(exponent.denom().to_f64())?;
        let (mut base, mut degree, mut prime) = (self.clone(), exponent.denom().to_u32_wrapping(), 2);
        while degree > 1 {
            if degree % prime == 0 {
                (base, degree) = (base.radical(builder, prime)?, degree / prime);
            } else {
                prime += 1;
            }
        }
        if *exponent < 0 {
            base = base.inverse(builder)?;
        }
        match (exponent.numer().clone().abs(), base) {
            (power, base) if power == 1 => Ok(base),
            (power, Self::Polynomial(poly)) => {
                let power = builder.constant(power.into())?;
                builder.power(&poly, &power).map(Self::Polynomial)
            }
            (power, base) => {
                Builder::check_degree(power.to_f64())?;
                Self::apply(builder, Operation::Power(power.to_u32_wrapping()), vec![base])
            }
        }
    }

    fn radical(self, builder: &mut Builder, prime: u32) -> Result<Self> {
        let exact = |value: &Integer| {
            let (root, rest) = value.clone().root_rem(Integer::new(), prime);
            rest.is_zero().then_some(root)
        };
        let real = self.as_constant().filter(|value| prime > 2 || *value >= 0);
        match real.and_then(|value| exact(value.numer()).zip(exact(value.denom()))) {
            Some(root) => Self::constant(builder, root),
            None => Self::apply(builder, Operation::Radical(prime), vec![self]),
        }
    }

    pub fn abs(self, builder: &mut Builder) -> Result<Self> {
        match self.as_constant() {
            Some(value) => Self::constant(builder, value.abs()),
            None => Self::apply(builder, Operation::Abs, vec![self]),
        }
    }

    pub fn sign(self, builder: &mut Builder) -> Result<Self> {
        match self.as_constant() {
            Some(value) => Self::constant(builder, value.cmp0() as i32),
            None => Self::apply(builder, Operation::Sign, vec![self]),
        }
    }

    pub fn max(self, builder: &mut Builder, other: Self) -> Result<Self> {
        match self.as_constant().zip(other.as_constant()) {
            Some((a, b)) => Self::constant(builder, a.max(b)),
            None => Self::apply(builder, Operation::Max, vec![self, other]),
        }
    }

    /// `then` where `condition` holds, and `otherwise` elsewhere.
    pub fn choice(builder: &mut Builder, condition: Formula, then: Self, otherwise: Self) -> Result<Self> {
        match condition {
            Formula::Const(holds) => Ok(if holds { then } else { otherwise }),
            _ => Self::apply(builder, Operation::Choice(condition), vec![then, otherwise]),
        }
    }

    /// Distinct real root number `index`, from 1 upwards, of this term as a polynomial in `variable`.
    pub fn root(self, builder: &mut Builder, variable: usize, index: u32) -> Result<Self> {
        if !self.is_polynomial_in(variable) {
            return Err(Error::invalid(
                "a root needs a polynomial in its variable, but here that stands in a root, a divisor or a function",
            ));
        }
        Self::apply(builder, Operation::Root { variable, index }, vec![self])
    }

    /// The value of `poly` with this term for `variable`.
    pub fn substituted(&self, builder: &mut Builder, poly: &Poly, variable: usize) -> Result<Self> {
        let mut terms = Vec::new();
        for (power, coefficient) in poly.coefficients(variable).into_iter().enumerate() {
            let power = self.power(builder, &power.into())?;
            terms.push(Self::from(builder.adopt(coefficient)?).multiply(builder, &power)?);
        }
        Self::sum(builder, terms)
    }
}
