//! The local method: a covering, which projects only around its samples.

mod formula;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::global::Global;
use super::method::Method;
use super::session::{Answer, Question, Session};
use crate::algebra::Sign;
use crate::control::Watch;
use crate::error::Result;
use crate::local::{Covering, Sections, Table, Tree};
use crate::plan::order;
use crate::problem::{Formula, OrderHeuristic, Quantifier};
use crate::rewrite::Prenex;

/// The share of the effort for each resultant of two equations that is taken ahead of need.
const RESULTANT_SHARE: f64 = 0.25;

pub(super) struct Local {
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

impl Method for Local {
    fn name(&self) -> String {
        let kind = if self.worse.is_some() { "descent" } else { "local" };
        format!("{kind}/{:?}", self.order).to_lowercase()
    }

    fn attempt(
        &mut self,
        question: &Question,
        session: &mut Session<'_>,
        watch: &Watch,
    ) -> Result<Option<Answer>> {
        let (prenex, order) = session.ordered(question.formula(), self.order, watch)?;
        if !session.is_new("local", question, &order) {
            return Ok(None);
        }
        let free: Vec<_> = order[..prenex.free.len()].iter().map(|&variable| prenex.free[variable]).collect();
        let start =
            (self.tables.entry(question.clone()).or_default().clone(), session.effort * RESULTANT_SHARE);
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
            return Ok(None);
        };
        Ok(Some(match question {
            Question::Satisfy(_) => {
                Answer::Model(matches!(tree, Tree::Leaf(truths) if truths[0]).then_some(sample))
            }
            Question::Eliminate { guard, generic, .. } => {
                let cylindrical = formula::cylindrical(&tree).renamed(ring, &to_caller);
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
    let (count, level) = (order.len(), order::levels(order));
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
