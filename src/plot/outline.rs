//! The areas, boundary lines and notable points of sets in the plane. Which there are is exact, and where
//! they run is in floating point.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::plane::trace;
use super::window::{Span, Window};
use crate::control::Watch;
use crate::error::{Error, Result};
use crate::lifting::{Stack, Walker, Workspace};
use crate::plan::SubCad;
use crate::topology::Near;

/// The number of the set that a cell is in, if any.
pub(super) type Class = Option<usize>;

pub(super) type Points = Vec<(f64, f64)>;

pub(super) struct Outline {
    pub window: Window,
    pub areas: Vec<(usize, Points)>,
    /// Where the class changes, with the class of the line itself.
    pub lines: Vec<(Class, Points)>,
    /// The points whose class the lines through them do not tell.
    pub dots: Vec<(Class, (f64, f64))>,
}

/// The cylinder over a cell of the line.
struct Column {
    stack: Arc<Stack>,
    x: f64,
    /// Of the sections, over the sample.
    heights: Vec<f64>,
    classes: Vec<Class>,
    /// Over a sector, the index in the wall on each side that each section tends to.
    limits: [Vec<usize>; 2],
}

impl Column {
    /// Whether a section differs from a sector beside it.
    fn is_boundary(&self, section: usize) -> bool {
        self.classes[2 * section..][..3].iter().any(|class| *class != self.classes[2 * section])
    }

    fn boundaries(&self) -> impl Iterator<Item = usize> {
        (0..self.heights.len()).filter(|&section| self.is_boundary(section))
    }

    /// The height of the section with this index, counted from 1. It is infinite beyond the stack.
    fn height(&self, index: usize) -> f64 {
        (index / 2)
            .checked_sub(1)
            .map_or(f64::NEG_INFINITY, |at| self.heights.get(at).copied().unwrap_or(f64::INFINITY))
    }
}

impl Outline {
    /// `classes` has the class of each cell that is in a set, by its index.
    pub fn new(
        sub_cad: &SubCad,
        classes: &FxHashMap<[u32; 2], usize>,
        window: Option<Window>,
        watch: &Watch,
    ) -> Result<Self> {
        let mut space = Workspace::new(&sub_cad.context);
        let walker = &mut Walker::new(&sub_cad.context, watch, &mut space);
        walker.lift()?;
        let line = walker.stack().clone();
        let columns = columns(walker, &line, classes)?;
        let (mut lines, mut dots, mut corners) = (Vec::new(), Vec::new(), Vec::new());
        for three in columns.windows(3).step_by(2) {
            watch.check()?;
            on_wall(three, &mut lines, &mut dots, &mut corners);
        }
        let window = window.map_or_else(|| fitted(walker, &line, &columns, &corners), Ok)?;
        let mut outline = Self { window, areas: Vec::new(), lines, dots };
        let mut open = FxHashMap::default();
        for position in (0..columns.len()).step_by(2) {
            let is_needed = columns[position].classes.iter().any(Option::is_some);
            let found =
                if is_needed { traced(walker, &line, &columns, position, window.x)? } else { Vec::new() };
            watch.reserve(64 * found.len() * columns[position].classes.len(), "the plot")?;
            open = outline.add_sector(&columns[position], &found, open);
        }
        Ok(outline)
    }

    /// `open` has the lines that have reached the wall on the left, by their index there. Gives those on the right.
    fn add_sector(
        &mut self,
        column: &Column,
        trace: &[(f64, Vec<f64>)],
        mut open: FxHashMap<(usize, Class), usize>,
    ) -> FxHashMap<(usize, Class), usize> {
        let mut next = FxHashMap::default();
        if trace.is_empty() {
            return next;
        }
        let curve = |section: Option<usize>| -> Points {
            let height = |heights: &[f64]| {
                section.map_or(f64::NEG_INFINITY, |at| heights.get(at).copied().unwrap_or(f64::INFINITY))
            };
            trace.iter().map(|(x, heights)| (*x, height(heights))).collect()
        };
        let mut below = None;
        for above in column.boundaries().chain([column.heights.len()]) {
            if let Some(class) = column.classes[2 * above] {
                self.areas.push((
                    class,
                    curve(below).into_iter().chain(curve(Some(above)).into_iter().rev()).collect(),
                ));
            }
            below = Some(above);
        }
        for section in column.boundaries() {
            let (class, points) = (column.classes[2 * section + 1], curve(Some(section)));
            let [left, right] =
                column.limits.each_ref().map(|limits| limits.get(section).map(|&index| (index, class)));
            let at = left
                .filter(|_| points[0].1.is_finite())
                .and_then(|end| open.remove(&end))
                .unwrap_or_else(|| {
                    self.lines.push((class, Vec::new()));
                    self.lines.len() - 1
                });
            self.lines[at].1.pop();
            self.lines[at].1.extend(points);
            next.extend(right.map(|end| (end, at)));
        }
        next
    }
}

fn columns(
    walker: &mut Walker<'_>,
    line: &Arc<Stack>,
    classes: &FxHashMap<[u32; 2], usize>,
) -> Result<Vec<Column>> {
    let mut columns = Vec::new();
    for position in 0..line.len() {
        walker.seek(line)?;
        walker.select(position);
        let x = walker.step()?.sample;
        walker.lift()?;
        let (stack, mut heights) = (walker.stack().clone(), Vec::new());
        walker.watch.reserve(96 * stack.len(), "the plot")?;
        for section in (1..stack.len()).step_by(2) {
            walker.select(section);
            heights.push(walker.step()?.sample);
        }
        let classes =
            (1..=stack.len() as u32).map(|index| classes.get(&[position as u32 + 1, index]).copied());
        columns.push(Column { classes: classes.collect(), stack, x, heights, limits: Default::default() });
    }
    for position in (1..columns.len()).step_by(2) {
        let wall = columns[position].stack.clone();
        let mut near = Near::new(&wall, walker.watch);
        for (neighbour, end) in [(position - 1, 1), (position + 1, 0)] {
            let wanted: Vec<_> = columns[neighbour].boundaries().collect();
            let found = near.limits(&columns[neighbour].stack, &wanted, true)?;
            if wanted.iter().any(|&section| !found[section].is_known()) {
                return Err(Error::internal("a curve of the plane has no limit"));
            }
            columns[neighbour].limits[end] = found.iter().map(|limit| limit.least).collect();
        }
    }
    Ok(columns)
}

/// Finds the upright lines and the dots of the wall between two sectors, and its `corners`, which a picture should show.
fn on_wall(
    three: &[Column],
    lines: &mut Vec<(Class, Points)>,
    dots: &mut Vec<(Class, (f64, f64))>,
    corners: &mut Points,
) {
    let (wall, sides) = (&three[1], [(&three[0], 1), (&three[2], 0)]);
    let is_line = |position: usize| {
        sides.iter().any(|(column, end)| {
            let above = column.boundaries().find(|&section| column.limits[*end][section] > position + 1);
            column.classes[2 * above.unwrap_or(column.heights.len())] != wall.classes[position]
        })
    };
    let upright: Vec<_> = (0..wall.classes.len()).step_by(2).map(is_line).collect();
    for sector in (0..upright.len()).filter(|&sector| upright[sector]) {
        let (class, top) = (wall.classes[2 * sector], (wall.x, wall.height(2 * sector + 2)));
        match lines.last_mut() {
            Some((known, points)) if sector > 0 && upright[sector - 1] && *known == class => points[1] = top,
            _ => lines.push((class, vec![(wall.x, wall.height(2 * sector)), top])),
        }
        corners.push((wall.x, f64::NAN));
    }
    for (section, &height) in wall.heights.iter().enumerate() {
        let [left, right] = sides.map(|(column, end)| {
            let arriving = column.boundaries().filter(|&curve| column.limits[end][curve] == 2 * section + 2);
            arriving.map(|curve| column.classes[2 * curve + 1]).collect::<Vec<_>>()
        });
        let along = [section, section + 1]
            .into_iter()
            .filter(|&sector| upright[sector])
            .map(|sector| wall.classes[2 * sector]);
        let meeting: Vec<_> = left.iter().chain(&right).copied().chain(along).collect();
        let class = wall.classes[2 * section + 1];
        let is_told = match meeting.len() {
            0 => class == wall.classes[2 * section],
            count => count > 1 && meeting.iter().all(|line| *line == class),
        };
        if !is_told {
            dots.push((class, (wall.x, height)));
        }
        let is_passed = meeting.is_empty() || (meeting.len() == 2 && left.len() == right.len());
        if !is_told || !is_passed {
            corners.push((wall.x, height));
        }
    }
    // An asymptote.
    let runs_off = |(column, end): &(&Column, usize)| {
        column.boundaries().any(|curve| wall.height(column.limits[*end][curve]).is_infinite())
    };
    if sides.iter().any(runs_off) {
        corners.push((wall.x, f64::NAN));
    }
}

/// The heights of the sections over the part of a sector that is in `span`, with their limits at its ends.
fn traced(
    walker: &mut Walker<'_>,
    line: &Arc<Stack>,
    columns: &[Column],
    position: usize,
    span: Span,
) -> Result<Vec<(f64, Vec<f64>)>> {
    let (column, walls) =
        (&columns[position], [position.checked_sub(1).map(|left| &columns[left]), columns.get(position + 1)]);
    let [low, high] = walls.map(|wall| wall.map(|wall| wall.x));
    let Some(visible) = span.part(low.unwrap_or(f64::NEG_INFINITY), high.unwrap_or(f64::INFINITY)) else {
        return Ok(Vec::new());
    };
    let [left, right] = [0, 1].map(|end| {
        let wall = walls[end].filter(|wall| span.part(wall.x, wall.x).is_some())?;
        Some((wall.x, column.limits[end].iter().map(|&index| wall.height(index)).collect()))
    });
    let inside = trace(walker, line, position, visible, span.length())?;
    Ok(left.into_iter().chain(inside).chain(right).collect())
}

/// A window around the corners, and the bounded curves between them. A corner with no height is only an abscissa.
fn fitted(
    walker: &mut Walker<'_>,
    line: &Arc<Stack>,
    columns: &[Column],
    corners: &Points,
) -> Result<Window> {
    let xs = || corners.iter().map(|corner| corner.0);
    let mut ys: Vec<_> = corners.iter().map(|corner| corner.1).filter(|y| y.is_finite()).collect();
    let span = Span::given(xs().fold(f64::INFINITY, f64::min), xs().fold(f64::NEG_INFINITY, f64::max));
    for position in (2..columns.len().saturating_sub(1)).step_by(2) {
        let column = &columns[position];
        let is_bounded = |&curve: &usize| {
            let ends = [(position - 1, 0), (position + 1, 1)];
            ends.iter().all(|&(wall, end)| columns[wall].height(column.limits[end][curve]).is_finite())
        };
        let curves: Vec<_> = column.boundaries().filter(is_bounded).collect();
        let Some(span) = span.filter(|_| !curves.is_empty()) else { continue };
        for (_, heights) in traced(walker, line, columns, position, span)? {
            ys.extend(curves.iter().map(|&curve| heights[curve]));
        }
    }
    if ys.is_empty() {
        ys.extend(
            columns
                .iter()
                .step_by(2)
                .flat_map(|column| column.boundaries().map(|curve| column.heights[curve])),
        );
    }
    let extremes = [ys.iter().copied().reduce(f64::min), ys.iter().copied().reduce(f64::max)];
    let ends = [xs().reduce(f64::min), xs().reduce(f64::max)];
    Ok(Window::around(ends.into_iter().flatten(), extremes.into_iter().flatten()))
}
