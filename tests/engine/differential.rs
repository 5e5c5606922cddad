//! The operators against each other, and the located cell against direct evaluation.

use std::collections::BTreeSet;

use subcad::testing::{Rare, forcing};
use subcad::{Cell, Decomposition, ErrorKind, Invariance, Options, Problem, Projection, Rational, Sign};

use crate::common::random::{Case, Source};
use crate::common::{
    assert_same_cells, bounded, for_most_seeds, oracle, problem, signs_at, using, within_limits,
};

fn compute(case: &Case, projection: Projection, invariance: Invariance) -> Option<Decomposition> {
    match subcad::compute(&case.problem, &bounded(using(projection, invariance))) {
        Err(error) if error.kind() == ErrorKind::NotWellOriented && projection == Projection::McCallum => {
            None
        }
        result => within_limits(result),
    }
}

fn sign_conditions(cells: &[Cell]) -> BTreeSet<Vec<Option<Sign>>> {
    cells.iter().map(|cell| cell.signs().collect()).collect()
}

fn truth_tables(cells: &[Cell]) -> BTreeSet<Vec<bool>> {
    cells.iter().map(|cell| cell.truths().collect()).collect()
}

/// Points on the degenerate sets: small integers, and the rational samples of cells of low dimension.
fn points(source: &mut Source, case: &Case, cad: &Decomposition) -> Vec<Vec<Rational>> {
    let mut points: Vec<_> = (0..24).map(|_| source.point(case.variables)).collect();
    for _ in 0..8 {
        let cell = (0..3)
            .map(|_| &cad.cells()[source.rng.usize(..cad.cells().len())])
            .min_by_key(|cell| cell.dimension())
            .unwrap();
        let nearly = |value: f64| Rational::from_f64((value * 720.0).round()).unwrap() / 720u32;
        let mut point: Vec<_> = cell.approximate_sample().map(nearly).collect();
        point[source.rng.usize(..case.variables)] = source.coordinate();
        points.push(point);
    }
    points
}

fn check_point(
    case: &Case,
    evaluators: &[Problem],
    cad: &Decomposition,
    point: &[Rational],
    read_back: bool,
) {
    let cell = &cad.cells()[cad.locate(point).unwrap().expect("a complete CAD has every point")];
    let context = || format!("at {point:?} in {cell:?}, with {}", cad.plan());
    for (found, direct) in cell.signs().zip(signs_at(&case.problem, point)) {
        assert!(
            found.map_or(cad.plan().invariance() != Invariance::Sign, |found| found == direct),
            "{}",
            context()
        );
    }
    let signs: Vec<_> = evaluators.iter().map(|evaluator| signs_at(evaluator, point)[0]).collect();
    assert!(cell.truths().eq(case.formulas.iter().map(|shape| shape.holds(&signs))), "{}", context());
    assert_eq!(cell.truth(), case.holds(&signs));
    if read_back {
        let found =
            subcad::locate(&problem(&case.order(), &cell.description()), &bounded(Options::default()), point);
        assert!(within_limits(found).is_none_or(|found| found.unwrap().truth()), "{}", context());
    }
}

#[test]
fn all_operators_agree_with_each_other_and_with_evaluation() {
    for_most_seeds(250, 207, check_operators);
}

pub fn check_operators(source: &mut Source) -> bool {
    let (variables, with_equations) = (source.pick(&[2, 3, 3, 4, 4, 4, 5]), source.rng.bool());
    let case = source.case(variables, with_equations);
    let Some(reference) = oracle(|| compute(&case, Projection::Auto, Invariance::Sign)) else { return false };
    let (points, evaluators) = (points(source, &case, &reference), case.evaluators());
    for projection in [Projection::Auto, Projection::Lazard, Projection::McCallum, Projection::Hong] {
        for invariance in [
            Invariance::Sign,
            source.pick(&[Invariance::Auto, Invariance::Constraint, Invariance::TruthTable]),
        ] {
            let Some(cad) = compute(&case, projection, invariance) else { continue };
            if cad.plan().invariance() == Invariance::Sign {
                assert_eq!(
                    sign_conditions(cad.cells()),
                    sign_conditions(reference.cells()),
                    "{}",
                    cad.plan()
                );
            }
            assert_eq!(truth_tables(cad.cells()), truth_tables(reference.cells()), "{}", cad.plan());
            points
                .iter()
                .enumerate()
                .for_each(|(at, point)| check_point(&case, &evaluators, &cad, point, at % 8 == 0));
        }
    }
    true
}

#[test]
fn vector_and_scalar_paths_give_the_same_cells() {
    let taken = std::cell::Cell::new(0);
    for_most_seeds(150, 139, |source| {
        let variables = source.rng.usize(2..4);
        let case = source.case(variables, false);
        let cells = || compute(&case, Projection::Auto, Invariance::Sign);
        let (scalar, count) = forcing(&[Rare::Scalar], cells);
        taken.set(taken.get() + count);
        let Some((scalar, vector)) = scalar.zip(cells()) else { return false };
        assert_same_cells(vector.cells(), scalar.cells(), &Options::default());
        true
    });
    assert!(taken.get() > 0);
}
