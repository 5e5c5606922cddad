//! Cylindrical descriptions of cells.

use std::borrow::Cow;
use std::sync::Arc;

use super::context::Curve;
use super::{Bound, Context, Step};
use crate::problem::text::{RootText, write_comparison};
use crate::problem::{Atom, Formula, Relation, RootOf};

impl Context {
    /// Says that the variable of `level` stands in `relation` to the root, unless that is infinite.
    pub fn bound_atom(&self, level: usize, bound: Bound, relation: Relation) -> Option<Formula> {
        let root = RootOf { variable: level, ordinal: bound.ordinal, if_missing: false };
        let atom =
            || Atom { poly: Arc::new(self.curve(bound.curve).poly.clone()), relation, root: Some(root) };
        (bound.ordinal.is_some()).then(|| Formula::Atom(atom()))
    }

    /// A formula that is true on just the cell with these steps.
    pub fn describe(&self, steps: &[&Step]) -> String {
        let mut text = String::new();
        for (level, step) in steps.iter().enumerate() {
            let relations: &[_] =
                if step.is_section() { &[Relation::EQUAL] } else { &[Relation::GREATER, Relation::LESS] };
            for (bound, &relation) in
                step.bounds.iter().zip(relations).filter(|(bound, _)| bound.ordinal.is_some())
            {
                text += if text.is_empty() { "" } else { " and " };
                let root = self.root_text(bound.curve, level);
                write_comparison(
                    &mut text,
                    &self.variables[level],
                    relation,
                    &root.numbered(bound.ordinal.get()),
                );
            }
        }
        if text.is_empty() { "true".into() } else { text }
    }

    /// A factor is written once, since it bounds many cells.
    fn root_text(&self, curve: Curve, level: usize) -> Cow<'_, RootText> {
        let write = || RootText::new(&self.curve(curve).poly, level, &self.variables);
        match self.texts.get(curve as usize) {
            Some(slot) => Cow::Borrowed(slot.get().unwrap_or_else(|| {
                // Not inside the slot's lock, since a checkpoint may run the host's callback.
                let text = write();
                slot.get_or_init(|| text)
            })),
            None => Cow::Owned(write()),
        }
    }
}
