//! Certificates: the checker accepts them, and each claims just what was asked and answered.

use subcad::testing::{Rare, forcing};
use subcad::{
    ErrorKind, Form, Invariance, Limits, Options, Problem, Rational, Script, Solver, Statistics, Status,
    Syntax,
};
use subcad_check::{Claim, Verdict, check};

use crate::common::random::{NAMES, Source};
use crate::common::{
    assert_finished, bounded, certified, for_most_seeds, options, oracle, problem, run_seeds, within_limits,
};
use crate::quantifiers::quantified;
use crate::search::clauses;

#[track_caller]
fn checked(certificate: subcad::Result<String>, file: Option<&str>) -> Claim {
    let certificate = certificate.unwrap();
    check(&certificate, file).unwrap_or_else(|refusal| panic!("{refusal}\n{certificate}"))
}

fn smtlib(script: &str) -> Problem {
    Problem::read(script.as_bytes(), Syntax::SmtLib).unwrap()
}

fn truth(problem: &Problem) -> Option<bool> {
    within_limits(oracle(|| subcad::decide(problem, &bounded(Options::default()))))
        .map(|decision| decision.truth)
}

/// Whether one of a claim's definitions is true at a point, where the claim has a variable for each name that it uses.
fn holds(claim: &Claim, definition: &str, point: &[Rational]) -> Option<bool> {
    let definitions = &claim.script[..claim.script.find("(assert").unwrap()];
    let mut script = format!("{definitions}(assert {definition})");
    for (name, value) in NAMES.iter().zip(point) {
        if definitions.contains(&format!("(declare-const {name} ")) {
            let [above, below] =
                [value.numer().clone().max(0.into()), (-value.numer().clone()).max(0.into())];
            script += &format!("(assert (= (* {} {name}) (- {above} {below})))", value.denom());
        }
    }
    // With many roots, the engine would need more variables than it has.
    match Problem::read(script.as_bytes(), Syntax::SmtLib)
        .and_then(|claim| subcad::decide(&claim, &bounded(Options::default())))
    {
        Err(error) if error.kind() == ErrorKind::TooLarge => None,
        decision => within_limits(decision).map(|decision| decision.truth),
    }
}

fn at(point: &[Rational], order: &str, formula: &str) -> Problem {
    let fixed: String =
        NAMES.iter().zip(point).map(|(name, value)| format!("{name} = {value} and ")).collect();
    problem(order, &format!("{fixed}({formula})"))
}

/// A random formula with this many free variables, and the order of all its variables.
fn question(source: &mut Source, free: usize) -> (String, String) {
    let variables = source.pick(&[2, 3, 3]).max(free + 1);
    let with_equations = source.rng.bool();
    let parts = [(); 2].map(|()| source.case(variables, with_equations).formula());
    let order = NAMES[..variables].join(" < ");
    let formula = quantified(source, variables, free, parts);
    source.drawn = format!("variables: {order}\nformula: {formula}");
    (order, formula)
}

fn check_decision(source: &mut Source) -> bool {
    let free = source.rng.usize(..3);
    let (order, formula) = question(source, free);
    let Some(decision) =
        within_limits(oracle(|| subcad::decide(&problem(&order, &formula), &bounded(Options::default()))))
    else {
        return false;
    };
    let Some(claim) = certified(|limits| decision.certificate(limits)) else { return false };
    assert_eq!(claim.verdict, if decision.truth { Verdict::Sat } else { Verdict::Unsat });
    true
}

#[test]
fn decisions() {
    for_most_seeds(300, 297, check_decision);
}

fn check_elimination(source: &mut Source) -> bool {
    let free = source.rng.usize(1..3);
    let (order, formula) = question(source, free);
    let form = source.pick(&[Form::Polynomial, Form::Polynomial, Form::Cylindrical]);
    let eliminate = || subcad::eliminate(&problem(&order, &formula), &bounded(Options::default()), form);
    let Some(answer) = within_limits(oracle(eliminate)) else { return false };
    let Some(claim) = certified(|limits| answer.certificate(limits)) else { return false };
    assert!(claim.verdict == Verdict::Unsat && claim.script.contains("(assert (distinct question answer))"));
    let point = source.point(free);
    [("question", formula), ("answer", answer.to_string())].iter().all(|(definition, text)| {
        let truths = holds(&claim, definition, &point).zip(truth(&at(&point, &order, text)));
        assert!(truths.is_none_or(|(claimed, asked)| claimed == asked), "{definition} at {point:?}");
        truths.is_some()
    })
}

#[test]
fn eliminations_claim_their_question_and_answer() {
    for_most_seeds(150, 145, check_elimination);
}

#[test]
fn each_way_to_certify_works_alone() {
    for number in 0.. {
        let mut tally = run_seeds(40, &[Rare::Certifier(number)], check_decision);
        tally.add(&run_seeds(15, &[Rare::Certifier(number)], check_elimination));
        if tally.forced == 0 {
            return assert!(number > 5);
        }
        assert_finished(tally.finished_forced, tally.forced, tally.forced * 3 / 4, "cases");
    }
}

#[test]
fn clause_learning_leaves_a_proof() {
    let by_linearisation = std::cell::Cell::new(0);
    for_most_seeds(150, 145, |source| {
        let clauses = [clauses(source), clauses(source)].concat();
        source.drawn = format!("({})", clauses.join(") and ("));
        let Some(decision) = within_limits(subcad::decide(
            &Problem::parse(&source.drawn).unwrap(),
            &bounded(Options::default()),
        )) else {
            return false;
        };
        let statistics = Statistics::new();
        let certify = |limits: &Limits| {
            let mut limits = limits.clone();
            limits.statistics = Some(statistics.clone());
            decision.certificate(&limits)
        };
        let is_certified = forcing(&[Rare::Certifier(1)], || certified(certify)).0.is_some();
        let is_its_turn =
            statistics.turns().last().is_some_and(|turn| turn.entrant == "certify/linearisation");
        by_linearisation.set(by_linearisation.get() + usize::from(is_certified && is_its_turn));
        is_certified
    });
    assert!(by_linearisation.get() >= 30, "{}", by_linearisation.get());
}

#[test]
fn cells_claim_just_their_points() {
    for_most_seeds(60, 45, |source| {
        let (variables, with_equations) = (source.pick(&[2, 2, 3]), source.rng.bool());
        let case = source.case(variables, with_equations);
        let local =
            bounded(options(|options| (options.invariance, options.solutions) = (Invariance::Local, true)));
        let Some(cells) = within_limits(subcad::compute(&case.problem, &local)) else { return false };
        let Some(claim) = certified(|limits| cells.certificate(limits)) else { return false };
        let point = source.point(variables);
        let is_inside = cells.locate(&point).unwrap().is_some();
        holds(&claim, "answer", &point)
            .inspect(|&claimed| assert_eq!(claimed, is_inside, "at {point:?}"))
            .is_some()
    });
}

#[test]
fn optima_claim_their_value() {
    for_most_seeds(80, 78, |source| {
        let with_equations = source.rng.bool();
        let formula = source.case(2, with_equations).formula();
        let (goal, term) = (source.pick(&["minimize", "maximize"]), source.small(2));
        source.drawn = format!("formula: {formula}\n{goal}: {term}");
        let posed = Problem::parse(&source.drawn).unwrap();
        let Some(mut optimum) = within_limits(subcad::optimize(&posed, &bounded(Options::default()))) else {
            return false;
        };
        if certified(|limits| optimum.certificate(limits)).is_none() {
            return false;
        }
        // Any other answer makes a claim that is false.
        match (source.rng.bool(), optimum.status) {
            (true, Status::Attained | Status::Approached) => {
                optimum.value = Some(Rational::from((1001, 997)).into())
            }
            (_, Status::Attained) => optimum.status = Status::Approached,
            (_, Status::Approached) => optimum.status = Status::Attained,
            (_, Status::Unbounded) => optimum.status = Status::Infeasible,
            _ => optimum.status = Status::Unbounded,
        }
        let error = optimum.certificate(&bounded(Options::default()).limits).unwrap_err();
        error.to_string().contains("contradicts")
    });
}

#[test]
fn what_is_lowered_claims_what_was_typed() {
    let points: Vec<Rational> = [-8, -2, -1, 0, 1, 2, 4, 8].map(Rational::from).into();
    for (formula, expected) in [
        ("sqrt(a) < 2", "...###.."),
        ("1/a >= 1/2", "....##.."),
        ("abs(a - 1) > 2", "##....##"),
        ("a > root(t^3 - 2*t, t, 2)", "....####"),
        ("a = root(t^2 - 4, t, 1)", ".#......"),
        ("not root(t^2 - a, t, 2) < 2", "####..##"),
        ("exists b: b = 1 and b <= root(a*b^2 - a, b, 2)", "###.####"),
        ("exists exactly 2 b: b^2 = a", "....####"),
    ] {
        let answer =
            subcad::eliminate(&Problem::parse(formula).unwrap(), &Options::default(), Form::Cylindrical);
        let claim = checked(answer.unwrap().certificate(&Limits::default()), None);
        for definition in ["question", "answer"] {
            let mark = |value: &Rational| {
                if holds(&claim, definition, std::slice::from_ref(value)).unwrap() { '#' } else { '.' }
            };
            assert_eq!(points.iter().map(mark).collect::<String>(), expected, "{definition} of {formula}");
        }
    }
}

#[test]
fn assumptions_parameters_and_awkward_names() {
    let limits = &Limits::default();
    let assuming = Problem::parse("formula: exists x: x^2 = a*b\nassume: a > 0").unwrap();
    let answer = subcad::eliminate(&assuming, &Options::default(), Form::Polynomial).unwrap();
    assert!(checked(answer.certificate(limits), None).script.contains("(assert (> a 0))"));

    let family =
        Problem::parse("formula: x^2 <= 1 and value >= 0\nminimize: a*x + value\nparameters: a").unwrap();
    checked(
        subcad::optimal_value(&family, &Options::default(), Form::Cylindrical).unwrap().certificate(limits),
        None,
    );

    let names = Problem::parse("exists ite: question*ite = answer and let > 0").unwrap();
    checked(
        subcad::eliminate(&names, &Options::default(), Form::Polynomial).unwrap().certificate(limits),
        None,
    );

    let mut solver = Solver::new();
    solver.assert(&Problem::parse("x^2 + y^2 < 1").unwrap()).unwrap();
    for (assumed, verdict) in [("y*x > 1/2", Verdict::Unsat), ("y^3 = 1/2", Verdict::Sat)] {
        let decision = solver.check(&[Problem::parse(assumed).unwrap()], &Options::default()).unwrap();
        assert_eq!(checked(decision.certificate(limits), None).verdict, verdict);
    }
}

#[test]
fn a_script_is_its_own_claim() {
    const START: &str =
        "(set-logic NRA) (declare-fun x () Real) (declare-const |y z| Real) (declare-const p Bool)
        (define-fun least ((a Real) (b Real)) Real (ite (< a b) a b))
        (define-fun square ((a Real)) Bool (exists ((t Real)) (= (* t t) a)))";
    for (assertion, truth) in [
        ("(> (least x |y z|) (+ (least x 1) |y z|) 0)", false),
        ("(and (square x) (not (square (* x 2.5))))", false),
        ("(let ((x (/ x 3)) (q (xor p (> x 0) true))) (and q (= p (< 0 x 1)) (distinct x 0 0.5)))", true),
        ("(! (forall ((b Bool) (x Real)) (=> b (square x) (>= x |y z|))) :named all)", true),
        ("(and (> (/ 1 x) 2) (> x 1))", false),
        ("(and (= x 0 |y z|) (distinct (/ 1 x) (/ 1 |y z|)))", false),
        ("(and (= x 0) (distinct (/ 1 x) (/ 2 x)))", true),
    ] {
        let script = format!("{START} (assert {assertion}) (check-sat)");
        let decision = subcad::decide(&smtlib(&script), &Options::default()).unwrap();
        assert_eq!(decision.truth, truth, "{assertion}");
        let certificate = decision.certificate(&Limits::default()).unwrap();
        checked(Ok(certificate.clone()), Some(&script));
        assert!(check(&certificate, Some(&format!("{START} (assert (not {assertion}))"))).is_err());
    }
    let script = format!("{START} (assert (or p (square x))) (assert (square (- |y z|)))");
    let answer = subcad::eliminate(&smtlib(&script), &Options::default(), Form::Polynomial).unwrap();
    assert_eq!(checked(answer.certificate(&Limits::default()), Some(&script)).verdict, Verdict::Equivalent);

    let disc = "(declare-const x Real) (declare-const y Real) (assert (< (+ (* x x) (* y y)) 1))";
    let by_roots = subcad::eliminate(&smtlib(disc), &Options::default(), Form::Cylindrical).unwrap();
    let refusal = check(&by_roots.certificate(&Limits::default()).unwrap(), Some(disc)).unwrap_err();
    assert!(refusal.to_string().contains("without the file"), "{refusal}");

    // A changed problem, or one beyond the checker's SMT-LIB, is stated as it was read.
    let mut changed = smtlib("(declare-const x Real) (assert (< (* x x) 0))");
    changed.add_formula("x = 1").unwrap();
    for problem in [changed, smtlib("(declare-const x Real) (assert (= (abs x) (^ x 3) 1))")] {
        let decision = subcad::decide(&problem, &Options::default()).unwrap();
        assert_eq!(checked(decision.certificate(&Limits::default()), None).verdict, Verdict::Sat);
    }
}

#[test]
fn get_proof_is_of_what_is_in_force() {
    let in_force =
        "(declare-const x Real) (assert (> (* x x) 2)) (declare-const y Real) (assert (< (- 1) x y 1))";
    let commands = "(set-option :global-declarations true) (declare-const x Real) (assert (> (* x x) 2))
        (push 1) (declare-const y Real) (assert (= y x)) (pop 1) (get-proof)
        (check-sat-assuming ((< (- 1) x y 1))) (get-proof)";
    let mut output = Vec::new();
    Script::new().run(commands.as_bytes(), &mut output, &Options::default()).unwrap();
    let output = String::from_utf8(output).unwrap();
    let (error, proof) = output.split_once("\nunsat\n").unwrap();
    assert!(error.starts_with("(error") && error.contains("unsat"), "{error}");
    assert_eq!(checked(Ok(proof.into()), Some(in_force)).verdict, Verdict::Unsat);
}

#[test]
fn a_wrong_answer_is_an_internal_error() {
    for formula in ["x^2 + y^2 < 1 and x*y > 1/3", "x^2 + y^2 < 1 and x*y > 1", "forall x: exists y: y^3 = x"]
    {
        let mut decision = subcad::decide(&Problem::parse(formula).unwrap(), &Options::default()).unwrap();
        decision.truth = !decision.truth;
        assert_eq!(decision.certificate(&Limits::default()).unwrap_err().kind(), ErrorKind::Internal);
    }
}

#[test]
fn a_stop_at_any_poll_leaves_the_answer_fit_to_certify() {
    let question = Problem::parse("exists y: x^2 + y^2 < 1 and x*y = 1/4").unwrap();
    let answer = subcad::eliminate(&question, &Options::default(), Form::Polynomial).unwrap();
    let expected = answer.certificate(&Limits::default()).unwrap();
    for stops in 0.. {
        match forcing(&[Rare::CancelAtPoll(7 * stops)], || answer.certificate(&Limits::default())).0 {
            Ok(found) => return assert!(found == expected && stops > 10),
            Err(error) => assert_eq!(error.kind(), ErrorKind::Cancelled),
        }
    }
}
