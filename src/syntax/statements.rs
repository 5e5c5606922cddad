//! Cutting a text into the definitions before its question, and the question into lines.

use std::ops::Range;

use super::lexer::Lexer;
use super::source::{error, quoted};
use super::token::{Kind, Token, indentation};
use super::words::{self, Call, Function};
use crate::error::Result;

const ASSUMING: &str = "Assuming";

/// A definition as it is written.
pub(super) struct Statement<'a> {
    pub name: Token<'a>,
    pub parameters: Vec<String>,
    pub body: Range<usize>,
    /// Whether it is written like an equation: with `=`, and without Mathematica's blanks.
    pub may_be_equation: bool,
    /// Whether `;` ends it.
    is_closed: bool,
}

/// The definitions that a text starts with, and the question after them.
pub(super) fn split<'a>(whole: &Lexer<'a>) -> Result<(Vec<Statement<'a>>, Range<usize>)> {
    let (mut statements, mut lexer) = (Vec::new(), whole.clone());
    let margin = margin(whole);
    // These only forget what an earlier session defined.
    while let Some(word) = tokens(&lexer).next().filter(|word| !lexer.is_declared(word.text))
        && ["restart", "Clear", "ClearAll"].contains(&word.text)
        && tokens(&lexer).nth(1).is_some_and(|next| {
            matches!(next.kind, Kind::Semicolon | Kind::Colon) || (next.text == "[" && !next.spaced)
        })
    {
        end_of_body(&mut lexer, margin)?;
    }
    let start = lexer.clone();
    let mut question = loop {
        let mut ahead = lexer.clone();
        let Some(mut statement) = head(&mut ahead)? else { break lexer };
        let body = ahead.clone();
        (statement.body.end, statement.is_closed) = end_of_body(&mut ahead, margin)?;
        if ahead.clone().next()?.kind == Kind::End {
            // The last statement may give a name to the answer.
            let is_assignment = !statement.may_be_equation || is_command(&body);
            break if is_assignment && statement.parameters.is_empty() { body } else { lexer };
        }
        statements.push(statement);
        lexer = ahead;
    };
    if let Some(first) = statements.iter().position(|statement| statement.may_be_equation)
        && !are_assignments(&statements, &question)
    {
        if statements[first..].iter().any(|statement| !statement.may_be_equation) {
            return Err(error(
                whole.text,
                statements[first].name.at,
                "this may be an equation or a definition; write `:=`",
            ));
        }
        question = if first == 0 { start } else { whole.part(statements[first].name.at..whole.range().end) };
        statements.truncate(first);
    }
    Ok((statements, question.range()))
}

/// Gives the assumptions of `Assuming[a, question]`, or of Maple's `solve(...) assuming a`, and leaves the
/// question in `lexer`.
pub(super) fn take_assumptions(lexer: &mut Lexer<'_>) -> Vec<Range<usize>> {
    let mut assumptions = Vec::new();
    while is_command(lexer)
        && let Some((assumption, question)) = assumption_and_question(lexer)
    {
        assumptions.push(assumption);
        *lexer = lexer.part(question);
    }
    assumptions
}

/// For a text that starts with a call.
fn assumption_and_question(lexer: &Lexer<'_>) -> Option<(Range<usize>, Range<usize>)> {
    let mut tokens = tokens(lexer);
    let (name, open) = (tokens.next()?, tokens.next()?);
    let (mut depth, mut commas) = (1, Vec::new());
    let close = tokens.find(|token| {
        depth +=
            i32::from(matches!(token.kind, Kind::Open(_))) - i32::from(matches!(token.kind, Kind::Close(_)));
        if depth == 1 && token.kind == Kind::Comma {
            commas.push(token.at);
        }
        depth == 0
    })?;
    let whole = lexer.range();
    if name.text != ASSUMING {
        let word = tokens.next().filter(|word| word.text == "assuming" && !lexer.is_declared(word.text))?;
        return Some((word.at + word.text.len()..whole.end, whole.start..word.at));
    }
    let mut rest = lexer.part(close.at + close.text.len()..whole.end);
    let mut last = rest.next().ok()?;
    if last.kind == Kind::Semicolon {
        last = rest.next().ok()?;
    }
    match commas[..] {
        [comma] if last.kind == Kind::End => Some((open.at + open.text.len()..comma, comma + 1..close.at)),
        _ => None,
    }
}

/// What follows the key `define:`.
pub(super) fn definition<'a>(lexer: &Lexer<'a>) -> Result<Statement<'a>> {
    let message = "expected a name or a function, `=` and its value, as in `define: d(p, q) = (p - q)^2`";
    head(&mut lexer.clone())?.ok_or_else(|| error(lexer.text, lexer.range().start, message))
}

/// Whether the statements with `=` define their names. They do before a command. Otherwise each must end in
/// `;`, and the question must use one of them, and have no `=` of its own.
fn are_assignments(statements: &[Statement<'_>], question: &Lexer<'_>) -> bool {
    if is_command(question) {
        return true;
    }
    let names: rustc_hash::FxHashSet<_> = statements.iter().map(|statement| statement.name.text).collect();
    let stem = |token: &Token<'_>| names.contains(token.text.split('[').next().unwrap_or_default());
    statements.iter().all(|statement| statement.is_closed || !statement.may_be_equation)
        && tokens(question).all(|token| token.text != "=")
        && tokens(question).any(|token| names.contains(token.text) || stem(&token))
}

fn tokens<'a>(lexer: &Lexer<'a>) -> impl Iterator<Item = Token<'a>> + use<'a> {
    let mut lexer = lexer.clone();
    std::iter::from_fn(move || lexer.next().ok().filter(|token| token.kind != Kind::End))
}

/// Whether the text starts with a call such as `Reduce[` or `solve(`.
pub(super) fn is_command(lexer: &Lexer<'_>) -> bool {
    let mut tokens = tokens(lexer);
    let (Some(name), Some(bracket)) = (tokens.next(), tokens.next()) else { return false };
    let word = name.word();
    let asks = word == ASSUMING
        || words::function(&word) == Some(Function::Command)
        || matches!(words::call(&word), Some(Call::Solve | Call::Minimize | Call::Maximize));
    asks && matches!(bracket.kind, Kind::Open(_)) && bracket.is_attached() && !lexer.is_declared(&word)
}

/// Reads the left side of a definition and its sign, if they start here. The body is all the rest.
fn head<'a>(lexer: &mut Lexer<'a>) -> Result<Option<Statement<'a>>> {
    let (name, mut sign) = (lexer.next()?, lexer.next()?);
    if name.kind != Kind::Name {
        return Ok(None);
    }
    let mut parameters = Vec::new();
    let is_square = sign.kind == Kind::Open(']');
    if matches!(sign.kind, Kind::Open(')' | ']')) && !sign.spaced {
        let Some(names) = names_in_brackets(lexer) else { return Ok(None) };
        parameters = names;
        sign = lexer.next()?;
    }
    let has_blanks = is_square && parameters.iter().all(|parameter| parameter.text.ends_with('_'));
    if (sign.kind != Kind::Assign && sign.text != "=") || (is_square && !has_blanks && sign.text == "=") {
        return Ok(None);
    }
    if is_square && !has_blanks {
        return Err(error(
            lexer.text,
            name.at,
            "each parameter in square brackets needs a blank, as in f[x_] := x^2",
        ));
    }
    if has_blanks
        && sign.text == "="
        && tokens(lexer).take_while(|token| token.kind != Kind::Semicolon).any(|token| token.text == "D")
    {
        let message = "with `=`, Mathematica differentiates before it puts the arguments in; write the derivative out, or `:=`";
        return Err(error(lexer.text, sign.at, message));
    }
    if parameters.is_empty() && sign.kind == Kind::Assign {
        parameters = arrow(lexer).unwrap_or_default();
    }
    let mut names = Vec::new();
    for parameter in parameters {
        let mut own = parameter.name().into_owned();
        if has_blanks {
            own.pop();
        }
        if names.contains(&own) || own.is_empty() || (has_blanks && own.ends_with('_')) {
            return Err(error(
                lexer.text,
                parameter.at,
                format!("{} cannot be one more parameter", quoted(parameter.text)),
            ));
        }
        names.push(own);
    }
    let may_be_equation = sign.text == "=" && !has_blanks;
    Ok(Some(Statement { name, parameters: names, body: lexer.range(), may_be_equation, is_closed: false }))
}

/// Reads names with commas between them, and the bracket that closes them.
fn names_in_brackets<'a>(lexer: &mut Lexer<'a>) -> Option<Vec<Token<'a>>> {
    let mut names = Vec::new();
    loop {
        names.push(lexer.next().ok().filter(|name| name.kind == Kind::Name)?);
        match lexer.next().ok()?.kind {
            Kind::Comma => {}
            Kind::Close(_) => return Some(names),
            _ => return None,
        }
    }
}

/// Reads Maple's `x ->` or `(x, y) ->`, if that starts here.
fn arrow<'a>(lexer: &mut Lexer<'a>) -> Option<Vec<Token<'a>>> {
    let mut ahead = lexer.clone();
    let first = ahead.next().ok()?;
    let names = match first.kind {
        Kind::Name => vec![first],
        Kind::Open(')') => names_in_brackets(&mut ahead)?,
        _ => return None,
    };
    ahead.next().ok().filter(|arrow| arrow.text == "->")?;
    *lexer = ahead;
    Some(names)
}

/// Reads up to the next statement. Gives the end of this one, and whether that is a semicolon.
fn end_of_body(lexer: &mut Lexer<'_>, margin: usize) -> Result<(usize, bool)> {
    let (mut depth, mut previous, mut awaits_colon) = (0_usize, Kind::End, false);
    loop {
        let before = lexer.clone();
        let token = lexer.next()?;
        let is_new_line = || token.indentation().is_some_and(|own| own <= margin);
        match token.kind {
            Kind::End => return Ok((token.at, false)),
            Kind::Open(_) => depth += 1,
            Kind::Close(_) => depth = depth.saturating_sub(1),
            _ if depth > 0 => {}
            Kind::Quantifier(_) => awaits_colon = !lexer.rest().starts_with('['),
            Kind::Colon if awaits_colon => awaits_colon = false,
            Kind::Semicolon | Kind::Colon => return Ok((token.at, token.kind == Kind::Semicolon)),
            Kind::Name if previous.ends_operand() && is_new_line() => {
                *lexer = before;
                return Ok((lexer.range().start, false));
            }
            _ => {}
        }
        previous = token.kind;
    }
}

/// The indentation of the line with the first token.
fn margin(lexer: &Lexer<'_>) -> usize {
    let at = tokens(lexer).next().map_or(0, |first| first.at);
    indentation(lexer.text[..at].rsplit('\n').next().unwrap_or_default())
}

/// The text, cut before each line that is outside all brackets, and not indented more than the first.
/// Also says whether a line starts with a minus sign, which could have continued the one before.
pub(super) fn lines(lexer: &Lexer<'_>) -> (Vec<Range<usize>>, bool) {
    let (whole, margin) = (lexer.range(), margin(lexer));
    let (mut lines, mut start, mut has_minus) = (Vec::new(), whole.start, false);
    let (mut depth, mut previous) = (0_usize, Kind::End);
    for token in tokens(lexer) {
        let follows_formula = depth == 0 && !matches!(previous, Kind::End | Kind::Comma);
        if follows_formula && token.indentation().is_some_and(|own| own <= margin) {
            if token.kind == Kind::Plus {
                return (vec![whole], false);
            }
            has_minus |= token.kind == Kind::Minus && token.barrier().is_none();
            let end = token.at - token.gap.len();
            lines.push(start..end);
            start = end;
        }
        match token.kind {
            Kind::Open(_) => depth += 1,
            Kind::Close(_) => depth = depth.saturating_sub(1),
            _ => {}
        }
        previous = token.kind;
    }
    lines.push(start..whole.end);
    (lines, has_minus)
}
