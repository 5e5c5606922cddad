//! Local projection against global projection.

use subcad::{Cell, Form, Invariance, Method, Options, Problem, Projection, Rational, Shard};

use crate::common::random::{Case, NAMES, Source};
use crate::common::{
    assert_same_cells, bounded, example, for_most_seeds, for_seeds, options, oracle, problem, signs_at,
    summaries, using, within_limits,
};

fn local() -> Options {
    using(Projection::Auto, Invariance::Local)
}

fn by(method: Method) -> Options {
    bounded(options(|options| options.method = method))
}

fn draw(source: &mut Source) -> Case {
    let (variables, with_equations) = (source.pick(&[2, 3, 3, 3, 4, 4, 5]), source.rng.bool());
    source.case(variables, with_equations)
}

fn truths_at(case: &Case, evaluators: &[Problem], point: &[Rational]) -> Vec<bool> {
    let signs: Vec<_> = evaluators.iter().map(|poly| signs_at(poly, point)[0]).collect();
    case.formulas.iter().map(|shape| shape.holds(&signs)).collect()
}

fn euler<'a>(cells: impl IntoIterator<Item = &'a Cell>) -> i64 {
    cells.into_iter().map(|cell| if cell.dimension() % 2 == 0 { 1 } else { -1 }).sum()
}

fn is_satisfiable(order: &str, formula: &str) -> Option<bool> {
    within_limits(oracle(|| subcad::decide(&problem(order, formula), &by(Method::Global))))
        .map(|decision| decision.truth)
}

/// The cells have the right truths at points, and the true ones the Euler characteristic of a global CAD's.
pub fn check_decomposition(source: &mut Source) -> bool {
    let case = draw(source);
    let Some(cad) = within_limits(subcad::compute(&case.problem, &bounded(local()))) else { return false };
    let evaluators = case.evaluators();
    for _ in 0..12 {
        let point = source.point(case.variables);
        let cell = &cad.cells()[cad.locate(&point).unwrap().expect("the cells cover the space")];
        assert_eq!(cell.truths().collect::<Vec<_>>(), truths_at(&case, &evaluators, &point), "at {point:?}");
    }
    let solutions = bounded(options(|options| options.solutions = true));
    let Some(global) = within_limits(oracle(|| subcad::compute(&case.problem, &solutions))) else {
        return false;
    };
    for formula in 0..case.formulas.len() {
        let holds = |cell: &&Cell| cell.truths().nth(formula).unwrap();
        let [ours, theirs] = [&cad, &global].map(|cad| {
            let cells = || cad.cells().iter().filter(holds);
            (euler(cells()), cells().map(Cell::dimension).max())
        });
        assert_eq!(ours, theirs);
    }
    true
}

/// The cell around a point holds it, and no point in it has another truth.
pub fn check_single_cell(source: &mut Source) -> bool {
    let case = draw(source);
    let (point, evaluators) = (source.point(case.variables), case.evaluators());
    let Some(cell) = within_limits(subcad::locate(&case.problem, &bounded(local()), &point)) else {
        return false;
    };
    let cell = cell.expect("nothing is omitted");
    assert_eq!(cell.truths().collect::<Vec<_>>(), truths_at(&case, &evaluators, &point), "at {point:?}");
    // Each cell of a global CAD that lies inside it has a sample there.
    let texts = case.formulas.iter().zip(cell.truths()).map(|(shape, truth)| {
        format!("{}({})", if truth { "" } else { "not " }, shape.text(&case.polynomials))
    });
    let same = texts.collect::<Vec<_>>().join(" and ");
    let (order, bounds) = (case.order(), cell.description());
    let text = format!("variables: {order}\nformula: {bounds}\nformula: {bounds} and {same}");
    let inside = bounded(options(|options| options.solutions = true));
    let Some(parts) = within_limits(subcad::compute(&Problem::parse(&text).unwrap(), &inside)) else {
        return false;
    };
    assert!(parts.locate(&point).unwrap().is_some(), "{cell:?} lacks {point:?}");
    assert!(parts.cells().iter().all(|part| part.truths().all(|truth| truth)), "{cell:?} around {point:?}");
    assert_eq!(euler(parts.cells()), euler([&cell]), "{cell:?} around {point:?} is not a cell");
    is_satisfiable(&order, &ends_meet(&cell))
        .inspect(|meet| assert!(!meet, "{cell:?} around {point:?}"))
        .is_some()
}

/// True somewhere if the ends of one of the cell's sectors meet over its base.
fn ends_meet(cell: &Cell) -> String {
    let (mut base, mut cases) = ("true".to_string(), "false".to_string());
    for (level, index) in cell.index().enumerate() {
        let (ends, x) = (cell.bounds(level).unwrap(), NAMES[level]);
        let both = |relations: [&str; 2]| -> String {
            let ends =
                ends.iter().zip(relations).filter_map(|(end, relation)| Some((end.as_ref()?, relation)));
            ends.map(|(end, relation)| {
                format!(" and {x} {relation} root({}, {x}, {})", end.polynomial, end.root)
            })
            .collect()
        };
        if index % 2 == 1 && ends.iter().all(Option::is_some) {
            cases += &format!(" or ({base}{})", both(["<=", ">="]));
        }
        base += &both(if index % 2 == 1 { [">", "<"] } else { ["=", "="] });
    }
    cases
}

/// Both methods give equivalent answers, under any quantifiers.
pub fn check_quantifiers(source: &mut Source) -> bool {
    let case = draw(source);
    let (order, free) = (case.order(), source.rng.usize(..case.variables.min(4)));
    let bind = |name| format!("{} {name}: ", source.pick(&["exists", "exists", "forall"]));
    let prefix: String = NAMES[free..case.variables].iter().map(bind).collect();
    let mut body = case.formula();
    if source.rng.u8(..5) == 0 {
        let (last, [p, q]) = (NAMES[case.variables - 1], [0, 1].map(|at| &case.polynomials[at]));
        let atom =
            format!("{last} {} root(({p})*({q})*({last} - a), {last}, 2)", source.pick(&["<", "=", ">="]));
        body = format!("({body}) {} {atom}", source.pick(&["and", "or"]));
    }
    source.drawn = format!("variables: {order}\nformula: {prefix}{body}");
    let question = Problem::parse(&source.drawn).unwrap();
    let keeps_order = source.rng.bool();
    let answer = |method, form| {
        let mut options = by(method);
        if keeps_order {
            options.order = subcad::OrderHeuristic::Given;
        }
        within_limits(subcad::eliminate(&question, &options, form))
    };
    let Some(ours) = answer(Method::Local, Form::Polynomial) else { return false };
    let Some(theirs) = oracle(|| answer(Method::Global, Form::Polynomial)) else { return false };
    assert!(!ours.to_string().contains("root"));
    let differ = is_satisfiable(&order, &format!("not (({ours}) iff ({theirs}))"));
    assert_ne!(differ, Some(true), "{ours} is not {theirs}");
    if free > 0
        && source.rng.u8(..4) == 0
        && let Some(generic) = answer(Method::Local, Form::Generic)
    {
        let open = bounded(options(|options| (options.layers, options.solutions) = (Some(1), true)));
        let wrong = problem(&order, &format!("not (({generic}) iff ({theirs}))"));
        assert_eq!(
            within_limits(subcad::count(&wrong, &open)).map_or(0, |counts| counts.cells),
            0,
            "{generic}"
        );
    }
    differ.is_some()
}

#[test]
fn a_local_decomposition_agrees_with_a_global_one() {
    for_most_seeds(250, 233, check_decomposition);
}

#[test]
fn a_single_cell_is_a_cell_and_keeps_the_truths() {
    for_most_seeds(250, 241, check_single_cell);
}

#[test]
fn coverings_agree_with_partial_cads() {
    for_most_seeds(200, 185, check_quantifiers);
}

#[test]
fn the_roots_of_a_product_keep_their_numbers() {
    for_seeds(60, |source| {
        let variables = source.pick(&[2, 2, 3]);
        let (case, last) = (source.case(variables, false), NAMES[variables - 1]);
        let (p, relation) = (&case.polynomials[0], source.pick(&["<", "=", ">="]));
        let index = source.rng.u8(1..4);
        source.drawn =
            format!("{last} {relation} root(({p})*({last} - a)*({last} + 2*a - 7), {last}, {index})");
        let question = problem(&case.order(), &source.drawn);
        let cads = [local(), Options::default()]
            .map(|options| within_limits(subcad::compute(&question, &bounded(options))));
        let [Some(ours), Some(theirs)] = cads else { return false };
        for _ in 0..24 {
            let point = source.point(variables);
            let truth =
                |cad: &subcad::Decomposition| cad.cells()[cad.locate(&point).unwrap().unwrap()].truth();
            assert_eq!(truth(&ours), truth(&theirs), "at {point:?}");
        }
        true
    });
}

#[test]
fn a_cell_ends_where_two_roots_under_it_become_one() {
    let third = problem("a < b", "b > root((b - 5)*(b - a)*(b + a - 2), b, 3)");
    let cell = subcad::locate(&third, &local(), &[0, 9].map(Rational::from)).unwrap().unwrap();
    assert_eq!(cell.description(), "-3 < a and a < 1 and 5 < b");
}

#[test]
fn a_covering_gives_a_witness_that_holds() {
    for_seeds(300, |source| {
        let case = draw(source);
        let Some(decision) = within_limits(subcad::decide(&case.problem, &by(Method::Local))) else {
            return false;
        };
        let Some(truth) = is_satisfiable(&case.order(), &case.formula()) else { return false };
        assert_eq!((decision.truth, decision.witness.is_some()), (truth, truth));
        decision.witness.inspect(|witness| crate::quantifiers::assert_satisfies(&case, witness));
        true
    });
}

/// A point's cell is vertical just where the constraint is nullified over the point.
#[test]
fn a_local_cell_is_vertical_throughout_or_nowhere() {
    for_seeds(100, |source| {
        let [p, q, r] = [(); 3].map(|()| source.small(2));
        let (constraint, other) = (format!("{p}*c^2 + {q}*c + {r}"), source.polynomial(3, &[]));
        let relation = source.pick(&["=", ">=", "!="]);
        source.drawn = format!(
            "variables: a < b < c\nformula: {constraint} = 0 and {other} {relation} 0\nconstraint: {constraint}"
        );
        let question = Problem::parse(&source.drawn).unwrap();
        let coefficients = [p, q, r].map(|poly| problem("a < b < c", &format!("{poly} = 0")));
        let mut chosen = bounded(local());
        chosen.variety = true;
        chosen.solutions = source.rng.bool();
        let Some(cad) = within_limits(subcad::compute(&question, &chosen)) else { return false };
        for _ in 0..40 {
            let point = source.point(3);
            let is_vertical = coefficients.iter().all(|poly| signs_at(poly, &point) == [subcad::Sign::Zero]);
            let alone = subcad::locate(&question, &chosen, &point).unwrap();
            let stored = cad.locate(&point).unwrap().map(|at| &cad.cells()[at]);
            for cell in alone.iter().chain(stored) {
                assert_eq!(cell.is_vertical(), is_vertical, "{cell:?} at {point:?}");
            }
        }
        true
    });
}

#[test]
fn selections_keep_just_what_was_asked_for() {
    for_most_seeds(100, 91, |source| {
        let variables = source.pick(&[2, 3, 3, 4]);
        let case = source.case(variables, true);
        let mut chosen = bounded(local());
        (chosen.solutions, chosen.variety) = (source.rng.bool(), source.rng.bool());
        chosen.layers = source.rng.bool().then(|| source.rng.usize(1..=variables));
        let Some(cad) = within_limits(subcad::compute(&case.problem, &chosen)) else { return false };
        let most = chosen.layers.map_or(variables, |layers| layers - usize::from(!chosen.variety));
        assert!(cad.cells().iter().all(|cell| cell.dimension() + most >= variables));
        assert!(cad.cells().iter().all(|cell| cell.truth() || !chosen.solutions));

        let mut global = chosen.clone();
        (global.invariance, global.layers) = (Invariance::Sign, None);
        let Some(global) = within_limits(subcad::compute(&case.problem, &global)) else { return false };
        for _ in 0..16 {
            let point = source.point(variables);
            let [ours, theirs] =
                [&cad, &global].map(|cad| cad.locate(&point).unwrap().map(|at| &cad.cells()[at]));
            let truths = |cell: Option<&Cell>| cell.map(|cell| cell.truths().collect::<Vec<_>>());
            // A local cell may be wider than a global one, so it can be in a layer that the other is not.
            if ours.is_some() || chosen.layers.is_none() {
                assert_eq!(truths(ours), truths(theirs), "at {point:?}, with {chosen:?}");
            }
        }
        let top = |cells: &[Cell]| cells.iter().filter(|cell| cell.truth()).map(Cell::dimension).max();
        assert_eq!(top(cad.cells()), top(global.cells()).filter(|top| top + most >= variables), "{chosen:?}");

        chosen.threads = 3;
        let mut parts = Vec::new();
        for index in 0..3 {
            chosen.shard = Some(Shard { index, count: 3 });
            let Some(part) = within_limits(subcad::compute(&case.problem, &chosen)) else { return false };
            parts.extend(part.cells().iter().cloned());
        }
        parts.sort_by(|a, b| a.index().cmp(b.index()));
        assert_same_cells(&parts, cad.cells(), &chosen);
        true
    });
}

#[test]
fn listed_polynomials_keep_their_signs() {
    for_most_seeds(40, 31, |source| {
        let case = draw(source);
        let text = format!("variables: {}\npolynomials: {}", case.order(), case.polynomials.join(", "));
        let signs = Problem::parse(&text).unwrap();
        let Some(cad) = within_limits(subcad::compute(&signs, &bounded(local()))) else { return false };
        for _ in 0..12 {
            let point = source.point(case.variables);
            let cell = &cad.cells()[cad.locate(&point).unwrap().unwrap()];
            assert_eq!(
                cell.signs().collect::<Option<Vec<_>>>(),
                Some(signs_at(&signs, &point)),
                "at {point:?}"
            );
        }
        true
    });
}

#[test]
fn a_formula_that_is_settled_is_not_lifted_over() {
    let two =
        Problem::parse("variables: x < y\nformula: x < 0 and y^2 < 2\nformula: x > 0 and x*y > 1").unwrap();
    let cells = summaries(subcad::compute(&two, &local()).unwrap().cells());
    assert_eq!(cells.len(), 5 + 1 + 3);
    assert!(cells.iter().all(|cell| !(cell.contains("y^2") && cell.contains("x*y"))));
}

#[test]
fn a_guard_may_have_variables_that_the_answer_lacks() {
    let question =
        problem("x < y < z < w", "x <= 1 and (exists z, w: z^2 = x^2 + 1 and z*y*w^2 = 2*z*w^2 and w^3 = z)");
    let answer =
        subcad::eliminate(&question, &options(|options| options.method = Method::Local), Form::Polynomial);
    let differ = format!("not (({}) iff (x <= 1 and y = 2))", answer.unwrap());
    assert_eq!(is_satisfiable("x < y", &differ), Some(false));
}

#[test]
fn what_has_no_meaning_is_refused() {
    let (circle, origin) = (example("quadrics"), [0, 0, 0].map(Rational::from));
    let refusal = |result: subcad::Result<()>| result.unwrap_err().to_string();
    let lazard = using(Projection::Lazard, Invariance::Local);
    assert!(refusal(subcad::count(&circle, &lazard).map(drop)).contains("rules of its own"));
    let mut shard = local();
    shard.shard = Some(Shard { index: 0, count: 2 });
    assert!(refusal(subcad::locate(&circle, &shard, &origin).map(drop)).contains("shard"));
    let mut layer = local();
    layer.layers = Some(1);
    let mut cad = subcad::compute(&circle, &layer).unwrap();
    assert!(refusal(cad.add_layer(&layer.limits).map(drop)).contains("compute it again"));
}
