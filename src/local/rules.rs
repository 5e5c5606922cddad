//! The proof rules: what must hold on a cell for something to hold over it.
//!
//! Throughout, the cell is a connected analytic manifold that holds the sample. `docs/local.md` has the
//! proofs, from two theorems of McCallum's. Nothing here chooses among sound ways.

use std::cmp::Ordering;

use super::needs::{Need, Needs};
use super::sample::{Bound, Sample};
use super::table::{Factor, Product};
use crate::algebra::{Poly, Sign};
use crate::control::Watch;
use crate::error::Result;
use crate::real::Prepared;

impl Sample<'_> {
    /// Notes that a rule rests on how this product factors.
    fn rely_on(&mut self, product: &Product) {
        if let (Some(trace), Some(factorisation)) = (&mut self.trace, &product.factorisation) {
            trace.factorisations.push(factorisation.clone());
        }
    }

    fn keep_factors(&mut self, product: &Product, need: Need, needs: &mut Needs) {
        self.rely_on(product);
        for (factor, _) in &product.factors {
            needs.add(factor, need);
        }
    }

    /// One factor keeps a product zero. Any other sign takes them all.
    pub fn keep_sign(&mut self, product: &Product, needs: &mut Needs) -> Result<()> {
        match self.vanishing(product)? {
            Some(factor) => {
                self.rely_on(product);
                needs.add(factor, Need::Sign);
            }
            None => self.keep_factors(product, Need::Sign, needs),
        }
        Ok(())
    }

    fn keep(&mut self, product: &Product, need: Need, needs: &mut Needs) -> Result<()> {
        match need {
            Need::Sign => self.keep_sign(product, needs),
            Need::Order => {
                debug_assert!(product.sign != Sign::Zero, "the zero polynomial has no order");
                self.keep_factors(product, Need::Order, needs);
                Ok(())
            }
        }
    }

    /// Takes the factors of the highest `level` out of `needs`, and gives ones in their place whose leading
    /// coefficients are not zero at the sample, from the cheapest. So none of them is nullified.
    pub(super) fn take_regular(&mut self, level: usize, needs: &mut Needs) -> Result<Vec<(Factor, Need)>> {
        let mut regular = Vec::new();
        // Whatever replaces a factor is cheaper than it, so none is met twice.
        while let Some((p, mut need)) = needs.take_last_at(level) {
            if need == Need::Order && self.sign(&p)? != Sign::Zero {
                need = Need::Sign;
            }
            if let Some(trace) = &mut self.trace {
                trace.kept.push((p.clone(), need));
            }
            let leading = self.table.leading(&p, self.watch)?;
            if self.vanishing(leading)?.is_none() {
                regular.push((p, need));
                continue;
            }
            self.keep_sign(leading, needs)?;
            self.keep_sign(self.table.reductum(&p, self.watch)?, needs)?;
            if need == Need::Order {
                self.keep_order_by_derivatives(&p, needs)?;
            }
        }
        regular.reverse();
        Ok(regular)
    }

    /// For a factor that stays zero: all partial derivatives below its order stay zero, and one of that
    /// order stays away from zero.
    fn keep_order_by_derivatives(&mut self, p: &Factor, needs: &mut Needs) -> Result<()> {
        // Each with the last variable that it was differentiated by, so that none is made twice.
        let mut zeros: Vec<(Poly, usize)> = vec![(p.poly().clone(), 0)];
        loop {
            let mut next = Vec::new();
            let mut products = Vec::new();
            for (poly, first) in &zeros {
                for variable in poly.support().filter(|variable| variable >= first) {
                    self.watch.check()?;
                    let derivative = poly.derivative(variable);
                    let product = self.table.product(&derivative, self.watch)?;
                    if !self.is_zero_of(&product)? {
                        return self.keep_sign(&product, needs);
                    }
                    next.push((derivative, variable));
                    products.push(product);
                }
            }
            for product in &products {
                self.keep_sign(product, needs)?;
            }
            zeros = next;
        }
    }

    /// Whether the factor's leading coefficient is not zero at the sample. It is for assertions, so it leaves
    /// no trace in the sample, and spends no effort.
    fn is_regular(&self, p: &Factor) -> bool {
        let leading = Prepared::new(p.poly().coefficient(p.level(), p.degree()));
        if leading.poly.is_constant() {
            return true;
        }
        let below = self.point().prefix(leading.variable + 1);
        let sign = below.sign(&leading, &Watch::unlimited());
        !matches!(sign, Ok(Sign::Zero))
    }

    /// Makes the roots of a regular factor analytic functions that never meet. With [`Need::Order`], it
    /// also keeps its order on each.
    pub fn keep_delineable(&mut self, p: &Factor, need: Need, needs: &mut Needs) -> Result<()> {
        debug_assert!(self.is_regular(p), "only a regular factor is delineable by its discriminant");
        self.keep_factors(self.table.leading(p, self.watch)?, Need::Sign, needs);
        // The formula for a quadratic's roots takes no more than the sign.
        let need = if p.degree() == 2 { need } else { Need::Order };
        self.keep(self.table.discriminant(p, self.watch)?, need, needs)?;
        Ok(())
    }

    /// Keeps the sign of `p` on each section of `b`, which is delineable.
    pub fn keep_sign_on(&mut self, b: &Factor, p: &Factor, needs: &mut Needs) -> Result<()> {
        if b == p {
            return Ok(());
        }
        debug_assert!(b.level() == p.level() && self.is_regular(b));
        let need = if b.degree() == 1 { Need::Sign } else { Need::Order };
        self.keep(&*self.table.resultant(b, p, self.watch)?, need, needs)
    }

    /// Keeps each root of one delineable factor below, at or above each root of another.
    pub fn link(&mut self, p: &Factor, q: &Factor, needs: &mut Needs) -> Result<()> {
        if p == q {
            return Ok(());
        }
        debug_assert!(p.level() == q.level() && self.is_regular(p) && self.is_regular(q));
        if let Some(trace) = &mut self.trace {
            trace.links.push([p.clone(), q.clone()]);
        }
        let need = if p.degree() == 1 || q.degree() == 1 { Need::Sign } else { Need::Order };
        self.keep(&*self.table.resultant(p, q, self.watch)?, need, needs)
    }

    /// How the coordinate of `level` stands to root `index`, from 0, of a product of that level, or `None`
    /// if it has no such root. `needs` gains what keeps that so.
    pub fn side_of_root(
        &mut self,
        product: &Product,
        (level, index): (usize, usize),
        needs: Option<&mut Needs>,
    ) -> Result<Option<Ordering>> {
        let mut found = Needs::default();
        let mut regular = Vec::new();
        let mut roots = Vec::new();
        if self.split_regular(product, level, &mut regular, &mut found)? {
            regular.sort_unstable();
            regular.dedup();
            for p in &regular {
                roots.extend(self.roots(p)?);
            }
            self.sort(&mut roots, true)?;
        } else {
            regular.clear();
        }
        if let Some(needs) = needs {
            needs.join(found);
            for p in &regular {
                needs.add(p, Need::Sign);
                self.keep_delineable(p, Need::Sign, needs)?;
            }
            for pair in roots.windows(2) {
                self.link(&pair[0].factor, &pair[1].factor, needs)?;
            }
        }
        let mut distinct: Vec<Bound> = Vec::new();
        for root in roots {
            if distinct.last().map(|last| self.compare(last, &root)).transpose()? != Some(Ordering::Equal) {
                distinct.push(root);
            }
        }
        distinct.get(index).map(|root| self.side(root)).transpose()
    }

    /// Finds regular factors with the same roots as the product. False if it is nullified.
    fn split_regular(
        &mut self,
        product: &Product,
        level: usize,
        regular: &mut Vec<Factor>,
        needs: &mut Needs,
    ) -> Result<bool> {
        for (p, _) in &product.factors {
            if p.level() < level {
                needs.add(p, Need::Sign);
                if self.sign(p)? == Sign::Zero {
                    return Ok(false);
                }
            } else if let Some(zero) = self.vanishing(self.table.leading(p, self.watch)?)? {
                needs.add(zero, Need::Sign);
                if !self.split_regular(self.table.reductum(p, self.watch)?, level, regular, needs)? {
                    return Ok(false);
                }
            } else {
                regular.push(p.clone());
            }
        }
        Ok(product.sign != Sign::Zero)
    }
}
