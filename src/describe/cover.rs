//! A short formula that holds on some rows of signs and fails on others.
//!
//! As in Brown 1999, both steps are hitting-set problems: a conjunction must rule out each false row,
//! and the disjunction must take in each true one. Both are solved greedily, in a few ways.

use crate::algebra::Sign;
use crate::control::Watch;
use crate::error::{Error, Result};
use crate::problem::{Formula, Relation};

const RELATIONS: [Relation; 6] = [
    Relation::LESS,
    Relation::EQUAL,
    Relation::GREATER,
    Relation::AT_MOST,
    Relation::UNEQUAL,
    Relation::AT_LEAST,
];

/// How much a literal is marked down for the true rows that it loses. Each value is one attempt.
const CAUTION: [f64; 3] = [1000.0, 8.0, 1.0];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Literal {
    pub column: usize,
    pub relation: Relation,
}

/// A set of rows.
#[derive(Clone)]
pub(super) struct Rows(Vec<u64>);

impl Rows {
    fn of(members: impl ExactSizeIterator<Item = bool>) -> Self {
        let mut words = vec![0; members.len().div_ceil(64)];
        members.enumerate().for_each(|(row, member)| words[row / 64] |= u64::from(member) << (row % 64));
        Self(words)
    }

    pub fn words(&self) -> usize {
        self.0.len()
    }

    pub fn common(&self, other: &Self) -> u32 {
        self.0.iter().zip(&other.0).map(|(a, b)| (a & b).count_ones()).sum()
    }

    pub fn len(&self) -> u32 {
        self.common(self)
    }

    pub fn first(&self) -> Option<usize> {
        self.0.iter().position(|&word| word != 0).map(|at| 64 * at + self.0[at].trailing_zeros() as usize)
    }

    pub fn contains(&self, row: usize) -> bool {
        self.0[row / 64] >> (row % 64) & 1 == 1
    }

    pub fn keep(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(a, b)| *a &= b);
    }

    pub fn remove(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(a, b)| *a &= !b);
    }
}

pub(super) struct Candidate {
    pub literal: Literal,
    /// The true rows on which it is sure to hold, and the false rows on which it is sure to fail.
    pub keeps: Rows,
    pub excludes: Rows,
}

pub(super) struct Table {
    /// Simpler polynomials first, which win ties.
    pub candidates: Vec<Candidate>,
    pub all_true: Rows,
    pub all_false: Rows,
}

/// Candidates by their numbers.
type Conjunction = Vec<usize>;

impl Table {
    /// A short row says nothing about the columns that it lacks. `weights` rank the columns.
    pub fn new(true_rows: &[&[Sign]], false_rows: &[&[Sign]], weights: &[usize]) -> Self {
        let mut columns: Vec<_> = (0..weights.len()).collect();
        columns.sort_by_key(|&column| weights[column]);
        let candidate = |literal: Literal| {
            let sure = |rows: &[&[Sign]], truth| {
                Rows::of(rows.iter().map(|row| {
                    row.get(literal.column).is_some_and(|&sign| literal.relation.holds(sign) == truth)
                }))
            };
            Candidate { literal, keeps: sure(true_rows, true), excludes: sure(false_rows, false) }
        };
        let literals =
            columns.into_iter().flat_map(|column| RELATIONS.map(|relation| Literal { column, relation }));
        let candidates = literals
            .map(candidate)
            .filter(|candidate| candidate.keeps.len() > 0 && candidate.excludes.len() > 0)
            .collect();
        Self {
            candidates,
            all_true: Rows::of(true_rows.iter().map(|_| true)),
            all_false: Rows::of(false_rows.iter().map(|_| true)),
        }
    }

    pub fn shortest(&self, atom: &impl Fn(Literal) -> Formula, watch: &Watch) -> Result<Formula> {
        let mut best: Option<Formula> = None;
        for caution in CAUTION {
            let conjunctions = self
                .cover(caution, watch)?
                .into_iter()
                .map(|members| members.into_iter().map(|at| self.candidates[at].literal).collect());
            let formula = factored(conjunctions.collect(), atom);
            best = best.into_iter().chain([formula]).min_by_key(Formula::atom_count);
        }
        Ok(best.unwrap_or(Formula::Const(false)))
    }

    fn kept_by(&self, members: &Conjunction) -> Rows {
        let mut kept = self.all_true.clone();
        members.iter().for_each(|&member| kept.keep(&self.candidates[member].keeps));
        kept
    }

    fn cover(&self, caution: f64, watch: &Watch) -> Result<Vec<Conjunction>> {
        let mut open = self.all_true.clone();
        let mut cover = Vec::new();
        while let Some(seed) = open.first() {
            let members = self.implicant(seed, &open, caution, watch)?;
            let kept = self.kept_by(&members);
            open.remove(&kept);
            cover.push((members, kept));
        }
        cover.sort_by_key(|(members, _)| members.len());
        for at in (0..cover.len()).rev() {
            watch.check()?;
            let mut own = cover[at].1.clone();
            cover
                .iter()
                .enumerate()
                .filter(|&(other, _)| other != at)
                .for_each(|(_, (_, kept))| own.remove(kept));
            if own.first().is_none() {
                cover.remove(at);
            }
        }
        Ok(cover.into_iter().map(|(members, _)| members).collect())
    }

    /// A conjunction that holds on the row `seed`, on many of the `open` rows, and on no false row.
    fn implicant(&self, seed: usize, open: &Rows, caution: f64, watch: &Watch) -> Result<Conjunction> {
        let usable: Vec<_> =
            (0..self.candidates.len()).filter(|&at| self.candidates[at].keeps.contains(seed)).collect();
        let mut members = Conjunction::new();
        let mut kept = open.clone();
        let mut left = self.all_false.clone();
        while left.first().is_some() {
            watch.check()?;
            watch.spend((usable.len() * (kept.0.len() + left.0.len())) as f64 / 1000.0)?;
            let total = f64::from(kept.len());
            let mut best = (0.0, None);
            for &at in &usable {
                let candidate = &self.candidates[at];
                let lost = 1.0 - f64::from(candidate.keeps.common(&kept)) / total;
                let score = f64::from(candidate.excludes.common(&left)) / (1.0 + caution * lost);
                best = if score > best.0 { (score, Some(at)) } else { best };
            }
            let at = best.1.ok_or_else(|| Error::internal("a true and a false cell have the same signs"))?;
            kept.keep(&self.candidates[at].keeps);
            left.remove(&self.candidates[at].excludes);
            members.push(at);
        }
        // Drop what the others make needless, those that keep least first. Then trade each for one that keeps more.
        members.sort_by_key(|&member| std::cmp::Reverse(self.candidates[member].keeps.len()));
        for at in (0..members.len()).rev() {
            let member = members.remove(at);
            let mut left = self.all_false.clone();
            members.iter().for_each(|&other| left.remove(&self.candidates[other].excludes));
            let needed = left.len();
            let kept = self.kept_by(&members);
            if needed > 0 {
                let able = usable
                    .iter()
                    .copied()
                    .filter(|&other| self.candidates[other].excludes.common(&left) == needed);
                members.insert(
                    at,
                    able.min_by_key(|&other| std::cmp::Reverse(self.candidates[other].keeps.common(&kept)))
                        .unwrap_or(member),
                );
            }
        }
        Ok(members)
    }
}

/// The disjunction of the conjunctions, with the literals that several share taken out of brackets.
fn factored(mut conjunctions: Vec<Vec<Literal>>, atom: &impl Fn(Literal) -> Formula) -> Formula {
    let mut disjuncts = Vec::new();
    while !conjunctions.is_empty() {
        if conjunctions.iter().any(Vec::is_empty) {
            return Formula::Const(true);
        }
        let mut literals = conjunctions.concat();
        literals.sort_unstable();
        let commonest = literals
            .chunk_by(Literal::eq)
            .min_by_key(|run| std::cmp::Reverse(run.len()))
            .map_or(literals[0], |run| run[0]);
        let mut with: Vec<_> = conjunctions.extract_if(.., |members| members.contains(&commonest)).collect();
        with.iter_mut().for_each(|members| members.retain(|&member| member != commonest));
        disjuncts.push(Formula::and([atom(commonest), factored(with, atom)]));
    }
    Formula::or(disjuncts)
}
