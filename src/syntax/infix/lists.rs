//! Values with commas between them. A list of formulae is their conjunction.

use super::super::lexer::Dialect;
use super::super::token::Kind;
use super::parser::{Level, Parser};
use super::value::{Placed, Value};
use crate::algebra::Sign;
use crate::error::Result;
use crate::problem::{Formula, Relation};

impl Parser<'_, '_, '_> {
    /// The arguments of a call, or the members of a set.
    pub(super) fn list(&mut self) -> Result<Vec<Placed>> {
        let mut items = Vec::new();
        while items.is_empty() || self.accept(Kind::Comma)? {
            items.push(self.placed(Level::Iff)?);
        }
        Ok(items)
    }

    /// One value, or a list that is not in the brackets of a system's own lists. People write commas in more
    /// ways than programs do, so a list of formulae that may mean anything but their conjunction is refused.
    pub(super) fn items(&mut self) -> Result<Placed> {
        let (mut items, mut solved, mut doubt) = (Vec::new(), Vec::new(), None);
        loop {
            let start = self.token;
            if start.kind == Kind::Name && self.ahead().next().is_some_and(|next| next.text == "=") {
                if solved.contains(&start.text) {
                    doubt = Some((start.at, "these may be the solutions, or equations that all hold"));
                }
                solved.push(start.text);
            }
            let first = self.placed(Level::And)?;
            if self.token.kind.is_connective() {
                doubt = Some((self.token.at, "it is unclear whether this reaches past a comma"));
            }
            items.push(self.continued(first, Level::Iff)?);
            if self.token.kind != Kind::Comma || self.ahead().next().is_none() {
                break;
            }
            self.refuse_quantifier_before_comma()?;
            if self.is_between_bounded_names() {
                doubt = Some((self.token.at, "as in 0 < x, y < 1, both bounds may be on both variables"));
            }
            self.advance()?;
        }
        let has_term = items.iter().any(|(item, _)| matches!(item, Value::Term(_)));
        match doubt {
            _ if items.len() == 1 => Ok(items.swap_remove(0)),
            Some((at, why)) if !has_term => {
                Err(self.error(at, format!("{why}; write `and` or `or` for each comma")))
            }
            _ => {
                let at = items[0].1;
                Ok((Value::List(items), at))
            }
        }
    }

    /// One value, or a list, in square brackets or braces.
    pub(super) fn members(&mut self) -> Result<Value> {
        let mut items = vec![self.placed(Level::Iff)?];
        while self.token.kind == Kind::Comma {
            self.refuse_quantifier_before_comma()?;
            self.advance()?;
            items.push(self.placed(Level::Iff)?);
        }
        Ok(if items.len() == 1 { items.swap_remove(0).0 } else { Value::List(items) })
    }

    fn refuse_quantifier_before_comma(&self) -> Result<()> {
        if self.reach == Some(self.token.at) && !self.commas_separate_numbers {
            let message = "it is unclear whether the quantifier reaches past this comma; write `and` or `or`";
            return Err(self.error(self.token.at, message));
        }
        Ok(())
    }

    /// Whether the comma here is like that of `0 < x, y < 1`.
    fn is_between_bounded_names(&self) -> bool {
        let direction = |kind: Kind| match kind {
            Kind::Relation(relation) if relation != Relation::UNEQUAL && relation != Relation::EQUAL => {
                Some(relation.holds(Sign::Positive))
            }
            _ => None,
        };
        let mut ahead = self.ahead();
        let (Some(name), Some(after)) = (ahead.next(), ahead.next()) else { return false };
        self.previous.kind == Kind::Name
            && name.kind == Kind::Name
            && name.text != self.previous.text
            && direction(after.kind).is_some()
            && direction(after.kind) == direction(self.before_previous)
    }

    pub(super) fn conjunction(&self, items: Vec<Placed>) -> Result<Formula> {
        let (text, at) = (self.tokens.lexer.text, items[0].1);
        let is_list =
            |(item, at): &Placed| matches!(item, Value::List(_)) || text[*at..].starts_with(['{', '[']);
        if self.dialect() != Dialect::Qepcad && items.iter().all(is_list) {
            return Err(self.error(at, "a list of lists may be a list of solutions; write `and` or `or`"));
        }
        let mut parts = Vec::new();
        for (item, at) in items {
            match item {
                Value::Formula(part) if self.dialect() != Dialect::Qepcad => parts.push(part),
                _ => {
                    return Err(self.error(
                        at,
                        "a comma joins only whole relations; write each in full, with `and` or `or`",
                    ));
                }
            }
        }
        Ok(Formula::and(parts))
    }
}
