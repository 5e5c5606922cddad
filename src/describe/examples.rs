//! A short formula that fits some example points, in polynomials from a given stock and their products.

use std::sync::Arc;

use super::cover::{Literal, Table};
use crate::algebra::{Poly, Sign};
use crate::control::Watch;
use crate::error::Result;
use crate::problem::Formula;
use crate::real::{Point, Prepared};

/// At most this many products join the stock.
const MAX_PRODUCTS: usize = 48;

/// Above this many atoms, only the greedy cover is tried.
const EXACT_ATOMS: usize = 12;

/// The signs of the stock at points where the truth is known.
pub(crate) struct Examples {
    polys: Vec<Arc<Poly>>,
    /// For each of the last polynomials, the two earlier ones whose product it is.
    products: Vec<[usize; 2]>,
    /// The false rows, and the true ones.
    rows: [Vec<Vec<Sign>>; 2],
}

impl Examples {
    /// Of the first `multiplied` polynomials, products are offered that read as easily as their factors:
    /// those of monomials, and those of sums that have no more terms than a factor has.
    pub fn new(mut polys: Vec<Arc<Poly>>, multiplied: usize, watch: &Watch) -> Result<Self> {
        let (stock, mut products) = (polys.len(), Vec::<[usize; 2]>::new());
        let mut first = 0;
        while first < polys.len() {
            // Each product is made once, with its factors in descending order.
            let below = if first < stock { first } else { products[first - stock][1] };
            for second in 0..below.min(multiplied) {
                if products.len() == MAX_PRODUCTS || (multiplied..stock).contains(&first) {
                    break;
                }
                let terms = [first, second].map(|at| polys[at].term_count());
                if terms[0].min(terms[1]) > 3 || (terms[0] == 1) != (terms[1] == 1) {
                    continue;
                }
                watch.spend((terms[0] * terms[1]) as f64 / 8.0)?;
                let product = Arc::new(&*polys[first] * &*polys[second]);
                if product.term_count() <= terms[0].max(terms[1]) && !polys.contains(&product) {
                    polys.push(product);
                    products.push([first, second]);
                }
            }
            first += 1;
        }
        Ok(Self { polys, products, rows: Default::default() })
    }

    /// The stock without its products, with each variable `v` as `level(v)`.
    pub fn prepared(&self, level: impl Fn(usize) -> usize) -> Vec<Prepared> {
        let stock = &self.polys[..self.polys.len() - self.products.len()];
        stock.iter().map(|poly| Prepared::new(poly.renamed(poly.variables(), &level))).collect()
    }

    /// The signs at a point of all the polynomials, given those that [`prepared`](Self::prepared) gave for it.
    pub fn signs_at(&self, point: &Point, prepared: &[Prepared], watch: &Watch) -> Result<Vec<Sign>> {
        watch.spend(prepared.len() as f64)?;
        let mut signs = prepared.iter().map(|poly| point.sign(poly, watch)).collect::<Result<Vec<_>>>()?;
        for &[first, second] in &self.products {
            signs.push(signs[first] * signs[second]);
        }
        Ok(signs)
    }

    /// The truth, at these signs, of a formula whose polynomials are all in the stock.
    pub fn truth(&self, formula: &Formula, signs: &[Sign]) -> bool {
        let value = formula.map_atoms(&mut |atom| {
            let column = self.polys.iter().position(|poly| *poly == atom.poly);
            Formula::Const(column.is_some_and(|column| atom.relation.holds(signs[column])))
        });
        value == Formula::Const(true)
    }

    /// The same signs must never come with both truths.
    pub fn add(&mut self, signs: Vec<Sign>, truth: bool) {
        if !self.rows[usize::from(truth)].contains(&signs) {
            self.rows[usize::from(truth)].push(signs);
        }
    }

    /// A formula that has the right truth at every example. It is sought with fewer than `bound` atoms.
    pub fn formula(&self, bound: usize, watch: &Watch) -> Result<Formula> {
        let [false_rows, true_rows] =
            self.rows.each_ref().map(|rows| Vec::from_iter(rows.iter().map(Vec::as_slice)));
        if true_rows.is_empty() || false_rows.is_empty() {
            return Ok(Formula::Const(!true_rows.is_empty()));
        }
        watch.spend((self.polys.len() * (true_rows.len() + false_rows.len())) as f64 / 20.0)?;
        let weights: Vec<_> = self.polys.iter().map(|poly| poly.term_count() * poly.total_degree()).collect();
        let atom = |literal: Literal| Formula::atom(self.polys[literal.column].clone(), literal.relation);
        let direct = Table::new(&true_rows, &false_rows, &weights);
        let dual = Table::new(&false_rows, &true_rows, &weights);
        let greedy = [direct.shortest(&atom, watch)?, dual.shortest(&atom, watch)?.negated()];
        let [first, second] = greedy;
        let mut best = std::cmp::min_by_key(first, second, Formula::length);
        for (table, is_dual) in [(direct, false), (dual, true)] {
            let bound = bound.min(best.atom_count()).min(EXACT_ATOMS);
            if let Some(mut clauses) = table.fewest_clauses(bound, watch)? {
                clauses.sort_by_key(|clause| {
                    clause.iter().map(|literal| weights[literal.column]).sum::<usize>()
                });
                let found =
                    Formula::and(clauses.into_iter().map(|clause| Formula::or(clause.into_iter().map(atom))));
                best = if is_dual { found.negated() } else { found };
            }
        }
        Ok(best)
    }
}
