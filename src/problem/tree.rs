//! Formulae as callers build and walk them: trees over polynomials in named variables.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::formula::{self, Atom, Quantifier, RootOf};
use super::{
    Angle, Builder, Elimination, Entry, Polynomial, Problem, bounded_angles, check_variable_count,
    word_for_pi,
};
use crate::algebra::{Poly, Sign};
use crate::control::{uninterrupted, with_stack};
use crate::error::{Error, Result};
use crate::real::Ordinal;

/// How one number stands to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Relation {
    Less,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Greater,
}

const RELATIONS: [(Relation, formula::Relation); 6] = [
    (Relation::Less, formula::Relation::LESS),
    (Relation::AtMost, formula::Relation::AT_MOST),
    (Relation::Equal, formula::Relation::EQUAL),
    (Relation::Unequal, formula::Relation::UNEQUAL),
    (Relation::AtLeast, formula::Relation::AT_LEAST),
    (Relation::Greater, formula::Relation::GREATER),
];

impl Relation {
    fn signs(self) -> formula::Relation {
        RELATIONS[self as usize].1
    }

    /// Whether it holds of a difference with this sign.
    pub fn holds(self, sign: Sign) -> bool {
        self.signs().holds(sign)
    }
}

/// The top of a [`Formula`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Node {
    /// True or false.
    Constant(bool),
    /// The polynomial stands in this relation to zero.
    Atom(Polynomial, Relation),
    /// The variable stands in this relation to a root of the polynomial in that variable: the one with this
    /// number among the distinct real roots, from 1. It is false where there is no such root.
    Root(String, Relation, Polynomial, u32),
    /// The negation.
    Not(Formula),
    /// True if it has no parts.
    And(Vec<Formula>),
    /// False if it has no parts.
    Or(Vec<Formula>),
    /// The variables that are bound, and the body.
    Exists(Vec<String>, Formula),
    /// The variables that are bound, and the body.
    Forall(Vec<String>, Formula),
}

impl Node {
    /// The formulae directly under this one.
    pub fn parts(&self) -> &[Formula] {
        match self {
            Self::Constant(_) | Self::Atom(..) | Self::Root(..) => &[],
            Self::And(parts) | Self::Or(parts) => parts,
            Self::Not(body) | Self::Exists(_, body) | Self::Forall(_, body) => std::slice::from_ref(body),
        }
    }

    fn polynomial(&self) -> Option<&Polynomial> {
        if let Self::Atom(polynomial, _) | Self::Root(_, _, polynomial, _) = self {
            Some(polynomial)
        } else {
            None
        }
    }

    /// The variables that this node itself names or uses.
    fn names(&self) -> Vec<&String> {
        let mut names: Vec<_> = self.polynomial().into_iter().flat_map(Polynomial::occurring).collect();
        match self {
            Self::Root(variable, ..) => names.push(variable),
            Self::Exists(bound, _) | Self::Forall(bound, _) => names.extend(bound),
            _ => {}
        }
        names
    }
}

/// A formula as a tree. It cannot be changed, is cheap to clone, and displays as text that reads back.
///
/// One comes from [`Formula::new`], or by `From` out of a [`Problem`] or an [`Elimination`]. In those,
/// `Not` stands only over a `Root`. A free angle t appears there as variables such as `cos(t/2)`, and in bounds
/// with a variable `pi`. Such a formula cannot be made a part of another, or of a problem.
#[derive(Clone, Debug)]
pub struct Formula(Arc<Tree>);

#[derive(Debug)]
struct Tree {
    /// For a formula with a `link`, this is made when it is first asked for.
    node: OnceLock<Node>,
    link: Option<Link>,
    free: Vec<String>,
    /// The free variables that stand for π, or for a cosine or a sine.
    terms: Vec<String>,
    depth: usize,
    /// With a shared part counted at each use, as it will be in a problem.
    bytes: f64,
}

/// A conjunction or disjunction of the parts of `first`, or of `first` if it is of another kind, and of `last`.
#[derive(Debug)]
struct Link {
    is_conjunction: bool,
    first: Formula,
    last: Formula,
}

impl Tree {
    fn take_parts(&mut self) -> Vec<Formula> {
        let mut parts = self.node.take().map_or_else(Vec::new, |node| node.parts().to_vec());
        parts.extend(self.link.take().into_iter().flat_map(|link| [link.first, link.last]));
        parts
    }
}

/// Without recursion, since a handle may be freed on any stack.
impl Drop for Tree {
    fn drop(&mut self) {
        let mut pending = self.take_parts();
        while let Some(part) = pending.pop() {
            pending.extend(Arc::into_inner(part.0).iter_mut().flat_map(Tree::take_parts));
        }
    }
}

impl Formula {
    /// Fails if the formula is past the limits on input.
    pub fn new(node: Node) -> Result<Self> {
        if matches!(node, Node::Root(.., 0)) {
            return Err(Error::invalid("roots are counted 1, 2, 3 and so on, from the lowest"));
        }
        if node.names().iter().any(|name| name.is_empty()) {
            return Err(Error::invalid("the name of a variable must not be empty"));
        }
        node.parts().iter().try_for_each(Self::refuse_terms)?;
        let formula = Self::unchecked(node, &[]);
        formula.checked()
    }

    fn checked(self) -> Result<Self> {
        Builder::check_nesting(self.0.depth)?;
        Builder::new(self.0.free.len())?.charge(self.0.bytes, 0.0)?;
        Ok(self)
    }

    /// The conjunction with `other`. If this is a conjunction, `other` becomes one more part of it, in a time
    /// that does not grow with the number of parts.
    pub fn and(&self, other: &Self) -> Result<Self> {
        self.extended(true, other)
    }

    /// As [`and`](Self::and), for the disjunction.
    pub fn or(&self, other: &Self) -> Result<Self> {
        self.extended(false, other)
    }

    fn extended(&self, is_conjunction: bool, last: &Self) -> Result<Self> {
        self.refuse_terms()?;
        last.refuse_terms()?;
        let mut free = self.0.free.clone();
        free.extend(last.0.free.iter().filter(|name| !self.0.free.contains(name)).cloned());
        let depth = (self.0.depth + usize::from(!self.is_junction(is_conjunction))).max(last.0.depth + 1);
        let bytes = 64.0 + self.0.bytes + last.0.bytes;
        let link = Some(Link { is_conjunction, first: self.clone(), last: last.clone() });
        Self(Arc::new(Tree { node: OnceLock::new(), link, free, terms: Vec::new(), depth, bytes })).checked()
    }

    fn is_junction(&self, is_conjunction: bool) -> bool {
        match (&self.0.link, self.0.node.get()) {
            (Some(link), _) => link.is_conjunction == is_conjunction,
            (None, Some(Node::And(_))) => is_conjunction,
            (None, Some(Node::Or(_))) => !is_conjunction,
            _ => false,
        }
    }

    /// The top of a formula that was made by a chain of links.
    fn gathered(&self) -> Node {
        let is_conjunction = self.is_junction(true);
        let (mut start, mut parts) = (self, Vec::new());
        while let Some(link) = start.0.link.as_ref().filter(|link| link.is_conjunction == is_conjunction) {
            parts.push(link.last.clone());
            start = &link.first;
        }
        match start.is_junction(is_conjunction) {
            true => parts.extend(start.node().parts().iter().rev().cloned()),
            false => parts.push(start.clone()),
        }
        parts.reverse();
        if is_conjunction { Node::And(parts) } else { Node::Or(parts) }
    }

    /// A quantifier or another formula would take an angle and its sine for unrelated variables.
    fn refuse_terms(&self) -> Result<()> {
        match self.0.terms.first() {
            None => Ok(()),
            Some(term) => Err(Error::invalid(format!(
                "a tree with a free angle, as in `{term}`, can only be walked and printed; state the whole formula as text"
            ))),
        }
    }

    pub(crate) fn terms(&self) -> &[String] {
        &self.0.terms
    }

    /// The variables among `terms` stand for what their names say.
    fn unchecked(node: Node, terms: &[String]) -> Self {
        let parts = || node.parts().iter().map(|part| &part.0);
        let (own, mut free) = (node.names(), Vec::new());
        let (used, bound) = if node.parts().is_empty() { (&own[..], &[][..]) } else { (&[][..], &own[..]) };
        for name in used.iter().copied().chain(parts().flat_map(|part| &part.free)) {
            if !free.contains(name) && !bound.contains(&name) {
                free.push(name.clone());
            }
        }
        let depth = 1 + parts().map(|part| part.depth).max().unwrap_or(0);
        let bytes = (64 + node.polynomial().map_or(0, Polynomial::bytes)) as f64
            + parts().map(|part| part.bytes).sum::<f64>();
        let terms = terms.iter().filter(|&term| free.contains(term)).cloned().collect();
        Self(Arc::new(Tree { node: node.into(), link: None, free, terms, depth, bytes }))
    }

    /// Its top.
    pub fn node(&self) -> &Node {
        self.0.node.get_or_init(|| self.gathered())
    }

    /// The variables that occur free, in order of appearance.
    pub fn free_variables(&self) -> &[String] {
        &self.0.free
    }

    /// The tree of one of the engine's formulae, whose variables have these names.
    pub(crate) fn of(formula: &formula::Formula, names: &[String]) -> Self {
        with_stack(|| Self::convert(formula, names, &[]))
    }

    /// As [`of`](Self::of), with the bounds of these free angles as relations with a variable for π.
    fn with_angles(formula: &formula::Formula, names: &[String], angles: &[Angle]) -> Self {
        if angles.is_empty() {
            return Self::of(formula, names);
        }
        let mut names = names.to_vec();
        let pi = word_for_pi(&names);
        names.extend(
            angles
                .iter()
                .map(|angle| angle.name.clone())
                .filter(|name| !names.contains(name))
                .collect::<Vec<_>>(),
        );
        names.push(pi.into());
        let (ring, mut parts) = (names.len(), Vec::new());
        for (name, lower, upper) in bounded_angles(angles) {
            let angle =
                Poly::variable(ring, names.iter().position(|known| known == name).unwrap_or_default());
            for (end, strict) in [(lower, formula::Relation::GREATER), (upper, formula::Relation::LESS)] {
                let poly = &angle.scaled(end.multiple.denom())
                    - &Poly::variable(ring, ring - 1).scaled(end.multiple.numer());
                let relation = if end.is_closed { strict.or(formula::Relation::EQUAL) } else { strict };
                parts.push(formula::Formula::atom(poly, relation));
            }
        }
        let terms: Vec<_> = angles.iter().flat_map(Angle::circle_names).chain([pi.into()]).collect();
        with_stack(|| {
            parts.push(formula.renamed(ring, &|same| same));
            Self::convert(&formula::Formula::and(parts), &names, &terms)
        })
    }

    fn convert(formula: &formula::Formula, names: &[String], terms: &[String]) -> Self {
        let all = |parts: &[_]| parts.iter().map(|part| Self::convert(part, names, terms)).collect();
        let node = match formula {
            formula::Formula::Const(value) => Node::Constant(*value),
            formula::Formula::Atom(Atom { root: Some(RootOf { if_missing: true, .. }), .. }) => {
                Node::Not(Self::convert(&formula.negated(), names, terms))
            }
            formula::Formula::Atom(Atom { poly, relation, root }) => {
                let known =
                    RELATIONS.iter().find(|(_, signs)| signs == relation).map(|&(relation, _)| relation);
                let polynomial = Polynomial::from_poly(poly, names);
                match (known, root) {
                    (Some(relation), None) => Node::Atom(polynomial, relation),
                    (Some(relation), Some(root)) => {
                        Node::Root(names[root.variable].clone(), relation, polynomial, root.ordinal.get())
                    }
                    (None, Some(root)) if *relation == formula::Relation::ALWAYS => {
                        let side = |relation| {
                            Node::Root(
                                names[root.variable].clone(),
                                relation,
                                polynomial.clone(),
                                root.ordinal.get(),
                            )
                        };
                        Node::Or(
                            [Relation::Less, Relation::AtLeast]
                                .map(side)
                                .map(|node| Self::unchecked(node, terms))
                                .into(),
                        )
                    }
                    (None, _) => Node::Constant(*relation == formula::Relation::ALWAYS),
                }
            }
            formula::Formula::And(parts) => Node::And(all(parts)),
            formula::Formula::Or(parts) => Node::Or(all(parts)),
            formula::Formula::Quantified(quantifier, bound, body) => {
                let bind = if *quantifier == Quantifier::Exists { Node::Exists } else { Node::Forall };
                bind(
                    bound.iter().map(|&variable| names[variable].clone()).collect(),
                    Self::convert(body, names, terms),
                )
            }
        };
        Self::unchecked(node, terms)
    }

    /// The engine's form, in the variables `names`, to which those that are missing are added. Also gives each
    /// atom's polynomial.
    pub(crate) fn lowered(&self, names: &mut Vec<String>) -> Result<(formula::Formula, Vec<Arc<Poly>>)> {
        let mut numbers: FxHashMap<_, _> = names.iter().cloned().zip(0..).collect();
        let mut pending = vec![self];
        while let Some(part) = pending.pop() {
            for name in part.node().names() {
                if !numbers.contains_key(name) {
                    numbers.insert(name.clone(), names.len());
                    names.push(name.clone());
                }
            }
            pending.extend(part.node().parts().iter().rev());
        }
        check_variable_count(names.len())?;
        let mut inputs = Vec::new();
        Ok((with_stack(|| self.lower(true, &numbers, &mut inputs)), inputs))
    }

    fn lower(
        &self,
        positive: bool,
        numbers: &FxHashMap<String, usize>,
        inputs: &mut Vec<Arc<Poly>>,
    ) -> formula::Formula {
        let mut input = |polynomial: &Polynomial| {
            let poly =
                polynomial.to_poly().renamed(numbers.len(), |own| numbers[&polynomial.variables()[own]]);
            inputs.push(Arc::new(poly));
            inputs[inputs.len() - 1].clone()
        };
        let signed = |atom: formula::Formula| if positive { atom } else { atom.negated() };
        match self.node() {
            Node::Constant(value) => formula::Formula::Const(*value == positive),
            Node::Atom(polynomial, relation) => {
                signed(formula::Formula::atom(input(polynomial), relation.signs()))
            }
            Node::Root(variable, relation, polynomial, index) => {
                let root =
                    RootOf { variable: numbers[variable], ordinal: Ordinal::new(*index), if_missing: false };
                signed(formula::Formula::root_atom(input(polynomial), relation.signs(), root))
            }
            Node::Not(body) => body.lower(!positive, numbers, inputs),
            node @ (Node::And(parts) | Node::Or(parts)) => {
                let parts: Vec<_> = parts.iter().map(|part| part.lower(positive, numbers, inputs)).collect();
                formula::Formula::junction(matches!(node, Node::And(_)) == positive, parts)
            }
            node @ (Node::Exists(bound, body) | Node::Forall(bound, body)) => {
                let exists = matches!(node, Node::Exists(..)) == positive;
                let mut distinct = Vec::new();
                for name in bound {
                    distinct.extend(Some(numbers[name]).filter(|variable| !distinct.contains(variable)));
                }
                let quantifier = if exists { Quantifier::Exists } else { Quantifier::Forall };
                formula::Formula::quantified(quantifier, distinct, body.lower(positive, numbers, inputs))
            }
        }
    }
}

/// The disjunction of its formulae, with terms that are not polynomials written out.
impl From<&Problem> for Formula {
    fn from(problem: &Problem) -> Self {
        let angles: Vec<_> = problem.free_angles().cloned().collect();
        with_stack(|| Self::with_angles(&problem.formula(), &problem.variables, &angles))
    }
}

impl From<&Elimination> for Formula {
    fn from(answer: &Elimination) -> Self {
        Self::with_angles(&answer.formula, &answer.variables, &answer.angles)
    }
}

impl Problem {
    /// Adds a formula to the list, as [`add_formula`](Self::add_formula) does with text.
    pub fn add_tree(&mut self, tree: &Formula) -> Result<()> {
        tree.refuse_terms()?;
        if let Some(angle) = self.all_angles().find(|angle| angle.is_free) {
            return Err(Error::invalid(format!(
                "the angle `{}` is free, so the formula must be given as text",
                angle.name
            )));
        }
        if let Some(declared) = self.declared.map(|count| &self.variables[..count])
            && let Some(name) = tree.free_variables().iter().find(|name| !declared.contains(name))
        {
            let declared = declared.join(", ");
            return Err(Error::invalid(format!(
                "`{name}` is not a declared variable; the variables are {declared}"
            )));
        }
        if let Some(name) = tree.free_variables().iter().find(|name| super::names::is_hidden(name)) {
            return Err(Error::invalid(format!("the name `{name}` is kept for bound variables")));
        }
        let mut names = self.variables.clone();
        let (formula, inputs) = tree.lowered(&mut names)?;
        if let Some((name, _)) = self.definitions.iter().find(|(name, _)| names.contains(name)) {
            return Err(Error::invalid(format!("`{name}` is already the name of a polynomial")));
        }
        let inputs = inputs
            .into_iter()
            .filter(|poly| poly.support().all(|variable| !super::names::is_hidden(&names[variable])))
            .map(|numerator| super::Fraction { numerator, denominator: 1.into() })
            .collect();
        if names.len() > self.variables.len() {
            with_stack(|| self.rename(names.len(), &|variable| variable));
        }
        self.variables = names;
        self.entries.push(Entry { formula: Some(Arc::new(formula)), inputs, constraints: Vec::new() });
        uninterrupted(|| with_stack(|| self.put_hidden_last()));
        Ok(())
    }
}
