//! Which cells are wanted, and whether a cell may still lead to one.

use super::{Stack, Walker};
use crate::algebra::Sign;
use crate::codec::record;
use crate::problem::Shard;

#[derive(Clone, Debug)]
pub(crate) struct Selection {
    /// Cells of greater codimension are set aside.
    pub codimension: usize,
    pub variety: bool,
    pub solutions: bool,
    /// The part, and the number of variables of the cells that are dealt out.
    pub shard: Option<(Shard, usize)>,
    /// Whether what is set aside is kept, for further layers.
    pub resumable: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pruning {
    Keep,
    /// It may lead to a wanted cell once there are more layers.
    SetAside,
    Drop,
}

impl Selection {
    pub const ALL: Self =
        Self { codimension: usize::MAX, variety: false, solutions: false, shard: None, resumable: false };

    /// Whether the walker's cell may lead to a wanted one. A whole cell's truth is left for later,
    /// since it may cost an evaluation.
    #[inline]
    pub fn pruning(&self, walker: &Walker<'_>) -> Pruning {
        let (context, depth) = (walker.context, walker.depth());
        if self.shard.is_some_and(|(_, dealt)| dealt == depth) && !self.owns(walker) {
            return Pruning::Drop;
        }
        let mut codimension = walker.codimension();
        if let Some(variety) = context.variety.as_ref().filter(|_| self.variety) {
            if variety.is_missed(walker) {
                return Pruning::Drop;
            }
            codimension += variety.sections_from(depth);
        } else if self.variety
            && context.constraint.iter().all(|&(factor, _)| walker.sign(factor) != Some(Sign::Zero))
        {
            let mut above = context
                .constraint
                .iter()
                .filter(|&&(factor, _)| context.factors[factor].level() >= depth)
                .peekable();
            if above.peek().is_none() {
                return Pruning::Drop;
            }
            // To reach the variety takes one more section, unless a factor is nullified over the
            // cell. That takes a codimension of 2, as its coefficients have no common factor.
            let may_vanish = |parts: &crate::projection::FactorIds| {
                parts.iter().any(|&part| walker.sign(part).is_none_or(|sign| sign == Sign::Zero))
            };
            let vertical = codimension >= 2
                && above.any(|&(factor, nullifiable)| {
                    nullifiable && context.factors[factor].known_coefficients().all(may_vanish)
                });
            codimension += usize::from(!vertical);
        }
        let is_false = || self.solutions && depth < context.dimension() && walker.truth() == Some(false);
        if (codimension > self.codimension && !self.resumable) || is_false() {
            Pruning::Drop
        } else if codimension > self.codimension {
            Pruning::SetAside
        } else {
            Pruning::Keep
        }
    }

    /// Whether pruning keeps every cell of a stack of the last level.
    #[inline]
    pub fn keeps_all_of(&self, stack: &Stack) -> bool {
        !self.variety
            && stack.codimension < self.codimension
            && self.shard.is_none_or(|(_, dealt)| dealt <= stack.level)
    }

    /// Whether the walker's cell belongs to this shard. Those below the level that is dealt out are
    /// visited by every shard, and counted by the first.
    #[inline]
    pub fn owns(&self, walker: &Walker<'_>) -> bool {
        let Some((shard, dealt)) = self.shard else { return true };
        if walker.depth() != dealt {
            return walker.depth() > dealt || shard.index == 0;
        }
        // Scattered, because the cost of a cell goes with its neighbours' and with its parity.
        let mix = |hash: u64, position: usize| {
            let hash = (hash ^ position as u64).wrapping_add(0x9e37_79b9_7f4a_7c15);
            let hash = (hash ^ hash >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
            let hash = (hash ^ hash >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
            hash ^ hash >> 31
        };
        walker.space.frames.iter().map(|frame| frame.position).fold(0, mix) % u64::from(shard.count)
            == u64::from(shard.index)
    }
}

record!(Selection { codimension, variety, solutions, shard, resumable });
