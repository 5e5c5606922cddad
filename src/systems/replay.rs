//! Repeating a [`Trace`] modulo several primes side by side.

use std::array::from_fn;

use super::field::{inverse, product, subtract};
use super::trace::{NormalForms, Row, Step, Trace};
use crate::algebra::vectorised;
use crate::control::Watch;
use crate::error::Result;

pub(super) const LANES: usize = 8;

/// Products modulo all the primes in one step.
const PRODUCTS_PER_STEP: f64 = 300.0;

/// One number modulo each prime.
pub(super) type Residues = [u32; LANES];

/// The same, not yet reduced.
type Sums = [i64; LANES];

pub(super) struct Replay {
    pub primes: Residues,
    squares: Sums,
    /// For which primes each member has had the leading monomial of the trace, and no term that the trace lacks.
    /// The numbers for the others mean nothing.
    pub agrees: [bool; LANES],
    /// They are monic.
    members: Vec<Vec<Residues>>,
}

impl Replay {
    pub fn new(trace: &Trace, primes: Residues, watch: &Watch) -> Result<Self> {
        let terms: usize = trace.members.iter().map(Vec::len).sum();
        watch.afford((terms * size_of::<Residues>()) as f64, "a Gröbner basis")?;
        let squares = primes.map(|prime| i64::from(prime).pow(2));
        let mut replay = Self { primes, squares, agrees: [true; LANES], members: Vec::new() };
        for equation in &trace.equations {
            watch.spend(equation.len() as f64 / 4.0)?;
            let mut member: Vec<_> =
                equation.iter().map(|value| primes.map(|prime| value.mod_u(prime))).collect();
            replay.make_monic(&mut member, 0);
            replay.members.push(member);
        }
        for step in &trace.steps {
            replay.step(step, watch)?;
        }
        Ok(replay)
    }

    /// For each target, its coefficients in the standard monomials.
    pub fn normal_forms(&self, forms: &NormalForms, watch: &Watch) -> Result<Vec<Vec<Residues>>> {
        watch.afford(
            (forms.targets.len() * forms.standard.len() * size_of::<Residues>()) as f64,
            "normal forms",
        )?;
        let mut sums = vec![[0; LANES]; forms.width];
        let mut reduced = Vec::new();
        for &target in &forms.targets {
            sums[target as usize] = [1; LANES];
            self.reduce(&mut sums, target, &forms.pivots, watch)?;
            reduced
                .push(forms.standard.iter().map(|&column| self.take(&mut sums[column as usize])).collect());
        }
        Ok(reduced)
    }

    #[inline(always)]
    fn residues(&self, sums: &Sums) -> Residues {
        if *sums == [0; LANES] {
            return [0; LANES];
        }
        from_fn(|lane| (sums[lane] as u64 % u64::from(self.primes[lane])) as u32)
    }

    #[inline(always)]
    fn take(&self, sums: &mut Sums) -> Residues {
        self.residues(&std::mem::take(sums))
    }

    #[inline(always)]
    fn subtract(&self, sums: &mut Sums, factor: &Residues, entry: &Residues) {
        let mut result = *sums;
        for (lane, sum) in result.iter_mut().enumerate() {
            subtract(sum, factor[lane], entry[lane], self.squares[lane]);
        }
        *sums = result;
    }

    fn expect_zero(&mut self, entry: Residues) {
        for (agrees, value) in self.agrees.iter_mut().zip(entry) {
            *agrees &= value == 0;
        }
    }

    fn make_monic(&mut self, row: &mut [Residues], lead: usize) {
        let scale: Residues = from_fn(|lane| inverse(row[lead][lane], self.primes[lane]));
        self.expect_zero(scale.map(|scale| u32::from(scale == 0)));
        for entry in row.iter_mut().filter(|entry| **entry != [0; LANES]) {
            *entry = from_fn(|lane| product(entry[lane], scale[lane], self.primes[lane]));
        }
    }

    /// Clears the columns of the pivots, in a row that starts at `first`.
    fn reduce(&self, sums: &mut [Sums], first: u32, pivots: &[Row], watch: &Watch) -> Result<()> {
        let pivots = &pivots[pivots.partition_point(|pivot| pivot.columns[0] < first)..];
        let mut products = pivots.len();
        vectorised(
            #[inline(always)]
            || {
                for pivot in pivots {
                    let factor = self.take(&mut sums[pivot.columns[0] as usize]);
                    if factor != [0; LANES] {
                        products += 8 + pivot.columns.len();
                        for (&column, entry) in
                            pivot.columns[1..].iter().zip(&self.members[pivot.member][1..])
                        {
                            self.subtract(&mut sums[column as usize], &factor, entry);
                        }
                    }
                }
            },
        );
        watch.spend(products as f64 / PRODUCTS_PER_STEP)?;
        watch.check()
    }

    /// What the dense `rows`, whose leading places the `supports` give, leave of one more.
    fn eliminate(
        &self,
        mut sums: Vec<Sums>,
        rows: &[Vec<Residues>],
        supports: &[Vec<u32>],
        watch: &Watch,
    ) -> Result<Vec<Residues>> {
        watch.spend(((rows.len() / 2 + 16) * sums.len()) as f64 / PRODUCTS_PER_STEP)?;
        vectorised(
            #[inline(always)]
            || {
                for (row, support) in rows.iter().zip(supports) {
                    let lead = support[0] as usize;
                    let factor = self.residues(&sums[lead]);
                    if factor != [0; LANES] {
                        for (sum, entry) in sums[lead..].iter_mut().zip(&row[lead..]) {
                            self.subtract(sum, &factor, entry);
                        }
                    }
                }
            },
        );
        watch.check()?;
        Ok(sums.iter().map(|sum| self.residues(sum)).collect())
    }

    fn step(&mut self, step: &Step, watch: &Watch) -> Result<()> {
        watch.afford(
            ((2 * step.width + step.rows.len() * step.kept.len()) * size_of::<Residues>()) as f64,
            "a Gröbner basis",
        )?;
        let mut sums = vec![[0; LANES]; step.width];
        let mut rows: Vec<Vec<Residues>> = Vec::new();
        for (row, support) in step.rows.iter().zip(&step.supports) {
            for (&column, entry) in row.columns.iter().zip(&self.members[row.member]) {
                sums[column as usize] = entry.map(i64::from);
            }
            self.reduce(&mut sums, row.columns[0], &step.pivots, watch)?;
            let rest = step.kept.iter().map(|&column| std::mem::take(&mut sums[column as usize])).collect();
            for sum in sums[row.columns[0] as usize..].iter_mut().filter(|sum| **sum != [0; LANES]) {
                self.expect_zero(self.take(sum));
            }
            let mut dense = self.eliminate(rest, &rows, &step.supports, watch)?;
            let lead = support[0] as usize;
            // Elimination reads a row from its leading place on.
            for &entry in &dense[..lead] {
                self.expect_zero(entry);
            }
            self.make_monic(&mut dense, lead);
            rows.push(dense);
        }
        for at in (0..rows.len().saturating_sub(1)).rev() {
            let sums = rows[at].iter().map(|entry| entry.map(i64::from)).collect();
            rows[at] = self.eliminate(sums, &rows[at + 1..], &step.supports[at + 1..], watch)?;
        }
        for &at in &step.order {
            let mut row = std::mem::take(&mut rows[at]);
            let member =
                step.supports[at].iter().map(|&place| std::mem::take(&mut row[place as usize])).collect();
            self.members.push(member);
            for entry in row {
                self.expect_zero(entry);
            }
        }
        Ok(())
    }
}
