//! The observer's record.

use subcad::{Method, Options, Outcome, Problem, Statistics, Turn, Work};

const HARD: &str = "x^2 + y^2 + z^2 < 1 and x*y*z + x^3 - y^3*z > 1 and x + y^2 > z^3";

fn record(text: &str, method: Method) -> Statistics {
    let statistics = Statistics::new();
    let mut options = Options::default();
    options.method = method;
    options.limits.statistics = Some(statistics.clone());
    subcad::decide(&Problem::parse(text).unwrap(), &options).unwrap();
    statistics
}

fn outermost(statistics: &Statistics) -> Vec<Turn> {
    statistics.turns().into_iter().filter(|turn| !turn.entrant.contains('>')).collect()
}

#[test]
fn the_turns_add_up_and_only_the_last_answers() {
    for method in [Method::Auto, Method::Global, Method::Local, Method::Search] {
        let statistics = record(HARD, method);
        let turns = outermost(&statistics);
        let (last, earlier) = turns.split_last().unwrap();
        assert!(last.outcome == Outcome::Answered && last.steps > 0, "{statistics}");
        assert!(earlier.iter().all(|turn| turn.outcome == Outcome::GaveUp), "{statistics}");
        assert!(turns.is_sorted_by_key(|turn| turn.round) && turns[0].round == 1, "{statistics}");

        let sum = |count: fn(Work) -> u64| turns.iter().map(|turn| count(turn.work)).sum::<u64>();
        let work = statistics.work();
        assert_eq!((sum(|work| work.cells), sum(|work| work.conflicts)), (work.cells, work.conflicts));
        match method {
            Method::Search => assert!(work.conflicts > 0 && work.cells <= work.conflicts, "{statistics}"),
            Method::Auto => assert_eq!(record(HARD, method).turns(), statistics.turns()),
            _ => assert!(work.resultants > 0 && work.cells > 0 && work.conflicts == 0, "{statistics}"),
        }
    }
}

#[test]
fn a_method_that_does_not_apply_withdraws() {
    let statistics = Statistics::new();
    let mut options = Options::default();
    options.method = Method::Search;
    options.limits.statistics = Some(statistics.clone());
    let problem = Problem::parse("exists x: x^3 + a*x^2 = 1 and x < 0").unwrap();
    assert!(subcad::eliminate(&problem, &options, subcad::Form::Polynomial).is_err());
    let turns: Vec<_> = statistics.turns().into_iter().map(|turn| (turn.entrant, turn.outcome)).collect();
    assert_eq!(turns, [("search".into(), Outcome::Withdrew)]);
}
