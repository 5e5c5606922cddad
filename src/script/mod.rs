//! SMT-LIB commands, carried out one by one as a solver does.

mod decode;
mod input;
mod model;
mod settings;
mod value;

use std::io::{self, BufRead, Write};

use input::{Command, Commands};
use model::{Model, Satisfiability, lowered};
use settings::Settings;

use crate::certificate::refutation;
use crate::control::{Limits, MAX_VARIABLES, Watch, uninterrupted, with_stack};
use crate::error::{Error, ErrorKind};
use crate::problem::{Builder, MAX_INPUT_BYTES, Options};
use crate::real::Allowance;
use crate::syntax::smtlib::{
    Fault, Node, Reading, Sexpr, Sort, Stack, Term, Written, parse, unknown_command,
};
use crate::syntax::smtlib_symbol;

const UNSUPPORTED: &str = "unsupported";

/// An interpreter of SMT-LIB 2 commands.
///
/// ```
/// let (mut script, mut output) = (subcad::Script::new(), Vec::new());
/// let commands = "(declare-const x Real) (assert (= (* 8 x x x) 1)) (check-sat) (get-value (x))";
/// script.run(commands.as_bytes(), &mut output, &Default::default())?;
/// assert_eq!(output, b"sat\n((x (/ 1.0 2.0)))\n");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Default)]
pub struct Script {
    stack: Stack,
    settings: Settings,
    /// The result of the last check, until the stack changes.
    status: Option<Status>,
    /// Whether a valid command may have declared names that the stack lacks.
    lacks_names: bool,
    has_exited: bool,
    errors: usize,
}

/// The result of a check.
enum Status {
    Sat(Model),
    Unsat { assumptions: Vec<Assumption> },
    Unknown { reason: &'static str },
}

/// A term of `check-sat-assuming`.
struct Assumption {
    term: Term,
    text: String,
}

impl std::fmt::Debug for Script {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Script").field("errors", &self.errors).finish_non_exhaustive()
    }
}

impl Script {
    /// An interpreter that has had no command.
    pub fn new() -> Self {
        Self::default()
    }

    /// How many commands have been answered with `(error ...)`. Such a command has no effect, except that no
    /// check answers `sat` while a valid assertion that was refused would be in force.
    pub fn errors(&self) -> usize {
        self.errors
    }

    /// Carries out commands until the input ends or one is `exit`, and flushes each response as it is written.
    /// A later call goes on from there.
    ///
    /// The limits hold for each command by itself. A `check-sat` that reaches one answers `unknown`.
    pub fn run(&mut self, input: impl BufRead, mut output: impl Write, options: &Options) -> io::Result<()> {
        let mut commands = Commands::new(input);
        while !self.has_exited
            && let Some(command) = commands.next()?
        {
            if let Some(response) = self.respond(&command, options) {
                output.write_all((response + "\n").as_bytes())?;
                output.flush()?;
            }
        }
        Ok(())
    }

    /// Carries out a command, and gives what is to be written.
    fn respond(&mut self, command: &Command, options: &Options) -> Option<String> {
        let text = String::from_utf8_lossy(&command.bytes);
        let mark = self.stack.mark();
        let Fault { at, error } = match self.interpret_within_limits(&command.verb(), &text, options) {
            Ok(response) => return response,
            Err(fault) => fault,
        };
        self.errors += 1;
        self.stack.restore(mark);
        if error.kind() != ErrorKind::Syntax || self.lacks_names {
            self.note_omission(&command.verb(), &text);
        }
        let mut place = command.start;
        for byte in text.bytes().take(at) {
            place.pass(byte);
        }
        let message = error.to_string().replace('"', "\"\"").replace('\n', " ");
        Some(format!("(error \"line {} column {}: {message}\")", place.line + 1, place.column + 1))
    }

    /// Remembers what is lost with a command that was refused, though it may be valid.
    fn note_omission(&mut self, verb: &str, text: &str) {
        // A recursive definition may have no solution, so it asserts something.
        if ["assert", "define-fun-rec", "define-funs-rec"].contains(&verb) {
            self.stack.omissions += 1;
            self.status = None;
        }
        self.lacks_names |= is_declaration(verb) || text.contains(":named");
    }

    fn interpret_within_limits(
        &mut self,
        verb: &str,
        text: &str,
        options: &Options,
    ) -> Reading<Option<String>> {
        // These are short, and without one the stack would not be what the client thinks.
        if ["push", "pop", "reset", "reset-assertions", "set-option", "exit"].contains(&verb) {
            return uninterrupted(|| self.interpret(text, options));
        }
        let result =
            Allowance::for_reading(&options.limits).run(MAX_VARIABLES, |_| Ok(self.interpret(text, options)));
        result.unwrap_or_else(|error| Err(Fault { at: 0, error }))
    }

    fn interpret(&mut self, text: &str, options: &Options) -> Reading<Option<String>> {
        if text.len() > MAX_INPUT_BYTES {
            let message = format!("this is longer than {} MiB, which is the limit", MAX_INPUT_BYTES >> 20);
            return Err(Fault { at: 0, error: Error::too_large(message) });
        }
        let parsed = parse(text)?;
        let Some(command) = parsed.first() else { return Ok(None) };
        let mut options = options.clone();
        options.limits.time = options.limits.time.into_iter().chain(self.settings.timeout).min();
        // `reset` turns the option off, and the client still waits for its answer.
        let awaits_success = self.settings.prints_success && matches!(command.call(), Some(("reset", _)));
        let response = with_stack(|| self.execute(command, &options))?;
        if response.is_none() && (self.settings.prints_success || awaits_success) {
            return Ok(Some("success".into()));
        }
        Ok(response)
    }

    /// Gives the response, unless that is plain success.
    fn execute(&mut self, command: &Sexpr<'_>, options: &Options) -> Reading<Option<String>> {
        let builder = &mut command.blame(Builder::new(0))?;
        let response = match command.call().unwrap_or_default() {
            ("check-sat", []) => self.check(command, &[], builder, options)?,
            ("check-sat-assuming", [Sexpr::List(_, _, assumptions)]) => {
                self.check(command, assumptions, builder, options)?
            }
            ("get-model", []) => self.model(command)?,
            ("get-value", [Sexpr::List(_, _, terms)]) => self.values(command, terms, builder, options)?,
            ("get-unsat-core" | "get-unsat-assumptions", []) => self.core(command, options)?,
            ("get-info", [key]) => self.info(key)?,
            ("get-option", [key]) => self.settings.get(key.text(), &self.stack).unwrap_or(UNSUPPORTED.into()),
            ("set-option", [key, value]) => {
                let is_supported = self.settings.set(key.text(), value, &mut self.stack)?;
                return Ok((!is_supported).then(|| UNSUPPORTED.into()));
            }
            ("echo", [text]) => text.text().into(),
            ("get-proof", []) => self.proof(command, options)?,
            ("get-assertions" | "get-assignment" | "get-objectives", []) => UNSUPPORTED.into(),
            _ => return self.change_state(command, builder).map(|()| None),
        };
        Ok(Some(response))
    }

    /// Carries out a command that has no response of its own.
    fn change_state(&mut self, command: &Sexpr<'_>, builder: &mut Builder) -> Reading<()> {
        match command.call().unwrap_or_default() {
            ("set-logic", [_]) | ("set-info", [_, ..]) => {}
            ("exit", []) => self.has_exited = true,
            ("reset", []) => *self = Self { errors: self.errors, ..Self::default() },
            ("minimize" | "maximize", _) => {
                return Err(command.fault("a script has no objectives; give the file to `subcad optimize`"));
            }
            (verb, _) => {
                let known = self.stack.assertions.len();
                if !self.stack.execute(command, builder)? {
                    return Err(unknown_command(command));
                }
                // What cannot be lowered is refused now, and not at every later check.
                if let Some(new) = self.stack.assertions.get(known) {
                    match Watch::run(&Limits::default(), |_| {
                        lowered(&self.stack.terms, &[new.term]).map(drop)
                    }) {
                        // A check with more time or memory may get through it.
                        Err(error) if reason_unknown(&error).is_some() => {}
                        result => command.blame(result)?,
                    }
                }
                self.lacks_names |= verb.starts_with("declare-datatype");
                if verb == "assert" || is_declaration(verb) {
                    self.stack
                        .commands
                        .push(Written { text: command.text().into(), is_assertion: verb == "assert" });
                }
                // Clients name terms between a check and their questions about its model.
                if !is_declaration(verb) {
                    self.status = None;
                }
            }
        }
        Ok(())
    }

    fn check(
        &mut self,
        command: &Sexpr<'_>,
        assumed: &[Sexpr<'_>],
        builder: &mut Builder,
        options: &Options,
    ) -> Reading<String> {
        let mut roots: Vec<_> = self.stack.assertions.iter().map(|assertion| assertion.term).collect();
        let mut assumptions = Vec::new();
        for expression in assumed {
            let term = self.stack.term(expression, Some(Sort::Bool), builder)?;
            assumptions.push(Assumption { term, text: expression.text().into() });
            roots.push(term);
        }
        let status = match Watch::run(&options.limits, |_| Model::find(&self.stack.terms, &roots, options)) {
            Ok(Satisfiability::Unsat) => Status::Unsat { assumptions },
            Ok(Satisfiability::Sat(model)) if self.stack.omissions == 0 => Status::Sat(model),
            Ok(_) => Status::Unknown { reason: "incomplete" },
            Err(error) => match reason_unknown(&error) {
                Some(reason) => Status::Unknown { reason },
                None => return command.blame(Err(error)),
            },
        };
        let response = match status {
            Status::Sat(_) => "sat",
            Status::Unsat { .. } => "unsat",
            Status::Unknown { .. } => "unknown",
        };
        self.status = Some(status);
        Ok(response.into())
    }

    fn model(&self, command: &Sexpr<'_>) -> Reading<String> {
        let Some(Status::Sat(model)) = &self.status else { return Err(needs(command, "sat")) };
        let terms = &self.stack.terms;
        let mut text = String::from("(\n");
        for &variable in &self.stack.declared {
            let Node::Variable(name, ..) = terms.node(variable) else { continue };
            let value = command.blame(model.variable(terms, variable).text())?;
            text +=
                &format!("  (define-fun {} () {:?} {value})\n", smtlib_symbol(name), terms.sort(variable));
        }
        Ok(text + ")")
    }

    fn values(
        &mut self,
        command: &Sexpr<'_>,
        asked: &[Sexpr<'_>],
        builder: &mut Builder,
        options: &Options,
    ) -> Reading<String> {
        let Some(Status::Sat(model)) = &mut self.status else { return Err(needs(command, "sat")) };
        // A failure takes back the new terms, so the model may refer to them only after the last.
        let mut extended = model.clone();
        let mut pairs = Vec::new();
        for expression in asked {
            let term = self.stack.term(expression, None, builder)?;
            let value = expression.blame(extended.value(&mut self.stack.terms, term, options))?;
            pairs.push(format!("({} {})", expression.text(), expression.blame(value.text())?));
        }
        *model = extended;
        Ok(format!("({})", pairs.join(" ")))
    }

    /// A certificate that the assertions and the assumptions are unsatisfiable, in one pair of brackets.
    fn proof(&self, command: &Sexpr<'_>, options: &Options) -> Reading<String> {
        let Some(Status::Unsat { assumptions }) = &self.status else { return Err(needs(command, "unsat")) };
        let mut script: String =
            self.stack.commands.iter().flat_map(|command| [&command.text, "\n"]).collect();
        for assumption in assumptions {
            script += &format!("(assert {})\n", assumption.text);
        }
        Ok(format!("(\n{})", command.blame(refutation(&script, &options.limits))?))
    }

    /// The assumptions to blame, and for `get-unsat-core` the named assertions too.
    fn core(&self, command: &Sexpr<'_>, options: &Options) -> Reading<String> {
        let Some(Status::Unsat { assumptions }) = &self.status else { return Err(needs(command, "unsat")) };
        let blames_assertions = matches!(command.call(), Some(("get-unsat-core", _)));
        // Each root has a name here if it may be blamed.
        let (mut roots, mut names) = (Vec::new(), Vec::new());
        for assertion in &self.stack.assertions {
            roots.push(assertion.term);
            names.push(if blames_assertions { assertion.name.as_deref() } else { None });
        }
        for assumption in assumptions {
            roots.push(assumption.term);
            names.push(Some(assumption.text.as_str()));
        }
        let lowered = command.blame(lowered(&self.stack.terms, &roots))?;
        let mut given = vec![lowered.definitions];
        let mut suspects = Vec::new();
        for (name, &wire) in names.iter().zip(&lowered.wires) {
            match name {
                Some(_) => suspects.push(wire),
                None => given.push(wire),
            }
        }
        let core = command.blame(lowered.conjunction().core(&given, &suspects, options))?;
        let core = command.blame(core.ok_or_else(|| Error::internal("a refutation has gone")))?;
        let names: Vec<_> = names.into_iter().flatten().collect();
        Ok(format!("({})", core.into_iter().map(|at| names[at]).collect::<Vec<_>>().join(" ")))
    }

    fn info(&self, key: &Sexpr<'_>) -> Reading<String> {
        let value = match (key.text(), &self.status) {
            (":name", _) => "\"subcad\"".into(),
            (":authors", _) => "\"the subcad project\"".into(),
            (":version", _) => format!("\"{}\"", env!("CARGO_PKG_VERSION")),
            (":error-behavior", _) => "continued-execution".into(),
            (":assertion-stack-levels", _) => self.stack.depth().to_string(),
            (":reason-unknown", Some(Status::Unknown { reason })) => reason.to_string(),
            (":reason-unknown", _) => return Err(needs(key, "unknown")),
            _ => return Ok(UNSUPPORTED.into()),
        };
        Ok(format!("({} {value})", key.text()))
    }
}

/// SMT-LIB's word for the limit, if the error is one.
fn reason_unknown(error: &Error) -> Option<&'static str> {
    match error.kind() {
        ErrorKind::TimeLimit => Some("timeout"),
        ErrorKind::MemoryLimit => Some("memout"),
        ErrorKind::CellLimit => Some("resourceout"),
        ErrorKind::Cancelled => Some("interrupted"),
        _ => None,
    }
}

fn is_declaration(verb: &str) -> bool {
    verb.starts_with("declare-") || verb.starts_with("define-")
}

fn needs(place: &Sexpr<'_>, status: &str) -> Fault {
    place.fault(format!("this needs a check of the present assertions that answered `{status}`"))
}
