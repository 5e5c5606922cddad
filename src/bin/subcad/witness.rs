//! The values of a witness, as far as the limits allow. The answer is not lost because they are costly.

use std::time::{Duration, Instant};

use serde_json::{Map, Value, json};
use subcad::{ErrorKind, Limits, Real};

use crate::arguments::Sample;
use crate::cells::{decimal, exact_json, exact_text};
use crate::job::{Failure, Job, Outcome, complain};

/// Decimals may take this long after the time limit.
const GRACE: Duration = Duration::from_millis(100);

/// A person who has not asked for exact forms waits this long for them.
const PATIENCE: Duration = Duration::from_secs(1);

/// How many decimal places the library gives of an angle.
const ANGLE_PLACES: u32 = 50;

pub enum Shown {
    Boolean(bool),
    /// A decimal. Its cosine and sine are the exact values.
    Angle(String),
    /// Each is `None` if a limit was reached. The second is the same number, with its exact form worked out.
    Number(Option<String>, Option<Real>),
}

/// When to stop working on decimals, and on exact forms.
pub struct Printer {
    digits: u32,
    for_decimals: Option<Instant>,
    for_exact: Option<Instant>,
    is_impatient: bool,
}

impl Printer {
    /// Takes over the time limit, now that the answer is known.
    pub fn new(job: &Job<'_>, sample: &Sample) -> Self {
        let (deadline, now) = (job.supervision.end(), Instant::now());
        let patience = (!job.json && !sample.exact).then(|| now + PATIENCE);
        let for_exact = deadline.into_iter().chain(patience).min();
        let for_decimals = deadline.map(|end| end.max(now) + GRACE);
        Self { digits: sample.digits, for_decimals, for_exact, is_impatient: for_exact != deadline }
    }

    pub fn json(&self, job: &Job<'_>, witness: Option<&[(String, Real)]>) -> Outcome<Value> {
        let Some(witness) = witness else { return Ok(Value::Null) };
        let shown = witness.iter().zip(self.work_out(job, witness)?);
        let entries = shown.map(|((name, _), shown)| Ok((name.clone(), shown.json(name)?)));
        Ok(entries.collect::<Outcome<Map<_, _>>>()?.into())
    }

    pub fn write(&self, job: Job<'_>, witness: Option<&[(String, Real)]>) -> Outcome {
        let witness = witness.unwrap_or_default();
        for ((name, _), shown) in witness.iter().zip(self.work_out(&job, witness)?) {
            writeln!(job.out, "  {}", shown.text(name)?)?;
        }
        Ok(())
    }

    pub fn number(&self, job: &Job<'_>, value: &Real) -> Outcome<Shown> {
        let shown = Shown::Number(self.decimal(job, value)?, self.exact(job, value)?);
        self.note_gaps(std::slice::from_ref(&shown), "value");
        Ok(shown)
    }

    /// All decimals come before any exact form.
    fn work_out(&self, job: &Job<'_>, witness: &[(String, Real)]) -> Outcome<Vec<Shown>> {
        let angles = job.problem.angles();
        let roughly = |(name, value): &(String, Real)| {
            // Another quantifier may have an ordinary variable of this name.
            let next = witness.iter().skip_while(|(other, _)| other != name).nth(1);
            let has_cosine = || next.is_some_and(|(next, _)| next.starts_with("cos("));
            if angles.contains(name) && has_cosine() {
                return Ok(Shown::Angle(value.to_decimal(self.digits.min(ANGLE_PLACES))?));
            }
            let variable = job.problem.variables().iter().position(|known| known == name);
            Ok(if variable.is_some_and(|variable| job.problem.is_boolean(variable)) {
                Shown::Boolean(value.to_f64()? > 0.0)
            } else {
                Shown::Number(self.decimal(job, value)?, None)
            })
        };
        let mut shown = witness.iter().map(roughly).collect::<Outcome<Vec<_>>>()?;
        for ((_, value), shown) in witness.iter().zip(&mut shown) {
            if let Shown::Number(_, exact) = shown {
                *exact = self.exact(job, value)?;
            }
        }
        self.note_gaps(&shown, "witness");
        Ok(shown)
    }

    pub fn decimal(&self, job: &Job<'_>, value: &Real) -> Outcome<Option<String>> {
        let value = until(job, value, self.for_decimals);
        within_limits(if job.json {
            decimal(&value, self.digits)
        } else {
            value.to_decimal(self.digits).map_err(Failure::from)
        })
    }

    pub fn exact(&self, job: &Job<'_>, value: &Real) -> Outcome<Option<Real>> {
        if let Some(rational) = value.known_rational() {
            return Ok(Some(rational.into()));
        }
        let value = until(job, value, self.for_exact);
        let found = within_limits(value.minimal_polynomial().map(drop).map_err(Failure::from))?;
        Ok(found.map(|()| value.with_limits(&Limits::default())))
    }

    fn note_gaps(&self, shown: &[Shown], what: &str) {
        if shown.iter().any(|shown| matches!(shown, Shown::Number(None, _) | Shown::Number(_, None))) {
            let remedy = if self.is_impatient { "--exact waits for" } else { "the limits do not allow" };
            complain(&format!("note: {remedy} the exact form of the {what}"));
        }
    }
}

fn until(job: &Job<'_>, value: &Real, deadline: Option<Instant>) -> Real {
    let mut limits = job.options.limits.clone();
    limits.time = deadline.map(|end| end.saturating_duration_since(Instant::now()));
    limits.progress = None;
    value.with_limits(&limits)
}

fn within_limits<T>(outcome: Outcome<T>) -> Outcome<Option<T>> {
    match outcome {
        Err(Failure::Library(error))
            if matches!(error.kind(), ErrorKind::TimeLimit | ErrorKind::MemoryLimit) =>
        {
            Ok(None)
        }
        outcome => outcome.map(Some),
    }
}

impl Shown {
    pub fn json(&self, name: &str) -> Outcome<Value> {
        Ok(match self {
            Self::Boolean(truth) => (*truth).into(),
            Self::Angle(decimal) => {
                json!({"decimal": decimal, "polynomial": null, "lower": null, "upper": null})
            }
            Self::Number(decimal, exact) => {
                let unknown = || Ok(json!({"polynomial": null, "lower": null, "upper": null}));
                let mut object = exact.as_ref().map_or_else(unknown, |exact| exact_json(exact, name))?;
                object["decimal"] = decimal.as_deref().into();
                object
            }
        })
    }

    pub fn text(&self, name: &str) -> Outcome<String> {
        Ok(match self {
            Self::Boolean(truth) => format!("{name} = {truth}"),
            Self::Angle(decimal) => format!("{name} = {decimal}..."),
            Self::Number(_, Some(exact)) if exact.as_rational()?.is_some() => exact_text(exact, name)?,
            Self::Number(decimal, exact) => {
                if let Some(radicals) = exact.as_ref().map(Real::to_radicals).transpose()?.flatten() {
                    return Ok(format!("{name} = {radicals} = {}...", decimal.as_deref().unwrap_or("?")));
                }
                let exact = exact.as_ref().map(|exact| exact_text(exact, name)).transpose()?;
                let clause = exact.map_or_else(String::new, |exact| format!(", where {exact}"));
                format!("{name} = {}...{clause}", decimal.as_deref().unwrap_or("?"))
            }
        })
    }
}
