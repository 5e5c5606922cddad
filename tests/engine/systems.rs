//! `solve`, `classify` and counting quantifiers, against the CAD and each other.

use subcad::testing::{Rare, forcing};
use subcad::{Count, Form, Method, Options, Point, Problem, Rational, Real, Solutions};

use crate::common::random::{NAMES, Source};
use crate::common::{
    assert_equivalent, bounded, example, for_most_seeds, options, oracle, patiently, within_limits,
};

fn by(method: Method) -> Options {
    options(|options| options.method = method)
}

fn parsed(text: &str) -> Problem {
    Problem::parse(text).unwrap_or_else(|error| panic!("{error} in {text}"))
}

fn solved(text: &str) -> Solutions {
    subcad::solve(&parsed(text), &Options::default()).unwrap()
}

fn decimals(solutions: &Solutions) -> Vec<Vec<String>> {
    let decimals =
        |point: &Vec<(String, Real)>| point.iter().map(|(_, value)| value.to_decimal(4).unwrap()).collect();
    solutions.points.iter().map(decimals).collect()
}

/// A polynomial in the first `count` variables that is likely to involve number `own`.
fn equation(source: &mut Source, count: usize, own: usize) -> String {
    let (x, [p, q, r]) = (NAMES[own], [(); 3].map(|()| source.small(count)));
    // The small primes make solutions vanish at infinity, or meet, modulo those.
    let primes = source.pick(&[3, 15, 105, 15015, 223_092_870]);
    match source.rng.u8(..12) {
        0 => format!("{x}^2 - {p}"),
        1 => format!("({x} - {p})^2 - {q}^2*{r}"),
        2 => format!("{p}*{x} - {q}"),
        3 => format!("{primes}*{x}^2 - {x} + {p}*{q}"),
        4 => format!("{x}^2 - {primes}*{x} + {p}^2"),
        5 => format!("{x}^2 + {p}^2 - {}", source.rng.u8(..3)),
        6 => format!("{x}^3 - {p}*{q}"),
        7 => format!("{x}*{p} + {primes}*{q} - 1"),
        8 => format!("({x} - {p})*({x} + {q})"),
        9 => format!("{x}^2 - {p}^3"),
        10 => format!("{x}^2 + {p}*{x} + {q}"),
        _ => format!("{x} - {p}*{q}"),
    }
}

/// About one equation for each variable after the first `parameters`, and some conditions.
fn system(source: &mut Source, count: usize, parameters: usize) -> String {
    let mut polys: Vec<_> = (parameters..count).map(|own| equation(source, count, own)).collect();
    let any = |source: &mut Source, polys: &[String]| polys[source.rng.usize(..polys.len())].clone();
    match source.rng.u8(..10) {
        // Multiple solutions that no factoring shows.
        0 | 1 if polys.len() > 1 => {
            polys[0] = format!("({})^2 + ({})*{}", polys[0], polys[1], source.small(count))
        }
        2 if polys.len() > 1 => {
            polys[0] = format!("{} + {}*({})", polys[0], source.pick(&["15015", "a", "b^2"]), polys[1])
        }
        3 => polys.push(format!("{}*{}", source.small(count), source.small(count))),
        4 if source.rng.u8(..4) == 0 => drop(polys.pop()),
        _ => {}
    }
    let mut parts: Vec<_> = polys.iter().map(|poly| format!("{poly} = 0")).collect();
    for _ in 0..source.rng.usize(usize::from(polys.is_empty())..3) {
        let relation = source.pick(&["<", "<=", ">", ">=", "!="]);
        let mut poly = source.small(count);
        // Zero at some solutions, in a way that only the equations show.
        if !polys.is_empty() && source.rng.u8(..3) == 0 {
            poly = format!("{poly} + ({})", any(source, &polys));
        }
        let other =
            if source.rng.u8(..5) == 0 { format!(" or {} = 0", source.small(count)) } else { String::new() };
        parts.push(format!("({poly} {relation} 0{other})"));
    }
    parts.join(" and ")
}

/// Sorted afresh, since values that no `f64` tells apart may come in either order.
fn exact_forms(solutions: &Solutions) -> subcad::Result<Vec<Vec<String>>> {
    let form = |(name, value): &(String, Real)| {
        Ok(format!("{name} {:?} {}", value.minimal_polynomial()?, value.root_number()?))
    };
    let mut forms = solutions
        .points
        .iter()
        .map(|point| point.iter().map(form).collect())
        .collect::<subcad::Result<Vec<_>>>()?;
    forms.sort();
    Ok(forms)
}

/// The algebra lists the points that a CAD does, wherever it applies.
pub fn check_solutions(source: &mut Source) -> bool {
    let count = source.pick(&[2, 2, 3]);
    source.drawn =
        format!("variables: {}\nformula: {}", NAMES[..count].join(" < "), system(source, count, 0));
    let problem = parsed(&source.drawn);
    let Some(found) = within_limits(subcad::solve(&problem, &bounded(Options::default()))) else {
        return false;
    };
    let Some(expected) = oracle(|| within_limits(subcad::solve(&problem, &patiently(4, by(Method::Global)))))
    else {
        return false;
    };
    assert_eq!(found.count, expected.count);
    let (Some(forms), Some(wanted)) =
        (within_limits(exact_forms(&found)), within_limits(exact_forms(&expected)))
    else {
        return false;
    };
    assert_eq!(forms, wanted);
    let Some(decision) = within_limits(subcad::decide(&problem, &bounded(Options::default()))) else {
        return false;
    };
    assert_eq!(decision.truth, expected.count != Count::Finite(0));
    if let Some(witness) = decision.witness {
        assert!(Point::from_iter(witness).satisfies(&(&problem).into()).unwrap());
    }
    true
}

/// A variety sub-CAD has one true cell for each solution, whatever stands in for the equations.
pub fn check_variety(source: &mut Source) -> bool {
    let count = source.pick(&[2, 2, 3]);
    source.drawn =
        format!("variables: {}\nformula: {}", NAMES[..count].join(" < "), system(source, count, 0));
    let problem = parsed(&source.drawn);
    let expected = oracle(|| within_limits(subcad::solve(&problem, &bounded(Options::default()))));
    let settings =
        options(|options| (options.constraints, options.solutions) = (subcad::Constraints::All, true));
    let found = match subcad::compute(&problem, &bounded(settings)) {
        // It may have no equation.
        Err(error) if error.kind() == subcad::ErrorKind::Invalid => return true,
        found => within_limits(found),
    };
    let (Some(found), Some(expected)) = (found, expected) else { return false };
    let is_finite = found.cells().iter().all(|cell| cell.dimension() == 0);
    assert_eq!(
        if is_finite { Count::Finite(found.cells().len() as u64) } else { Count::Infinite },
        expected.count
    );
    true
}

#[test]
fn solutions_agree_with_a_cad() {
    for_most_seeds(150, 150, check_solutions);
}

/// Relations that only this value of the variable meets.
fn pinned(name: &str, value: &Real) -> String {
    let (lower, upper) = value.isolating_interval().unwrap();
    let poly = subcad::Polynomial::univariate(name, value.minimal_polynomial().unwrap());
    format!("{poly} = 0 and {lower} <= {name} and {name} <= {upper}")
}

/// Points of the parameters: the samples, some at random, and some on the polynomials of the formulae.
fn places(
    source: &mut Source,
    answer: &subcad::Classification,
    parameters: usize,
) -> Vec<Vec<(String, Real)>> {
    let named = |values: Vec<Real>| NAMES.iter().map(|name| name.to_string()).zip(values).collect::<Vec<_>>();
    let mut places: Vec<_> = answer.regions.iter().map(|region| region.sample.clone()).collect();
    places.extend((0..3).map(|_| named(source.point(parameters).into_iter().map(Real::from).collect())));
    let polys: Vec<_> = answer.regions.iter().flat_map(|region| region.formula.template().1).collect();
    for _ in 0..polys.len().min(3) {
        let first: Rational = source.coordinate();
        let fixed = if parameters == 2 { format!("a = {first} and ") } else { String::new() };
        let text = format!(
            "variables: {}\nformula: {fixed}{} = 0",
            NAMES[..parameters].join(" < "),
            polys[source.rng.usize(..polys.len())]
        );
        places.extend(oracle(|| solved(&text)).points.into_iter().take(2));
    }
    places
}

/// Each point is in just the region of its own count, unless the answer is generic and it is on the boundary.
pub fn check_regions(source: &mut Source) -> bool {
    let parameters = source.pick(&[1, 1, 2]);
    let count = parameters + source.pick(&[1, 2, 2]);
    let (order, formula) = (NAMES[..count].join(" < "), system(source, count, parameters));
    let form = source.pick(&[
        Form::Polynomial,
        Form::Polynomial,
        Form::Cylindrical,
        Form::Generic,
        Form::Generic,
        Form::CylindricalGeneric,
    ]);
    let method = source.pick(&[Method::Auto, Method::Auto, Method::Substitution, Method::Global]);
    let text =
        format!("variables: {order}\nparameters: {}\nformula: {formula}", NAMES[..parameters].join(", "));
    source.drawn = format!("{text}\n# {form:?} by {method:?}");
    let answer = match subcad::classify(&parsed(&text), &bounded(by(method)), form) {
        Err(error) if method == Method::Substitution && error.to_string().contains("finitely many") => {
            subcad::classify(&parsed(&text), &bounded(Options::default()), form)
        }
        answer => answer,
    };
    let Some(answer) = within_limits(answer) else { return false };
    assert!(answer.regions.windows(2).all(|pair| pair[0].count < pair[1].count));
    assert!(!answer.is_exact || answer.boundary.is_empty());
    let formulas: Vec<subcad::Formula> =
        answer.regions.iter().map(|region| (&parsed(&region.formula.to_readable())).into()).collect();
    for (at, place) in places(source, &answer, parameters).into_iter().enumerate() {
        let point = Point::from_iter(place.clone());
        let is_sample = at < answer.regions.len();
        if !is_sample && answer.boundary.iter().any(|poly| point.sign_of(poly).unwrap() == subcad::Sign::Zero)
        {
            continue;
        }
        let pins: Vec<_> = place.iter().map(|(name, value)| pinned(name, value)).collect();
        let there = parsed(&format!("variables: {order}\nformula: {} and {formula}", pins.join(" and ")));
        let Some(expected) = oracle(|| within_limits(subcad::solve(&there, &bounded(Options::default()))))
        else {
            return false;
        };
        let holding =
            answer.regions.iter().zip(&formulas).filter(|(_, formula)| point.satisfies(formula).unwrap());
        assert_eq!(Vec::from_iter(holding.map(|(region, _)| region.count)), [expected.count], "at {pins:?}");
        assert!(!is_sample || answer.regions[at].count == expected.count);
    }
    true
}

#[test]
fn regions_agree_with_solving_at_points() {
    for_most_seeds(60, 60, check_regions);
}

/// Classifying gives what the copies of the variables do.
pub fn check_counting(source: &mut Source) -> bool {
    let count = source.pick(&[2, 2, 2, 3]);
    let (words, number) =
        (source.pick(&["exactly", "at least", "at most"]), source.rng.usize(1..=4 - count + 1));
    source.drawn =
        format!("exists {words} {number} {}: {}", NAMES[1..count].join(", "), system(source, count, 1));
    let problem = parsed(&source.drawn);
    let Some(found) =
        within_limits(subcad::eliminate(&problem, &patiently(4, Options::default()), Form::Polynomial))
    else {
        return false;
    };
    let copies =
        || within_limits(subcad::eliminate(&problem, &bounded(by(Method::Substitution)), Form::Polynomial));
    let Some(expected) = oracle(copies) else { return false };
    oracle(|| assert_equivalent(&found.to_string(), &expected.to_string()));
    true
}

#[test]
fn counting_agrees_with_copies() {
    for_most_seeds(25, 25, check_counting);
}

#[test]
fn unlucky_primes_lose_no_solution() {
    // Modulo the first primes, one solution goes to infinity, two meet, or the equations coincide or contradict.
    let systems = [
        ("223092870*x^2 - x + y^3 = 0 and y^2 + x*y^3 = 0 and y > -1/1000000000000000000000", 2),
        ("x^2 - 223092870*x + y = 0 and y^3 + y*x^2 + y = 0", 2),
        ("x^2 + y^2 = 2 and x^2 + y^2 + 223092870*(x*y - 1) = 2", 2),
        ("x*y = 1 and x*y + 223092870*(x^2 + y) = 2", 1),
    ];
    for (text, count) in systems {
        let (found, taken) =
            forcing(&[Rare::SmallPrimes], || subcad::solve(&parsed(text), &Options::default()).unwrap());
        assert!(taken > 0);
        assert_eq!(found.count, Count::Finite(count), "{text}");
    }
}

#[test]
fn each_proof_serves_a_larger_system_on_any_threads() {
    let katsura = parsed(
        "a^2 + 2*b^2 + 2*c^2 + 2*d^2 + 2*e^2 = a and 2*(a*b + b*c + c*d + d*e) = b and 2*(a*c + b*d + c*e) + b^2 = c
         and 2*(a*d + b*c + b*e) = d and a + 2*(b + c + d + e) = 1",
    );
    let plain = subcad::solve(&katsura, &Options::default()).unwrap();
    assert_eq!(plain.count, Count::Finite(12));
    let threads = options(|options| options.threads = 3);
    let (exact, taken) = forcing(&[Rare::ExactTrace], || subcad::solve(&katsura, &threads).unwrap());
    assert!(taken > 0);
    assert_eq!(decimals(&exact), decimals(&plain));
}

#[test]
fn any_formula_with_finitely_many_solutions_is_solved() {
    assert_eq!(decimals(&solved("x^2 + (y - 1)^2 <= 0")), [["0.0000", "1.0000"]]);
    assert_eq!(decimals(&solved("sqrt(x) = x - 2")), [["4.0000"]]);
    assert_eq!(decimals(&solved("exists t: t^2 = 2 and x = t^2")), [["2.0000"]]);
    assert_eq!(decimals(&solved("x^2 = 1 or x^3 = 1")), [["-1.0000"], ["1.0000"]]);
    assert_eq!(decimals(&solved("x^2 = 2 and forall y: y^2 + x > 0")), [["1.4142"]]);
    assert_eq!(decimals(&solved("exists exactly 2 t: t^3 - 3*t = x")), [["-2.0000"], ["2.0000"]]);
    // A bound variable is no unknown, even if its quantifier is folded away.
    assert_eq!(decimals(&solved("x = 1 or (0 > 1 and exists y: y > x)")), [["1.0000"]]);
    assert_eq!(decimals(&solved("variables: k < s\nformula: k^2 = 1 and hurwitz(s + k, s)")), [["1.0000"]]);
    assert_eq!(solved("x^2 < 0").count, Count::Finite(0));
    assert_eq!(solved("1 < 2").count, Count::Finite(1));
    let line = solved("variables: x < y\nformula: x^2 = 1");
    assert_eq!((line.count, line.points.len()), (Count::Infinite, 0));
    assert_equivalent(&line.cases.unwrap().to_readable(), "x^2 = 1");
}

#[test]
fn questions_that_make_no_sense_are_refused() {
    let classify = |text| {
        subcad::classify(&parsed(text), &Options::default(), Form::Polynomial).unwrap_err().to_string()
    };
    assert!(classify("x^2 = a").contains("no parameters"));
    assert!(classify("parameters: b\nformula: x^2 = a").contains("`b`"));
    assert!(classify("parameters: t\nformula: exists t: x = t^2").contains("`t`"));
    let solve = |text| subcad::solve(&parsed(text), &Options::default()).unwrap_err().to_string();
    assert!(solve("parameters: a\nformula: x^2 = a").contains("classify"));
    assert!(solve("polynomials: x^2 - 2").contains("equations"));
}

#[test]
fn a_special_value_has_its_own_count() {
    for method in [Method::Substitution, Method::Global] {
        // Over the fractions of the parameter this is x = 0.
        let answer =
            subcad::classify(&parsed("parameters: a\nformula: a*x = 0"), &by(method), Form::Generic).unwrap();
        assert_eq!(answer.regions.last().unwrap().count, Count::Finite(1));
        assert_eq!(Vec::from_iter(answer.boundary.iter().map(ToString::to_string)), ["a"]);
    }
    let answer =
        subcad::classify(&parsed("parameters: a\nformula: a*x = 0"), &Options::default(), Form::Polynomial)
            .unwrap();
    let regions = answer.regions.iter().map(|region| format!("{}: {}", region.count, region.formula));
    assert_eq!(Vec::from_iter(regions), ["1: a != 0", "infinite: a = 0"]);
    assert_eq!(answer.thresholds.len(), 1);
}

#[test]
fn the_bistable_network_has_three_states_between_two_folds() {
    let answer = subcad::classify(&example("toggle"), &Options::default(), Form::Generic).unwrap();
    assert_eq!(
        Vec::from_iter(answer.regions.iter().map(|region| region.count)),
        [0, 1, 3].map(Count::Finite)
    );
    let picture = answer.plot(&subcad::Picture::default(), &subcad::Limits::default()).unwrap();
    assert!(picture.contains("<title>3 solutions</title></polygon>") && !picture.contains("NaN"));
}

#[test]
fn all_roots_are_real_where_hermites_form_is_definite() {
    let problem = parsed("exists exactly 5 x: x^5 + p*x^3 + q*x^2 + r*x + t = 0");
    let answer = subcad::eliminate(&problem, &bounded(Options::default()), Form::Polynomial).unwrap();
    assert_eq!(answer.atoms(), 4);
    let holds = |values: [i32; 4]| {
        let point = Point::from_iter(
            ["p", "q", "r", "t"].into_iter().zip(values.map(|value| Real::from(Rational::from(value)))),
        );
        point.satisfies(&(&answer).into()).unwrap()
    };
    // The roots 0, ±1, ±2, then 0, ±1 twice, and then 0, ±1, ±i.
    assert_eq!([holds([-5, 0, 4, 0]), holds([-2, 0, 1, 0]), holds([0, 0, -1, 0])], [true, false, false]);
}

#[test]
fn a_counting_quantifier_keeps_its_witness() {
    let decision =
        subcad::decide(&parsed("exists at least 3 x: x^3 - 7*x + 6 = 0"), &Options::default()).unwrap();
    assert!([-3.0, 1.0, 2.0].contains(&decision.witness.unwrap()[0].1.to_f64().unwrap()));
    // These are the copies that it stands for, but each has a name.
    let by_hand = parsed("exists x, y: x^2 - 4 = 0 and y^2 - 4 = 0 and x - y < 0");
    let witness = subcad::decide(&by_hand, &Options::default()).unwrap().witness.unwrap();
    assert_eq!(Vec::from_iter(witness.iter().map(|(_, value)| value.to_f64().unwrap())), [-2.0, 2.0]);
}
