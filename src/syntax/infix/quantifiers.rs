//! Quantifiers: plain, with bounds on their variables, counting, in brackets of their own, and as calls.

use super::super::source::quoted;
use super::super::token::Kind;
use super::super::words;
use super::parser::{Level, Parser};
use super::sets::Set;
use super::value::{Placed, Value};
use crate::error::Result;
use crate::problem::{Formula, Quantifier};
use crate::rewrite::{Count, counted};

/// What a counting quantifier makes of its number.
type Counter = fn(usize) -> Count;

/// How far ahead the end of a quantifier's variables is looked for.
const MAX_LOOKAHEAD: usize = 2000;

/// A quantifier that waits for its body.
struct Prefix {
    quantifier: Quantifier,
    count: Option<Count>,
    variables: Vec<usize>,
    /// What the variables are restricted to.
    guards: Vec<Formula>,
    is_in_brackets: bool,
    mark: usize,
    at: usize,
}

impl Parser<'_, '_, '_> {
    /// What follows `exists` or `forall`.
    pub(super) fn quantified(&mut self, quantifier: Quantifier) -> Result<Formula> {
        let mut prefix = self.prefix(quantifier)?;
        if self.is_at_typed_binders() {
            self.typed_binders(&mut prefix)?;
            let (first, _) = self.first_operand()?;
            let body = self.rest_of_body(first)?;
            return self.bind(prefix, body);
        }
        if matches!(self.token.kind, Kind::Open(')' | ']')) && !self.is_tuple(0) {
            let body = self.in_call(|parser| parser.quantifier_call(&mut prefix))?;
            return self.bind(prefix, body);
        }
        self.binders(&mut prefix)?;
        // Without a mark or LaTeX's space, the body could be taken for one more variable.
        let gap = self.tokens.lexer.text.get(self.previous.at + self.previous.text.len()..self.token.at);
        let is_unclear = prefix.guards.is_empty() && !gap.unwrap_or_default().contains(['\\', '~']);
        let is_separated = [Kind::Colon, Kind::Stop, Kind::Comma].contains(&self.token.kind)
            || (self.token.kind == Kind::Or && matches!(self.token.text, "|" | r"\mid"));
        if is_separated {
            self.advance()?;
        } else if (is_unclear && self.token.kind == Kind::Name && !self.token.text.starts_with('\\'))
            || self.token.kind == Kind::End
        {
            return Err(self.expected("`:` after the quantified variables"));
        }
        let (first, is_closed) = self.first_operand()?;
        if is_closed && !is_separated && self.token.kind.is_connective() {
            self.scope.note(format!(
                "the quantifier of {} reaches past the brackets after it; to end it there, put it in brackets together with them",
                quoted(self.scope.name(prefix.variables[0]))
            ));
        }
        let body = self.rest_of_body(first)?;
        self.bind(prefix, body)
    }

    /// Whether Lean's `x y : ℝ,` or `(x y : ℝ)` starts here.
    fn is_at_typed_binders(&self) -> bool {
        let is_bracketed = matches!(self.token.kind, Kind::Open(')' | '}'));
        let mut ahead = self.ahead().take(MAX_LOOKAHEAD).skip_while(|token| token.kind == Kind::Name);
        let [Some(colon), Some(sort), Some(end)] = [(); 3].map(|()| ahead.next()) else { return false };
        (is_bracketed || self.token.kind == Kind::Name)
            && colon.kind == Kind::Colon
            && words::is_real_line(&sort.word()).is_some()
            && if is_bracketed { matches!(end.kind, Kind::Close(_)) } else { end.kind == Kind::Comma }
    }

    /// Reads such binders, and the comma after them.
    fn typed_binders(&mut self, prefix: &mut Prefix) -> Result<()> {
        let mut group = |parser: &mut Self| {
            prefix.variables.push(parser.binder()?);
            while !parser.accept(Kind::Colon)? {
                prefix.variables.push(parser.binder()?);
            }
            if parser.real_line(true)? { Ok(()) } else { Err(parser.expected("`ℝ`")) }
        };
        if self.token.kind == Kind::Name {
            group(self)?;
        }
        while matches!(self.token.kind, Kind::Open(_)) {
            self.in_brackets(&mut group)?;
        }
        self.scope.found.has_lean_binder = true;
        self.expect(Kind::Comma, "`,` and a formula").map(drop)
    }

    /// The start of a body, and whether that is a whole formula in brackets.
    fn first_operand(&mut self) -> Result<(Placed, bool)> {
        let (at, is_bracket) = (self.token.at, matches!(self.token.kind, Kind::Open(_)));
        let first = self.nested(Self::operand)?;
        let is_formula = |value: &Value| matches!(value, Value::Formula(_));
        let first = match first {
            Value::List(items) if is_formula(&items[0].0) => Value::Formula(self.conjunction(items)?),
            other => other,
        };
        let is_closed = is_bracket && is_formula(&first);
        Ok(((first, at), is_closed))
    }

    fn rest_of_body(&mut self, first: Placed) -> Result<Formula> {
        let (body, _) = self.nested(|parser| parser.continued(first, Level::Iff))?;
        self.reach = Some(self.token.at);
        self.as_formula(body)
    }

    /// Whether the brackets that start here hold a quantifier and its variables, but no body.
    pub(super) fn is_at_quantifier_in_brackets(&self) -> bool {
        let mut ahead = self.ahead().take(MAX_LOOKAHEAD);
        if !ahead.next().is_some_and(|first| matches!(first.kind, Kind::Quantifier(_))) {
            return false;
        }
        // Each relation must be a variable's bound: it follows the name directly, and a space is no operator in it.
        let (mut depth, mut previous, mut has_bound) = (0, Kind::End, false);
        while let Some(token) = ahead.next() {
            let is_in = token.kind == Kind::In || token.text == "in";
            match token.kind {
                Kind::Close(_) if depth == 0 => {
                    let ends =
                        |kind: Kind| kind.is_connective() || matches!(kind, Kind::Close(_) | Kind::Comma);
                    return ahead.next().is_some_and(|next| !ends(next.kind));
                }
                Kind::Close(_) => depth -= 1,
                Kind::Open(_) if previous == Kind::End && !self.is_tuple(2) => return false,
                Kind::Open(_) if previous == Kind::Name && !has_bound => return false,
                Kind::Open(_) => depth += 1,
                Kind::Comma if depth == 0 => has_bound = false,
                Kind::Relation(_) if has_bound || depth > 0 || previous != Kind::Name => return false,
                Kind::Relation(_) => has_bound = true,
                _ if is_in => has_bound = true,
                Kind::Not if previous == Kind::End => continue,
                Kind::Colon | Kind::Stop | Kind::Not | Kind::Quantifier(_) | Kind::Const(_) => return false,
                Kind::Plus | Kind::Minus | Kind::Times | Kind::Power | Kind::Superscript if !has_bound => {
                    return false;
                }
                kind if kind.is_connective() => return false,
                _ => {}
            }
            previous = if is_in { Kind::In } else { token.kind };
        }
        false
    }

    /// As in `(∀x)[...]`. It reaches over the next pair of brackets, if they hold a formula, and else as far as it can.
    pub(super) fn quantifier_in_brackets(&mut self) -> Result<Formula> {
        let prefix = self.in_brackets(|parser| {
            let Kind::Quantifier(quantifier) = parser.advance()?.kind else {
                return Err(parser.expected("a quantifier"));
            };
            let mut prefix = Prefix { is_in_brackets: true, ..parser.prefix(quantifier)? };
            parser.binders(&mut prefix).map(|()| prefix)
        })?;
        let is_separated = self.accept(Kind::Colon)?;
        let body = match self.first_operand()? {
            ((Value::Formula(body), _), true) if !is_separated => {
                self.scope.note_narrow_binding(&prefix.variables);
                body
            }
            (first, _) => self.rest_of_body(first)?,
        };
        self.bind(prefix, body)
    }

    /// Reads what a quantifier counts, if anything.
    fn prefix(&mut self, quantifier: Quantifier) -> Result<Prefix> {
        let (at, mark) = (self.previous.at, self.scope.mark());
        let mut ahead = self.ahead();
        let (second, third) =
            (ahead.next().map_or("", |token| token.text), ahead.next().map(|token| token.kind));
        let starts_number = second.starts_with(|first: char| first.is_ascii_digit());
        let (words, count): (_, Option<Counter>) = match (self.token.text, second) {
            _ if quantifier == Quantifier::Forall => (0, None),
            ("!", _) => (1, Some(|_| Count::Exactly(1))),
            ("exactly", _) if starts_number => (2, Some(Count::Exactly)),
            ("at", "least") if third == Some(Kind::Number) => (3, Some(Count::AtLeast)),
            ("at", "most") if third == Some(Kind::Number) => (3, Some(Count::AtMost)),
            ("infinitely", "many") => (2, Some(|_| Count::Infinite)),
            _ => (0, None),
        };
        (0..words).try_for_each(|_| self.advance().map(drop))?;
        let number = if self.previous.kind == Kind::Number { self.previous.text.parse() } else { Ok(0) };
        let number = number.map_err(|_| self.error(self.previous.at, "a count must be 0, 1, 2 or so on"))?;
        Ok(Prefix {
            quantifier,
            count: count.map(|count| count(number)),
            variables: Vec::new(),
            guards: Vec::new(),
            is_in_brackets: false,
            mark,
            at,
        })
    }

    /// Whether there are only names and commas between the next `skipped` tokens and a closing bracket.
    fn is_tuple(&self, skipped: usize) -> bool {
        let mut kinds = self.ahead().skip(skipped).take(MAX_LOOKAHEAD).map(|token| token.kind);
        matches!(kinds.find(|kind| !matches!(kind, Kind::Name | Kind::Comma)), Some(Kind::Close(_)))
    }

    fn names(&mut self) -> Result<Vec<usize>> {
        let mut variables = vec![self.binder()?];
        while self.accept(Kind::Comma)? {
            variables.push(self.binder()?);
        }
        Ok(variables)
    }

    /// Variables with commas between them. A bound, such as `> 0` or `∈ ℝ`, is on all since the bound before.
    fn binders(&mut self, prefix: &mut Prefix) -> Result<()> {
        let mut unbounded = 0;
        loop {
            match self.token.kind {
                Kind::Open(_) => prefix.variables.extend(self.in_brackets(Self::names)?),
                _ => prefix.variables.push(self.binder()?),
            }
            if let Some(set) = self.bound()? {
                let (at, mut members) = (prefix.at, Vec::new());
                for &variable in &prefix.variables[unbounded..] {
                    members.push((
                        Value::Term(self.build(at, |builder| builder.variable(variable))?.into()),
                        at,
                    ));
                }
                prefix.guards.push(self.all_in(&members, &set)?);
                unbounded = prefix.variables.len();
            }
            if self.token.kind != Kind::Comma || !self.has_another_binder(prefix) {
                return Ok(());
            }
            self.advance()?;
        }
    }

    pub(super) fn bound(&mut self) -> Result<Option<Set>> {
        match self.token.kind {
            Kind::In => self.advance().and_then(|_| self.set()).map(Some),
            Kind::Relation(relation) => {
                self.advance()?;
                let outer = std::mem::replace(&mut self.is_in_bound, true);
                let bound = self.placed(Level::Sum)?;
                self.is_in_bound = outer;
                Ok(Some(Set::bounded_by(relation, bound)))
            }
            _ => Ok(None),
        }
    }

    /// Whether the comma here leads to a variable, and not to the body as in `∀x, x² ≥ 0`.
    fn has_another_binder(&self, prefix: &Prefix) -> bool {
        let mut ahead = self.ahead().take(MAX_LOOKAHEAD);
        let Some(name) = ahead.next().filter(|name| name.kind == Kind::Name) else { return false };
        let Some(next) = ahead.next() else { return true };
        let is_new =
            self.scope.variable(&name.name()).is_some_and(|variable| !prefix.variables.contains(&variable));
        match next.kind {
            Kind::Comma | Kind::Colon | Kind::Stop | Kind::Close(_) | Kind::Quantifier(_) => true,
            Kind::Open(_) => is_new && words::function(&self.word(name)).is_none(),
            Kind::In => is_new,
            Kind::Name if next.text == "in" => is_new,
            // The body must still come: after a separator, or with a relation or quantifier of its own.
            Kind::Relation(_) if is_new => {
                let mut depth = 0;
                for token in ahead {
                    match token.kind {
                        Kind::Close(_) if depth == 0 => return prefix.is_in_brackets,
                        Kind::Open(_) => depth += 1,
                        Kind::Close(_) => depth -= 1,
                        Kind::Colon | Kind::Comma | Kind::Quantifier(_) if depth == 0 => return true,
                        Kind::Relation(_) => return depth > 0,
                        kind if kind.is_connective() => return false,
                        _ => {}
                    }
                }
                false
            }
            Kind::Name => is_new && self.tokens.lexer.text[name.at..next.at].contains(['\\', '~']),
            _ => false,
        }
    }

    /// Mathematica's `Exists[x, body]`, `Exists[{x, y}, body]` or `Exists[x, condition, body]`. Gives the body.
    fn quantifier_call(&mut self, prefix: &mut Prefix) -> Result<Formula> {
        prefix.variables = match self.token.kind {
            Kind::Open(_) => self.in_brackets(Self::names)?,
            _ => vec![self.binder()?],
        };
        self.expect(Kind::Comma, "`,` and a formula")?;
        let first = self.formula_at(Level::Iff)?;
        if !self.accept(Kind::Comma)? {
            return Ok(first);
        }
        prefix.guards.push(first);
        self.formula_at(Level::Iff)
    }

    fn bind(&mut self, prefix: Prefix, body: Formula) -> Result<Formula> {
        let Prefix { quantifier, count, mut variables, guards, mark, at, .. } = prefix;
        let mut seen = rustc_hash::FxHashSet::default();
        variables.retain(|&variable| seen.insert(variable));
        for &variable in &variables {
            self.refuse_capture(variable, mark, at)?;
            self.scope.bind(variable, mark);
        }
        let mut body = self.build(at, |builder| {
            let guard = Formula::and(guards);
            match quantifier {
                _ if guard == Formula::Const(true) => Ok(body),
                Quantifier::Exists => Ok(Formula::and([guard, body])),
                Quantifier::Forall => builder.implies(&guard, body),
            }
        })?;
        let angles: Vec<_> =
            variables.iter().copied().filter(|&own| self.scope.is_angle(own, mark, &body)).collect();
        if count.is_some() && !angles.is_empty() {
            return Err(self.error(
                at,
                "angles cannot be counted; write c and s for the cosine and sine, and add c^2 + s^2 = 1",
            ));
        }
        for angle in angles {
            // `forall` is `not exists not`.
            let dual =
                |formula: Formula| if quantifier == Quantifier::Forall { formula.negated() } else { formula };
            let bound = self.scope.bind_angle(angle, mark, dual(body), &mut variables);
            body = dual(bound.map_err(|error| self.placed_error(at, error))?);
        }
        self.build(at, |builder| match count {
            Some(count) => counted(builder, count, &variables, &body),
            None => Ok(Formula::quantified(quantifier, variables, body)),
        })
    }
}
