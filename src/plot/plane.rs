//! The geometry of each cell of the plane, in floating point, laid out by exact computation.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::window::{Span, Window};
use crate::control::Watch;
use crate::error::Result;
use crate::lifting::{Pruning, Selection, Stack, Walker, Workspace};
use crate::plan::SubCad;
use crate::real::Coordinate;
use crate::topology::Near;

/// The abscissae for a sector as wide as the window.
const ABSCISSAE: f64 = 360.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fate {
    Returned {
        truth: bool,
    },
    Discarded,
    /// Its stack was never built.
    Skipped,
}

pub(super) struct PlaneCell {
    /// The index and the description.
    pub label: String,
    pub fate: Fate,
}

/// The cylinder over one cell of the line.
pub(super) struct Column {
    pub cells: Vec<PlaneCell>,
    /// Abscissae from left to right, each with the height of every section. One for a wall, and none
    /// for a column outside the window.
    pub trace: Vec<(f64, Vec<f64>)>,
    stack: Arc<Stack>,
}

pub(super) struct Plane {
    /// By position on the line, so walls are at odd ones.
    pub columns: Vec<Column>,
    pub window: Window,
}

impl Plane {
    /// `returned` has the indices in the plane that the sub-CAD has cells over, and whether one is true.
    pub fn new(
        sub_cad: &SubCad,
        returned: &FxHashMap<[u32; 2], bool>,
        window: Option<Window>,
        watch: &Watch,
    ) -> Result<Self> {
        let mut space = Workspace::new(&sub_cad.context);
        let walker = &mut Walker::new(&sub_cad.context, watch, &mut space);
        walker.lift()?;
        let line = walker.stack().clone();
        let mut columns: Vec<_> = (0..line.len())
            .map(|position| column(walker, &line, position, &sub_cad.selection, returned))
            .collect::<Result<_>>()?;

        let walls: Vec<_> = columns.iter().skip(1).step_by(2).map(|wall| wall.trace[0].0).collect();
        let window = window.unwrap_or_else(|| {
            // Far from all walls a curve only runs on, so the outer samples count only if there is nothing else.
            let inner = if columns.len() > 3 { &columns[1..columns.len() - 1] } else { &columns[..] };
            let on_walls =
                || columns.iter().skip(1).step_by(2).flat_map(|wall| wall.trace[0].1.iter().copied());
            let reach =
                on_walls().chain(walls.iter().copied()).fold(1.0, |reach: f64, value| reach.max(value.abs()));
            let heights = inner.iter().flat_map(|column| column.trace[0].1.iter().copied());
            Window::around(
                walls.iter().copied(),
                heights.filter(|height| height.abs() <= 8.0 * reach || on_walls().next().is_none()),
            )
        });

        let mut limits = vec![[None, None]; columns.len()];
        for position in (1..columns.len())
            .step_by(2)
            .filter(|position| window.x.part(walls[position / 2], walls[position / 2]).is_some())
        {
            let Column { trace, stack, .. } = &columns[position];
            let mut near = Near::new(stack, watch);
            for (neighbour, end) in [(position - 1, 1), (position + 1, 0)] {
                let far = &columns[neighbour].stack;
                let found = near.limits(far, &(0..far.sections.len()).collect::<Vec<_>>(), true)?;
                let height = |index: usize| match index / 2 {
                    0 => f64::NEG_INFINITY,
                    above => trace[0].1.get(above - 1).copied().unwrap_or(f64::INFINITY),
                };
                let heights = found.iter().map(|limit| limit.is_known().then(|| height(limit.least)));
                limits[neighbour][end] = heights.collect::<Option<_>>().map(|heights| (trace[0].0, heights));
            }
        }
        for (position, (column, [left, right])) in columns.iter_mut().zip(limits).enumerate() {
            let [low, high] = line.ends(position).map(|end| end.map(|section| walls[section]));
            match window.x.part(low.unwrap_or(f64::NEG_INFINITY), high.unwrap_or(f64::INFINITY)) {
                None => column.trace.clear(),
                Some(_) if position % 2 == 1 => {}
                Some(visible) => {
                    let mut inside = trace(walker, &line, position, visible, window.x.length())?;
                    if inside.is_empty() {
                        inside = vec![(0.5 * (visible.low + visible.high), column.trace.swap_remove(0).1)];
                    }
                    column.trace = left.into_iter().chain(inside).chain(right).collect();
                }
            }
        }
        Ok(Self { columns, window })
    }
}

/// The column at `position`, traced at its sample only.
fn column(
    walker: &mut Walker<'_>,
    line: &Arc<Stack>,
    position: usize,
    selection: &Selection,
    returned: &FxHashMap<[u32; 2], bool>,
) -> Result<Column> {
    walker.seek(line)?;
    walker.select(position);
    let lifted = selection.pruning(walker) == Pruning::Keep;
    let below = walker.step()?;
    walker.lift()?;
    let (stack, mut cells, mut heights) = (walker.stack().clone(), Vec::new(), Vec::new());
    for position in 0..stack.len() {
        walker.select(position);
        let step = walker.step()?;
        heights.extend(step.is_section().then_some(step.sample));
        let description = walker.context.describe(&[&below, &step]);
        let unwanted = if lifted { Fate::Discarded } else { Fate::Skipped };
        let fate =
            returned.get(&[below.index, step.index]).map_or(unwanted, |&truth| Fate::Returned { truth });
        walker.watch.reserve(4 * description.len() + 2048, "the plot")?;
        cells.push(PlaneCell { label: format!("({}, {}): {description}", below.index, step.index), fate });
    }
    Ok(Column { cells, trace: vec![(below.sample, heights)], stack })
}

/// The heights of the sections over a sector, at abscissae that crowd towards its ends, where curves turn.
pub(super) fn trace(
    walker: &mut Walker<'_>,
    line: &Arc<Stack>,
    position: usize,
    visible: Span,
    width: f64,
) -> Result<Vec<(f64, Vec<f64>)>> {
    let count = 2 * (8.0 + 0.5 * ABSCISSAE * visible.length() / width) as usize;
    let [after, before] = line.ends(position).map(|end| end.map(|section| line.sections[section]));
    let mut trace: Vec<(f64, Vec<f64>)> = Vec::new();
    for at in 0..=count {
        let x = visible.low
            + visible.length() * 0.5 * (1.0 - (std::f64::consts::PI * at as f64 / count as f64).cos());
        let margin = 1e-9 * width;
        if after.is_some_and(|end| x <= end.upper + margin)
            || before.is_some_and(|end| x >= end.lower - margin)
        {
            continue;
        }
        walker.seek(line)?;
        walker.select(position);
        walker.lift_at(Coordinate::Float(if x.abs() < 1e-200 { 0.0 } else { x }))?;
        let sections = (1..walker.stack().len()).step_by(2);
        let height = |section| {
            walker.select(section);
            walker.step().map(|step| step.sample)
        };
        trace.push((x, sections.map(height).collect::<Result<_>>()?));
    }
    Ok(trace)
}
