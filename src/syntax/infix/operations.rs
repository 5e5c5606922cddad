//! Calls that work on whole expressions: derivatives, determinants, and the tests for stability.

use super::super::lexer::Dialect;
use super::super::source::quoted;
use super::super::token::{Kind, Token};
use super::super::words::{self, Call};
use super::parser::{Level, Parser};
use super::value::{Placed, Value};
use crate::error::Result;
use crate::problem::{Builder, Formula};
use crate::rewrite::{Term, derivative, determinant, hurwitz, lower_condition, schur};

impl<'a> Parser<'a, '_, '_> {
    /// The call that the name before the current token starts, where that could be no product.
    pub(super) fn call_here(&mut self, name: Token<'a>) -> Option<Call> {
        let word = self.word(name);
        let call = words::call(&word).filter(|_| matches!(self.token.kind, Kind::Open(')' | ']')))?;
        let is_factor = word.len() == 1 && (self.dialect() == Dialect::Latex || self.is_in_bound);
        let is_applied = self.token.is_attached() || name.text.starts_with('\\');
        ((is_applied && !is_factor) || self.is_at_list()).then_some(call)
    }

    pub(super) fn operation(&mut self, name: Token<'a>, call: Call) -> Result<Value> {
        let is_square = self.token.kind == Kind::Open(']');
        self.in_call(|parser| match call {
            Call::Derivative => parser.derivative().map(Value::Term),
            Call::Determinant => parser.determinant().map(Value::Term),
            Call::Matrix => parser.placed(Level::Sum).map(|(rows, _)| rows),
            Call::Number => match parser.term_at(Level::Sum)? {
                number if number.as_constant().is_some() => Ok(Value::Term(number)),
                _ => Err(parser.error(name.at, "`S` takes a number, as in S(1)/2; for a product write `*`")),
            },
            Call::Solve => parser.command(name, is_square).map(Value::Formula),
            Call::Hurwitz | Call::Schur => parser.stability(name, call).map(Value::Formula),
            Call::Minimize | Call::Maximize => {
                Err(parser.error(name.at, format!("{} must be the whole question", quoted(name.text))))
            }
        })
    }

    /// `diff(f, x)`, `diff(f, x, y)`, `diff(f, x, 2)` or `D[f, {x, 2}]`.
    fn derivative(&mut self) -> Result<Term> {
        let mark = self.scope.mark();
        let mut term = self.term_at(Level::Sum)?;
        let operand = mark..self.scope.mark();
        self.expect(Kind::Comma, "`,` and a variable, as in diff(x^2, x)")?;
        let mut arguments = self.list()?.into_iter().peekable();
        while let Some(argument) = arguments.next() {
            let at = argument.1;
            let (variable, order) = match argument {
                (Value::List(pair), _) => match <[_; 2]>::try_from(pair) {
                    Ok([variable, order]) => (variable, Some(order)),
                    Err(_) => return Err(self.error(at, "expected a variable and an order, as in {x, 2}")),
                },
                variable => (variable, arguments.next_if(|(next, _)| next.as_variable().is_none())),
            };
            let variable = self.as_variable(&variable)?;
            self.refuse_merged_variables(variable, operand.clone(), at)?;
            let order = order.map_or(Ok(1), |order| self.order(order))?;
            let rates = self.rates(variable, at)?;
            for _ in 0..order {
                term = self.build(at, |builder| derivative(builder, &term, &rates))?;
            }
        }
        Ok(term)
    }

    fn order(&mut self, order: Placed) -> Result<u32> {
        let at = order.1;
        let whole = self.as_term(order)?.as_constant().filter(|order| order.is_integer());
        let order = whole.and_then(|order| order.numer().to_u32());
        let order =
            order.ok_or_else(|| self.error(at, "the order of a derivative must be 0, 1, 2 or so on"))?;
        self.build(at, |_| Builder::check_degree(order.into()))?;
        Ok(order)
    }

    /// With `g(x) = diff(x*y, x)`, the value of `g(y)` depends on whether y is put in before or after.
    /// `operand` has the uses of the term, and those of the variables follow it.
    fn refuse_merged_variables(
        &self,
        variable: usize,
        operand: std::ops::Range<usize>,
        at: usize,
    ) -> Result<()> {
        let uses = &self.scope.found.uses;
        let own =
            uses[operand.end..].iter().find(|used| used.variable == variable).and_then(|used| used.argument);
        if own.is_some() && uses[operand].iter().any(|used| used.variable == variable && used.argument != own)
        {
            let message = format!(
                "this parameter stands for {}, which the term has from elsewhere too, so the derivative is unclear",
                quoted(self.scope.name(variable))
            );
            return Err(self.error(at, message));
        }
        Ok(())
    }

    fn determinant(&mut self) -> Result<Term> {
        let at = self.token.at;
        let message = "expected a square matrix, as a list of its rows: [[a, b], [c, d]]";
        let rows = match self.placed(Level::Sum)? {
            (Value::List(rows), _) => rows,
            // The brackets around a list of one item leave no trace, but in the text.
            (Value::Term(only), _) if matches!(self.previous.kind, Kind::Close(']' | '}')) => {
                return Ok(only);
            }
            _ => return Err(self.error(at, message)),
        };
        let (size, mut matrix) = (rows.len(), Vec::new());
        for row in rows {
            match row {
                (Value::List(entries), _) if entries.len() == size => {
                    matrix.push(entries.into_iter().map(|entry| self.as_term(entry)).collect::<Result<_>>()?);
                }
                (_, at) => return Err(self.error(at, message)),
            }
        }
        self.build(at, |builder| determinant(builder, &matrix))
    }

    /// What stands in `hurwitz(p, s)` or `schur(p, z)`.
    fn stability(&mut self, name: Token<'a>, call: Call) -> Result<Formula> {
        let (at, mark) = (self.token.at, self.scope.mark());
        let term = self.term_at(Level::Sum)?;
        let (what, shown) =
            (format!("`,` and the variable, as in {}(s^2 + k*s + 1, s)", name.word()), quoted(&name.word()));
        self.expect(Kind::Comma, &what)?;
        let after_term = self.scope.mark();
        let variable = self.placed(Level::Sum).and_then(|variable| self.as_variable(&variable))?;
        self.scope.release(variable, after_term);
        self.release_unknown(variable, mark, at)?;
        let own = quoted(self.scope.name(variable));
        if !term.is_polynomial_in(variable) {
            let message = format!(
                "{shown} needs a polynomial in {own}; of a quotient, give the polynomial whose roots are meant"
            );
            return Err(self.error(at, message));
        }
        if !term.variables().contains(&variable) {
            self.scope
                .note(format!("the polynomial in {shown} lacks {own}, so it has no roots unless it is zero"));
        }
        let test = if call == Call::Hurwitz { hurwitz } else { schur };
        let (formula, inputs) = self.build(at, |builder| {
            lower_condition(builder, &term, |builder, poly| test(builder, poly, variable))
        })?;
        self.inputs.extend(inputs);
        Ok(formula)
    }
}
