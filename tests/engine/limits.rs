//! Fixed limits on input, limits that the caller sets, and small stacks.

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use subcad::{CancelToken, ErrorKind, Form, Invariance, Options, Phase, Problem, Syntax};

use crate::common::{example, options, problem};

fn on_a_small_stack(job: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(512 << 10).spawn(job).unwrap().join().unwrap();
}

#[test]
fn input_past_the_limits_is_refused() {
    on_a_small_stack(|| {
        let many = |text: &str| text.repeat(100_000);
        let names: Vec<_> = (0..600).map(|at| format!("v_{at}_")).collect();
        let infix = [
            "x^1000000000 > 0".into(),
            "(a+b+c+d+e)^9999 > 0".into(),
            "2^2^2^2^2^2 > x".into(),
            "(x^9999)^9999 > 0".into(),
            format!("{} > 0", ["(a+b+c+d+e+x)^9"; 40].join("*")),
            many("("),
            many("~") + "x > 0",
            many("-") + "x > 0",
            ["x > 0"; 60].join(" <==> "),
            "9".repeat(400_000) + " > x",
            " ".repeat(9 << 20),
        ];
        let qepcad = infix
            .iter()
            .map(|formula| (format!("[](a,b,c,d,e,x)6[{formula}]."), Syntax::Qepcad))
            .collect::<Vec<_>>();
        let ours = ["x > 1e999999999".into(), many("exists x: ") + "x > 0", names.join(" + ") + " > 0"];
        let doubling = |start: &str, step: &str| {
            format!(
                "(assert (let ((a {start})) {}(distinct a {start}){}))",
                format!("(let ((a {step})) ").repeat(200),
                ")".repeat(200)
            )
        };
        let smtlib = [
            many("("),
            "(assert (> (^ x 1000000000) 0))".into(),
            doubling("x", "(* a a)"),
            doubling("2", "(* a a)"),
            doubling("(> x 0)", "(forall ((y Real)) (= a (> y x)))"),
            (1..60).fold("(define-fun f0 ((a Real)) Real (+ a 1))".to_string(), |text, at| {
                text + &format!("(define-fun f{at} ((a Real)) Real (f{0} (f{0} a)))", at - 1)
            }) + "(assert (> (f59 x) 0))",
            names.iter().map(|name| format!("(declare-const {name} Real)")).collect(),
        ];
        let smtlib = smtlib.map(|script| (format!("(declare-const x Real){script}"), Syntax::SmtLib));
        for (text, syntax) in
            infix.into_iter().chain(ours).map(|text| (text, Syntax::Cad)).chain(qepcad).chain(smtlib)
        {
            let error =
                Problem::read(text.as_bytes(), syntax).map(|_| ()).expect_err(&text[..text.len().min(60)]);
            assert!(
                error.kind() == ErrorKind::TooLarge
                    && error.to_string().contains("limit")
                    && error.to_string().len() < 500,
                "{error}"
            );
        }
    });
}

#[test]
fn input_at_the_limits_fits_a_small_stack() {
    on_a_small_stack(|| {
        let deep = (0..980).fold("y > 0".into(), |inner: String, at| {
            format!("x > {} {} ({inner})", at % 3, ["and", "or"][at % 2])
        });
        let deep = problem("x < y", &deep);
        assert_eq!(subcad::count(&deep, &Options::default()).unwrap().cells, 21);
        assert!(subcad::decide(&deep, &Options::default()).unwrap().truth);
        assert!(subcad::eliminate(&deep, &Options::default(), Form::Polynomial).unwrap().to_smtlib().is_ok());

        let order: Vec<_> = (0..512).map(|at| format!("v{at}")).collect();
        let chain: Vec<_> = order.windows(2).map(|pair| format!("{} = {}", pair[1], pair[0])).collect();
        let tall = problem(&order.join(" < "), &format!("v0^2 = 2 and {}", chain.join(" and ")));
        let cad = subcad::compute(&tall, &options(|options| options.solutions = true)).unwrap();
        assert_eq!(
            cad.cells()[1].sample().unwrap()[511].to_decimal(30).unwrap(),
            "1.414213562373095048801688724210"
        );
    });
}

#[test]
fn each_limit_stops_a_long_job() {
    let token = CancelToken::new();
    let canceller = token.clone();
    type Change = Box<dyn Fn(&mut Options)>;
    let changes: [(ErrorKind, Change); 4] = [
        (ErrorKind::TimeLimit, Box::new(|options| options.limits.time = Some(Duration::from_millis(200)))),
        (ErrorKind::CellLimit, Box::new(|options| options.limits.cells = Some(1000))),
        (ErrorKind::MemoryLimit, Box::new(|options| options.limits.memory = Some(20_000_000))),
        (
            ErrorKind::Cancelled,
            Box::new(move |options| {
                let canceller = canceller.clone();
                options.limits.cancel = Some(token.clone());
                options.limits.progress = Some(Arc::new(move |progress| {
                    if progress.cells > 0 {
                        canceller.cancel();
                    }
                    ControlFlow::Continue(())
                }));
            }),
        ),
    ];
    for (kind, change) in changes {
        for threads in [2, 1] {
            let mut options =
                options(|options| (options.invariance, options.threads) = (Invariance::Sign, threads));
            change(&mut options);
            assert_eq!(subcad::compute(&example("piano"), &options).unwrap_err().kind(), kind);
        }
    }
}

/// FLINT would factor either for minutes, in one call.
const RUNAWAYS: [&str; 2] = ["x^5040 - 1 > 0", "x^10000 - 3*x^4999 + x - 1 > 0"];

#[test]
fn the_limits_reach_into_flint() {
    for formula in RUNAWAYS {
        let stop = |change: &dyn Fn(&mut Options)| {
            subcad::count(&problem("x", formula), &options(change)).unwrap_err().kind()
        };
        assert_eq!(
            stop(&|options| options.limits.time = Some(Duration::from_millis(100))),
            ErrorKind::TimeLimit
        );
        assert_eq!(stop(&|options| options.limits.memory = Some(1_000_000)), ErrorKind::MemoryLimit);
        let calls = Arc::new(AtomicUsize::new(0));
        let progress = Arc::new(move |_| {
            // The callback may use subcad, even while FLINT is at work for the call that it reports on.
            assert_eq!(subcad::count(&problem("x", "x^8 = 10^40"), &Options::default()).unwrap().cells, 5);
            if calls.fetch_add(1, Relaxed) < 4 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        assert_eq!(stop(&|options| options.limits.progress = Some(progress.clone())), ErrorKind::Cancelled);
    }
}

#[test]
fn a_model_does_not_wait_for_a_factorisation() {
    for formula in RUNAWAYS {
        let patient = options(|options| options.limits.time = Some(Duration::from_secs(60)));
        assert!(subcad::decide(&problem("x", formula), &patient).unwrap().truth);
    }
}

#[test]
fn even_a_short_job_reports_each_phase() {
    for threads in [1, 2] {
        let (sender, receiver) = std::sync::mpsc::channel();
        let mut options = options(|options| options.threads = threads);
        options.limits.progress = Some(Arc::new(move |progress| {
            sender.send((std::thread::current().id(), progress.phase)).unwrap();
            ControlFlow::Continue(())
        }));
        subcad::count(&problem("x < y", "x^2 + y^2 < 1 and x*y > 0"), &options).unwrap();
        let mut reports: Vec<_> = receiver.try_iter().collect();
        reports.dedup();
        assert_eq!(
            reports,
            [Phase::Projection, Phase::Lifting].map(|phase| (std::thread::current().id(), phase))
        );
    }
}

#[test]
fn a_stream_fails_after_its_callback_has_panicked() {
    let (mut options, calls) = (Options::default(), AtomicUsize::new(0));
    options.limits.progress = Some(Arc::new(move |progress| {
        if progress.phase == Phase::Lifting {
            // Even by a coarse clock, the sleep makes a report due at every check. So this one comes from inside the walk.
            assert_ne!(calls.fetch_add(1, Relaxed), 8);
            std::thread::sleep(Duration::from_millis(60));
        }
        ControlFlow::Continue(())
    }));
    let mut stream = subcad::stream(&problem("x < y", "x^2 + y^2 < 1 and x*y > 1/4"), &options).unwrap();
    let mut rest = || stream.by_ref().collect::<subcad::Result<Vec<_>>>();
    assert!(catch_unwind(AssertUnwindSafe(&mut rest)).is_err());
    assert_eq!(rest().unwrap_err().kind(), ErrorKind::Internal);
}

#[test]
fn a_huge_resultant_is_refused_and_a_sparse_one_is_not() {
    let limited = options(|options| options.limits.memory = Some(10_000_000));
    let dense = Problem::parse(
        "variables: a < b < c < d < x\npolynomials: (a+b+c+d+x+1)^12 + x^13, (a-b+2*c-d+3*x)^11 - x^13 - 1",
    )
    .unwrap();
    assert_eq!(subcad::count(&dense, &limited).unwrap_err().kind(), ErrorKind::MemoryLimit);
    let sparse = Problem::parse("variables: a < b < x\npolynomials: x^200 - a*b").unwrap();
    assert_eq!(subcad::count(&sparse, &limited).unwrap().by_dimension[3], 8);
}

/// Pigeons in holes, with products so that every method takes part.
fn pigeons(holes: usize) -> Problem {
    let within = (0..=holes).map(|at| format!("0 < p{at} and p{at}^2 < {holes}^2"));
    let apart =
        (0..=holes).flat_map(|a| (0..a).map(move |b| format!("(p{a} > p{b} + 2 or p{b} > p{a} + 2)")));
    Problem::parse(&within.chain(apart).collect::<Vec<_>>().join(" and ")).unwrap()
}

#[test]
fn the_cell_limit_bounds_the_search() {
    let limited =
        options(|options| (options.method, options.limits.cells) = (subcad::Method::Search, Some(3)));
    assert_eq!(subcad::decide(&pigeons(9), &limited).unwrap_err().kind(), ErrorKind::CellLimit);
}

#[test]
fn whether_a_race_reaches_the_cell_limit_does_not_depend_on_the_threads() {
    let problem = Problem::parse("forall x: exists y: x^3*y^3 + a*x*y + y^5 = b and y^3 > a*x - 1").unwrap();
    let end = |cells, threads| {
        let mut options = options(|options| (options.limits.cells, options.threads) = (Some(cells), threads));
        options.limits.memory = Some(500_000_000);
        subcad::decide(&problem, &options).map(|decision| decision.truth).map_err(|error| error.kind())
    };
    let enough = (0..).find(|power| end(1 << power, 1).is_ok()).unwrap();
    let limits: Vec<u64> = (1..=1 << enough).collect();
    let least = limits[limits.partition_point(|&cells| end(cells, 1).is_err())];
    for _ in 0..5 {
        assert_eq!([end(least - 1, 4), end(least, 4)], [Err(ErrorKind::CellLimit), end(least, 1)]);
    }
}
