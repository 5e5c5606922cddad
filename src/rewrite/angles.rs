//! Angles as points of the unit circle.
//!
//! An angle t that occurs only as the argument of sines and cosines of multiples of t/N can give way to c and s
//! with c^2 + s^2 = 1, since t -> (cos(t/N), sin(t/N)) is onto the circle. If the formula confines t to a sector,
//! the image is an arc. If that map is also one to one, each bound on t within the sector is an arc too.

use rug::{Integer, Rational};

use super::cosines::{Constants, small_multiple};
use super::lowering::{Term, lower};
use crate::algebra::{Poly, Sign};
use crate::control::with_stack;
use crate::error::{Error, Result};
use crate::problem::{Atom, Builder, End, Formula, Relation, Sector, multiple_angle};

/// The variables of one angle t.
#[derive(Clone, Copy)]
pub(crate) struct Circle {
    pub angle: usize,
    /// The number N, and the variables for the cosine and the sine of t/N.
    pub parts: u32,
    pub cosine: usize,
    pub sine: usize,
    /// The variable that stands for π in bounds.
    pub pi: usize,
}

/// What a formula says of an angle, apart from its sines and cosines.
pub(crate) struct Bounds {
    /// An interval outside which the formula is false.
    pub sector: Sector,
    /// The least N for which the circle can tell apart all that the bounds do.
    pub parts: u32,
}

/// The cosine of a multiple of π plus whole multiples of the circles' parts.
pub(crate) fn cosine(
    builder: &mut Builder,
    shift: &Rational,
    multiples: &[(Circle, Integer)],
    constants: &mut Constants,
    pi: usize,
) -> Result<Term> {
    let (mut cosine, mut sine) = (builder.constant(1.into())?, builder.constant(0.into())?);
    for (circle, count) in multiples {
        let size = small_multiple(count)?;
        builder.charge(0.0, f64::from(size * size) * (1.0 + f64::from(size) / 64.0))?;
        let [c, s] = multiple_angle(builder.variables(), [circle.cosine, circle.sine], size);
        let (c, s) = (builder.adopt(c)?, builder.adopt(if *count < 0 { -&s } else { s })?);
        let (cc, ss) = (builder.multiply(&cosine, &c)?, builder.multiply(&sine, &s)?);
        let (sc, cs) = (builder.multiply(&sine, &c)?, builder.multiply(&cosine, &s)?);
        cosine = builder.subtract(&cc, &ss)?;
        sine = builder.add(&sc, &cs)?;
    }
    let first = constants.cosine(builder, shift, pi)?.multiply(builder, &cosine.into())?;
    if multiples.is_empty() {
        return Ok(first);
    }
    // The cosine of a quarter turn more is the opposite of the sine.
    let turned = Rational::from((1, 2)) + shift;
    let second = constants.cosine(builder, &turned, pi)?.multiply(builder, &sine.into())?;
    Term::sum(builder, [first, second])
}

/// The atoms in which `variable` is free.
fn atoms_with(formula: &Formula, variable: usize) -> Vec<&Atom> {
    let (mut found, mut pending) = (Vec::new(), vec![formula]);
    while let Some(next) = pending.pop() {
        match next {
            Formula::Atom(atom) if atom.poly.degree(variable) > 0 => found.push(atom),
            Formula::Quantified(_, bound, _) if bound.contains(&variable) => {}
            _ => pending.extend(next.children()),
        }
    }
    found
}

/// The atom as a relation between the angle and a multiple of π, if it is one.
fn as_bound(atom: &Atom, angle: usize, pi: usize) -> Option<(Relation, Rational)> {
    let [of_angle, of_pi] = [angle, pi].map(|variable| atom.poly.coefficient(variable, 1).as_constant());
    let (of_angle, of_pi) = (of_angle.filter(|weight| !weight.is_zero())?, of_pi?);
    let is_bound = atom.root.is_none() && atom.poly.term_count() == 1 + usize::from(!of_pi.is_zero());
    is_bound.then(|| (atom.relation.times(of_angle.cmp0().into()), -Rational::from((of_pi, of_angle))))
}

/// Whether the formula compares the variable with a multiple of π other than zero, which makes it an angle.
pub(crate) fn is_compared_with_pi(formula: &Formula, variable: usize, pi: usize) -> bool {
    atoms_with(formula, variable)
        .iter()
        .any(|atom| as_bound(atom, variable, pi).is_some_and(|(_, end)| !end.is_zero()))
}

/// The least interval that holds the angles in this relation to a multiple of π.
fn interval(relation: Relation, multiple: Rational) -> Sector {
    let end = End { multiple, is_closed: relation.holds(Sign::Zero) };
    Sector {
        lower: (!relation.holds(Sign::Negative)).then(|| end.clone()),
        upper: (!relation.holds(Sign::Positive)).then_some(end),
    }
}

impl Circle {
    /// Fails unless the angle occurs in the formula only in bounds, and these leave it a finite sector within `given`.
    pub fn bounds(&self, formula: &Formula, given: Sector) -> Result<Bounds> {
        let mut relations = Vec::new();
        for atom in atoms_with(formula, self.angle) {
            relations.push(as_bound(atom, self.angle, self.pi).ok_or_else(|| {
                Error::invalid(
                    "may stand only in sin, cos and tan, and by itself in bounds that are rational multiples of pi",
                )
            })?);
        }
        let sector = self.implied(formula).meet(given);
        let Some((lower, upper)) = sector.ends() else {
            if relations.is_empty() {
                return Ok(Bounds { sector, parts: self.parts });
            }
            return Err(Error::invalid(
                "needs a bound on each side or on none; join them by `and`, or under `forall` put them before `implies`",
            ));
        };
        let is_cut = relations.into_iter().any(|(relation, multiple)| {
            relation == Relation::UNEQUAL || sector.clone().meet(interval(relation, multiple)) != sector
        });
        let turns = Rational::from(&upper.multiple - &lower.multiple) / (2 * self.parts);
        let factor = match (is_cut, lower.is_closed && upper.is_closed) {
            (false, _) => Integer::from(1),
            (true, true) => turns.floor().into_numer_denom().0 + 1,
            (true, false) => turns.ceil().into_numer_denom().0,
        };
        let parts = small_multiple(&(factor.max(1.into()) * self.parts))
            .map_err(|_| Error::too_large("has bounds too many turns apart"))?;
        Ok(Bounds { sector, parts })
    }

    fn implied(&self, formula: &Formula) -> Sector {
        let parts = formula.children().iter().map(|part| with_stack(|| self.implied(part)));
        let sector = match formula {
            Formula::Atom(atom) => {
                as_bound(atom, self.angle, self.pi).map(|(relation, end)| interval(relation, end))
            }
            Formula::Quantified(_, bound, _) if bound.contains(&self.angle) => None,
            Formula::Or(_) => parts.reduce(Sector::hull),
            _ => parts.reduce(Sector::meet),
        };
        sector.unwrap_or_default()
    }

    /// The formula in the cosine and the sine alone. It is right on the [`arc`](Self::arc) of its `sector`, if
    /// there are as many parts as its [`Bounds`] ask for.
    pub fn translated(&self, builder: &mut Builder, formula: &Formula, sector: &Sector) -> Result<Formula> {
        let mut parts = Vec::new();
        match formula {
            Formula::Atom(atom) => return self.translated_atom(builder, atom, sector),
            Formula::Quantified(_, bound, _) if bound.contains(&self.angle) => return Ok(formula.clone()),
            _ => {}
        }
        for part in formula.children() {
            parts.push(with_stack(|| self.translated(builder, part, sector))?);
        }
        Ok(match formula {
            Formula::And(_) => Formula::and(parts),
            Formula::Or(_) => Formula::or(parts),
            Formula::Quantified(quantifier, bound, _) => {
                Formula::quantified(*quantifier, bound.clone(), Formula::and(parts))
            }
            _ => formula.clone(),
        })
    }

    fn translated_atom(&self, builder: &mut Builder, atom: &Atom, sector: &Sector) -> Result<Formula> {
        let Some((relation, multiple)) = as_bound(atom, self.angle, self.pi) else {
            return self.reduced(builder, atom);
        };
        let is_negated = relation == Relation::UNEQUAL;
        let within =
            sector.clone().meet(interval(if is_negated { Relation::EQUAL } else { relation }, multiple));
        let holds = if within == *sector { Formula::Const(true) } else { self.half_turns(builder, &within)? };
        Ok(if is_negated { holds.negated() } else { holds })
    }

    /// The atom with 1 - c^2 for s^2, which leaves an identity no relation at all.
    fn reduced(&self, builder: &mut Builder, atom: &Atom) -> Result<Formula> {
        if atom.root.is_some() || atom.poly.degree(self.sine) < 2 {
            return Ok(Formula::Atom(atom.clone()));
        }
        let ring = builder.variables();
        let square = builder.adopt(&Poly::one(ring) - &Poly::variable(ring, self.cosine).pow(2))?;
        // Horner's rule, for the even powers and for the odd ones.
        let mut halves = [builder.constant(0.into())?, builder.constant(0.into())?];
        for (power, coefficient) in atom.poly.coefficients(self.sine).into_iter().enumerate().rev() {
            let raised = builder.multiply(&halves[power % 2], &square)?;
            halves[power % 2] = builder.add(&raised, &coefficient.into())?;
        }
        let poly = &*halves[0].numerator + &(&*halves[1].numerator * &Poly::variable(ring, self.sine));
        Ok(Formula::atom(poly, atom.relation))
    }

    /// The points of the circle that the angles of the sector have.
    pub fn arc(&self, builder: &mut Builder, sector: &Sector) -> Result<Formula> {
        let ring = builder.variables();
        let [c, s] = [self.cosine, self.sine].map(|variable| Poly::variable(ring, variable).pow(2));
        let circle = Formula::atom(&(&c + &s) - &Poly::one(ring), Relation::EQUAL);
        Ok(Formula::and([circle, self.half_turns(builder, sector)?]))
    }

    /// As [`arc`](Self::arc), for points that are known to be on the circle.
    fn half_turns(&self, builder: &mut Builder, sector: &Sector) -> Result<Formula> {
        let Some((lower, upper)) = sector.ends() else { return Ok(Formula::Const(true)) };
        let [lower, upper] =
            [lower, upper].map(|end| End { multiple: end.multiple.clone() / self.parts, ..*end });
        let length = Rational::from(&upper.multiple - &lower.multiple);
        if length > 2 || (length == 2 && (lower.is_closed || upper.is_closed)) {
            return Ok(Formula::Const(true));
        }
        if length < 0 || (length == 0 && !(lower.is_closed && upper.is_closed)) {
            return Ok(Formula::Const(false));
        }
        let (mut pieces, mut start) = (Vec::new(), lower);
        loop {
            let pole = End { multiple: start.multiple.clone().floor() + 1, is_closed: true };
            let is_last = upper.multiple <= pole.multiple;
            pieces.push(self.half_turn(builder, &start, if is_last { &upper } else { &pole })?);
            if is_last {
                return Ok(Formula::or(pieces));
            }
            start = End { is_closed: false, ..pole };
        }
    }

    /// An arc with no multiple of π inside. On it the sine keeps its sign, and the cosine is monotonic.
    fn half_turn(&self, builder: &mut Builder, start: &End, end: &End) -> Result<Formula> {
        let is_upper = start.multiple.clone().floor().numer().is_even();
        let side = if is_upper { Sign::Positive } else { Sign::Negative };
        let has_pole = [start, end].iter().any(|own| own.is_closed && own.multiple.is_integer());
        let sine = if has_pole { Relation::AT_LEAST } else { Relation::GREATER };
        let mut parts = vec![Formula::atom(Poly::variable(builder.variables(), self.sine), sine.times(side))];
        for (own, strict) in [(start, Relation::LESS), (end, Relation::GREATER)] {
            // At a multiple of π, the sine has mostly said it all.
            if own.multiple.is_integer() && (own.is_closed || !has_pole) && start.multiple != end.multiple {
                continue;
            }
            let relation = if own.is_closed { strict.or(Relation::EQUAL) } else { strict };
            let cosine = Term::from(builder.variable(self.cosine)?);
            let value = Constants::default().cosine(builder, &own.multiple, self.pi)?;
            parts.push(lower(builder, &cosine, relation.times(side), &value)?.0);
        }
        Ok(Formula::and(parts))
    }

    /// That the variables `coarse` are the cosine and the sine of `count` of this circle's parts.
    pub fn refines(&self, ring: usize, coarse: [usize; 2], count: u32) -> Formula {
        let values = multiple_angle(ring, [self.cosine, self.sine], count);
        let equation =
            |at: usize| Formula::atom(&Poly::variable(ring, coarse[at]) - &values[at], Relation::EQUAL);
        Formula::and([equation(0), equation(1)])
    }
}
