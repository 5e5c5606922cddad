//! `solve` and `classify`.

use serde_json::{Map, Value, json};
use subcad::{Count, Real};

use crate::arguments::{Classify, Sample, form};
use crate::job::{Failure, Job, Outcome, complain};
use crate::witness::{Printer, Shown};

/// Unless they are asked for, exact forms are given up to these degrees: as text, and in JSON.
const DEGREES: (u64, u64) = (4, 12);

fn count_json(count: Count) -> Value {
    match count {
        Count::Finite(count) => count.into(),
        Count::Infinite => "infinite".into(),
    }
}

fn count_text(count: Count) -> String {
    match count {
        Count::Finite(1) => "1 solution".into(),
        Count::Finite(count) => format!("{count} solutions"),
        Count::Infinite => "infinitely many solutions".into(),
    }
}

/// Shows numbers, and leaves out exact forms that would fill pages.
struct Numbers<'a> {
    printer: Printer,
    sample: &'a Sample,
    has_gaps: bool,
}

impl<'a> Numbers<'a> {
    fn new(job: &Job<'_>, sample: &'a Sample) -> Self {
        Self { printer: Printer::new(job, sample), sample, has_gaps: false }
    }

    fn shown(&mut self, job: &Job<'_>, value: &Real) -> Outcome<Shown> {
        let is_wanted =
            self.sample.exact || value.degree_bound() <= if job.json { DEGREES.1 } else { DEGREES.0 };
        let exact = if is_wanted { self.printer.exact(job, value)? } else { None };
        self.has_gaps |= exact.is_none();
        Ok(Shown::Number(self.printer.decimal(job, value)?, exact))
    }

    fn json(&mut self, job: &Job<'_>, point: &[(String, Real)]) -> Outcome<Value> {
        let mut object = Map::new();
        for (name, value) in point {
            object.insert(name.clone(), self.shown(job, value)?.json(name)?);
        }
        Ok(object.into())
    }

    fn texts(&mut self, job: &Job<'_>, point: &[(String, Real)]) -> Outcome<Vec<String>> {
        point.iter().map(|(name, value)| self.shown(job, value)?.text(name)).collect()
    }

    fn note_gaps(&self) {
        if self.has_gaps && self.sample.exact {
            complain("note: the limits do not allow all the exact forms");
        } else if self.has_gaps {
            complain("note: --exact gives the exact forms of high degree too");
        }
    }
}

pub fn solve(job: Job<'_>, sample: &Sample) -> Outcome {
    let solutions = subcad::solve(&job.problem, &job.options)?;
    let mut numbers = Numbers::new(&job, sample);
    if job.json {
        let points =
            solutions.points.iter().map(|point| numbers.json(&job, point)).collect::<Outcome<Vec<_>>>()?;
        let mut object = json!({"count": count_json(solutions.count), "solutions": points});
        if let Some(cases) = &solutions.cases {
            object["formula"] = cases.to_string().into();
            object["readable"] = cases.to_readable().into();
        }
        writeln!(job.out, "{object}")?;
    } else {
        writeln!(job.out, "{}", count_text(solutions.count))?;
        if let Some(cases) = &solutions.cases {
            writeln!(job.out, "{}", cases.to_readable())?;
        }
        for (number, point) in (1..).zip(&solutions.points) {
            let lines = numbers.texts(&job, point)?;
            writeln!(job.out, "solution {number}\n  {}", lines.join("\n  "))?;
        }
    }
    numbers.note_gaps();
    Ok(())
}

pub fn classify(mut job: Job<'_>, arguments: &Classify, sample: &Sample) -> Outcome {
    if let Some(names) = &arguments.parameters {
        job.problem.set_parameters(names)?;
    }
    let picture = picture(arguments, job.problem.parameters().len())?;
    let answer =
        subcad::classify(&job.problem, &job.options, form(arguments.cylindrical, arguments.generic))?;
    let mut numbers = Numbers::new(&job, sample);
    let name = job.problem.parameters()[0].clone();
    let boundary: Vec<_> = answer.boundary.iter().map(ToString::to_string).collect();
    if job.json {
        let mut regions = Vec::new();
        for region in &answer.regions {
            let sample = numbers.json(&job, &region.sample)?;
            regions.push(json!({"count": count_json(region.count), "formula": region.formula.to_string(), "sample": sample}));
        }
        let mut object = json!({"regions": regions, "exact": answer.is_exact, "boundary": boundary});
        if job.problem.parameters().len() == 1 {
            let thresholds = answer.thresholds.iter().map(|value| numbers.shown(&job, value)?.json(&name));
            object["thresholds"] = thresholds.collect::<Outcome<_>>()?;
        }
        writeln!(job.out, "{object}")?;
    } else {
        for region in &answer.regions {
            let formula = region.formula.to_readable();
            let example = numbers.texts(&job, &region.sample)?.join("; ");
            writeln!(
                job.out,
                "{}, as at {example}\n  {}",
                count_text(region.count),
                formula.replace('\n', "\n  ")
            )?;
        }
        for value in &answer.thresholds {
            let text = numbers.shown(&job, value)?.text(&name)?;
            writeln!(job.out, "the count changes at {text}")?;
        }
        if !answer.is_exact {
            writeln!(job.out, "# generic: may be wrong where a polynomial of the boundary is zero")?;
            writeln!(job.out, "# it has {}, which --format json lists", boundary.len())?;
        }
    }
    numbers.note_gaps();
    if let Some(file) = &arguments.plot {
        std::fs::write(file, answer.plot(&picture, &job.options.limits)?)
            .map_err(|error| Failure::Usage(format!("could not write {}: {error}", file.display())))?;
    }
    Ok(())
}

/// Checks what is asked of the picture, before any long work.
fn picture(arguments: &Classify, parameters: usize) -> Outcome<subcad::Picture> {
    if arguments.plot.is_some() && parameters > 2 {
        return Err(Failure::Usage(format!(
            "a picture needs one or two parameters, and this problem has {parameters}"
        )));
    }
    let mut picture = subcad::Picture::default();
    picture.title.clone_from(&arguments.title);
    if let Some(text) = &arguments.window {
        let numbers: Vec<_> = subcad::parse_point(text)?.iter().map(subcad::Rational::to_f64).collect();
        picture.window = Some(match (&numbers[..], parameters) {
            (&[left, right], 1) => [left, right, 0.0, 1.0],
            (&[left, right, bottom, top], 2) => [left, right, bottom, top],
            _ => {
                return Err(Failure::Usage(
                    "the window takes the least and greatest value of each parameter".into(),
                ));
            }
        });
    }
    Ok(picture)
}
