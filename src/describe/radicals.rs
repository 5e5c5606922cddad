//! The true cells with bounds of degree 1 or 2 named by their formulae. A formula holds on more cells than
//! a root's number does, as across a double root, so more cases merge.

use std::sync::Arc;

use super::outline::{Aim, Piece, Shape};
use super::tree::TruthTree;
use crate::algebra::Sign;
use crate::control::Watch;
use crate::error::Result;
use crate::lifting::{Context, Stack};
use crate::problem::{Case, Limit, Solution};

/// A curve, and one of its solutions.
type Name = (u32, Solution);

impl TruthTree {
    /// The cases, or `None` if the formula is true everywhere. They are in a ring of `ring` variables, of which
    /// `variables` has the one of each level. If `generic`, each case has one interval.
    pub fn cases(
        &self,
        context: &Context,
        variables: &[usize],
        ring: usize,
        generic: bool,
        watch: &Watch,
    ) -> Result<Option<Vec<Case>>> {
        let outline = self.outline(&mut |stack, section| names(context, stack, section, watch))?;
        Ok(grouped(&outline.shape(Aim::Reading), 0, context, variables, ring, generic))
    }
}

/// Every solution that a section is on the whole of its cell.
fn names(context: &Context, stack: &Arc<Stack>, section: usize, watch: &Watch) -> Result<Vec<Name>> {
    watch.check()?;
    let mut names = Vec::new();
    for root in stack.roots_of(section) {
        let (curve, ordinal) = (root.bound.curve, root.bound.ordinal);
        let poly = context.curve(curve);
        let solutions = match poly.degree {
            1 => vec![Solution::Linear],
            2 if poly.coefficient(1).poly.is_zero() && root.flips => vec![Solution::SquareRoot(ordinal == 2)],
            2 if poly.coefficient(1).poly.is_zero() => {
                vec![Solution::Vertex, Solution::SquareRoot(false), Solution::SquareRoot(true)]
            }
            // Every operator keeps the sign of a factor's leading coefficient invariant.
            2 if context.is_factor(curve) || poly.coefficient(2).poly.is_constant() => {
                match stack.base.point(watch)?.sign(&poly.coefficient(2), watch)? {
                    Sign::Zero => vec![Solution::Linear],
                    sign if root.flips => {
                        vec![Solution::Quadratic((ordinal == 2) == (sign == Sign::Positive))]
                    }
                    _ => vec![Solution::Vertex, Solution::Quadratic(false), Solution::Quadratic(true)],
                }
            }
            _ => vec![Solution::Root(ordinal)],
        };
        names.extend(solutions.into_iter().map(|solution| (curve, solution)));
    }
    names.sort_by_key(|(_, solution)| matches!(solution, Solution::Root(_)));
    Ok(names)
}

fn grouped(
    shape: &Shape<Name>,
    level: usize,
    context: &Context,
    variables: &[usize],
    ring: usize,
    generic: bool,
) -> Option<Vec<Case>> {
    let Shape::Pieces(pieces) = shape else { return (*shape != Shape::Const(true)).then(Vec::new) };
    let limit = |((curve, solution), closed): (Name, bool)| {
        let poly = Arc::new(context.curve(curve).poly.renamed(ring, |level| variables[level]));
        Limit { poly, solution, closed }
    };
    let mut groups: Vec<(&Shape<Name>, Case)> = Vec::new();
    for Piece { ends, above } in pieces {
        let interval = ends.map(|end| end.map(limit));
        match groups.iter_mut().find(|(shape, _)| !generic && *shape == above) {
            Some((_, case)) => case.intervals.push(interval),
            None => {
                let later = grouped(above, level + 1, context, variables, ring, generic);
                groups.push((
                    above,
                    Case { variable: variables[level], intervals: vec![interval], above: later },
                ));
            }
        }
    }
    Some(groups.into_iter().map(|(_, case)| case).collect())
}
