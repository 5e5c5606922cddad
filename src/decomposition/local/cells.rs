//! Giving the cells of a tree their samples, in batches.

use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::invariants::Invariants;
use crate::control::{Phase, Watch, Workers, with_stack};
use crate::error::Result;
use crate::lifting::{Batch, Bound, Branch, Leaf, Section, Stack, StackRoot, Step};
use crate::local::{self, Sample, Tree, Wall};
use crate::plan::SubCad;
use crate::problem::{Options, Problem};
use crate::real::{Coordinate, Ordinal, lock};

/// How many cells of the first variable make a batch.
const BATCH: usize = 16;

/// The bounds of all the cells, which is all the projecting.
pub(crate) struct Projected {
    pub(super) invariants: Invariants,
    pub(super) tree: Tree,
}

impl Projected {
    pub fn new(problem: &Problem, options: &Options, watch: &Watch, workers: &Workers) -> Result<Self> {
        let invariants = Invariants::new(problem, options, watch, workers)?;
        let tree = invariants.covering.decompose(workers, watch)?;
        Ok(Self { invariants, tree })
    }

    pub fn sub_cad(&self) -> &SubCad {
        &self.invariants.sub_cad
    }

    pub fn sub_cad_mut(&mut self) -> &mut SubCad {
        &mut self.invariants.sub_cad
    }
}

/// The source of a stream.
pub(in crate::decomposition) struct Cells {
    sampler: Sampler,
    tree: Tree,
    /// The first stack, once it is built, and the next position in it.
    first: Option<(Arc<Stack>, usize)>,
    pub watch: Arc<Watch>,
    workers: Workers,
}

pub(super) struct Sampler {
    pub invariants: Invariants,
    /// The context's number for each factor that bounds a cell.
    curves: Mutex<FxHashMap<u32, u32>>,
}

impl Cells {
    pub fn new(projected: Projected, watch: Arc<Watch>, workers: Workers) -> Self {
        Self {
            sampler: Sampler::new(projected.invariants),
            tree: projected.tree,
            first: None,
            watch,
            workers,
        }
    }

    pub fn next(&mut self) -> Result<Option<Batch>> {
        with_stack(|| {
            let sampler = &self.sampler;
            let tree = &self.tree;
            let watch = &*self.watch;
            let context = &sampler.invariants.sub_cad.context;
            let origin = Arc::new(Branch::Origin(context.clone()));
            let mut sample = Sample::new(&sampler.invariants.covering.table, watch);
            let owns = |position: usize| sampler.owns(position);
            let mut batch = Batch { kept: vec![0; context.dimension()], ..Batch::default() };
            if context.dimension() == 0 {
                let Tree::Leaf(truths) = std::mem::replace(&mut self.tree, Tree::Omitted) else {
                    return Ok(None);
                };
                let facts = sampler.invariants.facts(&truths);
                batch.cells.extend(owns(0).then(|| Leaf { base: origin, step: Step::default(), facts }));
                return Ok(Some(batch));
            }
            let (stack, next) = match &mut self.first {
                Some(first) => first,
                none => none.insert((sampler.stack(origin, 0, tree, &mut sample)?, 0)),
            };
            if *next == stack.len() {
                return Ok(None);
            }
            watch.set_progress(Phase::Lifting, *next as f64 / stack.len() as f64);
            let positions = *next..stack.len().min(*next + BATCH);
            *next = positions.end;
            let visit = |&position: &usize| {
                let mut part = Batch { kept: vec![0; context.dimension()], ..Batch::default() };
                let mut sample = Sample::new(&sampler.invariants.covering.table, watch);
                sampler.visit(stack, position, tree, &mut sample, &mut part).map(|()| part)
            };
            let positions: Vec<_> = positions.filter(|&position| owns(position)).collect();
            for part in self.workers.map(&positions, watch, |_| (), visit)? {
                batch.cells.extend(part.cells);
                batch.kept.iter_mut().zip(part.kept).for_each(|(total, kept)| *total += kept);
            }
            Ok(Some(batch))
        })
    }
}

impl Sampler {
    pub fn new(invariants: Invariants) -> Self {
        Self { invariants, curves: Mutex::default() }
    }

    /// Whether the cells over this position of the first stack belong to the shard.
    pub fn owns(&self, position: usize) -> bool {
        let shard = self.invariants.sub_cad.selection.shard;
        shard.is_none_or(|(shard, _)| position / 2 % shard.count as usize == shard.index as usize)
    }

    /// The stack over the sample that `tree` describes.
    pub fn stack(
        &self,
        base: Arc<Branch>,
        codimension: usize,
        tree: &Tree,
        sample: &mut Sample<'_>,
    ) -> Result<Arc<Stack>> {
        let context = &self.invariants.sub_cad.context;
        let level = sample.len();
        let mut roots = Vec::new();
        let mut sections = Vec::new();
        for Wall { factor, index, .. } in walls(tree) {
            let found = sample.root(factor, *index)?;
            let curve = *lock(&self.curves)
                .entry(factor.id())
                .or_insert_with(|| context.register(factor.prepared().clone()));
            let (lower, upper) = found.root().bounds();
            roots.push(StackRoot {
                bound: Bound { curve, ordinal: Ordinal::of_index(*index) },
                flips: found.root().flips(),
            });
            sections.push(Section { end: roots.len() as u32, degree: None, lower, upper });
        }
        let first_signs = vec![None; context.factors.level(level).len()];
        Ok(Arc::new(Stack { base, level, codimension, first_signs, roots, sections }))
    }

    /// Adds the wanted cells over one position of the stack that `tree` describes.
    pub fn visit(
        &self,
        stack: &Arc<Stack>,
        position: usize,
        tree: &Tree,
        sample: &mut Sample<'_>,
        batch: &mut Batch,
    ) -> Result<()> {
        let SubCad { context, selection, .. } = &self.invariants.sub_cad;
        let above = if let Tree::Stack(known) = tree { &known.cells[position] } else { tree };
        let codimension = stack.codimension + position % 2;
        let is_whole = stack.level + 1 == context.dimension();
        if *above == Tree::Omitted || codimension > selection.codimension {
            return Ok(());
        }
        sample.watch.check()?;
        sample.truncate(stack.level);
        batch.kept[stack.level] += 1;
        let mut end = |at: Option<usize>| {
            at.map(|at| &walls(tree)[at]).map(|wall| sample.root(&wall.factor, wall.index)).transpose()
        };
        let [lower, upper] = stack.ends(position);
        let ends: [Option<local::Bound>; 2] = [end(lower)?, end(upper)?];
        let mut step = Step { index: position as u32 + 1, bounds: stack.bounds(position), ..Step::default() };
        match &ends {
            [Some(section), _] if step.is_section() => {
                step.sample = section.root().approximation(sample.watch)?;
                if !is_whole {
                    sample.push_root(section)?;
                }
            }
            [lower, upper] => {
                sample.push_between(lower.as_ref(), upper.as_ref())?;
                (step.sample, step.long) = match sample.point().last() {
                    Coordinate::Rational(value) => (value.to_f64(), Some(value.clone())),
                    other => (other.interval().mid, None),
                };
            }
        }
        if let (Tree::Leaf(truths), true) = (above, is_whole) {
            batch.cells.push(Leaf { base: stack.base.clone(), step, facts: self.invariants.facts(truths) });
            return Ok(());
        }
        let next = self.stack(Arc::new(Branch::Cell(stack.clone(), step)), codimension, above, sample)?;
        (0..next.len()).try_for_each(|position| self.visit(&next, position, above, sample, batch))
    }
}

pub(super) fn walls(tree: &Tree) -> &[Wall] {
    if let Tree::Stack(stack) = tree { &stack.walls } else { &[] }
}
