//! A picture of one or two parameters, coloured by the number of solutions.
//!
//! Each band of the chart is traced by exact roots over many values of the strips' parameter.

use rug::Rational;

use super::Picture;
use super::frame::{Frame, LEFT, LEGEND_WIDTH, WIDTH};
use super::markup::document;
use super::window::{LARGEST, Window};
use crate::census::{Band, Chart, Count};
use crate::control::{Limits, Watch};
use crate::error::{Error, Result};
use crate::real::{Coordinate, Model};
use crate::solve::Classification;

/// The height of the bar that stands for a line.
const BAR: f64 = 48.0;

/// The most columns in one strip, which are closer at its ends, where curves turn.
const COLUMNS: f64 = 160.0;

/// Those of Okabe and Ito, which most who are colour-blind can tell apart. No solution is grey.
const COLOURS: [&str; 7] = ["#56b4e9", "#e69f00", "#009e73", "#cc79a7", "#f0e442", "#0072b2", "#d55e00"];

const STYLE: &str =
    ".band{stroke-width:.7}.edge{fill:none;stroke:#222;stroke-width:1.2}.frame{fill:none;stroke:#222}";

impl Classification {
    /// Draws the regions as SVG, coloured by their counts. There must be one or two parameters, of which the first runs
    /// to the right. Only regions with an interior are seen. With one parameter, the window's bottom and top are not used.
    pub fn plot(&self, picture: &Picture, limits: &Limits) -> Result<String> {
        let chart = self.chart.as_ref().ok_or_else(|| {
            Error::invalid(format!(
                "a picture needs one or two parameters, and this problem has {}",
                self.parameters.len()
            ))
        })?;
        if picture.depth.is_some() || picture.angles.is_some() || picture.view == super::View::Space {
            return Err(Error::invalid("a picture of parameters has no depth and no angles"));
        }
        Watch::run(limits, |watch| {
            let cuts =
                chart.cuts.iter().map(|cut| Ok(cut.with_limits(limits).to_f64()?.clamp(-LARGEST, LARGEST)));
            let ends = [Ok(-LARGEST)].into_iter().chain(cuts).chain([Ok(LARGEST)]).collect::<Result<_>>()?;
            let tracer = Tracer { chart, ends, watch };
            let window = picture.window.map_or_else(|| tracer.window(), Window::given)?;
            let frame =
                if self.parameters.len() == 1 { Frame { window, height: BAR } } else { Frame::new(window) };
            let mut canvas = Canvas { frame, counts: Vec::new() };
            canvas.counts.extend(chart.strips.iter().flatten().map(|band| band.count));
            canvas.counts.sort_unstable();
            canvas.counts.dedup();
            let (height, bands) = (frame.height, canvas.bands(&tracer)?);
            let body = format!(
                "<svg width=\"{WIDTH}\" height=\"{height}\" overflow=\"hidden\">\n{bands}</svg>\n{}{}",
                frame.axes(&self.parameters),
                canvas.legend()
            );
            let size = [WIDTH + LEGEND_WIDTH, (height + 52.0).max(22.0 * canvas.counts.len() as f64 + 16.0)];
            Ok(document("subcad-regions", STYLE, size, picture.title(), LEFT, &body))
        })
    }
}

struct Tracer<'a> {
    chart: &'a Chart,
    /// Of the strips.
    ends: Vec<f64>,
    watch: &'a Watch,
}

impl Tracer<'_> {
    /// The upper ends of all bands but the last, or `None` if `along` is too near an end of the strip to be in it.
    fn heights(&self, strip: usize, along: f64) -> Result<Option<Vec<f64>>> {
        self.watch.check()?;
        if along <= self.ends[strip].next_up().next_up()
            || along >= self.ends[strip + 1].next_down().next_down()
        {
            return Ok(None);
        }
        let mut heights = Vec::new();
        for (poly, ordinal) in self.chart.strips[strip].iter().filter_map(|band| band.upper.clone()) {
            let mut model = Model::default();
            model.set_rational(0, Coordinate::rational(Rational::from_f64(along).unwrap_or_default()));
            model.set_root(1, poly, ordinal);
            heights.push(model.tower(2, self.watch)?.0.interval().mid);
        }
        Ok(Some(heights))
    }

    /// A window around the places where regions begin and end.
    fn window(&self) -> Result<Window> {
        let counts = |strip: &[Band]| Vec::from_iter(strip.iter().map(|band| band.count));
        let (strips, mut along, mut across) = (&self.chart.strips, Vec::new(), Vec::new());
        for at in (1..strips.len()).filter(|&at| counts(&strips[at - 1]) != counts(&strips[at])) {
            along.push(self.ends[at]);
        }
        let Window { x: span, .. } = Window::around(along.iter().copied(), std::iter::empty());
        for strip in 0..strips.len() {
            if let Some(part) = span.part(self.ends[strip], self.ends[strip + 1]) {
                across.extend(self.heights(strip, 0.5 * (part.low + part.high))?.into_iter().flatten());
            }
        }
        let Window { x, y } = Window::around(along.into_iter(), across.into_iter());
        Ok(if self.chart.is_transposed { Window { x: y, y: x } } else { Window { x, y } })
    }
}

struct Canvas {
    frame: Frame,
    /// Those that have an interior, in ascending order.
    counts: Vec<Count>,
}

impl Canvas {
    fn colour(&self, count: Count) -> &'static str {
        let rank = self.counts.iter().filter(|&&other| Count::Finite(0) < other && other < count).count();
        if count == Count::Finite(0) { "#eeeeee" } else { COLOURS[rank % COLOURS.len()] }
    }

    fn bands(&self, tracer: &Tracer<'_>) -> Result<String> {
        let chart = tracer.chart;
        let Window { x, y } = self.frame.window;
        let span = if chart.is_transposed { y } else { x };
        let point = |along: f64, across: f64| {
            if chart.is_transposed { (x.nearby(across, 20.0), along) } else { (along, across) }
        };
        let (mut areas, mut edges) = (String::new(), String::new());
        for (strip, bands) in chart.strips.iter().enumerate() {
            let Some(part) = span.part(tracer.ends[strip], tracer.ends[strip + 1]) else { continue };
            let steps = if bands.len() == 1 {
                1.0
            } else {
                (COLUMNS * (part.length() / span.length()).sqrt()).ceil()
            };
            let mut columns = Vec::new();
            for step in 0..=steps as u32 {
                let share = (f64::from(step) / steps).clamp(1e-3, 1.0 - 1e-3);
                let along = part.low + part.length() * share * share * (3.0 - 2.0 * share);
                if let Some(heights) = tracer.heights(strip, along)? {
                    columns.push((along, [&[-LARGEST], &heights[..], &[LARGEST]].concat()));
                }
            }
            for (at, band) in bands.iter().enumerate().filter(|_| !columns.is_empty()) {
                let side = |at: usize| columns.iter().map(move |(along, heights)| point(*along, heights[at]));
                let (lower, upper) = (self.frame.points(side(at)), self.frame.points(side(at + 1).rev()));
                let (colour, label) = (self.colour(band.count), label(band.count));
                areas += &format!(
                    "<polygon class=\"band\" fill=\"{colour}\" stroke=\"{colour}\" points=\"{lower} {upper}\"><title>{label}</title></polygon>\n"
                );
                if band.upper.is_some() {
                    edges += &format!("<polyline class=\"edge\" points=\"{upper}\"/>\n");
                }
            }
        }
        Ok(areas + &edges)
    }

    fn legend(&self) -> String {
        let entry = |(at, &count): (usize, &Count)| {
            let (x, y) = (WIDTH + 20.0, 22 * at);
            format!(
                "<rect x=\"{x}\" y=\"{y}\" width=\"14\" height=\"14\" fill=\"{}\" stroke=\"#222\"/><text x=\"{}\" y=\"{}\">{}</text>\n",
                self.colour(count),
                x + 22.0,
                y + 12,
                label(count)
            )
        };
        self.counts.iter().enumerate().map(entry).collect()
    }
}

fn label(count: Count) -> String {
    match count {
        Count::Finite(1) => "1 solution".into(),
        Count::Finite(count) => format!("{count} solutions"),
        Count::Infinite => "infinitely many".into(),
    }
}
