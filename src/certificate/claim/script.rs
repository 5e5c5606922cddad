//! The user's own SMT-LIB as a claim, where it is within what a checker reads.

use rustc_hash::FxHashSet;

use crate::syntax::smtlib::{Sexpr, parse};

#[rustfmt::skip]
const BUILT_IN: [&str; 19] = [
    "true", "false", "not", "and", "or", "=>", "xor", "ite", "=", "distinct", "<", "<=", ">", ">=", "+", "-", "*", "/", "!",
];

/// The commands that state the problem of a script's first check.
pub(super) struct Commands<'a> {
    commands: Vec<Sexpr<'a>>,
    /// All that they declare, define or bind.
    names: FxHashSet<&'a str>,
}

impl<'a> Commands<'a> {
    /// `None` if the script has more than `docs/certificate-format.md` allows.
    pub fn of(text: &'a str) -> Option<Self> {
        let mut plain = Self { commands: Vec::new(), names: FxHashSet::default() };
        for command in parse(text).ok()? {
            match command.call()? {
                ("check-sat" | "exit", _) => break,
                ("set-logic" | "set-info" | "set-option", _) => continue,
                ("assert", [body]) => plain.term(body)?,
                ("declare-const", [name, sort]) => plain.declare(name, sort)?,
                ("declare-fun", [name, parameters, sort]) if parameters.list()?.is_empty() => {
                    plain.declare(name, sort)?
                }
                ("define-const", [name, sort, body]) => {
                    plain.term(body)?;
                    plain.declare(name, sort)?;
                }
                ("define-fun", [name, parameters, sort, body]) => {
                    plain.bind(parameters)?;
                    plain.term(body)?;
                    plain.declare(name, sort)?;
                }
                _ => return None,
            }
            plain.commands.push(command);
        }
        Some(plain)
    }

    pub fn has_name(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    /// The commands as they were written.
    pub fn text(&self) -> String {
        self.commands.iter().flat_map(|command| [command.text(), "\n"]).collect()
    }

    /// The same, with each assertion turned into a definition. Also gives the names of those.
    pub fn without_assertions(&self) -> Option<(String, Vec<String>)> {
        let mut text = String::new();
        let mut assertions = Vec::new();
        for command in &self.commands {
            if let Some(("assert", [body])) = command.call() {
                let name = format!("assertion-{}", assertions.len() + 1);
                text += &format!("(define-fun {name} () Bool {})\n", body.text());
                assertions.push(name);
            } else {
                text.extend([command.text(), "\n"]);
            }
        }
        (!assertions.iter().any(|name| self.has_name(name))).then_some((text, assertions))
    }

    fn declare(&mut self, name: &Sexpr<'a>, sort: &Sexpr<'a>) -> Option<()> {
        self.name(name)?;
        matches!(sort.symbol()?, "Real" | "Bool").then_some(())
    }

    fn name(&mut self, name: &Sexpr<'a>) -> Option<()> {
        let name = name.symbol().filter(|name| !BUILT_IN.contains(name))?;
        self.names.insert(name);
        Some(())
    }

    fn bind(&mut self, binders: &Sexpr<'a>) -> Option<()> {
        for binder in binders.list()? {
            let [name, sort] = binder.list()? else { return None };
            self.declare(name, sort)?;
        }
        Some(())
    }

    fn term(&mut self, term: &Sexpr<'a>) -> Option<()> {
        let mut pending = vec![term];
        while let Some(term) = pending.pop() {
            match (term.call(), term.list()) {
                (Some(("exists" | "forall", [binders, body])), _) => {
                    self.bind(binders)?;
                    pending.push(body);
                }
                (Some(("let", [bindings, body])), _) => {
                    for binding in bindings.list()? {
                        let [name, value] = binding.list()? else { return None };
                        self.name(name)?;
                        pending.push(value);
                    }
                    pending.push(body);
                }
                (Some(("!", [inner, ..])), _) => pending.push(inner),
                (_, Some(items)) => pending.extend(items),
                (_, None) => {
                    let word = term.symbol()?;
                    let is_number = term.text().starts_with(|first: char| first.is_ascii_digit());
                    (is_number || BUILT_IN.contains(&word) || self.has_name(word)).then_some(())?;
                }
            }
        }
        Some(())
    }
}
