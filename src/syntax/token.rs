//! What a token of an infix formula can be.

use std::borrow::Cow;

use crate::problem::names::unquoted;
use crate::problem::{Quantifier, Relation};

/// The closing brackets that stand for the end of an absolute value, and of a LaTeX environment with rows.
pub(super) const BAR: char = '|';
pub(super) const ROWS: char = '∎';

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Number,
    Name,
    Infinity,
    /// An exponent in superscript digits.
    Superscript,
    Plus,
    Minus,
    Times,
    Divide,
    Power,
    /// A root sign of this degree.
    Radical(u32),
    /// LaTeX's `\frac`.
    Fraction,
    Relation(Relation),
    In,
    Not,
    And,
    Or,
    Xor,
    Implies,
    ImpliedBy,
    Iff,
    Const(bool),
    Quantifier(Quantifier),
    /// With the bracket that closes it.
    Open(char),
    Close(char),
    /// `|`, until it is known to open, to close or to mean `or`.
    Bar,
    /// LaTeX's `&` and `\\`.
    Column,
    Row,
    /// Maple's `..`.
    Range,
    Comma,
    Colon,
    /// The `:=` of a definition.
    Assign,
    Semicolon,
    Stop,
    End,
}

impl Kind {
    pub fn starts_operand(self) -> bool {
        matches!(self, Self::Number | Self::Name | Self::Open(_) | Self::Radical(_) | Self::Fraction)
    }

    pub fn ends_operand(self) -> bool {
        matches!(
            self,
            Self::Number | Self::Name | Self::Infinity | Self::Superscript | Self::Close(_) | Self::Const(_)
        )
    }

    pub fn is_connective(self) -> bool {
        matches!(self, Self::And | Self::Or | Self::Xor | Self::Implies | Self::ImpliedBy | Self::Iff)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub at: usize,
    /// Whether white space comes before it.
    pub spaced: bool,
    /// The white space, comments and layout between it and the token before.
    pub gap: &'a str,
}

/// How many characters of white space a line starts with.
pub(super) fn indentation(line: &str) -> usize {
    line.chars().take_while(|character| character.is_whitespace()).count()
}

/// The text from its opening quote on, if it starts with a name in quotes. LaTeX has those in `\verb`.
pub(super) fn quoted_part(text: &str) -> Option<&str> {
    text.strip_prefix(r"\verb").map_or(Some(text), |rest| rest.get(1..)).filter(|rest| rest.starts_with('"'))
}

impl<'a> Token<'a> {
    /// The name that a name token stands for: `x_{1, 2}` is `x_1_2`, and `\alpha` is `alpha`.
    pub fn name(&self) -> Cow<'a, str> {
        let text = self.text;
        if let Some((name, _)) = quoted_part(text).and_then(unquoted) {
            return name.into();
        }
        if text == "#" {
            return "#1".into();
        }
        if !text.contains(['\\', '{', ' ', '\t']) {
            return text.into();
        }
        if let Some(word) = text.strip_prefix("\\[") {
            return word.replacen(']', "", 1).to_lowercase().into();
        }
        // A command that has an argument only sets a font.
        let letters = text.split('\\').enumerate().map(|(at, piece)| match piece.split_once('{') {
            Some((command, rest)) if at > 0 && !command.contains('_') => rest,
            _ => piece,
        });
        let name: String = letters
            .flat_map(str::chars)
            .filter(|&next| !"{}".contains(next) && !next.is_whitespace())
            .collect();
        if name.ends_with(']') { name.into() } else { name.replace(',', "_").into() }
    }

    /// What ends a formula between this token and the one before, if anything does.
    pub fn barrier(&self) -> Option<&'static str> {
        let has = |marks: &[&str]| marks.iter().any(|mark| self.gap.contains(mark));
        if self.gap.len() <= 1 && self.gap != "$" {
            None
        } else if has(&["#", "%", "(*"]) {
            Some("a comment")
        } else if has(&["$", r"\]", r"\)", r"\end"]) {
            Some("the end of a display")
        } else {
            has(&["quad", r"\hspace"]).then_some("a wide space")
        }
    }

    /// If a line starts between this token and the one before, the least indentation of such a line.
    pub fn indentation(&self) -> Option<usize> {
        let (_, lines) = self.gap.split_once('\n')?;
        let (earlier, own) = lines.rsplit_once('\n').unwrap_or(("", lines));
        let with_layout = earlier.lines().filter(|line| line.trim_start().starts_with(['\\', '$']));
        with_layout.chain([own]).map(indentation).min()
    }

    /// Whether it follows the token before with nothing between them but LaTeX's `\left`.
    pub fn is_attached(&self) -> bool {
        !self.spaced || self.gap == r"\left"
    }

    /// The names in the index of `K[low]` or `K[low, 2]`.
    pub fn named_indices(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let is_plain = self.kind == Kind::Name && !self.text.starts_with(['"', '\\']);
        let index = self.text.strip_suffix(']').filter(|_| is_plain).and_then(|text| text.split_once('['));
        let parts = index.into_iter().flat_map(|(_, index)| index.split(','));
        parts.map(str::trim).filter(|part| !part.starts_with(|first: char| first.is_ascii_digit()))
    }

    /// The name, if this is one that may have a meaning of its own.
    pub fn word(&self) -> Cow<'a, str> {
        if self.kind == Kind::Name && quoted_part(self.text).is_none() { self.name() } else { "".into() }
    }
}
