//! The parser's state: its place in the tokens, and the values that it passes around.

use super::super::lexer::{Dialect, Lexer};
use super::super::source::{self, quoted};
use super::super::token::{BAR, Kind, ROWS, Token};
use super::scope::Scope;
use super::tokens::Tokens;
use super::value::{Placed, Value};
use super::variables::Use;
use crate::error::{Error, Result};
use crate::problem::{Builder, Formula, Fraction};
use crate::rewrite::Term;

/// How tightly an operator binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Level {
    Iff,
    Implies,
    Or,
    And,
    Relation,
    Sum,
    Product,
    Power,
}

/// A sign that the middle of a chain such as `0 < x < 1` is really the end of one relation and the start of
/// another. The later ones are the stronger.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Seam {
    SpaceAfterNumber,
    ContinuationLine,
    Break,
}

/// An argument of the defined function whose body is being read.
pub(super) struct Argument {
    pub value: Value,
    /// Its free variables.
    pub uses: Vec<Use>,
}

pub(in crate::syntax) struct Parser<'a, 'p, 's> {
    pub(super) tokens: Tokens<'a>,
    pub token: Token<'a>,
    pub(super) previous: Token<'a>,
    pub(super) before_previous: Kind,
    pub(super) scope: &'p mut Scope<'s>,
    pub(super) depth: usize,
    brackets: usize,
    /// The polynomials that the relations so far test.
    pub inputs: Vec<Fraction>,
    pub commas_separate_numbers: bool,
    /// Whether a factor needs `*`, as in the bound of `∀x > 0 (...)`, where the body may follow directly.
    pub(super) is_in_bound: bool,
    /// The strongest seam in this side of a relation, outside its brackets, and where it is.
    pub(super) seam: Option<(Seam, usize)>,
    /// Where the last quantifier ended that reaches as far as it can.
    pub(super) reach: Option<usize>,
    /// One for each of the lexer's parameters.
    pub(super) arguments: &'p [Argument],
    /// How many of the problem's definitions come before this text.
    pub(super) horizon: usize,
}

impl<'a, 'p, 's> Parser<'a, 'p, 's> {
    pub fn new(lexer: &Lexer<'a>, scope: &'p mut Scope<'s>) -> Result<Self> {
        let mut tokens = Tokens::new(lexer.clone());
        let token = tokens.next()?;
        Ok(Self {
            tokens,
            token,
            previous: Token { kind: Kind::End, ..token },
            before_previous: Kind::End,
            scope,
            depth: 0,
            brackets: 0,
            inputs: Vec::new(),
            commas_separate_numbers: false,
            is_in_bound: false,
            seam: None,
            reach: None,
            arguments: &[],
            horizon: usize::MAX,
        })
    }

    pub(super) fn dialect(&self) -> Dialect {
        self.tokens.lexer.dialect
    }

    /// What the token means, if it is a name that was not declared.
    pub(super) fn word(&self, token: Token<'a>) -> std::borrow::Cow<'a, str> {
        Some(token.word()).filter(|word| !self.tokens.lexer.is_declared(word)).unwrap_or_default()
    }

    /// The tokens after the current one, as far as they can be read and without regard to their neighbours.
    pub(super) fn ahead(&self) -> impl Iterator<Item = Token<'a>> + use<'a> {
        let mut lexer = self.tokens.lexer.clone();
        std::iter::from_fn(move || lexer.next().ok().filter(|token| token.kind != Kind::End))
    }

    pub(super) fn advance(&mut self) -> Result<Token<'a>> {
        self.before_previous = self.previous.kind;
        self.previous = std::mem::replace(&mut self.token, self.tokens.next()?);
        let lookahead = std::mem::take(&mut self.tokens.lookahead);
        if lookahead > 0 {
            self.build(self.token.at, |builder| builder.charge(0.0, 4.0 * lookahead as f64))?;
        }
        Ok(self.previous)
    }

    pub fn accept(&mut self, kind: Kind) -> Result<bool> {
        Ok(self.token.kind == kind && self.advance().map(|_| true)?)
    }

    /// Takes the next token if it is this word.
    pub(super) fn accept_word(&mut self, word: &str) -> Result<bool> {
        Ok(self.token.word() == word && self.advance().map(|_| true)?)
    }

    pub fn expect(&mut self, kind: Kind, what: &str) -> Result<Token<'a>> {
        if self.token.kind == kind { self.advance() } else { Err(self.expected(what)) }
    }

    pub(super) fn expected(&self, what: &str) -> Error {
        let found = if self.token.kind == Kind::End { "the end".into() } else { quoted(self.token.text) };
        self.error(self.token.at, format!("expected {what}, but found {found}"))
    }

    pub fn error(&self, at: usize, message: impl Into<String>) -> Error {
        source::error(self.tokens.lexer.text, at, message)
    }

    pub(super) fn placed_error(&self, at: usize, error: Error) -> Error {
        source::place(self.tokens.lexer.text, at, error)
    }

    /// Runs one step of building, and places its error at `at`.
    pub fn build<T>(&mut self, at: usize, step: impl FnOnce(&mut Builder) -> Result<T>) -> Result<T> {
        step(self.scope.builder).map_err(|error| self.placed_error(at, error))
    }

    /// Reads the brackets that start here around whatever `inside` reads.
    pub(super) fn in_brackets<T>(&mut self, inside: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let open = self.token;
        let Kind::Open(close) = open.kind else { return Err(self.expected("`(`")) };
        self.advance()?;
        self.brackets += 1;
        let brackets = self.brackets;
        self.build(open.at, |_| Builder::check_nesting(brackets))?;
        let outer = std::mem::replace(&mut self.is_in_bound, false);
        let seam = self.seam;
        let value = inside(self)?;
        self.seam = seam;
        if self.token.kind == Kind::End || (close == BAR && self.token.kind != Kind::Close(BAR)) {
            return Err(self.error(open.at, format!("this {} is never closed", quoted(open.text))));
        }
        if self.token.kind != Kind::Close(close) {
            return Err(self.expected(&if close == ROWS {
                r"`\\` or `\end`".into()
            } else {
                format!("`{close}`")
            }));
        }
        self.advance()?;
        (self.is_in_bound, self.brackets) = (outer, brackets - 1);
        Ok(value)
    }

    /// As [`in_brackets`](Self::in_brackets), for a call. Maple prints `And(x = 0,0 < y)`, and there a comma can only separate.
    pub(super) fn in_call<T>(&mut self, inside: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = std::mem::replace(&mut self.commas_separate_numbers, true);
        let value = self.in_brackets(inside)?;
        self.commas_separate_numbers = outer;
        Ok(value)
    }

    pub(super) fn as_formula(&self, value: Value) -> Result<Formula> {
        match value {
            Value::Formula(formula) => Ok(formula),
            Value::List(items) => self.conjunction(items),
            _ => Err(self.expected("a relation such as `> 0` after the polynomial")),
        }
    }

    pub(super) fn as_term(&self, (value, at): Placed) -> Result<Term> {
        let message = match value {
            Value::Term(term) => return Ok(term),
            Value::Formula(_) => "a formula stands here, where a polynomial is needed",
            Value::Infinite(_) => "infinity is not a real number; it can only be a whole side of a relation",
            Value::List(_) => "a list stands here, where a polynomial is needed",
        };
        Err(self.error(at, message))
    }

    /// The end of an entry, after a semicolon or full stop if it was pasted with one.
    pub fn finish(&mut self) -> Result<()> {
        // A display in a paper may end in a comma.
        if self.dialect() == Dialect::Latex && self.ahead().next().is_none() {
            self.accept(Kind::Comma)?;
        }
        if self.previous.kind == Kind::Number && self.token.kind == Kind::Range && !self.token.spaced {
            return Err(
                self.error(self.token.at, "these dots may stand for more digits; write an exact number")
            );
        }
        while matches!(self.token.kind, Kind::Semicolon | Kind::Colon | Kind::Stop | Kind::Range) {
            let mark = self.advance()?;
            if mark.kind == Kind::Colon && self.token.kind != Kind::End {
                return Err(self.error(mark.at, "expected an operator or the end, but found `:`"));
            }
        }
        let message = match self.token.kind {
            Kind::End => return Ok(()),
            Kind::Assign => {
                "a definition starts a statement, with a name or a function such as f(x) on its left".into()
            }
            _ if self.previous.kind == Kind::Semicolon => {
                "`;` cannot join these; write `and` or `or`, or `:=` for a definition".into()
            }
            Kind::Comma | Kind::Row => format!(
                "{} cannot join these; write `and` or `or`",
                if self.token.kind == Kind::Row { "a new line" } else { "a comma" }
            ),
            Kind::Close(_) => format!("this {} closes nothing", quoted(self.token.text)),
            Kind::Quantifier(_) => "a quantifier goes before its formula, as in `forall x: x^2 >= 0`".into(),
            _ => return Err(self.expected("an operator or the end")),
        };
        Err(self.error(self.token.at, message))
    }
}
