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
    rank: Rank,
    leading: OnceLock<Product>,
    reductum: OnceLock<Product>,
    discriminant: OnceLock<Product>,
    fixed_fibre: OnceLock<Option<Arc<Fibre>>>,
}

/// What factors are ordered by, with the weightiest field first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    level: usize,
    degree: usize,
    total_degree: usize,
    terms: usize,
    hash: u64,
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
        self.0.rank.level
    }

    #[inline]
    pub fn degree(&self) -> usize {
        self.0.rank.degree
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
    /// All its factors with their exponents, if its table is for a certificate and it is not irreducible.
    pub factorisation: Option<Arc<Factorisation>>,
}

pub(crate) type Factorisation = Vec<(Arc<Prepared>, u32)>;

impl Product {
    pub fn new(sign: Sign, factors: impl IntoIterator<Item = (Factor, bool)>) -> Self {
        Self { sign, factors: factors.into_iter().collect(), factorisation: None }
    }
}

/// The factors of one ring. Threads may share it.
#[derive(Default)]
pub(crate) struct Table {
    count: AtomicU32,
    by_hash: Mutex<FxHashMap<u64, SmallVec<[Factor; 1]>>>,
    resultants: Mutex<FxHashMap<(u32, u32), Arc<Product>>>,
    is_for_certificate: bool,
}

impl Table {
    /// A table whose products keep their factorisations, and lack only the factors that a checker
    /// can see to be positive.
    pub fn for_certificate() -> Self {
        Self { is_for_certificate: true, ..Self::default() }
    }

    pub fn product(&self, poly: &Poly, watch: &Watch) -> Result<Product> {
        let mut product = Product::new(poly.leading_sign(), []);
        if poly.is_zero() {
            return Ok(product);
        }
        let mut factorisation = Factorisation::new();
        for (poly, power) in factors_of(poly, watch)? {
            let prepared = match self.factor(poly, watch)? {
                Found::Factor(factor) => {
                    product.factors.push((factor.clone(), power % 2 == 1));
                    factor.prepared().clone()
                }
                Found::Positive(poly) if self.is_for_certificate => Arc::new(Prepared::new(poly)),
                Found::Positive(_) => continue,
            };
            if self.is_for_certificate {
                factorisation.push((prepared, power));
            }
        }
        product.factors.sort_unstable();
        if !matches!(factorisation[..], [] | [(_, 1)]) {
            product.factorisation = Some(Arc::new(factorisation));
        }
        Ok(product)
    }

    /// Finds or enters an irreducible polynomial whose first term is positive.
    fn factor(&self, poly: Poly, watch: &Watch) -> Result<Found> {
        let hash = FxBuildHasher.hash_one(&poly);
        let find = |alike: &[Factor], poly: &Poly| alike.iter().find(|known| known.poly() == poly).cloned();
        if let Some(known) = lock(&self.by_hash).get(&hash).and_then(|alike| find(alike, &poly)) {
            return Ok(Found::Factor(known));
        }
        let has_no_zero = match self.is_for_certificate {
            true => is_definite(&poly),
            false => Region::default().has_no_zero(&poly, watch)?,
        };
        if has_no_zero {
            return Ok(Found::Positive(poly));
        }
        watch.spend(4.0 + poly.term_count() as f64 / 2.0)?;
        // Its layout for evaluation and its caches take about twice its own size.
        watch.reserve(3 * poly.bytes() + 1024, "the projection")?;
        let poly = Arc::new(Prepared::irreducible(poly));
        let rank = Rank {
            level: poly.variable,
            degree: poly.degree,
            total_degree: poly.poly.total_degree(),
            terms: poly.poly.term_count(),
            hash,
        };
        let mut by_hash = lock(&self.by_hash);
        let alike = by_hash.entry(hash).or_default();
        // Another thread may have been first.
        if let Some(known) = find(alike, &poly.poly) {
            return Ok(Found::Factor(known));
        }
        let factor = Factor(Arc::new(Record {
            id: self.count.fetch_add(1, Relaxed),
            poly,
            rank,
            leading: OnceLock::new(),
            reductum: OnceLock::new(),
            discriminant: OnceLock::new(),
            fixed_fibre: OnceLock::new(),
        }));
        alike.push(factor.clone());
        Ok(Found::Factor(factor))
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

/// What an irreducible polynomial is to a table.
enum Found {
    Factor(Factor),
    /// It has no real zero, and so it is positive everywhere.
    Positive(Poly),
}

/// Whether the polynomial is a positive number plus positive multiples of even powers.
fn is_definite(poly: &Poly) -> bool {
    let is_square = |term| {
        poly.term_sign(term) == Sign::Positive && poly.term_powers(term).all(|(_, power)| power % 2 == 0)
    };
    (0..poly.term_count()).all(is_square) && poly.term_powers(poly.term_count() - 1).next().is_none()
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
    Product::new(Sign::Positive, [])
}

/// A key for two factors in either order.
pub(super) fn pair(p: &Factor, q: &Factor) -> (u32, u32) {
    (p.id().min(q.id()), p.id().max(q.id()))
}
