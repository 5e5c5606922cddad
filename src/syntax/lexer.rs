//! The tokens of infix formulae, in the spellings of our format, of other systems, of LaTeX and of print.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::commands::{Command, MAX_WORD, braced, command};
use super::source::{BAD_ENCODING, error, quoted};
use super::token::{Kind, Token, quoted_part};
use super::words;
use crate::control::checkpoint;
use crate::error::Result;
use crate::problem::names::{KEYWORDS, continues_name, is_hidden, starts_name, takes_index, unquoted};
use crate::problem::{Definition, Problem, Quantifier, Relation};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Dialect {
    Cad,
    /// As `Cad`, but letters in a row are a product. It is taken up by any text that has a LaTeX command.
    Latex,
    /// No keywords, no exponents in numbers, and a product is always written by juxtaposition.
    Qepcad,
}

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// Longer spellings come before those that they start with.
#[rustfmt::skip]
const SYMBOLS: &[(&[&str], Kind)] = &[
    (&["(", ], Kind::Open(')')), (&[")"], Kind::Close(')')), (&["+"], Kind::Plus),
    (&["**", "^"], Kind::Power), (&["*", "×", "·", "⋅", "∗", "∙"], Kind::Times),
    (&["<==>", "<=>", "<->", "↔", "⇔", "⟺", "⟷", "⧦"], Kind::Iff),
    (&["==>", "=>", "->", "→", "⇒", "⟹", "⟶"], Kind::Implies),
    (&["<==", "⇐", "⟸"], Kind::ImpliedBy),
    (&["-", "−", "–", "‐", "‑"], Kind::Minus),
    (&["!=", "<>", "/=", "~=", "≠"], Kind::Relation(Relation::UNEQUAL)),
    (&["<=", "≤", "⩽", "≦"], Kind::Relation(Relation::AT_MOST)),
    (&[">=", "≥", "⩾", "≧"], Kind::Relation(Relation::AT_LEAST)),
    (&["==", "="], Kind::Relation(Relation::EQUAL)),
    (&["<", "≺"], Kind::Relation(Relation::LESS)), (&[">", "≻"], Kind::Relation(Relation::GREATER)),
    (&["/\\", "&&", "&", "∧", "⋀"], Kind::And), (&["\\/", "∨", "⋁"], Kind::Or), (&["!", "~", "¬"], Kind::Not),
    (&["|", "∣"], Kind::Bar), (&["⊻", "⊕"], Kind::Xor), (&["∈", "∊"], Kind::In), (&["∞"], Kind::Infinity), (&[".."], Kind::Range),
    (&["√"], Kind::Radical(2)), (&["∛"], Kind::Radical(3)), (&["∜"], Kind::Radical(4)),
    (&["//", "/", "÷", "⁄", "∕"], Kind::Divide),
    (&["["], Kind::Open(']')), (&["]"], Kind::Close(']')), (&["{"], Kind::Open('}')), (&["}"], Kind::Close('}')),
    (&[","], Kind::Comma), (&[":="], Kind::Assign), (&[":"], Kind::Colon), (&[";"], Kind::Semicolon), (&["."], Kind::Stop),
    (&["∃"], Kind::Quantifier(Quantifier::Exists)), (&["∀"], Kind::Quantifier(Quantifier::Forall)),
    (&["⊤"], Kind::Const(true)), (&["⊥"], Kind::Const(false)),
];

/// What each of the [`KEYWORDS`] is.
const KEYWORD_KINDS: [Kind; KEYWORDS.len()] = [
    Kind::And,
    Kind::Or,
    Kind::Not,
    Kind::Implies,
    Kind::Iff,
    Kind::Const(true),
    Kind::Const(false),
    Kind::Quantifier(Quantifier::Exists),
    Kind::Quantifier(Quantifier::Forall),
];

const PHRASES: [(&str, Kind); 7] = [
    ("for all", Kind::Quantifier(Quantifier::Forall)),
    ("for every", Kind::Quantifier(Quantifier::Forall)),
    ("there exists", Kind::Quantifier(Quantifier::Exists)),
    ("there exist", Kind::Quantifier(Quantifier::Exists)),
    ("such that", Kind::Colon),
    ("s.t.", Kind::Colon),
    ("if and only if", Kind::Iff),
];

/// The ordinary digits and sign of a superscript token.
pub(super) fn superscript_text(text: &str) -> String {
    let digit = |found| {
        SUPERSCRIPTS.iter().position(|&digit| digit == found).map_or('-', |at| (b'0' + at as u8) as char)
    };
    text.chars().map(digit).collect()
}

fn is_superscript(character: char) -> bool {
    !character.is_ascii() && (character == '⁻' || SUPERSCRIPTS.contains(&character))
}

/// The names that have a problem's own meaning, whatever they look like.
pub(super) struct Known {
    names: FxHashSet<String>,
    /// Those of them that text defines. Square brackets after one hold arguments, and no index.
    defined: FxHashSet<String>,
}

impl Known {
    pub fn of(problem: &Problem) -> Rc<Self> {
        let variables = problem.variables();
        let declared = &variables[..problem.declared.unwrap_or(variables.len())];
        let mut known = Self { names: declared.iter().cloned().collect(), defined: FxHashSet::default() };
        for (name, definition) in &problem.definitions {
            known.names.insert(name.clone());
            if matches!(definition, Definition::Text(_)) {
                known.defined.insert(name.clone());
            }
        }
        Rc::new(known)
    }
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    /// All of the input, so that places count from its start.
    pub text: &'a str,
    pub dialect: Dialect,
    /// Without these, the text is a list of names.
    known: Option<Rc<Known>>,
    /// Of the definition that is being read.
    pub parameters: &'a [String],
    at: usize,
    end: usize,
    /// How many of Mathematica's `Root[... &` are open. In them, `#` is the variable and starts no comment.
    functions: usize,
    /// How many more arguments of a `\frac` may be single digits.
    digits: u8,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, range: Range<usize>, dialect: Dialect) -> Self {
        Self {
            text,
            dialect,
            known: None,
            parameters: &[],
            at: range.start,
            end: range.end,
            functions: 0,
            digits: 0,
        }
    }

    /// The lexer for a formula with these declared names.
    pub fn for_formula(mut self, known: &Rc<Known>) -> Self {
        self.known = Some(known.clone());
        if self.dialect == Dialect::Cad && self.rest().contains(['\\', '$']) {
            let mut ahead = self.clone();
            while ahead.dialect == Dialect::Cad && ahead.next().is_ok_and(|token| token.kind != Kind::End) {}
            self.dialect = ahead.dialect;
        }
        self
    }

    pub fn is_declared(&self, name: &str) -> bool {
        self.known.as_ref().is_none_or(|known| known.names.contains(name))
            || self.parameters.iter().any(|parameter| parameter == name)
    }

    /// The lexer for a part of the text.
    pub fn part(&self, range: Range<usize>) -> Self {
        Self { at: range.start, end: range.end, ..self.clone() }
    }

    /// Where [`rest`](Self::rest) stands in the text.
    pub fn range(&self) -> Range<usize> {
        self.at..self.end
    }

    /// What has not been read yet.
    pub fn rest(&self) -> &'a str {
        &self.text[self.at..self.end]
    }

    fn run(&self, from: usize, belongs: impl Fn(char) -> bool) -> usize {
        let rest = &self.rest()[from..];
        from + rest.find(|character| !belongs(character)).unwrap_or(rest.len())
    }

    pub fn next(&mut self) -> Result<Token<'a>> {
        checkpoint();
        let before = self.at;
        loop {
            self.at += self.run(0, |character| {
                character.is_whitespace() || matches!(character, '\u{200b}' | '\u{feff}')
            });
            let rest = self.rest();
            let Some(first) = rest.chars().next() else {
                return Ok(Token { kind: Kind::End, text: "", at: before, spaced: true, gap: "" });
            };
            let (kind, length) = self.scan(first)?;
            let at = self.at;
            self.at += length;
            if let Some(kind) = kind {
                self.digits = match kind {
                    Kind::Fraction => 2,
                    Kind::Number => self.digits.saturating_sub(1),
                    _ => 0,
                };
                let gap = &self.text[before..at];
                return Ok(Token { kind, text: &rest[..length], at, spaced: at > before, gap });
            }
        }
    }

    /// The token that starts here, or `None` for a comment or for layout, and its length.
    fn scan(&mut self, first: char) -> Result<(Option<Kind>, usize)> {
        let (rest, dialect) = (self.rest(), self.dialect);
        let (kind, length) = match first {
            '#' if self.functions > 0 => (Kind::Name, 1 + usize::from(rest.starts_with("#1"))),
            '#' => return Ok((None, self.run(0, |character| character != '\n'))),
            '(' if dialect == Dialect::Cad && rest.starts_with("(*") => {
                let end = rest[2..]
                    .find("*)")
                    .ok_or_else(|| error(self.text, self.at, "this comment is never closed"))?;
                return Ok((None, end + 4));
            }
            // Only at the start of a line, where it cannot mean per cent.
            '%' if self.text[..self.at]
                .chars()
                .rfind(|&before| before != ' ')
                .is_none_or(|end| end == '\n') =>
            {
                return Ok((None, self.run(0, |character| character != '\n')));
            }
            '~' if dialect == Dialect::Latex && self.tilde_may_negate() => {
                let message =
                    r"`~` is a space in LaTeX, but here it may mean `not`; write \neg, \ne or a plain space";
                return Err(error(self.text, self.at, message));
            }
            '$' | '~' if dialect == Dialect::Latex || (first == '$' && dialect == Dialect::Cad) => {
                self.dialect = Dialect::Latex;
                return Ok((None, 1));
            }
            '\\' if dialect != Dialect::Qepcad && !rest.starts_with("\\/") => return self.command(),
            '/' if self.divides_by_command() => (Kind::Divide, 1),
            '&' if self.functions > 0 && !rest.starts_with("&&") => {
                self.functions -= 1;
                return Ok((None, 1));
            }
            '&' if dialect == Dialect::Latex && !rest.starts_with("&&") => (Kind::Column, 1),
            '"' if dialect != Dialect::Qepcad => match unquoted(rest) {
                Some((name, length)) if !name.is_empty() && !is_hidden(&name) => (Kind::Name, length),
                _ => {
                    let message =
                        r#"expected a name in quotes, as in "x-1"; its escapes are \", \\, \n and \r"#;
                    return Err(error(self.text, self.at, message));
                }
            },
            '0'..='9' if self.digits > 0 => (Kind::Number, 1),
            _ if is_superscript(first) => (Kind::Superscript, self.run(0, is_superscript)),
            _ if starts_name(first) => self.word(first)?,
            _ => {
                let number = self.number().map(|length| (Kind::Number, length));
                let found = number.or_else(|| self.dotted()).or_else(|| symbol(rest));
                found.ok_or_else(|| error(self.text, self.at, unexpected(first)))?
            }
        };
        Ok((Some(kind), length))
    }

    /// Whether the `~` here stands as a prefix does: apart from what is before it, and joined to what follows.
    fn tilde_may_negate(&self) -> bool {
        let before = self.text[..self.at].chars().next_back();
        before.is_none_or(|before| before.is_whitespace() || before == '(')
            && self.rest()[1..].starts_with(|next: char| next.is_alphanumeric() || "([=".contains(next))
    }

    /// An operator of MATLAB or Julia that works on each element, such as `.^`. Those that may also be a
    /// quantifier's full stop and the start of its body need a space after them.
    fn dotted(&self) -> Option<(Kind, usize)> {
        let rest = self.rest().strip_prefix('.').filter(|_| self.dialect == Dialect::Cad)?;
        let (kind, length) = symbol(rest)?;
        let is_operator = match kind {
            Kind::Power | Kind::Times | Kind::Divide | Kind::Relation(_) | Kind::And => true,
            Kind::Plus | Kind::Minus | Kind::Bar => rest[length..].starts_with(' '),
            _ => false,
        };
        is_operator.then_some((kind, 1 + length))
    }

    /// Tells `1/\sqrt{x}` from `a /\ b`.
    fn divides_by_command(&self) -> bool {
        let rest = &self.rest()[1..];
        rest.starts_with('\\')
            && match self.dialect {
                Dialect::Cad => ["\\sqrt{", "\\sqrt[", "\\frac{", "\\left(", "\\left|"]
                    .iter()
                    .any(|known| rest.starts_with(known)),
                Dialect::Latex => !rest.starts_with("\\ ") && !matches!(command(rest).0, Command::Unknown),
                Dialect::Qepcad => false,
            }
    }

    fn command(&mut self) -> Result<(Option<Kind>, usize)> {
        let verbatim = quoted_part(self.rest())
            .and_then(unquoted)
            .filter(|(name, _)| !name.is_empty() && !is_hidden(name));
        let end = verbatim.map(|(_, length)| r"\verb|".len() + length);
        if let Some(end) = end.filter(|&end| self.rest()[end..].starts_with(&self.rest()[5..6])) {
            self.dialect = Dialect::Latex;
            return Ok((Some(Kind::Name), end + 1));
        }
        let (found, length) = command(self.rest());
        let written = &self.rest()[..length];
        // Mathematica's names for characters, such as `\[Element]`, do not make a text LaTeX.
        if !(written.starts_with("\\[") && length > 2) {
            self.dialect = Dialect::Latex;
        }
        let kind = match found {
            Command::Layout | Command::Text("") => return Ok((None, length)),
            Command::Token(kind) => Some(kind),
            Command::Text(words) => {
                let phrase = PHRASES.iter().find(|(phrase, _)| *phrase == words).map(|&(_, kind)| kind);
                let is_name = words.starts_with(starts_name) && words.chars().all(continues_name);
                phrase.or(keyword(words)).or(is_name.then_some(Kind::Name))
            }
            Command::Unknown => None,
        };
        match kind {
            Some(Kind::Name) if !written.starts_with("\\mathbb") => Ok((kind, self.subscripts(length)?)),
            Some(_) => Ok((kind, length)),
            None => Err(error(self.text, self.at, unknown_command(written))),
        }
    }

    /// A keyword or a name, which starts with `first`.
    fn word(&mut self, first: char) -> Result<(Kind, usize)> {
        let (rest, is_latex) = (self.rest(), self.dialect == Dialect::Latex);
        if is_latex && self.text[..self.at].ends_with(char::is_alphabetic) {
            return Ok((Kind::Name, self.subscripts(first.len_utf8())?));
        }
        let letters = rest.chars().take(if is_latex { MAX_WORD } else { usize::MAX });
        let length = letters.take_while(|&next| continues_name(next)).map(char::len_utf8).sum();
        let word = &rest[..length];
        if self.dialect == Dialect::Qepcad {
            let kind = keyword(word).filter(|kind| matches!(kind, Kind::Const(_))).unwrap_or(Kind::Name);
            return Ok((kind, if word.starts_with("_root_") { "_root_".len() } else { length }));
        }
        let is_free = !self.is_declared(word);
        let is_phrase = |&&(phrase, _): &&(&str, Kind)| {
            let after = rest.strip_prefix(phrase);
            after.is_some_and(|after| {
                if phrase.ends_with('.') { true } else { is_free && !after.starts_with(continues_name) }
            })
        };
        if let Some(&(phrase, kind)) = PHRASES.iter().find(is_phrase) {
            return Ok((kind, phrase.len()));
        }
        if let Some(kind) =
            keyword(word).or((is_free && words::INFINITIES.contains(&word)).then_some(Kind::Infinity))
        {
            return Ok((kind, length));
        }
        let is_call = word.len() > 2 && words::call(word).is_some() && rest[length..].starts_with(['(', '[']);
        if is_latex && is_free && !words::is_word(word) && !is_call {
            return Ok((Kind::Name, self.subscripts(first.len_utf8())?));
        }
        let after = &rest[length..];
        self.functions += usize::from(is_free && word == "Root" && after.starts_with('['));
        if word.len() > 1 && word.ends_with('_') && after.starts_with('{') {
            return Ok((Kind::Name, self.subscripts(length - 1)?));
        }
        Ok((Kind::Name, self.index_end(word).unwrap_or(length)))
    }

    /// Where the index ends, if the word here has one, as `x[1, 2]` and `K[low]` do.
    fn index_end(&self, word: &str) -> Option<usize> {
        let rest = self.rest();
        let is_defined = || self.known.as_ref().is_some_and(|known| known.defined.contains(word));
        if !rest[word.len()..].starts_with('[') || !takes_index(word) || is_defined() {
            return None;
        }
        let end = self.run(word.len() + 1, |next| continues_name(next) || matches!(next, ',' | ' '));
        let is_call = words::function(word).is_some() || words::call(word).is_some();
        let takes_names = self.dialect == Dialect::Cad && !is_call;
        let is_index = |part: &str| {
            // Mathematica marks a parameter with a blank, as in `f[x_]`.
            let is_name = part.starts_with(starts_name) && !part.contains(' ') && !part.ends_with('_');
            part.parse::<u64>().is_ok() || (takes_names && is_name && keyword(part).is_none())
        };
        let all_are_indices = rest[word.len() + 1..end].split(',').map(str::trim).all(is_index);
        (all_are_indices && rest[end..].starts_with(']')).then_some(end + 1)
    }

    /// The length of a name whose stem ends at `stem`, with its digits, subscript and primes as LaTeX has them.
    fn subscripts(&self, stem: usize) -> Result<usize> {
        let marks = |from| self.run(from, |next| continues_name(next) && !starts_name(next));
        let end = marks(stem);
        let Some(index) = self.rest()[end..].strip_prefix('_') else { return Ok(end) };
        let is_plain = |inside: &str| {
            inside.contains(continues_name)
                && inside.chars().all(|next| continues_name(next) || ", \\{}".contains(next))
        };
        let length = match index.chars().next() {
            Some('{') => braced(index).filter(|(inside, _)| is_plain(inside)).map(|(_, length)| length),
            Some('\\') => Some(command(index).1),
            Some('0'..='9') => Some(0),
            next => next.filter(|next| next.is_alphabetic()).map(char::len_utf8),
        };
        let length = length.ok_or_else(|| {
            error(
                self.text,
                self.at + end,
                "a subscript is part of a name, so it may have only letters and digits, as in x_{12}",
            )
        })?;
        let end = end + 1 + length;
        Ok(if length == 0 { marks(end) } else { self.run(end, |next| matches!(next, '\'' | '′')) })
    }

    /// The length of the number that starts here, if one does.
    fn number(&self) -> Option<usize> {
        let (rest, ours) = (self.rest(), self.dialect != Dialect::Qepcad);
        let digits = |from| {
            let plain =
                |from| Some(self.run(from, |character| character.is_ascii_digit())).filter(|&end| end > from);
            let mut end = plain(from)?;
            while let Some(further) = rest[end..].starts_with('_').then(|| plain(end + 1)).flatten() {
                end = further;
            }
            Some(end)
        };
        let mut end = digits(0).unwrap_or(0);
        if rest[end..].starts_with('.') && !rest[end..].starts_with("..") {
            // Mathematica prints `2.`, but in a QEPCAD file the full stop ends the formula.
            end = digits(end + 1).unwrap_or(end + usize::from(end > 0 && ours));
        }
        // Mathematica has `*^` for the `e`.
        let mark = ["e", "E", "*^"].into_iter().find(|mark| end > 0 && ours && rest[end..].starts_with(mark));
        if let Some(start) = mark.map(|mark| end + mark.len()) {
            let sign = rest[start..].chars().next().filter(|sign| matches!(sign, '+' | '-' | '−'));
            end = digits(start + sign.map_or(0, char::len_utf8)).unwrap_or(end);
        }
        (end > 0).then_some(end)
    }
}

/// The symbol that `text` starts with, and its length.
fn symbol(text: &str) -> Option<(Kind, usize)> {
    SYMBOLS.iter().find_map(|&(spellings, kind)| {
        let found = spellings.iter().find(|&spelling| text.starts_with(spelling))?;
        Some((kind, found.len()))
    })
}

fn keyword(word: &str) -> Option<Kind> {
    KEYWORDS.iter().position(|keyword| keyword.eq_ignore_ascii_case(word)).map(|at| KEYWORD_KINDS[at])
}

fn unknown_command(written: &str) -> String {
    let cure = match written.trim_start_matches('\\') {
        "pm" | "mp" => "write both cases, joined by `or`",
        "sum" | "prod" | "ldots" | "cdots" | "dots" | "bigwedge" | "bigvee" => "write all the terms out",
        "bar" | "hat" | "tilde" | "dot" | "vec" | "overline" => "give the variable a plain name",
        "cup" | "cap" | "setminus" | "notin" | "subset" | "subseteq" => {
            "write relations, joined by `and` and `or`"
        }
        "nexists" => r"write \neg \exists",
        "lfloor" | "lceil" => "variables range over the reals, so list the values with If(c, a, b)",
        "|" | "lVert" => r"write a norm as \sqrt{x^2 + y^2}",
        _ => "write it with the plain operators",
    };
    format!("{} cannot be read; {cure}", quoted(written))
}

fn unexpected(character: char) -> String {
    match character {
        char::REPLACEMENT_CHARACTER | '\0' => BAD_ENCODING.into(),
        '±' | '∓' => format!("`{character}` stands for two cases; write both, joined by `or`"),
        '∉' | '∪' | '∩' | '∖' => {
            format!("for `{character}`, write relations joined by `and` and `or`")
        }
        '¼'..='¾' | '⅐'..='⅞' => format!("write `{character}` with digits and a slash, as in 1/2"),
        _ => format!("unexpected character `{}`", character.escape_debug()),
    }
}
