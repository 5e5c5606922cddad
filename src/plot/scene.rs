//! A set in space as points, segments and polygons, cut to a window.

use super::grid::{Detail, Grid, Knot};
use super::parts::{Part, Parts};
use super::window::{LARGEST, Span};
use crate::control::Watch;
use crate::error::Result;
use crate::real::Ordinal;

/// The colours of the components, in turn.
const COLOURS: [[u8; 3]; 10] = [
    [66, 140, 214],
    [240, 146, 48],
    [82, 176, 98],
    [218, 78, 78],
    [156, 112, 204],
    [226, 200, 60],
    [64, 190, 196],
    [228, 128, 190],
    [158, 114, 84],
    [140, 148, 158],
];

pub(super) fn colour(component: usize) -> [u8; 3] {
    COLOURS[component % COLOURS.len()]
}

/// A point, a segment or a polygon, by its number of corners. Those of a solid's face go anticlockwise from outside.
pub(super) struct Facet {
    pub corners: Vec<[f64; 3]>,
    pub component: usize,
}

pub(super) struct Scene {
    pub window: [Span; 3],
    pub facets: Vec<Facet>,
}

/// A point, and two amounts that must not be negative.
type Corner = [f64; 5];

impl Scene {
    /// `given` has the sides of the window that the caller chose.
    pub fn new(parts: &Parts, given: [Option<Span>; 3], watch: &Watch) -> Result<Self> {
        let mut window = given.map(Option::unwrap_or_default);
        if given.iter().any(Option::is_none) {
            let found =
                watch.scoped(|| whole_set(parts, watch))?.unwrap_or_else(|| busy_part(&parts.samples));
            window = [0, 1, 2].map(|axis| given[axis].unwrap_or(found[axis]));
        }
        let least = (40.0 / (parts.parts.len() as f64).sqrt()).clamp(2.0, 8.0) as usize;
        Self::within(parts, window, Detail { across: 30.0, least }, watch)
    }

    fn within(parts: &Parts, window: [Span; 3], detail: Detail, watch: &Watch) -> Result<Self> {
        let mut scene = Self { window, facets: Vec::new() };
        for part in &parts.parts {
            let finer = if part.cell.dimension() == 1 { 3 } else { 1 };
            let detail = Detail { across: detail.across * finer as f64, least: detail.least * finer };
            let before = scene.facets.len();
            Grid::new(&part.cell, &window, detail, watch)?.iter().for_each(|grid| scene.add_part(part, grid));
            watch.reserve(600 * (scene.facets.len() - before), "the plot")?;
        }
        Ok(scene)
    }

    fn add_part(&mut self, part: &Part, grid: &Grid) {
        let plain = |knot: &Knot| [knot.at[0], knot.at[1], knot.at[2], 0.0, 0.0];
        match part.cell.dimension() {
            0 => self.add(grid.knots().iter().map(plain).collect(), part, false),
            1 => {
                grid.knots().windows(2).for_each(|two| self.add(two.iter().map(plain).collect(), part, false))
            }
            2 => {
                for axis in (0..3).filter(|&axis| grid.counts[axis] == 1) {
                    grid.quads(axis, 0)
                        .for_each(|quad| self.add(quad.iter().map(plain).collect(), part, part.is_underside));
                }
            }
            _ => {
                for (axis, upper) in (0..3).flat_map(|axis| [(axis, false), (axis, true)]) {
                    let cut = if upper { self.window[axis].high } else { self.window[axis].low };
                    let on_cut = |knot: &Knot| {
                        let mut corner = plain(knot);
                        corner[axis] = cut;
                        (corner[3], corner[4]) = (cut - knot.ends[axis].low, knot.ends[axis].high - cut);
                        corner
                    };
                    for quad in grid.quads(axis, if upper { grid.counts[axis] - 1 } else { 0 }) {
                        self.add(quad.iter().map(on_cut).collect(), part, !upper);
                    }
                }
            }
        }
    }

    fn add(&mut self, mut corners: Vec<Corner>, part: &Part, reversed: bool) {
        let needed = corners.len().min(3);
        for (axis, span) in self.window.into_iter().enumerate() {
            let slack = 1e-9 * span.length();
            corners = clipped(corners, |corner| corner[axis] - span.low + slack);
            corners = clipped(corners, |corner| span.high + slack - corner[axis]);
        }
        corners = clipped(clipped(corners, |corner| corner[3]), |corner| corner[4]);
        let mut corners: Vec<_> = corners.iter().map(|corner| [corner[0], corner[1], corner[2]]).collect();
        corners.dedup();
        if corners.len() > 1 && corners.first() == corners.last() {
            corners.pop();
        }
        if reversed {
            corners.reverse();
        }
        if corners.len() >= needed {
            self.facets.push(Facet { corners, component: part.component });
        }
    }
}

/// The part of a convex figure where `amount`, taken to be linear along each edge, is not negative.
fn clipped(corners: Vec<Corner>, amount: impl Fn(&Corner) -> f64) -> Vec<Corner> {
    if corners.iter().all(|corner| amount(corner) >= 0.0) {
        return corners;
    }
    let mut kept = Vec::new();
    for (at, from) in corners.iter().enumerate() {
        let to = &corners[(at + 1) % corners.len()];
        let (a, b) = (amount(from), amount(to));
        kept.extend((a >= 0.0).then_some(*from));
        // A segment has one edge, and not two.
        if (a >= 0.0) != (b >= 0.0) && (corners.len() > 2 || at == 0) {
            kept.push(std::array::from_fn(|part| from[part] + (to[part] - from[part]) * (a / (a - b))));
        }
    }
    kept
}

fn bounding_box(points: impl Iterator<Item = [f64; 3]>) -> Option<[Span; 3]> {
    let boxes = points.map(|point| {
        point.map(|value| value.clamp(-LARGEST, LARGEST)).map(|value| Span { low: value, high: value })
    });
    boxes.reduce(|a, b| {
        [0, 1, 2].map(|axis| Span { low: a[axis].low.min(b[axis].low), high: a[axis].high.max(b[axis].high) })
    })
}

/// The longest side, unless it is no longer than the error of a sample.
fn extent(sides: &[Span; 3]) -> Option<f64> {
    sides.iter().filter_map(|side| side.extent()).reduce(f64::max)
}

/// A window around the set, if a coarse picture in a far larger one shows it to be bounded.
fn whole_set(parts: &Parts, watch: &Watch) -> Result<Option<[Span; 3]>> {
    let Some(samples) = bounding_box(parts.samples.iter().map(|&(sample, _)| sample)) else {
        return Ok(None);
    };
    let has_no_end = |part: &Part| {
        part.cell.0.steps().iter().flat_map(|step| step.bounds).any(|end| end.ordinal == Ordinal::NONE)
    };
    if parts.parts.iter().any(has_no_end) {
        return Ok(None);
    }
    let size = extent(&samples).unwrap_or(1.0);
    let large = samples.map(|side| side.resized(64.0 * size));
    let coarse = Scene::within(parts, large, Detail { across: 0.0, least: 6 }, watch)?;
    let corners = coarse.facets.iter().flat_map(|facet| facet.corners.iter().copied());
    let found = bounding_box(corners.chain(parts.samples.iter().map(|&(sample, _)| sample)));
    let fits = |found: &[Span; 3]| extent(found).is_none_or(|extent| extent < 16.0 * size);
    Ok(found.filter(fits).map(|found| {
        let size = extent(&found).unwrap_or(2.0);
        found.map(|side| side.resized(1.15 * side.extent().unwrap_or(0.5 * size)))
    }))
}

/// A cube around the place where most cells are. It reaches each component that is not very far from there.
fn busy_part(samples: &[([f64; 3], usize)]) -> [Span; 3] {
    let quantile = |mut values: Vec<f64>, share: f64| {
        values.sort_by(f64::total_cmp);
        let at = |rounded: f64| values.get(rounded as usize).copied().unwrap_or(0.0).clamp(-LARGEST, LARGEST);
        let place = share * (values.len() as f64 - 1.0);
        0.5 * (at(place.floor()) + at(place.ceil()))
    };
    let centre =
        [0, 1, 2].map(|axis| quantile(samples.iter().map(|(sample, _)| sample[axis]).collect(), 0.5));
    let distance =
        |sample: &[f64; 3]| (0..3).map(|axis| (sample[axis] - centre[axis]).abs()).fold(0.0, f64::max);
    let typical = quantile(samples.iter().map(|(sample, _)| distance(sample)).collect(), 0.6);
    let typical = Span { low: centre[0], high: centre[0] + typical }.extent().unwrap_or(1.0);
    let mut nearest =
        vec![f64::INFINITY; samples.iter().map(|&(_, component)| component + 1).max().unwrap_or(0)];
    samples
        .iter()
        .for_each(|(sample, component)| nearest[*component] = nearest[*component].min(distance(sample)));
    let reach = nearest.into_iter().filter(|&far| far <= 8.0 * typical).fold(typical, f64::max);
    centre.map(|middle| Span { low: middle, high: middle }.resized(4.0 * reach))
}
