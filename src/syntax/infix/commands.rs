//! The commands of other systems that ask a question: `Reduce`, `solve`, `Minimize` and their like.

use super::super::source::quoted;
use super::super::token::{Kind, Token};
use super::super::words::{self, Call};
use super::parser::{Level, Parser};
use super::value::{Placed, Value, flattened};
use crate::error::Result;
use crate::problem::{Formula, Relation};
use crate::rewrite::Term;

/// What `Minimize[...]` or `Maximize[...]` asks for, apart from the term and the constraints.
pub(in crate::syntax) struct Aim {
    pub maximize: bool,
    /// The variables that it does not list.
    pub parameters: Vec<String>,
}

/// What a command says after its formula.
struct Unknowns {
    variables: Vec<usize>,
    /// `None` if no domain is given.
    domain: Option<Formula>,
}

impl<'a> Parser<'a, '_, '_> {
    /// What stands in `Reduce[formula, variables, Reals]` and its like. The variables go last in the order.
    pub(super) fn command(&mut self, name: Token<'a>, is_square: bool) -> Result<Formula> {
        let mark = self.scope.mark();
        let question = self.placed(Level::Iff)?;
        let mut parts = Vec::new();
        for part in flattened([question]) {
            parts.push(match part {
                // SymPy, Maple and MATLAB solve for the zeros of a term.
                (Value::Term(_), at) if name.text.starts_with("solve") => {
                    let zero = self.zero(at)?;
                    self.compare(&part, Relation::EQUAL, &zero)?
                }
                _ => self.as_condition(part)?,
            });
        }
        let formula = Formula::and(parts);
        let Unknowns { variables, domain } = self.unknowns(name, is_square, mark, &formula)?;
        variables.into_iter().for_each(|variable| self.scope.solve_for(variable));
        let is_complex =
            ["Reduce", "Resolve", "FindInstance"].contains(&name.text) || words::call(name.text).is_some();
        if domain.is_none() && is_complex {
            self.scope.note(format!("{} has no domain, and is taken over the reals", quoted(name.text)));
        }
        Ok(Formula::and(domain.into_iter().chain([formula])))
    }

    /// Reads the arguments after `formula`, whose variables were used since `mark`.
    fn unknowns(
        &mut self,
        name: Token<'a>,
        is_square: bool,
        mark: usize,
        formula: &Formula,
    ) -> Result<Unknowns> {
        let mut variables = Vec::new();
        while self.accept(Kind::Comma)? {
            let at = self.token.at;
            if self.token.text == "domain" && self.ahead().next().is_some_and(|next| next.text == "=") {
                self.advance()?;
                self.advance()?;
                if !self.real_line(false)? {
                    return Err(self.expected("the domain `S.Reals`, with any bounds in the formula"));
                }
                return Ok(Unknowns { variables, domain: Some(Formula::Const(true)) });
            }
            if self.real_line(false)? {
                return Ok(Unknowns { variables, domain: Some(Formula::Const(true)) });
            }
            if let Some(relation) = words::half_line(&self.token.word()) {
                let domain = Some(self.half_lines(relation, &variables, mark, formula)?);
                return Ok(Unknowns { variables, domain });
            }
            let takes_list = is_square || name.text == "solveset";
            if name.text == "Resolve" || (takes_list && !variables.is_empty()) {
                return Err(self.expected("the domain `Reals`"));
            }
            for unknown in flattened([self.placed(Level::Sum)?]) {
                variables.push(self.as_variable(&unknown)?);
            }
            if matches!(self.token.kind, Kind::Relation(_) | Kind::In) {
                return Err(self.error(
                    at,
                    "only the variables may stand here; put bounds into the formula, and leave options out",
                ));
            }
        }
        Ok(Unknowns { variables, domain: None })
    }

    /// A domain such as `PositiveReals`. It is read only where it can be on nothing but the unknowns.
    fn half_lines(
        &mut self,
        relation: Relation,
        unknowns: &[usize],
        mark: usize,
        formula: &Formula,
    ) -> Result<Formula> {
        let domain = self.advance()?;
        let has_parameter =
            self.scope.found.uses[mark..].iter().any(|used| !unknowns.contains(&used.variable));
        if has_parameter || formula.has_quantifier() || !self.scope.found.bound.is_empty() {
            let message = format!(
                "it is unclear which variables range over {}; write their signs in the formula, with the domain `Reals`",
                quoted(domain.text)
            );
            return Err(self.error(domain.at, message));
        }
        let (zero, mut signs) = (self.zero(domain.at)?, Vec::new());
        for &unknown in unknowns {
            let variable = Term::from(self.build(domain.at, |builder| builder.variable(unknown))?);
            signs.push(self.compare(&(Value::Term(variable), domain.at), relation, &zero)?);
        }
        Ok(Formula::and(signs))
    }

    /// Whether `Minimize[` or one of its kin starts here.
    pub fn is_at_optimum(&self) -> bool {
        matches!(words::call(&self.word(self.token)), Some(Call::Minimize | Call::Maximize))
            && self
                .ahead()
                .next()
                .is_some_and(|next| matches!(next.kind, Kind::Open(')' | ']')) && next.is_attached())
    }

    /// The constraints of the `Minimize[...]` that starts here.
    pub fn constraints(&mut self) -> Result<(Formula, Aim)> {
        self.optimum().map(|(_, constraints, aim)| (constraints, aim))
    }

    /// Mathematica's `Minimize[{term, constraints}, variables]`, or Maple's `Minimize(term, {constraints})`.
    pub(super) fn optimum(&mut self) -> Result<(Placed, Formula, Aim)> {
        let (name, mark) = (self.advance()?, self.scope.mark());
        let is_square = self.token.kind == Kind::Open(']');
        self.in_call(|parser| {
            let mut parts = flattened([parser.placed(Level::Iff)?]);
            let term = parts.remove(0);
            if !is_square && parts.is_empty() && parser.has_constraints_next() {
                parser.advance()?;
                parts = flattened([parser.placed(Level::Iff)?]);
            }
            let constraints = Formula::and(parser.conditions(parts)?);
            let Unknowns { variables, domain } = parser.unknowns(name, is_square, mark, &constraints)?;
            let mut parameters = Vec::new();
            let uses = parser.scope.found.uses[mark..].iter();
            for used in uses.filter(|used| !parser.scope.names.is_reserved(used.variable)) {
                let name = parser.scope.name(used.variable).to_string();
                if !variables.is_empty() && !variables.contains(&used.variable) && !parameters.contains(&name)
                {
                    parameters.push(name);
                }
            }
            let maximize = words::call(&name.word()) == Some(Call::Maximize);
            Ok((term, Formula::and(domain.into_iter().chain([constraints])), Aim { maximize, parameters }))
        })
    }

    /// Whether the comma here leads to relations, and not to variables.
    fn has_constraints_next(&self) -> bool {
        let mut kinds = self.ahead().map(|token| token.kind);
        self.token.kind == Kind::Comma
            && matches!(kinds.next(), Some(Kind::Open(']' | '}')))
            && !matches!(kinds.find(|kind| !matches!(kind, Kind::Name | Kind::Comma)), Some(Kind::Close(_)))
    }
}
