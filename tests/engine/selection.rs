//! Every way of picking cells gives the complete CAD, filtered, whatever the threads and the shards.

use subcad::{Cell, Invariance, Limits, Options, Projection, Shard, Sign};

use crate::common::random::Source;
use crate::common::{
    assert_same_cells, bounded, example, for_most_seeds, options, problem, summary, using, within_limits,
};

fn some_options(source: &mut Source) -> Options {
    let projection = source.pick(&[Projection::Auto, Projection::Auto, Projection::Lazard, Projection::Hong]);
    bounded(using(
        projection,
        source.pick(&[Invariance::Auto, Invariance::Sign, Invariance::Constraint, Invariance::TruthTable]),
    ))
}

#[test]
fn a_sub_cad_is_the_complete_cad_filtered() {
    for_most_seeds(150, 129, |source| {
        let variables = source.pick(&[2, 3, 3, 4]);
        let (mut case, base) = (source.case(variables, true), some_options(source));
        // One declared constraint, so that the test knows the variety.
        let constraint = &case.polynomials[0];
        let text = format!(
            "variables: {}\nformula: {constraint} = 0 and ({})\nconstraint: {constraint}",
            case.order(),
            case.formula()
        );
        let Ok(problem) = subcad::Problem::parse(&text) else { return false };
        (case.problem, source.drawn) = (problem, text);
        let Some(complete) = within_limits(subcad::compute(&case.problem, &base)) else { return false };
        for (variety, solutions) in [(false, false), (true, false), (false, true), (true, true)] {
            let top = variables - usize::from(variety);
            for layers in 1..=top + 1 {
                let mut picked = base.clone();
                (picked.variety, picked.solutions, picked.layers, picked.limits) =
                    (variety, solutions, Some(layers), Limits::default());
                let wanted = |cell: &&Cell| {
                    let on_variety = cell.signs().next() == Some(Some(Sign::Zero));
                    cell.dimension() + layers > top
                        && (!variety || on_variety)
                        && (!solutions || cell.truth())
                };
                let found = subcad::compute(&case.problem, &picked).unwrap();
                assert_same_cells(found.cells(), complete.cells().iter().filter(wanted), &picked);
            }
        }
        true
    });
}

#[test]
fn layers_one_by_one_equal_layers_at_once() {
    for_most_seeds(150, 140, |source| {
        let variables = source.pick(&[2, 3, 3, 4]);
        let (case, mut options) = (source.case(variables, true), some_options(source));
        (options.variety, options.solutions, options.threads) =
            (source.rng.bool(), source.rng.bool(), source.pick(&[1, 3]));
        // An equation that cancels to `0 = 0` is no constraint.
        let Ok(complete) = subcad::compute(&case.problem, &options) else { return false };
        (options.layers, options.limits) = (Some(1), Limits::default());
        let mut grown = subcad::compute(&case.problem, &options).unwrap();
        while grown.add_layer(&Limits::default()).unwrap() {
            options.layers = Some(grown.layers());
            let at_once = subcad::compute(&case.problem, &options).unwrap();
            assert_same_cells(grown.cells(), at_once.cells(), &options);
            assert_eq!(grown.counts(), at_once.counts());
        }
        assert_same_cells(grown.cells(), complete.cells(), &options);
        true
    });
}

#[test]
fn threads_give_the_same_cells_in_the_same_order() {
    for (name, invariance) in [("quadrics", Invariance::Sign), ("three-spheres", Invariance::Auto)] {
        let cells = |threads| {
            let options = options(|options| (options.invariance, options.threads) = (invariance, threads));
            subcad::stream(&example(name), &options)
                .unwrap()
                .map(|cell| summary(&cell.unwrap()))
                .collect::<Vec<_>>()
        };
        let alone = cells(1);
        assert!(alone.len() > 5000 && [2, 7].iter().all(|&threads| cells(threads) == alone));
    }
}

/// Over the singular points of this surface's shadow, one lift can outlast the calling thread's patience.
#[test]
fn threads_give_the_same_cells_when_single_lifts_are_slow() {
    let surface =
        problem("x < y < z", "2*y^4 - z^4 + x*y*z^2 + 3*x*z - x^2*y + z^5 - 4*y^3*z^2 + x^5 - 7 > 0");
    let cells = |threads| subcad::compute(&surface, &options(|options| options.threads = threads)).unwrap();
    assert_same_cells(cells(2).cells(), cells(1).cells(), &Options::default());
}

#[test]
fn shards_partition_the_cells() {
    for (name, layers, count) in [("quadrics", None, 5), ("ladder-3", Some(1), 3), ("half-disc", None, 40)] {
        let part = |shard| {
            subcad::compute(
                &example(name),
                &options(|options| (options.layers, options.shard) = (layers, shard)),
            )
            .unwrap()
        };
        let (whole, parts): (_, Vec<_>) =
            (part(None), (0..count).map(|index| part(Some(Shard { index, count }))).collect());
        let mut cells: Vec<_> = parts.iter().flat_map(|part| part.cells()).collect();
        cells.sort_by_key(|cell| cell.index().collect::<Vec<_>>());
        assert!(
            cells
                .iter()
                .map(|cell| cell.index().collect::<Vec<_>>())
                .eq(whole.cells().iter().map(|cell| cell.index().collect::<Vec<_>>()))
        );
        for (level, &total) in whole.counts().by_level.iter().enumerate() {
            assert_eq!(parts.iter().map(|part| part.counts().by_level[level]).sum::<u64>(), total);
        }
        let point = vec![subcad::Rational::from((1, 7)); whole.plan().variables().len()];
        let holders = parts.iter().filter(|part| part.locate(&point).unwrap().is_some()).count();
        assert_eq!(holders, usize::from(whole.locate(&point).unwrap().is_some()));
    }
}

#[test]
fn solutions_lift_over_fewer_cells() {
    let lifted = |solutions| {
        subcad::count(
            &example("ladder-3"),
            &options(|options| (options.solutions, options.variety) = (solutions, true)),
        )
        .unwrap()
    };
    let (partial, full) = (lifted(true), lifted(false));
    assert_eq!(partial.cells, full.true_cells);
    assert!(partial.by_level[2] * 4 < full.by_level[2]);
}
