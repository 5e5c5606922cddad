//! Membership of the real line, of an interval, or of a list of values.

use super::super::source::quoted;
use super::super::token::Kind;
use super::super::words;
use super::parser::{Level, Parser};
use super::value::{Placed, Value, flattened};
use crate::algebra::Sign;
use crate::error::Result;
use crate::problem::{Formula, Relation};

/// How far ahead the bar of a set-builder is looked for.
const MAX_LOOKAHEAD: usize = 200;

/// The numbers that stand in all of these relations, or else in any.
pub(super) struct Set {
    all: bool,
    relations: Vec<(Relation, Placed)>,
}

impl Set {
    pub fn bounded_by(relation: Relation, bound: Placed) -> Self {
        Self { all: true, relations: vec![(relation, bound)] }
    }
}

impl Parser<'_, '_, '_> {
    /// What follows `members`, from `∈` on.
    pub(super) fn membership(&mut self, members: Placed) -> Result<Formula> {
        self.advance()?;
        let set = self.set()?;
        self.all_in(&flattened([members]), &set)
    }

    /// Whether the braces that start here are those of `{x ∈ ℝ | ...}`, `{x : ...}` or `{(x, y) | ...}`.
    pub(super) fn is_at_set_builder(&self) -> bool {
        let mut ahead = self.ahead();
        let is_member =
            |kind: Kind| matches!(kind, Kind::Name | Kind::Comma | Kind::Open(')') | Kind::Close(')'));
        let mut count = 0;
        let Some(after) = ahead.by_ref().take(MAX_LOOKAHEAD).find(|token| {
            count += 1;
            !is_member(token.kind) || self.word(*token) == "in"
        }) else {
            return false;
        };
        let mut rest = ahead.take(MAX_LOOKAHEAD);
        let is_relation = |kind: Kind| matches!(kind, Kind::Relation(_) | Kind::In);
        match after.kind {
            _ if count == 1 => false,
            Kind::Colon => true,
            // Otherwise it is a factor, as in `{a|x| > 1}`.
            Kind::Bar => {
                let before_relation = rest
                    .map(|token| token.kind)
                    .take_while(|&kind| !is_relation(kind) && kind != Kind::Close('}'));
                before_relation.filter(|&kind| kind == Kind::Bar).count() % 2 == 0
            }
            Kind::In | Kind::Name => {
                let mut depth = 0;
                let end = rest.by_ref().map(|token| token.kind).find(|&kind| {
                    depth +=
                        i32::from(matches!(kind, Kind::Open(_))) - i32::from(matches!(kind, Kind::Close(_)));
                    depth < 0
                        || (depth == 0
                            && (kind.is_connective()
                                || matches!(kind, Kind::Bar | Kind::Colon | Kind::Comma)))
                });
                matches!(end, Some(Kind::Bar | Kind::Colon))
                    && rest.next().is_some_and(|next| next.kind != Kind::Bar || next.spaced)
            }
            _ => false,
        }
    }

    /// What stands in such braces: the condition for being a member.
    pub(super) fn set_builder(&mut self) -> Result<Formula> {
        let mut members = Vec::new();
        while members.is_empty() || self.accept(Kind::Comma)? {
            members.extend(flattened([self.placed(Level::Power)?]));
        }
        for member in &members {
            let variable = self.as_variable(member)?;
            self.scope.solve_for(variable);
        }
        let mut domain = Formula::Const(true);
        if self.accept(Kind::In)? {
            let set = self.set()?;
            domain = self.all_in(&members, &set)?;
        }
        if !self.accept(Kind::Colon)? {
            self.expect(Kind::Or, "`|` and the condition")?;
        }
        Ok(Formula::and([domain, self.formula()?]))
    }

    /// What stands in Mathematica's `Element[x | y, Reals]`.
    pub(super) fn element(&mut self) -> Result<Formula> {
        let members = self.alternatives()?;
        self.expect(Kind::Comma, "`,` and `Reals`")?;
        let set = self.set()?;
        self.all_in(&members, &set)
    }

    /// Whether the brackets that start here are those of Mathematica's `(x | y) ∈ Reals`.
    pub(super) fn is_at_alternatives(&self) -> bool {
        let mut kinds = self.ahead().map(|token| token.kind);
        (kinds.next(), kinds.next()) == (Some(Kind::Name), Some(Kind::Bar))
            && matches!(kinds.find(|kind| !matches!(kind, Kind::Name | Kind::Bar)), Some(Kind::Close(_)))
            && kinds.next() == Some(Kind::In)
    }

    pub(super) fn alternatives(&mut self) -> Result<Vec<Placed>> {
        let mut members = Vec::new();
        while members.is_empty() || self.accept(Kind::Or)? {
            members.extend(flattened([self.placed(Level::Sum)?]));
        }
        Ok(members)
    }

    pub(super) fn all_in(&mut self, members: &[Placed], set: &Set) -> Result<Formula> {
        let mut parts = Vec::new();
        for member in members {
            let relations =
                set.relations.iter().map(|(relation, bound)| self.compare(member, *relation, bound));
            parts.push(Formula::junction(set.all, relations.collect::<Result<Vec<_>>>()?));
        }
        Ok(Formula::and(parts))
    }

    /// Takes a name of the real line, and refuses those of other sets. `R` is one only where a set must stand.
    pub(super) fn real_line(&mut self, must_be_set: bool) -> Result<bool> {
        // SymPy has its sets in `S`.
        if self.token.text == "S" && self.tokens.lexer.rest().starts_with('.') {
            self.advance()?;
            self.advance()?;
            return self.real_line(true)?.then_some(true).ok_or_else(|| self.expected("`Reals`"));
        }
        let word = self.token.word();
        let letter = match word.trim_start_matches("mathbb") {
            "R" => Some(true),
            "N" | "Z" | "Q" | "C" => Some(false),
            _ => None,
        };
        match words::is_real_line(&word).or(letter.filter(|_| must_be_set)) {
            Some(true) => self.advance().map(|_| true),
            Some(false) => Err(self.error(
                self.token.at,
                format!(
                    "variables range over the reals, not over {}; list the values, as in x ∈ {{0, 1, 2}}",
                    quoted(self.token.text)
                ),
            )),
            None => Ok(false),
        }
    }

    pub(super) fn set(&mut self) -> Result<Set> {
        let at = self.token.at;
        if let Some(relation) = words::half_line(&self.token.word()) {
            self.advance()?;
            return Ok(Set::bounded_by(relation, self.zero(at)?));
        }
        if self.real_line(true)? {
            // As in `\mathbb{R}_{>0}`.
            if self.token.text == "_"
                && self.ahead().nth(1).is_some_and(|next| matches!(next.kind, Kind::Relation(_)))
            {
                self.advance()?;
                return self.in_brackets(Self::bound)?.ok_or_else(|| self.expected("a bound"));
            }
            self.dimension()?;
            return Ok(Set::bounded_by(Relation::LESS, (Value::Infinite(Sign::Positive), at)));
        }
        let open = self.token.kind;
        if open == Kind::Open('}') {
            let values = self.in_call(Self::list)?;
            return Ok(Set {
                all: false,
                relations: values.into_iter().map(|value| (Relation::EQUAL, value)).collect(),
            });
        }
        if !matches!(open, Kind::Open(')' | ']')) {
            return Err(self.expected("a set such as ℝ, [0, 1) or {1, 2}"));
        }
        self.advance()?;
        let outer = (self.commas_separate_numbers, self.is_in_bound);
        (self.commas_separate_numbers, self.is_in_bound) = (true, false);
        let lower = self.placed(Level::Sum)?;
        self.expect(Kind::Comma, "`,` and the upper end of the interval")?;
        let upper = self.placed(Level::Sum)?;
        (self.commas_separate_numbers, self.is_in_bound) = outer;
        let below = if self.accept(Kind::Close(']'))? {
            Relation::AT_MOST
        } else {
            self.expect(Kind::Close(')'), "`]` or `)`").map(|_| Relation::LESS)?
        };
        let above = if open == Kind::Open(']') { Relation::AT_LEAST } else { Relation::GREATER };
        Ok(Set { all: true, relations: vec![(above, lower), (below, upper)] })
    }

    /// Passes over the exponent of `ℝ²`, and refuses any other mark on `ℝ`.
    fn dimension(&mut self) -> Result<()> {
        let at = self.token.at;
        let is_sign = matches!(self.token.kind, Kind::Plus | Kind::Minus | Kind::Times);
        let is_difference = self.token.kind == Kind::Minus
            && self.ahead().next().is_some_and(|next| next.kind == Kind::Open('}'));
        let is_marked =
            is_difference || (!self.token.spaced && (is_sign || self.token.text.starts_with(['_', '⁻'])));
        let is_plain = if self.accept(Kind::Power)? {
            let exponent = self.token.kind == Kind::Number
                || self.ahead().next().is_some_and(|next| next.kind == Kind::Number);
            exponent && self.token.kind.starts_operand() && self.nested(Self::operand).is_ok()
        } else {
            self.accept(Kind::Superscript)?;
            !is_marked
        };
        if is_plain {
            Ok(())
        } else {
            Err(self.error(at, "for a part of the real line write a bound, as in ∀x > 0"))
        }
    }
}
