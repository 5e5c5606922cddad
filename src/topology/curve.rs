//! The end of a cell of dimension 1, which is one point however its polynomials are nullified there.
//!
//! Each coordinate of the curve is a root of a polynomial in itself and the curve's one free variable.
//! Such a polynomial is never nullified, so its roots over the end hold the coordinate's limit.

use std::sync::Arc;

use super::approach::{along_curve, barriers_around, passed};
use super::probe::Probe;
use super::tree::{Place, shared_levels};
use crate::algebra::{Poly, Sign};
use crate::control::Watch;
use crate::error::Result;
use crate::real::{Coordinate, Fibre, NothingKnown, Point, Prepared};

/// Whether the curve `far` ends in `near`. `None` if the elimination loses a coordinate.
pub(super) fn ends_in(near: &[Place], far: &[Place], watch: &Watch) -> Result<Option<bool>> {
    let free = shared_levels(near, far);
    let mut end = near[free + 1].stack.base.point(watch)?;
    for (level, cell) in far.iter().enumerate().skip(free + 1) {
        let Some(bound) = cell.bounds()[0] else { return Ok(None) };
        let (base, index) = (&cell.stack.base, bound.ordinal.index());
        let under = base.point(watch)?;
        let sample =
            under.with(Coordinate::root(&base.fibre(bound.curve, &under, watch)?, index, None, watch)?);
        let Some(poly) = shadow(&far[..=level], &sample, watch)? else { return Ok(None) };
        let poly = Arc::new(Prepared::in_variable(poly, level));
        let Some(fibre) = Fibre::over(&poly, &end, &NothingKnown, watch)? else { return Ok(None) };
        let barriers = barriers_around(&fibre, watch)?;
        let point = along_curve(&far[..level], free, &end, &barriers, watch)?;
        let passed = passed(base.fibre(bound.curve, &point, watch)?.root(index), &barriers, watch)?;
        if passed == 0 || passed > fibre.len() {
            return Ok(Some(false));
        }
        end = end.with(Coordinate::root(&fibre, passed - 1, None, watch)?);
        if Probe::of(end.clone()).compare(&near[level], |_| None, watch)?.is_ne() {
            return Ok(Some(false));
        }
    }
    Ok(Some(true))
}

/// A polynomial in the curve's free variable and its last that is zero on it, and all of whose factors have
/// the last. The curve is analytic, so a factor that is not zero at its sample can be dropped.
fn shadow(curve: &[Place], sample: &Point, watch: &Watch) -> Result<Option<Poly>> {
    let (last, mut shadow) = (curve.len() - 1, None::<Poly>);
    for cell in curve.iter().rev().filter(|cell| cell.is_section()) {
        let section = cell.context().curve(cell.stack.bounds(cell.position)[0].curve);
        let multiple = match shadow.take() {
            None => section.poly.clone(),
            Some(poly) if poly.degree(cell.stack.level) == 0 => poly,
            Some(poly) => poly.resultant(&section.poly, cell.stack.level, watch)?,
        };
        if multiple.is_zero() {
            return Ok(None);
        }
        let factors = multiple.factors(watch)?;
        let (mut product, alone) = (Poly::one(multiple.variables()), factors.len() == 1);
        for (factor, _) in factors {
            let factor = Prepared::new(factor);
            if alone || sample.sign(&factor, watch)? == Sign::Zero {
                if factor.variable != last {
                    return Ok(None);
                }
                product = &product * &factor.poly;
            }
        }
        shadow = Some(product);
    }
    Ok(shadow)
}
