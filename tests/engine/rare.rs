//! The differential properties again, on the paths that random input would hardly ever take.

use subcad::testing::Rare;

use crate::common::random::Source;
use crate::common::{Tally, assert_finished, run_seed, run_seeds, seeds};
use crate::{constraints, differential, local, quantifiers, roots, search, systems, topology};

/// A property, with the number of seeds to try on each path.
type Property = (fn(&mut Source) -> bool, u64);

const OF_CELLS: &[Property] = &[
    (constraints::check_system, 25),
    (differential::check_operators, 12),
    (local::check_decomposition, 12),
    (roots::check_line, 10),
    (roots::check_signs, 10),
    (roots::check_conjugates, 12),
    (systems::check_variety, 12),
    (topology::check_forced_pairs, 6),
];

const OF_ANSWERS: &[Property] = &[
    (quantifiers::check_witness, 25),
    (quantifiers::check_sentence, 15),
    (quantifiers::check_elimination, 10),
    (search::check_search, 40),
    (systems::check_solutions, 12),
];

fn run_on(path: Rare, properties: &[Property]) -> Tally {
    let mut tally = Tally::default();
    for &(check, quick) in properties {
        tally.add(&run_seeds(quick, &[path], check));
    }
    tally
}

/// Of the cases that take the path, five in six must finish.
#[track_caller]
fn assert_finishes_its_own(path: Rare, tally: &Tally) {
    let what = format!("cases that take {path:?}");
    assert_finished(tally.finished_forced, tally.forced, (tally.forced * 5 / 6).max(1), &what);
}

#[test]
fn each_rare_path_gives_the_same_results() {
    for &path in Rare::ALL {
        assert_finishes_its_own(path, &run_on(path, &[OF_CELLS, OF_ANSWERS].concat()));
    }
}

#[test]
fn each_method_alone_gives_the_same_answers() {
    for number in 0.. {
        let tally = run_on(Rare::Method(number), OF_ANSWERS);
        if tally.forced == 0 {
            return assert!(number > 1);
        }
        assert_finishes_its_own(Rare::Method(number), &tally);
    }
}

/// Makes one trial of a case run out, then a later one, and so on to its last. Then every few trials do.
fn sweep_trials(seed: u64, paths: &[Rare], check: fn(&mut Source) -> bool) -> Tally {
    let mut tally = Tally::default();
    let mut run = |first, period| {
        // Some stop before their first step, and some on the way.
        let steps = [0, 0, 7, 60][((seed + first) % 4) as usize];
        let short = [Rare::ShortTrials { first, period, steps }];
        let outcome = run_seed(seed, &[paths, &short].concat(), check);
        tally.add(&outcome);
        outcome.forced > 0
    };
    // Each seed tries other numbers, at growing distances.
    let mut first = seed % 2;
    while first < LAST_TRIAL && run(first, u64::MAX) {
        first += 1 + first + seed % 3;
    }
    for period in [2, 3, 5] {
        run(seed % period, period);
    }
    tally
}

const LAST_TRIAL: u64 = 200;

#[test]
fn each_trial_of_a_reduction_may_run_out() {
    let mut tally = Tally::default();
    for seed in seeds(6) {
        for first in 0.. {
            let short = Rare::ShortTrials { first, period: u64::MAX, steps: 0 };
            let outcome = run_seed(seed, &[short], constraints::check_dependent_constants);
            if outcome.forced == 0 {
                break;
            }
            tally.add(&outcome);
        }
    }
    assert_finished(tally.finished_forced, tally.forced, tally.forced.max(20), "cases with a short trial");
}

#[test]
fn any_trial_may_run_out() {
    let sweeps: [(&[Rare], Property); 10] = [
        (&[], (constraints::check_system, 10)),
        (&[Rare::GroebnerBasis], (constraints::check_system, 25)),
        (&[], (differential::check_operators, 5)),
        (&[], (local::check_decomposition, 5)),
        (&[], (quantifiers::check_witness, 20)),
        (&[], (quantifiers::check_sentence, 20)),
        (&[], (quantifiers::check_elimination, 10)),
        (&[], (search::check_search, 20)),
        (&[], (systems::check_solutions, 6)),
        (&[], (systems::check_regions, 4)),
    ];
    let mut tally = Tally::default();
    for (paths, (check, quick)) in sweeps {
        seeds(quick).for_each(|seed| tally.add(&sweep_trials(seed, paths, check)));
    }
    assert_finished(
        tally.finished_forced,
        tally.forced,
        (tally.forced * 5 / 6).max(100),
        "cases with a short trial",
    );
}
