//! Pictures of the plane that a decomposition induces, and of a set in space.
//!
//! Curves and surfaces are traced by finding roots over many exact points of each cell, so they never
//! cross by accident. In the plane, their ends are joined to the points that exact adjacency gives, or run
//! off to infinity. In space, it says which cells bound a solid, and which component each is in.

mod frame;
mod grid;
mod markup;
mod outline;
mod parts;
mod plane;
mod ply;
mod regions;
mod scene;
mod set;
mod svg;
mod vector;
mod view;
mod window;

use rustc_hash::FxHashMap;

use crate::control::Watch;
use crate::decomposition::Stream;
use crate::error::{Error, Result};
use crate::problem::{Constraints, Invariance, Options, Problem};
use parts::Parts;
use scene::Scene;
use window::{Span, Window};

/// Where space is seen from, unless the caller says.
const ANGLES: [f64; 2] = [-58.0, 24.0];

/// What a plot shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum View {
    /// Space if there are three variables, unless a window is given for just two. Otherwise the plane.
    #[default]
    Auto,
    /// The cells of the first two variables.
    Plane,
    /// The true cells in three variables, coloured by their component of the solution set.
    Space,
    /// The solution set in two free variables, shaded, with its boundary solid where it belongs to the set
    /// and dashed where not. Each formula of the problem has a colour of its own.
    Set,
}

/// How to draw a plot. Start from [`Picture::default`] and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Picture {
    /// Text above the picture.
    pub title: Option<String>,
    /// Left, right, bottom and top. By default it takes in the points where something happens, or most of very many.
    pub window: Option<[f64; 4]>,
    /// In space, the least and greatest value of the third variable.
    pub depth: Option<[f64; 2]>,
    /// In space, where the viewer is, in degrees: the turn from the first axis towards the second, and the rise towards the third.
    pub angles: Option<[f64; 2]>,
    /// The cells of the plane, the set in the plane, or space.
    pub view: View,
}

impl Picture {
    fn title(&self) -> Option<&str> {
        self.title.as_deref().filter(|title| !title.is_empty())
    }
}

/// Draws the sub-CAD as SVG, in the plane or in space as the picture's [`View`] says.
///
/// With more than two variables, a cell of the plane counts as returned or true if a cell over it is.
pub fn plot(problem: &Problem, options: &Options, picture: &Picture) -> Result<String> {
    let asks_for_space = picture.depth.is_some() || picture.angles.is_some();
    match picture.view {
        View::Auto
            if !asks_for_space && (problem.free_variables().len() != 3 || picture.window.is_some()) =>
        {
            plot_plane(problem, options, picture)
        }
        View::Plane | View::Set if asks_for_space => {
            Err(Error::invalid("a plot of the plane has no depth and no angles"))
        }
        View::Plane => plot_plane(problem, options, picture),
        View::Set => set::plot(problem, options, picture.window, picture.title()),
        View::Auto | View::Space => {
            let angles = picture.angles.unwrap_or(ANGLES);
            if !(angles[0].is_finite() && angles[1].abs() <= 90.0) {
                return Err(Error::invalid(
                    "the angles must be a finite turn, and a rise from -90 to 90 degrees",
                ));
            }
            let (parts, scene) = in_space(problem, options, picture)?;
            Ok(view::render(&scene, &parts, angles, picture.title()))
        }
    }
}

/// Gives what [`plot`] draws in space as a mesh of triangles, in the text form of the PLY format.
pub fn mesh(problem: &Problem, options: &Options, picture: &Picture) -> Result<String> {
    if matches!(picture.view, View::Plane | View::Set) {
        return Err(Error::invalid("a mesh shows space, and not the plane"));
    }
    Ok(ply::write(&in_space(problem, options, picture)?.1, picture.title()))
}

fn in_space(problem: &Problem, options: &Options, picture: &Picture) -> Result<(Parts, Scene)> {
    let count = problem.free_variables().len();
    if count != 3 {
        return Err(Error::invalid(format!(
            "a plot of space needs three variables, and this problem has {count}"
        )));
    }
    let plane = picture.window.map(Window::given).transpose()?;
    let depth = picture.depth.map(|[low, high]| {
        Span::given(low, high)
            .ok_or_else(|| Error::invalid("the depth must be two finite numbers, the lesser first"))
    });
    let given = [plane.map(|plane| plane.x), plane.map(|plane| plane.y), depth.transpose()?];
    Watch::run(&options.limits, |watch| {
        let parts = Parts::new(problem, options, watch)?;
        let scene = Scene::new(&parts, given, watch)?;
        Ok((parts, scene))
    })
}

fn plot_plane(problem: &Problem, options: &Options, picture: &Picture) -> Result<String> {
    if problem.free_variables().len() < 2 {
        let count = problem.free_variables().len();
        return Err(Error::invalid(format!(
            "a plot needs two variables, and this problem has {count}; declare another to see it in the plane"
        )));
    }
    let given = picture.window.map(Window::given).transpose()?;
    // Local cells share no stacks to trace.
    let invariance =
        if options.invariance == Invariance::Local { Invariance::Auto } else { options.invariance };
    // Unless asked to, draw every curve, and not only its part on the other constraints.
    let constraints =
        if options.constraints == Constraints::Auto { Constraints::One } else { options.constraints };
    let options = &Options { invariance, constraints, ..options.clone() };
    Watch::run(&options.limits, |watch| {
        let mut stream = Stream::start(problem, options, watch.clone(), false)?;
        let mut returned = FxHashMap::default();
        for cell in stream.by_ref() {
            let cell = cell?;
            let mut index = cell.index();
            *returned.entry([index.next(), index.next()].map(Option::unwrap_or_default)).or_default() |=
                cell.truth() && !problem.is_signs_only();
        }
        let (sub_cad, _) = stream.finish();
        let plane = plane::Plane::new(&sub_cad, &returned, given, watch)?;
        Ok(svg::render(&plane, &sub_cad.plan.variables, picture.title()))
    })
}
