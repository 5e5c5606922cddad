//! Writing formulae of several rings as one SMT-LIB script, in which variables of one name are the same.

use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};

use crate::algebra::Sign;
use crate::control::with_stack;
use crate::problem::{Atom, Formula, Quantifier, Relation, RootOf};
use crate::syntax::{smtlib_formula, smtlib_names, smtlib_polynomial, smtlib_symbol};

/// The names of our own definitions have this, and so no variable's may.
const OURS: &str = "root-";

#[derive(Default)]
pub(super) struct Text {
    /// By the problem's name, the name in the script.
    names: IndexMap<String, String>,
    taken: IndexSet<String>,
    /// The degree and the number of each root that a formula has named.
    roots: BTreeSet<(usize, u32)>,
}

impl Text {
    /// Variables get their own names, if those are symbols and are not among the `reserved`.
    pub fn new<'a>(reserved: &[&str], variables: impl IntoIterator<Item = &'a String>) -> Self {
        let mut text = Self { taken: reserved.iter().map(|&name| name.into()).collect(), ..Self::default() };
        for variable in variables {
            if !text.names.contains_key(variable) {
                let name = text.fresh(variable);
                text.names.insert(variable.clone(), name);
            }
        }
        text
    }

    /// A name that nothing has yet, as near to `wanted` as may be.
    pub fn fresh(&mut self, wanted: &str) -> String {
        let mut name = smtlib_names(&[wanted.replace(OURS, "root_")]).swap_remove(0);
        while !self.taken.insert(name.clone()) {
            name.push('_');
        }
        name
    }

    /// Enters a variable that is none of the problem's, whatever its name. Gives what it is known by here.
    pub fn alias(&mut self, wanted: &str) -> String {
        let key = format!("\0{wanted}");
        let name = self.fresh(wanted);
        self.names.insert(key.clone(), name);
        key
    }

    /// The script's name for a variable of the problem, without any bars.
    pub fn name(&self, variable: &str) -> Option<&String> {
        self.names.get(variable)
    }

    /// The symbol of each variable of a ring.
    pub fn symbols(&self, variables: &[String]) -> Vec<String> {
        variables.iter().map(|variable| smtlib_symbol(self.name(variable).unwrap_or(variable))).collect()
    }

    /// `symbols` has a real term for each variable, which must be a symbol if the formula binds it.
    pub fn term(&mut self, formula: &Formula, symbols: &[String]) -> String {
        let mut parts = formula.children().iter().map(|part| with_stack(|| self.term(part, symbols)));
        match formula {
            Formula::And(_) => apply("and", parts),
            Formula::Or(_) => apply("or", parts),
            Formula::Quantified(quantifier, bound, _) => {
                let word = if *quantifier == Quantifier::Exists { "exists" } else { "forall" };
                quantified(
                    word,
                    bound.iter().map(|&variable| &symbols[variable]),
                    parts.next().unwrap_or_default(),
                )
            }
            Formula::Atom(atom @ Atom { root: Some(root), .. }) => self.comparison(atom, *root, symbols),
            _ => smtlib_formula(formula, &|variable| symbols[variable].clone()),
        }
    }

    /// Compares a variable with a numbered root, by way of the [definitions](Self::definitions).
    fn comparison(&mut self, atom: &Atom, root: RootOf, symbols: &[String]) -> String {
        let degree = atom.poly.degree(root.variable);
        self.roots.extend((1..=root.ordinal.get()).map(|number| (degree, number)));
        let coefficients = atom.poly.coefficients(root.variable);
        let coefficients = coefficients.iter().map(|poly| smtlib_polynomial(poly, &|at| symbols[at].clone()));
        let arguments = coefficients.chain([symbols[root.variable].clone()]).collect::<Vec<_>>().join(" ");
        let relation: Relation = if root.if_missing { atom.relation.negated() } else { atom.relation };
        let sides = [(Sign::Negative, "below"), (Sign::Zero, "at"), (Sign::Positive, "above")];
        let sides = sides.into_iter().filter(|&(sign, _)| relation.holds(sign));
        let holds = apply(
            "or",
            sides.map(|(_, side)| format!("({side}-root-{}-of-{degree} {arguments})", root.ordinal.get())),
        );
        if root.if_missing { format!("(not {holds})") } else { holds }
    }

    /// What the comparisons with roots stand for. Each takes the coefficients, from the constant one up, and a
    /// value. All are false of the zero polynomial, and of one with too few distinct real roots.
    pub fn definitions(&self) -> String {
        let mut text = String::new();
        for &(degree, number) in &self.roots {
            let names: Vec<_> = (0..=degree).map(|power| format!("c{power}")).collect();
            let parameters = binders(names.iter().chain([&"x".into()]));
            let at = |x: &str| {
                names[..degree]
                    .iter()
                    .rfold(names[degree].clone(), |rest, c| format!("(+ {c} (* {x} {rest}))"))
            };
            let passed = |number: u32, x: &str| match number {
                0 => "true".into(),
                _ => format!("(past-root-{number}-of-{degree} {} {x})", names.join(" ")),
            };
            let is_polynomial = apply("or", names.iter().map(|name| format!("(distinct {name} 0)")));
            let reached = format!("(and (= {} 0) {})", at("x"), passed(number - 1, "x"));
            let mut define = |name: &str, body: String| {
                text += &format!("(define-fun {name}-root-{number}-of-{degree} {parameters} Bool {body})\n");
            };
            if degree == 1 {
                for (name, relation) in [("below", "<"), ("at", "="), ("above", ">")] {
                    define(name, format!("(and (distinct c1 0) ({relation} (* c1 {}) 0))", at("x")));
                }
                continue;
            }
            let is_root =
                format!("(and (< root-r x) (= {} 0) {})", at("root-r"), passed(number - 1, "root-r"));
            define("past", format!("(exists ((root-r Real)) {is_root})"));
            let is_past = passed(number, "x");
            let exists = format!("(exists ((root-s Real)) {})", passed(number, "root-s"));
            define("below", format!("(and {is_polynomial} {exists} (not {is_past}) (not {reached}))"));
            define("at", format!("(and {is_polynomial} {reached} (not {is_past}))"));
            define("above", format!("(and {is_polynomial} {is_past})"));
        }
        text
    }
}

/// `and` or `or` of any number of parts.
pub(super) fn apply(operator: &str, parts: impl IntoIterator<Item = String>) -> String {
    let mut parts = Vec::from_iter(parts);
    match parts.len() {
        0 => (operator == "and").to_string(),
        1 => parts.swap_remove(0),
        _ => format!("({operator} {})", parts.join(" ")),
    }
}

pub(super) fn binders<'a>(symbols: impl IntoIterator<Item = &'a String>) -> String {
    let symbols: IndexSet<_> = symbols.into_iter().collect();
    format!("({})", symbols.iter().map(|symbol| format!("({symbol} Real)")).collect::<Vec<_>>().join(" "))
}

pub(super) fn quantified<'a>(
    word: &str,
    symbols: impl IntoIterator<Item = &'a String>,
    body: String,
) -> String {
    match binders(symbols) {
        none if none == "()" => body,
        binders => format!("({word} {binders} {body})"),
    }
}

pub(super) fn declarations<'a>(symbols: impl IntoIterator<Item = &'a String>) -> String {
    let symbols: IndexSet<_> = symbols.into_iter().collect();
    symbols.iter().map(|symbol| format!("(declare-const {symbol} Real)\n")).collect()
}
