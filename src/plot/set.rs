//! The picture of sets in the plane, with none of the cells that make them up.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::frame::{Frame, LEFT, LEGEND_WIDTH, WIDTH};
use super::markup::{document, escaped};
use super::outline::{Class, Outline};
use super::window::Window;
use crate::control::Watch;
use crate::decomposition::Stream;
use crate::error::{Error, Result};
use crate::problem::{Constraints, Form, Formula, Options, Problem};
use crate::sets::Space;

/// For the inside of each set, and for its lines and dots.
const COLOURS: [[&str; 2]; 8] = [
    ["#bfe0f5", "#0b6fb8"],
    ["#fbd9a6", "#b86200"],
    ["#c3e6c0", "#23802b"],
    ["#f6c4cb", "#b8233a"],
    ["#d9cdf0", "#6440a8"],
    ["#f1eaa4", "#857900"],
    ["#b5e6e2", "#0a7d76"],
    ["#dcd0c4", "#75553a"],
];

const LEGEND_ROWS: usize = 8;

const STYLE: &str = ".edge{fill:none;stroke-width:2.2;stroke-linejoin:round}.edge.out{stroke:#444;stroke-width:1.6;stroke-dasharray:6 4}\
.dot{stroke-width:1.5}.dot.out{fill:#fff;stroke:#444}.frame{fill:none;stroke:#222}";

pub(super) fn plot(
    problem: &Problem,
    options: &Options,
    window: Option<[f64; 4]>,
    title: Option<&str>,
) -> Result<String> {
    let window = window.map(Window::given).transpose()?;
    Watch::run(&options.limits, |watch| {
        let problem = &*problem.conjoined();
        let space = Space::of(problem, &problem.formula())?;
        let formulas: Vec<_> = problem.entries.iter().filter_map(|entry| entry.formula.as_deref()).collect();
        if formulas.is_empty() {
            return Err(Error::invalid(
                "there is no set to draw; write a `formula:`, or use the view `plane`",
            ));
        }
        check_plane(&space.names)?;
        let mut sets = Vec::new();
        for (number, &formula) in (1..).zip(&formulas) {
            let label = if formulas.len() == 1 { "in the set".into() } else { format!("formula {number}") };
            sets.push((label, space.describe(formula.clone(), Form::Polynomial, problem, options, watch)?));
        }
        draw(&sets, &space.names, options.threads, window, title, watch)
    })
}

fn check_plane(names: &[String]) -> Result<()> {
    if names.len() == 2 {
        return Ok(());
    }
    let remedy = if names.len() < 2 { "declare another" } else { "bind the others with `exists`" };
    Err(Error::invalid(format!(
        "a picture of the set needs two free variables, and there are {}; {remedy}",
        names.len()
    )))
}

/// Draws labelled formulae in two variables, which have no quantifier. Where they overlap, the first is shown.
fn draw(
    sets: &[(String, Formula)],
    names: &[String],
    threads: usize,
    window: Option<Window>,
    title: Option<&str>,
    watch: &Arc<Watch>,
) -> Result<String> {
    let entries = sets.iter().flat_map(|(_, set)| Problem::of(set.clone(), names).entries).collect();
    let problem = Problem { variables: names.to_vec(), declared: Some(2), entries, ..Problem::default() };
    let options = Options { constraints: Constraints::One, threads, ..Options::default() };
    let (mut stream, mut classes) =
        (Stream::start(&problem, &options, watch.clone(), false)?, FxHashMap::default());
    for cell in stream.by_ref() {
        let cell = cell?;
        let mut index = cell.index();
        let index = [index.next(), index.next()].map(Option::unwrap_or_default);
        classes.extend(cell.truths().position(|truth| truth).map(|class| (index, class)));
    }
    let outline = Outline::new(&stream.finish().0, &classes, window, watch)?;
    let frame = Frame::new(outline.window);
    let body = format!(
        "<svg width=\"{WIDTH}\" height=\"{}\" overflow=\"hidden\">\n{}</svg>\n{}{}",
        frame.height,
        shapes(&outline, &frame, sets.len()),
        frame.axes(names),
        legend(sets),
    );
    let height = (frame.height + 52.0).max(24.0 * (sets.len().min(LEGEND_ROWS) + 6) as f64);
    Ok(document("subcad-set", STYLE, [WIDTH + LEGEND_WIDTH, height], title, LEFT, &body))
}

fn shapes(outline: &Outline, frame: &Frame, count: usize) -> String {
    let mut markup = String::new();
    for class in 0..count {
        // As one path, the strips of an area have no seams.
        let strips = outline.areas.iter().filter(|(own, _)| *own == class);
        let path: String =
            strips.map(|(_, points)| format!("M{}z", frame.points(points.iter().copied()))).collect();
        if !path.is_empty() {
            markup += &area(class, &path);
        }
    }
    // An upright line far outside the window has no place in pixels.
    let is_in_view = |x: f64| frame.window.x.part(x, x).is_some();
    for (class, points) in
        outline.lines.iter().filter(|(_, points)| points.iter().any(|point| is_in_view(point.0)))
    {
        markup += &edge(*class, &frame.points(points.iter().copied()));
    }
    for &(class, (x, y)) in outline.dots.iter().filter(|(_, point)| is_in_view(point.0)) {
        markup += &dot(class, frame.x(x), frame.y(y));
    }
    markup
}

fn colours(class: usize) -> [&'static str; 2] {
    COLOURS[class % COLOURS.len()]
}

fn area(class: usize, path: &str) -> String {
    format!("<path class=\"area\" fill=\"{}\" d=\"{path}\"/>\n", colours(class)[0])
}

fn edge(class: Class, points: &str) -> String {
    match class {
        Some(class) => {
            format!("<path class=\"edge in\" stroke=\"{}\" d=\"M{points}\"/>\n", colours(class)[1])
        }
        None => format!("<path class=\"edge out\" d=\"M{points}\"/>\n"),
    }
}

fn dot(class: Class, x: f64, y: f64) -> String {
    let paint =
        class.map_or("out\"".into(), |class| format!("in\" fill=\"{0}\" stroke=\"{0}\"", colours(class)[1]));
    format!("<circle class=\"dot {paint} cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"3.5\"/>\n")
}

fn legend(sets: &[(String, Formula)]) -> String {
    let swatch =
        |(class, (label, _)): (usize, &(String, Formula))| (area(class, "M-10-9h20v18h-20z"), escaped(label));
    let mut rows: Vec<_> = sets.iter().enumerate().take(LEGEND_ROWS).map(swatch).collect();
    if sets.len() > LEGEND_ROWS {
        rows.push((String::new(), format!("and {} more, in turn", sets.len() - LEGEND_ROWS)));
    }
    rows.extend([
        (edge(Some(0), "-10 0h20"), "boundary, included".into()),
        (edge(None, "-10 0h20"), "boundary, left out".into()),
        (dot(Some(0), 0.0, 0.0), "point, included".into()),
        (dot(None, 0.0, 0.0), "point, left out".into()),
    ]);
    let row = |(at, (symbol, text)): (usize, &(String, String))| {
        let (x, y) = (WIDTH + 28.0, 12 + 24 * at);
        format!(
            "<g transform=\"translate({x} {y})\">{}<text x=\"18\" y=\"4.5\">{text}</text></g>\n",
            symbol.trim_end()
        )
    };
    rows.iter().enumerate().map(row).collect()
}
