//! What starts with a name: a variable, a definition, a call, or a word that is refused.

use rug::Rational;

use super::super::lexer::Dialect;
use super::super::source::quoted;
use super::super::token::{Kind, Token, quoted_part};
use super::super::words::{self, CONSTANTS, GOLDEN_RATIO};
use super::parser::Parser;
use super::value::Value;
use crate::error::{Error, Result};
use crate::rewrite::Term;

impl<'a> Parser<'a, '_, '_> {
    /// `before` is the token before the name.
    pub(super) fn name(&mut self, token: Token<'a>, before: Token<'a>) -> Result<Value> {
        let word = self.word(token);
        // Julia calls a function on each element as `sqrt.(x)`.
        if self.token.text == "."
            && !self.token.spaced
            && words::function(&word).is_some()
            && self.tokens.lexer.rest().starts_with('(')
        {
            self.advance()?;
        }
        let next = self.token;
        let is_bracket = matches!(next.kind, Kind::Open(')' | ']' | '}'));
        let shown = || quoted(&word);
        if let Some(function) = words::function(&word).filter(|_| is_bracket) {
            return self.call(token, function);
        }
        // Answers have roots whatever their variables are called, and a list is no factor.
        if is_bracket && token.word() == "root" && self.is_at_list() {
            return self.call(token, words::Function::Root);
        }
        if let Some(value) = self.defined(token)? {
            return Ok(value);
        }
        if let Some(call) = self.call_here(token) {
            return self.operation(token, call);
        }
        if let Some(ratio) = self.ratio_here(token) {
            return self.ratio(token, ratio).map(Value::Term);
        }
        if word == GOLDEN_RATIO {
            return self.golden_ratio(token.at).map(Value::Term);
        }
        let is_applied = next.kind.starts_operand() || token.text.starts_with('\\');
        if let Some(cure) = words::cure_for_function(&word).filter(|_| is_applied) {
            return Err(self.error(token.at, format!("{} is not polynomial; {cure}", shown())));
        }
        if let Some((always, cure)) = words::keyword(&word)
            && (always || next.kind.starts_operand() || before.kind.ends_operand())
        {
            return Err(self.keyword_error(token, cure));
        }
        if is_applied && word.len() > 2 && words::function(&word).is_some() {
            return Err(self.error(token.at, format!("{} needs its arguments in brackets", shown())));
        }
        // In LaTeX `a(x + 1)` is a product, but `f(x)` hardly is.
        let is_factor =
            self.dialect() == Dialect::Latex && !["f", "g", "h", "F", "G", "H", "P", "Q"].contains(&&*word);
        let is_call = matches!(next.kind, Kind::Open(')' | ']')) && !next.spaced && !self.is_in_bound;
        if !word.is_empty() && ((is_call && !is_factor) || self.is_function_in_print(token, is_factor)) {
            return Err(self.unknown_call(token));
        }
        if is_call && next.kind == Kind::Open(']') && !is_factor {
            return Err(
                self.error(token.at, "an index must be a whole number, as in x[1]; for a product write `*`")
            );
        }
        if !word.is_empty() {
            self.refuse_prose(token, before)?;
            self.note_slips(token, before, &word);
        }
        self.variable(token).map(Value::Term)
    }

    /// Whether the brackets that start here have a comma of their own.
    pub(super) fn is_at_list(&mut self) -> bool {
        let mut depth = 1;
        let end = self.ahead().find(|token| {
            self.tokens.lookahead += 1;
            depth += i32::from(matches!(token.kind, Kind::Open(_)))
                - i32::from(matches!(token.kind, Kind::Close(_)));
            depth == 0 || (depth == 1 && token.kind == Kind::Comma)
        });
        end.is_some_and(|token| token.kind == Kind::Comma)
    }

    fn unknown_call(&self, token: Token<'a>) -> Error {
        let shown = quoted(&token.name());
        let message = match words::cure_for_call(&token.name()) {
            Some(cure) => format!("{shown} cannot be read; {cure}"),
            None if self.token.kind == Kind::Open(']') && token.text.len() <= 2 => {
                "an index must be a whole number, as in x[1]; for a product write `*`".into()
            }
            None => format!("{shown} is not a known function; for a product write `*` before the bracket"),
        };
        self.error(token.at, message)
    }

    fn keyword_error(&self, token: Token<'a>, cure: &str) -> Error {
        let word = quoted(&token.word());
        self.error(
            token.at,
            format!("{word} is a keyword of other systems; {cure}, or declare it as a variable"),
        )
    }

    /// Names a keyword that follows a formula, before the formula is blamed for being a factor.
    pub(super) fn refuse_keyword_as_factor(&self) -> Result<()> {
        words::keyword(&self.word(self.token))
            .map_or(Ok(()), |(_, cure)| Err(self.keyword_error(self.token, cure)))
    }

    pub(super) fn named_variable(&self, name: &str, at: usize) -> Result<usize> {
        self.scope.variable(name).ok_or_else(|| self.error(at, format!("{} is not a variable", quoted(name))))
    }

    fn variable(&mut self, token: Token<'a>) -> Result<Term> {
        let is_pi = CONSTANTS.contains(&&*self.word(token)) && !self.scope.plan.binds_pi;
        if let Some(pi) = self.scope.names.pi.filter(|_| is_pi) {
            return self.build(token.at, |builder| builder.variable(pi)).map(Term::from);
        }
        let variable = self.named_variable(&token.name(), token.at)?;
        self.scope.note_use(variable, token.at, quoted_part(token.text).is_some());
        self.build(token.at, |builder| builder.variable(variable)).map(Term::from)
    }

    /// The number (1 + sqrt(5))/2.
    fn golden_ratio(&mut self, at: usize) -> Result<Term> {
        self.build(at, |builder| {
            let half = Rational::from((1, 2));
            let root = Term::constant(builder, (5, 4))?.power(builder, &half)?;
            let half = Term::constant(builder, half)?;
            Term::sum(builder, [half, root])
        })
    }

    /// The name of a variable that is being bound.
    pub(super) fn binder(&mut self) -> Result<usize> {
        let token = self.expect(Kind::Name, "the name of a variable")?;
        let name = token.name();
        if self.parameter(token).is_some()
            || self.scope.names.is_defined(&name)
            || self.word(token) == GOLDEN_RATIO
        {
            return Err(
                self.error(token.at, format!("{} has a value, so it is not a variable", quoted(&name)))
            );
        }
        self.scope.plan.binds_pi |= CONSTANTS.contains(&&*self.word(token));
        self.named_variable(&name, token.at)
    }
}
