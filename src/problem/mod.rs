//! What is asked: variables, formulae, constraints and options.

mod angle;
mod asked;
mod assumptions;
mod axes;
mod builder;
mod cases;
mod circles;
mod circuit;
mod definition;
mod elimination;
mod expand;
mod formula;
pub(crate) mod names;
mod objective;
mod options;
mod point;
mod polynomial;
mod radical;
pub(crate) mod text;
pub(crate) mod tree;

use std::sync::Arc;

use rustc_hash::FxHashSet;

pub(crate) use angle::{Angle, End, Sector, bounded_angles, circle_names, multiple_angle, word_for_pi};
pub(crate) use asked::Asked;
pub(crate) use builder::{Builder, Fraction, MAX_DEGREE, MAX_INPUT_BYTES, check_variable_count};
pub(crate) use cases::{Case, Limit, Solution};
pub(crate) use circuit::{Circuit, Gate, Wire};
pub(crate) use definition::{Body, Definition};
pub use elimination::{Elimination, Form};
pub(crate) use formula::{Atom, Formula, Quantifier, Relation, RootOf};
pub(crate) use objective::Objective;
pub use options::{Constraints, Invariance, Method, Options, OrderHeuristic, Projection, Shard};
pub use point::Point;
pub use polynomial::Polynomial;
pub(crate) use radical::{Nested, Radical, Surd, square_part};

use crate::algebra::Poly;

/// Variables, and a list of formulae or polynomials in them. The problem is true where some formula is,
/// or everywhere if it has none.
///
/// A call that fails leaves the problem as it was. The default problem has no variables yet: they
/// come with the formulae, and the engine chooses their order.
#[derive(Clone, Debug, Default)]
pub struct Problem {
    /// Bound variables too. The hidden ones come last.
    pub(crate) variables: Vec<String>,
    /// How many of the first variables were declared, if an order was given.
    pub(crate) declared: Option<usize>,
    pub(crate) entries: Vec<Entry>,
    /// Formulae that are all taken to hold.
    pub(crate) assumptions: Vec<Entry>,
    /// A definition may use those before it, and hides an earlier one of its name.
    pub(crate) definitions: Vec<(String, Definition)>,
    /// Variables that stand for truth values, and are true when positive.
    pub(crate) booleans: Vec<usize>,
    pub(crate) angles: Vec<Angle>,
    pub(crate) written: Written,
    pub(crate) notes: Vec<String>,
    pub(crate) objective: Option<Objective>,
    /// The free variables that an optimum is a function of.
    pub(crate) parameters: Vec<String>,
    pub(crate) source: Option<asked::Source>,
}

/// How the text used each name. The formulae may not show it, since constants are folded.
#[derive(Clone, Debug, Default)]
pub(crate) struct Written {
    pub bound: FxHashSet<String>,
    pub free: FxHashSet<String>,
}

/// One `formula:` or `polynomials:` line, with its `constraint:` lines.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub formula: Option<Arc<Formula>>,
    /// Left side minus right side of each relation, as written.
    pub inputs: Vec<Fraction>,
    pub constraints: Vec<Arc<Poly>>,
}

impl Entry {
    /// The entry of a formula that was not read, whose inputs are the polynomials of its atoms.
    pub fn of(formula: Formula) -> Self {
        let input = |atom: &Atom| Fraction { numerator: atom.poly.clone(), denominator: 1.into() };
        let inputs = formula.atoms().map(input).collect();
        Self { formula: Some(Arc::new(formula)), inputs, constraints: Vec::new() }
    }

    /// The entry in a ring of `variables` variables, with each variable `v` as `to(v)`.
    pub fn renamed(&self, variables: usize, to: &impl Fn(usize) -> usize) -> Self {
        let rename = |poly: &Arc<Poly>| Arc::new(poly.renamed(variables, to));
        let input = |input: &Fraction| Fraction {
            numerator: rename(&input.numerator),
            denominator: input.denominator.clone(),
        };
        Self {
            formula: self.formula.as_ref().map(|formula| Arc::new(formula.renamed(variables, to))),
            inputs: self.inputs.iter().map(input).collect(),
            constraints: self.constraints.iter().map(rename).collect(),
        }
    }
}

impl Problem {
    /// The problem of one formula, in a ring of these variables.
    pub(crate) fn of(formula: Formula, variables: &[String]) -> Self {
        Self { variables: variables.to_vec(), entries: vec![Entry::of(formula)], ..Self::default() }
    }

    /// The problem of these entries, with the order of its variables declared.
    pub(crate) fn in_order(variables: Vec<String>, entries: Vec<Entry>) -> Self {
        Self { declared: Some(variables.len()), variables, entries, ..Self::default() }
    }

    /// The variables as declared, lowest first, or else in order of appearance. A point that is passed
    /// in has its coordinates in this order.
    pub fn variables(&self) -> &[String] {
        let hidden = self.variables.iter().rev().take_while(|name| names::is_hidden(name)).count();
        &self.variables[..self.variables.len() - hidden]
    }

    /// The distinct input polynomials (left side minus right side, with denominators cleared) in order
    /// of first appearance. A cell's signs are in this order, unless the problem has quantifiers: see
    /// [`Stream::polynomials`](crate::Stream::polynomials).
    pub fn polynomials(&self) -> Vec<Polynomial> {
        let problem = self.conjoined();
        distinct_inputs(&problem.entries).map(|poly| Polynomial::from_poly(poly, self.variables())).collect()
    }

    /// What the reader passed over or had to interpret, and what is legal but likely to be a slip.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The variables that an optimum is a function of.
    pub fn parameters(&self) -> &[String] {
        &self.parameters
    }

    /// Whether variable number `variable` stands for an SMT-LIB `Bool`, which is true when positive.
    pub fn is_boolean(&self, variable: usize) -> bool {
        self.booleans.contains(&variable)
    }

    /// Moves the entries and assumptions into a ring of `variables` variables, with each variable `v` as `to(v)`.
    pub(crate) fn rename(&mut self, variables: usize, to: &impl Fn(usize) -> usize) {
        // All or none, since a limit may stop it half way.
        let all = |entries: &[Entry]| entries.iter().map(|entry| entry.renamed(variables, to)).collect();
        (self.entries, self.assumptions) = (all(&self.entries), all(&self.assumptions));
    }

    /// Restores the order of the variables after some were appended.
    fn put_hidden_last(&mut self) {
        let mut order: Vec<_> = (0..self.variables.len()).collect();
        order.sort_by_key(|&variable| names::is_hidden(&self.variables[variable]));
        if !order.is_sorted() {
            let mut number = vec![0; order.len()];
            order.iter().enumerate().for_each(|(new, &old)| number[old] = new);
            self.rename(order.len(), &|old| number[old]);
            self.variables.sort_by_key(|name| names::is_hidden(name));
        }
    }

    /// The variables of the space in which `formula`, in this problem's ring, is a set: all but those that are
    /// bound somewhere and free nowhere.
    pub(crate) fn unbound_variables(&self, formula: &Formula) -> Vec<usize> {
        let is_dummy = |name: &String| self.written.bound.contains(name) && !self.written.free.contains(name);
        let mut is_bound: Vec<bool> = self.variables.iter().map(is_dummy).collect();
        for node in formula.nodes() {
            if let Formula::Quantified(_, bound, _) = node {
                for &variable in bound {
                    is_bound[variable] = true;
                }
            }
        }
        for variable in formula.free_variables() {
            is_bound[variable] = false;
        }
        (0..self.variables().len()).filter(|&variable| !is_bound[variable]).collect()
    }

    pub(crate) fn is_signs_only(&self) -> bool {
        self.entries.iter().all(|entry| entry.formula.is_none())
    }

    /// The disjunction of the formulae, and the assumptions.
    pub(crate) fn formula(&self) -> Formula {
        let formulas: Vec<_> =
            self.entries.iter().filter_map(|entry| entry.formula.as_deref().cloned()).collect();
        let any = if formulas.is_empty() { Formula::Const(true) } else { Formula::or(formulas) };
        if self.assumptions.is_empty() { any } else { Formula::and([any, self.assumption()]) }
    }
}

pub(crate) fn distinct_inputs(entries: &[Entry]) -> impl Iterator<Item = &Arc<Poly>> {
    let mut seen = FxHashSet::default();
    entries
        .iter()
        .flat_map(|entry| &entry.inputs)
        .filter(move |&input| seen.insert(input))
        .map(|input| &input.numerator)
}
