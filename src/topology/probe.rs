//! Where an algebraic point lies among the cells.

use std::cmp::Ordering;
use std::sync::Arc;

use super::tree::{Place, Tree};
use crate::algebra::Sign;
use crate::control::Watch;
use crate::error::{Error, Result};
use crate::lifting::{Bound, Stack};
use crate::real::{Fibre, Meeting, Model, Point, Prepared, Real};

/// A point whose last coordinates are those of the cells. Any before them help to define it.
pub(super) struct Probe {
    point: Point,
    /// The number of helping coordinates.
    offset: usize,
}

impl Probe {
    /// `model` has a value for each of `ring` variables.
    pub fn new(model: &Model, ring: usize, offset: usize, watch: &Watch) -> Result<Self> {
        Ok(Self { point: model.tower(ring, watch)?.0, offset })
    }

    /// The point with these coordinates, by level.
    pub fn at(coordinates: &[&Real], watch: &Watch) -> Result<Self> {
        Real::as_point(coordinates, watch).map(Self::of)
    }

    pub fn of(point: Point) -> Self {
        Self { point, offset: 0 }
    }

    /// How the point stands to a root in a stack whose base holds it. `on_curve` is whether it is on the curve.
    fn side(&self, stack: &Stack, bound: Bound, on_curve: Option<bool>, watch: &Watch) -> Result<Ordering> {
        let level = self.offset + stack.level;
        let mut poly = stack.base.context().curve(bound.curve);
        if self.offset > 0 {
            let moved = poly.poly.renamed(self.point.len(), |variable| self.offset + variable);
            poly = Arc::new(Prepared::in_variable(moved, level));
        }
        let fibre = Fibre::over(&poly, &self.point, &stack.base.facts(bound.curve), watch)?
            .filter(|fibre| bound.ordinal.is_within(fibre.len()))
            .ok_or_else(|| Error::internal("a stack changes its shape over one cell"))?;
        let (root, coordinate) = (fibre.root(bound.ordinal.index()), self.point.at(level));
        let Some(own) = coordinate.last_root() else {
            let value = coordinate.last().given_rational().unwrap_or_default();
            return Ok(root.compare_rational(&value, watch)?.reverse());
        };
        Ok(match own.compare(root, || on_curve, watch)? {
            Meeting::Below => Ordering::Less,
            Meeting::Equal(_) => Ordering::Equal,
            Meeting::Above => Ordering::Greater,
        })
    }

    /// Whether the point is below a cell over its own base, in it, or above it.
    pub fn compare(
        &self,
        cell: &Place,
        on_curve: impl Fn(Bound) -> Option<bool>,
        watch: &Watch,
    ) -> Result<Ordering> {
        for (bound, outside) in cell.bounds().into_iter().zip([Ordering::Less, Ordering::Greater]) {
            let Some(bound) = bound else { continue };
            let side = self.side(&cell.stack, bound, on_curve(bound), watch)?;
            if cell.is_section() {
                return Ok(side);
            }
            if side != outside.reverse() {
                return Ok(outside);
            }
        }
        Ok(Ordering::Equal)
    }

    /// Whether the point is in a cell, given that the factors that bound it have their signs on it.
    /// Each helped coordinate must be the root of a linear polynomial.
    pub fn is_in(&self, chain: &[Place], watch: &Watch) -> Result<bool> {
        for cell in chain {
            let on_curve = |bound: Bound| cell.sign(bound.curve).map(|sign| sign == Sign::Zero);
            if self.compare(cell, on_curve, watch)?.is_ne() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The number of the tree's cell that holds the point. The tree must have a variable.
    pub fn locate(&self, tree: &Tree, watch: &Watch) -> Result<Option<usize>> {
        let (mut range, mut found) = (0..tree.0[0].len(), 0);
        for nodes in &tree.0 {
            loop {
                if range.is_empty() {
                    return Ok(None);
                }
                found = range.start.midpoint(range.end);
                match self.compare(&nodes[found].place, |_| None, watch)? {
                    Ordering::Less => range.end = found,
                    Ordering::Equal => break,
                    Ordering::Greater => range.start = found + 1,
                }
            }
            range = nodes[found].children.clone();
        }
        Ok(Some(found))
    }
}
