//! Whether a principal subresultant coefficient of two polynomials vanishes at a point.
//!
//! It is a determinant, so its separation bound needs no chain. A chain in all variables is computed
//! once a pair has been asked about often enough, since it settles a whole section by one division.

use std::sync::{Arc, OnceLock};

use super::gcd::{Doubt, Gaps};
use super::height::{Field, Separation};
use super::prepared::{Principal, SharedChain};
use super::{Point, Prepared, cached, lock};
use crate::algebra::{Chain, Poly};
use crate::control::{Rare, Watch, uninterrupted};
use crate::error::Result;

/// Each use of a pair pays for this much of its chain in all variables, which later uses share.
const CHAIN_BYTES_PER_USE: f64 = 4096.0;

/// Answers the doubts of Euclid's algorithm on two polynomials over one point.
pub(super) struct Oracle<'a> {
    /// Each with its degree over the point. A chain only specialises once the terms above are dropped.
    pair: [(&'a Arc<Prepared>, usize); 2],
    /// Whether Euclid's algorithm runs on the first's derivative, of which the second is the primitive part.
    is_derivative: bool,
    base: &'a Point,
    watch: &'a Watch,
    sizes: Option<[f64; 2]>,
    /// Once it has been looked for: the shared chain, if that is paid for.
    shared: Option<Option<Principal>>,
    specialised: OnceLock<Chain>,
    not_zero: Gaps,
}

impl<'a> Oracle<'a> {
    pub fn new(
        pair: [(&'a Arc<Prepared>, usize); 2],
        is_derivative: bool,
        base: &'a Point,
        watch: &'a Watch,
    ) -> Self {
        let (sizes, shared, specialised, not_zero) = Default::default();
        Self { pair, is_derivative, base, watch, sizes, shared, specialised, not_zero }
    }

    /// Whether the coefficient is shown to vanish. If it does, that is shown at some precision.
    pub fn vanishes(&mut self, doubt: &Doubt) -> Result<bool> {
        let degree = doubt.degree;
        if !doubt.suspicious || self.not_zero.contains(&(degree as u32)) {
            return Ok(false);
        }
        let by_gcd = self.watch.forces(Rare::GcdTest);
        let shared = self.shared.take().unwrap_or_else(|| self.use_shared()).filter(|_| !by_gcd);
        self.shared = Some(shared.clone());
        let vanishes = if let Some(shared) = shared {
            self.base.is_zero_of(&cached(&shared, || self.principal())?[degree], self.watch)?
        } else if let Some(separation) = self.separation(degree).filter(|_| !by_gcd) {
            return Ok(separation.proves_zero(doubt.exponent));
        } else {
            let chain = cached(&self.specialised, || self.specialise())?;
            self.base.tower_test(chain.principal(degree), self.watch)?
        };
        if !vanishes {
            self.not_zero.push(degree as u32);
        }
        Ok(vanishes)
    }

    /// Each row of the determinant adds the size of its polynomial.
    pub(super) fn separation(&mut self, degree: usize) -> Option<Separation> {
        let [(p, p_degree), (q, q_degree)] = self.pair;
        let [p_size, q_size] = *self.sizes.get_or_insert_with(|| {
            let field = Field::of(self.base, &[p, q]);
            let slope = || field.size(p) + field.degree * f64::from(p_degree.ilog2() + 1);
            [field.size(p), if self.is_derivative { slope() } else { field.size(q) }]
        });
        Separation::new((q_degree - degree) as f64 * p_size + (p_degree - degree) as f64 * q_size)
    }

    fn reducta(&self) -> [Poly; 2] {
        self.pair.map(|(poly, degree)| poly.poly.reductum(poly.variable, degree))
    }

    fn principal(&self) -> Result<Vec<Prepared>> {
        let [p, q] = self.reducta();
        let chain = Chain::new(&p, &q, self.pair[0].0.variable, self.watch)?;
        let principal: Vec<_> =
            (0..chain.len()).map(|degree| Prepared::new(chain.principal(degree).primitive())).collect();
        self.watch.reserve(principal.iter().map(|part| 2 * part.poly.bytes()).sum(), "subresultants")?;
        Ok(principal)
    }

    fn specialise(&self) -> Result<Chain> {
        let variable = self.pair[0].0.variable;
        let [p, q] = self.reducta().map(|poly| self.base.reduce(poly, variable, self.watch));
        Chain::new(&p?, &q?, variable, self.watch)
    }

    /// Counts one use of the pair, and gives its chain if that is paid for.
    fn use_shared(&self) -> Option<Principal> {
        let [(p, p_degree), (q, q_degree)] = self.pair;
        let (mut chains, degrees) = (lock(&p.chains.0), (p_degree, q_degree));
        let known = chains
            .iter()
            .position(|chain| chain.other.as_ptr() == Arc::as_ptr(q) && chain.degrees == degrees);
        let at = known.unwrap_or_else(|| {
            let price = uninterrupted(|| p.poly.resultant_bytes(&q.poly, p.variable)) / CHAIN_BYTES_PER_USE;
            chains.push(SharedChain {
                other: Arc::downgrade(q),
                degrees,
                price,
                paid: 0.0,
                principal: Arc::default(),
            });
            chains.len() - 1
        });
        let chain = &mut chains[at];
        chain.paid += 1.0;
        if chain.principal.get().is_none() {
            if chain.paid < chain.price {
                return None;
            }
            // While this thread computes it, the others do without.
            chain.paid = 0.0;
        }
        Some(chain.principal.clone())
    }
}
