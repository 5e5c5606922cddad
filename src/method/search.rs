//! The search with clause learning, as a method.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::procedure::Procedure;
use super::question::{Answer, Question};
use super::session::Session;
use crate::algebra::{Poly, Sign};
use crate::control::{Attempt, Watch};
use crate::error::{Error, Result};
use crate::problem::{Circuit, Formula, Relation, Wire};
use crate::rewrite::opened;
use crate::search::{Conclusion, Optimisation, Search};

/// The search for a model. It keeps the searches that earlier attempts began.
#[derive(Default)]
pub(crate) struct Searching(FxHashMap<Question, Search>);

impl Procedure for Searching {
    fn attempt(
        &mut self,
        question: &Question,
        session: &mut Session<'_>,
        watch: &Watch,
    ) -> Result<Attempt<Answer>> {
        let Question::Satisfy(formula) = question else {
            let reason = "the search decides, and does not eliminate; use the method `auto`";
            return Ok(Attempt::Withdrew(Error::invalid(reason)));
        };
        let search = match self.0.get_mut(question) {
            Some(search) => search,
            None => {
                self.0.entry(question.clone()).or_insert(begin(&opened(formula), session.names.len(), watch)?)
            }
        };
        let conclusion = search.run(watch)?;
        self.0.remove(question);
        Ok(Attempt::Answered(match conclusion {
            Conclusion::Solution(values) => Answer::Sat(values.model()),
            Conclusion::Unsat(_) => Answer::Unsat,
        }))
    }
}

impl Searching {
    /// Goes on with what it has begun, as the answer to an equivalent question.
    pub fn resumed_for(self, question: &Question) -> Self {
        Self(self.0.into_values().map(|search| (question.clone(), search)).collect())
    }
}

fn begin(formula: &Formula, ring: usize, watch: &Watch) -> Result<Search> {
    let (circuit, assertion) = circuit(formula, ring, None);
    Search::new(circuit, ring, assertion, Vec::new(), watch)
}

/// Answers with the values that are no better than some value of the objective, whatever it is asked.
pub(crate) struct Optimising {
    formula: Formula,
    objective: usize,
    worse: Sign,
    begun: Option<Optimisation>,
}

impl Optimising {
    pub fn new(formula: &Formula, objective: usize, worse: Sign) -> Self {
        Self { formula: opened(formula), objective, worse, begun: None }
    }
}

impl Procedure for Optimising {
    fn attempt(&mut self, _: &Question, session: &mut Session<'_>, watch: &Watch) -> Result<Attempt<Answer>> {
        let optimisation = match &mut self.begun {
            Some(begun) => begun,
            none => {
                let ring = session.names.len();
                let (circuit, assertion) = circuit(&self.formula, ring, Some(self.objective));
                none.insert(Optimisation::new(circuit, ring, assertion, self.objective, self.worse, watch)?)
            }
        };
        optimisation.run(watch).map(|reached| Attempt::Answered(Answer::Formula(reached)))
    }
}

fn circuit(formula: &Formula, ring: usize, objective: Option<usize>) -> (Circuit, Wire) {
    // A variable of which the formula asks only whether it is positive is a Boolean one.
    let (mut is_real, mut seen) = (vec![false; ring], FxHashSet::default());
    for atom in formula.atoms().filter(|atom| seen.insert((Arc::as_ptr(&atom.poly), atom.relation))) {
        let is_variable = |variable| *atom.poly == Poly::variable(ring, variable);
        let is_test = [Relation::GREATER, Relation::AT_MOST].contains(&atom.relation) && atom.root.is_none();
        if !(is_test && atom.poly.main_variable().is_some_and(is_variable)) {
            atom.poly.support().for_each(|variable| is_real[variable] = true);
        }
    }
    let mut circuit = Circuit::default();
    let assertion = circuit.formula(formula, &|variable| !is_real[variable] && Some(variable) != objective);
    (circuit, assertion)
}
