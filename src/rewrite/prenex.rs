//! Giving each quantifier variables of its own, and moving all quantifiers to the front.

use std::ops::Range;
use std::sync::Arc;

use super::binders::has_distinct_binders;
use crate::algebra::Poly;
use crate::error::Result;
use crate::problem::{Atom, Formula, Quantifier, Relation, RootOf, check_variable_count};

/// Rewrites the formula so that no variable is bound twice, or both bound and free, and so that some
/// order of the variables makes each root a section. Returns it with the names, old ones first.
pub(crate) fn distinct_binders(formula: &Formula, names: &[String]) -> Result<(Formula, Vec<String>)> {
    let count = names.len();
    // The first pass finds the size of the ring that the second builds in.
    let pass = |ring| {
        let mut renamer = Renamer {
            names: names.to_vec(),
            taken: vec![false; count],
            meaning: (0..count).map(|variable| (0, variable)).collect(),
            ring,
        };
        formula.free_variables().into_iter().for_each(|variable| renamer.taken[variable] = true);
        renamer.formula(formula, 0).map(|formula| (formula, renamer.names))
    };
    let ring = pass(None)?.1.len();
    let (formula, names) = pass(Some(ring))?;
    debug_assert!(has_distinct_binders(&formula));
    Ok((formula, names))
}

struct Renamer {
    names: Vec<String>,
    taken: Vec<bool>,
    /// For each old variable, the depth of its binder and its new number.
    meaning: Vec<(usize, usize)>,
    ring: Option<usize>,
}

impl Renamer {
    fn fresh(&mut self, like: usize) -> Result<usize> {
        self.names.push(format!("{}'", self.names[like]));
        check_variable_count(self.names.len()).map(|()| self.names.len() - 1)
    }

    fn formula(&mut self, formula: &Formula, depth: usize) -> Result<Formula> {
        Ok(match formula {
            Formula::Const(_) => formula.clone(),
            Formula::Atom(atom) => self.atom(atom)?,
            Formula::Quantified(quantifier, bound, body) => {
                let outer: Vec<_> = bound.iter().map(|&variable| self.meaning[variable]).collect();
                for &variable in bound {
                    let new = if std::mem::replace(&mut self.taken[variable], true) {
                        self.fresh(variable)?
                    } else {
                        variable
                    };
                    self.meaning[variable] = (depth + 1, new);
                }
                let renamed = bound.iter().map(|&variable| self.meaning[variable].1).collect();
                let body = self.formula(body, depth + 1)?;
                bound.iter().zip(outer).for_each(|(&variable, meaning)| self.meaning[variable] = meaning);
                Formula::quantified(*quantifier, renamed, body)
            }
            _ => {
                let parts = formula.children().iter().map(|part| self.formula(part, depth));
                Formula::junction(matches!(formula, Formula::And(_)), parts.collect::<Result<Vec<_>>>()?)
            }
        })
    }

    fn atom(&mut self, atom: &Atom) -> Result<Formula> {
        let out_of_order = |root: &RootOf| {
            atom.poly.support().any(|other| self.meaning[other] > self.meaning[root.variable])
        };
        let moved = atom
            .root
            .filter(out_of_order)
            .map(|root| self.fresh(root.variable).map(|fresh| (root, fresh)))
            .transpose()?;
        let Some(ring) = self.ring else { return Ok(Formula::Const(true)) };
        let Some((root, fresh)) = moved else {
            return Ok(Formula::Atom(atom.clone()).renamed(ring, &|variable| self.meaning[variable].1));
        };
        // An innermost variable takes the root's value, and is compared with the old one.
        let poly = Arc::new(atom.poly.renamed(ring, |variable| {
            if variable == root.variable { fresh } else { self.meaning[variable].1 }
        }));
        let is_root = Formula::root_atom(
            poly,
            Relation::EQUAL,
            RootOf { variable: fresh, ordinal: root.ordinal, if_missing: false },
        );
        let difference = &Poly::variable(ring, self.meaning[root.variable].1) - &Poly::variable(ring, fresh);
        let relation = if root.if_missing { atom.relation.negated() } else { atom.relation };
        let exists = Formula::quantified(
            Quantifier::Exists,
            vec![fresh],
            Formula::and([is_root, Formula::atom(difference, relation)]),
        );
        Ok(if root.if_missing { exists.negated() } else { exists })
    }
}

/// A formula with its quantifiers in front, in a ring of just its own variables.
pub(crate) struct Prenex {
    pub names: Vec<String>,
    /// The old numbers of the free variables, which come first.
    pub free: Vec<usize>,
    /// Outermost first. None is empty.
    pub blocks: Vec<(Quantifier, Range<usize>)>,
    pub matrix: Formula,
}

impl Prenex {
    pub fn new(formula: &Formula, names: &[String]) -> Result<Self> {
        let free = formula.free_variables();
        let first = formula.nodes().find_map(|node| {
            if let Formula::Quantified(quantifier, ..) = node { Some(*quantifier) } else { None }
        });
        let mut layout = Layout {
            first: first.unwrap_or(Quantifier::Exists),
            share: !formula.has_root(),
            used: Vec::new(),
            places: Vec::new(),
        };
        layout.place(formula, 0);
        let (mut blocks, mut starts, mut end) = (Vec::new(), Vec::new(), free.len());
        for (block, &size) in layout.used.iter().enumerate() {
            starts.push(end);
            blocks.extend((size > 0).then(|| (layout.quantifier(block), end..end + size)));
            end += size;
        }
        check_variable_count(end)?;
        let mut prenex = Self { names: vec![String::new(); end], free, blocks, matrix: Formula::Const(true) };
        let mut numbers = vec![0; names.len()];
        for (number, &variable) in prenex.free.iter().enumerate() {
            (numbers[variable], prenex.names[number]) = (number, names[variable].clone());
        }
        let mut places = layout.places.into_iter().map(|(block, slot)| starts[block] + slot);
        prenex.matrix = prenex.strip(formula, names, &mut numbers, &mut places);
        Ok(prenex)
    }

    fn strip(
        &mut self,
        formula: &Formula,
        names: &[String],
        numbers: &mut [usize],
        places: &mut impl Iterator<Item = usize>,
    ) -> Formula {
        match formula {
            Formula::Const(_) | Formula::Atom(_) => {
                formula.renamed(self.names.len(), &|variable| numbers[variable])
            }
            Formula::Quantified(_, bound, body) => {
                let outer: Vec<_> = bound.iter().map(|&variable| numbers[variable]).collect();
                for (&variable, number) in bound.iter().zip(&mut *places) {
                    (numbers[variable], self.names[number]) = (number, names[variable].clone());
                }
                let body = self.strip(body, names, numbers, places);
                bound.iter().zip(outer).for_each(|(&variable, number)| numbers[variable] = number);
                body
            }
            _ => {
                let parts: Vec<_> =
                    formula.children().iter().map(|part| self.strip(part, names, numbers, places)).collect();
                Formula::junction(matches!(formula, Formula::And(_)), parts)
            }
        }
    }
}

/// Deals the bound variables into alternating blocks, each as far out as it can go.
struct Layout {
    first: Quantifier,
    /// Whether parts may share variables, as in `(exists x: A) or (exists y: B)`.
    share: bool,
    /// The size of each block so far.
    used: Vec<usize>,
    /// The block and slot of each bound variable, from the left.
    places: Vec<(usize, usize)>,
}

impl Layout {
    fn quantifier(&self, block: usize) -> Quantifier {
        if block.is_multiple_of(2) { self.first } else { self.first.dual() }
    }

    fn place(&mut self, formula: &Formula, outer: usize) {
        if let Formula::Quantified(quantifier, bound, body) = formula {
            let block = outer + usize::from(self.quantifier(outer) != *quantifier);
            self.used.resize(self.used.len().max(block + 1), 0);
            self.places.extend((0..bound.len()).map(|at| (block, self.used[block] + at)));
            self.used[block] += bound.len();
            return self.place(body, block);
        }
        let distributes =
            if matches!(formula, Formula::Or(_)) { Quantifier::Exists } else { Quantifier::Forall };
        let (start, mut most) = (self.used.clone(), self.used.clone());
        for part in formula.children() {
            for block in 0..self.used.len() {
                if self.share && self.quantifier(block) == distributes {
                    self.used[block] = start.get(block).copied().unwrap_or(0);
                }
            }
            self.place(part, outer);
            most.resize(self.used.len(), 0);
            most.iter_mut().zip(&self.used).for_each(|(most, &used)| *most = used.max(*most));
        }
        self.used = most;
    }
}
