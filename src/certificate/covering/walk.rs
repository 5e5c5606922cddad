//! The search for a covering or a witness of each block, which leaves its steps in the proof.

use super::matrix::{Block, Matrix};
use super::truth::{Lemma, Truths, Walk};
use crate::certificate::proof::{Cell, IndexedRoot, Proof, Rule, Shape, StepId, Value, Variables};
use crate::control::{Event, with_stack};
use crate::error::{Error, Result};
use crate::local::{Bound, Cut, Extent, Line, Needs, Sample, Slice, Trace};

/// An interval around one sample, on which a block's clause holds.
struct Piece {
    slice: Slice,
    sample: Value,
    trace: Trace,
    conclusion: StepId,
    strict: Variables,
}

impl Matrix {
    /// Whether some values make the body true, and a step that shows it in the cell of the given values: that
    /// they exist, or else that the body is false. The sample has the given values.
    pub fn decide(&self, mut sample: Sample<'_>, proof: &mut Proof) -> Result<(bool, StepId)> {
        sample.trace = Some(Trace::default());
        let pinned = sample.len();
        let mut walk = Walk { matrix: self, proof, sample, truths: Truths::new(self.nodes.len()) };
        let (truth, lemma) = walk.find(&self.top, pinned)?;
        Ok((truth, lemma.step))
    }
}

impl Walk<'_> {
    /// Decides the block's variables that the sample lacks. The first `pinned` coordinates are sure to be
    /// sections, and so a single point, over which nothing has to be projected.
    fn find(&mut self, block: &Block, pinned: usize) -> Result<(bool, Lemma)> {
        let mark = self.truths.mark();
        let found = loop {
            if let Some(truth) = self.truth(block.body)? {
                break (truth, self.conclude(block, truth, self.sample.len())?);
            }
            let Some((node, inner)) = self.due_quantifier(block.body) else {
                break self.cover(block, pinned)?;
            };
            let (truth, lemma) = with_stack(|| self.find(inner, pinned))?;
            self.settle_quantifier(node, inner, truth, lemma);
        };
        self.truths.undo(mark);
        Ok(found)
    }

    /// Takes samples of the next variable until one is a witness, or their intervals cover the line.
    fn cover(&mut self, block: &Block, pinned: usize) -> Result<(bool, Lemma)> {
        let level = self.sample.len();
        if level == block.scope.len() {
            return Err(Error::internal("a whole cell has no truth value"));
        }
        let mut line = Line::new();
        while let Some(gap) = { line.gaps().next().cloned() } {
            let on = self.push_sample(&gap)?;
            let is_pinned = on.is_some() && pinned == level;
            let (truth, lemma) = with_stack(|| self.find(block, pinned + usize::from(is_pinned)))?;
            let sample = self.last_value()?;
            if truth && pinned >= block.start {
                // Over a point, a point is witness enough.
                self.sample.truncate(level);
                let cell =
                    Cell { shape: Shape::Section(sample), trace: Trace::default(), conclusion: lemma.step };
                return Ok((true, self.witness(block, cell, Needs::default())));
            }
            let slice = match on {
                Some(bound) if is_pinned => Slice::section(bound),
                // The reason does not mention this variable.
                Some(_) if lemma.needs.level() < Some(level) => {
                    self.sample.slice(level, lemma.needs, None)?
                }
                on => self.sample.slice(level, lemma.needs, on)?,
            };
            self.sample.truncate(level);
            let piece = Piece {
                slice,
                sample,
                trace: self.take_trace(),
                conclusion: lemma.step,
                strict: lemma.strict,
            };
            if truth {
                let mut needs = Needs::default();
                let cell = self.project(piece, pinned, &mut needs)?;
                return Ok((true, self.witness(block, cell, needs)));
            }
            let ends = Cut::around(&piece.slice.extent, !piece.strict.contains(level));
            line.add(ends, piece, &mut self.sample)?;
        }
        Ok((false, self.join(block, pinned, line)?))
    }

    /// Gives the root that the new coordinate lies on, if the gap is one point.
    fn push_sample(&mut self, gap: &Extent) -> Result<Option<Bound>> {
        self.sample.watch.check()?;
        self.sample.watch.spend(4.0)?;
        self.sample.watch.observe(Event::Cell);
        match gap {
            Extent::Sector([lower, upper]) => {
                self.sample.push_between(lower.as_ref(), upper.as_ref()).map(|()| None)
            }
            Extent::Section(bound) => self.sample.push_root(bound).map(|()| Some(bound.clone())),
        }
    }

    fn last_value(&self) -> Result<Value> {
        match (self.sample.section(self.sample.len() - 1), self.sample.point().last().given_rational()) {
            (_, Some(value)) => Ok(Value::Rational(value)),
            (Some(root), None) => Ok(Value::Root(root.into())),
            (None, None) => Err(Error::internal("a coordinate has no origin")),
        }
    }

    fn take_trace(&mut self) -> Trace {
        self.sample.trace.replace(Trace::default()).unwrap_or_default()
    }

    fn witness(&mut self, block: &Block, cell: Cell, needs: Needs) -> Lemma {
        let rule = Rule::Witness(block.scope.clone(), Box::new(cell));
        let step = self.proof.add(self.clause(block, true), self.sample.len(), rule);
        Lemma { step, needs, strict: block.free }
    }

    /// Makes a cell of a piece. `needs` gains what the levels below must keep for it.
    fn project(&mut self, piece: Piece, pinned: usize, needs: &mut Needs) -> Result<Cell> {
        let Piece { slice, sample, mut trace, conclusion, .. } = piece;
        let extent = slice.extent.clone();
        if pinned < self.sample.len() {
            needs.join(self.sample.project(slice, true)?);
            trace.join(self.take_trace());
        } else if let Extent::Sector(ends) = &extent {
            // Over a point a link costs nothing, so each factor is held off by the ends themselves.
            for end in ends.iter().flatten() {
                let others = slice.regular.iter().filter(|(factor, _)| *factor != end.factor);
                trace.links.extend(others.map(|(factor, _)| [factor.clone(), end.factor.clone()]));
            }
        }
        let shape = match &extent {
            Extent::Section(root) => Shape::Section(Value::Root(root.into())),
            Extent::Sector(ends) => {
                Shape::Sector { ends: ends.each_ref().map(|end| end.as_ref().map(IndexedRoot::from)), sample }
            }
        };
        Ok(Cell { shape, trace, conclusion })
    }

    /// Derives that the body is false, from the fewest intervals that cover the line.
    fn join(&mut self, block: &Block, pinned: usize, line: Line<Piece>) -> Result<Lemma> {
        let level = self.sample.len();
        let mut cells = Vec::new();
        let mut needs = Needs::default();
        let mut strict = Variables::default();
        let mut reach = Cut::Start;
        for ([start, end], mut piece) in line.chain(&mut self.sample)? {
            if let (Some(reach), Some(start), true) = (reach.bound(), start.bound(), pinned < level) {
                self.sample.link(&reach.factor, &start.factor, &mut needs)?;
                // The checker asks for this link by itself.
                let factorisations = self.take_trace().factorisations;
                piece.trace.factorisations.extend(factorisations);
            }
            reach = end;
            strict.join(&piece.strict);
            cells.push(self.project(piece, pinned, &mut needs)?);
        }
        let step = self.proof.add(self.clause(block, false), level, Rule::Cover(block.scope.clone(), cells));
        Ok(Lemma { step, needs, strict: strict.below(level) })
    }
}
