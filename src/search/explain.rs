//! Why the next variable has no value: conditions on the others under which the same intervals cover its line.
//!
//! Where a root is that of a line, its place among the roots of a line or a quadratic follows from the signs
//! of a few polynomials, as in Fourier-Motzkin elimination and virtual substitution. Those signs are the
//! conditions, and nothing more is projected. Any other place is kept by a single cell. `docs/search.md` has
//! the proof.

use rustc_hash::FxHashMap;

use super::atoms::{Atoms, Subject, is_regular, sign_of};
use super::cdcl::{Cdcl, Conflict, Literal};
use super::exclusion::{Exclusion, Reduced};
use crate::algebra::Sign;
use crate::error::{Error, Result};
use crate::local::{Bound, Cut, Extent, Factor, Need, Needs, Product, Sample};
use crate::problem::{Builder, Relation};

/// Polynomials at the roots of lines: by the line, the other factor, and whether that is differentiated.
#[derive(Default)]
pub(super) struct Substitutions(FxHashMap<(u32, u32, bool), Product>);

/// Builds one conflict clause, as the function `explain` of NLSAT does.
pub(super) struct Explainer<'a, 's> {
    pub sample: &'a mut Sample<'s>,
    pub atoms: &'a mut Atoms,
    pub cdcl: &'a mut Cdcl,
    pub substitutions: &'a mut Substitutions,
    pub needs: Needs,
    pub conflict: Conflict,
    /// Whether to use cells even where signs would do.
    pub cells_only: bool,
}

fn single(factor: &Factor) -> Product {
    Product::new(Sign::Positive, [(factor.clone(), true)])
}

/// Multiplies by an odd or an even power.
fn multiply(product: &mut Product, by: &Product, is_odd: bool) {
    product.sign = product.sign * if is_odd { by.sign } else { by.sign * by.sign };
    for (factor, own) in &by.factors {
        match product.factors.binary_search_by(|(known, _)| known.cmp(factor)) {
            Ok(at) => product.factors[at].1 ^= is_odd && *own,
            Err(at) => product.factors.insert(at, (factor.clone(), is_odd && *own)),
        }
    }
}

impl Explainer<'_, '_> {
    /// `chain` covers the line, in ascending order.
    pub fn of(mut self, chain: &[([Cut; 2], Exclusion)]) -> Result<Conflict> {
        if !self.by_equation(chain)? {
            for (ends, exclusion) in chain {
                self.blame(exclusion);
                for (literal, own) in &exclusion.literals {
                    self.keep_intervals(*literal)?;
                    self.keep_before(&own[0], &ends[0])?;
                    self.keep_before(&ends[1], &own[1])?;
                }
            }
            for pair in chain.windows(2) {
                self.keep_before(&pair[1].0[0], &pair[0].0[1])?;
            }
        }
        if let Some(level) = self.needs.level() {
            for extent in self.sample.cell(level + 1, std::mem::take(&mut self.needs))? {
                match extent {
                    Extent::Section(bound) => self.keep_side(&bound)?,
                    Extent::Sector(ends) => ends.iter().flatten().try_for_each(|end| self.keep_side(end))?,
                }
            }
        }
        if self.conflict.iter().any(|&literal| self.cdcl.value(literal) != Some(false)) {
            return Err(Error::internal("an explanation does not hold at its sample"));
        }
        Ok(self.conflict)
    }

    /// Adds what made the exclusion's literals needed.
    fn blame(&mut self, exclusion: &Exclusion) {
        let Some(clause) = exclusion.clause else { return self.conflict.push(!exclusion.literals[0].0) };
        let others = self.cdcl.clause(clause).iter().filter(|&&other| self.cdcl.value(other) == Some(false));
        self.conflict.extend(others);
    }

    /// Adds a condition that is true at the sample.
    fn require(&mut self, product: &Product, relation: Relation) {
        self.conflict.push(!self.atoms.condition(self.cdcl, product, relation));
    }

    fn require_sign(&mut self, product: &Product) -> Result<Sign> {
        let sign = sign_of(product, self.sample)?;
        self.require(product, Relation::only(sign));
        Ok(sign)
    }

    /// One side of a cell. The cell below keeps the sign of the leading coefficient.
    fn keep_side(&mut self, bound: &Bound) -> Result<()> {
        if bound.factor.degree() == 1 {
            return self.require_sign(&single(&bound.factor)).map(drop);
        }
        let relation = Relation::only(self.sample.side(bound)?.into());
        self.conflict.push(!self.atoms.truth(
            self.cdcl,
            Subject::Root(bound.factor.clone(), bound.index),
            relation,
        ));
        Ok(())
    }

    fn reduced(&mut self, product: &Product, relation: Relation) -> Result<Reduced> {
        let reduced = Reduced::new(product, relation, self.sample)?;
        reduced.conditions.iter().for_each(|(factor, relation)| self.require(&single(factor), *relation));
        Ok(reduced)
    }

    fn leading_sign(&mut self, factor: &Factor) -> Result<Sign> {
        self.require_sign(self.sample.table.leading(factor, self.sample.watch)?)
    }

    /// Keeps the number of a regular factor's roots, and its signs between them. With `may_touch`, a
    /// quadratic without roots may gain a double one.
    fn keep_roots(&mut self, factor: &Factor, may_touch: bool) -> Result<()> {
        self.leading_sign(factor)?;
        if factor.degree() > 2 || self.cells_only {
            return self.sample.keep_delineable(factor, Need::Sign, &mut self.needs);
        }
        let discriminant = self.sample.table.discriminant(factor, self.sample.watch)?;
        let sign = Relation::only(sign_of(discriminant, self.sample)?);
        let relaxes = may_touch && self.sample.roots(factor)?.next().is_none();
        self.require(discriminant, if relaxes { sign.or(Relation::EQUAL) } else { sign });
        Ok(())
    }

    /// Keeps the literal false between the same roots.
    fn keep_intervals(&mut self, literal: Literal) -> Result<()> {
        let (subject, relation) = self.atoms.meaning(literal);
        match subject.clone() {
            Subject::Root(factor, _) if is_regular(&factor, self.sample)? => self.keep_roots(&factor, false),
            Subject::Root(factor, _) => self.leading_sign(&factor).map(drop),
            Subject::Product(product) => {
                let reduced = self.reduced(&product, relation)?;
                let may_touch = !relation.holds(Sign::Zero);
                reduced.factors.iter().try_for_each(|(factor, _)| self.keep_roots(factor, may_touch))?;
                for pair in reduced.roots(self.sample)?.windows(2) {
                    let order = Relation::only(self.sample.compare(&pair[0], &pair[1])?.into());
                    self.keep_order(&pair[0], order, &pair[1])?;
                }
                Ok(())
            }
        }
    }

    /// Keeps one cut from passing another.
    fn keep_before(&mut self, first: &Cut, second: &Cut) -> Result<()> {
        let relation = match (first, second) {
            (Cut::After(_), Cut::Before(_)) => Relation::LESS,
            _ => Relation::AT_MOST,
        };
        first.bound().zip(second.bound()).map_or(Ok(()), |(a, b)| self.keep_order(a, relation, b))
    }

    /// The other factor, or its derivative, at the root of the line, times the line's slope to its degree.
    fn at_root(&mut self, line: &Factor, other: &Factor, derivative: bool) -> Result<Product> {
        let key = (line.id(), other.id(), derivative);
        if let Some(known) = self.substitutions.0.get(&key) {
            return Ok(known.clone());
        }
        let x = line.level();
        let watch = self.sample.watch;
        let slope = derivative.then(|| other.poly().derivative(x));
        let poly = slope.as_ref().unwrap_or(other.poly());
        let bytes = line.poly().resultant_bytes(poly, x);
        watch.spend(4.0 + (line.poly().term_count() + poly.term_count()) as f64 / 2.0 + bytes / 2000.0)?;
        watch.afford(bytes, "a substitution")?;
        Builder::check_degree((poly.total_degree() + poly.degree(x) * line.poly().total_degree()) as f64)?;
        let value =
            poly.compose(x, &-&line.poly().coefficient(x, 0), &line.poly().coefficient(x, 1), watch)?;
        let product = self.sample.table.product(&value, watch)?;
        self.substitutions.0.insert(key, product.clone());
        Ok(product)
    }

    /// Keeps `a - b` in this relation to zero. Both factors keep their roots already.
    fn keep_order(&mut self, a: &Bound, relation: Relation, b: &Bound) -> Result<()> {
        let p = &a.factor;
        let q = &b.factor;
        if p == q || (p.is_fixed() && q.is_fixed()) {
            return Ok(());
        }
        if q < p {
            return self.keep_order(b, relation.times(Sign::Negative), a);
        }
        if p.degree() > 1 || q.degree() > 2 || self.cells_only {
            for factor in [p, q] {
                self.sample.keep_delineable(factor, Need::Sign, &mut self.needs)?;
            }
            return self.sample.link(p, q, &mut self.needs);
        }
        let slope = self.leading_sign(p)?;
        let lead = self.leading_sign(q)?;
        let value = self.at_root(p, q, false)?;
        if q.degree() == 1 {
            self.require(&value, relation.times(slope * lead));
            return Ok(());
        }
        // Between the roots of a quadratic, its sign says all. Elsewhere its derivative says which root is near.
        let side = match sign_of(&value, self.sample)? == -lead {
            true => Sign::Negative.flipped_if(b.index == 1),
            false => self.at_root(p, q, true).and_then(|turn| self.require_sign(&turn))? * slope * lead,
        };
        let is_far = self.sample.roots(q)?.count() == 2 && (side == Sign::Positive) != (b.index == 1);
        let outward = if side == Sign::Zero { Relation::EQUAL } else { relation.times(side) };
        if !is_far {
            self.require(&value, outward.times(lead));
        }
        Ok(())
    }

    /// If the chain has an equation, only its roots matter, and only the signs of the other factors there.
    fn by_equation(&mut self, chain: &[([Cut; 2], Exclusion)]) -> Result<bool> {
        let literals =
            || chain.iter().flat_map(|(_, exclusion)| &exclusion.literals).map(|&(literal, _)| literal);
        let subjects = || literals().map(|literal| self.atoms.meaning(literal).0);
        let facts = chain.iter().filter(|(_, exclusion)| exclusion.clause.is_none());
        let equations =
            facts.filter_map(|(_, exclusion)| match self.atoms.meaning(exclusion.literals[0].0) {
                (Subject::Product(product), Relation::EQUAL) => {
                    Some((exclusion.literals[0].0, product.clone()))
                }
                _ => None,
            });
        let Some((equation, product)) = equations.min_by_key(|(_, product)| product.factors.last().cloned())
        else {
            return Ok(false);
        };
        let mut curves: Vec<_> = subjects().map(Subject::top).filter(|top| top.degree() > 1).collect();
        curves.dedup();
        let signs_do = curves.len() <= 1 && curves.iter().all(|curve| curve.degree() == 2);
        let has_roots = subjects().any(|subject| matches!(subject, Subject::Root(..)));
        let reduced = Reduced::new(&product, Relation::EQUAL, self.sample)?;
        let is_linear = reduced.factors.iter().all(|(factor, _)| factor.degree() == 1);
        if has_roots || reduced.factors.is_empty() || (signs_do && !is_linear) {
            return Ok(false);
        }
        self.conflict.push(!equation);
        for (factor, _) in self.reduced(&product, Relation::EQUAL)?.factors {
            let substitutes = factor.degree() == 1 && !self.cells_only;
            if !substitutes {
                self.sample.keep_delineable(&factor, Need::Sign, &mut self.needs)?;
            }
            for root in self.sample.roots(&factor)? {
                let mut covering = chain.iter();
                let exclusion = loop {
                    let (ends, exclusion) =
                        covering.next().ok_or_else(|| Error::internal("a root is not covered"))?;
                    if ends[1].compare(&Cut::After(root.clone()), self.sample)?.is_ge() {
                        break exclusion;
                    }
                };
                self.blame(exclusion);
                for &(literal, _) in &exclusion.literals {
                    let (Subject::Product(other), relation) = self.atoms.meaning(literal) else { continue };
                    let other = other.clone();
                    if substitutes {
                        self.substitute(&factor, &other, relation)?;
                        continue;
                    }
                    for (other, _) in self.reduced(&other, relation)?.factors {
                        self.sample.keep_sign_on(&factor, &other, &mut self.needs)?;
                    }
                }
            }
        }
        Ok(true)
    }

    /// Keeps the relation false of the product at the root of the line.
    fn substitute(&mut self, line: &Factor, product: &Product, relation: Relation) -> Result<()> {
        let mut value = Product::new(product.sign, []);
        let mut is_scaled = false;
        for (factor, is_odd) in &product.factors {
            let is_lower = factor.level() < line.level();
            multiply(
                &mut value,
                &if is_lower { single(factor) } else { self.at_root(line, factor, false)? },
                *is_odd,
            );
            is_scaled ^= *is_odd && !is_lower && factor.degree() % 2 == 1;
        }
        let mut relation = relation.negated();
        if is_scaled && relation != relation.times(Sign::Negative) {
            relation = relation.times(self.leading_sign(line)?);
        } else {
            self.require(self.sample.table.leading(line, self.sample.watch)?, Relation::UNEQUAL);
        }
        self.require(&value, relation);
        Ok(())
    }
}
