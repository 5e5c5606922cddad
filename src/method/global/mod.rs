//! The global method: project everything, then lift a partial CAD (Collins and Hong 1991).

mod partial;

pub(crate) use partial::{PartialCad, Purpose};

use super::procedure::Procedure;
use super::question::{Answer, Question, Verdict};
use super::session::Session;
use super::shares;
use crate::algebra::Poly;
use crate::control::{Attempt, Watch};
use crate::describe::BySigns;
use crate::error::Result;
use crate::lifting::{Walker, Workspace};
use crate::plan::order;
use crate::problem::{Case, Formula, OrderHeuristic};
use crate::rewrite::Prenex;

/// Partial CAD, under the order that one heuristic gives.
pub(crate) struct Global {
    pub order: OrderHeuristic,
}

impl Procedure for Global {
    fn attempt(
        &mut self,
        question: &Question,
        session: &mut Session<'_>,
        watch: &Watch,
    ) -> Result<Attempt<Answer>> {
        let (prenex, order) = session.ordered(question.formula(), self.order, watch)?;
        if !session.is_new("global", question, &order) {
            return Ok(Attempt::GaveUp);
        }
        Ok(match question {
            Question::Satisfy(_) => satisfy(&prenex, &order, session, watch)?.into_attempt(),
            Question::Eliminate { formula, guard, generic } => {
                Attempt::Answered(Answer::Formula(self.describe(formula, guard, *generic, session, watch)?))
            }
        })
    }
}

fn satisfy(prenex: &Prenex, order: &[usize], session: &Session<'_>, watch: &Watch) -> Result<Verdict> {
    // A sample that satisfies the formula is a witness however it was found.
    let purposes = if prenex.blocks.is_empty() && order.len() > 1 {
        &[Purpose::Guess, Purpose::TopLayers, Purpose::Decide][..]
    } else {
        &[Purpose::Decide]
    };
    for &purpose in purposes {
        let search = |watch: &Watch| {
            let cad = PartialCad::new(prenex, order, &Formula::Const(true), &[], purpose, session, watch)?;
            let mut space = Workspace::new(&cad.context);
            let mut path = Vec::new();
            let truth =
                cad.evaluate(&mut Walker::new(&cad.context, watch, &mut space), &mut path)? != cad.negated;
            let model = || cad.context.model(path.iter().rev(), session.names.len(), |level| cad.free[level]);
            Ok((truth.then(model), cad.complete))
        };
        match watch
            .trial(session.effort * if purpose == Purpose::Guess { shares::GUESSING } else { 1.0 }, search)?
        {
            Some((model, complete)) if complete || model.is_some() => return Ok(Verdict::settled(model)),
            // The full projection takes all that this one did, and more.
            None if purpose == Purpose::TopLayers => break,
            _ => {}
        }
    }
    Ok(Verdict::Unknown)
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
        let ring = session.names.len();
        let purpose = if generic { Purpose::Generic } else { Purpose::Exact };
        let (mut prenex, mut order) = session.ordered(formula, self.order, watch)?;
        let guard = &guard.conjuncts_within(&prenex.free);
        let (mut extra, mut is_cylindrical) = (Vec::<Poly>::new(), false);
        loop {
            let (cad, tree) = watch.scoped(|| {
                let cad = PartialCad::new(&prenex, &order, guard, &extra, purpose, session, watch)?;
                cad.truth_tree(watch).map(|tree| (cad, tree))
            })?;
            let to_caller = |level: usize| cad.free[level];
            let separators = match tree.solution_formula(&cad.context, watch)? {
                BySigns::Formula(answer) => return Ok(answer.renamed(ring, &to_caller)),
                BySigns::Ambiguous(separators) => separators,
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
/// the same case by case. If `generic`, only the open cells count. Nor do those where the `guard` is false.
pub(crate) fn cylindrical(
    formula: &Formula,
    guard: &Formula,
    generic: bool,
    session: &mut Session<'_>,
    watch: &Watch,
) -> Result<(Formula, Option<Vec<Case>>)> {
    let ring = session.names.len();
    let purpose = if generic { Purpose::Generic } else { Purpose::Exact };
    let (prenex, order) = session.ordered(formula, OrderHeuristic::Given, watch)?;
    let guard = guard.conjuncts_within(&prenex.free);
    let cad = PartialCad::new(&prenex, &order, &guard, &[], purpose, session, watch)?;
    let tree = cad.truth_tree(watch)?;
    let formula = if generic {
        tree.limits_of_integration(&cad.context)
    } else {
        tree.cylindrical_formula(&cad.context)
    };
    let formula = formula.renamed(ring, &|level| cad.free[level]);
    Ok((formula, tree.cases(&cad.context, &cad.free, ring, generic, watch)?))
}

/// The partial CAD that answers a formula in one piece. Unless it is to `project`, it has the input's factors only.
pub(crate) fn whole_cad(
    formula: &Formula,
    project: bool,
    session: &mut Session<'_>,
    watch: &Watch,
) -> Result<PartialCad> {
    let heuristic = session.options.order;
    let (prenex, order) = session.ordered(formula, heuristic, watch)?;
    let purpose = if project { Purpose::Exact } else { Purpose::Guess };
    let mut cad = PartialCad::new(&prenex, &order, &Formula::Const(true), &[], purpose, session, watch)?;
    cad.plan.reasons.truncate(if project { usize::MAX } else { 0 });
    cad.plan.reasons.splice(0..0, (order.len() > 1).then(|| order::reason(&order, &prenex.names, heuristic)));
    Ok(cad)
}
