//! Writing the answer of an elimination.

use rustc_hash::FxHashMap;

use super::readable::Writer;
use super::spelling::{labels, labels_with_terms, smtlib_names, smtlib_symbol};
use super::write::{labelled_text, smtlib_formula, template_text};
use crate::algebra::Poly;
use crate::control::with_stack;
use crate::error::{Error, Result};
use crate::problem::names::in_quotes;
use crate::problem::{Angle, Atom, Elimination, Formula, Polynomial, tree, word_for_pi};

impl Elimination {
    /// The formula with `#1`, `#2` and so on in place of its polynomials, and those polynomials.
    pub fn template(&self) -> (String, Vec<Polynomial>) {
        let (mut numbers, mut polynomials) = (FxHashMap::<&Poly, usize>::default(), Vec::new());
        for Atom { poly, .. } in self.formula.atoms() {
            numbers.entry(poly).or_insert_with(|| {
                polynomials.push(Polynomial::from_poly(poly, &self.variables));
                polynomials.len()
            });
        }
        (
            self.bounded(
                template_text(&self.formula, &labels(&self.variables, usize::MAX), &|poly| numbers[poly]),
                false,
            ),
            polynomials,
        )
    }

    /// The answer for people to read, as a formula that reads back. A cylindrical form has a line for each
    /// case, with bounds as quotients and radicals where they can be. The other forms are as they display.
    pub fn to_readable(&self) -> String {
        if self.form.is_cylindrical() { self.write(&self.writer(false)) } else { self.to_string() }
    }

    /// As [`to_readable`](Self::to_readable), for LaTeX's mathematics mode with `amsmath`.
    pub fn to_latex(&self) -> String {
        self.write(&self.writer(true))
    }

    /// As [`to_readable`](Self::to_readable), as a `.cad` file that is easier on the eye. A long polynomial that
    /// recurs is named once by `define:`, and comments give the decimals of the roots that bound a variable.
    pub fn to_annotated(&self) -> String {
        let mut writer = self.writer(false);
        self.write(&writer);
        let (written, constants) = (writer.written.take(), writer.constants.take());
        // A comment repeats its root.
        let is_commented =
            |text: &str| constants.keys().any(|root| root.starts_with(&format!("root({text},")));
        let mut names =
            (1..).map(|number| format!("P{number}")).filter(|name| !self.variables.contains(name));
        let recurring = written.into_iter().filter(|(text, count)| *count > 1 || is_commented(text));
        writer.names = recurring.map(|(text, _)| text).zip(&mut names).collect();
        if writer.names.is_empty() && constants.is_empty() {
            return self.to_readable();
        }
        let mut text = self.write(&writer);
        if !writer.names.is_empty() {
            let definitions: String =
                writer.names.iter().map(|(poly, name)| format!("define: {name} = {poly}\n")).collect();
            text = format!("{definitions}formula: {}", text.replace('\n', "\n  "));
        }
        for (root, value) in writer.constants.take() {
            let places = (9 - value.abs().log10().floor() as i32).max(0) as usize;
            text += &match (1e-6..1e10).contains(&value.abs()) {
                true => format!("\n# {root} is about {value:.places$}"),
                false => format!("\n# {root} is about {value:.9e}"),
            };
        }
        text
    }

    fn writer(&self, is_latex: bool) -> Writer {
        let mut writer = Writer::new(&self.variables, labels(&self.variables, self.declared), is_latex);
        for angle in &self.angles {
            writer.label_circle(&self.variables, angle);
        }
        writer
    }

    fn write(&self, writer: &Writer) -> String {
        with_stack(|| match self.form.is_cylindrical() {
            true => writer.cases(self.cases.as_deref()),
            false => self.bounded(writer.formula(&self.formula), writer.is_latex),
        })
    }

    /// The text of the formula, with the bounds of its angles before it.
    fn bounded(&self, text: String, is_latex: bool) -> String {
        if self.angles.is_empty() || *self.formula == Formula::Const(false) {
            return text;
        }
        let writer = Writer::new(&[], Vec::new(), is_latex);
        writer.with_bounds(&self.angles, word_for_pi(&self.variables), &self.formula, text)
    }

    /// An SMT-LIB script that declares the variables and asserts the formula. Fails for a formula with roots.
    pub fn to_smtlib(&self) -> Result<String> {
        if self.formula.has_root() {
            return Err(Error::invalid("SMT-LIB has no way to write roots; ask for polynomial relations"));
        }
        if !self.angles.is_empty() {
            return Err(Error::invalid(
                "SMT-LIB has no way to write angles; bind them with `exists` or `forall`",
            ));
        }
        let mut script = String::from(if self.is_exact() {
            ""
        } else {
            "; generic: may be wrong on a set of measure zero\n"
        });
        script += "(set-logic QF_NRA)\n";
        let symbols: Vec<_> = smtlib_names(&self.variables).iter().map(|name| smtlib_symbol(name)).collect();
        for variable in with_stack(|| self.formula.free_variables()) {
            let sort = if self.booleans.contains(&variable) { "Bool" } else { "Real" };
            let (name, symbol) = (&self.variables[variable], &symbols[variable]);
            let remark = if *symbol == smtlib_symbol(name) {
                String::new()
            } else {
                format!(" ; stands for {}", in_quotes(name))
            };
            script += &format!("(declare-const {symbol} {sort}){remark}\n");
        }
        let real = |variable: usize| match symbols[variable].clone() {
            name if self.booleans.contains(&variable) => format!("(ite {name} 1 (- 1))"),
            name => name,
        };
        Ok(script + &format!("(assert {})\n", with_stack(|| smtlib_formula(&self.formula, &real))))
    }
}

impl std::fmt::Display for Elimination {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let terms: Vec<_> = self.angles.iter().flat_map(Angle::circle_names).collect();
        let labels = labels_with_terms(&self.variables, self.declared, &terms);
        f.write_str(&self.bounded(labelled_text(&self.formula, &labels), false))
    }
}

impl std::fmt::Display for tree::Formula {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut names = Vec::new();
        match self.lowered(&mut names) {
            Ok((formula, _)) => {
                f.write_str(&labelled_text(&formula, &labels_with_terms(&names, 0, self.terms())))
            }
            Err(error) => write!(f, "<{error}>"),
        }
    }
}
