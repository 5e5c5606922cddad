//! Work at exact points, and formulae as trees.

use subcad::{
    ErrorKind, Form, Formula, Invariance, Node, Options, Point, Polynomial, Problem, Projection, Rational,
    Real, Relation,
};

use crate::common::qqbar::Qqbar;
use crate::common::{
    assert_same_cells, bounded, for_most_seeds, for_seeds, options, problem, using, within_limits,
};

fn tree(text: &str) -> Formula {
    Formula::from(&Problem::parse(text).unwrap())
}

fn point(coordinates: &[(&str, i32, u32)]) -> Point {
    let root = |square: i32, degree| Real::from(Rational::from(square)).pow(1, degree).unwrap();
    coordinates.iter().map(|&(name, power, degree)| (name, root(power, degree))).collect()
}

/// A sample of one decomposition is an algebraic point to another, whose variables come in another order.
#[test]
fn samples_are_located_and_evaluated_in_other_decompositions() {
    for_most_seeds(40, 36, |source| {
        let variables = source.rng.usize(2..4);
        let case = source.case(variables, false);
        let mut reversed = case.problem.clone();
        reversed.set_variables(&case.order().replace('<', ">")).unwrap();
        let invariance =
            source.pick(&[Invariance::Sign, Invariance::Sign, Invariance::Auto, Invariance::Local]);
        let choices = bounded(using(Projection::Auto, invariance));
        let [Some(own), Some(other)] =
            [&case.problem, &reversed].map(|it| within_limits(subcad::compute(it, &choices)))
        else {
            return false;
        };
        let formula = Formula::from(&case.problem);
        let check = |at: usize| -> subcad::Result<()> {
            let (cell, point) = (&own.cells()[at], own.cells()[at].point()?);
            assert_eq!(own.locate_point(&point)?, Some(at));
            assert_eq!(point.satisfies(&formula)?, cell.truth());
            let there = &other.cells()[other.locate_point(&point)?.unwrap()];
            assert!(point.satisfies(&tree(&there.description()))? && there.truth() == cell.truth());
            let alone = subcad::locate_point(&reversed, &choices, &point)?.unwrap();
            assert!(point.satisfies(&tree(&alone.description()))?);
            let exact: Vec<_> = cell.sample()?.iter().map(Qqbar::of).collect();
            for polynomial in case.problem.polynomials() {
                let sign = point.sign_of(&polynomial)?;
                assert_eq!(point.value_of(&polynomial)?.sign()?, sign);
                if exact.iter().map(Qqbar::degree).product::<usize>() <= 16 {
                    assert_eq!(sign, Qqbar::sign_of(&polynomial, &exact));
                }
            }
            Ok(())
        };
        (0..8).all(|_| {
            let picks = (0..3).map(|_| source.rng.usize(..own.cells().len()));
            within_limits(check(picks.min_by_key(|&at| own.cells()[at].dimension()).unwrap())).is_some()
        })
    });
}

#[test]
fn formulae_at_a_point() {
    let here = point(&[("x", 2, 2), ("y", 8, 2), ("unused", 5, 3)]);
    for (text, truth) in [
        ("2*x = y and x*y = 4", true),
        ("x*y != 4 or x > y", false),
        ("y = root(y^2 - 4*x^2, y, 2)", true),
        ("y > root(y^2 + x, y, 1)", false),
        ("not y > root(y^2 + x, y, 1)", true),
        ("y = root((x^2 - 2)*y, y, 1)", false),
        ("exists t: t^2 + y*t + 2 = 0 and t + x = 0", true),
        ("x > 0 and forall x: x^2 + y*x + 2 > 0", false),
        ("x + root(t^2 - 2, t, 1) = 0", true),
    ] {
        assert_eq!(here.satisfies(&tree(text)).unwrap(), truth, "{text}");
    }
    assert!(here.satisfies(&tree("x < 0 and z > 0")).unwrap_err().to_string().contains("`z`"));
    let product = &problem("y < x", "x*y^3 > 1").polynomials()[0];
    assert_eq!(here.value_of(product).unwrap().as_rational().unwrap(), Some(31.into()));
}

/// Builds each node again, with negations put where the engine's own trees have none.
fn rebuilt(formula: &Formula) -> Formula {
    let new = |node| Formula::new(node).unwrap();
    let negated =
        |parts: &[Formula]| parts.iter().map(|part| new(Node::Not(rebuilt(part)))).collect::<Vec<_>>();
    new(match formula.node() {
        Node::And(parts) => Node::Not(new(Node::Or(negated(parts)))),
        Node::Or(parts) => Node::Not(new(Node::And(negated(parts)))),
        node @ Node::Exists(bound, _) => {
            Node::Not(new(Node::Forall(bound.clone(), negated(node.parts()).remove(0))))
        }
        node => node.clone(),
    })
}

#[test]
fn a_tree_gives_the_cells_that_its_text_does() {
    for_seeds(30, |source| {
        let case = source.case(2, false);
        let formula = rebuilt(&tree(&case.formula()));
        let mut built = Problem::new(&case.order()).unwrap();
        built.add_tree(&formula).unwrap();
        let choices = using(Projection::Auto, Invariance::Sign);
        let [found, expected] = [built, problem(&case.order(), &case.formula())]
            .map(|it| subcad::compute(&it, &choices).unwrap());
        for cell in expected.cells().iter().chain(found.cells()) {
            let point = cell.point().unwrap();
            assert_eq!(found.cells()[found.locate_point(&point).unwrap().unwrap()].truth(), cell.truth());
            assert_eq!(
                expected.cells()[expected.locate_point(&point).unwrap().unwrap()].truth(),
                cell.truth()
            );
            assert_eq!(point.satisfies(&tree(&formula.to_string())).unwrap(), cell.truth());
        }
        true
    });
    let text = "x^2 + y^2 < 1 or not y <= root(y^2 - x, y, 2)";
    let mut built = Problem::new("x < y").unwrap();
    built.add_tree(&rebuilt(&tree(text))).unwrap();
    let [found, expected] =
        [built, problem("x < y", text)].map(|it| subcad::compute(&it, &Options::default()).unwrap());
    assert_same_cells(found.cells(), expected.cells(), &Options::default());
}

#[test]
fn an_answer_is_the_next_question() {
    for form in [Form::Polynomial, Form::Cylindrical] {
        let mut first = Problem::default();
        first.add_tree(&rebuilt(&tree("exists x: x^2 + b*x + c = 0"))).unwrap();
        let answer = Formula::from(&subcad::eliminate(&first, &options(|_| ()), form).unwrap());
        let both = Formula::new(Node::And(vec![answer, tree("c = 1")])).unwrap();
        let mut next = Problem::default();
        next.add_tree(&Formula::new(Node::Exists(vec!["c".into()], both)).unwrap()).unwrap();
        let answer = Formula::from(&subcad::eliminate(&next, &options(|_| ()), form).unwrap());
        assert_eq!(answer.free_variables(), ["b"]);
        assert_eq!(
            [3, 4, 5].map(|square| point(&[("b", square, 2)]).satisfies(&answer).unwrap()),
            [false, true, true]
        );
    }
}

#[test]
fn trees_obey_the_limits_on_input() {
    let grow = |step: fn(Formula) -> Node| {
        (0..2000).try_fold(tree("x > 0"), |formula, _| Formula::new(step(formula)))
    };
    assert_eq!(grow(Node::Not).unwrap_err().kind(), ErrorKind::TooLarge);
    assert!(grow(|part| Node::Or(vec![part.clone(), part])).unwrap_err().to_string().contains("too large"));
    let zero = Polynomial::new(["x"]).unwrap();
    assert!(Formula::new(Node::Root("x".into(), Relation::Less, zero.clone(), 0)).is_err());
    let mut declared = problem("x", "x > 0");
    declared.define("p", &zero).unwrap();
    assert!(
        declared.add_tree(&tree("y > 0")).is_err() && declared.add_tree(&tree("exists p: p > x")).is_err()
    );
    assert_eq!(declared.variables(), ["x"]);
}
