//! SMT-LIB 2 in the logics QF_NRA and NRA. The problem of a file is that of its first `check-sat`.
//!
//! Commands build a [`Stack`] of shared [`Terms`]. Those that a question needs are [lowered](lower) to a
//! circuit of polynomial relations.

mod guards;
mod lower;
mod relations;
mod scope;
mod sexpr;
mod stack;
mod terms;

use std::sync::Arc;

use rustc_hash::FxHashSet;

pub(crate) use lower::{Booleans, Lowered, lower};
pub(crate) use sexpr::{Fault, Reading, Sexpr, parse};
pub(crate) use stack::{Stack, Written};
pub(crate) use terms::{Node, Operator, Role, Sort, Term, Terms};

use super::source::{self, quoted};
use crate::control::limit_steps;
use crate::error::{ErrorKind, Result};
use crate::problem::names::{hidden_name, is_hidden};
use crate::problem::{Builder, Entry, Formula, Objective, Options, Problem, Quantifier, Relation};

/// The steps that showing a divisor not to be zero may take while a file is read.
const GUARD_STEPS: u64 = 5_000_000;

/// Commands that only set options or ask for output.
const HARMLESS: [&str; 14] = [
    "set-logic",
    "set-info",
    "set-option",
    "get-model",
    "get-value",
    "get-info",
    "get-option",
    "get-assertions",
    "get-assignment",
    "get-objectives",
    "get-proof",
    "get-unsat-assumptions",
    "get-unsat-core",
    "echo",
];

pub(super) fn read(text: &str) -> Result<Problem> {
    problem(text).map_err(|Fault { at, error }| source::place(text, at, error))
}

fn problem(text: &str) -> Reading<Problem> {
    let script = parse(text)?;
    let first = script
        .first()
        .ok_or_else(|| Fault::new(0, "the input is empty; expected commands such as (assert ...)"))?;
    let (mut stack, builder) = (Stack::default(), &mut first.blame(Builder::new(0))?);
    let mut commands = script.iter().take_while(|command| !matches!(command.call(), Some(("exit", _))));
    let mut roots = Vec::new();
    for command in commands.by_ref() {
        match command.call() {
            Some(("check-sat", [])) => break,
            Some(("check-sat-assuming", [Sexpr::List(_, _, assumptions)])) => {
                for assumption in assumptions {
                    roots.push(stack.term(assumption, Some(Sort::Bool), builder)?);
                }
                break;
            }
            Some(("reset", [])) => stack = Stack::default(),
            Some(("set-option", [key, value])) if key.text() == ":global-declarations" => {
                stack.keeps_declarations = value.text() == "true";
            }
            Some((verb, _)) if HARMLESS.contains(&verb) => {}
            _ if stack.execute(command, builder)? => {}
            _ => return Err(unknown_command(command)),
        }
    }
    roots.splice(0..0, stack.assertions.iter().map(|assertion| assertion.term));
    let asks_again = commands
        .any(|command| matches!(command.call(), Some(("assert" | "check-sat" | "check-sat-assuming", _))));
    let (mut problem, divides) = conjunction(&stack.terms, &roots, &stack.declared)?;
    if asks_again {
        let note =
            "this is the question of the first `check-sat`; `subcad script` runs the commands after it too";
        problem.notes.push(note.into());
    }
    problem.objective = objective(&mut stack, if divides { roots } else { Vec::new() })?;
    problem.set_script(text);
    Ok(problem)
}

/// For a command that no case matched.
pub(crate) fn unknown_command(command: &Sexpr<'_>) -> Fault {
    command.fault(match command.call().map_or("", |(verb, _)| verb) {
        verb if HARMLESS.contains(&verb)
            || ["check-sat", "check-sat-assuming", "reset", "exit"].contains(&verb) =>
        {
            format!("`{verb}` has the wrong arguments")
        }
        verb => return command.unsupported(format!("the command {} is not supported", quoted(verb))),
    })
}

/// Fails unless each quotient by zero of what a quantifier varies is shown not to matter.
fn check_guards(terms: &Terms, lowered: &Lowered) -> Reading<()> {
    let Some((dividend, _)) = lowered.open_quotient else { return Ok(()) };
    let mut options = Options { threads: 1, ..Options::default() };
    limit_steps(&mut options.limits, Some(GUARD_STEPS));
    match lowered.is_exact(&options) {
        Ok(true) => Ok(()),
        Err(error) if error.kind() != ErrorKind::TimeLimit => Err(Fault { at: terms.at(dividend), error }),
        _ => Err(Fault::new(
            terms.at(dividend),
            "this depends on a quantified variable, and may be divided by zero, which SMT-LIB takes for an unknown \
             function; say that the divisor is not zero, as in (=> (distinct y 0) ...)",
        )),
    }
}

/// The problem that all the `roots` hold, and whether it has a quotient by zero.
fn conjunction(terms: &Terms, roots: &[Term], declared: &[Term]) -> Reading<(Problem, bool)> {
    let mut lowered = lower(terms, roots, declared, Booleans::InRing)?;
    check_guards(terms, &lowered)?;
    let whole = lowered.circuit.and(lowered.wires.iter().copied().chain([lowered.definitions]));
    let at = roots.last().map_or(0, |&root| terms.at(root));
    let (formula, ring) =
        lowered.circuit.expanded(whole, lowered.count).map_err(|error| Fault { at, error })?;
    let own = lowered.variables.len();

    let mut taken = FxHashSet::default();
    let mut name = |variable: usize| {
        let mut name = match lowered.variables.get(variable).map(|&term| terms.node(term)) {
            Some(Node::Variable(name, ..)) => name.clone(),
            _ => return hidden_name(variable - own),
        };
        while is_hidden(&name) || !taken.insert(name.clone()) {
            name.push('\'');
        }
        name
    };
    let variables = (0..ring).map(&mut name).collect();
    let mut inputs = lowered.inputs;
    for input in inputs.iter_mut().filter(|input| input.numerator.variables() != ring) {
        input.numerator = Arc::new(input.numerator.renamed(ring, |same| same));
    }
    let formula = Some(Arc::new(Formula::quantified(Quantifier::Exists, lowered.auxiliary, formula)));
    let problem = Problem {
        variables,
        booleans: lowered.booleans.iter().map(|&(variable, _)| variable).collect(),
        entries: vec![Entry { formula, inputs, constraints: Vec::new() }],
        ..Problem::default()
    };
    Ok((problem, !lowered.by_zero.is_empty()))
}

/// `context` has the assertions, if the objective must agree with them on the quotients by zero.
fn objective(stack: &mut Stack, mut context: Vec<Term>) -> Reading<Option<Objective>> {
    let (term, maximize) = match stack.objectives[..] {
        [] => return Ok(None),
        [(term, maximize, _)] => (term, maximize),
        [_, (.., at), ..] => return Err(Fault::new(at, "there can be only one objective")),
    };
    let at = stack.terms.at(term);
    let value = stack.terms.variable("value#", Role::Declared, Sort::Real, at);
    context.push(stack.terms.apply(Operator::Compare(Relation::EQUAL), &[value, term], at));
    let (graph, _) = conjunction(&stack.terms, &context, &stack.declared)?;
    let (value, formula) = (stack.declared.len(), Arc::new(graph.formula()));
    Ok(Some(Objective { maximize, variables: graph.variables, value, graph: formula, angles: Vec::new() }))
}
