//! The relations that NLSAT knows of, by the level of their highest variable.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::cdcl::{Cdcl, Literal};
use crate::algebra::Sign;
use crate::error::Result;
use crate::local::{Bound, Factor, Product, Sample};
use crate::problem::Relation;

/// What is compared with zero.
#[derive(Clone)]
pub(super) enum Subject {
    /// Its sign is positive, and it has a factor.
    Product(Product),
    /// The factor's variable minus its real root of this index. No relation holds of it where the factor
    /// has no such root, or its leading coefficient is zero.
    Root(Factor, usize),
}

impl Subject {
    /// Its highest factor.
    pub fn top(&self) -> &Factor {
        match self {
            Self::Product(product) => &product.factors[product.factors.len() - 1].0,
            Self::Root(factor, _) => factor,
        }
    }

    fn sign(&self, sample: &mut Sample<'_>) -> Result<Option<Sign>> {
        match self {
            Self::Product(product) => sign_of(product, sample).map(Some),
            Self::Root(factor, index) => regular_root(factor, *index, sample)?
                .map(|root| sample.side(&root).map(Sign::from))
                .transpose(),
        }
    }
}

pub(super) fn sign_of(product: &Product, sample: &mut Sample<'_>) -> Result<Sign> {
    let mut sign = product.sign;
    for (factor, is_odd) in &product.factors {
        match sample.sign(factor)? {
            Sign::Zero => return Ok(Sign::Zero),
            own if *is_odd => sign = sign * own,
            _ => {}
        }
    }
    Ok(sign)
}

/// Whether the factor's leading coefficient is not zero at the sample.
pub(super) fn is_regular(factor: &Factor, sample: &mut Sample<'_>) -> Result<bool> {
    Ok(sample.fibre(factor)?.is_some_and(|fibre| fibre.degree() == factor.degree()))
}

pub(super) fn regular_root(factor: &Factor, index: usize, sample: &mut Sample<'_>) -> Result<Option<Bound>> {
    Ok(if is_regular(factor, sample)? { sample.roots(factor)?.nth(index) } else { None })
}

/// What a Boolean variable says about the real ones.
#[derive(Clone)]
pub(super) struct TheoryAtom {
    pub subject: Subject,
    /// A single sign, or for a product any relation.
    pub relation: Relation,
    pub level: usize,
    /// Whether it is evaluated whenever its level gets a value.
    is_listed: bool,
}

/// The factors with their parities, or a factor with an index, and a single sign.
type Key = (SmallVec<[(u32, bool); 2]>, Option<usize>, Relation);

pub(super) struct Atoms {
    /// For each Boolean variable, the meaning of its literal that is not negated.
    atoms: Vec<Option<TheoryAtom>>,
    literals: FxHashMap<Key, Literal>,
    /// For each level, the listed literals whose highest variable is there. None is negated.
    pub by_level: Vec<Vec<Literal>>,
    /// For each coordinate of the sample, the decision level at which it was chosen.
    pub chosen_at: Vec<u32>,
}

/// The key of the atom that says this or its opposite, and whether it is the opposite.
fn key(subject: &Subject, relation: Relation) -> (Key, bool) {
    let is_opposite = relation.single().is_none();
    let relation = if is_opposite { relation.negated() } else { relation };
    let id = |(factor, is_odd): &(Factor, bool)| (factor.id(), *is_odd || relation == Relation::EQUAL);
    let key = match subject {
        Subject::Product(product) => (product.factors.iter().map(id).collect(), None, relation),
        Subject::Root(factor, index) => ([(factor.id(), true)].into_iter().collect(), Some(*index), relation),
    };
    (key, is_opposite)
}

/// The same statement about a subject, unless it is always true or always false.
fn normalised(product: &Product, relation: Relation) -> std::result::Result<(Subject, Relation), bool> {
    if product.factors.is_empty() || product.sign == Sign::Zero {
        return Err(relation.holds(product.sign));
    }
    let subject = Product { sign: Sign::Positive, ..product.clone() };
    let relation = relation.times(product.sign);
    relation.decided_by(Relation::ALWAYS).map_or(Ok((Subject::Product(subject), relation)), Err)
}

impl Atoms {
    pub fn new(levels: usize) -> Self {
        let (atoms, literals, chosen_at) = Default::default();
        Self { atoms, literals, by_level: vec![Vec::new(); levels], chosen_at }
    }

    pub fn get(&self, literal: Literal) -> Option<&TheoryAtom> {
        self.atoms.get(literal.variable())?.as_ref()
    }

    /// The subject of a literal that is an atom's, and the signs for which the literal is true.
    pub fn meaning(&self, literal: Literal) -> (&Subject, Relation) {
        let atom = self.get(literal).expect("the literal is an atom's");
        (&atom.subject, if literal.is_negated() { atom.relation.negated() } else { atom.relation })
    }

    /// Whether the literal, which is an atom's, is true at the sample.
    pub fn holds(&self, literal: Literal, sample: &mut Sample<'_>) -> Result<bool> {
        let (subject, relation) = self.meaning(literal);
        Ok(subject.sign(sample)?.map_or(literal.is_negated(), |sign| relation.holds(sign)))
    }

    fn insert(&mut self, literal: Literal, subject: Subject, relation: Relation) {
        let (key, is_opposite) = key(&subject, relation);
        self.literals.entry(key).or_insert(literal.negated_if(is_opposite));
        let relation = if literal.is_negated() { relation.negated() } else { relation };
        self.atoms.resize(self.atoms.len().max(literal.variable() + 1), None);
        let level = subject.top().level();
        self.atoms[literal.variable()] = Some(TheoryAtom { subject, relation, level, is_listed: false });
    }

    /// Has the atom evaluated from now on. Says whether it was not listed before.
    fn list(&mut self, literal: Literal) -> bool {
        let Some(atom) = self.atoms[literal.variable()].as_mut().filter(|atom| !atom.is_listed) else {
            return false;
        };
        atom.is_listed = true;
        self.by_level[atom.level].push(literal.negated_if(literal.is_negated()));
        true
    }

    /// Records what a literal of the problem means.
    pub fn adopt(&mut self, cdcl: &mut Cdcl, literal: Literal, product: &Product, relation: Relation) {
        match normalised(product, relation) {
            Err(truth) => cdcl.add(vec![literal.negated_if(!truth)], None),
            Ok(_) if self.get(literal).is_some() => {}
            Ok((subject, relation)) => {
                self.insert(literal, subject, relation);
                self.list(literal);
            }
        }
    }

    /// The literal for something that is true at the sample.
    pub fn truth(&mut self, cdcl: &mut Cdcl, subject: Subject, relation: Relation) -> Literal {
        let ((key, is_opposite), level) = (key(&subject, relation), subject.top().level());
        let literal = match self.literals.get(&key) {
            Some(known) => known.negated_if(is_opposite),
            None => {
                let literal = cdcl.new_variable().negated_if(is_opposite);
                self.insert(literal, subject, relation);
                literal
            }
        };
        if self.list(literal) {
            cdcl.evaluate(literal, self.chosen_at[level]);
        }
        literal
    }

    /// As [`truth`](Self::truth), for a product that may be constant.
    pub fn condition(&mut self, cdcl: &mut Cdcl, product: &Product, relation: Relation) -> Literal {
        match normalised(product, relation) {
            Ok((subject, relation)) => self.truth(cdcl, subject, relation),
            Err(truth) => Literal::TRUE.negated_if(!truth),
        }
    }

    /// Stops evaluating the atoms from `first` on that no clause has. No decision may be in force.
    pub fn forget_unused(&mut self, cdcl: &Cdcl, first: Literal) {
        let mut is_used = vec![false; self.atoms.len()];
        for literal in (0..cdcl.clause_count()).flat_map(|clause| cdcl.clause(clause)) {
            if let Some(used) = is_used.get_mut(literal.variable()) {
                *used = true;
            }
        }
        for listed in &mut self.by_level {
            let is_unused = |literal: &mut Literal| {
                *literal >= first && !is_used[literal.variable()] && cdcl.value(*literal).is_none()
            };
            for literal in listed.extract_if(.., is_unused) {
                if let Some(atom) = &mut self.atoms[literal.variable()] {
                    atom.is_listed = false;
                }
            }
        }
    }
}
