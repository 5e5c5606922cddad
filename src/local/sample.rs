//! A sample point that grows and shrinks by a coordinate, and remembers the signs and roots found there.

use std::cmp::Ordering;
use std::sync::Arc;

use rug::Rational;
use rustc_hash::FxHashMap;

use super::table::{Factor, Product, Table};
use super::trace::Trace;
use crate::algebra::{Enclosure, Sign, evaluate};
use crate::control::{Watch, checkpoint};
use crate::error::{Error, Result};
use crate::real::{
    Coordinate, Fibre, Model, NothingKnown, Ordinal, Point, Root, between, cached, partition_point,
    short_dyadic,
};

/// A real root of a factor, over the sample's coordinates below it.
#[derive(Clone)]
pub(crate) struct Bound {
    pub factor: Factor,
    fibre: Arc<Fibre>,
    /// Among the distinct real roots, from 0.
    pub index: usize,
}

impl Bound {
    #[inline]
    pub fn root(&self) -> Root<'_> {
        self.fibre.root(self.index)
    }
}

/// The first few coordinates, with what depends on the last of them.
#[derive(Default)]
struct Frame {
    point: Point,
    /// The root that the last coordinate was given as.
    section: Option<Bound>,
    /// Tells it from every other frame that the sample has had, and is never 0 with a coordinate.
    stamp: u64,
    fibres: FxHashMap<u32, Option<Arc<Fibre>>>,
    /// The order of roots that `f64` cannot tell apart.
    close: FxHashMap<[(u32, usize); 2], Ordering>,
}

/// A point in the first few variables.
pub(crate) struct Sample<'a> {
    pub table: &'a Table,
    pub watch: &'a Watch,
    /// Entry `k` has `k` coordinates.
    frames: Vec<Frame>,
    /// By factor, with the stamp of the frame that it was found in.
    signs: Vec<(u64, Sign)>,
    /// The stamp of the newest frame.
    clock: u64,
    /// What the rules have used, if a certificate is being made.
    pub trace: Option<Trace>,
}

impl<'a> Sample<'a> {
    /// The point with no coordinates.
    pub fn new(table: &'a Table, watch: &'a Watch) -> Self {
        Self { table, watch, frames: vec![Frame::default()], signs: Vec::new(), clock: 0, trace: None }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.frames.len() - 1
    }

    pub fn point(&self) -> &Point {
        &self.frames[self.len()].point
    }

    /// The root that the coordinate of `level` was given as.
    pub fn section(&self, level: usize) -> Option<&Bound> {
        self.frames[level + 1].section.as_ref()
    }

    /// Gives the next variable a value.
    pub fn push(&mut self, value: Coordinate) {
        self.clock += 1;
        self.frames.push(Frame { point: self.point().with(value), stamp: self.clock, ..Frame::default() });
    }

    pub fn push_root(&mut self, bound: &Bound) -> Result<()> {
        let value = match self.rational_root(bound) {
            Some(value) => shortest_form(value),
            None => Coordinate::root(&bound.fibre, bound.index, None, self.watch)?,
        };
        self.push(value);
        let last = self.len();
        self.frames[last].section = Some(bound.clone());
        self.remember(&bound.factor, Sign::Zero);
        Ok(())
    }

    /// Gives the next variable a short value between two roots. `None` stands for infinity.
    pub fn push_between(&mut self, lower: Option<&Bound>, upper: Option<&Bound>) -> Result<()> {
        let lower = lower.map(Bound::root);
        let upper = upper.map(Bound::root);
        let short = short_dyadic(
            lower.map_or(f64::NEG_INFINITY, |root| root.bounds().1),
            upper.map_or(f64::INFINITY, |root| root.bounds().0),
        );
        self.push(short.map_or_else(|| between(lower, upper, self.watch), |x| Ok(Coordinate::Float(x)))?);
        Ok(())
    }

    /// Keeps the first `count` coordinates.
    pub fn truncate(&mut self, count: usize) {
        self.frames.truncate(count + 1);
    }

    /// The root of a line over rational coordinates.
    fn rational_root(&self, bound: &Bound) -> Option<Rational> {
        let factor = &bound.factor;
        let point = self.point();
        if bound.fibre.degree() > 1 {
            return None;
        }
        let lower = factor.poly().support().filter(|&variable| variable < factor.level());
        let values: Vec<_> =
            lower.map(|at| Some((at, point.at(at).last().given_rational()?))).collect::<Option<_>>()?;
        values
            .iter()
            .fold(factor.poly().clone(), |poly, (at, value)| poly.substitute(*at, value))
            .rational_root()
    }

    /// The sign of a factor whose variables all have values.
    #[inline]
    pub fn sign(&mut self, factor: &Factor) -> Result<Sign> {
        match self.signs.get(factor.id() as usize) {
            Some(&(stamp, sign)) if stamp == self.frames[factor.level() + 1].stamp => Ok(sign),
            _ => self.evaluate(factor),
        }
    }

    fn remember(&mut self, factor: &Factor, sign: Sign) {
        let id = factor.id() as usize;
        self.signs.resize(self.signs.len().max(id + 1), (0, Sign::Zero));
        self.signs[id] = (self.frames[factor.level() + 1].stamp, sign);
    }

    fn evaluate(&mut self, factor: &Factor) -> Result<Sign> {
        let at = factor.level() + 1;
        self.watch.spend(1.0 + factor.poly().term_count() as f64 / 32.0)?;
        let poly = factor.prepared();
        let point = self.frames[at].point.clone();
        let sign =
            match (evaluate(&poly.intervals_over(&point)?, &point.interval(), 0).sign(), point.last_root()) {
                (Some(sign), _) => sign,
                (None, None) => point.sign(poly, self.watch)?,
                (None, Some(root)) => {
                    let section = self.frames[at].section.clone();
                    let common =
                        section.map(|bound| self.have_common_root(factor, &bound.factor)).transpose()?;
                    match self.fibre(factor)? {
                        Some(fibre) => fibre.sign_at(root, || common.flatten(), self.watch)?,
                        None => Sign::Zero,
                    }
                }
            };
        self.remember(factor, sign);
        Ok(sign)
    }

    /// The cheapest factor of the product that is zero here. The zero polynomial has none: see
    /// [`is_zero_of`](Self::is_zero_of).
    pub fn vanishing<'p>(&mut self, product: &'p Product) -> Result<Option<&'p Factor>> {
        for (factor, _) in &product.factors {
            if self.sign(factor)? == Sign::Zero {
                return Ok(Some(factor));
            }
        }
        Ok(None)
    }

    pub fn is_zero_of(&mut self, product: &Product) -> Result<bool> {
        Ok(product.sign == Sign::Zero || self.vanishing(product)?.is_some())
    }

    /// Whether two factors have a common complex root here, if their resultant is at hand to say.
    fn have_common_root(&mut self, p: &Factor, q: &Factor) -> Result<Option<bool>> {
        self.table.known_resultant(p, q).map(|resultant| self.is_zero_of(&resultant)).transpose()
    }

    /// `None` if the factor is nullified. Its other variables must have values.
    pub fn fibre(&mut self, factor: &Factor) -> Result<Option<Arc<Fibre>>> {
        let poly = factor.prepared();
        let watch = self.watch;
        let frame = &mut self.frames[poly.reach()];
        let isolate = |base| {
            watch.spend(2.0 + (factor.degree().pow(2) + factor.poly().term_count()) as f64 / 16.0)?;
            Fibre::over(poly, base, &NothingKnown, watch)
        };
        if factor.is_fixed() {
            return cached(factor.fixed_fibre(), || isolate(&frame.point)).cloned();
        }
        if let Some(known) = frame.fibres.get(&factor.id()) {
            return Ok(known.clone());
        }
        let fibre = isolate(&frame.point)?;
        frame.fibres.insert(factor.id(), fibre.clone());
        Ok(fibre)
    }

    /// The distinct real roots of a factor in ascending order, and none if it is nullified.
    pub fn roots(&mut self, factor: &Factor) -> Result<impl Iterator<Item = Bound> + use<>> {
        let fibre = self.fibre(factor)?;
        let factor = factor.clone();
        Ok(fibre.into_iter().flat_map(move |fibre| {
            let factor = factor.clone();
            (0..fibre.len()).map(move |index| Bound { factor: factor.clone(), fibre: fibre.clone(), index })
        }))
    }

    /// A root that is known to exist, counted from 0.
    pub fn root(&mut self, factor: &Factor, index: usize) -> Result<Bound> {
        let fibre = self.fibre(factor)?.filter(|fibre| index < fibre.len());
        let fibre = fibre.ok_or_else(|| Error::internal("a section has gone"))?;
        Ok(Bound { factor: factor.clone(), fibre, index })
    }

    /// Orders two roots of one level.
    pub fn compare(&mut self, a: &Bound, b: &Bound) -> Result<Ordering> {
        checkpoint();
        if a.factor == b.factor {
            return Ok(a.index.cmp(&b.index));
        }
        let x = a.root().bounds();
        let y = b.root().bounds();
        if x.1 < y.0 || y.1 < x.0 {
            return Ok(x.0.total_cmp(&y.0));
        }
        if a.factor.id() > b.factor.id() {
            return self.compare(b, a).map(Ordering::reverse);
        }
        let at = a.factor.prepared().reach().max(b.factor.prepared().reach());
        let key = [a, b].map(|bound| (bound.factor.id(), bound.index));
        if let Some(&known) = self.frames[at].close.get(&key) {
            return Ok(known);
        }
        self.watch.spend(10.0)?;
        let common = self.have_common_root(&a.factor, &b.factor)?;
        let order = a.root().compare(b.root(), || common, self.watch)?.order();
        self.frames[at].close.insert(key, order);
        Ok(order)
    }

    /// How the coordinate of its level stands to a root.
    pub fn side(&mut self, bound: &Bound) -> Result<Ordering> {
        let frame = &self.frames[bound.factor.level() + 1];
        if let Some(section) = frame.section.clone() {
            return self.compare(&section, bound);
        }
        let x = frame.point.interval().bounds();
        let root = bound.root().bounds();
        if x.1 < root.0 || root.1 < x.0 {
            return Ok(if x.1 < root.0 { Ordering::Less } else { Ordering::Greater });
        }
        frame.point.compare_last(bound.root(), self.watch)
    }

    /// Sorts roots of one level in ascending order, or else descending. Of equal ones the cheapest comes first.
    pub fn sort(&mut self, bounds: &mut [Bound], ascending: bool) -> Result<()> {
        bounds.sort_by(|a, b| a.factor.cmp(&b.factor));
        let before = if ascending { Ordering::Less } else { Ordering::Greater };
        for next in 1..bounds.len() {
            let place =
                partition_point(&bounds[..next], |other| Ok(self.compare(&bounds[next], other)? != before))?;
            bounds[place..=next].rotate_right(1);
        }
        Ok(())
    }

    /// The first `count` coordinates, in a ring of `ring` variables with `to(level)` for each level.
    pub fn model(&self, count: usize, ring: usize, to: impl Fn(usize) -> usize) -> Model {
        let mut model = Model::default();
        for (level, frame) in self.frames[1..].iter().enumerate().take(count) {
            match frame.section.as_ref().filter(|_| frame.point.last_root().is_some()) {
                Some(Bound { factor, index, .. }) => model.set_root(
                    to(level),
                    Arc::new(factor.poly().renamed(ring, &to)),
                    Ordinal::of_index(*index),
                ),
                None => model.set_rational(to(level), frame.point.last().clone()),
            }
        }
        model
    }
}

/// A rational coordinate, as an `f64` if that is exact and of ordinary size.
pub(crate) fn shortest_form(value: Rational) -> Coordinate {
    let float = value.to_f64();
    let ordinary = float == 0.0 || (1e-200..1e200).contains(&float.abs());
    if ordinary && value == float { Coordinate::Float(float) } else { Coordinate::rational(value) }
}
