//! The values of the next variable that a literal, or a whole clause, rules out.

use smallvec::{SmallVec, smallvec};

use super::atoms::{Atoms, Subject, is_regular, regular_root};
use super::cdcl::Literal;
use crate::algebra::Sign;
use crate::error::Result;
use crate::local::{Bound, Cut, Factor, Product, Sample};
use crate::problem::Relation;

/// An interval on which some literals are all false.
#[derive(Clone)]
pub(super) struct Exclusion {
    /// The clause that needs one of them. Without one, there is one literal, and it is assigned true.
    pub clause: Option<usize>,
    /// Each with a whole interval on which it is false.
    pub literals: SmallVec<[(Literal, [Cut; 2]); 1]>,
}

/// A product over the sample, without the terms that vanish there.
pub(super) struct Reduced {
    sign: Sign,
    /// Of the next level, with leading coefficients that are not zero. Each with whether its power is odd.
    pub factors: Vec<(Factor, bool)>,
    /// What keeps it equal to the product, up to a positive number.
    pub conditions: Vec<(Factor, Relation)>,
}

impl Reduced {
    /// Unless `relation` tells positive from negative, only the zeros are the same.
    pub fn new(product: &Product, relation: Relation, sample: &mut Sample<'_>) -> Result<Self> {
        let mut reduced = Self { sign: Sign::Positive, factors: Vec::new(), conditions: Vec::new() };
        reduced.multiply(product, relation != relation.times(Sign::Negative), sample)?;
        Ok(reduced)
    }

    /// Once the result is zero, only the conditions for that are kept.
    fn multiply(&mut self, product: &Product, is_odd: bool, sample: &mut Sample<'_>) -> Result<()> {
        let known = self.conditions.len();
        self.sign = self.sign * if is_odd { product.sign } else { product.sign * product.sign };
        for (factor, own) in product.factors.iter().map(|(factor, own)| (factor, is_odd && *own)) {
            let before = self.conditions.len();
            if factor.level() < sample.len() {
                let sign = sample.sign(factor)?;
                let matters = own || sign == Sign::Zero;
                self.sign = self.sign * if matters { sign } else { Sign::Positive };
                self.conditions
                    .push((factor.clone(), if matters { Relation::only(sign) } else { Relation::UNEQUAL }));
            } else if is_regular(factor, sample)? {
                match self.factors.iter_mut().find(|(known, _)| known == factor) {
                    Some((_, parity)) => *parity ^= own,
                    None => self.factors.push((factor.clone(), own)),
                }
            } else {
                let zero = sample.vanishing(sample.table.leading(factor, sample.watch)?)?;
                self.conditions.extend(zero.map(|zero| (zero.clone(), Relation::EQUAL)));
                self.multiply(sample.table.reductum(factor, sample.watch)?, own, sample)?;
            }
            if self.sign == Sign::Zero {
                self.conditions.drain(known..before);
                break;
            }
        }
        if self.sign == Sign::Zero {
            self.factors.clear();
        }
        Ok(())
    }

    /// In ascending order. Factors may share one.
    pub fn roots(&self, sample: &mut Sample<'_>) -> Result<Vec<Bound>> {
        let mut roots = Vec::new();
        for (factor, _) in &self.factors {
            roots.extend(sample.roots(factor)?);
        }
        sample.sort(&mut roots, true)?;
        Ok(roots)
    }

    /// The sign at the start of the line, and after each cut where it may change.
    fn signs(&self, sample: &mut Sample<'_>) -> Result<Vec<(Cut, Sign)>> {
        let mut sign = self.sign;
        for (factor, _) in self.factors.iter().filter(|&&(_, is_odd)| is_odd) {
            sign = sign * sample.fibre(factor)?.map_or(Sign::Zero, |fibre| fibre.first_sign());
        }
        let mut signs = vec![(Cut::Start, sign)];
        for root in self.roots(sample)? {
            let is_odd = self.factors.iter().any(|(factor, is_odd)| *is_odd && *factor == root.factor);
            let previous = signs.last().and_then(|(cut, _)| cut.bound().cloned());
            if !previous
                .map_or(Ok(false), |previous| sample.compare(&previous, &root).map(|order| order.is_eq()))?
            {
                signs.extend([(Cut::Before(root.clone()), Sign::Zero), (Cut::After(root.clone()), sign)]);
            }
            sign = sign.flipped_if(is_odd && root.root().flips());
            if let Some((_, after)) = signs.last_mut() {
                *after = sign;
            }
        }
        Ok(signs)
    }
}

/// The whole intervals on which the literal is false, in ascending order.
fn false_intervals(literal: Literal, atoms: &Atoms, sample: &mut Sample<'_>) -> Result<Vec<[Cut; 2]>> {
    let (subject, relation) = atoms.meaning(literal);
    let signs = match subject {
        Subject::Product(product) => Reduced::new(product, relation, sample)?.signs(sample)?,
        Subject::Root(factor, index) => match regular_root(factor, *index, sample)? {
            None => return Ok(Vec::from_iter((!literal.is_negated()).then_some([Cut::Start, Cut::End]))),
            Some(root) => vec![
                (Cut::Start, Sign::Negative),
                (Cut::Before(root.clone()), Sign::Zero),
                (Cut::After(root), Sign::Positive),
            ],
        },
    };
    let mut intervals = Vec::new();
    let mut start = None;
    for (cut, sign) in signs {
        match (relation.holds(sign), start.take()) {
            (true, open) => intervals.extend(open.map(|start| [start, cut])),
            (false, open) => start = open.or(Some(cut)),
        }
    }
    intervals.extend(start.map(|start| [start, Cut::End]));
    Ok(intervals)
}

/// Where all the literals are false.
pub(super) fn exclusions(
    clause: Option<usize>,
    literals: &[Literal],
    atoms: &Atoms,
    sample: &mut Sample<'_>,
) -> Result<Vec<([Cut; 2], Exclusion)>> {
    let mut found = vec![([Cut::Start, Cut::End], Exclusion { clause, literals: smallvec![] })];
    for &literal in literals {
        let own = false_intervals(literal, atoms, sample)?;
        for ([start, end], exclusion) in std::mem::take(&mut found) {
            for interval in &own {
                let start = if interval[0].compare(&start, sample)?.is_gt() { &interval[0] } else { &start };
                let end = if interval[1].compare(&end, sample)?.is_lt() { &interval[1] } else { &end };
                if start.compare(end, sample)?.is_lt() {
                    let mut exclusion = exclusion.clone();
                    exclusion.literals.push((literal, interval.clone()));
                    found.push(([start.clone(), end.clone()], exclusion));
                }
            }
        }
    }
    Ok(found)
}
