//! Writing formulae, in our syntax and in SMT-LIB's.

use rug::Integer;

use super::spelling::labels;
use crate::algebra::Poly;
use crate::control::with_stack_for;
use crate::problem::text::{
    RootText, display_terms, positive_terms, sum_text, symbol, write_labelled_comparison,
};
use crate::problem::{Atom, Formula, Quantifier, Relation, RootOf};

const WORDS: [&str; 2] = [" and ", " or "];

fn atom_text(atom: &Atom, names: &[String]) -> String {
    let Some(root) = atom.root else {
        let (terms, sign) = positive_terms(&atom.poly);
        return format!("{} {} 0", sum_text(&terms, Integer::ONE, names), symbol(atom.relation.times(sign)));
    };
    comparison_text(
        &names[root.variable],
        atom.relation,
        root,
        &RootText::labelled(&atom.poly, root.variable, names).numbered(root.ordinal.get()),
    )
}

fn comparison_text(name: &str, relation: Relation, root: RootOf, value: &str) -> String {
    if root.if_missing {
        return format!("not {name} {} {value}", symbol(relation.negated()));
    }
    let mut text = String::new();
    write_labelled_comparison(&mut text, name, relation, value);
    text
}

/// The formula in our syntax, with brackets around every inner connective.
pub(crate) fn formula_text(formula: &Formula, names: &[String]) -> String {
    labelled_text(formula, &labels(names, 0))
}

/// As [`formula_text`], for names that are already as they are to be written.
pub(super) fn labelled_text(formula: &Formula, labels: &[String]) -> String {
    connectives_text(formula, labels, WORDS, &|atom| atom_text(atom, labels))
}

/// As [`labelled_text`], with `#` and its `number` in place of each polynomial.
pub(crate) fn template_text(formula: &Formula, names: &[String], number: &dyn Fn(&Poly) -> usize) -> String {
    connectives_text(formula, names, WORDS, &|atom| match atom.root {
        None => format!("#{} {} 0", number(&atom.poly), symbol(atom.relation)),
        Some(root) => {
            let name = &names[root.variable];
            comparison_text(
                name,
                atom.relation,
                root,
                &format!("root(#{}, {name}, {})", number(&atom.poly), root.ordinal.get()),
            )
        }
    })
}

/// `words` are for `and` and `or`.
pub(super) fn connectives_text(
    formula: &Formula,
    names: &[String],
    words: [&str; 2],
    atom: &dyn Fn(&Atom) -> String,
) -> String {
    let join = |parts: &[Formula], word| {
        let part = |part: &Formula| match part {
            Formula::Atom(_) | Formula::Const(_) => connectives_text(part, names, words, atom),
            _ => format!("({})", connectives_text(part, names, words, atom)),
        };
        parts.iter().map(part).collect::<Vec<_>>().join(word)
    };
    with_stack_for(0, || match formula {
        Formula::Const(value) => value.to_string(),
        Formula::Atom(inner) => atom(inner),
        Formula::And(parts) => join(parts, words[0]),
        Formula::Or(parts) => join(parts, words[1]),
        Formula::Quantified(quantifier, variables, body) => {
            let word = if *quantifier == Quantifier::Exists { "exists" } else { "forall" };
            let bound: Vec<_> = variables.iter().map(|&variable| names[variable].as_str()).collect();
            format!("{word} {}: {}", bound.join(", "), connectives_text(body, names, words, atom))
        }
    })
}

fn apply(operator: &str, mut parts: Vec<String>) -> String {
    match parts.len() {
        1 => parts.swap_remove(0),
        _ => format!("({operator} {})", parts.join(" ")),
    }
}

fn smtlib_sum(terms: Vec<(Vec<u32>, Integer)>, real: &impl Fn(usize) -> String) -> String {
    let term = |(exponents, coefficient): (Vec<u32>, Integer)| {
        let mut factors = Vec::new();
        if coefficient != 1 || exponents.iter().all(|&exponent| exponent == 0) {
            factors.push(if coefficient < 0 {
                format!("(- {})", coefficient.abs())
            } else {
                coefficient.to_string()
            });
        }
        for (variable, &exponent) in exponents.iter().enumerate().filter(|&(_, &exponent)| exponent > 0) {
            factors.extend(std::iter::repeat_n(real(variable), exponent as usize));
        }
        apply("*", factors)
    };
    if terms.is_empty() { "0".into() } else { apply("+", terms.into_iter().map(term).collect()) }
}

/// `real` gives the term for a variable.
pub(crate) fn smtlib_polynomial(poly: &Poly, real: &impl Fn(usize) -> String) -> String {
    smtlib_sum(display_terms(poly), real)
}

/// A formula without roots or quantifiers as an SMT-LIB term. `real` gives the term for a variable.
pub(crate) fn smtlib_formula(formula: &Formula, real: &impl Fn(usize) -> String) -> String {
    let all = || formula.children().iter().map(|part| smtlib_formula(part, real)).collect();
    match formula {
        Formula::Const(value) => value.to_string(),
        Formula::Atom(atom) => {
            let (terms, sign) = positive_terms(&atom.poly);
            let relation = symbol(atom.relation.times(sign)).replace("!=", "distinct");
            format!("({relation} {} 0)", smtlib_sum(terms, real))
        }
        Formula::And(_) | Formula::Quantified(..) => apply("and", all()),
        Formula::Or(_) => apply("or", all()),
    }
}
