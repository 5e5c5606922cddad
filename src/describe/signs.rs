//! Describing the true cells by the signs of the projection factors.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::cover::{Literal, Table};
use super::tree::TruthTree;
use crate::algebra::{Poly, Sign};
use crate::control::Watch;
use crate::error::{Error, Result};
use crate::lifting::{Context, Stack};
use crate::problem::Formula;
use crate::projection::FactorId;

/// The result of describing cells by the signs of their factors.
pub(crate) enum BySigns {
    Formula(Formula),
    /// The signs do not tell the true cells from the false ones. These polynomials would help.
    Ambiguous(Vec<Poly>),
}

/// The cells that share a list of signs. The list has the factors of their level and those below.
#[derive(Default)]
struct Class {
    /// For each truth value, the positions of the first such cell in its stacks.
    examples: [Option<Vec<usize>>; 2],
}

struct Classes<'a> {
    context: &'a Context,
    watch: &'a Watch,
    numbers: FxHashMap<Vec<Sign>, usize>,
    classes: Vec<Class>,
    signs: Vec<Sign>,
    path: Vec<usize>,
}

impl TruthTree {
    /// A short formula in the factors' signs that is true on just the true cells. If there is none,
    /// gives polynomials that help to tell the cells apart. A reduced stack has no signs to go by.
    pub fn solution_formula(&self, context: &Context, watch: &Watch) -> Result<BySigns> {
        if !self.has_all_signs() {
            return Ok(BySigns::Ambiguous(Vec::new()));
        }
        let (numbers, classes, signs, path) = Default::default();
        let mut found = Classes { context, watch, numbers, classes, signs, path };
        watch.scoped(|| found.collect(self))?;
        let mut rows: Vec<_> = found.numbers.iter().map(|(signs, &number)| (number, &signs[..])).collect();
        rows.sort_unstable();

        let mut separators = Vec::new();
        let ends: Vec<_> = (0..=context.dimension())
            .map(|level| (0..level).map(|below| context.factors.level(below).len()).sum())
            .collect();
        for &(number, signs) in &rows {
            // A cell of a lower level stands for everything over it.
            for shorter in ends.iter().filter_map(|&end: &usize| found.numbers.get(signs.get(..end)?)) {
                let own = &found.classes[number].examples;
                let other = &found.classes[*shorter].examples;
                for (a, b) in
                    [(0, 1), (1, 0)].into_iter().filter_map(|(a, b)| own[a].as_ref().zip(other[b].as_ref()))
                {
                    let separator = self.separator(a, b, context)?;
                    if !separators.contains(&separator) {
                        separators.push(separator);
                    }
                }
            }
        }
        if !separators.is_empty() {
            return Ok(BySigns::Ambiguous(separators));
        }

        let factors: Vec<FactorId> =
            (0..context.dimension()).flat_map(|level| context.factors.level(level)).copied().collect();
        let width = rows.iter().map(|(_, signs)| signs.len()).max().unwrap_or(0);
        let weights: Vec<_> = factors[..width]
            .iter()
            .map(|&factor| &context.factors[factor].poly.poly)
            .map(|poly| poly.term_count() * poly.total_degree())
            .collect();
        let atom = |literal: Literal| {
            Formula::atom(
                Arc::new(context.factors[factors[literal.column]].poly.poly.clone()),
                literal.relation,
            )
        };
        let with_truth = |truth: usize| {
            rows.iter()
                .filter(|&&(number, _)| found.classes[number].examples[truth].is_some())
                .map(|&(_, signs)| signs)
                .collect::<Vec<_>>()
        };
        let false_rows = with_truth(0);
        let true_rows = with_truth(1);
        let direct = Table::new(&true_rows, &false_rows, &weights).shortest(&atom, watch)?;
        let dual = Table::new(&false_rows, &true_rows, &weights).shortest(&atom, watch)?.negated();
        Ok(BySigns::Formula(if dual.atom_count() < direct.atom_count() { dual } else { direct }))
    }

    /// Two cells with the same signs part in some stack. The factor of least degree with a root from
    /// one to the other has a derivative with a root between them too, by Rolle's theorem.
    fn separator(&self, a: &[usize], b: &[usize], context: &Context) -> Result<Poly> {
        let (Self::Stack(stack, children), [first, a @ ..], [second, b @ ..]) = (self, a, b) else {
            return Err(Error::internal("a cell is both true and false"));
        };
        if first == second {
            return children[*first].separator(a, b, context);
        }
        let sections = first.min(second) / 2..first.max(second).div_ceil(2);
        let curves = sections
            .flat_map(|section| stack.roots_of(section))
            .map(|root| (context.curve(root.bound.curve), context.is_factor(root.bound.curve)));
        let simplest =
            curves.min_by_key(|(curve, is_factor)| (curve.degree, !is_factor, curve.poly.term_count()));
        let (curve, is_factor) =
            simplest.ok_or_else(|| Error::internal("two cells have no section between them"))?;
        Ok(if is_factor { curve.poly.derivative(stack.level).primitive() } else { curve.poly.clone() })
    }
}

impl Classes<'_> {
    fn collect(&mut self, tree: &TruthTree) -> Result<()> {
        self.watch.check()?;
        match tree {
            TruthTree::Leaf(None) => Ok(()),
            TruthTree::Leaf(Some(truth)) => {
                if !self.numbers.contains_key(&self.signs) {
                    self.watch.reserve(2 * self.signs.len() + 200, "the signs of the cells")?;
                    self.numbers.insert(self.signs.clone(), self.classes.len());
                    self.classes.push(Class::default());
                }
                self.classes[self.numbers[&self.signs]].examples[usize::from(*truth)]
                    .get_or_insert_with(|| self.path.clone());
                Ok(())
            }
            TruthTree::Stack(stack, children) => self.collect_stack(stack, children),
        }
    }

    fn collect_stack(&mut self, stack: &Stack, children: &[TruthTree]) -> Result<()> {
        let context = self.context;
        let start = self.signs.len();
        let mut sector: Vec<_> = stack.first_signs.iter().flatten().copied().collect();
        for (position, child) in children.iter().enumerate() {
            self.signs.extend(&sector);
            let roots = if position % 2 == 1 { stack.roots_of(position / 2) } else { &[] };
            for root in roots.iter().filter(|root| context.is_factor(root.bound.curve)) {
                let slot = context.factors[root.bound.curve].slot;
                (self.signs[start + slot], sector[slot]) = (Sign::Zero, sector[slot].flipped_if(root.flips));
            }
            self.path.push(position);
            self.collect(child)?;
            self.path.pop();
            self.signs.truncate(start);
        }
        Ok(())
    }
}
