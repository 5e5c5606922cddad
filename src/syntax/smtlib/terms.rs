//! SMT-LIB terms with their names resolved. Each is stored once, after its arguments.

use indexmap::IndexMap;
use rug::Rational;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::control::checkpoint;
use crate::error::Result;
use crate::problem::{Builder, Quantifier, Relation};

/// What one term takes, with its place in the table.
const TERM_BYTES: f64 = 256.0;

/// Arithmetic on numbers longer than this waits for the lowering, which accounts for its cost.
const FOLDED_BITS: u32 = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Term(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Sort {
    Real,
    Bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    Declared,
    Bound,
    /// Of a defined function.
    Parameter,
    /// The variable of the polynomial in a `root-obj`.
    Root,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    Not,
    And,
    Or,
    Iff,
    Ite,
    Compare(Relation),
    /// The variables, then the body.
    Quantified(Quantifier),
    Sum,
    Negate,
    Product,
    Quotient,
    Power,
    /// The variable and the polynomial. Roots are counted from 1.
    Root(u32),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Number(Rational),
    /// The last field tells apart variables of one name.
    Variable(String, Role, usize),
    Apply(Operator, Box<[Term]>),
}

/// With each term are its sort, and where in the text it first stood.
#[derive(Default)]
pub(crate) struct Terms(IndexMap<Node, (Sort, usize), FxBuildHasher>);

impl Terms {
    /// The term that will be made next.
    pub fn end(&self) -> Term {
        Term(self.0.len())
    }

    /// Every term, each after its arguments.
    pub fn all(&self) -> impl Iterator<Item = Term> + use<> {
        (0..self.0.len()).map(Term)
    }

    pub fn truncate(&mut self, end: Term) {
        self.0.truncate(end.0);
    }

    pub fn node(&self, term: Term) -> &Node {
        self.0.get_index(term.0).expect("a term outlives its uses").0
    }

    pub fn sort(&self, term: Term) -> Sort {
        self.0[term.0].0
    }

    pub fn at(&self, term: Term) -> usize {
        self.0[term.0].1
    }

    pub fn arguments(&self, term: Term) -> &[Term] {
        if let Node::Apply(_, arguments) = self.node(term) { arguments } else { &[] }
    }

    pub fn role(&self, term: Term) -> Option<Role> {
        if let Node::Variable(_, role, _) = self.node(term) { Some(*role) } else { None }
    }

    pub fn as_number(&self, term: Term) -> Option<&Rational> {
        if let Node::Number(value) = self.node(term) { Some(value) } else { None }
    }

    fn add(&mut self, node: Node, sort: Sort, at: usize) -> Term {
        checkpoint();
        let entry = self.0.entry(node);
        let term = Term(entry.index());
        entry.or_insert((sort, at));
        term
    }

    pub fn number(&mut self, value: Rational, at: usize) -> Term {
        self.add(Node::Number(value), Sort::Real, at)
    }

    pub fn variable(&mut self, name: &str, role: Role, sort: Sort, at: usize) -> Term {
        self.add(Node::Variable(name.into(), role, self.0.len()), sort, at)
    }

    /// The arguments have the right sorts.
    pub fn apply(&mut self, operator: Operator, arguments: &[Term], at: usize) -> Term {
        use Operator::{Ite, Negate, Power, Product, Quotient, Root, Sum};
        if let Some(value) = self.folded(operator, arguments) {
            return self.number(value, at);
        }
        let sort = match operator {
            Ite => self.sort(arguments[1]),
            Sum | Negate | Product | Quotient | Power | Root(_) => Sort::Real,
            _ => Sort::Bool,
        };
        self.add(Node::Apply(operator, arguments.into()), sort, at)
    }

    fn folded(&self, operator: Operator, arguments: &[Term]) -> Option<Rational> {
        let is_short = |value: &&Rational| {
            value.numer().significant_bits() + value.denom().significant_bits() < FOLDED_BITS
        };
        let number = |at: usize| self.as_number(arguments[at]).filter(is_short);
        match operator {
            Operator::Negate => Some(-number(0)?.clone()),
            Operator::Quotient => Some(number(0)?.clone() / number(1).filter(|divisor| !divisor.is_zero())?),
            _ => None,
        }
    }

    /// The terms that the `roots` are made of, each after its arguments. Those before `first` are left out.
    fn parts_from(&self, roots: &[Term], first: Term) -> Vec<Term> {
        let (mut seen, mut pending) = (FxHashSet::default(), roots.to_vec());
        while let Some(term) = pending.pop() {
            if term >= first && seen.insert(term) {
                pending.extend(self.arguments(term));
            }
        }
        let mut parts: Vec<_> = seen.into_iter().collect();
        parts.sort_unstable();
        parts
    }

    /// The terms that the `roots` are made of, each after its arguments.
    pub fn parts(&self, roots: &[Term]) -> Vec<Term> {
        self.parts_from(roots, Term(0))
    }

    /// `body` with the `values` for the `parameters`. Functions can multiply the terms far beyond what
    /// the text shows, so `builder` accounts for them.
    pub fn instantiate(
        &mut self,
        body: Term,
        parameters: &[Term],
        values: &[Term],
        builder: &mut Builder,
    ) -> Result<Term> {
        let Some(&first) = parameters.first() else { return Ok(body) };
        let mut images: FxHashMap<_, _> = parameters.iter().copied().zip(values.iter().copied()).collect();
        for part in self.parts_from(&[body], first) {
            let Node::Apply(operator, arguments) = self.node(part) else { continue };
            builder.charge(0.0, 10.0 + arguments.len() as f64)?;
            let end = self.end();
            if arguments.iter().any(|argument| images.contains_key(argument)) {
                let new: Vec<_> = arguments.iter().map(|old| *images.get(old).unwrap_or(old)).collect();
                images.insert(part, self.apply(*operator, &new, self.at(part)));
                builder
                    .charge(if self.end() > end { TERM_BYTES + 8.0 * new.len() as f64 } else { 0.0 }, 0.0)?;
            }
        }
        Ok(*images.get(&body).unwrap_or(&body))
    }
}
