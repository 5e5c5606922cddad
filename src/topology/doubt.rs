//! Settling whether two cells are adjacent, where a nullified polynomial hides it.
//!
//! Adjacency does not depend on the coordinates. So the few polynomials that bound the two cells are
//! decomposed in other coordinates, where each cell is a union of new ones, and the new pairs are swept.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::curve::ends_in;
use super::frame::Frame;
use super::probe::Probe;
use super::sweep::{Bond, Doubt, sweep};
use super::tree::{Place, Tree, shared_levels};
use crate::algebra::Poly;
use crate::control::{Watch, Workers};
use crate::decomposition::Cell;
use crate::error::Result;
use crate::lifting::{Leaf, Selection, Walker, Workspace};
use crate::plan::{Request, prepare};
use crate::problem::{Entry, Formula, Fraction, Invariance, Relation, check_variable_count};
use crate::real::Ordinal;

/// The effort for one frame in the first round. It grows fourfold with each round.
const FIRST_STEPS: f64 = 20_000.0;

impl Doubt {
    /// What is known already.
    pub fn known(&self) -> Option<bool> {
        let refuted = || self.premise.as_ref()?.known().filter(|&holds| !holds);
        self.answer.get().copied().or_else(refuted)
    }

    /// Whether the near cell meets the closure of the far one, unless that takes more than this round allows.
    pub fn settle(&self, round: usize, watch: &Watch) -> Result<Option<bool>> {
        if let Some(premise) = self.premise.as_ref().filter(|_| self.known().is_none()) {
            premise.settle(round, watch)?;
        }
        if let Some(answer) = self.known() {
            return Ok(Some(answer));
        }
        let cells = [self.near.chain(), self.far.chain()];
        let (shared, count) = (shared_levels(&cells[0], &cells[1]), cells[0].len());
        let steps = FIRST_STEPS * 4f64.powi(round as i32);
        if self.far.dimension() == 1
            && let Some(Some(answer)) =
                watch.trial(4.0 * steps, |watch| ends_in(&cells[0], &cells[1], watch))?
        {
            return Ok(Some(*self.answer.get_or_init(|| answer)));
        }
        check_variable_count(2 * count)?;
        let bit = |number: usize| 1u64.checked_shl(number as u32).unwrap_or(0);
        let (mut frames, mut stopped) = (Vec::new(), 0);
        for number in 0.. {
            let frame = Frame::numbered(number, shared, count);
            let late = Frame::is_late(number);
            if self.tried.load(Relaxed) & bit(number) == 0 && (late || !frames.contains(&frame)) {
                match watch.trial(steps, |watch| attempt(&cells, &frame, late, watch))? {
                    Some(Some(answer)) => return Ok(Some(*self.answer.get_or_init(|| answer))),
                    Some(None) => drop(self.tried.fetch_or(bit(number), Relaxed)),
                    None => stopped += 1,
                }
            }
            frames.push(frame);
            if stopped >= 3 + round {
                break;
            }
        }
        Ok(None)
    }
}

/// The signs on a cell of the polynomials that bound it, and apart from them those of unknown sign.
/// A connected set on which all of these keep their signs is in the cell, or misses it.
fn sign_condition(chain: &[Place], frame: &Frame, watch: &Watch) -> Result<Entry> {
    let (mut atoms, mut inputs) = (Vec::new(), Vec::new());
    for cell in chain {
        let mut curves: Vec<_> = cell.bounds().into_iter().flatten().map(|bound| bound.curve).collect();
        curves.dedup();
        for curve in curves {
            let poly = frame.apply(&cell.context().curve(curve).poly, watch)?;
            match cell.sign(curve) {
                Some(sign) => atoms.push(Formula::atom(poly, Relation::only(sign))),
                None => inputs.push(Fraction::from(poly)),
            }
        }
    }
    Ok(Entry { formula: Some(Arc::new(Formula::and(atoms))), inputs, constraints: Vec::new() })
}

/// The answer, unless there is a doubt in this frame too. `complete` keeps every factor in every stack.
fn attempt(cells: &[Vec<Place>; 2], frame: &Frame, complete: bool, watch: &Watch) -> Result<Option<bool>> {
    let count = cells[0].len();
    let entries = [sign_condition(&cells[0], frame, watch)?, sign_condition(&cells[1], frame, watch)?];
    let complete = complete || entries.iter().any(|entry| !entry.inputs.is_empty());
    let request = Request {
        invariance: if complete { Invariance::Sign } else { Invariance::Auto },
        ..Request::new(&cells[0][0].context().variables[..count], &entries)
    };
    let (context, _) = prepare(&request, watch, &Workers::NONE)?;
    let pieces = RefCell::new(Vec::new());
    let keep = |piece: &Leaf| {
        pieces.borrow_mut().push(Cell(piece.clone()));
        false
    };
    Walker::new(&context, watch, &mut Workspace::new(&context))
        .find(&Selection { solutions: true, ..Selection::ALL }, keep)?;
    let pieces = pieces.into_inner();
    let tree = Tree::new(&context, &pieces, &Workers::NONE, watch)?;
    let has_signs = |piece: usize, of: usize| pieces[piece].truths().nth(of) == Some(true);
    let mut pairs = sweep(&tree, false, &Workers::NONE, watch)?;
    pairs.retain(|pair| has_signs(pair.near, 0) && has_signs(pair.far, 1));
    pairs.sort_by_key(|pair| matches!(pair.bond, Bond::If(_)));

    let mut inside = vec![[None; 2]; pieces.len()];
    let mut is_in = |piece: usize, of: usize| -> Result<bool> {
        if let Some(known) = inside[piece][of] {
            return Ok(known);
        }
        let mut model = context.model(pieces[piece].0.steps(), 2 * count, |level| level);
        for old in 0..count {
            model.set_root(
                count + old,
                Arc::new(&Poly::variable(2 * count, count + old) - &frame.old(old, 2 * count)),
                Ordinal::FIRST,
            );
        }
        let found = Probe::new(&model, 2 * count, count, watch)?.is_in(&cells[of], watch)?;
        Ok(*inside[piece][of].insert(found))
    };
    for pair in pairs {
        if is_in(pair.near, 0)? && is_in(pair.far, 1)? {
            return Ok((!matches!(pair.bond, Bond::If(_))).then_some(true));
        }
    }
    Ok(Some(false))
}
