//! The S-expressions that SMT-LIB scripts are made of.

use crate::control::checkpoint;
use crate::error::{Error, ErrorKind};
use crate::problem::Builder;

/// An error, and the byte of the text that it is about. Its kind is `Syntax` only if the text is not valid SMT-LIB.
pub(crate) struct Fault {
    pub at: usize,
    pub error: Error,
}

impl Fault {
    pub fn new(at: usize, message: impl Into<String>) -> Self {
        Self { at, error: Error::new(ErrorKind::Syntax, message) }
    }
}

pub(crate) type Reading<T> = Result<T, Fault>;

pub(crate) enum Sexpr<'a> {
    /// A symbol, keyword, number or string as written. A quoted symbol keeps its bars.
    Word(usize, &'a str),
    /// Where it starts, its text and its items.
    List(usize, &'a str, Vec<Sexpr<'a>>),
}

impl<'a> Sexpr<'a> {
    pub fn at(&self) -> usize {
        let (Self::Word(at, _) | Self::List(at, ..)) = self;
        *at
    }

    pub fn text(&self) -> &'a str {
        let (Self::Word(_, text) | Self::List(_, text, _)) = self;
        text
    }

    /// The word without its bars, since `|x|` and `x` are the same symbol.
    pub fn symbol(&self) -> Option<&'a str> {
        match self {
            Self::Word(_, word) => {
                Some(word.strip_prefix('|').and_then(|word| word.strip_suffix('|')).unwrap_or(word))
            }
            Self::List(..) => None,
        }
    }

    pub fn list(&self) -> Option<&[Self]> {
        if let Self::List(_, _, items) = self { Some(items) } else { None }
    }

    /// The symbol that a list starts with, and the rest.
    pub fn call(&self) -> Option<(&'a str, &[Self])> {
        let (head, rest) = self.list()?.split_first()?;
        Some((head.symbol()?, rest))
    }

    pub fn fault(&self, message: impl Into<String>) -> Fault {
        Fault::new(self.at(), message)
    }

    /// For what may be valid SMT-LIB, but is outside our theory.
    pub fn unsupported(&self, message: impl Into<String>) -> Fault {
        Fault { at: self.at(), error: Error::invalid(message) }
    }

    pub fn blame<T>(&self, result: crate::Result<T>) -> Reading<T> {
        result.map_err(|error| Fault { at: self.at(), error })
    }
}

/// Without recursion, since a chain of `let` has no limit on its depth.
impl Drop for Sexpr<'_> {
    fn drop(&mut self) {
        let Self::List(_, _, pending) = self else { return };
        while let Some(mut item) = pending.pop() {
            if let Self::List(_, _, items) = &mut item {
                pending.append(items);
            }
        }
    }
}

pub(crate) fn parse(text: &str) -> Reading<Vec<Sexpr<'_>>> {
    // The items of all open lists, and for each list its start in the text and in `items`, and its depth.
    let (mut items, mut open) = (Vec::<Sexpr<'_>>::new(), Vec::new());
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        checkpoint();
        let rest = &text[at..];
        let until = |from: usize| {
            let end = rest[from + 1..].find(first).map(|end| from + end + 2);
            end.ok_or_else(|| Fault::new(at, format!("this `{first}` is never closed")))
        };
        at += match first {
            '(' => {
                let depth = match open.last() {
                    Some(&(_, start, depth)) => match &items[start..] {
                        [Sexpr::Word(_, "let"), _] => depth,
                        _ => depth + 1,
                    },
                    None => 1,
                };
                Builder::check_nesting(depth).map_err(|error| Fault { at, error })?;
                open.push((at, items.len(), depth));
                1
            }
            ')' => {
                let (start, first_item, _) =
                    open.pop().ok_or_else(|| Fault::new(at, "this `)` closes nothing"))?;
                let list = Sexpr::List(start, &text[start..=at], items.split_off(first_item));
                items.push(list);
                1
            }
            ';' => rest.find('\n').unwrap_or(rest.len()),
            _ if first.is_whitespace() || first == '\u{feff}' => first.len_utf8(),
            _ => {
                let mut length = match first {
                    '|' | '"' => until(0)?,
                    _ => rest
                        .find(|next: char| next.is_whitespace() || "();|\"".contains(next))
                        .unwrap_or(rest.len()),
                };
                // A doubled quote stands for one.
                while first == '"' && rest[length..].starts_with('"') {
                    length = until(length)?;
                }
                items.push(Sexpr::Word(at, &rest[..length]));
                length
            }
        };
    }
    match open.first() {
        Some(&(start, ..)) => Err(Fault::new(start, "this `(` is never closed")),
        None => Ok(items),
    }
}
