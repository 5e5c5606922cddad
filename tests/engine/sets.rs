//! Closure, interior and boundary, assumptions, short answers and the picture of a set.

use subcad::testing::{Rare, forcing};
use subcad::{Elimination, Form, Formula, Invariance, Options, Picture, Problem, Real, View};

use crate::common::random::{NAMES, Source};
use crate::common::{
    assert_equivalent, bounded, for_most_seeds, options, oracle, patiently, problem, within_limits,
};

type Describe = fn(&Problem, &Options, Form) -> subcad::Result<Elimination>;

const WAYS: [&[Rare]; 4] = [
    &[],
    &[Rare::ClosureByAdjacency],
    &[Rare::ClosureByDefinition],
    &[Rare::ClosureByAdjacency, Rare::Doubt],
];

#[test]
fn each_way_finds_the_limits_that_relaxing_misses() {
    let cases: [(Describe, &str, &str); 6] = [
        (subcad::closure, "x^3 - x^2 - y^2 > 0", "x >= 1 and x^3 - x^2 - y^2 >= 0"),
        (subcad::closure, "y > x^2 and y < -x^2", "false"),
        (subcad::closure, "x*y = 0 and x != 0", "y = 0"),
        (subcad::closure, "x*z = y and x > 0 and y > 0", "x*z = y and x >= 0 and z >= 0"),
        (subcad::interior, "x^2*(1 - y^2) >= 0", "y^2 < 1"),
        (subcad::boundary, "exists t: x = t^2 and t != 1 and t != -1", "x = 0 or x = 1"),
    ];
    for (describe, set, expected) in cases {
        for way in WAYS {
            let problem = Problem::parse(set).unwrap();
            let (answer, _) = forcing(way, || describe(&problem, &Options::default(), Form::Polynomial));
            assert_equivalent(&answer.unwrap().to_string(), expected);
        }
    }
}

/// Says that every box around the point meets the set.
fn definition(set: &str, count: usize) -> String {
    let names = &NAMES[..count];
    let moved: String =
        set.chars().map(|c| if ('a'..='c').contains(&c) { c.to_ascii_uppercase() } else { c }).collect();
    let near: String =
        names.iter().map(|name| format!(" and -t < {} - {name} < t", name.to_uppercase())).collect();
    format!(
        "forall t: t > 0 implies exists {}: ({}){near}",
        names.join(", ").to_uppercase(),
        moved.replace("And", "and")
    )
}

fn agrees_with_the_definition(source: &mut Source) -> Option<()> {
    let count = source.pick(&[2, 2, 2, 3]);
    let case = source.case(count, false);
    let way = source.pick(&[WAYS[0], WAYS[0], WAYS[1]]);
    let quick = bounded(Options::default());
    let (closure, _) =
        forcing(way, || subcad::closure(&case.problem, &patiently(4, quick.clone()), Form::Polynomial));
    let closure = Formula::from(&within_limits(closure)?);
    let mut both = case.problem.clone();
    both.add_tree(&closure).unwrap();
    let signs = bounded(options(|options| options.invariance = Invariance::Sign));
    let is_limit = definition(&case.formula(), count);
    for cell in within_limits(oracle(|| subcad::compute(&both, &signs)))?.cells() {
        let truths: Vec<_> = cell.truths().collect();
        let (&is_in_closure, own) = truths.split_last().unwrap();
        // Points of the set are limits, and so is no other point of an open cell.
        let expected = match own.contains(&true) {
            false if cell.dimension() < count => {
                let mut pinned = String::new();
                for (name, value) in cell.variables().iter().zip(cell.sample().unwrap()) {
                    let minimal = subcad::Polynomial::univariate(name, value.minimal_polynomial().unwrap());
                    let (lower, upper) = value.isolating_interval().unwrap();
                    pinned += &format!("{minimal} = 0 and {lower} <= {name} <= {upper} and ");
                }
                let question = Problem::parse(&format!("{pinned}({is_limit})")).unwrap();
                within_limits(oracle(|| subcad::decide(&question, &quick)))?.truth
            }
            is_in_set => is_in_set,
        };
        assert_eq!(is_in_closure, expected, "{closure} at {cell:?}");
    }
    Some(())
}

#[test]
fn a_closure_agrees_with_its_definition_at_the_samples_of_a_cad() {
    for_most_seeds(20, 16, |source| agrees_with_the_definition(source).is_some());
}

#[test]
fn assumptions_are_not_repeated_and_come_after_the_closure() {
    let eliminated = |describe: Describe, text: &str, form| {
        describe(&Problem::parse(text).unwrap(), &Options::default(), form).unwrap().to_readable()
    };
    let text = "assume: a > 0\nformula: exists x: a*x^2 = b";
    assert_eq!(eliminated(subcad::eliminate, text, Form::Polynomial), "b >= 0");
    let text = "variables: a < x\nassume: sqrt(a) > 0\nformula: a*x < 1";
    assert_eq!(eliminated(subcad::eliminate, text, Form::Cylindrical), "x < 1/a");
    let closure = eliminated(subcad::closure, "assume: x >= 0\nformula: x < 0", Form::Polynomial);
    assert_equivalent(&format!("x >= 0 and ({closure})"), "x = 0");
    assert_eq!(eliminated(subcad::boundary, "assume: x >= 0\nformula: x > -1", Form::Polynomial), "false");
}

#[test]
fn other_verbs_conjoin_assumptions() {
    let (mut assumed, conjoined) =
        (Problem::new("x < y").unwrap(), problem("x < y", "x^2 + y^2 < 1 and x > 0"));
    assumed.assume("x > 0").unwrap();
    assumed.add_formula("x^2 + y^2 < 1").unwrap();
    let plain = Options::default();
    let counts =
        |problem| subcad::count(problem, &plain).map(|counts| (counts.cells, counts.true_cells)).unwrap();
    assert_eq!(counts(&assumed), counts(&conjoined));
    assert_eq!(assumed.polynomials(), conjoined.polynomials());
    assert_eq!(subcad::measure(&assumed, &plain, None, 4).unwrap().decimal.unwrap(), "1.5708");
    assumed.set_variables("y < x").unwrap();
    assumed.minimize("x").unwrap();
    assert_eq!(subcad::optimize(&assumed, &plain).unwrap().value.unwrap().to_f64().unwrap(), 0.0);
    assumed.assume("x > 1").unwrap();
    assert!(!subcad::decide(&assumed, &plain).unwrap().truth);
    let error = Problem::parse("assume: t > 0\nformula: exists t: t < x").unwrap_err();
    assert!(error.to_string().contains("`t`, which is bound"), "{error}");
}

#[test]
fn an_answer_is_right_wherever_the_assumption_holds() {
    for_most_seeds(40, 38, |source| {
        let case = source.case(3, false);
        let atom =
            |source: &mut Source| format!("{} {} 0", source.small(2), source.pick(&["<", ">=", "=", "!="]));
        let assumption = [atom(source), atom(source)].join(source.pick(&[" and ", " or "]));
        let question = format!("{}({})", source.pick(&["", "exists c: ", "forall c: "]), case.formula());
        source.drawn = format!("assume: {assumption}\nformula: {question}");
        let (form, quick) =
            (source.pick(&[Form::Polynomial, Form::Cylindrical]), patiently(2, Options::default()));
        let Some(answer) =
            within_limits(subcad::eliminate(&Problem::parse(&source.drawn).unwrap(), &quick, form))
        else {
            return false;
        };
        let differs =
            Problem::parse(&format!("({assumption}) and (({}) xor ({question}))", answer.to_readable()))
                .unwrap();
        let decision = within_limits(oracle(|| subcad::decide(&differs, &quick)));
        decision
            .inspect(|decision| assert!(!decision.truth, "{answer} fails at {:?}", decision.witness))
            .is_some()
    });
}

#[test]
fn formulae_without_quantifiers_are_simplified() {
    for (given, short) in [
        ("x > 0 and y < 0 or x < 0 and y > 0", "x*y < 0"),
        ("x >= 0 and y >= 0 and x + y <= 1 and x <= 1 and y <= 1", "x >= 0 and y >= 0 and x + y - 1 <= 0"),
    ] {
        let answer =
            subcad::eliminate(&Problem::parse(given).unwrap(), &Options::default(), Form::Polynomial)
                .unwrap();
        assert_equivalent(&answer.to_string(), short);
        assert_eq!(answer.atoms(), short.matches(" 0").count(), "{answer}");
    }
}

#[test]
fn numbers_and_bounds_come_in_radicals() {
    let number =
        |text: &str| -> Real { subcad::parse_real_point(text, &Default::default()).unwrap().remove(0) };
    for text in [
        "-3/2",
        "1 - sqrt(2)",
        "sqrt(3) - sqrt(2)",
        "1/2 - 5^(1/3)",
        "-sqrt(2 + sqrt(2))",
        "sqrt(2) + sqrt(3) - sqrt(6)/7",
    ] {
        assert_eq!(number(text).to_radicals().unwrap().as_deref(), Some(text));
    }
    assert_eq!(number("sqrt(2) + 2^(1/3)").to_radicals().unwrap(), None);
    for bound in ["sqrt(3)*x + sqrt(2)/2", "sqrt(2)*x^2 - x", "sqrt(5)*x - 3*sqrt(2)*x + sqrt(10)"] {
        let answer = subcad::eliminate(
            &problem("x < y", &format!("y <= {bound}")),
            &Options::default(),
            Form::Cylindrical,
        );
        assert_eq!(answer.unwrap().to_readable(), format!("y <= {bound}"));
    }
}

#[test]
fn annotated_text_names_long_polynomials_and_reads_back() {
    let formula = "123*P1^5 - 1234*P1^4 + 777*P1^3 - 99*P1^2 + 13*P1 > 1 and y^2 < P1^5 + 17*P1^4 + 19*P1^3 + 23*P1^2 + 29*P1 + 31";
    let answer =
        subcad::eliminate(&problem("P1 < y", formula), &Options::default(), Form::Cylindrical).unwrap();
    let text = answer.to_annotated();
    assert!(
        text.starts_with("define: P2 = ") && text.contains("sqrt(P3)") && text.contains("is about 9.36"),
        "{text}"
    );
    let again =
        subcad::eliminate(&Problem::parse(&text).unwrap(), &Options::default(), Form::Polynomial).unwrap();
    assert_equivalent(&again.to_string(), formula);
}

/// The numbers of solid lines, dashed lines, filled dots and hollow dots, without those of the legend.
fn marks(formula: &str) -> [usize; 4] {
    let mut picture = Picture::default();
    picture.view = View::Set;
    let svg = subcad::plot(&problem("x < y", formula), &Options::default(), &picture).unwrap();
    ["\"edge in\"", "\"edge out\"", "\"dot in\"", "\"dot out\""].map(|class| svg.matches(class).count() - 1)
}

#[test]
fn a_picture_shows_what_belongs_to_the_set() {
    assert_eq!(marks("x^3 - x^2 - y^2 >= 0"), [2, 0, 1, 0]);
    assert_eq!(marks("0 < x^2 + y^2 < 1"), [0, 2, 0, 1]);
    assert_eq!(marks("x^2 + y^2 < 1 and x >= 0"), [1, 2, 0, 2]);
    assert_eq!(marks("y <= x or y >= x"), [0; 4]);
    assert_eq!(marks("exists t: x = t^2 and y = t^3"), [2, 0, 0, 0]);
}
