//! Text that is well formed, but that its source may mean otherwise. It is refused, or keeps its meaning with a note.

use super::super::commands::braced;
use super::super::lexer::Dialect;
use super::super::source::quoted;
use super::super::token::{Kind, Token};
use super::super::words;
use super::parser::{Parser, Seam};
use super::value::{Placed, Value};
use crate::error::Result;

/// The spellings of `iff` that programs and logicians chain as we do, from the left.
const CHAINING: [&str; 4] = ["iff", "<=>", "<==>", "<->"];

/// The arrows that chain from the right wherever they are used.
const CURRYING: [&str; 4] = ["→", "->", r"\to", r"\rightarrow"];

/// The letters that stand for well-known functions.
const SPECIAL_FUNCTIONS: [&str; 6] = [r"\Gamma", r"\gamma", r"\zeta", r"\theta", r"\delta", "W"];

impl<'a> Parser<'a, '_, '_> {
    /// Looks at what stands before a factor that has no operator, or before the `+` or `-` of a sum.
    pub(super) fn check_gap(&mut self) -> Result<()> {
        let token = self.token;
        let is_factor = token.kind.starts_operand();
        if !token.spaced || self.dialect() == Dialect::Qepcad {
            return Ok(());
        }
        let barrier = token.barrier();
        if let Some(barrier) = barrier.filter(|_| is_factor) {
            let message =
                format!("{barrier} parts this from what is before it; write `and`, `or` or `*` between them");
            return Err(self.error(token.at, message));
        }
        if token.kind == Kind::Minus && self.tokens.lexer.rest().starts_with("- ") {
            return Err(self.error(token.at, "`--` may start a comment; write `#` for that, or `+`"));
        }
        let is_apart = barrier.is_some() && !token.gap.contains(['#', '%']);
        let seam = match token.indentation() {
            _ if is_apart && token.kind != Kind::Plus => Seam::Break,
            Some(0) if token.kind != Kind::Plus => Seam::Break,
            Some(_) => Seam::ContinuationLine,
            None if is_factor && self.previous.kind == Kind::Number => Seam::SpaceAfterNumber,
            None => return Ok(()),
        };
        self.seam = self.seam.max(Some((seam, token.at)));
        Ok(())
    }

    /// Looks at a seam in the side of a chain that stands between `before` and `after`.
    pub(super) fn check_seam(
        &mut self,
        (seam, at): (Seam, usize),
        before: &Placed,
        after: &Placed,
    ) -> Result<()> {
        let is_constant =
            |(side, _): &Placed| matches!(side, Value::Term(term) if term.variables().is_empty());
        let what = match seam {
            Seam::Break => {
                let message = "a whole relation ends before this; write `and` or `or`, or indent a line that continues a chain";
                return Err(self.error(at, message));
            }
            Seam::ContinuationLine => "a line that continues the one before",
            Seam::SpaceAfterNumber if !is_constant(before) && is_constant(after) => "a product",
            Seam::SpaceAfterNumber => return Ok(()),
        };
        self.scope.note(format!(
            "{what} joins two whole relations into one chain; write `and` if both are to hold"
        ));
        Ok(())
    }

    /// Looks at the connective here, which follows `earlier` with no bracket between them.
    pub(super) fn check_arrows(&mut self, earlier: Token<'a>) -> Result<()> {
        let (token, pair) = (self.token, [earlier, self.token]);
        let is_iff = pair.map(|arrow| arrow.kind == Kind::Iff);
        let all_in = |spellings: &[&str]| {
            pair.iter().all(|arrow| spellings.iter().any(|known| known.eq_ignore_ascii_case(arrow.text)))
        };
        let note = match is_iff {
            [true, true] if all_in(&CHAINING) => {
                "`a iff b iff c` is read as `(a iff b) iff c`; for all alike, write Equivalent(a, b, c)"
            }
            [true, true] => {
                let message = "a chain of equivalences may mean that all are alike, or their parity; write Equivalent(a, b, c), or add brackets";
                return Err(self.error(token.at, message));
            }
            [false, false] if all_in(&CURRYING) => return Ok(()),
            [false, false] if earlier.kind == Kind::Implies && token.kind == Kind::Implies => {
                "`a implies b implies c` is read as `a implies (b implies c)`, and not as two steps"
            }
            [false, false] => {
                "a chain with a reversed arrow is read from the left, unless it starts with `implies`; add brackets"
            }
            _ if pair.iter().any(|arrow| matches!(arrow.text, r"\[Equivalent]" | "⧦")) => {
                let message = "Mathematica binds an equivalence more tightly than an implication, and others less; add brackets";
                return Err(self.error(token.at, message));
            }
            _ if pair.iter().any(|arrow| arrow.text == "⇔") => {
                "an implication beside `⇔` binds more tightly here, and less in Mathematica"
            }
            _ => return Ok(()),
        };
        self.scope.note(note.into());
        Ok(())
    }

    /// Refuses a bar for `or` where it more likely means "such that".
    pub(super) fn check_bar(&self) -> Result<()> {
        let (token, text) = (self.token, self.tokens.lexer.text);
        let is_single = token.text == "|" && !text[token.at..].starts_with("||");
        let follows_set = || {
            words::is_real_line(&self.previous.word()).is_some() || self.previous.text.starts_with(r"\mathbb")
        };
        let is_printed = matches!(token.text, r"\mid" | r"\vert" | "∣");
        let follows_bracket = self.previous.kind == Kind::Close(')') && !self.previous.text.starts_with('\\');
        if is_printed || (is_single && (follows_set() || (self.tokens.is_in_braces() && !follows_bracket))) {
            return Err(self.error(token.at, "this bar may mean `such that`; write `and` or `or`"));
        }
        Ok(())
    }

    /// Refuses the `//` here if it may start a comment, or apply one of Mathematica's functions.
    pub(super) fn check_slashes(&self) -> Result<()> {
        if self.token.text == "//"
            && let Some(word) = self.ahead().next().map(|next| self.word(next))
            && (word == "N"
                || (word.len() > 1
                    && (self.token.spaced || word.starts_with(char::is_uppercase) && word.len() > 2)))
        {
            return Err(self.error(
                self.token.at,
                "`//` may start a comment or apply a function; write `/`, or leave this out",
            ));
        }
        Ok(())
    }

    /// Whether LaTeX sets the name that was read last as a function of the brackets here.
    pub(super) fn is_function_in_print(&self, name: Token<'a>, may_be_factor: bool) -> bool {
        if self.dialect() != Dialect::Latex || self.is_in_bound {
            return false;
        }
        let is_operator = name.text.starts_with(r"\operatorname") && self.token.kind.starts_operand();
        // SymPy sets calls as `u{\left(x \right)}` and `W^{2}\left(x\right)`, and puts a space into a product.
        let after = &self.tokens.lexer.text[name.at + name.text.len()..];
        let power = after.strip_prefix('^').and_then(braced);
        let after = power.map_or(after, |(_, length)| &after[1 + length..]);
        let is_sympy_call = (after.starts_with(r"{\left(") && self.before_previous != Kind::Fraction)
            || (after.starts_with(r"\left(") && SPECIAL_FUNCTIONS.contains(&name.text));
        if is_operator || is_sympy_call || (name.text.starts_with(r"\operatorname") && power.is_some()) {
            return true;
        }
        let mut inside = self.ahead().map(|token| token.kind);
        // Nobody puts brackets around a factor that is one name or number.
        let holds_one =
            matches!((inside.next(), inside.next()), (Some(Kind::Name | Kind::Number), Some(Kind::Close(_))));
        let is_function = !may_be_factor || holds_one || matches!(name.text, r"\Gamma" | r"\zeta");
        self.token.kind == Kind::Open(')')
            && self.token.is_attached()
            && is_function
            && self.before_previous != Kind::Power
    }

    /// Refuses a command of LaTeX that would be taken for a variable, but is a set, an operator or prose.
    pub(super) fn refuse_prose(&self, name: Token<'a>, before: Token<'a>) -> Result<()> {
        let Some(command) = name.text.strip_prefix('\\') else { return Ok(()) };
        let stem = command.split('_').next().unwrap_or_default();
        let is_function = stem.len() > 2 && words::function(stem).is_some()
            || words::cure_for_function(stem).is_some()
            || words::ratio(stem).is_some();
        let is_spaced = command.contains("{ ") || command.contains(" }");
        let is_beside_operand = before.kind.ends_operand() || self.token.kind.starts_operand();
        let what = if command.starts_with("mathbb") {
            "is a set, and no number"
        } else if is_function {
            "cannot be read with a subscript"
        } else if is_spaced && is_beside_operand && !command.contains('_') {
            "is no word of formulae; write `and`, `or` or `implies`"
        } else {
            return Ok(());
        };
        Err(self.error(name.at, format!("{} {what}", quoted(name.text))))
    }

    /// Refuses the arguments of a `\frac` that start here if they are those of `\frac{dy}{dx}`.
    pub(super) fn refuse_differentials(&self) -> Result<()> {
        let tokens: Vec<_> = self.ahead().take(12).collect();
        let is_d = |at: usize| tokens.get(at).is_some_and(|&token| self.word(token) == "d");
        let is_name = |at: usize| tokens.get(at).is_some_and(|token| token.kind == Kind::Name);
        let second = tokens.windows(2).position(|pair| pair[0].text == "}" && pair[1].text == "{");
        let has_sum =
            |end: usize| tokens[..end].iter().any(|token| matches!(token.kind, Kind::Plus | Kind::Minus));
        if is_d(0) && second.is_some_and(|end| !has_sum(end) && is_d(end + 2) && is_name(end + 3)) {
            return Err(self.error(
                self.previous.at,
                "this may be a derivative; write diff(f, x), or declare `d` as a variable",
            ));
        }
        Ok(())
    }

    /// Refuses the exponent that starts here if it is like that of `x^{(2)}`, or of MATLAB's `x.^2.^3`.
    pub(super) fn check_exponent(&self) -> Result<()> {
        let (rest, is_dotted) = (self.tokens.lexer.rest(), self.previous.text == ".^");
        let in_brackets = rest.strip_prefix('(').and_then(|rest| rest.split_once(")}"));
        if self.token.text == "{" && in_brackets.is_some_and(|(inside, _)| inside.parse::<u32>().is_ok()) {
            return Err(self.error(
                self.token.at,
                "this may be an index or a derivative; for a power leave the brackets out",
            ));
        }
        if is_dotted && self.ahead().next().is_some_and(|next| next.kind == Kind::Power) {
            return Err(
                self.error(self.token.at, "MATLAB and Julia group these powers differently; add brackets")
            );
        }
        Ok(())
    }

    /// Notes what may be a slip in the undeclared name that was read last.
    pub(super) fn note_slips(&mut self, token: Token<'a>, before: Token<'a>, word: &str) {
        let text = self.tokens.lexer.text;
        if matches!(word, "E" | "I" | "im") || (self.dialect() == Dialect::Latex && matches!(word, "e" | "i"))
        {
            self.scope.note(format!("`{word}` is read as a real variable, and not as a constant"));
        }
        if token.named_indices().any(|index| ["x", "y", "z", "t"].contains(&index)) {
            self.scope
                .note(format!("{} is read as one variable, and not as a function's value", quoted(word)));
        }
        let letters: Vec<_> =
            text[token.at..].chars().take_while(char::is_ascii_alphabetic).take(20).collect();
        let is_long = letters.len() > 3 && !words::GREEK.contains(&word);
        if is_long && token.text.len() == 1 && !text[..token.at].ends_with(char::is_alphabetic) {
            let run = quoted(&String::from_iter(letters));
            self.scope.note(format!(
                "{run} is read as a product of letters, as LaTeX sets it; declare it if it is one variable"
            ));
        } else if word.len() > 2
            && (letters.len() == word.len() || token.text.starts_with(r"\text"))
            && !words::GREEK.contains(&word)
            && self.token.kind.starts_operand()
            && ((token.spaced && before.kind.ends_operand()) || self.token.kind == Kind::Open(')'))
        {
            self.scope.note(format!("{} is read as a variable, and multiplies its neighbours", quoted(word)));
        }
    }
}
