//! Merging neighbouring cells that one description fits, whatever the bounds are called by.

/// The truth values of the cells, with every name that each section goes by. Its own comes first.
pub(super) enum Outline<B> {
    /// The truth on the whole cylinder over a cell, or `None` if it does not matter there.
    Leaf(Option<bool>),
    Stack(Vec<Vec<B>>, Vec<Outline<B>>),
}

/// A description of the true part of a cylinder.
#[derive(Clone, PartialEq)]
pub(super) enum Shape<B> {
    Any,
    Const(bool),
    Pieces(Vec<Piece<B>>),
}

/// A run of neighbouring cells that share a description.
#[derive(Clone, PartialEq)]
pub(super) struct Piece<B> {
    /// Each with whether it belongs to the piece, or `None` at infinity.
    pub ends: [Option<(B, bool)>; 2],
    pub above: Shape<B>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Aim {
    /// Few pieces. One may be empty over some of its base.
    Brevity,
    /// No piece is ever empty, so that its ends are limits of integration, and runs that agree are described alike.
    Reading,
}

/// How many earlier descriptions in a stack are tried on a run that is not next to them.
const RECALLED: usize = 8;

impl<B: Copy + PartialEq> Outline<B> {
    pub fn shape(&self, aim: Aim) -> Shape<B> {
        let (sections, children) = match self {
            Self::Leaf(truth) => return truth.map_or(Shape::Any, Shape::Const),
            Self::Stack(sections, children) => (sections, children),
        };
        // The first position of each run, with its description.
        let mut runs: Vec<(usize, Shape<B>)> = Vec::new();
        for (position, child) in children.iter().enumerate() {
            if runs.last().is_some_and(|(_, shape)| child.fits(shape, aim)) {
                continue;
            }
            let earlier = runs
                .iter()
                .rev()
                .skip(1)
                .take(if aim == Aim::Reading { RECALLED } else { 0 })
                .map(|(_, shape)| shape);
            let known = earlier
                .filter(|shape| position % 2 == 0 && matches!(shape, Shape::Pieces(_)))
                .find(|shape| child.fits(shape, aim));
            let shape = known.cloned().unwrap_or_else(|| child.shape(aim));
            match runs.last_mut() {
                // A section's own description is often a special case of that of the sector above it.
                Some((first, earlier))
                    if (*earlier == Shape::Any || *first + 1 == position)
                        && children[*first..position].iter().all(|before| before.fits(&shape, aim)) =>
                {
                    *earlier = shape
                }
                _ => runs.push((position, shape)),
            }
        }
        if let [(_, only @ (Shape::Any | Shape::Const(_)))] = &runs[..] {
            return only.clone();
        }
        let lasts: Vec<_> =
            runs.iter().skip(1).map(|&(next, _)| next - 1).chain([children.len() - 1]).collect();
        let piece = |((first, above), last): ((usize, Shape<B>), usize)| {
            // A section whose truth does not matter is left out.
            let is_closed =
                |position: usize| position % 2 == 1 && !matches!(children[position], Self::Leaf(None));
            let end =
                |section: usize, position: usize| Some((sections.get(section)?[0], is_closed(position)));
            let ends = [first.checked_sub(1).and_then(|below| end(below / 2, first)), end(last / 2, last)];
            matches!(above, Shape::Const(true) | Shape::Pieces(_)).then_some(Piece { ends, above })
        };
        Shape::Pieces(runs.into_iter().zip(lasts).filter_map(piece).collect())
    }

    /// Whether a description, perhaps made for another cylinder, is shown to be right for this one.
    fn fits(&self, shape: &Shape<B>, aim: Aim) -> bool {
        match (self, shape) {
            (Self::Leaf(None), _) => true,
            (Self::Leaf(Some(truth)), _) => *shape == Shape::Const(*truth),
            (Self::Stack(_, children), Shape::Any | Shape::Const(_)) => {
                children.iter().all(|child| child.fits(shape, aim))
            }
            (Self::Stack(sections, children), Shape::Pieces(pieces)) => {
                let Some(ranges) =
                    pieces.iter().map(|piece| piece.positions(sections)).collect::<Option<Vec<_>>>()
                else {
                    return false;
                };
                if aim == Aim::Reading && ranges.iter().any(|range| range.is_empty()) {
                    return false;
                }
                children.iter().enumerate().all(|(position, child)| {
                    let around = || pieces.iter().zip(&ranges).filter(|(_, range)| range.contains(&position));
                    match around().count() {
                        0 => child.fits(&Shape::Const(false), aim),
                        // Pieces may share an end, as at a double root, but no sector.
                        2.. if position % 2 == 0 || aim == Aim::Brevity => false,
                        _ => around().all(|(piece, _)| child.fits(&piece.above, aim)),
                    }
                })
            }
        }
    }
}

impl<B: Copy + PartialEq> Piece<B> {
    /// The cells between this piece's ends, if both are among the sections.
    fn positions(&self, sections: &[Vec<B>]) -> Option<std::ops::Range<usize>> {
        let position =
            |bound: B| sections.iter().position(|names| names.contains(&bound)).map(|at| 2 * at + 1);
        let start =
            self.ends[0].map_or(Some(0), |(bound, closed)| Some(position(bound)? + usize::from(!closed)))?;
        let all = Some(2 * sections.len() + 1);
        Some(
            start
                ..self.ends[1].map_or(all, |(bound, closed)| Some(position(bound)? + usize::from(closed)))?,
        )
    }
}
