//! Repeating a [`Trace`] over the integers, which proves that its members lie in the ideal of the equations.
//!
//! Only the rows that gave a member are reduced. Those that reduced to zero, which are most, prove nothing that
//! is needed.

use rug::Integer;

use super::trace::{NormalForms, Row, Step, Trace};
use crate::control::Watch;
use crate::error::Result;

/// Rational numbers with one denominator.
#[derive(Clone)]
pub(super) struct Vector {
    pub numerators: Vec<Integer>,
    pub denominator: Integer,
}

impl Vector {
    pub fn in_lowest_terms(mut self, watch: &Watch) -> Result<Self> {
        self.numerators.push(self.denominator);
        make_primitive(&mut self.numerators, watch)?;
        self.denominator = self.numerators.pop().unwrap_or_default();
        Ok(self)
    }
}

/// Charges for `count` products of numbers like these.
pub(super) fn charge(count: usize, a: &Integer, b: &Integer, watch: &Watch) -> Result<()> {
    let [a, b] = [a, b].map(|value| f64::from(value.significant_bits() / 64 + 1));
    // Karatsuba's method takes over at some 32 words.
    let (short, long) = (a.min(b), a.max(b));
    watch.spend(count as f64 * (0.03 + long * short.min(6.0 * short.sqrt()) / 1500.0))?;
    watch.afford(8.0 * count as f64 * (a + b), "a Gröbner basis")?;
    watch.check()
}

fn make_primitive(row: &mut [Integer], watch: &Watch) -> Result<()> {
    let mut content = Integer::new();
    for entry in row.iter().filter(|entry| !entry.is_zero()) {
        if content == 1 {
            return Ok(());
        }
        charge(1, entry, &content, watch)?;
        if content.is_zero() || !entry.is_divisible(&content) {
            charge(10, entry, &content, watch)?;
            content.gcd_mut(entry);
        }
    }
    if content > 1 {
        for entry in row {
            entry.div_exact_mut(&content);
        }
    }
    Ok(())
}

/// Scales `row` so that `lead` divides its entry in `column`, and takes that entry out as the quotient.
fn cancelling_factor(row: &mut [Integer], column: usize, lead: &Integer, watch: &Watch) -> Result<Integer> {
    let entry = std::mem::take(&mut row[column]);
    charge(8, &entry, lead, watch)?;
    let common = Integer::from(entry.gcd_ref(lead));
    let scale = Integer::from(lead.div_exact_ref(&common));
    if scale != 1 {
        charge(row.iter().filter(|other| !other.is_zero()).count(), &entry, &scale, watch)?;
        for other in row.iter_mut().filter(|other| !other.is_zero()) {
            *other *= &scale;
        }
    }
    Ok(entry.div_exact(&common))
}

/// Clears the entry of `row` at `lead` by a multiple of another dense row.
fn eliminate(row: &mut [Integer], pivot: &[Integer], lead: usize, watch: &Watch) -> Result<()> {
    let factor = cancelling_factor(row, lead, &pivot[lead], watch)?;
    charge(pivot.len() - lead, &factor, &pivot[lead], watch)?;
    for (entry, other) in row[lead + 1..].iter_mut().zip(&pivot[lead + 1..]) {
        *entry -= &factor * other;
    }
    Ok(())
}

/// The coefficients of each member of a trace.
pub(super) struct ExactBasis(pub Vec<Vec<Integer>>);

impl ExactBasis {
    /// `None` if a member has another leading monomial or more terms, so that the trace's prime was unlucky.
    pub fn new(trace: &Trace, watch: &Watch) -> Result<Option<Self>> {
        let mut basis = Self(trace.equations.clone());
        for step in &trace.steps {
            if !basis.step(step, watch)? {
                return Ok(None);
            }
        }
        Ok(Some(basis))
    }

    /// For each target, its coefficients in the standard monomials.
    pub fn normal_forms(&self, forms: &NormalForms, watch: &Watch) -> Result<Vec<Vector>> {
        let mut reduced = Vec::new();
        for &target in &forms.targets {
            // The extra entry gathers what the row is scaled by.
            let mut row = vec![Integer::new(); forms.width + 1];
            row[target as usize] += 1;
            row[forms.width] += 1;
            self.reduce(&mut row, &forms.pivots, watch)?;
            let numerators =
                forms.standard.iter().map(|&column| std::mem::take(&mut row[column as usize])).collect();
            let form = Vector { numerators, denominator: std::mem::take(&mut row[forms.width]) }
                .in_lowest_terms(watch)?;
            watch.reserve(bytes(&form.numerators), "normal forms")?;
            reduced.push(form);
        }
        Ok(reduced)
    }

    fn reduce(&self, row: &mut [Integer], pivots: &[Row], watch: &Watch) -> Result<()> {
        watch.spend(row.len() as f64 / 100.0)?;
        for Row { member, columns } in pivots {
            let (lead, member) = (columns[0] as usize, &self.0[*member]);
            if !row[lead].is_zero() {
                let factor = cancelling_factor(row, lead, &member[0], watch)?;
                charge(member.len(), &factor, &member[0], watch)?;
                for (&column, entry) in columns[1..].iter().zip(&member[1..]) {
                    row[column as usize] -= &factor * entry;
                }
            }
        }
        Ok(())
    }

    /// Whether the step had the shape of the trace.
    fn step(&mut self, step: &Step, watch: &Watch) -> Result<bool> {
        let mut rows: Vec<Vec<Integer>> = Vec::new();
        for (Row { member, columns }, support) in step.rows.iter().zip(&step.supports) {
            let mut wide = vec![Integer::new(); step.width];
            for (&column, entry) in columns.iter().zip(&self.0[*member]) {
                wide[column as usize].clone_from(entry);
            }
            self.reduce(&mut wide, &step.pivots, watch)?;
            let mut row: Vec<_> =
                step.kept.iter().map(|&column| std::mem::take(&mut wide[column as usize])).collect();
            make_primitive(&mut row, watch)?;
            for (earlier, support) in rows.iter().zip(&step.supports) {
                if !row[support[0] as usize].is_zero() {
                    eliminate(&mut row, earlier, support[0] as usize, watch)?;
                }
            }
            let lead = support[0] as usize;
            if wide.iter().any(|entry| !entry.is_zero())
                || row.iter().position(|entry| !entry.is_zero()) != Some(lead)
            {
                return Ok(false);
            }
            make_primitive(&mut row, watch)?;
            // Rows that are kept reduced have nearly the same leading coefficient, so the next is scaled just once.
            for earlier in rows.iter_mut().filter(|earlier| !earlier[lead].is_zero()) {
                eliminate(earlier, &row, lead, watch)?;
                make_primitive(earlier, watch)?;
            }
            rows.push(row);
        }
        for &at in &step.order {
            let row = &mut rows[at];
            let member: Vec<_> =
                step.supports[at].iter().map(|&place| std::mem::take(&mut row[place as usize])).collect();
            if row.iter().any(|entry| !entry.is_zero()) {
                return Ok(false);
            }
            watch.reserve(bytes(&member), "a Gröbner basis")?;
            self.0.push(member);
        }
        Ok(true)
    }
}

fn bytes(row: &[Integer]) -> usize {
    row.iter().map(|entry| 16 + entry.significant_bits() as usize / 8).sum()
}
