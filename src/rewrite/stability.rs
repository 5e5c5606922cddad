//! Conditions on the coefficients of a polynomial for all its complex roots to lie in the open left half-plane,
//! or in the open unit disc. Both hold for a constant that is not zero, and fail for zero.

use std::sync::Arc;

use crate::algebra::{Poly, Sign};
use crate::control::Watch;
use crate::error::Result;
use crate::problem::{Builder, Formula, Fraction, Relation};

/// Every root of `poly` in `variable` has a negative real part.
pub(crate) fn hurwitz(builder: &mut Builder, poly: &Poly, variable: usize) -> Result<Formula> {
    by_degree(builder, poly, variable, lienard_chipart)
}

/// Every root of `poly` in `variable` has an absolute value below 1.
pub(crate) fn schur(builder: &mut Builder, poly: &Poly, variable: usize) -> Result<Formula> {
    by_degree(builder, poly, variable, |builder, coefficients| {
        let image = bilinear(builder, coefficients, variable)?;
        lienard_chipart(builder, &image)
    })
}

/// A case for each degree that `poly` may have. `is_stable` takes coefficients from the leading one down, and
/// must fail where that one is zero.
fn by_degree(
    builder: &mut Builder,
    poly: &Poly,
    variable: usize,
    is_stable: impl Fn(&mut Builder, &[Fraction]) -> Result<Formula>,
) -> Result<Formula> {
    let descending = poly.coefficients(variable).into_iter().rev();
    let coefficients: Vec<_> = descending.map(|part| builder.adopt(part)).collect::<Result<_>>()?;
    let (mut cases, mut vanishing) = (Vec::new(), Formula::Const(true));
    for (first, leading) in coefficients.iter().enumerate() {
        if leading.numerator.is_zero() {
            continue;
        }
        cases.push(Formula::and([builder.copy(&vanishing)?, is_stable(builder, &coefficients[first..])?]));
        if leading.numerator.is_constant() {
            break;
        }
        vanishing = Formula::and([vanishing, atom(leading, Relation::EQUAL)]);
    }
    Ok(Formula::or(cases))
}

/// The test of Liénard and Chipart: if the leading coefficient of degree n is positive, so are the others, and
/// the Hurwitz minors of the orders n - 1, n - 3 and so on. Or else that holds of the polynomial's negative.
fn lienard_chipart(builder: &mut Builder, coefficients: &[Fraction]) -> Result<Formula> {
    let [positive, negative] = [Relation::GREATER, Relation::LESS]
        .map(|relation| Formula::and(coefficients.iter().map(|coefficient| atom(coefficient, relation))));
    if positive == Formula::Const(false) && negative == Formula::Const(false) {
        return Ok(positive);
    }
    let Some(minors) = hurwitz_minors(builder, coefficients)? else { return Ok(Formula::Const(false)) };
    let (mut positive, mut negative) = (vec![positive], vec![negative]);
    // The minor of order 1 is a coefficient.
    for order in (2..=minors.len()).rev().step_by(2) {
        let minor = &minors[order - 1];
        let sign = if order % 2 == 1 { Sign::Negative } else { Sign::Positive };
        positive.push(atom(minor, Relation::GREATER));
        negative.push(atom(minor, Relation::only(sign)));
    }
    Ok(Formula::or([Formula::and(positive), Formula::and(negative)]))
}

/// The leading principal minors of the Hurwitz matrix, of the orders 1 to n - 1, by Routh's scheme without
/// fractions. `None` if one is the zero polynomial, which rules out stability.
fn hurwitz_minors(builder: &mut Builder, coefficients: &[Fraction]) -> Result<Option<Vec<Fraction>>> {
    let zero = builder.constant(0.into())?;
    let mut upper: Vec<_> = coefficients.iter().step_by(2).cloned().collect();
    let mut lower: Vec<_> = coefficients.iter().skip(1).step_by(2).cloned().collect();
    let mut minors = Vec::<Fraction>::new();
    for order in 1..coefficients.len() - 1 {
        if lower[0].numerator.is_zero() {
            return Ok(None);
        }
        minors.push(lower[0].clone());
        if order == coefficients.len() - 2 {
            break;
        }
        let mut next = Vec::new();
        for column in 1..upper.len() {
            let first = builder.multiply(&lower[0], &upper[column])?;
            let second = builder.multiply(&upper[0], lower.get(column).unwrap_or(&zero))?;
            let mut entry = builder.subtract(&first, &second)?;
            // By Sylvester's identity, the minor of two orders less divides it.
            if order > 2 {
                let divisor = &minors[order - 3].numerator;
                entry = builder.adopt(entry.numerator.exact_quotient(divisor, &Watch::unlimited())?)?;
            }
            next.push(entry);
        }
        upper = std::mem::replace(&mut lower, next);
    }
    Ok(Some(minors))
}

/// The n + 1 coefficients of (s - 1)^n p((s + 1)/(s - 1)), which has its roots on the left where p has them in
/// the disc. The first is p(1). If p has a degree below n, then 1 is a root, and the test fails as it must.
fn bilinear(builder: &mut Builder, coefficients: &[Fraction], variable: usize) -> Result<Vec<Fraction>> {
    let (s, one) = (builder.variable(variable)?, builder.constant(1.into())?);
    let (above, below) = (builder.add(&s, &one)?, builder.subtract(&s, &one)?);
    let (mut image, mut scale) = (coefficients[0].clone(), one);
    for coefficient in &coefficients[1..] {
        scale = builder.multiply(&scale, &below)?;
        let (raised, term) = (builder.multiply(&image, &above)?, builder.multiply(coefficient, &scale)?);
        image = builder.add(&raised, &term)?;
    }
    let powers = (0..coefficients.len()).rev();
    powers.map(|power| builder.adopt(image.numerator.coefficient(variable, power))).collect()
}

fn atom(poly: &Fraction, relation: Relation) -> Formula {
    Formula::atom(Arc::unwrap_or_clone(poly.numerator.clone()).primitive(), relation)
}
