//! A point with real algebraic coordinates, and exact signs and roots there.
//!
//! An irrational coordinate is a simple root, in an interval, of a polynomial over the coordinates before it.
//! Balls show that a value is not zero. That it is zero is shown by a gcd with those polynomials.

use rustc_hash::FxHashMap;
use std::cell::{OnceCell, RefCell};
use std::cmp::Ordering;
use std::collections::hash_map::Entry;
use std::rc::Rc;

use crate::{Ball, Charge, Int, Interval, MAX_INTEGER_BITS, MAX_PRECISION, MAX_TOWER, Monomial, Poly, Precision};
use crate::{Result, Variable, afford, at_most, exact_quotient, isolate, pseudo_remainder, strict_sign};
use crate::{subresultants, term_bytes, value_at};

const FIRST_PRECISION: Precision = 64;

/// A real algebraic number over a sample.
#[derive(Clone)]
pub enum Real {
    /// A numerator, and a positive denominator.
    Rational(Int, Int),
    Root(Rc<Root>),
}

impl Real {
    /// The memory that it does not count itself.
    pub fn bytes(&self) -> usize {
        if let Real::Rational(a, b) = self { term_bytes(0, a.bits() + b.bits()) } else { 0 }
    }
}

pub struct Root {
    /// In its own variable and irrational coordinates. Its leading coefficient is not zero at the sample.
    poly: Rc<Poly>,
    coefficients: Rc<[Poly]>,
    /// The ends of its first interval. Signs at the ends of a narrower one would take ever more precision.
    ends: [Ball; 2],
    interval: RefCell<Interval>,
    /// If `poly` has one variable, its irreducible factor with this root.
    minimal: OnceCell<Rc<Poly>>,
}

struct Coordinate {
    variable: Variable,
    value: Real,
    /// For a root, the least divisor of its polynomial over the earlier coordinates that is known to have it.
    divisor: RefCell<Option<Rc<Poly>>>,
}

/// A variable without a coordinate counts as zero.
#[derive(Default)]
pub struct Sample {
    coordinates: Vec<Coordinate>,
    levels: FxHashMap<Variable, usize>,
    roots: usize,
}

/// Tries at rising precisions, until there is an answer.
fn until_decided<T>(first: Precision, mut attempt: impl FnMut(Precision) -> Result<Option<T>>) -> Result<T> {
    let mut precision = first;
    loop {
        at_most(precision as usize, MAX_PRECISION, "the precision in bits")?;
        if let Some(answer) = attempt(precision)? {
            return Ok(answer);
        }
        precision *= 2;
    }
}

impl Sample {
    pub fn push(&mut self, variable: Variable, value: Real) -> Result<()> {
        self.roots += usize::from(matches!(value, Real::Root(_)));
        self.levels.insert(variable, self.coordinates.len());
        self.coordinates.push(Coordinate { variable, value, divisor: RefCell::new(None) });
        at_most(self.roots, MAX_TOWER, "the number of irrational coordinates")
    }

    pub fn pop(&mut self) {
        if let Some(last) = self.coordinates.pop() {
            self.roots -= usize::from(matches!(last.value, Real::Root(_)));
            self.levels.remove(&last.variable);
        }
    }

    /// How many coordinates come before that of this variable.
    pub fn level(&self, variable: Variable) -> Option<usize> {
        self.levels.get(&variable).copied()
    }

    fn value(&self, variable: Variable) -> Option<&Real> {
        self.level(variable).map(|level| &self.coordinates[level].value)
    }

    pub fn sign(&self, p: &Poly) -> Result<Ordering> {
        if let Some(sign) = self.sign_by_ball(p, FIRST_PRECISION)? {
            return Ok(sign);
        }
        let p = self.with_rationals(p, None)?;
        if self.is_zero(&p)? {
            return Ok(Ordering::Equal);
        }
        until_decided(FIRST_PRECISION, |precision| self.sign_by_ball(&p, precision))
    }

    /// The distinct real roots in x, in rising order. A polynomial that is zero for all x gets none.
    pub fn roots(&self, p: &Poly, x: Variable) -> Result<Vec<Real>> {
        let mut p = self.trimmed(self.with_rationals(p, Some(x))?, x)?.primitive();
        let one = Poly::number(Int::ONE);
        if p.has_only(x) && p.degree(x) > 1 {
            p = p.clone().divided_by(&self.gcd(&p, &p.derivative(x), x)?)?.primitive();
        }
        match &p.coefficients(x)[..] {
            [] | [_] => return Ok(Vec::new()),
            [b, a] if p.has_only(x) => return Ok(vec![Real::Rational(-&b.first_coefficient(), a.first_coefficient())]),
            [_, _] => return until_decided(FIRST_PRECISION, |bits| self.isolated(&p, &one, &[], x, bits)),
            _ => {}
        }
        // Most polynomials have no multiple real root, and over irrational coordinates a gcd is dear.
        for precision in [FIRST_PRECISION, 4 * FIRST_PRECISION] {
            if let Some(roots) = self.isolated(&p, &one, &[], x, precision)? {
                return Ok(roots);
            }
        }
        let p = self.reduced(p, self.coordinates.len())?;
        let repeated = self.gcd(&p, &p.derivative(x), x)?;
        let multiple = self.roots(&repeated, x)?;
        until_decided(FIRST_PRECISION, |precision| self.isolated(&p, &repeated, &multiple, x, precision))
    }

    /// The roots of p, from a divisor g such that p / g has them all, and from those of g. None if that is not clear.
    fn isolated(&self, p: &Poly, g: &Poly, of_g: &[Real], x: Variable, bits: Precision) -> Result<Option<Vec<Real>>> {
        let (poly, coefficients) = (Rc::new(p.clone()), Rc::<[Poly]>::from(p.coefficients(x)));
        let balls = self.balls(&coefficients, bits)?;
        let quotient = exact_quotient(balls.clone(), &self.balls(&g.coefficients(x), bits)?, bits);
        let Some(intervals) = isolate(&quotient, bits) else { return Ok(None) };
        let (mut roots, mut of_g) = (Vec::new(), of_g.iter().peekable());
        for Interval { low, high, .. } in intervals {
            // Each root of g is in one of the intervals, and the other roots of p are simple.
            let next = of_g.peek().map(|root| self.enclosure(root, bits)).transpose()?;
            match (next, strict_sign(&value_at(&balls, &low, bits))) {
                (Some(next), _) if next.is_below(&high) => roots.extend(of_g.next().cloned()),
                (next, Some(sign_below)) if next.as_ref().is_none_or(|next| high.is_below(next)) => {
                    let (poly, coefficients, minimal) = (poly.clone(), coefficients.clone(), OnceCell::new());
                    let ends = [low.clone(), high.clone()];
                    let interval = RefCell::new(Interval { low, high, sign_below, charge: Charge::new(bits as usize) });
                    roots.push(Real::Root(Rc::new(Root { poly, coefficients, ends, interval, minimal })));
                }
                _ => return Ok(None),
            }
        }
        Ok(Some(roots))
    }

    /// Compares two values of x, which has no coordinate yet.
    pub fn compare(&mut self, a: &Real, b: &Real, x: Variable) -> Result<Ordering> {
        let root = match (a, b) {
            (Real::Rational(a, c), Real::Rational(b, d)) => {
                let mut difference = a * d;
                difference += &-&(b * c);
                return Ok(difference.sign());
            }
            (Real::Root(_), Real::Rational(..)) => return Ok(self.compare(b, a, x)?.reverse()),
            (Real::Root(a), Real::Root(b)) if Rc::ptr_eq(a, b) => return Ok(Ordering::Equal),
            (_, Real::Root(root)) => root,
        };
        let apart = |sample: &Sample, accuracy| -> Result<Option<Ordering>> {
            let (a, b) = (sample.enclosure(a, accuracy)?, sample.enclosure(b, accuracy)?);
            Ok(a.is_below(&b).then_some(Ordering::Less).or(b.is_below(&a).then_some(Ordering::Greater)))
        };
        for accuracy in [4, 16, FIRST_PRECISION] {
            if let Some(order) = apart(self, accuracy)? {
                return Ok(order);
            }
        }
        self.push(x, a.clone())?;
        let is_root = self.sign(&root.poly);
        self.pop();
        // A root of b's polynomial is b if it is in b's interval. It is not an end of that.
        let (is_root, [low, high]) = (is_root?.is_eq(), &root.ends);
        until_decided(FIRST_PRECISION, |accuracy| {
            let near_a = self.enclosure(a, accuracy)?;
            let is_b = is_root && low.is_below(&near_a) && near_a.is_below(high);
            if is_b { Ok(Some(Ordering::Equal)) } else { apart(self, accuracy) }
        })
    }

    // Balls.

    /// A ball around the number, which shrinks to it as the accuracy grows.
    fn enclosure(&self, value: &Real, accuracy: Precision) -> Result<Ball> {
        let root = match value {
            Real::Rational(a, b) => {
                return Ok(Ball::point(a).div(&Ball::point(b), accuracy.max(FIRST_PRECISION)));
            }
            Real::Root(root) => root,
        };
        let mut interval = root.interval.borrow_mut();
        if !interval.is_within(accuracy) {
            interval.charge.add(accuracy as usize / 2);
            until_decided(FIRST_PRECISION / 2, |extra| {
                let precision = accuracy + extra;
                interval.narrow(&self.balls(&root.coefficients, precision)?, accuracy, precision);
                Ok(interval.is_within(accuracy).then_some(()))
            })?;
        }
        Ok(interval.low.hull(&interval.high, accuracy + FIRST_PRECISION))
    }

    fn sign_by_ball(&self, p: &Poly, precision: Precision) -> Result<Option<Ordering>> {
        Ok(self.balls(std::slice::from_ref(p), precision)?[0].sign())
    }

    fn balls(&self, polys: &[Poly], precision: Precision) -> Result<Vec<Ball>> {
        let ball_bytes = 64 + precision as usize / 8;
        afford(4 * polys.len() * ball_bytes)?;
        let (mut powers, mut values) = (FxHashMap::default(), Vec::new());
        for p in polys {
            let mut sum = Ball::zero();
            for (monomial, coefficient) in p.terms() {
                let mut term = Ball::point(coefficient);
                for &(variable, exponent) in monomial {
                    let bytes = powers.len() * ball_bytes;
                    let power = match powers.entry((variable, exponent)) {
                        Entry::Occupied(known) => known.into_mut(),
                        Entry::Vacant(new) => {
                            afford(bytes)?;
                            let base = self.value(variable).map(|value| self.enclosure(value, precision));
                            new.insert(base.unwrap_or(Ok(Ball::zero()))?.pow(exponent, precision))
                        }
                    };
                    term = term.mul(power, precision);
                }
                sum = sum.add(&term, precision);
            }
            values.push(sum);
        }
        Ok(values)
    }

    // Exact arithmetic. Below `with_rationals`, polynomials have no variable with a rational coordinate.

    /// A positive multiple of p with the rational coordinates put in.
    fn with_rationals(&self, p: &Poly, except: Option<Variable>) -> Result<Poly> {
        let (zero, one) = (Int::ZERO, Int::ONE);
        let rational = |variable| match self.value(variable) {
            _ if Some(variable) == except => None,
            Some(Real::Root(_)) => None,
            Some(Real::Rational(a, b)) => Some((a, b)),
            None => Some((&zero, &one)),
        };
        let rationals = || p.degrees().iter().filter_map(|&(v, degree)| Some((rational(v)?, degree)));
        let bits: usize = rationals().map(|((a, b), degree)| a.bits().max(b.bits()) * degree as usize).sum();
        at_most(bits, MAX_INTEGER_BITS, "the number of bits of an integer")?;
        afford(p.bytes() + p.terms().len() * term_bytes(0, bits))?;
        let common = rationals().fold(Int::ONE, |product, ((_, b), degree)| &product * &b.pow(degree));
        let mut terms = Vec::with_capacity(p.terms().len());
        for (monomial, coefficient) in p.terms() {
            let (mut rest, mut above, mut below) = (Monomial::new(), coefficient.clone(), Int::ONE);
            for &(variable, exponent) in monomial {
                match rational(variable) {
                    Some((a, b)) => (above, below) = (&above * &a.pow(exponent), &below * &b.pow(exponent)),
                    None => rest.push((variable, exponent)),
                }
            }
            terms.push((rest, &above * &common.over(&below)));
        }
        Ok(Poly::new(terms))
    }

    /// The last coordinate that p has, among the first `count`.
    fn last_level(&self, p: &Poly, count: usize) -> Option<usize> {
        p.variables().filter_map(|variable| self.level(variable)).filter(|&level| level < count).max()
    }

    fn is_zero(&self, p: &Poly) -> Result<bool> {
        if let Some(sign) = self.sign_by_ball(p, FIRST_PRECISION)? {
            return Ok(sign.is_eq());
        }
        let count = self.coordinates.len();
        let rest = if p.degrees().len() > 1 { self.reduced(p.clone(), count)? } else { p.clone() };
        let Some(level) = self.last_level(&rest, count) else { return Ok(rest.is_zero()) };
        if rest.degrees().len() > 1 && self.sign_by_ball(p, 256 + 2 * p.bits as Precision)?.is_some_and(Ordering::is_ne)
        {
            return Ok(false);
        }
        let (x, (root, divisor)) = (self.coordinates[level].variable, self.root_at(level)?);
        let common = self.gcd(&divisor, &self.trimmed(rest, x)?, x)?;
        let is_zero = self.has_root(&common, x, root)?;
        // A lower degree speeds up later tests, unless it comes with far longer coefficients.
        if is_zero && common.degree(x) < divisor.degree(x) && common.bytes() < 64 * divisor.bytes() {
            self.coordinates[level].divisor.replace(Some(Rc::new(self.reduced(common, level)?)));
        }
        Ok(is_zero)
    }

    /// Whether a divisor of the root's polynomial has that root. In the interval it has no other, nor a multiple one.
    fn has_root(&self, divisor: &Poly, x: Variable, root: &Root) -> Result<bool> {
        let (coefficients, [low, high]) = (divisor.coefficients(x), &root.ends);
        until_decided(FIRST_PRECISION, |precision| {
            let balls = self.balls(&coefficients, precision)?;
            let sign = |end| strict_sign(&value_at(&balls, end, precision));
            Ok(sign(low).zip(sign(high)).map(|(below, above)| below != above))
        })
    }

    /// An irrational coordinate, and the least polynomial that is known for it.
    fn root_at(&self, level: usize) -> Result<(&Root, Rc<Poly>)> {
        let Coordinate { variable: x, value: Real::Root(root), divisor } = &self.coordinates[level] else {
            unreachable!("rational coordinates have been put in")
        };
        if root.poly.has_only(*x) && root.minimal.get().is_none() {
            for factor in root.poly.irreducible_factors()? {
                if self.has_root(&factor, *x, root)? {
                    root.minimal.get_or_init(|| Rc::new(factor));
                }
            }
        }
        if divisor.borrow().is_none() {
            let poly = Poly::clone(root.minimal.get().unwrap_or(&root.poly));
            divisor.replace(Some(Rc::new(self.reduced(poly, level)?)));
        }
        Ok((root, divisor.borrow().clone().expect("it has been set")))
    }

    /// The remainder by the polynomials of the first `count` coordinates. At those, it is p times a nonzero number.
    fn reduced(&self, mut p: Poly, mut count: usize) -> Result<Poly> {
        while let Some(level) = self.last_level(&p, count) {
            let (x, divisor) = (self.coordinates[level].variable, self.root_at(level)?.1);
            if p.degree(x) >= divisor.degree(x) {
                p = pseudo_remainder(&p, &divisor, x)?.primitive();
            }
            count = level;
        }
        Ok(p.primitive())
    }

    /// p without the leading terms in x that are zero at the sample.
    fn trimmed(&self, p: Poly, x: Variable) -> Result<Poly> {
        if p.has_only(x) {
            return Ok(p);
        }
        let mut coefficients = p.coefficients(x);
        while let Some(leading) = coefficients.last()
            && self.is_zero(leading)?
        {
            coefficients.pop();
        }
        Ok(Poly::from_coefficients(coefficients, x))
    }

    /// A gcd in x over the sample, of trimmed polynomials. It is the subresultant of least degree whose leading
    /// coefficient is not zero there (Basu, Pollack and Roy 2006, Chapter 8).
    fn gcd(&self, a: &Poly, b: &Poly, x: Variable) -> Result<Poly> {
        if b.is_zero() {
            return Ok(a.clone());
        }
        if a.has_only(x) && b.has_only(x) {
            return a.in_flint(b, |a, b| a.gcd(b));
        }
        let (a, b) = if a.degree(x) < b.degree(x) { (b, a) } else { (a, b) };
        for candidate in subresultants(a, b, x)?.into_iter().rev() {
            if !self.is_zero(&candidate[candidate.len() - 1])? {
                return Ok(Poly::from_coefficients(candidate, x).primitive());
            }
        }
        Ok(b.clone())
    }
}
