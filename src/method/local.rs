//! The local method: a covering, which projects only around its samples.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::global::Global;
use super::procedure::Procedure;
use super::question::{Answer, Question};
use super::session::Session;
use super::shares;
use crate::algebra::Sign;
use crate::control::{Attempt, Watch};
use crate::describe::covering_formula;
use crate::error::Result;
use crate::local::{Covering, Sections, Table, Tree};
use crate::plan::order;
use crate::problem::{Formula, OrderHeuristic, Quantifier};
use crate::rewrite::Prenex;

/// A cylindrical algebraic covering (Ábrahám, Davenport, England and Kremer 2021), under one order.
pub(crate) struct Local {
    order: OrderHeuristic,
    /// What is left of earlier attempts, whose projection need not be computed again.
    tables: FxHashMap<Question, Arc<Table>>,
    /// If set, the values of the one free variable on this side of a true one count as true.
    worse: Option<Sign>,
}

impl Local {
    pub fn new(order: OrderHeuristic) -> Self {
        Self { order, tables: FxHashMap::default(), worse: None }
    }

    pub fn descending(order: OrderHeuristic, worse: Sign) -> Self {
        Self { worse: Some(worse), ..Self::new(order) }
    }
}

impl Procedure for Local {
    fn attempt(
        &mut self,
        question: &Question,
        session: &mut Session<'_>,
        watch: &Watch,
    ) -> Result<Attempt<Answer>> {
        let (prenex, order) = session.ordered(question.formula(), self.order, watch)?;
        if !session.is_new("local", question, &order) {
            return Ok(Attempt::GaveUp);
        }
        let free: Vec<_> = order[..prenex.free.len()].iter().map(|&variable| prenex.free[variable]).collect();
        let start = (
            self.tables.entry(question.clone()).or_default().clone(),
            session.effort * shares::EARLY_RESULTANT,
        );
        let (ring, to_caller) = (session.names.len(), |level: usize| free[level]);
        let Some((tree, sample)) = watch.trial(session.effort, |watch| {
            let covering = covering(question, &prenex, &order, &free, start, watch)?;
            let (tree, sample) = match self.worse.filter(|_| free.len() == 1) {
                Some(worse) => covering.descend(worse, watch)?,
                None => covering.solve(watch)?,
            };
            Ok((tree, sample.model(free.len(), ring, to_caller)))
        })?
        else {
            return Ok(Attempt::GaveUp);
        };
        Ok(Attempt::Answered(match question {
            Question::Satisfy(_) => match tree {
                Tree::Leaf(truths) if truths[0] => Answer::Sat(sample),
                _ => Answer::Unsat,
            },
            Question::Eliminate { guard, generic, .. } => {
                let cylindrical = covering_formula(&tree).renamed(ring, &to_caller);
                Answer::Formula(Global { order: self.order }.describe(
                    &cylindrical,
                    guard,
                    *generic,
                    session,
                    watch,
                )?)
            }
        }))
    }
}

/// `free` has the caller's number for the variable of each free level.
fn covering(
    question: &Question,
    prenex: &Prenex,
    order: &[usize],
    free: &[usize],
    start: (Arc<Table>, f64),
    watch: &Watch,
) -> Result<Covering> {
    let count = order.len();
    let level = order::levels(order);
    let (outer, guard, sections) = match question {
        Question::Satisfy(_) => (Some(Quantifier::Exists), Formula::Const(true), Sections::Ignored),
        Question::Eliminate { guard, generic, .. } => {
            let free_level = |variable| free.iter().position(|&known| known == variable).unwrap_or_default();
            (
                None,
                guard.renamed(count, &free_level),
                if *generic { Sections::Ignored } else { Sections::UpTo(count) },
            )
        }
    };
    let mut quantifiers = vec![outer; count];
    prenex.blocks.iter().for_each(|(quantifier, block)| quantifiers[block.clone()].fill(Some(*quantifier)));
    let matrix = prenex.matrix.renamed(count, &|variable| level[variable]);
    Covering::new(&[matrix], &guard, quantifiers, sections, start, watch)
}
