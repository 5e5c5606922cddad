//! Showing the plan for a problem, its projection factors, and what theory promises about its cost.

mod complexity;

use std::fmt;

pub use complexity::Complexity;

use crate::control::{Watch, Workers};
use crate::decomposition::Choice;
use crate::error::Result;
use crate::lifting::Context;
use crate::plan::{self, Plan};
use crate::problem::{Invariance, Options, Polynomial, Problem};
use crate::projection::{FactorId, Origin};
use crate::solve::forecast;
use crate::syntax::formula_text;

/// The answer of [`explain`]. It displays as a report for people.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// The problem's formula as it was read, with definitions and terms that are not polynomials written out.
    pub formula: String,
    /// What would be used, and why.
    pub plan: Plan,
    /// The projection factors of each variable, from the first up.
    pub levels: Vec<Vec<ProjectionFactor>>,
    /// The paper's bounds for this input.
    pub complexity: Complexity,
}

/// An irreducible polynomial that the decomposition is built from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ProjectionFactor {
    /// Such as `P2.1` for the first factor of the second variable.
    pub name: String,
    /// In the plan's variables.
    pub polynomial: Polynomial,
    /// What it divides, such as `res(P3.1, P3.2)`. Of many, the first few.
    pub origins: Vec<String>,
}

/// Plans and projects, but builds no cells. A problem with quantifiers is shown as the one partial CAD that
/// would answer it. Its methods race for a few seconds at most, and the plan says which wins.
pub fn explain(problem: &Problem, options: &Options) -> Result<Explanation> {
    Watch::run(&options.limits, |watch| explain_under(problem, options, watch))
}

fn explain_under(problem: &Problem, options: &Options, watch: &Watch) -> Result<Explanation> {
    let problem = &*problem.conjoined();
    let (context, plan) = if problem.formula().has_quantifier() {
        let (mut cad, simplified, names) = forecast(problem, options)?;
        cad.plan
            .reasons
            .insert(0, format!("the formula simplifies to {}", formula_text(&simplified, &names)));
        (cad.context, cad.plan)
    } else {
        let workers = &Workers::new(options.threads)?;
        let sub_cad = match options.invariance {
            Invariance::Local => plan::unprojected(problem, options, watch, workers)?.0,
            _ => Choice::best(problem, options, watch, workers)?.sub_cad().clone(),
        };
        (sub_cad.context, sub_cad.plan)
    };
    let level = |level| context.factors.level(level).iter().map(|&id| factor(&context, id)).collect();
    Ok(Explanation {
        formula: crate::problem::tree::Formula::from(problem).to_string(),
        plan,
        levels: (0..context.dimension()).map(level).collect(),
        complexity: Complexity::of(&context),
    })
}

fn factor(context: &Context, id: FactorId) -> ProjectionFactor {
    let name =
        |id: FactorId| format!("P{}.{}", context.factors[id].level() + 1, context.factors[id].slot + 1);
    let origin = |origin: &Origin| match *origin {
        Origin::Input(number) => format!("input {}", number + 1),
        Origin::Coefficient(of, power) => format!("coeff({}, {power})", name(of)),
        Origin::Discriminant(of) => format!("disc({})", name(of)),
        Origin::Resultant(a, b) => format!("res({}, {})", name(a), name(b)),
        Origin::Subresultant(a, b) => {
            format!("psc({}, {})", name(a), b.map_or_else(|| format!("{}'", name(a)), name))
        }
        Origin::Fence => "a bound on the variety".into(),
        Origin::Basis => "the Gröbner basis".into(),
        Origin::Nullification(of) => format!("nullification({})", name(of)),
    };
    let factor = &context.factors[id];
    let more = (factor.origin_count > factor.origins.len()).then(|| "and more".into());
    let polynomial = Polynomial::from_poly(&factor.poly.poly, &context.variables);
    ProjectionFactor {
        name: name(id),
        polynomial,
        origins: factor.origins.iter().map(origin).chain(more).collect(),
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}\n\nthe formula is read as {}", self.plan, self.formula)?;
        for (name, factors) in self.plan.variables.iter().zip(&self.levels).rev() {
            writeln!(f, "\nfactors in {name}: {}", factors.len())?;
            for factor in factors {
                writeln!(
                    f,
                    "  {} = {}    from {}",
                    factor.name,
                    factor.polynomial,
                    factor.origins.join(", ")
                )?;
            }
        }
        let Complexity { complete, variety, one_layer, one_layer_variety } = self.complexity;
        write!(f, "\nworst-case bounds on the cost, as ln(ln(bound))")?;
        let bounds = [
            ("complete", Some(complete)),
            ("variety", variety),
            ("one layer", Some(one_layer)),
            ("one layer of the variety", one_layer_variety),
        ];
        bounds.into_iter().try_for_each(|(name, bound)| match bound {
            Some(bound) => write!(f, "\n  {name:24} {bound:6.2}"),
            None => write!(f, "\n  {name:24} needs a constraint in the last variable"),
        })
    }
}
