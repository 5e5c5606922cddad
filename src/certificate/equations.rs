//! What the equations of a conjunction imply without their last variable, with the steps that show it.
//!
//! These formulae are false at a lower level than those that they come from, so a covering seldom has to lift.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::proof::{Consequence, Hint, Powers, Proof, Rule, StepId, Summand};
use crate::algebra::{Poly, Sign};
use crate::control::{Watch, with_stack};
use crate::error::Result;
use crate::problem::{Relation, Wire};

pub(super) struct Implier<'a> {
    pub proof: &'a mut Proof,
    /// The conjunction.
    pub whole: Wire,
    /// By variable.
    pub levels: &'a [usize],
    /// Nothing is gained at this level or below it.
    pub lowest: usize,
    /// The steps that each consequence may take.
    pub effort: f64,
    pub watch: &'a Watch,
}

impl Implier<'_> {
    /// From the top level down, the cheapest equation there removes that level's variable from the other
    /// equations, and if it is linear from everything else. `is_complete` is cleared if the effort ran out.
    pub fn consequences(mut self, parts: &[Consequence], is_complete: &mut bool) -> Result<Vec<Consequence>> {
        let mut found = Vec::new();
        if parts.iter().all(|part| self.equation(part.wire).is_none()) {
            return Ok(found);
        }
        let mut seen: FxHashSet<_> = parts.iter().map(|part| part.wire).chain([Wire::TRUE]).collect();
        let mut pending: Vec<_> =
            parts.iter().filter_map(|&part| Some((self.last_variable(part.wire)?, part))).collect();
        pending.retain(|(_, part)| !self.proof.formulas.has_quantifier(part.wire));
        while let Some(variable) = pending.iter().map(|&(last, _)| last).max_by_key(|&last| self.levels[last])
            && self.levels[variable] > self.lowest
        {
            let here: Vec<_> =
                pending.extract_if(.., |(last, _)| *last == variable).map(|(_, part)| part).collect();
            let equations = here.iter().filter_map(|&part| Some((self.equation(part.wire)?, part)));
            let cheapest = equations.min_by_key(|(poly, _)| {
                let degree = poly.degree(variable);
                (degree, poly.coefficient(variable, degree).total_degree(), poly.term_count())
            });
            let Some((poly, equation)) = cheapest else { continue };
            for &other in here.iter().filter(|other| other.wire != equation.wire) {
                let watch = self.watch;
                let attempt = watch
                    .trial(self.effort, |watch| self.without(variable, &poly, equation, other, watch))?;
                *is_complete &= attempt.is_some();
                if let Some(new) = attempt.flatten().filter(|new| seen.insert(new.wire)) {
                    pending.extend(self.last_variable(new.wire).map(|last| (last, new)));
                    found.push(new);
                }
            }
        }
        Ok(found)
    }

    fn equation(&self, wire: Wire) -> Option<Arc<Poly>> {
        self.proof
            .formulas
            .relation(wire)
            .filter(|(_, relation)| *relation == Relation::EQUAL)
            .map(|(poly, _)| poly)
    }

    fn last_variable(&self, wire: Wire) -> Option<usize> {
        self.proof.formulas.free(wire).iter().max_by_key(|&variable| self.levels[variable])
    }

    /// What `other` says without the variable, where the `equation` of `poly` holds.
    fn without(
        &mut self,
        variable: usize,
        poly: &Arc<Poly>,
        equation: Consequence,
        other: Consequence,
        watch: &Watch,
    ) -> Result<Option<Consequence>> {
        let mut hints = vec![equation.hint, other.hint];
        let wire = if let Some(second) = self.equation(other.wire) {
            let premises = [equation.wire, other.wire];
            let Some(wire) =
                resultant(self.proof, premises, [poly.clone(), second], variable, &mut hints, watch)?
            else {
                return Ok(None);
            };
            wire
        } else if poly.degree(variable) == 1 {
            Substitution::new(self.proof, equation.wire, poly, variable)
                .apply(other.wire, &mut hints, watch)?
        } else {
            return Ok(None);
        };
        Ok(Some(Consequence { wire, hint: Hint::Clause(self.proof.propagate([!self.whole, wire], hints)) }))
    }
}

/// The equation of the square-free part of the resultant, unless that is zero. `hints` gains those that lead to a
/// contradiction if the `premises` are true and it is false.
fn resultant(
    proof: &mut Proof,
    premises: [Wire; 2],
    pair: [Arc<Poly>; 2],
    variable: usize,
    hints: &mut Vec<Hint>,
    watch: &Watch,
) -> Result<Option<Wire>> {
    let resultant = pair[0].resultant(&pair[1], variable, watch)?;
    if resultant.is_zero() {
        return Ok(None);
    }
    let factors: Powers =
        resultant.factors(watch)?.into_iter().map(|(factor, power)| (Arc::new(factor), power)).collect();
    let mut radical = Poly::one(resultant.variables());
    for (factor, _) in &factors {
        radical = radical.product(factor, watch)?;
    }
    let radical = Arc::new(radical);
    let conclusion = proof.formulas.atom((*radical).clone(), Relation::EQUAL);
    let mut clause = premises.map(|premise| !premise).to_vec();
    for (factor, _) in &factors {
        let zero = proof.formulas.atom((**factor).clone(), Relation::EQUAL);
        clause.push(zero);
        if zero != conclusion {
            let multiple =
                factors.iter().map(|(factor, _)| (factor.clone(), 1)).chain([(radical.clone(), 1)]);
            let summands = vec![Summand::new(1, [(radical.clone(), 2)]), Summand::new(-1, multiple)];
            hints.push(Hint::Clause(proof.add([!zero, conclusion], 0, Rule::Sum(summands))));
        }
    }
    hints.push(Hint::Clause(proof.add(clause, 0, Rule::Resultant { pair, variable, factors })));
    Ok(Some(conclusion))
}

/// Puts the solution of `slope * variable + rest = 0` for its variable.
pub(super) struct Substitution<'a> {
    proof: &'a mut Proof,
    equation: Wire,
    poly: Arc<Poly>,
    variable: usize,
    slope: Arc<Poly>,
    rest: Arc<Poly>,
    /// That the slope is zero.
    is_flat: Wire,
    /// The image of each formula, and a step that the formula implies it, given the equation and a slope.
    images: FxHashMap<Wire, (Wire, Option<StepId>)>,
}

impl<'a> Substitution<'a> {
    pub fn new(proof: &'a mut Proof, equation: Wire, poly: &Arc<Poly>, variable: usize) -> Self {
        let slope = poly.coefficient(variable, 1);
        let is_flat = proof.formulas.atom(slope.clone(), Relation::EQUAL);
        let rest = Arc::new(poly.coefficient(variable, 0));
        let images = FxHashMap::default();
        Self { proof, equation, poly: poly.clone(), variable, slope: Arc::new(slope), rest, is_flat, images }
    }

    /// What the formula implies without the variable. `hints` gains those that lead to a contradiction if the
    /// equation and the formula are true and that is false. No variable of the equation may be bound in the formula.
    pub fn apply(&mut self, formula: Wire, hints: &mut Vec<Hint>, watch: &Watch) -> Result<Wire> {
        let (image, step) = self.image(formula, watch)?;
        let mut conclusion = image;
        if self.is_flat != Wire::FALSE {
            match self.never_flat() {
                Some(step) => hints.push(Hint::Clause(step)),
                None => {
                    conclusion = self.proof.formulas.or([self.is_flat, image]);
                    hints.push(Hint::Gate(conclusion));
                }
            }
        }
        hints.extend(step.map(Hint::Clause));
        Ok(conclusion)
    }

    /// A step that the equation rules out a slope of zero, if the rest is a number other than zero.
    fn never_flat(&mut self) -> Option<StepId> {
        let rest = self.rest.as_constant().filter(|rest| !rest.is_zero())?;
        let variable = Arc::new(Poly::variable(self.poly.variables(), self.variable));
        let summands = vec![
            Summand::new(rest.clone().square(), []),
            Summand::new(-rest.clone(), [(self.poly.clone(), 1)]),
            Summand::new(rest, [(self.slope.clone(), 1), (variable, 1)]),
        ];
        Some(self.proof.add([!self.equation, !self.is_flat], 0, Rule::Sum(summands)))
    }

    fn clause(&self, from: Wire, to: Wire) -> Vec<Wire> {
        vec![!self.equation, self.is_flat, !from, to]
    }

    fn image(&mut self, wire: Wire, watch: &Watch) -> Result<(Wire, Option<StepId>)> {
        if !self.proof.formulas.free(wire).contains(self.variable) {
            return Ok((wire, None));
        }
        if let Some(&known) = self.images.get(&wire) {
            return Ok(known);
        }
        watch.check()?;
        let positive = wire.negated_if(wire.is_negated());
        let (image, step) = if let Some((poly, relation)) = self.proof.formulas.relation(wire) {
            self.atom(wire, &poly, relation, watch)?
        } else if let Some((variables, body)) = self.proof.formulas.existential(positive) {
            with_stack(|| self.quantifier(wire, variables, body, watch))?
        } else {
            with_stack(|| self.junction(wire, watch))?
        };
        // What is true needs no step, and an atom's sum would not show it.
        let found = (image, (image != Wire::TRUE).then_some(step));
        self.images.insert(wire, found);
        Ok(found)
    }

    fn junction(&mut self, wire: Wire, watch: &Watch) -> Result<(Wire, StepId)> {
        let is_negated = wire.is_negated();
        let mut parts = Vec::new();
        let mut hints = Vec::new();
        for part in self.proof.formulas.gate(wire).inputs().to_vec() {
            let (image, step) = self.image(part.negated_if(is_negated), watch)?;
            parts.push(image.negated_if(is_negated));
            hints.extend(step.map(Hint::Clause));
        }
        let image = self.proof.formulas.and(parts).negated_if(is_negated);
        // Truth passes from the conjunction that is supposed true to its parts, and from theirs to the other.
        let [first, last] = if is_negated { [image, wire] } else { [wire, image] };
        hints.insert(0, Hint::Gate(first));
        hints.push(Hint::Gate(last));
        Ok((image, self.proof.propagate(self.clause(wire, image), hints)))
    }

    fn quantifier(
        &mut self,
        wire: Wire,
        variables: Vec<usize>,
        body: Wire,
        watch: &Watch,
    ) -> Result<(Wire, StepId)> {
        let is_negated = wire.is_negated();
        let (new_body, step) = self.image(body.negated_if(is_negated), watch)?;
        let new_body = new_body.negated_if(is_negated);
        let old = (body, wire.negated_if(is_negated));
        let new = (new_body, self.proof.formulas.exists(variables, new_body));
        let ((from_body, from), (_, to)) = if is_negated { (new, old) } else { (old, new) };
        let hints: Vec<_> = step.map(Hint::Clause).into_iter().chain([Hint::Gate(to)]).collect();
        let step = self.proof.propagate(self.clause(from_body, to), hints);
        Ok((new.1.negated_if(is_negated), self.proof.generalise(step, from_body, from)))
    }

    /// The step rests on `slope^power * poly = image + quotient * equation`, with a positive `slope^power`.
    fn atom(
        &mut self,
        wire: Wire,
        poly: &Arc<Poly>,
        relation: Relation,
        watch: &Watch,
    ) -> Result<(Wire, StepId)> {
        let degree = poly.degree(self.variable);
        let bytes = self.poly.resultant_bytes(poly, self.variable);
        watch.spend(10.0 + (self.poly.term_count() + poly.term_count()) as f64 + bytes / 500.0)?;
        watch.afford(bytes, "a substitution")?;
        let mut image = poly.compose(self.variable, &-&*self.rest, &self.slope, watch)?;
        let power = degree.next_multiple_of(2);
        if power > degree {
            image = image.product(&self.slope, watch)?;
        }
        let scaled = self.slope.power(power, watch)?.product(poly, watch)?;
        let quotient = Arc::new((&scaled - &image).exact_quotient(&self.poly, watch)?);
        let conclusion = self.proof.formulas.atom(image.clone(), relation);
        let image = Arc::new(image);

        let scaled = vec![(self.slope.clone(), power as u32), (poly.clone(), 1)];
        // The identity is multiplied by whatever makes its first term, or else its second, positive.
        let (sign, multiplier) = match relation {
            Relation::EQUAL => (-1, vec![(image.clone(), 1)]),
            Relation::UNEQUAL => (1, scaled.clone()),
            _ => (if relation.holds(Sign::Positive) { 1 } else { -1 }, Powers::new()),
        };
        let terms =
            [(sign, scaled), (-sign, vec![(image, 1)]), (-sign, vec![(quotient, 1), (self.poly.clone(), 1)])];
        let summands =
            terms.map(|(sign, powers)| Summand::new(sign, powers.into_iter().chain(multiplier.clone())));
        let summands = summands.into_iter().filter(|summand| summand.coefficient != 0).collect();
        Ok((conclusion, self.proof.add(self.clause(wire, conclusion), 0, Rule::Sum(summands))))
    }
}
