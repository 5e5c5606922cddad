//! `count`, `cells` and `locate`, and how cells and numbers are shown.

use std::time::Instant;

use serde_json::{Value, json};
use subcad::{Cell, Plan, Polynomial, Real, Sign};

use crate::arguments::Sample;
use crate::job::{Job, Outcome};

pub fn list_text(items: impl IntoIterator<Item = impl ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

pub fn plan_json(plan: &Plan) -> Value {
    json!({"variables": plan.variables(), "projection": plan.projection().name(), "invariance": plan.invariance().name(), "reasons": plan.reasons()})
}

pub fn count(job: Job<'_>) -> Outcome {
    let mut stream = subcad::stream(&job.problem, &job.options)?;
    stream.by_ref().try_for_each(|cell| cell.map(drop))?;
    let (counts, plan) = (stream.counts(), stream.plan());
    if job.json {
        let report = json!({
            "cells": counts.cells, "true": counts.true_cells, "vertical": counts.vertical,
            "by_dimension": counts.by_dimension, "by_level": counts.by_level, "plan": plan_json(plan),
        });
        return Ok(writeln!(job.out, "{report}")?);
    }
    writeln!(job.out, "{} cells, {} true, {} vertical", counts.cells, counts.true_cells, counts.vertical)?;
    writeln!(
        job.out,
        "by dimension: {}\nby level: {}",
        list_text(&counts.by_dimension),
        list_text(&counts.by_level)
    )?;
    Ok(writeln!(job.out, "{plan}")?)
}

pub fn list(mut job: Job<'_>, sample: &Sample) -> Outcome {
    let stream = subcad::stream(&job.problem, &job.options)?;
    if !job.json {
        writeln!(job.out, "{}\nsigns of {}", stream.plan(), list_text(stream.polynomials()))?;
    }
    for cell in stream {
        show(&mut job, &cell?, sample)?;
    }
    // The cells were not kept. Local projection gives the same ones again.
    let Job { problem, mut options, certifier, .. } = job;
    *certifier = Some(Box::new(move |limits| {
        let start = Instant::now();
        options.limits = limits.clone();
        let cells = subcad::compute(&problem, &options)?;
        options.limits.time = limits.time.map(|time| time.saturating_sub(start.elapsed()));
        cells.certificate(&options.limits)
    }));
    Ok(())
}

pub fn locate(mut job: Job<'_>, point: &str, sample: &Sample) -> Outcome {
    match subcad::locate(&job.problem, &job.options, &subcad::parse_point(point)?)? {
        Some(cell) => show(&mut job, &cell, sample),
        None => Ok(writeln!(
            job.out,
            "{}",
            if job.json { "null" } else { "the sub-CAD omits the cell that holds this point" }
        )?),
    }
}

fn show(job: &mut Job<'_>, cell: &Cell, sample: &Sample) -> Outcome {
    let line = if job.json { cell_json(cell, sample)?.to_string() } else { cell_text(cell, sample)? };
    Ok(writeln!(job.out, "{line}")?)
}

fn signs(cell: &Cell) -> String {
    let symbol = |sign| match sign {
        Some(Sign::Negative) => '-',
        Some(Sign::Zero) => '0',
        Some(Sign::Positive) => '+',
        None => '?',
    };
    cell.signs().map(symbol).collect()
}

/// The sample point. A sector's coordinate is shown in full, so that it is in the sector.
fn decimals(cell: &Cell, point: &[Real], sample: &Sample) -> Outcome<Vec<String>> {
    let coordinate = |(index, value): (u32, &Real)| {
        let exact = if index % 2 == 1 { value.as_rational()? } else { None };
        decimal(value, exact.map_or(sample.digits, |dyadic| dyadic.denom().significant_bits() - 1))
    };
    cell.index().zip(point).map(coordinate).collect()
}

pub fn decimal(value: &Real, digits: u32) -> Outcome<String> {
    let text = value.to_decimal(digits)?;
    Ok(if digits == 0 { text } else { text.trim_end_matches('0').trim_end_matches('.').into() })
}

pub fn exact_json(value: &Real, name: &str) -> Outcome<Value> {
    let (lower, upper) = value.isolating_interval()?;
    Ok(
        json!({"polynomial": Polynomial::univariate(name, value.minimal_polynomial()?).to_string(), "lower": lower.to_string(), "upper": upper.to_string()}),
    )
}

pub fn exact_text(value: &Real, name: &str) -> Outcome<String> {
    Ok(match value.isolating_interval()? {
        (lower, upper) if lower == upper => format!("{name} = {lower}"),
        (lower, upper) => format!(
            "{} = 0 and {lower} < {name} < {upper}",
            Polynomial::univariate(name, value.minimal_polynomial()?)
        ),
    })
}

pub fn cell_json(cell: &Cell, sample: &Sample) -> Outcome<Value> {
    let point = cell.sample()?;
    let mut object = json!({
        "index": cell.index().collect::<Vec<_>>(), "dimension": cell.dimension(), "truth": cell.truth(), "signs": signs(cell),
        "sample": decimals(cell, &point, sample)?, "description": cell.description(),
        "truths": cell.truths().collect::<Vec<_>>(), "vertical": cell.is_vertical(), "variables": cell.variables(),
    });
    if sample.exact {
        object["exact"] = point
            .iter()
            .zip(cell.variables())
            .map(|(value, name)| exact_json(value, name))
            .collect::<Outcome<_>>()?;
    }
    Ok(object)
}

pub fn cell_text(cell: &Cell, sample: &Sample) -> Outcome<String> {
    let point = cell.sample()?;
    let (index, shown) = (list_text(cell.index()), list_text(decimals(cell, &point, sample)?));
    let mut text = format!(
        "({index})  dimension {}  {:5}  {}  sample ({shown})\n    {}",
        cell.dimension(),
        cell.truth(),
        signs(cell),
        cell.description()
    );
    for (value, name) in point.iter().zip(cell.variables()).filter(|_| sample.exact) {
        text += &format!("\n    sample: {}", exact_text(value, name)?);
    }
    Ok(text)
}
