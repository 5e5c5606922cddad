//! The assertion stack, and the commands that change it.

use super::scope::{Globals, Meaning, Name, Scope, name};
use super::sexpr::{Reading, Sexpr};
use super::terms::{Role, Sort, Term, Terms};
use crate::error::Error;
use crate::problem::Builder;

pub(crate) struct Assertion {
    pub term: Term,
    /// As written after `:named`.
    pub name: Option<String>,
}

/// The text of a command.
pub(crate) struct Written {
    pub text: String,
    pub is_assertion: bool,
}

/// How much there was of everything at some time.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    terms: Term,
    globals: usize,
    declared: usize,
    assertions: usize,
    objectives: usize,
    omissions: usize,
    commands: usize,
}

#[derive(Default)]
pub(crate) struct Stack {
    pub terms: Terms,
    globals: Globals,
    /// The constants of sort Real or Bool.
    pub declared: Vec<Term>,
    pub assertions: Vec<Assertion>,
    /// Each with whether it is to be maximised, and where its command starts.
    pub objectives: Vec<(Term, bool, usize)>,
    /// How many assertions would be in force, had they not been too large or outside our theory.
    pub omissions: usize,
    /// The declarations, definitions and assertions that are in force, as they were written, if the caller keeps them.
    pub commands: Vec<Written>,
    /// Each with the number of levels that were pushed at once.
    levels: Vec<(Mark, u32)>,
    /// Whether declarations and definitions outlive `pop`.
    pub keeps_declarations: bool,
}

impl Stack {
    pub fn mark(&self) -> Mark {
        Mark {
            terms: self.terms.end(),
            globals: self.globals.len(),
            declared: self.declared.len(),
            assertions: self.assertions.len(),
            objectives: self.objectives.len(),
            omissions: self.omissions,
            commands: self.commands.len(),
        }
    }

    pub fn restore(&mut self, mark: Mark) {
        self.terms.truncate(mark.terms);
        self.globals.truncate(mark.globals);
        self.declared.truncate(mark.declared);
        self.assertions.truncate(mark.assertions);
        self.objectives.truncate(mark.objectives);
        self.omissions = mark.omissions;
        self.commands.truncate(mark.commands);
    }

    fn unwind(&mut self, mark: Mark) {
        if !self.keeps_declarations {
            return self.restore(mark);
        }
        let newer = self.commands.split_off(mark.commands);
        self.commands.extend(newer.into_iter().filter(|command| !command.is_assertion));
        let Mark { terms, globals, declared, commands, .. } = self.mark();
        self.restore(Mark { terms, globals, declared, commands, ..mark });
    }

    pub fn depth(&self) -> u64 {
        self.levels.iter().map(|&(_, count)| u64::from(count)).sum()
    }

    pub fn term(
        &mut self,
        expression: &Sexpr<'_>,
        sort: Option<Sort>,
        builder: &mut Builder,
    ) -> Reading<Term> {
        let mut scope = Scope::new(&mut self.terms, &mut self.globals, builder);
        match sort {
            Some(sort) => scope.sorted(expression, sort),
            None => scope.term(expression),
        }
    }

    /// Carries out the command, and gives `true`, if it is one of those that change the stack.
    /// After a failure, the caller may [`restore`](Self::restore) an earlier mark.
    pub fn execute(&mut self, command: &Sexpr<'_>, builder: &mut Builder) -> Reading<bool> {
        let (verb, arguments) =
            command.call().ok_or_else(|| command.fault("expected a command such as (assert ...)"))?;
        let mut scope = Scope::new(&mut self.terms, &mut self.globals, builder);
        let unusable = |message: &str| Meaning::Unusable(Error::invalid(message));
        let is_empty = |list: &Sexpr<'_>| list.list().is_some_and(<[_]>::is_empty);
        match (verb, arguments) {
            ("assert", [body]) => {
                let attributes =
                    body.call().filter(|&(head, _)| head == "!").map_or(&[][..], |(_, rest)| rest);
                let label = attributes.windows(2).find(|pair| pair[0].symbol() == Some(":named"));
                let name = label.map(|pair| pair[1].text().into());
                self.assertions.push(Assertion { term: scope.sorted(body, Sort::Bool)?, name });
            }
            ("minimize" | "maximize", [body, ..]) => {
                self.objectives.push((scope.sorted(body, Sort::Real)?, verb == "maximize", command.at()));
            }
            ("declare-fun", [symbol, parameters, _]) if !is_empty(parameters) => {
                let why = "uninterpreted functions (`declare-fun` with arguments) are not supported";
                scope.define(symbol, Name::Term, unusable(why))?;
            }
            ("declare-const", [symbol, sort]) | ("declare-fun", [symbol, _, sort]) => {
                match scope.sort(sort) {
                    Ok(sort) => {
                        let variable = scope.terms.variable(name(symbol)?, Role::Declared, sort, symbol.at());
                        scope.define(symbol, Name::Term, Meaning::Function(Vec::new(), variable))?;
                        self.declared.push(variable);
                    }
                    Err(fault) => scope.define(symbol, Name::Term, Meaning::Unusable(fault.error))?,
                }
            }
            ("define-const", [symbol, sort, body]) | ("define-fun", [symbol, _, sort, body]) => {
                let none = Sexpr::List(command.at(), "()", Vec::new());
                let parameters = if verb == "define-fun" { &arguments[1] } else { &none };
                let before = (scope.terms.end(), scope.globals.len());
                let function = scope
                    .sort(sort)
                    .and_then(|sort| scope.abstraction(parameters, Role::Parameter, body, sort));
                let meaning = match function {
                    Ok((parameters, body)) => Meaning::Function(parameters, body),
                    Err(fault) => {
                        scope.terms.truncate(before.0);
                        scope.globals.truncate(before.1);
                        Meaning::Unusable(fault.error)
                    }
                };
                scope.define(symbol, Name::Term, meaning)?;
            }
            ("define-fun-rec", [symbol, _, _, _]) => {
                // Unlike other definitions, one such as f(x) = f(x) + 1 says something even if it is not used.
                return Err(symbol.unsupported("recursive definitions are not supported"));
            }
            ("declare-sort", [symbol] | [symbol, _]) => {
                scope.define(symbol, Name::Sort, unusable("it is a sort"))?
            }
            ("define-sort", [symbol, parameters, sort]) => {
                let parameters =
                    parameters.list().ok_or_else(|| parameters.fault("expected a list of names"))?;
                let alias = scope.alias(sort, parameters);
                let meaning = alias.map_or_else(
                    |fault| Meaning::Unusable(fault.error),
                    |alias| Meaning::Sort(parameters.len(), alias),
                );
                scope.define(symbol, Name::Sort, meaning)?;
            }
            ("declare-datatype" | "declare-datatypes", [_, _]) => {}
            ("push" | "pop", [] | [_]) => {
                let count = arguments.first().map_or(Ok(1), |count| {
                    count.text().parse().map_err(|_| count.fault("expected a number of levels"))
                })?;
                if verb == "push" {
                    self.levels.extend((count > 0).then_some((self.mark(), count)));
                } else if u64::from(count) > self.depth() {
                    return Err(command.fault(format!("only {} levels have been pushed", self.depth())));
                } else {
                    self.pop(count);
                }
            }
            ("reset-assertions", []) => {
                self.levels.clear();
                self.unwind(Self::default().mark());
            }
            (
                "assert" | "minimize" | "maximize" | "declare-const" | "declare-fun" | "define-const"
                | "define-fun" | "declare-sort" | "define-sort" | "push" | "pop" | "reset-assertions",
                _,
            ) => return Err(command.fault(format!("`{verb}` has the wrong number of arguments"))),
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn pop(&mut self, mut count: u32) {
        while count > 0
            && let Some((mark, pushed)) = self.levels.pop()
        {
            self.levels.extend((pushed > count).then(|| (mark, pushed - count)));
            count = count.saturating_sub(pushed);
            self.unwind(mark);
        }
    }
}
