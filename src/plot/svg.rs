//! Writing the picture of the plane. The marks are the paper's: squares, diamonds and discs for dimensions 2, 1
//! and 0, solid for cells that are returned and hollow for those that are computed and discarded.

use super::frame::{Frame, LEFT, LEGEND_WIDTH, WIDTH};
use super::markup::{document, escaped};
use super::plane::{Column, Fate, Plane, PlaneCell};

const STYLE: &str = ".region{fill:#fff}.region.true{fill:#bfe0f5}.region:hover{fill:#ffe9a8}\
.curve{fill:none;stroke:#333;stroke-width:1.5;stroke-linejoin:round}.wall{stroke:#888;stroke-dasharray:2 4}\
.curve.true,.wall.true{stroke:#0b6fb8;stroke-width:3.5;stroke-dasharray:none}.curve:hover,.wall:hover{stroke:#d98200}\
.mark{fill:#333;stroke:#333;stroke-width:1.2}.mark.true{fill:#0b6fb8;stroke:#063e68}.mark.discarded{fill:#fff;stroke:#777}\
.frame{fill:none;stroke:#222}";

struct Canvas {
    frame: Frame,
    mark_size: f64,
    /// Cells that lie above or below the window.
    unseen: usize,
    /// Regions, then lines, then marks, so that each is drawn over the one before.
    layers: [String; 3],
}

pub(super) fn render(plane: &Plane, names: &[String], title: Option<&str>) -> String {
    let frame = Frame::new(plane.window);
    let height = frame.height;
    let cells: usize = plane.columns.iter().map(|column| column.cells.len()).sum();
    let mut canvas = Canvas {
        frame,
        mark_size: (45.0 / (cells as f64).sqrt()).clamp(1.5, 5.0),
        unseen: 0,
        layers: Default::default(),
    };
    for (position, column) in plane.columns.iter().enumerate().filter(|(_, column)| !column.trace.is_empty())
    {
        column
            .cells
            .iter()
            .enumerate()
            .for_each(|(at, cell)| canvas.cell(column, position % 2 == 1, at, cell));
    }
    let hidden: usize =
        plane.columns.iter().filter(|column| column.trace.is_empty()).map(|column| column.cells.len()).sum();
    // An inner viewport clips without an id, which would clash between pictures on one page.
    let body = format!(
        "<svg width=\"{WIDTH}\" height=\"{height}\" overflow=\"hidden\">\n{}</svg>\n{}{}",
        canvas.layers.concat(),
        frame.axes(names),
        legend(names.len() > 2, canvas.unseen + hidden),
    );
    document("subcad", STYLE, [WIDTH + LEGEND_WIDTH, height + 52.0], title, LEFT, &body)
}

impl Canvas {
    fn cell(&mut self, column: &Column, is_wall: bool, position: usize, cell: &PlaneCell) {
        let is_section = position % 2 == 1;
        let bottom =
            |heights: &[f64]| position.checked_sub(1).map_or(f64::NEG_INFINITY, |below| heights[below / 2]);
        let top = |heights: &[f64]| heights.get(position / 2).copied().unwrap_or(f64::INFINITY);
        let lower = column.trace.iter().map(|(x, heights)| (*x, bottom(heights)));
        let upper = column.trace.iter().rev().map(|(x, heights)| (*x, top(heights)));
        let truth = if cell.fate == (Fate::Returned { truth: true }) { " true" } else { "" };
        let hover = format!("<title>{}</title>", escaped(&cell.label));
        let shape = match (is_wall, is_section) {
            (false, false) => Some((0, "polygon", "region", self.frame.points(lower.chain(upper)))),
            (false, true) => Some((1, "polyline", "curve", self.frame.points(lower))),
            (true, false) => Some((1, "polyline", "wall", self.frame.points(lower.chain(upper)))),
            (true, true) => None,
        };
        if let Some((layer, element, class, points)) = shape {
            self.layers[layer] +=
                &format!("<{element} class=\"{class}{truth}\" points=\"{points}\">{hover}</{element}>\n");
        }

        // The mark goes in the middle of the part that can be seen.
        let in_view = column
            .trace
            .iter()
            .filter_map(|(x, heights)| Some((*x, self.frame.window.y.part(bottom(heights), top(heights))?)));
        let in_view: Vec<_> = in_view.collect();
        self.unseen += usize::from(in_view.is_empty());
        let Some(centre) = in_view.first().zip(in_view.last()).map(|(first, last)| 0.5 * (first.0 + last.0))
        else {
            return;
        };
        let Some(&(x, span)) =
            in_view.iter().min_by(|a, b| (a.0 - centre).abs().total_cmp(&(b.0 - centre).abs()))
        else {
            return;
        };
        let dimension = usize::from(!is_wall) + usize::from(!is_section);
        let (class, size) = match cell.fate {
            Fate::Returned { .. } => (truth, self.mark_size),
            Fate::Discarded => (" discarded", self.mark_size),
            // An isolated point of a curve must still show.
            Fate::Skipped if dimension == 0 => ("", 0.8),
            Fate::Skipped => return,
        };
        self.layers[2] += &mark(
            dimension,
            self.frame.x(x),
            self.frame.y(0.5 * (span.low + span.high)),
            size,
            class,
            &hover,
        );
    }
}

fn mark(dimension: usize, x: f64, y: f64, size: f64, class: &str, hover: &str) -> String {
    let (side, reach) = (2.0 * size, 1.3 * size);
    let (element, geometry) = match dimension {
        0 => ("circle", format!("cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"{size:.1}\"")),
        1 => (
            "path",
            format!(
                "d=\"M{:.2} {y:.2}l{reach:.1} -{reach:.1} {reach:.1} {reach:.1} -{reach:.1} {reach:.1}z\"",
                x - reach
            ),
        ),
        _ => (
            "rect",
            format!("x=\"{:.2}\" y=\"{:.2}\" width=\"{side:.1}\" height=\"{side:.1}\"", x - size, y - size),
        ),
    };
    format!("<{element} class=\"mark{class}\" {geometry}>{hover}</{element}>\n")
}

fn legend(induced: bool, unseen: usize) -> String {
    let line = |class| format!("<path class=\"{class}\" d=\"M-10 0h20\"/>");
    let symbol = |dimension, class| mark(dimension, 0.0, 0.0, 5.0, class, "");
    let shaded = "<rect class=\"region true\" x=\"-10\" y=\"-9\" width=\"20\" height=\"18\"/>".to_string();
    let note = if unseen > 0 { format!("{unseen} cells out of view") } else { String::new() };
    let rows = [
        (symbol(2, ""), "dimension 2"),
        (symbol(1, ""), "dimension 1"),
        (symbol(0, ""), "dimension 0"),
        (shaded + &symbol(2, " true"), if induced { "under a true cell" } else { "true" }),
        (symbol(2, ""), if induced { "under a returned cell" } else { "returned" }),
        (symbol(2, " discarded"), "computed, discarded"),
        (line("curve"), "curve"),
        (line("wall"), "cylinder wall"),
        (String::new(), &note),
    ];
    let row = |(at, (symbol, text)): (usize, &(String, &str))| {
        format!(
            "<g transform=\"translate({} {})\">{symbol}<text x=\"18\" y=\"4.5\">{text}</text></g>\n",
            WIDTH + 28.0,
            12 + 24 * at + 10 * (at / 3)
        )
    };
    rows.iter().enumerate().map(row).collect()
}
