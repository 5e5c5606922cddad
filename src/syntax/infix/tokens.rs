//! Tokens whose meaning depends on those around them: bars, `xor`, `in`, and LaTeX's columns and rows.

use super::super::lexer::Lexer;
use super::super::source::error;
use super::super::token::{BAR, Kind, ROWS, Token};
use super::super::words::{self, Function};
use crate::error::Result;

/// How far ahead the partner of a bar is looked for.
const MAX_LOOKAHEAD: usize = 2000;

#[derive(Clone)]
pub(super) struct Tokens<'a> {
    pub lexer: Lexer<'a>,
    /// The last two, latest first.
    recent: [Kind; 2],
    /// What closes each open bracket.
    open: Vec<char>,
    /// How many tokens were looked at ahead of their turn.
    pub lookahead: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(lexer: Lexer<'a>) -> Self {
        Self { lexer, recent: [Kind::End; 2], open: Vec::new(), lookahead: 0 }
    }

    pub fn next(&mut self) -> Result<Token<'a>> {
        let mut token = self.lexer.next()?;
        while self.is_layout(token.kind) {
            let (start, next) = (token.at - token.gap.len(), self.lexer.next()?);
            token = Token { spaced: true, gap: &self.lexer.text[start..next.at], ..next };
        }
        let follows_operand = self.recent[0].ends_operand();
        token.kind = match token.kind {
            Kind::Bar if follows_operand => self.bar_after_operand(token)?,
            Kind::Bar => Kind::Open(BAR),
            Kind::Column if self.open.last() != Some(&ROWS) => Kind::And,
            Kind::Name if follows_operand => match &*token.word() {
                word @ ("xor" | "Xor" | "XOR") if !self.lexer.is_declared(word) => Kind::Xor,
                "in" if !self.lexer.is_declared("in") => Kind::In,
                _ => Kind::Name,
            },
            kind => kind,
        };
        match token.kind {
            Kind::Open(close) => self.open.push(close),
            Kind::Close(_) => drop(self.open.pop()),
            _ => {}
        }
        self.recent = [token.kind, self.recent[0]];
        Ok(token)
    }

    /// Whether the innermost open bracket is a brace.
    pub fn is_in_braces(&self) -> bool {
        self.open.last() == Some(&'}')
    }

    /// Whether a mark for a column or a row only lines up an operator.
    fn is_layout(&self, kind: Kind) -> bool {
        if !matches!(kind, Kind::Column | Kind::Row) {
            return false;
        }
        let mut ahead = self.lexer.clone();
        let next = std::iter::from_fn(|| ahead.next().ok())
            .take(4)
            .map(|token| token.kind)
            .find(|&next| next != Kind::Column);
        let next = next.unwrap_or(Kind::Column);
        !self.recent[0].ends_operand()
            && !matches!(self.recent[0], Kind::Comma | Kind::Stop | Kind::Semicolon)
            || next.is_connective()
            || matches!(next, Kind::Close(_) | Kind::End)
            || (kind == Kind::Column && matches!(next, Kind::Relation(_)))
    }

    /// Such a bar closes an absolute value, opens one as a factor, or means `or`.
    fn bar_after_operand(&mut self, bar: Token<'a>) -> Result<Kind> {
        let depth = self.open.iter().rev().take_while(|&&close| close == BAR).count() as isize;
        let rest = self.lexer.rest();
        if depth == 0 {
            if !rest.starts_with("| ") && self.bars_ahead().0 % 2 == 1 {
                return Ok(Kind::Open(BAR));
            }
            if rest.starts_with('|') {
                self.lexer.next()?;
            }
            return Ok(Kind::Or);
        }
        if !self.lexer.clone().next().is_ok_and(|next| next.kind.starts_operand() && !next.spaced) {
            return Ok(Kind::Close(BAR));
        }
        match self.bars_ahead() {
            (closing, _) if closing <= depth => Ok(Kind::Close(BAR)),
            // Nobody means `|2|`.
            (_, next_may_open) if !next_may_open || self.recent == [Kind::Number, Kind::Open(BAR)] => {
                Ok(Kind::Open(BAR))
            }
            _ => Err(error(
                self.lexer.text,
                bar.at,
                "it is unclear how these bars pair up; write abs(...), or `*` between the factors",
            )),
        }
    }

    /// Of the bars in the rest of this term, how many more may close than must open, and whether the first may open.
    fn bars_ahead(&mut self) -> (isize, bool) {
        let (mut ahead, mut previous, mut depth) = (self.lexer.clone(), Kind::Open(BAR), 0);
        let (mut closing, mut first_may_open) = (0, None);
        for _ in 0..MAX_LOOKAHEAD {
            self.lookahead += 1;
            let Ok(token) = ahead.next() else { break };
            let is_formula = || {
                let call = words::function(&token.word()).filter(|_| ahead.rest().starts_with(['(', '[']));
                matches!(
                    call,
                    Some(Function::Relation(_) | Function::Xor | Function::Equivalent | Function::Element)
                )
            };
            previous = match token.kind {
                Kind::Bar if depth == 0 => {
                    first_may_open.get_or_insert_with(|| {
                        let next = ahead.clone().next().ok().filter(|next| !next.spaced);
                        next.is_some_and(|next| next.kind.starts_operand() || next.kind == Kind::Minus)
                    });
                    closing += if previous.ends_operand() { 1 } else { -1 };
                    if previous.ends_operand() { Kind::Close(BAR) } else { Kind::Open(BAR) }
                }
                Kind::Close(_) | Kind::Comma if depth == 0 => break,
                Kind::Name if is_formula() => break,
                Kind::Relation(_)
                | Kind::In
                | Kind::Not
                | Kind::Const(_)
                | Kind::Quantifier(_)
                | Kind::End => break,
                kind if kind.is_connective() => break,
                kind => {
                    depth +=
                        i32::from(matches!(kind, Kind::Open(_))) - i32::from(matches!(kind, Kind::Close(_)));
                    kind
                }
            };
        }
        (closing, first_may_open == Some(true))
    }
}
