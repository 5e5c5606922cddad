//! Pseudo-division, subresultants, resultants and discriminants. The last three are right up to their sign.

use crate::term_bytes;
use crate::{Int, MAX_DEGREE, MAX_POLY_BYTES, Monomial, Poly, Result, Variable, afford, monomial, most_terms};

/// Long division of lists of coefficients, which multiplies by b's leading coefficient at each step in place of
/// dividing. Gives what each step took off the top, and the remainder. a is at least as long as b.
fn long_division(a: &[Poly], b: &[Poly]) -> Result<(Vec<Poly>, Vec<Poly>)> {
    let (leading, lower) = b.split_last().expect("a divisor is not zero");
    let steps = a.len() - lower.len();
    // Only the top of the dividend is worked on. A lower coefficient is scaled when it is brought down.
    let (mut rest, mut scale, mut tops) = (a[steps..].to_vec(), Poly::number(Int::ONE), Vec::new());
    for step in (0..steps).rev() {
        rest.insert(0, a[step].times(&scale)?);
        let top = rest.pop().expect("one was brought down");
        for (entry, under) in rest.iter_mut().zip(lower) {
            *entry = Poly::sum([entry.times(leading)?, top.times(under)?.negated()]);
        }
        tops.push(top);
        if step > 0 {
            scale = scale.times(leading)?;
        }
    }
    while rest.last().is_some_and(Poly::is_zero) {
        rest.pop();
    }
    Ok((tops, rest))
}

/// The r of c^k a = q b + r, where c is b's leading coefficient. a has at least b's degree.
pub fn pseudo_remainder(a: &Poly, b: &Poly, x: Variable) -> Result<Poly> {
    Ok(Poly::from_coefficients(long_division(&a.coefficients(x), &b.coefficients(x))?.1, x))
}

/// The q of the same equation.
pub fn pseudo_quotient(a: &Poly, b: &Poly, x: Variable) -> Result<Poly> {
    let b = b.coefficients(x);
    let (mut quotient, mut scale) = (Vec::new(), Poly::number(Int::ONE));
    for top in long_division(&a.coefficients(x), &b)?.0.iter().rev() {
        quotient.push(top.times(&scale)?);
        scale = scale.times(&b[b.len() - 1])?;
    }
    Ok(Poly::from_coefficients(quotient, x))
}

/// The subresultants of a and b whose degree is their index, with falling degrees, as lists of coefficients.
/// They are below b's degree, which is at most a's. (Cohen 1993, Algorithm 3.3.7.)
pub fn subresultants(a: &Poly, b: &Poly, x: Variable) -> Result<Vec<Vec<Poly>>> {
    let (mut a, mut b) = (a.coefficients(x), b.coefficients(x));
    let (mut g, mut h) = (Poly::number(Int::ONE), Poly::number(Int::ONE));
    let (mut chain, top) = (Vec::new(), b.len());
    while let Some(leading) = b.last().cloned() {
        let drop = (a.len() - b.len()) as u32;
        let mut next = Vec::new();
        if b.len() > 1 {
            let divisor = g.times(&h.power(drop)?)?;
            next = long_division(&a, &b)?.1.into_iter().map(|c| c.divided_by(&divisor)).collect::<Result<_>>()?;
        }
        g = leading;
        if drop > 0 {
            h = g.power(drop)?.divided_by(&h.power(drop - 1)?)?;
        }
        if b.len() < top {
            let scaled = |c: &Poly| if drop == 1 { Ok(c.clone()) } else { c.times(&h)?.divided_by(&g) };
            chain.push(b.iter().map(scaled).collect::<Result<_>>()?);
        }
        (a, b) = (b, next);
    }
    Ok(chain)
}

pub fn resultant(p: &Poly, q: &Poly, x: Variable) -> Result<Poly> {
    let (a, b) = if p.degree(x) < q.degree(x) { (q, p) } else { (p, q) };
    match b.degree(x) {
        0 => b.power(a.degree(x)),
        1 => pseudo_remainder(a, b, x),
        _ if is_surely_small(a, b, x) => a.in_flint(b, |a, b| a.resultant(b, x)),
        // Here the size of each product is watched.
        _ => Ok(subresultants(a, b, x)?.pop().filter(|last| last.len() == 1).map_or_else(Poly::default, Poly::sum)),
    }
}

/// p has degree 2 or more.
pub fn discriminant(p: &Poly, x: Variable) -> Result<Poly> {
    match &p.coefficients(x)[..] {
        [c, b, a] => Ok(Poly::sum([b.times(b)?, a.times(c)?.scaled(&Int::from(-4))?])),
        [.., leading] => resultant(p, &p.derivative(x), x)?.divided_by(leading),
        [] => Ok(Poly::default()),
    }
}

/// Whether the resultant fits in memory many times over, by the bounds that Sylvester's matrix gives.
fn is_surely_small(a: &Poly, b: &Poly, x: Variable) -> bool {
    let (m, n) = (a.degree(x), b.degree(x));
    let by_rows = |size: fn(&Poly) -> usize| n as usize * size(a) + m as usize * size(b);
    if by_rows(Poly::total_degree) > MAX_DEGREE {
        return false;
    }
    let mut degrees = Monomial::new();
    for (p, rows) in [(a, n), (b, m)] {
        degrees.extend(p.degrees().iter().filter(|power| power.0 != x).map(|&(v, e)| (v, e * rows)));
    }
    let degrees = monomial(degrees);
    let bits = by_rows(|p| p.bits() + p.terms().len().ilog2() as usize + 1);
    let terms = most_terms(&degrees, by_rows(Poly::total_degree));
    let bytes = terms.saturating_mul(term_bytes(degrees.len(), bits));
    bytes < MAX_POLY_BYTES / 4 && afford(16 * bytes).is_ok()
}
