//! What lifting would cost, from a few stacks of each level.
//!
//! This is Knuth's estimate of the size of a search tree (1975), with several paths side by side. The stacks are
//! spread evenly and their steps are counted, so the estimate is the same on any machine.

use std::sync::Arc;

use super::{Context, Pruning, Selection, Stack, Walker};
use crate::error::Result;

/// How many stacks of one level stand for all.
const STACKS_PER_LEVEL: usize = 16;

/// What a stack and each of its cells cost, beyond the steps that lifting counts.
const STEPS_PER_STACK: f64 = 2.0;
const STEPS_PER_CELL: f64 = 0.05;

impl Context {
    /// A bound on the steps of lifting over rational samples, from the degrees alone.
    pub fn most_lifting_steps(&self) -> f64 {
        let mut stacks = 1.0;
        let mut steps = 0.0;
        for level in 0..self.dimension() {
            let degrees = self.factors.level(level).iter().map(|&factor| self.factors[factor].poly.degree);
            let roots = degrees.sum::<usize>() as f64;
            steps += stacks * (STEPS_PER_STACK + roots);
            stacks *= 2.0 * roots + 1.0;
        }
        steps
    }
}

impl Walker<'_> {
    /// The steps that it would take to lift the selection. The walker must be at the origin, in a trial.
    pub fn estimate_lifting(&mut self, selection: &Selection) -> Result<f64> {
        let mut total = 0.0;
        // Cells to lift over, with `None` for the origin. Each stands for `weight` cells of its level.
        let mut bases: Vec<Option<(Arc<Stack>, usize)>> = vec![None];
        let mut weight = 1.0;
        for level in 0..self.context.dimension() {
            let mut kept = Vec::new();
            for base in &bases {
                if let Some((stack, position)) = base {
                    self.seek(stack)?;
                    self.visit(*position)?;
                }
                let before = self.watch.steps_left();
                self.lift()?;
                let stack = self.stack().clone();
                for position in 0..stack.len() {
                    self.visit(position)?;
                    if selection.pruning(self) != Pruning::Keep {
                        continue;
                    }
                    if level + 1 == self.context.dimension() {
                        self.complete_signs()?;
                    }
                    kept.push((stack.clone(), position));
                }
                let counted = before - self.watch.steps_left();
                total += weight * (counted + STEPS_PER_STACK + STEPS_PER_CELL * stack.len() as f64);
            }
            let count = kept.len().min(STACKS_PER_LEVEL);
            weight *= kept.len() as f64 / count.max(1) as f64;
            // The golden ratio keeps the picks from falling in step with sectors and sections.
            let place = |pick: usize| {
                let offset = (pick as f64 * 0.618_033_988_75).fract();
                ((pick as f64 + offset) * kept.len() as f64 / count as f64) as usize
            };
            bases = (0..count).map(|pick| Some(kept[place(pick)].clone())).collect();
        }
        Ok(total)
    }
}
