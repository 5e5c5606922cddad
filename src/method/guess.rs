//! Shortening a formula by guessing a short one from example points, and checking it.
//!
//! A test of satisfiability shows the guess equivalent, or gives a point where it is wrong. That point joins
//! the examples. No cells are built, so the stock of polynomials may be larger than a CAD could take.

use std::sync::Arc;

use super::question::Verdict;
use super::shorten::Shortener;
use crate::algebra::Poly;
use crate::control::Watch;
use crate::describe::Examples;
use crate::error::Result;
use crate::problem::Formula;
use crate::real::{Coordinate, Point};

/// The number of random points that the examples start from.
const SEEDS: usize = 48;

/// At most this many polynomials are derived for the stock, and only from those with at most this many terms.
const MAX_DERIVED: usize = 24;
const MAX_TERMS: usize = 64;

impl Shortener<'_, '_> {
    /// A formula with fewer atoms that is equivalent wherever the `guard` holds, if one is found. The `hints`
    /// are more polynomials to use. Neither formula has a quantifier or a root.
    pub fn guess(
        &mut self,
        formula: &Formula,
        guard: &Formula,
        hints: &[Arc<Poly>],
        watch: &Watch,
    ) -> Result<Option<Formula>> {
        let mut examples = stock(formula, hints, watch)?;
        self.seed(&mut examples, formula, guard, watch)?;
        let ring = self.session.names.len();
        loop {
            let guess = examples.formula(formula.atom_count(), watch)?;
            if guess.atom_count() >= formula.atom_count() {
                return Ok(None);
            }
            let mut is_right = true;
            for (holds, fails) in [(formula, &guess), (&guess, formula)] {
                let model =
                    match self.test(Formula::and([guard.clone(), holds.clone(), fails.negated()]), watch)? {
                        Verdict::Unsat => continue,
                        Verdict::Unknown => return Ok(None),
                        Verdict::Sat(model) => model,
                    };
                let (point, levels) = model.tower(ring, watch)?;
                let signs =
                    examples.signs_at(&point, &examples.prepared(|variable| levels[variable]), watch)?;
                let truth = examples.truth(formula, &signs);
                examples.add(signs, truth);
                is_right = false;
                break;
            }
            if is_right {
                return Ok(Some(guess));
            }
        }
    }

    /// Adds points with short coordinates of several sizes, which often lie on the zeros too.
    fn seed(&self, examples: &mut Examples, formula: &Formula, guard: &Formula, watch: &Watch) -> Result<()> {
        let (mut chance, prepared) = (fastrand::Rng::with_seed(0), examples.prepared(|variable| variable));
        let assumed = Examples::new(guard.atoms().map(|atom| atom.poly.clone()).collect(), 0, watch)?;
        let conditions = assumed.prepared(|variable| variable);
        for seed in 0..SEEDS {
            let (reach, unit) = [(1, 1.0), (2, 1.0), (4, 0.25), (6, 0.5), (8, 1.0), (24, 0.125)][seed % 6];
            let mut coordinate = || Coordinate::Float(f64::from(chance.i32(-reach..=reach)) * unit);
            let point = self.session.names.iter().fold(Point::ORIGIN, |point, _| point.with(coordinate()));
            if assumed.truth(guard, &assumed.signs_at(&point, &conditions, watch)?) {
                let signs = examples.signs_at(&point, &prepared, watch)?;
                let truth = examples.truth(formula, &signs);
                examples.add(signs, truth);
            }
        }
        Ok(())
    }
}

/// The formula's polynomials, the hints, and the simplest factors of the former's first and last coefficients.
fn stock(formula: &Formula, hints: &[Arc<Poly>], watch: &Watch) -> Result<Examples> {
    let mut polys: Vec<Arc<Poly>> = Vec::new();
    for atom in formula.atoms() {
        if !polys.contains(&atom.poly) {
            polys.push(atom.poly.clone());
        }
    }
    let own = polys.len();
    let variables = formula.free_variables();
    let mut derived: Vec<_> = hints
        .iter()
        .filter(|hint| hint.support().all(|variable| variables.contains(&variable)))
        .cloned()
        .collect();
    for poly in polys.iter().filter(|poly| poly.term_count() <= MAX_TERMS && !poly.is_univariate()) {
        for variable in poly.support() {
            for power in [0, poly.degree(variable)] {
                let coefficient = poly.coefficient(variable, power);
                if !coefficient.is_constant() {
                    derived
                        .extend(coefficient.factors(watch)?.into_iter().map(|(factor, _)| Arc::new(factor)));
                }
            }
        }
    }
    derived.sort_by_key(|poly| poly.term_count() * poly.total_degree());
    for poly in derived {
        if polys.len() < own + MAX_DERIVED && !polys.contains(&poly) {
            polys.push(poly);
        }
    }
    // In one variable, the ends of the intervals say more than a product would.
    Examples::new(polys, if variables.len() > 1 { own } else { 0 }, watch)
}
