//! Quantifiers that count solutions, in terms of `exists` and `forall` over copies of their variables.
//!
//! The copies are linked only by their differences, so a projection gains little from them. [`Counting`] reads
//! them back, for a method that counts.

use rustc_hash::{FxHashMap, FxHashSet};

use super::binders::bound_variables;
use crate::algebra::Poly;
use crate::error::Result;
use crate::problem::{Builder, Formula, Quantifier, Relation};

/// What is said of the set of values that make a formula true.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Count {
    Exactly(usize),
    AtLeast(usize),
    AtMost(usize),
    Infinite,
    /// All values but finitely many.
    Cofinite,
    /// An interval, a point or nothing. For one variable.
    Connected,
}

/// Says that the values of `variables` for which `body` holds are as `count` has it.
pub(crate) fn counted(
    builder: &mut Builder,
    count: Count,
    variables: &[usize],
    body: &Formula,
) -> Result<Formula> {
    let taken = body
        .nodes()
        .flat_map(|node| if let Formula::Quantified(_, bound, _) = node { &bound[..] } else { &[] });
    let mut copies = Copies { builder, variables, body, taken: taken.copied().collect(), used: 0 };
    match count {
        Count::Exactly(count) => copies.ascending(count, true),
        Count::AtLeast(count) => copies.ascending(count, false),
        Count::AtMost(count) => Ok(copies.ascending(count.saturating_add(1), false)?.negated()),
        Count::Connected => copies.connected(),
        Count::Cofinite => Ok(counted(builder, Count::Infinite, variables, &body.negated())?.negated()),
        Count::Infinite if variables.len() == 1 => copies.on_an_interval(),
        Count::Infinite => {
            let along = |&variable: &usize| {
                let others = variables.iter().copied().filter(|&other| other != variable).collect();
                let shadow = exists(others, builder.copy(body)?);
                counted(builder, Count::Infinite, &[variable], &shadow)
            };
            Ok(Formula::or(variables.iter().map(along).collect::<Result<Vec<_>>>()?))
        }
    }
}

fn exists(variables: Vec<usize>, body: Formula) -> Formula {
    Formula::quantified(Quantifier::Exists, variables, body)
}

fn compare(ring: usize, a: usize, relation: Relation, b: usize) -> Formula {
    Formula::atom(&Poly::variable(ring, a) - &Poly::variable(ring, b), relation)
}

/// Says that `a` comes before `b` in the order of a dictionary.
fn before(ring: usize, a: &[usize], b: &[usize]) -> Formula {
    a.iter().zip(b).rev().fold(Formula::Const(false), |later, (&a, &b)| {
        Formula::or([
            compare(ring, a, Relation::LESS, b),
            Formula::and([compare(ring, a, Relation::EQUAL, b), later]),
        ])
    })
}

/// Says that `body` holds for no values of `variables` but the `points`.
fn no_other(ring: usize, variables: &[usize], body: Formula, points: &[Vec<usize>]) -> Formula {
    let differs = |point: &Vec<usize>| {
        Formula::or(variables.iter().zip(point).map(|(&a, &b)| compare(ring, a, Relation::UNEQUAL, b)))
    };
    exists(variables.to_vec(), Formula::and([body].into_iter().chain(points.iter().map(differs)))).negated()
}

/// A statement on the number of solutions, read back from its copies.
pub(crate) struct Counting {
    pub count: usize,
    /// Otherwise there may be more.
    pub is_exact: bool,
    pub is_negated: bool,
    pub variables: Vec<usize>,
    pub body: Formula,
}

impl Counting {
    /// What a formula with distinct binders says, if it has just the shape that [`counted`] gives. The copies are
    /// made again and compared, so it does not matter who wrote it.
    pub fn of(formula: &Formula) -> Option<Self> {
        match formula {
            Formula::Quantified(Quantifier::Forall, _, body) if matches!(**body, Formula::Or(_)) => {
                Some(Self { is_negated: true, ..Self::of(&formula.negated())? })
            }
            Formula::Quantified(Quantifier::Exists, copies, body) if matches!(**body, Formula::And(_)) => {
                let mut widths = (1..=copies.len()).filter(|&width| copies.len().is_multiple_of(width));
                widths.find_map(|width| {
                    let points: Vec<Vec<usize>> = copies.chunks(width).map(Vec::from).collect();
                    [true, false]
                        .into_iter()
                        .find_map(|is_exact| Self::matching(&points, body.children(), is_exact))
                })
            }
            _ => None,
        }
    }

    fn matching(points: &[Vec<usize>], parts: &[Formula], is_exact: bool) -> Option<Self> {
        let (count, ring) = (points.len(), parts[0].ring()?);
        let (copies, rest) = parts.split_at(parts.len().checked_sub(count - 1 + usize::from(is_exact))?);
        let (order, last) = rest.split_at(count - 1);
        if rest.is_empty() || copies.is_empty() || !copies.len().is_multiple_of(count) {
            return None;
        }
        if last.iter().any(|last| !matches!(last, Formula::Quantified(Quantifier::Forall, ..))) {
            return None;
        }
        if !points.windows(2).zip(order).all(|(pair, part)| before(ring, &pair[0], &pair[1]) == *part) {
            return None;
        }
        let copies: Vec<_> =
            copies.chunks(copies.len() / count).map(|parts| Formula::and(parts.iter().cloned())).collect();
        let (variables, body) = (&points[0], &copies[0]);
        // The body at another point, with its own bound variables called as they are in `like`.
        let at = |point: &[usize], like: &Formula| {
            let names: FxHashMap<usize, usize> = variables
                .iter()
                .copied()
                .zip(point.iter().copied())
                .chain(bound_variables(body).zip(bound_variables(like)))
                .collect();
            body.renamed(ring, &|old| names.get(&old).copied().unwrap_or(old))
        };
        let free = body.free_variables();
        let mut is_same = points[1..].iter().flatten().all(|other| !free.contains(other))
            && points.iter().zip(&copies).all(|(point, copy)| at(point, copy) == *copy);
        if let [last] = last {
            let Formula::Quantified(_, own, inner) = last else { return None };
            is_same &= own.len() == variables.len() && no_other(ring, own, at(own, inner), points) == *last;
        }
        is_same.then(|| Self {
            count,
            is_exact,
            is_negated: false,
            variables: variables.clone(),
            body: body.clone(),
        })
    }
}

struct Copies<'a> {
    builder: &'a mut Builder,
    variables: &'a [usize],
    body: &'a Formula,
    /// The variables that the body binds, which a copy must not be captured by.
    taken: FxHashSet<usize>,
    used: usize,
}

impl Copies<'_> {
    fn fresh(&mut self) -> Result<Vec<usize>> {
        let mut fresh = Vec::new();
        while fresh.len() < self.variables.len() {
            fresh.extend(Some(self.builder.spare(self.used)?).filter(|spare| !self.taken.contains(spare)));
            self.used += 1;
        }
        Ok(fresh)
    }

    /// The body at the point `copy`.
    fn at(&mut self, copy: &[usize]) -> Result<Formula> {
        self.builder.charge(self.body.atoms().map(|atom| atom.poly.bytes() as f64).sum(), 0.0)?;
        let to = |old| self.variables.iter().position(|&own| own == old).map_or(old, |at| copy[at]);
        Ok(self.builder.copy(self.body)?.renamed(self.builder.variables(), &to))
    }

    fn before(&self, a: &[usize], b: &[usize]) -> Formula {
        before(self.builder.variables(), a, b)
    }

    /// Says that there are `count` solutions, and if `only` that there are no others.
    fn ascending(&mut self, count: usize, only: bool) -> Result<Formula> {
        // The variables themselves must be bound somewhere, or a witness would give them any value.
        let point = |at: usize| if at == 0 && !only { Ok(self.variables.to_vec()) } else { self.fresh() };
        let points = (0..count).map(point).collect::<Result<Vec<_>>>()?;
        let mut parts = points.iter().map(|point| self.at(point)).collect::<Result<Vec<_>>>()?;
        parts.extend(points.windows(2).map(|pair| self.before(&pair[0], &pair[1])));
        if only {
            parts.push(no_other(self.builder.variables(), self.variables, self.body.clone(), &points));
        }
        Ok(exists(points.concat(), Formula::and(parts)))
    }

    /// No value at which the body fails lies between two at which it holds.
    fn connected(&mut self) -> Result<Formula> {
        let (below, above) = (self.fresh()?, self.fresh()?);
        let lower = Formula::and([self.at(&below)?, self.before(&below, self.variables)]);
        let upper = Formula::and([self.at(&above)?, self.before(self.variables, &above)]);
        let gap = Formula::and([self.body.negated(), exists(below, lower), exists(above, upper)]);
        Ok(exists(self.variables.to_vec(), gap).negated())
    }

    /// A semialgebraic subset of the line is infinite just if it holds an interval.
    fn on_an_interval(&mut self) -> Result<Formula> {
        let (variable, body) = (self.variables[0], self.body);
        let is_tangled = |node: &Formula| match node {
            Formula::Quantified(..) => node.free_variables().contains(&variable),
            Formula::Atom(atom) => atom.root.is_some_and(|root| root.variable != variable),
            _ => false,
        };
        if body.nodes().any(is_tangled) {
            let (lower, upper) = (self.fresh()?, self.fresh()?);
            let fails = Formula::and([
                self.before(&lower, self.variables),
                self.before(self.variables, &upper),
                body.negated(),
            ]);
            let holds = Formula::and([self.before(&lower, &upper), exists(vec![variable], fails).negated()]);
            return Ok(exists([lower, upper].concat(), holds));
        }
        // Signs stay the same around a point where each polynomial is not zero, or is zero all along the line.
        let (mut parts, mut seen) = (vec![body.clone()], FxHashSet::default());
        let mut pending = vec![body];
        while let Some(node) = pending.pop() {
            match node {
                Formula::Atom(atom) if atom.poly.degree(variable) > 0 && seen.insert(&atom.poly) => {
                    self.builder.charge(2.0 * atom.poly.bytes() as f64, 0.0)?;
                    let coefficients = atom.poly.coefficients(variable).into_iter();
                    let nullified =
                        Formula::and(coefficients.map(|part| Formula::atom(part, Relation::EQUAL)));
                    parts.push(Formula::or([Formula::atom(atom.poly.clone(), Relation::UNEQUAL), nullified]));
                }
                Formula::And(inner) | Formula::Or(inner) => pending.extend(inner),
                _ => {}
            }
        }
        Ok(exists(vec![variable], Formula::and(parts)))
    }
}
