//! What a problem's angles mean for its other parts, and for its answers.

use super::angle::{Angle, circle_names, multiple_angle};
use super::{Form, Formula, Problem};
use crate::error::{Error, Result};
use crate::real::Real;

impl Problem {
    /// The variables that are angles. In a witness, such a `t` is a decimal that is rounded to 50 places, and
    /// `cos(t)` and `sin(t)` follow it with their exact values.
    pub fn angles(&self) -> Vec<String> {
        let mut names = Vec::new();
        for angle in self.all_angles() {
            if !names.contains(&angle.name) {
                names.push(angle.name.clone());
            }
        }
        names
    }

    /// The objective's angles, and then those of the formulae in the order of reading. A later text may narrow
    /// the sector of a free angle, and may cut it into more parts.
    pub(crate) fn all_angles(&self) -> impl DoubleEndedIterator<Item = &Angle> {
        self.objective.iter().flat_map(|objective| &objective.angles).chain(&self.angles)
    }

    /// The angles that are free in the formulae.
    pub(crate) fn free_angles(&self) -> impl DoubleEndedIterator<Item = &Angle> {
        self.angles.iter().filter(|angle| angle.is_free)
    }

    /// Fails if one of these is free, and its name is that of an ordinary free variable.
    pub(crate) fn check_new_angles(&self, angles: &[Angle]) -> Result<()> {
        for angle in angles.iter().filter(|angle| angle.is_free) {
            let is_free_in = |formula: &Formula, names: &[String]| {
                formula.free_variables().into_iter().any(|variable| names[variable] == angle.name)
            };
            if is_free_in(&self.formula(), &self.variables)
                || self
                    .objective
                    .as_ref()
                    .is_some_and(|objective| is_free_in(&objective.graph, &objective.variables))
            {
                return Err(Error::invalid(format!(
                    "`{}` is an angle here, but an ordinary variable in another part of the problem",
                    angle.name
                )));
            }
        }
        Ok(())
    }

    /// Fails if a free angle has bounds. They are assumed, so they would hold for one more formula too.
    pub(crate) fn refuse_further_formula(&self) -> Result<()> {
        match self.free_angles().find(|angle| angle.sector.ends().is_some()) {
            Some(angle) if !self.is_signs_only() => Err(Self::further_formula(&angle.name)),
            _ => Ok(()),
        }
    }

    pub(crate) fn further_formula(angle: &str) -> Error {
        Error::invalid(format!(
            "the free angle `{angle}` has bounds, so the formulae must be given in one text; join them with `or`"
        ))
    }

    /// Whether this is the name of the cosine or the sine of a part of an angle.
    pub(crate) fn is_on_circle(&self, name: &str) -> bool {
        self.all_angles().any(|angle| angle.circle_names().iter().any(|own| own == name))
    }

    /// Whether this is the cosine or the sine of a free angle, one of whose two is among the `free` variables.
    pub(super) fn is_circle_in_use(&self, name: &String, free: &[usize]) -> bool {
        let mut circles = self.free_angles().map(Angle::circle_names);
        circles.any(|own| {
            own.contains(name) && free.iter().any(|&variable| own.contains(&self.variables[variable]))
        })
    }

    /// For the questions whose answer on the circle is not their answer on the line.
    pub(crate) fn refuse_free_angles(&self) -> Result<()> {
        match self.free_angles().next() {
            None => Ok(()),
            Some(angle) => Err(Error::invalid(format!(
                "the angle `{}` is free, which only `decide`, `optimize` and plain `eliminate` allow; bind it with \
                 `exists` or `forall`, or write c and s for its cosine and sine, and add c^2 + s^2 = 1",
                angle.name
            ))),
        }
    }

    /// The free angles of an answer in this form.
    pub(crate) fn angles_of_answer(&self, form: Form) -> Result<Vec<Angle>> {
        if form != Form::Polynomial {
            self.refuse_free_angles()?;
        }
        Ok(self.free_angles().cloned().collect())
    }

    /// Puts each angle, with its own cosine and sine, in place of the variables that stood for it.
    pub(crate) fn show_angles(&self, witness: &mut Vec<(String, Real)>) -> Result<()> {
        if self.all_angles().next().is_none() {
            return Ok(());
        }
        // The variables of a quantifier that has been simplified away have any values, which need not be on the circle.
        let formula = self.formula();
        let (mut outer, mut body) = (Vec::new(), &formula);
        while let Formula::Quantified(_, bound, inner) = body {
            outer.extend(bound.iter().map(|&variable| self.variables[variable].clone()));
            body = inner;
        }
        outer.extend(self.all_angles().filter(|angle| angle.is_free).flat_map(Angle::circle_names));
        witness.retain(|(name, _)| !self.is_on_circle(name) || outer.contains(name));
        for name in self.angles() {
            let place = |wanted: &String| witness.iter().position(|(known, _)| known == wanted);
            let mut readings: Vec<_> = self.all_angles().filter(|angle| angle.name == name).collect();
            readings.retain(|angle| angle.circle_names().iter().all(|own| place(own).is_some()));
            let Some(angle) = readings.iter().max_by_key(|angle| (angle.is_free, angle.parts)) else {
                continue;
            };
            let [cosine, sine] =
                angle.circle_names().map(|own| witness[place(&own).unwrap_or_default()].1.clone());
            let mut shown = Vec::new();
            // Of quantifiers with one name and different bounds, it is not known which has the witness.
            if angle.is_free || readings.iter().all(|other| other.sector == angle.sector) {
                shown.push((name.clone(), Real::from(angle.decimal(&cosine, &sine)?)));
            }
            let mut whole = [cosine.clone(), sine.clone()];
            if angle.parts > 1 {
                for (value, poly) in whole.iter_mut().zip(multiple_angle(3, [0, 1], angle.parts)) {
                    *value = Real::solving(&[&cosine, &sine], |unknown, _| unknown - &poly)?;
                }
            }
            shown.extend(circle_names(&name, 1).into_iter().zip(whole));
            let is_replaced = |known: &String| {
                *known == name || readings.iter().any(|angle| angle.circle_names().contains(known))
            };
            let first = witness.iter().position(|(known, _)| is_replaced(known)).unwrap_or_default();
            witness.retain(|(known, _)| !is_replaced(known));
            witness.splice(first..first, shown);
        }
        Ok(())
    }
}
