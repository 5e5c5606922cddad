//! Which points of one set are in the closure of another, as far as adjacency shows.

use std::sync::Arc;

use super::sweep::{Bond, may_tend_to, sweep};
use super::tree::Tree;
use crate::control::{Rare, Watch, Workers};
use crate::decomposition::compute_under;
use crate::error::Result;
use crate::plan;
use crate::problem::{Constraints, Formula, Options, Problem};

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Fate {
    Apart,
    Undecided,
    Inside,
}

/// Two formulae, which may have roots, and may say anything outside the `candidates`. The first holds at
/// limit points of the `set`. Where neither holds there are none. Neither input has a quantifier.
pub(crate) fn limit_points(
    set: &Formula,
    candidates: &Formula,
    names: &[String],
    threads: usize,
    watch: &Arc<Watch>,
) -> Result<[Formula; 2]> {
    let mut problem = Problem::of(set.clone(), names);
    problem.entries.extend(Problem::of(candidates.clone(), names).entries);
    let options = Options { solutions: true, constraints: Constraints::One, threads, ..Options::default() };
    let (problem, order, _) = plan::ordered(&problem, &options, watch)?;
    let decomposition = compute_under(&problem, &options, watch.clone(), false)?;
    let (context, cells, workers) =
        (&decomposition.sub_cad.context, decomposition.cells(), Workers::new(threads)?);
    let holds = |cell: usize, formula: usize| cells[cell].truths().nth(formula) == Some(true);

    let mut fates: Vec<_> =
        (0..cells.len()).map(|cell| if holds(cell, 0) { Fate::Inside } else { Fate::Apart }).collect();
    let tree = Tree::new(context, cells, &workers, watch)?;
    for pair in sweep(&tree, watch.forces(Rare::Doubt), &workers, watch)? {
        let mut signs = cells[pair.near].signs().zip(cells[pair.far].signs());
        let fate = match pair.bond {
            _ if !holds(pair.far, 0) => Fate::Apart,
            Bond::Regular => Fate::Inside,
            Bond::Meets if cells[pair.near].dimension() == 0 => Fate::Inside,
            Bond::If(_) if !signs.all(|(near, far)| may_tend_to(near, far)) => Fate::Apart,
            Bond::Meets | Bond::If(_) => Fate::Undecided,
        };
        if fate > fates[pair.near] {
            fates[pair.near] = fate;
        }
    }
    let asked = cells.iter().cloned().zip(fates).enumerate().filter(|&(cell, _)| holds(cell, 1));
    let (asked, fates): (Vec<_>, Vec<_>) = asked.map(|(_, pair)| pair).unzip();
    let tree = Tree::new(context, &asked, &workers, watch)?;
    let describe =
        |fate| tree.separating(|cell| fates[cell] == fate).renamed(names.len(), &|level| order[level]);
    Ok([Fate::Inside, Fate::Undecided].map(describe))
}
