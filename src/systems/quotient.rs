//! Multiplication in the quotient by the equations, and what the powers of a linear form show modulo a prime.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::field::{dot, product};
use super::monomials::{Monomial, Monomials};
use super::replay::Residues;
use super::trace::{NormalForms, Trace};
use crate::algebra::ModPoly;
use crate::control::Watch;
use crate::error::Result;

/// Where to find a monomial.
#[derive(Clone, Copy)]
pub(super) enum Place {
    /// Among the standard ones.
    Standard(usize),
    /// Among those that have normal forms.
    Reduced(usize),
}

pub(super) struct Quotient {
    pub forms: NormalForms,
    /// For each variable that may multiply, its product with each standard monomial. The others have none.
    pub products: Vec<Vec<Place>>,
    variables: Vec<Place>,
    /// Of the functional. It is another for each trace, in case one is unlucky over the rationals.
    seed: u64,
}

impl Quotient {
    /// `standard` is the staircase of the trace, which is not empty.
    pub fn new(
        trace: &mut Trace,
        standard: &[Monomial],
        multiplies: impl Fn(usize) -> bool,
        watch: &Watch,
    ) -> Result<Self> {
        let known: FxHashMap<Monomial, usize> = standard.iter().copied().zip(0..).collect();
        let mut targets = IndexSet::new();
        let mut place = |monomial| match known.get(&monomial) {
            Some(&at) => Place::Standard(at),
            None => Place::Reduced(targets.insert_full(monomial).0),
        };
        debug_assert_eq!(standard[0], Monomials::ONE);
        let (mut products, mut variables) = (Vec::new(), Vec::new());
        for variable in 0..trace.table.variables() {
            let (factors, variable) =
                (if multiplies(variable) { standard } else { &[] }, trace.table.variable(variable));
            products.push(factors.iter().map(|&other| place(trace.table.product(variable, other))).collect());
            variables.push(place(variable));
        }
        let forms = trace.normal_forms(&Vec::from_iter(targets), standard, watch)?;
        Ok(Self { forms, products, variables, seed: trace.prime.into() })
    }

    pub fn dimension(&self) -> usize {
        self.forms.standard.len()
    }

    /// Wiedemann's method for the linear form with these `weights`, in one lane of the normal forms.
    pub fn powers(
        &self,
        weights: &[u32],
        forms: &[Vec<Residues>],
        lane: usize,
        prime: u32,
        watch: &Watch,
    ) -> Result<Powers> {
        let dimension = self.dimension();
        let row = |terms: &mut dyn Iterator<Item = (Place, u32)>| Row::new(terms, forms, lane, prime);
        let weighted = || self.products.iter().zip(weights).filter(|&(_, &weight)| weight != 0);
        let matrix: Vec<Row> = (0..dimension)
            .map(|at| row(&mut weighted().map(|(places, weight)| (places[at], weight % prime))))
            .collect();
        let variables: Vec<Row> =
            self.variables.iter().map(|&place| row(&mut [(place, 1)].into_iter())).collect();
        let entries: usize = matrix.iter().map(|row| 8 + row.dense.len()).sum();
        watch.spend(20.0 + (dimension * entries) as f64 / 1500.0)?;

        // One functional for all primes, so that the images are those of one computation over the rationals.
        let mut random = fastrand::Rng::with_seed(self.seed);
        let mut values: Vec<u32> = (0..dimension).map(|_| random.u32(1..1 << 20) % prime).collect();
        let (mut of_one, mut of_variables) = (Vec::new(), vec![Vec::new(); variables.len()]);
        for power in 0..2 * dimension {
            watch.poll()?;
            of_one.push(values[0]);
            if power < dimension {
                for (sequence, row) in of_variables.iter_mut().zip(&variables) {
                    sequence.push(row.times(&values, prime));
                }
            }
            values = matrix.iter().map(|row| row.times(&values, prime)).collect();
        }
        Ok(Powers { prime, minimal: ModPoly::recurrence(prime, &of_one), of_one, of_variables })
    }
}

/// An element of the quotient modulo a prime, as the sum of two parts.
struct Row {
    sparse: Vec<(usize, u32)>,
    /// It may be empty.
    dense: Vec<u32>,
}

impl Row {
    fn new(
        terms: &mut dyn Iterator<Item = (Place, u32)>,
        forms: &[Vec<Residues>],
        lane: usize,
        prime: u32,
    ) -> Self {
        let mut row = Self { sparse: Vec::new(), dense: Vec::new() };
        for (place, weight) in terms {
            match place {
                Place::Standard(at) => row.sparse.push((at, weight)),
                Place::Reduced(at) => {
                    row.dense.resize(forms[at].len(), 0);
                    for (sum, entry) in row.dense.iter_mut().zip(&forms[at]) {
                        *sum = (*sum + product(entry[lane], weight, prime)) % prime;
                    }
                }
            }
        }
        row
    }

    fn times(&self, values: &[u32], prime: u32) -> u32 {
        if let ([(at, 1)], []) = (&self.sparse[..], &self.dense[..]) {
            return values[*at];
        }
        let dense = dot(&self.dense, values, prime);
        self.sparse
            .iter()
            .fold(dense, |sum, &(at, weight)| (sum + product(values[at], weight, prime)) % prime)
    }
}

/// The values of a functional at `t^k`, and at `x t^k` for each variable `x`.
pub(super) struct Powers {
    prime: u32,
    /// The minimal polynomial of `t`, unless the functional is unlucky.
    pub minimal: ModPoly,
    of_one: Vec<u32>,
    of_variables: Vec<Vec<u32>>,
}

impl Powers {
    /// Each variable as a polynomial in `t`, if `t` generates the quotient (Bostan, Salvy and Schost 2003).
    pub fn coordinates(&self) -> Option<Vec<ModPoly>> {
        let degree = self.minimal.degree();
        if 2 * degree != self.of_one.len() {
            return None;
        }
        // The series of the values over powers of t, times the minimal polynomial.
        let numerator = |sequence: &[u32]| {
            let product =
                ModPoly::new(self.prime, sequence[..degree].iter().rev().copied()).product(&self.minimal);
            ModPoly::new(self.prime, (degree..2 * degree).map(|power| product.coefficient(power)))
        };
        let inverse = numerator(&self.of_one).inverse(&self.minimal)?;
        let coordinate = |sequence: &Vec<u32>| numerator(sequence).product(&inverse).remainder(&self.minimal);
        Some(self.of_variables.iter().map(coordinate).collect())
    }
}
