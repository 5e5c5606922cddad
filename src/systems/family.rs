//! Equations whose coefficients are polynomials in parameters: a Gröbner basis over the fractions of those.
//!
//! Buchberger's algorithm runs without denominators. Each polynomial that it divides by is recorded, so the basis
//! has the solutions of the equations wherever none of those is zero (Theorem 4 of `docs/systems.md`).

use rustc_hash::FxHashMap;

use super::monomials::{Monomial, Monomials};
use super::pairs::Pairs;
use crate::algebra::{Exponents, Poly};
use crate::control::Watch;
use crate::error::Result;

/// Distinct irreducible polynomials.
#[derive(Clone, Default)]
pub(crate) struct Factors(pub Vec<Poly>);

impl Factors {
    /// Adds the factors of a polynomial that is not zero.
    pub fn add(&mut self, poly: &Poly, watch: &Watch) -> Result<()> {
        let mut rest = [poly.clone()];
        self.strip(&mut rest, watch)?;
        self.0.extend(rest[0].factors(watch)?.into_iter().map(|(factor, _)| factor));
        Ok(())
    }

    pub fn extend(&mut self, other: &Self) {
        for factor in &other.0 {
            if !self.0.contains(factor) {
                self.0.push(factor.clone());
            }
        }
    }

    /// Divides the polynomials by the positive integers and the powers of these factors that they all have.
    pub(super) fn strip(&self, polys: &mut [Poly], watch: &Watch) -> Result<()> {
        let content = polys.iter().fold(rug::Integer::new(), |content, poly| content.gcd(&poly.content()));
        if content.is_zero() {
            return Ok(());
        }
        for poly in polys.iter_mut() {
            *poly = poly.clone().divided(&content);
        }
        for factor in &self.0 {
            'powers: loop {
                let mut quotients = Vec::new();
                for poly in polys.iter() {
                    charge(poly, factor, watch)?;
                    let Some(quotient) = poly.quotient(factor) else { break 'powers };
                    quotients.push(quotient);
                }
                polys.swap_with_slice(&mut quotients);
            }
        }
        Ok(())
    }
}

pub(super) fn charge(a: &Poly, b: &Poly, watch: &Watch) -> Result<()> {
    let [a, b] = [a, b].map(|poly| poly.bytes() as f64);
    // FLINT packs large dense factors into integers.
    watch.spend((a * b / 40_000.0).min((a + b) / 2.0))?;
    watch.check()
}

pub(super) fn times(a: &Poly, b: &Poly, watch: &Watch) -> Result<Poly> {
    charge(a, b, watch)?;
    a.product(b, watch)
}

/// Monomials in the unknowns, in descending order, each with a polynomial in the parameters that is not zero.
pub(super) type Terms = Vec<(Monomial, Poly)>;

pub(crate) struct Family {
    pub(super) ring: usize,
    unknowns: Vec<usize>,
    pub(super) table: Monomials,
    pub(super) pairs: Pairs,
    pub(super) members: Vec<Terms>,
    pub(super) standard: Vec<Monomial>,
    /// Of the leading coefficients of the basis.
    pub leading: Factors,
    /// Of what was divided out on the way.
    pub contents: Factors,
}

impl Family {
    /// `None` if there are infinitely many complex solutions for most values of the parameters, which are all the
    /// variables of the ring but the `unknowns`.
    pub fn new(equations: &[Poly], unknowns: &[usize], ring: usize, watch: &Watch) -> Result<Option<Self>> {
        let (pairs, members, standard, leading, contents) = Default::default();
        let table = Monomials::new(unknowns.len());
        let mut family =
            Self { ring, unknowns: unknowns.to_vec(), table, pairs, members, standard, leading, contents };
        let mut given: Vec<_> =
            equations.iter().filter(|poly| !poly.is_zero()).map(|poly| family.terms(poly)).collect();
        given.sort_by(|a, b| family.table.compare(a[0].0, b[0].0));
        for terms in given {
            family.add(terms, watch)?;
        }
        while let Some(pair) = family.pairs.take_least(&family.table) {
            let [first, second] = pair.members;
            let multiple = family.multiple(first, pair.lcm);
            let difference = family.cancelled(multiple, 0, second, watch)?;
            family.add(difference, watch)?;
        }
        let Some(standard) = family.pairs.staircase(&mut family.table, watch)? else { return Ok(None) };
        family.standard = standard;
        // The reduced basis has the least leading coefficients.
        let mut active = family.pairs.active.clone();
        active.sort_by(|&a, &b| family.table.compare(family.pairs.leads[a], family.pairs.leads[b]));
        for member in active {
            family.members[member] = family.reduced(family.members[member].clone(), 1, watch)?;
            family.leading.add(&family.members[member][0].1, watch)?;
        }
        Ok(Some(family))
    }

    /// The number of complex solutions with their multiplicities, for most values of the parameters.
    pub fn degree(&self) -> usize {
        self.standard.len()
    }

    pub fn basis(&self) -> Vec<Poly> {
        let poly = |terms: &Terms| {
            let expanded = terms.iter().flat_map(|(monomial, coefficient)| {
                coefficient.terms().map(|(mut exponents, value)| {
                    for (&unknown, &exponent) in self.unknowns.iter().zip(self.table.exponents(*monomial)) {
                        exponents[unknown] = exponent;
                    }
                    (exponents, value)
                })
            });
            Poly::from_terms(self.ring, expanded)
        };
        self.pairs.active.iter().map(|&member| poly(&self.members[member])).collect()
    }

    pub(super) fn terms(&mut self, poly: &Poly) -> Terms {
        let mut groups: FxHashMap<Monomial, Vec<_>> = FxHashMap::default();
        for (mut exponents, value) in poly.terms() {
            let own: Exponents =
                self.unknowns.iter().map(|&unknown| std::mem::take(&mut exponents[unknown])).collect();
            groups.entry(self.table.intern(&own)).or_default().push((exponents, value));
        }
        let mut terms: Terms = groups
            .into_iter()
            .map(|(monomial, terms)| (monomial, Poly::from_terms(self.ring, terms)))
            .collect();
        terms.sort_by(|a, b| self.table.compare(b.0, a.0));
        terms
    }

    /// The multiple of a member that has this leading monomial.
    pub(super) fn multiple(&mut self, member: usize, lead: Monomial) -> Terms {
        let factor = self.table.quotient(lead, self.members[member][0].0);
        self.members[member]
            .iter()
            .map(|(monomial, value)| (self.table.product(*monomial, factor), value.clone()))
            .collect()
    }

    pub(super) fn reducer(&self, monomial: Monomial) -> Option<usize> {
        let size =
            |&member: &usize| self.members[member].iter().map(|(_, value)| value.term_count()).sum::<usize>();
        self.pairs.divisors(monomial, &self.table).min_by_key(size)
    }

    fn add(&mut self, terms: Terms, watch: &Watch) -> Result<()> {
        let terms = self.reduced(terms, 0, watch)?;
        if let Some(&(lead, _)) = terms.first() {
            watch.reserve(terms.iter().map(|(_, value)| value.bytes()).sum(), "a Gröbner basis")?;
            self.pairs.add(lead, &mut self.table, watch)?;
            self.members.push(terms);
        }
        Ok(())
    }

    /// Reduces the terms from number `next` on, and divides by the content.
    fn reduced(&mut self, mut terms: Terms, mut next: usize, watch: &Watch) -> Result<Terms> {
        while let Some(&(monomial, _)) = terms.get(next) {
            match self.reducer(monomial) {
                Some(member) => terms = self.cancelled(terms, next, member, watch)?,
                None => next += 1,
            }
        }
        let Some(shortest) = terms.iter().map(|(_, value)| value).min_by_key(|value| value.term_count())
        else {
            return Ok(terms);
        };
        let mut content = shortest.clone();
        for (_, value) in &terms {
            charge(value, &content, watch)?;
            if value.quotient(&content).is_none() {
                content = content.gcd(value, watch)?;
            }
        }
        self.contents.add(&content, watch)?;
        terms
            .into_iter()
            .map(|(monomial, value)| Ok((monomial, value.exact_quotient(&content, watch)?)))
            .collect()
    }

    /// A combination with a multiple of a member, in which term number `at` cancels.
    fn cancelled(&mut self, terms: Terms, at: usize, member: usize, watch: &Watch) -> Result<Terms> {
        let other = self.multiple(member, terms[at].0);
        let common = terms[at].1.gcd(&other[0].1, watch)?;
        let own_factor = other[0].1.exact_quotient(&common, watch)?;
        let other_factor = -&terms[at].1.exact_quotient(&common, watch)?;
        let mut all = Terms::new();
        for (place, (monomial, value)) in terms.iter().enumerate() {
            if place != at {
                all.push((*monomial, times(value, &own_factor, watch)?));
            }
        }
        for (monomial, value) in &other[1..] {
            all.push((*monomial, times(value, &other_factor, watch)?));
        }
        all.sort_by(|a, b| self.table.compare(b.0, a.0));
        all.dedup_by(|later, earlier| {
            let is_like = later.0 == earlier.0;
            if is_like {
                earlier.1 = &earlier.1 + &later.1;
            }
            is_like
        });
        all.retain(|(_, value)| !value.is_zero());
        watch.afford(all.iter().map(|(_, value)| 2.0 * value.bytes() as f64).sum(), "a Gröbner basis")?;
        Ok(all)
    }
}
