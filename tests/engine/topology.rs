//! Adjacency, components and paths.

use subcad::testing::{Rare, forcing};
use subcad::{
    Cell, Components, ErrorKind, Invariance, Limits, Options, Problem, Projection, Real, parse_point,
};

use crate::common::random::{NAMES, Source};
use crate::common::{
    bounded, example, for_most_seeds, for_seeds, options, oracle, problem, using, within_limits,
};

fn components(problem: &Problem) -> usize {
    subcad::components(problem, &Options::default()).unwrap().sites.len()
}

fn joined(problem: &Problem, from: &str, to: &str) -> subcad::Result<bool> {
    subcad::path(problem, &Options::default(), &parse_point(from)?, &parse_point(to)?)
        .map(|path| !path.sites.is_empty())
}

#[test]
fn components_in_the_plane_do_not_depend_on_the_coordinates() {
    for_seeds(150, |source| {
        let with_equations = source.rng.bool();
        let formula = source.case(2, with_equations).formula().replace("and", "&");
        let [p, q, r, s] = std::iter::repeat_with(|| [(); 4].map(|()| source.rng.i32(-3..4)))
            .find(|[p, q, r, s]| p * s != q * r)
            .unwrap();
        let changed =
            formula.replace('a', &format!("({p}*x + {q}*y)")).replace('b', &format!("({r}*x + {s}*y)"));
        let count = |variables, formula: &str, options| {
            within_limits(subcad::components(&problem(variables, formula), &bounded(options)))
                .map(|found| found.sites.len())
        };
        let counts = [
            count("a < b", &formula, Options::default()),
            count("b < a", &formula, using(Projection::McCallum, Invariance::Sign)),
            count("x < y", &changed, Options::default()),
        ];
        assert!(
            counts.iter().flatten().all(|count| Some(count) == counts.iter().flatten().next()),
            "{counts:?} for {changed}"
        );
        counts.iter().all(Option::is_some)
    });
}

/// The dimension and Euler characteristic of each component, in order.
fn shapes(found: &Components) -> Vec<(i32, i64)> {
    let mut shapes: Vec<_> = found.shapes.iter().map(|shape| (shape.dimension, shape.euler)).collect();
    shapes.sort_unstable();
    shapes
}

fn walls() -> Options {
    options(|options| options.walls = true)
}

/// A set in the first `count` names. Some have a vertical line that a surface's closure holds a part of.
fn degenerate_set(source: &mut Source, count: usize) -> String {
    let with_equations = source.rng.bool();
    let case = source.case(count, with_equations);
    let [p, q] = [0, 1].map(|at| &case.polynomials[at]);
    let [first, second] = [(); 2].map(|()| source.pick(&["<", "<=", "=", ">=", ">", "!="]));
    let z = NAMES[source.rng.usize(2..count)];
    let surface =
        source.pick(&["(a^2 + b^2)*z - a*b", "a*z - b", "a^2*z - b^2", "a*z^2 - b", "(a^2 + b^2)*z - a^2"]);
    let (surface, height) = (surface.replace('z', z), source.pick(&["0", "1/2", "1", "-1"]));
    let set = match source.rng.u8(..6) {
        0 => format!("({surface} = 0 and {p} {first} 0) or (a = 0 and b = 0 and {z} {second} {height})"),
        1 => format!("({surface} {first} 0 and a > 0) or ({p} = 0 and a {second} 0)"),
        2 => format!("({p} = 0 and {q} {first} 0) or ({q} = 0 and {surface} {second} 0)"),
        3 => format!("{p} {first} 0 and {q} {second} 0"),
        _ => case.formula(),
    };
    source.drawn = set.clone();
    set.replace("and", "&")
}

#[test]
fn components_in_space_do_not_depend_on_the_coordinates() {
    for_most_seeds(60, 46, |source| {
        let count = source.pick(&[3, 3, 4]);
        let (set, mut names) = (degenerate_set(source, count), NAMES[..count].to_vec());
        let given = names.join(" < ");
        source.rng.shuffle(&mut names);
        let mut changed = set.clone();
        for _ in 0..source.rng.usize(1..3) {
            let (at, step) = (source.rng.usize(..count), source.rng.usize(1..count));
            let sum =
                format!("({} + {}*{})", NAMES[at], source.pick(&[1, -1, 2]), NAMES[(at + step) % count]);
            changed = changed.replace(NAMES[at], &sum);
        }
        let operator =
            source.pick(&[Projection::Auto, Projection::Auto, Projection::Lazard, Projection::Hong]);
        let find = |order: &str, set: &str, options| {
            within_limits(subcad::components(&problem(order, set), &bounded(options)))
                .map(|found| shapes(&found))
        };
        let Some(expected) = find(&given, &set, Options::default()) else { return false };
        let others = [
            find(&names.join(" < "), &set, using(operator, Invariance::Auto)),
            find(&given, &changed, Options::default()),
        ];
        assert!(
            others.iter().flatten().all(|other| *other == expected),
            "{expected:?} {others:?} {names:?} {changed}"
        );
        others.iter().all(Option::is_some)
    });
}

/// Open sets, and smooth surfaces less closed sets, stay connected without the cells below the walls.
#[test]
fn the_walls_are_enough_for_a_manifold() {
    for_seeds(60, |source| {
        let polynomials = source.case(3, false).polynomials;
        let surface = source.pick(&["true", "a*c = b", "a^2 + b^2 + c^2 = 4", "a = b^2"]);
        source.drawn = format!("{surface} and {} > 0 and {} != 0", polynomials[0], polynomials[1]);
        let count = |options| {
            within_limits(subcad::components(&problem("a < b < c", &source.drawn), &bounded(options)))
                .map(|found| found.sites.len())
        };
        count(walls())
            .zip(count(Options::default()))
            .inspect(|(quick, exact)| assert_eq!(quick, exact))
            .is_some()
    });
}

/// Whether some point of `near` has points of `far` within any distance.
fn meets_closure(near: &Cell, far: &Cell) -> Option<bool> {
    let (mut moved, mut close) = (far.description().replace("and", "&"), String::new());
    for (old, new) in NAMES.iter().zip(["x", "y", "z"]).take(near.variables().len()) {
        moved = moved.replace(old, new);
        close += &format!(" and {new} - {old} < s and {old} - {new} < s");
    }
    let bound = ["x", "y", "z"][..near.variables().len()].join(", ");
    let (near, moved) = (near.description(), moved.replace("true", "1 > 0"));
    let sentence = format!("{near} and (forall s: s <= 0 or (exists {bound}: {moved}{close}))");
    let limited = bounded(Options::default());
    within_limits(subcad::decide(&Problem::parse(&sentence).unwrap(), &limited)).map(|found| found.truth)
}

#[test]
fn adjacency_agrees_with_its_definition() {
    for_most_seeds(20, 18, |source| {
        let count = source.pick(&[2, 3, 3]);
        let set = match (count, source.rng.bool()) {
            (3, true) => degenerate_set(source, 3),
            _ => format!("{} > 0", source.case(count, false).polynomials[0]),
        };
        let problem = problem(&NAMES[..count].join(" < "), &set);
        let Some(found) = within_limits(subcad::adjacency(&problem, &bounded(Options::default()))) else {
            return false;
        };
        // The hard pairs are those over adjacent bases, and above all over one where something is nullified.
        let base = |cell: usize| found.cells[cell].index().take(count - 1).collect::<Vec<_>>();
        let mut across: Vec<_> = found.pairs.iter().filter(|&&(near, far)| base(near) != base(far)).collect();
        if across.iter().any(|&&(near, _)| found.cells[near].is_vertical()) {
            across.retain(|&&(near, _)| found.cells[near].is_vertical());
        }
        let mut decided = across.is_empty();
        for _ in 0..across.len().min(4) {
            let &(near, far) = source.pick(&across);
            let beside = (near + source.rng.usize(..5)).saturating_sub(2).min(found.cells.len() - 1);
            if let Some(truth) =
                meets_closure(&found.cells[beside], &found.cells[far]).filter(|_| beside != far)
            {
                assert_eq!(
                    found.pairs.contains(&(beside, far)),
                    truth,
                    "{:?} {:?}",
                    found.cells[beside],
                    found.cells[far]
                );
                decided = true;
            }
        }
        decided
    });
}

/// Under a forced path, the pairs are those found without it.
pub fn check_forced_pairs(source: &mut Source) -> bool {
    let count = source.pick(&[2, 3]);
    let set = format!("{} >= 0", source.case(count, false).polynomials[0]);
    let problem = problem(&NAMES[..count].join(" < "), &set);
    let pairs =
        || within_limits(subcad::adjacency(&problem, &bounded(Options::default()))).map(|found| found.pairs);
    pairs().zip(oracle(pairs)).inspect(|(forced, usual)| assert_eq!(forced, usual)).is_some()
}

#[test]
fn nearby_points_and_other_coordinates_find_the_same_pairs() {
    for_most_seeds(30, 26, |source| {
        let count = source.pick(&[3, 3, 4]);
        let problem = problem(&NAMES[..count].join(" < "), &degenerate_set(source, count));
        let path = if count == 3 && source.rng.u8(..4) == 0 { Rare::Doubt } else { Rare::NearbyPoint };
        let options = bounded(options(|options| options.solutions = true));
        let pairs = || within_limits(subcad::adjacency(&problem, &options)).map(|found| found.pairs);
        let Some(usual) = pairs() else { return false };
        forcing(&[path], pairs).0.inspect(|forced| assert_eq!(*forced, usual, "{path:?}")).is_some()
    });
}

#[test]
fn points_formulas_and_paths_agree_with_the_components() {
    for_seeds(60, |source| {
        let set = problem("a < b < c", &degenerate_set(source, 3));
        let Some(found) = within_limits(subcad::components(&set, &bounded(Options::default()))) else {
            return false;
        };
        let limits = &Limits::default();
        for (number, site) in found.sites.iter().enumerate() {
            assert_eq!(found.locate(&site.point, limits).unwrap(), Some(number));
        }
        let Some(chosen) = found.sites.len().checked_sub(1).map(|last| source.rng.usize(..=last)) else {
            return true;
        };
        for _ in 0..6 {
            let rational = source.point(3);
            let point: Vec<_> = rational.iter().cloned().map(Real::from).collect();
            let holder = found.locate(&point, limits).unwrap();
            let cell = subcad::locate(&set, &Options::default(), &rational).unwrap();
            assert_eq!(holder.is_some(), cell.is_some_and(|cell| cell.truth()), "{rational:?}");
            let path = found.path(&point, &found.sites[chosen].point, limits).ok();
            assert_eq!(path.map(|path| !path.sites.is_empty()), holder.map(|holder| holder == chosen));
        }
        let alone = problem("a < b < c", &found.formula(chosen).unwrap());
        let Some(again) = within_limits(subcad::components(&alone, &bounded(Options::default()))) else {
            return false;
        };
        assert_eq!(again.shapes, [found.shapes[chosen]]);
        assert_eq!(again.locate(&found.sites[chosen].point, limits).unwrap(), Some(0));
        true
    });
}

#[test]
fn a_closure_may_hold_a_part_of_a_cell() {
    // Over the origin, the surface's closure holds the axis from -1/2 to 1/2.
    for (ray, count) in
        [("z > 0", 1), ("z >= 1/2", 1), ("z > 1/2", 2), ("z = 1/3", 1), ("z < -1", 2), ("z^2 > 1/5", 1)]
    {
        let set = format!("((x^2 + y^2)*z = x*y and x > 0) or (x = 0 and y = 0 and {ray})");
        assert_eq!(components(&problem("x < y < z", &set)), count, "{ray}");
        assert_eq!(
            components(&problem("t < x < y < z < w", &format!("({set}) and w^2 = 1 + t^2"))),
            2 * count,
            "{ray}"
        );
    }
}

#[test]
fn a_curve_ends_at_one_point_of_a_vertical_line() {
    // Along y = 2x, the surface tends to the height 2/5.
    for (piece, count) in [("z = 2/5", 1), ("z > 2/5", 2), ("z > 0 and z < 1/2", 1), ("z < 1/3", 2)] {
        let set = format!("((x^2 + y^2)*z = x*y and y = 2*x and x > 0) or (x = 0 and y = 0 and {piece})");
        let found =
            subcad::components(&problem("x < y < z", &set), &using(Projection::Auto, Invariance::Sign));
        assert_eq!(found.unwrap().sites.len(), count, "{piece}");
    }
}

#[test]
fn shapes_of_known_sets() {
    for (variables, formula, expected) in [
        ("x < y < z", "x^2 + y^2 + z^2 < 0", &[][..]),
        ("x < y < z", "x^2 + y^2 = z^2", &[(2, 1)]),
        ("x < y < z", "x^2 + y^2 = z^2 and z != 0", &[(2, 0), (2, 0)]),
        ("x < y < z", "x^2 = y^2*z", &[(2, 1)]),
        ("x < y < z", "x^2 + y^2 + z^2 = 4 and (x - 1)^2 + y^2 = 1", &[(1, -1)]),
        ("x < y < z", "(x^2 + y^2 + z^2)*(x^2 + y^2 + z^2 - 1) = 0 or x > 2", &[(0, 1), (2, 2), (3, -1)]),
        ("x < y < z < w", "x*w = y*z and x^2 + y^2 + z^2 + w^2 = 1", &[(2, 0)]),
    ] {
        let found = subcad::components(&problem(variables, formula), &Options::default()).unwrap();
        assert_eq!(shapes(&found), expected, "{formula}");
        let whole = found.shape.unwrap();
        assert_eq!(whole.dimension, expected.last().map_or(-1, |last| last.0));
        assert_eq!(whole.euler, expected.iter().map(|shape| shape.1).sum::<i64>());
    }
}

#[test]
fn a_path_between_irrational_points() {
    let (limits, circles) = (&Limits::default(), problem("x < y < z", "x^2 + y^2 = 3 and z^2 = 2"));
    let found = subcad::components(&circles, &Options::default()).unwrap();
    let point = |text| subcad::parse_real_point(text, limits).unwrap();
    let start = point("1, root(t^2 - 2, t, 1), root(t^2 - 2, t, 2)");
    let joined = |to| found.path(&start, &point(to), limits).map(|path| !path.sites.is_empty());
    assert!(joined("(root(t^2 - 3, t, 1), 0, root(t^2 - 2, t, 2))").unwrap());
    assert!(!joined("0, root(t^2 - 3, t, 2), root(t^2 - 2, t, 1)").unwrap());
    assert!(
        joined("0, root(t^2 - 3, t, 2), 1")
            .unwrap_err()
            .to_string()
            .contains("(0, 1.732051..., 1) is not in")
    );
    assert!(joined("0, 0").unwrap_err().to_string().contains("2 coordinates"));
    for text in ["x, 1", "root(t^2 + 1, t, 1)", "1,, 2", "coordinate"] {
        assert!(subcad::parse_real_point(text, limits).is_err(), "{text}");
    }
    assert!(found.formula(2).unwrap_err().to_string().contains("no component 2 of 2"));
}

#[test]
fn adjacency_at_an_asymptote_and_an_isolated_point() {
    let pairs = |formula| {
        let found = subcad::adjacency(&problem("x < y", formula), &Options::default()).unwrap();
        let index =
            |cell: usize| found.cells[cell].index().map(|entry| entry.to_string()).collect::<String>();
        found.pairs.iter().map(|&(a, b)| format!("{}-{}", index(a), index(b))).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(pairs("x*y > 1"), "12-11 12-13 21-13 21-31 32-31 32-33");
    assert_eq!(pairs("x^2 + y^2 > 0"), "21-11 21-31 22-11 22-21 22-23 22-31 23-11 23-31");
}

#[test]
fn local_cells_have_no_adjacency() {
    let (set, local) = (problem("x < y", "x*y > 1"), using(Projection::Auto, Invariance::Local));
    assert_eq!(subcad::adjacency(&set, &local).unwrap_err().kind(), ErrorKind::Invalid);
    assert_eq!(subcad::components(&set, &local).unwrap().sites.len(), 2);
}

#[test]
fn components_of_known_sets() {
    for (variables, formula, count) in [
        ("x", "x^2 != 1", 3),
        ("x < y", "x^2 + y^2 < 0", 0),
        ("x < y", "y^2 = x^3 - x^2", 2),
        ("x < y", "(x-1)^2 + y^2 <= 1 or (x+1)^2 + y^2 <= 1", 1),
        ("x < y", "(x-1)^2 + y^2 <= 1 or (x + 1 + 2^-200)^2 + y^2 <= 1", 2),
        ("x < y < z", "x*z = y", 1),
        ("x < y < z", "x*y*z = 1", 4),
        ("x < y < z", "x*y = 1", 2),
        ("x < y < z", "x^2 + y^2 + z^2 != 1", 2),
        ("x < y < z < w", "x*w = y*z and x^2 + y^2 + z^2 + w^2 > 1", 1),
    ] {
        assert_eq!(components(&problem(variables, formula)), count, "{formula}");
    }
    assert_eq!(["ladder-3", "ladder-2", "ladder-5-4"].map(|name| components(&example(name))), [4, 2, 1]);
}

#[test]
fn a_site_is_in_the_solution_set_after_a_shear() {
    let saddle = problem("x < y < z", "x*z = y and z^2 > 2");
    let found =
        subcad::path(&saddle, &walls(), &parse_point("-1, -2, 2").unwrap(), &parse_point("1, 3, 3").unwrap())
            .unwrap();
    assert!(found.exact && found.plan.reasons().iter().any(|reason| reason.contains("sheared")));
    for site in &found.sites {
        let point: Vec<_> = site.point.iter().map(crate::common::qqbar::Qqbar::of).collect();
        let signs: Vec<_> = saddle
            .polynomials()
            .iter()
            .map(|poly| crate::common::qqbar::Qqbar::sign_of(poly, &point))
            .collect();
        assert_eq!(signs, [subcad::Sign::Zero, subcad::Sign::Positive]);
    }
    assert!(
        found.sites.len() >= 3
            && found
                .sites
                .windows(2)
                .all(|pair| pair[0].cell.dimension().abs_diff(pair[1].cell.dimension()) == 1)
    );
}

#[test]
fn the_ladder_turns_the_corner_just_when_it_is_shorter_than_the_limit() {
    let text =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/ladder-3.cad")).unwrap();
    for (length, passes) in [("2", true), ("2.8", true), ("2.9", false), ("3", false)] {
        let ladder = Problem::parse(&text.replace("= 9", &format!("= {length}^2"))).unwrap();
        assert_eq!(
            joined(&ladder, &format!("-5, 1/2, -5 + {length}, 1/2"), &format!("-1/2, 2, -1/2, 2 + {length}"))
                .unwrap(),
            passes,
            "{length}"
        );
    }
}

#[test]
fn points_that_cannot_be_joined() {
    let error = joined(&example("half-disc"), "-1/2, 0", "1/2, 0").unwrap_err();
    assert_eq!(
        (error.kind(), error.to_string().as_str()),
        (ErrorKind::Invalid, "the point (1/2, 0) is not in the solution set")
    );
    let whisker = problem("x < y < z", "x^2 + y^2 + z^2 < 1 or x^2 + y^2 <= 0");
    assert!(joined(&whisker, "0, 0, 0", "0, 0, 5").unwrap());
    let [centre, tip] = ["0, 0, 0", "0, 0, 5"].map(|point| parse_point(point).unwrap());
    assert!(subcad::path(&whisker, &walls(), &centre, &tip).unwrap_err().to_string().contains("no top cell"));
    let quick = subcad::components(&whisker, &walls()).unwrap();
    assert!(!quick.exact && quick.shape.is_none() && quick.formula(0).is_err());
    assert!(joined(&problem("x < y < z", "z^2 >= x^2 + y^2"), "0, 0, 0", "0, 0, -1").unwrap());
}
