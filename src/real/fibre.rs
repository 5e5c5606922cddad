//! One polynomial over one point, with its distinct real roots.

use std::sync::Arc;

use smallvec::SmallVec;

use super::gcd::{Gaps, cofactor, derivative, euclid, gaps_for};
use super::isolate::{Bracket, float_bracket, isolate, isolate_fast};
use super::newton::Bounds;
use super::oracle::Oracle;
use super::tower::{Place, Rung};
use super::{Fibre, Point, Prepared, Root, bits, cached, climb};
use crate::algebra::{Ball, Coefficients, Enclosure, Interval, Sign, evaluate};
use crate::control::{Rare, Watch};
use crate::error::Result;

/// What the caller can tell without arithmetic: whether a part of the polynomial vanishes at the point.
pub(crate) trait Known {
    fn coefficient_vanishes(&self, power: usize) -> Option<bool>;
    fn discriminant_vanishes(&self) -> Option<bool>;
}

pub(crate) struct NothingKnown;

impl Known for NothingKnown {
    fn coefficient_vanishes(&self, _: usize) -> Option<bool> {
        None
    }

    fn discriminant_vanishes(&self) -> Option<bool> {
        None
    }
}

impl Fibre {
    /// The fibre of `poly` over `base`, or `None` if it is nullified there.
    pub fn over(
        poly: &Arc<Prepared>,
        base: &Point,
        known: &impl Known,
        watch: &Watch,
    ) -> Result<Option<Arc<Self>>> {
        Self::new(poly, base, &poly.intervals_over(base)?, known, None, watch)
    }

    /// As [`over`](Self::over), given the coefficients there. `old` is a fibre of the same polynomial, whose
    /// memory is used if nothing else refers to it. Threads then need not touch the polynomial's count.
    pub fn new(
        poly: &Arc<Prepared>,
        base: &Point,
        mut coefficients: &[Interval],
        known: &impl Known,
        old: Option<Arc<Self>>,
        watch: &Watch,
    ) -> Result<Option<Arc<Self>>> {
        let base = base.prefix(poly.reach());
        let is_heeded = |_: &bool| !watch.forces(Rare::GcdTest);
        let leading = loop {
            let Some(top) = coefficients.last() else { return Ok(None) };
            let power = coefficients.len() - 1;
            let sign = match (top.sign(), || known.coefficient_vanishes(power).filter(is_heeded)) {
                (Some(sign), _) => sign,
                (None, vanishes) if vanishes() == Some(true) => Sign::Zero,
                (None, vanishes) if vanishes() == Some(false) => {
                    let coefficient = poly.coefficient(power);
                    climb(watch, |rung| Ok(coefficient.ball_at(base, rung, watch)?.sign()))?
                }
                (None, _) => base.sign(&poly.coefficient(power), watch)?,
            };
            if sign != Sign::Zero {
                break sign;
            }
            coefficients = &coefficients[..power];
        };
        let degree = coefficients.len() - 1;
        let repeated = match degree {
            0 | 1 => Some(false),
            // Without its leading term, the discriminant is that of the rest times a square that is not zero.
            _ if degree + 1 >= poly.degree => known.discriminant_vanishes().filter(is_heeded),
            _ => None,
        };
        let mut shared =
            old.filter(|old| Arc::strong_count(old) == 1).unwrap_or_else(|| Arc::new(Self::blank(poly)));
        let fibre = Arc::get_mut(&mut shared).expect("nothing else refers to it");
        debug_assert!(Arc::ptr_eq(&fibre.poly, poly));
        (fibre.base, fibre.leading) = (base.clone(), leading);
        if fibre.coefficients.len() != coefficients.len() {
            fibre.coefficients.resize(coefficients.len(), Interval::ZERO);
        }
        fibre.coefficients.copy_from_slice(coefficients);
        (fibre.repeated, fibre.isolated, fibre.first_rung, fibre.definitions) = Default::default();
        fibre.roots.clear();
        if !fibre.isolate_in_floats(repeated, watch)? {
            fibre.isolate_in_balls(repeated, watch)?;
        }
        Ok(Some(shared))
    }

    fn blank(poly: &Arc<Prepared>) -> Self {
        let (base, coefficients, roots, repeated, isolated, first_rung, definitions) = Default::default();
        let (poly, leading) = (poly.clone(), Sign::Zero);
        Self { poly, base, coefficients, leading, roots, repeated, isolated, first_rung, definitions }
    }

    #[inline]
    fn isolate_in_floats(&mut self, repeated: Option<bool>, watch: &Watch) -> Result<bool> {
        let p = &self.coefficients;
        if repeated != Some(true) {
            return isolate_fast(p, watch, |(lower, upper)| {
                self.roots.push(Place { lower, upper, flips: true })
            });
        }
        let mut gaps = gaps_for(repeated);
        let Some(gcd) = euclid(p, &derivative(p, 0), 0, &mut gaps, watch, |_| Ok(false))? else {
            return Ok(false);
        };
        let mut bounds = Bounds::new();
        if !isolate_fast(&cofactor(p, &gcd, 0, watch)?, watch, |root| bounds.push(root))? {
            return Ok(false);
        }
        let separators = bounds.windows(2).map(|pair| Interval::exact(0.5 * pair[0].1 + 0.5 * pair[1].0));
        let Some(flips) = odd_multiplicities(&gcd, separators, 0) else { return Ok(false) };
        self.roots.extend(bounds.iter().zip(flips).map(|(&(lower, upper), flips)| Place {
            lower,
            upper,
            flips,
        }));
        self.repeated = Some(gaps);
        Ok(true)
    }

    /// Completes `gaps`, and gives the monic gcd with the derivative on the rung that did.
    fn find_gaps(&self, gaps: &mut Gaps, watch: &Watch) -> Result<(usize, Coefficients<Ball>)> {
        let slope = self.poly.derivative(self.poly.variable);
        let pair = [(&self.poly, self.degree()), (&slope, self.degree() - 1)];
        let mut oracle = Oracle::new(pair, true, &self.base, watch);
        climb(watch, |rung| {
            let (p, bits) = (self.balls(rung, watch)?, bits(rung));
            let gcd = euclid(p, &derivative(p, bits), bits, gaps, watch, |doubt| oracle.vanishes(&doubt))?;
            Ok(gcd.map(|gcd| (rung, gcd)))
        })
    }

    fn isolate_in_balls(&mut self, repeated: Option<bool>, watch: &Watch) -> Result<()> {
        let mut gaps = gaps_for(repeated);
        let mut found = (repeated != Some(false)).then(|| self.find_gaps(&mut gaps, watch)).transpose()?;
        let square_free = found.as_ref().is_none_or(|(_, gcd)| gcd.len() == 1);
        // From the lowest rung again, since the one that showed the gaps depends on what was asked before.
        let (rung, brackets, flips) = climb(watch, |rung| {
            let (p, bits) = (self.balls(rung, watch)?, bits(rung));
            let gcd = match found.take_if(|(at, _)| *at == rung) {
                _ if square_free => Some(std::iter::once(Ball::exact(1.0)).collect()),
                Some((_, gcd)) => Some(gcd),
                None => euclid(p, &derivative(p, bits), bits, &mut gaps, watch, |_| Ok(false))?,
            };
            let Some(gcd) = gcd else { return Ok(None) };
            let simple = cofactor(p, &gcd, bits, watch)?;
            // Often only the coefficients needed the precision, and not the roots.
            let (mut brackets, floats) = (Vec::new(), Ball::scaled_intervals::<Coefficients<_>>(&simple));
            if !isolate_fast(&floats, watch, |(lower, upper)| brackets.push(float_bracket(lower, upper)))? {
                let Some(found) = isolate(&simple, bits, watch)? else { return Ok(None) };
                brackets = found;
            }
            let separators = brackets.windows(2).map(|pair: &[Bracket]| {
                let mut middle = pair[0].upper.clone();
                middle.average(&pair[1].lower, bits);
                middle
            });
            let flips = odd_multiplicities(&gcd, separators, bits);
            Ok(flips.map(|flips| (rung, brackets, flips)))
        })?;
        let places = brackets.iter().zip(flips);
        self.roots.extend(places.map(|(root, flips)| Place {
            lower: root.lower.floor_f64(),
            upper: root.upper.ceil_f64(),
            flips,
        }));
        self.repeated = (!square_free).then_some(gaps);
        self.isolated = Some(Box::new((rung, brackets)));
        Ok(())
    }

    /// The degree over the point.
    pub fn degree(&self) -> usize {
        self.coefficients.len() - 1
    }

    pub fn is_square_free(&self) -> bool {
        self.repeated.is_none()
    }

    /// The degree of the gcd with the derivative.
    pub fn repeated_degree(&self) -> usize {
        let most = self.degree().saturating_sub(1);
        let first = |gaps: &Gaps| (0..most).find(|&degree| !gaps.contains(&(degree as u32))).unwrap_or(most);
        self.repeated.as_ref().map_or(0, first)
    }

    /// The number of distinct real roots.
    #[inline]
    pub fn len(&self) -> usize {
        self.roots.len()
    }

    #[inline]
    pub fn root(&self, index: usize) -> Root<'_> {
        Root { fibre: self, index }
    }

    pub fn roots(&self) -> impl Iterator<Item = Root<'_>> {
        (0..self.len()).map(|index| self.root(index))
    }

    /// The sign to the left of all roots.
    #[inline]
    pub fn first_sign(&self) -> Sign {
        self.leading.flipped_if(self.degree() % 2 == 1)
    }

    pub(super) fn rung(&self, rung: usize, watch: &Watch) -> Result<&Rung> {
        let slot = if rung == 0 { &self.first_rung } else { &self.rung(rung - 1, watch)?.next };
        let make = || {
            let mut coefficients = self.poly.balls_over(&self.base, rung, watch)?;
            coefficients.truncate(self.degree() + 1);
            let (square_free, brackets, next) = Default::default();
            Ok(Box::new(Rung { coefficients, square_free, brackets, next }))
        };
        cached(slot, make).map(Box::as_ref)
    }

    pub(super) fn balls(&self, rung: usize, watch: &Watch) -> Result<&[Ball]> {
        Ok(&self.rung(rung, watch)?.coefficients)
    }

    /// A polynomial with the same real roots, all simple, unless this rung is too low to find it.
    pub(super) fn simple(&self, rung: usize, watch: &Watch) -> Result<Option<&[Ball]>> {
        let (Rung { coefficients: p, square_free, .. }, bits) = (self.rung(rung, watch)?, bits(rung));
        let Some(gaps) = &self.repeated else { return Ok(Some(p)) };
        let divide = || {
            let gcd = euclid(p, &derivative(p, bits), bits, &mut gaps.clone(), watch, |_| Ok(false))?;
            gcd.map(|gcd| cofactor(p, &gcd, bits, watch)).transpose()
        };
        Ok(cached(square_free, divide)?.as_deref())
    }
}

/// For each root, whether its multiplicity is odd. It is just when the monic gcd with the derivative
/// keeps its sign across the root. `separators` lie between neighbouring roots.
fn odd_multiplicities<T: Enclosure>(
    gcd: &[T],
    separators: impl Iterator<Item = T>,
    bits: i64,
) -> Option<SmallVec<[bool; 16]>> {
    let mut previous = Sign::Positive.flipped_if(gcd.len().is_multiple_of(2));
    let signs = separators.map(|x| evaluate(gcd, &x, bits).strict_sign()).chain([Some(Sign::Positive)]);
    signs.map(|sign| sign.map(|sign| std::mem::replace(&mut previous, sign) == sign)).collect()
}
