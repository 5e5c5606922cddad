//! What the integration tests share.

pub mod qqbar;
pub mod random;

use subcad::testing::{Rare, forcing, limit_steps};
use subcad::{Cell, Invariance, Limits, Options, Problem, Projection, Rational, Sign};

pub fn example(name: &str) -> Problem {
    let path = format!("{}/examples/{name}.cad", env!("CARGO_MANIFEST_DIR"));
    Problem::parse(&std::fs::read_to_string(path).unwrap()).unwrap()
}

pub fn problem(variables: &str, formula: &str) -> Problem {
    let mut problem = Problem::new(variables).unwrap();
    problem.add_formula(formula).unwrap_or_else(|error| panic!("{error}"));
    problem
}

pub fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

pub fn using(projection: Projection, invariance: Invariance) -> Options {
    options(|options| (options.projection, options.invariance) = (projection, invariance))
}

/// Fails unless the problem is equivalent to `plain`, and its answer reads back.
#[track_caller]
pub fn assert_means(problem: &Problem, plain: &str) {
    let answer = subcad::eliminate(problem, &Options::default(), subcad::Form::Polynomial).unwrap();
    assert_equivalent(&answer.to_string(), plain);
}

#[track_caller]
pub fn assert_equivalent(found: &str, plain: &str) {
    let differs =
        Problem::parse(&format!("not (({found}\n) iff ({plain}))")).unwrap_or_else(|error| panic!("{error}"));
    let decision = subcad::decide(&differs, &Options::default()).unwrap();
    assert!(!decision.truth, "{found} is not {plain}, at {:?}", decision.witness);
}

/// All that can be read from a cell cheaply, to compare two computations by.
pub fn summary(cell: &Cell) -> String {
    let (signs, truths, sample): (Vec<_>, Vec<_>, Vec<_>) =
        (cell.signs().collect(), cell.truths().collect(), cell.approximate_sample().collect());
    format!("{cell:?} {signs:?} {truths:?} {sample:?} {}", cell.is_vertical())
}

/// Fails at the first pair of cells that differ.
#[track_caller]
pub fn assert_same_cells<'a>(
    found: &[Cell],
    expected: impl IntoIterator<Item = &'a Cell>,
    context: &Options,
) {
    let (found, expected) = (summaries(found), summaries(expected));
    for at in 0..found.len().max(expected.len()) {
        assert_eq!(found.get(at), expected.get(at), "{context:?}");
    }
}

pub fn summaries<'a>(cells: impl IntoIterator<Item = &'a Cell>) -> Vec<String> {
    cells.into_iter().map(summary).collect()
}

/// The signs of the input polynomials at a point, by direct evaluation.
pub fn signs_at(problem: &Problem, point: &[Rational]) -> Vec<Sign> {
    let term = |(exponents, coefficient): &(Vec<u32>, subcad::Integer)| {
        let powers = point
            .iter()
            .zip(exponents)
            .flat_map(|(value, &exponent)| std::iter::repeat_n(value, exponent as usize));
        powers.product::<Rational>() * coefficient
    };
    problem
        .polynomials()
        .iter()
        .map(|poly| poly.terms().iter().map(term).sum::<Rational>().cmp0().into())
        .collect()
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

/// Runs `check` on `quick` seeds, or on `SUBCAD_CASES` from `SUBCAD_SEED` on. `check` says whether the case was
/// small enough to finish, and all must be. `SUBCAD_FORCE` names rare paths to force, as in `GcdTest,Method(2)`.
#[track_caller]
pub fn for_seeds(quick: u64, check: impl Fn(&mut random::Source) -> bool) {
    for_most_seeds(quick, quick, check);
}

/// As [`for_seeds`], where only `at_least` of the `quick` seeds finish.
#[track_caller]
pub fn for_most_seeds(quick: u64, at_least: u64, check: impl Fn(&mut random::Source) -> bool) {
    let named = |name: &str| {
        let mut paths = Rare::ALL.iter().copied().chain((0..100).map(Rare::Method));
        paths.find(|path| format!("{path:?}") == name).expect("SUBCAD_FORCE names rare paths")
    };
    let paths: Vec<_> =
        std::env::var("SUBCAD_FORCE").iter().flat_map(|names| names.split(',').map(named)).collect();
    let Tally { finished, count, .. } = run_seeds(quick, &paths, check);
    assert_finished(finished, count, at_least, "cases");
}

/// The usual seeds stop at the same steps on any machine, so their number is pinned. Of others, half must finish.
#[track_caller]
pub fn assert_finished(finished: u64, count: u64, at_least: u64, what: &str) {
    println!("{}: {finished} of {count} {what} were checked in full", std::panic::Location::caller());
    let settings = ["SUBCAD_SEED", "SUBCAD_CASES", "SUBCAD_FORCE", "SUBCAD_STEPS"];
    let is_usual = settings.iter().all(|name| std::env::var_os(name).is_none());
    let floor = if is_usual { at_least } else { count / 2 };
    assert!(finished >= floor, "{finished} of {count} {what} finished, and {floor} should");
}

#[derive(Default)]
pub struct Tally {
    pub count: u64,
    pub finished: u64,
    /// The cases in which a forced path was taken.
    pub forced: u64,
    /// The cases that finished though a forced path was taken.
    pub finished_forced: u64,
}

impl Tally {
    pub fn add(&mut self, other: &Self) {
        self.count += other.count;
        self.finished += other.finished;
        self.forced += other.forced;
        self.finished_forced += other.finished_forced;
    }
}

pub fn seeds(quick: u64) -> std::ops::Range<u64> {
    let first = setting("SUBCAD_SEED", 0);
    first..first + setting("SUBCAD_CASES", quick)
}

/// As [`for_seeds`], with `paths` forced.
pub fn run_seeds(quick: u64, paths: &[Rare], check: impl Fn(&mut random::Source) -> bool) -> Tally {
    let mut tally = Tally::default();
    seeds(quick).for_each(|seed| tally.add(&run_seed(seed, paths, &check)));
    tally
}

pub fn run_seed(seed: u64, paths: &[Rare], check: impl Fn(&mut random::Source) -> bool) -> Tally {
    let mut source = random::Source::new(seed);
    let run = std::panic::AssertUnwindSafe(|| forcing(paths, || check(&mut source)));
    let Ok((finished, taken)) = std::panic::catch_unwind(run) else {
        panic!("SUBCAD_SEED={seed} SUBCAD_CASES=1 fails with {paths:?} forced, on\n{}", source.drawn)
    };
    let forced = taken > 0;
    Tally {
        count: 1,
        finished: finished.into(),
        forced: forced.into(),
        finished_forced: (finished && forced).into(),
    }
}

/// Computes what a result is compared with. No path is forced on it, lest both go wrong alike.
pub fn oracle<T>(job: impl FnOnce() -> T) -> T {
    forcing(&[], job).0
}

/// The result, or `None` if the case was too large.
#[track_caller]
pub fn within_limits<T>(result: subcad::Result<T>) -> Option<T> {
    use subcad::ErrorKind::{CellLimit, MemoryLimit, TimeLimit};
    match result {
        Ok(value) => Some(value),
        Err(error) if matches!(error.kind(), CellLimit | MemoryLimit) => None,
        Err(error) if error.kind() == TimeLimit && error.to_string().contains("steps") => None,
        Err(error) => panic!("{error}"),
    }
}

/// What the checker says of a certificate, which it must accept. `None` if finding one takes too many steps.
#[track_caller]
pub fn certified(certify: impl FnOnce(&Limits) -> subcad::Result<String>) -> Option<subcad_check::Claim> {
    let text = within_limits(certify(&bounded(Options::default()).limits))?;
    Some(subcad_check::check(&text, None).unwrap_or_else(|refusal| panic!("{refusal}\n{text}")))
}

/// Makes the checker a second oracle of an answer, if a certificate is quickly found. How often one is found is
/// pinned in `certificates.rs`.
#[track_caller]
pub fn certify_too(certify: impl FnOnce(&Limits) -> subcad::Result<String>) {
    oracle(|| {
        certified(|limits| {
            let mut limits = limits.clone();
            limit_steps(&mut limits, Some(50_000));
            certify(&limits)
        })
    });
}

/// Options that give up on the few random cases that are large.
pub fn bounded(options: Options) -> Options {
    patiently(1, options)
}

/// As [`bounded`], with `times` as many steps.
pub fn patiently(times: u64, mut options: Options) -> Options {
    options.limits.cells = Some(8000);
    options.limits.memory = Some(3_000_000);
    limit_steps(&mut options.limits, Some(times * setting("SUBCAD_STEPS", 500_000)));
    // Only work that counts no steps gets this far, and that fails the test.
    options.limits.time = Some(std::time::Duration::from_secs(300));
    options
}

/// Each text is read as the same set as the plain one beside it.
#[track_caller]
pub fn assert_read_as(cases: &[(&str, &str)]) {
    for (pasted, plain) in cases {
        assert_means(&Problem::parse(pasted).unwrap_or_else(|error| panic!("{error}")), plain);
    }
}

/// Each text is refused with a message that has the words beside it.
#[track_caller]
pub fn assert_refused(cases: &[(&str, &str)]) {
    let wrong = cases.iter().filter_map(|(text, words)| match Problem::parse(text) {
        Ok(_) => Some(format!("{text} was read")),
        Err(error) => Some(error.to_string()).filter(|message| !message.contains(words)),
    });
    assert_eq!(wrong.collect::<Vec<_>>(), [""; 0]);
}
