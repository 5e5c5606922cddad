//! Closure, interior and boundary.
//!
//! The closure of a union is the union of the closures. That of a conjunction is its relaxation, less some
//! [singular points](super::singular). Those are settled by adjacency, or else by the definition.

use std::sync::Arc;

use super::singular::singular_points;
use super::space::Space;
use crate::algebra::{Poly, Sign};
use crate::control::{Rare, Watch, with_stack};
use crate::error::Result;
use crate::problem::{
    Elimination, Form, Formula, Options, Problem, Quantifier, Relation, check_variable_count,
};
use crate::rewrite::{Linear, Simplifier};
use crate::solve::{Asker, eliminate_under};
use crate::topology::limit_points;

/// A formula is not multiplied out into more conjunctions than this.
const MAX_CONJUNCTIONS: usize = 64;

/// The effort for finding the singular points of one conjunction. Without them, all its rim is in doubt.
const SINGULAR_STEPS: f64 = 2e6;

/// In three variables or more, the definition has this effort before any cells are built.
const DEFINITION_STEPS: f64 = 2e6;

/// Describes the closure of the solution set, in the space of the free variables, as [`eliminate`](crate::eliminate) would.
pub fn closure(problem: &Problem, options: &Options, form: Form) -> Result<Elimination> {
    describe(problem, options, form, |closer, set| closer.closure(set))
}

/// Describes the interior of the solution set, as [`closure`] does its closure.
pub fn interior(problem: &Problem, options: &Options, form: Form) -> Result<Elimination> {
    describe(problem, options, form, |closer, set| Ok(closer.closure(&set.negated())?.negated()))
}

/// Describes the boundary of the solution set, which is its [`closure`] less its [`interior`].
pub fn boundary(problem: &Problem, options: &Options, form: Form) -> Result<Elimination> {
    describe(problem, options, form, |closer, set| {
        Ok(Formula::and([closer.closure(set)?, closer.closure(&set.negated())?]))
    })
}

fn describe(
    problem: &Problem,
    options: &Options,
    form: Form,
    derive: fn(&Closer<'_>, &Formula) -> Result<Formula>,
) -> Result<Elimination> {
    Watch::run(&options.limits, |watch| {
        problem.check_assumptions()?;
        let formula = problem.unassumed().formula();
        let space = Space::of(problem, &formula)?;
        let set = space.describe(formula, Form::Polynomial, problem, options, watch)?;
        let set = Simplifier::default().simplify(&set, watch)?;
        let derived = derive(&Closer { asker: Asker { names: &space.names, options }, watch }, &set)?;
        let entries = Problem::of(space.restore(&derived, problem), &problem.variables).entries;
        eliminate_under(&Problem { entries, ..problem.clone() }, options, form, watch)
    })
}

struct Closer<'a> {
    asker: Asker<'a>,
    watch: &'a Arc<Watch>,
}

impl Closer<'_> {
    /// The set has no quantifier or root, and nor has its closure.
    fn closure(&self, set: &Formula) -> Result<Formula> {
        if self.watch.forces(Rare::ClosureByDefinition) {
            return self.by_definition(set, &relaxed(set), self.watch);
        }
        let mut closures = Vec::new();
        for part in set.disjuncts() {
            match conjunctions(part).filter(|_| !is_closed(part)) {
                Some(all) => {
                    all.iter().try_for_each(|one| self.of_part(one).map(|found| closures.push(found)))?
                }
                None => closures.push(self.of_part(part)?),
            }
        }
        Ok(Formula::or(closures))
    }

    fn of_part(&self, set: &Formula) -> Result<Formula> {
        let (asker, watch) = (&self.asker, self.watch);
        let set = &without_null_holes(set);
        if is_closed(set) {
            return Ok(set.clone());
        }
        let hull = relaxed(set);
        let rim = Formula::and([hull.clone(), set.negated()]);
        let is_conjunction = set.conjuncts().iter().all(|part| matches!(part, Formula::Atom(_)));
        let mut singular = None;
        if is_conjunction && !watch.forces(Rare::ClosureByAdjacency) {
            let polys: Vec<_> = set.atoms().map(|atom| &*atom.poly).collect();
            singular = watch.trial(SINGULAR_STEPS, |watch| singular_points(&polys, &rim, asker, watch))?;
        }
        let doubtful = match singular {
            Some(Formula::Const(false)) => return Ok(hull),
            Some(singular) => asker.eliminate(singular, Form::Polynomial, watch)?,
            None => rim,
        };
        let limits = self.limits_among(set, &doubtful)?;
        let lost = asker.eliminate(Formula::and([doubtful, limits.negated()]), Form::Polynomial, watch)?;
        Ok(Formula::and([hull, lost.negated()]))
    }

    /// A formula that says which of the `candidates` are in the closure of the set. It may have roots.
    fn limits_among(&self, set: &Formula, candidates: &Formula) -> Result<Formula> {
        let (Asker { names, options }, watch) = (&self.asker, self.watch);
        if set.free_variables().len() > 2 && !watch.forces(Rare::ClosureByAdjacency) {
            let found = watch.trial(DEFINITION_STEPS, |watch| self.by_definition(set, candidates, watch))?;
            if let Some(limits) = found {
                return Ok(limits);
            }
        }
        let [inside, undecided] =
            watch.scoped(|| limit_points(set, candidates, names, options.threads, watch))?;
        let undecided =
            self.asker.eliminate(Formula::and([candidates.clone(), undecided]), Form::Polynomial, watch)?;
        Ok(Formula::or([inside, self.by_definition(set, &undecided, watch)?]))
    }

    /// The `candidates` around which every box meets the set.
    fn by_definition(&self, set: &Formula, candidates: &Formula, watch: &Watch) -> Result<Formula> {
        let (names, count) = (self.asker.names, self.asker.names.len());
        let ring = 2 * count + 1;
        check_variable_count(ring)?;
        // The point, then the size of the box, then a point of the set.
        let size = Poly::variable(ring, count);
        let mut near = vec![set.renamed(ring, &|axis| count + 1 + axis)];
        for axis in set.free_variables() {
            let offset = &Poly::variable(ring, count + 1 + axis) - &Poly::variable(ring, axis);
            near.push(Formula::atom(&offset - &size, Relation::LESS));
            near.push(Formula::atom(&offset + &size, Relation::GREATER));
        }
        let others = set.free_variables().iter().map(|axis| count + 1 + axis).collect();
        let meets = Formula::quantified(Quantifier::Exists, others, Formula::and(near));
        let body = Formula::or([Formula::atom(size, Relation::AT_MOST), meets]);
        let is_limit = Formula::quantified(Quantifier::Forall, vec![count], body);

        let primed = names.iter().map(|name| format!("{name}'"));
        let names: Vec<_> = names.iter().cloned().chain(["size'".into()]).chain(primed).collect();
        let asker = Asker { names: &names, options: self.asker.options };
        let mut limits = Vec::new();
        for place in conjunctions(candidates).unwrap_or_else(|| vec![candidates.clone()]) {
            // Each linear equation of the place takes a free variable out of the question.
            let mut rest = place.renamed(ring, &|axis| axis);
            let mut question = is_limit.clone();
            while let Some(equation) = Linear::find(&rest, false, |_| true) {
                rest = equation.solved(&rest, watch)?;
                question = equation.solved(&question, watch)?;
            }
            let answer = asker.eliminate(Formula::and([rest, question]), Form::Polynomial, watch)?;
            limits.push(Formula::and([place, answer.renamed(count, &|axis| axis)]));
        }
        Ok(Formula::or(limits))
    }
}

fn is_closed(set: &Formula) -> bool {
    set.atoms().all(|atom| atom.relation.holds(Sign::Zero))
}

/// A closed set that holds the set.
fn relaxed(set: &Formula) -> Formula {
    set.map_atoms(&mut |atom| Formula::atom(atom.poly.clone(), atom.relation.or(Relation::EQUAL)))
}

/// An open set keeps its closure when the zeros of a polynomial are put back, as they have no interior.
fn without_null_holes(set: &Formula) -> Formula {
    if set.atoms().any(|atom| atom.relation.holds(Sign::Zero)) {
        return set.clone();
    }
    set.map_atoms(&mut |atom| match atom.relation {
        Relation::UNEQUAL => Formula::Const(true),
        _ => Formula::Atom(atom.clone()),
    })
}

/// The disjunctive normal form, in which no conjunction has a polynomial twice, unless it is too long.
fn conjunctions(formula: &Formula) -> Option<Vec<Formula>> {
    let all = match formula {
        Formula::Const(false) => Vec::new(),
        Formula::Or(parts) => {
            with_stack(|| parts.iter().map(conjunctions).collect::<Option<Vec<_>>>())?.concat()
        }
        Formula::And(parts) => {
            let mut products = vec![Formula::Const(true)];
            for part in parts {
                let choices = with_stack(|| conjunctions(part))?;
                let pairs = products
                    .iter()
                    .flat_map(|product| choices.iter().map(move |choice| merged(product, choice)));
                products = pairs.filter(|product| *product != Formula::Const(false)).collect();
                if products.len() > MAX_CONJUNCTIONS {
                    return None;
                }
            }
            products
        }
        _ => vec![formula.clone()],
    };
    (all.len() <= MAX_CONJUNCTIONS).then_some(all)
}

/// The conjunction of two conjunctions of atoms.
fn merged(first: &Formula, second: &Formula) -> Formula {
    let mut atoms: Vec<_> = first.atoms().cloned().collect();
    for atom in second.atoms() {
        match atoms.iter_mut().find(|known| known.poly == atom.poly) {
            Some(known) => known.relation = known.relation.and(atom.relation),
            None => atoms.push(atom.clone()),
        }
    }
    Formula::and(atoms.into_iter().map(|atom| Formula::atom(atom.poly, atom.relation)))
}
