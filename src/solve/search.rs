//! The search with clause learning, as a method.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::method::Method;
use super::session::{Answer, Question, Session};
use crate::algebra::{Poly, Sign};
use crate::control::{Attempt, Watch};
use crate::error::{Error, Result};
use crate::problem::{Circuit, Formula, Relation, Wire};
use crate::rewrite::opened;
use crate::search::{Optimisation, Outcome, Search};

/// From this degree on, the factoring that simplification needs may never end.
const STEEP: usize = 256;

/// With the searches that earlier attempts began.
#[derive(Default)]
pub(super) struct Searching(FxHashMap<Question, Search>);

impl Method for Searching {
    fn name(&self) -> String {
        "search".into()
    }

    fn attempt(
        &mut self,
        question: &Question,
        session: &mut Session<'_>,
        watch: &Watch,
    ) -> Result<Option<Answer>> {
        let Question::Satisfy(formula) = question else {
            return Err(Error::invalid("the search decides, and does not eliminate; use the method `auto`"));
        };
        let search = match self.0.get_mut(question) {
            Some(search) => search,
            None => {
                self.0.entry(question.clone()).or_insert(begin(&opened(formula), session.names.len(), watch)?)
            }
        };
        let outcome = search.run(watch)?;
        self.0.remove(question);
        Ok(Some(Answer::Model(if let Outcome::Solution(values) = outcome {
            Some(values.model())
        } else {
            None
        })))
    }

    fn share(&self, question: &Question) -> f64 {
        share(question.formula())
    }
}

/// The more variables or relations there are, the less likely is a decomposition to end.
fn share(formula: &Formula) -> f64 {
    let mut seen = FxHashSet::default();
    let polys = formula.atoms().filter(|atom| seen.insert(Arc::as_ptr(&atom.poly)));
    let variables: FxHashSet<_> = polys.flat_map(|atom| atom.poly.support()).collect();
    let by_size = (formula.atom_count() as f64 / 100.0).min(8.0);
    (variables.len().pow(2) as f64 / 16.0).max(by_size).clamp(0.25, 64.0)
}

impl Searching {
    /// Starts on a large formula, or one of high degree, before it is simplified, since that can take far longer than
    /// the search. Gives the answer and the effort, if that was enough.
    pub fn start_early(
        &mut self,
        formula: &Formula,
        session: &mut Session<'_>,
        watch: &Watch,
    ) -> Result<Option<(Answer, f64)>> {
        let is_steep = formula.atoms().any(|atom| atom.poly.total_degree() >= STEEP);
        let (question, share) =
            (Question::Satisfy(formula.clone()), share(formula).max(if is_steep { 16.0 } else { 0.0 }));
        if share < 3.0 {
            return Ok(None);
        }
        let steps = 4.0 * share * session.effort;
        let attempt = |watch: &Watch| Ok(self.attempt(&question, session, watch)?.into());
        Ok(match watch.turn(&"search/early", 1, steps, attempt)? {
            Attempt::Answered(answer) => Some((answer, share * session.effort)),
            Attempt::GaveUp | Attempt::Withdrew(_) => None,
        })
    }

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
pub(super) struct Optimising {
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

impl Method for Optimising {
    fn name(&self) -> String {
        "search/optimum".into()
    }

    fn attempt(&mut self, _: &Question, session: &mut Session<'_>, watch: &Watch) -> Result<Option<Answer>> {
        let optimisation = match &mut self.begun {
            Some(begun) => begun,
            none => {
                let ring = session.names.len();
                let (circuit, assertion) = circuit(&self.formula, ring, Some(self.objective));
                none.insert(Optimisation::new(circuit, ring, assertion, self.objective, self.worse, watch)?)
            }
        };
        optimisation.run(watch).map(|reached| Some(Answer::Formula(reached)))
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
