//! Incremental linearisation: the simplex method alone, with linear facts added about the products that it gets wrong.
//!
//! Every fact is one that the sign of `(x - a)(r - b)` follows from those of its factors, where `x` is a
//! variable and `r` a monomial (Cimatti and others 2018). To find solutions, it also assumes that enough
//! variables take one of a few values, which makes the rest linear, and widens the choice for those that a
//! refutation blames (Borralleras and others 2012). Neither way is complete, except for linear problems.

use std::collections::BTreeMap;

use super::cdcl::{Literal, Next};
use super::clauses::Clauses;
use super::log::Log;
use super::number::{Number, simplest};
use super::sparse::{Monomial, Sparse, degree, power, product, without};
use super::task::{Engine, Finding, Leaf, Task};
use super::values::Values;
use crate::algebra::Sign;
use crate::control::{Event, Watch, with_stack};
use crate::error::Result;
use crate::problem::Relation;

/// Longer numbers in a fact would slow every later pivot.
const MAX_BITS: u32 = 80;

/// In bits. A gcd of longer numbers would keep the limits waiting, and no fact about them is short enough.
const LONGEST_VALUE: usize = 1 << 17;

/// The values that a variable is allowed, one more each time that it is blamed.
const SMALL_VALUES: [(i32, i32); 11] =
    [(0, 1), (1, 1), (-1, 1), (2, 1), (1, 2), (-2, 1), (4, 1), (3, 1), (-1, 2), (1, 4), (8, 1)];

/// Which variables get few values.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Guess {
    Never,
    /// Those in the most products.
    Busiest,
    /// Those with a bound, such as the multipliers of Farkas's lemma, and of these the busiest.
    Bounded,
}

/// The few values that one variable is assumed to choose from.
#[derive(Default)]
struct Domain {
    /// Each value, and the literal that the variable has it.
    values: Vec<(Number, Literal)>,
    /// The assumption that it has one of them.
    guard: Option<Literal>,
    /// How many of the small values have been considered.
    offered: usize,
    /// A value that the simplex method once gave it.
    wanted: Option<Number>,
}

pub(super) struct Linearisation {
    pub clauses: Clauses,
    /// If it has one, it does without interval propagation, whose conflicts would be hard to prove.
    pub log: Option<Log>,
    guess: Guess,
    /// The highest total degree of the task's polynomials.
    degree: usize,
    domains: BTreeMap<u32, Domain>,
    /// By variable, how much it is preferred for a domain.
    merits: Vec<f64>,
    /// The value of each monomial, at the last complete assignment.
    values: Vec<Number>,
    /// The facts that were found there.
    facts: Vec<Vec<Literal>>,
    random: fastrand::Rng,
}

impl Linearisation {
    pub fn new(task: &Task, guess: Guess) -> Self {
        let (mut clauses, mut merits) = (Clauses::new(task, false), vec![0.0; task.ring]);
        for monomial in clauses.lra.monomials.keys().cloned().collect::<Vec<_>>() {
            for &(variable, _) in monomial.iter().filter(|_| degree(&monomial) > 1) {
                clauses.lra.column(&power(variable, 1));
                merits[variable as usize] += 1.0;
            }
            if monomial.iter().all(|&(_, exponent)| exponent % 2 == 0) {
                let is_square =
                    clauses.relation(&Sparse::offset(monomial, &Number::ZERO), Relation::AT_LEAST);
                clauses.cdcl.add(vec![is_square], None);
            }
        }
        let (domains, values, facts) = Default::default();
        let degree = task.leaves.iter().map(|leaf| leaf.atom.poly.total_degree()).max().unwrap_or(0);
        Self {
            clauses,
            log: None,
            guess,
            degree,
            domains,
            merits,
            values,
            facts,
            random: fastrand::Rng::with_seed(1),
        }
    }

    fn value(&self, monomial: &Monomial) -> Option<&Number> {
        if monomial.is_empty() {
            return Some(&Number::ONE);
        }
        self.values.get(self.clauses.lra.monomials.get_index_of(monomial)?)
    }

    /// Adds facts that the present values break, unless those solve the task or no fact is short enough.
    fn refine(&mut self, task: &Task) -> Option<Finding> {
        self.values = self.clauses.lra.values();
        let own = |variable| self.value(&power(variable as u32, 1)).cloned().unwrap_or(Number::ZERO);
        let point: Vec<_> = (0..task.ring).map(own).collect();
        let longest = self.values.iter().map(Number::bits).max().unwrap_or(0) as usize;
        if self.degree > 1 && self.degree * longest > LONGEST_VALUE {
            return Some(Finding::Exhausted);
        }
        let (mut wrong, mut splits, mut work) = (Vec::new(), Vec::new(), 0.2 * self.values.len() as f64);
        for (leaf, _, relation) in self.clauses.assigned(task) {
            let value = leaf.sparse.value(|variable| &point[variable]);
            work += 3.0 * value.cost() * leaf.sparse.0.len() as f64;
            if !relation.holds(value.sign()) {
                let is_wrong =
                    |monomial: &&Monomial| self.value(monomial) != Some(&product(monomial, |at| &point[at]));
                wrong.extend(leaf.sparse.monomials().filter(is_wrong).cloned());
                if relation == Relation::UNEQUAL {
                    splits.push(leaf);
                }
            }
        }
        self.clauses.cdcl.work += work;
        if wrong.is_empty() && splits.is_empty() {
            let mut values = Values::new(task.ring, self.clauses.truths(task));
            point.into_iter().enumerate().for_each(|(variable, value)| values.set(variable, value));
            return Some(Finding::Solution(values));
        }
        for leaf in splits {
            let signs = [Relation::LESS, Relation::EQUAL, Relation::GREATER];
            let split = signs.map(|sign| self.clauses.relation(&leaf.sparse, sign));
            if split.iter().all(|&literal| self.clauses.cdcl.value(literal) != Some(true)) {
                self.facts.push(split.into());
            }
        }
        wrong.sort_unstable();
        wrong.dedup();
        let mut grown = false;
        if self.guess == Guess::Never {
            // Facts at the bounds and at zero first, since there are only so many of them.
            for anywhere in [false, true] {
                if self.facts.is_empty() {
                    wrong.iter().for_each(|monomial| self.correct(monomial, anywhere));
                }
            }
        } else {
            let unpinned: Vec<_> =
                wrong.iter().filter_map(|monomial| self.unpinned(monomial.clone())).collect();
            for monomial in &unpinned {
                grown |= self.cover(monomial, task);
            }
        }
        let stuck = self.facts.is_empty() && !grown;
        self.facts.drain(..).for_each(|fact| self.clauses.cdcl.add(fact, Some(Literal::TRUE)));
        stuck.then_some(Finding::Exhausted)
    }

    /// Looks for a broken fact about a monomial whose value is wrong.
    fn correct(&mut self, monomial: &Monomial, anywhere: bool) {
        let mut rests: Vec<_> = monomial.iter().map(|&(x, _)| (x, without(monomial, x, 1))).collect();
        rests.sort_by_key(|(_, rest)| self.value(rest).is_none());
        for (x, rest) in &rests {
            let own = power(*x, 1);
            let (Some(u), Some(v), Some(w)) = (self.value(&own), self.value(rest), self.value(monomial))
            else {
                continue;
            };
            let first = self.tangent_places(&own, u, anywhere);
            let second = self.tangent_places(rest, v, anywhere);
            let pairs = first.iter().flat_map(|a| second.iter().map(move |b| (a, b)));
            let signs = |(a, b): (&Number, &Number)| {
                let factor_signs = [(u - a).sign(), (v - b).sign()];
                // (x - a)(r - b) multiplied out, with the simplex method's value for x r.
                let expanded = &(w - &(b * u)) - &(a * &(v - b));
                let is_broken = factor_signs[0] * factor_signs[1] != expanded.sign();
                is_broken.then(|| ([a.clone(), b.clone()], factor_signs))
            };
            let broken = pairs.filter_map(signs).min_by_key(|([a, b], _)| a.bits() + b.bits());
            self.clauses.cdcl.work += 1.0 + 0.3 * (first.len() * second.len()) as f64;
            if let Some((places, signs)) = broken {
                return self.state_sign(monomial, [own, rest.clone()], places, signs);
            }
        }
        let Some((_, rest)) = rests.first().filter(|(_, rest)| degree(rest) > 1) else { return };
        if self.value(rest).is_some() {
            return with_stack(|| self.correct(rest, anywhere));
        }
        // This gives the rest a column, and so a value for the next time.
        self.state_sign(
            monomial,
            [power(rests[0].0, 1), rest.clone()],
            [Number::ZERO, Number::ZERO],
            [Sign::Zero; 2],
        );
    }

    /// The numbers at which to try a tangent plane, for one factor with this value: its bounds and zero, or with
    /// `anywhere` short numbers near the value.
    fn tangent_places(&self, factor: &Monomial, value: &Number, anywhere: bool) -> Vec<Number> {
        if !anywhere {
            return self.clauses.lra.bounds(factor).into_iter().flatten().chain([Number::ZERO]).collect();
        }
        let radii = [2, 16, 1024, 1 << 20].map(|parts| &Number::ONE / &parts.into());
        let near = radii.iter().map(|radius| simplest(Some(&(value - radius)), Some(&(value + radius))));
        near.chain([value.clone()]).filter(|place| place.bits() <= MAX_BITS / 2).collect()
    }

    /// States the sign of the product of `factors[i] - places[i]`, when those have these signs.
    fn state_sign(
        &mut self,
        whole: &Monomial,
        factors: [Monomial; 2],
        mut places: [Number; 2],
        signs: [Sign; 2],
    ) {
        let zero = signs.iter().position(|&sign| sign == Sign::Zero);
        if let Some(zero) = zero {
            places[1 - zero] = Number::ZERO;
        }
        let ([x, r], [a, b]) = (&factors, &places);
        let terms =
            [(whole.clone(), Number::ONE), (x.clone(), -b), (r.clone(), -a), (Monomial::new(), a * b)];
        let (product, parts) =
            (Sparse(terms.into()), [0, 1].map(|at| Sparse::offset(factors[at].clone(), &places[at])));
        let mut state = |premises: [(&Sparse, Relation); 2], conclusion| {
            let mut fact = premises.map(|(part, relation)| !self.clauses.relation(part, relation)).to_vec();
            fact.push(self.clauses.relation(&product, conclusion));
            self.facts.push(fact);
        };
        if let Some(zero) = zero {
            return state(
                [Relation::AT_LEAST, Relation::AT_MOST].map(|half| (&parts[zero], half)),
                Relation::EQUAL,
            );
        }
        for slack in [Relation::NEVER, Relation::EQUAL] {
            let premises = [0, 1].map(|at| (&parts[at], Relation::only(signs[at]).or(slack)));
            state(premises, Relation::only(signs[0] * signs[1]).or(slack));
        }
    }

    /// Divides out the variables whose values are fixed, and gives what is left if it is not linear.
    fn unpinned(&mut self, mut monomial: Monomial) -> Option<Monomial> {
        while degree(&monomial) > 1 {
            let pinned = |&(x, exponent): &(u32, u32)| match self.clauses.lra.bounds(&power(x, 1)) {
                [Some(lower), Some(upper)] if lower == upper => Some((x, exponent, lower)),
                _ => None,
            };
            let pins = monomial.iter().filter_map(pinned);
            let Some((x, exponent, value)) = pins.min_by_key(|(_, _, value)| !value.is_zero()) else {
                return Some(monomial);
            };
            let rest = without(&monomial, x, exponent);
            let expected = self.value(&rest).map(|rest| rest * &value.pow(exponent));
            if expected.is_none() || expected.as_ref() != self.value(&monomial) {
                let offset = Sparse::offset(power(x, 1), &value);
                let sides =
                    [Relation::LESS, Relation::GREATER].map(|side| self.clauses.relation(&offset, side));
                let fact = [&sides[..], &[self.scaling(&monomial, x, &value)]].concat();
                self.facts.push(fact);
            }
            if value.is_zero() {
                break;
            }
            monomial = rest;
        }
        None
    }

    /// The literal for what the monomial is when `x` has this value.
    fn scaling(&mut self, monomial: &Monomial, x: u32, value: &Number) -> Literal {
        let exponent = monomial.iter().find(|&&(own, _)| own == x).map_or(0, |&(_, exponent)| exponent);
        let terms =
            vec![(monomial.clone(), Number::ONE), (without(monomial, x, exponent), -&value.pow(exponent))];
        self.clauses.relation(&Sparse(terms), Relation::EQUAL)
    }

    /// Gives domains to enough of the monomial's variables to make it linear. Says whether any was new.
    fn cover(&mut self, monomial: &Monomial, task: &Task) -> bool {
        let is_free = |x: &u32| self.domains.get(x).is_none_or(|domain| domain.guard.is_none());
        let mut free: Vec<_> = monomial.iter().copied().filter(|(x, _)| is_free(x)).collect();
        if free.is_empty() {
            return false;
        }
        self.clauses.cdcl.backtrack(0);
        let merit = |&(x, exponent): &(u32, u32)| {
            let is_bounded = self.guess == Guess::Bounded && self.is_bounded(x, task);
            (exponent > 1, self.merits[x as usize] * if is_bounded { 100.0 } else { 1.0 })
        };
        free.sort_by(|a, b| merit(b).partial_cmp(&merit(a)).unwrap_or(std::cmp::Ordering::Equal));
        free.pop_if(|&mut (_, exponent)| exponent == 1);
        for &(x, _) in &free {
            self.domains.entry(x).or_default().wanted = self.value(&power(x, 1)).cloned();
            self.widen(x);
        }
        true
    }

    fn is_bounded(&self, x: u32, task: &Task) -> bool {
        let bounds = |leaf: &&Leaf| leaf.sparse.monomials().flatten().all(|&factor| factor == (x, 1));
        task.leaves
            .iter()
            .filter(bounds)
            .any(|leaf| self.clauses.cdcl.value(self.clauses.leaf(leaf)).is_some())
    }

    /// Allows the variable more values. No decision may be in force.
    fn widen(&mut self, x: u32) {
        let mut domain = self.domains.remove(&x).unwrap_or_default();
        let (known, own) = (domain.values.len(), power(x, 1));
        let offers = if known == 0 { 2 } else { 1 };
        let small =
            SMALL_VALUES.iter().skip(domain.offered).take(offers).map(|&(a, b)| &Number::from(a) / &b.into());
        let wanted = domain.wanted.take_if(|_| domain.offered > 2).filter(|value| value.bits() < MAX_BITS);
        for value in small.chain(wanted) {
            if domain.values.iter().all(|(known, _)| *known != value) {
                let literal = self.clauses.relation(&Sparse::offset(own.clone(), &value), Relation::EQUAL);
                domain.values.push((value, literal));
            }
        }
        domain.offered += offers;
        let has_it =
            |monomial: &&Monomial| **monomial != own && monomial.iter().any(|&(other, _)| other == x);
        for monomial in self.clauses.lra.monomials.keys().filter(has_it).cloned().collect::<Vec<_>>() {
            for (value, literal) in &domain.values[known..] {
                let scaling = self.scaling(&monomial, x, value);
                self.clauses.cdcl.add(vec![!*literal, scaling], None);
            }
        }
        self.retire(&mut domain);
        let cdcl = &mut self.clauses.cdcl;
        let guard = cdcl.new_variable();
        cdcl.add(domain.values.iter().map(|&(_, literal)| literal).chain([!guard]).collect(), Some(guard));
        cdcl.assumptions.push(guard);
        domain.guard = Some(guard);
        self.domains.insert(x, domain);
    }

    fn retire(&mut self, domain: &mut Domain) {
        if let Some(guard) = domain.guard.take() {
            self.clauses.cdcl.assumptions.retain(|&assumption| assumption != guard);
            self.clauses.cdcl.add(vec![!guard], None);
        }
    }

    /// Gives the variables that a refutation blames more room, or says that they have had all.
    fn relax(&mut self, mut blamed: Vec<u32>) -> bool {
        self.clauses.cdcl.backtrack(0);
        blamed.retain(|x| self.domains[x].offered < SMALL_VALUES.len());
        let Some(least) = blamed.iter().map(|x| self.domains[x].offered).min() else { return false };
        // Now and then one is set free, and its partners get domains in its place.
        if least > 3 && self.random.bool() {
            let x = blamed.swap_remove(self.random.usize(..blamed.len()));
            self.merits[x as usize] *= 1e-3;
            let mut domain = self.domains.remove(&x).unwrap_or_default();
            self.retire(&mut domain);
            self.domains.insert(x, domain);
            return true;
        }
        blamed.retain(|x| self.domains[x].offered == least);
        blamed.into_iter().for_each(|x| self.widen(x));
        true
    }
}

impl Engine for Linearisation {
    fn run(&mut self, task: &Task, watch: &Watch) -> Result<Finding> {
        loop {
            self.clauses.pause(watch)?;
            let Clauses { cdcl, lra, .. } = &mut self.clauses;
            if let Some(conflict) = lra.propagate(cdcl, watch)? {
                watch.observe(Event::Conflict);
                let is_open = match &mut self.log {
                    Some(log) => cdcl
                        .learn_and_tell(conflict.clone(), |cdcl, learnt| log.learn(cdcl, &conflict, learnt)),
                    None => cdcl.learn(conflict),
                };
                if !is_open {
                    return Ok(Finding::Unsat(Vec::new()));
                }
                if cdcl.is_restart_due(100) {
                    cdcl.restart(2000);
                }
                continue;
            }
            match cdcl.step(|literal| lra.holds(literal)) {
                Next::Decided => {}
                Next::Refuted(failed) => {
                    let is_blamed =
                        |domain: &Domain| domain.guard.is_some_and(|guard| failed.contains(&guard));
                    let blamed: Vec<_> =
                        self.domains.iter().filter(|entry| is_blamed(entry.1)).map(|(&x, _)| x).collect();
                    if blamed.is_empty() {
                        return Ok(self.clauses.core_of(task, &failed));
                    }
                    if !self.relax(blamed) {
                        return Ok(Finding::Exhausted);
                    }
                }
                Next::Satisfied => {
                    let is_linear = self.merits.iter().all(|&merit| merit == 0.0);
                    let wants_intervals = self.guess == Guess::Never && !is_linear && self.log.is_none();
                    if wants_intervals && let Some(conflict) = self.clauses.propagate_intervals(task) {
                        watch.observe(Event::Conflict);
                        if !self.clauses.cdcl.learn(conflict) {
                            return Ok(Finding::Unsat(Vec::new()));
                        }
                    } else if let Some(finding) = self.refine(task) {
                        return Ok(finding);
                    }
                }
            }
        }
    }
}
