//! Several constraints, against the sign-invariant CAD and against direct evaluation.

use std::collections::BTreeMap;

use subcad::testing::{Rare, forcing};
use subcad::{
    Cell, Constraints, Decomposition, ErrorKind, Invariance, Limits, Options, Problem, Projection, Rational,
    Shard, Sign,
};

use crate::common::random::{NAMES, Source};
use crate::common::{
    assert_same_cells, bounded, for_most_seeds, options, oracle, problem, signs_at, using, within_limits,
};

/// The signs on a cell, and its truth.
type Condition = (Vec<Option<Sign>>, bool);

/// A conjunction whose first `equations` input polynomials are its equations, and declared as its constraints.
struct System {
    problem: Problem,
    variables: usize,
    equations: usize,
    formula: String,
}

impl System {
    fn draw(source: &mut Source) -> Self {
        let (variables, equations) = (source.pick(&[2, 3, 3, 3, 4, 4, 4, 5]), source.pick(&[2, 2, 3]));
        let mut polys: Vec<String> = Vec::new();
        for _ in 0..equations + source.rng.usize(..if variables > 3 { 2 } else { 3 }) {
            let (fresh, small) = (source.polynomial(variables, &polys), source.small(variables));
            polys.push(match (source.rng.u8(..12), &polys[..]) {
                (0, [first, .., last]) => format!("{small}*({first}) + ({last})"),
                (1, [first, ..]) => format!("({first}) + {small}*{}", source.small(variables - 1)),
                (2, _) => format!("{}*({fresh})", source.small(variables - 1)),
                (3, _) => small,
                (4 | 5, _) => source.sphere(variables),
                _ => fresh,
            });
        }
        let atom = |(at, poly)| {
            format!(
                "{poly} {} 0",
                if at < equations { "=" } else { source.pick(&["<", ">", "<=", ">=", "!="]) }
            )
        };
        let formula = polys.iter().enumerate().map(atom).collect::<Vec<_>>().join(" and ");
        let order = NAMES[..variables].join(" < ");
        source.drawn = format!("variables: {order}\nformula: {formula}\n");
        let mut problem = problem(&order, &formula);
        let distinct = problem.polynomials().iter().filter(|poly| !poly.terms().is_empty()).count();
        if distinct == polys.len() {
            polys[..equations].iter().for_each(|poly| problem.add_constraint(poly).unwrap());
            Self { problem, variables, equations, formula }
        } else {
            Self::draw(source)
        }
    }

    fn is_on_variety(&self, cell: &Cell) -> bool {
        cell.signs().take(self.equations).all(|sign| sign == Some(Sign::Zero))
    }

    /// The Euler characteristic and the dimension of each sign condition on the variety, with its truth.
    fn shapes(&self, cad: &Decomposition) -> BTreeMap<Condition, (i64, usize)> {
        let mut shapes = BTreeMap::new();
        for cell in cad.cells().iter().filter(|cell| self.is_on_variety(cell) || cell.truth()) {
            let shape = shapes.entry((cell.signs().collect(), cell.truth())).or_insert((0, 0));
            *shape = (shape.0 + euler([cell]), shape.1.max(cell.dimension()));
        }
        shapes
    }
}

fn euler<'a>(cells: impl IntoIterator<Item = &'a Cell>) -> i64 {
    cells.into_iter().map(|cell| if cell.dimension() % 2 == 0 { 1 } else { -1 }).sum()
}

fn with_all(projection: Projection, invariance: Invariance) -> Options {
    let mut options = bounded(using(projection, invariance));
    options.constraints = Constraints::All;
    options
}

/// Rational points, of which many are on the variety: those near the samples of its cells.
fn points(source: &mut Source, system: &System, reference: &Decomposition) -> Vec<Vec<Rational>> {
    let mut points: Vec<_> = (0..10).map(|_| source.point(system.variables)).collect();
    let mut cells: Vec<_> = reference.cells().iter().filter(|cell| system.is_on_variety(cell)).collect();
    source.rng.shuffle(&mut cells);
    let nearly = |value: f64| Rational::from_f64((value * 20160.0).round()).unwrap() / 20160u32;
    points.extend(cells.iter().take(20).map(|cell| cell.approximate_sample().map(nearly).collect()));
    points
}

#[test]
fn systems_agree_with_the_sign_invariant_cad() {
    for_most_seeds(120, 84, check_system);
}

pub fn check_system(source: &mut Source) -> bool {
    let system = System::draw(source);
    let by_signs = bounded(using(Projection::Auto, Invariance::Sign));
    let Some(reference) = within_limits(oracle(|| subcad::compute(&system.problem, &by_signs))) else {
        return false;
    };
    let (shapes, points) = (system.shapes(&reference), points(source, &system, &reference));
    let other = source.pick(&[Projection::Lazard, Projection::McCallum, Projection::Hong]);
    for projection in [Projection::Auto, other] {
        let cad = match subcad::compute(&system.problem, &bounded(using(projection, Invariance::Constraint)))
        {
            Err(error)
                if error.kind() == ErrorKind::NotWellOriented && projection == Projection::McCallum =>
            {
                continue;
            }
            result => within_limits(result),
        };
        let Some(cad) = cad else { return projection != Projection::Auto };
        assert_eq!(system.shapes(&cad), shapes, "{}", cad.plan());
        assert_eq!(euler(cad.cells()), euler(reference.cells()));
        for point in &points {
            let [cell, expected] =
                [&cad, &reference].map(|cad| &cad.cells()[cad.locate(point).unwrap().unwrap()]);
            let signs_agree = cell.signs().zip(signs_at(&system.problem, point)).all(|(found, direct)| {
                found.map_or(!system.is_on_variety(expected), |found| found == direct)
            });
            assert!(
                signs_agree && cell.truth() == expected.truth(),
                "at {point:?} in {cell:?}, {}",
                cad.plan()
            );
        }
        // Exact samples are rebuilt from the tree, which lacks the signs that reduced stacks left out.
        for cell in cad.cells().iter().filter(|cell| system.is_on_variety(cell)).take(12) {
            for (exact, near) in cell.sample().unwrap().iter().zip(cell.approximate_sample()) {
                assert!((exact.to_f64().unwrap() - near).abs() <= 1e-9 * near.abs().max(1.0), "{cell:?}");
            }
        }
    }
    true
}

#[test]
fn a_variety_is_the_complete_cad_filtered() {
    for_most_seeds(60, 51, |source| {
        let system = System::draw(source);
        let invariance = source.pick(&[
            Invariance::Auto,
            Invariance::Sign,
            Invariance::Constraint,
            Invariance::TruthTable,
        ]);
        let mut base = bounded(using(source.pick(&[Projection::Auto, Projection::Hong]), invariance));
        base.constraints = source.pick(&[Constraints::Auto, Constraints::Auto, Constraints::One]);
        let Some(complete) = within_limits(subcad::compute(&system.problem, &base)) else { return false };
        let on_variety: Vec<_> = complete.cells().iter().filter(|cell| system.is_on_variety(cell)).collect();
        (base.variety, base.solutions, base.threads) = (true, source.rng.bool(), source.pick(&[1, 1, 3]));
        base.limits = Limits::default();
        let wanted = |least: usize| {
            on_variety
                .iter()
                .copied()
                .filter(move |cell| cell.dimension() >= least && (cell.truth() || !base.solutions))
        };
        let whole = subcad::compute(&system.problem, &base).unwrap();
        assert_same_cells(whole.cells(), wanted(0), &base);
        // Equations with the same factors count once.
        let top = whole.layers() - 1;
        assert!((system.variables.saturating_sub(system.equations)..system.variables).contains(&top));

        let mut layered = base.clone();
        layered.layers = Some(1);
        let mut grown = subcad::compute(&system.problem, &layered).unwrap();
        for layers in 1..=top + 1 {
            layered.layers = Some(layers);
            let at_once = subcad::compute(&system.problem, &layered).unwrap();
            assert_same_cells(at_once.cells(), wanted(top + 1 - layers), &layered);
            assert_same_cells(grown.cells(), at_once.cells(), &layered);
            assert_eq!(grown.counts(), at_once.counts());
            assert_eq!(grown.add_layer(&Limits::default()).unwrap(), layers <= top);
        }

        let mut dealt = Vec::new();
        for index in 0..2 {
            let mut part = base.clone();
            part.shard = Some(Shard { index, count: 2 });
            dealt.extend_from_slice(subcad::compute(&system.problem, &part).unwrap().cells());
        }
        dealt.sort_by_key(|cell| cell.index().collect::<Vec<_>>());
        assert_same_cells(&dealt, whole.cells(), &base);
        true
    });
}

#[test]
fn a_union_of_varieties_agrees_with_the_sign_invariant_cad() {
    for_most_seeds(60, 55, |source| {
        let variables = source.pick(&[2, 3, 3, 4]);
        let [f, g, h, k] = [(); 4].map(|()| source.polynomial(variables, &[]));
        let shared = source.pick(&[&f, &k]);
        let formula = match source.rng.bool() {
            true => format!("({f} = 0 and {g} = 0) or ({shared} = 0 and {h} = 0 and a > 0)"),
            false => format!("b != 1 and (({f} = 0 and {g} = 0) or ({shared} = 0 and {h} = 0))"),
        };
        let problem = problem(&NAMES[..variables].join(" < "), &formula);
        source.drawn = formula;
        let shape = |mut options: Options| {
            options.solutions = true;
            let counts = within_limits(subcad::count(&problem, &options))?.by_dimension;
            let euler = counts.iter().rev().fold(0, |rest, &count| count as i64 - rest);
            Some((euler, counts.iter().rposition(|&count| count > 0)))
        };
        let Some(expected) = shape(bounded(using(Projection::Auto, Invariance::Sign))) else { return false };
        let mut options = with_all(
            Projection::Auto,
            source.pick(&[Invariance::Auto, Invariance::Sign, Invariance::TruthTable]),
        );
        options.variety = source.rng.bool();
        shape(options).inspect(|found| assert_eq!(*found, expected)).is_some()
    });
}

#[test]
fn eliminating_with_all_constraints_agrees_with_one() {
    for_most_seeds(60, 57, |source| {
        let system = System::draw(source);
        let free = source.rng.usize(1..system.variables);
        let quantifier =
            if source.rng.u8(..5) == 0 && free + 1 < system.variables { "forall" } else { "exists" };
        let inner: String =
            NAMES[free + 1..system.variables].iter().map(|name| format!("exists {name}: ")).collect();
        let order = NAMES[..free].join(" < ");
        let question = problem(&order, &format!("{quantifier} {}: {inner}{}", NAMES[free], system.formula));
        let answer = |constraints| {
            let options = options(|options| {
                (options.constraints, options.method) = (constraints, subcad::Method::Global)
            });
            within_limits(subcad::eliminate(&question, &bounded(options), subcad::Form::Polynomial))
        };
        let (Some(all), Some(one)) = (answer(Constraints::All), answer(Constraints::One)) else {
            return false;
        };
        let differ = problem(&order, &format!("(({all}) and not ({one})) or (({one}) and not ({all}))"));
        let mut by_signs = bounded(using(Projection::Auto, Invariance::Sign));
        by_signs.solutions = true;
        within_limits(subcad::count(&differ, &by_signs))
            .inspect(|counts| assert_eq!(counts.cells, 0, "{all} against {one}"))
            .is_some()
    });
}

fn by_dimension(problem: &Problem, change: impl FnOnce(&mut Options)) -> Vec<u64> {
    subcad::count(problem, &options(change)).unwrap().by_dimension
}

#[test]
fn one_named_constraint_or_none_keeps_its_variety() {
    let mut circle = problem("x < y < z", "x^2 + y^2 + z^2 = 1 and z = x");
    assert!(by_dimension(&circle, |options| options.variety = true)[2] > 0);
    let both =
        by_dimension(&circle, |options| (options.variety, options.constraints) = (true, Constraints::All));
    assert_eq!(both, [2, 2, 0, 0]);
    circle.declare_constraint("x^2 + y^2 + z^2 - 1").unwrap();
    circle.declare_constraint("z - x").unwrap();
    assert!(by_dimension(&circle, |options| options.variety = true)[2] > 0);
    circle.add_constraint("x^2 + y^2 + z^2 - 1").unwrap();
    assert_eq!(by_dimension(&circle, |options| options.variety = true), both);
    assert_eq!(
        by_dimension(&circle, |options| (options.variety, options.layers) = (true, Some(1))),
        [0, 2, 0, 0]
    );

    let local =
        by_dimension(&circle, |options| (options.variety, options.invariance) = (true, Invariance::Local));
    assert!(local[1] > 0 && local == [local[1], local[1], 0, 0], "{local:?}");

    let refused =
        |change: fn(&mut Options), problem| subcad::count(problem, &options(change)).unwrap_err().to_string();
    assert!(
        refused(|options| (options.variety, options.layers) = (true, Some(3)), &circle)
            .contains("from 1 to 2")
    );
    let leading = |options: &mut Options| {
        (options.variety, options.layers, options.projection) = (true, Some(1), Projection::Leading)
    };
    assert!(refused(leading, &circle).contains("several constraints"));
    let wrong = Problem::parse("formula: x = 0 and y = 0\nconstraint: x\nconstraint: y - 1").unwrap();
    assert!(refused(|_| (), &wrong).contains("does not imply"));
}

#[test]
fn cells_above_the_expected_dimension_are_kept() {
    let plane_and_line = problem("x < y < z", "x*y = 0 and x*z = 0");
    let first = by_dimension(&plane_and_line, |options| {
        (options.variety, options.layers, options.constraints) = (true, Some(1), Constraints::All)
    });
    assert_eq!(first, [0, 6, 4, 0]);
}

#[test]
fn the_plan_says_where_a_level_is_not_reduced() {
    let problem = problem("a < b < c < x < y", "y^2 = x and a*x = b and y > c");
    let plan = subcad::stream(&problem, &Options::default()).unwrap().plan().to_string();
    assert!(plan.contains("y is lifted with y^2 - x, and its projection is reduced"), "{plan}");
    assert!(plan.contains("x is lifted with a*x - b, which may vanish identically"), "{plan}");
}

#[test]
fn finitely_many_solutions_are_listed_from_a_basis() {
    let cyclic = problem(
        "a < b < c < d < e",
        "a + b + c + d + e = 0 and a*b + b*c + c*d + d*e + e*a = 0 and a*b*c + b*c*d + c*d*e + d*e*a + e*a*b = 0 \
         and a*b*c*d + b*c*d*e + c*d*e*a + d*e*a*b + e*a*b*c = 0 and a*b*c*d*e = 1",
    );
    assert_eq!(by_dimension(&cyclic, |options| options.solutions = true), [10, 0, 0, 0, 0, 0]);
}

/// Nearly stretched, the chain's positions form a sphere (Farber and Schuetz 2007). Its circles touch, and cross on an axis.
#[test]
fn a_closed_chain_has_the_same_cells_in_floats_and_in_balls() {
    let chain = problem(
        "a < b < c < d < e < f",
        "a^2 + b^2 = 4 and (c - a)^2 + (d - b)^2 = 4 and (e - c)^2 + (f - d)^2 = 4 and (7 - e)^2 + f^2 = 4",
    );
    let solutions = || subcad::compute(&chain, &options(|options| options.solutions = true)).unwrap();
    let (quick, (exact, _)) = (solutions(), forcing(&[Rare::Arb], solutions));
    assert_eq!(euler(quick.cells()), 2);
    assert!(quick.cells().iter().flat_map(Cell::index).eq(exact.cells().iter().flat_map(Cell::index)));
    for cell in quick.cells() {
        let [a, b, c, d, e, f] = cell.approximate_sample().collect::<Vec<_>>()[..] else {
            panic!("{cell:?}")
        };
        let links = [a.hypot(b), (c - a).hypot(d - b), (e - c).hypot(f - d), (7.0 - e).hypot(f)];
        assert!(links.iter().all(|link| (link - 2.0).abs() < 1e-8), "{cell:?}");
    }
}

/// Dependent equations make two constants equal, and so a resultant has a factor that is zero on the whole variety.
pub fn check_dependent_constants(source: &mut Source) -> bool {
    let square = source.pick(&[2, 3, 5]);
    let tie = source
        .pick(&["c^2 + c - a - K", "c^2 - c + a - K", "c^3 - K*a", "c*a - K"])
        .replace('K', &square.to_string());
    let scale = source.pick(&["(b^2 + 1)", "(b^2 + b + 1)", "(b + 3)", "1"]);
    let [relation, other] = [(); 2].map(|()| source.pick(&["=", "=", "<", ">="]));
    let formula = format!(
        "a^2 = {square} and c^2 = {square} and {tie} = 0 and d^2 = {square}*{scale}^2 \
         and (d {relation} {scale}*c or d {other} -{scale}*c)"
    );
    source.drawn = formula.clone();
    let problem = crate::common::problem("a < b < c < d", &formula);
    let true_cells = |options| {
        let cad = within_limits(subcad::compute(&problem, &bounded(options)))?;
        let cells: Vec<_> = cad.cells().iter().filter(|cell| cell.truth()).collect();
        Some((cells.is_empty(), euler(cells)))
    };
    let expected = oracle(|| true_cells(using(Projection::Auto, Invariance::Local)));
    let found = true_cells(with_all(Projection::Auto, Invariance::Constraint));
    assert!(found.zip(expected).is_none_or(|(found, expected)| found == expected), "{found:?} {expected:?}");
    found.and(expected).is_some()
}
