//! Fault injection: the n-th allocation fails, or the n-th poll cancels, for n across a whole call.
//!
//! Allocations are counted over the process, so this is one test in a program of its own.
//! `SUBCAD_FAULTS` is the number of values of n in each sweep, or 0 for the short run that Valgrind is given.

use std::process::Command;

use subcad::testing::{Rare, failing_allocation, forcing};
use subcad::{CountingAllocator, Error, ErrorKind, Form, Invariance, Method, Options, Problem, Script};

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator(std::alloc::System);

/// How a call said that it was stopped.
#[derive(Debug)]
enum Stop {
    Error(Error),
    /// By a response of a script.
    Reported,
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

impl Stop {
    fn is(&self, kind: ErrorKind) -> bool {
        match self {
            Self::Error(error) => error.kind() == kind,
            Self::Reported => true,
        }
    }
}

type Result<T> = std::result::Result<T, Stop>;

/// Makes the handles, and gives a call on them that can be repeated.
type Job = fn() -> Box<dyn Fn() -> Result<String>>;

/// The coefficients are long, so that GMP allocates too.
const CURVES: &str = "variables: x < y\nformula: y^3 + 10^20*x*y - x^2 - 1 > 0 and (y^2 - x)^2 + x*y < 3";
const SURFACES: &str = "variables: x < y < z\npolynomials: z^3 + x*y - 10^20, (z^2 - x*y)*(z + y + 1), (x + y)*(x - y - 1)*z^2 - y";
const TOWER: &str = "x^3 = 2 and y^3 + x*y = 10^20 and z^2 = x + y and z > 0";

fn cells(text: &str, threads: usize, invariance: Invariance) -> Box<dyn Fn() -> Result<String>> {
    let (problem, mut options) = (Problem::parse(text).unwrap(), Options::default());
    (options.threads, options.invariance) = (threads, invariance);
    Box::new(move || Ok(format!("{:?}", subcad::compute(&problem, &options)?.cells())))
}

fn projection() -> Box<dyn Fn() -> Result<String>> {
    let problem = Problem::parse(SURFACES).unwrap();
    Box::new(move || Ok(subcad::explain(&problem, &Options::default())?.to_string()))
}

fn elimination() -> Box<dyn Fn() -> Result<String>> {
    let problem = Problem::parse("variables: a < b < x\nformula: forall x: x^4 + a*x + b > 0").unwrap();
    // Another method may answer after a fault, in other words. So the answer is compared by its meaning.
    let truth = |answer: String| {
        let claim = format!("forall a, b: ({answer}) iff 256*b^3 > 27*a^4");
        Ok(subcad::decide(&Problem::parse(&claim)?, &Options::default())?.truth.to_string())
    };
    Box::new(move || truth(subcad::eliminate(&problem, &Options::default(), Form::Polynomial)?.to_string()))
}

fn exact_number() -> Box<dyn Fn() -> Result<String>> {
    let decision = subcad::decide(&Problem::parse(TOWER).unwrap(), &Options::default()).unwrap();
    let (_, number) = decision.witness.unwrap().into_iter().find(|(name, _)| name == "z").unwrap();
    Box::new(move || Ok(format!("{:?} {}", number.minimal_polynomial()?, number.to_decimal(300)?)))
}

fn search() -> Box<dyn Fn() -> Result<String>> {
    let text = "x^2 + y^2 + z^2 < 10^20 and (x*y*z > 10^30 or x*y > 10^20) and (x + y < z or x^3 > y*z)";
    let (problem, mut options) = (Problem::parse(text).unwrap(), Options::default());
    options.method = Method::Search;
    Box::new(move || Ok(subcad::decide(&problem, &options)?.truth.to_string()))
}

fn optimum() -> Box<dyn Fn() -> Result<String>> {
    let problem = Problem::parse("formula: x^2 + 10^20*y^4 <= 3\nminimize: x*y").unwrap();
    Box::new(move || Ok(subcad::optimize(&problem, &Options::default())?.value.unwrap().to_decimal(30)?))
}

/// A script tells of a stop in its output, and the fault may come at any command.
fn script() -> Box<dyn Fn() -> Result<String>> {
    const COMMANDS: &str = "(declare-const x Real) (declare-const y Real)
        (assert (= (+ (* x x x) (* 100000000000000000000 y y)) 2)) (assert (> (* x y) 0)) (check-sat)
        (assert (> x 2)) (check-sat)";
    Box::new(|| {
        let mut output = Vec::new();
        Script::new().run(COMMANDS.as_bytes(), &mut output, &Options::default()).unwrap();
        let output = String::from_utf8(output).unwrap();
        let lines: Vec<_> = output.lines().collect();
        if lines.iter().all(|line| ["sat", "unsat"].contains(line)) {
            return Ok(output);
        }
        assert!(lines.last() != Some(&"sat") && !output.contains("internal"), "{output}");
        Err(Stop::Reported)
    })
}

fn components() -> Box<dyn Fn() -> Result<String>> {
    let problem = Problem::parse(CURVES).unwrap();
    Box::new(move || Ok(subcad::components(&problem, &Options::default())?.shapes.len().to_string()))
}

const JOBS: [(&str, Job, &[Rare]); 12] = [
    ("projection", projection, &[]),
    ("projection in pieces", projection, &[Rare::StepwiseResultants, Rare::ProductsInPieces]),
    ("exact numbers aside", exact_number, &[Rare::FlintAside]),
    ("lifting", || cells(CURVES, 1, Invariance::Sign), &[]),
    ("lifting on threads", || cells(CURVES, 2, Invariance::Sign), &[]),
    ("local cells", || cells(CURVES, 1, Invariance::Local), &[]),
    ("elimination", elimination, &[]),
    ("exact numbers", exact_number, &[]),
    ("the search", search, &[]),
    ("optimisation", optimum, &[]),
    ("a script", script, &[]),
    ("topology", components, &[]),
];

/// Makes a call with fault `nth`, and says whether the fault came.
type Fault = fn(u64, &[Rare], &dyn Fn() -> Result<String>) -> (Result<String>, bool);

const FAULTS: [(ErrorKind, Fault); 2] = [
    (ErrorKind::MemoryLimit, |nth, paths, call| forcing(paths, || failing_allocation(nth, call)).0),
    (ErrorKind::Cancelled, |nth, paths, call| {
        let result = forcing(&[paths, &[Rare::CancelAtPoll(nth - 1)]].concat(), call).0;
        let came = result.is_err();
        (result, came)
    }),
];

/// Gives about how many places there are for the fault, and how many calls it stopped.
fn sweep(job: Job, paths: &[Rare], (kind, fault): (ErrorKind, Fault), points: u64) -> (u64, u64) {
    let (expected, mut stops) = (job()().unwrap(), 0);
    let mut comes = |nth| {
        let call = job();
        let (result, came) = fault(nth, paths, &call);
        match result {
            Ok(found) => assert_eq!(found, expected, "with fault {nth}"),
            Err(error) => {
                assert!(error.is(kind), "with fault {nth}: {error:?}");
                stops += 1;
            }
        }
        assert_eq!(call().unwrap(), expected, "after fault {nth}");
        came
    };
    let places = (1..).map(|power| 4u64.pow(power)).find(|&nth| !comes(nth)).unwrap();
    // The golden ratio spreads any number of points evenly.
    let spread = |point: u64| 1 + ((point as f64 * 0.618_033_988_749_895).fract() * places as f64) as u64;
    (0..).map(spread).filter(|&nth| comes(nth)).take(points.min(places) as usize).count();
    (places, stops)
}

fn bytes_in_use() -> usize {
    let heap = unsafe { libc::mallinfo2() };
    heap.uordblks + heap.hblkhd
}

/// Valgrind is too slow for a sweep, so it sees a few faults in a row on the same handles. Gives how many
/// stopped the call: a race outlives one that falls in a single entrant.
fn a_few_faults(job: Job, paths: &[Rare]) -> usize {
    let call = job();
    let mut stops = 0;
    for ((kind, fault), places) in FAULTS.into_iter().zip([[30, 300, 3000], [3, 30, 120]]) {
        let errors: Vec<_> = places.into_iter().filter_map(|nth| fault(nth, paths, &call).0.err()).collect();
        assert!(errors.iter().all(|error| error.is(kind)), "{errors:?}");
        stops += errors.len();
    }
    assert_eq!(call().unwrap(), job()().unwrap());
    stops
}

#[test]
fn any_fault_gives_a_status_and_leaks_nothing() {
    let given = std::env::var("SUBCAD_FAULTS").ok().map(|points| points.parse().unwrap());
    let points = given.unwrap_or(8);
    if points == 0 {
        let stops: usize = JOBS.into_iter().map(|(_, job, paths)| a_few_faults(job, paths)).sum();
        return assert!(stops >= 2 * JOBS.len(), "only {stops} faults stopped a call");
    }
    for (name, job, paths) in JOBS {
        for fault in FAULTS {
            // A thread frees its caches when it ends.
            let before = bytes_in_use();
            let (places, stops) =
                std::thread::spawn(move || sweep(job, paths, fault, points)).join().unwrap();
            let growth = bytes_in_use().saturating_sub(before);
            println!(
                "{name}, {:?}: under {places} places, {stops} stops, {growth} bytes more in use",
                fault.0
            );
            assert!(2 * stops >= points.min(places));
            // What a process keeps for its threads takes less, and one lost block of FLINT's integers more.
            assert!(growth < 64_000);
        }
    }
    if given.is_none() {
        let options = [
            "--quiet",
            "--error-exitcode=1",
            concat!("--suppressions=", env!("CARGO_MANIFEST_DIR"), "/capi-tests/valgrind.supp"),
            "--leak-check=full",
            "--errors-for-leak-kinds=definite,indirect",
        ];
        let mut valgrind = Command::new("valgrind");
        valgrind
            .args(options)
            .arg("--show-leak-kinds=definite,indirect")
            .arg(std::env::current_exe().unwrap());
        assert!(valgrind.env("SUBCAD_FAULTS", "0").status().unwrap().success());
    }
}
