//! "Steps": the rules that open no cell.

use rustc_hash::FxHashMap;
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::rc::Rc;

use crate::Condition::*;
use crate::{Cell, Formula, Formulae, Int, Literal, Multiple, Poly, PolyId, Refusal, Result, Signs, Store, Variable};
use crate::{MAX_DEGREE, at_most};
use crate::{Variables, require};

pub struct Clause {
    /// Sorted, each once, and without `false`.
    pub literals: Box<[Literal]>,
    /// The variables along which it is not closed.
    pub unclosed: Variables,
}

impl Clause {
    /// One that is closed along all variables.
    pub fn new(mut literals: Vec<Literal>) -> Clause {
        literals.retain(|&literal| literal != Literal::FALSE);
        literals.sort_unstable();
        literals.dedup();
        Clause { literals: literals.into(), unclosed: Variables::default() }
    }

    pub fn bytes(&self) -> usize {
        96 + 4 * self.literals.len() + self.unclosed.bytes()
    }

    pub fn has(&self, literal: Literal) -> bool {
        self.literals.binary_search(&literal).is_ok()
    }
}

pub enum Hint {
    Clause(Rc<Clause>),
    Formula(Literal),
}

/// The literals that are true so far. One table serves all steps, so that none pays for its size.
#[derive(Default)]
pub struct Assignment {
    is_true: Vec<bool>,
    given: Vec<Literal>,
    is_contradictory: bool,
}

impl Assignment {
    fn clear(&mut self) {
        self.given.drain(..).for_each(|literal| self.is_true[literal.index()] = false);
        self.is_contradictory = false;
        self.give(Literal::TRUE);
    }

    fn holds(&self, literal: Literal) -> bool {
        self.is_true.get(literal.index()) == Some(&true)
    }

    /// Makes it true, and says whether that is new.
    fn give(&mut self, literal: Literal) -> bool {
        if self.holds(literal) {
            return false;
        }
        self.is_contradictory |= self.holds(!literal);
        self.is_true.resize(self.is_true.len().max(literal.index() + 1), false);
        self.is_true[literal.index()] = true;
        self.given.push(literal);
        true
    }

    /// One of these is true. Gives the last that is not false, or a contradiction, and says whether that is new.
    fn give_one_of(&mut self, literals: impl Iterator<Item = Literal>) -> bool {
        let mut possible = literals.filter(|&literal| !self.holds(!literal));
        match (possible.next(), possible.next()) {
            (None, _) => self.give(Literal::FALSE),
            (Some(last), None) => self.give(last),
            _ => false,
        }
    }

    /// Takes a formula as a hint. If it gives a strict relation, adds its variables to `unclosed`.
    fn take(&mut self, f: Literal, formulae: &Formulae, cell: &mut Cell, unclosed: &mut Variables) -> Result<()> {
        match formulae.get(f) {
            Formula::True => {}
            Formula::And(parts) if self.holds(f) => parts.iter().for_each(|&part| _ = self.give(part)),
            Formula::And(parts) if parts.iter().any(|&part| self.holds(!part)) => _ = self.give(!f),
            // Either it is true, or some part is false.
            Formula::And(parts) => _ = self.give_one_of(parts.iter().map(|&part| !part).chain([f])),
            Formula::Exists(_, body) => _ = self.give_one_of([!*body, f].into_iter()),
            &Formula::Atom(p, sign) => {
                let possible = cell.possible_signs(p)?;
                for (literal, signs) in [(f, sign), (!f, sign.complement())] {
                    if possible.is_within(signs) && self.give(literal) && !signs.has(Ordering::Equal) {
                        unclosed.insert_all(formulae.free(f));
                    }
                }
            }
        }
        Ok(())
    }

    pub fn propagate(&mut self, mut c: Clause, hints: &[Hint], formulae: &Formulae, cell: &mut Cell) -> Result<Clause> {
        self.clear();
        c.literals.iter().for_each(|&literal| _ = self.give(!literal));
        for hint in hints {
            match hint {
                _ if self.is_contradictory => break,
                Hint::Formula(f) => self.take(f.positive(), formulae, cell, &mut c.unclosed)?,
                Hint::Clause(d) => {
                    if self.give_one_of(d.literals.iter().copied()) {
                        c.unclosed.insert_all(&d.unclosed);
                    }
                }
            }
        }
        require(Contradiction, self.is_contradictory)?;
        Ok(c)
    }
}

/// The signs that are left to polynomials, if each literal of a clause is false.
struct SignsLeft(FxHashMap<PolyId, Signs>);

impl SignsLeft {
    fn new(c: &Clause, formulae: &Formulae) -> SignsLeft {
        let mut left = FxHashMap::default();
        for &literal in &c.literals {
            if let &Formula::Atom(p, sign) = formulae.get(literal) {
                let signs = left.entry(p).or_insert(Signs::ANY);
                *signs = signs.and(if literal.is_negation() { sign } else { sign.complement() });
            }
        }
        SignsLeft(left)
    }

    fn to(&self, p: PolyId, store: &Store) -> Signs {
        if store.get(p).is_number() {
            return Signs::only(store.get(p).first_sign());
        }
        self.0.get(&p).copied().unwrap_or(Signs::ANY)
    }
}

/// An integer, and polynomials with positive exponents.
pub type Product = (Int, Vec<(Multiple, u32)>);

pub fn sum(c: Clause, terms: &[Product], formulae: &Formulae, store: &Store) -> Result<Clause> {
    let left = SignsLeft::new(&c, formulae);
    let (mut parts, mut has_positive) = (Vec::new(), false);
    for (index, (number, factors)) in terms.iter().enumerate() {
        let mut scale = Poly::number(number.clone());
        let mut powers = BTreeMap::new();
        for (p, exponent) in factors {
            scale = scale.times(&Poly::number(p.number.clone()).power(*exponent)?)?;
            let total = powers.entry(p.poly).or_insert(0);
            *total += exponent;
            at_most(*total as usize, MAX_DEGREE, "an exponent")?;
        }
        let factors: Vec<_> = powers.into_iter().collect();
        let signs =
            factors.iter().fold(Signs::only(scale.first_sign()), |s, &(p, e)| s.times_power(left.to(p, store), e));
        require(NoTermNegative, !signs.has(Ordering::Less)).map_err(|r| r.at(format!("term {}", index + 1)))?;
        has_positive |= signs.is_within(Signs::PLUS);

        parts.push(store.product(&factors)?.scaled(&scale.first_coefficient())?);
        // Adds parts of like size, which takes little time and little memory.
        while let [.., a, b] = &parts[..]
            && a.bytes() <= 2 * b.bytes()
        {
            let pair = parts.split_off(parts.len() - 2);
            parts.push(Poly::sum(pair).bounded()?);
        }
    }
    require(OneTermPositive, has_positive)?;
    require(SumIsZero, Poly::sum(parts).is_zero())?;
    Ok(c)
}

pub fn resultant(
    c: Clause,
    [p, q]: [PolyId; 2],
    v: Variable,
    formulae: &Formulae,
    store: &mut Store,
) -> Result<Clause> {
    let left = SignsLeft::new(&c, formulae);
    require(BothZero, [p, q].iter().all(|&each| left.to(each, store).is_within(Signs::ZERO)))?;
    require(BothHaveVariable, [p, q].iter().all(|&each| store.get(each).degree(v) > 0))?;
    let resultant = store.resultant(p, q, v)?;
    let is_not_zero = |r| store.is_definite(r) || !left.to(r, store).has(Ordering::Equal);
    let factors = store.factors(resultant);
    require(ResultantNotZero, is_not_zero(resultant) || factors.iter().all(|factor| is_not_zero(factor.0)))?;
    Ok(c)
}

pub fn generalise(f: Literal, d: &Clause, formulae: &Formulae, cell: &Cell) -> Result<Clause> {
    let (Formula::Exists(bound, body), false) = (formulae.get(f), f.is_negation()) else {
        return Err(Refusal::malformed("the formula must be an exists in its normal form"));
    };
    require(HasNegatedBody, d.has(!*body))?;
    let mut rest: Vec<_> = d.literals.iter().copied().filter(|&literal| literal != !*body).collect();
    let free = formulae.free_in_any(&rest);
    require(BoundNotFree, !bound.iter().any(|&v| free.has(v)))?;
    require(BoundNotInCell, !bound.iter().any(|&v| cell.variables().has(v)))?;
    rest.push(!f);
    Ok(Clause { unclosed: d.unclosed.clone(), ..Clause::new(rest) })
}
