//! A grid of points on a cell in space. Each lies in the cell itself, so its roots never get mixed up.

use std::sync::Arc;

use rug::Rational;

use super::window::{LARGEST, Span};
use crate::control::Watch;
use crate::decomposition::Cell;
use crate::error::Result;
use crate::lifting::{Branch, Step};
use crate::real::{Coordinate, Ordinal, Point, Root, between};

/// How far points keep from the ends of a sector, as a share of its length. Near a fold, the gap that
/// this leaves goes with the square root.
const INSET: f64 = 1e-8;

/// Far outside the window counts as this many windows away, which keeps steep faces finite.
const FAR: f64 = 20.0;

/// How finely cells are cut.
#[derive(Clone, Copy)]
pub(super) struct Detail {
    /// The steps across a sector as wide as the window.
    pub across: f64,
    /// The steps across any sector.
    pub least: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Knot {
    pub at: [f64; 3],
    /// In each variable, the ends of the cell over the coordinates before it.
    pub ends: [Span; 3],
}

pub(super) struct Grid {
    /// By variable. A section has one.
    pub counts: [usize; 3],
    knots: Vec<Knot>,
}

impl Grid {
    /// The grid keeps to the window where the cell lets it. `None` if the cell is out of view.
    pub fn new(cell: &Cell, window: &[Span; 3], detail: Detail, watch: &Watch) -> Result<Option<Self>> {
        let mut levels: Vec<(&Arc<Branch>, &Step)> = vec![(&cell.0.base, &cell.0.step)];
        levels.extend(cell.0.base.descent().map(|(stack, step)| (&stack.base, step)));
        let mut knots = vec![(Point::ORIGIN, Knot { at: [0.0; 3], ends: *window })];
        let mut counts = [1; 3];
        for (level, (base, step)) in levels.into_iter().rev().enumerate() {
            let (view, mut fibres) = (window[level], Vec::new());
            for (point, knot) in &mut knots {
                watch.check()?;
                let [low, high] = step.bounds;
                let fibre = |curve, ordinal: Ordinal| {
                    (ordinal.is_some()).then(|| base.fibre(curve, point, watch)).transpose()
                };
                let below = fibre(low.curve, low.ordinal)?;
                let same = low.curve == high.curve && low.ordinal.is_some() && high.ordinal.is_some();
                let pair = [below.clone(), if same { below } else { fibre(high.curve, high.ordinal)? }];
                let mut ends = [-LARGEST, LARGEST];
                for side in 0..2 {
                    if let Some(fibre) = &pair[side] {
                        let root = fibre.root(step.bounds[side].ordinal.index());
                        ends[side] = root.approximation(watch)?.clamp(-LARGEST, LARGEST);
                    }
                }
                knot.ends[level] = Span { low: ends[0], high: ends[1] };
                fibres.push(pair);
            }
            let spans = || knots.iter().map(|(_, knot)| knot.ends[level]);
            if spans().all(|span| span.high < view.low) || spans().all(|span| span.low > view.high) {
                return Ok(None);
            }
            if !step.is_section() {
                let seen = spans().filter_map(|span| view.part(span.low, span.high));
                let share = seen.map(Span::length).fold(0.0, f64::max) / view.length();
                counts[level] = 1 + detail.least + (detail.across * share) as usize;
            }
            let mut next = Vec::with_capacity(knots.len() * counts[level]);
            for ((point, knot), fibres) in knots.iter().zip(&fibres) {
                let root = |side: usize| Some(fibres[side].as_ref()?.root(step.bounds[side].ordinal.index()));
                let Span { low, high } = knot.ends[level];
                let [first, last] = [view.low, view.high].map(|end| end.max(low).min(high));
                for at in 0..counts[level] {
                    // Steps crowd towards the ends, where surfaces turn.
                    let turn = std::f64::consts::PI * at as f64 / (counts[level] - 1).max(1) as f64;
                    let value = first + (last - first) * 0.5 * (1.0 - turn.cos());
                    // An upright face ends on the surfaces, so that the window cuts both alike.
                    let value = match at {
                        0 if level == 2 => low,
                        _ if level == 2 && at + 1 == counts[level] => high,
                        _ => value,
                    };
                    let point = match &fibres[0] {
                        _ if level == 2 => Point::ORIGIN,
                        Some(fibre) if step.is_section() => {
                            point.with(Coordinate::root(fibre, step.bounds[0].ordinal.index(), None, watch)?)
                        }
                        _ => point.with(inside([root(0), root(1)], value, view.length(), watch)?),
                    };
                    let mut knot = *knot;
                    knot.at[level] = view.nearby(value, FAR);
                    knot.ends[level] = Span { low: view.nearby(low, FAR), high: view.nearby(high, FAR) };
                    next.push((point, knot));
                }
            }
            knots = next;
        }
        Ok(Some(Self { counts, knots: knots.into_iter().map(|(_, knot)| knot).collect() }))
    }

    /// In index order, so along the cell if it is a curve.
    pub fn knots(&self) -> &[Knot] {
        &self.knots
    }

    /// The quadrilaterals where the grid's index in variable `axis` is `at`. They face up that variable.
    pub fn quads(&self, axis: usize, at: usize) -> impl Iterator<Item = [Knot; 4]> {
        let (u, v) = ((axis + 1) % 3, (axis + 2) % 3);
        let knot = move |i, j| {
            let mut index = [at; 3];
            (index[u], index[v]) = (i, j);
            self.knots[(index[0] * self.counts[1] + index[1]) * self.counts[2] + index[2]]
        };
        (1..self.counts[u]).flat_map(move |i| {
            (1..self.counts[v]).map(move |j| [knot(i - 1, j - 1), knot(i, j - 1), knot(i, j), knot(i - 1, j)])
        })
    }
}

/// A number close to `value` that is strictly between two roots.
fn inside(roots: [Option<Root<'_>>; 2], value: f64, scale: f64, watch: &Watch) -> Result<Coordinate> {
    let [below, above] = roots.map(|root| root.map(|root| root.tight(watch)).transpose());
    let low = below?.map_or(f64::NEG_INFINITY, |root| root.bounds().1);
    let high = above?.map_or(f64::INFINITY, |root| root.bounds().0);
    let margin = INSET * (high - low).min(scale) + 1e-14 * value.abs();
    let value = value.max(low + margin).min(high - margin);
    match Rational::from_f64(value).filter(|_| low < value && value < high) {
        Some(_) if value == 0.0 || value.abs() > 1e-200 => Ok(Coordinate::Float(value)),
        Some(tiny) => Ok(Coordinate::rational(tiny)),
        None => between(roots[0], roots[1], watch),
    }
}
