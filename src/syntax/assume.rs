//! Reading assumptions.

use std::ops::Range;
use std::sync::Arc;

use super::infix::{Parser, read_into};
use super::lexer::{Dialect, Lexer};
use super::source::{decode, place};
use crate::control::with_stack;
use crate::error::Result;
use crate::problem::{Entry, Problem};

impl Problem {
    /// Takes a formula in the free variables for granted, as an `assume:` line does, along with any before.
    ///
    /// [`eliminate`](crate::eliminate) may then answer anything where it is false, and does not repeat it. All
    /// other questions conjoin it.
    pub fn assume(&mut self, formula: &str) -> Result<()> {
        let text = decode(formula.as_bytes())?;
        with_stack(|| add(self, &text, 0..text.len()))
    }
}

/// Adds the assumption that stands in this part of the text, or changes nothing.
pub(super) fn add(problem: &mut Problem, text: &str, range: Range<usize>) -> Result<()> {
    let (mut changed, start) = (problem.clone(), range.start);
    let entries = read_into(&mut changed, text, [Lexer::new(text, range, Dialect::Cad)], |scope, lexers| {
        let mut parser = Parser::new(&lexers[0], scope)?;
        let formula = Some(Arc::new(parser.formula()?));
        let inputs = std::mem::take(&mut parser.inputs);
        parser.finish().map(|()| vec![Entry { formula, inputs, constraints: Vec::new() }])
    })?;
    changed.assumptions.extend(entries);
    changed.check_assumptions().map_err(|error| place(text, start, error))?;
    *problem = changed;
    Ok(())
}
