//! What starts with a backslash: LaTeX's commands, and Mathematica's names for characters.

use super::token::{BAR, Kind, ROWS};
use super::words::{GREEK, cure_for_function, function, ratio};
use crate::problem::{Quantifier, Relation};

/// What a piece of text that starts with a backslash is.
pub(super) enum Command<'a> {
    Token(Kind),
    /// It only shapes the print.
    Layout,
    /// Words set as text.
    Text(&'a str),
    Unknown,
}

#[rustfmt::skip]
const COMMANDS: &[(&[&str], Kind)] = &[
    (&["le", "leq", "leqslant", "leqq", "[LessEqual]"], Kind::Relation(Relation::AT_MOST)),
    (&["ge", "geq", "geqslant", "geqq", "[GreaterEqual]"], Kind::Relation(Relation::AT_LEAST)),
    (&["ne", "neq", "[NotEqual]"], Kind::Relation(Relation::UNEQUAL)), (&["[Equal]"], Kind::Relation(Relation::EQUAL)),
    (&["lt"], Kind::Relation(Relation::LESS)), (&["gt"], Kind::Relation(Relation::GREATER)),
    (&["land", "wedge", "&", "[And]"], Kind::And), (&["lor", "vee", "[Or]"], Kind::Or),
    (&["oplus", "veebar", "[Xor]"], Kind::Xor), (&["neg", "lnot", "[Not]"], Kind::Not),
    (&["implies", "Rightarrow", "Longrightarrow", "rightarrow", "longrightarrow", "to", "[Implies]"], Kind::Implies),
    (&["impliedby", "Leftarrow", "Longleftarrow"], Kind::ImpliedBy),
    (&["iff", "Leftrightarrow", "Longleftrightarrow", "leftrightarrow", "longleftrightarrow", "[Equivalent]"], Kind::Iff),
    (&["exists", "[Exists]"], Kind::Quantifier(Quantifier::Exists)),
    (&["forall", "[ForAll]"], Kind::Quantifier(Quantifier::Forall)),
    (&["in", "[Element]"], Kind::In), (&["infty", "[Infinity]"], Kind::Infinity), (&["colon"], Kind::Colon),
    (&["top"], Kind::Const(true)), (&["bot"], Kind::Const(false)),
    (&["cdot", "times", "ast", "[Times]"], Kind::Times), (&["div"], Kind::Divide),
    (&["frac", "dfrac", "tfrac", "cfrac"], Kind::Fraction), (&["sqrt", "[Sqrt]"], Kind::Radical(2)),
    (&["{", "lbrace"], Kind::Open('}')), (&["}", "rbrace"], Kind::Close('}')),
    (&["lbrack"], Kind::Open(']')), (&["rbrack"], Kind::Close(']')),
    (&["lvert"], Kind::Open(BAR)), (&["rvert"], Kind::Close(BAR)), (&["vert", "mid"], Kind::Bar), (&["\\"], Kind::Row),
];

#[rustfmt::skip]
const LAYOUT: &[&str] = &[
    ",", ";", ":", "!", " ", "\n", "(", ")", "[", "]", "quad", "qquad", "enspace", "thinspace", "displaystyle", "textstyle",
    "nonumber", "notag", "left", "right", "middle", "big", "bigl", "bigr", "Big", "Bigl", "Bigr", "bigg", "biggl", "biggr", "Bigg",
    "Biggl", "Biggr",
];

const FONTS: [&str; 9] =
    ["text", "textrm", "textit", "mbox", "mathrm", "mathit", "mathbf", "mathsf", "operatorname"];

/// The most characters of a name in LaTeX. Each token looks this far ahead at most.
pub(super) const MAX_WORD: usize = 100;

/// What the braces that `text` starts with hold, and their length.
pub(super) fn braced(text: &str) -> Option<(&str, usize)> {
    let (inside, mut depth) = (text.strip_prefix('{')?, 1);
    let (end, _) = inside.char_indices().take(MAX_WORD).find(|&(_, next)| {
        depth += i32::from(next == '{') - i32::from(next == '}');
        depth == 0 || next == '\n'
    })?;
    (depth == 0).then(|| (&inside[..end], end + 2))
}

/// The command that `text` starts with, and its length.
pub(super) fn command(text: &str) -> (Command<'_>, usize) {
    let letters = |from: usize| {
        text[from..].find(|next: char| !next.is_ascii_alphabetic()).map_or(text.len(), |end| from + end)
    };
    let is_character =
        text.starts_with("\\[") && text[2..].starts_with(|first: char| first.is_ascii_uppercase());
    let end = match letters(1) {
        1 if is_character && letters(2) > 3 && text[letters(2)..].starts_with(']') => letters(2) + 1,
        1 => 1 + text[1..].chars().next().map_or(0, char::len_utf8),
        end => end,
    };
    let (name, rest) = (&text[1..end], &text[end..]);
    let argument = braced(rest).map(|(inside, length)| (inside.trim(), end + length));
    let next = rest.trim_start();
    let through = |next_length: usize| text.len() - next.len() + next_length;
    match (name, argument) {
        ("left" | "bigl" | "Bigl", _) if next.starts_with('|') => {
            (Command::Token(Kind::Open(BAR)), through(1))
        }
        ("right" | "bigr" | "Bigr", _) if next.starts_with('|') => {
            (Command::Token(Kind::Close(BAR)), through(1))
        }
        // A system of relations has a brace on its left only.
        ("right", _) if next.starts_with('.') => (Command::Token(Kind::Close('}')), through(1)),
        ("not", _) if next.starts_with('=') => {
            (Command::Token(Kind::Relation(Relation::UNEQUAL)), through(1))
        }
        ("label" | "tag" | "hspace", Some((_, end))) => (Command::Layout, end),
        ("begin" | "end", Some((environment, end))) => match environment.trim_end_matches('*') {
            "equation" | "displaymath" | "math" => (Command::Layout, end),
            "cases" | "dcases" | "array" | "aligned" | "align" | "gather" | "gathered" | "split"
            | "eqnarray" => {
                let columns = braced(&text[end..]).filter(|_| name == "begin" && environment == "array");
                let kind = if name == "begin" { Kind::Open(ROWS) } else { Kind::Close(ROWS) };
                (Command::Token(kind), end + columns.map_or(0, |(_, length)| length))
            }
            _ => (Command::Unknown, end),
        },
        ("mathbb", Some((_, end))) => (Command::Token(Kind::Name), end),
        ("mathbb", None) if next.starts_with('R') => (Command::Token(Kind::Name), through(1)),
        (_, Some((inside, end))) if FONTS.contains(&name) => (Command::Text(inside), end),
        _ if LAYOUT.contains(&name) => (Command::Layout, end),
        _ => {
            let listed = COMMANDS.iter().find(|(names, _)| names.contains(&name)).map(|&(_, kind)| kind);
            let letter = name.trim_matches(['[', ']']).to_lowercase();
            let is_name = GREEK.contains(&name)
                || (is_character && GREEK.contains(&letter.as_str()))
                || matches!(name, "R" | "RR" | "det")
                || (name.len() > 2 && function(name).is_some())
                || ratio(name).is_some()
                || cure_for_function(name).is_some();
            (listed.or(is_name.then_some(Kind::Name)).map_or(Command::Unknown, Command::Token), end)
        }
    }
}
