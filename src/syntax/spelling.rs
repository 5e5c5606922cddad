//! Names that would be misread or refused as they stand, and how to write them instead.

use super::words::{self, GOLDEN_RATIO, INFINITIES};
use crate::problem::names::{KEYWORDS, in_quotes, spelled};

/// `name` as two or more of the other names in a row.
pub(super) fn split<'n>(name: &str, others: &'n [String]) -> Option<Vec<&'n str>> {
    let (mut rest, mut factors) = (name, Vec::new());
    while !rest.is_empty() && factors.len() < 16 {
        let fits = others
            .iter()
            .filter(|&other| other != name && !other.is_empty() && rest.starts_with(other.as_str()));
        let factor = fits.max_by_key(|other| other.len())?;
        factors.push(factor.as_str());
        rest = &rest[factor.len()..];
    }
    rest.is_empty().then_some(factors)
}

/// Whether some of the other names, in a row, spell `name`.
fn is_product(name: &str, others: &[String]) -> bool {
    let mut reached = vec![false; name.len() + 1];
    reached[0] = true;
    for (at, _) in name.char_indices() {
        for other in others.iter().filter(|&other| other != name && name[at..].starts_with(other.as_str())) {
            reached[at + other.len()] |= reached[at];
        }
    }
    reached[name.len()]
}

/// The names as text that reads back where only the first `declared` of them are declared.
pub(super) fn labels(names: &[String], declared: usize) -> Vec<String> {
    let is_taken =
        |name: &str| words::keyword(name).is_some_and(|(always, _)| always) || is_product(name, names);
    // Without its declaration, such a name could be read as a constant.
    let is_constant = |name: &str| {
        words::why_no_variable(name).is_some() || name == GOLDEN_RATIO || INFINITIES.contains(&name)
    };
    let label = |(variable, name): (usize, &String)| match is_constant(name)
        || (variable >= declared && is_taken(name))
    {
        true => in_quotes(name),
        false => spelled(name).into(),
    };
    names.iter().enumerate().map(label).collect()
}

/// As [`labels`], where the variables that are among `terms` stand for what their names say, as `cos(t)` does.
pub(super) fn labels_with_terms(names: &[String], declared: usize, terms: &[String]) -> Vec<String> {
    let label = |(name, label): (&String, String)| if terms.contains(name) { name.clone() } else { label };
    names.iter().zip(labels(names, declared)).map(label).collect()
}

/// The name in LaTeX, given its label in plain text.
pub(super) fn latex_label(name: &str, label: &str) -> String {
    let (stem, index) = name.split_once('_').map_or((name, None), |(stem, index)| (stem, Some(index)));
    let is_plain = |part: &str| !part.is_empty() && part.chars().all(char::is_alphanumeric);
    let stem = match stem.trim_end_matches('\'') {
        _ if label != name || !index.is_none_or(|index| index.split('_').all(is_plain)) => None,
        letter if letter.chars().count() == 1 => Some(stem.to_string()),
        letter if words::GREEK.contains(&letter) => Some(format!("\\{stem}")),
        word if is_plain(word)
            && word == stem
            && !words::is_word(word)
            && !KEYWORDS.iter().any(|known| known.eq_ignore_ascii_case(word)) =>
        {
            Some(format!(r"\mathit{{{stem}}}"))
        }
        _ => None,
    };
    match (stem, index) {
        (Some(stem), Some(index)) => format!("{stem}_{{{}}}", index.replace('_', ",")),
        (Some(stem), None) => stem,
        (None, _) => {
            let mark = ['|', '!', '+', '='].into_iter().find(|&mark| !name.contains(mark)).unwrap_or('|');
            format!(r"\verb{mark}{}{mark}", in_quotes(name))
        }
    }
}

/// What SMT-LIB gives a meaning to even between bars.
#[rustfmt::skip]
const SMTLIB_TAKEN: &[&str] = &[
    "true", "false", "not", "and", "or", "xor", "=>", "=", "distinct", "ite", "+", "-", "*", "/", "<", "<=",
    ">", ">=", "as", "_", "&&", "||", "^", "abs", "div", "mod", "to_real", "to_int", "is_int", "divisible", "iand",
    "piand", "/_total", "div_total", "mod_total", "int.pow2", "int.log2", "real.pi",
];

#[rustfmt::skip]
const SMTLIB_RESERVED: [&str; 17] = [
    "let", "exists", "forall", "match", "par", "!", "BINARY", "DECIMAL", "HEXADECIMAL", "NUMERAL", "STRING",
    "assert", "echo", "exit", "pop", "push", "pi",
];

/// The name as an SMT-LIB symbol, between bars if need be.
pub(crate) fn smtlib_symbol(name: &str) -> String {
    let plain =
        |character: char| character.is_ascii_alphanumeric() || "~!@$%^&*_-+=<>.?/".contains(character);
    let is_command = name == "reset"
        || ["check-", "declare-", "define-", "get-", "set-", "reset-"]
            .iter()
            .any(|start| name.starts_with(start));
    let is_number = name.trim_start_matches('-').starts_with(|first: char| first.is_ascii_digit());
    let simple = !SMTLIB_RESERVED.contains(&name) && !is_command && !is_number && name.chars().all(plain);
    if simple { name.into() } else { format!("|{name}|") }
}

/// Names that a script can declare. One that no symbol can have gains or changes to `_` until it is new.
pub(crate) fn smtlib_names(names: &[String]) -> Vec<String> {
    let mut chosen = names.to_vec();
    for (at, name) in names.iter().enumerate() {
        let mut new = name.replace(['|', '\\', '\r'], "_");
        // Symbols that start so are kept for the solver's own use.
        if new.starts_with(['.', '@']) {
            new.insert(0, '_');
        }
        while SMTLIB_TAKEN.contains(&&*new) || (new != *name && chosen.contains(&new)) {
            new.push('_');
        }
        chosen[at] = new;
    }
    chosen
}
