//! What the procedures that work on one thread remember between attempts.

use rustc_hash::{FxHashMap, FxHashSet};

use super::question::{Answer, Question};
use super::shares;
use crate::control::{Watch, Workers, with_stack};
use crate::error::{Error, Result};
use crate::plan::{order, verify_constraint};
use crate::problem::{Formula, Options, OrderHeuristic, Problem, Projection};
use crate::rewrite::{Prenex, Simplifier, distinct_binders};

/// The state of one call, of which each lane of a race has its own copy.
#[derive(Clone)]
pub(crate) struct Session<'a> {
    /// Of all the variables in the ring.
    pub names: &'a [String],
    pub options: &'a Options,
    pub workers: &'a Workers,
    pub simplifier: Simplifier,
    /// The steps that one decomposition may take in this round.
    pub effort: f64,
    /// What earlier attempts finished, so that no round does it again.
    pub answers: FxHashMap<Question, Answer>,
    orders: FxHashMap<(Formula, OrderHeuristic), Vec<usize>>,
    /// What was attempted in this round, since heuristics often agree.
    attempted: FxHashSet<(&'static str, Question, Vec<usize>)>,
}

/// Checks the problem, and gives `job` its formula.
pub(crate) fn with_session<T>(
    problem: &Problem,
    options: &Options,
    job: impl FnOnce(Formula, &mut Session<'_>, &Watch) -> Result<T>,
) -> Result<T> {
    Watch::run(&options.limits, |watch| with_session_under(problem, options, watch, job))
}

/// As [`with_session`], as one part of a longer call.
pub(crate) fn with_session_under<T>(
    problem: &Problem,
    options: &Options,
    watch: &Watch,
    job: impl FnOnce(Formula, &mut Session<'_>, &Watch) -> Result<T>,
) -> Result<T> {
    if options.projection == Projection::Leading {
        return Err(Error::invalid(
            "the projection `leading` is chosen by itself where it is valid; use `auto`",
        ));
    }
    with_stack(|| {
        let workers = &Workers::new(options.threads)?;
        watch.check()?;
        problem.entries.iter().try_for_each(|entry| verify_constraint(entry, &problem.variables, watch))?;
        let (formula, names) = distinct_binders(&problem.formula(), &problem.variables)?;
        let mut session = Session {
            names: &names,
            options,
            workers,
            simplifier: Simplifier::default(),
            effort: shares::FIRST_EFFORT,
            answers: FxHashMap::default(),
            orders: FxHashMap::default(),
            attempted: FxHashSet::default(),
        };
        job(formula, &mut session, watch)
    })
}

impl Session<'_> {
    pub fn next_round(&mut self) {
        self.effort *= shares::GROWTH;
        self.attempted.clear();
    }

    /// Whether an attempt of this `kind` under this order is the first in this round.
    pub fn is_new(&mut self, kind: &'static str, question: &Question, order: &[usize]) -> bool {
        self.attempted.insert((kind, question.clone(), order.to_vec()))
    }

    /// Lets a question be attempted again in this round, since it was given only a part of the effort.
    pub fn forget_attempts(&mut self, question: &Question) {
        self.attempted.retain(|(_, asked, _)| asked != question);
    }

    /// The formula with its quantifiers in front, and the variable of each level.
    pub fn ordered(
        &mut self,
        formula: &Formula,
        heuristic: OrderHeuristic,
        watch: &Watch,
    ) -> Result<(Prenex, Vec<usize>)> {
        let prenex = Prenex::new(formula, self.names)?;
        let key = (formula.clone(), heuristic);
        if let Some(known) = self.orders.get(&key) {
            return Ok((prenex, known.clone()));
        }
        let blocks =
            std::iter::once(0..prenex.free.len()).chain(prenex.blocks.iter().map(|(_, block)| block.clone()));
        let blocks: Vec<_> = blocks.map(Vec::from_iter).collect();
        let polys = prenex.matrix.atoms().map(|atom| &*atom.poly);
        let order =
            order::choose(polys, &blocks, &order::precedence(prenex.matrix.atoms()), heuristic, watch)?;
        let order = order.ok_or_else(|| Error::internal("no order suits the roots"))?;
        Ok((prenex, self.orders.entry(key).or_insert(order).clone()))
    }
}
