//! What a certificate claims of each kind of answer, as an SMT-LIB script that is satisfiable or is not.

mod optimum;
mod reading;
mod script;
mod text;

use std::sync::Arc;

pub(super) use reading::{Reading, read};

use self::script::Commands;
use self::text::{Text, apply, declarations};
use crate::control::Watch;
use crate::error::{Error, ErrorKind, Result};
use crate::problem::{Formula, Problem};
use crate::real::Real;
use crate::syntax::smtlib_symbol;

pub(super) struct Claim {
    pub script: String,
    pub is_satisfiable: bool,
    pub reading: Reading,
    /// Values that the answer gave, by the script's names. Each is for the constant of its name, or else for
    /// the first variable that is bound by that name.
    pub witness: Vec<(String, Real)>,
}

impl Claim {
    fn new(script: String, is_satisfiable: bool, watch: &Watch) -> Result<Self> {
        Ok(Self { reading: read(&script, watch)?, script, is_satisfiable, witness: Vec::new() })
    }

    /// As [`new`](Self::new), or `None` if a checker would not read the script.
    fn of_own(script: String, is_satisfiable: bool, watch: &Watch) -> Result<Option<Self>> {
        match Self::new(script, is_satisfiable, watch) {
            Err(error)
                if matches!(error.kind(), ErrorKind::Invalid | ErrorKind::Syntax | ErrorKind::TooLarge) =>
            {
                Ok(None)
            }
            claim => claim.map(Some),
        }
    }

    fn with_witness(self, text: &Text, witness: &[(String, Real)]) -> Self {
        let named =
            witness.iter().filter_map(|(name, value)| Some((text.name(name)?.clone(), value.clone())));
        Self { witness: named.collect(), ..self }
    }

    /// That the problems can all be true at once, or that they cannot.
    pub fn of_decision(
        problems: &[Arc<Problem>],
        truth: bool,
        witness: &[(String, Real)],
        watch: &Watch,
    ) -> Result<Self> {
        if let [problem] = problems
            && let Some(commands) = problem.script().and_then(Commands::of)
            && let Some(claim) = Self::of_own(commands.text(), truth, watch)?
        {
            return Ok(Self { witness: witness.to_vec(), ..claim });
        }
        let mut text = Text::new(&[], problems.iter().flat_map(|problem| &problem.variables));
        let mut free = Vec::new();
        let mut assertions = String::new();
        for problem in problems {
            let formula = problem.formula();
            let symbols = text.symbols(&problem.variables);
            free.extend(formula.free_variables().into_iter().map(|variable| symbols[variable].clone()));
            assertions += &format!("(assert {})\n", text.term(&formula, &symbols));
        }
        let script = text.definitions() + &declarations(&free) + &assertions;
        Ok(Self::new(script, truth, watch)?.with_witness(&text, witness))
    }

    /// That the problem and the answer, whose ring has these variables, never differ where the `guard` is
    /// true. That is in the problem's ring, and its free variables are the problem's or its assumptions'.
    pub fn of_equivalence(
        problem: &Problem,
        guard: &Formula,
        answer: &Formula,
        variables: &[String],
        watch: &Watch,
    ) -> Result<Self> {
        if let Some(script) = own_equivalence(problem, answer, variables)
            && let Some(claim) = Self::of_own(script, false, watch)?
            && !claim.reading.has_quotient_variables
        {
            return Ok(claim);
        }
        let mut text = Text::new(&EQUIVALENCE, problem.variables.iter().chain(variables));
        let formula = problem.formula();
        let symbols = text.symbols(&problem.variables);
        let free = [&formula, guard].into_iter().flat_map(Formula::free_variables);
        let free = free.map(|variable| symbols[variable].clone()).collect();
        let guard = (*guard != Formula::Const(true)).then(|| text.term(guard, &symbols));
        let question = text.term(&formula, &symbols);
        Self::of_question(text, guard, &question, free, answer, variables, watch)
    }

    /// `free` has the symbols that are free in the question.
    fn of_question(
        mut text: Text,
        guard: Option<String>,
        question: &str,
        mut free: Vec<String>,
        answer: &Formula,
        variables: &[String],
        watch: &Watch,
    ) -> Result<Self> {
        let symbols = text.symbols(variables);
        free.extend(answer.free_variables().into_iter().map(|variable| symbols[variable].clone()));
        let answer = text.term(answer, &symbols);
        let guard = guard.map(|guard| format!("(assert {guard})\n")).unwrap_or_default();
        Self::new(
            text.definitions() + &declarations(&free) + &guard + &differ(question, &answer),
            false,
            watch,
        )
    }
}

/// The names that [`differ`] defines.
const EQUIVALENCE: [&str; 2] = ["question", "answer"];

fn differ(question: &str, answer: &str) -> String {
    format!(
        "(define-fun question () Bool {question})\n(define-fun answer () Bool {answer})\n\
         (assert (distinct question answer))\n"
    )
}

/// The claim of an equivalence in the words of the problem's own script, if it has one that will do.
fn own_equivalence(problem: &Problem, answer: &Formula, variables: &[String]) -> Option<String> {
    let commands = Commands::of(problem.script()?)?;
    let mut text = Text::default();
    let real = |name: &String| match problem.variables.iter().position(|known| known == name) {
        Some(variable) if problem.is_boolean(variable) => format!("(ite {} 1 (- 1))", smtlib_symbol(name)),
        _ => smtlib_symbol(name),
    };
    let answer = text.term(answer, &variables.iter().map(real).collect::<Vec<_>>());
    if EQUIVALENCE.iter().any(|name| commands.has_name(name)) {
        return None;
    }
    let (definitions, assertions) = commands.without_assertions()?;
    Some(definitions + &text.definitions() + &differ(&apply("and", assertions), &answer))
}

fn no_objective() -> Error {
    Error::internal("an optimum has no objective")
}
