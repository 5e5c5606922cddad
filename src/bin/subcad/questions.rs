//! `decide`, `eliminate`, `optimize` and `explain`.

use serde_json::json;
use subcad::{Decision, Elimination, Form, Optimum, ProjectionFactor};

use crate::arguments::{FormChoice, Format, Objective, Sample};
use crate::cells::plan_json;
use crate::job::{Failure, Job, Outcome};
use crate::witness::Printer;

pub fn decide(mut job: Job<'_>, sample: &Sample) -> Outcome {
    let decision = subcad::decide(&job.problem, &job.options)?;
    job.offer(&decision, Decision::certificate);
    let printer = Printer::new(&job, sample);
    if job.json {
        let witness = printer.json(&job, decision.witness.as_deref())?;
        return Ok(writeln!(job.out, "{}", json!({"truth": decision.truth, "witness": witness}))?);
    }
    if job.smtlib {
        writeln!(job.out, "{}", if decision.truth { "sat" } else { "unsat" })?;
    } else {
        writeln!(job.out, "{}", decision.truth)?;
    }
    job.out.flush()?;
    // Scripts expect one word from an SMT solver, so there the model comes on request.
    let witness = decision.witness.as_deref().filter(|_| !job.smtlib || sample.exact);
    printer.write(job, witness)
}

pub fn optimize(mut job: Job<'_>, objective: &Objective, sample: &Sample, format: Format) -> Outcome {
    objective.apply(&mut job.problem)?;
    if !job.problem.parameters().is_empty() {
        let is_for_people = matches!(format, Format::Text | Format::Latex);
        let form = if is_for_people { Form::Cylindrical } else { Form::Polynomial };
        let answer = subcad::optimal_value(&job.problem, &job.options, form)?;
        job.offer(&answer, Elimination::certificate);
        return Ok(match format {
            Format::Json => {
                writeln!(job.out, "{}", json!({"formula": answer.to_string(), "atoms": answer.atoms()}))
            }
            Format::Smtlib => write!(job.out, "{}", answer.to_smtlib()?),
            Format::Latex => writeln!(job.out, "{}", answer.to_latex()),
            Format::Text => writeln!(job.out, "{}", answer.to_annotated()),
        }?);
    }
    if matches!(format, Format::Smtlib | Format::Latex) {
        return Err(Failure::Usage(
            "without parameters the optimum is no formula; use the format text or json".into(),
        ));
    }
    let optimum = subcad::optimize(&job.problem, &job.options)?;
    job.offer(&optimum, Optimum::certificate);
    let (status, witness) = (optimum.status.name(), optimum.witness.as_deref());
    let printer = Printer::new(&job, sample);
    let value = optimum.value.as_ref().map(|value| printer.number(&job, value)).transpose()?;
    if job.json {
        let value = value.map(|value| value.json("value")).transpose()?;
        let witness = printer.json(&job, witness)?;
        return Ok(writeln!(job.out, "{}", json!({"status": status, "value": value, "witness": witness}))?);
    }
    match value {
        Some(value) => writeln!(job.out, "{status}: {}", value.text("value")?),
        None => writeln!(job.out, "{status}"),
    }?;
    printer.write(job, witness)
}

pub fn eliminate(mut job: Job<'_>, choice: &FormChoice, format: Format) -> Outcome {
    let describe = if choice.closure {
        subcad::closure
    } else if choice.interior {
        subcad::interior
    } else if choice.boundary {
        subcad::boundary
    } else {
        subcad::eliminate
    };
    let answer = describe(&job.problem, &job.options, choice.form())?;
    job.offer(&answer, Elimination::certificate);
    let (text, comment) = match format {
        Format::Json => {
            let mut object =
                json!({"formula": answer.to_string(), "exact": answer.is_exact(), "atoms": answer.atoms()});
            if matches!(choice.form(), Form::Cylindrical | Form::CylindricalGeneric) {
                object["readable"] = answer.to_readable().into();
            }
            return Ok(writeln!(job.out, "{object}")?);
        }
        Format::Smtlib => return Ok(write!(job.out, "{}", answer.to_smtlib()?)?),
        Format::Latex => (answer.to_latex(), '%'),
        Format::Text if choice.roots => (answer.to_string(), '#'),
        Format::Text => (answer.to_annotated(), '#'),
    };
    writeln!(job.out, "{text}")?;
    if !answer.is_exact() {
        writeln!(job.out, "{comment} generic: may be wrong on a set of measure zero")?;
    }
    Ok(())
}

pub fn explain(job: Job<'_>) -> Outcome {
    let explanation = subcad::explain(&job.problem, &job.options)?;
    if !job.json {
        return Ok(writeln!(job.out, "{explanation}")?);
    }
    let factor = |factor: &ProjectionFactor| json!({"name": factor.name, "polynomial": factor.polynomial.to_string(), "origins": factor.origins});
    let levels: Vec<Vec<_>> =
        explanation.levels.iter().map(|factors| factors.iter().map(factor).collect()).collect();
    let bounds = explanation.complexity;
    let complexity = json!({"complete": bounds.complete, "variety": bounds.variety, "one_layer": bounds.one_layer, "one_layer_variety": bounds.one_layer_variety});
    Ok(writeln!(
        job.out,
        "{}",
        json!({"formula": explanation.formula, "plan": plan_json(&explanation.plan), "levels": levels, "complexity": complexity})
    )?)
}
