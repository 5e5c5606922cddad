//! Linear real arithmetic (LRA): relations as literals, and what follows from them if each monomial is taken for
//! an unknown of its own.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::cdcl::{Cdcl, Conflict, Literal};
use super::number::Number;
use super::simplex::{DeltaRational, LOWER, LinearForm, Simplex, UPPER};
use super::sparse::{Monomial, Sparse};
use crate::algebra::Sign;
use crate::control::Watch;
use crate::error::{Error, ErrorKind, Result};
use crate::problem::Relation;

/// Says that a column minus a constant has this sign.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Comparison {
    column: u32,
    constant: Number,
    sign: Sign,
}

#[derive(Default)]
pub(super) struct Lra {
    simplex: Simplex,
    pub monomials: IndexMap<Monomial, u32, FxBuildHasher>,
    /// The column of each form, which is scaled to start with 1.
    forms: FxHashMap<LinearForm, u32>,
    literals: FxHashMap<Comparison, Literal>,
    /// What each Boolean variable says, if it is a comparison.
    comparisons: Vec<Option<Comparison>>,
    /// For each column, the literals that compare it with constants.
    siblings: Vec<Vec<Literal>>,
    /// For each literal of the trail that has been read, the mark of the simplex before it.
    marks: Vec<usize>,
}

impl Lra {
    fn add_column(&mut self, definition: LinearForm) -> u32 {
        self.siblings.push(Vec::new());
        self.simplex.add(definition)
    }

    pub fn column(&mut self, monomial: &Monomial) -> u32 {
        if let Some(&known) = self.monomials.get(monomial) {
            return known;
        }
        let column = self.add_column(LinearForm::new());
        self.monomials.insert(monomial.clone(), column);
        column
    }

    /// The literal that says that the polynomial stands in this relation to zero.
    pub fn literal(&mut self, cdcl: &mut Cdcl, poly: &Sparse, relation: Relation) -> Literal {
        let (mut form, mut constant) = (LinearForm::new(), Number::ZERO);
        for (monomial, weight) in &poly.0 {
            if monomial.is_empty() {
                constant = &constant - weight;
                continue;
            }
            form.push((self.column(monomial), weight.clone()));
        }
        form.sort_by_key(|&(column, _)| column);
        form.dedup_by(|next, first| {
            let is_same = next.0 == first.0;
            if is_same {
                first.1 = &first.1 + &next.1;
            }
            is_same
        });
        form.retain(|(_, weight)| !weight.is_zero());
        cdcl.work += 0.5 + 0.15 * form.len() as f64;
        let Some((first, scale)) = form.first().cloned() else {
            return Literal::TRUE.negated_if(!relation.holds(-constant.sign()));
        };
        form.iter_mut().for_each(|(_, weight)| *weight = &*weight / &scale);
        let column = match self.forms.get(&form) {
            _ if form.len() == 1 => first,
            Some(&known) => known,
            None => {
                let column = self.add_column(form.clone());
                self.forms.insert(form, column);
                column
            }
        };
        let relation = relation.times(scale.sign());
        let Some(sign) = relation.single().or(relation.negated().single()) else {
            return Literal::TRUE.negated_if(relation == Relation::NEVER);
        };
        let comparison = Comparison { column, constant: &constant / &scale, sign };
        let literal = *self.literals.entry(comparison).or_insert_with_key(|comparison| {
            let literal = cdcl.new_variable();
            self.comparisons.resize(literal.variable(), None);
            self.comparisons.push(Some(comparison.clone()));
            self.siblings[column as usize].push(literal);
            literal
        });
        literal.negated_if(relation.single().is_none())
    }

    fn comparison(&self, literal: Literal) -> Option<&Comparison> {
        self.comparisons.get(literal.variable())?.as_ref()
    }

    /// The polynomial and the sign that a comparison, which is not negated, says it has.
    pub fn meaning(&self, literal: Literal) -> Option<(Sparse, Sign)> {
        let Comparison { column, constant, sign } = self.comparison(literal)?;
        let own = [(*column, Number::ONE)];
        let form = Some(self.simplex.definition(*column)).filter(|form| !form.is_empty()).unwrap_or(&own);
        let mut terms = vec![(Monomial::new(), -constant)];
        for (column, weight) in form {
            // Monomials get their columns in ascending order.
            let at = self.monomials.binary_search_by(|_, known| known.cmp(column)).ok()?;
            terms.push((self.monomials.get_index(at)?.0.clone(), weight.clone()));
        }
        Some((Sparse(terms), *sign))
    }

    /// Whether the literal is true of the present values.
    pub fn holds(&self, literal: Literal) -> Option<bool> {
        let Comparison { column, constant, sign } = self.comparison(literal)?;
        let found = Sign::from(
            self.simplex.value(*column).cmp(&DeltaRational { real: constant.clone(), delta: Number::ZERO }),
        );
        Some((found == *sign) != literal.is_negated())
    }

    /// Propagates clauses and bounds, and checks that the bounds can hold. Inequations are left out.
    pub fn propagate(&mut self, cdcl: &mut Cdcl, watch: &Watch) -> Result<Option<Conflict>> {
        if self.simplex.is_torn {
            return Err(Error::new(ErrorKind::TooLarge, "the simplex method was stopped inside a pivot"));
        }
        let stable = cdcl.take_stable();
        if let Some(&mark) = self.marks.get(stable) {
            self.simplex.undo(mark);
            self.marks.truncate(stable);
        }
        loop {
            if let Some(conflict) = cdcl.propagate() {
                return Ok(Some(conflict));
            }
            let Some(&literal) = cdcl.trail.get(self.marks.len()) else { return self.simplex.check(watch) };
            let mark = self.simplex.mark();
            if let Some(conflict) = self.assert(cdcl, literal) {
                self.simplex.undo(mark);
                return Ok(Some(conflict));
            }
            self.marks.push(mark);
        }
    }

    /// Gives the simplex method the literal's bounds, and implies the siblings that these decide.
    fn assert(&mut self, cdcl: &mut Cdcl, literal: Literal) -> Option<Conflict> {
        let Comparison { column, constant, sign } = self.comparison(literal)?.clone();
        let relation =
            if literal.is_negated() { Relation::only(sign).negated() } else { Relation::only(sign) };
        let mark = self.simplex.mark();
        for (side, excluded) in [(LOWER, Sign::Negative), (UPPER, Sign::Positive)] {
            if relation.holds(excluded) {
                continue;
            }
            let inward = if relation.holds(Sign::Zero) { 0 } else { -(excluded as i32) };
            let bound = DeltaRational { real: constant.clone(), delta: inward.into() };
            if let Some(conflict) = self.simplex.restrict(column, side, bound, literal) {
                return Some(conflict);
            }
        }
        let siblings = if mark == self.simplex.mark() { &[][..] } else { &self.siblings[column as usize] };
        cdcl.work += 0.15 + 0.02 * siblings.len() as f64;
        for &sibling in siblings {
            let Some(other) = self.comparison(sibling).filter(|_| cdcl.value(sibling).is_none()) else {
                continue;
            };
            let possible = match Sign::from(constant.cmp(&other.constant)) {
                Sign::Zero => relation,
                side if relation.holds(-side) => Relation::ALWAYS,
                side => Relation::only(side),
            };
            if let Some(truth) = Relation::only(other.sign).decided_by(possible) {
                cdcl.imply(sibling.negated_if(!truth), literal);
            }
        }
        None
    }

    /// The values of the monomials in their order, with the infinitesimal made a number.
    pub fn values(&self) -> Vec<Number> {
        let size = self.simplex.infinitesimal();
        self.monomials.values().map(|&column| self.simplex.value(column).at(&size)).collect()
    }

    /// The numbers in the lower and upper bound that a monomial has now.
    pub fn bounds(&self, monomial: &Monomial) -> [Option<Number>; 2] {
        let bound = |side| {
            self.simplex.bound(*self.monomials.get(monomial)?, side).map(|(bound, _)| bound.real.clone())
        };
        [LOWER, UPPER].map(bound)
    }
}
