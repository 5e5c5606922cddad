//! Pseudo-division and subresultant chains, step by step so that the limits can act.

use std::cell::Cell;

use super::Poly;
use super::product::product_steps;
use crate::control::Watch;
use crate::error::{Error, Result};

impl Poly {
    /// The pseudo-quotient by a `divisor` that has `variable`.
    pub fn pseudo_quotient(&self, divisor: &Self, variable: usize, watch: &Watch) -> Result<Self> {
        let mut quotient = Vec::new();
        pseudo_divide(
            self.coefficients(variable),
            &divisor.coefficients(variable),
            Some(&mut quotient),
            &Meter::unlimited(watch),
        )?;
        quotient.reverse();
        Ok(Self::from_coefficients(self.variables(), variable, &quotient))
    }

    /// The pseudo-remainder by a `divisor` that has `variable`.
    pub fn pseudo_remainder(&self, divisor: &Self, variable: usize, watch: &Watch) -> Result<Self> {
        let remainder = pseudo_divide(
            self.coefficients(variable),
            &divisor.coefficients(variable),
            None,
            &Meter::unlimited(watch),
        )?;
        Ok(Self::from_coefficients(self.variables(), variable, &remainder))
    }
}

/// Multiplies under the limits, and within an allowance of about so many microseconds.
pub(super) struct Meter<'a> {
    watch: &'a Watch,
    left: Cell<f64>,
}

impl<'a> Meter<'a> {
    pub fn unlimited(watch: &'a Watch) -> Self {
        Self { watch, left: Cell::new(f64::INFINITY) }
    }

    pub fn product(&self, a: &Poly, b: &Poly) -> Result<Poly> {
        // With its share of the sums and exact divisions.
        self.left.set(self.left.get() - 0.5 - product_steps(a, b));
        if self.left.get() < 0.0 {
            return Err(Error::internal("an allowance ran out"));
        }
        if a.term_count() * b.term_count() > 256 || a.coefficient_bits() + b.coefficient_bits() > 4096 {
            self.watch.check()?;
            self.watch.spend(libm::pow(a.bytes() as f64 * b.bytes() as f64, 0.8) / 2000.0)?;
        }
        a.product(b, self.watch)
    }

    /// `a * b / divisor`, which is known to be a polynomial.
    fn scaled(&self, a: &Poly, b: &Poly, divisor: &Poly) -> Result<Poly> {
        self.product(a, b)?.exact_quotient(divisor, self.watch)
    }
}

/// The remainder of `lc(b)^(deg a - deg b + 1) * a` by `b`. The quotient comes highest term first.
fn pseudo_divide(
    mut a: Vec<Poly>,
    b: &[Poly],
    mut quotient: Option<&mut Vec<Poly>>,
    meter: &Meter<'_>,
) -> Result<Vec<Poly>> {
    let (leading, rest) = b.split_last().expect("the divisor is not zero");
    let monic = leading.as_constant().is_some_and(|value| value == 1);
    // The factor owed by the coefficients that the divisor has not reached yet.
    let mut owed = Poly::one(leading.variables());
    while a.len() >= b.len() {
        meter.watch.check()?;
        let shift = a.len() - b.len();
        if !monic {
            a[shift] = meter.product(&a[shift], &owed)?;
            owed = meter.product(&owed, leading)?;
        }
        let top = a.pop().expect("longer than the divisor");
        for (target, coefficient) in a[shift..].iter_mut().zip(rest) {
            if !monic {
                *target = meter.product(target, leading)?;
            }
            *target = &*target - &meter.product(&top, coefficient)?;
        }
        if let Some(quotient) = &mut quotient {
            for earlier in quotient.iter_mut() {
                *earlier = earlier.product(leading, meter.watch)?;
            }
            quotient.push(top);
        }
    }
    Ok(trimmed(a))
}

/// The subresultant after `b`, up to sign. `a` comes before `b`, and its regular multiple has the leading
/// coefficient `scale`. That of `b` is `regular`.
///
/// It is a remainder of `a` by `b`. Each power of the variable is reduced in turn, times the leading coefficient
/// of `regular`, which keeps all coefficients at about the size of the result's.
fn next_subresultant(
    a: &[Poly],
    b: &[Poly],
    regular: &[Poly],
    scale: &Poly,
    meter: &Meter<'_>,
) -> Result<Vec<Poly>> {
    let (high, low, watch) = (a.len() - 1, b.len() - 1, meter.watch);
    let mut power: Vec<_> = regular[..low].iter().map(|coefficient| -coefficient).collect();
    let mut sum = a[..low]
        .iter()
        .map(|coefficient| meter.product(coefficient, &regular[low]))
        .collect::<Result<Vec<_>>>()?;
    let mut degree = low;
    let top = loop {
        watch.check()?;
        if !a[degree].is_zero() {
            for (target, coefficient) in sum.iter_mut().zip(&power) {
                *target = &*target + &meter.product(&a[degree], coefficient)?;
            }
        }
        power.rotate_right(1);
        let top = std::mem::replace(&mut power[0], Poly::zero(scale.variables()));
        degree += 1;
        if degree == high {
            break top;
        }
        if !top.is_zero() {
            for (target, coefficient) in power.iter_mut().zip(b) {
                *target = &*target - &meter.scaled(&top, coefficient, &b[low])?;
            }
        }
    };
    let coefficient = |at: usize| {
        let reduced = &power[at] + &sum[at].exact_quotient(&a[high], watch)?;
        (&meter.product(&reduced, &b[low])? - &meter.product(&top, &b[at])?).exact_quotient(scale, watch)
    };
    (0..low).map(coefficient).collect::<Result<_>>().map(trimmed)
}

fn trimmed(mut coefficients: Vec<Poly>) -> Vec<Poly> {
    while coefficients.pop_if(|leading| leading.is_zero()).is_some() {}
    coefficients
}

/// The subresultants of two polynomials, below the smaller of their degrees.
///
/// Where neither leading coefficient vanishes, the least `j` whose principal coefficient is not zero
/// is the degree of the gcd, and subresultant `j` is the gcd. The recurrence is that of Brown and
/// Traub with the improvements of Lazard and Ducos (Ducos 2000, "Optimizations of the subresultant algorithm").
pub(crate) struct Chain {
    variables: usize,
    variable: usize,
    /// By degree. Empty where the principal coefficient is the zero polynomial.
    subresultants: Vec<Vec<Poly>>,
}

impl Chain {
    /// Both polynomials must have `variable`.
    pub fn new(p: &Poly, q: &Poly, variable: usize, watch: &Watch) -> Result<Self> {
        Self::metered(p, q, variable, &Meter::unlimited(watch))
    }

    /// As [`new`](Self::new), but `None` if that takes more than about `steps` microseconds, by count.
    pub(super) fn within(
        p: &Poly,
        q: &Poly,
        variable: usize,
        steps: f64,
        watch: &Watch,
    ) -> Result<Option<Self>> {
        let meter = Meter { watch, left: Cell::new(steps) };
        match Self::metered(p, q, variable, &meter) {
            Err(_) if meter.left.get() < 0.0 => Ok(None),
            chain => chain.map(Some),
        }
    }

    fn metered(p: &Poly, q: &Poly, variable: usize, meter: &Meter<'_>) -> Result<Self> {
        p.check_resultant_degree(q, variable)?;
        let (mut first, mut a) = (p.coefficients(variable), q.coefficients(variable));
        if first.len() < a.len() {
            std::mem::swap(&mut first, &mut a);
        }
        let mut subresultants = vec![Vec::new(); a.len() - 1];
        let leading = &a[a.len() - 1];
        let mut scale = leading.power(first.len() - a.len(), meter.watch)?;
        let mut b = pseudo_divide(first, &a, None, meter)?;
        while let Some(leading) = b.last() {
            let mut regular = b.clone();
            if a.len() - b.len() > 1 {
                let factor = (2..a.len() - b.len())
                    .try_fold(leading.clone(), |so_far, _| meter.scaled(&so_far, leading, &scale))?;
                for coefficient in &mut regular {
                    *coefficient = meter.scaled(coefficient, &factor, &scale)?;
                }
            }
            subresultants[b.len() - 1].clone_from(&regular);
            if b.len() == 1 {
                break;
            }
            b = next_subresultant(&a, &b, &regular, &scale, meter)?;
            scale = regular[regular.len() - 1].clone();
            a = regular;
        }
        Ok(Self { variables: p.variables(), variable, subresultants })
    }

    /// The smaller of the two degrees.
    pub fn len(&self) -> usize {
        self.subresultants.len()
    }

    /// Principal subresultant coefficient `degree`. Number 0 is the resultant.
    pub fn principal(&self, degree: usize) -> Poly {
        self.subresultants[degree].last().cloned().unwrap_or_else(|| Poly::zero(self.variables))
    }

    pub fn subresultant(&self, degree: usize) -> Poly {
        Poly::from_coefficients(self.variables, self.variable, &self.subresultants[degree])
    }
}
