//! `auto` between global and local projection, and cells of quantified input.

use subcad::testing::{Rare, forcing};
use subcad::{
    Cell, Decomposition, Invariance, Limits, Options, Picture, Problem, Projection, Rational, Shard,
};

use crate::common::{options, problem};

const LENS: &str = "x^2 + y^2 + z^2 <= 4 and x*y + z >= 1 and x - y < 1";

fn solutions(layers: Option<usize>) -> Options {
    options(|options| (options.solutions, options.layers) = (true, layers))
}

fn gone_local<T>(job: impl FnOnce() -> T) -> T {
    let (result, taken) = forcing(&[Rare::LocalCells], job);
    assert!(taken > 0);
    result
}

fn summary(cell: &Cell) -> (Vec<u32>, String) {
    (cell.index().collect(), cell.description())
}

fn summaries(decomposition: &Decomposition) -> Vec<(Vec<u32>, String)> {
    decomposition.cells().iter().map(summary).collect()
}

/// On a grid that has points of the boundary.
fn assert_holds_the_solutions(decomposition: &Decomposition) {
    for [x, y, z] in (0..125).map(|at| [at % 5 - 2, at / 5 % 5 - 2, at / 25 - 2]) {
        let is_solution = x * x + y * y + z * z <= 4 && x * y + z >= 1 && x - y < 1;
        let found = decomposition.locate(&[x, y, z].map(Rational::from)).unwrap();
        assert_eq!(found.is_some(), is_solution, "at {x}, {y}, {z}");
    }
}

#[test]
fn a_cheap_problem_keeps_its_global_cells() {
    let lens = problem("x < y < z", LENS);
    let mut expected = subcad::compute(&lens, &Options::default()).unwrap().cells().to_vec();
    expected.retain(Cell::truth);
    let found = subcad::compute(&lens, &solutions(None)).unwrap();
    assert_eq!(summaries(&found), expected.iter().map(summary).collect::<Vec<_>>());
}

#[test]
fn dear_lifting_goes_local_unless_a_projection_is_named() {
    // The global way cuts each later variable into five sectors, though the first settles the formula.
    let names = ["a", "b", "c", "d", "e", "f", "g", "h", "j", "k", "m"];
    let idle: Vec<_> = names[1..].iter().map(|name| format!("{name}^4 + 6 > 5*{name}^2")).collect();
    let problem = problem(&names.join(" < "), &format!("a > 0 and (a > -1 or {})", idle.join(" or ")));
    let stream = subcad::stream(&problem, &solutions(Some(1))).unwrap();
    assert_eq!(stream.plan().invariance(), Invariance::Local, "{}", stream.plan());
    assert!(stream.plan().to_string().contains("would take about"), "{}", stream.plan());
    assert_eq!(subcad::explain(&problem, &solutions(Some(1))).unwrap().plan.invariance(), Invariance::Local);
    assert_eq!(stream.count(), 1);

    let mut named = solutions(Some(1));
    named.projection = Projection::Lazard;
    assert_ne!(subcad::stream(&problem, &named).unwrap().plan().invariance(), Invariance::Local);
}

#[test]
fn every_verb_thread_count_and_shard_has_the_same_local_cells() {
    let lens = Problem::parse(LENS).unwrap();
    gone_local(|| {
        let whole = subcad::compute(&lens, &solutions(None)).unwrap();
        assert_eq!(whole.plan().invariance(), Invariance::Local);
        assert_holds_the_solutions(&whole);
        assert_eq!(&subcad::count(&lens, &solutions(None)).unwrap(), whole.counts());
        let mut parts = Vec::new();
        for index in 0..3 {
            let mut options = solutions(None);
            (options.shard, options.threads) = (Some(Shard { index, count: 3 }), index as usize + 1);
            parts.extend(subcad::stream(&lens, &options).unwrap().map(|cell| summary(&cell.unwrap())));
        }
        parts.sort();
        assert_eq!(parts, summaries(&whole));
        for point in [[1, 1, 1], [0, 0, 2], [0, 0, 1], [0, 0, 0]].map(|point| point.map(Rational::from)) {
            let stored = whole.locate(&point).unwrap().map(|at| summary(&whole.cells()[at]));
            assert_eq!(
                subcad::locate(&lens, &solutions(None), &point).unwrap().as_ref().map(summary),
                stored
            );
        }
    });
}

#[test]
fn a_result_that_went_local_takes_further_layers_even_after_saving() {
    let lens = problem("x < y < z", LENS);
    let top = gone_local(|| subcad::compute(&lens, &solutions(Some(1))).unwrap());
    let loaded = Decomposition::read(&top.to_bytes()[..], &Options::default()).unwrap();
    assert_eq!(summaries(&loaded), summaries(&top));
    for (mut decomposition, stays_local) in [(top, true), (loaded, false)] {
        let mut add_all = || while decomposition.add_layer(&Limits::default()).unwrap() {};
        if stays_local {
            gone_local(add_all)
        } else {
            add_all()
        }
        assert_eq!(decomposition.plan().invariance() == Invariance::Local, stays_local);
        assert_eq!(decomposition.layers(), 4);
        assert_holds_the_solutions(&decomposition);
    }
}

#[test]
fn a_further_layer_keeps_the_order_that_was_chosen() {
    let problem = Problem::parse("z + x^3 < 1 and x^2*y^4 + y + z > 0").unwrap();
    let mut cells = gone_local(|| subcad::compute(&problem, &solutions(Some(1))).unwrap());
    let order = cells.plan().variables().to_vec();
    assert_ne!(order, problem.variables());
    assert!(cells.add_layer(&Limits::default()).unwrap());
    assert_eq!((cells.plan().variables(), &cells.variables()[..]), (&order[..], problem.variables()));
    assert!(cells.locate(&[0, 0, 1].map(Rational::from)).unwrap().is_some());
    assert!(cells.locate(&[0, 2, 1].map(Rational::from)).unwrap().is_none());
}

#[test]
fn quantified_input_is_the_set_in_its_free_variables() {
    let rational = |point: [i32; 2]| point.map(Rational::from);
    let default = &Options::default();
    for text in [
        "exists t: x^2 + t^2 + y^2 < 9 and x^2 > t^2 + 1",
        "variables: x < t < y\nformula: x^2 + y^2 < 9 and forall t: (t^2 <= 1 implies x != t)",
        "exists t: sqrt(x^2 + y^2) < t < 3 and abs(x) > 1",
        "x^2 > 1 and exists t: t^2 = 9 - x^2 - y^2 and t != 0 and exists x: x > t",
    ] {
        let problem = Problem::parse(text).unwrap();
        assert_eq!(problem.free_variables(), ["x", "y"], "{text}");
        let cells = subcad::compute(&problem, default).unwrap();
        for [x, y] in (0..49).map(|at| [at % 7 - 3, at / 7 - 3]) {
            let cell = &cells.cells()[cells.locate(&rational([x, y])).unwrap().unwrap()];
            assert_eq!(cell.truth(), x * x + y * y < 9 && x * x > 1, "{text} at {x}, {y}");
            assert_eq!(cell.signs().count(), cells.polynomials().len());
        }
        assert_eq!(subcad::stream(&problem, default).unwrap().polynomials(), cells.polynomials());
        assert!(subcad::locate(&problem, default, &rational([2, 1])).unwrap().unwrap().truth());
        assert_eq!(subcad::components(&problem, default).unwrap().sites.len(), 2, "{text}");
        let joins =
            |to| !subcad::path(&problem, default, &rational([2, 1]), &rational(to)).unwrap().sites.is_empty();
        assert!(joins([2, -1]) && !joins([-2, 1]), "{text}");
        assert!(subcad::plot(&problem, default, &Picture::default()).unwrap().contains("<svg"));
    }
    let folded = Problem::parse("x^2 > 1 and (1 > 0 or exists y: y > x)").unwrap();
    assert_eq!(subcad::components(&folded, default).unwrap().variables(), ["x"]);
    let sentence = subcad::count(&Problem::parse("forall x: x^2 >= 0").unwrap(), default).unwrap();
    assert_eq!((sentence.cells, sentence.true_cells), (1, 1));
}
