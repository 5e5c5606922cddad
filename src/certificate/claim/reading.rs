//! The formula of a claim, by the table in `docs/certificate-format.md`.
//!
//! This is not the engine's lowering, which is free to simplify. A checker must arrive at the very same formula.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::certificate::proof::Formulas;
use crate::control::{Watch, with_stack};
use crate::error::{Error, Result};
use crate::problem::{Builder, Fraction, Quantifier, Relation, Wire};
use crate::syntax::smtlib::{Node, Operator, Role, Sort, Stack, Term, Terms, parse};

pub(crate) struct Reading {
    pub formulas: Formulas,
    /// The conjunction of the assertions.
    pub whole: Wire,
    /// Of the declared and bound variables, by their numbers.
    pub names: Vec<(String, Role)>,
    pub has_quotient_variables: bool,
}

/// A real term.
enum Cases {
    Plain(Fraction),
    Choice(Wire, Rc<Self>, Rc<Self>),
}

struct Reader<'a> {
    terms: &'a Terms,
    builder: Builder,
    formulas: Formulas,
    names: Vec<(String, Role)>,
    numbers: FxHashMap<Term, usize>,
    truths: FxHashMap<Term, Wire>,
    reals: FxHashMap<Term, Rc<Cases>>,
    /// The dividend and divisor of each new variable.
    quotients: IndexMap<[Fraction; 2], Fraction, FxBuildHasher>,
    /// The number of the first of those.
    first_quotient: usize,
}

fn beyond() -> Error {
    Error::invalid("a certificate cannot state this script as it stands")
}

/// Fails with [`ErrorKind::Invalid`](crate::ErrorKind::Invalid) where a checker would not read the script.
pub(crate) fn read(script: &str, watch: &Watch) -> Result<Reading> {
    let mut stack = Stack::default();
    let mut builder = Builder::new(0)?;
    for command in &parse(script).map_err(|fault| fault.error)? {
        let first = stack.terms.end();
        stack.execute(command, &mut builder).map_err(|fault| fault.error)?;
        let new = || stack.terms.all().filter(|&term| term >= first);
        let is_parameter = |term| stack.terms.role(term) == Some(Role::Parameter);
        if matches!(command.call(), Some(("define-fun", _)))
            && new().any(is_parameter)
            && new().any(|term| may_divide_by_zero(&stack.terms, term))
        {
            return Err(beyond());
        }
    }
    let terms = &stack.terms;
    let is_variable = |term: &Term| matches!(terms.role(*term), Some(Role::Declared | Role::Bound));
    let first_quotient = terms.all().filter(is_variable).count();
    let ring = first_quotient + terms.all().filter(|&term| may_divide_by_zero(terms, term)).count();
    let mut reader = Reader {
        terms,
        builder: Builder::new(ring)?,
        formulas: Formulas::new(ring),
        names: Vec::new(),
        numbers: FxHashMap::default(),
        truths: FxHashMap::default(),
        reals: FxHashMap::default(),
        quotients: IndexMap::default(),
        first_quotient,
    };
    for term in terms.all() {
        watch.check()?;
        reader.term(term)?;
    }
    let assertions = stack.assertions.iter().map(|assertion| reader.truths.get(&assertion.term).copied());
    let mut parts = assertions.collect::<Option<Vec<_>>>().ok_or_else(beyond)?;
    parts.extend(reader.conditions_on_quotients()?);
    Ok(Reading {
        whole: reader.formulas.and(parts),
        formulas: reader.formulas,
        names: reader.names,
        has_quotient_variables: !reader.quotients.is_empty(),
    })
}

fn may_divide_by_zero(terms: &Terms, term: Term) -> bool {
    matches!(terms.node(term), Node::Apply(Operator::Quotient, operands)
        if terms.as_number(operands[1]).is_none_or(|divisor| divisor.is_zero()))
}

impl Reader<'_> {
    /// Gives the term its value, unless it is part of a definition and has a parameter.
    fn term(&mut self, term: Term) -> Result<()> {
        match self.terms.node(term) {
            Node::Number(value) => {
                let value = self.builder.constant(value.clone())?;
                self.reals.insert(term, Rc::new(Cases::Plain(value)));
            }
            Node::Variable(_, Role::Parameter, _) => {}
            Node::Variable(_, Role::Root, _) => return Err(beyond()),
            Node::Variable(name, role, _) => {
                let number = self.names.len();
                self.names.push((name.clone(), *role));
                self.numbers.insert(term, number);
                if self.terms.sort(term) == Sort::Bool {
                    self.truths.insert(term, self.formulas.boolean(number));
                } else {
                    self.reals.insert(term, Rc::new(Cases::Plain(self.builder.variable(number)?)));
                }
            }
            Node::Apply(operator, arguments) => {
                let truths: Vec<_> = arguments.iter().filter_map(|at| self.truths.get(at).copied()).collect();
                let reals: Vec<_> = arguments.iter().filter_map(|at| self.reals.get(at).cloned()).collect();
                if truths.len() + reals.len() < arguments.len() {
                    return Ok(());
                }
                if self.terms.sort(term) == Sort::Bool {
                    let truth = self.truth(*operator, arguments, &truths, &reals)?;
                    self.truths.insert(term, truth);
                } else {
                    let real = self.real(*operator, &truths, reals)?;
                    self.reals.insert(term, real);
                }
            }
        }
        Ok(())
    }

    fn truth(
        &mut self,
        operator: Operator,
        arguments: &[Term],
        truths: &[Wire],
        reals: &[Rc<Cases>],
    ) -> Result<Wire> {
        Ok(match (operator, truths, reals) {
            (Operator::Not, &[part], _) => !part,
            (Operator::And, ..) => self.formulas.and(truths.iter().copied()),
            (Operator::Or, ..) => self.formulas.or(truths.iter().copied()),
            (Operator::Iff, &[a, b], _) => self.formulas.choice(a, b, !b),
            (Operator::Ite, &[condition, then, otherwise], _) => {
                self.formulas.choice(condition, then, otherwise)
            }
            (Operator::Compare(relation), _, [a, b]) => {
                let difference = self.combine(a, b, &mut |reader, a, b| reader.builder.subtract(a, b))?;
                self.compare(&difference, relation)
            }
            (Operator::Quantified(quantifier), &[.., body], _) => {
                let is_dual = quantifier == Quantifier::Forall;
                let bound = arguments[..arguments.len() - 1].iter().map(|variable| self.numbers[variable]);
                self.formulas.exists(bound, body.negated_if(is_dual)).negated_if(is_dual)
            }
            _ => return Err(beyond()),
        })
    }

    fn compare(&mut self, difference: &Cases, relation: Relation) -> Wire {
        match difference {
            Cases::Plain(value) => self.formulas.atom((*value.numerator).clone(), relation),
            Cases::Choice(condition, then, otherwise) => with_stack(|| {
                let then = self.compare(then, relation);
                let otherwise = self.compare(otherwise, relation);
                self.formulas.choice(*condition, then, otherwise)
            }),
        }
    }

    fn real(&mut self, operator: Operator, truths: &[Wire], mut reals: Vec<Rc<Cases>>) -> Result<Rc<Cases>> {
        if operator == Operator::Negate {
            reals.insert(0, Rc::new(Cases::Plain(self.builder.constant(0.into())?)));
        }
        let mut operation: fn(&mut Self, &Fraction, &Fraction) -> Result<Fraction> = match (operator, truths)
        {
            (Operator::Ite, &[condition]) => {
                return Ok(Rc::new(Cases::Choice(condition, reals[0].clone(), reals[1].clone())));
            }
            (Operator::Sum, _) if reals.iter().all(|real| matches!(**real, Cases::Plain(_))) => {
                return self.long_sum(&reals);
            }
            (Operator::Sum, _) => |reader, a, b| reader.builder.add(a, b),
            (Operator::Negate, _) => |reader, a, b| reader.builder.subtract(a, b),
            (Operator::Product, _) => |reader, a, b| reader.builder.multiply(a, b),
            (Operator::Quotient, _) => Self::quotient,
            _ => return Err(beyond()),
        };
        let mut result = reals[0].clone();
        for next in &reals[1..] {
            result = self.combine(&result, next, &mut operation)?;
        }
        Ok(result)
    }

    fn long_sum(&mut self, reals: &[Rc<Cases>]) -> Result<Rc<Cases>> {
        let mut parts = Vec::new();
        for real in reals {
            if let Cases::Plain(value) = &**real {
                self.builder.accumulate(&mut parts, value.clone())?;
            }
        }
        Ok(Rc::new(Cases::Plain(self.builder.total(parts)?)))
    }

    /// Applies the operation in each case of `a`, and within that in each case of `b`.
    fn combine(
        &mut self,
        a: &Cases,
        b: &Cases,
        operation: &mut impl FnMut(&mut Self, &Fraction, &Fraction) -> Result<Fraction>,
    ) -> Result<Rc<Cases>> {
        let (condition, [first, second]) = match (a, b) {
            (Cases::Plain(a), Cases::Plain(b)) => return Ok(Rc::new(Cases::Plain(operation(self, a, b)?))),
            (Cases::Choice(condition, then, otherwise), _) => (condition, [(&**then, b), (otherwise, b)]),
            (_, Cases::Choice(condition, then, otherwise)) => (condition, [(a, &**then), (a, otherwise)]),
        };
        self.builder.charge(256.0, 10.0)?;
        let then = with_stack(|| self.combine(first.0, first.1, operation))?;
        let otherwise = with_stack(|| self.combine(second.0, second.1, operation))?;
        Ok(Rc::new(Cases::Choice(*condition, then, otherwise)))
    }

    fn quotient(&mut self, dividend: &Fraction, divisor: &Fraction) -> Result<Fraction> {
        if let Some(constant) = divisor.as_constant().filter(|constant| !constant.is_zero()) {
            let inverse = self.builder.constant(constant.recip())?;
            return self.builder.multiply(dividend, &inverse);
        }
        let key = [dividend.clone(), divisor.clone()];
        if let Some(known) = self.quotients.get(&key) {
            return Ok(known.clone());
        }
        let is_bound =
            |variable: usize| self.names.get(variable).is_some_and(|(_, role)| *role == Role::Bound);
        let number = self.first_quotient + self.quotients.len();
        if key.iter().any(|operand| operand.numerator.support().any(is_bound)) || number == self.formulas.ring
        {
            return Err(beyond());
        }
        let variable = self.builder.variable(number)?;
        self.quotients.insert(key, variable.clone());
        Ok(variable)
    }

    /// That each new variable is its quotient, and that quotients by zero are a function of their dividends.
    fn conditions_on_quotients(&mut self) -> Result<Vec<Wire>> {
        let zero = self.builder.constant(0.into())?;
        let quotients = self.quotients.clone();
        let mut conditions = Vec::new();
        for (at, ([a, b], q)) in quotients.iter().enumerate() {
            let by_zero = self.equal(b, &zero)?;
            let product = self.builder.multiply(q, b)?;
            let is_quotient = self.equal(&product, a)?;
            conditions.push(self.formulas.or([by_zero, is_quotient]));
            for ([other_a, other_b], other_q) in &quotients[..at] {
                let parts = [
                    !by_zero,
                    !self.equal(other_b, &zero)?,
                    !self.equal(a, other_a)?,
                    self.equal(q, other_q)?,
                ];
                conditions.push(self.formulas.or(parts));
            }
        }
        Ok(conditions)
    }

    fn equal(&mut self, a: &Fraction, b: &Fraction) -> Result<Wire> {
        let difference = self.builder.subtract(a, b)?;
        Ok(self.compare(&Cases::Plain(difference), Relation::EQUAL))
    }
}
