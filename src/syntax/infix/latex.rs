//! What print has and plain text lacks: root signs, stacked fractions, and rows behind a brace.

use super::super::token::{Kind, ROWS, Token};
use super::parser::{Level, Parser};
use super::value::Value;
use crate::error::Result;
use crate::problem::Formula;
use crate::rewrite::Term;

impl<'a> Parser<'a, '_, '_> {
    /// The argument of a command: a group, or one number or name.
    fn argument(&mut self) -> Result<Term> {
        if !self.token.kind.starts_operand() {
            return Err(self.expected("a term in brackets"));
        }
        let at = self.token.at;
        let value = self.nested(Self::operand)?;
        self.as_term((value, at))
    }

    pub(super) fn fraction(&mut self, command: Token<'a>) -> Result<Term> {
        self.refuse_differentials()?;
        let (numerator, denominator) = (self.argument()?, self.argument()?);
        self.quotient(&numerator, &denominator, command)
    }

    /// What follows `√` or `\sqrt`.
    pub(super) fn radical(&mut self, sign: Token<'a>, degree: u32) -> Result<Term> {
        let degree = match self.token.kind {
            Kind::Open(']') if sign.text == r"\sqrt" => self.argument()?,
            _ => self.build(sign.at, |builder| Term::constant(builder, degree))?,
        };
        let is_delimited = sign.text == r"\sqrt" || matches!(self.token.kind, Kind::Open(_));
        let radicand = self.argument()?;
        let next = self.token.kind;
        let goes_on = matches!(next, Kind::Name | Kind::Open(_) | Kind::Power | Kind::Superscript);
        if !is_delimited && goes_on && !self.token.spaced {
            return Err(
                self.error(self.token.at, "it is unclear whether this is under the root; add brackets")
            );
        }
        self.nth_root(&radicand, &degree, sign.at)
    }

    /// The rows of an environment such as `cases`: values with their conditions, or relations that all hold.
    pub(super) fn rows(&mut self) -> Result<Value> {
        let (at, mut pieces, mut system) = (self.token.at, Vec::new(), Vec::new());
        loop {
            match self.placed(Level::Iff)? {
                (Value::Formula(formula), _) if pieces.is_empty() => system.push(formula),
                (value, _) if !system.is_empty() => system.push(self.as_formula(value)?),
                value => {
                    let term = self.as_term(value)?;
                    self.accept(Kind::Comma)?;
                    self.expect(Kind::Column, "`&` and the condition of this case")?;
                    pieces.push((self.condition()?, term));
                }
            }
            while self.accept(Kind::Comma)? || self.accept(Kind::Stop)? || self.accept(Kind::Semicolon)? {}
            if !self.accept(Kind::Row)? || self.token.kind == Kind::Close(ROWS) {
                break;
            }
        }
        if pieces.is_empty() {
            return Ok(Value::Formula(Formula::and(system)));
        }
        self.piecewise(pieces, None, at).map(Value::Term)
    }

    fn condition(&mut self) -> Result<Formula> {
        if self.accept_word("otherwise")? || self.accept_word("else")? {
            return Ok(Formula::Const(true));
        }
        let _ = self.accept_word("if")? || self.accept_word("for")? || self.accept_word("when")?;
        self.formula_at(Level::Iff)
    }
}
