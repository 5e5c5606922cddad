//! Sines, cosines and their quotients.

use rug::{Integer, Rational};

use super::super::lexer::{Dialect, superscript_text};
use super::super::source::quoted;
use super::super::token::{Kind, Token};
use super::super::words::{self, Ratio};
use super::parser::{Level, Parser};
use super::scope::Scope;
use super::variables::Use;
use crate::error::Result;
use crate::problem::Fraction;
use crate::rewrite::Term;
use crate::rewrite::angles::{Circle, cosine};

/// Words that a writer may add to an angle, and that are no angles.
const UNITS: [&str; 7] = ["deg", "degree", "degrees", "Degree", "rad", "radian", "radians"];

/// Whole multiples of the parts of angles, plus `shift` times π, which the variable `pi` stands for.
struct Phase {
    multiples: Vec<(Circle, Integer)>,
    shift: Rational,
    pi: usize,
}

impl<'a> Parser<'a, '_, '_> {
    /// The function that the name before the current token is, if it is applied to something.
    pub(super) fn ratio_here(&self, name: Token<'a>) -> Option<Ratio> {
        let ratio = words::ratio(&self.word(name))?;
        let skipped = match self.token.kind {
            Kind::Power => 2,
            Kind::Superscript => 1,
            _ => 0,
        };
        let next = std::iter::once(self.token).chain(self.ahead()).nth(skipped).unwrap_or(self.token);
        let is_applied = match ratio {
            // These are also the names of units and of variables.
            Ratio::Secant | Ratio::Cosecant => {
                matches!(next.kind, Kind::Open(')' | ']')) && next.is_attached()
            }
            _ => next.kind.starts_operand(),
        };
        (is_applied || name.text.starts_with('\\')).then_some(ratio)
    }

    /// What follows `sin` or one of its kin.
    pub(super) fn ratio(&mut self, name: Token<'a>, ratio: Ratio) -> Result<Term> {
        let power = self.power_of_function()?;
        let at = self.token.at;
        let argument = match self.token.kind {
            Kind::Open(')' | ']' | '}') => self.in_call(|parser| parser.term_at(Level::Sum))?,
            _ => self.bare_argument(name)?,
        };
        let Some(angle) = self.angle(&argument, at)? else { return Ok(argument) };
        let (cosine, sine) = (Rational::new(), Rational::from((-1, 2)));
        let (dividend, divisor) = match ratio {
            Ratio::Cosine => (Some(cosine), None),
            Ratio::Sine => (Some(sine), None),
            Ratio::Tangent => (Some(sine), Some(cosine)),
            Ratio::Cotangent => (Some(cosine), Some(sine)),
            Ratio::Secant => (None, Some(cosine)),
            Ratio::Cosecant => (None, Some(sine)),
        };
        let mut value = match dividend {
            Some(turn) => self.cosine(&angle, turn, at)?,
            None => self.build(at, |builder| Term::constant(builder, 1))?,
        };
        if let Some(turn) = divisor {
            let divisor = self.cosine(&angle, turn, at)?;
            value = self.quotient(&value, &divisor, name)?;
        }
        self.build(at, |builder| value.power(builder, &power.into()))
    }

    /// The 2 of `sin^2 x`, or 1.
    fn power_of_function(&mut self) -> Result<u32> {
        let sign = self.token;
        let power = if self.accept(Kind::Superscript)? {
            superscript_text(sign.text).parse().ok()
        } else if self.accept(Kind::Power)? {
            let exponent =
                self.nested(Self::operand).and_then(|exponent| self.as_term((exponent, sign.at)))?;
            exponent.as_constant().filter(Rational::is_integer).and_then(|power| power.numer().to_u32())
        } else {
            Some(1)
        };
        power.ok_or_else(|| {
            self.error(sign.at, "this may mean the inverse function; for a power write sin(x)^-1")
        })
    }

    /// The `2x` of `sin 2x`. It is refused if it may go on.
    fn bare_argument(&mut self, name: Token<'a>) -> Result<Term> {
        let mut product = self.build(name.at, |builder| Term::constant(builder, 1))?;
        let start = self.token.at;
        loop {
            let is_function = words::ratio(&self.word(self.token)).is_some();
            let is_first = self.token.at == start;
            let is_factor = match self.token.kind {
                Kind::Number | Kind::Fraction => is_first,
                Kind::Name => !is_function,
                _ => false,
            };
            if !is_factor {
                let goes_on = match self.token.kind {
                    Kind::Divide | Kind::Power | Kind::Superscript => true,
                    Kind::Times => !self.token.spaced && self.dialect() != Dialect::Latex,
                    kind => kind.starts_operand() && !is_function,
                };
                if is_first || goes_on {
                    let message = format!(
                        "it is unclear where the argument of {} ends; add brackets",
                        quoted(name.text)
                    );
                    return Err(self.error(name.at, message));
                }
                return Ok(product);
            }
            if !is_first {
                self.check_gap()?;
            }
            let at = self.token.at;
            let factor = self.nested(Self::operand).and_then(|factor| self.as_term((factor, at)))?;
            product = self.build(at, |builder| product.multiply(builder, &factor))?;
        }
    }

    /// `None` if the text must be read again.
    fn angle(&mut self, argument: &Term, at: usize) -> Result<Option<Phase>> {
        let names = self.scope.names;
        let is_linear = |Fraction { numerator, .. }: &&Fraction| {
            numerator.total_degree() <= 1
                && numerator.term_count() == numerator.support().count()
                && numerator
                    .support()
                    .all(|variable| Some(variable) == names.pi || !names.is_reserved(variable))
        };
        let (Some(Fraction { numerator, denominator }), Some(pi)) =
            (argument.as_polynomial().filter(is_linear), names.pi)
        else {
            let message = "this is not polynomial; the argument of sin, cos or tan must be a sum of rational multiples of angles and of pi";
            return Err(self.error(at, message));
        };
        let weight = |variable| {
            Rational::from((
                numerator.coefficient(variable, 1).as_constant().unwrap_or_default(),
                denominator,
            ))
        };
        let (mut multiples, mut is_settled) = (Vec::new(), true);
        for angle in numerator.support().filter(|&variable| variable != pi) {
            let name = self.scope.name(angle);
            if UNITS.contains(&name) && !self.tokens.lexer.is_declared(name) {
                return Err(self
                    .error(at, format!("{} may be a unit; write angles as multiples of pi", quoted(name))));
            }
            let weight = weight(angle);
            match self.scope.circle(angle, weight.denom()).map_err(|error| self.placed_error(at, error))? {
                Some(circle) => {
                    self.scope.note_use(circle.cosine, at, true);
                    self.scope.note_use(circle.sine, at, true);
                    multiples.push((circle, Integer::from((weight * circle.parts).numer())));
                }
                None => is_settled = false,
            }
        }
        if !is_settled {
            return Ok(None);
        }
        Ok(Some(Phase { multiples, shift: weight(pi), pi }))
    }

    /// The cosine of the angle plus `turn` times π. With -1/2 that is its sine.
    fn cosine(&mut self, angle: &Phase, turn: Rational, at: usize) -> Result<Term> {
        let Scope { builder, plan, .. } = &mut *self.scope;
        cosine(builder, &(turn + &angle.shift), &angle.multiples, &mut plan.constants, angle.pi)
            .map_err(|error| self.placed_error(at, error))
    }

    /// The derivative of each variable that changes with this one, which may be an angle.
    pub(super) fn rates(&mut self, variable: usize, at: usize) -> Result<Vec<(usize, Fraction)>> {
        let circle = self.scope.names.circle(variable);
        self.build(at, |builder| {
            let mut rates = vec![(variable, builder.constant(1.into())?)];
            if let Some(circle) = circle {
                for (own, other, sign) in [(circle.cosine, circle.sine, -1), (circle.sine, circle.cosine, 1)]
                {
                    let (other, scale) =
                        (builder.variable(other)?, builder.constant((sign, circle.parts).into())?);
                    rates.push((own, builder.multiply(&other, &scale)?));
                }
            }
            Ok(rates)
        })
    }

    /// Makes `variable` the one that a polynomial is solved for, whose variables have been used since `mark`.
    pub(super) fn release_unknown(&mut self, variable: usize, mark: usize, at: usize) -> Result<()> {
        if self.scope.names.is_reserved(variable) || self.scope.has_circle(variable, mark) {
            return Err(self.error(at, "this is not polynomial in its variable"));
        }
        // `stable(p) = hurwitz(p, s)` means the s of its argument. With an s of the body's own beside it, that is unclear.
        let is_own = |used: &Use| used.variable == variable && used.argument.is_none();
        if !self.arguments.is_empty() && self.scope.found.uses[mark..].iter().any(is_own) {
            self.refuse_capture(variable, mark, at)?;
        }
        self.scope.release(variable, mark);
        self.scope.found.indeterminates.push(variable);
        Ok(())
    }
}
