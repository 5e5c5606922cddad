//! Writing answers for people: case by case with quotients and radicals, as text or in LaTeX. Both read back.

use std::cell::RefCell;
use std::cmp::Reverse;

use indexmap::IndexMap;
use rug::{Integer, Rational};

use super::spelling::{labels, latex_label};
use super::write::connectives_text;
use crate::algebra::{Poly, Sign};
use crate::problem::text::{display_terms, positive_terms, sum_text, symbol};
use crate::problem::{
    Angle, Atom, Case, End, Formula, Limit, Nested, Radical, Relation, Solution, Surd, bounded_angles,
    square_part,
};

/// A polynomial with more characters than this is long, and worth a name.
const LONG: usize = 40;

pub(super) struct Writer {
    pub is_latex: bool,
    labels: Vec<String>,
    /// What to write in place of some long polynomials.
    pub names: IndexMap<String, String>,
    /// How often each long polynomial has been written.
    pub written: RefCell<IndexMap<String, usize>>,
    /// The numbered roots that have been written and are constants, with their values.
    pub constants: RefCell<IndexMap<String, f64>>,
}

/// Some text, and whether it is a sum, which needs brackets as a factor.
type Part = (String, bool);

impl Writer {
    /// `labels` are the names as plain text has them.
    pub fn new(names: &[String], labels: Vec<String>, is_latex: bool) -> Self {
        let latex = || names.iter().zip(&labels).map(|(name, label)| latex_label(name, label)).collect();
        let (written, constants) = Default::default();
        Self {
            is_latex,
            labels: if is_latex { latex() } else { labels },
            names: IndexMap::new(),
            written,
            constants,
        }
    }

    fn label(&self, name: &str) -> String {
        let plain = labels(&[name.into()], 0).concat();
        if self.is_latex { latex_label(name, &plain) } else { plain }
    }

    /// Writes the cosine and the sine of the angle's part as such. `names` are those of the variables.
    pub fn label_circle(&mut self, names: &[String], angle: &Angle) {
        let part = if angle.parts == 1 { String::new() } else { format!("/{}", angle.parts) };
        let argument = self.bracketed(&(self.label(&angle.name) + &part));
        for (own, function) in angle.circle_names().iter().zip(["cos", "sin"]) {
            if let Some(variable) = names.iter().position(|name| name == own) {
                self.labels[variable] = [self.pick("", "\\"), function, &argument].concat();
            }
        }
    }

    /// The bounds of the angles, joined with the `text` of a `formula` that is not false.
    pub fn with_bounds(&self, angles: &[Angle], pi: &str, formula: &Formula, text: String) -> String {
        let pi = if self.is_latex && pi.is_ascii() { format!("\\{pi}") } else { pi.into() };
        let value = |end: &End| {
            let multiple = match end.multiple.numer().to_i32() {
                Some(0) => return "0".to_string(),
                Some(1) => pi.clone(),
                Some(-1) => format!("-{pi}"),
                _ => format!("{}{}{pi}", end.multiple.numer(), self.pick("*", " ")),
            };
            if end.multiple.is_integer() { multiple } else { format!("{multiple}/{}", end.multiple.denom()) }
        };
        let below = |end: &End| if end.is_closed { Relation::AT_MOST } else { Relation::LESS };
        let mut parts = Vec::new();
        for (name, lower, upper) in bounded_angles(angles) {
            let rest = self.relation(&self.label(name), below(upper), &value(upper));
            parts.push(self.relation(&value(lower), below(lower), &rest));
        }
        match formula {
            _ if parts.is_empty() => return text,
            Formula::Const(_) => {}
            Formula::Or(_) => parts.push(self.bracketed(&text)),
            _ => parts.push(text),
        }
        parts.join(self.and())
    }

    fn pick<T>(&self, plain: T, latex: T) -> T {
        if self.is_latex { latex } else { plain }
    }

    fn and(&self) -> &'static str {
        self.pick(" and ", r" \land ")
    }

    fn or(&self) -> &'static str {
        self.pick(" or ", r" \lor ")
    }

    fn bracketed(&self, text: &str) -> String {
        [self.pick("(", r"\left("), text, self.pick(")", r"\right)")].concat()
    }

    pub fn constant(&self, truth: bool) -> String {
        self.pick(truth.to_string(), format!(r"\text{{{truth}}}"))
    }

    fn relation(&self, left: &str, relation: Relation, right: &str) -> String {
        let symbol = match symbol(relation) {
            "<=" if self.is_latex => r"\le",
            ">=" if self.is_latex => r"\ge",
            "!=" if self.is_latex => r"\ne",
            plain => plain,
        };
        format!("{left} {symbol} {right}")
    }

    /// One line for each case. `None` stands for all of space.
    pub fn cases(&self, cases: Option<&[Case]>) -> String {
        let mut lines = Vec::new();
        self.lines(cases, &mut Vec::new(), &mut lines);
        match &lines[..] {
            [] => self.constant(false),
            [only] => only.clone(),
            _ if self.is_latex => {
                format!("\\begin{{aligned}}\n& {}\n\\end{{aligned}}", lines.join(" \\\\\n\\lor\\; & "))
            }
            _ => lines.join("\nor "),
        }
    }

    /// `conditions` has the alternatives for each of the earlier variables.
    fn lines(&self, cases: Option<&[Case]>, conditions: &mut Vec<Vec<String>>, lines: &mut Vec<String>) {
        let Some(cases) = cases else {
            let joined = |alternatives: &Vec<String>| match alternatives.join(self.or()) {
                text if alternatives.len() > 1 && conditions.len() > 1 => self.bracketed(&text),
                text => text,
            };
            let line = conditions.iter().map(joined).collect::<Vec<_>>().join(self.and());
            return lines.push(if line.is_empty() { self.constant(true) } else { line });
        };
        for case in cases {
            let before = conditions.len();
            conditions.extend(self.conditions(case));
            self.lines(case.above.as_deref(), conditions, lines);
            conditions.truncate(before);
        }
    }

    /// What a case says of its variable, as a conjunction of alternatives.
    fn conditions(&self, Case { variable, intervals, .. }: &Case) -> Vec<Vec<String>> {
        let name = &self.labels[*variable];
        let compare = |relation: Relation, limit: &Limit| {
            let relation = if limit.closed { relation.or(Relation::EQUAL) } else { relation };
            self.relation(name, relation, &self.limit(limit, *variable))
        };
        let is_punctured_line = intervals
            .windows(2)
            .all(|pair| pair[0][1] == pair[1][0] && pair[0][1].as_ref().is_some_and(|gap| !gap.closed))
            && matches!((intervals.first(), intervals.last()), (Some([None, _]), Some([_, None])));
        if is_punctured_line {
            return intervals
                .iter()
                .flat_map(|[_, gap]| gap)
                .map(|gap| vec![compare(Relation::UNEQUAL, gap)])
                .collect();
        }
        let interval = |interval: &[Option<Limit>; 2]| match interval {
            [None, None] => self.constant(true),
            [None, Some(upper)] => compare(Relation::LESS, upper),
            [Some(lower), None] => compare(Relation::GREATER, lower),
            [Some(lower), Some(upper)] if lower == upper && lower.closed => compare(Relation::EQUAL, lower),
            [Some(lower), Some(upper)] => self.relation(
                &self.limit(lower, *variable),
                if lower.closed { Relation::AT_MOST } else { Relation::LESS },
                &compare(Relation::LESS, upper),
            ),
        };
        vec![intervals.iter().map(interval).collect()]
    }

    /// A formula without quantifiers, on one line.
    pub fn formula(&self, formula: &Formula) -> String {
        if let Formula::Const(truth) = formula {
            return self.constant(*truth);
        }
        connectives_text(formula, &self.labels, [self.and(), self.or()], &|Atom { poly, relation, root }| {
            let Some(root) = root else {
                let (terms, sign) = positive_terms(poly);
                return self.relation(&self.sum(&terms), relation.times(sign), "0");
            };
            let (name, value) =
                (&self.labels[root.variable], self.value(poly, root.variable, Solution::Root(root.ordinal)));
            match root.if_missing {
                true => [
                    self.pick("not ", r"\neg "),
                    &self.bracketed(&self.relation(name, relation.negated(), &value)),
                ]
                .concat(),
                false => self.relation(name, *relation, &value),
            }
        })
    }

    fn limit(&self, limit: &Limit, variable: usize) -> String {
        if let Some(radical) = &limit.radical {
            return self.radical(radical);
        }
        let text = self.value(&limit.poly, variable, limit.solution);
        if let Some(value) = limit.approximation.filter(|value| value.is_finite()) {
            self.constants.borrow_mut().insert(text.clone(), value);
        }
        text
    }

    pub fn radical(&self, Radical { sum, nested }: &Radical) -> String {
        let mut terms = self.surd_terms(sum);
        if let Some(Nested { is_added, degree, radicand }) = nested {
            let inside = joined(self.surd_terms(radicand));
            let root = match degree {
                2 => self.square_root(&inside),
                _ if self.is_latex => format!(r"\sqrt[{degree}]{{{inside}}}"),
                _ if inside.bytes().all(|byte| byte.is_ascii_digit()) => format!("{inside}^(1/{degree})"),
                _ => format!("({inside})^(1/{degree})"),
            };
            terms.push((*is_added, root));
        }
        joined(terms)
    }

    /// The terms without their signs, each with whether it is added.
    fn surd_terms(&self, surd: &Surd) -> Vec<(bool, String)> {
        let mut all = Vec::new();
        for (radicand, poly) in &surd.terms {
            all.extend(
                display_terms(poly)
                    .into_iter()
                    .map(|(exponents, coefficient)| (exponents, radicand, coefficient)),
            );
        }
        all.sort_by_key(|(exponents, radicand, _)| {
            (Reverse(exponents.iter().sum::<u32>()), Reverse(exponents.clone()), *radicand)
        });
        let term = |(exponents, radicand, coefficient): (Vec<u32>, &Integer, Integer)| {
            let (size, divisor) =
                Rational::from((coefficient.clone().abs(), &surd.denominator)).into_numer_denom();
            let root = if *radicand == 1 { "1".into() } else { self.square_root(&radicand.to_string()) };
            let factors = [size.to_string(), root, self.sum(&[(exponents, 1.into())])];
            let product =
                Vec::from_iter(factors.into_iter().filter(|factor| factor != "1")).join(self.pick("*", " "));
            let product = if product.is_empty() { "1".into() } else { product };
            let quotient =
                self.pick(format!("{product}/{divisor}"), format!(r"\frac{{{product}}}{{{divisor}}}"));
            (coefficient > 0, if divisor == 1 { product } else { quotient })
        };
        all.into_iter().map(term).collect()
    }

    fn value(&self, poly: &Poly, variable: usize, solution: Solution) -> String {
        let [c, b, a] = [0, 1, 2].map(|power| poly.coefficient(variable, power));
        let zero = Poly::zero(poly.variables());
        match solution {
            Solution::Root(ordinal) => {
                let index = ordinal.get();
                let arguments =
                    format!("{}, {}, {index}", self.sum(&positive_terms(poly).0), self.labels[variable]);
                [self.pick("root", r"\operatorname{root}"), &self.bracketed(&arguments)].concat()
            }
            Solution::Radical(_) => unreachable!("a limit has its radical"),
            Solution::Linear => self.quotient(-&c, None, b),
            Solution::Vertex => self.quotient(-&b, None, a.scaled(&2.into())),
            Solution::SquareRoot(plus) if !a.is_constant() => {
                [if plus { "" } else { "-" }, &self.square_root(&self.quotient(-&c, None, a))].concat()
            }
            Solution::SquareRoot(plus) => {
                let size = if a.leading_sign() == Sign::Negative { -&a } else { a.clone() };
                self.quotient(zero, Some((plus, -&(&a * &c))), size)
            }
            Solution::Quadratic(plus) => {
                let discriminant = &(&b * &b) - &(&a * &c).scaled(&4.into());
                self.quotient(-&b, Some((plus, discriminant)), a.scaled(&2.into()))
            }
        }
    }

    /// `(rational ± sqrt(radicand)) / divisor`, without common numbers and with no minus sign to start the divisor.
    fn quotient(&self, rational: Poly, radical: Option<(bool, Poly)>, divisor: Poly) -> String {
        let scale =
            radical.as_ref().map_or_else(Integer::new, |(_, radicand)| square_part(radicand.content()));
        let mut common = rational.content().gcd(&scale).gcd(&divisor.content());
        if positive_terms(&divisor).1 == Sign::Negative {
            common = -common;
        }
        let (rational, divisor) = (rational.divided(&common), divisor.divided(&common));
        let (mut numerator, mut is_sum) = self.polynomial(&rational);
        if let Some((plus, radicand)) = radical {
            let root = self.square_root(&self.polynomial(&radicand.divided(&scale.clone().square())).0);
            let (plus, factor) = (plus == (common > 0), scale / common.abs());
            let term = if factor == 1 { root } else { format!("{factor}{}{root}", self.pick("*", " ")) };
            is_sum = !rational.is_zero();
            numerator = match (is_sum, plus) {
                (true, _) => format!("{numerator} {} {term}", if plus { '+' } else { '-' }),
                (false, true) => term,
                (false, false) => format!("-{term}"),
            };
        }
        let (denominator, is_long) = self.polynomial(&divisor);
        if denominator == "1" || numerator == "0" {
            return numerator;
        }
        if self.is_latex {
            let (sign, size) =
                numerator.strip_prefix('-').filter(|_| !is_sum).map_or(("", &*numerator), |size| ("-", size));
            return format!(r"{sign}\frac{{{size}}}{{{denominator}}}");
        }
        let closed = |text: String, is_open: bool| if is_open { self.bracketed(&text) } else { text };
        let is_product = denominator.contains('*');
        format!("{}/{}", closed(numerator, is_sum), closed(denominator, is_long || is_product))
    }

    fn square_root(&self, radicand: &str) -> String {
        // Where `sqrt` is declared as a variable, a call of it would be read as a product.
        let is_taken = self.labels.iter().any(|label| label == "sqrt");
        let plain = if is_taken { format!("({radicand})^(1/2)") } else { format!("sqrt({radicand})") };
        self.pick(plain, format!(r"\sqrt{{{radicand}}}"))
    }

    /// With a positive term first, if there is one.
    fn polynomial(&self, poly: &Poly) -> Part {
        let mut terms = display_terms(poly);
        if let Some(positive) = terms.iter().position(|(_, coefficient)| *coefficient > 0) {
            terms[..=positive].rotate_right(1);
        }
        let text = self.sum(&terms);
        let is_sum = terms.len() > 1 && !self.names.values().any(|name| *name == text);
        (text, is_sum)
    }

    fn sum(&self, terms: &[(Vec<u32>, Integer)]) -> String {
        if !self.is_latex || terms.is_empty() {
            let text = sum_text(terms, Integer::ONE, &self.labels);
            if text.len() > LONG && terms.len() > 1 {
                *self.written.borrow_mut().entry(text.clone()).or_default() += 1;
            }
            return self.names.get(&text).cloned().unwrap_or(text);
        }
        let mut text = String::new();
        for (exponents, coefficient) in terms {
            let powers = self.labels.iter().zip(exponents).filter(|&(_, &exponent)| exponent > 0);
            let mut factors: Vec<_> = powers
                .map(
                    |(name, &exponent)| {
                        if exponent == 1 { name.clone() } else { format!("{name}^{{{exponent}}}") }
                    },
                )
                .collect();
            if factors.is_empty() || *coefficient.as_abs() != 1 {
                factors.insert(0, coefficient.as_abs().to_string());
            }
            let has_word =
                factors.iter().any(|factor| factor.starts_with(r"\mathit") || factor.starts_with(r"\verb"));
            text += [["", "-"], [" + ", " - "]][usize::from(!text.is_empty())][usize::from(*coefficient < 0)];
            text += &factors.join(if has_word { r" \cdot " } else { " " });
        }
        text
    }
}

/// The sum of the terms, with one that is added first.
fn joined(mut terms: Vec<(bool, String)>) -> String {
    if let Some(added) = terms.iter().position(|(is_added, _)| *is_added) {
        terms[..=added].rotate_right(1);
    }
    let mut text = String::new();
    for (is_added, term) in terms {
        text += [["-", ""], [" - ", " + "]][usize::from(!text.is_empty())][usize::from(is_added)];
        text += &term;
    }
    if text.is_empty() { "0".into() } else { text }
}
