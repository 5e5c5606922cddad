//! Formulae over the reals, always with negations pushed into the atoms.

use std::sync::Arc;

use crate::algebra::{Poly, Sign};
use crate::control::checkpoint;
use crate::real::Ordinal;

/// A set of signs: how a number may stand to zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Relation(u8);

impl Relation {
    pub const NEVER: Self = Self(0);
    pub const LESS: Self = Self(1);
    pub const EQUAL: Self = Self(2);
    pub const AT_MOST: Self = Self(3);
    pub const GREATER: Self = Self(4);
    pub const UNEQUAL: Self = Self(5);
    pub const AT_LEAST: Self = Self(6);
    pub const ALWAYS: Self = Self(7);

    #[inline]
    pub fn only(sign: Sign) -> Self {
        Self(1 << (sign as i8 + 1))
    }

    #[inline]
    pub fn holds(self, sign: Sign) -> bool {
        self.0 & Self::only(sign).0 != 0
    }

    #[inline]
    pub fn of(truth: bool) -> Self {
        if truth { Self::ALWAYS } else { Self::NEVER }
    }

    /// Whether the relation holds, if that is the same for all the `possible` signs.
    #[inline]
    pub fn decided_by(self, possible: Self) -> Option<bool> {
        if possible.implies(self) { Some(true) } else { possible.implies(self.negated()).then_some(false) }
    }

    /// The sign, if there is just one.
    #[inline]
    pub fn single(self) -> Option<Sign> {
        match self {
            Self::LESS => Some(Sign::Negative),
            Self::EQUAL => Some(Sign::Zero),
            Self::GREATER => Some(Sign::Positive),
            _ => None,
        }
    }

    pub fn negated(self) -> Self {
        Self(self.0 ^ 7)
    }

    /// The relation for the polynomial times a number of this sign, which is not zero.
    pub fn times(self, sign: Sign) -> Self {
        if sign == Sign::Negative { Self(self.0 & 2 | self.0 >> 2 | (self.0 & 1) << 2) } else { self }
    }

    /// The signs of a number with these signs, times an odd or even power of one whose sign may be known.
    /// A table, since branches on signs are seldom predicted.
    #[inline(always)]
    pub fn times_power(self, sign: Option<Sign>, odd: bool) -> Self {
        const ZERO: [u8; 8] = [0, 2, 2, 2, 2, 2, 2, 2];
        const SAME: [u8; 8] = [0, 1, 2, 3, 4, 5, 6, 7];
        static PRODUCTS: [[[u8; 8]; 4]; 2] = [
            [ZERO, SAME, [0, 3, 2, 3, 6, 7, 6, 7], SAME],
            [ZERO, SAME, [0, 7, 2, 7, 7, 7, 7, 7], [0, 4, 2, 6, 1, 5, 3, 7]],
        ];
        Self(PRODUCTS[usize::from(odd)][sign.map_or(2, |sign| sign as i8) as usize & 3][self.0 as usize & 7])
    }

    pub fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn implies(self, other: Self) -> bool {
        self.and(other) == self
    }
}

/// Makes an atom compare `variable` with a root of its polynomial, and not the polynomial with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RootOf {
    pub variable: usize,
    pub ordinal: Ordinal,
    /// The atom's truth where there is no such root. Only a negation makes it true.
    pub if_missing: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Atom {
    pub poly: Arc<Poly>,
    pub relation: Relation,
    pub root: Option<RootOf>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Quantifier {
    Exists,
    Forall,
}

impl Quantifier {
    pub fn dual(self) -> Self {
        if self == Self::Exists { Self::Forall } else { Self::Exists }
    }
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) enum Formula {
    Const(bool),
    Atom(Atom),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Quantified(Quantifier, Vec<usize>, Box<Formula>),
}

/// A copy shares no subformula, so it can be large, and has checkpoints.
impl Clone for Formula {
    fn clone(&self) -> Self {
        checkpoint();
        match self {
            Self::Const(value) => Self::Const(*value),
            Self::Atom(atom) => Self::Atom(atom.clone()),
            Self::And(parts) => Self::And(parts.clone()),
            Self::Or(parts) => Self::Or(parts.clone()),
            Self::Quantified(quantifier, bound, body) => {
                Self::Quantified(*quantifier, bound.clone(), body.clone())
            }
        }
    }
}

impl Formula {
    /// `poly` in this relation to zero.
    pub fn atom(poly: impl Into<Arc<Poly>>, relation: Relation) -> Self {
        let poly = poly.into();
        if poly.is_constant() {
            Self::Const(relation.holds(poly.leading_sign()))
        } else if relation == Relation::NEVER || relation == Relation::ALWAYS {
            Self::Const(relation == Relation::ALWAYS)
        } else {
            Self::Atom(Atom { poly, relation, root: None })
        }
    }

    pub fn root_atom(poly: impl Into<Arc<Poly>>, relation: Relation, root: RootOf) -> Self {
        let poly = poly.into();
        if !root.ordinal.is_within(poly.degree(root.variable)) {
            return Self::Const(root.if_missing);
        }
        Self::Atom(Atom { poly, relation, root: Some(root) })
    }

    pub fn and(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::junction(true, parts)
    }

    pub fn or(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::junction(false, parts)
    }

    /// The conjunction or else the disjunction, flattened and without constants.
    pub fn junction(conjunction: bool, parts: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            checkpoint();
            match (part, conjunction) {
                (Self::Const(value), _) if value == conjunction => {}
                (constant @ Self::Const(_), _) => return constant,
                (Self::And(inner), true) | (Self::Or(inner), false) if flat.is_empty() => flat = inner,
                (Self::And(inner), true) | (Self::Or(inner), false) => flat.extend(inner),
                (other, _) => flat.push(other),
            }
        }
        match flat.len() {
            0 => Self::Const(conjunction),
            1 => flat.swap_remove(0),
            _ if conjunction => Self::And(flat),
            _ => Self::Or(flat),
        }
    }

    pub fn quantified(quantifier: Quantifier, variables: Vec<usize>, body: Self) -> Self {
        if variables.is_empty() { body } else { Self::Quantified(quantifier, variables, Box::new(body)) }
    }

    pub fn negated(&self) -> Self {
        checkpoint();
        match self {
            Self::Const(value) => Self::Const(!value),
            Self::Atom(Atom { poly, relation, root }) => {
                let root = root.map(|root| RootOf { if_missing: !root.if_missing, ..root });
                Self::Atom(Atom { poly: poly.clone(), relation: relation.negated(), root })
            }
            Self::And(parts) => Self::Or(parts.iter().map(Self::negated).collect()),
            Self::Or(parts) => Self::And(parts.iter().map(Self::negated).collect()),
            Self::Quantified(quantifier, variables, body) => {
                Self::quantified(quantifier.dual(), variables.clone(), body.negated())
            }
        }
    }

    /// The parts of a conjunction. Any other formula is its own only part.
    pub fn conjuncts(&self) -> &[Self] {
        self.parts(true)
    }

    /// The parts of a disjunction. Any other formula is its own only part.
    pub fn disjuncts(&self) -> &[Self] {
        self.parts(false)
    }

    /// The parts of a conjunction, or else of a disjunction. Any other formula is its own only part.
    pub fn parts(&self, conjunction: bool) -> &[Self] {
        match (self, conjunction) {
            (Self::And(parts), true) | (Self::Or(parts), false) => parts,
            _ => std::slice::from_ref(self),
        }
    }

    /// The conjunction of those of its conjuncts that have no other free variables than these.
    pub fn conjuncts_within(&self, variables: &[usize]) -> Self {
        let is_within =
            |part: &&Self| part.free_variables().iter().all(|variable| variables.contains(variable));
        Self::and(self.parts(true).iter().filter(is_within).cloned())
    }

    pub fn children(&self) -> &[Self] {
        checkpoint();
        match self {
            Self::Const(_) | Self::Atom(_) => &[],
            Self::And(parts) | Self::Or(parts) => parts,
            Self::Quantified(_, _, body) => std::slice::from_ref(body),
        }
    }

    /// Every subformula, from the left and outermost first.
    pub fn nodes(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|node| pending.extend(node.children().iter().rev())))
    }

    pub fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.nodes().filter_map(|node| if let Self::Atom(atom) = node { Some(atom) } else { None })
    }

    pub fn depth(&self) -> usize {
        1 + self.children().iter().map(Self::depth).max().unwrap_or(0)
    }

    pub fn has_quantifier(&self) -> bool {
        self.nodes().any(|node| matches!(node, Self::Quantified(..)))
    }

    pub fn atom_count(&self) -> usize {
        self.atoms().count()
    }

    /// The numbers of atoms and of their terms. Of two answers, the one that is less in this is the shorter.
    pub fn length(&self) -> (usize, usize) {
        (self.atom_count(), self.atoms().map(|atom| atom.poly.term_count()).sum())
    }

    /// The number of variables in the ring of its polynomials, if it has any.
    pub fn ring(&self) -> Option<usize> {
        self.atoms().next().map(|atom| atom.poly.variables())
    }

    pub fn has_root(&self) -> bool {
        self.atoms().any(|atom| atom.root.is_some())
    }

    /// The variables that occur free, in ascending order.
    pub fn free_variables(&self) -> Vec<usize> {
        let mut free: Vec<_> = match self {
            Self::Atom(atom) => return atom.poly.support().collect(),
            _ => self.children().iter().flat_map(Self::free_variables).collect(),
        };
        free.sort_unstable();
        free.dedup();
        if let Self::Quantified(_, bound, _) = self {
            free.retain(|variable| !bound.contains(variable));
        }
        free
    }

    /// Replaces each atom, and simplifies away the constants that result. Atoms beside one that settles
    /// their junction may be passed over.
    pub fn map_atoms(&self, replace: &mut impl FnMut(&Atom) -> Self) -> Self {
        match self {
            Self::Const(_) => self.clone(),
            Self::Atom(atom) => replace(atom),
            Self::And(parts) => Self::and(parts.iter().map(|part| part.map_atoms(replace))),
            Self::Or(parts) => Self::or(parts.iter().map(|part| part.map_atoms(replace))),
            Self::Quantified(quantifier, variables, body) => {
                Self::quantified(*quantifier, variables.clone(), body.map_atoms(replace))
            }
        }
    }

    /// As [`map_atoms`](Self::map_atoms), for a replacement that can fail.
    pub fn try_map_atoms<E>(&self, mut replace: impl FnMut(&Atom) -> Result<Self, E>) -> Result<Self, E> {
        let mut failure = None;
        let mapped = self.map_atoms(&mut |atom| {
            let replaced = failure.is_none().then(|| replace(atom).map_err(|error| failure = Some(error)));
            replaced.and_then(Result::ok).unwrap_or(Self::Const(false))
        });
        failure.map_or(Ok(mapped), Err)
    }

    /// The formula in a ring of `variables` variables, with each variable `v`, free or bound, as `to(v)`.
    pub fn renamed(&self, variables: usize, to: &impl Fn(usize) -> usize) -> Self {
        let all = |parts: &[Self]| parts.iter().map(|part| part.renamed(variables, to)).collect();
        match self {
            Self::Const(_) => self.clone(),
            Self::Atom(atom) => Self::Atom(Atom {
                poly: Arc::new(atom.poly.renamed(variables, to)),
                relation: atom.relation,
                root: atom.root.map(|root| RootOf { variable: to(root.variable), ..root }),
            }),
            Self::And(parts) => Self::And(all(parts)),
            Self::Or(parts) => Self::Or(all(parts)),
            Self::Quantified(quantifier, bound, body) => Self::quantified(
                *quantifier,
                bound.iter().map(|&variable| to(variable)).collect(),
                body.renamed(variables, to),
            ),
        }
    }
}
