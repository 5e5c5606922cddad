//! Taking a goal apart by its connectives and outer quantifiers, so that each part is settled in an order of its own.

use rustc_hash::FxHashMap;

use super::proof::{Cell, Consequence, Hint, Proof, Rule, Scope, Shape, StepId, Variables};
use super::race::{Given, Goal, race};
use super::sums::Premises;
use crate::control::{Watch, with_stack};
use crate::error::{Error, Result};
use crate::local::Trace;
use crate::problem::{Gate, Wire};
use crate::real::Real;

pub(super) struct Prover<'a> {
    pub proof: Proof,
    /// The values that the answer gave, by variable.
    pub witness: FxHashMap<usize, Real>,
    pub refuted: FxHashMap<Wire, StepId>,
    pub watch: &'a Watch,
}

fn contradiction() -> Error {
    Error::internal("certifying contradicts the answer")
}

impl Prover<'_> {
    /// A step that the formula is false everywhere.
    pub fn refute(&mut self, formula: Wire) -> Result<StepId> {
        if let Some(&known) = self.refuted.get(&formula) {
            return Ok(known);
        }
        self.watch.check()?;
        let formulas = &self.proof.formulas;
        let is_closed = formulas.free(formula) == Variables::default();
        let step = with_stack(|| match (self.proof.formulas.gate(formula).clone(), formula.is_negated()) {
            (Gate::True, true) => Ok(self.proof.propagate([Wire::TRUE], [])),
            (Gate::Exists(_, body), false) => {
                let step = self.refute(body)?;
                Ok(self.proof.generalise(step, body, formula))
            }
            (Gate::Exists(..), true) if is_closed => self.exhibit(!formula),
            (Gate::And(parts), true) => {
                let mut hints = Vec::new();
                for &part in &parts {
                    hints.push(Hint::Clause(self.refute(!part)?));
                }
                hints.push(Hint::Gate(formula));
                Ok(self.proof.propagate([!formula], hints))
            }
            (Gate::And(_), false) => self.refute_conjunction(formula),
            _ => self.refute_as_it_is(formula),
        })?;
        self.refuted.insert(formula, step);
        Ok(step)
    }

    /// Frees the variables of each `exists` among the parts, so that they can be ordered with the others.
    fn refute_conjunction(&mut self, whole: Wire) -> Result<StepId> {
        let conjuncts = self.proof.conjuncts(whole);
        if let Some(step) = self.refute_by_signs(whole, &conjuncts.parts) {
            return Ok(step);
        }
        let formulas = &self.proof.formulas;
        let free = formulas.free(whole);
        let openable = conjuncts.parts.iter().find_map(|part| {
            let (variables, body) = formulas.existential(part.wire)?;
            variables.iter().all(|&variable| !free.contains(variable)).then_some((part, body))
        });
        let Some((exists, body)) = openable else { return self.refute_as_it_is(whole) };
        let others = || conjuncts.parts.iter().filter(|part| part.wire != exists.wire);
        let opened = self.proof.formulas.and(others().map(|part| part.wire).chain([body]));
        let refutation = self.refute(opened)?;
        let mut hints: Vec<_> = others().map(|part| part.hint).collect();
        hints.dedup();
        hints.extend([Hint::Gate(opened), Hint::Clause(refutation)]);
        let step = self.proof.propagate([!whole, !body], hints);
        let step = self.proof.generalise(step, body, exists.wire);
        Ok(self.proof.propagate([!whole], [exists.hint, Hint::Clause(step)]))
    }

    /// For a part that is false by the signs of the variables alone. It may be far too large to factor.
    fn refute_by_signs(&mut self, whole: Wire, parts: &[Consequence]) -> Option<StepId> {
        let formulas = &self.proof.formulas;
        let is_sign = |part: &&Consequence| {
            formulas
                .relation(part.wire)
                .is_some_and(|(poly, _)| poly.term_count() == 1 && poly.total_degree() == 1)
        };
        let mut used: Vec<_> = parts.iter().filter(is_sign).collect();
        let premises = Premises::new(formulas, used.iter().map(|part| part.wire));
        let (culprit, sum) = parts.iter().find_map(|part| {
            let (poly, relation) = formulas.relation(part.wire)?;
            Some((part, premises.by_evident_signs(&poly, relation)?))
        })?;
        used.push(culprit);
        let clash = self.proof.add(Vec::from_iter(used.iter().map(|part| !part.wire)), 0, Rule::Sum(sum));
        let hints: Vec<_> = used.iter().map(|part| part.hint).chain([Hint::Clause(clash)]).collect();
        Some(self.proof.propagate([!whole], hints))
    }

    fn refute_as_it_is(&mut self, body: Wire) -> Result<StepId> {
        let verdict = race(
            &Goal { body, variables: &[], values: &[], is_to_refute: true },
            &mut self.proof,
            self.watch,
        )?;
        if verdict.is_satisfiable { Err(contradiction()) } else { Ok(verdict.step) }
    }

    /// A step that a sentence which starts with `exists` is true. The witness is its first cells.
    fn exhibit(&mut self, sentence: Wire) -> Result<StepId> {
        let mut quantifiers = Vec::new();
        let mut body = sentence;
        while let Some((_, inner)) = self.proof.formulas.existential(body) {
            quantifiers.push(Hint::Gate(body));
            body = inner;
        }
        quantifiers.reverse();
        let free = self.proof.formulas.free(body);
        let mut given = Vec::new();
        for variable in free.iter() {
            if let Some(value) = self.witness.get(&variable) {
                given.push((variable, exact(value, self.watch)?));
            }
        }
        // Over rational coordinates, a root is cheaper to work with.
        given.sort_by_key(|(_, value)| matches!(value, Given::Root(..)));
        let (variables, values): (Vec<_>, Vec<_>) = given.into_iter().unzip();
        let verdict = race(
            &Goal { body, variables: &variables, values: &values, is_to_refute: false },
            &mut self.proof,
            self.watch,
        )?;
        if !verdict.is_satisfiable {
            return Err(contradiction());
        }

        let rest =
            self.proof.formulas.exists(free.iter().filter(|variable| !variables.contains(variable)), body);
        let suffices = self.proof.propagate([!body, sentence], quantifiers);
        let suffices = self.proof.generalise(suffices, body, rest);
        let hints = vec![Hint::Clause(verdict.step), Hint::Clause(suffices)];
        let mut step = self.proof.add([sentence], variables.len(), Rule::Propagate(hints));
        let scope = Scope::from(variables);
        for (level, value) in verdict.sections.into_iter().enumerate().rev() {
            let cell = Cell { shape: Shape::Section(value), trace: Trace::default(), conclusion: step };
            step = self.proof.add([sentence], level, Rule::Witness(scope.clone(), Box::new(cell)));
        }
        Ok(step)
    }
}

fn exact(value: &Real, watch: &Watch) -> Result<Given> {
    if let Some(rational) = value.known_rational() {
        return Ok(Given::Rational(rational));
    }
    let (poly, index) = value.as_root(watch)?;
    Ok(poly.rational_root().map_or(Given::Root(poly, index), Given::Rational))
}
