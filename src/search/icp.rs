//! Interval constraint propagation (ICP): each relation narrows the bounds of its variables, given those of the others.
//!
//! Ends are `f64`s, rounded outwards unless the operation was exact, and may be open. So a product of
//! positive numbers is positive, and small integers stay points.

use std::collections::VecDeque;

use super::cdcl::{Conflict, Literal};
use super::number::Number;
use super::sparse::Sparse;
use crate::algebra::Sign;
use crate::problem::Relation;

/// How many times, on average, each relation may be used.
const PASSES: usize = 6;

/// Results smaller than this are not trusted to be exact, even on a host that flushes subnormal numbers.
const TINY: f64 = 1e-200;

/// An upper bound. A lower bound is kept as an upper bound on the negative.
#[derive(Clone, Copy, Debug)]
struct End {
    value: f64,
    open: bool,
    /// The bounds that it rests on, by their place among those of one relation. The last bit is all the rest.
    basis: u64,
}

const NONE: End = End { value: f64::INFINITY, open: true, basis: 0 };

/// At least the true result, of which `rounded` is the nearest `f64`.
fn up(rounded: f64, is_exact: bool) -> f64 {
    match rounded {
        _ if rounded.is_nan() => f64::INFINITY,
        _ if rounded.abs() < TINY => 2.0 * TINY,
        _ if is_exact && rounded.is_finite() => rounded,
        _ => rounded.next_up(),
    }
}

/// At least `a * b`, with zero times infinity as zero.
fn product_up(a: f64, b: f64) -> f64 {
    let significant = |x: f64| 53 - (x.to_bits() | 1 << 52).trailing_zeros();
    if a == 0.0 || b == 0.0 { 0.0 } else { up(a * b, significant(a) + significant(b) <= 53) }
}

/// At least (`direction` 1) or at most (-1) a power of a number that is not negative.
fn power(base: f64, exponent: u32, direction: f64) -> f64 {
    let times = |a: f64, b| (direction * product_up(direction * a, b)).max(0.0);
    match exponent {
        ..=1 => base,
        _ if exponent.is_multiple_of(2) => power(times(base, base), exponent / 2, direction),
        _ => times(power(base, exponent - 1, direction), base),
    }
}

/// At least (`direction` 1) or at most (-1) a root of a number that is not negative.
fn root(value: f64, order: u32, direction: f64) -> f64 {
    let guess = if order == 2 { value.sqrt() } else { libm::pow(value, 1.0 / f64::from(order)) };
    let is_safe = |&root: &f64| direction * power(root, order, -direction) >= direction * value;
    let mut guesses = [guess, guess * (1.0 + direction * 1e-12)].into_iter();
    guesses.find(is_safe).unwrap_or(if direction > 0.0 { f64::INFINITY } else { 0.0 })
}

impl End {
    const ZERO: Self = Self { value: 0.0, open: false, basis: 0 };

    fn plus(self, other: Self) -> Self {
        let a = self.value;
        let b = other.value;
        let sum = self.value + other.value;
        let value = if a == -b { 0.0 } else { up(sum, sum - a == b && sum - b == a) };
        Self { value, open: self.open || other.open, basis: self.basis | other.basis }
    }

    fn is_tighter(self, other: Self) -> bool {
        (self.value, !self.open) < (other.value, !other.open)
    }

    fn with(self, basis: u64) -> Self {
        Self { basis: self.basis | basis, ..self }
    }

    /// Whether the numbers that it bounds are negative, or with `or_zero`, not positive.
    fn is_negative(self, or_zero: bool) -> bool {
        self.value < 0.0 || (self.value == 0.0 && (self.open || or_zero))
    }

    /// Applies an odd increasing function, which `bound` encloses on numbers that are not negative.
    fn mapped(self, bound: impl Fn(f64, f64) -> f64) -> Self {
        let direction = self.value.signum();
        Self { value: direction * bound(self.value.abs(), direction), ..self }
    }
}

/// Upper bounds on the negative of a number, and on the number.
#[derive(Clone, Copy, Debug)]
struct Range([End; 2]);

impl Range {
    const WHOLE: Self = Self([NONE; 2]);

    fn around(number: &Number) -> Self {
        let value = number.to_f64();
        let is_exact = matches!(number, Number::Small(whole, 1) if whole.abs() < 1 << 53);
        let end = |value: f64| if is_exact { value } else { up(value + value.abs() * 1e-15, false) };
        Self([-value, value].map(|value| End { value: end(value), ..End::ZERO }))
    }

    fn negated(self) -> Self {
        Self([self.0[1], self.0[0]])
    }

    fn plus(self, other: Self) -> Self {
        Self([0, 1].map(|side| self.0[side].plus(other.0[side])))
    }

    fn is_empty(self) -> bool {
        let [lower, upper] = self.0;
        -lower.value > upper.value || (-lower.value == upper.value && (lower.open || upper.open))
    }

    fn basis(self) -> u64 {
        self.0[0].basis | self.0[1].basis
    }

    /// The upper end of the product: the largest at the four corners.
    fn largest_product(self, other: Self) -> End {
        let mut largest = End { value: f64::NEG_INFINITY, ..NONE };
        for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let a = self.0[i];
            let b = other.0[j];
            let is_zero = |end: End| end.value == 0.0 && !end.open;
            let value = product_up(if i == j { a.value } else { -a.value }, b.value);
            let corner = End { value, open: (a.open || b.open) && !is_zero(a) && !is_zero(b), basis: 0 };
            largest = if largest.is_tighter(corner) { corner } else { largest };
        }
        // Of factors with opposite signs, only the ends nearest zero matter.
        let opposite =
            (0..2).find(|&side| self.0[side].is_negative(true) && other.0[1 - side].is_negative(true));
        largest.with(
            opposite
                .map_or(self.basis() | other.basis(), |side| self.0[side].basis | other.0[1 - side].basis),
        )
    }

    fn times(self, other: Self) -> Self {
        Self([self.negated().largest_product(other), self.largest_product(other)])
    }

    /// Times a number without a basis whose sign is known, so that each end rests on one of these.
    fn scaled(self, factor: Self) -> Self {
        let own = if factor.0[1].value < 0.0 { self.negated() } else { self };
        let product = self.times(factor);
        let has_sign = factor.0.iter().any(|end| end.value < 0.0);
        if has_sign {
            Self([0, 1].map(|side| End { basis: own.0[side].basis, ..product.0[side] }))
        } else {
            product
        }
    }

    fn inverse(self) -> Option<Self> {
        if self.0[1].is_negative(false) {
            return Some(self.negated().positive_inverse().negated());
        }
        self.0[0].is_negative(false).then(|| self.positive_inverse())
    }

    fn positive_inverse(self) -> Self {
        let [near, far] = self.0;
        let inverse = |x: f64| if x.is_infinite() { 0.0 } else { up(1.0 / x, x.to_bits() << 12 == 0) };
        let lower = End { value: inverse(-far.value).min(0.0), ..far }.with(near.basis);
        Self([lower, End { value: inverse(near.value.abs()), ..near }])
    }

    fn pow(self, exponent: u32) -> Self {
        let raise = |end: End| end.mapped(|base, direction| power(base, exponent, direction));
        if exponent % 2 == 1 {
            return Self(self.0.map(raise));
        }
        let [near, far] = if self.0[0].is_tighter(self.0[1]) { self.0 } else { self.negated().0 };
        Self([if near.is_negative(false) { raise(near) } else { End::ZERO }, raise(far).with(near.basis)])
    }

    /// Encloses the numbers of `known` whose power is in this range.
    fn root(self, order: u32, known: Self) -> Self {
        if order == 1 {
            return self;
        }
        let [near, far] = self.0.map(|end| end.mapped(|value, direction| root(value, order, direction)));
        if order % 2 == 1 {
            return Self([near, far]);
        }
        // The numbers lie on both sides of a gap, unless what is known rules one side out.
        let end = |side: usize| match Self([near, known.0[side]]).is_empty() && near.is_negative(false) {
            true => near.with(known.0[side].basis),
            false => far,
        };
        Self([end(0), end(1)])
    }
}

/// A polynomial, ready to be evaluated.
pub(super) struct IntervalPoly {
    variables: Vec<usize>,
    /// Each coefficient, and the place in `variables` and the exponent of each factor.
    terms: Vec<(Range, Vec<(usize, u32)>)>,
}

impl IntervalPoly {
    pub fn new(poly: &Sparse) -> Self {
        let variables = poly.variables();
        let factor = |&(variable, exponent): &(u32, u32)| {
            (variables.partition_point(|&other| other < variable as usize), exponent)
        };
        let terms = poly
            .0
            .iter()
            .map(|(monomial, weight)| (Range::around(weight), monomial.iter().map(factor).collect()));
        Self { terms: terms.collect(), variables }
    }
}

/// A relation that holds because the literal is true.
pub(super) struct Fact<'a> {
    pub literal: Literal,
    pub poly: &'a IntervalPoly,
    pub relation: Relation,
}

#[derive(Default)]
struct Propagation {
    ranges: Vec<Range>,
    /// For each end of each range, the step that set it.
    origins: Vec<[Option<usize>; 2]>,
    /// Each with its literal and the steps that it used.
    steps: Vec<(Literal, Vec<usize>)>,
    narrowed: Vec<usize>,
    work: f64,
}

/// Some of the facts that cannot hold together, if propagation shows that. Adds its steps to `work`.
pub(super) fn refute(facts: &[Fact<'_>], ring: usize, work: &mut f64) -> Option<Conflict> {
    let mut users = vec![Vec::new(); ring];
    for (at, fact) in facts.iter().enumerate() {
        fact.poly.variables.iter().for_each(|&variable| users[variable].push(at));
    }
    let mut queue: Vec<_> = (0..facts.len()).collect();
    queue.sort_by_key(|&at| facts[at].poly.variables.len());
    let (mut queue, mut is_queued) = (VecDeque::from(queue), vec![true; facts.len()]);
    let mut state = Propagation {
        ranges: vec![Range::WHOLE; ring],
        origins: vec![[None; 2]; ring],
        ..Propagation::default()
    };
    let mut failed = None;
    for _ in 0..PASSES * facts.len() {
        let Some(at) = queue.pop_front() else { break };
        failed = state.apply(&facts[at]);
        if failed.is_some() {
            break;
        }
        for &user in state.narrowed.drain(..).flat_map(|variable| &users[variable]) {
            if !is_queued[user] {
                is_queued[user] = true;
                queue.push_back(user);
            }
        }
        is_queued[at] = false;
    }
    *work += state.work;
    let (mut pending, mut seen, mut conflict) = (vec![failed?], vec![false; state.steps.len()], Vec::new());
    while let Some(step) = pending.pop() {
        if !std::mem::replace(&mut seen[step], true) {
            conflict.push(!state.steps[step].0);
            pending.extend(&state.steps[step].1);
        }
    }
    Some(conflict)
}

fn bit(place: usize, side: usize) -> u64 {
    1 << (2 * place + side).min(63)
}

impl Propagation {
    fn range(&self, poly: &IntervalPoly, place: usize) -> Range {
        let own = self.ranges[poly.variables[place]].0;
        Range([0, 1].map(|side| End { basis: bit(place, side), ..own[side] }))
    }

    fn product<'a>(
        &self,
        poly: &IntervalPoly,
        factors: impl Iterator<Item = &'a (usize, u32)>,
    ) -> Option<Range> {
        factors.map(|&(place, exponent)| self.range(poly, place).pow(exponent)).reduce(Range::times)
    }

    /// Bounds only tighten, so the present ones justify whatever earlier ones did.
    fn record(&mut self, fact: &Fact<'_>, basis: u64) -> usize {
        let ends =
            fact.poly.variables.iter().enumerate().flat_map(|(place, &at)| [(place, at, 0), (place, at, 1)]);
        let used = ends.filter(|&(place, _, side)| basis & bit(place, side) != 0);
        self.steps.push((
            fact.literal,
            used.filter_map(|(_, variable, side)| self.origins[variable][side]).collect(),
        ));
        self.steps.len() - 1
    }

    /// Narrows ranges by the fact. Gives the step that shows a contradiction, if there is one.
    fn apply(&mut self, fact: &Fact<'_>) -> Option<usize> {
        let (poly, zero) = (fact.poly, Range([End::ZERO; 2]));
        let allowed = Range([Sign::Negative, Sign::Positive].map(|sign| match fact.relation.holds(sign) {
            true => NONE,
            false => End { open: !fact.relation.holds(Sign::Zero), ..End::ZERO },
        }));
        let term = |(weight, factors): &(Range, Vec<_>)| {
            self.product(poly, factors.iter()).map_or(*weight, |product| product.scaled(*weight))
        };
        let terms: Vec<_> = poly.terms.iter().map(term).collect();
        let mut tails = vec![zero; terms.len() + 1];
        (0..terms.len()).rev().for_each(|at| tails[at] = tails[at + 1].plus(terms[at]));
        self.work += 0.2 + 0.15 * terms.len() as f64;
        if fact.relation == Relation::UNEQUAL {
            return tails[0]
                .0
                .iter()
                .all(|end| end.is_negative(true))
                .then(|| self.record(fact, tails[0].basis()));
        }
        if let Some(side) = (0..2).find(|&side| Range([allowed.0[1 - side], tails[0].0[side]]).is_empty()) {
            return Some(self.record(fact, tails[0].0[side].basis));
        }
        let mut room = allowed;
        for (at, (weight, factors)) in poly.terms.iter().enumerate() {
            let own = room.plus(tails[at + 1].negated());
            room = room.plus(terms[at].negated());
            let cuts = (0..2).any(|side| own.0[side].is_tighter(terms[at].0[side]));
            let Some(monomial) = weight.inverse().filter(|_| cuts).map(|inverse| own.scaled(inverse)) else {
                continue;
            };
            for &(place, exponent) in factors {
                self.work += 0.1 * factors.len() as f64;
                let power = match self.product(poly, factors.iter().filter(|other| other.0 != place)) {
                    None => Some(monomial),
                    Some(others) => others.inverse().map(|inverse| monomial.times(inverse)),
                };
                let found = power.map_or(Range::WHOLE, |power| power.root(exponent, self.range(poly, place)));
                if let Some(step) = self.narrow(fact, place, found) {
                    return Some(step);
                }
            }
        }
        None
    }

    fn narrow(&mut self, fact: &Fact<'_>, place: usize, found: Range) -> Option<usize> {
        let variable = fact.poly.variables[place];
        for (side, new) in found.0.into_iter().enumerate() {
            let old = self.ranges[variable].0[side];
            let far = self.ranges[variable].0[1 - side];
            if Range([far, new]).is_empty() {
                return Some(self.record(fact, new.basis | bit(place, 1 - side)));
            }
            // Small gains could go on for ever.
            let scale = (old.value + far.value).min(new.value.abs());
            if new.is_tighter(old) && old.value - new.value >= 0.05 * scale {
                self.origins[variable][side] = Some(self.record(fact, new.basis));
                self.ranges[variable].0[side] = new;
                self.narrowed.push(variable);
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::super::sparse::{Monomial, product};
    use super::*;

    /// Facts that are made to hold at a point, many of them only just, must never be refuted.
    #[test]
    fn no_solution_is_lost() {
        let rng = &mut fastrand::Rng::with_seed(1);
        let number = |rng: &mut fastrand::Rng| {
            let scale = Number::from(10).pow(if rng.u8(..8) == 0 { rng.u32(..400) } else { 0 });
            let small = &Number::from(rng.i32(-3..4)) / &rng.i32(1..4).into();
            if rng.bool() { &small * &scale } else { &small / &scale }
        };
        let mut refuted = 0;
        for round in 0..20_000 {
            let point = [(); 3].map(|()| number(rng));
            let mut relations = Vec::new();
            for _ in 0..6 {
                let mut poly = Sparse(Vec::new());
                for _ in 0..rng.usize(1..3) {
                    let powers = (0..3).map(|variable| (variable, rng.u32(..8).saturating_sub(4)));
                    poly.0.push((powers.filter(|power| power.1 > 0).collect(), number(rng)));
                }
                if rng.bool() {
                    let value = &poly.0[0].1 * &product(&poly.0[0].0, |at| &point[at]);
                    poly.0.push((Monomial::new(), -&value));
                }
                let sign = Relation::only(poly.value(|at| &point[at]).sign());
                let relation = sign.or([Relation::NEVER, Relation::EQUAL, Relation::LESS][rng.usize(..3)]);
                relations.push((
                    IntervalPoly::new(&poly),
                    if round % 10 == 0 { sign.negated() } else { relation },
                ));
            }
            let facts = relations.iter().map(|(poly, relation)| Fact {
                literal: Literal::TRUE,
                poly,
                relation: *relation,
            });
            let conflict = refute(&facts.collect::<Vec<_>>(), 3, &mut 0.0);
            assert!(round % 10 == 0 || conflict.is_none(), "round {round}");
            refuted += usize::from(conflict.is_some());
        }
        assert!(refuted > 500);
    }
}
