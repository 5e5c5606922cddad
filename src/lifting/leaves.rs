//! The cells of the last level. There are far more of these than of any other, so they have a loop of their own.

use super::facts::Facts;
use super::selection::Pruning;
use super::{Batch, Leaf, Selection, Step, Walker};
use crate::algebra::Sign;
use crate::error::{Error, Result};
use crate::problem::Relation;
use crate::projection::FactorId;

impl Walker<'_> {
    /// Visits what is pending in the current stack, which is of the last level.
    pub(super) fn walk_leaves(&mut self, selection: &Selection, batch: &mut Batch) -> Result<()> {
        let (level, before) = (self.depth() - 1, batch.cells.len());
        let pending = std::mem::take(&mut self.space.frames[level].pending);
        batch.visited[level] += pending.len() as u64;
        let keeps_all = selection.keeps_all_of(self.stack());
        let mut is_first = true;
        let outcome = pending.into_iter().try_for_each(|position| {
            self.visit(position)?;
            if position % 64 == 63 {
                self.watch.check()?;
            }
            match if keeps_all { Pruning::Keep } else { selection.pruning(self) } {
                Pruning::Drop => {}
                Pruning::SetAside => batch.set_aside.push(self.task_at(position)),
                Pruning::Keep if self.is_wanted(selection)? => {
                    self.update_facts(std::mem::take(&mut is_first))?;
                    batch.cells.open(self.step()?, &self.space.facts.entries);
                }
                Pruning::Keep => {}
            }
            Ok(())
        });
        batch.cells.close(&self.stack().base);
        batch.kept[level] += (batch.cells.len() - before) as u64;
        outcome
    }

    /// The current cell, which has all the variables, unless its truth or its signs rule it out.
    pub(super) fn wanted_leaf(&mut self, selection: &Selection) -> Result<Option<Leaf>> {
        if !self.is_wanted(selection)? {
            return Ok(None);
        }
        self.update_facts(true)?;
        let (step, base) = match self.depth() {
            0 => (Step::default(), self.enter()?),
            _ => (self.step()?, self.stack().base.clone()),
        };
        Ok(Some(Leaf { base, step, facts: self.space.facts.entries[..].into() }))
    }

    #[inline(always)]
    fn is_wanted(&mut self, selection: &Selection) -> Result<bool> {
        self.complete_signs()?;
        let is_missed = || self.context.variety.as_ref().is_some_and(|variety| variety.is_missed(&*self));
        Ok(!((selection.solutions && self.truth() == Some(false)) || (selection.variety && is_missed())))
    }

    /// Unless this `is_first`, the facts must be those of a cell of the same stack.
    #[inline(always)]
    fn update_facts(&mut self, is_first: bool) -> Result<()> {
        let matrix = &self.context.matrix;
        if is_first || self.context.tower.is_some() {
            self.start_facts();
        }
        let (Facts { entries, varying, .. }, signs) = (&mut self.space.facts, &self.space.signs);
        for &(entry, input) in &*varying {
            entries[entry] = matrix.inputs[input].possible_signs(signs);
        }
        if matrix.formulas > 0 { self.update_truths() } else { Ok(()) }
    }

    fn start_facts(&mut self) {
        let (matrix, vertical) = (&self.context.matrix, self.is_vertical());
        let Facts { entries, steady, .. } = &mut self.space.facts;
        for &(entry, input) in &*steady {
            entries[entry] = matrix.inputs[input].possible_signs(&self.space.signs);
        }
        entries[matrix.listed.len() + matrix.formulas..]
            .copy_from_slice(&[Relation::ALWAYS, Relation::of(vertical)]);
    }

    fn update_truths(&mut self) -> Result<()> {
        let matrix = &self.context.matrix;
        let mut entries = std::mem::take(&mut self.space.facts.entries);
        let (truths, flags) = entries[matrix.listed.len()..].split_at_mut(matrix.formulas);
        truths.fill(Relation::NEVER);
        let is_invariant = matrix.mark_true(self, truths);
        flags[0] = Relation::of(truths.contains(&Relation::ALWAYS));
        self.space.facts.entries = entries;
        if is_invariant { Ok(()) } else { Err(Error::internal("a formula is not invariant on a cell")) }
    }

    /// Whether the constraints are zero on the whole cylinder under and over the current cell.
    fn is_vertical(&self) -> bool {
        let vanishes = |&id: &FactorId| {
            let factor = &self.context.factors[id];
            let last = factor.level() + 1 == self.depth();
            (if last { self.stack().first_signs[factor.slot] } else { self.sign(id) }) == Some(Sign::Zero)
        };
        match &self.context.variety {
            None => self.context.constraint.iter().any(|(id, _)| vanishes(id)),
            Some(variety) => {
                variety.parts.iter().any(|part| part.iter().all(|equation| equation.iter().any(vanishes)))
            }
        }
    }
}
