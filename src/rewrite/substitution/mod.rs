//! Virtual substitution (Weispfenning 1997), which removes a variable of degree 1 or 2.
//!
//! Going along the line, the values that satisfy a formula start at infinity, at a root of an atom, or just
//! beyond one. So `exists x` is a finite disjunction over such test points, whatever the other variables are.
//! As in Košta 2016, the formula's structure leaves out points, and the parts that a point need not satisfy.

mod point;

use std::sync::Arc;

use rug::Integer;

use self::point::{Place, Substituter, TestPoint};
use super::factors::Factoring;
use super::linear::equations;
use super::region::Region;
use super::simplify::Simplifier;
use crate::algebra::{Poly, Sign};
use crate::control::{Watch, with_stack};
use crate::error::Result;
use crate::problem::{Atom, Formula, Relation};

/// What kind of step a substitution is, from the most harmless.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    /// Linear equations determine the variable.
    Solving,
    General,
    /// The variable is an algebraic constant, which is best kept until last.
    Constant,
}

/// A way to remove one variable from a formula without quantifiers.
pub(crate) struct Substitution {
    pub variable: usize,
    pub kind: Kind,
    /// A rough count of the terms in the result.
    pub cost: f64,
    /// The case in which the equation that was used vanishes identically. It still has the variable.
    pub degenerate: Formula,
    formula: Formula,
    heading: Sign,
    points: Vec<TestPoint>,
}

/// The test points of a part of the formula.
struct Points {
    points: Vec<TestPoint>,
    /// Whether the part holds at no other values.
    exhaustive: bool,
}

struct Search<'a> {
    variable: usize,
    heading: Sign,
    /// The degree and the number of terms of each atom that has the variable.
    sizes: Vec<(usize, usize)>,
    /// The box that the formula lies in.
    region: Region,
    formula: &'a Formula,
    factoring: &'a mut Factoring,
    watch: &'a Watch,
}

impl Substitution {
    /// The cheapest way for a simplified formula, or `None` if the degrees are too high.
    pub fn new(
        formula: &Formula,
        variable: usize,
        simplifier: &mut Simplifier,
        watch: &Watch,
    ) -> Result<Option<Self>> {
        watch.spend(formula.atoms().map(|atom| 1.0 + atom.poly.term_count() as f64 / 8.0).sum())?;
        if formula.atoms().any(|atom| atom.root.is_some() && atom.poly.degree(variable) > 0) {
            return Ok(None);
        }
        let lowered =
            lowered(formula, variable).map(|lowered| simplifier.simplify(&lowered, watch)).transpose()?;
        let body = lowered.as_ref().unwrap_or(formula);
        let sizes = body.atoms().map(|atom| (atom.poly.degree(variable), atom.poly.term_count()));
        let mut search = Search {
            variable,
            heading: Sign::Positive,
            sizes: sizes.filter(|size| size.0 > 0).collect(),
            region: Region::of(body.conjuncts()),
            formula: body,
            factoring: &mut simplifier.factoring,
            watch,
        };
        let mut ways = Vec::new();
        for heading in [Sign::Positive, Sign::Negative] {
            search.heading = heading;
            let Some(Points { mut points, exhaustive }) = search.points(body)? else { break };
            if !exhaustive {
                let slopes = Relation::ALWAYS;
                points.insert(
                    0,
                    TestPoint { place: Place::Infinity, beyond: true, slopes, sources: Vec::new() },
                );
            }
            ways.push(search.way(Points { points, exhaustive }, None));
            if exhaustive {
                break;
            }
        }
        // The degenerate case of a lowered formula would be in another variable.
        for atom in equations(body).filter(|atom| lowered.is_none() && atom.poly.degree(variable) > 0) {
            if let Some(Points { points, exhaustive: false }) = search.atom(atom)? {
                ways.push(search.way(Points { points, exhaustive: true }, Some(&atom.poly)));
            }
        }
        let Some((kind, cost, heading, points, equation)) =
            ways.into_iter().min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))
        else {
            return Ok(None);
        };
        let degenerate = equation.map_or(Formula::Const(false), |equation| {
            let vanishing =
                equation.coefficients(variable).into_iter().map(|poly| Formula::atom(poly, Relation::EQUAL));
            let rest = body.map_atoms(&mut |atom| match atom.poly == equation {
                true => Formula::Const(atom.relation.holds(Sign::Zero)),
                false => Formula::Atom(atom.clone()),
            });
            Formula::and(vanishing.chain([rest]))
        });
        Ok(Some(Self { variable, kind, cost, degenerate, formula: body.clone(), heading, points }))
    }

    /// Formulae without the variable. Some value satisfies the formula just where one of them holds, or
    /// where some value satisfies the degenerate case.
    pub fn cases(&self, simplifier: &mut Simplifier, watch: &Watch) -> Result<Vec<Formula>> {
        let case = |point: &TestPoint| {
            let factoring = &mut simplifier.factoring;
            let mut at =
                Substituter { point, variable: self.variable, heading: self.heading, factoring, watch };
            Ok(Formula::and([at.guard()?, substituted(&condensed(&self.formula, &point.sources), &mut at)?]))
        };
        self.points.iter().map(case).collect()
    }
}

/// The truth of a formula without quantifiers or roots an infinitesimal step to one `side` of the variable.
pub(crate) fn just_beside(
    formula: &Formula,
    variable: usize,
    side: Sign,
    simplifier: &mut Simplifier,
    watch: &Watch,
) -> Result<Formula> {
    let point =
        &TestPoint { place: Place::Here, beyond: true, slopes: Relation::ALWAYS, sources: Vec::new() };
    substituted(
        formula,
        &mut Substituter { point, variable, heading: side, factoring: &mut simplifier.factoring, watch },
    )
}

fn substituted(formula: &Formula, at: &mut Substituter<'_>) -> Result<Formula> {
    let conjunction = match formula {
        Formula::Atom(atom) => return at.atom(atom),
        Formula::And(_) | Formula::Or(_) => matches!(formula, Formula::And(_)),
        _ => return Ok(formula.clone()),
    };
    let mut parts = Vec::new();
    for part in formula.children() {
        parts.push(with_stack(|| substituted(part, at))?);
        if parts.last() == Some(&Formula::Const(!conjunction)) {
            break;
        }
    }
    Ok(Formula::junction(conjunction, parts))
}

/// A point is needed only for the choices of disjuncts that take in an atom that it came from.
fn condensed(formula: &Formula, sources: &[Atom]) -> Formula {
    let has_source = |part: &&Formula| part.atoms().any(|atom| sources.contains(atom));
    let within = |part: &Formula| with_stack(|| condensed(part, sources));
    match (formula, formula.children().iter().filter(has_source).count()) {
        (Formula::Or(parts), 1..) => Formula::or(parts.iter().filter(has_source).map(within)),
        (Formula::And(parts), 1) => {
            Formula::and(parts.iter().map(|part| if has_source(&part) { within(part) } else { part.clone() }))
        }
        _ => formula.clone(),
    }
}

/// The formula with the variable standing for a power of itself, if only that power and its sign matter.
fn lowered(formula: &Formula, variable: usize) -> Option<Formula> {
    let bare = Arc::new(Poly::variable(formula.ring()?, variable));
    let mut step = Integer::new();
    for atom in formula.atoms().filter(|atom| atom.poly != bare && atom.poly.degree(variable) > 0) {
        for term in 0..atom.poly.term_count() {
            step.gcd_u_mut(atom.poly.term_exponents(term)[variable]);
            if step == 1 {
                return None;
            }
        }
    }
    let step = step.to_u32().filter(|&step| step > 1)?;
    let half = |sign: Sign| {
        formula.map_atoms(&mut |atom| match atom.poly == bare {
            true => Formula::atom(bare.clone(), atom.relation.times(sign)),
            false if atom.poly.degree(variable) == 0 => Formula::Atom(atom.clone()),
            false => {
                let terms = atom.poly.terms().map(|(mut exponents, coefficient)| {
                    exponents[variable] /= step;
                    (exponents, coefficient)
                });
                Formula::atom(Poly::from_terms(bare.variables(), terms), atom.relation)
            }
        })
    };
    if step % 2 == 1 {
        return Some(half(Sign::Positive));
    }
    let signs = Region::of(formula.conjuncts()).signs(&bare);
    let mut halves: Vec<_> =
        [Sign::Positive, Sign::Negative].into_iter().filter(|&sign| signs.holds(sign)).map(half).collect();
    halves.dedup();
    // A variable that is just zero is left to its equation.
    (!halves.is_empty())
        .then(|| Formula::and([Formula::atom(bare.clone(), Relation::AT_LEAST), Formula::or(halves)]))
}

type Way = (Kind, f64, Sign, Vec<TestPoint>, Option<Arc<Poly>>);

impl Search<'_> {
    fn way(&self, Points { points, exhaustive }: Points, equation: Option<&Arc<Poly>>) -> Way {
        let is_constant =
            |point: &TestPoint| matches!(&point.place, Place::Quadratic(poly, _) if poly.is_univariate());
        let kind = match exhaustive {
            true if points.iter().all(|point| matches!(point.place, Place::Linear(_))) => Kind::Solving,
            true if points.iter().any(is_constant) => Kind::Constant,
            _ => Kind::General,
        };
        let remaining = equation.map_or(0, |_| self.sizes.iter().map(|size| size.1).sum());
        (kind, self.cost(&points) + remaining as f64, self.heading, points, equation.cloned())
    }

    fn cost(&self, points: &[TestPoint]) -> f64 {
        let point = |point: &TestPoint| {
            let (own, factor) = match &point.place {
                Place::Infinity | Place::Here => (1.0, 0.25),
                Place::Linear(poly) => (
                    poly.term_count().saturating_sub(1).max(1) as f64 * (poly.total_degree() as f64).sqrt(),
                    1.0,
                ),
                Place::Quadratic(poly, _) => {
                    (poly.term_count() as f64 * (poly.total_degree() as f64).sqrt(), 4.0)
                }
            };
            let atom = |&(degree, terms): &(usize, usize)| {
                terms as f64 * libm::pow(own.powi(degree.min(4) as i32), 0.7)
            };
            self.sizes.iter().map(atom).sum::<f64>() * factor * if point.beyond { 1.5 } else { 1.0 }
        };
        points.iter().map(point).sum()
    }

    /// `None` if an atom whose points are needed has a factor of higher degree.
    fn points(&mut self, formula: &Formula) -> Result<Option<Points>> {
        if let Formula::Atom(atom) = formula {
            return self.atom(atom);
        }
        let parts = formula.children().iter().map(|part| with_stack(|| self.points(part)));
        let mut parts = parts.collect::<Result<Vec<_>>>()?;
        let is_exhaustive = |part: &Option<Points>| part.as_ref().is_some_and(|part| part.exhaustive);
        if matches!(formula, Formula::And(_)) && parts.iter().any(is_exhaustive) {
            parts.retain(is_exhaustive);
            return Ok(parts
                .into_iter()
                .flatten()
                .min_by(|a, b| self.cost(&a.points).total_cmp(&self.cost(&b.points))));
        }
        let exhaustive = matches!(formula, Formula::Or(_)) && parts.iter().all(is_exhaustive);
        let mut points = Vec::<TestPoint>::new();
        for part in parts {
            let Some(part) = part else { return Ok(None) };
            self.watch.spend((points.len() * part.points.len()) as f64 / 20.0)?;
            for point in part.points {
                match points
                    .iter_mut()
                    .find(|known| (&known.place, known.beyond) == (&point.place, point.beyond))
                {
                    Some(known) => {
                        known.slopes = known.slopes.or(point.slopes);
                        known.sources.extend(point.sources);
                    }
                    None => points.push(point),
                }
            }
        }
        Ok(Some(Points { points, exhaustive }))
    }

    /// Signs among which are all that a polynomial takes where the formula holds.
    fn signs(&self, poly: Poly) -> Relation {
        let sign = poly.leading_sign();
        if poly.is_constant() {
            return Relation::only(sign);
        }
        let normal = poly.normal_form();
        let stated = self.formula.conjuncts().iter().filter_map(|part| match part {
            Formula::Atom(Atom { poly, relation, root: None }) if **poly == normal => Some(*relation),
            _ => None,
        });
        stated.fold(self.region.signs(&normal), Relation::and).times(sign)
    }

    /// The points at which an atom can start to hold.
    fn atom(&mut self, atom: &Atom) -> Result<Option<Points>> {
        let (variable, mut points) = (self.variable, Vec::new());
        if atom.poly.degree(variable) == 0 {
            return Ok(Some(Points { points, exhaustive: false }));
        }
        let factors = self.factoring.of(&atom.poly, self.watch)?;
        let is_alone = matches!(factors[..], [(_, 1)]);
        let slopes = match atom.relation.and(Relation::UNEQUAL) {
            side if is_alone && side.single().is_some() => {
                side.times(self.heading * atom.poly.leading_sign())
            }
            _ => Relation::UNEQUAL,
        };
        let (beyond, mut exhaustive) =
            (!atom.relation.holds(Sign::Zero), is_alone && atom.relation == Relation::EQUAL);
        for (factor, _) in factors.iter().filter(|(factor, _)| factor.degree(variable) > 0) {
            if factor.degree(variable) > 2 {
                return Ok(None);
            }
            self.watch.spend(5.0 + factor.term_count() as f64)?;
            let [c, b, a] = [0, 1, 2].map(|power| self.signs(factor.coefficient(variable, power)));
            exhaustive &= [a, b, c].iter().any(|signs| !signs.holds(Sign::Zero));
            let mut add =
                |place, slopes| points.push(TestPoint { place, beyond, slopes, sources: vec![atom.clone()] });
            if a.holds(Sign::Zero) && slopes.and(b) != Relation::NEVER {
                add(Place::Linear(factor.clone()), slopes);
            }
            for branch in [Sign::Positive, Sign::Negative] {
                if a != Relation::EQUAL && slopes.holds(branch) {
                    add(Place::Quadratic(factor.clone(), branch), Relation::ALWAYS);
                }
            }
        }
        Ok(Some(Points { points, exhaustive }))
    }
}
