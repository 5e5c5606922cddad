//! A proof as it is being found: formulae, and steps by the rules of `docs/certificate-format.md`.
//!
//! Steps are cheap to make and are never checked here. Only those that the last one rests on are written.

mod formulas;
mod variables;
mod write;

use std::rc::Rc;
use std::sync::Arc;

use rug::ops::Pow;
use rug::{Integer, Rational};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use formulas::Formulas;
pub(super) use variables::Variables;

use crate::algebra::Poly;
use crate::local::{Bound, Factor, Factorisation, Trace};
use crate::problem::Wire;

/// The number of a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct StepId(u32);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Hint {
    /// The gate that this wire comes from.
    Gate(Wire),
    Clause(StepId),
}

/// The claim's variable for each level of a covering.
pub(super) type Scope = Rc<[usize]>;

/// Polynomials with their exponents.
pub(super) type Powers = Vec<(Arc<Poly>, u32)>;

/// One term of a sum that would have to be positive.
pub(super) struct Summand {
    pub coefficient: Integer,
    pub powers: Powers,
}

impl Summand {
    /// Constants among the factors move into the coefficient. Equal factors are joined, since a checker takes
    /// only an even power for a square.
    pub fn new(coefficient: impl Into<Integer>, powers: impl IntoIterator<Item = (Arc<Poly>, u32)>) -> Self {
        let mut summand = Self { coefficient: coefficient.into(), powers: Powers::new() };
        for (poly, power) in powers.into_iter().filter(|&(_, power)| power > 0) {
            if let Some(constant) = poly.as_constant() {
                summand.coefficient *= constant.pow(power);
            } else if let Some((_, known)) = summand.powers.iter_mut().find(|(known, _)| *known == poly) {
                *known += power;
            } else {
                summand.powers.push((poly, power));
            }
        }
        summand
    }
}

/// A real root of a factor. Unlike a [`Bound`], it does not hold on to its sample.
#[derive(Clone)]
pub(super) struct IndexedRoot {
    pub factor: Factor,
    /// From 0.
    pub index: usize,
}

impl From<&Bound> for IndexedRoot {
    fn from(bound: &Bound) -> Self {
        Self { factor: bound.factor.clone(), index: bound.index }
    }
}

/// One coordinate of a sample.
#[derive(Clone)]
pub(super) enum Value {
    Rational(Rational),
    Root(IndexedRoot),
}

pub(super) enum Shape {
    Section(Value),
    Sector { ends: [Option<IndexedRoot>; 2], sample: Value },
}

pub(super) struct Cell {
    pub shape: Shape,
    pub trace: Trace,
    /// The last step in it.
    pub conclusion: StepId,
}

pub(super) enum Rule {
    Propagate(Vec<Hint>),
    Sum(Vec<Summand>),
    Resultant {
        pair: [Arc<Poly>; 2],
        variable: usize,
        factors: Powers,
    },
    Generalise {
        exists: Wire,
        from: StepId,
    },
    /// The cells are in the variable of the step's depth.
    Cover(Scope, Vec<Cell>),
    Witness(Scope, Box<Cell>),
}

pub(super) struct Step {
    pub clause: Vec<Wire>,
    /// How many variables its cell has. At depth 0 it holds everywhere.
    pub depth: usize,
    pub rule: Rule,
}

/// A formula that follows from a conjunction.
#[derive(Clone, Copy)]
pub(super) struct Consequence {
    pub wire: Wire,
    /// Makes the wire true if the conjunction is, and the conjunction false if the wire is.
    pub hint: Hint,
}

/// A conjunction with those inside it flattened.
pub(super) struct Conjuncts {
    pub parts: Vec<Consequence>,
    /// Makes the conjunction true if all the parts are.
    pub converse: Hint,
}

pub(super) struct Proof {
    pub formulas: Formulas,
    steps: Vec<Step>,
    /// By the gate of an atom.
    factorisations: FxHashMap<usize, (Arc<Factorisation>, Scope)>,
    conjuncts: FxHashMap<Wire, Rc<Conjuncts>>,
}

impl Proof {
    pub fn new(formulas: Formulas) -> Self {
        Self {
            formulas,
            steps: Vec::new(),
            factorisations: FxHashMap::default(),
            conjuncts: FxHashMap::default(),
        }
    }

    pub fn step(&self, id: StepId) -> &Step {
        &self.steps[id.0 as usize]
    }

    pub fn add(&mut self, clause: impl Into<Vec<Wire>>, depth: usize, rule: Rule) -> StepId {
        self.steps.push(Step { clause: clause.into(), depth, rule });
        StepId(self.steps.len() as u32 - 1)
    }

    /// A clause that holds everywhere, by unit propagation.
    pub fn propagate(&mut self, clause: impl Into<Vec<Wire>>, hints: impl Into<Vec<Hint>>) -> StepId {
        self.add(clause, 0, Rule::Propagate(hints.into()))
    }

    /// Turns "not the body" in a clause into "not `exists`". Nothing is to do if the quantifier had no variable.
    pub fn generalise(&mut self, from: StepId, body: Wire, exists: Wire) -> StepId {
        if exists == body {
            return from;
        }
        let Step { clause, depth, .. } = self.step(from);
        let rest = clause.iter().copied().filter(|&literal| literal != !body);
        let clause: Vec<_> = rest.chain([!exists]).collect();
        self.add(clause, *depth, Rule::Generalise { exists, from })
    }

    /// Records how an atom's polynomial factors, for the hints that find its truth.
    pub fn factorise(&mut self, atom: Wire, factorisation: &Arc<Factorisation>, scope: &Scope) {
        self.factorisations.entry(atom.gate()).or_insert_with(|| (factorisation.clone(), scope.clone()));
    }

    /// How many steps there are, for [`forget_since`](Self::forget_since).
    pub fn mark(&self) -> usize {
        self.steps.len()
    }

    /// Drops the steps since `mark`, none of which may have come from [`conjuncts`](Self::conjuncts).
    pub fn forget_since(&mut self, mark: usize) {
        self.steps.truncate(mark);
    }

    /// `whole` is a conjunction.
    pub fn conjuncts(&mut self, whole: Wire) -> Rc<Conjuncts> {
        if let Some(known) = self.conjuncts.get(&whole) {
            return known.clone();
        }
        let mut parts = Vec::new();
        let mut inner = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![(whole, None)];
        while let Some((conjunction, lemma)) = pending.pop() {
            inner.push(conjunction);
            for wire in self.formulas.gate(conjunction).inputs().to_vec() {
                if !seen.insert(wire) {
                    continue;
                }
                let hint = match lemma {
                    None => Hint::Gate(whole),
                    Some(lemma) => {
                        Hint::Clause(self.propagate([!whole, wire], [lemma, Hint::Gate(conjunction)]))
                    }
                };
                match self.formulas.is_conjunction(wire) {
                    true => pending.push((wire, Some(hint))),
                    false => parts.push(Consequence { wire, hint }),
                }
            }
        }
        let mut converse = Hint::Gate(whole);
        if inner.len() > 1 {
            // A gate comes after its inputs.
            inner.sort_unstable();
            let clause: Vec<_> = parts.iter().map(|part| !part.wire).chain([whole]).collect();
            converse =
                Hint::Clause(self.propagate(clause, Vec::from_iter(inner.into_iter().map(Hint::Gate))));
        }
        let conjuncts = Rc::new(Conjuncts { parts, converse });
        self.conjuncts.insert(whole, conjuncts.clone());
        conjuncts
    }
}
