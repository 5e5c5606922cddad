//! The true cells with their bounds named by quotients and radicals where they can be. A formula holds on more cells than
//! a root's number does, as across a double root, so more cases merge.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::outline::{Aim, Piece, Shape};
use super::tree::TruthTree;
use crate::algebra::Sign;
use crate::control::Watch;
use crate::error::{Error, Result};
use crate::lifting::{Bound, Context, Stack};
use crate::problem::{Case, Limit, Radical, Solution};
use crate::real::{Fibre, NothingKnown, Ordinal};

/// The effort for solving one curve in radicals.
const RADICAL_STEPS: f64 = 50_000.0;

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
        let (radicals, approximations) = Default::default();
        let mut namer = Namer { context, variables, ring, radicals, approximations };
        let outline = self.outline(&mut |stack, section| namer.names(stack, section, watch))?;
        Ok(namer.grouped(&outline.shape(Aim::Reading), 0, generic))
    }
}

struct Namer<'a> {
    context: &'a Context,
    variables: &'a [usize],
    ring: usize,
    /// By curve, its real roots in radicals, or none.
    radicals: FxHashMap<u32, Vec<Radical>>,
    /// By curve and number, the roots of the other curves that have one variable.
    approximations: FxHashMap<(u32, Ordinal), f64>,
}

impl Namer<'_> {
    /// The radicals that a root is on the whole of its cell. Each is continuous and is some root everywhere, so on
    /// a connected cell it is the same one throughout.
    fn radicals(&mut self, stack: &Stack, bound: Bound, watch: &Watch) -> Result<Vec<Solution>> {
        let curve = self.context.curve(bound.curve);
        let is_constant = curve.poly.is_univariate();
        if let Entry::Vacant(slot) = self.radicals.entry(bound.curve) {
            // The formula for a quadratic does as well, unless it hides a variable's sign under the root.
            let is_wanted =
                self.context.is_factor(bound.curve) && curve.degree > if is_constant { 2 } else { 1 };
            let found = watch.trial(RADICAL_STEPS, |watch| match is_wanted {
                true => Radical::roots_of(&curve.poly, stack.level, watch),
                false => Ok(Vec::new()),
            })?;
            slot.insert(found.unwrap_or_default());
        }
        let radicals = &self.radicals[&bound.curve];
        let lacks_value = is_constant
            && curve.degree > 2
            && !self.approximations.contains_key(&(bound.curve, bound.ordinal));
        if radicals.is_empty() && !lacks_value {
            return Ok(Vec::new());
        }
        let base = stack.base.point(watch)?;
        let fibre = Fibre::over(&curve, &base, &NothingKnown, watch)?;
        let fibre =
            fibre.ok_or_else(|| Error::internal("a curve with a constant leading coefficient is zero"))?;
        let index = bound.ordinal.index();
        let mut found = Vec::new();
        if lacks_value {
            self.approximations.insert((bound.curve, bound.ordinal), fibre.root(index).tight(watch)?.mid);
        }
        for (at, radical) in radicals.iter().enumerate() {
            if radical.place(&fibre, &base, watch)? == index {
                found.push(Solution::Radical(at));
            }
        }
        Ok(found)
    }

    /// Every solution that a section is on the whole of its cell.
    fn names(&mut self, stack: &Arc<Stack>, section: usize, watch: &Watch) -> Result<Vec<Name>> {
        let context = self.context;
        watch.check()?;
        let mut names = Vec::new();
        for root in stack.roots_of(section) {
            let curve = root.bound.curve;
            let ordinal = root.bound.ordinal;
            let poly = context.curve(curve);
            let radicals = self.radicals(stack, root.bound, watch)?;
            let solutions = match poly.degree {
                _ if !radicals.is_empty() => radicals,
                1 => vec![Solution::Linear],
                2 if poly.coefficient(1).poly.is_zero() && root.flips => {
                    vec![Solution::SquareRoot(ordinal == Ordinal::SECOND)]
                }
                2 if poly.coefficient(1).poly.is_zero() => {
                    vec![Solution::Vertex, Solution::SquareRoot(false), Solution::SquareRoot(true)]
                }
                // Every operator keeps the sign of a factor's leading coefficient invariant.
                2 if context.is_factor(curve) || poly.coefficient(2).poly.is_constant() => {
                    match stack.base.point(watch)?.sign(&poly.coefficient(2), watch)? {
                        Sign::Zero => vec![Solution::Linear],
                        sign if root.flips => {
                            vec![Solution::Quadratic(
                                (ordinal == Ordinal::SECOND) == (sign == Sign::Positive),
                            )]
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

    fn grouped(&self, shape: &Shape<Name>, level: usize, generic: bool) -> Option<Vec<Case>> {
        let Self { context, variables, ring, .. } = *self;
        let Shape::Pieces(pieces) = shape else { return (*shape != Shape::Const(true)).then(Vec::new) };
        let limit = |((curve, solution), closed): (Name, bool)| {
            let poly = Arc::new(context.curve(curve).poly.renamed(ring, |level| variables[level]));
            let (radical, approximation) = match solution {
                Solution::Radical(at) => {
                    (Some(self.radicals[&curve][at].renamed(ring, |level| variables[level])), None)
                }
                Solution::Root(ordinal) => (None, self.approximations.get(&(curve, ordinal)).copied()),
                _ => (None, None),
            };
            Limit { poly, solution, radical, approximation, closed }
        };
        let mut groups: Vec<(&Shape<Name>, Case)> = Vec::new();
        for Piece { ends, above } in pieces {
            let interval = ends.map(|end| end.map(limit));
            match groups.iter_mut().find(|(shape, _)| !generic && *shape == above) {
                Some((_, case)) => case.intervals.push(interval),
                None => {
                    let later = self.grouped(above, level + 1, generic);
                    groups.push((
                        above,
                        Case { variable: variables[level], intervals: vec![interval], above: later },
                    ));
                }
            }
        }
        Some(groups.into_iter().map(|(_, case)| case).collect())
    }
}
