//! Quotients, radicals and conditionals, against direct evaluation in FLINT's algebraic numbers.

use subcad::{Options, Problem, Rational, Sign};

use crate::common::qqbar::Qqbar;
use crate::common::random::Source;
use crate::common::{assert_means, bounded, for_seeds, options, patiently, problem, within_limits};

const RELATIONS: [&str; 6] = ["<", "=", ">", "<=", "!=", ">="];

/// Zero for `|x| <= 2`. Each is too large to lower in full, so the other terms of its relation are hidden too.
const BALLAST: [&str; 2] = [
    "0*sqrt(400 - |x - 3| - |x - 4| - |x - 5| - |x - 6| - |x - 7| - |x - 8| - |x - 9| - |x - 10| - |x - 11| - |x - 12| - |x - 13|)",
    "0*sqrt(2 - (1/(x^4000 + 1))^3)",
];

#[derive(Clone)]
enum Term {
    Variable(usize),
    Constant(Rational),
    Arithmetic(char, Box<[Term; 2]>),
    Power(Box<Term>, i32, u32),
    Call(&'static str, Vec<Term>),
    If(Box<Comparison>, Box<[Term; 2]>),
}

#[derive(Clone)]
struct Comparison {
    sides: [Term; 2],
    relation: &'static str,
    negated: bool,
}

fn integer(value: i32) -> Qqbar {
    Qqbar::rational(&value.into())
}

/// Small values, so that poles, edges of domains and ties are common.
fn small(rng: &mut fastrand::Rng) -> Rational {
    rng.choice([(0, 1), (0, 1), (1, 1), (1, 1), (-1, 1), (-1, 1), (2, 1), (-2, 1), (1, 2), (1, 4), (-1, 8)])
        .unwrap()
        .into()
}

impl Term {
    /// `drawn` holds earlier terms, since what is used twice is what might wrongly cancel.
    fn random(rng: &mut fastrand::Rng, depth: u32, drawn: &mut Vec<Self>) -> Self {
        if depth == 0 || rng.u8(..8) == 0 {
            return if rng.u8(..3) == 0 {
                Self::Constant(small(rng))
            } else {
                Self::Variable(rng.usize(..2))
            };
        }
        if !drawn.is_empty() && rng.u8(..5) == 0 {
            return rng.choice(drawn.iter()).unwrap().clone();
        }
        let (a, b) = (Self::random(rng, depth - 1, drawn), Self::random(rng, depth - 1, drawn));
        let term = match rng.u8(..16) {
            0..7 => Self::Arithmetic(rng.choice(['+', '+', '-', '-', '*', '/', '/']).unwrap(), [a, b].into()),
            7..11 => {
                let powers = [
                    (1, 2),
                    (1, 2),
                    (1, 2),
                    (2, 1),
                    (-1, 1),
                    (-2, 1),
                    (0, 1),
                    (3, 2),
                    (-1, 2),
                    (1, 3),
                    (2, 3),
                    (1, 4),
                    (1, 5),
                ];
                let (power, degree) = rng.choice(powers).unwrap();
                Self::Power(a.into(), power, degree)
            }
            11..13 => Self::Call(rng.choice(["abs", "abs", "sign"]).unwrap(), vec![a]),
            13 => Self::Call(rng.choice(["min", "max"]).unwrap(), vec![a, b]),
            14 => Self::If(Comparison::random(rng, depth.min(2) - 1, drawn).into(), [a, b].into()),
            // A full polynomial in one radical.
            _ => {
                let degree = rng.choice([3, 3, 5]).unwrap();
                let [root, square] = [1, 2].map(|power| Self::Power(Self::Variable(0).into(), power, degree));
                let linear = Self::Arithmetic('+', [a, root].into());
                Self::Arithmetic(rng.choice(['+', '-']).unwrap(), [linear, square].into())
            }
        };
        drawn.push(term.clone());
        term
    }

    fn text(&self) -> String {
        match self {
            Self::Variable(variable) => ["x", "y"][*variable].into(),
            Self::Constant(value) => format!("({value})"),
            Self::Arithmetic(operator, parts) => {
                format!("({} {operator} {})", parts[0].text(), parts[1].text())
            }
            Self::Power(base, 1, 2) => format!("sqrt({})", base.text()),
            Self::Power(base, power, degree) => format!("({}^({power}/{degree}))", base.text()),
            Self::Call("abs", inner) => format!("|{}|", inner[0].text()),
            Self::Call(name, parts) => {
                format!("{name}({})", parts.iter().map(Self::text).collect::<Vec<_>>().join(", "))
            }
            Self::If(condition, parts) => {
                format!("If({}, {}, {})", condition.text(""), parts[0].text(), parts[1].text())
            }
        }
    }

    /// `None` where the term is undefined.
    fn value(&self, point: &[Rational]) -> Option<Qqbar> {
        Some(match self {
            Self::Variable(variable) => Qqbar::rational(&point[*variable]),
            Self::Constant(value) => Qqbar::rational(value),
            Self::Arithmetic(operator, parts) => {
                let (a, b) = (parts[0].value(point)?, parts[1].value(point)?);
                (*operator != '/' || b.sign() != Sign::Zero).then(|| a.operate(*operator, &b))?
            }
            Self::Power(base, power, degree) => {
                let base = base.value(point)?;
                let sign = base.sign();
                if (sign == Sign::Negative && degree % 2 == 0) || (sign == Sign::Zero && *power < 0) {
                    return None;
                }
                let sign = integer(sign as i32);
                let root = base.operate('*', &sign).root(*degree).operate('*', &sign);
                (0..power.abs())
                    .fold(integer(1), |value, _| value.operate(if *power < 0 { '/' } else { '*' }, &root))
            }
            Self::Call(name, parts) => {
                let values = parts.iter().map(|part| part.value(point)).collect::<Option<Vec<_>>>()?;
                let sign = integer(values[0].sign() as i32);
                match *name {
                    "sign" => sign,
                    "abs" => values[0].operate('*', &sign),
                    "min" => values.into_iter().min_by(Qqbar::order)?,
                    _ => values.into_iter().max_by(Qqbar::order)?,
                }
            }
            Self::If(condition, parts) => parts[usize::from(!condition.holds(point))].value(point)?,
        })
    }

    /// A bound on the degree of the term's values, which the time of evaluating them depends on.
    fn degree(&self) -> u32 {
        let all =
            |parts: &[Self]| parts.iter().fold(1, |degree: u32, part| degree.saturating_mul(part.degree()));
        match self {
            Self::Variable(_) | Self::Constant(_) => 1,
            Self::Arithmetic(_, parts) => all(&parts[..]),
            Self::Power(base, _, degree) => base.degree().saturating_mul(*degree),
            Self::Call(_, parts) => all(parts),
            Self::If(condition, parts) => all(&condition.sides).max(parts[0].degree()).max(parts[1].degree()),
        }
    }
}

impl Comparison {
    fn random(rng: &mut fastrand::Rng, depth: u32, drawn: &mut Vec<Term>) -> Self {
        let sides = [depth, depth / 2].map(|depth| Term::random(rng, depth, drawn));
        Self { sides, relation: rng.choice(RELATIONS).unwrap(), negated: rng.u8(..4) == 0 }
    }

    fn text(&self, extra: &str) -> String {
        let not = if self.negated { "not " } else { "" };
        format!("{not}{} {} {}{extra}", self.sides[0].text(), self.relation, self.sides[1].text())
    }

    fn holds(&self, point: &[Rational]) -> bool {
        let order = self.sides[0].value(point).zip(self.sides[1].value(point)).map(|(a, b)| a.order(&b));
        let holds = order.is_some_and(|order| match self.relation {
            "!=" => order.is_ne(),
            relation => relation.contains(["<", "=", ">"][(order as i8 + 1) as usize]),
        });
        holds != self.negated
    }
}

/// Checks a random relation at some points, where `truth` gives the engine's view of its text.
fn agrees(
    source: &mut Source,
    depth: u32,
    extra: &str,
    truth: impl Fn(&str, &[Rational]) -> Option<bool>,
) -> bool {
    let comparison = std::iter::repeat_with(|| Comparison::random(&mut source.rng, depth, &mut Vec::new()))
        .find(|comparison| comparison.sides[0].degree().saturating_mul(comparison.sides[1].degree()) <= 50)
        .unwrap();
    source.drawn = comparison.text(extra);
    (0..6).all(|_| {
        let point = [small(&mut source.rng), small(&mut source.rng)];
        truth(&source.drawn, &point)
            .inspect(|&found| assert_eq!(found, comparison.holds(&point), "at {point:?}"))
            .is_some()
    })
}

fn decided(text: &str, point: &[Rational]) -> Option<bool> {
    let pinned = problem("x < y", &format!("x = {} and y = {} and ({text})", point[0], point[1]));
    within_limits(subcad::decide(&pinned, &patiently(6, Options::default()))).map(|decision| decision.truth)
}

#[test]
fn lowered_terms_agree_with_direct_evaluation() {
    for_seeds(300, |source| agrees(source, 3, "", decided));
}

#[test]
fn hidden_variables_agree_with_direct_evaluation() {
    for_seeds(16, |source| {
        let ballast = source.rng.choice(BALLAST).unwrap();
        agrees(source, 2, &format!(" + {ballast}"), decided)
    });
}

#[test]
fn cells_of_terms_agree_with_direct_evaluation() {
    let located = |text: &str, point: &[Rational]| {
        let cell =
            within_limits(subcad::locate(&problem("x < y", text), &patiently(6, Options::default()), point))?;
        Some(cell.unwrap().truth())
    };
    for_seeds(40, |source| agrees(source, 2, "", located));
}

#[test]
fn nothing_cancels_before_its_domain_is_recorded() {
    for (text, plain) in [
        ("x/x = 1", "x != 0"),
        ("sqrt(x)^2 = x", "x >= 0"),
        ("0*(1/x) = 0 and (1/y)^0 = 1", "x*y != 0"),
        ("not 1/x > 0", "x <= 0"),
        ("x^(1/3) < -1 and x^(2/6) = cbrt(x)", "x < -1"),
        ("If(x > 0, 1/x, 1/(x + 1)) < oo", "x != -1"),
        ("If(sqrt(x) > 1, 0, 1) = 1", "x <= 1"),
        ("1/(x - x) > 0 or sqrt(-1) = sqrt(-1)", "false"),
        ("x^(2/3) + x^(1/3) + y > 0 and x = 1 and y > 0", "x = 1 and y > 0"),
        ("y = root(t^2 - sqrt(x), t, 2)", "y > 0 and y^4 = x"),
    ] {
        assert_means(&Problem::parse(text).unwrap(), plain);
    }
}

#[test]
fn hidden_variables_stay_out_of_sight() {
    let mut problem = Problem::parse("x^(2/5) + x^(1/5) < 2").unwrap();
    problem.add_formula("y > 1 + root(t^3 - 2, t, 1) and x = 9").unwrap();
    assert_eq!(problem.variables(), ["x", "y"]);
    let witness = subcad::decide(&problem, &Options::default()).unwrap().witness.unwrap();
    assert_eq!(witness.iter().map(|(name, _)| name).collect::<Vec<_>>(), ["x", "y"]);
    problem.set_variables("x < y").unwrap();
    let solutions = subcad::compute(&problem, &options(|options| options.solutions = true)).unwrap();
    assert_eq!(solutions.plan().variables(), ["x", "y"]);
    assert_eq!(subcad::components(&problem, &Options::default()).unwrap().sites.len(), 2);
    assert!(subcad::plot(&problem, &Options::default(), &Default::default()).is_ok());
    let truth = |x: i32| {
        subcad::locate(&problem, &Options::default(), &[x.into(), 0.into()]).unwrap().unwrap().truth()
    };
    assert_eq!([-33, -32, -31, 0, 1].map(truth), [false, false, true, true, false]);
}

#[test]
fn deep_nests_stay_small() {
    let nest = |layer: &str| {
        (0..20).fold("x".to_string(), |inner, at| layer.replace('_', &inner).replace('#', &at.to_string()))
    };
    for (text, plain) in [
        (format!("{} < 1", nest("abs(_)")), "x^2 < 1"),
        (format!("{} < 1", nest("sqrt(_)")), "0 <= x < 1"),
        (format!("{} < 1/2 and x > 19", nest("abs(_ - 1)")), "39/2 < x < 41/2"),
    ] {
        assert_means(&Problem::parse(&text).unwrap(), plain);
    }
    let mut limited = bounded(Options::default());
    limited.limits.memory = Some(50_000_000);
    for layer in [
        "abs(y# - _)",
        "abs(x*_ - y)",
        "sqrt(x + _)",
        "sqrt(y# + _)",
        "1/(y# + _)",
        "max(y#, 1 - 2*_)",
        "sqrt(_)",
    ] {
        let problem = Problem::parse(&format!("{} < 3", nest(layer))).unwrap();
        assert!(problem.polynomials().iter().map(|poly| poly.terms().len()).sum::<usize>() < 100_000);
        within_limits(subcad::decide(&problem, &limited));
    }
}
