//! Irreducible factors, each kept once with whatever has been projected from it.

use std::cmp::Ordering;
use std::hash::BuildHasher;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use crate::algebra::{Poly, Sign};
use crate::control::Watch;
use crate::error::Result;
use crate::real::{Fibre, Prepared, cached, lock};
use crate::rewrite::Region;

/// An irreducible polynomial that may have a real zero. Factors are ordered by level and then from the
/// cheapest to project, in a way that does not depend on which came first.
#[derive(Clone)]
pub(crate) struct Factor(Arc<Record>);

struct Record {
    id: u32,
    poly: Arc<Prepared>,
    /// Level, degree, total degree, terms and hash.
    rank: (usize, usize, usize, usize, u64),
    leading: OnceLock<Product>,
    reductum: OnceLock<Product>,
    discriminant: OnceLock<Product>,
    fixed_fibre: OnceLock<Option<Arc<Fibre>>>,
}

impl Factor {
    /// Its number in its table.
    #[inline]
    pub fn id(&self) -> u32 {
        self.0.id
    }

    #[inline]
    pub fn prepared(&self) -> &Arc<Prepared> {
        &self.0.poly
    }

    pub fn poly(&self) -> &Poly {
        &self.0.poly.poly
    }

    /// Its main variable.
    #[inline]
    pub fn level(&self) -> usize {
        self.0.rank.0
    }

    #[inline]
    pub fn degree(&self) -> usize {
        self.0.rank.1
    }

    /// Whether it has no other variable, so that its roots are the same over every point.
    pub fn is_fixed(&self) -> bool {
        self.0.poly.reach() == 0
    }

    pub(super) fn fixed_fibre(&self) -> &OnceLock<Option<Arc<Fibre>>> {
        &self.0.fixed_fibre
    }
}

impl PartialEq for Factor {
    fn eq(&self, other: &Self) -> bool {
        self.id() == other.id()
    }
}

impl Eq for Factor {}

impl Ord for Factor {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.rank.cmp(&other.0.rank).then(self.id().cmp(&other.id()))
    }
}

impl PartialOrd for Factor {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// A polynomial up to what is positive everywhere.
#[derive(Clone)]
pub(crate) struct Product {
    /// Zero for the zero polynomial.
    pub sign: Sign,
    /// In ascending order, each with whether its power is odd.
    pub factors: SmallVec<[(Factor, bool); 2]>,
}

/// The factors of one ring. Threads may share it.
#[derive(Default)]
pub(crate) struct Table {
    count: AtomicU32,
    by_hash: Mutex<FxHashMap<u64, SmallVec<[Factor; 1]>>>,
    resultants: Mutex<FxHashMap<(u32, u32), Arc<Product>>>,
}

impl Table {
    pub fn product(&self, poly: &Poly, watch: &Watch) -> Result<Product> {
        let mut factors = SmallVec::new();
        if poly.is_zero() {
            return Ok(Product { sign: Sign::Zero, factors });
        }
        for (factor, power) in factors_of(poly, watch)? {
            // A factor's first term is positive, so without a zero it is positive everywhere.
            factors.extend(self.factor(factor, watch)?.map(|factor| (factor, power % 2 == 1)));
        }
        factors.sort_unstable();
        Ok(Product { sign: poly.leading_sign(), factors })
    }

    fn factor(&self, poly: Poly, watch: &Watch) -> Result<Option<Factor>> {
        let hash = FxBuildHasher.hash_one(&poly);
        let find = |alike: &[Factor], poly: &Poly| alike.iter().find(|known| known.poly() == poly).cloned();
        if let Some(known) = lock(&self.by_hash).get(&hash).and_then(|alike| find(alike, &poly)) {
            return Ok(Some(known));
        }
        if Region::default().has_no_zero(&poly, watch)? {
            return Ok(None);
        }
        watch.spend(4.0 + poly.term_count() as f64 / 2.0)?;
        // Its layout for evaluation and its caches take about twice its own size.
        watch.reserve(3 * poly.bytes() + 1024, "the projection")?;
        let poly = Arc::new(Prepared::irreducible(poly));
        let rank = (poly.variable, poly.degree, poly.poly.total_degree(), poly.poly.term_count(), hash);
        let mut by_hash = lock(&self.by_hash);
        let alike = by_hash.entry(hash).or_default();
        // Another thread may have been first.
        Ok(find(alike, &poly.poly).or_else(|| {
            let (id, (leading, reductum, discriminant, fixed_fibre)) =
                (self.count.fetch_add(1, Relaxed), Default::default());
            alike.push(Factor(Arc::new(Record {
                id,
                poly,
                rank,
                leading,
                reductum,
                discriminant,
                fixed_fibre,
            })));
            alike.last().cloned()
        }))
    }

    pub fn leading<'f>(&self, p: &'f Factor, watch: &Watch) -> Result<&'f Product> {
        cached(&p.0.leading, || self.product(&p.poly().coefficient(p.level(), p.degree()), watch))
    }

    /// The factor without its leading term.
    pub fn reductum<'f>(&self, p: &'f Factor, watch: &Watch) -> Result<&'f Product> {
        cached(&p.0.reductum, || self.product(&p.poly().reductum(p.level(), p.degree() - 1), watch))
    }

    /// Up to sign.
    pub fn discriminant<'f>(&self, p: &'f Factor, watch: &Watch) -> Result<&'f Product> {
        cached(&p.0.discriminant, || match p.degree() == 1 || p.is_fixed() {
            true => Ok(one()),
            false => self.product(&p.poly().discriminant(p.level(), watch)?, watch),
        })
    }

    /// Up to sign, of two different factors of one level.
    pub fn resultant(&self, p: &Factor, q: &Factor, watch: &Watch) -> Result<Arc<Product>> {
        if let Some(known) = self.known_resultant(p, q) {
            return Ok(known);
        }
        let found = Arc::new(self.product(&p.poly().resultant(q.poly(), p.level(), watch)?, watch)?);
        watch.reserve(128, "the projection")?;
        lock(&self.resultants).insert(pair(p, q), found.clone());
        Ok(found)
    }

    pub(super) fn known_resultant(&self, p: &Factor, q: &Factor) -> Option<Arc<Product>> {
        if p.is_fixed() && q.is_fixed() {
            return Some(Arc::new(one()));
        }
        lock(&self.resultants).get(&pair(p, q)).cloned()
    }
}

/// FLINT's factoring takes time for each variable of the ring, whether it occurs or not.
fn factors_of(poly: &Poly, watch: &Watch) -> Result<Vec<(Poly, u32)>> {
    if poly.variables() <= 16 || poly.total_degree() <= 1 {
        return poly.factors(watch);
    }
    let own: Vec<_> = poly.support().collect();
    let small = poly.renamed(own.len(), |variable| own.partition_point(|&other| other < variable));
    let restore = |(factor, power): (Poly, u32)| (factor.renamed(poly.variables(), |at| own[at]), power);
    Ok(small.factors(watch)?.into_iter().map(restore).collect())
}

fn one() -> Product {
    Product { sign: Sign::Positive, factors: SmallVec::new() }
}

/// A key for two factors in either order.
pub(super) fn pair(p: &Factor, q: &Factor) -> (u32, u32) {
    (p.id().min(q.id()), p.id().max(q.id()))
}
