//! The rules that remove a symbol from a relation. Each is right wherever the symbols have values.

use std::sync::Arc;

use super::symbols::{Meaning, Needs, Symbols};
use crate::algebra::{Poly, Sign};
use crate::control::with_stack;
use crate::error::Error;
use crate::problem::{Builder, Formula, MAX_DEGREE, Relation, RootOf};
use crate::real::Ordinal;

/// The largest polynomial that removing a symbol may make.
const MAX_BYTES: f64 = 100e3;

pub(super) enum Stop {
    /// There is no rule, or no room, so more symbols must be hidden.
    Stuck,
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

type Result<T> = std::result::Result<T, Stop>;

/// One attempt to remove all the symbols but the hidden ones.
pub(super) struct Removal<'a> {
    pub builder: &'a mut Builder,
    pub symbols: &'a Symbols,
    pub hidden: &'a Needs,
    /// How many more relations it may go through.
    pub room: usize,
}

impl Removal<'_> {
    /// Says that the symbols have values, and that the hidden ones among them equal those.
    pub fn defined(&mut self, needs: &Needs) -> Result<Formula> {
        let parts = needs.iter().map(|&symbol| with_stack(|| self.definition(symbol)));
        Ok(Formula::and(parts.collect::<Result<Vec<_>>>()?))
    }

    fn definition(&mut self, symbol: usize) -> Result<Formula> {
        self.step()?;
        let (meaning, ring) = (self.symbols.meaning(symbol), self.builder.variables());
        if !self.hidden.contains(&symbol) {
            return match meaning {
                Meaning::Inverse(divisor) => self.sign(divisor, Relation::UNEQUAL),
                Meaning::Radical(radicand, 2) => self.sign(radicand, Relation::AT_LEAST),
                Meaning::Choice(condition, [(_, then), (_, otherwise)]) => {
                    match (self.defined(then)?, self.defined(otherwise)?) {
                        (then, otherwise) if then == otherwise => Ok(then),
                        (then, otherwise) => Ok(self.builder.choice(condition, then, otherwise)?),
                    }
                }
                _ => Ok(Formula::Const(true)),
            };
        }
        let own = Poly::variable(ring, symbol);
        let equation = match meaning {
            Meaning::Inverse(divisor) => {
                self.sign(&(&(&own * divisor) - &Poly::one(ring)), Relation::EQUAL)?
            }
            Meaning::Radical(radicand, prime) => {
                self.sign(&(&own.pow(*prime as usize) - radicand), Relation::EQUAL)?
            }
            Meaning::Root(poly, variable, index) => Formula::root_atom(
                poly.renamed(ring, |other| if other == *variable { symbol } else { other }),
                Relation::EQUAL,
                RootOf { variable: symbol, ordinal: Ordinal::new(*index), if_missing: false },
            ),
            _ => self.by_cases(meaning, |removal, value, needs| {
                Ok(Formula::and([removal.defined(needs)?, removal.sign(&(&own - value), Relation::EQUAL)?]))
            })?,
        };
        // The rules take the range for granted, so it is stated outright.
        Ok(Formula::and([Formula::atom(own, self.symbols.range(symbol)), equation]))
    }

    fn step(&mut self) -> Result<()> {
        self.room = self.room.checked_sub(1).ok_or(Stop::Stuck)?;
        Ok(self.builder.charge(0.0, 20.0)?)
    }

    /// The symbols of `poly` that are to be removed, innermost first.
    fn pending(&self, poly: &Poly) -> impl DoubleEndedIterator<Item = usize> {
        poly.support()
            .filter(|variable| self.symbols.all().contains(variable) && !self.hidden.contains(variable))
    }

    /// `poly` in this relation to zero.
    pub fn sign(&mut self, poly: &Poly, relation: Relation) -> Result<Formula> {
        self.step()?;
        if let Some(truth) = relation.decided_by(self.symbols.signs(poly)) {
            return Ok(Formula::Const(truth));
        }
        let Some(symbol) = self.pending(poly).next_back() else {
            self.builder.charge(256.0 + poly.bytes() as f64, 0.0)?;
            return Ok(Formula::atom(poly.clone().primitive(), relation));
        };
        let (parts, meaning) = (poly.coefficients(symbol), self.symbols.meaning(symbol));
        with_stack(|| match meaning {
            Meaning::Inverse(divisor) => self.quotient(&parts, divisor, relation),
            Meaning::Radical(radicand, prime) => {
                let parts = self.reduced(&parts, *prime as usize, radicand)?;
                match &parts[..] {
                    [a, b] if *prime == 2 => self.square_root(a, b, radicand, relation),
                    _ => self.odd_root(&parts, *prime as usize, radicand, relation),
                }
            }
            Meaning::Abs(inner) if parts.len() > 2 => {
                let square = self.times(inner, inner)?;
                let parts = self.reduced(&parts, 2, &square)?;
                self.sign(&Poly::from_coefficients(poly.variables(), symbol, &parts), relation)
            }
            Meaning::Abs(inner) => self.greater_of(&parts, meaning, [inner, &-&**inner], relation),
            Meaning::Max([a, b]) => self.greater_of(&parts, meaning, [a, b], relation),
            _ => self.by_cases(meaning, |removal, value, _| removal.sign_at(&parts, value, relation)),
        })
    }

    fn sign_at(&mut self, parts: &[Poly], value: &Poly, relation: Relation) -> Result<Formula> {
        let poly = self.horner(parts.iter().rev(), value)?;
        self.sign(&poly, relation)
    }

    /// Joins what `case` says of each value that a symbol chooses from, given with what that value needs.
    fn by_cases(
        &mut self,
        meaning: &Meaning,
        mut case: impl FnMut(&mut Self, &Poly, &Needs) -> Result<Formula>,
    ) -> Result<Formula> {
        let (one, nothing) = (Poly::one(self.builder.variables()), Needs::new());
        let (tested, values) = match meaning {
            Meaning::Abs(inner) => {
                (inner.clone(), vec![(Relation::AT_LEAST, (**inner).clone()), (Relation::LESS, -&**inner)])
            }
            Meaning::Max([a, b]) => (
                Arc::new(&**a - &**b),
                vec![(Relation::AT_LEAST, (**a).clone()), (Relation::LESS, (**b).clone())],
            ),
            Meaning::Sign(inner) => (
                inner.clone(),
                vec![
                    (Relation::LESS, -&one),
                    (Relation::EQUAL, Poly::zero(one.variables())),
                    (Relation::GREATER, one),
                ],
            ),
            Meaning::Choice(condition, [(a, of_a), (b, of_b)]) => {
                let (then, otherwise) = (case(self, a, of_a)?, case(self, b, of_b)?);
                self.room = self.room.saturating_sub(condition.atom_count());
                return Ok(self.builder.choice(condition, then, otherwise)?);
            }
            _ => return Err(Stop::Stuck),
        };
        let mut cases = Vec::new();
        for (relation, value) in values {
            let holds = case(self, &value, &nothing)?;
            cases.push(self.provided(holds, &tested, relation)?);
        }
        Ok(Formula::or(cases))
    }

    /// The conjunction of `formula` and a relation, which is left alone if it cannot matter.
    fn provided(&mut self, formula: Formula, poly: &Poly, relation: Relation) -> Result<Formula> {
        if formula == Formula::Const(false) {
            return Ok(formula);
        }
        Ok(Formula::and([self.sign(poly, relation)?, formula]))
    }

    /// What rises with the greater of two values is positive if it is so with either, which needs no cases.
    fn greater_of(
        &mut self,
        parts: &[Poly],
        meaning: &Meaning,
        values: [&Poly; 2],
        relation: Relation,
    ) -> Result<Formula> {
        let slope = if let [_, slope] = parts { self.symbols.signs(slope) } else { Relation::ALWAYS };
        let Some(falls) =
            Relation::AT_MOST.decided_by(slope.and(Relation::UNEQUAL)).filter(|_| is_order(relation))
        else {
            return self.by_cases(meaning, |removal, value, _| removal.sign_at(parts, value, relation));
        };
        let both = [self.sign_at(parts, values[0], relation)?, self.sign_at(parts, values[1], relation)?];
        Ok(Formula::junction(falls == relation.holds(Sign::Positive), both))
    }

    /// For the polynomial with these coefficients in `1 / divisor`.
    fn quotient(&mut self, parts: &[Poly], divisor: &Poly, relation: Relation) -> Result<Formula> {
        let cleared = self.horner(parts.iter(), divisor)?;
        if parts.len() % 2 == 1 || !is_order(relation) {
            return self.sign(&cleared, relation);
        }
        if let Some(sign) = self.symbols.signs(divisor).and(Relation::UNEQUAL).single() {
            return self.sign(&cleared, relation.times(sign));
        }
        self.product(&cleared, divisor, relation)
    }

    /// For `a * b`, which is multiplied out only if no radical or case would then tangle the two.
    fn product(&mut self, a: &Poly, b: &Poly, relation: Relation) -> Result<Formula> {
        let is_plain = |symbol| matches!(self.symbols.meaning(symbol), Meaning::Inverse(divisor) if self.pending(divisor).next().is_none());
        if self.pending(a).chain(self.pending(b)).all(is_plain) {
            let product = self.times(a, b)?;
            return self.sign(&product, relation);
        }
        let mut cases =
            vec![self.provided(Formula::Const(relation.holds(Sign::Zero)), b, Relation::EQUAL)?];
        for sign in [Sign::Positive, Sign::Negative] {
            let side = self.sign(b, Relation::only(sign))?;
            cases.push(self.provided(side, a, relation.times(sign))?);
        }
        Ok(Formula::or(cases))
    }

    /// For `a + b * sqrt(r)`. Where the two parts differ in sign, that with the greater square wins.
    fn square_root(&mut self, a: &Poly, b: &Poly, r: &Poly, relation: Relation) -> Result<Formula> {
        match relation {
            _ if b.is_zero() => return self.sign(a, relation),
            Relation::UNEQUAL | Relation::AT_MOST | Relation::AT_LEAST => {
                return Ok(self.square_root(a, b, r, relation.negated())?.negated());
            }
            Relation::LESS => return self.square_root(&-a, &-b, r, Relation::GREATER),
            _ if a.is_zero() => {
                let weak = relation == Relation::EQUAL;
                let radicand = self.sign(r, if weak { Relation::EQUAL } else { Relation::UNEQUAL })?;
                return Ok(Formula::junction(!weak, [self.sign(b, relation)?, radicand]));
            }
            _ => {}
        }
        let (a_squared, b_squared) = (self.times(a, a)?, self.times(b, b)?);
        let norm = &a_squared - &self.times(&b_squared, r)?;
        if relation == Relation::EQUAL {
            let opposed = match [(a, b), (b, a)].into_iter().find_map(|(known, other)| {
                Some((self.symbols.signs(known).single().filter(|&sign| sign != Sign::Zero)?, other))
            }) {
                Some((sign, other)) => self.sign(other, Relation::AT_MOST.times(sign))?,
                None => self.product(a, b, Relation::AT_MOST)?,
            };
            return self.provided(opposed, &norm, Relation::EQUAL);
        }
        let (a_positive, b_positive) = (self.sign(a, relation)?, self.sign(b, relation)?);
        let a_wins = match b_positive {
            Formula::Const(true) => Formula::Const(false),
            _ => {
                let copy = self.builder.copy(&a_positive)?;
                self.provided(copy, &norm, Relation::GREATER)?
            }
        };
        let b_wins = match (&a_positive, &b_positive) {
            (Formula::Const(true), _) | (_, Formula::Const(false)) => b_positive,
            _ => Formula::and([b_positive, Formula::or([a_positive, self.sign(&norm, Relation::LESS)?])]),
        };
        Ok(Formula::or([a_wins, b_wins]))
    }

    /// For the polynomial with these coefficients in the real root of `r` of an odd degree.
    fn odd_root(&mut self, parts: &[Poly], degree: usize, r: &Poly, relation: Relation) -> Result<Formula> {
        let terms: Vec<_> = parts.iter().enumerate().filter(|(_, part)| !part.is_zero()).collect();
        // Odd powers keep the order, so those of two terms can stand for them.
        let (lowest, rest) = match terms[..] {
            [] => return Ok(Formula::Const(relation.holds(Sign::Zero))),
            [(power, only)] => (power, only.clone()),
            [(low, a), (high, b)] => {
                let (b, r) = (self.power(b, degree)?, self.power(r, high - low)?);
                (low, &self.power(a, degree)? + &self.times(&b, &r)?)
            }
            [(_, a), (_, b), (_, c)] if degree == 3 => return self.cube_root([a, b, c], r, relation),
            _ => return Err(Stop::Stuck),
        };
        if lowest == 0 {
            return self.sign(&rest, relation);
        }
        let factor = self.power(r, 2 - lowest % 2)?;
        self.product(&rest, &factor, relation)
    }

    /// For `a + b t + c t^2` with `t^3 = r`. Its norm is its value times the squared size of a complex
    /// conjugate, which is zero just where the three terms are equal.
    fn cube_root(&mut self, [a, b, c]: [&Poly; 3], r: &Poly, relation: Relation) -> Result<Formula> {
        let (a_cubed, b_cubed, c_cubed) = (self.power(a, 3)?, self.power(b, 3)?, self.power(c, 3)?);
        let (second, c_cubed_r) = (self.times(&b_cubed, r)?, self.times(&c_cubed, r)?);
        let (third, ab, cr) = (self.times(&c_cubed_r, r)?, self.times(a, b)?, self.times(c, r)?);
        let norm = &(&(&a_cubed + &second) + &third) - &self.times(&ab, &cr)?.scaled(&3.into());
        let equal = self.sign(&(&a_cubed - &second), Relation::EQUAL)?;
        let equal = self.provided(equal, &(&a_cubed - &third), Relation::EQUAL)?;
        let (then, otherwise) = (self.sign(a, relation)?, self.sign(&norm, relation)?);
        Ok(self.builder.choice(&equal, then, otherwise)?)
    }

    /// The coefficients of a polynomial in `t`, once `t^degree` is replaced by `value`.
    fn reduced(&mut self, parts: &[Poly], degree: usize, value: &Poly) -> Result<Vec<Poly>> {
        let residues = 0..degree.min(parts.len());
        residues.map(|at| self.horner(parts[at..].iter().step_by(degree).rev(), value)).collect()
    }

    /// The polynomial with these coefficients, from the leading one down, at `value`.
    fn horner<'p>(&mut self, mut parts: impl Iterator<Item = &'p Poly>, value: &Poly) -> Result<Poly> {
        let first = parts.next().cloned().unwrap_or_else(|| Poly::zero(value.variables()));
        parts.try_fold(first, |sum, part| Ok(&self.times(&sum, value)? + part))
    }

    fn power(&mut self, base: &Poly, exponent: usize) -> Result<Poly> {
        (1..exponent).try_fold(base.clone(), |power, _| self.times(&power, base))
    }

    fn times(&mut self, a: &Poly, b: &Poly) -> Result<Poly> {
        let products = a.term_count() as f64 * b.term_count() as f64;
        if products > MAX_BYTES || a.total_degree() + b.total_degree() > MAX_DEGREE {
            return Err(Stop::Stuck);
        }
        let bits = (a.coefficient_bits() + b.coefficient_bits()) as f64;
        if products * bits / 8.0 > 10.0 * MAX_BYTES {
            return Err(Stop::Stuck);
        }
        self.builder.charge(0.0, products * (1.0 + bits / 512.0))?;
        Some(a * b).filter(|product| product.bytes() as f64 <= MAX_BYTES).ok_or(Stop::Stuck)
    }
}

/// Whether the relation tells positive from negative.
fn is_order(relation: Relation) -> bool {
    relation != relation.times(Sign::Negative)
}
