//! The `.cad` format, and the calls that build a problem from the same pieces of text.

use std::cell::Cell;
use std::ops::Range;
use std::sync::Arc;

use rug::Rational;
use rustc_hash::FxHashSet;

use super::infix::{Aim, Parser, Scope, read_into};
use super::lexer::{Dialect, Known, Lexer};
use super::source::{decode, error, place, quoted};
use super::statements::{self, Statement};
use super::token::Kind;
use crate::control::with_stack;
use crate::error::{Error, ErrorKind, Result};
use crate::problem::names::is_hidden;
use crate::problem::{
    Body, Definition, Entry, Formula, Objective, Polynomial, Problem, Relation, check_variable_count,
};

#[derive(Clone, Copy, PartialEq)]
enum Key {
    Variables,
    Define,
    Formula,
    Polynomials,
    Constraint,
    /// True to maximise.
    Objective(bool),
    Parameters,
    Assume,
}

const KEYS: &[(&str, Key)] = &[
    ("variables", Key::Variables),
    ("define", Key::Define),
    ("formula", Key::Formula),
    ("polynomials", Key::Polynomials),
    ("constraint", Key::Constraint),
    ("minimize", Key::Objective(false)),
    ("minimise", Key::Objective(false)),
    ("maximize", Key::Objective(true)),
    ("maximise", Key::Objective(true)),
    ("parameters", Key::Parameters),
    ("assume", Key::Assume),
];

/// The name of the variable for an objective's value. No text can have it, since no name may be empty.
const OBJECTIVE: &str = "";

/// A key, where it stands, and the text after it.
struct Line {
    key: Key,
    at: usize,
    value: Range<usize>,
    /// Whether the text has no key, so that its lines may be formulae of their own.
    is_bare: bool,
}

/// One text for the parser: a line's value without the definitions before it, or a name that is being defined.
struct Part<'a> {
    key: Key,
    at: usize,
    lexer: Lexer<'a>,
    /// The lines of a bare formula, if it has several. They all hold, if each is a whole formula.
    rows: Vec<Range<usize>>,
}

/// What a problem had before a text is added.
#[derive(Clone, Copy)]
struct Earlier {
    has_entry: bool,
    has_formula: bool,
}

pub(super) fn read(text: &str) -> Result<Problem> {
    let all = lines(text)?;
    if all.is_empty() {
        return Err(error(text, 0, "the input is empty; write a line such as `formula: x^2 + y^2 < 1`"));
    }
    let (lines, settings): (Vec<_>, Vec<_>) = all.into_iter().partition(|line| {
        matches!(line.key, Key::Define | Key::Formula | Key::Polynomials | Key::Constraint)
    });
    let only = |is_wanted: fn(Key) -> bool, what: &str| {
        let mut found = settings.iter().filter(|line| is_wanted(line.key));
        let first = found.next();
        found
            .next()
            .map_or(Ok(first), |second| Err(error(text, second.at, format!("{what} may be given only once"))))
    };
    let names = |line: &Line| variables(Lexer::new(text, line.value.clone(), Dialect::Cad));
    let mut problem = Problem::default();
    if let Some(order) = only(|key| key == Key::Variables, "`variables:`")? {
        problem.declare(names(order)?)?;
    }
    if let Some(parameters) = only(|key| key == Key::Parameters, "`parameters:`")? {
        problem.parameters = names(parameters)?;
    }
    add(&mut problem, text, &lines)?;
    for line in settings.iter().filter(|line| line.key == Key::Assume) {
        super::assume::add(&mut problem, text, line.value.clone())?;
    }
    if let Some(line) = only(|key| matches!(key, Key::Objective(_)), "`minimize:` or `maximize:`")? {
        if problem.objective.is_some() {
            return Err(error(text, line.at, "the formula has an objective already"));
        }
        set_objective(&mut problem, line.key, Lexer::new(text, line.value.clone(), Dialect::Cad))?;
    }
    Ok(problem)
}

/// Splits a file at its keys. A text with none, or with none after its definitions, is one formula.
fn lines(text: &str) -> Result<Vec<Line>> {
    let (mut lines, mut end, mut stray) = (Vec::<Line>::new(), 0, None);
    for line in text.split_inclusive('\n') {
        let content =
            line.trim_start_matches(|character: char| character.is_whitespace() || character == '\u{feff}');
        end += line.len();
        let at = end - content.len();
        let word = content
            .split_once(':')
            // These two colons are Maple's.
            .filter(|&(word, after)| !after.starts_with('=') && word != "restart")
            .map(|(word, _)| word)
            .filter(|word| word.trim_end().chars().all(char::is_alphabetic));
        let key =
            word.and_then(|word| KEYS.iter().find(|(name, _)| name.eq_ignore_ascii_case(word.trim_end())));
        let continues = content.is_empty() || content.starts_with('#') || content.len() < line.len();
        match (key.zip(word), lines.last_mut()) {
            (Some((&(_, key), word)), _) => {
                lines.push(Line { key, at, value: at + word.len() + 1..end, is_bare: false })
            }
            (None, Some(last)) if continues => last.value.end = end,
            _ if content.is_empty() || content.starts_with('#') => {}
            _ => stray = stray.or(Some((at, word))),
        }
    }
    match stray {
        Some((at, Some(word))) if !word.is_empty() => {
            let message = format!(
                "{} is not a key; the keys are variables, define, formula, assume, polynomials, constraint, minimize, maximize and parameters",
                quoted(word)
            );
            Err(error(text, at, message))
        }
        Some((at, _)) if lines.iter().all(|line| line.key == Key::Define && line.at < at) => {
            if let Some(last) = lines.last_mut() {
                last.value.end = last.value.end.min(at);
            }
            lines.push(Line { key: Key::Formula, at, value: at..text.len(), is_bare: true });
            Ok(lines)
        }
        Some((at, _)) => Err(error(
            text,
            at,
            "expected a key such as `formula:`; indent a line that continues the one before, or start a comment with #",
        )),
        None => Ok(lines),
    }
}

/// Reads names with commas between them.
pub(crate) fn parse_names(text: &str) -> Result<Vec<String>> {
    let text = decode(text.as_bytes())?;
    variables(Lexer::new(&text, 0..text.len(), Dialect::Cad))
}

/// Reads `x < y < z`, `z > y > x` or `x, y, z`, and gives the names in ascending order.
pub(super) fn variables(mut lexer: Lexer<'_>) -> Result<Vec<String>> {
    let (mut names, mut separator) = (Vec::<String>::new(), None);
    let mut token = lexer.next()?;
    let mut end = Kind::End;
    if let Kind::Open(close) = token.kind {
        (end, token) = (Kind::Close(close), lexer.next()?);
    }
    while token.kind != end || !names.is_empty() {
        if token.kind != Kind::Name {
            return Err(error(lexer.text, token.at, "expected the name of a variable, as in x < y < z"));
        }
        if names.iter().any(|name| *name == token.name()) {
            return Err(error(lexer.text, token.at, format!("{} is declared twice", quoted(token.text))));
        }
        names.push(token.name().into());
        check_variable_count(names.len()).map_err(|error| place(lexer.text, token.at, error))?;
        token = lexer.next()?;
        if token.kind == end {
            break;
        }
        let allowed = matches!(token.kind, Kind::Comma | Kind::Relation(Relation::LESS | Relation::GREATER));
        if !allowed || *separator.get_or_insert(token.kind) != token.kind {
            return Err(error(
                lexer.text,
                token.at,
                "separate all the variables by `<`, or all by `>`, or all by commas",
            ));
        }
        token = lexer.next()?;
    }
    let after = lexer.next()?;
    if after.kind != Kind::End {
        return Err(error(lexer.text, after.at, "expected the end of the variables"));
    }
    if separator == Some(Kind::Relation(Relation::GREATER)) {
        names.reverse();
    }
    Ok(names)
}

/// Reads the lines into the problem, all of them or none.
fn add(problem: &mut Problem, text: &str, lines: &[Line]) -> Result<()> {
    let known = Known::of(problem);
    let (mut names, mut definitions, mut parts) = (Vec::new(), Vec::new(), Vec::new());
    let (mut assumptions, mut has_minus_line) = (Vec::new(), false);
    for line in lines {
        let mut lexer = Lexer::new(text, line.value.clone(), Dialect::Cad).for_formula(&known);
        let (statements, question) = match line.key {
            Key::Define => (vec![statements::definition(&lexer)?], None),
            Key::Formula => {
                statements::split(&lexer).map(|(statements, question)| (statements, Some(question)))?
            }
            _ => (Vec::new(), Some(lexer.range())),
        };
        for statement in statements {
            let Statement { name, .. } = statement;
            let own = Lexer::new(text, name.at..name.at + name.text.len(), Dialect::Cad);
            names.push(Part { key: Key::Define, at: name.at, lexer: own, rows: Vec::new() });
            definitions.push((statement, line.key, lexer.dialect));
        }
        let Some(question) = question else { continue };
        lexer = lexer.part(question);
        if line.key == Key::Formula {
            assumptions.extend(statements::take_assumptions(&mut lexer));
        }
        let mut rows = Vec::new();
        if line.is_bare && line.key == Key::Formula && lexer.rest().trim().contains('\n') {
            (rows, has_minus_line) = statements::lines(&lexer);
        }
        parts.push(Part { key: line.key, at: line.at, lexer, rows });
    }
    let has_command = parts.iter().any(|part| statements::is_command(&part.lexer));
    parts.splice(0..0, names);
    if definitions.is_empty() && assumptions.is_empty() && !has_command {
        return add_parts(problem, text, &mut parts, has_minus_line);
    }
    let mut changed = problem.clone();
    let is_asked = parts.iter().any(|part| part.key == Key::Formula);
    define(&mut changed, text, definitions, is_asked && !has_command && assumptions.is_empty())?;
    add_parts(&mut changed, text, &mut parts, has_minus_line)?;
    if !assumptions.is_empty() && changed.entries.iter().filter(|entry| entry.formula.is_some()).count() > 1 {
        return Err(error(
            text,
            assumptions[0].start,
            "with several formulae, write this on a line `assume:`",
        ));
    }
    for range in assumptions {
        super::assume::add(&mut changed, text, range)?;
    }
    *problem = changed;
    Ok(())
}

/// Records each statement, which stood on a line with this key, in this dialect. With `notes_equations`, one
/// that looks like an equation gets a note.
fn define(
    problem: &mut Problem,
    text: &str,
    statements: Vec<(Statement<'_>, Key, Dialect)>,
    notes_equations: bool,
) -> Result<()> {
    let (shared, mut seen) = (Arc::<str>::from(text), FxHashSet::default());
    let mut is_noted = !notes_equations;
    for (Statement { name: token, parameters, body, may_be_equation, .. }, key, dialect) in statements {
        let name = token.name().into_owned();
        if problem.variables.contains(&name) {
            return Err(error(
                text,
                token.at,
                format!("{} is a variable, so it cannot be defined", quoted(&name)),
            ));
        }
        if !seen.insert(name.clone()) {
            return Err(error(
                text,
                token.at,
                format!("{} is defined twice; give one another name", quoted(&name)),
            ));
        }
        if may_be_equation && key == Key::Formula && !std::mem::replace(&mut is_noted, true) {
            let shown = quoted(&format!("{name} = ...;"));
            problem
                .notes
                .push(format!("{shown} is read as a definition; for an equation, write `and` for the `;`"));
        }
        let body =
            Body { parameters, text: shared.clone(), range: body, is_latex: dialect == Dialect::Latex };
        problem.definitions.push((name, Definition::Text(Arc::new(body))));
    }
    Ok(())
}

/// Reads the parts with each row as a formula, or else without regard to rows. If both ways fail, the error is
/// that of the one that came further.
fn add_parts(problem: &mut Problem, text: &str, parts: &mut [Part<'_>], has_minus_line: bool) -> Result<()> {
    let by_rows = match add_entries(problem, text, parts) {
        Err(error) if error.kind() == ErrorKind::Syntax && parts.iter().any(|part| part.rows.len() > 1) => {
            error
        }
        Err(error) => return Err(error),
        Ok(()) => {
            if has_minus_line {
                let note = "a line that starts with `-` is read as a formula of its own; indent it if it continues the one before";
                problem.notes.push(note.into());
            }
            return Ok(());
        }
    };
    for part in &mut *parts {
        part.rows.clear();
    }
    add_entries(problem, text, parts)
        .map_err(|whole| if by_rows.position() > whole.position() { by_rows } else { whole })
}

fn add_entries(problem: &mut Problem, text: &str, parts: &[Part<'_>]) -> Result<()> {
    if parts.iter().any(|part| part.key == Key::Formula) {
        problem.refuse_further_formula()?;
    }
    let earlier = Earlier { has_entry: !problem.entries.is_empty(), has_formula: !problem.is_signs_only() };
    let aim = Cell::new(None);
    let lexers = parts.iter().map(|part| part.lexer.clone());
    for entry in
        read_into(problem, text, lexers, |scope, lexers| entries(scope, parts, lexers, earlier, &aim))?
    {
        match problem.entries.last_mut() {
            Some(last) if !entry.constraints.is_empty() => last.constraints.extend(entry.constraints),
            _ => problem.entries.push(entry),
        }
    }
    let Some((part, Aim { maximize, parameters })) = aim.take() else { return Ok(()) };
    if problem.entries.iter().filter(|entry| entry.formula.is_some()).count() > 1 {
        return Err(error(text, parts[part].at, "a call that sets the objective must be the only formula"));
    }
    if !parameters.is_empty() {
        problem.parameters = parameters;
    }
    set_objective(problem, Key::Objective(maximize), parts[part].lexer.clone())
}

/// An entry for each part that is no definition. A part that sets the objective leaves its number in `aim`.
fn entries(
    scope: &mut Scope<'_>,
    parts: &[Part<'_>],
    lexers: &[Lexer<'_>],
    earlier: Earlier,
    aim: &Cell<Option<(usize, Aim)>>,
) -> Result<Vec<Entry>> {
    scope.is_alternative = earlier.has_formula;
    let mut entries = Vec::new();
    for (number, (part, lexer)) in parts.iter().zip(lexers).enumerate() {
        if part.rows.len() > 1 {
            entries.push(conjunction(scope, lexer, &part.rows)?);
            continue;
        }
        let (text, mut parser) = (lexer.text, Parser::new(lexer, scope)?);
        let mut entry = Entry { formula: None, inputs: Vec::new(), constraints: Vec::new() };
        match part.key {
            Key::Define => {
                parser.check_definition()?;
                continue;
            }
            Key::Constraint if entries.is_empty() && !earlier.has_entry => {
                return Err(error(text, part.at, "a constraint must follow the formula that it belongs to"));
            }
            Key::Constraint => {
                let at = parser.token.at;
                let constraint = parser.equation()?.numerator;
                if constraint.is_zero() {
                    return Err(error(text, at, "the zero polynomial constrains nothing"));
                }
                entry.constraints.push(constraint);
            }
            Key::Polynomials => entry.inputs = parser.polynomials()?,
            _ if parser.is_at_optimum() => {
                let (constraints, own) = parser.constraints()?;
                aim.set(Some((number, own)));
                entry.formula = Some(Arc::new(constraints));
                entry.inputs = std::mem::take(&mut parser.inputs);
            }
            _ => {
                entry.formula = Some(Arc::new(parser.formula()?));
                entry.inputs = std::mem::take(&mut parser.inputs);
            }
        }
        parser.finish()?;
        entries.push(entry);
    }
    Ok(entries)
}

/// The entry for rows that all hold.
fn conjunction(scope: &mut Scope<'_>, lexer: &Lexer<'_>, rows: &[Range<usize>]) -> Result<Entry> {
    let (mut formulas, mut inputs) = (Vec::new(), Vec::new());
    for row in rows {
        scope.end_line();
        let mut parser = Parser::new(&lexer.part(row.clone()), scope)?;
        formulas.push(parser.formula()?);
        parser.finish()?;
        inputs.append(&mut parser.inputs);
    }
    Ok(Entry { formula: Some(Arc::new(Formula::and(formulas))), inputs, constraints: Vec::new() })
}

/// Reads the term in a ring of its own, which has the problem's variables and one for its value.
fn set_objective(problem: &mut Problem, key: Key, lexer: Lexer<'_>) -> Result<()> {
    let (value, mut own) = (problem.variables().len(), problem.clone());
    own.entries.clear();
    own.assumptions.clear();
    own.objective = None;
    own.variables.splice(value.., [OBJECTIVE.into()]);
    let graph = read_into(&mut own, lexer.text, [lexer], |scope, lexers| {
        let mut parser = Parser::new(&lexers[0], scope)?;
        let formula = Some(Arc::new(parser.graph(value)?));
        parser.finish()?;
        Ok(vec![Entry { formula, inputs: Vec::new(), constraints: Vec::new() }])
    })?;
    let graph = graph
        .into_iter()
        .find_map(|entry| entry.formula)
        .ok_or_else(|| Error::internal("no objective was read"))?;
    // Reading has assumed what holds of the circles of its angles.
    let graph = Arc::new(Formula::and([own.assumption(), Arc::unwrap_or_clone(graph)]));
    let angles = own.angles.split_off(problem.angles.len());
    if !angles.is_empty() {
        Problem { objective: None, ..problem.clone() }.check_new_angles(&angles)?;
    }
    let maximize = key == Key::Objective(true);
    problem.objective = Some(Objective { maximize, variables: own.variables, value, graph, angles });
    problem.notes = own.notes;
    Ok(())
}

/// Reads constants with commas between them.
pub(super) fn point(text: &str) -> Result<Vec<Rational>> {
    let lexer = Lexer::new(text, 0..text.len(), Dialect::Cad);
    let entries = read_into(&mut Problem::default(), text, [lexer], |scope, lexers| {
        let mut parser = Parser::new(&lexers[0], scope)?;
        parser.commas_separate_numbers = true;
        let inputs = parser.polynomials()?;
        parser.finish()?;
        if inputs.iter().any(|input| !input.numerator.is_constant()) {
            return Err(Error::invalid("the coordinates of a point must be rational numbers, as in 1/2,0"));
        }
        Ok(vec![Entry { formula: None, inputs, constraints: Vec::new() }])
    })?;
    Ok(entries.iter().flat_map(|entry| &entry.inputs).filter_map(|input| input.as_constant()).collect())
}

impl Problem {
    /// A problem with no formula yet, in variables such as `x < y < z`. The last is projected first.
    pub fn new(variables: &str) -> Result<Self> {
        let mut problem = Self::default();
        problem.set_variables(variables)?;
        Ok(problem)
    }

    /// Fixes the order of the variables, given as for [`new`](Self::new). All that occur free must be named.
    pub fn set_variables(&mut self, variables: &str) -> Result<()> {
        with_stack(|| self.declare(parse_names(variables)?))
    }

    pub(super) fn declare(&mut self, mut names: Vec<String>) -> Result<()> {
        let declared = names.len();
        let free = self.entries.iter().chain(&self.assumptions).flat_map(|entry| {
            let polys = entry.inputs.iter().filter(|_| entry.formula.is_none()).map(|input| &input.numerator);
            let polys = polys.chain(&entry.constraints).flat_map(|poly| poly.support());
            polys.chain(entry.formula.iter().flat_map(|formula| formula.free_variables()))
        });
        if let Some(name) = free
            .map(|variable| &self.variables[variable])
            .find(|name| !names.contains(name) && !self.is_on_circle(name))
        {
            return Err(Error::invalid(format!("the variable {} is missing from the order", quoted(name))));
        }
        let mut needed: Vec<_> = self.variables.iter().map(|name| self.is_on_circle(name)).collect();
        for entry in self.entries.iter().chain(&self.assumptions) {
            entry
                .inputs
                .iter()
                .flat_map(|input| input.numerator.support())
                .for_each(|variable| needed[variable] = true);
            for node in entry.formula.iter().flat_map(|formula| formula.nodes()) {
                if let Formula::Quantified(_, bound, _) = node {
                    bound.iter().for_each(|&variable| needed[variable] = true);
                }
            }
        }
        let kept =
            self.variables.iter().zip(needed).filter(|(name, needed)| *needed && !names.contains(name));
        names.extend(kept.map(|(name, _)| name.clone()).collect::<Vec<_>>());
        check_variable_count(names.len())?;
        if let Some((name, _)) = self.definitions.iter().find(|(name, _)| names.contains(name)) {
            return Err(Error::invalid(format!("{} is defined, so it is not a variable", quoted(name))));
        }
        let number: Vec<_> =
            self.variables.iter().map(|old| names.iter().position(|name| name == old)).collect();
        let to = |variable: usize| number[variable].unwrap_or_default();
        self.rename(names.len(), &to);
        self.booleans = self.booleans.iter().filter_map(|&variable| number[variable]).collect();
        (self.variables, self.declared) = (names, Some(declared));
        Ok(())
    }

    /// Adds a formula to the list, as a `formula:` line does. Definitions may come before it, with or
    /// without the key `define:`, and they hold in later text too.
    pub fn add_formula(&mut self, formula: &str) -> Result<()> {
        self.add_line(Key::Formula, formula)
    }

    /// Adds polynomials, with commas between them, whose signs are wanted.
    pub fn add_polynomials(&mut self, polynomials: &str) -> Result<()> {
        self.add_line(Key::Polynomials, polynomials)
    }

    /// Declares the equational constraint of the entry that was added last, in place of any before.
    /// A computation fails if the formula does not imply that it is zero.
    pub fn declare_constraint(&mut self, polynomial: &str) -> Result<()> {
        self.add_constraint(polynomial)?;
        if let Some(entry) = self.entries.last_mut() {
            entry.constraints.drain(..entry.constraints.len() - 1);
        }
        Ok(())
    }

    /// Declares one more constraint of the entry that was added last, as a `constraint:` line does.
    /// The entry's variety is then the common zeros of its constraints.
    pub fn add_constraint(&mut self, polynomial: &str) -> Result<()> {
        self.add_line(Key::Constraint, polynomial)
    }

    /// Makes the least value of `term` the objective, in place of any before, as a `minimize:` line does.
    pub fn minimize(&mut self, term: &str) -> Result<()> {
        self.add_line(Key::Objective(false), term)
    }

    /// Makes the greatest value of `term` the objective, in place of any before, as a `maximize:` line does.
    pub fn maximize(&mut self, term: &str) -> Result<()> {
        self.add_line(Key::Objective(true), term)
    }

    /// Names the variables, with commas between them, that the optimum is to be a function of.
    pub fn set_parameters(&mut self, names: &str) -> Result<()> {
        self.parameters = parse_names(names)?;
        Ok(())
    }

    fn add_line(&mut self, key: Key, text: &str) -> Result<()> {
        let text = decode(text.as_bytes())?;
        let is_answer = |lines: &Vec<Line>| match &lines[..] {
            [definitions @ .., last] if key == Key::Formula && last.key == key => {
                !definitions.is_empty() && definitions.iter().all(|line| line.key == Key::Define)
            }
            _ => false,
        };
        let whole = Line { key, at: 0, value: 0..text.len(), is_bare: true };
        with_stack(|| match key {
            Key::Objective(_) => set_objective(self, key, Lexer::new(&text, whole.value, Dialect::Cad)),
            _ => add(self, &text, &lines(&text).ok().filter(is_answer).unwrap_or_else(|| vec![whole])),
        })
    }

    /// Lets `name` stand for a polynomial in later text, so that large ones need not be printed and parsed.
    pub fn define(&mut self, name: &str, polynomial: &Polynomial) -> Result<()> {
        let token = Lexer::new(name, 0..name.len(), Dialect::Cad).next();
        let bad = (!token
            .is_ok_and(|token| token.kind == Kind::Name && token.name() == name && token.text == name))
        .then_some(name);
        let is_taken = |name: &&str| name.is_empty() || is_hidden(name);
        if let Some(name) = bad.or(polynomial.variables().iter().map(String::as_str).find(is_taken)) {
            return Err(Error::invalid(format!(
                "{} is not a name: start with a letter, and avoid keywords",
                quoted(name)
            )));
        }
        let defined = self.definitions.iter().flat_map(|(_, known)| known.given_variables());
        if self.variables.iter().chain(polynomial.variables()).chain(defined).any(|variable| variable == name)
        {
            return Err(Error::invalid(format!("{} is already the name of a variable", quoted(name))));
        }
        if let Some((known, _)) =
            self.definitions.iter().find(|(known, _)| polynomial.variables().contains(known))
        {
            return Err(Error::invalid(format!("{} is already the name of a polynomial", quoted(known))));
        }
        // A definition in text may rest on the one that this hides.
        if self.definitions.iter().all(|(_, known)| matches!(known, Definition::Polynomial(_))) {
            self.definitions.retain(|(known, _)| known != name);
        }
        self.definitions.push((name.into(), Definition::Polynomial(Arc::new(polynomial.clone()))));
        Ok(())
    }
}
