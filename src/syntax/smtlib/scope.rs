//! What names mean, and reading a term with them.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::super::source::{BAD_ENCODING, decimal, quoted};
use super::sexpr::{Fault, Reading, Sexpr};
use super::terms::{Operator, Role, Sort, Term, Terms};
use crate::control::with_stack;
use crate::error::Error;
use crate::problem::{Builder, Quantifier, Relation};

const UNUSABLE: &str = " cannot be used: ";

/// Sorts have names of their own, apart from those of terms.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Name {
    Term(String),
    Sort(String),
}

#[derive(Clone)]
pub(super) enum Meaning {
    /// The parameters, of which a constant has none, and the body.
    Function(Vec<Term>, Term),
    /// How many parameters it has, and what it stands for.
    Sort(usize, Alias),
    /// A script may declare anything that it does not use.
    Unusable(Error),
}

#[derive(Clone, Copy)]
pub(super) enum Alias {
    Fixed(Sort),
    Parameter(usize),
}

pub(super) type Globals = IndexMap<Name, Meaning, FxBuildHasher>;

/// Reads the terms of one command.
pub(super) struct Scope<'s, 'a> {
    pub terms: &'s mut Terms,
    pub globals: &'s mut Globals,
    pub builder: &'s mut Builder,
    /// Each name's bindings, innermost last.
    locals: FxHashMap<&'a str, Vec<Term>>,
    /// By their text, so that a number that is written twice takes one variable.
    roots: FxHashMap<&'a str, Term>,
}

pub(super) fn name<'a>(name: &Sexpr<'a>) -> Reading<&'a str> {
    match name.symbol() {
        Some(symbol) if symbol.contains(char::REPLACEMENT_CHARACTER) => Err(name.unsupported(BAD_ENCODING)),
        Some(symbol) if !symbol.is_empty() => Ok(symbol),
        Some(_) => Err(name.unsupported("expected a name")),
        None => Err(name.fault("expected a name")),
    }
}

/// A list such as `((x Real) (y Real))`.
fn pairs<'e, 'a>(list: &'e Sexpr<'a>) -> Reading<Vec<(&'e Sexpr<'a>, &'e Sexpr<'a>)>> {
    let pair =
        |item: &'e Sexpr<'a>| if let Some([name, value]) = item.list() { Some((name, value)) } else { None };
    let pairs = list.list().and_then(|items| items.iter().map(pair).collect());
    pairs.ok_or_else(|| list.fault("expected a list of pairs, such as ((x Real))"))
}

/// The word that best names something such as `(_ BitVec 8)`.
fn first_word<'a>(expression: &Sexpr<'a>) -> String {
    let inner = || expression.list()?.iter().filter_map(Sexpr::symbol).find(|&word| word != "_");
    quoted(expression.symbol().or_else(inner).unwrap_or("()"))
}

fn is_number(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_digit())
        && word.chars().all(|next| next.is_ascii_digit() || next == '.')
}

/// Whether the word may be a constant that needs no declaration, such as `#b01`, `"text"` or `real.pi`.
fn is_of_another_theory(word: &str) -> bool {
    ["#", "\"", "round", "real.", "re.", "set.", "seq.", "sep.", "bag.", "tuple."]
        .iter()
        .any(|start| word.starts_with(start))
        || ["RNE", "RNA", "RTP", "RTN", "RTZ", "pi", "euler"].contains(&word)
}

impl<'s, 'a> Scope<'s, 'a> {
    pub fn new(terms: &'s mut Terms, globals: &'s mut Globals, builder: &'s mut Builder) -> Self {
        Self { terms, globals, builder, locals: FxHashMap::default(), roots: FxHashMap::default() }
    }

    pub fn define(&mut self, symbol: &Sexpr<'a>, kind: fn(String) -> Name, meaning: Meaning) -> Reading<()> {
        let key = kind(name(symbol)?.into());
        if self.globals.contains_key(&key) {
            return Err(symbol.fault(format!("{} is declared twice", first_word(symbol))));
        }
        self.globals.insert(key, meaning);
        Ok(())
    }

    /// `parameters` are those of the sort that is being defined.
    pub fn alias(&self, sort: &Sexpr<'_>, parameters: &[Sexpr<'_>]) -> Reading<Alias> {
        let (symbol, arguments) = sort.call().unwrap_or((sort.symbol().unwrap_or_default(), &[]));
        if let Some(at) = parameters.iter().position(|parameter| parameter.symbol() == Some(symbol)) {
            return Ok(Alias::Parameter(at));
        }
        match (symbol, self.globals.get(&Name::Sort(symbol.into()))) {
            ("Real", _) if arguments.is_empty() => Ok(Alias::Fixed(Sort::Real)),
            ("Bool", _) if arguments.is_empty() => Ok(Alias::Fixed(Sort::Bool)),
            (_, Some(Meaning::Sort(count, alias))) if *count == arguments.len() => match *alias {
                Alias::Parameter(at) => with_stack(|| self.alias(&arguments[at], parameters)),
                fixed => Ok(fixed),
            },
            _ => Err(sort.unsupported(format!(
                "the sort {} is not supported; only Real and Bool are",
                first_word(sort)
            ))),
        }
    }

    pub fn sort(&self, sort: &Sexpr<'_>) -> Reading<Sort> {
        match self.alias(sort, &[])? {
            Alias::Fixed(sort) => Ok(sort),
            Alias::Parameter(_) => Err(sort.fault("expected a sort")),
        }
    }

    /// New variables for a list such as `((x Real))`, and `body`, of this sort, read with them.
    pub fn abstraction(
        &mut self,
        binders: &Sexpr<'a>,
        role: Role,
        body: &Sexpr<'a>,
        sort: Sort,
    ) -> Reading<(Vec<Term>, Term)> {
        let mut bindings = Vec::new();
        for (symbol, sort) in pairs(binders)? {
            let (name, sort) = (name(symbol)?, self.sort(sort)?);
            bindings.push((name, self.terms.variable(name, role, sort, symbol.at())));
        }
        self.bind(&bindings);
        let body = self.sorted(body, sort)?;
        self.unbind(&bindings);
        Ok((bindings.into_iter().map(|(_, variable)| variable).collect(), body))
    }

    fn bind(&mut self, bindings: &[(&'a str, Term)]) {
        bindings.iter().for_each(|&(name, value)| self.locals.entry(name).or_default().push(value));
    }

    fn unbind(&mut self, bindings: &[(&'a str, Term)]) {
        for (name, _) in bindings {
            self.locals.entry(name).or_default().pop();
        }
    }

    pub fn sorted(&mut self, expression: &Sexpr<'a>, sort: Sort) -> Reading<Term> {
        let term = self.term(expression)?;
        if self.terms.sort(term) == sort {
            return Ok(term);
        }
        Err(expression.fault(format!("expected a term of sort {sort:?}")))
    }

    pub fn term(&mut self, mut expression: &Sexpr<'a>) -> Reading<Term> {
        let mut bindings = Vec::new();
        while let Some(("let", [list, body])) = expression.call() {
            let known = bindings.len();
            for (symbol, value) in pairs(list)? {
                bindings.push((name(symbol)?, with_stack(|| self.term(value))?));
            }
            self.bind(&bindings[known..]);
            expression = body;
        }
        let term = match expression {
            Sexpr::Word(_, word) => self.word(expression, word),
            Sexpr::List(_, _, items) => with_stack(|| self.application(expression, items)),
        }?;
        self.unbind(&bindings);
        Ok(term)
    }

    fn word(&mut self, expression: &Sexpr<'a>, word: &str) -> Reading<Term> {
        let at = expression.at();
        if is_number(word) {
            return Ok(self.terms.number(expression.blame(decimal(word))?, at));
        }
        let name = name(expression)?;
        if let Some(&local) = self.locals.get(name).and_then(|values| values.last()) {
            return Ok(local);
        }
        match (name, self.call(expression, name, &[])?, word.strip_prefix('-').filter(|rest| is_number(rest)))
        {
            (_, Some(global), _) => Ok(global),
            ("true", ..) => Ok(self.terms.apply(Operator::And, &[], at)),
            ("false", ..) => Ok(self.terms.apply(Operator::Or, &[], at)),
            (.., Some(digits)) => Ok(self.terms.number(-expression.blame(decimal(digits))?, at)),
            _ if is_of_another_theory(word) => {
                Err(expression.unsupported(format!("the constant {} is not supported", quoted(name))))
            }
            _ => Err(expression.fault(format!("{} is not a declared constant", quoted(name)))),
        }
    }

    /// `None` if the script has not declared the name.
    fn call(&mut self, expression: &Sexpr<'a>, name: &str, arguments: &[Sexpr<'a>]) -> Reading<Option<Term>> {
        match self.globals.get(&Name::Term(name.into())).cloned() {
            Some(Meaning::Function(parameters, body)) if parameters.len() == arguments.len() => {
                let mut values = Vec::new();
                for (&parameter, argument) in parameters.iter().zip(arguments) {
                    values.push(self.sorted(argument, self.terms.sort(parameter))?);
                }
                expression.blame(self.terms.instantiate(body, &parameters, &values, self.builder)).map(Some)
            }
            Some(Meaning::Function(parameters, _)) => {
                Err(expression.fault(format!("{} takes {} arguments", quoted(name), parameters.len())))
            }
            Some(Meaning::Unusable(error)) => {
                // Of a chain of definitions, only the last is named.
                let message = error.to_string();
                let why = message.split_once(UNUSABLE).map_or(&message[..], |(_, why)| why);
                let error = Error::new(error.kind(), format!("{}{UNUSABLE}{why}", quoted(name)));
                Err(Fault { at: expression.at(), error })
            }
            _ => Ok(None),
        }
    }

    fn all(&mut self, expressions: &[Sexpr<'a>], sort: Sort) -> Reading<Vec<Term>> {
        expressions.iter().map(|expression| self.sorted(expression, sort)).collect()
    }

    fn application(&mut self, expression: &Sexpr<'a>, items: &[Sexpr<'a>]) -> Reading<Term> {
        let Some((operator, arguments)) = items.split_first() else {
            return Err(expression.fault("expected a term"));
        };
        let (name, at) = (operator.symbol().unwrap_or_default(), expression.at());
        if let Some(term) = self.call(expression, name, arguments)? {
            return Ok(term);
        }
        let (operator, arguments) = match (name, arguments) {
            ("as", [inner, sort]) => return self.sorted(inner, self.sort(sort)?),
            ("to_real", [inner]) => return self.sorted(inner, Sort::Real),
            ("!", [inner, attributes @ ..]) => return self.annotated(inner, attributes),
            ("root-obj", [poly, index]) => return self.root(expression, poly, index),
            ("exists" | "forall", [binders, body]) => {
                let (variables, body) = self.abstraction(binders, Role::Bound, body, Sort::Bool)?;
                let quantifier = if name == "exists" { Quantifier::Exists } else { Quantifier::Forall };
                (Operator::Quantified(quantifier), [variables, vec![body]].concat())
            }
            ("ite", [condition, then, otherwise]) => {
                let (condition, then) = (self.sorted(condition, Sort::Bool)?, self.term(then)?);
                (Operator::Ite, vec![condition, then, self.sorted(otherwise, self.terms.sort(then))?])
            }
            ("not", [_]) => (Operator::Not, self.all(arguments, Sort::Bool)?),
            ("and", _) => (Operator::And, self.all(arguments, Sort::Bool)?),
            ("or", _) => (Operator::Or, self.all(arguments, Sort::Bool)?),
            ("=>" | "implies", [premises @ .., conclusion]) if !premises.is_empty() => {
                let premises = self.all(premises, Sort::Bool)?;
                let mut parts: Vec<_> =
                    premises.iter().map(|&premise| self.terms.apply(Operator::Not, &[premise], at)).collect();
                parts.push(self.sorted(conclusion, Sort::Bool)?);
                (Operator::Or, parts)
            }
            ("xor", [_, _, ..]) => {
                let parts = self.all(arguments, Sort::Bool)?;
                return Ok(parts[1..].iter().fold(parts[0], |sum, &part| self.differ(sum, part, at)));
            }
            ("=" | "distinct" | "<" | "<=" | ">" | ">=", [_, _, ..]) => {
                (Operator::And, self.relations(expression, name, arguments)?)
            }
            ("+" | "-" | "*", [_, ..]) | ("/", [_, _, ..]) | ("^", [_, _]) | ("abs", [_]) => {
                let operands = self.all(arguments, Sort::Real)?;
                return Ok(self.arithmetic(name, operands, at));
            }
            (
                "let" | "exists" | "forall" | "!" | "ite" | "not" | "=>" | "implies" | "xor" | "="
                | "distinct" | "<" | "<=" | ">" | ">=" | "+" | "-" | "*" | "/" | "^" | "abs" | "as"
                | "root-obj" | "to_real",
                _,
            ) => return Err(expression.fault(format!("`{name}` has the wrong number of arguments"))),
            _ => {
                return Err(
                    operator.unsupported(format!("the operator {} is not supported", first_word(operator)))
                );
            }
        };
        Ok(match (operator, &arguments[..]) {
            (Operator::And | Operator::Or, &[only]) => only,
            _ => self.terms.apply(operator, &arguments, at),
        })
    }

    fn differ(&mut self, a: Term, b: Term, at: usize) -> Term {
        let not_b = self.terms.apply(Operator::Not, &[b], at);
        self.terms.apply(Operator::Iff, &[a, not_b], at)
    }

    fn annotated(&mut self, inner: &Sexpr<'a>, attributes: &[Sexpr<'a>]) -> Reading<Term> {
        let term = self.term(inner)?;
        for pair in attributes.windows(2).filter(|pair| pair[0].symbol() == Some(":named")) {
            self.define(&pair[1], Name::Term, Meaning::Function(Vec::new(), term))?;
        }
        Ok(term)
    }

    /// z3's notation for an algebraic number: a polynomial in `x`, and which of its real roots is meant.
    fn root(&mut self, whole: &Sexpr<'a>, poly: &Sexpr<'a>, index: &Sexpr<'_>) -> Reading<Term> {
        if let Some(&known) = self.roots.get(whole.text()) {
            return Ok(known);
        }
        let ordinal = index.text().parse().ok().filter(|&ordinal| ordinal > 0);
        let ordinal = ordinal.ok_or_else(|| index.fault("expected the number of a root, from 1"))?;
        let x = self.terms.variable("x", Role::Root, Sort::Real, whole.at());
        self.bind(&[("x", x)]);
        let poly = self.sorted(poly, Sort::Real)?;
        self.unbind(&[("x", x)]);
        let root = self.terms.apply(Operator::Root(ordinal), &[x, poly], whole.at());
        self.roots.insert(whole.text(), root);
        Ok(root)
    }

    fn arithmetic(&mut self, name: &str, mut operands: Vec<Term>, at: usize) -> Term {
        let (terms, first) = (&mut *self.terms, operands[0]);
        match (name, operands.len()) {
            ("-", 1) => terms.apply(Operator::Negate, &operands, at),
            ("abs", _) => {
                let zero = terms.number(0.into(), at);
                let negative = terms.apply(Operator::Compare(Relation::LESS), &[first, zero], at);
                let opposite = terms.apply(Operator::Negate, &operands, at);
                terms.apply(Operator::Ite, &[negative, opposite, first], at)
            }
            (_, 1) => first,
            ("/", _) => operands[1..]
                .iter()
                .fold(first, |so_far, &next| terms.apply(Operator::Quotient, &[so_far, next], at)),
            ("^", _) => terms.apply(Operator::Power, &operands, at),
            ("*", _) => terms.apply(Operator::Product, &operands, at),
            _ => {
                for operand in operands[1..].iter_mut().filter(|_| name == "-") {
                    *operand = terms.apply(Operator::Negate, &[*operand], at);
                }
                terms.apply(Operator::Sum, &operands, at)
            }
        }
    }

    /// A chain of relations, or for `distinct` one for each pair.
    fn relations(&mut self, whole: &Sexpr<'_>, name: &str, arguments: &[Sexpr<'a>]) -> Reading<Vec<Term>> {
        let relation = match name {
            "=" => Relation::EQUAL,
            "distinct" => Relation::UNEQUAL,
            "<" => Relation::LESS,
            "<=" => Relation::AT_MOST,
            ">" => Relation::GREATER,
            _ => Relation::AT_LEAST,
        };
        let values: Vec<_> = arguments.iter().map(|argument| self.term(argument)).collect::<Reading<_>>()?;
        let (mut links, at) = (Vec::new(), whole.at());
        for (place, &right) in values.iter().enumerate().skip(1) {
            for &left in &values[if name == "distinct" { 0 } else { place - 1 }..place] {
                whole.blame(self.builder.charge(0.0, 50.0))?;
                links.push(match (self.terms.sort(left), self.terms.sort(right), name) {
                    (Sort::Real, Sort::Real, _) => {
                        self.terms.apply(Operator::Compare(relation), &[left, right], at)
                    }
                    (Sort::Bool, Sort::Bool, "=") => self.terms.apply(Operator::Iff, &[left, right], at),
                    (Sort::Bool, Sort::Bool, "distinct") => self.differ(left, right, at),
                    _ => return Err(whole.fault(format!("`{name}` cannot compare terms of these sorts"))),
                });
            }
        }
        Ok(links)
    }
}
