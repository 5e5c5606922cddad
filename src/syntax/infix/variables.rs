//! What the names in a text stand for, and which of them join the problem as variables.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::super::lexer::{Dialect, Known, Lexer};
use super::super::source::{self, quoted};
use super::super::spelling::split;
use super::super::token::{Kind, Token};
use super::super::words::{self, CONSTANTS};
use crate::algebra::Poly;
use crate::control::with_stack;
use crate::error::{Error, Result};
use crate::problem::{Angle, Body, Builder, Definition, Entry, Problem, check_variable_count, circle_names};
use crate::rewrite::Constants;
use crate::rewrite::angles::Circle;

/// Marks in a text that show it to come from a computer algebra system.
#[rustfmt::skip]
const FOREIGN_MARKS: [&str; 16] = [
    "**", "==", "&", "||", "<>", ":=", ".^", "Abs", "Eq(", "Ne(", "Pow", "Rational(", "S(", "olve", "imize", "Reduce",
];

/// What must be known of a text before it is read, and shows only as it is. If a reading changes this, the text is
/// read again.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Plan {
    /// How many parts each angle has, by its name.
    pub parts: BTreeMap<String, u32>,
    /// Whether a quantifier makes `pi` a variable.
    pub binds_pi: bool,
    pub constants: Constants,
}

impl Plan {
    /// A free angle keeps at least the parts that it has.
    pub fn of(problem: &Problem) -> Self {
        let mut plan = Self::default();
        for angle in problem.all_angles().filter(|angle| angle.is_free) {
            let parts = plan.parts.entry(angle.name.clone()).or_default();
            *parts = angle.parts.max(*parts);
        }
        plan
    }
}

/// The names of one text: the problem's variables, and then each new name. Spare variables follow them.
pub(super) struct Names {
    pub list: Vec<String>,
    numbers: FxHashMap<String, usize>,
    known: Rc<Known>,
    /// For each defined name, its places among the problem's definitions, in ascending order.
    places: FxHashMap<String, Vec<usize>>,
    /// The definitions that the text uses, directly or not, by their places.
    reached: FxHashMap<usize, Definition>,
    /// Each name in an index, with the name that has that index.
    indices: FxHashSet<(String, String)>,
    /// The variable for π, if the text may have angles. No formula keeps it.
    pub pi: Option<usize>,
    /// The first place in the text where π may be used.
    pi_at: Option<usize>,
    circles: Vec<Circle>,
    /// The problem's angles, and the variables for their cosines and sines.
    angles: Vec<Angle>,
    coordinates: FxHashSet<usize>,
    /// How many variables the problem had, and how many of those were declared, if an order was given.
    pub old: usize,
    declared: Option<usize>,
}

/// A free occurrence of a variable.
#[derive(Clone, Copy)]
pub(super) struct Use {
    pub variable: usize,
    pub at: usize,
    /// A name in quotes, or in a polynomial that was given by its terms, is no slip.
    pub is_quoted: bool,
    /// In the body of a defined function, the argument that brought it there.
    pub argument: Option<usize>,
}

/// What a reading of the text has found out.
#[derive(Default)]
pub(super) struct Findings {
    pub uses: Vec<Use>,
    pub bound: FxHashSet<usize>,
    /// The variables of polynomials in calls such as `root` and `hurwitz`, which bind them too.
    pub indeterminates: Vec<usize>,
    /// Those that a quantifier binds which reaches less far than usual, with where such a one ends.
    pub narrowly_bound: Vec<(usize, &'static str)>,
    /// Those that a command such as `Reduce` solves for.
    pub unknowns: Vec<usize>,
    /// Whether a power takes an odd root of a term that may be negative.
    pub has_odd_root: bool,
    /// Whether a quantifier is in Lean's notation, and whether a term has points where it is undefined.
    pub has_lean_binder: bool,
    pub has_partial_term: bool,
    pub angles: Vec<Angle>,
    pub notes: Vec<String>,
}

impl Names {
    /// Looks ahead for names, since the ring must be known before any arithmetic.
    pub fn new(problem: &Problem, known: Rc<Known>, parts: &[Lexer<'_>], plan: &Plan) -> Result<Self> {
        let list = problem.variables().to_vec();
        let mut places = FxHashMap::<_, Vec<_>>::default();
        for (place, (name, _)) in problem.definitions.iter().enumerate() {
            places.entry(name.clone()).or_default().push(place);
        }
        let mut names = Self {
            numbers: list.iter().cloned().zip(0..).collect(),
            old: list.len(),
            list,
            known,
            places,
            reached: FxHashMap::default(),
            indices: FxHashSet::default(),
            pi: None,
            pi_at: None,
            circles: Vec::new(),
            angles: problem.all_angles().cloned().collect(),
            coordinates: FxHashSet::default(),
            declared: problem.declared,
        };
        for lexer in parts {
            names.scan(problem, lexer.clone(), usize::MAX, 0)?;
        }
        if names.pi_at.is_some() || !names.angles.is_empty() {
            names.add_circles(plan)?;
        }
        Ok(names)
    }

    fn add_circles(&mut self, plan: &Plan) -> Result<()> {
        let pi = self.list.len();
        self.list.push("π".into());
        self.pi = Some(pi);
        for name in self.angles.iter().flat_map(Angle::circle_names).collect::<Vec<_>>() {
            self.add(&name)?;
            self.coordinates.insert(self.numbers[&name]);
        }
        for (name, &parts) in &plan.parts {
            let Some(angle) = self.number(name) else { continue };
            let names = circle_names(name, parts);
            for own in &names {
                if self.number(own).is_some_and(|variable| !self.coordinates.contains(&variable)) {
                    return Err(Error::invalid(format!(
                        "{} is both a term and the name of a variable",
                        quoted(own)
                    )));
                }
                self.add(own)?;
                self.coordinates.insert(self.numbers[own]);
            }
            let [cosine, sine] = names.map(|own| self.numbers[&own]);
            self.circles.push(Circle { angle, parts, cosine, sine, pi });
        }
        check_variable_count(self.list.len())
    }

    pub fn circle(&self, angle: usize) -> Option<Circle> {
        self.circles.iter().copied().find(|circle| circle.angle == angle)
    }

    /// What earlier texts made of this variable as a free angle.
    pub fn known_angles(&self, variable: usize) -> impl Iterator<Item = &Angle> {
        self.angles.iter().filter(move |angle| angle.is_free && angle.name == self.list[variable])
    }

    /// Whether the variable stands for π, a cosine or a sine.
    pub fn is_reserved(&self, variable: usize) -> bool {
        self.pi == Some(variable) || self.coordinates.contains(&variable)
    }

    /// Fails if π is left in an entry, or a list of polynomials has a sine. Relations with angles give no inputs.
    pub fn check_reserved(&self, entries: &mut [Entry], text: &str) -> Result<()> {
        let Some(pi) = self.pi else { return Ok(()) };
        let refusal = |message: String| Err(source::error(text, self.pi_at.unwrap_or_default(), message));
        for Entry { formula, inputs, constraints } in entries {
            let is_plain = |poly: &Poly| !poly.support().any(|variable| self.is_reserved(variable));
            if formula.is_some() {
                inputs.retain(|input| is_plain(&input.numerator));
            }
            let mut listed = inputs.iter().map(|input| &input.numerator).chain(&*constraints);
            let atoms = formula.iter().flat_map(|formula| formula.atoms()).map(|atom| &atom.poly);
            if atoms.chain(listed.clone()).any(|poly| poly.degree(pi) > 0) {
                let why = words::why_no_variable("pi").unwrap_or_default();
                return refusal(format!("`pi` {why}, or declare it as a variable"));
            }
            if !listed.all(|poly| is_plain(poly)) {
                return refusal(
                    "this must be a polynomial; sines and cosines can stand in a relation".into(),
                );
            }
        }
        Ok(())
    }

    /// Adds the names of a text that the first `horizon` definitions hold for, and that is `depth` definitions deep.
    fn scan(&mut self, problem: &Problem, mut lexer: Lexer<'_>, horizon: usize, depth: usize) -> Result<()> {
        // The parser reports a bad token, once it has found nothing wrong before it.
        while let Some(token) = lexer.next().ok().filter(|token| token.kind != Kind::End) {
            if token.kind != Kind::Name {
                continue;
            }
            let name = token.name();
            if lexer.parameters.iter().any(|parameter| *parameter == name) {
                continue;
            }
            let placed = |error| source::place(lexer.text, token.at, error);
            if CONSTANTS.contains(&&*name) || words::ratio(&name).is_some() {
                self.pi_at.get_or_insert(token.at);
            }
            self.note_indices(token, lexer.parameters).map_err(placed)?;
            let Some(place) = self.place(&name, horizon) else {
                if !lexer.rest().starts_with(['(', '[']) || words::function(&token.word()).is_none() {
                    self.add(&name).map_err(placed)?;
                }
                continue;
            };
            let definition = &problem.definitions[place].1;
            if self.reached.insert(place, definition.clone()).is_some() {
                continue;
            }
            for variable in definition.given_variables() {
                self.add(variable).map_err(placed)?;
            }
            if let Definition::Text(body) = definition {
                Builder::check_nesting(depth).map_err(placed)?;
                let earlier = self.pi_at;
                with_stack(|| self.scan(problem, self.lexer(body), place, depth + 1))?;
                // The body may be in another text.
                self.pi_at = earlier.or(self.pi_at.and(Some(token.at)));
            }
        }
        Ok(())
    }

    fn add(&mut self, name: &str) -> Result<()> {
        if !self.numbers.contains_key(name) {
            self.numbers.insert(name.into(), self.list.len());
            self.list.push(name.into());
        }
        check_variable_count(self.list.len())
    }

    /// A name with an index is a variable of its own, so neither part of it may have a value.
    fn note_indices(&mut self, token: Token<'_>, parameters: &[String]) -> Result<()> {
        let Some((stem, _)) = token.text.split_once('[').filter(|_| token.text.ends_with(']')) else {
            return Ok(());
        };
        let is_parameter = |name: &str| parameters.iter().any(|parameter| parameter == name);
        if is_parameter(stem) {
            return Err(Error::invalid(format!("{} is a parameter, and has no parts", quoted(stem))));
        }
        for index in token.named_indices() {
            if is_parameter(index) || self.is_defined(index) {
                return Err(varying_index(index, token.text));
            }
            self.indices.insert((index.into(), token.name().into()));
        }
        Ok(())
    }

    pub fn number(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.places.contains_key(name)
    }

    fn place(&self, name: &str, horizon: usize) -> Option<usize> {
        self.places.get(name)?.iter().copied().rfind(|&place| place < horizon)
    }

    /// The last definition of this name among the first `horizon`, with its place.
    pub fn definition(&self, name: &str, horizon: usize) -> Option<(usize, &Definition)> {
        let place = self.place(name, horizon)?;
        Some((place, self.reached.get(&place)?))
    }

    pub fn lexer<'b>(&self, body: &'b Body) -> Lexer<'b> {
        let dialect = if body.is_latex { Dialect::Latex } else { Dialect::Cad };
        let mut lexer = Lexer::new(&body.text, body.range.clone(), dialect);
        lexer.parameters = &body.parameters;
        lexer.for_formula(&self.known)
    }

    fn is_declared(&self, variable: usize) -> bool {
        variable < self.declared.unwrap_or(self.old)
    }

    /// The names that are variables of the problem from now on, in their order. Fails for a free one that may not be.
    pub fn kept(&self, found: &mut Findings, entries: &[Entry], text: &str) -> Result<Vec<usize>> {
        let mut free = FxHashSet::default();
        found.uses.retain(|used| free.insert(used.variable));
        let inputs = entries.iter().flat_map(|entry| &entry.inputs);
        found.bound.extend(inputs.flat_map(|input| input.numerator.support()));
        let is_kept = |variable: &usize| {
            *variable < self.old || free.contains(variable) || found.bound.contains(variable)
        };
        let mut kept: Vec<_> = (0..self.list.len()).filter(is_kept).collect();
        let varying = self.indices.iter().filter(|(index, _)| self.number(index).is_some());
        if let Some((index, name)) = varying.min() {
            let at =
                found.uses.iter().find(|used| self.list[used.variable] == *name).map_or(0, |used| used.at);
            return Err(source::place(text, at, varying_index(index, name)));
        }
        let others: Vec<_> =
            kept[..self.declared.unwrap_or(kept.len())].iter().map(|&at| self.list[at].clone()).collect();
        for used in &found.uses {
            let name = &self.list[used.variable];
            if !self.is_declared(used.variable) && !self.is_reserved(used.variable) {
                self.check_new(name, used.is_quoted, &others)
                    .map_err(|error| source::place(text, used.at, error))?;
                if !used.is_quoted {
                    found.notes.extend(likely_product(name, &others));
                    if name == "gamma" && [":=", "<>"].iter().any(|mark| text.contains(mark)) {
                        found.notes.push("`gamma` is read as a variable, and not as Maple's constant".into());
                    }
                }
            }
            if let Some((_, reach)) = found.narrowly_bound.iter().find(|(bound, _)| *bound == used.variable) {
                found.notes.push(format!("{} is also free: {reach}", quoted(name)));
            }
        }
        found.note_other_meanings(text);
        kept[self.old..]
            .sort_by_key(|variable| found.unknowns.iter().position(|unknown| unknown == variable));
        Ok(kept)
    }

    /// Whether an undeclared name that occurs free may become a variable.
    fn check_new(&self, name: &str, is_quoted: bool, others: &[String]) -> Result<()> {
        let shown = quoted(name);
        let message = if let Some(factors) = split(name, others).filter(|_| !is_quoted) {
            let fix =
                if self.declared.is_some() { "add it to the variables" } else { "declare the variables" };
            format!("{shown} is ambiguous: write {} for the product, or {fix}", factors.join("*"))
        } else if let Some(why) = words::why_no_variable(name).filter(|_| !is_quoted) {
            format!("{shown} {why}, or declare it as a variable")
        } else if self.declared.is_some() {
            format!("{shown} is not a declared variable; the variables are {}", others.join(", "))
        } else {
            return Ok(());
        };
        Err(Error::invalid(message))
    }
}

impl Findings {
    /// Notes the terms that mean something else in the system that the text comes from.
    fn note_other_meanings(&mut self, text: &str) {
        let has_mathematica_call = || {
            text.as_bytes()
                .windows(4)
                .any(|four| four[3] == b'[' && four[..3].iter().all(u8::is_ascii_alphabetic))
        };
        if self.has_odd_root
            && (FOREIGN_MARKS.iter().any(|mark| text.contains(mark)) || has_mathematica_call())
        {
            self.notes.push(
                "an odd root of a negative number is the real one here, where SymPy, Mathematica and Maple take the \
                 principal one, which is not real; add that the radicand is at least 0"
                    .into(),
            );
        }
        if self.has_lean_binder && self.has_partial_term {
            self.notes.push(
                "a relation is false where it divides by zero or has no real root, though Lean gives such terms a value"
                    .into(),
            );
        }
    }
}

fn varying_index(index: &str, name: &str) -> Error {
    Error::invalid(format!(
        "{} is not a fixed label, so {} is no name; an index must be a whole number, or a word with no other use",
        quoted(index),
        quoted(name)
    ))
}

/// A note on a name such as the `ax` of `ax^2 + bx + c`: a letter joined to variables, or to what others end in.
fn likely_product(name: &str, others: &[String]) -> Option<String> {
    let letters: Vec<_> = name.chars().map(String::from).collect();
    if !(2..=3).contains(&letters.len())
        || !name.chars().all(char::is_alphabetic)
        || words::GREEK.contains(&name)
    {
        return None;
    }
    let unknown = letters.iter().filter(|letter| !others.contains(letter)).count();
    let shares_end =
        |other: &String| other != name && other.chars().count() == 2 && other.ends_with(&letters[1]);
    (unknown == 1 || (letters.len() == 2 && others.iter().any(shares_end))).then(|| {
        format!(
            "{} is read as one variable; write {} for the product, or declare the variables",
            quoted(name),
            letters.join("*")
        )
    })
}
