//! Answers case by case, with quotients and radicals, in text and in LaTeX.

use subcad::{Elimination, Form, Formula, Node, Options, Point, Problem, Rational, Real};

use crate::common::random::Source;
use crate::common::{bounded, for_seeds, options, problem, within_limits};

fn answer(variables: &str, formula: &str, form: Form) -> Elimination {
    subcad::eliminate(&problem(variables, formula), &Options::default(), form).unwrap()
}

#[test]
fn bounds_are_solved_for_and_cases_merge() {
    for (variables, formula, readable) in [
        ("x < y", "x^2 + y^2 <= 1", "-1 <= x <= 1 and -sqrt(1 - x^2) <= y <= sqrt(1 - x^2)"),
        ("x < y", "x*y = 1", "x != 0 and y = 1/x"),
        ("x", "2*x^2 > 9", "x < -3*sqrt(2)/2 or x > 3*sqrt(2)/2"),
        ("x", "x^2 = x + 1 or x^3 = 9", "x = (1 - sqrt(5))/2 or x = (1 + sqrt(5))/2 or x = 9^(1/3)"),
        ("a < x", "a*x^2 = 1 and x > 0", "a > 0 and x = sqrt(1/a)"),
        ("a < x", "a*x < 1", "a < 0 and x > 1/a\nor a = 0\nor a > 0 and x < 1/a"),
        ("sqrt < y", "y^2 = sqrt and y > 0", "sqrt > 0 and y = (sqrt)^(1/2)"),
        (
            "x < y",
            "x < y < 1 - x and y > -1",
            "x <= -1 and -1 < y < 1 - x\nor -1 < x < 1/2 and x < y < 1 - x",
        ),
        ("x", "x^2 >= 0", "true"),
        ("x", "x^2 < 0", "false"),
    ] {
        assert_eq!(answer(variables, formula, Form::Cylindrical).to_readable(), readable);
    }
    let series = answer("p < q < n", "p + n*(n + 2*q - 1)/2 > 1000", Form::Cylindrical).to_readable();
    assert!(series.lines().count() == 3 && !series.contains("root"), "{series}");
}

#[test]
fn open_cells_give_limits_of_integration() {
    let ball = answer("x < y < z", "x^2 + y^2 + z^2 <= 1 and z >= 0 or z = 5", Form::CylindricalGeneric);
    assert!(!ball.is_exact());
    assert_eq!(
        ball.to_readable(),
        "-1 < x < 1 and -sqrt(1 - x^2) < y < sqrt(1 - x^2) and 0 < z < sqrt(1 - x^2 - y^2)"
    );
}

#[test]
fn latex() {
    let formula = "alpha*x_1 <= 1 and alpha != 0";
    assert_eq!(
        answer("alpha < x_1", formula, Form::Polynomial).to_latex(),
        r"\alpha x_{1} - 1 \le 0 \land \alpha \ne 0"
    );
    assert_eq!(
        answer("alpha < x_1", formula, Form::Cylindrical).to_latex().lines().collect::<Vec<_>>(),
        [
            r"\begin{aligned}",
            r"& \alpha < 0 \land x_{1} \ge \frac{1}{\alpha} \\",
            r"\lor\; & \alpha > 0 \land x_{1} \le \frac{1}{\alpha}",
            r"\end{aligned}"
        ]
    );
}

/// Relations of degree at most 2 in the last variable, whose coefficients vanish on cells.
fn quadratics(source: &mut Source) -> (&'static str, String) {
    let rng = &mut source.rng;
    let (order, last, coefficients) = match rng.u8(..3) {
        0 => ("a < b < c", "c", &["0", "1", "-1", "2", "a", "b", "-a", "(a - b)", "a*b"][..]),
        _ => (
            "a < b",
            "b",
            &["0", "0", "1", "-1", "3", "a", "-2*a", "a^2", "(a - 1)", "(1 - a^2)", "(2 - a^2)"][..],
        ),
    };
    let atoms: Vec<_> = (0..rng.usize(1..=if last == "b" { 2 } else { 1 }))
        .map(|_| {
            let [p, q, r] = [0; 3].map(|_| rng.choice(coefficients).unwrap());
            format!(
                "{p}*{last}^2 + {q}*{last} + {r} {} 0",
                rng.choice(["<", "<=", "=", "!=", ">=", ">"]).unwrap()
            )
        })
        .collect();
    source.drawn = atoms.join(rng.choice([" and ", " or "]).unwrap());
    (order, source.drawn.clone())
}

#[test]
fn what_is_printed_is_the_same_set() {
    for_seeds(60, |source| {
        let (order, formula) = quadratics(source);
        [Form::Cylindrical, Form::CylindricalGeneric].into_iter().all(|form| {
            let answer = answer(order, &formula, form);
            [answer.to_string(), answer.to_readable(), answer.to_latex()].iter().all(|text| {
                let mut differs = Problem::new(order).unwrap();
                differs
                    .add_formula(&format!("({text}) xor ({formula})"))
                    .unwrap_or_else(|error| panic!("{error}"));
                let cells = options(|options| {
                    (options.solutions, options.layers) = (true, (!answer.is_exact()).then_some(1))
                });
                let found = within_limits(subcad::compute(&differs, &bounded(cells)));
                found
                    .inspect(|found| {
                        assert!(found.cells().is_empty(), "{text} fails on {:?}", found.cells()[0])
                    })
                    .is_some()
            })
        })
    });
}

/// Walks the cases of a tree whose earlier intervals hold the point, and counts those that hold all of it.
/// Wherever the walk gets to, both ends of an interval must exist and be in order.
fn cases_around(tree: &Formula, point: &Point) -> usize {
    let parts = match tree.node() {
        Node::Constant(truth) => return usize::from(*truth),
        Node::Or(cases) => return cases.iter().map(|case| cases_around(case, point)).sum(),
        Node::And(parts) => &parts[..],
        _ => std::slice::from_ref(tree),
    };
    let variable = |part: &Formula| match part.node() {
        Node::Root(variable, ..) => Some(variable.clone()),
        Node::Or(_) => None,
        _ => panic!("{part} is no limit"),
    };
    for interval in parts.chunk_by(|a, b| variable(a) == variable(b)) {
        let Some(variable) = variable(&interval[0]) else { return cases_around(&interval[0], point) };
        let between = Formula::new(Node::And(interval.to_vec())).unwrap();
        let is_inhabited = Formula::new(Node::Exists(vec![variable], between)).unwrap();
        assert!(interval.len() <= 2 && point.satisfies(&is_inhabited).unwrap(), "{tree} at {point:?}");
        if !interval.iter().all(|end| point.satisfies(end).unwrap()) {
            return 0;
        }
    }
    1
}

fn check_limits(order: &str, formula: &str, rng: &mut fastrand::Rng) {
    let tree = Formula::from(&answer(order, formula, Form::CylindricalGeneric));
    let given = Formula::from(&problem(order, formula));
    for _ in 0..25 {
        // With these denominators a point is on no boundary.
        let mut coordinate = |denominator| Rational::from((2 * rng.i32(-1200..1200) + 1, denominator));
        let names = order.split(" < ").zip([1018, 1042, 1046]);
        let point: Point =
            names.map(|(name, denominator)| (name, Real::from(coordinate(denominator)))).collect();
        assert_eq!(cases_around(&tree, &point), usize::from(point.satisfies(&given).unwrap()), "{tree}");
    }
}

#[test]
fn the_generic_tree_has_limits_of_integration() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for _ in 0..4 {
        check_limits("x < y", "x^2 + y^2 < 1 and y > x", rng);
        check_limits("x < y < z", "x^2 + y^2 + z^2 < 4 and z > x + y and y > x", rng);
    }
    for_seeds(60, |source| {
        let (order, formula) = quadratics(source);
        check_limits(order, &formula, &mut source.rng);
        true
    });
}
