//! "The claim": the formula of an SMT-LIB script.

use rustc_hash::{FxHashMap, FxHashSet};
use std::mem::replace;
use std::rc::Rc;

use crate::at_most;
use crate::{Charge, Command, Formulae, Fraction, Int, Item, Items, Literal, MAX_NESTING, MAX_SCRIPT_STEPS};
use crate::{MAX_VARIABLES, Poly, Reader, RealTerm, Refusal, Result, Signs, Store, Variable, Variables, afford};

const OPERATORS: [&str; 18] = [
    "true", "false", "not", "and", "or", "=>", "xor", "ite", "=", "distinct", "<", "<=", ">", ">=", "+", "-", "*", "/",
];
const RESERVED: [&str; 8] = ["let", "exists", "forall", "!", "_", "as", "match", "par"];

#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
    Bool,
    Real,
}

#[derive(Clone)]
enum Value {
    Bool(Literal),
    Real(RealTerm),
}

#[derive(Clone)]
enum Global<'a> {
    Value(Value),
    Function { parameters: Rc<[(&'a str, Sort)]>, sort: Sort, body: Item<'a> },
}

/// The names that a term can use.
struct Scope<'a> {
    /// The values of each name, the innermost last.
    locals: FxHashMap<&'a str, Vec<Value>>,
    /// In the body of a definition with parameters, how many global names came before it.
    definition: Option<usize>,
}

struct Script<'a> {
    store: &'a mut Store,
    formulae: &'a mut Formulae,
    /// The variable of each declaration and binding, by its position in the text.
    numbers: FxHashMap<usize, Variable>,
    bound: Variables,
    globals: FxHashMap<&'a str, (usize, Global<'a>)>,
    scope: Scope<'a>,
    /// The variable for each dividend and divisor.
    quotients: FxHashMap<(Fraction, Fraction), Variable>,
    assertions: Vec<Literal>,
    constants: Vec<(String, Sort, Variable)>,
    depth: usize,
    steps: usize,
}

/// What a script says.
pub struct Meaning {
    /// The page's T.
    pub formula: Literal,
    /// The Bool constant of this name, if there is one.
    pub answer: Option<Literal>,
    /// The name, sort and variable of each declaration.
    pub constants: Vec<(String, Sort, Variable)>,
    pub has_quotients: bool,
    pub has_check_sat: bool,
}

/// Reads up to `(check-sat)`, `(exit)` or the end.
pub fn read(reader: &mut Reader, store: &mut Store, formulae: &mut Formulae) -> Result<Meaning> {
    let (mut commands, mut has_check_sat) = (Vec::new(), false);
    while let Some(command) = reader.command()? {
        afford(0)?;
        match command.parts() {
            ("set-logic" | "set-info" | "set-option", _) => {}
            (last @ ("check-sat" | "exit"), rest) => {
                rest.exactly::<0>().map_err(|refusal| refusal.at(command.place()))?;
                has_check_sat = last == "check-sat";
                break;
            }
            _ => commands.push(command),
        }
    }
    let mut script = Script {
        store,
        formulae,
        numbers: FxHashMap::default(),
        bound: Variables::default(),
        globals: FxHashMap::default(),
        scope: Scope { locals: FxHashMap::default(), definition: None },
        quotients: FxHashMap::default(),
        assertions: Vec::new(),
        constants: Vec::new(),
        depth: 0,
        steps: 0,
    };
    for command in &commands {
        script.number_variables(command).map_err(|refusal| refusal.at(command.place()))?;
    }
    for command in &commands {
        script.command(command).map_err(|refusal| refusal.at(command.place()))?;
    }
    let has_quotients = !script.quotients.is_empty();
    script.constrain_quotients()?;
    let answer = if let Some(&Global::Value(Value::Bool(f))) = script.global("answer") { Some(f) } else { None };
    let formula = script.formulae.and(script.assertions);
    Ok(Meaning { formula, answer, constants: script.constants, has_quotients, has_check_sat })
}

fn symbol<'a>(item: Item<'a>) -> Result<&'a str> {
    let text = item.text();
    match text.as_bytes()[0] {
        b'|' => Ok(&text[1..text.len() - 1]),
        b'(' | b'"' | b':' | b'#' | b'0'..=b'9' => Err(beyond("a name such as", item)),
        _ if RESERVED.contains(&text) => Err(beyond("this use of", item)),
        _ => Ok(text),
    }
}

fn beyond(what: &str, item: Item) -> Refusal {
    Refusal::unsupported(format!("the checker does not read {what} {}", item.brief()))
}

fn sort(item: Item) -> Result<Sort> {
    match symbol(item) {
        Ok("Bool") => Ok(Sort::Bool),
        Ok("Real") => Ok(Sort::Real),
        _ => Err(beyond("the sort", item)),
    }
}

/// A list of pairs, each a different name and one more item.
fn bindings<'a>(list: Item<'a>) -> Result<Vec<(Item<'a>, &'a str, Item<'a>)>> {
    let mut seen = FxHashSet::default();
    let binding = |pair: Item<'a>| {
        let [first, second] = pair.list()?.exactly()?;
        let name = symbol(first)?;
        if seen.insert(name) { Ok((first, name, second)) } else { Err(first.is_not("a new name")) }
    };
    list.list()?.map(binding).collect()
}

impl Value {
    fn bool(self) -> Result<Literal> {
        if let Value::Bool(literal) = self { Ok(literal) } else { Err(Refusal::malformed("expected a Bool term")) }
    }

    fn real(self) -> Result<RealTerm> {
        if let Value::Real(term) = self { Ok(term) } else { Err(Refusal::malformed("expected a Real term")) }
    }

    fn of(self, sort: Sort) -> Result<Value> {
        if sort == Sort::Bool { self.bool().map(Value::Bool) } else { self.real().map(Value::Real) }
    }
}

impl From<Fraction> for Value {
    fn from(fraction: Fraction) -> Value {
        Value::Real(fraction.into())
    }
}

impl<'a> Script<'a> {
    fn number_variables(&mut self, command: &Command) -> Result<()> {
        if let ("declare-const" | "declare-fun", mut rest) = command.parts() {
            self.numbers.insert(rest.first()?.position(), self.numbers.len() as Variable);
        }
        for list in command.item().descendants().filter(|item| item.is_list()) {
            let mut items = list.list()?;
            if items.next().is_some_and(|head| matches!(head.text(), "exists" | "forall")) {
                for (name, ..) in bindings(items.first()?)? {
                    self.bound.insert(self.numbers.len() as Variable);
                    self.numbers.insert(name.position(), self.numbers.len() as Variable);
                }
            }
        }
        at_most(self.numbers.len(), MAX_VARIABLES, "the number of variables")
    }

    fn command(&mut self, command: &'a Command) -> Result<()> {
        let (head, rest) = command.parts();
        let is_empty = |list: Item| list.list().is_ok_and(|mut items| items.next().is_none());
        let (name, global) = match (head, &rest.take(5).collect::<Vec<_>>()[..]) {
            ("assert", &[term]) => return self.term(term)?.bool().map(|assertion| self.assertions.push(assertion)),
            ("declare-const", &[name, of]) => (name, self.declaration(name, sort(of)?)?),
            ("declare-fun", &[name, arguments, of]) if is_empty(arguments) => {
                (name, self.declaration(name, sort(of)?)?)
            }
            ("define-const", &[name, of, body]) => (name, self.definition(Vec::new(), sort(of)?, body)?),
            ("define-fun", &[name, parameters, of, body]) => {
                let parameters = bindings(parameters)?.into_iter().map(|(_, name, of)| Ok((name, sort(of)?)));
                (name, self.definition(parameters.collect::<Result<_>>()?, sort(of)?, body)?)
            }
            _ => return Err(Refusal::unsupported("the checker does not read this command")),
        };
        let (key, earlier) = (symbol(name)?, self.globals.len());
        if OPERATORS.contains(&key) || self.globals.insert(key, (earlier, global)).is_some() {
            return Err(name.is_not("a new name"));
        }
        Ok(())
    }

    fn declaration(&mut self, name: Item, sort: Sort) -> Result<Global<'a>> {
        self.constants.push((symbol(name)?.to_owned(), sort, self.numbers[&name.position()]));
        Ok(Global::Value(self.variable(name, sort)))
    }

    fn definition(&mut self, parameters: Vec<(&'a str, Sort)>, sort: Sort, body: Item<'a>) -> Result<Global<'a>> {
        if parameters.is_empty() {
            return Ok(Global::Value(self.term(body)?.of(sort)?));
        }
        Ok(Global::Function { parameters: parameters.into(), sort, body })
    }

    /// The value of the name that is declared or bound here.
    fn variable(&mut self, name: Item, sort: Sort) -> Value {
        let v = Poly::variable(self.numbers[&name.position()]);
        if sort == Sort::Bool { Value::Bool(self.atom(v, Signs::PLUS)) } else { Fraction::from(v).into() }
    }

    fn atom(&mut self, p: Poly, sign: Signs) -> Literal {
        let p = self.store.insert(p);
        self.formulae.atom(self.store, &p, sign)
    }

    fn step(&mut self) -> Result<()> {
        self.steps += 1;
        at_most(self.steps, MAX_SCRIPT_STEPS, "the size of the script when written out")?;
        afford(0)
    }

    /// Takes a step, one level deeper.
    fn nested(&mut self, inner: impl FnOnce(&mut Self) -> Result<Value>) -> Result<Value> {
        self.step()?;
        self.depth += 1;
        at_most(self.depth, MAX_NESTING, "the nesting of terms")?;
        let value = inner(self);
        self.depth -= 1;
        value
    }

    fn term(&mut self, item: Item<'a>) -> Result<Value> {
        self.nested(|script| if item.is_list() { script.compound(item.list()?) } else { script.word(item) })
    }

    fn compound(&mut self, mut items: Items<'a>) -> Result<Value> {
        let head = items.first()?;
        match head.text() {
            "let" => self.let_term(items),
            "exists" => Ok(Value::Bool(self.exists(items, |body| body)?)),
            "forall" => Ok(Value::Bool(!self.exists(items, |body| !body)?)),
            "!" => self.term(items.first()?),
            _ => {
                let (mut arguments, mut charge) = (Vec::new(), Charge::default());
                for item in items {
                    charge.add(2 * size_of::<Value>());
                    arguments.push(self.term(item)?);
                }
                self.apply(head, arguments)
            }
        }
    }

    // The functions that are never inlined would otherwise add to the stack at each level of nesting.
    #[inline(never)]
    fn word(&mut self, item: Item<'a>) -> Result<Value> {
        let text = item.text();
        if text.as_bytes()[0].is_ascii_digit() {
            let (whole, decimals) = text.split_once('.').unwrap_or((text, ""));
            let numerator = Poly::number(item.natural(&format!("{whole}{decimals}"))?);
            return Ok(Fraction::new(numerator, Int::from(10).pow(decimals.len() as u32))?.into());
        }
        let name = symbol(item)?;
        match (self.local(name), self.global(name), name) {
            (Some(value), ..) | (_, Some(Global::Value(value)), _) => Ok(value.clone()),
            (.., "true") => Ok(Value::Bool(Literal::TRUE)),
            (.., "false") => Ok(Value::Bool(Literal::FALSE)),
            _ => Err(beyond("the undeclared constant", item)),
        }
    }

    fn local(&self, name: &str) -> Option<&Value> {
        self.scope.locals.get(name)?.last()
    }

    fn global(&self, name: &str) -> Option<&Global<'a>> {
        let (earlier, global) = self.globals.get(name)?;
        self.scope.definition.is_none_or(|visible| *earlier < visible).then_some(global)
    }

    fn term_with(&mut self, locals: Vec<(&'a str, Value)>, body: Item<'a>) -> Result<Value> {
        let _charge = Charge::new(192 * locals.len());
        let names: Vec<_> = locals.iter().map(|local| local.0).collect();
        for (name, value) in locals {
            self.scope.locals.entry(name).or_default().push(value);
        }
        let value = self.term(body);
        for name in names {
            self.scope.locals.entry(name).or_default().pop();
        }
        value
    }

    #[inline(never)]
    fn let_term(&mut self, items: Items<'a>) -> Result<Value> {
        let [list, body] = items.exactly()?;
        let locals = bindings(list)?.into_iter().map(|(_, name, term)| Ok((name, self.term(term)?)));
        let locals = locals.collect::<Result<_>>()?;
        self.term_with(locals, body)
    }

    /// No variable is captured: each binding has its own, and no definition can use itself.
    #[inline(never)]
    fn exists(&mut self, items: Items<'a>, of_body: fn(Literal) -> Literal) -> Result<Literal> {
        let [list, body] = items.exactly()?;
        let (mut locals, mut variables) = (Vec::new(), Vec::new());
        for (item, name, of) in bindings(list)? {
            variables.push(self.numbers[&item.position()]);
            locals.push((name, self.variable(item, sort(of)?)));
        }
        let body = self.term_with(locals, body)?.bool()?;
        Ok(self.formulae.exists(variables, of_body(body)))
    }

    #[inline(never)]
    fn apply(&mut self, head: Item<'a>, arguments: Vec<Value>) -> Result<Value> {
        let name = symbol(head)?;
        if self.local(name).is_some() {
            return Err(head.is_not("a function"));
        }
        let Some(Global::Function { parameters, sort, body }) = self.global(name).cloned() else {
            return self.operator(head, name, arguments);
        };
        if parameters.len() != arguments.len() {
            return Err(Refusal::malformed(format!("{} takes {} arguments", head.brief(), parameters.len())));
        }
        let locals = parameters.iter().zip(arguments).map(|(&(name, sort), value)| Ok((name, value.of(sort)?)));
        let locals = locals.collect::<Result<_>>()?;
        let inner = Scope { locals: FxHashMap::default(), definition: Some(self.globals[name].0) };
        let outer = replace(&mut self.scope, inner);
        let value = self.term_with(locals, body);
        self.scope = outer;
        value?.of(sort)
    }

    /// The page's table.
    #[inline(never)]
    fn operator(&mut self, head: Item, name: &str, mut arguments: Vec<Value>) -> Result<Value> {
        let bools = |values: &[Value]| values.iter().cloned().map(Value::bool).collect::<Result<Vec<_>>>();
        let count = arguments.len();
        let literal = match (name, &arguments[..]) {
            ("not", [a]) => !a.clone().bool()?,
            ("and", all) => self.formulae.and(bools(all)?),
            ("or", all) => self.formulae.or(bools(all)?),
            ("=>", [premises @ .., conclusion]) if count > 1 => {
                let mut cases: Vec<_> = bools(premises)?.into_iter().map(|premise| !premise).collect();
                cases.push(conclusion.clone().bool()?);
                self.formulae.or(cases)
            }
            ("xor", [first, rest @ ..]) if count > 1 => {
                bools(rest)?.into_iter().fold(first.clone().bool()?, |a, b| self.formulae.iff(a, !b))
            }
            ("ite", [condition, a, b]) => return self.ite(condition.clone().bool()?, a.clone(), b.clone()),
            ("=" | "distinct" | "<" | "<=" | ">" | ">=", all) if count > 1 => {
                let mut parts = Vec::new();
                for (index, a) in all.iter().enumerate() {
                    for b in all[index + 1..].iter().take(if name == "distinct" { count } else { 1 }) {
                        parts.push(self.binary(name, a, b)?.bool()?);
                    }
                }
                self.formulae.and(parts)
            }
            ("-", [a]) => return self.binary("*", &Fraction::from(Poly::number(Int::from(-1))).into(), a),
            ("+" | "*", [_]) => return arguments.remove(0).of(Sort::Real),
            ("+" | "-" | "*" | "/", _) if count > 1 => return self.grouped_from_left(name, arguments),
            _ if OPERATORS.contains(&name) => {
                return Err(Refusal::malformed(format!("{name} does not take {count} arguments")));
            }
            _ => return Err(beyond("the function", head)),
        };
        Ok(Value::Bool(literal))
    }

    fn ite(&mut self, condition: Literal, then: Value, otherwise: Value) -> Result<Value> {
        Ok(match then {
            Value::Bool(then) => Value::Bool(self.formulae.ite(condition, then, otherwise.bool()?)),
            Value::Real(then) => Value::Real(RealTerm::ite(condition, then, otherwise.real()?)?),
        })
    }

    fn grouped_from_left(&mut self, name: &str, mut arguments: Vec<Value>) -> Result<Value> {
        // A long sum would take quadratic time if it were added two by two.
        if matches!(name, "+" | "-") && arguments.iter().all(|a| matches!(a, Value::Real(RealTerm::Plain(..)))) {
            let mut parts = Vec::new();
            for argument in arguments {
                if let Value::Real(RealTerm::Plain(part)) = argument {
                    afford(part.numerator.bytes())?;
                    let part = Rc::unwrap_or_clone(part);
                    parts.push(if name == "-" && !parts.is_empty() { part.negated() } else { part });
                }
            }
            return Ok(Fraction::sum(parts)?.into());
        }
        let first = arguments.remove(0);
        arguments.iter().try_fold(first, |a, b| self.binary(name, &a, b))
    }

    /// A relation or operation on two values. It takes a real `ite` apart, the left one first.
    fn binary(&mut self, name: &str, a: &Value, b: &Value) -> Result<Value> {
        use RealTerm::{Ite, Plain};
        let real = |term: &RealTerm| Value::Real(term.clone());
        self.nested(|script| match (a, b) {
            (Value::Real(Plain(a)), Value::Real(Plain(b))) => script.on_polynomials(name, a, b),
            (Value::Real(Ite(a)), _) => {
                let then = script.binary(name, &real(&a.then), b)?;
                let otherwise = script.binary(name, &real(&a.otherwise), b)?;
                script.ite(a.condition, then, otherwise)
            }
            (_, Value::Real(Ite(b))) => {
                let then = script.binary(name, a, &real(&b.then))?;
                let otherwise = script.binary(name, a, &real(&b.otherwise))?;
                script.ite(b.condition, then, otherwise)
            }
            (&Value::Bool(a), &Value::Bool(b)) if name == "=" => Ok(Value::Bool(script.formulae.iff(a, b))),
            (&Value::Bool(a), &Value::Bool(b)) if name == "distinct" => Ok(Value::Bool(script.formulae.iff(a, !b))),
            _ => Err(Refusal::malformed(format!("an argument of {name} has the wrong sort"))),
        })
    }

    #[inline(never)]
    fn on_polynomials(&mut self, name: &str, a: &Fraction, b: &Fraction) -> Result<Value> {
        Ok(match name {
            "+" => Fraction::sum(vec![a.clone(), b.clone()])?.into(),
            "-" => a.minus(b)?.into(),
            "*" => a.times(b)?.into(),
            "/" => self.quotient(a, b)?.into(),
            ">" => Value::Bool(self.compare(a, b, Signs::PLUS)?),
            "<" => Value::Bool(self.compare(a, b, Signs::MINUS)?),
            "=" => Value::Bool(self.compare(a, b, Signs::ZERO)?),
            "<=" => Value::Bool(!self.compare(a, b, Signs::PLUS)?),
            ">=" => Value::Bool(!self.compare(a, b, Signs::MINUS)?),
            "distinct" => Value::Bool(!self.compare(a, b, Signs::ZERO)?),
            _ => unreachable!("`operator` passes no other"),
        })
    }

    /// That a - b has this sign.
    fn compare(&mut self, a: &Fraction, b: &Fraction, sign: Signs) -> Result<Literal> {
        Ok(self.atom(a.minus(b)?.numerator, sign))
    }

    fn quotient(&mut self, a: &Fraction, b: &Fraction) -> Result<Fraction> {
        if let Some(quotient) = a.over(b)? {
            return Ok(quotient);
        }
        let is_bound = a.numerator.variables().chain(b.numerator.variables()).any(|v| self.bound.has(v));
        if is_bound || self.scope.definition.is_some() {
            let place = if is_bound { "with a bound variable" } else { "in a definition with parameters" };
            return Err(Refusal::unsupported(format!("the checker does not read this quotient {place}")));
        }
        let next = self.numbers.len() + self.quotients.len();
        at_most(next + 1, MAX_VARIABLES, "the number of variables")?;
        Ok(Poly::variable(*self.quotients.entry((a.clone(), b.clone())).or_insert(next as Variable)).into())
    }

    /// Asserts that each quotient is one, and that those by zero are a function of the dividend.
    fn constrain_quotients(&mut self) -> Result<()> {
        let mut earlier: Vec<(Fraction, Literal, Fraction)> = Vec::new();
        for ((a, b), q) in std::mem::take(&mut self.quotients) {
            let q = Fraction::from(Poly::variable(q));
            let by_zero = self.atom(b.numerator.clone(), Signs::ZERO);
            let is_quotient = self.compare(&q.times(&b)?, &a, Signs::ZERO)?;
            self.assertions.push(self.formulae.or(vec![by_zero, is_quotient]));
            for (other_a, other_by_zero, other_q) in &earlier {
                self.step()?;
                let same_dividend = self.compare(&a, other_a, Signs::ZERO)?;
                let same_value = self.compare(&q, other_q, Signs::ZERO)?;
                self.assertions.push(self.formulae.or(vec![!by_zero, !*other_by_zero, !same_dividend, same_value]));
            }
            earlier.push((a, by_zero, q));
        }
        Ok(())
    }
}
