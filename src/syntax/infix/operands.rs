//! What an operator applies to: numbers, brackets, and whatever starts with a prefix.

use super::super::lexer::Dialect;
use super::super::source::{decimal, quoted};
use super::super::token::{BAR, Kind, ROWS, Token};
use super::parser::{Level, Parser};
use super::value::Value;
use crate::algebra::Sign;
use crate::error::Result;
use crate::problem::Formula;
use crate::rewrite::Term;

impl<'a> Parser<'a, '_, '_> {
    pub(super) fn operand(&mut self) -> Result<Value> {
        let (before, token) = (self.previous, self.token);
        match token.kind {
            Kind::Close(_) | Kind::End => return Err(self.expected("a polynomial or a formula")),
            Kind::Open(close) => return self.bracketed(close),
            _ => drop(self.advance()?),
        }
        let call = matches!(self.token.kind, Kind::Open(')' | ']'));
        Ok(match token.kind {
            Kind::Number => Value::Term(self.number(token, before)?),
            Kind::Name => self.name(token, before)?,
            Kind::Infinity => Value::Infinite(Sign::Positive),
            Kind::Const(value) => Value::Formula(Formula::Const(value)),
            Kind::Plus | Kind::Minus => match (self.placed(Level::Power)?, token.kind == Kind::Minus) {
                ((Value::Infinite(sign), _), minus) => Value::Infinite(if minus { -sign } else { sign }),
                (value, false) => Value::Term(self.as_term(value)?),
                (value, true) => {
                    let term = self.as_term(value)?;
                    Value::Term(self.build(token.at, |builder| term.negate(builder))?)
                }
            },
            Kind::Radical(degree) => Value::Term(self.radical(token, degree)?),
            Kind::Fraction => Value::Term(self.fraction(token)?),
            Kind::Not => {
                let formula = self.formula_at(Level::Relation)?;
                Value::Formula(self.build(token.at, |builder| builder.not(&formula))?)
            }
            Kind::Quantifier(quantifier) => Value::Formula(self.quantified(quantifier)?),
            Kind::And | Kind::Or | Kind::Implies if call && token.text.is_ascii() => {
                Value::Formula(self.connective_call(token)?)
            }
            _ => {
                let message = format!("expected a polynomial or a formula, but found {}", quoted(token.text));
                return Err(self.error(token.at, message));
            }
        })
    }

    fn bracketed(&mut self, close: char) -> Result<Value> {
        let at = self.token.at;
        match close {
            BAR => {
                let term = self.in_brackets(|parser| parser.term_at(Level::Sum))?;
                self.build(at, |builder| term.abs(builder)).map(Value::Term)
            }
            ROWS => self.in_brackets(Self::rows),
            _ if self.is_at_alternatives() => self.in_brackets(Self::alternatives).map(Value::List),
            _ if self.is_at_quantifier_in_brackets() => self.quantifier_in_brackets().map(Value::Formula),
            '}' if self.is_at_set_builder() => self.in_brackets(Self::set_builder).map(Value::Formula),
            ')' if !self.commas_separate_numbers => Ok(self.in_brackets(Self::items)?.0),
            _ => self.in_brackets(Self::members),
        }
    }

    fn number(&mut self, token: Token<'a>, before: Token<'a>) -> Result<Term> {
        let rest = self.tokens.lexer.rest();
        let digit_follows = !self.token.spaced && rest.starts_with(|next: char| next.is_ascii_digit());
        if digit_follows
            && self.token.kind == Kind::Comma
            && !self.commas_separate_numbers
            && before.kind != Kind::Power
        {
            let message = "this looks like a decimal comma; write a point, as in 1.5, or put a space after a comma that separates";
            return Err(self.error(self.token.at, message));
        }
        if let Some(at) =
            token.text.find(['e', 'E']).filter(|&at| self.scope.variable(&token.text[at..=at]).is_some())
        {
            let message = format!(
                "{} is ambiguous, as `{}` is a variable; write `*` or a power of 10",
                quoted(token.text),
                &token.text[at..=at]
            );
            return Err(self.error(token.at, message));
        }
        let repeats = || rest.trim_start_matches(|next: char| next.is_ascii_digit()).starts_with(')');
        if self.token.text == "(" && digit_follows && token.text.contains('.') && repeats() {
            let message =
                "these digits may repeat, or be an error bound; write a fraction, or `*` for a product";
            return Err(self.error(self.token.at, message));
        }
        let number = self.build(token.at, |builder| Term::constant(builder, decimal(token.text)?))?;
        // To QEPCAD, `2/3` is one number, so that `2/3^2` is 4/9.
        let is_fraction = self.dialect() == Dialect::Qepcad && digit_follows && self.token.text == "/";
        let is_raised = || self.ahead().nth(1).is_some_and(|next| next.kind == Kind::Power);
        if !is_fraction || matches!(before.kind, Kind::Power | Kind::Divide) || !is_raised() {
            return Ok(number);
        }
        let (slash, divisor) = (self.advance()?, self.advance()?);
        let divisor = self.number(divisor, slash)?;
        self.quotient(&number, &divisor, slash)
    }
}
