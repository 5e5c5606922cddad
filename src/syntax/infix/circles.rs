//! The angles of one text: their variables, and their way out of a formula.
//!
//! How many parts an angle needs shows only as the text is read. A reading that finds too few asks for more,
//! and goes on with a wrong value. The text is then read again.

use std::collections::BTreeMap;

use rug::Integer;

use super::super::source::{self, quoted};
use super::scope::Scope;
use crate::error::{Error, Result};
use crate::problem::{Angle, Entry, Formula, Problem, Sector};
use crate::rewrite::angles::{Circle, is_compared_with_pi};
use crate::rewrite::small_multiple;

impl Scope<'_> {
    /// The circle of an angle, if it has a multiple of `parts` parts. Otherwise the next reading will.
    pub(super) fn circle(&mut self, angle: usize, parts: &Integer) -> Result<Option<Circle>> {
        let name = self.name(angle).to_string();
        let wanted = self.plan.parts.entry(name).or_insert(1);
        *wanted = small_multiple(&parts.clone().lcm_u(*wanted))?;
        Ok(self.names.circle(angle).filter(|circle| circle.parts == *wanted))
    }

    /// Whether the variable is an angle in a formula whose free variables have been used since `mark`.
    pub(super) fn is_angle(&self, variable: usize, mark: usize, formula: &Formula) -> bool {
        self.has_circle(variable, mark)
            || self.names.pi.is_some_and(|pi| is_compared_with_pi(formula, variable, pi))
    }

    /// Whether a sine or cosine of the variable has been used since `mark`.
    pub(super) fn has_circle(&self, variable: usize, mark: usize) -> bool {
        let is_used =
            |circle: Circle| self.found.uses[mark..].iter().any(|used| used.variable == circle.cosine);
        self.names.circle(variable).is_some_and(is_used)
    }

    /// The circle of an angle, and the sector within `given` that the formula confines it to. `None` if the text
    /// must be read again.
    fn confined(
        &mut self,
        angle: usize,
        formula: &Formula,
        given: Sector,
    ) -> Result<Option<(Circle, Sector)>> {
        let Some(circle) = self.circle(angle, Integer::ONE)? else { return Ok(None) };
        let bounds = circle.bounds(formula, given).map_err(|error| {
            Error::new(error.kind(), format!("the angle {} {error}", quoted(self.name(angle))))
        })?;
        Ok(self.circle(angle, &bounds.parts.into())?.map(|circle| (circle, bounds.sector)))
    }

    /// Takes an angle out of the body of `exists`, and adds the variables of its circle to those that are `bound`.
    pub(super) fn bind_angle(
        &mut self,
        angle: usize,
        mark: usize,
        body: Formula,
        bound: &mut Vec<usize>,
    ) -> Result<Formula> {
        let Some((circle, sector)) = self.confined(angle, &body, Sector::default())? else { return Ok(body) };
        for variable in [circle.cosine, circle.sine] {
            self.release(variable, mark);
            self.found.bound.insert(variable);
            bound.push(variable);
        }
        let body = Formula::and([
            circle.arc(self.builder, &sector)?,
            circle.translated(self.builder, &body, &sector)?,
        ]);
        self.found.angles.push(Angle {
            name: self.name(angle).into(),
            parts: circle.parts,
            sector,
            is_free: false,
        });
        Ok(body)
    }

    /// Takes the free angles out of the entries, and gives what holds of their circles, if there are any.
    pub(super) fn free_angles(&mut self, text: &str, entries: &mut [Entry]) -> Result<Option<Entry>> {
        if self.names.pi.is_none() || entries.iter().all(|entry| entry.formula.is_none()) {
            return Ok(None);
        }
        let formula = Formula::or(entries.iter().filter_map(|entry| entry.formula.as_deref().cloned()));
        let places: BTreeMap<_, _> =
            self.found.uses.iter().rev().map(|used| (used.variable, used.at)).collect();
        let mut facts = Vec::new();
        for (variable, at) in places {
            let is_known = self.names.known_angles(variable).next().is_some();
            if !self.names.is_reserved(variable) && (is_known || self.is_angle(variable, 0, &formula)) {
                let fact = self.free_angle(variable, at, entries, &formula);
                facts.push(fact.map_err(|error| source::place(text, at, error))?);
            }
        }
        if facts.is_empty() {
            return Ok(None);
        }
        Ok(Some(Entry {
            formula: Some(Formula::and(facts).into()),
            inputs: Vec::new(),
            constraints: Vec::new(),
        }))
    }

    fn free_angle(
        &mut self,
        angle: usize,
        at: usize,
        entries: &mut [Entry],
        whole: &Formula,
    ) -> Result<Formula> {
        let names = self.names;
        let given =
            names.known_angles(angle).map(|known| known.sector.clone()).fold(Sector::default(), Sector::meet);
        let Some((circle, sector)) = self.confined(angle, whole, given)? else {
            return Ok(Formula::Const(true));
        };
        if self.is_alternative && sector.ends().is_some() {
            return Err(Problem::further_formula(self.name(angle)));
        }
        for formula in entries.iter_mut().flat_map(|entry| &mut entry.formula) {
            *formula = circle.translated(self.builder, formula, &sector)?.into();
        }
        let mut facts = vec![circle.arc(self.builder, &sector)?];
        for known in names.known_angles(angle).filter(|known| known.parts != circle.parts) {
            if let [Some(cosine), Some(sine)] = known.circle_names().map(|name| names.number(&name)) {
                facts.push(circle.refines(
                    self.builder.variables(),
                    [cosine, sine],
                    circle.parts / known.parts,
                ));
            }
        }
        let facts = Formula::and(facts);
        for variable in facts.free_variables().into_iter().chain([circle.cosine, circle.sine]) {
            self.note_use(variable, at, true);
        }
        self.found.angles.push(Angle {
            name: self.name(angle).into(),
            parts: circle.parts,
            sector,
            is_free: true,
        });
        Ok(facts)
    }
}
