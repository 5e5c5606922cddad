//! A formula that tells some cells of a sub-decomposition from its others, and may say anything outside it.

use std::ops::Range;

use crate::lifting::Stack;
use crate::problem::{Formula, Relation};

/// A cell of any level, in a list of the cells of that level.
pub(crate) struct Branch<'a> {
    pub stack: &'a Stack,
    pub position: usize,
    /// The places of the cells over it, in the list of the next level.
    pub children: Range<usize>,
}

/// How many of the whole cells over a branch are chosen.
#[derive(Clone, Copy, PartialEq)]
enum Chosen {
    None,
    Some,
    All,
}

/// True on the cells of the last level that are `chosen`, and false on its other cells.
pub(crate) fn separating(levels: &[Vec<Branch<'_>>], chosen: impl Fn(usize) -> bool) -> Formula {
    let mut marks: Vec<Vec<Chosen>> = Vec::new();
    for branches in levels.iter().rev() {
        let mark = |(at, branch): (usize, &Branch<'_>)| {
            let Some(next_level) = marks.last() else {
                return if chosen(at) { Chosen::All } else { Chosen::None };
            };
            let above = &next_level[branch.children.clone()];
            if above.iter().all(|&mark| mark == above[0]) { above[0] } else { Chosen::Some }
        };
        marks.push(branches.iter().enumerate().map(mark).collect());
    }
    marks.reverse();
    levels.first().map_or(Formula::Const(true), |line| of_stack(levels, &marks, 0, 0..line.len()))
}

fn of_stack(
    levels: &[Vec<Branch<'_>>],
    marks: &[Vec<Chosen>],
    level: usize,
    siblings: Range<usize>,
) -> Formula {
    let mut runs = Vec::new();
    let mut end = siblings.start;
    for run in marks[level][siblings.clone()].chunk_by(|a, b| a == b && *a != Chosen::Some) {
        let start = end;
        end += run.len();
        if run[0] == Chosen::None {
            continue;
        }
        let first = &levels[level][start];
        let last = &levels[level][end - 1];
        let has_below = start > siblings.start;
        let has_above = end < siblings.end;
        let mut parts = Vec::new();
        if has_below && has_above && run.len() == 1 && first.is_section() {
            parts.extend(first.bound(0, Relation::EQUAL));
        } else {
            if has_below {
                parts.extend(first.bound(0, Relation::GREATER));
            }
            if has_above {
                parts.extend(last.bound(1, Relation::LESS));
            }
        }
        if run[0] == Chosen::Some {
            parts.push(of_stack(levels, marks, level + 1, first.children.clone()));
        }
        runs.push(Formula::and(parts));
    }
    Formula::or(runs)
}

impl Branch<'_> {
    fn is_section(&self) -> bool {
        self.position % 2 == 1
    }

    /// Compares the variable with the lower end (`side` 0) or the upper, if that is finite.
    fn bound(&self, side: usize, relation: Relation) -> Option<Formula> {
        let relation = if self.is_section() { relation.or(Relation::EQUAL) } else { relation };
        let bound = Some(self.stack.bounds(self.position)[side]).filter(|bound| bound.ordinal.is_some())?;
        self.stack.base.context().bound_atom(self.stack.level, bound, relation)
    }
}
