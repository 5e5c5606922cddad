//! Intervals on the line over the sample, the gaps between them, and a short chain that covers it.

use std::cmp::Ordering;

use super::cell::Extent;
use super::sample::{Bound, Sample};
use crate::error::{Error, Result};
use crate::real::partition_point;

/// A place where the line can be cut. An interval runs from one cut to a later one.
#[derive(Clone)]
pub(crate) enum Cut {
    Start,
    Before(Bound),
    After(Bound),
    End,
}

impl Cut {
    pub fn bound(&self) -> Option<&Bound> {
        if let Self::Before(bound) | Self::After(bound) = self { Some(bound) } else { None }
    }

    pub fn compare(&self, other: &Self, sample: &mut Sample<'_>) -> Result<Ordering> {
        let rank = |cut: &Self| match cut {
            Self::Start => 0,
            Self::Before(_) => 1,
            Self::After(_) => 2,
            Self::End => 3,
        };
        let roots = self.bound().zip(other.bound()).map(|(a, b)| sample.compare(a, b)).transpose()?;
        Ok(roots.unwrap_or(Ordering::Equal).then(rank(self).cmp(&rank(other))))
    }

    /// The cuts around an extent, which take in a sector's ends if it is `closed`.
    pub fn around(extent: &Extent, closed: bool) -> [Self; 2] {
        match extent.clone() {
            Extent::Section(bound) => [Self::Before(bound.clone()), Self::After(bound)],
            Extent::Sector([lower, upper]) => [
                lower.map_or(Self::Start, if closed { Self::Before } else { Self::After }),
                upper.map_or(Self::End, if closed { Self::After } else { Self::Before }),
            ],
        }
    }
}

/// A part of the line that no interval covers yet.
struct Gap {
    ends: [Cut; 2],
    /// Where to take a sample: between its ends, or at its only point.
    inside: Extent,
}

impl Gap {
    fn new(ends: [Cut; 2], sample: &mut Sample<'_>) -> Result<Self> {
        let inside = match ends.each_ref().map(Cut::bound) {
            [Some(a), Some(b)] if sample.compare(a, b)?.is_eq() => {
                Extent::Section(if b.factor < a.factor { b } else { a }.clone())
            }
            bounds => Extent::Sector(bounds.map(|bound| bound.cloned())),
        };
        Ok(Self { ends, inside })
    }
}

/// The intervals that have been found on one line, each with an item, and what they leave uncovered.
pub(crate) struct Line<T> {
    /// By their lower ends.
    intervals: Vec<([Cut; 2], T)>,
    /// In ascending order.
    gaps: Vec<Gap>,
}

impl<T> Line<T> {
    pub fn new() -> Self {
        let whole = Gap { ends: [Cut::Start, Cut::End], inside: Extent::Sector([None, None]) };
        Self { intervals: Vec::new(), gaps: vec![whole] }
    }

    /// Where to sample next. Points wait until nothing else is left, since they are costly to lift over
    /// and a later interval may cover them.
    pub fn gaps(&self) -> impl DoubleEndedIterator<Item = &Extent> {
        let is_sector = |inside: &Extent| matches!(inside, Extent::Sector(_));
        let sectors = self.gaps.iter().any(|gap| is_sector(&gap.inside));
        self.gaps.iter().map(|gap| &gap.inside).filter(move |inside| is_sector(inside) == sectors)
    }

    pub fn add(&mut self, ends: [Cut; 2], item: T, sample: &mut Sample<'_>) -> Result<()> {
        self.cover(&ends, sample)?;
        let at =
            partition_point(&self.intervals, |(other, _)| Ok(other[0].compare(&ends[0], sample)?.is_le()))?;
        self.intervals.insert(at, (ends, item));
        Ok(())
    }

    /// Takes an interval out of the gaps.
    pub fn cover(&mut self, [start, end]: &[Cut; 2], sample: &mut Sample<'_>) -> Result<()> {
        let first = partition_point(&self.gaps, |gap| Ok(gap.ends[1].compare(start, sample)?.is_le()))?;
        let last = partition_point(&self.gaps, |gap| Ok(gap.ends[0].compare(end, sample)?.is_lt()))?;
        if first >= last {
            return Ok(());
        }
        let mut left = Vec::new();
        for ends in [[&self.gaps[first].ends[0], start], [end, &self.gaps[last - 1].ends[1]]] {
            if ends[0].compare(ends[1], sample)?.is_lt() {
                left.push(Gap::new(ends.map(Cut::clone), sample)?);
            }
        }
        self.gaps.splice(first..last, left);
        Ok(())
    }

    /// The fewest intervals that cover the line, in ascending order. There must be no gap.
    pub fn chain(self, sample: &mut Sample<'_>) -> Result<Vec<([Cut; 2], T)>> {
        let mut chain = Vec::new();
        let mut reach = Cut::Start;
        let mut rest = self.intervals.into_iter().peekable();
        while !matches!(reach, Cut::End) {
            let mut best: Option<([Cut; 2], T)> = None;
            while let Some((ends, _)) = rest.peek()
                && ends[0].compare(&reach, sample)?.is_le()
            {
                let to_beat = best.as_ref().map_or(&reach, |(best, _)| &best[1]);
                let is_longer = ends[1].compare(to_beat, sample)?.is_gt();
                let interval = rest.next();
                if is_longer {
                    best = interval;
                }
            }
            let best = best.ok_or_else(|| Error::internal("a covering has a gap"))?;
            reach = best.0[1].clone();
            chain.push(best);
        }
        Ok(chain)
    }
}
