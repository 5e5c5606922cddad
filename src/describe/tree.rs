//! The cells of the free variables with their truth values, and their cylindrical description.

use std::convert::Infallible;
use std::sync::Arc;

use super::outline::{Aim, Outline, Piece, Shape};
use crate::lifting::{Bound, Context, Stack};
use crate::problem::{Formula, Relation};

/// The cylinder over one cell of a global CAD.
pub(crate) enum TruthTree {
    /// The truth on the whole cylinder over a cell, or `None` if it does not matter there.
    Leaf(Option<bool>),
    Stack(Arc<Stack>, Vec<TruthTree>),
}

impl TruthTree {
    /// Whether every stack has every factor of its level, as it does unless a constraint reduced it.
    pub(super) fn has_all_signs(&self) -> bool {
        let Self::Stack(stack, children) = self else { return true };
        stack.first_signs.iter().all(Option::is_some) && children.iter().all(Self::has_all_signs)
    }

    /// The true cells, each variable between roots in those before it, with neighbours merged. It is brief, and
    /// so an interval may be empty, with its ends crossed, over a part of its base.
    pub fn cylindrical_formula(&self, context: &Context) -> Formula {
        self.by_bounds(Aim::Brevity, context)
    }

    /// As [`cylindrical_formula`](Self::cylindrical_formula), but the ends of each interval exist and are in
    /// order over all the open cells of its base.
    pub fn limits_of_integration(&self, context: &Context) -> Formula {
        self.by_bounds(Aim::Reading, context)
    }

    fn by_bounds(&self, aim: Aim, context: &Context) -> Formula {
        let bounds =
            |stack: &Arc<Stack>, section| stack.roots_of(section).iter().map(|root| root.bound).collect();
        let Ok(outline) = self.outline(&mut |stack, section| Ok::<_, Infallible>(bounds(stack, section)));
        formula(&outline.shape(aim), 0, context)
    }

    /// The tree with what `names` calls each section.
    pub(super) fn outline<B, E>(
        &self,
        names: &mut impl FnMut(&Arc<Stack>, usize) -> Result<Vec<B>, E>,
    ) -> Result<Outline<B>, E> {
        let (stack, children) = match self {
            Self::Leaf(truth) => return Ok(Outline::Leaf(*truth)),
            Self::Stack(stack, children) => (stack, children),
        };
        let mut sections = Vec::new();
        let mut outlines = Vec::new();
        for section in 0..stack.sections.len() {
            sections.push(names(stack, section)?);
        }
        for child in children {
            outlines.push(child.outline(names)?);
        }
        Ok(Outline::Stack(sections, outlines))
    }
}

fn formula(shape: &Shape<Bound>, level: usize, context: &Context) -> Formula {
    let Shape::Pieces(pieces) = shape else { return Formula::Const(*shape == Shape::Const(true)) };
    Formula::or(pieces.iter().map(|&Piece { ends: [lower, upper], ref above }| {
        let end = |end: Option<(Bound, bool)>, strict: Relation| {
            let (bound, closed) = end?;
            context.bound_atom(level, bound, if closed { strict.or(Relation::EQUAL) } else { strict })
        };
        let ends = if lower == upper && lower.is_some_and(|(_, closed)| closed) {
            [end(lower, Relation::EQUAL), None]
        } else {
            [end(lower, Relation::GREATER), end(upper, Relation::LESS)]
        };
        Formula::and(ends.into_iter().flatten().chain([formula(above, level + 1, context)]))
    }))
}
