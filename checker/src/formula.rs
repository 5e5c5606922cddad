//! Formulae in the page's normal form. Each is kept once, so two are the same if their numbers are.

use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Not;
use std::rc::Rc;

use crate::{Charge, Multiple, PolyId, Signs, Store, Variable, Variables};

/// Twice the number of a formula, and one more for its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal(u32);

impl Literal {
    pub const TRUE: Literal = Literal(0);
    pub const FALSE: Literal = Literal(1);

    pub fn is_negation(self) -> bool {
        self.0 & 1 == 1
    }

    /// Its formula, without the negation.
    pub fn positive(self) -> Literal {
        Literal(self.0 & !1)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Literal {
    type Output = Literal;
    fn not(self) -> Literal {
        Literal(self.0 ^ 1)
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Formula {
    True,
    /// The polynomial has this one sign.
    Atom(PolyId, Signs),
    And(Rc<[Literal]>),
    Exists(Rc<[Variable]>, Literal),
}

pub struct Formulae {
    /// Each with its free variables.
    list: Vec<(Formula, Variables)>,
    known: FxHashMap<Formula, Literal>,
    charge: Charge,
}

impl Formulae {
    pub fn new() -> Self {
        let list = vec![(Formula::True, Variables::default())];
        Formulae { list, known: FxHashMap::default(), charge: Charge::default() }
    }

    /// The formula that the literal is, or negates.
    pub fn get(&self, literal: Literal) -> &Formula {
        &self.list[literal.index() / 2].0
    }

    pub fn free(&self, literal: Literal) -> &Variables {
        &self.list[literal.index() / 2].1
    }

    pub fn free_in_any(&self, literals: &[Literal]) -> Variables {
        let mut free = Variables::default();
        literals.iter().for_each(|&literal| free.insert_all(self.free(literal)));
        free
    }

    pub fn has_quantifier(&self, literal: Literal) -> bool {
        let (mut open, mut seen) = (vec![literal], FxHashSet::default());
        while let Some(literal) = open.pop() {
            match self.get(literal) {
                Formula::Exists(..) => return true,
                Formula::And(parts) => open.extend(parts.iter().filter(|&&part| seen.insert(part))),
                Formula::True | Formula::Atom(..) => {}
            }
        }
        false
    }

    fn insert(&mut self, formula: Formula, parts: usize, free: impl FnOnce(&Self) -> Variables) -> Literal {
        if let Some(&known) = self.known.get(&formula) {
            return known;
        }
        let (literal, free) = (Literal(2 * self.list.len() as u32), free(self));
        self.charge.add(192 + 4 * parts + free.bytes());
        self.list.push((formula.clone(), free));
        self.known.insert(formula, literal);
        literal
    }

    /// That p has this one sign.
    pub fn atom(&mut self, store: &Store, p: &Multiple, sign: Signs) -> Literal {
        let poly = store.get(p.poly);
        if poly.is_number() {
            return if sign.has(p.number.sign()) { Literal::TRUE } else { Literal::FALSE };
        }
        self.insert(Formula::Atom(p.poly, sign.times(p.number.sign())), 0, |_| {
            let mut free = Variables::default();
            poly.variables().for_each(|variable| free.insert(variable));
            free
        })
    }

    pub fn and(&mut self, mut parts: Vec<Literal>) -> Literal {
        parts.retain(|&part| part != Literal::TRUE);
        parts.sort_unstable();
        parts.dedup();
        if parts.contains(&Literal::FALSE) || parts.windows(2).any(|pair| pair[0] == !pair[1]) {
            return Literal::FALSE;
        }
        match parts[..] {
            [] => Literal::TRUE,
            [only] => only,
            _ => self.insert(Formula::And(parts[..].into()), parts.len(), |all| all.free_in_any(&parts)),
        }
    }

    pub fn exists(&mut self, mut bound: Vec<Variable>, body: Literal) -> Literal {
        bound.retain(|&variable| self.free(body).has(variable));
        bound.sort_unstable();
        bound.dedup();
        if bound.is_empty() {
            return body;
        }
        self.insert(Formula::Exists(bound[..].into(), body), bound.len(), |all| {
            let mut free = all.free(body).clone();
            bound.iter().for_each(|&variable| free.remove(variable));
            free
        })
    }

    pub fn or(&mut self, parts: Vec<Literal>) -> Literal {
        !self.and(parts.into_iter().map(Not::not).collect())
    }

    pub fn ite(&mut self, condition: Literal, then: Literal, otherwise: Literal) -> Literal {
        let cases = vec![self.and(vec![condition, then]), self.and(vec![!condition, otherwise])];
        self.or(cases)
    }

    pub fn iff(&mut self, a: Literal, b: Literal) -> Literal {
        self.ite(a, b, !b)
    }
}
