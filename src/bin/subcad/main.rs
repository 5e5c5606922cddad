//! The `subcad` program. It has no mathematics, and uses only the library's public interface.

mod arguments;
mod cells;
mod certificate;
mod job;
mod questions;
mod script;
mod sets;
mod shape;
mod solutions;
mod statistics;
mod supervise;
mod witness;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::Parser;
use subcad::{CountingAllocator, ErrorKind};

use arguments::{Arguments, Command, Format, Verb};
use job::{BAD_INPUT, Failure, Job, LIMIT_REACHED, NOT_WELL_ORIENTED, Outcome, Supervised, complain};

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator(std::alloc::System);

fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Ask(verb) => run(&verb),
        Command::Script(arguments) => script::run(&arguments),
    };
    let (status, message) = match outcome {
        Ok(()) => return ExitCode::SUCCESS,
        // The reader has had all that it wanted.
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
        Err(Failure::Output(error)) => (1, format!("could not write the output: {error}")),
        Err(Failure::NoCertificate(why)) => (LIMIT_REACHED, format!("no certificate was found: {why}")),
        Err(Failure::Usage(message)) => (BAD_INPUT, message),
        Err(Failure::Library(error)) => {
            let status = match error.kind() {
                ErrorKind::Syntax | ErrorKind::Invalid | ErrorKind::TooLarge => BAD_INPUT,
                ErrorKind::Cancelled
                | ErrorKind::TimeLimit
                | ErrorKind::CellLimit
                | ErrorKind::MemoryLimit => LIMIT_REACHED,
                ErrorKind::NotWellOriented => NOT_WELL_ORIENTED,
                _ => 1,
            };
            (status, error.to_string())
        }
    };
    complain(&message);
    ExitCode::from(status)
}

fn run(verb: &Verb) -> Outcome {
    let common = verb.common();
    let mut options = common.options();
    if matches!(common.format, Format::Smtlib | Format::Latex)
        && !matches!(verb, Verb::Eliminate { .. } | Verb::Optimize { .. })
    {
        return Err(Failure::Usage(
            "only `eliminate` and `optimize` have the formats smtlib and latex; use text or json".into(),
        ));
    }
    let certificate = certificate::wanted(verb, &options)?;
    let streams = matches!(verb, Verb::Cells { .. });
    let supervision = supervise::start(&mut options, streams, common.is_json());
    let limits = options.limits.clone();
    let (problem, syntax) = common.problem(&limits)?;
    problem.notes().iter().for_each(|note| complain(&format!("note: {note}")));
    // Output waits until the progress bar has gone, unless it streams or the verb ends the supervision itself.
    let (mut stdout, mut held) = (BufWriter::new(io::stdout().lock()), Vec::new());
    let out: &mut dyn Write =
        if streams || matches!(verb, Verb::Decide { .. }) { &mut stdout } else { &mut held };
    let mut certifier = None;
    let job = Job {
        problem,
        options,
        json: common.is_json(),
        smtlib: syntax == subcad::Syntax::SmtLib,
        out,
        supervision: &supervision,
        certifier: &mut certifier,
    };
    let outcome = match verb {
        Verb::Count { .. } => cells::count(job),
        Verb::Cells { sample, .. } => cells::list(job, sample),
        Verb::Locate { point, sample, .. } => cells::locate(job, point, sample),
        Verb::Decide { sample, .. } => questions::decide(job, sample),
        Verb::Eliminate { form, .. } => questions::eliminate(job, form, common.format),
        Verb::Optimize { objective, sample, .. } => {
            questions::optimize(job, objective, sample, common.format)
        }
        Verb::Measure { measuring, .. } => sets::measure(job, measuring),
        Verb::Solve { sample, .. } => solutions::solve(job, sample),
        Verb::Classify { arguments, sample, .. } => solutions::classify(job, arguments, sample),
        Verb::Explain { .. } => questions::explain(job),
        Verb::Adjacency { .. } => shape::adjacency(job),
        Verb::Components { formulas, point, sample, .. } => {
            shape::components(job, *formulas, point.as_deref(), sample)
        }
        Verb::Path { from, to, sample, .. } => shape::path(job, from, to, sample),
        Verb::Plot { picture, .. } => shape::plot(job, picture),
    };
    let deadline = supervision.end();
    let flushed = stdout.write_all(&held).and_then(|()| stdout.flush());
    let mut outcome = outcome.and(flushed.map_err(Failure::Output));
    if let (Ok(()), Some(path), Some(certifier)) = (&outcome, certificate, certifier) {
        outcome = certificate::write(path, certifier, limits.clone(), deadline);
    }
    statistics::report(limits.statistics.as_ref(), common.is_json());
    outcome
}
