//! Cylindrical algebraic coverings, with quantifiers and free variables (Ábrahám, Davenport, England and
//! Kremer 2021; Nalbach and Kremer 2024).
//!
//! At each level a sample is taken outside the intervals so far, and what is found over it is widened to
//! an interval. One interval may decide a quantifier. Otherwise they come to cover the line, and go down together.

use std::sync::Arc;

use super::cell::{Extent, Slice};
use super::line::{Cut, Line};
use super::matrix::{Matrix, Reason};
use super::needs::Needs;
use super::sample::Sample;
use super::table::Table;
use super::tree::{Tree, Truths};
use crate::algebra::Sign;
use crate::control::{Phase, Watch, Workers};
use crate::error::{Error, Result};
use crate::problem::{Formula, Quantifier};
use crate::real::Point;

/// Which sections of the free variables are wanted.
#[derive(Clone, Copy)]
pub(crate) enum Sections {
    /// Those in cells of at most this codimension. The rest are omitted.
    UpTo(usize),
    /// None: the tree may be wrong on them.
    Ignored,
}

/// Formulae without quantifiers, in variables that are numbered by level.
pub(crate) struct Covering {
    pub table: Arc<Table>,
    /// Just one if there are quantifiers.
    formulas: Vec<Matrix>,
    /// In the free variables. Where it is false, the tree may omit anything.
    guard: Matrix,
    /// By level, with `None` for a free variable. Those come first.
    quantifiers: Vec<Option<Quantifier>>,
    sections: Sections,
}

/// What lies over one interval.
struct Piece {
    tree: Tree,
    slice: Slice,
    /// As in [`Reason`], and so is the next.
    strict: bool,
    connected: bool,
}

/// The state of one depth-first pass over a covering.
struct Walk<'a> {
    covering: &'a Covering,
    sample: Sample<'a>,
    /// Whether each sample counts towards the limit on cells.
    counted: bool,
}

/// What is known of the coordinates below a level. One that was a gap's only point is widened no
/// further than its section.
#[derive(Clone, Copy, Default)]
struct Base {
    level: usize,
    /// How many of the coordinates are such sections.
    sections: usize,
    /// The length of the longest prefix of such sections. That prefix is a single point, over which
    /// nothing has to be projected.
    pinned: usize,
}

impl Base {
    fn above(self, inside: &Extent) -> Self {
        let is_section = matches!(inside, Extent::Section(_));
        Self {
            level: self.level + 1,
            sections: self.sections + usize::from(is_section),
            pinned: self.pinned + usize::from(is_section && self.pinned == self.level),
        }
    }

    fn is_pinned(self) -> bool {
        self.pinned == self.level
    }
}

impl Covering {
    /// The table may be left from an earlier covering in the same variables. Each equation that those
    /// of the formulae imply may take `effort` steps to find.
    pub fn new(
        formulas: &[Formula],
        guard: &Formula,
        quantifiers: Vec<Option<Quantifier>>,
        sections: Sections,
        (table, effort): (Arc<Table>, f64),
        watch: &Watch,
    ) -> Result<Self> {
        let compile = |formula| Matrix::new(formula, &table, effort, watch);
        let formulas = formulas.iter().map(compile).collect::<Result<_>>()?;
        let guard = compile(guard)?;
        Ok(Self { table, formulas, guard, quantifiers, sections })
    }

    fn walk<'a>(&'a self, counted: bool, watch: &'a Watch) -> Walk<'a> {
        Walk { covering: self, sample: Sample::new(&self.table, watch), counted }
    }

    /// The tree of the free variables. If there are none, and the answer rests on values of the first
    /// variables, the sample has those.
    pub fn solve<'a>(&'a self, watch: &'a Watch) -> Result<(Tree, Sample<'a>)> {
        let mut walk = self.walk(true, watch);
        Ok((walk.find(Base::default())?.0, walk.sample))
    }

    /// As [`solve`](Self::solve) for one free variable, but each true interval is stretched to infinity on its
    /// `worse` side. So samples are taken only beyond the best value so far.
    pub fn descend<'a>(&'a self, worse: Sign, watch: &'a Watch) -> Result<(Tree, Sample<'a>)> {
        let mut walk = self.walk(true, watch);
        let mut line = Line::new();
        let base = Base::default();
        while let Some(inside) = { line.gaps().next().cloned() } {
            let (mut ends, piece) = walk.probe(base, &inside)?;
            match (&piece.tree, worse) {
                (Tree::Leaf(truths), Sign::Positive) if truths[0] => ends[1] = Cut::End,
                (Tree::Leaf(truths), _) if truths[0] => ends[0] = Cut::Start,
                _ => {}
            }
            line.add(ends, piece, &mut walk.sample)?;
        }
        walk.sample.truncate(0);
        Ok((walk.join(base, line)?.0, walk.sample))
    }

    /// The tree when all variables are free. The gaps of the first are filled in generations, which threads
    /// share, so it is the same for any number of them.
    pub fn decompose(&self, workers: &Workers, watch: &Watch) -> Result<Tree> {
        let mut walk = self.walk(false, watch);
        let mut line = Line::new();
        let base = Base::default();
        if let Some((tree, _)) = walk.settle(0)? {
            return Ok(tree);
        }
        let mut filled = 0;
        while let gaps @ [_, ..] = &line.gaps().cloned().collect::<Vec<_>>()[..] {
            watch.set_progress(Phase::Projection, filled as f64 / (filled + 2 * gaps.len()) as f64);
            filled += gaps.len();
            for (ends, piece) in
                workers.map(gaps, watch, |_| (), |gap| self.walk(false, watch).probe(base, gap))?
            {
                line.add(ends, piece, &mut walk.sample)?;
            }
        }
        Ok(walk.join(base, line)?.0)
    }

    /// A tree that omits all but one cell around a point of the whole space, and that too where the guard is false.
    pub fn cell_around(&self, point: &Point, watch: &Watch) -> Result<Tree> {
        let mut walk = self.walk(false, watch);
        for level in 0..point.len() {
            walk.sample.push(point.at(level).last().clone());
        }
        match walk.settle(point.len())? {
            Some((leaf @ Tree::Leaf(_), reason)) => {
                Ok(walk.sample.cell(point.len(), reason.needs)?.iter().rfold(leaf, Tree::only_over))
            }
            _ => Ok(Tree::Omitted),
        }
    }

    /// Whether a tree over the base decides the quantifier of `level`.
    fn decides(&self, level: usize, tree: &Tree) -> bool {
        match (self.quantifiers[level], tree) {
            (Some(quantifier), Tree::Leaf(truths)) => truths[0] == (quantifier == Quantifier::Exists),
            _ => false,
        }
    }
}

impl Walk<'_> {
    /// The tree over the first `count` coordinates, if the formulae plainly settle it.
    fn settle(&mut self, count: usize) -> Result<Option<(Tree, Reason)>> {
        let Covering { formulas, guard, .. } = self.covering;
        let sample = &mut self.sample;
        let mut reason = Reason::default();
        if guard.truth(sample, count)? == Some(false) {
            guard.explain(false, sample, count, &mut reason)?;
            return Ok(Some((Tree::Omitted, reason)));
        }
        let mut truths = Truths::new();
        for formula in formulas {
            let Some(truth) = formula.truth(sample, count)? else { return Ok(None) };
            truths.push(truth);
        }
        for (formula, &truth) in formulas.iter().zip(&truths) {
            formula.explain(truth, sample, count, &mut reason)?;
        }
        Ok(Some((Tree::Leaf(truths), reason)))
    }

    /// The tree over the sample: `get_unsat_cover` of Ábrahám and others, for any quantifier. The reason is
    /// complete only where some level below has to widen it.
    fn find(&mut self, base: Base) -> Result<(Tree, Reason)> {
        let covering = self.covering;
        let level = base.level;
        if let Some(settled) = self.settle(level)? {
            return Ok(settled);
        }
        if level == covering.quantifiers.len() {
            return Err(Error::internal("a whole cell has no truth value"));
        }
        let mut line = Line::new();
        while let Some(inside) = { line.gaps().next().cloned() } {
            let (ends, piece) = self.probe(base, &inside)?;
            if covering.decides(level, &piece.tree) {
                let needs = match self.is_widened(base, &piece.tree) {
                    true => self.sample.project(piece.slice, true)?,
                    false => Needs::default(),
                };
                return Ok((piece.tree, Reason { needs, strict: true, connected: true }));
            }
            line.add(ends, piece, &mut self.sample)?;
        }
        self.sample.truncate(level);
        self.join(base, line)
    }

    /// Whether some level of the base will make an interval of this tree.
    fn is_widened(&self, base: Base, tree: &Tree) -> bool {
        (base.pinned..base.level).any(|level| !self.covering.decides(level, tree))
    }

    /// Takes a sample in a gap, and widens what lies over it to an interval.
    fn probe(&mut self, base: Base, inside: &Extent) -> Result<([Cut; 2], Piece)> {
        let covering = self.covering;
        let level = base.level;
        let above = base.above(inside);
        self.sample.watch.check()?;
        self.sample.watch.spend(3.0)?;
        self.sample.truncate(level);
        let point = |bound: &super::sample::Bound, tree| {
            let piece = Piece { tree, slice: Slice::section(bound.clone()), strict: true, connected: true };
            (Cut::around(&piece.slice.extent, false), piece)
        };
        let on = match inside {
            Extent::Sector([lower, upper]) => {
                self.sample.push_between(lower.as_ref(), upper.as_ref())?;
                None
            }
            Extent::Section(bound) => {
                let is_wanted = matches!(covering.sections, Sections::UpTo(most) if base.sections < most);
                if covering.quantifiers[level].is_none() && !is_wanted {
                    return Ok(point(bound, Tree::Omitted));
                }
                self.sample.push_root(bound)?;
                Some(bound)
            }
        };
        if self.counted {
            self.sample.watch.count_cells(1)?;
        }
        let (tree, Reason { needs, strict, connected }) = self.find(above)?;
        let on = match on {
            Some(bound) if above.is_pinned() => return Ok(point(bound, tree)),
            // The reason does not mention this variable.
            Some(_) if needs.level() < Some(level) && matches!(tree, Tree::Leaf(_)) => None,
            on => on.cloned(),
        };
        let needs = if self.is_widened(above, &tree) { needs } else { Needs::default() };
        let slice = self.sample.slice(level, needs, on)?;
        Ok((Cut::around(&slice.extent, !strict), Piece { tree, slice, strict, connected }))
    }

    /// Joins intervals that cover the line, and projects those that are needed for it.
    fn join(&mut self, base: Base, line: Line<Piece>) -> Result<(Tree, Reason)> {
        let pieces = line.chain(&mut self.sample)?;
        let is_free = self.covering.quantifiers[base.level].is_none();
        let is_widened = if is_free { !base.is_pinned() } else { self.is_widened(base, &pieces[0].1.tree) };
        let mut reason = Reason { connected: true, ..Reason::default() };
        let mut chain: Vec<([Cut; 2], Tree)> = Vec::with_capacity(pieces.len());
        for (ends, Piece { mut tree, slice, strict, connected }) in pieces {
            if let (Sections::Ignored, Extent::Section(_), true, Some((_, below))) =
                (self.covering.sections, &slice.extent, is_free, chain.last())
                && !below.is_stack()
            {
                tree = below.clone();
            }
            if is_widened {
                reason.needs.join(self.sample.project(slice, connected)?);
            }
            reason.strict |= strict;
            chain.push((ends, tree));
        }
        let tree = Tree::join(chain, &mut self.sample, is_widened.then_some(&mut reason.needs))?;
        reason.strict |= tree.is_stack();
        Ok((tree, reason))
    }
}
