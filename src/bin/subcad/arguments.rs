//! The verbs and their options.

use std::io::Read;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use subcad::{
    Constraints, ErrorKind, Form, Invariance, Limits, Method, Options, OrderHeuristic, Problem, Projection,
    Shard, Statistics, Syntax,
};

use crate::job::{Failure, Outcome};

/// More than the library takes, so that it is the one to refuse, and an endless input still ends.
const READ_AT_MOST: u64 = 32 << 20;

/// Exact cylindrical algebraic decompositions and sub-decompositions.
#[derive(Parser)]
#[command(
    version,
    after_help = "Exit status: 0 done, 2 bad input or usage, 3 a limit was reached, 4 not well-oriented."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    #[command(flatten)]
    Ask(Box<Verb>),
    /// Run SMT-LIB commands as a solver does, from a file or interactively
    Script(Scripting),
}

#[derive(Args)]
pub struct Scripting {
    /// The commands [default: standard input]
    pub file: Option<PathBuf>,
    /// How to check the assertions
    #[arg(long, default_value = "auto", value_parser = methods())]
    method: Method,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// Answer `unknown` after this time for one check
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// Answer `unknown` rather than use more memory than this
    #[arg(long, value_name = "MB")]
    memory_limit: Option<u64>,
    /// Report on standard error what each method tried, and the work that it took
    #[arg(long)]
    stats: bool,
}

#[derive(Args)]
pub struct Proof {
    /// After the answer, write a proof of it to this file, for subcad-check
    #[arg(long, value_name = "FILE")]
    pub certificate: Option<PathBuf>,
}

impl Scripting {
    pub fn options(&self) -> Options {
        running(self.method, self.threads, self.time_limit, self.memory_limit, self.stats)
    }
}

/// The options that every verb has.
fn running(
    method: Method,
    threads: Option<usize>,
    time: Option<Duration>,
    megabytes: Option<u64>,
    stats: bool,
) -> Options {
    let mut options = Options::default();
    options.method = method;
    options.threads = threads.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from));
    options.limits.time = time;
    options.limits.memory = megabytes.map(|megabytes| megabytes.saturating_mul(1_000_000));
    options.limits.statistics = stats.then(Statistics::new);
    options
}

#[derive(Subcommand)]
pub enum Verb {
    /// Count the cells
    Count {
        #[command(flatten)]
        common: Common,
    },
    /// List the cells in index order
    Cells {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        sample: Sample,
        #[command(flatten)]
        proof: Proof,
    },
    /// Find the cell that holds a point
    Locate {
        #[command(flatten)]
        common: Common,
        /// Rational coordinates such as 1/2,0, in the order in which the variables are declared or appear
        #[arg(long, allow_hyphen_values = true)]
        point: String,
        #[command(flatten)]
        sample: Sample,
    },
    /// Say whether the problem is true, with free variables taken as existential
    Decide {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        sample: Sample,
        #[command(flatten)]
        proof: Proof,
    },
    /// Give an equivalent formula without quantifiers
    Eliminate {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        form: FormChoice,
        #[command(flatten)]
        proof: Proof,
    },
    /// Find the exact minimum or maximum of a term where the problem is true
    #[command(mut_arg("file", |file| file.required_unless_present_any(["minimize", "maximize"])))]
    Optimize {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        objective: Objective,
        #[command(flatten)]
        sample: Sample,
        #[command(flatten)]
        proof: Proof,
    },
    /// Find the length, area or volume of the solution set, or an integral over it
    Measure {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        measuring: Measuring,
    },
    /// List the real solutions
    Solve {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        sample: Sample,
    },
    /// Divide the space of the parameters by the number of real solutions
    Classify {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        arguments: Classify,
        #[command(flatten)]
        sample: Sample,
    },
    /// Show the plan, the projection factors and bounds on the complexity
    Explain {
        #[command(flatten)]
        common: Common,
    },
    /// List the pairs of adjacent cells
    Adjacency {
        #[command(flatten)]
        common: Common,
    },
    /// Find the connected components of the solution set
    Components {
        #[command(flatten)]
        common: Common,
        /// Also give a formula for each component
        #[arg(long)]
        formulas: bool,
        /// Say which component holds this point, such as 1/2,sqrt(3)
        #[arg(long, allow_hyphen_values = true)]
        point: Option<String>,
        #[command(flatten)]
        sample: Sample,
    },
    /// Find a way between two points within the solution set
    Path {
        #[command(flatten)]
        common: Common,
        /// The first point, such as 1/2,sqrt(3), in the order in which the variables are declared or appear
        #[arg(long, allow_hyphen_values = true)]
        from: String,
        /// The second point
        #[arg(long, allow_hyphen_values = true)]
        to: String,
        #[command(flatten)]
        sample: Sample,
    },
    /// Draw the decomposition of the plane, or a set in space
    Plot {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        picture: Picture,
    },
}

impl Verb {
    pub fn common(&self) -> &Common {
        let (Self::Count { common }
        | Self::Cells { common, .. }
        | Self::Locate { common, .. }
        | Self::Decide { common, .. }
        | Self::Eliminate { common, .. }
        | Self::Optimize { common, .. }
        | Self::Measure { common, .. }
        | Self::Solve { common, .. }
        | Self::Classify { common, .. }
        | Self::Explain { common }
        | Self::Adjacency { common }
        | Self::Components { common, .. }
        | Self::Path { common, .. }
        | Self::Plot { common, .. }) = self;
        common
    }
}

#[derive(Args)]
pub struct Sample {
    /// Digits after the point in sample coordinates
    #[arg(long, default_value_t = 10, value_name = "N")]
    pub digits: u32,
    /// Also give each coordinate's minimal polynomial and an isolating interval
    #[arg(long)]
    pub exact: bool,
}

#[derive(Args)]
pub struct FormChoice {
    /// Describe the solutions case by case, each variable between bounds in those before it
    #[arg(long)]
    cylindrical: bool,
    /// With --cylindrical, print one line in which bounds are root(p, y, k), and never quotients or radicals
    #[arg(long, requires = "cylindrical")]
    pub roots: bool,
    /// Use open cells only: faster, but the answer may be wrong on a set of measure zero
    #[arg(long)]
    generic: bool,
    /// Describe the closure of the solution set
    #[arg(long, conflicts_with_all = ["interior", "boundary"])]
    pub closure: bool,
    /// Describe the interior of the solution set
    #[arg(long, conflicts_with = "boundary")]
    pub interior: bool,
    /// Describe the boundary of the solution set
    #[arg(long)]
    pub boundary: bool,
}

#[derive(Args)]
pub struct Measuring {
    /// The term to integrate over the set [default: 1]
    #[arg(long, value_name = "TERM", allow_hyphen_values = true)]
    pub integrand: Option<String>,
    /// Digits after the point
    #[arg(long, default_value_t = 10, value_name = "N")]
    pub digits: u32,
    /// Wait for the minimal polynomial of an exact value, however long it takes
    #[arg(long)]
    pub exact: bool,
}

pub fn form(cylindrical: bool, generic: bool) -> Form {
    match (cylindrical, generic) {
        (true, true) => Form::CylindricalGeneric,
        (true, _) => Form::Cylindrical,
        (_, true) => Form::Generic,
        _ => Form::Polynomial,
    }
}

impl FormChoice {
    pub fn form(&self) -> Form {
        form(self.cylindrical, self.generic)
    }
}

#[derive(Args)]
pub struct Objective {
    /// The term to minimise, in place of the file's
    #[arg(long, value_name = "TERM", allow_hyphen_values = true, conflicts_with = "maximize")]
    minimize: Option<String>,
    /// The term to maximise, in place of the file's
    #[arg(long, value_name = "TERM", allow_hyphen_values = true)]
    maximize: Option<String>,
    /// Give the optimum as a function of these variables, such as "p, q"
    #[arg(long, value_name = "NAMES")]
    parameters: Option<String>,
}

impl Objective {
    pub fn apply(&self, problem: &mut Problem) -> subcad::Result<()> {
        self.minimize.iter().try_for_each(|term| problem.minimize(term))?;
        self.maximize.iter().try_for_each(|term| problem.maximize(term))?;
        self.parameters.iter().try_for_each(|names| problem.set_parameters(names))
    }
}

#[derive(Args)]
pub struct Classify {
    /// The parameters, such as "p, q", in place of the file's
    #[arg(long, value_name = "NAMES")]
    pub parameters: Option<String>,
    /// Describe each region case by case, each parameter between bounds in those before it
    #[arg(long)]
    pub cylindrical: bool,
    /// Use open cells only: far faster, but the answer holds only off the zeros of its boundary
    #[arg(long)]
    pub generic: bool,
    /// Also draw the regions of one or two parameters in this SVG file
    #[arg(long, value_name = "FILE")]
    pub plot: Option<PathBuf>,
    /// A title above the picture
    #[arg(long, requires = "plot")]
    pub title: Option<String>,
    /// The part to draw, as the least and greatest value of each parameter
    #[arg(long, allow_hyphen_values = true, requires = "plot")]
    pub window: Option<String>,
}

#[derive(Args)]
pub struct Picture {
    /// Write to this file and not to standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// A title above the picture
    #[arg(long)]
    pub title: Option<String>,
    /// The part to show, as the least and greatest value of each variable: four numbers for the plane, six for space
    #[arg(long, allow_hyphen_values = true)]
    pub window: Option<String>,
    /// What to draw: the cells of the plane, the set in the plane, or space [default: space if there are three variables, and otherwise the plane]
    #[arg(long, value_parser = one_of(vec![("plane", subcad::View::Plane), ("space", subcad::View::Space), ("set", subcad::View::Set)]))]
    pub view: Option<subcad::View>,
    /// Where space is seen from, as turn,rise in degrees [default: -58,24]
    #[arg(long, allow_hyphen_values = true)]
    pub angles: Option<String>,
    /// Write a mesh in the PLY format, as is done for an output file that ends in .ply
    #[arg(long)]
    pub mesh: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    /// For `eliminate`, and `optimize` with parameters
    Smtlib,
    /// For `eliminate`, and `optimize` with parameters
    Latex,
}

/// Parses one of the named values.
fn one_of<T: Copy + Send + Sync + 'static>(
    values: Vec<(&'static str, T)>,
) -> impl TypedValueParser<Value = T> {
    let names = PossibleValuesParser::new(values.iter().map(|&(name, _)| name));
    names.try_map(move |given| {
        values.iter().find(|&&(name, _)| name == given).map(|&(_, value)| value).ok_or("unknown value")
    })
}

fn invariances() -> impl TypedValueParser<Value = Invariance> {
    one_of(
        [
            Invariance::Auto,
            Invariance::Sign,
            Invariance::Constraint,
            Invariance::TruthTable,
            Invariance::Local,
        ]
        .map(|value| (value.name(), value))
        .into(),
    )
}

fn methods() -> impl TypedValueParser<Value = Method> {
    one_of(
        [Method::Auto, Method::Global, Method::Local, Method::Substitution, Method::Critical, Method::Search]
            .map(|value| (value.name(), value))
            .into(),
    )
}

fn constraints() -> impl TypedValueParser<Value = Constraints> {
    one_of([Constraints::Auto, Constraints::One, Constraints::All].map(|value| (value.name(), value)).into())
}

fn projections() -> impl TypedValueParser<Value = Projection> {
    one_of(
        [Projection::Auto, Projection::McCallum, Projection::Lazard, Projection::Hong, Projection::Leading]
            .map(|value| (value.name(), value))
            .into(),
    )
}

fn orders() -> impl TypedValueParser<Value = OrderHeuristic> {
    one_of(vec![
        ("auto", OrderHeuristic::Auto),
        ("brown", OrderHeuristic::Brown),
        ("sotd", OrderHeuristic::Sotd),
        ("given", OrderHeuristic::Given),
    ])
}

fn syntaxes() -> impl TypedValueParser<Value = Syntax> {
    one_of(vec![("cad", Syntax::Cad), ("smtlib", Syntax::SmtLib), ("qepcad", Syntax::Qepcad)])
}

fn shard(text: &str) -> Result<Shard, &'static str> {
    let numbers = text.split_once('/').and_then(|(index, count)| index.parse().ok().zip(count.parse().ok()));
    numbers
        .filter(|(index, count)| index < count)
        .map(|(index, count)| Shard { index, count })
        .ok_or("write I/N with I from 0 to N-1, as in 0/8")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("write a number of seconds, as in 2.5")
}

#[derive(Args)]
pub struct Common {
    /// The problem: a .cad, .smt2 or .qe file, or - for standard input
    #[arg(required_unless_present = "formula")]
    file: Option<PathBuf>,
    /// A formula, in place of a file
    #[arg(short = 'e', long, value_name = "TEXT", conflicts_with = "file", allow_hyphen_values = true)]
    formula: Option<String>,
    /// The format of the input, if its extension does not tell
    #[arg(long, value_parser = syntaxes())]
    syntax: Option<Syntax>,
    /// The order of the variables, such as "x < y < z"; the last is projected first
    #[arg(long, value_name = "ORDER")]
    variables: Option<String>,
    /// A formula in the free variables to take for granted; repeat it for several
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true)]
    assume: Vec<String>,
    /// An equational constraint of the last formula; repeat it for several
    #[arg(long, value_name = "POLYNOMIAL", allow_hyphen_values = true)]
    constraint: Vec<String>,
    /// Which equations serve as constraints, and make the variety
    #[arg(long, default_value = "auto", value_parser = constraints())]
    constraints: Constraints,
    /// What stays invariant on each cell
    #[arg(long, default_value = "auto", value_parser = invariances())]
    invariance: Invariance,
    /// The projection operator
    #[arg(long, default_value = "auto", value_parser = projections())]
    projection: Projection,
    /// How to order the variables, where the engine is free to
    #[arg(long, default_value = "auto", value_parser = orders())]
    order: OrderHeuristic,
    /// How to answer a question with quantifiers
    #[arg(long, default_value = "auto", value_parser = methods())]
    method: Method,
    /// Only the cells of the top L dimensions
    #[arg(long, value_name = "L")]
    layers: Option<usize>,
    /// Only the cells on which the constraints are zero
    #[arg(long)]
    variety: bool,
    /// Only the cells on which the problem is true
    #[arg(long)]
    solutions: bool,
    /// Only part I of N, counted from 0
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<Shard>,
    /// For adjacency, components and path: use only the top cells and the walls between them, which is
    /// quicker but not exact
    #[arg(long)]
    walls: bool,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// Stop after this time
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// Stop after this many cells
    #[arg(long, value_name = "N")]
    cell_limit: Option<u64>,
    /// Stop rather than use more memory than this
    #[arg(long, value_name = "MB")]
    memory_limit: Option<u64>,
    /// Report on standard error what each method tried, and the work that it took
    #[arg(long)]
    stats: bool,
    /// The format of the output
    #[arg(long, value_enum, default_value = "text")]
    pub format: Format,
}

impl Common {
    pub fn is_json(&self) -> bool {
        self.format == Format::Json
    }

    pub fn options(&self) -> Options {
        let mut options = running(self.method, self.threads, self.time_limit, self.memory_limit, self.stats);
        (options.invariance, options.projection, options.order) =
            (self.invariance, self.projection, self.order);
        (options.layers, options.variety, options.solutions, options.shard) =
            (self.layers, self.variety, self.solutions, self.shard);
        options.walls = self.walls;
        options.constraints = self.constraints;
        options.limits.cells = self.cell_limit;
        options
    }

    pub fn problem(&self, limits: &Limits) -> Outcome<(Problem, Syntax)> {
        let extension =
            self.file.as_ref().and_then(|file| file.extension()?.to_str()).map(str::to_ascii_lowercase);
        let syntax = self.syntax.unwrap_or(match extension.as_deref() {
            Some("smt2" | "smt") => Syntax::SmtLib,
            Some("qe" | "qepcad") => Syntax::Qepcad,
            _ => Syntax::Cad,
        });
        let mut problem = Problem::default();
        match (&self.formula, &self.file, &self.variables) {
            // Only an objective is given.
            (None, None, variables) => {
                variables.iter().try_for_each(|variables| problem.set_variables(variables))?
            }
            // With the order first, a name such as `xy` can be told from a product.
            (Some(formula), _, Some(variables)) if syntax == Syntax::Cad && !formula.contains('\n') => {
                problem.set_variables(variables)?;
                problem.add_formula(formula)?;
            }
            (formula, file, variables) => {
                let bytes = file
                    .as_ref()
                    .map_or_else(|| Ok(formula.clone().unwrap_or_default().into_bytes()), read)?;
                problem = Problem::read_within(&bytes, syntax, limits).map_err(|error| match file {
                    Some(file) if !matches!(error.kind(), ErrorKind::TimeLimit | ErrorKind::MemoryLimit) => {
                        Failure::Usage(format!("{}: {error}", file.display()))
                    }
                    _ => error.into(),
                })?;
                variables.iter().try_for_each(|variables| problem.set_variables(variables))?;
            }
        }
        self.assume.iter().try_for_each(|formula| problem.assume(formula))?;
        if let Some((first, rest)) = self.constraint.split_first() {
            problem.declare_constraint(first)?;
            rest.iter().try_for_each(|constraint| problem.add_constraint(constraint))?;
        }
        Ok((problem, syntax))
    }
}

fn read(file: &PathBuf) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    let result = match file.to_str() {
        Some("-") => std::io::stdin().take(READ_AT_MOST).read_to_end(&mut bytes),
        _ => std::fs::File::open(file).and_then(|opened| opened.take(READ_AT_MOST).read_to_end(&mut bytes)),
    };
    result
        .map(|_| bytes)
        .map_err(|error| Failure::Usage(format!("could not read {}: {error}", file.display())))
}
