//! A formula in terms of factors: its truth at a sample, and a cheap reason for it.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::equations;
use super::needs::{Need, Needs};
use super::sample::Sample;
use super::table::{Product, Table};
use crate::algebra::{Poly, Sign};
use crate::control::Watch;
use crate::error::{Error, Result};
use crate::problem::{Formula, Relation, RootOf};

/// Why something that was found at the sample holds around it.
#[derive(Default)]
pub(super) struct Reason {
    pub needs: Needs,
    /// Whether it rests on a condition that is not closed. If not, it holds on a cell's closure too.
    pub strict: bool,
    /// Whether it rests on continuing roots from the sample. If not, it holds wherever the signs are the same.
    pub connected: bool,
}

/// A formula without quantifiers. The variable of each root is the main variable of its polynomial.
pub(super) struct Matrix {
    kind: Kind,
    /// With fewer coordinates than this, its truth is not looked for.
    open_until: usize,
    cost: Cost,
    /// Whether it adds nothing to the junction that it is part of, but may settle it earlier.
    implied: bool,
}

/// Of two parts that would do as a reason, the one of least cost is taken. The weightiest field is first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cost {
    /// How many coordinates settle the part.
    pub coordinates: usize,
    /// An equation leaves only its sections, over which far less has to be projected.
    is_no_equation: bool,
    /// In the last variable.
    degree: usize,
    size: usize,
}

impl Cost {
    pub fn of_atom(product: &Product, coordinates: usize, is_equation: bool) -> Self {
        let mut cost = Self { coordinates, is_no_equation: !is_equation, degree: 0, size: 0 };
        for (factor, _) in &product.factors {
            cost.size += factor.poly().term_count() * factor.poly().total_degree();
            if factor.level() + 1 == coordinates {
                cost.degree += factor.degree();
            }
        }
        cost
    }

    pub fn of_junction(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut cost = Self { is_no_equation: true, ..Self::default() };
        for part in parts {
            cost.coordinates = cost.coordinates.max(part.coordinates);
            cost.degree = cost.degree.saturating_add(part.degree);
            cost.size = cost.size.saturating_add(part.size);
        }
        cost
    }
}

enum Kind {
    Sign(Product, Relation),
    Root(Product, Relation, RootOf),
    /// True for a conjunction.
    Junction(bool, Vec<Matrix>),
}

/// The relation of an equation in a conjunction, or else what stands for it in a disjunction.
fn equality(conjunction: bool) -> Relation {
    if conjunction { Relation::EQUAL } else { Relation::UNEQUAL }
}

struct Compiler<'a> {
    table: &'a Table,
    effort: f64,
    watch: &'a Watch,
    products: FxHashMap<&'a Poly, Product>,
}

impl<'a> Compiler<'a> {
    fn compile(&mut self, formula: &'a Formula, within: bool) -> Result<Matrix> {
        self.watch.check()?;
        if let Formula::Atom(atom) = formula {
            let product = match self.products.entry(&atom.poly) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(place) => place.insert(self.table.product(&atom.poly, self.watch)?),
            };
            return Ok(Matrix::atom(product.clone(), atom.relation, atom.root, within));
        }
        let conjunction = matches!(formula, Formula::And(_) | Formula::Const(true));
        let parts = formula.children().iter().map(|part| self.compile(part, conjunction));
        let mut parts = parts.collect::<Result<Vec<_>>>()?;
        let cost = Cost::of_junction(parts.iter().map(|part| part.cost));
        let equations = parts.iter().filter_map(|part| match &part.kind {
            Kind::Sign(product, relation) if *relation == equality(conjunction) => {
                Some(product.factors.iter().map(|(factor, _)| factor.clone()).collect())
            }
            _ => None,
        });
        for equation in equations::implied(equations.collect(), self.table, self.effort, self.watch)? {
            let product = Product::new(Sign::Positive, equation.into_iter().map(|p| (p, true)));
            parts.push(Matrix {
                implied: true,
                ..Matrix::atom(product, equality(conjunction), None, conjunction)
            });
        }
        parts.sort_by_key(|part| part.cost);
        let open_until = parts.iter().map(|part| part.open_until).min().unwrap_or(0);
        Ok(Matrix { kind: Kind::Junction(conjunction, parts), open_until, cost, implied: false })
    }
}

impl Matrix {
    /// `effort` is for each equation that the formula's own imply.
    pub fn new(formula: &Formula, table: &Table, effort: f64, watch: &Watch) -> Result<Self> {
        Compiler { table, effort, watch, products: FxHashMap::default() }.compile(formula, true)
    }

    /// `within` is true if the atom is part of a conjunction.
    fn atom(product: Product, relation: Relation, root: Option<RootOf>, within: bool) -> Self {
        let last =
            root.map(|root| root.variable).or(product.factors.last().map(|(factor, _)| factor.level()));
        let coordinates = last.map_or(0, |level| level + 1);
        let cost = Cost::of_atom(&product, coordinates, relation == equality(within));
        // Until its lowest factor has a sign, the atom is as open as it is at the origin.
        let is_open = product.factors.iter().any(|&(_, is_odd)| is_odd)
            && relation.decided_by(Relation::ALWAYS).is_none();
        let lowest = product.factors.iter().map(|(factor, _)| factor.level() + 1).min().filter(|_| is_open);
        let (kind, open_until) = match root {
            None => (Kind::Sign(product, relation), lowest.unwrap_or(0)),
            Some(root) => (Kind::Root(product, relation, root), coordinates),
        };
        Self { kind, open_until, cost, implied: false }
    }

    /// The truth wherever the first `count` coordinates are the sample's, if they plainly settle it.
    #[inline]
    pub fn truth(&self, sample: &mut Sample<'_>, count: usize) -> Result<Option<bool>> {
        if count < self.open_until { Ok(None) } else { self.evaluate(sample, count) }
    }

    fn evaluate(&self, sample: &mut Sample<'_>, count: usize) -> Result<Option<bool>> {
        match &self.kind {
            Kind::Sign(product, relation) => Ok(relation.decided_by(sample.possible_signs(product, count)?)),
            Kind::Root(product, relation, root) => {
                let side = sample.side_of_root(product, (root.variable, root.ordinal.index()), None)?;
                Ok(Some(side.map_or(root.if_missing, |side| relation.holds(side.into()))))
            }
            Kind::Junction(conjunction, parts) => {
                let mut result = Some(*conjunction);
                for part in parts {
                    match part.truth(sample, count)? {
                        Some(truth) if truth != *conjunction => return Ok(Some(truth)),
                        None if !part.implied => result = None,
                        _ => {}
                    }
                }
                Ok(result)
            }
        }
    }

    /// Adds the atoms of one implicant, given that the first `count` coordinates make the formula `truth`.
    pub fn explain(
        &self,
        truth: bool,
        sample: &mut Sample<'_>,
        count: usize,
        reason: &mut Reason,
    ) -> Result<()> {
        let mut count = count.min(self.cost.coordinates);
        while count > self.open_until && self.truth(sample, count - 1)?.is_some() {
            count -= 1;
        }
        match &self.kind {
            Kind::Sign(product, relation) => {
                let holds = if truth { *relation } else { relation.negated() };
                reason.strict |= !holds.holds(Sign::Zero);
                sample.keep_relation(product, holds, count, &mut reason.needs)?;
            }
            Kind::Root(product, _, root) => {
                reason.strict = true;
                sample.side_of_root(
                    product,
                    (root.variable, root.ordinal.index()),
                    Some(&mut reason.needs),
                )?;
            }
            Kind::Junction(conjunction, parts) if truth == *conjunction => {
                for part in parts.iter().filter(|part| !part.implied) {
                    part.explain(truth, sample, count, reason)?;
                }
            }
            Kind::Junction(_, parts) => {
                for part in parts {
                    if part.truth(sample, count)? == Some(truth) {
                        return part.explain(truth, sample, count, reason);
                    }
                }
                return Err(Error::internal("a formula has lost its truth"));
            }
        }
        Ok(())
    }
}

impl Sample<'_> {
    /// The signs that the product may have wherever the first `count` coordinates are the sample's.
    pub fn possible_signs(&mut self, product: &Product, count: usize) -> Result<Relation> {
        let mut sign = product.sign;
        let mut unknown = Relation::NEVER;
        for (factor, odd) in &product.factors {
            if factor.level() >= count {
                unknown = unknown.or(if *odd { Relation::ALWAYS } else { Relation::EQUAL });
                continue;
            }
            match self.sign(factor)? {
                Sign::Zero => return Ok(Relation::EQUAL),
                known => sign = sign.flipped_if(*odd && known == Sign::Negative),
            }
        }
        Ok(Relation::only(sign).or(unknown))
    }

    /// Keeps a relation of the product true, which the first `count` coordinates make so.
    pub fn keep_relation(
        &mut self,
        product: &Product,
        relation: Relation,
        count: usize,
        needs: &mut Needs,
    ) -> Result<()> {
        let known = || product.factors.iter().filter(|(factor, _)| factor.level() < count);
        for (factor, _) in known() {
            if self.sign(factor)? == Sign::Zero {
                needs.add(factor, Need::Sign);
                return Ok(());
            }
        }
        for (factor, odd) in known() {
            // A square can only turn the sign into zero.
            if *odd || !relation.holds(Sign::Zero) {
                needs.add(factor, Need::Sign);
            }
        }
        Ok(())
    }
}
