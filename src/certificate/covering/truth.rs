//! The truth of the nodes at the sample, and the hints that show it on a cell.

use super::matrix::{Block, Edge, Kind, Matrix};
use crate::algebra::Sign;
use crate::certificate::proof::{Hint, Proof, Rule, StepId, Variables};
use crate::control::with_stack;
use crate::error::{Error, Result};
use crate::local::{Needs, Sample};
use crate::problem::Wire;

/// What a step takes, with its hints or its cell.
const STEP_BYTES: usize = 250;

/// A step that holds on any cell around the sample that meets its needs.
#[derive(Clone)]
pub(super) struct Lemma {
    pub step: StepId,
    pub needs: Needs,
    /// The levels along which its clause is not closed.
    pub strict: Variables,
}

/// What was found of a node, which stands until the sample loses a coordinate.
pub(super) struct Settled {
    truth: bool,
    /// How many coordinates it took.
    count: usize,
    cause: Cause,
}

enum Cause {
    /// The node's own signs, or all its parts.
    Itself,
    /// The part of a conjunction at this place, which is false.
    Part(usize),
    /// Of a quantifier.
    Lemma(Lemma),
}

/// The findings at the sample.
pub(super) struct Truths {
    /// By node.
    settled: Vec<Option<Settled>>,
    /// The settled nodes, in order.
    trail: Vec<usize>,
    /// By node, the last pass that met it, since nodes are shared.
    met: Vec<u64>,
    pass: u64,
}

impl Truths {
    pub fn new(nodes: usize) -> Self {
        Self { settled: (0..nodes).map(|_| None).collect(), trail: Vec::new(), met: vec![0; nodes], pass: 0 }
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        for node in self.trail.drain(mark..) {
            self.settled[node] = None;
        }
    }

    fn settle(&mut self, node: usize, settled: Settled) {
        self.settled[node] = Some(settled);
        self.trail.push(node);
    }

    fn new_pass(&mut self) -> u64 {
        self.pass += 1;
        self.pass
    }

    fn is_first_meeting(&mut self, node: usize, pass: u64) -> bool {
        std::mem::replace(&mut self.met[node], pass) != pass
    }
}

/// The state of one depth-first pass over a matrix.
pub(super) struct Walk<'a> {
    pub matrix: &'a Matrix,
    pub proof: &'a mut Proof,
    pub sample: Sample<'a>,
    pub truths: Truths,
}

/// The hints of one step, and what they rest on.
struct Reason {
    hints: Vec<Hint>,
    needs: Needs,
    strict: Variables,
    pass: u64,
}

impl<'a> Walk<'a> {
    /// The truth wherever the coordinates are the sample's, if the atoms and the quantifiers that are
    /// already settled show it.
    pub(super) fn truth(&mut self, edge: Edge) -> Result<Option<bool>> {
        let pass = self.truths.new_pass();
        self.evaluate(edge, self.sample.len(), pass)
    }

    fn evaluate(&mut self, edge: Edge, count: usize, pass: u64) -> Result<Option<bool>> {
        if self.truths.settled[edge.node].is_none()
            && self.truths.is_first_meeting(edge.node, pass)
            && let Some((truth, cause)) = self.find_truth(edge.node, count, pass)?
        {
            self.truths.settle(edge.node, Settled { truth, count, cause });
        }
        Ok(self.truths.settled[edge.node].as_ref().map(|settled| settled.truth != edge.is_negated))
    }

    fn find_truth(&mut self, node: usize, count: usize, pass: u64) -> Result<Option<(bool, Cause)>> {
        match &self.matrix.nodes[node].kind {
            Kind::Known(truth) => Ok(Some((*truth, Cause::Itself))),
            Kind::Atom { product, relation, .. } => {
                let possible = self.sample.possible_signs(product, count)?;
                Ok(relation.decided_by(possible).map(|truth| (truth, Cause::Itself)))
            }
            Kind::And { parts, .. } => with_stack(|| {
                self.sample.watch.spend(0.03 * parts.len() as f64)?;
                let mut is_true = true;
                for (place, part) in parts.iter().enumerate() {
                    match self.evaluate(part.edge, count, pass)? {
                        Some(false) => return Ok(Some((false, Cause::Part(place)))),
                        None if !part.is_implied => is_true = false,
                        _ => {}
                    }
                }
                Ok(is_true.then_some((true, Cause::Itself)))
            }),
            Kind::Exists(block) => {
                // The levels from its start on are its own variables, and not the sample's.
                let count = count.min(block.start);
                let Some(truth) = with_stack(|| self.evaluate(block.body, count, pass))? else {
                    return Ok(None);
                };
                let lemma = self.conclude(block, truth, count)?;
                Ok(Some((truth, Cause::Lemma(self.quantify(block, truth, lemma)))))
            }
        }
    }

    /// A quantifier that the truth of `edge` still depends on, and whose free variables now have their values.
    /// Inner ones come first.
    pub(super) fn due_quantifier(&mut self, edge: Edge) -> Option<(usize, &'a Block)> {
        let pass = self.truths.new_pass();
        self.due_in(edge.node, pass)
    }

    fn due_in(&mut self, node: usize, pass: u64) -> Option<(usize, &'a Block)> {
        let matrix = self.matrix;
        let level = self.sample.len();
        if !matrix.nodes[node].starts.contains(level)
            || self.truths.settled[node].is_some()
            || !self.truths.is_first_meeting(node, pass)
        {
            return None;
        }
        with_stack(|| match &matrix.nodes[node].kind {
            Kind::And { parts, .. } => parts.iter().find_map(|part| self.due_in(part.edge.node, pass)),
            Kind::Exists(block) => {
                self.due_in(block.body.node, pass).or((block.start == level).then_some((node, block)))
            }
            Kind::Known(_) | Kind::Atom { .. } => None,
        })
    }

    /// Records the truth of a quantifier, given what a covering showed of its block.
    pub(super) fn settle_quantifier(&mut self, node: usize, block: &Block, truth: bool, lemma: Lemma) {
        let cause = Cause::Lemma(self.quantify(block, truth, lemma));
        self.truths.settle(node, Settled { truth, count: block.start, cause });
    }

    fn quantify(&mut self, block: &Block, truth: bool, mut lemma: Lemma) -> Lemma {
        if !truth {
            lemma.step = self.proof.generalise(lemma.step, self.matrix.wire(block.body), block.exists);
        }
        lemma
    }

    /// The clause that a block's steps derive: that something exists, or else that its body is false.
    pub(super) fn clause(&self, block: &Block, truth: bool) -> [Wire; 1] {
        [if truth { block.exists } else { !self.matrix.wire(block.body) }]
    }

    /// Derives the block's [clause](Self::clause) from the settled `truth` of its body, in a cell of `depth` variables.
    pub(super) fn conclude(&mut self, block: &Block, truth: bool, depth: usize) -> Result<Lemma> {
        let pass = self.truths.new_pass();
        let mut reason =
            Reason { hints: Vec::new(), needs: Needs::default(), strict: Variables::default(), pass };
        self.explain(block.body.node, &mut reason)?;
        if truth && block.exists != self.matrix.wire(block.body) {
            reason.hints.push(Hint::Gate(block.exists));
        }
        self.sample.watch.reserve(STEP_BYTES, "the certificate")?;
        let step = self.proof.add(self.clause(block, truth), depth, Rule::Propagate(reason.hints));
        Ok(Lemma { step, needs: reason.needs, strict: reason.strict.below(depth) })
    }

    /// Adds the hints that give a settled node its truth.
    fn explain(&mut self, at: usize, reason: &mut Reason) -> Result<()> {
        if !self.truths.is_first_meeting(at, reason.pass) {
            return Ok(());
        }
        let node = &self.matrix.nodes[at];
        let settled = self.truths.settled[at]
            .as_ref()
            .ok_or_else(|| Error::internal("a formula has lost its truth"))?;
        match (&node.kind, &settled.cause) {
            (_, Cause::Lemma(lemma)) => {
                reason.hints.push(Hint::Clause(lemma.step));
                reason.needs.join(lemma.needs.clone());
                reason.strict.join(&lemma.strict);
            }
            (Kind::And { parts, .. }, &Cause::Part(place)) => {
                with_stack(|| self.explain(parts[place].edge.node, reason))?;
                reason.hints.push(parts[place].hint);
            }
            (Kind::And { parts, converse }, _) => {
                for part in parts.iter().filter(|part| !part.is_implied) {
                    with_stack(|| self.explain(part.edge.node, reason))?;
                }
                reason.hints.push(*converse);
            }
            (Kind::Atom { product, relation, levels }, _) => {
                let holds = if settled.truth { *relation } else { relation.negated() };
                if !holds.holds(Sign::Zero) {
                    reason.strict.join(levels);
                }
                self.sample.keep_relation(product, holds, settled.count, &mut reason.needs)?;
                reason.hints.push(Hint::Gate(node.wire));
            }
            // Its variables are given, so no sector in them is ever closed.
            (Kind::Known(_) | Kind::Exists(_), _) => reason.hints.push(Hint::Gate(node.wire)),
        }
        Ok(())
    }
}
