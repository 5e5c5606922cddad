//! The global method: project everything, then lift a partial CAD (Collins and Hong 1991).

mod outline;
mod partial;
mod solution;
mod solved;
mod tree;

use partial::Goal;
pub(super) use partial::PartialCad;
use tree::Tree;

use super::method::{Method, Verdict};
use super::session::{Answer, Question, Session};
use crate::algebra::Poly;
use crate::control::Watch;
use crate::error::Result;
use crate::lifting::{Walker, Workspace};
use crate::plan::order;
use crate::problem::{Case, Formula, OrderHeuristic};
use crate::rewrite::Prenex;

/// The share of the effort that goes to guessing.
const GUESSING: f64 = 0.125;

pub(super) struct Global {
    pub order: OrderHeuristic,
}

impl Method for Global {
    fn name(&self) -> String {
        format!("global/{:?}", self.order).to_lowercase()
    }

    fn attempt(
        &mut self,
        question: &Question,
        session: &mut Session<'_>,
        watch: &Watch,
    ) -> Result<Option<Answer>> {
        let (prenex, order) = session.ordered(question.formula(), self.order, watch)?;
        if !session.is_new("global", question, &order) {
            return Ok(None);
        }
        Ok(match question {
            Question::Satisfy(_) => satisfy(&prenex, &order, session, watch)?.map(Answer::Model),
            Question::Eliminate { formula, guard, generic } => {
                Some(Answer::Formula(self.describe(formula, guard, *generic, session, watch)?))
            }
        })
    }
}

fn satisfy(prenex: &Prenex, order: &[usize], session: &Session<'_>, watch: &Watch) -> Result<Verdict> {
    // A sample that satisfies the formula is a witness however it was found.
    let goals = if prenex.blocks.is_empty() && order.len() > 1 {
        &[Goal::Guess, Goal::TopLayers, Goal::Decide][..]
    } else {
        &[Goal::Decide]
    };
    for &goal in goals {
        let search = |watch: &Watch| {
            let cad = PartialCad::new(prenex, order, &Formula::Const(true), &[], goal, session, watch)?;
            let (mut space, mut path) = (Workspace::new(&cad.context), Vec::new());
            let truth =
                cad.evaluate(&mut Walker::new(&cad.context, watch, &mut space), &mut path)? != cad.negated;
            let model = || cad.context.model(path.iter().rev(), session.names.len(), |level| cad.free[level]);
            Ok((truth.then(model), cad.complete))
        };
        match watch.trial(session.effort * if goal == Goal::Guess { GUESSING } else { 1.0 }, search)? {
            Some((model, complete)) if complete || model.is_some() => return Ok(Some(model)),
            // The full projection takes all that this one did, and more.
            None if goal == Goal::TopLayers => break,
            _ => {}
        }
    }
    Ok(None)
}

impl Global {
    /// Builds the CAD of the free variables, and describes its true cells by the signs of its factors.
    ///
    /// Where a true and a false cell have the same signs, the cylindrical description takes the place
    /// of the formula, which sheds the factors that bound nothing. Derivatives are then added until the
    /// signs do tell the cells apart, as by Thom's lemma they must (Hong 1992, Brown 1999).
    pub fn describe(
        &self,
        formula: &Formula,
        guard: &Formula,
        generic: bool,
        session: &mut Session<'_>,
        watch: &Watch,
    ) -> Result<Formula> {
        let (ring, goal) = (session.names.len(), if generic { Goal::Generic } else { Goal::Exact });
        let (mut prenex, mut order) = session.ordered(formula, self.order, watch)?;
        let relevant =
            |part: &&Formula| part.free_variables().iter().all(|variable| prenex.free.contains(variable));
        let guard = &Formula::and(guard.parts(true).iter().filter(relevant).cloned());
        let (mut extra, mut is_cylindrical) = (Vec::<Poly>::new(), false);
        loop {
            let (cad, tree) = watch.scoped(|| {
                let cad = PartialCad::new(&prenex, &order, guard, &extra, goal, session, watch)?;
                Tree::build(&cad, goal, watch).map(|tree| (cad, tree))
            })?;
            let to_caller = |level: usize| cad.free[level];
            let separators = match tree.solution_formula(&cad.context, watch)? {
                Ok(answer) => return Ok(answer.renamed(ring, &to_caller)),
                Err(separators) => separators,
            };
            if !std::mem::replace(&mut is_cylindrical, true) {
                let count = cad.free.len();
                let matrix = tree.cylindrical_formula(&cad.context).renamed(count, &|level| level);
                prenex = Prenex {
                    names: cad.plan.variables[..count].to_vec(),
                    free: cad.free,
                    blocks: Vec::new(),
                    matrix,
                };
                order = (0..count).collect();
            } else {
                extra.extend(separators.iter().map(|poly| poly.renamed(ring, to_caller)));
            }
        }
    }
}

/// The true cells of a formula without quantifiers, each variable between roots in those before it, and
/// the same case by case. If `generic`, only the open cells count.
pub(super) fn cylindrical(
    formula: &Formula,
    generic: bool,
    session: &mut Session<'_>,
    watch: &Watch,
) -> Result<(Formula, Option<Vec<Case>>)> {
    let (ring, goal) = (session.names.len(), if generic { Goal::Generic } else { Goal::Exact });
    let (prenex, order) = session.ordered(formula, OrderHeuristic::Given, watch)?;
    let cad = PartialCad::new(&prenex, &order, &Formula::Const(true), &[], goal, session, watch)?;
    let tree = Tree::build(&cad, goal, watch)?;
    let formula = tree.cylindrical_formula(&cad.context).renamed(ring, &|level| cad.free[level]);
    Ok((formula, solved::cases(&tree, &cad, ring, generic, watch)?))
}

/// The partial CAD that answers a formula in one piece. Unless it is to `project`, it has the input's factors only.
pub(super) fn whole_cad(
    formula: &Formula,
    project: bool,
    session: &mut Session<'_>,
    watch: &Watch,
) -> Result<PartialCad> {
    let heuristic = session.options.order;
    let (prenex, order) = session.ordered(formula, heuristic, watch)?;
    let goal = if project { Goal::Exact } else { Goal::Guess };
    let mut cad = PartialCad::new(&prenex, &order, &Formula::Const(true), &[], goal, session, watch)?;
    cad.plan.reasons.truncate(if project { usize::MAX } else { 0 });
    cad.plan.reasons.splice(0..0, (order.len() > 1).then(|| order::reason(&order, &prenex.names, heuristic)));
    Ok(cad)
}
