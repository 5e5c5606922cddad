//! Infix operators, by precedence.

use super::super::lexer::{Dialect, superscript_text};
use super::super::source::decimal;
use super::super::token::{Kind, Token};
use super::parser::{Level, Parser};
use super::value::{Placed, Value, flattened};
use crate::algebra::Sign;
use crate::control::with_stack;
use crate::error::Result;
use crate::problem::{Builder, Formula, Fraction, Relation};
use crate::rewrite::{Term, lower, may_be_negative};

impl Parser<'_, '_, '_> {
    pub fn formula(&mut self) -> Result<Formula> {
        let at = self.token.at;
        let (value, _) = self.items()?;
        let formula = self.as_formula(value)?;
        self.build(at, |_| Builder::check_nesting(formula.depth()))?;
        Ok(formula)
    }

    /// The formula that a term equals `variable`.
    pub fn graph(&mut self, variable: usize) -> Result<Formula> {
        let term = if self.is_at_optimum() { self.optimum()?.0 } else { self.placed(Level::Iff)? };
        let value = Value::Term(self.build(term.1, |builder| builder.variable(variable))?.into());
        self.compare(&(value, term.1), Relation::EQUAL, &term)
    }

    /// A polynomial, or an equation, which stands for the difference of its sides.
    pub fn equation(&mut self) -> Result<Fraction> {
        let left = self.placed(Level::Sum)?;
        let (at, left) = (left.1, self.as_polynomial(left)?);
        if !self.accept(Kind::Relation(Relation::EQUAL))? {
            return Ok(left);
        }
        let right = self.placed(Level::Sum).and_then(|right| self.as_polynomial(right))?;
        self.build(at, |builder| builder.subtract(&left, &right))
    }

    /// Polynomials with commas between them, in optional brackets.
    pub fn polynomials(&mut self) -> Result<Vec<Fraction>> {
        let mut list = Vec::new();
        while list.is_empty() || (self.accept(Kind::Comma)? && self.token.kind != Kind::End) {
            list.push(self.placed(Level::Sum)?);
        }
        flattened(list).into_iter().map(|item| self.as_polynomial(item)).collect()
    }

    pub(super) fn as_polynomial(&self, value: Placed) -> Result<Fraction> {
        let message = "this must be a polynomial; roots, quotients and functions can stand in a relation, as in y < sqrt(x)";
        let at = value.1;
        self.as_term(value)?.as_polynomial().cloned().ok_or_else(|| self.error(at, message))
    }

    pub(super) fn formula_at(&mut self, level: Level) -> Result<Formula> {
        let (value, _) = self.placed(level)?;
        self.as_formula(value)
    }

    pub(super) fn term_at(&mut self, level: Level) -> Result<Term> {
        let value = self.placed(level)?;
        self.as_term(value)
    }

    /// Reads on for as long as the operators bind at least as tightly as `level`.
    pub(super) fn placed(&mut self, level: Level) -> Result<Placed> {
        self.nested(|parser| {
            let at = parser.token.at;
            let first = parser.operand()?;
            parser.continued((first, at), level)
        })
    }

    /// Runs a step that may call itself without passing a bracket.
    pub(super) fn nested<T>(&mut self, step: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.depth += 1;
        // A bracket costs a few calls, so that the limit on brackets is the one that users meet.
        let (at, depth) = (self.token.at, self.depth);
        self.build(at, |_| Builder::check_nesting(depth.div_ceil(8)))?;
        let value = with_stack(|| step(self));
        self.depth -= 1;
        value
    }

    /// As [`placed`](Self::placed), after the first operand.
    pub(super) fn continued(&mut self, (mut value, at): Placed, level: Level) -> Result<Placed> {
        let (mut disjunction, mut arrow) = (None, None);
        while let Some((next, kind)) = self.operator(&value).filter(|&(next, _)| next >= level) {
            if next == Level::Or && *disjunction.get_or_insert(kind) != kind {
                let message = "systems differ on whether `xor` or `or` binds more tightly; add brackets";
                return Err(self.error(self.token.at, message));
            }
            if next <= Level::Implies
                && let Some(earlier) = arrow.replace(self.token)
            {
                self.check_arrows(earlier)?;
            }
            value = match next {
                Level::Sum => Value::Term(self.as_term((value, at)).and_then(|term| self.sum(term))?),
                Level::Product => {
                    self.refuse_keyword_as_factor()?;
                    Value::Term(self.as_term((value, at)).and_then(|term| self.product(&term))?)
                }
                Level::Power => Value::Term(self.as_term((value, at)).and_then(|term| self.power(&term))?),
                Level::Relation if kind == Kind::In => Value::Formula(self.membership((value, at))?),
                Level::Relation => Value::Formula(self.chain((value, at))?),
                _ => Value::Formula(self.as_formula(value).and_then(|left| self.connective(left, kind))?),
            };
        }
        Ok((value, at))
    }

    /// The operator that follows `left`, if one does.
    fn operator(&self, left: &Value) -> Option<(Level, Kind)> {
        let kind = self.token.kind;
        let level = match kind {
            // As SymPy prints it.
            Kind::Power if self.token.text == "^" && matches!(left, Value::Formula(_)) => {
                return Some((Level::Or, Kind::Xor));
            }
            Kind::Iff => Level::Iff,
            Kind::Implies | Kind::ImpliedBy => Level::Implies,
            Kind::Or | Kind::Xor => Level::Or,
            Kind::And => Level::And,
            Kind::Relation(_) | Kind::In => Level::Relation,
            Kind::Plus | Kind::Minus => Level::Sum,
            Kind::Times | Kind::Divide => Level::Product,
            Kind::Power | Kind::Superscript => Level::Power,
            _ if self.is_in_bound && (self.token.spaced || matches!(kind, Kind::Open(')' | ']'))) => {
                return None;
            }
            _ if kind.starts_operand() => Level::Product,
            _ => return None,
        };
        Some((level, kind))
    }

    fn connective(&mut self, left: Formula, kind: Kind) -> Result<Formula> {
        if kind == Kind::Or {
            self.check_bar()?;
        }
        let operator = self.advance()?;
        let at = operator.at;
        let mut right = self.placed(match kind {
            Kind::And => Level::Relation,
            Kind::Or | Kind::Xor => Level::And,
            _ => Level::Or,
        })?;
        let is_arrow_next = matches!(self.token.kind, Kind::Implies | Kind::ImpliedBy);
        if is_arrow_next && matches!(kind, Kind::Implies | Kind::Iff) {
            self.check_arrows(operator)?;
            right = self.nested(|parser| parser.continued(right, Level::Implies))?;
        }
        let right = self.as_formula(right.0)?;
        self.build(at, |builder| match kind {
            Kind::Iff => builder.iff(&left, right),
            Kind::Xor => builder.iff(&left, right.negated()),
            Kind::Implies => builder.implies(&left, right),
            Kind::ImpliedBy => builder.implies(&right, left),
            _ => Ok(Formula::junction(kind == Kind::And, [left, right])),
        })
    }

    /// A relation, or a chain such as `0 < x < 1`.
    fn chain(&mut self, mut left: Placed) -> Result<Formula> {
        let (mut links, mut unequal) = (Vec::new(), false);
        // The side before `left`, and the seam in `left`, once that is the middle of a chain.
        let mut middle = None;
        while let Kind::Relation(relation) = self.token.kind {
            let at = self.advance()?.at;
            unequal |= relation == Relation::UNEQUAL;
            if unequal && !links.is_empty() {
                return Err(self.error(at, "a chain with `!=` is ambiguous; join its relations with `and`"));
            }
            self.seam = None;
            let right = match self.token.text {
                "_root_" if self.dialect() == Dialect::Qepcad => self.indexed_root(&left)?,
                _ => self.placed(Level::Sum)?,
            };
            if let Some((before, Some(seam))) = &middle {
                self.check_seam(*seam, before, &right)?;
            }
            links.push(self.compare(&left, relation, &right)?);
            middle = Some((std::mem::replace(&mut left, right), self.seam));
        }
        Ok(Formula::and(links))
    }

    /// One relation.
    pub(super) fn compare(&mut self, left: &Placed, relation: Relation, right: &Placed) -> Result<Formula> {
        let (a, relation, b) = match (&left.0, &right.0) {
            (Value::Term(a), Value::Term(b)) => (a, relation, b),
            // A term that is defined is finite.
            (Value::Term(term), Value::Infinite(sign)) => (term, Relation::of(relation.holds(-*sign)), term),
            (Value::Infinite(sign), Value::Term(term)) => (term, Relation::of(relation.holds(*sign)), term),
            (Value::Infinite(a), Value::Infinite(b)) => {
                return Ok(Formula::Const(relation.holds(if a == b { Sign::Zero } else { *a })));
            }
            _ => {
                let (wrong, at) =
                    if matches!(left.0, Value::Term(_) | Value::Infinite(_)) { right } else { left };
                let what = if matches!(wrong, Value::List(_)) { "a list" } else { "a formula" };
                return Err(self.error(*at, format!("{what} stands here, where a polynomial is needed")));
            }
        };
        let is_trivial = relation == Relation::ALWAYS || relation == Relation::NEVER;
        let (formula, inputs) = self.build(left.1, |builder| lower(builder, a, relation, b))?;
        self.inputs.extend(inputs.into_iter().filter(|input| !is_trivial || !input.numerator.is_zero()));
        Ok(formula)
    }

    fn sum(&mut self, first: Term) -> Result<Term> {
        // Polynomials are added as they come, so that a long sum is never held term by term.
        let (mut parts, mut others, mut term) = (Vec::new(), Vec::new(), first);
        loop {
            match term {
                Term::Polynomial(poly) => {
                    self.build(self.previous.at, |builder| builder.accumulate(&mut parts, poly))?
                }
                compound => others.push(compound),
            }
            if !matches!(self.token.kind, Kind::Plus | Kind::Minus) {
                let terms = parts.into_iter().rev().map(Term::from).chain(others);
                return self.build(self.previous.at, |builder| Term::sum(builder, terms));
            }
            self.check_gap()?;
            let operator = self.advance()?;
            term = self.term_at(Level::Product)?;
            if operator.kind == Kind::Minus {
                term = self.build(operator.at, |builder| term.negate(builder))?;
            }
        }
    }

    fn product(&mut self, left: &Term) -> Result<Term> {
        let (operator, ours) = (self.token, self.dialect() != Dialect::Qepcad);
        let follows_number = self.previous.kind == Kind::Number;
        match operator.kind {
            Kind::Times | Kind::Divide => {
                self.check_slashes()?;
                self.advance()?;
            }
            Kind::Number if ours || follows_number && operator.text.starts_with('.') => {
                let message = "an operator is missing before this number; write `*` if it is a factor";
                return Err(self.error(operator.at, message));
            }
            _ => self.check_gap()?,
        }
        let right = self.term_at(Level::Power)?;
        if operator.kind == Kind::Fraction
            && follows_number
            && left.as_constant().and(right.as_constant()).is_some()
        {
            return Err(
                self.error(operator.at, "this may be a mixed number or a product; write `+` or `\\cdot`")
            );
        }
        if operator.kind != Kind::Divide {
            return self.build(operator.at, |builder| left.multiply(builder, &right));
        }
        let quotient = self.quotient(left, &right, operator)?;
        if ours && !self.token.spaced && self.token.kind.starts_operand() && !self.is_in_bound {
            let message = "it is unclear whether this is in the denominator; for half of x write 1/2*x";
            return Err(self.error(self.token.at, message));
        }
        Ok(quotient)
    }

    /// The quotient whose divisor was read last.
    pub(super) fn quotient(&mut self, left: &Term, right: &Term, operator: Token<'_>) -> Result<Term> {
        if right.as_constant().is_some_and(|divisor| divisor.is_zero()) {
            if self.previous.kind == Kind::Number {
                return Err(self.error(operator.at, "division by zero; write a divisor that is not zero"));
            }
            self.scope.note("a divisor is always zero, so a relation with that quotient is false".into());
        }
        self.scope.found.has_partial_term |= right.as_constant().is_none_or(|divisor| divisor.is_zero());
        self.build(operator.at, |builder| left.divide(builder, right))
    }

    fn power(&mut self, base: &Term) -> Result<Term> {
        let operator = self.advance()?;
        if operator.kind != Kind::Superscript {
            self.check_exponent()?;
            let exponent = self.term_at(Level::Power)?;
            return self.raised(base, &exponent, operator.at);
        }
        let digits = superscript_text(operator.text);
        let (sign, digits) = digits.strip_prefix('-').map_or((1, &*digits), |digits| (-1, digits));
        self.build(operator.at, |builder| base.power(builder, &(decimal(digits)? * sign)))
    }

    /// A power as programs write it, which most of them take to be the principal one.
    pub(super) fn raised(&mut self, base: &Term, exponent: &Term, at: usize) -> Result<Term> {
        if exponent.as_constant().is_some_and(|exponent| !exponent.is_integer() && exponent.denom().is_odd())
        {
            self.note_principal_root(base, at)?;
        }
        self.real_power(base, exponent, at)
    }

    pub(super) fn note_principal_root(&mut self, radicand: &Term, at: usize) -> Result<()> {
        if !self.scope.found.has_odd_root {
            self.scope.found.has_odd_root = self.build(at, |builder| may_be_negative(builder, radicand))?;
        }
        Ok(())
    }

    pub(super) fn real_power(&mut self, base: &Term, exponent: &Term, at: usize) -> Result<Term> {
        let Some(exponent) = exponent.as_constant() else {
            let what = if exponent.variables().is_empty() { "this exponent" } else { "a variable exponent" };
            return Err(self.error(at, format!("{what} is not algebraic; write a rational number")));
        };
        if exponent.denom().is_even() && base.as_constant().is_some_and(|base| base < 0) {
            self.scope
                .note("an even root of a negative number is not real, so a relation with it is false".into());
        }
        self.scope.found.has_partial_term |= exponent < 0 || !exponent.is_integer();
        self.build(at, |builder| base.power(builder, &exponent))
    }
}
