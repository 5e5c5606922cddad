//! The local cell that holds a point.

use std::cmp::Ordering;
use std::sync::Arc;

use super::cells::{Projected, Sampler, walls};
use super::invariants::Invariants;
use crate::control::{Watch, Workers};
use crate::error::{Error, Result};
use crate::lifting::{Batch, Bound, Branch, Leaf};
use crate::local::{Sample, Tree};
use crate::plan::SubCad;
use crate::problem::{Options, Problem};
use crate::real::{Fibre, NothingKnown, Point, partition_point};

/// One cell around the point that `by_level` gives, and nothing else. `None` if the options omit it.
pub(in crate::decomposition) fn cell_around(
    problem: &Problem,
    options: &Options,
    by_level: impl FnOnce(&SubCad) -> Result<Point>,
    watch: &Watch,
) -> Result<Option<Leaf>> {
    if options.shard.is_some() {
        return Err(Error::invalid(
            "the local cell around a point is part of no decomposition, and so of no shard",
        ));
    }
    let sampler = Sampler::new(Invariants::new(problem, options, watch, &Workers::NONE)?);
    let Invariants { sub_cad, covering, .. } = &sampler.invariants;
    let tree = covering.cell_around(&by_level(sub_cad)?, watch)?;
    let origin = Arc::new(Branch::Origin(sub_cad.context.clone()));
    let mut sample = Sample::new(&covering.table, watch);
    if let (Tree::Leaf(truths), 0) = (&tree, sub_cad.order.len()) {
        let facts = sampler.invariants.facts(truths);
        return Ok(Some(Leaf { base: origin, step: Default::default(), facts }));
    }
    let stack = sampler.stack(origin, 0, &tree, &mut sample)?;
    let mut batch = Batch { kept: vec![0; sub_cad.order.len()], ..Batch::default() };
    (0..stack.len())
        .try_for_each(|position| sampler.visit(&stack, position, &tree, &mut sample, &mut batch))?;
    Ok(batch.cells.last())
}

/// The cell of a whole decomposition that holds the point. Only those over its first interval get samples.
pub(in crate::decomposition) fn cell_of(
    projected: Projected,
    point: &Point,
    watch: &Watch,
) -> Result<Option<Leaf>> {
    let Projected { invariants, tree } = projected;
    let sampler = Sampler::new(invariants);
    let Invariants { sub_cad, covering, .. } = &sampler.invariants;
    let mut sample = Sample::new(&covering.table, watch);
    let mut position = 0;
    for wall in walls(&tree) {
        match point.at(0).compare_last(sample.root(&wall.factor, wall.index)?.root(), watch)? {
            Ordering::Greater => position += 2,
            Ordering::Equal => position += 1,
            Ordering::Less => break,
        }
    }
    if !sampler.owns(position) {
        return Ok(None);
    }
    let stack = sampler.stack(Arc::new(Branch::Origin(sub_cad.context.clone())), 0, &tree, &mut sample)?;
    let mut batch = Batch { kept: vec![0; sub_cad.order.len()], ..Batch::default() };
    sampler.visit(&stack, position, &tree, &mut sample, &mut batch)?;
    let mut cells: Vec<_> = batch.cells.collect();
    Ok(position_of(&cells, |cell| cell, point, watch)?.map(|at| cells.swap_remove(at)))
}

/// Which of some cells in index order holds the point, by their bounds alone.
pub(in crate::decomposition) fn position_of<C>(
    cells: &[C],
    leaf: impl Fn(&C) -> &Leaf,
    point: &Point,
    watch: &Watch,
) -> Result<Option<usize>> {
    let at = partition_point(cells, |cell| Ok(side(leaf(cell), point, watch)?.is_gt()))?;
    let found = cells.get(at).map(|cell| side(leaf(cell), point, watch)).transpose()?;
    Ok((found == Some(Ordering::Equal)).then_some(at))
}

/// How the point stands to the cell in the first variable in which it is outside.
fn side(cell: &Leaf, point: &Point, watch: &Watch) -> Result<Ordering> {
    for (level, step) in cell.steps().into_iter().enumerate() {
        let to = |Bound { curve, ordinal }| {
            let fibre =
                Fibre::over(&cell.base.context().curve(curve), point.prefix(level), &NothingKnown, watch)?;
            let fibre = fibre.filter(|fibre| ordinal.is_within(fibre.len()));
            let fibre = fibre.ok_or_else(|| Error::internal("a section has gone"))?;
            point.at(level).compare_last(fibre.root(ordinal.index()), watch)
        };
        let [lower, upper] = step.bounds;
        let order = match step.is_section() {
            true => to(lower)?,
            false if lower.ordinal.is_some() && to(lower)?.is_le() => Ordering::Less,
            false if upper.ordinal.is_some() && to(upper)?.is_ge() => Ordering::Greater,
            false => Ordering::Equal,
        };
        if order.is_ne() {
            return Ok(order);
        }
    }
    Ok(Ordering::Equal)
}
