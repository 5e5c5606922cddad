//! Defined names, and the parameters of a defined function.
//!
//! A body is read where it is first used, with its arguments' values for its parameters, and the result is kept.
//! Its other names are those of the place of use, so a quantifier there binds them.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::super::source::quoted;
use super::super::token::{Kind, Token};
use super::parser::{Argument, Level, Parser};
use super::scope::Expansion;
use super::value::Value;
use super::variables::Use;
use crate::error::Result;
use crate::problem::{Body, Definition, Polynomial};
use crate::rewrite::Term;

impl<'a> Parser<'a, '_, '_> {
    /// Reads the definition that the current token names, for its errors, unless it is a function.
    pub fn check_definition(&mut self) -> Result<()> {
        let (token, names) = (self.token, self.scope.names);
        if let Some((place, Definition::Text(body))) = names.definition(&token.name(), self.horizon)
            && body.parameters.is_empty()
        {
            self.expansion(token, place, body, &[])?;
        }
        Ok(())
    }

    /// The number of the parameter that the token names.
    pub(super) fn parameter(&self, token: Token<'a>) -> Option<usize> {
        self.tokens.lexer.parameters.iter().position(|parameter| *parameter == token.name())
    }

    /// The value of the name that was read last, if it is a parameter or is defined.
    pub(super) fn defined(&mut self, token: Token<'a>) -> Result<Option<Value>> {
        if let Some(number) = self.parameter(token) {
            self.refuse_arguments(token, &[']'])?;
            let argument = &self.arguments[number];
            let uses = argument.uses.iter().map(|&used| Use { at: token.at, argument: Some(number), ..used });
            self.scope.found.uses.extend(uses);
            return self.build(token.at, |builder| argument.value.copied(builder, token.at)).map(Some);
        }
        let (name, names) = (token.name(), self.scope.names);
        match names.definition(&name, self.horizon) {
            Some((_, Definition::Polynomial(polynomial))) => self.polynomial(token, polynomial).map(Some),
            Some((place, Definition::Text(body))) => self.applied(token, place, body).map(Some),
            None if names.is_defined(&name) => {
                let message = format!(
                    "{} is not defined yet; a definition may use only those before it",
                    quoted(&name)
                );
                Err(self.error(token.at, message))
            }
            None => Ok(None),
        }
    }

    fn polynomial(&mut self, token: Token<'a>, polynomial: &Polynomial) -> Result<Value> {
        let mut numbers = Vec::new();
        for name in polynomial.variables() {
            let variable = self.named_variable(name, token.at)?;
            self.scope.note_use(variable, token.at, true);
            numbers.push(variable);
        }
        let poly = polynomial.to_poly().renamed(self.scope.builder.variables(), |own| numbers[own]);
        Ok(Value::Term(self.build(token.at, |builder| builder.adopt(poly))?.into()))
    }

    /// Refuses an opening bracket, of those with these partners, directly after the name of a value.
    fn refuse_arguments(&self, name: Token<'a>, closing: &[char]) -> Result<()> {
        match self.token.kind {
            Kind::Open(close) if closing.contains(&close) && !self.token.spaced && !self.is_in_bound => {
                let message = format!("{} has no parameters; for a product write `*`", quoted(&name.name()));
                Err(self.error(name.at, message))
            }
            _ => Ok(()),
        }
    }

    fn applied(&mut self, name: Token<'a>, place: usize, body: &Body) -> Result<Value> {
        let mut arguments = Vec::new();
        if body.parameters.is_empty() {
            self.refuse_arguments(name, &[')', ']'])?;
        } else if matches!(self.token.kind, Kind::Open(')' | ']')) {
            arguments = self.in_call(Self::arguments)?;
        }
        if arguments.len() != body.parameters.len() {
            return Err(self.wrong_count(name, body.parameters.len(), arguments.len()));
        }
        let expansion = self.expansion(name, place, body, &arguments)?;
        for &used in &expansion.uses {
            match used.argument {
                Some(number) => {
                    let own = arguments[number].uses.iter().filter(|own| own.variable == used.variable);
                    self.scope.found.uses.extend(own);
                }
                None => {
                    self.refuse_hidden_variable(name, used.variable)?;
                    self.scope.found.uses.push(Use { at: name.at, ..used });
                }
            }
        }
        self.scope.found.bound.extend(&expansion.bound);
        self.inputs.extend_from_slice(&expansion.inputs);
        self.build(name.at, |builder| {
            builder.charge(64.0 * (expansion.inputs.len() + expansion.uses.len()) as f64, 0.0)?;
            expansion.value.copied(builder, name.at)
        })
    }

    fn arguments(&mut self) -> Result<Vec<Argument>> {
        let mut arguments = Vec::new();
        while arguments.is_empty() || self.accept(Kind::Comma)? {
            let mark = self.scope.mark();
            let (value, _) = self.placed(Level::Iff)?;
            arguments.push(Argument { value, uses: self.take_uses(mark) });
        }
        Ok(arguments)
    }

    /// Takes away the uses since `mark`, and gives the distinct ones.
    fn take_uses(&mut self, mark: usize) -> Vec<Use> {
        let mut seen = FxHashSet::default();
        self.scope
            .found
            .uses
            .drain(mark..)
            .filter(|used| seen.insert((used.variable, used.argument)))
            .collect()
    }

    fn expansion(
        &mut self,
        name: Token<'a>,
        place: usize,
        body: &Body,
        arguments: &[Argument],
    ) -> Result<Rc<Expansion>> {
        let as_term = |argument: &Argument| match &argument.value {
            Value::Term(term) => Some(term.clone()),
            _ => None,
        };
        let key = arguments.iter().map(as_term).collect::<Option<Vec<Term>>>().map(|terms| (place, terms));
        if let Some(known) = key.as_ref().and_then(|key| self.scope.expansions.get(key)) {
            return Ok(known.clone());
        }
        self.build(name.at, |builder| builder.charge(512.0, 8.0 * body.range.len() as f64))?;
        let (mark, depth) = (self.scope.mark(), self.depth);
        let outer_bound = std::mem::take(&mut self.scope.found.bound);
        let mut parser = Parser::new(&self.scope.names.lexer(body), self.scope)?;
        parser.arguments = arguments;
        parser.horizon = place;
        parser.depth = depth;
        let (value, _) = parser.items()?;
        parser.finish()?;
        let (mut inputs, mut seen) = (parser.inputs, FxHashSet::default());
        inputs.retain(|input| seen.insert(input.clone()));
        let bound = std::mem::replace(&mut self.scope.found.bound, outer_bound);
        let expansion = Rc::new(Expansion { value, uses: self.take_uses(mark), bound, inputs });
        if let Some(key) = key {
            self.scope.expansions.insert(key, expansion.clone());
        }
        Ok(expansion)
    }

    /// After `u = x + 1`, the x of u in the body of `f(x) = u^2` may be the parameter or the variable.
    fn refuse_hidden_variable(&self, name: Token<'a>, variable: usize) -> Result<()> {
        let own = self.scope.name(variable);
        let parameter = self.tokens.lexer.parameters.iter().position(|parameter| parameter == own);
        if parameter.is_none_or(|number| self.arguments[number].value.as_variable() == Some(variable)) {
            return Ok(());
        }
        let message = format!(
            "{} has the variable {}, which is a parameter here; make it a function, or rename the parameter",
            quoted(&name.name()),
            quoted(own)
        );
        Err(self.error(name.at, message))
    }

    /// Refuses a quantifier of a body that would bind a variable of an argument, since `mark`.
    pub(super) fn refuse_capture(&self, variable: usize, mark: usize, at: usize) -> Result<()> {
        let is_captured = |used: &Use| used.variable == variable && used.argument.is_some();
        if self.arguments.is_empty() || !self.scope.found.uses[mark..].iter().any(is_captured) {
            return Ok(());
        }
        let message = format!(
            "this binds {}, which an argument has too; give one of the two another name",
            quoted(self.scope.name(variable))
        );
        Err(self.error(at, message))
    }
}
