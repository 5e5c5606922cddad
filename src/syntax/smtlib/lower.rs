//! From terms to a circuit of polynomial relations.
//!
//! Quotients, radicals and conditionals are lowered as in every other reader, but for `(/ a 0)`, which is some
//! function of `a`. Each dividend has a variable for that value, and equal dividends have equal values
//! (Ackermann's reduction). That cannot be said of a dividend that a quantifier varies: see [`guards`](super::guards).
//!
//! A `root-obj`, or a term with too many cases, takes an auxiliary variable. Its definition has a solution
//! whatever the other variables are, and only one that matters, so `exists` may stand under a negation.

use std::sync::Arc;

use rug::Rational;
use rustc_hash::FxHashMap;

use super::guards::weaken;
use super::relations::Relations;
use super::sexpr::{Fault, Reading};
use super::terms::{Node, Operator, Role, Sort, Term, Terms};
use crate::algebra::{MAX_VARIABLES, Poly};
use crate::control::Watch;
use crate::error::{Error, Result};
use crate::problem::{Builder, Circuit, Fraction, Options, Quantifier, Relation, Wire, check_variable_count};
use crate::real::{Fibre, NothingKnown, Point, Prepared, between};
use crate::rewrite::Term as RealTerm;
use crate::solve::Conjunction;

/// The most cases that a term keeps. Quotients and radicals raise the degree, so with those it keeps fewer.
const MAX_CASES: usize = 256;
const MAX_CASES_WITH_POLES: usize = 8;

/// The most symbols that a term keeps. Those of two terms fit into [`SPARE`] variables.
const MAX_SYMBOLS: usize = 28;
const SPARE: usize = 64;
const MAX_DEPTH: usize = 400;

/// The steps that finding a `root-obj` may take.
const EFFORT: f64 = 2e6;

/// A real term, with upper bounds on what lowering it will take.
#[derive(Clone)]
struct Weighed {
    term: RealTerm,
    cases: usize,
    symbols: usize,
    has_pole: bool,
}

impl From<RealTerm> for Weighed {
    fn from(term: RealTerm) -> Self {
        Self { term, cases: 1, symbols: 0, has_pole: false }
    }
}

impl Weighed {
    /// For a `term` that is made of this one and another.
    fn joined(&self, other: &Self, term: RealTerm) -> Self {
        let has_pole = self.has_pole || other.has_pole;
        Self { term, cases: self.cases * other.cases, symbols: self.symbols + other.symbols, has_pole }
    }
}

/// What a term of the script has become.
#[derive(Clone, Default)]
struct Value {
    /// It has one of these two, as its sort is.
    real: Option<Weighed>,
    wire: Option<Wire>,
    /// The bound variables that are free in it.
    open: Vec<usize>,
    /// Auxiliary variables that depend on those, and their definitions.
    local: Vec<(usize, Wire)>,
}

/// A dividend whose divisor may be zero.
struct Dividend {
    term: Term,
    value: RealTerm,
    /// The variable for its quotient by zero.
    variable: usize,
    /// Whether a quantifier varies it. The variable then only marks the relations that are open.
    is_open: bool,
}

/// Some Boolean terms as a circuit.
pub(crate) struct Lowered {
    pub circuit: Circuit,
    /// One for each root.
    pub wires: Vec<Wire>,
    /// Of the auxiliary variables that are not bound in the circuit.
    pub definitions: Wire,
    /// The script's variables, in their order. Auxiliary ones follow them, up to `count`.
    pub variables: Vec<Term>,
    pub count: usize,
    /// The ring of the polynomials. It may have room to spare, or lack the Boolean variables, which then
    /// come after it.
    pub ring: usize,
    pub booleans: Vec<(usize, Term)>,
    /// The auxiliary variables that stand in `definitions`.
    pub auxiliary: Vec<usize>,
    /// Each dividend, with the variable for its quotient by zero.
    pub by_zero: Vec<(Term, usize)>,
    /// The first dividend that a quantifier varies and that may be divided by zero. The wires may then be weaker
    /// than the roots, unless one of these formulae cannot be true.
    pub open_quotient: Option<(Term, Vec<Wire>)>,
    pub inputs: Vec<Fraction>,
}

impl Lowered {
    /// The circuit as a question for the engine.
    pub fn conjunction(&self) -> Conjunction<'_> {
        let is_apart = self.booleans.iter().any(|&(variable, _)| variable >= self.ring);
        Conjunction {
            circuit: &self.circuit,
            variables: self.count,
            before_booleans: is_apart.then_some(self.ring),
        }
    }

    /// Whether the conjunction of the wires is shown to be that of the roots, whatever a quotient by zero is.
    pub fn is_exact(&self, options: &Options) -> Result<bool> {
        let Some((_, gaps)) = &self.open_quotient else { return Ok(true) };
        for &gap in gaps {
            if self.conjunction().solve(&[gap], options)?.is_none() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Where the Boolean variables go.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Booleans {
    InRing,
    Apart,
}

struct Lowering<'a> {
    terms: &'a Terms,
    relations: Relations<'a>,
    /// The number of each of the script's variables. Those in the ring are the first `own`.
    numbers: FxHashMap<Term, usize>,
    own: usize,
    values: FxHashMap<Term, Value>,
    dividends: Vec<Dividend>,
    /// The auxiliary variables that no quantifier varies, and what holds of them.
    auxiliary: Vec<usize>,
    definitions: Vec<Wire>,
}

/// Lowers the Boolean `roots`. The variables and relations among the `others` are noted too.
pub(crate) fn lower(terms: &Terms, roots: &[Term], others: &[Term], booleans: Booleans) -> Reading<Lowered> {
    let parts = terms.parts(&[roots, others].concat());
    let mut variables: Vec<_> = parts
        .iter()
        .copied()
        .filter(|&part| matches!(terms.role(part), Some(Role::Declared | Role::Bound)))
        .collect();
    variables.sort_by_key(|&variable| terms.role(variable) == Some(Role::Bound));
    let apart: Vec<_> = variables
        .extract_if(.., |&mut variable| booleans == Booleans::Apart && terms.sort(variable) == Sort::Bool)
        .collect();
    if let Some(&extra) = variables.get(MAX_VARIABLES) {
        check_variable_count(variables.len()).map_err(|error| Fault { at: terms.at(extra), error })?;
    }
    // How many auxiliary variables there are shows only on the way.
    let mut room = variables.len();
    loop {
        let mut is_short = false;
        let outcome = Builder::with_spare(room, |builder| {
            let mut lowering = Lowering::new(terms, &variables, &apart, builder);
            let wires = lowering.run(&parts, roots);
            is_short = lowering.relations.is_short_of_room();
            Ok(wires.map(|wires| lowering.finish(wires, &variables)))
        });
        if !is_short || room == MAX_VARIABLES {
            return outcome.map_err(|error| Fault { at: 0, error })?;
        }
        let more = (room + 3 * (room - variables.len()) + 2).min(MAX_VARIABLES - SPARE);
        room = more.max(room + 2).min(MAX_VARIABLES);
    }
}

impl<'a> Lowering<'a> {
    fn new(terms: &'a Terms, variables: &[Term], apart: &[Term], builder: &'a mut Builder) -> Self {
        let after_ring = apart.iter().copied().zip(builder.variables()..);
        Self {
            terms,
            numbers: variables.iter().copied().zip(0..).chain(after_ring).collect(),
            own: variables.len(),
            relations: Relations::new(builder, variables.len()),
            values: FxHashMap::default(),
            dividends: Vec::new(),
            auxiliary: Vec::new(),
            definitions: Vec::new(),
        }
    }

    /// Lowers the `parts` in their order, and gives the wires of the `roots` among them.
    fn run(&mut self, parts: &[Term], roots: &[Term]) -> Reading<Vec<Wire>> {
        let terms = self.terms;
        let mut uses = FxHashMap::<Term, usize>::default();
        for &used in parts.iter().flat_map(|&part| terms.arguments(part)).chain(roots) {
            *uses.entry(used).or_default() += 1;
        }
        for &part in parts {
            let value = self.value(part).map_err(|error| Fault { at: terms.at(part), error })?;
            self.values.insert(part, value);
            // A long chain of sums would otherwise keep every partial sum.
            for argument in terms.arguments(part) {
                if *uses.entry(*argument).and_modify(|left| *left -= 1).or_default() == 0 {
                    self.values.remove(argument);
                }
            }
        }
        let mut wires = Vec::new();
        for &root in roots {
            let Value { wire, open, .. } = &self.values[&root];
            if !open.is_empty() {
                let message = "a named term here has a variable outside its quantifier";
                return Err(Fault::new(terms.at(root), message));
            }
            wires.extend(wire);
        }
        Ok(wires)
    }

    fn finish(self, mut wires: Vec<Wire>, variables: &[Term]) -> Lowered {
        let Relations { builder, mut circuit, count, inputs, .. } = self.relations;
        let (open, closed): (Vec<_>, Vec<_>) = self.dividends.iter().partition(|dividend| dividend.is_open);
        wires.push(circuit.and(self.definitions));
        let open_quotient = open.first().map(|first| {
            let marks: Vec<_> = open.iter().map(|dividend| dividend.variable).collect();
            (first.term, weaken(&mut circuit, &mut wires, &marks))
        });
        let booleans = self.numbers.iter().filter(|&(&term, _)| self.terms.sort(term) == Sort::Bool);
        let mut booleans: Vec<_> = booleans.map(|(&term, &number)| (number, term)).collect();
        booleans.sort_unstable();
        Lowered {
            circuit,
            definitions: wires.pop().unwrap_or(Wire::TRUE),
            wires,
            variables: variables.into(),
            count,
            ring: builder.variables(),
            booleans,
            auxiliary: self.auxiliary,
            by_zero: closed.iter().map(|dividend| (dividend.term, dividend.variable)).collect(),
            open_quotient,
            inputs,
        }
    }

    fn value(&mut self, term: Term) -> Result<Value> {
        let mut value = Value::default();
        let (operator, arguments) = match self.terms.node(term) {
            Node::Number(number) => {
                value.real = Some(RealTerm::constant(self.relations.builder, number)?.into());
                return Ok(value);
            }
            Node::Variable(_, role, _) => return self.variable(term, *role),
            Node::Apply(operator, arguments) => (*operator, arguments),
        };
        let values: Vec<_> = arguments.iter().map(|argument| &self.values[argument]).collect();
        value.open = union(values.iter().map(|value| &value.open));
        value.local = union(values.iter().map(|value| &value.local));
        let wires: Vec<_> = values.iter().filter_map(|value| value.wire).collect();
        let reals: Vec<_> = values.iter().filter_map(|value| value.real.clone()).collect();
        let circuit = &mut self.relations.circuit;
        value.wire = Some(match (operator, &wires[..]) {
            (Operator::Not, _) => !wires[0],
            (Operator::And, _) => circuit.and(wires),
            (Operator::Or, _) => circuit.or(wires),
            (Operator::Iff, &[a, b]) => circuit.choice(a, b, !b),
            (Operator::Ite, &[condition, then, otherwise]) => circuit.choice(condition, then, otherwise),
            (Operator::Quantified(quantifier), &[.., body]) => {
                let bound: Vec<_> =
                    arguments[..arguments.len() - 1].iter().map(|at| self.numbers[at]).collect();
                value.open.retain(|variable| !bound.contains(variable));
                circuit.quantified(quantifier, bound, body)
            }
            (Operator::Compare(relation), _) => {
                let (wire, mut inputs) = self.relations.lowered(&reals[0].term, relation, &reals[1].term)?;
                inputs.retain(|input| input.numerator.support().all(|variable| variable < self.own));
                self.relations.inputs.append(&mut inputs);
                let (bound, definitions): (Vec<_>, Vec<_>) = value.local.drain(..).unzip();
                let body = self.relations.circuit.and(definitions.into_iter().chain([wire]));
                self.relations.circuit.quantified(Quantifier::Exists, bound, body)
            }
            _ => {
                let real = match operator {
                    Operator::Ite => self.conditional(wires[0], &reals[0], &reals[1])?,
                    Operator::Quotient => self.quotient(arguments[0], &reals[0], &reals[1])?,
                    Operator::Power => self.power(&reals[0], &reals[1].term)?,
                    Operator::Root(ordinal) => {
                        self.root(&reals[0].term, &reals[1].term, ordinal, &mut value)?
                    }
                    Operator::Negate => {
                        Weighed { term: reals[0].term.negate(self.relations.builder)?, ..reals[0] }
                    }
                    Operator::Sum => self.sum(reals, &mut value)?,
                    _ => self.product(&reals, &mut value)?,
                };
                value.real = Some(self.bounded(real, &mut value)?);
                return Ok(value);
            }
        });
        Ok(value)
    }

    fn variable(&mut self, term: Term, role: Role) -> Result<Value> {
        let number = match role {
            Role::Declared | Role::Bound => self.numbers[&term],
            Role::Root => self.relations.fresh()?,
            Role::Parameter => {
                return Err(Error::invalid("a named term has this parameter outside its function"));
            }
        };
        let mut value = Value::default();
        if role == Role::Bound {
            value.open.push(number);
        }
        if self.terms.sort(term) == Sort::Real {
            value.real = Some(self.relations.variable(number)?.into());
        } else {
            value.wire = Some(self.relations.circuit.boolean(number));
            if number < self.own {
                self.relations.inputs.push(self.relations.builder.variable(number)?);
            }
        }
        Ok(value)
    }

    /// Records that `owner` needs this auxiliary variable.
    fn define(&mut self, variable: usize, definition: Wire, owner: &mut Value) {
        if owner.open.is_empty() {
            self.auxiliary.push(variable);
            self.definitions.push(definition);
        } else {
            owner.local.push((variable, definition));
        }
    }

    /// The same term, or if that has grown too large, a variable for it.
    fn bounded(&mut self, real: Weighed, owner: &mut Value) -> Result<Weighed> {
        let most = if real.has_pole { MAX_CASES_WITH_POLES } else { MAX_CASES };
        if real.cases <= most && real.symbols <= MAX_SYMBOLS && real.term.depth() <= MAX_DEPTH {
            return Ok(real);
        }
        let variable = self.relations.fresh()?;
        let name = self.relations.variable(variable)?;
        let is_defined = self.relations.compare(&real.term, Relation::EQUAL, &real.term)?;
        let is_equal = self.relations.compare(&name, Relation::EQUAL, &real.term)?;
        let definition = self.relations.circuit.or([!is_defined, is_equal]);
        self.define(variable, definition, owner);
        let undefined = RealTerm::undefined(self.relations.builder)?;
        let term = self.relations.choice(is_defined, name, undefined)?;
        Ok(if is_defined == Wire::TRUE {
            term.into()
        } else {
            Weighed { cases: 2, symbols: 2, ..term.into() }
        })
    }

    fn sum(&mut self, summands: Vec<Weighed>, owner: &mut Value) -> Result<Weighed> {
        let (polynomials, others): (Vec<_>, Vec<_>) =
            summands.into_iter().partition(|real| real.term.depth() == 0);
        let polynomials = polynomials.into_iter().map(|real| real.term);
        let mut sum = Weighed::from(RealTerm::sum(self.relations.builder, polynomials)?);
        for other in others {
            let term = RealTerm::sum(self.relations.builder, [sum.term.clone(), other.term.clone()])?;
            sum = self.bounded(sum.joined(&other, term), owner)?;
        }
        Ok(sum)
    }

    fn product(&mut self, factors: &[Weighed], owner: &mut Value) -> Result<Weighed> {
        let mut product = factors[0].clone();
        for factor in &factors[1..] {
            let term = product.term.multiply(self.relations.builder, &factor.term)?;
            product = self.bounded(product.joined(factor, term), owner)?;
        }
        Ok(product)
    }

    fn conditional(&mut self, condition: Wire, then: &Weighed, otherwise: &Weighed) -> Result<Weighed> {
        let term = self.relations.choice(condition, then.term.clone(), otherwise.term.clone())?;
        let both = then.joined(otherwise, term);
        Ok(Weighed { cases: then.cases + otherwise.cases, symbols: both.symbols + 1, ..both })
    }

    /// `written` is the dividend as the script has it.
    fn quotient(&mut self, written: Term, dividend: &Weighed, divisor: &Weighed) -> Result<Weighed> {
        let mut quotient =
            dividend.joined(divisor, dividend.term.divide(self.relations.builder, &divisor.term)?);
        if divisor.term.as_constant().is_some_and(|divisor| !divisor.is_zero()) {
            return Ok(quotient);
        }
        quotient.symbols += 1;
        quotient.has_pole = true;
        let zero = RealTerm::constant(self.relations.builder, 0)?;
        let is_zero = self.relations.compare(&divisor.term, Relation::EQUAL, &zero)?;
        if is_zero == Wire::FALSE {
            return Ok(quotient);
        }
        let variable = self.by_zero(written, &dividend.term)?;
        let parts =
            [self.relations.variable(variable)?, dividend.term.zero_where_defined(self.relations.builder)?];
        let by_zero = RealTerm::sum(self.relations.builder, parts)?;
        self.conditional(is_zero, &by_zero.into(), &quotient)
    }

    /// The variable for the quotient of a dividend by zero.
    fn by_zero(&mut self, term: Term, value: &RealTerm) -> Result<usize> {
        if let Some(known) = self.dividends.iter().find(|known| known.term == term) {
            return Ok(known.variable);
        }
        let variable = self.relations.fresh()?;
        let is_open = !self.values[&term].open.is_empty();
        if !is_open {
            let own = self.relations.variable(variable)?;
            for earlier in self.dividends.iter().filter(|earlier| !earlier.is_open) {
                let other = self.relations.variable(earlier.variable)?;
                let premise = self.relations.compare(value, Relation::EQUAL, &earlier.value)?;
                let conclusion = self.relations.compare(&own, Relation::EQUAL, &other)?;
                self.definitions.push(self.relations.circuit.or([!premise, conclusion]));
            }
            self.auxiliary.push(variable);
        }
        self.dividends.push(Dividend { term, value: value.clone(), variable, is_open });
        Ok(variable)
    }

    /// Undefined at a negative power of zero, and at an even root of a negative number.
    fn power(&mut self, base: &Weighed, exponent: &RealTerm) -> Result<Weighed> {
        if let Some((condition, then, otherwise)) = exponent.as_choice() {
            let (then, otherwise) = (self.power(base, then)?, self.power(base, otherwise)?);
            let term = RealTerm::choice(
                self.relations.builder,
                condition.clone(),
                then.term.clone(),
                otherwise.term.clone(),
            )?;
            let both = then.joined(&otherwise, term);
            return Ok(Weighed { cases: then.cases + otherwise.cases, symbols: both.symbols + 1, ..both });
        }
        let exponent = exponent.as_constant();
        let exponent = exponent
            .ok_or_else(|| Error::invalid("a variable exponent is not polynomial; write a number"))?;
        let mut power = Weighed { term: base.term.power(self.relations.builder, &exponent)?, ..*base };
        if power.term.depth() > 0 && (exponent < 0 || !exponent.is_integer()) {
            // A root of degree n is at most log n roots of prime degree, and each doubles the relations.
            let radicals = exponent.denom().significant_bits() as usize - 1;
            power.symbols += radicals + 1;
            power.cases <<= radicals;
            power.has_pole = true;
        }
        Ok(power)
    }

    fn root(&mut self, x: &RealTerm, poly: &RealTerm, ordinal: u32, owner: &mut Value) -> Result<Weighed> {
        let variable = x.variables()[0];
        let poly =
            poly.as_polynomial().map(|poly| &poly.numerator).filter(|poly| poly.support().eq([variable]));
        let poly = poly.ok_or_else(|| Error::invalid("`root-obj` takes a polynomial in x alone"))?;
        let isolated =
            Watch::unlimited().trial(EFFORT, |watch| isolate(poly.renamed(1, |_| 0), ordinal, watch))?;
        let ends = isolated.ok_or_else(|| Error::too_large("this `root-obj` is too large"))?;
        let [lower, upper] = ends.map(|end| Poly::with_root(poly.variables(), variable, &end));
        let circuit = &mut self.relations.circuit;
        let parts = [
            circuit.atom(poly.clone(), Relation::EQUAL),
            circuit.atom(lower, Relation::GREATER),
            circuit.atom(upper, Relation::LESS),
        ];
        let definition = circuit.and(parts);
        self.define(variable, definition, owner);
        Ok(x.clone().into())
    }
}

/// Numbers between which lies this root, and no other, of a polynomial in one variable.
fn isolate(poly: Poly, ordinal: u32, watch: &Watch) -> Result<[Rational; 2]> {
    let missing = || Error::invalid(format!("this polynomial has no real root number {ordinal}"));
    let fibre = Fibre::over(&Arc::new(Prepared::new(poly)), &Point::ORIGIN, &NothingKnown, watch)?;
    let fibre = fibre.filter(|fibre| ordinal as usize <= fibre.len()).ok_or_else(missing)?;
    let root = |ordinal: u32| fibre.roots().nth(ordinal.checked_sub(1)? as usize);
    let after =
        |ordinal| between(root(ordinal), root(ordinal + 1), watch)?.given_rational().ok_or_else(missing);
    Ok([after(ordinal - 1)?, after(ordinal)?])
}

fn union<'a, T: Copy + Ord + 'a>(sets: impl Iterator<Item = &'a Vec<T>>) -> Vec<T> {
    let mut all: Vec<_> = sets.flatten().copied().collect();
    all.sort_unstable();
    all.dedup();
    all
}
