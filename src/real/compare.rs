//! Comparing roots of different polynomials over one point.
//!
//! Let `d` be the gcd of `p` and `q`, and `a` a root of `p`. If `p / d` is not zero at `a`, then `d`
//! and so `q` is. If `a` is also a root `b` of `q`, this test succeeds for `a` or for `b`, because
//! `p / d` and `q / d` have no common root. So equality, like inequality, shows at some precision.

use std::cmp::Ordering;
use std::sync::Arc;

use rug::Rational;

use super::gcd::{cofactor, euclid, gaps_for};
use super::oracle::Oracle;
use super::{Fibre, NothingKnown, Point, Prepared, Root, bits, climb};
use crate::algebra::{Enclosure, Interval, Poly, Sign, evaluate};
use crate::control::{Rare, Watch};
use crate::error::{Error, Result};

/// How two roots over one point stand to each other.
#[derive(Clone, Copy)]
pub(crate) enum Meeting {
    Below,
    Above,
    /// With the degree of a polynomial over the point that has this root.
    Equal(usize),
}

impl Root<'_> {
    /// Orders two roots over the same point. `common` says whether their polynomials are known to have
    /// a common complex root there, or known to have none.
    #[inline]
    pub fn compare(
        self,
        other: Root<'_>,
        common: impl FnOnce() -> Option<bool>,
        watch: &Watch,
    ) -> Result<Meeting> {
        if std::ptr::eq(self.fibre, other.fibre) {
            Ok(match self.index.cmp(&other.index) {
                Ordering::Less => Meeting::Below,
                Ordering::Equal => Meeting::Equal(self.fibre.degree()),
                Ordering::Greater => Meeting::Above,
            })
        } else if self.bounds().1 < other.bounds().0 {
            Ok(Meeting::Below)
        } else if other.bounds().1 < self.bounds().0 {
            Ok(Meeting::Above)
        } else {
            // A resultant says nothing once both leading coefficients have vanished.
            let keeps_degree = |fibre: &Fibre| fibre.degree() == fibre.poly.degree;
            let common =
                common().filter(|&common| !common || keeps_degree(self.fibre) || keeps_degree(other.fibre));
            self.compare_close(other, common, watch)
        }
    }

    fn compare_close(self, other: Root<'_>, common: Option<bool>, watch: &Watch) -> Result<Meeting> {
        let (p, q) = (self.fibre, other.fibre);
        let (a, b) = (self.bounds(), other.bounds());
        if a.0 == a.1 && a == b {
            return Ok(Meeting::Equal(1));
        }
        let common = common.filter(|_| !watch.forces(Rare::GcdTest));
        let mut gaps = gaps_for(common);
        if common == Some(true)
            && !watch.forces(Rare::Arb)
            && let Some(gcd) = euclid(&p.coefficients, &q.coefficients, 0, &mut gaps, watch, |_| Ok(false))?
            && (self.equals_in_floats(other, &gcd, watch)? || other.equals_in_floats(self, &gcd, watch)?)
        {
            return Ok(Meeting::Equal(gcd.len() - 1));
        }
        let base = if p.base.len() > q.base.len() { &p.base } else { &q.base };
        let mut oracle = Oracle::new([(&p.poly, p.degree()), (&q.poly, q.degree())], false, base, watch);
        let mut coprime = common == Some(false);
        climb(watch, |rung| {
            let (a, b) = (self.bracket(rung, watch)?, other.bracket(rung, watch)?);
            if a.is_below(b) || b.is_below(a) {
                return Ok(Some(if a.is_below(b) { Meeting::Below } else { Meeting::Above }));
            }
            if coprime {
                return Ok(None);
            }
            let (p, q, bits) = (p.balls(rung, watch)?, q.balls(rung, watch)?, bits(rung));
            let Some(gcd) = euclid(p, q, bits, &mut gaps, watch, |doubt| oracle.vanishes(&doubt))? else {
                return Ok(None);
            };
            coprime = gcd.len() == 1;
            for (root, poly, partner) in [(self, p, other), (other, q, self)] {
                let x = &root.bracket(rung, watch)?.ball;
                if !coprime
                    && evaluate(&cofactor(poly, &gcd, bits, watch)?, x, bits).strict_sign().is_some()
                    && root.meets_only(partner, rung, watch)?
                {
                    return Ok(Some(Meeting::Equal(gcd.len() - 1)));
                }
            }
            Ok(None)
        })
    }

    /// Whether `q` must be zero at this root, given that its resultant with the root's polynomial is zero.
    ///
    /// Where that keeps its degree, the resultant is a multiple of the product of `q`'s values at its complex roots.
    /// So it is enough that those are all real, and that `q` is not zero at the others.
    pub fn is_only_candidate(self, q: &[Interval]) -> bool {
        let fibre = self.fibre;
        let is_no_zero =
            |(lower, upper)| evaluate(q, &Interval::between(lower, upper), 0).strict_sign().is_some();
        fibre.degree() == fibre.poly.degree
            && fibre.len() + fibre.repeated_degree() == fibre.degree()
            && fibre.roots().all(|other| other.index == self.index || is_no_zero(other.bounds()))
    }

    fn neighbours(self) -> impl Iterator<Item = Self> {
        let indices =
            [self.index.checked_sub(1), Some(self.index + 1).filter(|&next| next < self.fibre.len())];
        indices.into_iter().flatten().map(move |index| self.fibre.root(index))
    }

    fn is_apart_from(self, other: Root<'_>) -> bool {
        self.bounds().1 < other.bounds().0 || other.bounds().1 < self.bounds().0
    }

    fn equals_in_floats(self, other: Root<'_>, gcd: &[Interval], watch: &Watch) -> Result<bool> {
        let (lower, upper) = self.bounds();
        let rest = cofactor(&self.fibre.coefficients, gcd, 0, watch)?;
        Ok(evaluate(&rest, &Interval::between(lower, upper), 0).strict_sign().is_some()
            && other.neighbours().all(|neighbour| self.is_apart_from(neighbour)))
    }

    /// Given that the brackets of the two overlap: whether no other root of `partner`'s fibre can be this one.
    fn meets_only(self, partner: Root<'_>, rung: usize, watch: &Watch) -> Result<bool> {
        for neighbour in partner.neighbours().filter(|&neighbour| !self.is_apart_from(neighbour)) {
            let (a, b) = (self.bracket(rung, watch)?, neighbour.bracket(rung, watch)?);
            if !a.is_below(b) && !b.is_below(a) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn compare_rational(self, value: &Rational, watch: &Watch) -> Result<Ordering> {
        let interval = super::Coordinate::rational(value.clone()).interval().bounds();
        if self.bounds().1 < interval.0 || interval.1 < self.bounds().0 {
            return Ok(if self.bounds().1 < interval.0 { Ordering::Less } else { Ordering::Greater });
        }
        let Prepared { poly, variable, .. } = &*self.fibre.poly;
        let linear = Poly::with_root(poly.variables(), *variable, value);
        let fibre = Fibre::over(&Arc::new(Prepared::new(linear)), &Point::ORIGIN, &NothingKnown, watch)?;
        let line = fibre.ok_or_else(|| Error::internal("a line vanished"))?;
        self.compare(line.root(0), || None, watch).map(Meeting::order)
    }
}

impl Fibre {
    /// The sign of this polynomial at a root of another over the same point. `common` is as for
    /// [`Root::compare`].
    pub fn sign_at(&self, x: Root<'_>, common: impl Fn() -> Option<bool>, watch: &Watch) -> Result<Sign> {
        let mut sign = self.first_sign();
        for root in self.roots() {
            match root.compare(x, &common, watch)? {
                Meeting::Below => sign = sign.flipped_if(root.flips()),
                Meeting::Equal(_) => return Ok(Sign::Zero),
                Meeting::Above => break,
            }
        }
        Ok(sign)
    }
}

impl Meeting {
    pub fn order(self) -> Ordering {
        match self {
            Self::Below => Ordering::Less,
            Self::Equal(_) => Ordering::Equal,
            Self::Above => Ordering::Greater,
        }
    }
}

impl Point {
    /// How the last coordinate stands to a root over those below it.
    pub fn compare_last(&self, root: Root<'_>, watch: &Watch) -> Result<Ordering> {
        match (self.last_root(), self.last().given_rational()) {
            (Some(own), _) => own.compare(root, || None, watch).map(Meeting::order),
            (None, Some(value)) => root.compare_rational(&value, watch).map(Ordering::reverse),
            (None, None) => Err(Error::internal("a sample is not finite")),
        }
    }
}

/// [`slice::partition_point`], for a comparison that can fail.
pub(crate) fn partition_point<T>(
    items: &[T],
    mut is_before: impl FnMut(&T) -> Result<bool>,
) -> Result<usize> {
    let (mut low, mut high) = (0, items.len());
    while low < high {
        let middle = (low + high) / 2;
        if is_before(&items[middle])? { low = middle + 1 } else { high = middle }
    }
    Ok(low)
}
