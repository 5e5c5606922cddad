//! Pseudo-division, subresultants, resultants and discriminants. Each is right up to a nonzero number.

use crate::term_bytes;
use crate::{Int, MAX_DEGREE, MAX_POLY_BYTES, Monomial, Poly, Result, Variable, afford, monomial, most_terms};

/// The remainder of long division of lists of coefficients, which multiplies by b's leading coefficient at each
/// step in place of dividing. a is at least as long as b.
fn long_division(a: &[Poly], b: &[Poly]) -> Result<Vec<Poly>> {
    let (leading, lower) = b.split_last().expect("a divisor is not zero");
    let steps = a.len() - lower.len();
    // Only the top of the dividend is worked on. A lower coefficient is scaled when it is brought down.
    let (mut rest, mut scale) = (a[steps..].to_vec(), Poly::number(Int::ONE));
    for step in (0..steps).rev() {
        rest.insert(0, a[step].times(&scale)?);
        let top = rest.pop().expect("one was brought down");
        for (entry, under) in rest.iter_mut().zip(lower) {
            *entry = Poly::sum([entry.times(leading)?, top.times(under)?.negated()]);
        }
        if step > 0 {
            scale = scale.times(leading)?;
        }
    }
    while rest.last().is_some_and(Poly::is_zero) {
        rest.pop();
    }
    Ok(rest)
}

/// The r of c^k a = q b + r, where c is b's leading coefficient. a has at least b's degree.
pub fn pseudo_remainder(a: &Poly, b: &Poly, x: Variable) -> Result<Poly> {
    Ok(Poly::from_coefficients(long_division(&a.coefficients(x), &b.coefficients(x))?, x))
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
            next = long_division(&a, &b)?.into_iter().map(|c| c.divided_by(&divisor)).collect::<Result<_>>()?;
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
        // With many variables, products of subresultants are far larger than the resultant, and minors are not.
        _ if a.degree(x) <= 8 && a.degrees().len().max(b.degrees().len()) > 2 => by_minors(a, b, x),
        _ if is_surely_small(a, b, x) => a.in_flint(b, |a, b| a.resultant(b, x)),
        // Here the size of each product is watched.
        _ => Ok(subresultants(a, b, x)?.pop().filter(|last| last.len() == 1).map_or_else(Poly::default, Poly::sum)),
    }
}

/// The determinant of Bézout's matrix, whose rows are what row operations leave of Sylvester's.
fn by_minors(a: &Poly, b: &Poly, x: Variable) -> Result<Poly> {
    let (a, b) = (a.coefficients(x), b.coefficients(x));
    let (n, gap) = (a.len() - 1, a.len() - b.len());
    let shifted = |by| [vec![Poly::default(); by], b.clone(), vec![Poly::default(); gap - by]].concat();
    let (mut rows, b, mut row) = ((0..gap).map(shifted).collect::<Vec<_>>(), shifted(gap), vec![Poly::default(); n]);
    for k in (gap + 1..=n).rev() {
        row.insert(0, Poly::default());
        let entry = |j: usize| Ok(Poly::sum([row[j].clone(), a[k].times(&b[j])?, b[k].times(&a[j])?.negated()]));
        row = (0..n).map(entry).collect::<Result<_>>()?;
        rows.push(row.clone());
    }
    // For each set of columns, the minor of as many first rows.
    let mut minors = vec![Poly::number(Int::ONE)];
    for set in 1..1usize << n {
        let (row, mut minor) = (&rows[set.count_ones() as usize - 1], Poly::default());
        for j in (0..n).filter(|j| set >> j & 1 == 1) {
            minor = Poly::sum([minor.negated(), row[j].times(&minors[set ^ (1 << j)])?]).bounded()?;
        }
        minors.push(minor);
    }
    Ok(minors.swap_remove((1 << n) - 1))
}

/// For a degree n of 2 or more, it is the resultant of p' and n p - x p', both taken to have degree n - 1.
pub fn discriminant(p: &Poly, x: Variable) -> Result<Poly> {
    let (n, derivative) = (p.degree(x), p.derivative(x));
    let rest = Poly::sum([p.clone().scaled(&i64::from(n).into())?, derivative.times(&Poly::variable(x))?.negated()]);
    let leading = p.coefficients(x).pop().unwrap_or_default();
    resultant(&derivative, &rest, x)?.times(&leading.power(n - 1 - rest.degree(x))?)
}

/// Whether the resultant fits in memory many times over, by the bounds that Sylvester's matrix gives.
fn is_surely_small(a: &Poly, b: &Poly, x: Variable) -> bool {
    let (m, n) = (a.degree(x), b.degree(x));
    let by_rows = |size: fn(&Poly) -> usize| n as usize * size(a) + m as usize * size(b);
    if by_rows(|p| p.total_degree) > MAX_DEGREE {
        return false;
    }
    let mut degrees = Monomial::new();
    for (p, rows) in [(a, n), (b, m)] {
        degrees.extend(p.degrees().iter().filter(|power| power.0 != x).map(|&(v, e)| (v, e * rows)));
    }
    let degrees = monomial(degrees);
    let bits = by_rows(|p| p.bits + p.terms().len().ilog2() as usize + 1);
    let terms = most_terms(&degrees, by_rows(|p| p.total_degree));
    let bytes = terms.saturating_mul(term_bytes(degrees.len(), bits));
    bytes < MAX_POLY_BYTES / 4 && afford(16 * bytes).is_ok()
}
