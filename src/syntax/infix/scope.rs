//! Reading a text into a problem, and what the parsers of its parts share.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::super::lexer::{Known, Lexer};
use super::super::source::quoted;
use super::value::Value;
use super::variables::{Findings, Names, Plan, Use};
use crate::error::Result;
use crate::problem::names::hidden_name;
use crate::problem::{Builder, Entry, Formula, Fraction, Problem, check_variable_count};
use crate::rewrite::Term;

const MAX_NOTES: usize = 20;

/// What a use of a definition gave, with what reading it found.
pub(super) struct Expansion {
    pub value: Value,
    pub uses: Vec<Use>,
    pub bound: FxHashSet<usize>,
    pub inputs: Vec<Fraction>,
}

pub(in crate::syntax) struct Scope<'s> {
    pub builder: &'s mut Builder,
    pub(super) names: &'s Names,
    pub(super) plan: &'s mut Plan,
    pub(super) found: Findings,
    /// Whether the text's formulae are alternatives to one that the problem has.
    pub is_alternative: bool,
    /// By the number of the definition, and its arguments.
    pub(super) expansions: FxHashMap<(usize, Vec<Term>), Rc<Expansion>>,
}

/// Reads the parts of `text` with `read`, adds their new variables and notes to `problem`, and gives the
/// entries in its ring. What holds of the circles of its free angles is assumed. On failure nothing changes.
pub(in crate::syntax) fn read_into<'a>(
    problem: &mut Problem,
    text: &'a str,
    parts: impl IntoIterator<Item = Lexer<'a>>,
    read: impl Fn(&mut Scope<'_>, &[Lexer<'a>]) -> Result<Vec<Entry>>,
) -> Result<Vec<Entry>> {
    let known = Known::of(problem);
    let parts: Vec<_> = parts.into_iter().map(|lexer| lexer.for_formula(&known)).collect();
    let mut plan = Plan::of(problem);
    let (names, (mut entries, circles, mut found, ring)) = loop {
        let (names, before) = (Names::new(problem, known.clone(), &parts, &plan)?, plan.clone());
        let outcome = Builder::with_spare(names.list.len(), |builder| {
            let (found, expansions) = Default::default();
            let mut scope =
                Scope { builder, names: &names, plan: &mut plan, found, expansions, is_alternative: false };
            let mut entries = read(&mut scope, &parts)?;
            let circles = scope.free_angles(text, &mut entries)?;
            Ok((entries, circles, scope.found, builder.variables()))
        });
        if plan == before {
            break (names, outcome?);
        }
    };
    let own = entries.len();
    entries.extend(circles);
    names.check_reserved(&mut entries, text)?;
    problem.check_new_angles(&found.angles)?;
    let name = |variable: &usize| names.list.get(*variable).cloned();
    let bound_names: Vec<_> = found.bound.iter().chain(&found.indeterminates).filter_map(name).collect();
    let free_names: Vec<_> = found.uses.iter().filter_map(|used| name(&used.variable)).collect();
    let kept = names.kept(&mut found, &entries, text)?;

    let bound = entries.iter().flat_map(|entry| &entry.formula).flat_map(|formula| formula.nodes());
    let bound =
        bound.flat_map(|node| if let Formula::Quantified(_, bound, _) = node { &bound[..] } else { &[] });
    let hidden = bound.map(|variable| (variable + 1).saturating_sub(names.list.len())).max().unwrap_or(0);
    let hidden = hidden.max(problem.variables.len() - names.old);
    let count = kept.len() + hidden;
    check_variable_count(count)?;
    if count != ring || kept.len() != names.list.len() || !kept.is_sorted() {
        let mut number: Vec<_> =
            (0..ring).map(|variable| (variable + kept.len()).saturating_sub(names.list.len())).collect();
        kept.iter().enumerate().for_each(|(new, &variable)| number[variable] = new);
        entries = entries.iter().map(|entry| entry.renamed(count, &|variable| number[variable])).collect();
    }
    // The problem changes only after the last checkpoint.
    if count > problem.variables.len() {
        let to = |variable| if variable < names.old { variable } else { variable - names.old + kept.len() };
        problem.rename(count, &to);
    }
    let visible = kept.iter().map(|&variable| names.list[variable].clone());
    problem.variables = visible.chain((0..hidden).map(hidden_name)).collect();
    problem.assumptions.extend(entries.drain(own..));
    problem.written.bound.extend(bound_names);
    problem.written.free.extend(free_names);
    problem.angles.append(&mut found.angles);
    for note in found.notes {
        if problem.notes.len() < MAX_NOTES && !problem.notes.contains(&note) {
            problem.notes.push(note);
        }
    }
    Ok(entries)
}

impl Scope<'_> {
    pub fn variable(&self, name: &str) -> Option<usize> {
        self.names.number(name)
    }

    pub fn name(&self, variable: usize) -> &str {
        &self.names.list[variable]
    }

    pub fn note(&mut self, note: String) {
        if self.found.notes.len() < MAX_NOTES && !self.found.notes.contains(&note) {
            self.found.notes.push(note);
        }
    }

    pub(super) fn note_use(&mut self, variable: usize, at: usize, is_quoted: bool) {
        self.found.uses.push(Use { variable, at, is_quoted, argument: None });
    }

    pub fn mark(&self) -> usize {
        self.found.uses.len()
    }

    /// The uses of `variable` since `mark` are not free after all. Says whether there were any.
    pub fn release(&mut self, variable: usize, mark: usize) -> bool {
        self.found.uses.extract_if(mark.., |used| used.variable == variable).count() > 0
    }

    /// As [`release`](Self::release), for a quantifier, whose variable becomes one of the problem's.
    pub fn bind(&mut self, variable: usize, mark: usize) {
        self.found.bound.insert(variable);
        if !self.release(variable, mark) {
            self.note(format!(
                "{} is quantified, but the formula after its quantifier lacks it",
                quoted(self.name(variable))
            ));
        }
    }

    pub fn note_narrow_binding(&mut self, variables: &[usize]) {
        let reach = "a quantifier in brackets, as in (∃x)[...], reaches over the next pair only";
        self.found.narrowly_bound.extend(variables.iter().map(|&variable| (variable, reach)));
    }

    /// The quantifiers so far end here, with their line.
    pub fn end_line(&mut self) {
        let reach = "a quantifier ends with its line, unless the next is indented and starts with `and`";
        for &variable in &self.found.bound {
            if !self.found.narrowly_bound.contains(&(variable, reach)) {
                self.found.narrowly_bound.push((variable, reach));
            }
        }
    }

    /// Puts `variable` after the other new ones.
    pub fn solve_for(&mut self, variable: usize) {
        self.found.unknowns.push(variable);
    }
}
