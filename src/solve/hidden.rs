//! Removing the hidden variables that lowering left, so that cells are in the problem's own.

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::inner::Asker;
use super::quantified::in_free_variables;
use crate::control::{Watch, with_stack};
use crate::error::Result;
use crate::problem::{Entry, Form, Formula, Options, Problem};

/// The problem with its assumptions conjoined, in its free variables alone, and without quantifiers.
pub(crate) fn in_own_variables<'a>(
    problem: &'a Problem,
    options: &Options,
    watch: &Watch,
) -> Result<Cow<'a, Problem>> {
    problem.refuse_free_angles()?;
    if let Cow::Owned(conjoined) = problem.conjoined() {
        return in_own_variables(&conjoined, options, watch).map(|own| Cow::Owned(own.into_owned()));
    }
    let own = problem.variables().len();
    let binds_own = |node: &Formula| matches!(node, Formula::Quantified(_, bound, _) if bound.iter().any(|&variable| variable < own));
    let mut nodes =
        problem.entries.iter().flat_map(|entry| &entry.formula).flat_map(|formula| formula.nodes());
    if nodes.any(binds_own) || (!problem.written.bound.is_empty() && problem.axes().len() < own) {
        return with_stack(|| in_free_variables(problem, options, watch)).map(Cow::Owned);
    }
    if own == problem.variables.len() {
        return Ok(Cow::Borrowed(problem));
    }
    let options = Options { threads: options.threads, ..Options::default() };
    let asker = Asker { names: &problem.variables, options: &options };
    let mut removal = Removal { asker, watch, known: FxHashMap::default() };
    let entry = |entry: &Entry| {
        let mut entry = entry.clone();
        entry.formula = entry.formula.map(|formula| removal.formula(&formula).map(Arc::new)).transpose()?;
        Ok(entry.renamed(own, &|variable| variable))
    };
    let entries = with_stack(|| problem.entries.iter().map(entry).collect::<Result<_>>())?;
    Ok(Cow::Owned(Problem { variables: problem.variables().to_vec(), entries, ..problem.clone() }))
}

struct Removal<'a> {
    asker: Asker<'a>,
    watch: &'a Watch,
    known: FxHashMap<Formula, Formula>,
}

impl Removal<'_> {
    /// Each relation is solved by itself, which keeps the formula's structure and each question small.
    fn formula(&mut self, formula: &Formula) -> Result<Formula> {
        match formula {
            Formula::Const(_) | Formula::Atom(_) => Ok(formula.clone()),
            Formula::And(parts) | Formula::Or(parts) => {
                let parts = parts.iter().map(|part| self.formula(part)).collect::<Result<Vec<_>>>()?;
                Ok(Formula::junction(matches!(formula, Formula::And(_)), parts))
            }
            Formula::Quantified(..) => {
                let answer = match self.known.get(formula) {
                    Some(known) => known.clone(),
                    None => self.asker.eliminate(formula.clone(), Form::Polynomial, self.watch)?,
                };
                self.known.insert(formula.clone(), answer.clone());
                Ok(answer)
            }
        }
    }
}
