//! Roots of polynomials that can be written with real radicals, beyond the formula for a quadratic.

use rug::Integer;

use crate::algebra::{Ball, Enclosure, Poly, Sign};
use crate::control::Watch;
use crate::error::{Error, Result};
use crate::real::{Fibre, Point};

/// Squares of numbers up to this are looked for under a root.
const MAX_TRIAL_DIVISOR: u32 = 1000;

/// A polynomial whose coefficients are sums of square roots: each term is `sqrt(radicand) * poly / denominator`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Surd {
    /// The radicands are positive.
    pub terms: Vec<(Integer, Poly)>,
    /// Positive.
    pub denominator: Integer,
}

/// A surd, to which a real root of a positive constant surd may be added or from which it may be taken.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Radical {
    pub sum: Surd,
    pub nested: Option<Nested>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Nested {
    pub is_added: bool,
    pub degree: u32,
    pub radicand: Surd,
}

impl Surd {
    fn new(mut terms: Vec<(Integer, Poly)>, denominator: Integer) -> Self {
        terms.retain(|(_, poly)| !poly.is_zero());
        let mut common =
            terms.iter().fold(denominator.clone().abs(), |common, (_, poly)| common.gcd(&poly.content()));
        if denominator < 0 {
            common = -common;
        }
        let terms = terms.into_iter().map(|(radicand, poly)| (radicand, poly.divided(&common))).collect();
        Self { terms, denominator: denominator / common }
    }

    fn negated(&self) -> Self {
        Self::new(self.terms.clone(), -self.denominator.clone())
    }

    fn value(&self, point: &[Ball], bits: i64) -> Ball {
        let whole = |value: &Integer| Ball::from_rational(&value.into(), bits);
        let mut sum = Ball::exact(0.0);
        for (radicand, poly) in &self.terms {
            let root = whole(radicand).power(&Ball::exact(0.5), bits);
            for (term, mut product) in poly.term_balls().into_iter().enumerate() {
                for (variable, power) in poly.term_powers(term) {
                    product.mul(&point[variable].whole_power(power, bits), bits);
                }
                sum.add_product(&product, &root, bits);
            }
        }
        sum.over(&whole(&self.denominator), bits)
    }
}

impl Radical {
    /// The real roots in `variable`, which is the last, of an irreducible polynomial, or none if they have no such form.
    pub fn roots_of(poly: &Poly, variable: usize, watch: &Watch) -> Result<Vec<Self>> {
        let surds = surd_roots(poly, variable, watch)?;
        if surds.is_empty() && poly.is_univariate() {
            return nested_roots(poly, variable, watch);
        }
        Ok(surds.into_iter().map(|sum| Self { sum, nested: None }).collect())
    }

    /// Which root of the `fibre` it is over `base`, from 0. It must be a root of that polynomial.
    pub fn place(&self, fibre: &Fibre, base: &Point, watch: &Watch) -> Result<usize> {
        let mut bits = 64;
        loop {
            watch.check()?;
            let (mut point, mut near) = (Vec::new(), Vec::new());
            for variable in 0..base.len() {
                let own = base.at(variable);
                point.push(match own.last_root() {
                    Some(root) => root.ball(bits, watch)?,
                    None => Ball::from_rational(&own.last().given_rational().unwrap_or_default(), bits),
                });
            }
            let value = self.value(&point, bits);
            for (index, root) in fibre.roots().enumerate() {
                if root.ball(bits, watch)?.minus(&value, bits).strict_sign().is_none() {
                    near.push(index);
                }
            }
            match near[..] {
                [] => return Err(Error::internal("a radical is no root of its polynomial")),
                [only] => return Ok(only),
                _ => bits *= 2,
            }
        }
    }

    fn value(&self, point: &[Ball], bits: i64) -> Ball {
        let sum = self.sum.value(point, bits);
        let Some(Nested { is_added, degree, radicand }) = &self.nested else { return sum };
        let exponent = Ball::exact(1.0).over(&Ball::exact(f64::from(*degree)), bits);
        let root = radicand.value(point, bits).power(&exponent, bits);
        if *is_added { sum.plus(&root, bits) } else { sum.minus(&root, bits) }
    }

    /// In a ring of `variables` variables, with each variable `v` as `to(v)`.
    pub fn renamed(&self, variables: usize, to: impl Fn(usize) -> usize) -> Self {
        let mut renamed = self.clone();
        let inner = renamed.nested.iter_mut().flat_map(|nested| &mut nested.radicand.terms);
        renamed.sum.terms.iter_mut().chain(inner).for_each(|(_, poly)| *poly = poly.renamed(variables, &to));
        renamed
    }
}

/// With y = (t - shift) / scale, the polynomial is a multiple of a monic one in t that has no second term.
struct Depressed {
    /// In t, from the constant one up.
    coefficients: Vec<Poly>,
    shift: Poly,
    scale: Integer,
}

impl Depressed {
    /// `None` unless the leading coefficient is a number.
    fn new(poly: &Poly, variable: usize, watch: &Watch) -> Result<Option<Self>> {
        let (degree, ring) = (poly.degree(variable), poly.variables());
        let Some(lead) = poly.coefficient(variable, degree).as_constant() else { return Ok(None) };
        let (shift, scale) = (poly.coefficient(variable, degree - 1), Integer::from(&lead * degree));
        let numerator = &Poly::variable(ring, variable) - &shift;
        let composed = poly.compose(variable, &numerator, &Poly::constant(ring, &scale), watch)?;
        Ok(Some(Self { coefficients: composed.divided(&lead).coefficients(variable), shift, scale }))
    }
}

/// The roots, if they are polynomials with one or two square roots of numbers in their coefficients.
fn surd_roots(poly: &Poly, variable: usize, watch: &Watch) -> Result<Vec<Surd>> {
    let degree = poly.degree(variable);
    let depressed = if matches!(degree, 2 | 4) { Depressed::new(poly, variable, watch)? } else { None };
    let Some(Depressed { coefficients, shift, scale }) = depressed else { return Ok(Vec::new()) };
    // Twice t is a sum of the square roots of these, with signs.
    let mut squares = Vec::new();
    if let [r, q, p, _, one] = &coefficients[..] {
        // Euler's solution of the quartic, by the roots of its resolvent cubic.
        let middle = &(p * p) - &r.scaled(&4.into());
        let resolvent = [-&(q * q), middle, p.scaled(&2.into()), one.clone()];
        for (factor, _) in Poly::from_coefficients(poly.variables(), variable, &resolvent).factors(watch)? {
            let [constant, slope] = &factor.coefficients(variable)[..] else { return Ok(Vec::new()) };
            squares.push(if slope.leading_sign() == Sign::Positive { -constant } else { constant.clone() });
        }
        if squares.len() != 3 {
            return Ok(Vec::new());
        }
    } else {
        squares.push(coefficients[0].scaled(&(-4).into()));
    }
    let mut parts = Vec::new();
    for square in squares.iter().filter(|square| !square.is_zero()) {
        let Some(part) = square_root(square, &scale, watch)? else { return Ok(Vec::new()) };
        parts.push(part);
    }
    let mut roots = Vec::new();
    for signs in 0..1u32 << parts.len() {
        let signed = |(at, (radicand, poly)): (usize, &(Integer, Poly))| {
            (radicand.clone(), if signs >> at & 1 == 1 { -poly } else { poly.clone() })
        };
        let mut terms: Vec<_> = parts.iter().enumerate().map(signed).collect();
        // The product of three square roots must be -q.
        let product = terms.iter().fold(Sign::Positive, |sign, (_, poly)| sign * poly.leading_sign());
        if parts.len() < 3 || product != coefficients[1].leading_sign() {
            terms.insert(0, (1.into(), shift.scaled(&(-2).into())));
            roots.push(Surd::new(terms, Integer::from(&scale * 2)));
        }
    }
    Ok(roots)
}

/// A positive number d and a polynomial g such that `poly` is d g^2, if there are such. The square of a divisor
/// of `likely` is tried on d too.
fn square_root(poly: &Poly, likely: &Integer, watch: &Watch) -> Result<Option<(Integer, Poly)>> {
    let factors = poly.factors(watch)?;
    if poly.leading_sign() != Sign::Positive || factors.iter().any(|(_, power)| power % 2 == 1) {
        return Ok(None);
    }
    let (mut radicand, mut outside) = (poly.content(), Integer::from(1));
    let common = radicand.clone().gcd(likely);
    for part in [common, Integer::new()] {
        let part = if part.is_zero() { square_part(radicand.clone()) } else { part };
        if radicand.is_divisible(&part.clone().square()) {
            radicand /= part.clone().square();
            outside *= part;
        }
    }
    let mut root = Poly::constant(poly.variables(), &outside);
    for (factor, power) in factors {
        root = root.product(&factor.power(power as usize / 2, watch)?, watch)?;
    }
    Ok(Some((radicand, root)))
}

/// The real roots of a polynomial in one variable that is linear or quadratic in a power of it, after a shift.
fn nested_roots(poly: &Poly, variable: usize, watch: &Watch) -> Result<Vec<Radical>> {
    let (degree, ring) = (poly.degree(variable), poly.variables());
    let [lead, second] =
        [0, 1].map(|less| poly.coefficient(variable, degree - less).as_constant().unwrap_or_default());
    let (shift, scale) = rug::Rational::from((-second, lead * degree)).into_numer_denom();
    // A cheap test first, since a shift of a long polynomial is dear.
    if degree < 3 || (!shift.is_zero() && degree > 12) {
        return Ok(Vec::new());
    }
    let [shift, whole] = [&shift, &scale].map(|value| Poly::constant(ring, value));
    let centred =
        poly.compose(variable, &(&Poly::variable(ring, variable).scaled(&scale) + &shift), &whole, watch)?;
    let powers = || centred.terms().map(|(exponents, _)| exponents[variable] as usize);
    let Some(step) =
        [degree, degree / 2].into_iter().find(|&step| step > 1 && powers().all(|power| power % step == 0))
    else {
        return Ok(Vec::new());
    };
    let outer: Vec<_> = centred.coefficients(variable).into_iter().step_by(step).collect();
    let radicands = match &outer[..] {
        [constant, slope] => {
            vec![Surd::new(vec![(1.into(), -constant)], slope.as_constant().unwrap_or_default())]
        }
        _ => surd_roots(&Poly::from_coefficients(ring, variable, &outer), variable, watch)?,
    };
    let (sum, mut roots) = (Surd::new(vec![(1.into(), shift)], scale), Vec::new());
    for radicand in radicands {
        let mut bits = 64;
        while radicand.value(&[], bits).strict_sign().is_none() {
            watch.check()?;
            bits *= 2;
        }
        let is_positive = radicand.value(&[], bits).sign() == Some(Sign::Positive);
        let radicand = if is_positive { radicand } else { radicand.negated() };
        for is_added in [false, true] {
            if if step % 2 == 0 { is_positive } else { is_added == is_positive } {
                let nested = Nested { is_added, degree: step as u32, radicand: radicand.clone() };
                roots.push(Radical { sum: sum.clone(), nested: Some(nested) });
            }
        }
    }
    Ok(roots)
}

/// A number whose square divides `value`: the largest, unless that takes factoring.
pub(crate) fn square_part(mut value: Integer) -> Integer {
    let mut root = Integer::from(1);
    if value.is_zero() {
        return root;
    }
    for divisor in 2..=MAX_TRIAL_DIVISOR {
        let count = value.remove_factor_mut(&divisor.into());
        root *= Integer::from(Integer::u_pow_u(divisor, count / 2));
    }
    if value.is_perfect_square() { root * value.sqrt() } else { root }
}
