//! Hermite's quadratic form of a [`Family`]: the trace of `g` times each product of two standard monomials.
//!
//! Its rank is the number of distinct complex solutions at which `g` is not zero. For `g = 1`, its signature is
//! the number of distinct real solutions. Every denominator here is a product of leading coefficients.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::family::{Factors, Family, charge, times};
use super::monomials::Monomial;
use crate::algebra::{Poly, Sign};
use crate::control::{Watch, with_stack};
use crate::error::Result;

/// Rational functions of the parameters, with one denominator.
struct Fractions {
    numerators: Vec<Poly>,
    denominator: Poly,
}

type Matrix = Vec<Vec<Poly>>;

pub(crate) struct Hermite<'a> {
    family: &'a mut Family,
    /// Of monomials, in the standard ones.
    forms: FxHashMap<Monomial, Rc<Fractions>>,
    watch: &'a Watch,
}

impl<'a> Hermite<'a> {
    pub fn new(family: &'a mut Family, watch: &'a Watch) -> Self {
        Self { family, forms: FxHashMap::default(), watch }
    }

    /// Polynomials in the parameters, off whose zeros the solutions of the basis neither escape nor meet, and
    /// each of the `conditions` keeps its sign along each real one. This is Theorem 5 of `docs/systems.md`.
    pub fn walls(&mut self, conditions: &[Poly]) -> Result<Factors> {
        let mut walls = self.family.leading.clone();
        if self.family.degree() == 0 {
            return Ok(walls);
        }
        let (leading, watch) = (walls.clone(), self.watch);
        let traces = self.traces()?;
        let (_, minor) = largest_minor(self.form_of(&traces)?, &leading, watch)?;
        walls.add(&minor, watch)?;
        for condition in conditions {
            let rows = self.multiplication(condition)?;
            // The determinant of the multiplication, if it is not zero, is the product of the values at the solutions.
            let (rank, mut minor) =
                largest_minor(rows.iter().map(|row| row.numerators.clone()).collect(), &leading, watch)?;
            if rank < rows.len() {
                let weighted = rows.iter().map(|row| self.dot(row, &traces)).collect::<Result<Vec<_>>>()?;
                let weighted = self.joined(&weighted)?;
                minor = largest_minor(self.form_of(&weighted)?, &leading, watch)?.1;
            }
            walls.add(&minor, watch)?;
        }
        Ok(walls)
    }

    /// Polynomials that are all positive just where the solutions are all real and simple: the leading principal
    /// minors, by Sylvester's criterion. The leading coefficients of the basis must be numbers.
    pub fn definiteness(&mut self) -> Result<Vec<Poly>> {
        debug_assert!(self.family.leading.0.is_empty());
        let traces = self.traces()?;
        let (mut matrix, mut minors) = (self.form_of(&traces)?, Vec::new());
        // The first entry is the number of solutions times the common denominator, whose sign is open.
        if matrix.first().is_some_and(|row| row[0].leading_sign() == Sign::Negative) {
            matrix = matrix.iter().map(|row| row.iter().map(|entry| -entry).collect()).collect();
        }
        let mut previous = Poly::one(self.family.ring);
        while !matrix.is_empty() && !previous.is_zero() {
            let pivot = eliminate(&mut matrix, (0, 0), &previous, self.watch)?;
            minors.push(pivot.clone().primitive());
            previous = pivot;
        }
        Ok(minors)
    }

    fn normal_form(&mut self, monomial: Monomial) -> Result<Rc<Fractions>> {
        if let Some(known) = self.forms.get(&monomial) {
            return Ok(known.clone());
        }
        let (ring, watch) = (self.family.ring, self.watch);
        let form = match self.family.reducer(monomial) {
            None => {
                let unit =
                    |&other: &Monomial| if other == monomial { Poly::one(ring) } else { Poly::zero(ring) };
                Fractions {
                    numerators: self.family.standard.iter().map(unit).collect(),
                    denominator: Poly::one(ring),
                }
            }
            Some(member) => {
                let terms = self.family.multiple(member, monomial);
                let Fractions { numerators, denominator } = with_stack(|| self.combination(&terms[1..]))?;
                self.lowest_terms(numerators, -&times(&denominator, &terms[0].1, watch)?)?
            }
        };
        watch.reserve(form.numerators.iter().map(|poly| 64 + poly.bytes()).sum(), "normal forms")?;
        Ok(self.forms.entry(monomial).or_insert(Rc::new(form)).clone())
    }

    /// The normal form of a sum of terms.
    fn combination(&mut self, terms: &[(Monomial, Poly)]) -> Result<Fractions> {
        let forms =
            terms.iter().map(|&(monomial, _)| self.normal_form(monomial)).collect::<Result<Vec<_>>>()?;
        let (denominator, watch) = (self.lcm(forms.iter().map(|form| &form.denominator))?, self.watch);
        let mut numerators = vec![Poly::zero(self.family.ring); self.family.degree()];
        for ((_, coefficient), form) in terms.iter().zip(&forms) {
            let factor = times(coefficient, &denominator.exact_quotient(&form.denominator, watch)?, watch)?;
            for (sum, entry) in
                numerators.iter_mut().zip(&form.numerators).filter(|(_, entry)| !entry.is_zero())
            {
                *sum = &*sum + &times(&factor, entry, watch)?;
            }
        }
        Ok(Fractions { numerators, denominator })
    }

    fn lcm<'b>(&self, polys: impl Iterator<Item = &'b Poly>) -> Result<Poly> {
        let mut multiple = Poly::one(self.family.ring);
        for poly in polys {
            let extra = poly.exact_quotient(&multiple.gcd(poly, self.watch)?, self.watch)?;
            multiple = times(&multiple, &extra, self.watch)?;
        }
        Ok(multiple)
    }

    fn lowest_terms(&self, mut numerators: Vec<Poly>, denominator: Poly) -> Result<Fractions> {
        numerators.insert(0, denominator);
        self.family.leading.strip(&mut numerators, self.watch)?;
        Ok(Fractions { denominator: numerators.remove(0), numerators })
    }

    /// The lists one after another.
    fn joined(&self, parts: &[Fractions]) -> Result<Fractions> {
        let (denominator, watch) = (self.lcm(parts.iter().map(|part| &part.denominator))?, self.watch);
        let mut numerators = Vec::new();
        for part in parts {
            let factor = denominator.exact_quotient(&part.denominator, watch)?;
            for numerator in &part.numerators {
                numerators.push(times(numerator, &factor, watch)?);
            }
        }
        Ok(Fractions { numerators, denominator })
    }

    fn dot(&self, a: &Fractions, b: &Fractions) -> Result<Fractions> {
        let mut sum = Poly::zero(self.family.ring);
        for (a, b) in a.numerators.iter().zip(&b.numerators) {
            sum = &sum + &times(a, b, self.watch)?;
        }
        self.lowest_terms(vec![sum], times(&a.denominator, &b.denominator, self.watch)?)
    }

    /// The trace of the multiplication by each standard monomial.
    fn traces(&mut self) -> Result<Fractions> {
        let (standard, mut traces) = (self.family.standard.clone(), Vec::new());
        for &monomial in &standard {
            let mut diagonal = Vec::new();
            for (at, &other) in standard.iter().enumerate() {
                let product = self.family.table.product(monomial, other);
                let form = self.normal_form(product)?;
                diagonal.push(Fractions {
                    numerators: vec![form.numerators[at].clone()],
                    denominator: form.denominator.clone(),
                });
            }
            let Fractions { numerators, denominator } = self.joined(&diagonal)?;
            let sum = numerators.iter().fold(Poly::zero(self.family.ring), |sum, entry| &sum + entry);
            traces.push(self.lowest_terms(vec![sum], denominator)?);
        }
        self.joined(&traces)
    }

    /// The normal form of the polynomial times each standard monomial.
    fn multiplication(&mut self, poly: &Poly) -> Result<Vec<Fractions>> {
        let (terms, mut rows) = (self.family.terms(poly), Vec::new());
        for monomial in self.family.standard.clone() {
            let table = &mut self.family.table;
            let shifted: Vec<_> =
                terms.iter().map(|(own, value)| (table.product(*own, monomial), value.clone())).collect();
            let Fractions { numerators, denominator } = self.combination(&shifted)?;
            rows.push(self.lowest_terms(numerators, denominator)?);
        }
        Ok(rows)
    }

    /// A linear functional at each product of two standard monomials, times a common denominator.
    fn form_of(&mut self, functional: &Fractions) -> Result<Matrix> {
        let standard = self.family.standard.clone();
        let mut products = indexmap::IndexSet::new();
        let mut place = |a, b| products.insert_full(self.family.table.product(a, b)).0;
        let places: Vec<Vec<usize>> =
            standard.iter().map(|&a| standard.iter().map(|&b| place(a, b)).collect()).collect();
        let mut values = Vec::new();
        for product in products {
            let form = self.normal_form(product)?;
            values.push(self.dot(&form, functional)?);
        }
        let values = self.joined(&values)?.numerators;
        self.watch.afford(
            places.iter().flatten().map(|&at| 64.0 + values[at].bytes() as f64).sum(),
            "Hermite's form",
        )?;
        Ok(places.iter().map(|row| row.iter().map(|&at| values[at].clone()).collect()).collect())
    }
}

/// The rank, and a minor of that size that is not zero, up to numbers and powers of the `units`.
fn largest_minor(mut matrix: Matrix, units: &Factors, watch: &Watch) -> Result<(usize, Poly)> {
    let (mut rank, mut minor) = (0, Poly::one(matrix[0][0].variables()));
    loop {
        for row in &mut matrix {
            units.strip(row, watch)?;
        }
        let places = (0..matrix.len()).flat_map(|row| (0..matrix.len()).map(move |column| (row, column)));
        let candidates = places.filter(|&(row, column)| !matrix[row][column].is_zero());
        let Some(place) = candidates.min_by_key(|&(row, column)| matrix[row][column].bytes()) else {
            return Ok((rank, minor));
        };
        // Without the units, the last pivot is coprime to what the rows were divided by, and still divides.
        let mut pivot = [eliminate(&mut matrix, place, &minor, watch)?];
        units.strip(&mut pivot, watch)?;
        [minor] = pivot;
        rank += 1;
    }
}

/// One step of Bareiss's elimination, after the `previous` pivot. Removes a row and a column, and gives the pivot.
fn eliminate(
    matrix: &mut Matrix,
    (row, column): (usize, usize),
    previous: &Poly,
    watch: &Watch,
) -> Result<Poly> {
    let mut pivot_row = matrix.remove(row);
    let pivot = pivot_row.remove(column);
    for row in matrix {
        let factor = row.remove(column);
        for (entry, other) in row.iter_mut().zip(&pivot_row) {
            let determinant = &times(entry, &pivot, watch)? - &times(&factor, other, watch)?;
            charge(&determinant, previous, watch)?;
            *entry = determinant.exact_quotient(previous, watch)?;
        }
    }
    Ok(pivot)
}
