//! The leading monomials of a Gröbner basis in the making, and the pairs that are still to be reduced.

use rustc_hash::FxHashSet;

use super::monomials::{Monomial, Monomials};
use crate::control::Watch;
use crate::error::Result;

#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub members: [usize; 2],
    pub lcm: Monomial,
}

#[derive(Default)]
pub(super) struct Pairs {
    /// Of every member so far.
    pub leads: Vec<Monomial>,
    /// The members whose leading monomial is no multiple of a later one's.
    pub active: Vec<usize>,
    pending: Vec<Pair>,
}

impl Pairs {
    /// Adds a member, with the pairs that Gebauer and Möller's criteria leave.
    pub fn add(&mut self, lead: Monomial, table: &mut Monomials, watch: &Watch) -> Result<()> {
        watch.spend((self.pending.len() + 8 * self.active.len()) as f64 / 50.0)?;
        watch.check()?;
        let (new, leads) = (self.leads.len(), &self.leads);
        self.pending.retain(|pair| {
            !table.divides(lead, pair.lcm)
                || pair.members.iter().any(|&member| table.lcm(leads[member], lead) == pair.lcm)
        });
        let mut fresh = Vec::new();
        for &member in &self.active {
            let lcm = table.lcm(leads[member], lead);
            let is_coprime = table.degree(lcm) == table.degree(lead) + table.degree(leads[member]);
            fresh.push((Pair { members: [member, new], lcm }, is_coprime));
        }
        fresh.sort_by_key(|&(pair, is_coprime)| (table.degree(pair.lcm), !is_coprime));
        let mut minimal: Vec<Monomial> = Vec::new();
        for (pair, is_coprime) in fresh {
            if !minimal.iter().any(|&other| table.divides(other, pair.lcm)) {
                minimal.push(pair.lcm);
                if !is_coprime {
                    self.pending.push(pair);
                }
            }
        }
        self.active.retain(|&member| !table.divides(lead, leads[member]));
        self.active.push(new);
        self.leads.push(lead);
        if lead == Monomials::ONE {
            self.pending.clear();
        }
        Ok(())
    }

    /// Takes all the pairs of the least degree.
    pub fn take_lowest_degree(&mut self, table: &Monomials) -> Vec<Pair> {
        let least = self.pending.iter().map(|pair| table.degree(pair.lcm)).min();
        self.pending.extract_if(.., |pair| Some(table.degree(pair.lcm)) == least).collect()
    }

    /// Takes the pair with the least common multiple.
    pub fn take_least(&mut self, table: &Monomials) -> Option<Pair> {
        let pending = &self.pending;
        let least = (0..pending.len()).min_by(|&a, &b| table.compare(pending[a].lcm, pending[b].lcm))?;
        Some(self.pending.remove(least))
    }

    /// The active members whose leading monomials divide this one.
    pub fn divisors(&self, monomial: Monomial, table: &Monomials) -> impl Iterator<Item = usize> {
        self.active.iter().copied().filter(move |&member| table.divides(self.leads[member], monomial))
    }

    /// The monomials that no leading one divides, in ascending order. `None` if they are infinitely many.
    pub fn staircase(&self, table: &mut Monomials, watch: &Watch) -> Result<Option<Vec<Monomial>>> {
        let has_power = |variable: usize| {
            let mut leads = self.active.iter().map(|&member| self.leads[member]);
            leads.any(|lead| table.exponents(lead)[variable] == table.degree(lead))
        };
        if !(0..table.variables()).all(has_power) {
            return Ok(None);
        }
        let variables: Vec<_> = (0..table.variables()).map(|variable| table.variable(variable)).collect();
        let (mut standard, mut seen, mut open) = (Vec::new(), FxHashSet::default(), vec![Monomials::ONE]);
        while let Some(monomial) = open.pop() {
            if seen.insert(monomial) && self.divisors(monomial, table).next().is_none() {
                // Whatever is done with the staircase takes at least its square.
                watch.spend(standard.len() as f64 / 100.0)?;
                watch.check()?;
                watch.afford(4.0 * (standard.len() as f64).powi(2), "the solutions of the equations")?;
                standard.push(monomial);
                open.extend(variables.iter().map(|&variable| table.product(monomial, variable)));
            }
        }
        standard.sort_by(|&a, &b| table.compare(a, b));
        Ok(Some(standard))
    }
}
