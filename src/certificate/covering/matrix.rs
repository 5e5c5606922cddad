//! A formula in terms of levels and factors, with its quantifiers left where they stand.
//!
//! The variables of a quantifier take the levels just above its last free variable. So it is settled as soon
//! as it can be, and quantifiers that stand side by side share their levels and their projection.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::certificate::equations::Implier;
use crate::certificate::proof::{Hint, Proof, Scope, Variables};
use crate::control::{Watch, with_stack};
use crate::error::{Error, Result};
use crate::local::{Cost, Product, Table};
use crate::problem::{Gate, Relation, Wire};
use crate::real::{Point, Prepared};

/// A node, or its negation.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub node: usize,
    pub is_negated: bool,
}

/// One part of a conjunction.
pub(super) struct Part {
    pub edge: Edge,
    /// Makes the conjunction false if the part is.
    pub hint: Hint,
    /// Whether it follows from the other parts. It adds nothing, but may be false at a lower level.
    pub is_implied: bool,
}

/// Some variables of one quantifier, and its body.
pub(super) struct Block {
    /// The formula that is true if some values make the body true.
    pub exists: Wire,
    pub body: Edge,
    /// It ends with the block's own variables.
    pub scope: Scope,
    /// The level of the first of those.
    pub start: usize,
    /// The levels of the free variables.
    pub free: Variables,
}

pub(super) enum Kind {
    /// A constant, or an atom whose variables all have given values.
    Known(bool),
    Atom {
        product: Product,
        relation: Relation,
        levels: Variables,
    },
    /// The parts are in order of their cost.
    And {
        parts: Vec<Part>,
        converse: Hint,
    },
    Exists(Block),
}

pub(super) struct Node {
    /// Not negated.
    pub wire: Wire,
    pub kind: Kind,
    /// The levels at which the quantifiers in it start.
    pub starts: Variables,
}

pub(crate) struct Matrix {
    /// Each comes after those that it is made of.
    pub(super) nodes: Vec<Node>,
    pub(super) top: Block,
    /// Whether every implied equation was found within the effort.
    pub is_complete: bool,
}

/// How a formula is to be laid out.
pub(crate) struct Layout<'a> {
    pub table: &'a Table,
    /// By variable. Within a block, those of lower rank come first.
    pub ranks: &'a [usize],
    /// The variables that have given values, and those values.
    pub given: &'a [usize],
    pub point: &'a Point,
    /// The steps that each implied equation may take.
    pub effort: f64,
}

struct Compiler<'a> {
    layout: Layout<'a>,
    proof: &'a mut Proof,
    watch: &'a Watch,
    nodes: Vec<Node>,
    costs: Vec<Cost>,
    is_complete: bool,
}

/// The variables that are in scope, and the nodes that have been made there.
struct Frame {
    scope: Scope,
    /// By variable.
    levels: Vec<usize>,
    /// By gate.
    known: FxHashMap<usize, usize>,
}

impl Matrix {
    /// For the question whether some values of the free variables that are not given make `body` true.
    pub fn new(body: Wire, layout: Layout<'_>, proof: &mut Proof, watch: &Watch) -> Result<Self> {
        let given = layout.given;
        let is_given: Variables = given.iter().copied().collect();
        let open: Vec<_> = proof.formulas.free(body).iter().filter(|&at| !is_given.contains(at)).collect();
        let exists = proof.formulas.exists(open.iter().copied(), body);
        let mut compiler =
            Compiler { layout, proof, watch, nodes: Vec::new(), costs: Vec::new(), is_complete: true };
        let top = compiler.block(exists, body, given, open, (0..given.len()).collect())?;
        Ok(Self { nodes: compiler.nodes, top, is_complete: compiler.is_complete })
    }

    pub(super) fn wire(&self, edge: Edge) -> Wire {
        self.nodes[edge.node].wire.negated_if(edge.is_negated)
    }
}

impl Compiler<'_> {
    /// `below` has the variables of the lower levels, and `own` those that the block binds.
    fn block(
        &mut self,
        exists: Wire,
        body: Wire,
        below: &[usize],
        mut own: Vec<usize>,
        free: Variables,
    ) -> Result<Block> {
        if own.iter().any(|variable| below.contains(variable)) {
            return Err(Error::too_large("a definition with a quantifier is applied to itself"));
        }
        own.sort_by_key(|&variable| self.layout.ranks[variable]);
        let scope: Scope = below.iter().copied().chain(own).collect();
        let mut levels = vec![0; self.proof.formulas.ring];
        for (level, &variable) in scope.iter().enumerate() {
            levels[variable] = level;
        }
        let body =
            self.edge(body, &mut Frame { scope: Rc::clone(&scope), levels, known: FxHashMap::default() })?;
        Ok(Block { exists, body, scope, start: below.len(), free })
    }

    fn edge(&mut self, wire: Wire, frame: &mut Frame) -> Result<Edge> {
        let is_negated = wire.is_negated();
        if let Some(&node) = frame.known.get(&wire.gate()) {
            return Ok(Edge { node, is_negated });
        }
        self.watch.check()?;
        let wire = wire.negated_if(is_negated);
        let free: Variables = self.proof.formulas.free(wire).iter().map(|at| frame.levels[at]).collect();
        let coordinates = free.iter().last().map_or(0, |level| level + 1);
        let mut starts = Variables::default();
        let (kind, cost) = match self.proof.formulas.gate(wire).clone() {
            Gate::True => (Kind::Known(true), Cost::default()),
            Gate::Atom(_) | Gate::Boolean(_) => self.atom(wire, free, coordinates, frame)?,
            Gate::And(_) => with_stack(|| self.conjunction(wire, frame, &mut starts))?,
            Gate::Exists(own, body) => {
                let start = coordinates.max(self.layout.given.len());
                let block = with_stack(|| self.block(wire, body, &frame.scope[..start], own, free))?;
                starts = self.nodes[block.body.node].starts;
                starts.insert(start);
                let mut cost = Cost::of_junction([self.costs[block.body.node]]);
                cost.coordinates = start;
                (Kind::Exists(block), cost)
            }
        };
        self.watch.reserve(size_of::<Node>(), "the certificate")?;
        frame.known.insert(wire.gate(), self.nodes.len());
        self.nodes.push(Node { wire, kind, starts });
        self.costs.push(cost);
        Ok(Edge { node: self.nodes.len() - 1, is_negated })
    }

    fn atom(
        &mut self,
        wire: Wire,
        levels: Variables,
        coordinates: usize,
        frame: &Frame,
    ) -> Result<(Kind, Cost)> {
        let (poly, relation) =
            self.proof.formulas.relation(wire).ok_or_else(|| Error::internal("an atom is none"))?;
        let poly = poly.renamed(self.proof.formulas.ring, |variable| frame.levels[variable]);
        if coordinates <= self.layout.given.len() {
            // Factoring could take far longer than this.
            let sign =
                self.layout.point.prefix(coordinates).sign(&Arc::new(Prepared::new(poly)), self.watch)?;
            return Ok((Kind::Known(relation.holds(sign)), Cost::default()));
        }
        let product = self.layout.table.product(&poly, self.watch)?;
        if let Some(factorisation) = &product.factorisation {
            self.proof.factorise(wire, factorisation, &frame.scope);
        }
        let cost = Cost::of_atom(&product, coordinates, false);
        Ok((Kind::Atom { product, relation, levels }, cost))
    }

    fn conjunction(
        &mut self,
        whole: Wire,
        frame: &mut Frame,
        starts: &mut Variables,
    ) -> Result<(Kind, Cost)> {
        let conjuncts = self.proof.conjuncts(whole);
        let implier = Implier {
            proof: self.proof,
            whole,
            levels: &frame.levels,
            lowest: self.layout.given.len(),
            effort: self.layout.effort,
            watch: self.watch,
        };
        let implied = implier.consequences(&conjuncts.parts, &mut self.is_complete)?;
        let mut parts = Vec::new();
        for (at, part) in conjuncts.parts.iter().chain(&implied).enumerate() {
            let edge = self.edge(part.wire, frame)?;
            starts.join(&self.nodes[edge.node].starts);
            parts.push(Part { edge, hint: part.hint, is_implied: at >= conjuncts.parts.len() });
        }
        let own = parts.iter().filter(|part| !part.is_implied);
        let cost = Cost::of_junction(own.map(|part| self.costs[part.edge.node]));
        parts.sort_by_cached_key(|part| self.cost_in_conjunction(part.edge));
        Ok((Kind::And { parts, converse: conjuncts.converse }, cost))
    }

    fn cost_in_conjunction(&self, edge: Edge) -> Cost {
        let cost = self.costs[edge.node];
        match &self.nodes[edge.node].kind {
            Kind::Atom { product, relation: Relation::EQUAL, .. } if !edge.is_negated => {
                Cost::of_atom(product, cost.coordinates, true)
            }
            _ => cost,
        }
    }
}
