//! Stacks that were built from constraints alone: the signs of the factors that they left out.

use super::{Bound, Walker};
use crate::algebra::Sign;
use crate::error::Result;
use crate::problem::Projection;
use crate::projection::{Reduction, Tower, has_no_zero};

impl Walker<'_> {
    /// On a section of a reduced stack: finds the signs that the stack left out and the projection keeps
    /// invariant. Every other cell has all its invariant signs already.
    #[inline(always)]
    pub fn complete_signs(&mut self) -> Result<()> {
        let context = self.context;
        if self.depth() == 0 || self.frame().position.is_multiple_of(2) {
            return Ok(());
        }
        match (&context.tower, &context.reduction) {
            (Some(tower), _) => self.complete_storey(tower),
            (_, Some(reduction)) if self.depth() == context.dimension() => self.complete_groups(reduction),
            _ => Ok(()),
        }
    }

    /// Moves to another cell of the current stack, and finds the signs that lifting over it needs.
    #[inline(always)]
    pub fn visit(&mut self, position: usize) -> Result<()> {
        self.select(position);
        if self.context.tower.is_some() { self.complete_signs() } else { Ok(()) }
    }

    /// The other factors of each group whose constraint is zero here.
    #[inline]
    fn complete_groups(&mut self, reduction: &Reduction) -> Result<()> {
        let section = self.frame().position / 2;
        for at in 0..self.stack().roots_of(section).len() {
            let bound = self.stack().roots_of(section)[at].bound;
            for group in reduction.groups.iter().filter(|group| group.constraint.contains(&bound.curve)) {
                group.others.iter().try_for_each(|&other| self.find_sign(other, bound))?;
            }
        }
        Ok(())
    }

    /// The equations first, since the other signs are invariant only where they all hold.
    fn complete_storey(&mut self, tower: &Tower) -> Result<()> {
        let (context, level) = (self.context, self.depth() - 1);
        let (storey, bound) = (&tower.storeys[level], self.stack().bounds(self.frame().position)[0]);
        for equation in &storey.equations {
            equation.iter().try_for_each(|&factor| self.find_sign(factor, bound))?;
            if has_no_zero(equation, &self.space.signs) {
                return Ok(());
            }
        }
        storey.vanishing.iter().for_each(|&factor| self.space.signs[factor as usize] = Some(Sign::Zero));
        for &factor in context.factors.level(level) {
            self.find_sign(factor, bound)?;
            if context.operator == Projection::McCallum
                && self.sign(factor) == Some(Sign::Zero)
                && tower.by_order.contains(&factor)
                && !self.refresh(factor)?
            {
                self.require_point(factor, self.stack())?;
            }
        }
        Ok(())
    }

    #[inline]
    fn find_sign(&mut self, factor: u32, section: Bound) -> Result<()> {
        if self.sign(factor).is_none() {
            self.space.signs[factor as usize] = Some(self.sign_at(factor, section)?);
        }
        Ok(())
    }
}
