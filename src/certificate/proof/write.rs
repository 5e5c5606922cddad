//! The text of a proof.
//!
//! All definitions come first. A step is written once, in the cell of its depth, before the first that uses it.

use std::fmt::Write;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Cell, Hint, IndexedRoot, Powers, Proof, Rule, Scope, Shape, StepId, Value};
use crate::algebra::Poly;
use crate::control::{Watch, with_stack};
use crate::error::Result;
use crate::local::{Factor, Factorisation, Need};
use crate::problem::text::symbol;
use crate::problem::{Gate, Wire};

/// Appends to a `String`, which cannot fail.
macro_rules! put {
    ($text:expr, $($format:tt)*) => {{ let _ = write!($text, $($format)*); }};
}

struct Writer<'a> {
    proof: &'a Proof,
    watch: &'a Watch,
    definitions: String,
    /// By depth, the text so far of the cell that is open there.
    cells: Vec<String>,
    /// The number of each polynomial, by its text.
    polys: FxHashMap<String, usize>,
    /// The same by the addresses of a polynomial and its scope, which saves writing the text again.
    placed: FxHashMap<(*const Poly, *const usize), usize>,
    factorisations: FxHashSet<String>,
    gates: FxHashSet<usize>,
    steps: FxHashMap<StepId, usize>,
}

impl Proof {
    /// Appends the steps that lead to `last`, and ends the certificate.
    pub fn write(&self, last: StepId, text: &mut String, watch: &Watch) -> Result<()> {
        let mut writer = Writer {
            proof: self,
            watch,
            definitions: std::mem::take(text),
            cells: vec![String::new()],
            polys: FxHashMap::default(),
            placed: FxHashMap::default(),
            factorisations: FxHashSet::default(),
            gates: FxHashSet::from_iter([Wire::TRUE.gate()]),
            steps: FxHashMap::default(),
        };
        let last = writer.step(last)?;
        *text = writer.definitions;
        watch.afford((text.len() + writer.cells[0].len()) as f64, "the certificate")?;
        put!(text, "{}(qed c{last})\n", writer.cells[0]);
        Ok(())
    }
}

impl Writer<'_> {
    /// Without a scope, the polynomial is in the claim's own variables.
    fn new_poly(&mut self, poly: &Poly, scope: Option<&Scope>) -> usize {
        let mut text = String::new();
        for term in 0..poly.term_count() {
            put!(text, " ({}", poly.term_coefficient(term));
            for (level, power) in poly.term_powers(term) {
                put!(text, " v{}{}", scope.map_or(level, |scope| scope[level]), Exponent(power));
            }
            text.push(')');
        }
        let next = self.polys.len() + 1;
        *self.polys.entry(text).or_insert_with_key(|text| {
            put!(self.definitions, "(poly p{next}{text})\n");
            next
        })
    }

    /// As [`new_poly`](Self::new_poly), for a polynomial that the proof holds.
    fn poly(&mut self, poly: &Poly, scope: Option<&Scope>) -> usize {
        let key = (std::ptr::from_ref(poly), scope.map_or(std::ptr::null(), |scope| scope.as_ptr()));
        if let Some(&known) = self.placed.get(&key) {
            return known;
        }
        let number = self.new_poly(poly, scope);
        self.placed.insert(key, number);
        number
    }

    fn powers<'p>(&mut self, powers: impl Iterator<Item = (&'p Poly, u32)>, scope: Option<&Scope>) -> String {
        let mut text = String::new();
        for (poly, power) in powers {
            put!(text, " p{}{}", self.poly(poly, scope), Exponent(power));
        }
        text
    }

    fn own_powers(&mut self, powers: &Powers) -> String {
        self.powers(powers.iter().map(|(poly, power)| (&**poly, *power)), None)
    }

    fn define_factors(&mut self, powers: String) {
        if !powers.is_empty() && !self.factorisations.contains(&powers) {
            put!(self.definitions, "(factors{powers})\n");
            self.factorisations.insert(powers);
        }
    }

    fn factorisation(&mut self, factorisation: &Arc<Factorisation>, scope: &Scope) {
        let powers =
            self.powers(factorisation.iter().map(|(factor, power)| (&factor.poly, *power)), Some(scope));
        self.define_factors(powers);
    }

    /// Defines the wire's gate, and those that it is made of.
    fn literal(&mut self, wire: Wire) -> String {
        let proof = self.proof;
        let mut pending = vec![wire];
        let mut new = Vec::new();
        while let Some(next) = pending.pop() {
            if self.gates.insert(next.gate()) {
                new.push(next.negated_if(next.is_negated()));
                pending.extend(proof.formulas.gate(next).inputs());
            }
        }
        new.sort_unstable();
        for gate in new {
            let name = literal_text(gate);
            let inputs = proof.formulas.gate(gate).inputs().iter().map(|&input| literal_text(input));
            let inputs = inputs.collect::<Vec<_>>().join(" ");
            if let Some((poly, relation)) = proof.formulas.relation(gate) {
                let poly = self.new_poly(&poly, None);
                put!(self.definitions, "(atom {name} {} p{poly})\n", symbol(relation));
            } else if let Gate::Exists(variables, _) = proof.formulas.gate(gate) {
                let variables: String = variables.iter().map(|variable| format!(" v{variable}")).collect();
                put!(self.definitions, "(exists {name} {inputs}{variables})\n");
            } else {
                put!(self.definitions, "(and {name} {inputs})\n");
            }
        }
        literal_text(wire)
    }

    /// Writes the step and those that it rests on, unless that has been done. Gives its number.
    fn step(&mut self, id: StepId) -> Result<usize> {
        if let Some(&known) = self.steps.get(&id) {
            return Ok(known);
        }
        self.watch.check()?;
        let depth = self.proof.step(id).depth;
        // The cells above are open for steps that are not finished, and this one may open its own.
        let above = self.cells.split_off(depth + 1);
        let text = with_stack(|| self.text(id))?;
        self.watch.reserve(text.len() / (depth + 1), "the certificate")?;
        self.cells[depth].push_str(&text);
        self.cells.extend(above);
        Ok(self.steps[&id])
    }

    fn text(&mut self, id: StepId) -> Result<String> {
        let proof = self.proof;
        let step = proof.step(id);
        let clause: Vec<_> = step.clause.iter().map(|&wire| self.literal(wire)).collect();
        let mut rest = format!(" ({})", clause.join(" "));
        let command = match &step.rule {
            Rule::Propagate(hints) => {
                for &hint in hints {
                    put!(rest, " {}", self.hint(hint)?);
                }
                "propagate"
            }
            Rule::Sum(summands) => {
                for summand in summands {
                    self.watch.poll()?;
                    put!(rest, " ({}{})", summand.coefficient, self.own_powers(&summand.powers));
                }
                "sum"
            }
            Rule::Resultant { pair, variable, factors } => {
                let powers = self.own_powers(factors);
                self.define_factors(powers);
                put!(rest, " p{} p{} v{variable}", self.poly(&pair[0], None), self.poly(&pair[1], None));
                "resultant"
            }
            Rule::Generalise { exists, from } => {
                rest = format!(" {} c{}", self.literal(*exists), self.step(*from)?);
                "generalise"
            }
            Rule::Cover(scope, cells) => {
                self.cells(cells, step.depth, scope, &mut rest)?;
                "cover"
            }
            Rule::Witness(scope, cell) => {
                self.cells(std::slice::from_ref(cell), step.depth, scope, &mut rest)?;
                "witness"
            }
        };
        let number = self.steps.len() + 1;
        self.steps.insert(id, number);
        Ok(format!("({command} c{number}{rest})\n"))
    }

    fn hint(&mut self, hint: Hint) -> Result<String> {
        match hint {
            Hint::Clause(step) => Ok(format!("c{}", self.step(step)?)),
            Hint::Gate(wire) => {
                if let Some((factorisation, scope)) = self.proof.factorisations.get(&wire.gate()) {
                    self.factorisation(factorisation, scope);
                }
                Ok(self.literal(wire.negated_if(wire.is_negated())))
            }
        }
    }

    /// Appends the rest of a `cover` or `witness`, but for its last bracket.
    fn cells(&mut self, cells: &[Cell], level: usize, scope: &Scope, text: &mut String) -> Result<()> {
        put!(text, " v{})\n", scope[level]);
        for cell in cells {
            let heading = self.heading(cell, level, scope);
            self.cells.push(heading);
            debug_assert_eq!(self.proof.step(cell.conclusion).depth, level + 1);
            self.step(cell.conclusion)?;
            text.extend(self.cells.pop());
        }
        text.push_str("(end");
        Ok(())
    }

    fn heading(&mut self, cell: &Cell, level: usize, scope: &Scope) -> String {
        let trace = &cell.trace;
        for factorisation in &trace.factorisations {
            self.factorisation(factorisation, scope);
        }
        let with = |need| trace.kept.iter().filter(move |(_, own)| *own == need).map(|(factor, _)| factor);
        let signs = self.list(with(Need::Sign), scope);
        let orders = self.list(with(Need::Order), scope);
        match &cell.shape {
            Shape::Section(Value::Root(root)) => {
                format!("(section {} {signs} {orders})\n", self.root(root, scope))
            }
            Shape::Section(Value::Rational(value)) => {
                let line = Poly::with_root(self.proof.formulas.ring, scope[level], value);
                format!("(section (p{} 1) {signs} {orders})\n", self.new_poly(&line, None))
            }
            Shape::Sector { ends, sample } => {
                let [lower, upper] =
                    ends.each_ref().map(|end| end.as_ref().map_or("-".into(), |root| self.root(root, scope)));
                let sample = match sample {
                    Value::Rational(value) => value.to_string(),
                    Value::Root(root) => self.root(root, scope),
                };
                let links = self.list(trace.links.iter().flatten(), scope);
                format!("(sector {lower} {upper} {sample} {signs} {orders} {links})\n")
            }
        }
    }

    fn list<'f>(&mut self, factors: impl Iterator<Item = &'f Factor>, scope: &Scope) -> String {
        format!("({})", self.powers(factors.map(|factor| (factor.poly(), 1)), Some(scope)).trim_start())
    }

    fn root(&mut self, root: &IndexedRoot, scope: &Scope) -> String {
        format!("(p{} {})", self.poly(root.factor.poly(), Some(scope)), root.index + 1)
    }
}

fn literal_text(wire: Wire) -> String {
    format!("{}f{}", if wire.is_negated() { "-" } else { "" }, wire.gate())
}

/// Displays as nothing for the first power.
struct Exponent(u32);

impl std::fmt::Display for Exponent {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if self.0 == 1 { Ok(()) } else { write!(f, "^{}", self.0) }
    }
}
