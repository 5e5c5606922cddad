//! Listing the solutions of a problem, and dividing the space of its parameters by their number.

use std::sync::Arc;

use crate::algebra::Poly;
use crate::census::{self, Census, Chart, Count, with_counts};
use crate::control::Watch;
use crate::error::{Error, Result};
use crate::method::{Session, with_session, with_session_under};
use crate::portfolio::in_form;
use crate::problem::{Asked, Case, Elimination, Entry, Form, Formula, Options, Polynomial, Problem};
use crate::real::Real;

/// The answer of [`solve`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solutions {
    /// The number of distinct real solutions.
    pub count: Count,
    /// Each solution by name, in ascending order of the first variable, then of the second, and so on, as far as an
    /// `f64` tells values apart. It is empty if there are infinitely many.
    pub points: Vec<Vec<(String, Real)>>,
    /// If there are infinitely many, their set in the cylindrical form.
    pub cases: Option<Elimination>,
}

/// The values of the parameters that give one number of solutions.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Region {
    /// The number of distinct real solutions.
    pub count: Count,
    /// A formula in the parameters.
    pub formula: Elimination,
    /// Values that give this count. They are rational if the region has an interior.
    pub sample: Vec<(String, Real)>,
}

/// The answer of [`classify`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Classification {
    /// One for each count that occurs, in ascending order. They are disjoint, and cover the space.
    pub regions: Vec<Region>,
    /// Whether that holds everywhere. A generic answer holds where no polynomial of the `boundary` is zero.
    pub is_exact: bool,
    /// It is empty for an exact answer.
    pub boundary: Vec<Polynomial>,
    /// With one parameter, the values at which the count changes, in ascending order. Otherwise it is empty.
    pub thresholds: Vec<Real>,
    pub(crate) parameters: Vec<String>,
    pub(crate) chart: Option<Chart>,
}

/// Lists the real solutions of the problem, or describes them if there are infinitely many.
///
/// The unknowns are the variables that no quantifier binds. The options that pick cells do not apply.
///
/// ```
/// let mut problem = subcad::Problem::default();
/// problem.add_formula("x^2 + y^2 = 5 and x*y = 2 and x > 0")?;
/// let solutions = subcad::solve(&problem, &subcad::Options::default())?;
/// assert_eq!(solutions.count, subcad::Count::Finite(2));
/// assert_eq!(solutions.points[0][1].1.to_f64()?, 2.0);
/// # Ok::<(), subcad::Error>(())
/// ```
pub fn solve(problem: &Problem, options: &Options) -> Result<Solutions> {
    if !problem.parameters.is_empty() {
        return Err(Error::invalid("with parameters the solutions vary; ask to `classify` them"));
    }
    with_session(problem, options, |formula, session, watch| {
        let unknowns = unbound_variables(problem)?;
        let list = |formula: &Formula, session: &mut Session<'_>, watch: &Watch| {
            Ok((census::solutions(formula, &unknowns, session, watch)?, formula.clone()))
        };
        let (points, formula) = with_counts(&formula, false, session, watch, list)?;
        let Some(points) = points else {
            let (answer, cases) =
                in_form(&formula, &Formula::Const(true), Form::Cylindrical, session, watch)?;
            let cases = Some(elimination(problem, &answer, cases, Form::Cylindrical));
            return Ok(Solutions { count: Count::Infinite, points: Vec::new(), cases });
        };
        let named = |values: Vec<Real>| {
            unknowns.iter().map(|&unknown| problem.variables[unknown].clone()).zip(values).collect()
        };
        Ok(Solutions {
            count: Count::Finite(points.len() as u64),
            points: points.into_iter().map(named).collect(),
            cases: None,
        })
    })
}

/// Divides the space of the problem's parameters by the number of distinct real solutions in its other variables.
///
/// A region is given by signs of polynomials where those of the CAD suffice, and otherwise by bounds that are roots.
/// A cylindrical `form` always has bounds, in the order of the parameters. A generic one builds only open cells, and is
/// far faster. The options that pick cells do not apply.
pub fn classify(problem: &Problem, options: &Options, form: Form) -> Result<Classification> {
    Watch::run(&options.limits, |watch| classified(&with_parameters_first(problem)?, options, form, watch))
}

fn classified(problem: &Problem, options: &Options, form: Form, watch: &Watch) -> Result<Classification> {
    let parameters = Vec::from_iter(0..problem.parameters.len());
    let unknowns = &unbound_variables(problem)?[parameters.len()..];
    with_session_under(problem, options, watch, |formula, session, watch| {
        let census = with_counts(&formula, false, session, watch, |formula, session, watch| {
            Census::new(formula, unknowns, form, session, watch)
        })?;
        let regions = regions(&census, problem, form, session.names.len(), watch)?;
        let boundary = census.boundary(regions.iter().map(|region| &*region.formula.formula));
        let polynomial = |poly: &Poly| {
            Polynomial::from_poly(&poly.renamed(parameters.len(), |variable| variable), &problem.parameters)
        };
        let chart = census.chart(&parameters, watch)?;
        Ok(Classification {
            regions,
            is_exact: !form.is_generic(),
            boundary: boundary.iter().map(polynomial).collect(),
            thresholds: chart
                .as_ref()
                .filter(|_| parameters.len() == 1)
                .map(Chart::thresholds)
                .unwrap_or_default(),
            parameters: problem.parameters.clone(),
            chart,
        })
    })
}

fn regions(
    census: &Census,
    problem: &Problem,
    form: Form,
    ring: usize,
    watch: &Watch,
) -> Result<Vec<Region>> {
    let mut regions = Vec::new();
    for (count, sample) in census.counts() {
        let formula = census.formula(|other| other == count, form.is_cylindrical(), watch)?;
        let cases = if form.is_cylindrical() { census.cases(count, watch)? } else { None };
        let sample = problem.parameters.iter().cloned().zip(sample.values(ring, watch)?).collect();
        regions.push(Region { count, formula: elimination(problem, &formula, cases, form), sample });
    }
    Ok(regions)
}

fn elimination(problem: &Problem, formula: &Formula, cases: Option<Vec<Case>>, form: Form) -> Elimination {
    Elimination {
        formula: Arc::new(formula.renamed(problem.variables().len(), &|variable| variable)),
        cases: cases.map(Into::into),
        variables: problem.variables().to_vec(),
        declared: problem.declared.unwrap_or(0),
        booleans: Vec::new(),
        angles: Vec::new(),
        form,
        is_optimal_value: false,
        asked: Asked::default(),
    }
}

/// Those that are free, and those that are declared and never used, in ascending order.
fn unbound_variables(problem: &Problem) -> Result<Vec<usize>> {
    problem.refuse_free_angles()?;
    if let Some(&variable) = problem.booleans.first() {
        return Err(Error::invalid(format!(
            "only real solutions are counted, and `{}` is Boolean",
            problem.variables[variable]
        )));
    }
    if problem.is_signs_only() {
        return Err(Error::invalid(
            "there is no formula to solve; for the zeros of polynomials, write them as equations",
        ));
    }
    Ok(problem.unbound_variables(&problem.formula()))
}

fn with_parameters_first(given: &Problem) -> Result<Problem> {
    if given.parameters.is_empty() {
        return Err(Error::invalid("there are no parameters to classify by; name some, or ask to `solve`"));
    }
    let unbound = unbound_variables(given)?;
    let mut order = Vec::new();
    for name in &given.parameters {
        let variable = unbound.iter().find(|&&variable| given.variables[variable] == *name);
        order.push(*variable.ok_or_else(|| {
            Error::invalid(format!("the parameter `{name}` is not a free variable of the problem"))
        })?);
    }
    for variable in 0..given.variables.len() {
        if !order.contains(&variable) {
            order.push(variable);
        }
    }
    let place = |old| order.iter().position(|&variable| variable == old).unwrap_or_default();
    let formula = Some(Arc::new(given.formula().renamed(order.len(), &place)));
    Ok(Problem {
        variables: order.iter().map(|&variable| given.variables[variable].clone()).collect(),
        entries: vec![Entry { formula, inputs: Vec::new(), constraints: Vec::new() }],
        parameters: given.parameters.clone(),
        written: given.written.clone(),
        ..Problem::default()
    })
}
