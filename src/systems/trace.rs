//! The record of one run of F4: the rows that gave new members, and the shape of what they gave (Traverso 1988).
//!
//! It can be repeated with other coefficients. Each new member is then a combination of multiples of earlier
//! ones, so it lies in the ideal of the equations, whether or not the first prime was lucky.

use rug::Integer;
use rustc_hash::FxHashMap;

use super::monomials::{Monomial, Monomials};
use super::pairs::Pairs;
use crate::algebra::Poly;
use crate::control::Watch;
use crate::error::Result;

/// A member of the basis times a monomial.
pub(super) struct Row {
    pub member: usize,
    /// The column of each term. They ascend, as the monomials descend.
    pub columns: Vec<u32>,
}

/// One matrix of F4.
pub(super) struct Step {
    pub width: usize,
    /// By their first columns, which differ.
    pub pivots: Vec<Row>,
    pub rows: Vec<Row>,
    /// The columns in which the pivots leave something of the rows.
    pub kept: Vec<u32>,
    /// For each row, the places in `kept` of its terms in the reduced echelon form.
    pub supports: Vec<Vec<u32>>,
    /// The rows in the order in which they become members.
    pub order: Vec<usize>,
}

/// A matrix that reduces some monomials to the standard ones.
pub(super) struct NormalForms {
    pub width: usize,
    pub pivots: Vec<Row>,
    /// The column of each monomial that is to be reduced.
    pub targets: Vec<u32>,
    /// The column of each standard monomial.
    pub standard: Vec<u32>,
}

pub(super) struct Trace {
    /// The one that it was made with.
    pub prime: u32,
    pub table: Monomials,
    /// The coefficients of the equations, which are the first members.
    pub equations: Vec<Vec<Integer>>,
    /// The monomials of each member, in descending order.
    pub members: Vec<Vec<Monomial>>,
    pub pairs: Pairs,
    pub steps: Vec<Step>,
}

/// Rows with the pivots that reduce them.
pub(super) struct Matrix {
    /// Of the columns, in descending order.
    pub monomials: Vec<Monomial>,
    pub pivots: Vec<Row>,
    pub rows: Vec<Row>,
}

impl Trace {
    /// No equation is zero.
    pub fn new(equations: &[Poly], variables: usize, prime: u32, watch: &Watch) -> Result<Self> {
        let mut table = Monomials::new(variables);
        let mut sorted = Vec::new();
        for equation in equations {
            watch.spend(equation.term_count() as f64)?;
            let mut terms: Vec<_> =
                equation.terms().map(|(powers, value)| (table.intern(&powers), value)).collect();
            terms.sort_by(|a, b| table.compare(b.0, a.0));
            sorted.push(terms);
        }
        // A later member then puts aside those that it divides.
        sorted.sort_by(|a, b| table.compare(b[0].0, a[0].0));
        let (members, equations): (Vec<Vec<_>>, _) =
            sorted.into_iter().map(|terms| terms.into_iter().unzip()).unzip();
        let mut pairs = Pairs::default();
        for member in &members {
            pairs.add(member[0], &mut table, watch)?;
        }
        Ok(Self { prime, table, equations, members, pairs, steps: Vec::new() })
    }

    /// Symbolic preprocessing. Each of the `rows` is a member and the leading monomial of its multiple. There
    /// is a column for each of the `extra` monomials too, and a pivot for each column that has a divisor.
    pub fn matrix(
        &mut self,
        rows: &[(usize, Monomial)],
        extra: &[Monomial],
        watch: &Watch,
    ) -> Result<Matrix> {
        let mut found = Found::default();
        for &monomial in extra {
            found.add(monomial);
        }
        let mut rows = rows
            .iter()
            .map(|&(member, lead)| self.multiple(member, lead, &mut found, watch))
            .collect::<Result<Vec<_>>>()?;
        let (mut pivots, mut next) = (Vec::new(), 0);
        while let Some(&monomial) = found.monomials.get(next) {
            next += 1;
            if let Some(member) = self.reducer(monomial) {
                pivots.push(self.multiple(member, monomial, &mut found, watch)?);
            }
        }
        let Found { mut monomials, mut places } = found;
        monomials.sort_unstable_by(|&a, &b| self.table.compare(b, a));
        for (column, &monomial) in (0..).zip(&monomials) {
            places[monomial as usize] = column;
        }
        for entry in rows.iter_mut().chain(&mut pivots).flat_map(|row| &mut row.columns) {
            *entry = places[*entry as usize];
        }
        pivots.sort_unstable_by_key(|row| row.columns[0]);
        Ok(Matrix { monomials, pivots, rows })
    }

    /// The shortest member that can reduce a monomial.
    pub fn reducer(&self, monomial: Monomial) -> Option<usize> {
        self.pairs.divisors(monomial, &self.table).min_by_key(|&member| self.members[member].len())
    }

    /// A row that still has monomials for columns.
    fn multiple(&mut self, member: usize, lead: Monomial, found: &mut Found, watch: &Watch) -> Result<Row> {
        let terms = &self.members[member];
        watch.spend(terms.len() as f64 / 25.0)?;
        watch.check()?;
        let (factor, known) = (self.table.quotient(lead, terms[0]), self.table.len());
        let columns: Vec<_> = terms.iter().map(|&term| self.table.product(term, factor)).collect();
        for &monomial in &columns {
            found.add(monomial);
        }
        let new = self.table.len() - known;
        watch.reserve(4 * columns.len() + new * (64 + 4 * self.table.variables()), "a Gröbner basis")?;
        Ok(Row { member, columns })
    }

    pub fn normal_forms(
        &mut self,
        targets: &[Monomial],
        standard: &[Monomial],
        watch: &Watch,
    ) -> Result<NormalForms> {
        let Matrix { monomials, pivots, .. } = self.matrix(&[], &[targets, standard].concat(), watch)?;
        let columns: FxHashMap<Monomial, u32> = monomials.iter().copied().zip(0..).collect();
        let [targets, standard] =
            [targets, standard].map(|list| list.iter().map(|monomial| columns[monomial]).collect());
        Ok(NormalForms { width: monomials.len(), pivots, targets, standard })
    }

    /// The polynomial with these coefficients for these monomials.
    pub fn poly(&self, monomials: &[Monomial], coefficients: &[Integer]) -> Poly {
        let terms = monomials.iter().zip(coefficients);
        Poly::from_terms(
            self.table.variables(),
            terms.map(|(&monomial, value)| (self.table.exponents(monomial).into(), value.clone())),
        )
    }
}

/// The monomials of a matrix so far.
#[derive(Default)]
struct Found {
    monomials: Vec<Monomial>,
    /// By monomial. `ABSENT` for those that are not in the matrix.
    places: Vec<u32>,
}

const ABSENT: u32 = u32::MAX;

impl Found {
    fn add(&mut self, monomial: Monomial) {
        if self.places.len() <= monomial as usize {
            self.places.resize(2 * monomial as usize + 1, ABSENT);
        }
        if std::mem::replace(&mut self.places[monomial as usize], 0) == ABSENT {
            self.monomials.push(monomial);
        }
    }
}
