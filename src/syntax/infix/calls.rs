//! Calls: functions of terms, and what other systems print for relations and connectives.

use rug::Rational;

use super::super::source::quoted;
use super::super::token::{Kind, Token};
use super::super::words::{self, Function};
use super::parser::{Level, Parser};
use super::value::{Placed, Value, flattened};
use crate::error::{Error, Result};
use crate::problem::{Builder, Formula, Relation};
use crate::rewrite::Term;

impl<'a> Parser<'a, '_, '_> {
    pub(super) fn call(&mut self, name: Token<'a>, function: Function) -> Result<Value> {
        let (at, is_square) = (name.at, self.token.kind == Kind::Open(']'));
        let arguments = match function {
            Function::Root | Function::RootOf => return self.root_call(name, function).map(Value::Term),
            Function::Element => return self.in_call(Self::element).map(Value::Formula),
            Function::Command => {
                return self.in_call(|parser| parser.command(name, is_square)).map(Value::Formula);
            }
            Function::Inequality => return self.in_call(Self::inequality).map(Value::Formula),
            Function::Min | Function::Max | Function::Piecewise => flattened(self.in_call(Self::list)?),
            Function::Xor | Function::Nand | Function::Nor | Function::Equivalent => self.operands()?,
            _ => self.in_call(Self::list)?,
        };
        match function {
            Function::If => self.conditional(name, arguments),
            Function::Piecewise => self.piecewise_call(name, arguments, is_square).map(Value::Term),
            Function::Indicator => {
                let [condition] = self.exactly(name, arguments)?;
                let [zero, one] =
                    [0, 1].map(|value| self.build(at, |builder| Term::constant(builder, value)));
                self.piecewise(vec![(self.as_condition(condition)?, one?)], Some(zero?), at).map(Value::Term)
            }
            Function::Conditional => {
                let [value, condition] = self.exactly(name, arguments)?;
                self.piecewise(vec![(self.as_condition(condition)?, self.as_term(value)?)], None, at)
                    .map(Value::Term)
            }
            Function::Relation(relation) => self.relation_call(name, relation, arguments).map(Value::Formula),
            Function::Xor | Function::Nand | Function::Nor | Function::Equivalent => {
                let parts = self.conditions(arguments)?;
                self.build(at, |builder| connected(builder, function, parts)).map(Value::Formula)
            }
            _ => self.function(name, function, arguments).map(Value::Term),
        }
    }

    /// A function from terms to a term.
    fn function(&mut self, name: Token<'a>, function: Function, arguments: Vec<Placed>) -> Result<Term> {
        let at = name.at;
        let terms =
            arguments.into_iter().map(|argument| self.as_term(argument)).collect::<Result<Vec<_>>>()?;
        match function {
            Function::Min | Function::Max => {
                self.build(at, |builder| extreme(builder, function == Function::Min, &terms))
            }
            Function::NthRoot | Function::Quotient | Function::Power => {
                let [a, b] = self.exactly(name, terms)?;
                match function {
                    Function::NthRoot => self.nth_root(&a, &b, at),
                    Function::Quotient => self.quotient(&a, &b, name),
                    _ => self.raised(&a, &b, at),
                }
            }
            _ => {
                let [term] = self.exactly(name, terms)?;
                match function {
                    Function::Radical(degree) => {
                        let degree = self.build(at, |builder| Term::constant(builder, degree))?;
                        if name.text == "cbrt" {
                            self.note_principal_root(&term, at)?;
                        }
                        self.nth_root(&term, &degree, at)
                    }
                    Function::Abs => self.build(at, |builder| term.abs(builder)),
                    Function::Sign => self.build(at, |builder| term.sign(builder)),
                    _ if term.as_constant().is_some_and(|value| value.is_integer()) => Ok(term),
                    _ => Err(self.error(at, "`Integer` takes a whole number, and does not round")),
                }
            }
        }
    }

    pub(super) fn nth_root(&mut self, radicand: &Term, degree: &Term, at: usize) -> Result<Term> {
        let degree = degree.as_constant().filter(|degree| degree.is_integer() && *degree > 0);
        let degree = degree.ok_or_else(|| self.error(at, "the degree of a root must be 1, 2, 3 or so on"))?;
        let exponent = self.build(at, |builder| Term::constant(builder, Rational::recip(degree)))?;
        self.real_power(radicand, &exponent, at)
    }

    fn exactly<T, const N: usize>(&self, name: Token<'a>, arguments: Vec<T>) -> Result<[T; N]> {
        arguments.try_into().map_err(|given: Vec<T>| self.wrong_count(name, N, given.len()))
    }

    pub(super) fn wrong_count(&self, name: Token<'a>, wanted: usize, given: usize) -> Error {
        let plural = if wanted == 1 { "" } else { "s" };
        self.error(name.at, format!("{} takes {wanted} argument{plural}, not {given}", quoted(&name.name())))
    }

    /// The arguments of a function of formulae. They may stand in one list, but a list among several may be a
    /// conjunction or more arguments.
    fn operands(&mut self) -> Result<Vec<Placed>> {
        let arguments = self.in_call(Self::list)?;
        match arguments.iter().find(|(argument, _)| matches!(argument, Value::List(_))) {
            Some(&(_, at)) if arguments.len() > 1 => Err(self.error(
                at,
                "this list may be one formula or several; write `and`, or leave its brackets out",
            )),
            _ => Ok(flattened(arguments)),
        }
    }

    pub(super) fn as_condition(&self, (value, at): Placed) -> Result<Formula> {
        match value {
            Value::Formula(formula) => Ok(formula),
            _ => Err(self.error(at, "a formula is needed here, such as x > 0")),
        }
    }

    pub(super) fn conditions(&self, values: Vec<Placed>) -> Result<Vec<Formula>> {
        values.into_iter().map(|value| self.as_condition(value)).collect()
    }

    /// `If(c, a, b)`, for two terms or two formulae.
    fn conditional(&mut self, name: Token<'a>, arguments: Vec<Placed>) -> Result<Value> {
        if arguments.len() == 1 {
            return Err(self
                .error(name.at, format!("for {}, write `a implies b`, or If(c, a, b)", quoted(name.text))));
        }
        let [condition, then, otherwise] = self.exactly(name, arguments)?;
        let condition = self.as_condition(condition)?;
        if let (Value::Formula(then), _) = then {
            let otherwise = self.as_condition(otherwise)?;
            return self
                .build(name.at, |builder| builder.choice(&condition, then, otherwise))
                .map(Value::Formula);
        }
        let (then, otherwise) = (self.as_term(then)?, self.as_term(otherwise)?);
        self.piecewise(vec![(condition, then)], Some(otherwise), name.at).map(Value::Term)
    }

    /// Where no condition holds, Maple's and Mathematica's are 0 unless they say otherwise, and SymPy's is undefined.
    fn piecewise_call(&mut self, name: Token<'a>, arguments: Vec<Placed>, is_square: bool) -> Result<Term> {
        let is_maple = matches!(arguments[0].0, Value::Formula(_));
        let (mut arguments, mut pieces, mut default) = (arguments.into_iter(), Vec::new(), None);
        while let Some(first) = arguments.next() {
            match arguments.next() {
                Some(value) if is_maple => pieces.push((self.as_condition(first)?, self.as_term(value)?)),
                Some(condition) => pieces.push((self.as_condition(condition)?, self.as_term(first)?)),
                None => default = Some(self.as_term(first)?),
            }
        }
        if default.is_none() && (is_maple || is_square) {
            default = Some(self.build(name.at, |builder| Term::constant(builder, 0))?);
        }
        self.piecewise(pieces, default, name.at)
    }

    /// The value of the first piece whose condition holds.
    pub(super) fn piecewise(
        &mut self,
        pieces: Vec<(Formula, Term)>,
        default: Option<Term>,
        at: usize,
    ) -> Result<Term> {
        self.build(at, |builder| {
            let last = default.map_or_else(|| Term::undefined(builder), Ok)?;
            pieces
                .into_iter()
                .rev()
                .try_fold(last, |rest, (condition, value)| Term::choice(builder, condition, value, rest))
        })
    }

    /// `Eq(a, b)`, or a chain such as `Less[a, b, c]`.
    fn relation_call(&mut self, name: Token<'a>, relation: Relation, sides: Vec<Placed>) -> Result<Formula> {
        if sides.len() == 1 || relation == Relation::UNEQUAL {
            let [left, right] = self.exactly(name, sides)?;
            return self.compare(&left, relation, &right);
        }
        let links = sides.windows(2).map(|pair| self.compare(&pair[0], relation, &pair[1]));
        Ok(Formula::and(links.collect::<Result<Vec<_>>>()?))
    }

    /// Mathematica's `Inequality[a, Less, x, LessEqual, b]`.
    fn inequality(&mut self) -> Result<Formula> {
        let (mut left, mut links) = (self.placed(Level::Sum)?, Vec::new());
        while links.is_empty() || self.token.kind == Kind::Comma {
            self.expect(Kind::Comma, "`,`")?;
            let Some(Function::Relation(relation)) = words::function(&self.token.word()) else {
                return Err(self.expected("a relation such as `Less`"));
            };
            self.advance()?;
            self.expect(Kind::Comma, "`,`")?;
            let right = self.placed(Level::Sum)?;
            links.push(self.compare(&left, relation, &right)?);
            left = right;
        }
        Ok(Formula::and(links))
    }

    /// `And(a, b, ...)`, `Or(a, b, ...)` or `Implies(a, b)`.
    pub(super) fn connective_call(&mut self, name: Token<'a>) -> Result<Formula> {
        let parts = self.operands().and_then(|parts| self.conditions(parts))?;
        match (name.kind, <[_; 2]>::try_from(parts)) {
            (Kind::Implies, Ok([a, b])) => self.build(name.at, |builder| builder.implies(&a, b)),
            (_, Err(parts)) if name.kind == Kind::Implies || parts.len() < 2 => Err(self.error(
                name.at,
                format!("{} needs a formula on each side, or two in its brackets", quoted(name.text)),
            )),
            (kind, parts) => {
                Ok(Formula::junction(kind == Kind::And, parts.map_or_else(|parts| parts, Vec::from)))
            }
        }
    }

    pub(super) fn as_variable(&self, (value, at): &Placed) -> Result<usize> {
        value
            .as_variable()
            .filter(|&variable| !self.scope.names.is_reserved(variable))
            .ok_or_else(|| self.error(*at, "expected the name of a variable"))
    }

    pub(super) fn zero(&mut self, at: usize) -> Result<Placed> {
        Ok((Value::Term(self.build(at, |builder| Term::constant(builder, 0))?), at))
    }
}

fn connected(builder: &mut Builder, function: Function, mut parts: Vec<Formula>) -> Result<Formula> {
    match function {
        Function::Nand => builder.not(&Formula::and(parts)),
        Function::Nor => builder.not(&Formula::or(parts)),
        Function::Equivalent => {
            let all = Formula::and(parts.iter().map(|part| builder.copy(part)).collect::<Result<Vec<_>>>()?);
            Ok(Formula::or([all, builder.not(&Formula::or(parts))?]))
        }
        _ if parts.len() == 1 => Ok(parts.swap_remove(0)),
        // Halving keeps a parity's size quadratic.
        _ => {
            let second = parts.split_off(parts.len() / 2);
            let (a, b) = (connected(builder, function, parts)?, connected(builder, function, second)?);
            builder.iff(&a, b.negated())
        }
    }
}

fn extreme(builder: &mut Builder, least: bool, terms: &[Term]) -> Result<Term> {
    match terms {
        [] => Err(Error::internal("a call has no argument")),
        _ if least => {
            let negated = terms.iter().map(|term| term.negate(builder)).collect::<Result<Vec<_>>>()?;
            extreme(builder, false, &negated)?.negate(builder)
        }
        [only] => Ok(only.clone()),
        _ => {
            let (first, second) = terms.split_at(terms.len() / 2);
            let (a, b) = (extreme(builder, false, first)?, extreme(builder, false, second)?);
            a.max(builder, b)
        }
    }
}
