//! The search with clause learning, and the solver with its stack.

use subcad::testing::{Rare, forcing};
use subcad::{Method, Options, Problem, Solver};

use crate::common::random::{NAMES, Source};
use crate::common::{bounded, for_most_seeds, for_seeds, options, oracle, within_limits};

fn by(method: Method) -> Options {
    bounded(options(|options| options.method = method))
}

/// Short clauses over degenerate polynomials, bounds, linear relations and the Boolean variables p and q.
pub fn clauses(source: &mut Source) -> Vec<String> {
    let variables = source.pick(&[2, 3, 3, 3, 4]);
    let mut polynomials = source.case(variables, false).polynomials;
    for _ in 0..source.rng.usize(..4) {
        let ([x, y], constant) = ([(); 2].map(|()| source.pick(&NAMES[..variables])), source.coordinate());
        let form = source.pick(&["X", "X", "X - Y", "X + 2*Y", "X*Y", "X^2 + Y^2"]);
        polynomials.push(format!("{} - ({constant})", form.replace('X', x).replace('Y', y)));
    }
    let literal = |source: &mut Source| match source.rng.u8(..5) {
        0 => source.pick(&["p > 0", "p <= 0", "q > 0", "q <= 0"]).into(),
        _ => {
            let poly = &polynomials[source.rng.usize(..polynomials.len())];
            format!("{poly} {} 0", source.pick(&["<", "=", ">", "<", "=", ">", "<=", "!=", ">="]))
        }
    };
    let clause = |source: &mut Source| {
        let shape = source.pick(&["#", "#", "# or #", "# or #", "# or # or #", "(# and #) or (# and #)"]);
        let mut parts = shape.split('#');
        let first = parts.next().unwrap().to_string();
        parts.fold(first, |text, after| text + &literal(source) + after)
    };
    let clauses: Vec<_> = (0..source.rng.usize(3..11)).map(|_| clause(source)).collect();
    source.drawn = clauses.join("\n");
    clauses
}

/// By the global method, with the Boolean variables tried one way and the other.
fn is_satisfiable(clauses: &[&String]) -> Option<bool> {
    let text = clauses.iter().map(|clause| format!("({clause})")).collect::<Vec<_>>().join(" and ");
    for (p, q) in [("1", "1"), ("1", "0"), ("0", "1"), ("0", "0")] {
        let problem = Problem::parse(&text.replace('p', p).replace('q', q)).unwrap();
        if within_limits(oracle(|| subcad::decide(&problem, &by(Method::Global))))?.truth {
            return Some(true);
        }
    }
    Some(false)
}

/// The search agrees with the global method, and so does its core. It checks its models itself.
pub fn check_search(source: &mut Source) -> bool {
    let (clauses, mut solver) = (clauses(source), Solver::new());
    for clause in &clauses {
        solver
            .assert(&Problem::parse(&format!("variables: a < b < c < d < p < q\nformula: {clause}")).unwrap())
            .unwrap();
    }
    let Some(core) = within_limits(solver.core(&[], &by(Method::Search))) else { return false };
    let Some(expected) = is_satisfiable(&clauses.iter().collect::<Vec<_>>()) else { return false };
    assert_eq!(core.is_none(), expected);
    let Some(core) = core else { return true };
    let found = is_satisfiable(&core.iter().map(|&at| &clauses[at]).collect::<Vec<_>>());
    assert_ne!(found, Some(true), "{core:?}");
    found.is_some()
}

#[test]
fn the_search_agrees_with_the_global_method() {
    for_most_seeds(400, 395, check_search);
}

#[test]
fn the_search_finds_the_optimum_of_the_global_method() {
    for_seeds(60, |source| {
        let clauses =
            joined(clauses(source).into_iter().take(3).map(|clause| format!("({clause})")), " and ");
        let (goal, term) =
            (source.pick(&["minimize", "maximize"]), source.pick(&["a", "b", "a + b", "a*b", "a^2 + b"]));
        source.drawn =
            format!("formula: {clauses} and a^2 + b^2 {} 3\n{goal}: {term}", source.pick(&["<", "<=", "!="]));
        let optimum = |method| {
            let found =
                within_limits(subcad::optimize(&Problem::parse(&source.drawn).unwrap(), &by(method)))?;
            Some((found.status, found.value.map(|value| value.to_decimal(30).unwrap())))
        };
        let Some(expected) = optimum(Method::Global) else { return false };
        optimum(Method::Search).inspect(|found| assert_eq!(*found, expected)).is_some()
    });
}

fn truth(formula: &str) -> bool {
    let options = options(|options| {
        (options.method, options.limits.time) = (Method::Search, Some(std::time::Duration::from_secs(60)));
    });
    subcad::decide(&Problem::parse(formula).unwrap(), &options).unwrap().truth
}

fn joined(parts: impl Iterator<Item = String>, separator: &str) -> String {
    parts.collect::<Vec<_>>().join(separator)
}

#[test]
fn intervals_refute_what_no_decomposition_could() {
    let (squares, product) =
        (joined((0..30).map(|i| format!("x{i}^2")), "+"), joined((0..30).map(|i| format!("x{i}")), "*"));
    assert!(!truth(&format!("{squares} < 1 and {product} > 1")));
}

#[test]
fn the_simplex_method_refutes_a_long_cycle() {
    let steps = joined(
        (0..60).map(|i| format!("(x{i} + 1 < x{0} or x{i} + y^2 < x{0} and x{i} + 2 < x{0})", (i + 1) % 60)),
        " and ",
    );
    assert!(!truth(&steps));
}

#[test]
fn local_search_places_eleven_points_on_a_sphere() {
    let norm =
        |of: &dyn Fn(char) -> String| joined("xyz".chars().map(|axis| format!("({})^2", of(axis))), "+");
    let on = (0..11).map(|i| format!("{} = 1", norm(&|axis| format!("{axis}{i}"))));
    let pairs = (0..11).flat_map(|i| (0..i).map(move |j| (i, j)));
    let apart = pairs.map(|(i, j)| format!("{} >= 1", norm(&|axis| format!("{axis}{i} - {axis}{j}"))));
    assert!(truth(&joined(on.chain(apart), " and ")));
}

/// In floating point, each of these has a solution.
#[test]
fn a_near_solution_is_not_accepted() {
    for formula in
        ["x^2 + y^2 = 1 and x + y >= 1.4142135623730950489", "x*y = 1 and x*z = 1 + 10^-30 and y^3 = z^3"]
    {
        assert!(!forcing(&[Rare::LocalSearch], || truth(formula)).0, "{formula}");
    }
}

#[test]
fn the_search_refuses_what_it_cannot_do() {
    let problem = Problem::parse("forall x: exists y: y^3 + x*y^2 > x^5 + a").unwrap();
    assert!(subcad::decide(&problem, &by(Method::Search)).unwrap_err().to_string().contains("quantifiers"));
    assert!(subcad::eliminate(&problem, &by(Method::Search), Default::default()).is_err());
}

#[test]
fn a_solver_keeps_a_stack() {
    let (mut solver, options, parse) =
        (Solver::new(), Options::default(), |text| Problem::parse(text).unwrap());
    assert!(solver.pop().is_err() && solver.check(&[], &options).unwrap().truth);
    assert_eq!(solver.assert(&parse("forall t: t^2 + x*t + 1 > 0")).unwrap(), 0);
    solver.assert(&parse("t > 5")).unwrap();
    solver.push();
    assert_eq!(solver.assert(&parse("y = x^2 and y > 1")).unwrap(), 2);
    assert_eq!(solver.core(&[parse("t < 9"), parse("y >= 4")], &options).unwrap(), Some(vec![0, 2, 4]));
    let witness = solver.check(&[parse("y = 3 and x < 0")], &options).unwrap().witness.unwrap();
    let value = |name| witness.iter().find(|(own, _)| own == name).unwrap().1.to_f64().unwrap();
    assert!(value("t") > 5.0 && (value("x") + 3_f64.sqrt()).abs() < 1e-12);
    solver.pop().unwrap();
    assert_eq!((solver.len(), solver.core(&[parse("y >= 4")], &options).unwrap()), (2, None));
}
