//! Deciding and eliminating.

use subcad::{Form, Invariance, Method, Options, Problem, Projection, Rational, Real, Syntax};

use crate::common::qqbar::Qqbar;
use crate::common::random::{Case, NAMES, Source};
use crate::common::{bounded, certify_too, for_most_seeds, options, oracle, problem, using, within_limits};

fn decide(text: &str) -> bool {
    subcad::decide(&Problem::parse(text).unwrap(), &Options::default()).unwrap().truth
}

fn eliminate(variables: &str, formula: &str, form: Form) -> String {
    subcad::eliminate(&problem(variables, formula), &Options::default(), form).unwrap().to_string()
}

pub fn assert_satisfies(case: &Case, witness: &[(String, Real)]) {
    let point: Vec<_> = witness.iter().map(|(_, value)| Qqbar::of(value)).collect();
    let signs: Vec<_> =
        case.evaluators().iter().map(|poly| Qqbar::sign_of(&poly.polynomials()[0], &point)).collect();
    assert!(case.holds(&signs), "{witness:?}");
}

#[test]
fn a_witness_satisfies_its_formula_exactly() {
    for_most_seeds(300, 252, check_witness);
}

pub fn check_witness(source: &mut Source) -> bool {
    let (variables, with_equations) = (source.pick(&[2, 3, 3, 4]), source.rng.bool());
    let case = source.case(variables, with_equations);
    let Some(decision) = within_limits(subcad::decide(&case.problem, &bounded(Options::default()))) else {
        return false;
    };
    certify_too(|limits| decision.certificate(limits));
    let by_signs = bounded(using(Projection::Lazard, Invariance::Sign));
    let Some(cells) = within_limits(oracle(|| subcad::count(&case.problem, &by_signs))) else { return false };
    assert_eq!(decision.truth, cells.true_cells > 0);
    assert_eq!(decision.truth, decision.witness.is_some());
    if let Some(witness) = decision.witness {
        assert_satisfies(&case, &witness);
    }
    true
}

/// Quantifiers for the variables from `free` on, around a body or around its parts.
pub fn quantified(source: &mut Source, variables: usize, free: usize, parts: [String; 2]) -> String {
    let prefix = |source: &mut Source| {
        NAMES[free..variables]
            .iter()
            .map(|name| format!("{} {name}: ", source.pick(&["exists", "forall"])))
            .collect::<String>()
    };
    let [first, second] = parts;
    match source.rng.u8(..4) {
        0 => format!(
            "({}{first}) {} ({}{second})",
            prefix(source),
            source.pick(&["and", "or", "implies", "iff"]),
            prefix(source)
        ),
        _ => format!("{}{first}", prefix(source)),
    }
}

/// The truth of a prenex formula at values of its free variables, read off a complete sign-invariant CAD.
fn truth_by_cells(order: &str, formula: &str, values: &[Rational]) -> Option<bool> {
    let (prefix, body) = formula.rsplit_once(": ").filter(|_| !formula.starts_with('('))?;
    let fixed: String =
        NAMES.iter().zip(values).map(|(name, value)| format!("{name} = {value} and ")).collect();
    let matrix = problem(order, &format!("{fixed}({body})"));
    let by_signs = bounded(using(Projection::Lazard, Invariance::Sign));
    let cad = within_limits(oracle(|| subcad::compute(&matrix, &by_signs)))?;
    let exists: Vec<_> = values
        .iter()
        .map(|_| true)
        .chain(prefix.split(": ").map(|quantifier| quantifier.starts_with('e')))
        .collect();
    fn fold(cells: &[subcad::Cell], level: usize, exists: &[bool]) -> bool {
        let mut stack = cells.chunk_by(|a, b| a.index().nth(level) == b.index().nth(level));
        exists.get(level).map_or(cells[0].truth(), |&wanted| {
            stack.any(|above| fold(above, level + 1, exists) == wanted) == wanted
        })
    }
    Some(fold(cad.cells(), 0, &exists))
}

#[test]
fn quantifiers_may_be_split_and_moved_in() {
    for_most_seeds(300, 285, check_sentence);
}

/// Each atom leaves out most variables, so that the simplifier distributes the quantifiers and moves them past
/// each other.
pub fn check_sentence(source: &mut Source) -> bool {
    let mut atom = || {
        let [u, v] = [(); 2].map(|()| source.pick(&NAMES[..4]));
        let poly = source.pick(&["D^3 + U", "D^2 + U^2 - 1", "U*V - 1", "D - U", "D^3 + D - 1", "U^3 + V^2"]);
        let poly = poly.replace('D', "d").replace('U', u).replace('V', v);
        format!("{poly} {} 0", source.pick(&["<", "=", ">", "<=", "!=", ">="]))
    };
    let [p, q, r, s] = [(); 4].map(|()| atom());
    let [outer, inner] = source.pick(&[["and", "or"], ["or", "and"], ["or", "or"]]);
    let body = format!("({p} {inner} {q}) {outer} ({r} {inner} {s})");
    let bind = |name: &&str| format!("{} {name}: ", source.pick(&["exists", "forall"]));
    let sentence = NAMES[..4].iter().map(bind).collect::<String>() + &body;
    agrees_with_cells(source, sentence, 4, Method::Auto)
}

#[test]
fn a_copy_of_a_binder_may_leave_an_outer_quantifier() {
    for_most_seeds(40, 36, |source| {
        // The degrees are too high for rewriting to remove c, and only the second part has b.
        let mut atom = |others: &[&str]| {
            let poly = source.pick(&["c^4 + c - U", "(c - U)^4 + c*V", "c^4 + U*c + V", "c^3*U + c^4 + 1"]);
            let poly = poly.replace('U', source.pick(others)).replace('V', source.pick(others));
            format!("{poly} {} 0", source.pick(&["<", "=", "<="]))
        };
        let body = format!("a^3 + a < 1 and ({} or {})", atom(&["a"]), atom(&["b", "b", "(a*b)"]));
        let sentence = match source.rng.bool() {
            true => format!("exists a: forall b: exists c: {body}"),
            false => format!("forall a: exists b: forall c: not ({body})"),
        };
        agrees_with_cells(source, sentence, 3, Method::Substitution)
    });
}

fn agrees_with_cells(source: &mut Source, sentence: String, variables: usize, method: Method) -> bool {
    source.drawn = sentence.clone();
    let order = NAMES[..variables].join(" < ");
    let by_method = bounded(options(|options| options.method = method));
    let found = within_limits(subcad::decide(&problem(&order, &sentence), &by_method));
    let (Some(found), Some(expected)) = (found, truth_by_cells(&order, &sentence, &[])) else { return false };
    assert_eq!(found.truth, expected);
    certify_too(|limits| found.certificate(limits));
    true
}

#[test]
fn eliminating_agrees_with_deciding_at_rational_values() {
    for_most_seeds(200, 196, check_elimination);
}

pub fn check_elimination(source: &mut Source) -> bool {
    let variables = source.pick(&[2, 3, 3, 4]);
    let (free, with_equations) = (source.rng.usize(1..variables.min(3)), source.rng.bool());
    let parts = [(); 2].map(|()| source.case(variables, with_equations).formula());
    let (order, formula) = (NAMES[..variables].join(" < "), quantified(source, variables, free, parts));
    source.drawn = format!("variables: {order}\nformula: {formula}");
    let answer = |form| {
        within_limits(subcad::eliminate(&problem(&order, &formula), &bounded(Options::default()), form))
    };
    let [Some(plain), Some(cylindrical), Some(generic)] =
        [Form::Polynomial, Form::Cylindrical, Form::Generic].map(answer)
    else {
        return false;
    };
    assert!(!plain.to_string().contains("root") && !generic.to_string().contains("root"));
    certify_too(|limits| plain.certificate(limits));
    for round in 0..8 {
        // The generic answer is tried away from the degenerate sets only.
        let is_generic = round == 0;
        let values: Vec<_> = (0..free)
            .map(|_| {
                if is_generic {
                    (source.rng.i32(-30_000..30_000), 10_007).into()
                } else {
                    source.coordinate()
                }
            })
            .collect();
        let fixed: String =
            NAMES.iter().zip(&values).map(|(name, value)| format!("{name} = {value} and ")).collect();
        let at_values = |text: &str| {
            let sentence = problem(&order, &format!("{fixed}({text})"));
            within_limits(oracle(|| subcad::decide(&sentence, &bounded(Options::default()))))
                .map(|decision| decision.truth)
        };
        let Some(truth) = at_values(&formula) else { return false };
        for answer in [&plain, &cylindrical].into_iter().chain(is_generic.then_some(&generic)) {
            assert!(
                at_values(&answer.to_string()).is_none_or(|found| found == truth),
                "{answer} at {values:?}"
            );
        }
        assert!(
            round > 2 || truth_by_cells(&order, &formula, &values).is_none_or(|found| found == truth),
            "at {values:?}"
        );
    }
    true
}

#[test]
fn sentences() {
    for (text, truth) in [
        ("forall x: x^2 > 0", false),
        ("forall x: exists y: y^2 = x", false),
        ("forall x: exists y: y^3 = x", true),
        ("exists x: forall y: exists z: x - z^2 > 0", true),
        ("exists x, y: (x^2 - 2)^2 + y^2 <= 0", true),
        ("x > 0 and exists x: x < 0", true),
        ("(exists x: x > 0) iff (forall x: x^2 >= 0)", true),
        ("exists x, y: x = 1 and y = 20 and y > root((y-1)*(x-y), y, 2)", false),
        ("exists x: x = 2*root(t^2 - 2, t, 2) + root(t^3 - 2, t, 1) and x < 4", false),
        ("forall y: exists x: y = root(y - x^3, y, 1)", true),
        ("forall x: x < 0 iff not root(t^2 - x, t, 1) <= 0", true),
        // A part that is true, and is met twice.
        ("u^2 = 5 and forall z: (z > 0 or a > 0) and (z > 0 or a < b)", true),
    ] {
        assert_eq!(decide(text), truth, "{text}");
    }
}

#[test]
fn a_counterexample_comes_for_an_outer_forall() {
    let decision = subcad::decide(
        &Problem::parse("forall x, y: (x^2 - 2)^2 + (y - x)^2 > 0 or x < 0").unwrap(),
        &Options::default(),
    )
    .unwrap();
    assert!(!decision.truth);
    assert!(decision.witness.unwrap().iter().all(|(_, value)| value.to_decimal(3).unwrap() == "1.414"));
}

#[test]
fn formulae() {
    assert_eq!(eliminate("b < c < x", "exists x: x^2 + b*x + c = 0", Form::Polynomial), "b^2 - 4*c >= 0");
    assert_eq!(
        eliminate("a < b < z", "exists z: (z > 0 and a > 0) or (z > 0 and b > 0)", Form::Polynomial),
        "a > 0 or b > 0"
    );
    assert_eq!(eliminate("x < y", "exists y: x^2 + y^2 <= 4", Form::Cylindrical), "-2 <= x and x <= 2");
    assert_eq!(
        eliminate("a < b < c < x", "exists x: a*x^2 + b*x + c = 0", Form::Generic)
            .matches(['<', '>', '='])
            .count(),
        1
    );
    // The projection factors alone cannot tell the two roots of x^2 - 2 apart.
    let separated = eliminate("x < y", "exists y: x^2 + y^2 < 1 and x + y > 0", Form::Polynomial);
    assert!(decide(&format!("forall x: ({separated}) iff root(2*t^2 - 1, t, 1) < x < 1")), "{separated}");
}

#[test]
fn smtlib_output_reads_back() {
    let script = "(declare-const |a b| Real)(declare-const p Bool)(assert (exists ((x Real)) (or p (= (* x x (- 3)) |a b|))))";
    let answer = subcad::eliminate(
        &Problem::read(script.as_bytes(), Syntax::SmtLib).unwrap(),
        &Options::default(),
        Form::Polynomial,
    )
    .unwrap();
    let with = |assertion: &str| {
        let text = answer.to_smtlib().unwrap() + assertion;
        subcad::decide(&Problem::read(text.as_bytes(), Syntax::SmtLib).unwrap(), &Options::default())
            .unwrap()
            .truth
    };
    assert!(
        with("(assert (> |a b| 0))")
            && with("(assert (not p))")
            && !with("(assert (and (> |a b| 0) (not p)))")
    );
}

#[test]
fn the_plan_uses_the_least_that_suffices() {
    let plan =
        |formula| subcad::explain(&Problem::parse(formula).unwrap(), &Options::default()).unwrap().plan;
    assert_eq!(plan("exists x, y: x^2 + y^2 < 1 and not x*y <= 1/4").projection(), Projection::Leading);
    assert_eq!(plan("forall x, y: x^2 + y^2 >= 2*x*y - x").projection(), Projection::Leading);
    assert_eq!(plan("forall x, y: x^2 > y^3").projection(), Projection::Auto);
    assert_eq!(plan("exists y: x^2 + y^2 < 1").projection(), Projection::Auto);
    assert_eq!(plan("exists x, y: x^2 + y^2 = 1 and x^3*y^2 > 1/9").invariance(), Invariance::Constraint);
    assert_eq!(plan("exists t, u: t = a + 1 and 1 < 2 and t^2 < 2").variables(), ["a"]);
}
