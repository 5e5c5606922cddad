//! From the plane to the pixels of a picture, and the axes around it.

use super::markup::escaped;
use super::window::Window;

pub(super) const WIDTH: f64 = 560.0;
pub(super) const LEFT: f64 = 64.0;
pub(super) const LEGEND_WIDTH: f64 = 196.0;

#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub window: Window,
    pub height: f64,
}

impl Frame {
    pub fn new(window: Window) -> Self {
        let ratio = window.y.length() / window.x.length();
        Self { window, height: (WIDTH * if (0.45..=1.25).contains(&ratio) { ratio } else { 0.8 }).round() }
    }

    pub fn x(&self, x: f64) -> f64 {
        (x - self.window.x.low) / self.window.x.length() * WIDTH
    }

    /// Far outside the window counts as infinite, which keeps the order of the curves.
    pub fn y(&self, y: f64) -> f64 {
        ((self.window.y.high - y) / self.window.y.length()).clamp(-20.0, 21.0) * self.height
    }

    pub fn points(&self, points: impl Iterator<Item = (f64, f64)>) -> String {
        let mut points: Vec<_> = points.map(|(x, y)| (self.x(x), self.y(y))).collect();
        // A point on the line between its neighbours adds nothing.
        let mut at = 1;
        while let Some(&[a, b, c]) = points.get(at - 1..at + 2) {
            let off =
                ((b.0 - a.0) * (c.1 - a.1) - (b.1 - a.1) * (c.0 - a.0)).abs() / (c.0 - a.0).hypot(c.1 - a.1);
            if off < 0.01 && (a.0 <= b.0) == (b.0 <= c.0) {
                points.remove(at);
            } else {
                at += 1;
            }
        }
        points.iter().map(|(x, y)| format!("{x:.2},{y:.2}")).collect::<Vec<_>>().join(" ")
    }

    /// With one name there is no vertical axis.
    pub fn axes(&self, names: &[String]) -> String {
        let height = self.height;
        let mut axes = format!("<rect class=\"frame\" width=\"{WIDTH}\" height=\"{height}\"/>\n");
        for (x, label) in self.window.x.ticks().map(|(x, label)| (self.x(x), label)) {
            axes += &format!(
                "<path class=\"frame\" d=\"M{x:.1} {height}v5\"/><text x=\"{x:.1}\" y=\"{}\" text-anchor=\"middle\">{label}</text>\n",
                height + 20.0
            );
        }
        for (y, label) in
            self.window.y.ticks().filter(|_| names.len() > 1).map(|(y, label)| (self.y(y), label))
        {
            axes += &format!(
                "<path class=\"frame\" d=\"M0 {y:.1}h-5\"/><text x=\"-9\" y=\"{:.1}\" text-anchor=\"end\">{label}</text>\n",
                y + 4.5
            );
        }
        let name = |transform: String, name| {
            format!(
                "<text class=\"name\" transform=\"{transform}\" text-anchor=\"middle\">{}</text>\n",
                escaped(name)
            )
        };
        axes += &name(format!("translate({} {})", WIDTH / 2.0, height + 42.0), &names[0]);
        if let Some(second) = names.get(1) {
            axes += &name(format!("translate(-48 {}) rotate(-90)", height / 2.0), second);
        }
        axes
    }
}
