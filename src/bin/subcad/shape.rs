//! `adjacency`, `components`, `path` and `plot`.

use serde_json::{Map, Value, json};
use subcad::{Plan, Shape, Site};

use crate::arguments::{Picture, Sample};
use crate::cells::{decimal, exact_json, exact_text, list_text, plan_json};
use crate::job::{Failure, Job, Outcome};

const LIMITATION: &str = "connected through top cells and walls only: a passage of lower dimension is not followed, \
                          and a component of lower dimension is not counted";

pub fn adjacency(job: Job<'_>) -> Outcome {
    let found = subcad::adjacency(&job.problem, &job.options)?;
    let pairs =
        found.pairs.iter().map(|&(a, b)| [a, b].map(|cell| found.cells[cell].index().collect::<Vec<_>>()));
    if job.json {
        let report = json!({"cells": found.cells.len(), "pairs": pairs.collect::<Vec<_>>(), "plan": plan_json(&found.plan)});
        return Ok(writeln!(job.out, "{report}")?);
    }
    writeln!(job.out, "{}\n{} cells, {} adjacent pairs", found.plan, found.cells.len(), found.pairs.len())?;
    Ok(pairs
        .into_iter()
        .try_for_each(|[a, b]| writeln!(job.out, "({}) bounds ({})", list_text(a), list_text(b)))?)
}

/// What `components` or `path` found. Each fact is there as JSON and as lines of text.
struct Report<'a> {
    whole: Facts,
    sites: Vec<(&'a Site, Facts)>,
    exact: bool,
    plan: &'a Plan,
}

#[derive(Default)]
struct Facts {
    object: Map<String, Value>,
    lines: Vec<String>,
}

impl Facts {
    fn add(&mut self, key: &str, value: impl Into<Value>, line: String) {
        self.object.insert(key.into(), value.into());
        self.lines.push(line);
    }

    fn add_shape(&mut self, Shape { dimension, euler, .. }: Shape) {
        self.object.insert("dimension".into(), dimension.into());
        self.add("euler", euler, format!("dimension {dimension}, Euler characteristic {euler}"));
    }
}

pub fn components(job: Job<'_>, formulas: bool, point: Option<&str>, sample: &Sample) -> Outcome {
    let limits = &job.options.limits;
    let point = point.map(|point| subcad::parse_real_point(point, limits)).transpose()?;
    let found = subcad::components(&job.problem, &job.options)?;
    let (count, mut whole) = (found.sites.len(), Facts::default());
    whole.add("components", count, format!("{count} component{}", if count == 1 { "" } else { "s" }));
    found.shape.into_iter().for_each(|shape| whole.add_shape(shape));
    if let Some(point) = point {
        let holder = found.locate(&point, limits)?;
        let place =
            holder.map_or("not in the set".into(), |number| format!("in component {number}, counted from 0"));
        whole.add("holder", holder, format!("the point is {place}"));
    }
    let mut sites = Vec::new();
    for (number, site) in found.sites.iter().enumerate() {
        let mut facts = Facts::default();
        found.shapes.get(number).into_iter().for_each(|&shape| facts.add_shape(shape));
        if formulas {
            let formula = found.formula(number)?;
            facts.add("formula", formula.clone(), formula);
        }
        sites.push((site, facts));
    }
    report(job, Report { whole, sites, exact: found.exact, plan: &found.plan }, sample)
}

pub fn path(job: Job<'_>, from: &str, to: &str, sample: &Sample) -> Outcome {
    let limits = &job.options.limits;
    let found = match (subcad::parse_point(from), subcad::parse_point(to)) {
        (Ok(from), Ok(to)) => subcad::path(&job.problem, &job.options, &from, &to)?,
        _ => {
            let (from, to) = (subcad::parse_real_point(from, limits)?, subcad::parse_real_point(to, limits)?);
            subcad::components(&job.problem, &job.options)?.path(&from, &to, limits)?
        }
    };
    let (joined, mut whole) = (!found.sites.is_empty(), Facts::default());
    let headline =
        if joined { format!("joined, through {} cells", found.sites.len()) } else { "not joined".into() };
    whole.add("joined", joined, headline);
    let sites = found.sites.iter().map(|site| (site, Facts::default())).collect();
    report(job, Report { whole, sites, exact: found.exact, plan: &found.plan }, sample)
}

fn report(job: Job<'_>, Report { whole, sites, exact, plan }: Report<'_>, sample: &Sample) -> Outcome {
    let names = &job.problem.free_variables()[..];
    let decimals = |site: &Site| {
        site.point.iter().map(|value| decimal(value, sample.digits)).collect::<Outcome<Vec<_>>>()
    };
    if job.json {
        let site = |(site, facts): (&Site, Facts)| {
            let index: Vec<_> = site.cell.index().collect();
            let mut object = json!({"point": decimals(site)?, "index": index, "dimension": site.cell.dimension(), "description": site.cell.description()});
            if sample.exact {
                object["exact"] = site
                    .point
                    .iter()
                    .zip(names)
                    .map(|(value, name)| exact_json(value, name))
                    .collect::<Outcome<_>>()?;
            }
            facts.object.into_iter().for_each(|(key, value)| object[key] = value);
            Ok(object)
        };
        let mut object = Value::from(whole.object);
        object["exact"] = exact.into();
        object["note"] = (!exact).then_some(LIMITATION).into();
        object["variables"] = names.into();
        object["sites"] = sites.into_iter().map(site).collect::<Outcome<_>>()?;
        object["plan"] = plan_json(plan);
        return Ok(writeln!(job.out, "{object}")?);
    }
    whole.lines.iter().try_for_each(|line| writeln!(job.out, "{line}"))?;
    if !exact {
        writeln!(job.out, "({LIMITATION})")?;
    }
    for (site, facts) in sites {
        let (point, index) = (list_text(decimals(site)?), list_text(site.cell.index()));
        writeln!(
            job.out,
            "  ({}) = ({point})  in cell ({index}) of dimension {}",
            names.join(", "),
            site.cell.dimension()
        )?;
        for (value, name) in site.point.iter().zip(names).filter(|_| sample.exact) {
            writeln!(job.out, "    {}", exact_text(value, name)?)?;
        }
        facts.lines.iter().try_for_each(|line| writeln!(job.out, "    {line}"))?;
    }
    Ok(writeln!(job.out, "{plan}")?)
}

pub fn plot(job: Job<'_>, arguments: &Picture) -> Outcome {
    let mut picture = subcad::Picture::default();
    picture.title.clone_from(&arguments.title);
    picture.view = arguments.view.unwrap_or_default();
    let numbers = |text: &Option<String>| -> Outcome<Option<Vec<f64>>> {
        let point = text.as_deref().map(subcad::parse_point).transpose()?;
        Ok(point.map(|point| point.iter().map(subcad::Rational::to_f64).collect()))
    };
    (picture.window, picture.depth) = match numbers(&arguments.window)?.as_deref() {
        None => (None, None),
        Some(&[left, right, bottom, top]) => (Some([left, right, bottom, top]), None),
        Some(&[left, right, bottom, top, low, high]) => (Some([left, right, bottom, top]), Some([low, high])),
        Some(_) => {
            return Err(Failure::Usage(
                "the window takes four numbers, left,right,bottom,top, or in space six".into(),
            ));
        }
    };
    let angles = numbers(&arguments.angles)?.map(<[f64; 2]>::try_from).transpose();
    picture.angles = angles.map_err(|_| Failure::Usage("the angles are two numbers: turn,rise".into()))?;
    let extension = arguments.output.as_ref().and_then(|file| file.extension());
    let (key, text) =
        match arguments.mesh || extension.is_some_and(|ending| ending.eq_ignore_ascii_case("ply")) {
            true => ("ply", subcad::mesh(&job.problem, &job.options, &picture)?),
            false => ("svg", subcad::plot(&job.problem, &job.options, &picture)?),
        };
    match &arguments.output {
        Some(file) => std::fs::write(file, text)
            .map_err(|error| Failure::Usage(format!("could not write {}: {error}", file.display()))),
        None if job.json => Ok(writeln!(job.out, "{}", json!({key: text}))?),
        None => Ok(job.out.write_all(text.as_bytes())?),
    }
}
