//! A log of the learnt clauses with their antecedents, as LRAT has them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cdcl::{Cdcl, Literal};

pub(super) struct Entry {
    /// In ascending order.
    pub literals: Vec<Literal>,
    /// The entries that unit propagation takes, in order. There are none for an axiom: a clause of the task's
    /// encoding, or a fact of arithmetic.
    pub antecedents: Vec<usize>,
}

/// Each entry comes after its antecedents. A clause is entered as an axiom when it is first used.
#[derive(Default)]
pub(super) struct Log {
    pub entries: Vec<Entry>,
    numbers: FxHashMap<Vec<Literal>, usize>,
    /// How many of the first literals of the trail have entries of their own.
    units: usize,
}

impl Log {
    /// Enters the clause that was learnt from a conflict, before the solver jumps back.
    pub fn learn(&mut self, cdcl: &Cdcl, conflict: &[Literal], learnt: &[Literal]) {
        // The reasons of these may be forgotten at the next restart.
        while let Some(&unit) = cdcl.trail.get(self.units).filter(|&&unit| cdcl.level_of(unit) == 0) {
            if unit != Literal::TRUE {
                self.derive(cdcl, &cdcl.reason(unit), &[unit]);
            }
            self.units += 1;
        }
        self.derive(cdcl, conflict, learnt);
    }

    /// Follows the reasons back from the clause `last`, until they reach `derived` or level 0.
    fn derive(&mut self, cdcl: &Cdcl, last: &[Literal], derived: &[Literal]) {
        let mut seen: FxHashSet<_> = derived.iter().map(|literal| literal.variable()).collect();
        seen.insert(Literal::TRUE.variable());
        let mut antecedents = Vec::new();
        // Each clause, with how many of its literals have been followed.
        let mut path = vec![(last.to_vec(), 0)];
        while let Some((clause, followed)) = path.last_mut() {
            let Some(&literal) = clause.get(*followed) else {
                antecedents.push(self.enter(clause, Vec::new()));
                path.pop();
                continue;
            };
            *followed += 1;
            if seen.insert(literal.variable()) {
                let is_unit = cdcl.level_of(literal) == 0;
                path.push((if is_unit { vec![!literal] } else { cdcl.reason(!literal) }, 0));
            }
        }
        self.enter(derived, antecedents);
    }

    fn enter(&mut self, clause: &[Literal], antecedents: Vec<usize>) -> usize {
        let mut literals: Vec<_> =
            clause.iter().copied().filter(|&literal| literal != !Literal::TRUE).collect();
        literals.sort_unstable();
        literals.dedup();
        *self.numbers.entry(literals).or_insert_with_key(|literals| {
            self.entries.push(Entry { literals: literals.clone(), antecedents });
            self.entries.len() - 1
        })
    }

    /// The number of the empty clause, once it has been derived.
    pub fn contradiction(&self) -> Option<usize> {
        self.numbers.get(&Vec::new()).copied()
    }
}
