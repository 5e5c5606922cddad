//! "What a cell keeps": the current cell, with its sample and its lists.

use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Ordering;
use std::rc::Rc;

use crate::{Charge, Condition, Derived, PolyId, Real, Result, Sample, Signs, Store, Variable, Variables, require};

/// One of the nested cells.
#[derive(Default)]
struct Level {
    variable: Variable,
    listed: Vec<PolyId>,
    /// What has been found at the sample, and needs no later coordinate.
    signs: FxHashMap<PolyId, Ordering>,
    roots: FxHashMap<(PolyId, Variable), Rc<[Real]>>,
    charge: Charge,
}

#[derive(Default)]
pub struct Cell {
    pub store: Store,
    pub sample: Sample,
    /// The first stands for no cell at all, and has no variable.
    levels: Vec<Level>,
    variables: Variables,
    fixed: Variables,
    /// The lists of all levels. A polynomial can be listed only in the cell that it belongs to.
    first_list: FxHashSet<PolyId>,
    second_list: FxHashSet<PolyId>,
}

impl Cell {
    pub fn new(store: Store) -> Cell {
        Cell { store, levels: vec![Level::default()], ..Cell::default() }
    }

    pub fn variables(&self) -> &Variables {
        &self.variables
    }

    /// Makes a cell over this one the current cell. The first list has all that counts as in it.
    pub fn enter(&mut self, x: Variable, value: Real, section: Option<PolyId>, lists: [&[PolyId]; 2]) -> Result<()> {
        let [first, second] = lists;
        let charge = Charge::new(512 + 32 * first.len());
        let mut level = Level { variable: x, listed: first.to_vec(), charge, ..Level::default() };
        if let Some(b) = section {
            level.signs.insert(b, Ordering::Equal);
            if self.is_settled(b, x) {
                self.fixed.insert(x);
            }
        }
        self.levels.push(level);
        self.variables.insert(x);
        self.first_list.extend(first);
        self.second_list.extend(second);
        self.sample.push(x, value)
    }

    /// Makes the base the current cell again.
    pub fn leave(&mut self) {
        let level = self.levels.pop().expect("a cell was entered");
        self.sample.pop();
        self.variables.remove(level.variable);
        self.fixed.remove(level.variable);
        for p in &level.listed {
            self.first_list.remove(p);
            self.second_list.remove(p);
        }
    }

    /// The level that opened the last of p's variables.
    fn home(&self, p: PolyId) -> usize {
        self.store.get(p).variables().filter_map(|v| self.sample.level(v)).max().map_or(0, |level| level + 1)
    }

    /// At the sample.
    pub fn sign(&mut self, p: PolyId) -> Result<Ordering> {
        if self.store.is_definite(p) {
            return Ok(Ordering::Greater);
        }
        let home = self.home(p);
        let level = &mut self.levels[home];
        if let Some(&sign) = level.signs.get(&p) {
            return Ok(sign);
        }
        let sign = self.sample.sign(self.store.get(p))?;
        level.charge.add(32);
        level.signs.insert(p, sign);
        Ok(sign)
    }

    /// The distinct real roots in a new variable x over the sample, in rising order.
    pub fn roots(&mut self, p: PolyId, x: Variable) -> Result<Rc<[Real]>> {
        let home = self.home(p);
        let level = &mut self.levels[home];
        if let Some(roots) = level.roots.get(&(p, x)) {
            return Ok(roots.clone());
        }
        let roots: Rc<[Real]> = self.sample.roots(self.store.get(p), x)?.into();
        level.charge.add(128 + roots.iter().map(Real::bytes).sum::<usize>());
        level.roots.insert((p, x), roots.clone());
        Ok(roots)
    }

    pub fn is_settled(&self, p: PolyId, x: Variable) -> bool {
        self.store.get(p).variables().all(|v| v == x || self.fixed.has(v))
    }

    pub fn is_regular(&mut self, p: PolyId, x: Variable) -> Result<bool> {
        let leading = self.store.derive(Derived::LeadingCoefficient, p, x)?;
        Ok(self.sign(leading)?.is_ne())
    }

    /// A number has no variables, so it has only fixed ones.
    fn is_definite_or_fixed(&self, p: PolyId) -> bool {
        self.store.is_definite(p) || self.store.get(p).variables().all(|v| self.fixed.has(v))
    }

    fn directly_keeps_sign(&self, p: PolyId) -> bool {
        self.first_list.contains(&p) || self.is_definite_or_fixed(p)
    }

    fn directly_keeps_order(&mut self, p: PolyId) -> Result<bool> {
        Ok(self.second_list.contains(&p)
            || self.is_definite_or_fixed(p)
            || self.directly_keeps_sign(p) && self.sign(p)?.is_ne())
    }

    pub fn keeps_sign(&mut self, p: PolyId) -> Result<bool> {
        Ok(self.directly_keeps_sign(p)
            || self.store.factors(p).iter().all(|factor| self.directly_keeps_sign(factor.0))
            || self.possible_signs(p)? == Signs::ZERO)
    }

    /// This is only ever asked as a condition, so the zero polynomial is refused here. It is never a factor.
    pub fn keeps_order(&mut self, p: PolyId) -> Result<bool> {
        require(Condition::OrderOfNonzero, !self.store.get(p).is_zero())?;
        let factors = self.store.factors(p);
        Ok(self.directly_keeps_order(p)?
            || factors.iter().try_fold(true, |all, f| Ok(all && self.directly_keeps_order(f.0)?))?)
    }

    /// The signs that p may have. Where it keeps its sign by its factors, their product is that of the sample.
    pub fn possible_signs(&mut self, p: PolyId) -> Result<Signs> {
        if self.directly_keeps_sign(p) {
            return Ok(Signs::only(self.sign(p)?));
        }
        let mut product = Signs::PLUS;
        for &(factor, exponent) in self.store.factors(p).iter() {
            let signs = if self.directly_keeps_sign(factor) { Signs::only(self.sign(factor)?) } else { Signs::ANY };
            product = product.times_power(signs, exponent);
        }
        Ok(product)
    }
}
