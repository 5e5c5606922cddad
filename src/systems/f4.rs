//! Faugère's F4 modulo one prime, which leaves a [`Trace`].

use super::field::{inverse, product, subtract};
use super::monomials::Monomial;
use super::trace::{Matrix, Row, Step, Trace};
use crate::algebra::{Poly, vectorised};
use crate::control::Watch;
use crate::error::Result;

/// Products modulo a prime in one step.
const PRODUCTS_PER_STEP: f64 = 700.0;

/// The trace of a Gröbner basis modulo the prime, or `None` if that divides a leading coefficient.
pub(super) fn learn(
    equations: &[Poly],
    variables: usize,
    prime: u32,
    watch: &Watch,
) -> Result<Option<Trace>> {
    let mut trace = Trace::new(equations, variables, prime, watch)?;
    let mut members = Vec::new();
    for equation in &trace.equations {
        let scale = inverse(equation[0].mod_u(prime), prime);
        if scale == 0 {
            return Ok(None);
        }
        members.push(equation.iter().map(|value| product(value.mod_u(prime), scale, prime)).collect());
    }
    loop {
        let pairs = trace.pairs.take_lowest_degree(&trace.table);
        if pairs.is_empty() {
            return Ok(Some(trace));
        }
        // Every least common multiple gets a pivot, so the two halves of a pair can be reduced one by one.
        let mut rows: Vec<(usize, Monomial)> =
            pairs.iter().flat_map(|pair| pair.members.map(|member| (member, pair.lcm))).collect();
        rows.retain(|&(member, lcm)| trace.reducer(lcm) != Some(member));
        rows.sort_by(|a, b| trace.table.compare(a.1, b.1).then(a.0.cmp(&b.0)));
        rows.dedup();
        let (step, monomials) = watch.scoped(|| {
            let matrix = trace.matrix(&rows, &[], watch)?;
            reduce(matrix, &mut members, prime, watch)
        })?;
        let entries: usize = step.pivots.iter().chain(&step.rows).map(|row| row.columns.len()).sum();
        watch.reserve(4 * entries + 12 * step.rows.len() * step.kept.len(), "a Gröbner basis")?;
        for &row in &step.order {
            let terms: Vec<_> =
                step.supports[row].iter().map(|&at| monomials[step.kept[at as usize] as usize]).collect();
            trace.pairs.add(terms[0], &mut trace.table, watch)?;
            trace.members.push(terms);
        }
        if !step.rows.is_empty() {
            trace.steps.push(step);
        }
    }
}

/// Rows in echelon form, over the columns that have no pivot.
struct Echelon {
    prime: u32,
    /// Each with the place of its first entry, which is 1.
    rows: Vec<(usize, Vec<u32>)>,
}

impl Echelon {
    /// What the rows from number `from` on leave of `sums`.
    fn reduced(&self, mut sums: Vec<i64>, from: usize, watch: &Watch) -> Result<Vec<u32>> {
        watch.spend(((self.rows.len() - from + 8) * sums.len()) as f64 / (3.0 * PRODUCTS_PER_STEP))?;
        watch.check()?;
        let prime = i64::from(self.prime);
        vectorised(
            #[inline(always)]
            || {
                for (lead, row) in &self.rows[from..] {
                    let factor = (sums[*lead] % prime) as u32;
                    if factor != 0 {
                        for (sum, &entry) in sums[*lead..].iter_mut().zip(&row[*lead..]) {
                            subtract(sum, factor, entry, prime * prime);
                        }
                    }
                }
            },
        );
        Ok(sums.into_iter().map(|sum| (sum % prime) as u32).collect())
    }

    /// Adds a row unless the others span it, and says whether it did.
    fn add(&mut self, sums: Vec<i64>, watch: &Watch) -> Result<bool> {
        let row = self.reduced(sums, 0, watch)?;
        let Some(lead) = row.iter().position(|&entry| entry != 0) else { return Ok(false) };
        watch.reserve(4 * row.len(), "a Gröbner basis")?;
        let scale = inverse(row[lead], self.prime);
        self.rows.push((lead, row.into_iter().map(|entry| product(entry, scale, self.prime)).collect()));
        Ok(true)
    }

    fn substitute_back(&mut self, watch: &Watch) -> Result<()> {
        for at in (0..self.rows.len()).rev() {
            let sums = self.rows[at].1.iter().map(|&entry| entry.into()).collect();
            self.rows[at].1 = self.reduced(sums, at + 1, watch)?;
        }
        Ok(())
    }
}

/// Appends the new members. Gives the part of the matrix that they need, and the monomials of its columns.
fn reduce(
    matrix: Matrix,
    members: &mut Vec<Vec<u32>>,
    prime: u32,
    watch: &Watch,
) -> Result<(Step, Vec<Monomial>)> {
    let Matrix { monomials, pivots, rows } = matrix;
    let (width, modulus) = (monomials.len(), i64::from(prime));
    let mut has_pivot = vec![false; width];
    for pivot in &pivots {
        has_pivot[pivot.columns[0] as usize] = true;
    }
    let free: Vec<usize> = (0..width).filter(|&column| !has_pivot[column]).collect();
    let mut echelon = Echelon { prime, rows: Vec::new() };
    let (mut is_needed, mut is_kept) = (vec![false; pivots.len()], vec![false; free.len()]);
    let (mut useful, mut sums) = (Vec::<Row>::new(), vec![0_i64; width]);
    for row in rows {
        for (&column, &entry) in row.columns.iter().zip(&members[row.member]) {
            sums[column as usize] = entry.into();
        }
        let (mut used, mut products) = (Vec::new(), pivots.len());
        for (at, pivot) in pivots.iter().enumerate() {
            let lead = std::mem::take(&mut sums[pivot.columns[0] as usize]);
            let factor = if lead == 0 { 0 } else { (lead % modulus) as u32 };
            if factor != 0 {
                used.push(at);
                products += pivot.columns.len();
                for (&column, &entry) in pivot.columns[1..].iter().zip(&members[pivot.member][1..]) {
                    subtract(&mut sums[column as usize], factor, entry, modulus * modulus);
                }
            }
        }
        watch.spend(products as f64 / PRODUCTS_PER_STEP)?;
        let rest: Vec<i64> = free.iter().map(|&column| std::mem::take(&mut sums[column]) % modulus).collect();
        if echelon.add(rest.clone(), watch)? {
            useful.push(row);
            for at in used {
                is_needed[at] = true;
            }
            for (is_kept, entry) in is_kept.iter_mut().zip(rest) {
                *is_kept |= entry != 0;
            }
        }
    }
    echelon.substitute_back(watch)?;

    let places: Vec<usize> = (0..free.len()).filter(|&at| is_kept[at]).collect();
    let support =
        |row: &[u32]| (0..places.len() as u32).filter(|&at| row[places[at as usize]] != 0).collect();
    let mut order = Vec::from_iter(0..useful.len());
    order.sort_by_key(|&row| echelon.rows[row].0);
    members.extend(
        order.iter().map(|&row| echelon.rows[row].1.iter().copied().filter(|&entry| entry != 0).collect()),
    );
    let step = Step {
        width,
        pivots: pivots
            .into_iter()
            .zip(is_needed)
            .filter_map(|(pivot, is_needed)| is_needed.then_some(pivot))
            .collect(),
        rows: useful,
        kept: places.iter().map(|&at| free[at] as u32).collect(),
        supports: echelon.rows.iter().map(|(_, row)| support(row)).collect(),
        order,
    };
    Ok((step, monomials))
}
