//! Relations between real terms as wires of a circuit, by the lowering that all readers share.
//!
//! That lowering copies the condition of a conditional into each case. Here a condition is a wire, which may be
//! large and shared, so the term holds a stand-in: the relation `w > k` for wire number k, in a variable w that
//! has no other use.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::algebra::Poly;
use crate::control::with_stack;
use crate::error::Result;
use crate::problem::{Atom, Builder, Circuit, Formula, Fraction, Relation, Wire, check_variable_count};
use crate::rewrite::{Term, lower};

/// A circuit, and the ring of its polynomials. That has the script's variables, room for auxiliary ones, the
/// variable of the stand-ins, and the builder's spare ones.
pub(super) struct Relations<'a> {
    pub builder: &'a mut Builder,
    pub circuit: Circuit,
    /// How many variables are in use, from the first on.
    pub count: usize,
    /// The polynomials that the script's own relations test.
    pub inputs: Vec<Fraction>,
    conditions: IndexSet<Wire, FxBuildHasher>,
    /// The variables for the symbols that the lowering leaves under `exists`. All relations share them.
    hidden: Vec<usize>,
}

impl<'a> Relations<'a> {
    pub fn new(builder: &'a mut Builder, count: usize) -> Self {
        let (inputs, conditions, hidden) = Default::default();
        Self { builder, circuit: Circuit::default(), count, inputs, conditions, hidden }
    }

    /// Whether more variables were asked for than there is room for.
    pub fn is_short_of_room(&self) -> bool {
        self.count + usize::from(!self.conditions.is_empty()) > self.builder.named()
    }

    fn check_room(&self) -> Result<()> {
        check_variable_count(if self.is_short_of_room() { usize::MAX } else { 0 })
    }

    /// A new auxiliary variable.
    pub fn fresh(&mut self) -> Result<usize> {
        self.count += 1;
        self.check_room()?;
        Ok(self.count - 1)
    }

    pub fn variable(&mut self, variable: usize) -> Result<Term> {
        self.builder.variable(variable).map(Term::from)
    }

    /// `then` where `condition` holds, and `otherwise` elsewhere.
    pub fn choice(&mut self, condition: Wire, then: Term, otherwise: Term) -> Result<Term> {
        if condition == Wire::TRUE || condition == Wire::FALSE {
            return Ok(if condition == Wire::TRUE { then } else { otherwise });
        }
        let (number, _) = self.conditions.insert_full(condition);
        self.check_room()?;
        let poly = Poly::with_root(self.builder.variables(), self.builder.named() - 1, &number.into());
        Term::choice(self.builder, Formula::atom(poly, Relation::GREATER), then, otherwise)
    }

    /// The wire that a formula stands in for, if it is a stand-in or the negation of one.
    fn condition(&self, formula: &Formula) -> Option<Wire> {
        let Formula::Atom(Atom { poly, relation, .. }) = formula else { return None };
        if self.conditions.is_empty() || poly.degree(self.builder.named() - 1) == 0 {
            return None;
        }
        let number = poly.rational_root()?.numer().to_usize()?;
        Some(self.conditions[number].negated_if(*relation != Relation::GREATER))
    }

    /// True just where both terms are defined and stand in this relation.
    pub fn compare(&mut self, left: &Term, relation: Relation, right: &Term) -> Result<Wire> {
        self.lowered(left, relation, right).map(|(wire, _)| wire)
    }

    /// As [`compare`](Self::compare), and gives the polynomials that it tests too.
    pub fn lowered(
        &mut self,
        left: &Term,
        relation: Relation,
        right: &Term,
    ) -> Result<(Wire, Vec<Fraction>)> {
        let (mut formula, inputs) = lower(self.builder, left, relation, right)?;
        let first_spare = self.builder.named();
        let bound = formula.nodes().flat_map(|node| match node {
            Formula::Quantified(_, bound, _) => &bound[..],
            _ => &[],
        });
        if let Some(&last) = bound.max() {
            while first_spare + self.hidden.len() <= last {
                let variable = self.fresh()?;
                self.hidden.push(variable);
            }
            let hidden = |variable: usize| self.hidden.get(variable.checked_sub(first_spare)?).copied();
            formula =
                formula.renamed(self.builder.variables(), &|variable| hidden(variable).unwrap_or(variable));
        }
        Ok((self.wire(&formula, &mut Vec::new()), inputs))
    }

    /// The wire for a formula with stand-ins, where the `assumed` conditions hold.
    fn wire(&mut self, formula: &Formula, assumed: &mut Vec<Wire>) -> Wire {
        let known = assumed.len();
        let wire = with_stack(|| match formula {
            Formula::And(parts) => self.conjunction(parts, assumed),
            Formula::Or(parts) => {
                let wires: Vec<_> = parts.iter().map(|part| self.wire(part, assumed)).collect();
                self.circuit.or(wires)
            }
            Formula::Quantified(quantifier, bound, body) => {
                let body = self.wire(body, assumed);
                self.circuit.quantified(*quantifier, bound.clone(), body)
            }
            _ => self.condition(formula).unwrap_or_else(|| self.circuit.formula(formula, &|_| false)),
        });
        assumed.truncate(known);
        match wire {
            _ if assumed.contains(&wire) => Wire::TRUE,
            _ if assumed.contains(&!wire) => Wire::FALSE,
            _ => wire,
        }
    }

    /// Each case of a term is a conjunction. Its conditions are assumed in the rest of it, which drops the cases
    /// that take two branches of one condition.
    fn conjunction(&mut self, parts: &[Formula], assumed: &mut Vec<Wire>) -> Wire {
        let mut wires = Vec::new();
        for part in parts {
            let wire = self.wire(part, assumed);
            if wire == Wire::FALSE {
                return wire;
            }
            assumed.extend(self.condition(part));
            wires.push(wire);
        }
        self.circuit.and(wires)
    }
}
