//! The fewest literals that tell true rows from false ones as a conjunction of clauses of one or two literals.
//!
//! A clause must hold on every true row, and together they must fail on every false one. That is a weighted
//! set cover, which branch and bound solves exactly if the table is small.

use super::cover::{Literal, Rows, Table};
use crate::control::Watch;
use crate::error::Result;

/// The search gives up being exact after this many branches.
const MAX_BRANCHES: usize = 2000;

struct Clause {
    literals: Vec<Literal>,
    excludes: Rows,
}

struct Search<'a> {
    clauses: &'a [Clause],
    chosen: Vec<usize>,
    best: Option<Vec<usize>>,
    /// Only covers with fewer literals are wanted.
    bound: usize,
    branches: usize,
}

impl Table {
    /// Clauses with fewer than `bound` literals in all, if there are any.
    pub fn fewest_clauses(&self, bound: usize, watch: &Watch) -> Result<Option<Vec<Vec<Literal>>>> {
        let all = self.all_true.len();
        let (units, others): (Vec<_>, Vec<_>) =
            self.candidates.iter().partition(|candidate| candidate.keeps.len() == all);
        let mut clauses: Vec<_> = units
            .iter()
            .map(|unit| Clause { literals: vec![unit.literal], excludes: unit.excludes.clone() })
            .collect();
        for (at, first) in others.iter().enumerate() {
            watch.spend((1 + at * self.all_true.words()) as f64 / 200.0)?;
            let mut missed = self.all_true.clone();
            missed.remove(&first.keeps);
            let needed = missed.len();
            for second in others[..at].iter().filter(|second| second.keeps.common(&missed) == needed) {
                let mut excludes = first.excludes.clone();
                excludes.keep(&second.excludes);
                let count = excludes.len();
                watch.spend((clauses.len() * excludes.words()) as f64 / 500.0)?;
                if count > 0 && clauses.iter().all(|known| known.excludes.common(&excludes) < count) {
                    clauses.push(Clause { literals: vec![second.literal, first.literal], excludes });
                }
            }
        }
        let mut search = Search { clauses: &clauses, chosen: Vec::new(), best: None, bound, branches: 0 };
        search.cover(&self.all_false, 0, watch)?;
        Ok(search.best.map(|best| best.into_iter().map(|at| clauses[at].literals.clone()).collect()))
    }
}

impl Search<'_> {
    /// Covers the rows that are `left`, with `used` literals spent.
    fn cover(&mut self, left: &Rows, used: usize, watch: &Watch) -> Result<()> {
        let Some(row) = left.first() else {
            if used < self.bound {
                self.bound = used;
                self.best = Some(self.chosen.clone());
            }
            return Ok(());
        };
        self.branches += 1;
        if used + 1 >= self.bound || self.branches > MAX_BRANCHES {
            return Ok(());
        }
        watch.check()?;
        watch.spend(1.0 + (self.clauses.len() * left.words()) as f64 / 200.0)?;
        // Rows for each two literals, which keeps the rates whole.
        let rates: Vec<_> = self
            .clauses
            .iter()
            .map(|clause| 2 * clause.excludes.common(left) as usize / clause.literals.len())
            .collect();
        let best_rate = rates.iter().copied().max().unwrap_or(0);
        if best_rate * (self.bound - 1 - used) < 2 * left.len() as usize {
            return Ok(());
        }
        let mut able: Vec<_> =
            (0..self.clauses.len()).filter(|&at| self.clauses[at].excludes.contains(row)).collect();
        able.sort_by_key(|&at| std::cmp::Reverse(rates[at]));
        for at in able {
            let mut rest = left.clone();
            rest.remove(&self.clauses[at].excludes);
            self.chosen.push(at);
            self.cover(&rest, used + self.clauses[at].literals.len(), watch)?;
            self.chosen.pop();
        }
        Ok(())
    }
}
