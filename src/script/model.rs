//! Checking terms, and the values of terms in the model that a check found.

use rug::Rational;
use rustc_hash::FxHashMap;

use super::value::Value;
use crate::algebra::{MAX_VARIABLES, Sign};
use crate::error::{Error, Result};
use crate::problem::{Options, Relation};
use crate::real::Real;
use crate::syntax::smtlib::{Booleans, Lowered, Operator, Role, Sort, Term, Terms, lower};

/// The ring keeps this much room for auxiliary variables before it takes the Boolean ones.
const SPARE: usize = 128;

/// The circuit of some Boolean terms.
pub(super) fn lowered(terms: &Terms, roots: &[Term]) -> Result<Lowered> {
    let roles: Vec<_> = terms.parts(roots).into_iter().filter_map(|part| terms.role(part)).collect();
    let is_crowded = roles.len() + SPARE > MAX_VARIABLES && !roles.contains(&Role::Bound);
    let booleans = if is_crowded { Booleans::Apart } else { Booleans::InRing };
    lower(terms, roots, &[], booleans).map_err(|fault| fault.error)
}

/// Whether some terms can all be true.
pub(super) enum Satisfiability {
    Sat(Model),
    Unsat,
    /// That may depend on what a quotient by zero is, under a quantifier.
    Open,
}

/// Values that make some terms true. A variable that it lacks is 0 or false.
#[derive(Clone)]
pub(super) struct Model {
    variables: FxHashMap<Term, Value>,
    /// Dividends, each with its quotient by zero.
    by_zero: Vec<(Term, Real)>,
}

impl Model {
    pub fn find(terms: &Terms, roots: &[Term], options: &Options) -> Result<Satisfiability> {
        let lowered = lowered(terms, roots)?;
        let wires = [&lowered.wires[..], &[lowered.definitions]].concat();
        let Some(found) = lowered.conjunction().solve(&wires, options)? else {
            return Ok(Satisfiability::Unsat);
        };
        if !lowered.is_exact(options)? {
            return Ok(Satisfiability::Open);
        }
        let mut variables = FxHashMap::default();
        for (&term, value) in lowered.variables.iter().zip(&found.reals) {
            variables.insert(term, Value::Real(value.clone()));
        }
        for &(variable, term) in &lowered.booleans {
            let truth = match variable < lowered.ring {
                true => found.reals[variable].sign()? == Sign::Positive,
                false => found.truths.contains(&variable),
            };
            variables.insert(term, Value::Bool(truth));
        }
        let by_zero = lowered.by_zero.iter().map(|&(term, at)| (term, found.reals[at].clone())).collect();
        Ok(Satisfiability::Sat(Self { variables, by_zero }))
    }

    pub fn variable(&self, terms: &Terms, variable: Term) -> Value {
        self.variables.get(&variable).cloned().unwrap_or_else(|| match terms.sort(variable) {
            Sort::Bool => Value::Bool(false),
            Sort::Real => Value::Real(Rational::new().into()),
        })
    }

    /// Solves for the term with everything in it fixed. Quotients by zero that were open are fixed from now on.
    pub fn value(&mut self, terms: &mut Terms, term: Term, options: &Options) -> Result<Value> {
        if terms.role(term).is_some() {
            return Ok(self.variable(terms, term));
        }
        let unknown = terms.variable("value", Role::Declared, terms.sort(term), 0);
        let mut facts = vec![equal(terms, unknown, term)];
        for (dividend, value) in &self.by_zero {
            let zero = terms.number(Rational::new(), 0);
            let quotient = terms.apply(Operator::Quotient, &[*dividend, zero], 0);
            let value = Value::Real(value.clone()).term(terms)?;
            facts.push(equal(terms, quotient, value));
        }
        for variable in terms.parts(&facts) {
            if variable != unknown && terms.role(variable) == Some(Role::Declared) {
                let value = self.variable(terms, variable).term(terms)?;
                facts.push(equal(terms, variable, value));
            }
        }
        let options = Options { limits: options.limits.clone(), ..Options::default() };
        let found = match Self::find(terms, &facts, &options)? {
            Satisfiability::Sat(found) => found,
            Satisfiability::Unsat => return Err(Error::invalid("this is undefined in the model")),
            Satisfiability::Open => {
                return Err(Error::invalid("this may divide by zero what a quantifier varies"));
            }
        };
        let value = found.variable(terms, unknown);
        self.by_zero = found.by_zero;
        Ok(value)
    }
}

fn equal(terms: &mut Terms, a: Term, b: Term) -> Term {
    let operator =
        if terms.sort(a) == Sort::Bool { Operator::Iff } else { Operator::Compare(Relation::EQUAL) };
    terms.apply(operator, &[a, b], 0)
}
