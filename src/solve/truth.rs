//! The truth of a formula at an exact point.

use super::decide::decide;
use crate::control::with_stack;
use crate::error::Result;
use crate::problem::tree::{Formula, Node, Relation};
use crate::problem::{Options, Point, Polynomial, Problem};
use crate::real::Allowance;

impl Point {
    /// Whether a formula is true here. Each of its free variables must have a value.
    pub fn satisfies(&self, formula: &Formula) -> Result<bool> {
        formula.free_variables().iter().try_for_each(|name| self.get(name).map(drop))?;
        with_stack(|| self.truth(formula))
    }

    fn truth(&self, formula: &Formula) -> Result<bool> {
        Ok(match formula.node() {
            Node::Constant(value) => *value,
            Node::Atom(polynomial, relation) => relation.holds(self.sign_of(polynomial)?),
            Node::Root(variable, relation, polynomial, number) => {
                match self.roots_of(polynomial, variable)?.get(*number as usize - 1) {
                    Some(root) => relation.holds(self.get(variable)?.compare(root)?.into()),
                    None => false,
                }
            }
            Node::Not(body) => !self.truth(body)?,
            node @ (Node::And(parts) | Node::Or(parts)) => {
                let neutral = matches!(node, Node::And(_));
                for part in parts {
                    if self.truth(part)? != neutral {
                        return Ok(!neutral);
                    }
                }
                neutral
            }
            Node::Exists(..) | Node::Forall(..) => self.decide(formula)?,
        })
    }

    /// Pins each free variable to its value, and decides the sentence.
    fn decide(&self, formula: &Formula) -> Result<bool> {
        let mut parts = Vec::new();
        let mut allowances = Vec::new();
        for name in formula.free_variables() {
            let value = self.get(name)?;
            let minimal = Polynomial::univariate(name, value.minimal_polynomial()?);
            parts.push(Node::Atom(minimal.clone(), Relation::Equal));
            let (lower, upper) = value.isolating_interval()?;
            for (end, relation) in [(lower, Relation::AtLeast), (upper, Relation::AtMost)] {
                parts.push(Node::Atom(
                    Polynomial::univariate(name, &[-end.numer().clone(), end.denom().clone()]),
                    relation,
                ));
            }
            allowances.push(value.allowance());
        }
        let parts =
            parts.into_iter().map(Formula::new).chain([Ok(formula.clone())]).collect::<Result<_>>()?;
        let mut problem = Problem::default();
        problem.add_tree(&Formula::new(Node::And(parts))?)?;
        // A sentence has no values of its own to take limits from.
        let allowance =
            Allowance::first(allowances.into_iter().chain(self.values().map(|value| value.allowance())));
        Ok(decide(&problem, &Options { limits: allowance.limits(), ..Options::default() })?.truth)
    }
}
