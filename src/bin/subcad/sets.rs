//! `measure`.

use serde_json::{Value, json};

use crate::arguments::{Measuring, Sample};
use crate::job::{Job, Outcome};
use crate::witness::Printer;

pub fn measure(job: Job<'_>, measuring: &Measuring) -> Outcome {
    let Measuring { ref integrand, digits, exact } = *measuring;
    let found = subcad::measure(&job.problem, &job.options, integrand.as_deref(), digits)?;
    let status = found.status.name();
    let printer = Printer::new(&job, &Sample { digits, exact });
    let exact = found.exact.as_ref().map(|value| printer.number(&job, value)).transpose()?;
    if !job.json {
        return Ok(match exact {
            Some(exact) => writeln!(job.out, "{status}: {}", exact.text("value")?),
            None => writeln!(job.out, "{found}"),
        }?);
    }
    let mut value = match &exact {
        Some(exact) => exact.json("value")?,
        None if found.decimal.is_none() && found.enclosure.is_none() => Value::Null,
        None => json!({"decimal": found.decimal, "polynomial": null, "lower": null, "upper": null}),
    };
    if let Some(object) = value.as_object_mut() {
        if let Some((lower, upper)) = found.enclosure.as_ref().filter(|_| object["lower"].is_null()) {
            object["lower"] = lower.to_string().into();
            object["upper"] = upper.to_string().into();
        }
        object.insert("exact".into(), exact.is_some().into());
        object.insert("estimate".into(), found.is_estimate.into());
    }
    Ok(writeln!(job.out, "{}", json!({"status": status, "value": value}))?)
}
